/**
 * A penalty that dwarfs the rest of the objective says "this must be 0": a square P·(a·x − b)², or a product P·Πx.
 * It becomes that constraint, and the numbers that are left are small. If no solution meets all such constraints, the
 * optimum is among those dropped, each of which pays at least one penalty; the floor says so.
 */
import { opposite, times, toNumber } from "../base/fraction.js";
import { polynomialBounds } from "../model/bounds.js";
import { ConstraintList } from "../model/constraint-list.js";
import { exactConstant } from "../model/exact-value.js";
import { constraintCount, isBinary, type Model } from "../model/model.js";
import {
  sliceTerms,
  termCount,
  termDegree,
  termLiterals,
  TermList,
  variableOf,
  type Polynomial,
  type Square,
} from "../model/polynomial.js";
import { magnitudesIn, precisionOf, stepsIn } from "../model/precision.js";
import { fromWrittenForm, writtenForm } from "../model/squares.js";
import type { Pass } from "./pass.js";

/** An objective of at most this many steps strains no method, and annealing and cuts do better without constraints. */
const MANY_STEPS = 1e9;

/** A term of the objective's rest, by its number, or a square. */
interface Summand {
  readonly part: number | Square;
  /** Its least value other than 0, if it is never negative; else 0. */
  readonly penalty: number;
  readonly lower: number;
  readonly upper: number;
}

export const penalties: Pass = {
  name: "penalties as constraints",
  keeps: "an optimum",
  apply(model) {
    const { step, tolerance, isExact, rounding } = precisionOf(model);
    if (!(magnitudesIn(model)(model.objective) > MANY_STEPS * (isExact ? step : 1e6 * tolerance))) return undefined;
    const { rest, squares } = writtenForm(model.objective);
    const summands = summandsOf(model, rest, squares).sort((a, b) => b.penalty - a.penalty);

    // From the smallest penalty up, until one is larger than all that the summands below it can change.
    let [lower, upper] = [0, 0];
    let count = summands.length;
    for (; count > 0 && !(upper > lower && summands[count - 1].penalty > 2 * (upper - lower)); count--) {
      lower += summands[count - 1].lower;
      upper += summands[count - 1].upper;
    }
    if (count === 0) return undefined;
    const enforced = new Set(summands.slice(0, count).map(({ part }) => part));
    const least = 0.99 * summands[count - 1].penalty;
    return {
      model: enforcing(model, rest, squares, enforced),
      floor: rest.constant + lower + least - Math.min(rounding, 0.1 * least),
    };
  },
};

function summandsOf(model: Model, rest: Polynomial, squares: readonly Square[]): Summand[] {
  const stepOf = stepsIn(model);
  const terms = Array.from(rest.coefficients, (coefficient, term): Summand => {
    const isProduct =
      termDegree(rest, term) > 1 && termLiterals(rest, term).every((literal) => isBinary(model, variableOf(literal)));
    const range = polynomialBounds(model, sliceTerms(rest, term, term + 1));
    return { part: term, penalty: isProduct ? Math.max(0, coefficient) : 0, ...range };
  });
  return terms.concat(
    squares.map((square) => {
      const { weight, sum } = square;
      const [range, step] = [polynomialBounds(model, sum), stepOf(sum, true)];
      const extreme = toNumber(weight) * Math.max(range.lower ** 2, range.upper ** 2);
      const penalty = step ? Math.max(0, toNumber(times(weight, times(step, step)))) : 0;
      return { part: square, penalty, lower: Math.min(0, extreme), upper: Math.max(0, extreme) };
    }),
  );
}

function enforcing(
  model: Model,
  given: Polynomial,
  givenSquares: readonly Square[],
  enforced: ReadonlySet<Summand["part"]>,
): Model {
  const rows = new ConstraintList();
  for (let constraint = 0; constraint < constraintCount(model); constraint++) rows.copy(model, constraint);
  const terms = new TermList();
  for (let term = 0; term < termCount(given); term++) {
    const literals = termLiterals(given, term);
    if (!enforced.has(term)) terms.pushTermOf(given, term);
    else if (literals.length > 3) {
      rows.terms.push(1, literals);
      rows.end(-Infinity, 0);
    } else {
      for (const literal of literals) rows.terms.push(1, [literal]);
      rows.end(-Infinity, literals.length - 1);
    }
  }
  for (const { sum } of givenSquares.filter((square) => enforced.has(square))) {
    rows.terms.pushAll(sum);
    rows.end(0 - sum.constant, 0 - sum.constant);
    for (const side of [0, 1] as const) rows.setExactSide(side, sum.exactConstant && opposite(exactConstant(sum)));
  }
  const rest = { ...terms.toPolynomial(given.constant), exactConstant: given.exactConstant };
  const squares = givenSquares.filter((square) => !enforced.has(square));
  return { ...model, objective: fromWrittenForm({ rest, squares }), constraints: rows.finish() };
}
