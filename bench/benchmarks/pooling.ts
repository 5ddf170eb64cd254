import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomSource } from "../../test/support/random-models.js";
import type { Benchmark, Contender, Model } from "../support/benchmark.js";
import { bestValue, outcome, ratio } from "../support/columns.js";
import { checked } from "../support/library.js";
import { costOf } from "../support/measure.js";
import { generated } from "../support/models.js";
import { onOneThread } from "../support/solvers.js";

type Sum = [weight: number, variable: number][];

/** minimise costs · x + Σ factor · sqrt(sum), subject to the rows. */
interface RootModel {
  costs: number[];
  roots: { factor: number; sum: Sum }[];
  rows: { sum: Sum; relation: "<=" | "=="; side: number }[];
}

const sources = new Map<string, () => RootModel>();

export const pooling: Benchmark = {
  name: "pooling",
  title: "Square roots of sums",
  method: `CPU seconds to a proven optimum, on one thread. "Markets" chooses markets whose variances pool in each product's safety stock; a market
buys a third of the products. "Location" opens sites and assigns customers, with a root for each site's cycle stock and one
for its safety stock, at a low and a high cost of holding. SCIP gets the same model with square roots, and also its conic form
Σ w·x² ≤ t². The targets are 10 s for the markets, and a tenth of SCIP's time with roots for the locations.`,
  models: {
    standard: () => [
      markets(2000, 200),
      ...[1, 2].flatMap((seed) => [1, 4].map((cost) => location(30, 100, cost, seed))),
    ],
    quick: () => [markets(200, 20), location(8, 25, 4, 1)],
  },
  contenders: [onOneThread, scip("roots"), scip("conic")],
  columns: {
    Best: bestValue,
    dsc: outcome("dsc"),
    "SCIP, roots": outcome("SCIP roots"),
    "SCIP, conic": outcome("SCIP conic"),
    "SCIP with roots ÷ dsc, at least": ratio("SCIP roots", "dsc"),
  },
};

const repeat = <T>(count: number, make: (at: number) => T): T[] => Array.from({ length: count }, (_, at) => make(at));

/** Margins lie around a market's share of the cost of serving all, so that the optimum takes some and not others. */
export function markets(count: number, products: number): Model {
  return modelOf(`markets ${count}×${products}`, () => {
    const random = randomSource(1);
    const shares = repeat(count, () => 0);
    const roots = repeat(products, () => {
      const sum = repeat(count, (market): Sum[0] => [random.int(1, 60), market]).filter(() => random.real() < 1 / 3);
      const total = sum.reduce((all, [variance]) => all + variance, 0);
      for (const [variance, market] of sum) shares[market] += (1.25 * variance) / Math.sqrt(total);
      return { factor: 1.25, sum };
    });
    return { costs: shares.map((share) => -Number((share * (0.1 + 1.9 * random.real())).toFixed(2))), roots, rows: [] };
  });
}

export function location(sites: number, customers: number, holding: number, seed: number): Model {
  return modelOf(`location ${sites}×${customers}, holding ${holding}, seed ${seed}`, () => {
    const random = randomSource(seed);
    const place = (): [number, number] => [100 * random.real(), 100 * random.real()];
    const places = repeat(sites, place);
    const clients = repeat(customers, () => ({
      at: place(),
      mean: random.int(10, 100),
      variance: random.int(20, 900),
    }));
    const serves = (site: number, client: number): number => sites + site * customers + client;
    const freight = places.flatMap(([east, north]) =>
      clients.map(({ at, mean }) => Number((0.1 * mean * Math.hypot(at[0] - east, at[1] - north)).toFixed(2))),
    );
    const rootOf = (site: number, factor: number, field: "mean" | "variance"): RootModel["roots"][0] => ({
      factor: holding * factor,
      sum: clients.map((client, at) => [client[field], serves(site, at)]),
    });
    const rows = clients.flatMap((_, client): RootModel["rows"] => [
      { sum: repeat(sites, (site) => [1, serves(site, client)]), relation: "==", side: 1 },
      ...repeat(sites, (site): RootModel["rows"][0] => ({
        sum: [
          [1, serves(site, client)],
          [-1, site],
        ],
        relation: "<=",
        side: 0,
      })),
    ]);
    const roots = repeat(sites, (site) => [rootOf(site, 10, "mean"), rootOf(site, 4, "variance")]).flat();
    return { costs: [...repeat(sites, () => random.int(300, 900)), ...freight], roots, rows };
  });
}

