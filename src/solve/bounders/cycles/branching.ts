/**
 * Strong branching on whether the ends of an edge differ. Most fractional edges gain nothing, since the LP has another
 * optimum on each side, and a few sweeps tell which. Edges between heavy vertices are tried, so merged sets tend to grow.
 */
import type { UnionFind } from "../../../base/union-find.js";
import { usefulLiterals } from "./cut-problem.js";
import { LANES, NO_LITERAL, type CycleLp } from "./cycle-lp.js";

/** With the LP as it is, their sides fill eight probes. */
const CANDIDATES = 4 * LANES - 1;
const INTEGRALITY = 1e-3;
/** As a share of the typical cost: what an edge weighs at least, and what a side gains at least. */
const LEAST = { weight: 0.1, gain: 1e-3 };

/** The literal of the side to search first; undefined if no edge between two of the sets is fractional. */
export function branchingLiteral(lp: CycleLp, sets: UnionFind): number | undefined {
  const candidates = fractionalEdges(lp, sets).slice(0, CANDIDATES);
  if (candidates.length === 0) return undefined;
  const literals = [NO_LITERAL, NO_LITERAL, ...candidates.flatMap((edge) => [2 * edge, 2 * edge + 1])];
  const values: number[] = [];
  for (let at = 0; at < literals.length; at += LANES) values.push(...lp.probe(literals.slice(at, at + LANES)));
  const gains = values.map((value) => Math.max(LEAST.gain, (value - values[0]) / lp.problem.typicalCost));
  let best = 2;
  for (let at = 4; at < gains.length; at += 2) if (gains[at] * gains[at + 1] > gains[best] * gains[best + 1]) best = at;
  return literals[gains[best] <= gains[best + 1] ? best : best + 1];
}

/** The most promising first. */
function fractionalEdges({ problem, centre }: CycleLp, sets: UnionFind): number[] {
  const { size, ends, costs, typicalCost } = problem;
  const roots = ends.map((vertex) => sets.rootOf(vertex));
  const weightOf = (edge: number): number => Math.abs(costs[edge]) + LEAST.weight * typicalCost;
  const weights = new Float64Array(size);
  for (let at = 0; at < roots.length; at++) if (roots[at] !== roots[at ^ 1]) weights[roots[at]] += weightOf(at >> 1);
  const scores = new Map<number, number>();
  for (const literal of usefulLiterals(problem)) {
    const [edge, a, b] = [literal >> 1, roots[literal], roots[literal ^ 1]];
    const fractionality = 0.25 - centre[edge] ** 2;
    if (a !== b && fractionality > INTEGRALITY)
      scores.set(edge, fractionality * weightOf(edge) * weights[a] * weights[b]);
  }
  return [...scores].sort((first, second) => second[1] - first[1]).map(([edge]) => edge);
}
