/** Pairs of literals that are not both 1, covered by cliques. */
import { edgeBetween, graphOf, neighboursIn, withSortedArcs, type Graph } from "../../base/graph.js";
import type { Literal } from "../../model/polynomial.js";
import { Budget } from "../budget.js";

const LOOKUP_WORK = 80;

export class ConflictGraph {
  /** Every pair lies in one of them at least. */
  readonly cliques: Literal[][] = [];
  private readonly graph: Graph;
  private readonly cliquesOf = new Map<Literal, number[]>();

  /**
   * Heavy pairs go first, and a clique grows by pairs of its own weight first: one penalty gives one clique. Once the
   * budget is over, the pairs that are left stay pairs.
   */
  constructor(
    literalCount: number,
    pairs: Int32Array,
    weights: readonly number[],
    private readonly budget: Budget,
  ) {
    this.graph = graphOf(literalCount, pairs);
    const sorted = withSortedArcs(this.graph);
    const isCovered = new Uint8Array(weights.length);
    for (const edge of Array.from(weights.keys()).sort((a, b) => weights[b] - weights[a])) {
      if (isCovered[edge]) continue;
      const clique = [pairs[2 * edge], pairs[2 * edge + 1]];
      const [near, far] = clique.toSorted((a, b) => this.neighbours(a).length - this.neighbours(b).length);
      const meritOf = (a: Literal, b: Literal): number => {
        const other = edgeBetween(sorted, b, a);
        return other < 0 ? -Infinity : 2 * Number(weights[other] === weights[edge]) - isCovered[other];
      };
      const around = budget.isOver() ? [] : this.neighbours(near);
      let candidates = Array.from(around, (literal) => ({ literal, merit: meritOf(literal, near) }));
      budget.spend(LOOKUP_WORK * candidates.length);
      for (let newest = far; ; clique.push(newest)) {
        budget.spend(LOOKUP_WORK * (candidates.length + clique.length));
        for (const candidate of candidates) candidate.merit += meritOf(candidate.literal, newest);
        candidates = candidates.filter(({ merit }) => merit > -Infinity);
        if (candidates.length === 0) break;
        newest = candidates.reduce((best, other) => (other.merit > best.merit ? other : best)).literal;
      }
      for (const a of clique) {
        for (const b of clique) if (a < b) isCovered[edgeBetween(sorted, a, b)] = 1;
        if (this.cliquesOf.get(a)?.push(this.cliques.length) === undefined)
          this.cliquesOf.set(a, [this.cliques.length]);
      }
      this.cliques.push(clique.sort((a, b) => a - b));
    }
  }

  neighbours(literal: Literal): Int32Array {
    return neighboursIn(this.graph, literal);
  }

  /** A bound on Σ weight · literal, for positive weights: a clique gives only its heaviest. */
  mostOf(weights: ReadonlyMap<Literal, number>): number {
    const shares = new Map<number, Literal[]>();
    for (const literal of weights.keys())
      for (const clique of this.cliquesOf.get(literal) ?? [])
        if (shares.get(clique)?.push(literal) === undefined) shares.set(clique, [literal]);
    const largestFirst = [...shares.values()].sort((a, b) => b.length - a.length);
    this.budget.spend(2 * LOOKUP_WORK * largestFirst.reduce((count, { length }) => count + length, shares.size));
    const left = new Map(weights);
    let total = 0;
    // Cliques that are still whole go first, so that a table is covered by its rows or its columns, and not by both.
    for (const mustBeWhole of [true, false]) {
      for (const share of largestFirst) {
        if (mustBeWhole && !share.every((literal) => left.has(literal))) continue;
        total += share.reduce((most, literal) => Math.max(most, left.get(literal) ?? 0), 0);
        for (const literal of share) left.delete(literal);
      }
    }
    for (const weight of left.values()) total += weight;
    return total;
  }
}
