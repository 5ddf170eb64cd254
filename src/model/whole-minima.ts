/** Recognises the minima that stand for comparisons and for products of whole numbers, which have better rows. */
import { polynomialBounds } from "./bounds.js";
import type { DefinedTerm, Minimum } from "./defined-terms.js";
import { definedTermOf, isDefinedTerm, type Scope } from "./model.js";
import { PolynomialBuilder } from "./polynomial-builder.js";
import { allLiterals, negated, termCount, variableOf, type Polynomial, type VariableId } from "./polynomial.js";

const isConstant = (piece: Polynomial, value: number): boolean => termCount(piece) === 0 && piece.constant === value;

/** The minimum of which the piece is a multiple. */
function loneMinimum(scope: Pick<Scope, "definedTerms">, piece: Polynomial): Minimum | undefined {
  const literals = allLiterals(piece);
  if (piece.constant !== 0 || literals.length !== 1 || !isDefinedTerm(variableOf(literals[0]))) return undefined;
  const term = definedTermOf(scope, variableOf(literals[0]));
  return term.kind === "minimum" ? term : undefined;
}

/** The whole f of a step [f ≥ 1], unless a pass has rewritten its pieces. */
export function stepArgument(scope: Pick<Scope, "definedTerms">, term: DefinedTerm): Polynomial | undefined {
  if (term.kind !== "minimum") return undefined;
  const { step, pieces } = term;
  if (step === undefined || pieces.length !== 2 || !isConstant(pieces[0], 1)) return undefined;
  const inner = pieces[1].coefficients[0] === -1 ? loneMinimum(scope, pieces[1])?.pieces : undefined;
  return inner?.length === 2 && isConstant(inner[0], 0) ? negated(inner[1]) : undefined;
}

/** g and b, if the minimum is min(g, c·b) for a step b and g in [0, c], and so equals g·b. g may overshoot by a `share` of its numbers. */
export function switchedFactors(
  scope: Scope,
  term: DefinedTerm,
  share = 0,
): { other: Polynomial; step: VariableId; height: number } | undefined {
  if (term.kind !== "minimum") return undefined;
  const { pieces } = term;
  const at = pieces.length === 2 ? pieces.findLastIndex((piece) => loneMinimum(scope, piece)?.step !== undefined) : -1;
  if (at < 0) return undefined;
  const [[height], other] = [pieces[at].coefficients, pieces[1 - at]];
  const { lower, upper } = polynomialBounds(scope, other);
  const room = share * (Math.abs(other.constant) + height);
  return lower >= -room && upper <= height + room
    ? { other, step: variableOf(allLiterals(pieces[at])[0]), height }
    : undefined;
}

/** g + c·b − c for such a minimum, which is the greater of that and 0. */
export function switchedFloor(scope: Scope, minimum: Minimum): Polynomial | undefined {
  const factors = switchedFactors(scope, minimum);
  if (factors === undefined) return undefined;
  const { other, step, height } = factors;
  return new PolynomialBuilder().addPolynomial(other).addLinear(height, step).addConstant(-height).finish();
}

/**
 * Where each piece is the one before plus d and a constant, as with the secants of a square, the minimum is the first
 * piece plus a concave function of d, and so never below its chord. Undefined unless doubles hold the chord exactly.
 */
export function chordOf(scope: Scope, { pieces }: Minimum): Polynomial | undefined {
  const isSmallWhole = (value: number): boolean => Number.isInteger(value) && Math.abs(value) < 2 ** 45;
  const isPlain = (piece: Polynomial): boolean =>
    isSmallWhole(piece.constant) && piece.coefficients.every(isSmallWhole);
  if (pieces.length < 3 || !pieces.every(isPlain)) return undefined;
  const sum = new PolynomialBuilder();
  const first = { ...pieces[0], constant: 0 };
  const direction = { ...sum.addPolynomial(pieces[1]).addPolynomial(first, -1).finish(), constant: 0 };
  const isInStep = (piece: Polynomial, at: number): boolean =>
    termCount(sum.addPolynomial(piece, -1).addPolynomial(first).addPolynomial(direction, at).finish()) === 0;
  if (!pieces.every(isInStep)) return undefined;
  const { lower, upper } = polynomialBounds(scope, direction);
  const [low, high] = [lower, upper].map((end) =>
    pieces.reduce((least, { constant }, at) => Math.min(least, constant + at * end), Infinity),
  );
  const slope = (high - low) / (upper - lower);
  if (![2 * slope, pieces.length * lower, pieces.length * upper].every(isSmallWhole)) return undefined;
  return sum
    .addPolynomial(first)
    .addPolynomial(direction, slope)
    .addConstant(low - slope * lower)
    .finish();
}
