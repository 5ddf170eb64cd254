/** The range of the objective and of each row over a box, term by term, widened by all that rounding can do. */
import { toNumber } from "../../../base/fraction.js";
import { curveBounds } from "../../../model/bounds.js";
import { notTable, operandsOf } from "../../../model/defined-terms.js";
import {
  constraintCount,
  FIRST_DEFINED,
  isBinary,
  isDefinedTerm,
  variableCount,
  type Model,
} from "../../../model/model.js";
import { termCount, type Polynomial } from "../../../model/polynomial.js";
import type { Incumbent } from "../../incumbent.js";

/** The least values of all variables, and then the greatest. */
export type Box = Float64Array;

export function wholeBox({ variables: { lower, upper } }: Model): Box {
  const box = new Float64Array(2 * lower.length);
  box.set(lower);
  box.set(upper, lower.length);
  return box;
}

export function raiseByRanges(incumbent: Incumbent): void {
  incumbent.raiseExactly(new Intervals(incumbent.model).bound(wholeBox(incumbent.model)), "the range of each term");
}

export class Intervals {
  /** After `bound`, the objective at about the middle of the box. */
  guess = 0;
  private readonly size: number;
  private readonly isBinary: Uint8Array;
  private readonly definedTerms: Float64Array;
  private readonly squares: readonly { weight: number; sum: Polynomial }[];
  /** The result of `range`. */
  private low = 0;
  private high = 0;

  constructor(private readonly model: Model) {
    this.size = variableCount(model);
    this.isBinary = new Uint8Array(this.size).map((_, variable) => Number(isBinary(model, variable)));
    this.definedTerms = new Float64Array(2 * model.definedTerms.length);
    this.squares =
      model.objective.unexpanded?.squares.map(({ weight, sum }) => ({ weight: toNumber(weight), sum })) ?? [];
  }

  /** No feasible point of the box has a lower value: Infinity if there is none. */
  bound(box: Box): number {
    const { objective, constraints, definedTerms } = this.model;
    for (let variable = 0; variable < this.size; variable++)
      if (box[variable] > box[this.size + variable]) return Infinity;
    for (let at = 0; at < definedTerms.length; at++) {
      let [low, high] = [Infinity, Infinity];
      const term = notTable(definedTerms[at]);
      for (const piece of operandsOf(term)) {
        this.range(box, piece, 0, termCount(piece));
        low = Math.min(low, this.low);
        high = Math.min(high, this.high);
      }
      if (term.kind === "curve") {
        const { curve, lower, upper } = term;
        const values = curveBounds(curve, curve.kind === "exp" ? [low, high] : [Math.max(0, low), Math.max(0, high)]);
        // At the edge of the domain these may be no numbers.
        [low, high] = [values.lower > lower ? values.lower : lower, values.upper < upper ? values.upper : upper];
      }
      this.definedTerms[2 * at] = low;
      this.definedTerms[2 * at + 1] = high;
    }
    for (let row = 0; row < constraintCount(this.model); row++) {
      this.range(box, constraints.terms, constraints.firstTerm[row], constraints.firstTerm[row + 1]);
      if (this.low > constraints.upper[row] || this.high < constraints.lower[row]) return Infinity;
    }

    const rest = objective.unexpanded?.rest ?? objective;
    this.range(box, rest, 0, termCount(rest));
    let bound = this.low;
    let magnitude = Math.abs(bound);
    this.guess = (this.low + this.high) / 2;
    for (const { weight, sum } of this.squares) {
      this.range(box, sum, 0, termCount(sum));
      const root = weight > 0 ? Math.max(0, this.low, -this.high) : Math.max(-this.low, this.high);
      bound += weight * root * root;
      magnitude += Math.abs(weight) * root * root;
      this.guess += weight * ((this.low + this.high) / 2) ** 2;
    }
    return bound - (this.squares.length + 4) * Number.EPSILON * magnitude;
  }

  private range(box: Box, { constant, coefficients, starts, literals }: Polynomial, first: number, end: number): void {
    const { size, isBinary } = this;
    let low = constant;
    let high = constant;
    let lowSize = Math.abs(constant);
    let highSize = lowSize;
    terms: for (let term = first; term < end; term++) {
      let least = coefficients[term];
      let most = least;
      let canVanish = false;
      for (let at = starts[term]; at < starts[term + 1]; at++) {
        const id = literals[at] >> 1;
        if (!isDefinedTerm(id) && isBinary[id]) {
          if (box[id] !== box[size + id]) canVanish = true;
          else if (box[id] === (literals[at] & 1)) continue terms;
          continue;
        }
        const from = least * (isDefinedTerm(id) ? this.definedTerms[2 * (id - FIRST_DEFINED)] : box[id]);
        const to = least * (isDefinedTerm(id) ? this.definedTerms[2 * (id - FIRST_DEFINED) + 1] : box[size + id]);
        least = Math.min(from, to);
        most = Math.max(from, to);
      }
      if (canVanish && least > 0) least = 0;
      if (canVanish && most < 0) most = 0;
      low += least;
      high += most;
      lowSize += Math.abs(least);
      highSize += Math.abs(most);
    }
    // One rounding for each sum and product, and several for the data.
    const share = (end - first + 10) * Number.EPSILON;
    this.low = low - share * lowSize;
    this.high = high + share * highSize;
  }
}
