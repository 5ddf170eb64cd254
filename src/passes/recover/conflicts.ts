/**
 * In a minimised objective, let a have the linear term c and the products q. If c + q_ab + Σ_{k≠b} min(0, q_ak) ≥ 0,
 * then dropping a from a point that holds a and b never hurts, so the row a + b ≤ 1 may replace their product. Likewise
 * for a + b ≥ 1. Each variable is repaired in one direction only, so repairs end, and all such rows hold at once.
 */
import { UnionFind } from "../../base/union-find.js";
import { ConstraintList } from "../../model/constraint-list.js";
import { constraintCount, isDefinedTerm, variableCount, type Model } from "../../model/model.js";
import { complementOf, isComplemented, literalOf, variableOf, type Literal } from "../../model/polynomial.js";
import type { Recovered } from "../../model/recovered.js";
import type { Pass } from "../pass.js";
import { ConflictGraph } from "./conflict-graph.js";
import { allowanceOf, locksOf, slopeRanges, type SlopeRanges } from "./flips.js";
import { neverEmptyTest } from "./one-hot.js";
import { plusProducts } from "./products.js";

/** Penalties carry most of a component's weight. A few dominant products, as in any spin glass, are left to the cuts. */
const LEAST_SHARE = 0.6;

interface Conflict {
  readonly literals: [Literal, Literal];
  readonly weight: number;
}

export const conflictsFromPenalties: Pass = {
  name: "constraints from penalties",
  keeps: "an optimum",
  recovers: "last",
  apply(model, budget) {
    const slopes = slopeRanges(model, model.objective);
    const locked = locksOf(model);
    // A first look with room for rounding spares most models the exact one.
    if (findConflicts(model, slopes, locked, (weight) => 1e-9 * weight).length === 0) return undefined;
    const allowance = allowanceOf(model);
    const found = allowance ? findConflicts(model, slopes, locked, () => allowance.tie) : [];
    if (allowance === undefined || found.length === 0) return undefined;

    const objective = plusProducts(
      model.objective,
      found.map(({ literals, weight }) => ({ coefficient: -weight, literals })),
    );
    const pairs = Int32Array.from(found.flatMap(({ literals }) => literals));
    const weights = found.map(({ weight }) => weight);
    const graph = new ConflictGraph(locked.length, pairs, weights, budget);
    const mayRise = (literal: Literal): boolean => !locked[literal] && slopes.most[variableOf(literal)] < Infinity;
    const isNeverEmpty = neverEmptyTest(model, objective, graph, { mayRise, tie: allowance.tie, budget });

    const rows = new ConstraintList();
    for (let row = 0; row < constraintCount(model); row++) rows.copy(model, row);
    const recovered = graph.cliques.map((literals): Recovered => {
      const isOneHot = isNeverEmpty(literals);
      for (const literal of literals) rows.terms.pushLinear(isComplemented(literal) ? -1 : 1, variableOf(literal));
      const side = 1 - literals.filter(isComplemented).length;
      rows.end(isOneHot ? side : -Infinity, side);
      return { kind: isOneHot ? "one-hot" : "conflict", literals };
    });
    return { model: { ...model, objective, constraints: rows.finish() }, error: allowance.error, recovered };
  },
};

function findConflicts(
  model: Model,
  { least, most }: SlopeRanges,
  locked: Uint8Array,
  tieFor: (weight: number) => number,
): Conflict[] {
  const { coefficients, starts, literals } = model.objective;
  const size = variableCount(model);
  /** The literal that repairs turn off, and the most that this costs. One that never costs anything is no penalty's. */
  const dropped = new Int32Array(size);
  const loss = new Float64Array(size);
  for (let variable = 0; variable < size; variable++) {
    const down = locked[literalOf(variable, true)] ? Infinity : -least[variable];
    const up = locked[literalOf(variable)] ? Infinity : most[variable];
    dropped[variable] = literalOf(variable, up < down);
    loss[variable] = least[variable] < 0 && most[variable] > 0 ? Math.min(up, down) : Infinity;
  }

  /** The end of a positive product of two whose repair it pays for, or −1. Of two, the one with more at stake decides. */
  function repairedIn(term: number): number {
    if (coefficients[term] < 0 || starts[term + 1] - starts[term] !== 2) return -1;
    const a = variableOf(literals[starts[term]]);
    const b = variableOf(literals[starts[term] + 1]);
    const enough = coefficients[term] + tieFor(coefficients[term]);
    if (isDefinedTerm(b)) return -1;
    if (!(loss[b] <= enough)) return loss[a] <= enough ? a : -1;
    return loss[a] <= enough && most[a] - least[a] >= most[b] - least[b] ? a : b;
  }

  const terms: number[] = [];
  for (let term = 0; term < coefficients.length; term++) if (repairedIn(term) >= 0) terms.push(term);
  if (terms.length === 0) return [];

  const components = new UnionFind(size);
  const [total, penalties] = [new Float64Array(size), new Float64Array(size)];
  const firstOf = (term: number): number => variableOf(literals[starts[term]]);
  for (let term = 0; term < coefficients.length; term++) {
    const end = starts[term + 1];
    if (end - starts[term] === 1 || isDefinedTerm(variableOf(literals[end - 1]))) continue;
    for (let at = starts[term] + 1; at < end; at++) components.join(firstOf(term), variableOf(literals[at]));
    total[firstOf(term)] += Math.abs(coefficients[term]);
  }
  // A cut has the same value at a point and at its complement, and its heavy edges are no penalties.
  const isLopsided = new Uint8Array(size);
  for (let variable = 0; variable < size; variable++) {
    const root = components.rootOf(variable);
    if (root !== variable) total[root] += total[variable];
    if (Math.abs(most[variable] + least[variable]) > 1e-9 * (most[variable] - least[variable])) isLopsided[root] = 1;
  }
  for (const term of terms) penalties[components.rootOf(firstOf(term))] += coefficients[term];

  return terms
    .filter((term) => {
      const root = components.rootOf(firstOf(term));
      return isLopsided[root] && penalties[root] >= LEAST_SHARE * total[root];
    })
    .map((term) => {
      const own = dropped[repairedIn(term)];
      const other = literals[starts[term] + (firstOf(term) === variableOf(own) ? 1 : 0)];
      return { literals: [own, isComplemented(own) ? complementOf(other) : other], weight: coefficients[term] };
    });
}
