/** A quadratic knapsack: choose items of limited weight, for the most gain from them and from their pairs. */
import { roundingRoom } from "../../../model/evaluate.js";
import { constraintBody, constraintCount, hasOnlyBinaries, variableCount, type Model } from "../../../model/model.js";
import { allLiterals, degreeOf, termLiterals, variableOf } from "../../../model/polynomial.js";
import { isTooFineForDoubles, precisionOf } from "../../../model/precision.js";

/** The items that are still open. The gain is the objective, negated. */
export interface Items {
  /** The model's variable of each. */
  readonly variables: Int32Array;
  /** Never negative. */
  readonly weights: Float64Array;
  readonly gains: Float64Array;
  /** Pair k is ends[2k] with ends[2k + 1]. Of its gain, shares[k] is credited to the first, and the rest to the second. */
  readonly ends: Int32Array;
  readonly pairGains: Float64Array;
  readonly shares: Float64Array;
  /** From the items that have been taken. */
  readonly gained: number;
  /** The limits on the weight of those yet to be taken. */
  readonly least: number;
  readonly capacity: number;
}

export const [LEFT, TAKEN, OPEN] = [0, 1, 2];

/** At most a quadratic in binaries, with one linear row. */
export function isKnapsack(model: Model): boolean {
  if (constraintCount(model) !== 1 || model.definedTerms.length > 0 || !hasOnlyBinaries(model)) return false;
  if (degreeOf(model.objective) > 2 || degreeOf(model.constraints.terms) !== 1) return false;
  return roundingRoom(model, 0) !== undefined && !isTooFineForDoubles(precisionOf(model));
}

/** An item is a variable, or its complement where the row would give it a negative weight. */
export function itemsOf(model: Model): { items: Items; isComplement: Uint8Array } {
  const size = variableCount(model);
  const body = constraintBody(model, 0);
  // Sums of weights are rounded at each decision. A point that is wrongly let through is refused when it is offered.
  const room = size * (roundingRoom(model, 0) ?? 0);
  const [lower, upper] = [model.constraints.lower[0] - room, model.constraints.upper[0] + room];
  const isNegated = upper === Infinity || (lower > -Infinity && body.coefficients[0] < 0);
  let [least, capacity] = isNegated ? [-upper, -lower] : [lower, upper];
  const weights = new Float64Array(size);
  const isComplement = new Uint8Array(size);
  allLiterals(body).forEach((literal, term) => {
    const weight = isNegated ? -body.coefficients[term] : body.coefficients[term];
    weights[variableOf(literal)] = Math.abs(weight);
    if (weight > 0) return;
    isComplement[variableOf(literal)] = 1;
    [least, capacity] = [least - weight, capacity - weight];
  });

  // x = c + (1 − 2c) · item, where c is 1 for a complement.
  const sign = (variable: number): number => 1 - 2 * isComplement[variable];
  const gains = new Float64Array(size);
  const ends: number[] = [];
  const pairGains: number[] = [];
  let gained = -model.objective.constant;
  model.objective.coefficients.forEach((cost, term) => {
    const [a, b] = Array.from(termLiterals(model.objective, term), variableOf) as [number, number?];
    const other = b === undefined ? 1 : isComplement[b];
    gained -= cost * isComplement[a] * other;
    gains[a] -= cost * sign(a) * other;
    if (b === undefined) return;
    gains[b] -= cost * sign(b) * isComplement[a];
    ends.push(a, b);
    pairGains.push(-cost * sign(a) * sign(b));
  });
  const pairs = {
    ends: Int32Array.from(ends),
    pairGains: Float64Array.from(pairGains),
    shares: Float64Array.from(pairGains, (gain) => gain / 2),
  };
  const variables = new Int32Array(size).map((_, variable) => variable);
  capacity = Math.min(capacity, 2 * weights.reduce((sum, weight) => sum + weight, 0));
  return { items: { variables, weights, gains, ...pairs, gained, least, capacity }, isComplement };
}

/** The items that stay open after these decisions. Those that no longer fit are decided too, as left. */
export function decided(items: Items, decisions: Uint8Array): Items {
  let { gained, least, capacity } = items;
  for (let item = 0; item < decisions.length; item++) {
    if (decisions[item] !== TAKEN) continue;
    gained += items.gains[item];
    least -= items.weights[item];
    capacity -= items.weights[item];
  }
  const placeOf = new Int32Array(decisions.length);
  let size = 0;
  for (let item = 0; item < decisions.length; item++) {
    if (decisions[item] === OPEN && items.weights[item] > capacity) decisions[item] = LEFT;
    if (decisions[item] === OPEN) placeOf[item] = size++;
  }
  const [variables, weights, gains] = [new Int32Array(size), new Float64Array(size), new Float64Array(size)];
  for (let item = 0; item < decisions.length; item++) {
    if (decisions[item] !== OPEN) continue;
    variables[placeOf[item]] = items.variables[item];
    weights[placeOf[item]] = items.weights[item];
    gains[placeOf[item]] = items.gains[item];
  }
  let pairs = 0;
  for (let at = 0; at < items.ends.length; at += 2)
    if (decisions[items.ends[at]] === OPEN && decisions[items.ends[at + 1]] === OPEN) pairs++;
  const [ends, pairGains, shares] = [new Int32Array(2 * pairs), new Float64Array(pairs), new Float64Array(pairs)];
  for (let pair = 0, kept = 0; pair < items.pairGains.length; pair++) {
    const a = items.ends[2 * pair];
    const b = items.ends[2 * pair + 1];
    if (decisions[a] === LEFT || decisions[b] === LEFT) continue;
    if (decisions[a] === TAKEN && decisions[b] === TAKEN) gained += items.pairGains[pair];
    else if (decisions[a] !== decisions[b]) gains[placeOf[decisions[a] === OPEN ? a : b]] += items.pairGains[pair];
    else {
      ends[2 * kept] = placeOf[a];
      ends[2 * kept + 1] = placeOf[b];
      pairGains[kept] = items.pairGains[pair];
      shares[kept++] = items.shares[pair];
    }
  }
  return { variables, weights, gains, ends, pairGains, shares, gained, least, capacity };
}

/** A bound on the gain from a relaxation, and what the search can learn from it. */
export interface Relaxed {
  readonly bound: number;
  /** How far each item is taken, from 0 to 1. */
  readonly taken: Float64Array;
  /** What the bound loses if an item is left, where this is positive, or taken, where it is negative. */
  readonly margins: Float64Array;
  readonly work: number;
}
