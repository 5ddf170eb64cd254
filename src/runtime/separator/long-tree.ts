/**
 * The envelope's slopes on a long tree decomposition, by the interior-point method. Nothing rests on that method's own
 * accuracy: dynamic programming turns its prices into a cut, its weights give a distribution over vertices, and the
 * envelope lies between the two.
 */
import { bagProgramOf, type BagProgram } from "./bag-program.js";
import { minimiserOf, sizeOfTables, type Bag } from "./bag-tree.js";
import { interiorIterates, MOST_ITERATIONS } from "./interior-point.js";

/** The gap, as a share of the size of the tables, that ends the search after so many iterations with no progress. */
const ACCEPTED_GAPS = [1e-13, 1e-13, 1e-13, 1e-9, 1e-9, 1e-9, 1e-8, 1e-8, 1e-7, 1e-7, 1e-7, 1e-7];
/** Noise in x, such as an LP solver leaves, can keep the gap about as wide as that noise. */
const WIDEST_GAP = 1e-6;

/** The function that is returned gives undefined where the gap stays open. */
export function longTreeSlopes(
  bags: readonly Bag[],
  variableCount: number,
): (x: Float64Array, iterations?: number) => Float64Array | undefined {
  const program = bagProgramOf(bags, variableCount);
  const minimise = minimiserOf(bags, variableCount);
  const { least, most } = slopeRanges(bags, variableCount);
  const size = sizeOfTables(bags);
  const steepest = most.map((high, at) => Math.max(...[high, least[at]].filter(Number.isFinite).map(Math.abs), 0));

  return (x, iterations = MOST_ITERATIONS) => {
    const right = new Float64Array(program.rowCount);
    right.set(x);
    for (const row of program.rootRows) right[row] = 1;
    let best: Float64Array | undefined;
    let [lower, upper, stalled] = [-Infinity, Infinity, 0];
    for (const { weights, prices } of interiorIterates(program, right, iterations)) {
      const gap = upper - lower;
      const slopes = least.map((low, at) => Math.max(low, Math.min(most[at], prices[at])));
      const value = slopes.reduce((sum, slope, at) => sum + slope * x[at], minimise(slopes).value);
      if (value > lower) [best, lower] = [slopes, value];
      const { mean, cost } = distributionOf(bags, program, weights, variableCount);
      const drift = mean.map((value, at) => Math.abs(value - x[at]));
      const bound = drift.reduce((sum, by, at) => sum + by * Math.max(steepest[at], Math.abs(slopes[at])), cost);
      if (bound < upper && drift.every((by) => by <= WIDEST_GAP)) upper = bound;
      stalled = upper - lower < gap / 2 ? 0 : stalled + 1;
      if (upper - lower <= (ACCEPTED_GAPS[stalled] ?? WIDEST_GAP) * size) return best;
    }
    return upper - lower <= WIDEST_GAP * size ? best : undefined;
  };
}

/**
 * Bounds on what f gains when one variable goes from 0 to 1. A slope beyond them can be moved back to them with no loss
 * at any x, which tames the prices at a point on a face.
 */
function slopeRanges(bags: readonly Bag[], variableCount: number): Record<"least" | "most", Float64Array> {
  const [least, most] = [new Float64Array(variableCount), new Float64Array(variableCount)];
  for (const { members, values } of bags) {
    members.forEach((member, bit) => {
      let [low, high] = [Infinity, -Infinity];
      for (let point = 1 << bit; point < values.length; point = (point + 1) | (1 << bit)) {
        const gain = values[point] - values[point ^ (1 << bit)];
        if (gain < low) low = gain;
        if (gain > high) high = gain;
      }
      least[member] += low;
      most[member] += high;
    });
  }
  return { least, most };
}

/** Draws each bag's point by its weights, given its parent's: the mean vertex, and the mean of f. */
function distributionOf(
  bags: readonly Bag[],
  { fronts, points, costs }: BagProgram,
  weights: Float64Array,
  variableCount: number,
): { mean: Float64Array; cost: number } {
  const mean = new Float64Array(variableCount);
  const chances = new Float64Array(weights.length);
  let cost = 0;
  for (let number = bags.length - 1; number >= 0; number--) {
    const { members, ownBits, parent, states, stateOf, stateOfParent } = bags[number];
    const { firstColumn, endColumn } = fronts[number];
    const [needed, given] = [new Float64Array(states), new Float64Array(states)];
    if (parent < 0) needed[0] = 1;
    else {
      for (let at = fronts[parent].firstColumn; at < fronts[parent].endColumn; at++)
        needed[stateOfParent[points[at]]] += chances[at];
    }
    for (let at = firstColumn; at < endColumn; at++) given[stateOf[points[at]]] += weights[at];
    for (let at = firstColumn; at < endColumn; at++) {
      const state = stateOf[points[at]];
      chances[at] = (weights[at] / given[state]) * needed[state];
      cost += chances[at] * costs[at];
      for (const bit of ownBits) mean[members[bit]] += ((points[at] >> bit) & 1) * chances[at];
    }
  }
  return { mean, cost };
}
