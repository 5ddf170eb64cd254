/**
 * A model as a heaviest independent set. Two nodes conflict if a row allows at most one of them, or if their product costs
 * at least what one of them gains. A few other products may remain, as presolve leaves them in the place of a node.
 */
import { graphOf, neighboursIn } from "../../../base/graph.js";
import { IntList } from "../../../base/growable.js";
import { constraintCount, variableCount, type Model } from "../../../model/model.js";
import { termCount, termDegree, variableOf, type Polynomial } from "../../../model/polynomial.js";

/** A clique is multiplied out into its arcs. */
const MOST_ARCS = 4e7;
/** Other products for each arc, and the share of the arcs that may come from one-hot rows. */
const MOST_SHARES = { products: 0.1, oneHot: 0.4 };
const MOST_FACTORS = 4;
/** A complement's gain is a sum, and the penalty may be just as large. */
const ROUNDING = 1e-9;

/** A variable is a node, which is in the set when the variable is 1, or 0 if it is complemented. */
export interface ConflictGraph {
  /** What each node gains, but for the other products. Members of a one-hot row get a bonus, so that good sets hold one. */
  readonly weights: Float64Array;
  readonly isComplemented: Uint8Array;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  readonly objective: Polynomial;
  /** The objective's other products at each node. */
  readonly productsAt: readonly (readonly number[] | undefined)[];
}

export interface Packing {
  /** Of each variable in every row that holds it; negative if its node is its complement. */
  readonly signs: Int8Array;
  /** What each node gains in the empty set, by the terms of one or two factors. */
  readonly alone: Float64Array;
  /** Counted once for each row or product that gives it. */
  readonly arcs: number;
}

/** Undefined if the model is of another kind. */
export function packingOf(model: Model): Packing | undefined {
  if (model.definedTerms.length > 0) return undefined;
  const { firstTerm, lower, upper } = model.constraints;
  const signs = new Int8Array(variableCount(model));
  let [arcs, oneHotArcs] = [0, 0];
  for (let row = 0; row < constraintCount(model); row++) {
    if (!allowsOne(model, row, signs)) return undefined;
    const size = firstTerm[row + 1] - firstTerm[row];
    arcs += size * (size - 1);
    if (lower[row] === upper[row]) oneHotArcs += size * (size - 1);
  }

  const packing = packingWith(model.objective, signs, arcs);
  if (packing) return oneHotArcs < MOST_SHARES.oneHot * packing.arcs ? packing : undefined;
  // The zeros of a vertex cover are an independent set.
  return constraintCount(model) === 0 ? packingWith(model.objective, signs.fill(-1), 0) : undefined;
}

function packingWith(objective: Polynomial, signs: Int8Array, arcs: number): Packing | undefined {
  const alone = new Float64Array(signs.length);
  for (let term = 0; term < termCount(objective); term++) {
    if (termDegree(objective, term) > MOST_FACTORS) return undefined;
    addGains(objective, term, signs, alone);
  }
  let products = 0;
  for (let term = 0; term < termCount(objective); term++) {
    if (isConflict(objective, term, signs, alone)) arcs += 2;
    else if (termDegree(objective, term) > 1) products++;
  }
  return products < MOST_SHARES.products * arcs && arcs <= MOST_ARCS ? { signs, alone, arcs } : undefined;
}

/** Adds what a term of one or two factors gains when one of its nodes enters the empty set. */
function addGains(objective: Polynomial, term: number, signs: Int8Array, gains: Float64Array): void {
  const degree = termDegree(objective, term);
  for (let factor = 0; factor < degree && degree <= 2; factor++) {
    const variable = variableAt(objective, term, factor);
    if (degree === 1 || signs[variableAt(objective, term, 1 - factor)] < 0)
      gains[variable] -= (signs[variable] || 1) * objective.coefficients[term];
  }
}

function variableAt({ literals, starts }: Polynomial, term: number, factor = 0): number {
  return variableOf(literals[starts[term] + factor]);
}

