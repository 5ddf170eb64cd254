import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { randomSource, type Random } from "../../test/support/random-models.js";
import type { Benchmark, Model, Result, Row, Trial } from "../support/benchmark.js";
import { bestValue, outcome } from "../support/columns.js";
import { proofSeconds } from "../support/judge.js";
import { checked, converted } from "../support/library.js";
import { succeeded } from "../support/measure.js";
import { generated } from "../support/models.js";
import { paperModel, type PaperFamily } from "../support/paper-families.js";
import { written } from "../support/solvers.js";
import { location, markets, rootsForScip } from "./pooling.js";

const SCRIPT = fileURLToPath(new URL("../support/in-scip.py", import.meta.url));
const PAPER = "paper: ";

export const inScip: Benchmark = {
  name: "in-scip",
  title: "dsc inside SCIP",
  limit: 20,
  method: `CPU seconds to a proven optimum in PySCIPOpt, on one thread. Plain SCIP reads the nonlinear model. The time of
\`dsc.to_scip\` is that of Python and Node together, from \`import dsc\` on. Each point is checked on the model. A run with no proof
counts as the limit, and shows its value and gap. The paper's families have θ = 0.5; the other models have no hull that is small
enough to write. The target is a speed-up of 3.`,
  models: {
    standard: () => [
      ...(["complete", "bipartite", "hadamard"] as const).map((family) => fromPaper(family, 80)),
      ...(["cactus", "cactus, one chord", "cactus, two chords", "halin"] as const).map((family) =>
        fromPaper(family, 2000),
      ),
      torus(7),
      randomProducts("sparse pairs", 100, 450, [2]),
      randomProducts("pairs and triples", 60, 450, [2, 2, 3]),
      knapsack(70),
      bisection(70),
      markets(300, 30),
      location(12, 40, 4, 1),
    ],
    quick: () => [fromPaper("hadamard", 24), fromPaper("halin", 200), torus(4), location(5, 15, 4, 1)],
  },
  contenders: [
    {
      name: "plain",
      needs: ["python3"],
      isPeer: true,
      run(trial) {
        const roots = rootsForScip(trial.model.name);
        const input = written(trial, roots ? "plain.cip" : "plain.pip", roots ?? converted(trial.file, "pip"));
        return solveInScip(trial, input);
      },
    },
    {
      name: "to_scip",
      needs: ["python3"],
      run: (trial) => solveInScip(trial, trial.file.path, join(trial.cli, "../../python/src")),
    },
  ],
  columns: {
    Best: bestValue,
    "Plain SCIP": outcome("plain"),
    to_scip: outcome("to_scip"),
    "Speed-up": (row) => speedUp(row).toFixed(1),
  },
  summary(rows) {
    const mean = (some: readonly Row[]): string =>
      Math.exp(some.reduce((sum, row) => sum + Math.log(speedUp(row)), 0) / some.length).toFixed(1);
    const [paper, others] = [true, false].map((is) => rows.filter(({ model }) => model.name.startsWith(PAPER) === is));
    return `The geometric mean of the speed-up is ${mean(rows)}: ${mean(paper)} on the paper's families, and ${mean(others)} on the others.`;
  },
};

function speedUp(row: Row): number {
  const [plain, ours] = ["plain", "to_scip"].map((name) => Math.min(row.limit, proofSeconds(row, name)));
  return plain / ours;
}

/** Every model's variables are x[…]. In a file for SCIP, x[3] is x(3) or x3. */
async function solveInScip(trial: Trial, input: string, ...source: string[]): Promise<Result> {
  const { stdout } = succeeded(await trial.run("python3", SCRIPT, input, String(trial.limit), ...source));
  const { values: columns, ...result } = JSON.parse(stdout.slice(stdout.lastIndexOf('{"seconds"')));
  if (columns === null) return { ...result, value: null };
  const values = Object.entries(columns).flatMap(([name, value]) => {
    const number = /^x[[(]?(\d+)[\])]?$/.exec(name)?.[1];
    return number === undefined ? [] : [[`x[${number}]`, value]];
  });
  return { ...result, ...checked(trial, JSON.stringify({ values: Object.fromEntries(values) })) };
}

function fromPaper(family: PaperFamily, n: number): Model {
  return generated(`${PAPER}${family}, n ${n}`, "dsm", () => paperModel(family, n, 0.5, n + 5));
}

const repeat = <T>(count: number, make: (at: number) => T): T[] => Array.from({ length: count }, (_, at) => make(at));
const product = (factors: readonly number[]): string => factors.map((at) => `x[${at}]`).join("*");
const differs = ([i, j]: readonly number[]): string => `(x[${i}] + x[${j}] - 2*x[${i}]*x[${j}])`;

function drawn(name: string, size: number, draw: (random: Random) => { terms: string[]; row?: string }): Model {
  return generated(`${name}, n ${size}`, "dsm", () => {
    const { terms, row } = draw(randomSource(size));
    return `binary x[1..${size}]\nminimize ${terms.join("\n  + ")}\n${row ? `constraint ${row}\n` : ""}`;
  });
}

function torus(side: number): Model {
  const next = (site: number, stride: number): number =>
    site + (Math.floor(site / stride) % side === side - 1 ? (1 - side) * stride : stride);
  return drawn("spin glass on a cubic torus", side ** 3, (random) => ({
    terms: repeat(side ** 3, (site) =>
      [1, side, side ** 2].map((stride) => `(${random.int(-100, 100)})*${differs([site + 1, next(site, stride) + 1])}`),
    ).flat(),
  }));
}

function randomTerms(random: Random, size: number, count: number, degrees: number[]): string[] {
  return repeat(count, () => `(${random.int(-20, 20)})*${product(random.sample(size, random.pick(degrees)))}`);
}

function randomProducts(name: string, size: number, count: number, degrees: number[]): Model {
  return drawn(name, size, (random) => ({ terms: randomTerms(random, size, count, degrees) }));
}

function knapsack(size: number): Model {
  return drawn("quadratic knapsack", size, (random) => ({
    terms: randomTerms(random, size, 6 * size, [2]),
    row: `${repeat(size, (at) => `${random.int(1, 30)}*x[${at + 1}]`).join(" + ")} <= ${5 * size}`,
  }));
}

function bisection(size: number): Model {
  return drawn("bisection", size, (random) => ({
    terms: repeat(3 * size, () => `${random.int(1, 9)}*${differs(random.sample(size, 2))}`),
    row: `sum(x[i] for i in 1..${size}) == ${size / 2}`,
  }));
}
