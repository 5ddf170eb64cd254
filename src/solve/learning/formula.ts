/**
 * Clauses and pseudo-Boolean rows, as plain data. A literal is 2·variable, or one more for its complement. All weights
 * are whole, and their sums stay below 2^53, so every deduction is exact.
 */
import { FloatList, IntList } from "../../base/growable.js";
import { complementOf, literalOf, type Literal } from "../../model/polynomial.js";

/** A clause is its size, its tag, and then its literals. */
export const [SIZE, TAG, HEADER] = [0, 1, 2];
/** The tag of a clause that is never dropped. */
export const PERMANENT = 0;
/** Up to so many literals, "at most one" is a clause for each pair. */
const MOST_PAIRWISE = 5;

/** Σ weights · literals ≤ limit for each row, with positive weights that descend. */
export interface Rows {
  readonly starts: Int32Array;
  readonly literals: Int32Array;
  readonly weights: Float64Array;
  readonly limits: Float64Array;
}

export interface Weighted {
  readonly literal: Literal;
  readonly weight: number;
}

/** Collects clauses, and the variables that they bring. */
export class ClauseList {
  readonly words = new IntList();

  constructor(public variableCount: number) {}

  newLiteral(): Literal {
    return literalOf(this.variableCount++);
  }

  /** No variable may come twice. */
  add(literals: ArrayLike<Literal>): void {
    this.words.push(literals.length);
    this.words.push(PERMANENT);
    for (let at = 0; at < literals.length; at++) this.words.push(literals[at]);
  }
}

export class RowList {
  private readonly starts = new IntList();
  private readonly literals = new IntList();
  private readonly weights = new FloatList();
  private readonly limits = new FloatList();

  constructor(first?: Rows) {
    if (first === undefined) this.starts.push(0);
    else
      for (const name of ["starts", "literals", "weights", "limits"] as const) {
        this[name].reserve(first[name].length);
        this[name].data.set(first[name]);
        this[name].length = first[name].length;
      }
  }

  /** The weights are positive and descend. */
  push(terms: readonly Weighted[], limit: number): void {
    for (const { literal, weight } of terms) {
      this.literals.push(literal);
      this.weights.push(weight);
    }
    this.starts.push(this.literals.length);
    this.limits.push(limit);
  }

  /** Σ terms ≤ limit, for weights of any sign on distinct variables. Where clauses say the same, they are added instead. */
  add(given: readonly Weighted[], side: number, clauses: ClauseList): void {
    let [limit, total] = [side, 0];
    const terms: Weighted[] = [];
    for (const term of given) {
      if (term.weight < 0) limit -= term.weight;
      if (term.weight > 0) terms.push(term);
      else if (term.weight < 0) terms.push({ literal: complementOf(term.literal), weight: -term.weight });
    }
    if (limit < 0) return clauses.add([]);
    terms.sort((a, b) => b.weight - a.weight);
    const left = terms.filter(({ weight }) => weight <= limit);
    for (let at = 0; at < terms.length - left.length; at++) clauses.add([complementOf(terms[at].literal)]);
    for (const { weight } of left) total += weight;
    if (total <= limit) return;
    const [second, least] = [left[left.length - 2].weight, left[left.length - 1].weight];
    const falses = left.map(({ literal }) => complementOf(literal));
    if (total - least <= limit) clauses.add(falses);
    else if (left.length <= MOST_PAIRWISE && second + least > limit)
      falses.forEach((literal, at) => falses.slice(0, at).forEach((other) => clauses.add([other, literal])));
    else this.push(left, limit);
  }

  finish(): Rows {
    const { starts, literals, weights, limits } = this;
    return { starts: starts.view(), literals: literals.view(), weights: weights.view(), limits: limits.view() };
  }
}