/** Whether a row allows any one of its literals and no two. Notes their signs, which must agree with the other rows'. */
function allowsOne({ constraints }: Model, row: number, signs: Int8Array): boolean {
  const { terms, firstTerm, lower, upper } = constraints;
  const side = upper[row] < Infinity ? 1 : -1;
  let [least, smallest, second, largest] = [0, Infinity, Infinity, 0];
  for (let term = firstTerm[row]; term < firstTerm[row + 1]; term++) {
    const [variable, entry] = [variableAt(terms, term), side * terms.coefficients[term]];
    if (termDegree(terms, term) > 1 || signs[variable] * entry < 0) return false;
    signs[variable] = Math.sign(entry);
    least += Math.min(0, entry);
    second = Math.min(second, Math.max(smallest, Math.abs(entry)));
    smallest = Math.min(smallest, Math.abs(entry));
    largest = Math.max(largest, Math.abs(entry));
  }
  const room = (side > 0 ? upper[row] : -lower[row]) - least;
  const meetsOtherSide = side < 0 || lower[row] <= least || (lower[row] === upper[row] && smallest === room);
  return meetsOtherSide && largest <= room && smallest + second > room;
}

function isConflict(objective: Polynomial, term: number, signs: Int8Array, alone: Float64Array): boolean {
  if (termDegree(objective, term) !== 2 || objective.coefficients[term] < 0) return false;
  const [a, b] = [variableAt(objective, term), variableAt(objective, term, 1)];
  const lighter = Math.min(alone[a], alone[b]);
  return signs[a] < 0 === signs[b] < 0 && lighter > 0 && objective.coefficients[term] >= (1 - ROUNDING) * lighter;
}

export function conflictGraphOf(model: Model, { signs, alone }: Packing): ConflictGraph {
  const { objective } = model;
  const { terms, firstTerm, lower, upper } = model.constraints;
  const size = variableCount(model);
  const [members, ends] = [new IntList(), new IntList()];
  const productsAt = new Array<number[] | undefined>(size).fill(undefined);
  const weights = new Float64Array(size);
  const bonus = alone.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0) || 1;
  ends.push(0);
  for (let row = 0; row < constraintCount(model); row++) {
    for (let term = firstTerm[row]; term < firstTerm[row + 1]; term++) {
      members.push(variableAt(terms, term));
      if (lower[row] === upper[row]) weights[variableAt(terms, term)] += 2 * bonus;
    }
    ends.push(members.length);
  }
  for (let term = 0; term < termCount(objective); term++) {
    const [degree, isEdge] = [termDegree(objective, term), isConflict(objective, term, signs, alone)];
    if (isEdge || degree === 1) addGains(objective, term, signs, weights);
    for (let factor = 0; factor < degree && degree > 1; factor++) {
      if (isEdge) members.push(variableAt(objective, term, factor));
      else (productsAt[variableAt(objective, term, factor)] ??= []).push(term);
    }
    if (isEdge) ends.push(members.length);
  }
  const isComplemented = Uint8Array.from(signs, (sign) => Number(sign < 0));
  return {
    weights,
    isComplemented,
    objective,
    productsAt,
    ...unionOfCliques(size, members.view(), ends.view()),
  };
}

/** Clique k is members[ends[k] .. ends[k+1]). */
function unionOfCliques(
  size: number,
  members: Int32Array,
  ends: Int32Array,
): Pick<ConflictGraph, "starts" | "neighbours"> {
  const pairs = new Int32Array(2 * members.length);
  for (let clique = 0; clique + 1 < ends.length; clique++) {
    for (let at = ends[clique]; at < ends[clique + 1]; at++) {
      pairs[2 * at] = members[at];
      pairs[2 * at + 1] = clique;
    }
  }
  const cliquesAt = graphOf(size, pairs, "forward");
  const [starts, neighbours, seenFrom] = [new Int32Array(size + 1), new IntList(), new Int32Array(size).fill(-1)];
  for (let node = 0; node < size; node++) {
    seenFrom[node] = node;
    for (const clique of neighboursIn(cliquesAt, node)) {
      for (let at = ends[clique]; at < ends[clique + 1]; at++) {
        if (seenFrom[members[at]] !== node) neighbours.push(members[at]);
        seenFrom[members[at]] = node;
      }
    }
    starts[node + 1] = neighbours.length;
  }
  return { starts, neighbours: neighbours.view() };
}
