/**
 * A quadratic 0-1 model as a cut: minimise constant + Σ cost_e · z_e, where z_e is ½ if the ends of edge e differ, and
 * −½ if they agree. Vertex v + 1 is variable v, and vertex 0 stands for the value 1. Edge e has two literals: 2e is 1 if
 * its ends differ, and 2e + 1 if they agree.
 */
import { graphOf } from "../../../base/graph.js";
import { IntList } from "../../../base/growable.js";
import type { UnionFind } from "../../../base/union-find.js";
import { constraintBody, constraintCount, variableCount, type Model } from "../../../model/model.js";
import { allLiterals, variableOf } from "../../../model/polynomial.js";
import type { RowsAsTriangles } from "./triangles.js";

/** lower ≤ Σ values · z ≤ upper, with no edge twice. The sides are finite, and allow for rounding, also in a contraction. */
export interface EdgeRow {
  readonly edges: readonly number[];
  readonly values: readonly number[];
  readonly lower: number;
  readonly upper: number;
  /** At least the summed sizes of its numbers. */
  readonly size: number;
}

export interface CutProblem {
  readonly size: number;
  /** It allows for rounding, also in a contraction. */
  readonly constant: number;
  /** Edge e joins ends[2e] and ends[2e + 1]. No two edges join the same vertices. */
  readonly ends: Int32Array;
  readonly costs: Float64Array;
  readonly typicalCost: number;
  readonly rows: readonly EdgeRow[];
}

/** What is left of a problem once sets of its vertices are merged. */
export interface Contraction extends CutProblem {
  /** For each old edge e, the new literal that equals 2e; or FALSE or TRUE. */
  readonly images: Int32Array;
  /** For each new edge e, an old literal that equals 2e. */
  readonly sources: Int32Array;
  /** For each old vertex, 2 · its new vertex, plus 1 if it differs from that. */
  readonly places: Int32Array;
}

/** Each is the other's complement, as two literals are. */
const FALSE = -2;
export const TRUE = -1;

export function signOf(literal: number): number {
  return 1 - 2 * (literal & 1);
}

/** For a quadratic in binaries with linear rows. */
export function cutProblemOf(model: Model, { triangles, otherRows }: RowsAsTriangles): CutProblem {
  const size = variableCount(model) + 1;
  const { ends, costs, constant } = edgesOf(model);
  const typicalCost = Float64Array.from(costs, Math.abs).sort()[costs.length >> 1] || 1;
  const keyOf = (a: number, b: number): number => Math.min(a, b) * size + Math.max(a, b);
  const numbers = new Map<number, number>();
  if (constraintCount(model) > 0)
    costs.forEach((_, edge) => numbers.set(keyOf(ends[2 * edge], ends[2 * edge + 1]), edge));
  function edgeBetween(a: number, b: number): number {
    const edge = numbers.get(keyOf(a, b)) ?? costs.push(0) - 1;
    if (2 * edge === ends.length) ends.push(a, b);
    numbers.set(keyOf(a, b), edge);
    return edge;
  }

  const rows = triangles.map(({ vertices, sides }): EdgeRow => {
    const edges = vertices.map((vertex, at) => edgeBetween(vertex, vertices[(at + 1) % 3]));
    const values = sides.map((side, at) => (side === sides[(at + 1) % 3] ? -1 : 1));
    return { edges, values, lower: -0.5, upper: -0.5, size: 4 };
  });
  for (const row of otherRows) {
    // x = ½ − z, on the edge to vertex 0.
    const body = constraintBody(model, row);
    const edges = Array.from(allLiterals(body), (literal) => edgeBetween(0, variableOf(literal) + 1));
    const values = Array.from(body.coefficients, (value) => -value);
    const sides = [model.constraints.lower[row], model.constraints.upper[row]];
    const total = magnitudeOf([...values, ...sides.filter(Number.isFinite)]);
    const shift = values.reduce((sum, value) => sum + value / 2, 0);
    const room = roundingIn(values.length, total);
    const [lower, upper] = [Math.max(-total, sides[0] + shift - room), Math.min(total, sides[1] + shift + room)];
    rows.push({ edges, values, lower, upper, size: 3 * total });
  }
  return { size, constant, ends: Int32Array.from(ends), costs: Float64Array.from(costs), typicalCost, rows };
}

