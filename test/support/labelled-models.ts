/** Seeded random models on one-hot groups. Group g has the variables g·labels + 1 … (g + 1)·labels. */
import { isFeasible, valueOf, type PlainModel, type PlainTerm } from "./enumerator.js";
import { randomSource, type Random } from "./random-models.js";

export type Table = (a: number, b: number) => number;

export interface Labelling {
  groups: number;
  labels: number;
  edges: number[][];
  table(random: Random): Table;
  /** The largest cost of a single label. */
  unary?: number;
  /** How many groups may have one label. */
  capacity?: number;
  relation?: "==" | "<=";
}

const upTo = (count: number) => Array.from({ length: count }, (_, at) => at);
export const completeGraph = (n: number) => upTo(n).flatMap((j) => upTo(j).map((i) => [i, j]));
export const ringGraph = (n: number) => upTo(n).map((i) => [i, (i + 1) % n]);

export const potts =
  (weight: number): Table =>
  (a, b) =>
    a === b ? weight : 0;

export function labelledModel(seed: number, shape: Labelling): PlainModel {
  const { groups, labels, edges, unary = 0, capacity, relation = "==" } = shape;
  const random = randomSource(seed);
  const id = (group: number, label: number) => group * labels + label + 1;
  const objective: PlainTerm[] = upTo(groups * labels).map((at) => ({
    coefficient: random.int(0, unary),
    literals: [at + 1],
  }));
  for (const [i, j] of edges) {
    const table = shape.table(random);
    for (const a of upTo(labels))
      for (const b of upTo(labels)) objective.push({ coefficient: table(a, b), literals: [id(i, a), id(j, b)] });
  }
  const sumOf = (ids: number[]) => ids.map((variable) => ({ coefficient: 1, literals: [variable] }));
  const constraints: PlainModel["constraints"] = upTo(groups).map((group) => ({
    terms: sumOf(upTo(labels).map((label) => id(group, label))),
    relation,
    bound: 1,
  }));
  for (const label of capacity === undefined ? [] : upTo(labels)) {
    const terms = sumOf(upTo(groups).map((group) => id(group, label)));
    constraints.push({ terms, relation: groups === labels * capacity! ? "==" : "<=", bound: capacity! });
  }
  const terms = objective.filter(({ coefficient }) => coefficient !== 0);
  return { n: groups * labels, sense: "min", objective: terms, precedences: [], fixings: [], constraints };
}

/** By enumerating a label, or none, for each group. */
export function feasiblePoints(plain: PlainModel, labels: number): number[][] {
  const choices = upTo(labels + 1).map((value) => upTo(labels).map((label) => Number(label === value)));
  return upTo(plain.n / labels)
    .reduce((points: number[][]) => points.flatMap((point) => choices.map((bits) => [...point, ...bits])), [[]])
    .filter((point) => isFeasible(plain, point));
}

export function optimumOf(plain: PlainModel, labels: number): number {
  return Math.min(...feasiblePoints(plain, labels).map((point) => valueOf(plain.objective, point)));
}