function modelOf(name: string, make: () => RootModel): Model {
  sources.set(name, make);
  return generated(name, "dsm", () => {
    const { costs, roots, rows } = make();
    const text = (sum: Sum): string =>
      sum
        .map(([weight, at]) => `${weight}*x[${at}]`)
        .join(" + ")
        .replaceAll("+ -", "- ");
    return [
      `binary x[0..${costs.length - 1}]`,
      `minimize ${text(costs.map((cost, at) => [cost, at]))}`,
      ...roots.map(({ factor, sum }) => `  + ${factor}*sqrt(${text(sum)})`),
      ...rows.map(({ sum, relation, side }) => `constraint ${text(sum)} ${relation} ${side}`),
    ].join("\n");
  });
}

/** In SCIP's own format, which is the only one of its readers here that has roots. */
function cipOf({ costs, roots, rows }: RootModel, form: "roots" | "conic"): string {
  const text = (sum: Sum, power = ""): string => sum.map(([weight, at]) => `${weight}*<x${at}>${power}`).join(" + ");
  return [
    "STATISTICS\n  Problem name : pooling\nOBJECTIVE\n  Sense : minimize\nVARIABLES",
    ...costs.map((cost, at) => `  [binary] <x${at}>: obj=${cost}, original bounds=[0,1]`),
    ...roots.map(({ factor }, at) => `  [continuous] <t${at}>: obj=${factor}, original bounds=[0,+inf]`),
    "CONSTRAINTS",
    ...roots.map(({ sum }, at) => {
      const body = form === "roots" ? `(${text(sum)})^0.5 - <t${at}>` : `${text(sum, "^2")} - <t${at}>^2`;
      return `  [nonlinear] <root${at}>: ${body} <= 0;`;
    }),
    ...rows.map(({ sum, relation, side }, row) => {
      const body = sum.map(([weight, at]) => `${weight > 0 ? "+" : ""}${weight}<x${at}>[B]`).join(" ");
      return `  [linear] <row${row}>: ${body} ${relation} ${side};`;
    }),
    "END\n",
  ].join("\n");
}

/** Undefined for a model that is not made here. */
export function rootsForScip(name: string): string | undefined {
  const model = sources.get(name)?.();
  return model && cipOf(model, "roots");
}

function scip(form: "roots" | "conic"): Contender {
  return {
    name: `SCIP ${form}`,
    needs: ["scip"],
    isPeer: true,
    async run(trial) {
      const model = sources.get(trial.model.name)?.();
      if (model === undefined) throw new Error("the model is not of this benchmark");
      writeFileSync(join(trial.folder, "model.cip"), cipOf(model, form));
      const script = `set timing clocktype 1 set limits time ${trial.limit} read model.cip optimize display solution quit`;
      const run = await trial.run("scip", "-c", script);
      const bound = Number(/^Dual Bound\s*:\s*(\S+)/m.exec(run.stdout)?.[1]);
      const values = Object.fromEntries(model.costs.map((_, at) => [`x[${at}]`, 0]));
      for (const [, at, value] of run.stdout.matchAll(/^x(\d+)\s+(\S+)/gm))
        values[`x[${at}]`] = Math.round(Number(value));
      return {
        ...costOf(run),
        isProven: /problem is solved/.test(run.stdout),
        bound: Math.abs(bound) < 1e20 ? bound : null,
        ...(/^objective value/m.test(run.stdout) ? checked(trial, JSON.stringify({ values })) : { value: null }),
      };
    },
  };
}
