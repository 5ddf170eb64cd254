/**
 * A model as one quadratic in bits, each of whose minimisers is an optimum. Each penalty is a weight times a whole number
 * that can be 0 just where its row holds. A weight lies just above the least gain that one of these arguments allows:
 *   1. Any row, and a product in one: the value of a known solution, or the objective's upper bound, less its lower
 *      bound. No point that pays this is a minimiser.
 *   2. A product in the objective alone: the sizes of the terms that rest on it. Correcting all such bits then pays.
 *   3. A one-sided row whose bits can each move towards it without harm to any row: the most that one such move costs.
 */
import {
  ceiling,
  compare,
  fraction,
  Fraction,
  fromNumber,
  isWhole,
  minus,
  opposite,
  over,
  plus,
} from "../../../base/fraction.js";
import { times, toNumber } from "../../../base/fraction.js";
import { withLinearCurveRows } from "../../../model/curve-rows.js";
import { findViolations } from "../../../model/evaluate.js";
import { exactEvaluatorAt } from "../../../model/exact-value.js";
import { LIMITS } from "../../../model/limits.js";
import type { Model } from "../../../model/model.js";
import { complementOf, type Literal } from "../../../model/polynomial.js";
import { refuse } from "../fit.js";
import { BitModel, type BitRow } from "./bit-model.js";
import { BitSum, sizeOf } from "./bit-sum.js";
import { Encoding } from "./encoding.js";
import { addProductPenalty, ProductBits } from "./product-bits.js";

/** A weight passes its bound by no less than this many digits below the largest cost, which doubles can hold. */
const MARGIN_DIGITS = 6;
/** Of the largest cost: how far rounding may move the energy if the costs are rounded themselves. */
const ROUNDED_TOLERANCE = 1e-9;

export interface Qubo {
  readonly encoding: Encoding;
  /** To be minimised. */
  readonly energy: BitSum;
}

const greater = (a: Fraction, b: Fraction): Fraction => (compare(a, b) >= 0 ? a : b);
const lesser = (a: Fraction, b: Fraction): Fraction => (compare(a, b) <= 0 ? a : b);

export function quboOf(model: Model): Qubo {
  const encoding = new Encoding(model);
  const { objective, rows, isRounded } = new BitModel(withLinearCurveRows(model), encoding);
  const step = objective.step();
  const largest = objective.terms.reduce((most, { coefficient }) => Math.max(most, toNumber(sizeOf(coefficient))), 0);
  const unit = greater(step, fromNumber(Number(`1e${Math.floor(Math.log10(largest || 1)) - MARGIN_DIGITS}`)));
  const above = (gain: Fraction): Fraction => times(unit, fraction(ceiling(over(gain, unit)) + 1n));
  const { lower, upper } = objective.bounds();
  const spread = greater(Fraction.ZERO, minus(knownValues(model, encoding).reduce(lesser, upper), lower));
  const repairs = repairCosts(objective, rows);

  const products = new ProductBits(encoding);
  for (const row of rows) row.body = products.reduced(row.body, isAtItsBound(row) ? 2 : 1, "row");
  const energy = products.reduced(objective, 2, "objective");
  for (const product of products.byPair.values())
    addProductPenalty(energy, product, above(product.isInRow ? spread : lesser(spread, product.load)));
  rows.forEach((row, at) => addRowPenalty(energy, row, above(lesser(spread, repairs[at] ?? spread)), encoding));
  checkDigits(model, energy, isRounded ? largest * ROUNDED_TOLERANCE : toNumber(step) / 2);
  return { encoding, energy };
}

/** The objective at those of the box's two extreme corners that are feasible. */
function knownValues(model: Model, { variables }: Encoding): Fraction[] {
  const bottom = variables.map(({ lower }) => lower);
  const top = variables.map(({ lower, weights }) => weights.reduce((sum, weight) => sum + weight, lower));
  return [bottom, top]
    .filter((corner) => findViolations(model, corner).length === 0)
    .map((corner) => exactEvaluatorAt(model, corner)(model.objective).toFraction());
}

/** For each row that argument 3 fits, the most that a move towards it costs. A move makes a literal 1. */
function repairCosts(objective: BitSum, rows: readonly BitRow[]): (Fraction | undefined)[] {
  if (rows.length === 0) return [];
  const costs = new Map<Literal, Fraction>();
  for (const { coefficient, literals } of objective.terms) {
    const note = (move: Literal, change: Fraction): unknown =>
      costs.set(
        move,
        plus(costs.get(move) ?? Fraction.ZERO, literals.length > 1 ? greater(Fraction.ZERO, change) : change),
      );
    for (const literal of literals) {
      note(literal, coefficient);
      note(complementOf(literal), opposite(coefficient));
    }
  }
  const harmful = new Set<Literal>();
  const raising = rows.map(({ body, isFloored, isCapped }) => {
    const isLinear = body.terms.every(({ literals }) => literals.length === 1);
    const moves = body.terms.flatMap(({ coefficient, literals }) =>
      compare(coefficient) > 0 ? literals : literals.map(complementOf),
    );
    for (const move of moves) {
      if (isCapped || !isLinear) harmful.add(move);
      if (isFloored || !isLinear) harmful.add(complementOf(move));
    }
    return moves;
  });
  return rows.map(({ isFloored }, at) => {
    const moves = isFloored ? raising[at] : raising[at].map(complementOf);
    if (moves.some((move) => harmful.has(move))) return undefined;
    return moves.reduce((most, move) => greater(most, costs.get(move) ?? Fraction.ZERO), Fraction.ZERO);
  });
}

/** Then the distance from that bound is a penalty already. */
function isAtItsBound({ lower, upper, isFloored, isCapped }: BitRow): boolean {
  return lower === upper && isFloored !== isCapped;
}

/** For h = body − lower − slack, an equation pays h². A range pays h(h − 1)/2, which allows 0 and 1 and so saves a bit. */
function addRowPenalty(energy: BitSum, row: BitRow, weight: Fraction, encoding: Encoding): void {
  const miss = new BitSum(fraction(-row.lower)).addSum(row.body);
  if (isAtItsBound(row)) energy.addSum(miss, row.isCapped ? weight : opposite(weight));
  else if (row.lower === row.upper) energy.addProduct(miss, miss, weight);
  else {
    miss.addSum(encoding.addSlack(row.upper - row.lower - 1n, 2n), opposite(Fraction.ONE));
    const half = times(weight, fraction(1n, 2n));
    energy.addProduct(miss, miss, half).addSum(miss, opposite(half));
  }
}

/** The file holds doubles. Together, their errors must be too small to change which points are the best. */
function checkDigits({ file, definedTerms }: Model, energy: BitSum, tolerance: number): void {
  let [error, largest] = [0, toNumber(sizeOf(energy.constant))];
  for (const { coefficient } of energy.terms) {
    const written = toNumber(coefficient);
    largest = Math.max(largest, Math.abs(written));
    if (!isWhole(coefficient) && Number.isFinite(written))
      error += toNumber(sizeOf(minus(coefficient, fromNumber(written))));
  }
  if (largest < LIMITS.coefficient && (error === 0 || error < tolerance)) return;
  const message = `the QUBO would hold numbers up to ${largest.toPrecision(2)}, with more digits than a double keeps`;
  const rounding = "round the data, above all in constraints: a penalty squares their whole multiples";
  const table = "for a sqrt, log, exp or power in a constraint, or in a min or max, use a table of rounded values";
  refuse({ file }, message, definedTerms.some(({ kind }) => kind === "curve") ? `${rounding}; ${table}` : rounding);
}
