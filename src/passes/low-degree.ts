/**
 * Replaces the terms of a variable v with at most three neighbours by their minimum over v, a polynomial in those
 * neighbours. A quadratic stays quadratic: three neighbours are allowed only if no cubic term arises, as in a cut model.
 */
import { FloatList, IntList } from "../base/growable.js";
import { noiseOf } from "../model/polynomial-builder.js";
import { literalOf, termCount, TermList, variableOf, type Polynomial } from "../model/polynomial.js";
import { TermIndex } from "../model/term-index.js";
import { tabulate } from "../model/tabulate.js";
import { asOrdered, nothingFixed, restricted, type OrderedModel } from "./ordered.js";
import type { Pass } from "./pass.js";

const MAX_NEIGHBOURS = 3;
const END = -1;

interface Removal {
  readonly variable: number;
  readonly neighbours: readonly number[];
  /** Bit k is the variable's best value where the neighbours' values spell k. */
  readonly choices: number;
}

export const lowDegree: Pass<readonly Removal[]> = {
  name: "removing variables of low degree",
  keeps: "an optimum",
  apply(model) {
    const ordered = asOrdered(model);
    if (ordered === undefined || !mayHaveFewNeighbours(ordered)) return undefined;
    const terms = new EditableTerms(ordered);
    const fixed = nothingFixed(ordered.size);
    const isOrdered = new Uint8Array(ordered.size);
    for (const variable of ordered.precedences) isOrdered[variable] = 1;

    const removals: Removal[] = [];
    const pending = Array.from({ length: ordered.size }, (_, variable) => variable);
    for (const variable of pending) {
      if (isOrdered[variable] || fixed[variable] === 0) continue;
      const removal = remove(terms, variable);
      if (removal === undefined) continue;
      fixed[variable] = 0;
      removals.push(removal);
      pending.push(...removal.neighbours);
    }
    if (removals.length === 0) return undefined;
    return restricted(model, { ...ordered, objective: terms.toPolynomial() }, fixed, removals.reverse());
  },
  undo(removals, point) {
    for (const { variable, neighbours, choices } of removals) {
      const spelled = neighbours.reduce((bits, neighbour, bit) => bits | (point[neighbour] << bit), 0);
      point[variable] = (choices >> spelled) & 1;
    }
  },
};

/** False if the products of two alone give every variable too many. */
function mayHaveFewNeighbours({ size, objective: { starts, literals } }: OrderedModel): boolean {
  const degrees = new Int32Array(size);
  for (let term = 0; term + 1 < starts.length; term++) {
    if (starts[term + 1] - starts[term] !== 2) continue;
    degrees[variableOf(literals[starts[term]])]++;
    degrees[variableOf(literals[starts[term] + 1])]++;
  }
  return degrees.some((degree) => degree <= MAX_NEIGHBOURS);
}

function remove(terms: EditableTerms, variable: number): Removal | undefined {
  const around = terms.around(variable);
  if (around === undefined) return undefined;
  const { neighbours, members } = around;
  const local = terms.toPolynomial(members);
  const values = tabulate(local, [variable, ...neighbours]);

  let choices = 0;
  const least = new Float64Array(values.length / 2);
  for (let at = 0; at < least.length; at++) {
    least[at] = Math.min(values[2 * at], values[2 * at + 1]);
    if (values[2 * at + 1] < values[2 * at]) choices |= 1 << at;
  }
  // Möbius inversion: from values to the coefficients of monomials.
  for (let bit = 1; bit < least.length; bit *= 2) {
    for (let at = 0; at < least.length; at++) if (at & bit) least[at] -= least[at ^ bit];
  }
  const noise = least.length * local.coefficients.reduce((sum, coefficient) => sum + noiseOf(coefficient), 0);
  const isQuadratic = members.every((term) => terms.degree(term) < 3);
  if (isQuadratic && neighbours.length === 3 && Math.abs(least[7]) > noise) return undefined;

  for (const term of members) terms.drop(term);
  least.forEach((coefficient, monomial) => {
    const literals = neighbours.filter((_, bit) => (monomial >> bit) & 1).map((neighbour) => literalOf(neighbour));
    if (Math.abs(coefficient) > noise) terms.add(coefficient, literals, 0, literals.length, noise);
  });
  return { variable, neighbours, choices };
}

/** A polynomial that knows each variable's terms, as linked lists. A dropped term has the coefficient 0. */
class EditableTerms {
  private readonly index = new TermIndex();
  private readonly coefficients = new FloatList();
  private readonly firstLink: Int32Array;
  private readonly nextLink = new IntList();
  private readonly linkedTerm = new IntList();
  private readonly constant: number;

  constructor({ size, objective }: OrderedModel) {
    this.firstLink = new Int32Array(size).fill(END);
    this.constant = objective.constant;
    const { coefficients, literals, starts } = objective;
    for (let term = 0; term < termCount(objective); term++) {
      this.add(coefficients[term], literals, starts[term], starts[term + 1], 0);
    }
  }

  /** A sum within `noise` of zero drops the term. */
  add(coefficient: number, literals: ArrayLike<number>, start: number, end: number, noise: number): void {
    const term = this.index.intern(literals, start, end);
    if (term === this.coefficients.length) this.coefficients.push(0);
    const before = this.coefficients.data[term];
    this.coefficients.data[term] = Math.abs(before + coefficient) > noise ? before + coefficient : 0;
    if (before !== 0) return;
    for (let at = start; at < end; at++) {
      const variable = variableOf(literals[at]);
      this.nextLink.push(this.firstLink[variable]);
      this.firstLink[variable] = this.linkedTerm.length;
      this.linkedTerm.push(term);
    }
  }

  drop(term: number): void {
    this.coefficients.data[term] = 0;
  }

  degree(term: number): number {
    return this.index.starts.data[term + 1] - this.index.starts.data[term];
  }

  /** The variable's terms and its ascending neighbours, unless they are too many. Unlinks dropped terms on its way. */
  around(variable: number): { members: number[]; neighbours: number[] } | undefined {
    const members: number[] = [];
    const neighbours: number[] = [];
    const next = this.nextLink.data;
    const starts = this.index.starts.data;
    for (let link = this.firstLink[variable], previous = END; link !== END; link = next[link]) {
      const term = this.linkedTerm.data[link];
      if (this.coefficients.data[term] === 0 || members.includes(term)) {
        if (previous === END) this.firstLink[variable] = next[link];
        else next[previous] = next[link];
        continue;
      }
      previous = link;
      members.push(term);
      for (let at = starts[term]; at < starts[term + 1]; at++) {
        const other = variableOf(this.index.literals.data[at]);
        if (other !== variable && !neighbours.includes(other) && neighbours.push(other) > MAX_NEIGHBOURS) return;
      }
    }
    return { members, neighbours: neighbours.sort((a, b) => a - b) };
  }

  /** The given terms, or else the whole polynomial. */
  toPolynomial(members?: readonly number[]): Polynomial {
    const list = new TermList();
    const starts = this.index.starts.data;
    for (const term of members ?? this.coefficients.view().keys()) {
      const coefficient = this.coefficients.data[term];
      if (coefficient !== 0) list.push(coefficient, this.index.literals.data, starts[term], starts[term + 1]);
    }
    return list.toPolynomial(members === undefined ? this.constant : 0);
  }
}
