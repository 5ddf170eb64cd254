/** What changing one binary can do, whatever the other variables are. Every proof about a penalty starts here. */
import { operandsOf } from "../../model/defined-terms.js";
import { constraintCount, isBinary, isDefinedTerm, variableCount, type Model } from "../../model/model.js";
import {
  allLiterals,
  complementOf,
  isComplemented,
  literalOf,
  variableOf,
  type Polynomial,
} from "../../model/polynomial.js";
import { isTooFineForDoubles, precisionOf } from "../../model/precision.js";

/** Bounds on f(x with a 1) − f(x with a 0), for each variable. Infinite where a term has a factor that is not binary. */
export interface SlopeRanges {
  readonly least: Float64Array;
  readonly most: Float64Array;
}

export function slopeRanges(model: Model, polynomial: Polynomial): SlopeRanges {
  const { coefficients, starts, literals } = polynomial;
  const least = new Float64Array(variableCount(model));
  const most = new Float64Array(variableCount(model));
  const isOther = otherVariables(model);
  for (let term = 0; term < coefficients.length; term++) {
    const [first, end] = [starts[term], starts[term + 1]];
    let isPlain = true;
    for (let at = first; at < end; at++) isPlain &&= isOther[literals[at] >> 1] === 0;
    for (let at = first; at < end; at++) {
      const variable = variableOf(literals[at]);
      if (isDefinedTerm(variable)) continue;
      const slope = isComplemented(literals[at]) ? -coefficients[term] : coefficients[term];
      if (slope < 0 || end - first === 1 || !isPlain) least[variable] += isPlain ? slope : -Infinity;
      if (slope > 0 || end - first === 1 || !isPlain) most[variable] += isPlain ? slope : Infinity;
    }
  }
  return { least, most };
}

function otherVariables(model: Model): Uint8Array {
  const isOther = new Uint8Array(variableCount(model));
  for (let variable = 0; variable < isOther.length; variable++) if (!isBinary(model, variable)) isOther[variable] = 1;
  return isOther;
}

/** For each literal, 1 if turning it from 0 to 1 may break a constraint or change a minimum. */
export function locksOf(model: Model): Uint8Array {
  const { terms, firstTerm, lower, upper } = model.constraints;
  const locked = new Uint8Array(2 * variableCount(model));
  const lockBoth = (literal: number): void => {
    if (literal < locked.length) locked[literal] = locked[complementOf(literal)] = 1;
  };
  for (const operand of model.definedTerms.flatMap(operandsOf)) allLiterals(operand).forEach(lockBoth);
  for (let row = 0; row < constraintCount(model); row++) {
    for (let term = firstTerm[row]; term < firstTerm[row + 1]; term++) {
      const [first, end] = [terms.starts[term], terms.starts[term + 1]];
      const variable = variableOf(terms.literals[first]);
      if (end - first > 1 || isDefinedTerm(variable)) terms.literals.subarray(first, end).forEach(lockBoth);
      else {
        const raising = literalOf(variable, terms.coefficients[term] < 0);
        if (upper[row] < Infinity) locked[raising] = 1;
        if (lower[row] > -Infinity) locked[complementOf(raising)] = 1;
      }
    }
  }
  return locked;
}

export interface Allowance {
  /** A sum of coefficients that doubles put at no more than this is no loss. */
  readonly tie: number;
  /** What a rewrite that rests on such sums may lose to rounding. */
  readonly error: number;
}

/** Undefined if doubles cannot settle such questions about the objective. */
export function allowanceOf(model: Model): Allowance | undefined {
  const precision = precisionOf(model);
  const { isExact, step, rounding, tolerance } = precision;
  const { objective } = model;
  if (objective.exact?.size || isTooFineForDoubles(precision)) return undefined;
  if (isExact) return { tie: step / 2, error: 0 };
  return rounding < tolerance ? allowanceWithin(model, rounding) : undefined;
}

/**
 * Penalties are often just enough, and rounding then tips their ties either way. A proof flips each variable at most
 * twice, so these ties lose at most half of the error.
 */
export function allowanceWithin(model: Model, error: number): Allowance {
  return { tie: error / (4 * variableCount(model)), error };
}
