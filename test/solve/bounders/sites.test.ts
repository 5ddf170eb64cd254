/** The Lagrangian search over sites, by itself, against enumeration of the assignments. */
import { expect, test } from "vitest";
import { bySites } from "../../../src/solve/bounders/sites/sites.js";
import { solveModel } from "../../../src/solve/solve-model.js";
import { allPoints } from "../../support/enumerator.js";
import { randomSource, type Random } from "../../support/random-models.js";
import { modelFrom, searchWith } from "../../support/solving.js";
import { expectProvenBeside, FOREIGN } from "./foreign-parts.js";

/** SEARCH_MODELS=5000 gives a long run. */
const SEEDS = Number(process.env.SEARCH_MODELS ?? 40);

interface Case {
  text: string;
  optimum: number;
}

const upTo = (count: number) => [...Array(count).keys()];
const total = (numbers: number[]) => numbers.reduce((sum, number) => sum + number, 0);
const CURVES: [(sum: string) => string, (sum: number) => number][] = [
  [(sum) => `9*sqrt(${sum})`, (sum) => 9 * Math.sqrt(sum)],
  [(sum) => `12*log(1 + ${sum})`, (sum) => 12 * Math.log(1 + sum)],
  [(sum) => `3*min(${sum}, 7)`, (sum) => 3 * Math.min(sum, 7)],
  [(sum) => `(-0.3)*(${sum})^1.5`, (sum) => -0.3 * sum ** 1.5],
];

/** Three sites and five customers, with any of: capacities, a limit on the sites, customers who may be left out. */
function pooled(random: Random): Case {
  const [sites, clients] = [upTo(3), upTo(5)];
  const [isOptional, isAggregated] = [random.real() < 0.3, random.real() < 0.3];
  const [capacity, mostOpen] = [random.pick([Infinity, Infinity, 6, 12]), random.pick([3, 3, 2])];
  const rents = sites.map(() => random.int(-3, 25));
  const freight = sites.map(() => clients.map(() => random.int(1, 25) - (isOptional ? 30 : 0)));
  const demands = clients.map(() => random.int(1, 6));
  const curves = upTo(random.int(1, 3)).map(() => ({
    curve: random.pick(CURVES),
    weights: clients.map((client) => random.int(client < 2 ? 1 : 0, 9)),
  }));
  const sum = (site: number, weights: number[]) => weights.map((own, at) => `(${own})*x[${site}, ${at}]`).join(" + ");
  const costs = sites.flatMap((site) => [
    `(${rents[site]})*open[${site}] + ${sum(site, freight[site])}`,
    ...curves.map(({ curve: [write], weights }) => write(sum(site, weights))),
  ]);
  const gating = isAggregated
    ? ["constraint needs[j in 0..2]: 5*open[j] >= sum(x[j, i] for i in 0..4)"]
    : ["constraint needs[j in 0..2, i in 0..4]: x[j, i] <= open[j]"];
  const text = [
    "binary open[0..2], x[0..2, 0..4]",
    `minimize ${costs.join(" + ")}`,
    `constraint served[i in 0..4]: sum(x[j, i] for j in 0..2) ${isOptional ? "<=" : "=="} 1`,
    `constraint sum(open[j] for j in 0..2) <= ${mostOpen}`,
    ...gating,
    ...(capacity < Infinity ? sites.map((j) => `constraint ${sum(j, demands)} <= ${capacity}*open[${j}]`) : []),
  ].join("\n");

  let optimum = Infinity;
  const choices = 3 + Number(isOptional);
  for (const code of upTo(choices ** 5)) {
    const at = (site: number, weights: number[]) =>
      total(weights.filter((_, client) => Math.floor(code / choices ** client) % choices === site));
    const costOf = (site: number) =>
      at(site, freight[site]) + total(curves.map(({ curve: [, value], weights }) => value(at(site, weights))));
    const cost = total(sites.map(costOf));
    for (const open of allPoints(3))
      if (total(open) <= mostOpen && sites.every((site) => at(site, demands) <= (open[site] ? capacity : 0)))
        optimum = Math.min(optimum, cost + total(sites.map((site) => open[site] * rents[site])));
  }
  return { text, optimum };
}

function bestSite(random: Random, sites = 8, clients = 10): Case {
  const rents = upTo(sites).map(() => random.int(1, 3 * clients));
  const worth = upTo(clients).map(() => rents.map(() => Math.max(0, random.int(-10, 20))));
  const mostOpen = random.pick([2, sites]);
  const text = `set J = 1..${sites}
    param rent = ${JSON.stringify(rents)}
    param worth = ${JSON.stringify(worth)}
    binary open[J]
    minimize sum(rent[j]*open[j] for j in J) - sum(max(worth[i, j]*open[j] for j in J) for i in 1..${clients})
    constraint sum(open[j] for j in J) <= ${mostOpen}`;
  const values = allPoints(sites)
    .filter((open) => total(open) <= mostOpen)
    .map((open) => {
      const ofOpen = (numbers: number[]) => numbers.map((number, site) => number * open[site]);
      return total(ofOpen(rents)) - total(worth.map((own) => Math.max(...ofOpen(own))));
    });
  return { text, optimum: Math.min(...values) };
}

test.each([pooled, bestSite].map((make) => [make.name, make] as const))(
  "%s: the optimum equals that by enumeration, and no bound passes it",
  async (_, make) => {
    for (const seed of upTo(SEEDS)) {
      const { text, optimum } = make(randomSource(seed));
      const onChange = ({ bound }) => expect(bound, text).toBeLessThanOrEqual(optimum + 1e-6);
      const { isTaken, incumbent } = await searchWith(bySites, text, { heuristics: seed % 2 === 0, onChange });
      expect(isTaken, text).toBe(true);
      expect(incumbent.isClosed, text).toBe(true);
      expect(incumbent.value, text).toBeCloseTo(optimum, 5);
    }
  },
  1_000_000,
);

test.each(FOREIGN)("%s does not switch it off", async (part) => {
  for (const family of ["pooling", "best site"]) await expectProvenBeside(bySites, family, part);
});

test.each([
  ["a root that gains", "- 7*sqrt(x[1] + 2*x[2])", (x) => -7 * Math.sqrt(x[0] + 2 * x[1])],
  ["a product that gains", "- 9*x[1]*x[2]", (x) => -9 * x[0] * x[1]],
  ["a root of a reward's variables", "+ 3*sqrt(x[1] + 2*x[2])", (x) => 3 * Math.sqrt(x[0] + 2 * x[1])],
])("%s is left to the kernel", async (_, extra, valueOfExtra) => {
  const text = `binary x[1..6]
    minimize sum((3 + j)*x[j] for j in 1..6) - sum(max((i*j mod 7)*x[j] for j in 1..6) for i in 1..5) ${extra}`;
  const rewardAt = (x: number[], i: number) => Math.max(...x.map((own, at) => ((i * (at + 1)) % 7) * own));
  const values = allPoints(6).map(
    (x) =>
      total(x.map((own, at) => (4 + at) * own)) - total(upTo(5).map((at) => rewardAt(x, at + 1))) + valueOfExtra(x),
  );
  const { isTaken, value, bound } = await searchWith(bySites, text);
  expect([isTaken, bound]).toEqual([true, value]);
  expect(value).toBeCloseTo(Math.min(...values), 9);
});

test("a model that is large enough to be searched before its presolve has the same optimum", async () => {
  const { text, optimum } = bestSite(randomSource(1), 9, 400);
  expect(await solveModel(modelFrom(text))).toMatchObject({ status: "optimal", value: optimum });
});
