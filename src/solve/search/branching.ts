/** The kernel's choice of a branch: by pseudocosts among fractional variables, and otherwise by influence. */
import { operandsOf } from "../../model/defined-terms.js";
import { constraintCount, FIRST_DEFINED, isDefinedTerm, variableCount, type Model } from "../../model/model.js";
import { termCount, variableOf, type Polynomial } from "../../model/polynomial.js";
import { writtenForm } from "../../model/squares.js";
import type { Child } from "./bounder.js";
import { atLeast, atMost } from "./decisions.js";
import type { Box } from "./ranges.js";

const INTEGRALITY = 1e-6;

/** The lower child has the variable at most `at`, and the upper one above it. */
export interface Branch {
  readonly variable: number;
  readonly at: number;
  readonly isUpFirst: boolean;
}

export function childrenOf({ variable, at, isUpFirst }: Branch): Child[] {
  const children = [{ decisions: atMost([], variable, at) }, { decisions: atLeast([], variable, at + 1) }];
  return isUpFirst ? children.reverse() : children;
}

/** For each variable: the summed gains of the bound per unit and their count, downwards and then upwards; and its failures. */
export type History = Float32Array;
const [GAIN, COUNT, UPWARDS, FAILURES, FIELDS] = [0, 1, 2, 4, 5];

export function addHistories(sum: History | undefined, more: History | undefined): History | undefined {
  return sum && more ? sum.map((value, at) => value + more[at]) : (sum ?? more);
}

/** What branches have gained so far (Bénichou et al.). What one batch of nodes learns is kept apart, to be merged. */
export class Pseudocosts {
  learnt: History | undefined;

  constructor(
    private readonly influence: Float64Array,
    private readonly known: History | undefined,
  ) {}

  failures(variable: number): number {
    return this.entry(variable, FAILURES);
  }

  noteFailure(variable: number): void {
    this.add(variable, FAILURES, 1);
  }

  noteGain(variable: number, isUp: boolean, gainPerUnit: number): void {
    this.add(variable, GAIN + (isUp ? UPWARDS : 0), gainPerUnit);
    this.add(variable, COUNT + (isUp ? UPWARDS : 0), 1);
  }

  /** The fractional variable whose two gains have the largest product. One with no history is taken to gain as the others do. */
  choose({ lower, upper }: Box, point: ArrayLike<number>): Branch | undefined {
    const { influence } = this;
    let [gains, weights] = [0, 0];
    for (let variable = 0; variable < influence.length; variable++) {
      gains += this.entry(variable, GAIN) + this.entry(variable, GAIN + UPWARDS);
      weights += (this.entry(variable, COUNT) + this.entry(variable, COUNT + UPWARDS)) * Math.sqrt(influence[variable]);
    }
    const perWeight = gains / weights || 1;
    let [best, highest]: [Branch | undefined, number] = [undefined, -1];
    for (let variable = 0; variable < influence.length; variable++) {
      const at = Math.floor(point[variable]);
      const fraction = point[variable] - at;
      if (influence[variable] === 0 || !(Math.min(fraction, 1 - fraction) > INTEGRALITY)) continue;
      if (at < lower[variable] || at >= upper[variable]) continue;
      const guess = perWeight * Math.sqrt(influence[variable]);
      const meanOf = (side: number): number =>
        (guess + this.entry(variable, GAIN + side)) / (1 + this.entry(variable, COUNT + side));
      const score = fraction * meanOf(0) * (1 - fraction) * meanOf(UPWARDS);
      if (score > highest) [best, highest] = [{ variable, at, isUpFirst: fraction >= 0.5 }, score];
    }
    return best;
  }

  private entry(variable: number, field: number): number {
    return (this.known?.[FIELDS * variable + field] ?? 0) + (this.learnt?.[FIELDS * variable + field] ?? 0);
  }

  private add(variable: number, field: number, amount: number): void {
    (this.learnt ??= new Float32Array(FIELDS * this.influence.length))[FIELDS * variable + field] += amount;
  }
}

/** Halves the variable that matters most. An endless range gives up a finite part, which goes first. */
export function widestBranch({ lower, upper }: Box, influence: Float64Array): Branch | undefined {
  let [variable, most] = [-1, 0];
  for (let other = 0; other < influence.length; other++) {
    const stake = influence[other] * Math.min(upper[other] - lower[other], Number.MAX_SAFE_INTEGER);
    if (stake > most) [variable, most] = [other, stake];
  }
  if (variable < 0) return undefined;
  const [low, high] = [lower[variable], upper[variable]];
  if (low === -Infinity) return { variable, at: high === Infinity ? -1 : high - 1 - Math.abs(high), isUpFirst: true };
  return { variable, at: high === Infinity ? low + Math.abs(low) : Math.floor((low + high) / 2), isUpFirst: false };
}

/**
 * How much each variable moves the rows and the objective, by the unit. Each row, each square and the rest of the
 * objective share out one unit among their variables. It is 0 for one that is continuous or occurs nowhere.
 */
export function influenceIn(model: Model): Float64Array {
  const { objective, constraints, definedTerms, variables } = model;
  const size = variableCount(model);
  const influence = new Float64Array(size + definedTerms.length);
  function share({ coefficients, starts, literals }: Polynomial, first: number, end: number, amount: number): void {
    const total = totalSize(coefficients, first, end);
    for (let term = first; term < end; term++) {
      for (let at = starts[term]; at < starts[term + 1]; at++) {
        const id = variableOf(literals[at]);
        influence[isDefinedTerm(id) ? size + id - FIRST_DEFINED : id] +=
          (amount * Math.abs(coefficients[term])) / total;
      }
    }
  }
  const { rest, squares } = writtenForm(objective);
  share(rest, 0, termCount(rest), 1);
  for (const { sum } of squares) share(sum, 0, termCount(sum), 1);
  for (let row = 0; row < constraintCount(model); row++)
    share(constraints.terms, constraints.firstTerm[row], constraints.firstTerm[row + 1], 1);
  for (let at = definedTerms.length - 1; at >= 0; at--)
    for (const operand of operandsOf(definedTerms[at])) share(operand, 0, termCount(operand), influence[size + at]);
  return influence.slice(0, size).map((value, at) => (variables.kinds[at] === "continuous" ? 0 : value));
}

/** Inside `share`, V8 compiled this loop before it had seen the next, and then threw that code away at every row. */
function totalSize(coefficients: Float64Array, first: number, end: number): number {
  let total = 0;
  for (let term = first; term < end; term++) total += Math.abs(coefficients[term]);
  return total;
}
