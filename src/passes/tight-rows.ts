/**
 * Rewrites rows of large or very unequal numbers with small ones that allow the same points, in exact arithmetic.
 * For Σ a·z ≤ b, with each z in its range:
 * - if every z is whole, the row is divided by the gcd of the a, and b is rounded down;
 * - a whole z whose first step up already breaks the row needs no larger a than just does that;
 * - if the row can be exceeded by at most e, a whole z needs no larger a than e (big-M reduction).
 */
import {
  ceiling,
  commonStep,
  compare,
  floor,
  fraction,
  Fraction,
  fromNumber,
  minus,
  opposite,
  over,
  plus,
  signOf,
  times,
  toNumber,
} from "../base/fraction.js";
import { sizeRange } from "../base/size-range.js";
import { polynomialBounds } from "../model/bounds.js";
import { ConstraintList } from "../model/constraint-list.js";
import { denominatorOf } from "../model/decimals.js";
import { exactSide } from "../model/evaluate.js";
import { exactCoefficient } from "../model/exact-value.js";
import { LIMITS } from "../model/limits.js";
import {
  constraintBody,
  constraintCount,
  hasOnlyBinaries,
  isDefinedTerm,
  type Model,
  type Scope,
} from "../model/model.js";
import { allLiterals, sliceTerms, termLiterals, variableOf } from "../model/polynomial.js";
import { tightenedScope } from "../model/tight-bounds.js";
import type { Pass } from "./pass.js";

/** A row is looked at if its largest coefficient is this large, or this many times its smallest. */
const LARGE = 1e4;
const TERM_WORK = 6000;

interface Term {
  readonly literals: Int32Array;
  readonly weight: Fraction;
  /** The range of its product; an end that is left out is infinite. */
  readonly least: Fraction | undefined;
  readonly most: Fraction | undefined;
  readonly isWhole: boolean;
}

interface Row {
  readonly terms: readonly Term[];
  readonly lower: Fraction | undefined;
  readonly upper: Fraction | undefined;
}

const FALSE: Row = { terms: [], lower: Fraction.ONE, upper: Fraction.ONE };

export const tightRows: Pass = {
  name: "tightening rows",
  keeps: "all solutions",
  apply(model, budget) {
    const { firstTerm } = model.constraints;
    let scope: Scope | undefined;
    const rewritten = new Map<number, Row>();
    for (let constraint = 0; constraint < constraintCount(model); constraint++) {
      if (!hasLargeNumbers(model, constraint)) continue;
      if (!budget.affords(TERM_WORK * (1 + firstTerm[constraint + 1] - firstTerm[constraint]))) continue;
      const row = readRow(model, (scope ??= hasOnlyBinaries(model) ? model : tightenedScope(model)), constraint);
      const tight = row && tighten(tighten(row));
      if (row && tight && isPlainer(tight, row)) rewritten.set(constraint, tight);
    }
    return scope && rewritten.size > 0 ? { model: withRows(model, scope, rewritten) } : undefined;
  },
};

export function hasLargeNumbers({ constraints: { terms, firstTerm } }: Model, constraint: number): boolean {
  let smallest = 1;
  let largest = 0;
  for (let term = firstTerm[constraint]; term < firstTerm[constraint + 1]; term++) {
    smallest = Math.min(smallest, Math.abs(terms.coefficients[term]));
    largest = Math.max(largest, Math.abs(terms.coefficients[term]));
  }
  return largest >= LARGE * smallest;
}

/** Undefined if it holds a minimum or a rounded number. */
function readRow(model: Model, scope: Scope, constraint: number): Row | undefined {
  const { lower, upper, exactSides } = model.constraints;
  const body = constraintBody(model, constraint);
  const isRounded = (value: number, exact: unknown): boolean =>
    Number.isFinite(value) && !exact && !denominatorOf(value);
  if (
    allLiterals(body).some((literal) => isDefinedTerm(variableOf(literal))) ||
    body.coefficients.some((value, term) => isRounded(value, body.exact?.get(body.starts[term]))) ||
    [lower, upper].some((sides, side) => isRounded(sides[constraint], exactSides?.get(2 * constraint + side)))
  )
    return undefined;
  const end = (value: number): Fraction | undefined => (Number.isFinite(value) ? fromNumber(value) : undefined);
  const terms = Array.from(body.coefficients, (_, term): Term => {
    const literals = termLiterals(body, term);
    const range = polynomialBounds(scope, { ...sliceTerms(body, term, term + 1), coefficients: ONE });
    const isWhole = literals.every((literal) => scope.variables.kinds[variableOf(literal)] !== "continuous");
    return { literals, weight: exactCoefficient(body, term), least: end(range.lower), most: end(range.upper), isWhole };
  });
  return { terms, lower: exactSide(model, constraint, 0), upper: exactSide(model, constraint, 1) };
}

const ONE = Float64Array.of(1);

function tighten(given: Row): Row {
  const row = inLowestTerms(withoutFixedTerms(given));
  if (row.lower && row.upper && compare(row.lower, row.upper) > 0) return FALSE;
  const tight = tightenUpper(mirrored(tightenUpper(mirrored(row))));
  if (tight.lower || tight.upper) return inLowestTerms(tight);
  // It always holds. It keeps its place, and says nothing in small numbers.
  return { terms: [], lower: undefined, upper: Fraction.ONE };
}

