/**
 * The subset of a pool that minimises its costs plus its concave terms. Between two nested sets, one term is replaced
 * by its chord, and the best set under the other terms is found. If that is one of the two, the chord is exact there.
 * Otherwise, by submodularity, a best set of all lies inside it or around it.
 */
import { slopeAtSum, valueAtSum } from "../../../model/submodular/term.js";
import type { Pool } from "./location-model.js";

export const [OFF, ON, OPEN] = [0, 1, 2];

export class CheapestSubset {
  work = 0;
  /** Places in the pool. Each set is a prefix, and the chosen one has `count` members. */
  readonly order: Int32Array;
  count = 0;
  /** Level t has the first t terms left, and the chords of the others in its costs. */
  private readonly costs: Float64Array[];

  constructor(readonly pool: Pool) {
    this.order = new Int32Array(pool.members.length);
    this.costs = Array.from({ length: pool.terms.length + 1 }, () => new Float64Array(pool.members.length));
  }

  /** Returns the value, which is 0 for the empty set. */
  choose(reducedCosts: Float64Array, decisions: Uint8Array): number {
    const { order } = this;
    const { members, terms } = this.pool;
    const costs = this.costs[terms.length];
    let [forced, end] = [0, 0];
    for (let place = 0; place < members.length; place++) {
      if (decisions[members[place]] === OFF) continue;
      costs[place] = reducedCosts[members[place]];
      order[end++] = place;
      if (decisions[members[place]] === OPEN) continue;
      order[end - 1] = order[forced];
      order[forced++] = place;
    }
    this.work += 100 + 10 * members.length;
    // A term is flattest at the largest set, so a member that does not pay at those slopes never does.
    for (let before = Infinity; end < before && end > forced && terms.length > 0;) {
      before = end;
      for (let level = terms.length; level > 0; level--) {
        const sum = this.sumOf(level - 1, end);
        this.linearise(level, sum > 0 ? slopeAtSum(terms[level - 1], sum) : 0, forced, end);
      }
      end = this.bestBetween(0, forced, end);
    }
    this.count = this.bestBetween(terms.length, forced, end);
    return this.riseBetween(terms.length, 0, this.count);
  }

  /** Reorders only the places from `low` to `high`. */
  private bestBetween(level: number, low: number, high: number): number {
    if (low === high) return low;
    if (level === 0) return this.gainersFirst(low, high);
    const term = this.pool.terms[level - 1];
    const from = this.sumOf(level - 1, low);
    const to = this.sumOf(level - 1, high);
    this.linearise(level, to > from ? (valueAtSum(term, to) - valueAtSum(term, from)) / (to - from) : 0, low, high);
    const middle = this.bestBetween(level - 1, low, high);
    if (middle === low || middle === high) return middle;
    const inside = this.bestBetween(level, low, middle);
    const around = this.bestBetween(level, middle, high);
    return this.riseBetween(level, inside, around) < 0 ? around : inside;
  }

  private gainersFirst(low: number, high: number): number {
    const { order } = this;
    const costs = this.costs[0];
    let count = low;
    for (let at = low; at < high; at++) {
      const place = order[at];
      if (costs[place] >= 0) continue;
      order[at] = order[count];
      order[count++] = place;
    }
    return count;
  }

  /** Fills the costs of the level below, in which one more term is a line of this slope. */
  private linearise(level: number, slope: number, low: number, high: number): void {
    const { order } = this;
    const below = this.costs[level - 1];
    const costs = this.costs[level];
    const weights = this.pool.weights[level - 1];
    for (let at = low; at < high; at++) below[order[at]] = costs[order[at]] + slope * weights[order[at]];
    this.work += 100 + 10 * high;
  }

  private riseBetween(level: number, low: number, high: number): number {
    let rise = 0;
    for (let at = low; at < high; at++) rise += this.costs[level][this.order[at]];
    for (let at = 0; at < level && low < high; at++) {
      const term = this.pool.terms[at];
      rise += valueAtSum(term, this.sumOf(at, high)) - valueAtSum(term, this.sumOf(at, low));
    }
    return rise;
  }

  private sumOf(term: number, count: number): number {
    const weights = this.pool.weights[term];
    let sum = 0;
    for (let at = 0; at < count; at++) sum += weights[this.order[at]];
    return sum;
  }
}
