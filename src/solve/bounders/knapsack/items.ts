/** A quadratic knapsack: choose items of limited weight, for the most gain from them and from their pairs. */
import { variableCount, type Model } from "../../../model/model.js";
import { termCount, termLiterals, variableOf } from "../../../model/polynomial.js";
import { roundingOf } from "../../../model/precision.js";
import type { NodeView, Selection } from "../../search/bounder.js";
import { isProductOfAtMost, takesMostOf } from "../coverage.js";
import { tightestRow } from "./tightest-row.js";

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

export interface Knapsack {
  readonly items: Items;
  /** An item is a variable, or its complement where the row would give it a negative weight. */
  readonly isComplement: Uint8Array;
  /** How far a bound on the gain may be too low. */
  readonly rounding: number;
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

const [LEFT, TAKEN, OPEN] = [0, 1, 2];

export function selectKnapsack(model: Model): Selection {
  const chosen = tightestRow(model)?.row;
  return { takesRow: (row) => row === chosen, takesTerm: (literals) => isProductOfAtMost(2, literals) };
}

export function isMostlyKnapsack(model: Model): boolean {
  return tightestRow(model) !== undefined && takesMostOf(model, selectKnapsack(model));
}

/** Of the row and the terms that `selectKnapsack` takes. */
export function knapsackOf(model: Model): Knapsack | undefined {
  const row = tightestRow(model);
  if (row === undefined) return undefined;
  const { weights, isComplement, least, capacity } = row;
  const { objective } = model;
  const size = variableCount(model);

  // x = c + (1 − 2c) · item, where c is 1 for a complement.
  const sign = (variable: number): number => 1 - 2 * isComplement[variable];
  const [gains, constants] = [new Float64Array(size), new Float64Array(size)];
  const ends: number[] = [];
  const pairGains: number[] = [];
  let magnitude = Math.abs(objective.constant);
  for (let term = 0; term < termCount(objective); term++) {
    const [cost, literals] = [objective.coefficients[term], termLiterals(objective, term)];
    if (!isProductOfAtMost(2, literals)) continue;
    const [a, b] = [variableOf(literals[0]), variableOf(literals[literals.length - 1])];
    const other = a === b ? 1 : isComplement[b];
    constants[a] -= cost * isComplement[a] * other;
    gains[a] -= cost * sign(a) * other;
    magnitude += Math.abs(cost) * (1 + isComplement[a]) * (1 + isComplement[b]);
    if (a === b) continue;
    gains[b] -= cost * sign(b) * isComplement[a];
    ends.push(a, b);
    pairGains.push(-cost * sign(a) * sign(b));
  }
  const items = {
    variables: new Int32Array(size).map((_, variable) => variable),
    weights,
    gains,
    ends: Int32Array.from(ends),
    pairGains: Float64Array.from(pairGains),
    shares: Float64Array.from(pairGains).map((gain) => gain / 2),
    gained: constants.reduce((sum, constant) => sum + constant, -objective.constant),
    least,
    capacity,
  };
  // With n items, a gain passes through at most 3n additions here and in `openAt`, and then through two fractional
  // knapsacks, each of 2n + 4 operations on twice its size. Each operation loses at most ε/2 of the magnitude.
  const rounding = roundingOf(model) + (5.5 * size + 8) * Number.EPSILON * magnitude;
  return { items, isComplement, rounding };
}

/** Those of the items that the node leaves open, with a copy of their shares. */
export function openAt(items: Items, isComplement: Uint8Array, { lower, upper }: NodeView): Items {
  const states = new Uint8Array(items.variables.length);
  const placeOf = new Int32Array(states.length);
  let size = 0;
  for (let item = 0; item < states.length; item++) {
    const variable = items.variables[item];
    states[item] = lower[variable] < upper[variable] ? OPEN : lower[variable] ^ isComplement[variable];
    if (states[item] === OPEN) placeOf[item] = size++;
  }
  let pairs = 0;
  for (let at = 0; at < items.ends.length; at += 2)
    if (states[items.ends[at]] === OPEN && states[items.ends[at + 1]] === OPEN) pairs++;
  const [ends, pairGains, shares] = [new Int32Array(2 * pairs), new Float64Array(pairs), new Float64Array(pairs)];
  const raisedGains = items.gains.slice();
  for (let pair = 0, kept = 0; pair < items.pairGains.length; pair++) {
    const a = items.ends[2 * pair];
    const b = items.ends[2 * pair + 1];
    if (states[a] === LEFT || states[b] === LEFT) continue;
    if (states[a] === TAKEN || states[b] === TAKEN) raisedGains[states[a] === TAKEN ? b : a] += items.pairGains[pair];
    else {
      ends[2 * kept] = placeOf[a];
      ends[2 * kept + 1] = placeOf[b];
      pairGains[kept] = items.pairGains[pair];
      shares[kept++] = items.shares[pair];
    }
  }
  const [variables, weights, gains] = [new Int32Array(size), new Float64Array(size), new Float64Array(size)];
  let { gained, least, capacity } = items;
  for (let item = 0; item < states.length; item++) {
    if (states[item] === OPEN) {
      variables[placeOf[item]] = items.variables[item];
      weights[placeOf[item]] = items.weights[item];
      gains[placeOf[item]] = raisedGains[item];
    } else if (states[item] === TAKEN) {
      gained += raisedGains[item];
      least -= items.weights[item];
      capacity -= items.weights[item];
    }
  }
  return { variables, weights, gains, ends, pairGains, shares, gained, least, capacity };
}
