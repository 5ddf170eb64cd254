/** A polynomial in the bits of a QUBO, with exact coefficients. Only a term of more than two factors holds complements. */
import { commonStep, compare, Fraction, minus, opposite, plus, signOf, times } from "../../../base/fraction.js";
import { failLimit } from "../../../model/limits.js";
import { complementOf, isComplemented, literalOf, variableOf, type Literal } from "../../../model/polynomial.js";

/** Exact terms take far more memory than the model's. */
export const MOST_TERMS = 5_000_000;
/** More than any literal, so that a pair of them is one number. */
export const LITERAL_SPAN = 2 ** 26;

/** From this number on, a factor is no bit but any number, and may repeat. */
export const FIRST_WIDE = 2 ** 24;

export interface BitTerm {
  coefficient: Fraction;
  /** Ascending. */
  readonly literals: readonly Literal[];
}

export const sizeOf = (value: Fraction): Fraction => (signOf(value) < 0 ? opposite(value) : value);

export class BitSum {
  private readonly byLiterals = new Map<number | string, BitTerm>();

  constructor(public constant: Fraction = Fraction.ZERO) {}

  get size(): number {
    return this.byLiterals.size;
  }

  /** Without the constant. */
  get terms(): BitTerm[] {
    return [...this.byLiterals.values()];
  }

  /** The literals may come in any order, and repeat. */
  add(coefficient: Fraction, given: readonly Literal[] = []): this {
    const literals = given
      .toSorted((a, b) => a - b)
      .filter((literal, at, all) => literal !== all[at - 1] || variableOf(literal) >= FIRST_WIDE);
    if (signOf(coefficient) === 0 || literals.some((literal, at) => literals[at - 1] === complementOf(literal)))
      return this;
    const complement = literals.length > 2 ? undefined : literals.find(isComplemented);
    if (complement !== undefined) {
      const others = literals.filter((literal) => literal !== complement);
      return this.add(coefficient, others).add(opposite(coefficient), [...others, complementOf(complement)]);
    }
    if (literals.length === 0) {
      this.constant = plus(this.constant, coefficient);
      return this;
    }
    const key = literals.length > 2 ? literals.join() : literals[0] * LITERAL_SPAN + (literals[1] ?? 0);
    const term = this.byLiterals.get(key);
    if (term === undefined) this.byLiterals.set(key, { coefficient, literals });
    else if (signOf((term.coefficient = plus(term.coefficient, coefficient))) === 0) this.byLiterals.delete(key);
    if (this.size > MOST_TERMS) failLimit("terms in a QUBO", MOST_TERMS);
    return this;
  }

  addSum(other: BitSum, scale = Fraction.ONE): this {
    for (const { coefficient, literals } of other.terms) this.add(times(scale, coefficient), literals);
    return this.add(times(scale, other.constant));
  }

  addProduct(a: BitSum, b: BitSum, scale = Fraction.ONE): this {
    if (a.size * b.size > 2 * MOST_TERMS) failLimit("terms in a QUBO", MOST_TERMS);
    const right = [...b.terms, { coefficient: b.constant, literals: [] }];
    for (const left of [...a.terms, { coefficient: a.constant, literals: [] }]) {
      const factor = times(scale, left.coefficient);
      for (const term of right) this.add(times(factor, term.coefficient), [...left.literals, ...term.literals]);
    }
    return this;
  }

  /** Term by term. */
  bounds(): { lower: Fraction; upper: Fraction } {
    let [lower, upper] = [this.constant, this.constant];
    for (const { coefficient } of this.terms) {
      if (compare(coefficient) < 0) lower = plus(lower, coefficient);
      else upper = plus(upper, coefficient);
    }
    return { lower, upper };
  }

  /** The greatest number of which all coefficients are whole multiples; 1 if there is none. */
  step(): Fraction {
    return this.size === 0
      ? Fraction.ONE
      : this.terms.reduce((step, term) => commonStep(step, term.coefficient), Fraction.ZERO);
  }

  bits(): number[] {
    return [...new Set(this.terms.flatMap(({ literals }) => literals.map(variableOf)))];
  }

  /** The polynomial that equals `map` of this one, by way of their values at all points. It must have few bits. */
  mapped(map: (value: Fraction) => Fraction): BitSum {
    const bits = this.bits();
    const maskOf = (literals: readonly Literal[]): number =>
      literals.reduce((mask, literal) => mask | (1 << bits.indexOf(variableOf(literal))), 0);
    const values = new Array<Fraction>(1 << bits.length).fill(Fraction.ZERO);
    const overSubsets = (join: typeof plus): void => {
      for (let bit = 1; bit < values.length; bit <<= 1)
        for (let point = 0; point < values.length; point++)
          if (point & bit) values[point] = join(values[point], values[point ^ bit]);
    };
    const isPure = ({ literals }: BitTerm): boolean => !literals.some(isComplemented);
    values[0] = this.constant;
    for (const term of this.terms.filter(isPure)) values[maskOf(term.literals)] = term.coefficient;
    overSubsets(plus);
    for (const { coefficient, literals } of this.terms.filter((term) => !isPure(term))) {
      const [mask, zeros] = [maskOf(literals), maskOf(literals.filter(isComplemented))];
      values.forEach((value, point) => (point & mask) === (mask ^ zeros) && (values[point] = plus(value, coefficient)));
    }
    values.forEach((value, point) => (values[point] = map(value)));
    overSubsets(minus);
    const result = new BitSum();
    values.forEach((coefficient, point) => {
      const chosen = bits.filter((_, at) => (point >> at) & 1);
      result.add(
        coefficient,
        chosen.map((bit) => literalOf(bit)),
      );
    });
    return result;
  }
}
