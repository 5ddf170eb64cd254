/** Finds the row that binds most, and writes it as a capacity on weights that are not negative. */
import { roundingRoom } from "../../../model/evaluate.js";
import { constraintBody, constraintCount, isLinear, variableCount, type Model } from "../../../model/model.js";
import { allLiterals, isComplemented, variableOf } from "../../../model/polynomial.js";
import { FractionalKnapsack } from "./fractional-knapsack.js";

/** least ≤ Σ weights · items ≤ capacity, where an item is a variable or its complement. */
export interface KnapsackRow {
  readonly row: number;
  readonly weights: Float64Array;
  readonly isComplement: Uint8Array;
  readonly least: number;
  readonly capacity: number;
}

/**
 * Among the sides of the linear rows that hold at least half of the variables: the one that leaves the least gain in a
 * fractional knapsack, when each product is shared evenly between its factors.
 */
export function tightestRow(model: Model): KnapsackRow | undefined {
  const { firstTerm, lower, upper } = model.constraints;
  let gains: Float64Array | undefined;
  let tightest: { side: KnapsackRow; gain: number } | undefined;
  for (let row = 0; row < constraintCount(model); row++) {
    if (2 * (firstTerm[row + 1] - firstTerm[row]) < variableCount(model)) continue;
    const room = isLinear(constraintBody(model, row)) ? roundingRoom(model, row) : undefined;
    if (room === undefined) continue;
    for (const sign of [1, -1]) {
      if (!Number.isFinite(sign > 0 ? upper[row] : lower[row])) continue;
      const side = sideOf(model, row, sign, room);
      const gain = mostGainWithin(side, (gains ??= sharedGains(model)));
      if (tightest === undefined || gain < tightest.gain) tightest = { side, gain };
    }
  }
  return tightest?.side;
}

function sideOf(model: Model, row: number, sign: number, room: number): KnapsackRow {
  const size = variableCount(model);
  const body = constraintBody(model, row);
  // Sums of weights are rounded at each decision. A point that is wrongly let through is refused when it is checked.
  const [lower, upper] = [model.constraints.lower[row] - size * room, model.constraints.upper[row] + size * room];
  let [least, capacity] = sign > 0 ? [lower, upper] : [-upper, -lower];
  const [weights, isComplement] = [new Float64Array(size), new Uint8Array(size)];
  allLiterals(body).forEach((literal, term) => {
    const weight = sign * body.coefficients[term];
    weights[variableOf(literal)] = Math.abs(weight);
    if (weight > 0) return;
    isComplement[variableOf(literal)] = 1;
    [least, capacity] = [least - weight, capacity - weight];
  });
  return { row, weights, isComplement, least, capacity };
}

function sharedGains(model: Model): Float64Array {
  const { coefficients, starts, literals } = model.objective;
  const gains = new Float64Array(variableCount(model));
  for (let term = 0; term < coefficients.length; term++) {
    const share = -coefficients[term] / (starts[term + 1] - starts[term]);
    for (let at = starts[term]; at < starts[term + 1]; at++)
      if (variableOf(literals[at]) < gains.length)
        gains[variableOf(literals[at])] += isComplemented(literals[at]) ? -share : share;
  }
  return gains;
}

function mostGainWithin({ weights, isComplement, capacity }: KnapsackRow, gains: Float64Array): number {
  const knapsack = new FractionalKnapsack(gains.length);
  knapsack.clear();
  let gained = 0;
  gains.forEach((gain, item) => {
    gained += isComplement[item] * gain;
    knapsack.add(isComplement[item] ? -gain : gain, weights[item]);
  });
  return gained + knapsack.solve(Math.max(0, capacity));
}
