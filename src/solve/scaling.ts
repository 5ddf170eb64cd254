/** Which numbers a floating-point solver can be trusted with. Its tolerances are about a millionth of a row's scale. */
import { sizeRange } from "../base/size-range.js";
import { denominatorOf } from "../model/decimals.js";
import { operandsOf } from "../model/defined-terms.js";
import type { Model } from "../model/model.js";
import { precisionOf } from "../model/precision.js";

/** A row is safe while its largest entry is at most this many times the least difference that matters in it. */
export const SAFE_RATIO = 1e6;
/** A solver's bound may be off by this share of the largest cost. */
export const SOLVER_ERROR = 1e-10;
/** Where values are not on a coarse grid, a solver's optimum may differ from ours by this share, up to this much. */
export const AGREEMENT = { share: 1e-9, most: 1e-3 };

/** The largest number of which all the entries are multiples; 0 if one of them is rounded. */
export function gridOf(entries: Float64Array): number {
  let denominator = 1;
  for (let at = 0; at < entries.length && denominator > 0; at++) {
    const own = denominatorOf(entries[at]);
    denominator = own === 0 ? 0 : Math.max(denominator, own);
  }
  let divisor = 0;
  for (let at = 0; at < entries.length && denominator > 0 && divisor !== 1; at++) {
    let other = Math.abs(Math.round(entries[at] * denominator));
    while (other !== 0) [divisor, other] = [other, divisor % other];
  }
  return denominator > 0 ? divisor / denominator : 0;
}

/** A first look, before any formulation: whether dsc's own search is likely to be needed. */
export function isBadlyScaled(model: Model): boolean {
  const { objective, constraints, definedTerms } = model;
  const { isExact, step } = precisionOf(model);
  const isWide = (entries: Float64Array): boolean => {
    const [least, most] = sizeRange(entries);
    return most > SAFE_RATIO * (gridOf(entries) || Math.min(1, least));
  };
  return (
    SOLVER_ERROR * sizeRange(objective.coefficients)[1] > (isExact ? step : AGREEMENT.most) / 10 ||
    definedTerms.flatMap(operandsOf).some(({ coefficients }) => sizeRange(coefficients)[1] > SAFE_RATIO) ||
    constraints.lower.some((_, row) =>
      isWide(constraints.terms.coefficients.subarray(constraints.firstTerm[row], constraints.firstTerm[row + 1])),
    )
  );
}