function withoutFixedTerms(row: Row): Row {
  return reweighted(row, ({ least, most }) =>
    least && most && compare(least, most) === 0 ? [Fraction.ZERO, least] : undefined,
  );
}

function inLowestTerms(row: Row): Row {
  if (row.terms.length === 0 || row.terms.some(({ isWhole }) => !isWhole)) return row;
  const step = row.terms.reduce((common, { weight }) => commonStep(common, weight), Fraction.ZERO);
  return {
    terms: row.terms.map((term) => ({ ...term, weight: over(term.weight, step) })),
    lower: row.lower && fraction(ceiling(over(row.lower, step))),
    upper: row.upper && fraction(floor(over(row.upper, step))),
  };
}

function tightenUpper(given: Row): Row {
  if (given.upper === undefined) return given;
  const [least, most] = [activity(given, -1), activity(given, 1)];
  if (least && compare(least, given.upper) > 0) return FALSE;
  if (most && compare(most, given.upper) <= 0) return { ...given, upper: undefined };
  const isWhole = given.terms.every((term) => term.isWhole);
  const row = least && isWhole ? capped(given, plus(minus(given.upper, least), Fraction.ONE), -1) : given;
  const top = activity(row, 1);
  return top && row.upper && !row.lower ? capped(row, minus(top, row.upper), 1) : row;
}

/** Caps the weights of the whole terms, and keeps each one's value at the end where it is least (−1) or most (1). */
function capped(row: Row, cap: Fraction, end: 1 | -1): Row {
  return reweighted(row, (term) => {
    const sign = compare(term.weight);
    const pivot = endOf(term, end);
    const isOver = compare(sign > 0 ? term.weight : opposite(term.weight), cap) > 0;
    return term.isWhole && pivot && isOver ? [sign > 0 ? cap : opposite(cap), pivot] : undefined;
  });
}

/** Gives terms new weights, and moves the sides so that nothing changes where each such product is at its pivot. */
function reweighted(row: Row, change: (term: Term) => [weight: Fraction, pivot: Fraction] | undefined): Row {
  let shift = Fraction.ZERO;
  const terms = row.terms.flatMap((term) => {
    const [weight, pivot] = change(term) ?? [term.weight, Fraction.ZERO];
    shift = plus(shift, times(minus(weight, term.weight), pivot));
    return signOf(weight) === 0 ? [] : [{ ...term, weight }];
  });
  return { terms, lower: row.lower && plus(row.lower, shift), upper: row.upper && plus(row.upper, shift) };
}

function endOf({ weight, least, most }: Term, end: 1 | -1): Fraction | undefined {
  return compare(weight) === end ? most : least;
}

function activity({ terms }: Row, end: 1 | -1): Fraction | undefined {
  let sum = Fraction.ZERO;
  for (const term of terms) {
    const value = endOf(term, end);
    if (value === undefined) return undefined;
    sum = plus(sum, times(term.weight, value));
  }
  return sum;
}

function mirrored({ terms, lower, upper }: Row): Row {
  return {
    terms: terms.map((term) => ({ ...term, weight: opposite(term.weight) })),
    lower: upper && opposite(upper),
    upper: lower && opposite(lower),
  };
}

/** Whether its numbers fit doubles, and are much smaller or much more alike than before. */
function isPlainer(row: Row, before: Row): boolean {
  const numbers = [...row.terms.map(({ weight }) => weight), row.lower ?? Fraction.ZERO, row.upper ?? Fraction.ZERO];
  const fits = (value: Fraction): boolean =>
    Math.abs(toNumber(value)) < LIMITS.coefficient &&
    denominatorOf(toNumber(value)) > 0 &&
    compare(fromNumber(toNumber(value)), value) === 0;
  const [[least, most], [leastBefore, mostBefore]] = [row, before].map(({ terms }) =>
    sizeRange(terms.map(({ weight }) => toNumber(weight))),
  );
  return numbers.every(fits) && (2 * most < mostBefore || (2 * most) / least < mostBefore / leastBefore);
}

/** The new rows rest on the derived bounds of their variables, so those become declared. */
function withRows(model: Model, scope: Scope, rewritten: ReadonlyMap<number, Row>): Model {
  const { names, lines } = model.constraints;
  const variables = { ...model.variables, lower: model.variables.lower.slice(), upper: model.variables.upper.slice() };
  const rows = new ConstraintList();
  for (let constraint = 0; constraint < constraintCount(model); constraint++) {
    const row = rewritten.get(constraint);
    if (row === undefined) {
      rows.copy(model, constraint);
      continue;
    }
    for (const variable of allLiterals(constraintBody(model, constraint)).map(variableOf)) {
      variables.lower[variable] = scope.variables.lower[variable];
      variables.upper[variable] = scope.variables.upper[variable];
    }
    for (const { weight, literals } of row.terms) rows.terms.push(toNumber(weight), literals);
    const [lower, upper] = [row.lower ? toNumber(row.lower) : -Infinity, row.upper ? toNumber(row.upper) : Infinity];
    rows.end(lower, upper, names[constraint], lines[constraint]);
  }
  return { ...model, variables, constraints: rows.finish() };
}
