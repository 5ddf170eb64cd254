/** A program of doubles as one of fractions. */
import { Fraction, fromNumber, minus, plus } from "../base/fraction.js";
import { denominatorOf } from "../model/decimals.js";
import { solveExactLp, type ExactAnswer } from "./exact-lp.js";
import { impliedBox, type Lp } from "./safe-bound.js";

/** About a second. */
const MOST_WORK = 1e9;
/** A larger tableau would use up that work in a few pivots. */
const MOST_ENTRIES = 250_000;

/** How far a datum may lie from what was meant. Only a short decimal is taken at its word. */
function doubtOf(value: number): number {
  const isExact = denominatorOf(value) > 0 && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return isExact ? 0 : 8 * Number.EPSILON * Math.abs(value);
}

/**
 * Rows are widened, and the value is lowered, by what their rounded data leave in doubt on columns of finite range.
 * The value includes the constant. Undefined if the program is too large.
 */
export function solveExactly(lp: Lp, mostWork = MOST_WORK): ExactAnswer | undefined {
  if (lp.cost.length * lp.rowLower.length > MOST_ENTRIES) return undefined;
  const { lower, upper } = impliedBox(lp);
  const doubtAt = (value: number, column: number): number =>
    doubtOf(value) * Math.max(0, ...[lower[column], upper[column]].filter(Number.isFinite).map(Math.abs));
  const widened = (bound: number, outwards: typeof plus, doubt = 0): Fraction | undefined =>
    Number.isFinite(bound) ? outwards(fromNumber(bound), fromNumber(doubt + doubtOf(bound))) : undefined;
  const rows = Array.from(lp.rowLower, (least, row) => {
    const columns = Array.from(lp.columns.subarray(lp.rowStarts[row], lp.rowStarts[row + 1]));
    const values = Array.from(lp.values.subarray(lp.rowStarts[row], lp.rowStarts[row + 1]));
    const doubt = values.reduce((sum, value, at) => sum + doubtAt(value, columns[at]), 0);
    return {
      columns,
      values: values.map(fromNumber),
      lower: widened(least, minus, doubt),
      upper: widened(lp.rowUpper[row], plus, doubt),
    };
  });
  const answer = solveExactLp(
    {
      cost: Array.from(lp.cost, fromNumber),
      lower: Array.from(lp.lower, (bound) => widened(bound, minus)),
      upper: Array.from(lp.upper, (bound) => widened(bound, plus)),
      rows,
    },
    mostWork,
  );
  if (answer?.status !== "optimal") return answer;
  const doubt = lp.cost.reduce((sum, cost, column) => sum + doubtAt(cost, column), 0);
  return { ...answer, value: plus(answer.value, widened(lp.constant, minus, doubt) ?? Fraction.ZERO) };
}
