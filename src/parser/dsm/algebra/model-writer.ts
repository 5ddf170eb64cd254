/** Hands exact sums to the model. Their coefficients become doubles, and any digits that this loses go with them. */
import { fraction, type Fraction } from "../../../base/fraction.js";
import type { Place } from "../../../model/diagnostics.js";
import type { ModelBuilder } from "../../../model/model-builder.js";
import { isDefinedTerm } from "../../../model/model.js";
import { literalOf, TermList, variableOf, type Polynomial, type VariableId } from "../../../model/polynomial.js";
import { withWrittenForm } from "../../../model/squares.js";
import type { Span } from "../source-error.js";
import { Decimal, isInfinite, partsOf, rounding, toDouble, type Rational } from "../values/rational.js";
import { Accumulator, infiniteCoefficient } from "./accumulator.js";
import type { Algebra } from "./algebra.js";
import { termsOf, type Quantity } from "./formula.js";

/** In a model with rounded numbers, a longer denominator is taken to come from those, and not to be meant exactly. */
const LONGEST_MEANT_DENOMINATOR = 2n ** 32n;
/** In a value this large even such digits count, since large terms of an objective cancel. */
const CANCELLING_SIZE = 2 ** 20;

export class ModelWriter {
  /** A minimum enters the model only when a term uses it, so the model numbers them in its own way. */
  private readonly modelIds = new Map<VariableId, VariableId>();
  private readonly piece: Accumulator;

  constructor(
    private readonly builder: ModelBuilder,
    private readonly algebra: Algebra,
    private readonly placeOf: (span: Span) => Place,
  ) {
    this.piece = new Accumulator(algebra.budget, true);
  }

  /** Empties a final accumulator. */
  toPolynomial(sum: Accumulator): Polynomial {
    const kept = sum.takeSquares();
    const terms = new TermList();
    const constant = this.drain(sum, terms, CANCELLING_SIZE);
    if (isInfinite(constant)) throw infiniteCoefficient();
    const expanded = {
      ...terms.toPolynomial(toDouble(constant)),
      exactConstant: lostDigits(constant, CANCELLING_SIZE),
    };
    if (kept === undefined) return expanded;
    return withWrittenForm(expanded, {
      rest: this.toPolynomial(kept.rest),
      squares: kept.squares.map(({ weight, sum }) => ({
        weight: fraction(...partsOf(weight)),
        sum: this.pieceOf(sum),
      })),
    });
  }

  /** lower ≤ the terms ≤ upper. Empties a final accumulator, and ignores its constant. */
  addRow(sum: Accumulator, lower: Rational, upper: Rational, name: string, line: number): void {
    const drainInto = (terms: TermList): number => (this.drain(sum, terms, Infinity), 0);
    this.builder.addConstraint({ drainInto }, toDouble(lower), toDouble(upper), name, line);
    this.builder.setExactSide(0, lostDigits(lower, Infinity));
    this.builder.setExactSide(1, lostDigits(upper, Infinity));
  }

  private pieceOf(quantity: Quantity): Polynomial {
    this.piece.add(quantity, 1);
    return this.toPolynomial(this.piece);
  }

  private drain(sum: Accumulator, terms: TermList, alwaysFrom: number): Rational {
    return sum.drain((exact, literals, start, end) => {
      const last = variableOf(literals[end - 1]);
      if (isDefinedTerm(last)) literals[end - 1] = literalOf(this.modelIdOf(last));
      const coefficient = toDouble(exact);
      if (coefficient === 0) return;
      terms.push(coefficient, literals, start, end);
      terms.setExact(lostDigits(exact, alwaysFrom));
    });
  }

  private modelIdOf(id: VariableId): VariableId {
    const known = this.modelIds.get(id);
    if (known !== undefined) return known;
    const table = this.algebra.tables.nodeOf(id);
    if (table !== undefined) {
      const { span, ...arrays } = table;
      const added = this.builder.define({ kind: "table", ...arrays, place: this.placeOf(span) });
      this.modelIds.set(id, added);
      return added;
    }
    const { factors } = this.algebra;
    const missing = new Set([id]);
    for (const next of missing)
      for (const piece of factors.minimum(next).pieces)
        for (const { factor } of termsOf(piece))
          if (isDefinedTerm(factor) && !this.modelIds.has(factor)) missing.add(factor);

    // An inner minimum was made before the one that holds it, so `id` comes last.
    let added = id;
    for (const next of [...missing].sort((a, b) => a - b)) {
      const { pieces, span, curve } = factors.minimum(next);
      const [operands, place] = [pieces.map((piece) => this.pieceOf(piece)), this.placeOf(span)];
      const range = factors.steps.get(next);
      const step = range && { lower: toDouble(range.lower), upper: toDouble(range.upper) };
      added = this.builder.define(
        curve
          ? { kind: "curve", curve, argument: operands[0], place }
          : { kind: "minimum", pieces: operands, place, step },
      );
      this.modelIds.set(next, added);
    }
    return added;
  }
}

/** The value, if its double does not stand for it. One that looks rounded is kept only from the size `alwaysFrom`. */
function lostDigits(value: Rational, alwaysFrom: number): Fraction | undefined {
  if (typeof value === "number") return undefined;
  if (value instanceof Decimal && typeof value.digits === "number" && Math.abs(value.digits) < 1e15) return undefined;
  const [numerator, denominator] = partsOf(value);
  const isMeant = !rounding.hasOccurred || Math.abs(toDouble(value)) >= alwaysFrom;
  // Trailing zeros make a decimal's denominator longer than it need be, but seldom by this much.
  if (!isMeant && value instanceof Decimal && value.scale > 12) return undefined;
  const exact = fraction(numerator, denominator);
  return isMeant || exact.denominator <= LONGEST_MEANT_DENOMINATOR ? exact : undefined;
}
