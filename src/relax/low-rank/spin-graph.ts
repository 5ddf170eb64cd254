/** A quadratic in spins, as a graph: constant + Σ weight · s_a · s_b over the edges. Variable v is (1 + s_0 · s_{v+1}) / 2. */
import { graphOf, type Graph } from "../../base/graph.js";
import { FloatList, IntList } from "../../base/growable.js";
import { variableOf, type Polynomial } from "../../model/polynomial.js";

/** Edge k joins ends[2k] and ends[2k + 1]. No two edges join the same vertices. */
export interface Edges {
  readonly ends: Int32Array;
  readonly weights: Float64Array;
}

export interface SpinForm extends Edges {
  readonly size: number;
  /** It allows for the rounding of the weights. */
  readonly constant: number;
}

/** On the vertices that have edges, with the weight of each arc. */
export interface SpinGraph extends Omit<Graph, "edges"> {
  readonly vertices: Int32Array;
  /** In units of `unit`, a power of two, and at most 1 in size. */
  readonly weights: Float64Array;
  readonly unit: number;
}

/** Of a quadratic in binaries, within a box. The variables that it fixes are left with no edge. */
export function spinFormOf(objective: Polynomial, lower: Float64Array, upper: Float64Array): SpinForm {
  const { coefficients, starts, literals } = objective;
  const [ends, weights] = [new IntList(), new FloatList()];
  weights.reserve(coefficients.length + lower.length);
  ends.reserve(2 * weights.data.length);
  function addEdge(a: number, b: number, weight: number): void {
    ends.push(a);
    ends.push(b);
    weights.push(weight);
  }
  const fields = new Float64Array(lower.length);
  let constant = objective.constant;
  let magnitude = Math.abs(constant);
  for (let term = 0; term < coefficients.length; term++) {
    const a = variableOf(literals[starts[term]]);
    const b = variableOf(literals[starts[term + 1] - 1]);
    // Each factor is middle + radius · s, and a linear term's second factor is 1.
    const radiusA = (upper[a] - lower[a]) / 2;
    const radiusB = a === b ? 0 : (upper[b] - lower[b]) / 2;
    const middleA = lower[a] + radiusA;
    const middleB = a === b ? 1 : lower[b] + radiusB;
    const coefficient = coefficients[term];
    constant += coefficient * middleA * middleB;
    fields[a] += coefficient * radiusA * middleB;
    fields[b] += coefficient * middleA * radiusB;
    if (radiusA * radiusB > 0) addEdge(a + 1, b + 1, coefficient / 4);
    magnitude += Math.abs(coefficient);
  }
  fields.forEach((field, variable) => field !== 0 && addEdge(0, variable + 1, field));
  constant -= (coefficients.length + 2) * Number.EPSILON * magnitude;
  return { size: lower.length + 1, constant, ends: ends.view(), weights: weights.view() };
}

export function spinGraphOf({ ends, weights }: Edges): SpinGraph {
  let [last, largest] = [0, 0];
  for (let at = 0; at < ends.length; at++) last = Math.max(last, ends[at]);
  for (let edge = 0; edge < weights.length; edge++) largest = Math.max(largest, Math.abs(weights[edge]));
  const [vertices, numbers, local] = [new IntList(), new Int32Array(last + 1), new Int32Array(ends.length)];
  for (let at = 0; at < ends.length; at++) {
    if (numbers[ends[at]] === 0) {
      vertices.push(ends[at]);
      numbers[ends[at]] = vertices.length;
    }
    local[at] = numbers[ends[at]] - 1;
  }
  const { edges, ...graph } = graphOf(vertices.length, local);
  const unit = 2 ** Math.ceil(Math.log2(largest));
  const ofArcs = new Float64Array(edges.length);
  for (let arc = 0; arc < edges.length; arc++) ofArcs[arc] = weights[edges[arc]] / unit;
  return { ...graph, vertices: vertices.view(), weights: ofArcs, unit };
}

/** The edges cannot sum to less than minus this. */
export function totalWeight({ weights }: Edges): number {
  let total = 0;
  for (let edge = 0; edge < weights.length; edge++) total += Math.abs(weights[edge]);
  return total * (1 + weights.length * Number.EPSILON);
}
