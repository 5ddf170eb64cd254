/** Functions of a few binaries as their values at every point. Bit k of a point is the k-th variable of the support. */
import { isComplemented, literalOf, variableOf, type VariableId } from "../../../model/polynomial.js";
import type { Budget } from "../limits.js";
import { curveOfNumber } from "../values/numeric-functions.js";
import { add, stepsToCombine, subtract, type Rational } from "../values/rational.js";
import type { Accumulator } from "./accumulator.js";
import { least, type MinimumNode } from "./factors.js";
import { NO_FACTOR, Term, termsOf, type Quantity } from "./formula.js";

/** What a table needs of the algebra, which in turn uses tables to multiply minima. */
interface Algebra {
  readonly budget: Budget;
  sum(fill: (sum: Accumulator) => void): Quantity;
  multiply(a: Quantity, b: Quantity): Quantity;
  expandMinimum(id: VariableId): Quantity;
}

export function valuesOf(algebra: Algebra, quantity: Quantity, support: readonly VariableId[]): Rational[] {
  const values = new Array<Rational>(1 << support.length).fill(0);
  for (const term of termsOf(quantity)) {
    algebra.budget.spend(10 + values.length * (1 + stepsToCombine(term.coefficient, term.coefficient)));
    if (term.factor === NO_FACTOR) addValues(values, term, support);
    else {
      const rest = new Term(term.coefficient, term.literals);
      for (const inner of termsOf(algebra.multiply(rest, algebra.expandMinimum(term.factor)))) {
        algebra.budget.spend(values.length);
        addValues(values, inner, support);
      }
    }
  }
  return values;
}

function addValues(values: Rational[], term: Term, support: readonly VariableId[]): void {
  let mask = 0;
  let ones = 0;
  for (const literal of term.literals) {
    const bit = 1 << support.indexOf(variableOf(literal));
    mask |= bit;
    if (!isComplemented(literal)) ones |= bit;
  }
  for (let point = 0; point < values.length; point++)
    if ((point & mask) === ones) values[point] = add(values[point], term.coefficient);
}

/** Over this many binaries any function is a quadratic. */
export const ALWAYS_EXPANDED = 2;

/** A minimum or a curve as a polynomial. */
export function expandedMinimum(
  algebra: Algebra,
  { pieces, curve }: Pick<Partial<MinimumNode>, "curve"> & Pick<MinimumNode, "pieces">,
  support: readonly VariableId[],
): Quantity {
  const values = pieces
    .map((piece) => valuesOf(algebra, piece, support))
    .reduce((smallest, next) => smallest.map((value, point) => least(value, next[point])))
    .map((value) => (curve ? curveOfNumber(curve, value) : value));
  return polynomialOf(algebra, values, support);
}

/** By Möbius inversion: the coefficient of S is Σ_{T ⊆ S} (−1)^{|S − T|} f(T). It overwrites the values. */
export function polynomialOf(algebra: Algebra, values: Rational[], support: readonly VariableId[]): Quantity {
  for (let bit = 1; bit < values.length; bit <<= 1)
    for (let point = 0; point < values.length; point++)
      if (point & bit) values[point] = subtract(values[point], values[point ^ bit]);
  return algebra.sum((sum) =>
    values.forEach((coefficient, point) => {
      const literals = support.filter((_, at) => (point >> at) & 1).map((variable) => literalOf(variable));
      sum.addTerm(new Term(coefficient, literals), 1);
    }),
  );
}
