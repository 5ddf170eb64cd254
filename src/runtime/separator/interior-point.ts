/**
 * Mehrotra's predictor-corrector method for min c·w subject to A·w = b and w ≥ 0. The caller judges the iterates.
 *
 * Kept beside the dense LP: 8.5 times as fast on a band of 80 variables (bench second-algorithms).
 */
import { addMultiple } from "../../base/vectors.js";
import { columnSums, factorise, rowSums, type BagProgram } from "./bag-program.js";

export const MOST_ITERATIONS = 80;
/** The share of the way to the boundary that a step takes. */
const STEP_SHARE = 0.995;
const REFINEMENTS = 2;

export interface Iterate {
  readonly weights: Float64Array;
  readonly prices: Float64Array;
  /** The reduced costs c − Aᵀ·prices, once the iterate is feasible. */
  readonly slacks: Float64Array;
}

export function* interiorIterates(program: BagProgram, right: Float64Array, iterations: number): Generator<Iterate> {
  const { costs, fronts, rowCount } = program;
  const largest = costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0) || 1;
  const point: Iterate = {
    weights: new Float64Array(costs.length),
    prices: new Float64Array(rowCount),
    slacks: costs.map((cost) => cost + 3 * largest),
  };
  for (const { firstColumn, endColumn } of fronts)
    point.weights.fill(1 / (endColumn - firstColumn), firstColumn, endColumn);

  const { weights, prices, slacks } = point;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const directionTo = newtonSystem(program, right, point);
    const affine = directionTo(new Float64Array(costs.length));
    const [primal, dual] = [longestStep(weights, affine.weights), longestStep(slacks, affine.slacks)];
    let [gap, affineGap] = [0, 0];
    for (let at = 0; at < costs.length; at++) {
      gap += weights[at] * slacks[at];
      affineGap += (weights[at] + primal * affine.weights[at]) * (slacks[at] + dual * affine.slacks[at]);
    }
    const centre = ((affineGap / gap) ** 3 * gap) / costs.length;
    const direction = directionTo(affine.weights.map((change, at) => centre - change * affine.slacks[at]));
    const dualStep = STEP_SHARE * longestStep(slacks, direction.slacks);
    addMultiple(weights, STEP_SHARE * longestStep(weights, direction.weights), direction.weights);
    addMultiple(prices, dualStep, direction.prices);
    addMultiple(slacks, dualStep, direction.slacks);
    yield point;
  }
}

/** Newton's directions towards feasibility, with weight·slack = target in each column. */
function newtonSystem(program: BagProgram, right: Float64Array, point: Iterate): (targets: Float64Array) => Iterate {
  const { weights, prices, slacks } = point;
  const scales = weights.map((weight, at) => weight / slacks[at]);
  const solve = factorise(program, scales);
  const missing = rowSums(program, weights).map((sum, row) => right[row] - sum);
  const unpriced = columnSums(program, prices).map((sum, at) => program.costs[at] - sum - slacks[at]);
  return (targets) => {
    const direction: Iterate = {
      weights: targets.map((target, at) => target / slacks[at] - weights[at] - scales[at] * unpriced[at]),
      prices: new Float64Array(prices.length),
      slacks: unpriced.slice(),
    };
    for (let pass = 0; pass < REFINEMENTS; pass++) {
      const change = solve(rowSums(program, direction.weights).map((sum, row) => missing[row] - sum));
      const priced = columnSums(program, change);
      addMultiple(direction.prices, 1, change);
      addMultiple(direction.slacks, -1, priced);
      for (let at = 0; at < priced.length; at++) direction.weights[at] += scales[at] * priced[at];
    }
    return direction;
  };
}

/** At most 1. */
function longestStep(values: Float64Array, direction: Float64Array): number {
  let step = 1;
  for (let at = 0; at < values.length; at++)
    if (values[at] + step * direction[at] < 0) step = -values[at] / direction[at];
  return step;
}
