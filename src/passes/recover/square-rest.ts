/** What is left of an objective once squares are taken out of it. */
import { decimalProduct } from "../../model/decimals.js";
import { isBinary, type Model } from "../../model/model.js";
import { isComplemented, termLiterals, TermList, variableOf, type Polynomial } from "../../model/polynomial.js";
import { magnitudesIn, precisionOf, roundingOf } from "../../model/precision.js";
import type { Product } from "../../model/recovered.js";
import type { WholeSquare } from "./find-squares.js";
import { plusProducts } from "./products.js";

/** Of the largest coefficient: what the program that multiplied the squares out may have left behind in a term. */
const RESIDUE = 16 * Number.EPSILON;

export interface Rest {
  readonly rest: Polynomial;
  /** At every point, the rest plus the squares is within this of the objective. */
  readonly error: number;
}

/** Residues of rounding go too, since they would tie every slack bit to every item. */
export function withoutSquares(model: Model, squares: readonly WholeSquare[]): Rest {
  const { objective } = model;
  const difference = subtracted(objective, squares);
  if (precisionOf(model).isExact) return { rest: difference, error: 0 };

  const largest = objective.coefficients.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const kept = new TermList();
  // A term with any other factor comes from no square, and may be worth far more than its coefficient.
  const isOnBinaries = (term: number): boolean =>
    termLiterals(difference, term).every((literal) => isBinary(model, variableOf(literal)));
  let dropped = 0;
  difference.coefficients.forEach((value, term) => {
    if (Math.abs(value) > RESIDUE * largest || !isOnBinaries(term)) kept.pushTermOf(difference, term);
    else dropped += Math.abs(value);
  });
  // More than rounding explains are the model's own small terms.
  const isResidue = dropped <= roundingOf(model) / 2;
  const { constant, exactConstant } = difference;
  const rest = isResidue ? { ...kept.toPolynomial(constant), exactConstant } : difference;
  // Each number is off by half an ulp at most, and a sum that cancels to within one of each part counts as 0.
  const sizes = squares.reduce((sum, square) => sum + magnitudeOf(square), magnitudesIn(model)(objective));
  const lost = (isResidue ? dropped : 0) + 1.5 * Number.EPSILON * sizes;
  return { rest, error: lost + roundingOf({ ...model, objective: rest }) };
}

export function rootOf({ literals, sizes, target }: WholeSquare, skipped: readonly number[] = []): Product[] {
  const terms = literals.map((literal, at) => ({ coefficient: sizes[at], literals: [literal] }));
  const constant = target === 0 ? [] : [{ coefficient: -target, literals: [] }];
  return [...terms.filter((_, at) => !skipped.includes(at)), ...constant];
}

function subtracted(objective: Polynomial, squares: readonly WholeSquare[]): Polynomial {
  function* products(): Generator<Product> {
    for (const square of squares) {
      const terms = rootOf(square);
      for (const [at, a] of terms.entries()) {
        for (const b of terms.slice(at)) {
          const coefficient = decimalProduct(-square.weight, (a === b ? 1 : 2) * a.coefficient * b.coefficient);
          yield { coefficient, literals: [...a.literals, ...b.literals] };
        }
      }
    }
  }
  return plusProducts(objective, products());
}

/** The summed sizes of its terms, where 1 − x makes two. */
function magnitudeOf({ weight, literals, sizes, target }: WholeSquare): number {
  return weight * sizes.reduce((sum, size, at) => sum + (isComplemented(literals[at]) ? 2 : 1) * size, target) ** 2;
}
