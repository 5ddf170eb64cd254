/** For each bounder, a generated model of the kind that it is made for, in two sizes. */
import * as families from "../../test/fuzz/medium/families.js";
import { textOf, type MediumModel } from "../../test/fuzz/medium/model.js";
import { randomSource, type Random } from "../../test/support/random-models.js";
import type { Model } from "./benchmark.js";
import { generated } from "./models.js";

interface Specialist {
  readonly name: string;
  /** The sizes whose proofs take about a second, and about ten or more, on one thread. */
  readonly short?: number;
  readonly long?: number;
  make(random: Random, size: number): MediumModel;
}

export const SPECIALISTS: readonly Specialist[] = [
  {
    name: "semidefinite",
    short: 70,
    long: 140,
    make: (random, size) => withFields(families.cut(random, size, Infinity, 1), random),
  },
  {
    name: "cycles",
    short: 100,
    long: 380,
    make: (random, size) => withFields(families.cut(random, size, Infinity, 5 / size), random),
  },
  { name: "elimination", short: 18, long: 24, make: (random, band) => families.polynomial(random, 200, band, 4, 12) },
  {
    name: "mini-buckets",
    short: 50,
    long: 110,
    make: (random, size) => families.polynomial(random, size, Infinity, 3, 8),
  },
  {
    name: "dual ascent",
    short: 20,
    long: 28,
    make: (random, size) => families.labelling(random, size, 6, Infinity, 0.5),
  },
  { name: "Gilmore-Lawler", short: 11, long: 14, make: (random, size) => families.assignment(random, size, size) },
  {
    name: "upper planes",
    short: 100,
    long: 350,
    make: (random, size) => families.knapsack(random, size, { density: 0.75, fill: 0.4 }),
  },
  {
    name: "minimum cuts",
    short: 400,
    long: 3000,
    make: (random, size) => families.knapsack(random, size, { density: 6 / size }),
  },
  { name: "sites", short: 15, long: 44, make: (random, size) => families.pooling(random, size, 2 * size) },
  {
    name: "cliques",
    short: 150,
    long: 200,
    make: (random, size) => families.conflicts(random, size, Infinity, 0.15, 20),
  },
  { name: "integers", long: 30, make: (random, size) => families.integers(random, size, Infinity) },
  { name: "safe LP", short: 50, long: 115, make: (random, size) => families.polynomial(random, size, Infinity, 4, 5) },
];

/** Without linear costs a cut's complement is as good, and would escape a row that excludes the cut. */
function withFields(model: MediumModel, random: Random): MediumModel {
  model.objective.push(...model.variables.map((_, at) => ({ coefficient: random.int(-5, 5), factors: [at] })));
  return model;
}

export function specialistModels(length: "short" | "long"): Model[] {
  return SPECIALISTS.flatMap(({ name, make, [length]: size }) =>
    size === undefined ? [] : generated(`${name}, ${size}`, "dsm", () => textOf(make(randomSource(size), size))),
  );
}