/** x_a·x_b = ¼ − (z_0a + z_0b + z_ab) / 2, and x_a = ½ − z_0a. */
function edgesOf(model: Model): { ends: number[]; costs: number[]; constant: number } {
  const { coefficients, starts, literals } = model.objective;
  const [ends, costs]: number[][] = [[], []];
  const fields = new Float64Array(variableCount(model) + 1);
  let { constant } = model.objective;
  coefficients.forEach((value, term) => {
    const [a, b] = [variableOf(literals[starts[term]]) + 1, variableOf(literals[starts[term + 1] - 1]) + 1];
    constant += a === b ? value / 2 : value / 4;
    fields[a] -= value / 2;
    fields[b] -= value / 2;
    if (a === b) return;
    ends.push(a, b);
    costs.push(-value / 2);
  });
  fields.forEach((field, vertex) => {
    if (field === 0) return;
    ends.push(0, vertex);
    costs.push(field);
  });
  const numbers = [...coefficients, model.objective.constant];
  const total = magnitudeOf(numbers);
  // Sums of quarters are exact, also in a contraction.
  const isExact = numbers.every(Number.isInteger) && Number.isSafeInteger(8 * Math.ceil(total));
  return { ends, costs, constant: constant - (isExact ? 0 : roundingIn(numbers.length + fields.length, total)) };
}

function magnitudeOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, value) => sum + Math.abs(value), 0);
}

/** What two rounds of sums may lose, of so many numbers whose sizes have this total. */
function roundingIn(count: number, total: number): number {
  return 2 * (count + 4) * Number.EPSILON * total;
}

/**
 * The literals that cost something, and both of each edge in a row. Cycles of these alone give the LP its value: the
 * others can be as large as they like.
 */
export function usefulLiterals({ costs, rows }: CutProblem): number[] {
  const isInRow = new Uint8Array(costs.length);
  for (const { edges } of rows) for (const edge of edges) isInRow[edge] = 1;
  const literals: number[] = [];
  for (let literal = 0; literal < 2 * costs.length; literal++)
    if (isInRow[literal >> 1] || signOf(literal) * costs[literal >> 1] > 0) literals.push(literal);
  return literals;
}

/** Parallel edges become one, and loops become constants. */
export function contracted(problem: CutProblem, sets: UnionFind): Contraction {
  const { labels, count: size } = sets.labels();
  const places = labels.map((label, vertex) => 2 * label + sets.parityOf(vertex));
  const { starts, heads, edges } = graphOf(
    size,
    problem.ends.map((vertex) => labels[vertex]),
  );
  const images = new Int32Array(problem.costs.length);
  const [ends, sources] = [new IntList(), new IntList()];
  const edgeTo = new Int32Array(size).fill(-1);
  for (let tail = 0; tail < size; tail++) {
    const first = sources.length;
    for (let arc = starts[tail]; arc < starts[tail + 1]; arc++) {
      const head = heads[arc];
      const old = edges[arc];
      if (head < tail) continue;
      const parity = (places[problem.ends[2 * old]] ^ places[problem.ends[2 * old + 1]]) & 1;
      if (head > tail && edgeTo[head] < first) {
        edgeTo[head] = sources.length;
        sources.push(2 * old + parity);
        ends.push(tail);
        ends.push(head);
      }
      images[old] = (head > tail ? 2 * edgeTo[head] : FALSE) + parity;
    }
  }

  const costs = new Float64Array(sources.length);
  let { constant } = problem;
  for (let old = 0; old < images.length; old++) {
    const cost = signOf(images[old]) * problem.costs[old];
    if (images[old] < 0) constant -= cost / 2;
    else costs[images[old] >> 1] += cost;
  }
  const rows = problem.rows.map((row) => contractedRow(row, images));
  return { ...problem, size, constant, ends: ends.view(), costs, rows, images, sources: sources.view(), places };
}

function contractedRow({ edges, values, lower, upper, size }: EdgeRow, images: Int32Array): EdgeRow {
  const sums = new Map<number, number>();
  let shift = 0;
  edges.forEach((old, at) => {
    const [image, value] = [images[old], signOf(images[old]) * values[at]];
    if (image < 0) shift += value / 2;
    else sums.set(image >> 1, (sums.get(image >> 1) ?? 0) + value);
  });
  for (const [edge, value] of sums) if (value === 0) sums.delete(edge);
  return { edges: [...sums.keys()], values: [...sums.values()], lower: lower + shift, upper: upper + shift, size };
}
