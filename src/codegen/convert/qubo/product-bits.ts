/**
 * Lowers degrees by giving pairs of factors a bit, the most frequent first (Rosenberg). A long negative term that shares
 * no pair needs one bit and no penalty (Freedman and Drineas): −Π l = min over w of w·(d − 1 − Σ l).
 */
import { compare, Fraction, fromNumber, plus, times } from "../../../base/fraction.js";
import { literalOf, type Literal } from "../../../model/polynomial.js";
import { BitSum, LITERAL_SPAN, sizeOf, type BitTerm } from "./bit-sum.js";
import type { Encoding } from "./encoding.js";

/** In a longer term, only neighbours are paired. */
const FULLY_PAIRED = 8;

export interface ProductBit {
  readonly literal: Literal;
  readonly factors: readonly [Literal, Literal];
  isInRow: boolean;
  /** The summed sizes of the objective's terms that rest on it. */
  load: Fraction;
}

export class ProductBits {
  readonly byPair = new Map<number, ProductBit>();

  constructor(private readonly encoding: Encoding) {}

  /** Equal to the sum, where each new bit is its product; for the objective, at the best of its other new bits. */
  reduced(sum: BitSum, degree: 1 | 2, role: "row" | "objective"): BitSum {
    let pending = sum.terms;
    if (pending.every(({ literals }) => literals.length <= degree)) return sum;
    const result = new BitSum(sum.constant);
    while (pending.length > 0) {
      for (const term of pending) if (term.literals.length <= degree) result.add(term.coefficient, term.literals);
      const long = pending.filter(({ literals }) => literals.length > degree);
      const counts = new Map<number, number>();
      for (const { literals } of long)
        for (const pair of pairsOf(literals)) counts.set(pair, (counts.get(pair) ?? 0) + 1);
      const worth = (pair: number): number => (counts.get(pair) ?? 0) + (this.byPair.has(pair) ? long.length : 0);
      pending = long.flatMap((term) => {
        const pair = pairsOf(term.literals).reduce((best, next) => (worth(next) > worth(best) ? next : best));
        if (role === "row" || worth(pair) > 1 || compare(term.coefficient) > 0) return this.replaced(term, pair, role);
        const choice = literalOf(this.encoding.addBit("choice"));
        result.add(times(term.coefficient, fromNumber(1 - term.literals.length)), [choice]);
        for (const literal of term.literals) result.add(term.coefficient, [literal, choice]);
        return [];
      });
    }
    return result;
  }

  private replaced({ coefficient, literals }: BitTerm, pair: number, role: "row" | "objective"): BitTerm {
    const product = this.byPair.get(pair) ?? {
      literal: literalOf(this.encoding.addBit("product")),
      factors: [Math.floor(pair / LITERAL_SPAN), pair % LITERAL_SPAN] as const,
      isInRow: false,
      load: Fraction.ZERO,
    };
    this.byPair.set(pair, product);
    if (role === "row") product.isInRow = true;
    else product.load = plus(product.load, sizeOf(coefficient));
    const others = literals.filter((literal) => !product.factors.includes(literal));
    return { coefficient, literals: [...others, product.literal].sort((a, b) => a - b) };
  }
}

function pairsOf(literals: readonly Literal[]): number[] {
  const reach = literals.length > FULLY_PAIRED ? 1 : FULLY_PAIRED;
  return literals.flatMap((first, at) =>
    literals.slice(at + 1, at + 1 + reach).map((second) => first * LITERAL_SPAN + second),
  );
}

/** ab − 2ay − 2by + 3y is 0 if y = ab, and else at least 1. */
export function addProductPenalty(energy: BitSum, { literal, factors }: ProductBit, weight: Fraction): void {
  energy.add(weight, factors).add(times(weight, fromNumber(3)), [literal]);
  for (const factor of factors) energy.add(times(weight, fromNumber(-2)), [factor, literal]);
}
