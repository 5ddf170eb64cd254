/**
 * Writes a block as a minimum of polynomials. For c > 0, c·l·min(f, g) = min(c·l·f, c·l·g), and a long product
 * c·l1·…·ld is min(c·l1, …, c·ld). The rest of the block is added to each piece.
 */
import { operandsOf, type DefinedTerm } from "../../model/defined-terms.js";
import { FIRST_DEFINED, isDefinedTerm } from "../../model/model.js";
import { PolynomialBuilder } from "../../model/polynomial-builder.js";
import {
  literalOf,
  termCount,
  termLiterals,
  TermList,
  variableOf,
  type Literal,
  type Polynomial,
  type VariableId,
} from "../../model/polynomial.js";
import type { BlockFunction } from "../plan.js";
import { isLongPositive } from "./signed-graph.js";
import { positionIn } from "../blocks/support.js";

/** The terms of all the pieces together. */
const MOST_TERMS = 8_000_000;

/** Whether this multiple of a minimum may stay whole in a piece. */
type Stays = (coefficient: number, id: VariableId) => boolean;

export function toLocalLiteral({ variables }: BlockFunction, literal: Literal): Literal {
  return isDefinedTerm(variableOf(literal))
    ? literal
    : literalOf(positionIn(variables, variableOf(literal))) | (literal & 1);
}

/** The whole block, compound terms included. */
export function localPolynomial(block: BlockFunction): Polynomial {
  const builder = new PolynomialBuilder().addPolynomial(block.polynomial);
  for (const { coefficient, literals } of block.compounds)
    builder.add(
      coefficient,
      literals.map((literal) => toLocalLiteral(block, literal)),
    );
  return builder.finish();
}

/** In local numbers. Undefined if a curve or a subtracted minimum may not stay, or past `limit` pieces. */
export function piecesOf(
  definedTerms: readonly DefinedTerm[],
  block: BlockFunction,
  limit: number,
  stays: Stays = () => false,
): Polynomial[] | undefined {
  const toLocal = (literal: Literal): Literal => toLocalLiteral(block, literal);
  const builder = new PolynomialBuilder();
  const pieces: Polynomial[] = [];
  const pending = [localPolynomial(block)];
  let terms = 0;
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    const options = countOptions(definedTerms, piece, stays);
    const total = pieces.length + pending.length + options.product;
    if (total > limit || terms + options.product * termCount(piece) > MOST_TERMS) return undefined;
    terms += termCount(piece);
    if (options.first < 0) {
      pieces.push(piece);
      continue;
    }
    const coefficient = piece.coefficients[options.first];
    const factors = Array.from(termLiterals(piece, options.first));
    const rest = withoutTerm(piece, options.first);
    const minimum = minimumIn(definedTerms, piece, options.first);
    if (minimum === undefined) {
      for (const literal of factors.reverse())
        pending.push(builder.addPolynomial(rest).add(coefficient, [literal]).finish());
      continue;
    }
    const binaries = factors.slice(0, -1);
    for (const option of operandsOf(minimum).toReversed()) {
      builder.addPolynomial(rest).add(coefficient * option.constant, binaries);
      option.coefficients.forEach((inner, term) => {
        builder.add(coefficient * inner, [...binaries, ...Array.from(termLiterals(option, term), toLocal)]);
      });
      pending.push(builder.finish());
    }
  }
  return pieces;
}

function minimumIn(
  definedTerms: readonly DefinedTerm[],
  polynomial: Polynomial,
  term: number,
): DefinedTerm | undefined {
  const last = variableOf(polynomial.literals[polynomial.starts[term + 1] - 1]);
  return isDefinedTerm(last) ? definedTerms[last - FIRST_DEFINED] : undefined;
}

/** The first term that is a minimum of options (or −1), and the number of ways to pick an option for each such term. */
function countOptions(
  definedTerms: readonly DefinedTerm[],
  polynomial: Polynomial,
  stays: Stays,
): { first: number; product: number } {
  let first = -1;
  let product = 1;
  for (let term = termCount(polynomial) - 1; term >= 0; term--) {
    const minimum = minimumIn(definedTerms, polynomial, term);
    const coefficient = polynomial.coefficients[term];
    if (minimum !== undefined && stays(coefficient, variableOf(polynomial.literals[polynomial.starts[term]]))) continue;
    if (minimum !== undefined)
      product *= coefficient > 0 && minimum.kind === "minimum" ? minimum.pieces.length : Infinity;
    else if (isLongPositive(polynomial, term)) product *= termLiterals(polynomial, term).length;
    else continue;
    first = term;
  }
  return { first, product };
}

function withoutTerm(polynomial: Polynomial, dropped: number): Polynomial {
  const rest = new TermList();
  for (let term = 0; term < termCount(polynomial); term++) if (term !== dropped) rest.pushTermOf(polynomial, term);
  return rest.toPolynomial(polynomial.constant);
}
