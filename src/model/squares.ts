/**
 * A polynomial with squares of sums has two forms. Its terms are multiplied out, for the methods that need products.
 * Beside them it keeps the squares as written, because the products are dense and their large coefficients cancel.
 * Code reads and writes that second form through these functions.
 */
import { toNumber } from "../base/fraction.js";
import { PolynomialBuilder } from "./polynomial-builder.js";
import { termLiterals, type Polynomial, type Square, type WrittenForm } from "./polynomial.js";

export function keepsSquares(polynomial: Polynomial): boolean {
  return polynomial.unexpanded !== undefined;
}

/** One that keeps no square is its own rest. */
export function writtenForm(polynomial: Polynomial): WrittenForm {
  return polynomial.unexpanded ?? { rest: polynomial, squares: [] };
}

/** `expanded` is the written form multiplied out. */
export function withWrittenForm(expanded: Polynomial, written: WrittenForm): Polynomial {
  return { ...expanded, unexpanded: written.squares.length > 0 ? written : undefined };
}

export function fromWrittenForm({ rest, squares }: WrittenForm): Polynomial {
  if (squares.length === 0) return rest;
  const total = new PolynomialBuilder().addPolynomial(rest);
  for (const { weight, sum } of squares) {
    const terms = Array.from(sum.coefficients, (value, term) => ({ value, literals: [...termLiterals(sum, term)] }));
    terms.push({ value: sum.constant, literals: [] });
    for (const a of terms)
      for (const b of terms) total.add(toNumber(weight) * a.value * b.value, [...a.literals, ...b.literals]);
  }
  return withWrittenForm(total.finish(), { rest, squares });
}

/** Makes one change in both forms: `change` takes the terms and the rest, and `changeSquare` does what is left. */
export function inBothForms(
  polynomial: Polynomial,
  change: (terms: Polynomial) => Polynomial,
  changeSquare = (square: Square): Square => square,
): Polynomial {
  if (!keepsSquares(polynomial)) return change(polynomial);
  const { rest, squares } = writtenForm(polynomial);
  return withWrittenForm(change(polynomial), { rest: change(rest), squares: squares.map(changeSquare) });
}
