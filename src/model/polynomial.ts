/**
 * constant + Σ_t coefficients[t] · Π literals[starts[t] .. starts[t+1]), in flat arrays.
 *
 * Normal form: a term's variables ascend and are distinct; terms are distinct and not zero; only a term of more than
 * three factors holds complements; at most one factor of a term is not binary, and that one is never complemented.
 */
import { opposite, type Fraction } from "../base/decimal.js";
import { FloatList, IntList } from "../base/growable.js";

export type VariableId = number;

/** 2·variable for x, and 2·variable + 1 for its complement 1 − x. */
export type Literal = number;

export interface Polynomial {
  readonly constant: number;
  readonly coefficients: Float64Array;
  /** Offsets into `literals`, one more than there are terms. The first need not be 0: views share `literals`. */
  readonly starts: Int32Array;
  readonly literals: Int32Array;
  /** The true coefficient of each term whose double has lost digits, by the term's offset into `literals`. */
  readonly exact?: ReadonlyMap<number, Fraction>;
  readonly exactConstant?: Fraction;
  /** The same function with its squares kept: see squares.ts. */
  readonly unexpanded?: WrittenForm;
}

/** rest + Σ squares */
export interface WrittenForm {
  readonly rest: Polynomial;
  readonly squares: readonly Square[];
}

/** weight · sum², for a sum over binaries. */
export interface Square {
  readonly weight: Fraction;
  readonly sum: Polynomial;
}

export const ZERO: Polynomial = {
  constant: 0,
  coefficients: new Float64Array(0),
  starts: new Int32Array(1),
  literals: new Int32Array(0),
};

export function literalOf(variable: VariableId, complemented = false): Literal {
  return 2 * variable + (complemented ? 1 : 0);
}

export function variableOf(literal: Literal): VariableId {
  return literal >> 1;
}

export function isComplemented(literal: Literal): boolean {
  return (literal & 1) === 1;
}

export function complementOf(literal: Literal): Literal {
  return literal ^ 1;
}

export function termCount(polynomial: Polynomial): number {
  return polynomial.coefficients.length;
}

export function termDegree(polynomial: Polynomial, term: number): number {
  return polynomial.starts[term + 1] - polynomial.starts[term];
}

/** A view, which costs an allocation: hot loops index `literals` directly. */
export function termLiterals(polynomial: Polynomial, term: number): Int32Array {
  return polynomial.literals.subarray(polynomial.starts[term], polynomial.starts[term + 1]);
}

export function allLiterals(polynomial: Polynomial): Int32Array {
  return polynomial.literals.subarray(polynomial.starts[0], polynomial.starts[termCount(polynomial)]);
}

export function degreeOf(polynomial: Polynomial): number {
  let degree = 0;
  for (let term = 0; term < termCount(polynomial); term++) degree = Math.max(degree, termDegree(polynomial, term));
  return degree;
}

/** The terms first .. end-1 as a view, without the constant. */
export function sliceTerms(polynomial: Polynomial, first: number, end: number): Polynomial {
  return {
    constant: 0,
    coefficients: polynomial.coefficients.subarray(first, end),
    starts: polynomial.starts.subarray(first, end + 1),
    literals: polynomial.literals,
    exact: polynomial.exact,
  };
}

export function negated(polynomial: Polynomial): Polynomial {
  const { exact, exactConstant, unexpanded } = polynomial;
  return {
    ...polynomial,
    constant: 0 - polynomial.constant,
    coefficients: polynomial.coefficients.map((c) => -c),
    exact: exact && new Map(Array.from(exact, ([start, value]) => [start, opposite(value)])),
    exactConstant: exactConstant && opposite(exactConstant),
    unexpanded: unexpanded && {
      rest: negated(unexpanded.rest),
      squares: unexpanded.squares.map(({ weight, sum }) => ({ weight: opposite(weight), sum })),
    },
  };
}

/** Collects terms as they come, with no merging: for terms that are in normal form already. */
export class TermList {
  private readonly coefficients = new FloatList();
  private readonly starts = new IntList();
  private readonly literals = new IntList();
  private exact: Map<number, Fraction> | undefined;

  constructor() {
    this.starts.push(0);
  }

  get length(): number {
    return this.coefficients.length;
  }

  get factorCount(): number {
    return this.literals.length;
  }

  push(coefficient: number, literals: ArrayLike<Literal>, start = 0, end = literals.length): void {
    for (let at = start; at < end; at++) this.literals.push(literals[at]);
    this.starts.push(this.literals.length);
    this.coefficients.push(coefficient);
  }

  pushLinear(coefficient: number, variable: VariableId): void {
    this.literals.push(literalOf(variable));
    this.starts.push(this.literals.length);
    this.coefficients.push(coefficient);
  }

  /** Makes room for this many linear terms in all. Memory that is never written costs nothing, but growing does. */
  reserve(terms: number): void {
    this.coefficients.reserve(terms);
    this.starts.reserve(terms + 1);
    this.literals.reserve(terms);
  }

  /** `renumber` keeps the order of the variables. */
  pushTermOf(polynomial: Polynomial, term: number, renumber?: (id: VariableId) => VariableId): void {
    const { coefficients, literals, starts, exact } = polynomial;
    const first = this.literals.length;
    this.push(coefficients[term], literals, starts[term], starts[term + 1]);
    this.setExact(exact?.get(starts[term]));
    if (renumber === undefined) return;
    const { data, length } = this.literals;
    for (let at = first; at < length; at++)
      data[at] = literalOf(renumber(variableOf(data[at])), isComplemented(data[at]));
  }

  pushAll(polynomial: Polynomial, renumber?: (id: VariableId) => VariableId): this {
    for (let term = 0; term < termCount(polynomial); term++) this.pushTermOf(polynomial, term, renumber);
    return this;
  }

  /** Gives the last term its true coefficient, if there is one. */
  setExact(coefficient: Fraction | undefined): void {
    if (coefficient !== undefined) (this.exact ??= new Map()).set(this.starts.data[this.length - 1], coefficient);
  }

  toPolynomial(constant = 0): Polynomial {
    return {
      constant,
      coefficients: this.coefficients.view(),
      starts: this.starts.view(),
      literals: this.literals.view(),
      exact: this.exact,
    };
  }
}
