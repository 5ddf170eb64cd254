/**
 * Turns the minima that stand for products of integers back into products. Those of bits and of squares are polynomials
 * in the steps, and the lowest bit is the integer less its other bits, so that all steps cancel.
 */
import { Fraction, fromNumber, toNumber } from "../../base/fraction.js";
import { polynomialBounds } from "../../model/bounds.js";
import type { DefinedTerm } from "../../model/defined-terms.js";
import { exactCoefficient, exactConstant } from "../../model/exact-value.js";
import { FIRST_DEFINED, isBinary, isDefinedTerm, variableCount, type Model } from "../../model/model.js";
import { PolynomialBuilder } from "../../model/polynomial-builder.js";
import { allLiterals, isComplemented, literalOf, termLiterals, TermList, variableOf } from "../../model/polynomial.js";
import type { Polynomial, VariableId } from "../../model/polynomial.js";
import { stepArgument, switchedFactors } from "../../model/whole-minima.js";
import { refuseDefinedTerm } from "./fit.js";
import { squareOf } from "./qubo/bit-model.js";
import { BitSum, FIRST_WIDE } from "./qubo/bit-sum.js";

/** Refuses a polynomial in which another minimum remains. In its results, a factor may repeat. */
export function productRestorer(model: Model, format: string): (polynomial: Polynomial) => Polynomial {
  const count = variableCount(model);
  const definedTerms: BitSum[] = [];
  const symbol = (number: number): BitSum => new BitSum().add(Fraction.ONE, [literalOf(FIRST_WIDE + number)]);
  const isWhole = (id: VariableId): boolean => !isDefinedTerm(id) && model.variables.kinds[id] !== "continuous";

  function sumOf(polynomial: Polynomial): BitSum {
    const sum = new BitSum(exactConstant(polynomial));
    polynomial.coefficients.forEach((_, term) => {
      const literals = [...termLiterals(polynomial, term)];
      const id = literals.map(variableOf).find((factor) => !isBinary(model, factor));
      const binaries = literals.filter((literal) => variableOf(literal) !== id);
      const factor =
        id === undefined ? new BitSum(Fraction.ONE) : isDefinedTerm(id) ? definedTerms[id - FIRST_DEFINED] : symbol(id);
      sum.addProduct(new BitSum().add(exactCoefficient(polynomial, term), binaries), factor);
    });
    return sum;
  }

  function restored(minimum: DefinedTerm): BitSum | undefined {
    if (minimum.kind !== "minimum") return undefined;
    const { pieces, step } = minimum;
    const argument = stepArgument(model, minimum);
    if (argument) return step?.lower === 0 && step.upper === 1 ? sumOf(argument) : undefined;
    const switched = switchedFactors(model, minimum);
    if (switched) return new BitSum().addProduct(sumOf(switched.other), definedTerms[switched.step - FIRST_DEFINED]);
    if (pieces.length < 2 || !pieces.every((piece) => allLiterals(piece).map(variableOf).every(isWhole)))
      return undefined;
    const t = new PolynomialBuilder().addPolynomial(pieces[0], 0.5).addPolynomial(pieces[1], -0.5).finish();
    const { lower, upper } = polynomialBounds(model, t);
    if (upper - lower === Infinity) return undefined;
    return squareOf(pieces.map(sumOf), { lower: fromNumber(lower), upper: fromNumber(upper) });
  }

  model.definedTerms.forEach((minimum, at) => definedTerms.push(restored(minimum) ?? symbol(count + at)));
  return (polynomial) => {
    if (!allLiterals(polynomial).map(variableOf).some(isDefinedTerm)) return polynomial;
    const sum = sumOf(polynomial);
    const terms = new TermList();
    for (const { coefficient, literals } of sum.terms) {
      const ids = literals.map((literal) => variableOf(literal) % FIRST_WIDE);
      const left = ids.find((id) => id >= count);
      if (left !== undefined || literals.some(isComplemented))
        refuseDefinedTerm(model.definedTerms[(left ?? count) - count], format);
      terms.push(
        toNumber(coefficient),
        ids.map((id) => literalOf(id)),
      );
    }
    return terms.toPolynomial(toNumber(sum.constant));
  };
}
