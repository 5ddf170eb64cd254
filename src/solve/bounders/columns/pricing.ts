/**
 * Searches a block for the columns of least cost less prices. It adds one item at a time, so each node is a set.
 * A candidate is credited with its cost beside that set, and with half of its negative pairs among the candidates. The
 * positive pairs count by a line below the least that so many items can have. The bound is a fractional knapsack of these.
 */
import { range } from "../../../base/vectors.js";
import { FractionalKnapsack } from "../knapsack/fractional-knapsack.js";
import { zeroForm, type Block, type Form, type Group } from "./decomposition.js";

export interface Query {
  readonly prices: Float64Array;
  /** Only columns up to this value are wanted. `found` may lower it, and −Infinity ends the search. */
  threshold: number;
  /** How many items a path may pass over, below the first level. With Infinity the search misses nothing. */
  readonly discrepancies: number;
  /** The size of a good column. */
  readonly typicalSize: number;
  /** The items are only lent. */
  found(items: readonly number[], value: number): void;
  isOver(work: number): boolean;
}

export interface Pricer {
  readonly work: number;
  search(query: Query): void;
}

/** A form at a node: its value, and what each candidate would add to it alone and at best by its pairs. */
interface Marginals {
  value: number;
  readonly slopes: Float64Array;
  readonly halves: Float64Array;
}

interface Level {
  readonly candidates: Int32Array;
  count: number;
  /** The forms that still matter: the cost, which is form 0, and the sides that can be broken. */
  readonly live: Int32Array;
  liveCount: number;
  readonly marginals: readonly Marginals[];
}

const WORK_BETWEEN_LOOKS = 1e6;
/** Larger levels are not kept for the next search, since a node has a search for each of its blocks. */
const MOST_KEPT_ENTRIES = 3e5;

/** For a block with no longer products. */
export class Pricing implements Pricer {
  work = 0;
  private readonly size: number;
  private readonly forms: readonly Form[];
  /** Half of each form's negative pairs, if it has any. */
  private readonly halvesOf: readonly (Float64Array | undefined)[];
  private readonly crowding: readonly Line[];
  private readonly free: readonly number[];
  private readonly levels: Level[] = [];
  private readonly taken: number[] = [];
  private readonly knapsack: FractionalKnapsack;
  /** Of the last bound, by place among the candidates. */
  private readonly reduced: Float64Array;
  private nextLook = 0;

  constructor(block: Block, { states, together, apart }: Group) {
    const size = (this.size = states.length);
    const side = (constant: number, ...terms: [item: number, coefficient: number][]): Form => {
      const form = { ...zeroForm(size), constant };
      for (const [item, coefficient] of terms) form.linear[item] = coefficient;
      return form;
    };
    const { conflicts, others } = split(block);
    const cost = { ...block.cost, pairs: block.cost.pairs?.slice() };
    for (const [k, l] of [...conflicts, ...apart]) {
      cost.pairs ??= new Float64Array(size * size);
      cost.pairs[k * size + l] = cost.pairs[l * size + k] = Infinity;
    }
    this.forms = [
      cost,
      ...others,
      ...range(size).flatMap((item) => (states[item] === 1 ? [side(1, [item, -1])] : [])),
      ...together.flatMap(([k, l]) => [side(0, [k, 1], [l, -1]), side(0, [k, -1], [l, 1])]),
    ];
    this.halvesOf = this.forms.map(({ pairs }) =>
      pairs?.some((value) => value < 0) ? pairs.map((value) => Math.min(0, value / 2)) : undefined,
    );
    this.crowding = crowdingOf(block);
    this.free = range(size).filter((item) => states[item] !== 0);
    this.knapsack = new FractionalKnapsack(size);
    this.reduced = new Float64Array(size);
    this.work = 5000 + 60 * size * size;
  }

  search(query: Query): void {
    const root = this.levelAt(0);
    root.candidates.set(this.free);
    root.count = this.free.length;
    root.live.set(range((root.liveCount = this.forms.length)));
    this.forms.forEach(({ constant, linear }, form) => {
      const own = root.marginals[form];
      own.value = constant;
      own.slopes.set(form === 0 ? linear.map((value, item) => value - query.prices[item]) : linear);
    });
    this.addUpHalves(root);
    this.visit(root, query, query.discrepancies);
    if (this.levels.length * this.size * this.forms.length > MOST_KEPT_ENTRIES) this.levels.length = 0;
  }

  private visit(level: Level, query: Query, discrepancies: number): void {
    const { taken } = this;
    const { candidates, marginals, live } = level;
    let broken = -1;
    for (let at = 1; at < level.liveCount; at++) if (marginals[live[at]].value > 0) broken = live[at];
    if (broken < 0 && marginals[0].value <= query.threshold) query.found(taken, marginals[0].value);
    if (this.work > this.nextLook) {
      this.nextLook = this.work + WORK_BETWEEN_LOOKS;
      if (query.isOver(this.work)) query.threshold = -Infinity;
    }
    for (let left = discrepancies; left >= 0 && level.count > 0; left -= Math.sign(taken.length)) {
      const gap = query.threshold - this.boundOf(level, query.typicalSize - taken.length);
      const chosen = gap >= 0 ? this.choose(level, gap, broken) : -1;
      if (chosen < 0) return;
      const item = candidates[chosen];
      this.drop(level, chosen);
      const next = this.levelAt(taken.push(item));
      if (this.take(level, item, next)) this.visit(next, query, left);
      taken.pop();
    }
  }

  /** On the sets with at least one more item. Leaves the candidates' reduced costs. */
  private boundOf({ candidates, count, marginals, live, liveCount }: Level, expected: number): number {
    const { reduced, knapsack, crowding } = this;
    const line = crowding[Math.max(0, Math.min(crowding.length - 1, Math.round(expected)))];
    const cost = marginals[0];
    let bound = cost.value + line.intercept;
    for (let at = 0; at < count; at++)
      reduced[at] = cost.slopes[candidates[at]] + cost.halves[candidates[at]] + line.slope;
    this.work += 60 + count * (10 + 8 * liveCount);

    // Only the side that the unconstrained choice breaks most gets a multiplier.
    let [tightest, most] = [cost, 0];
    for (let place = 1; place < liveCount; place++) {
      const side = marginals[live[place]];
      let [excess, least, total] = [side.value, side.value, 0];
      for (let at = 0; at < count; at++) {
        const weight = side.slopes[candidates[at]] + side.halves[candidates[at]];
        if (reduced[at] < 0) excess += weight;
        if (weight < 0) least += weight;
        total += Math.abs(weight);
      }
      if (least > 0) return Infinity;
      if (excess > most * total) [tightest, most] = [side, excess / total];
    }
    if (tightest !== cost) {
      let room = -tightest.value;
      knapsack.clear();
      for (let at = 0; at < count; at++) {
        const weight = tightest.slopes[candidates[at]] + tightest.halves[candidates[at]];
        if (weight < 0) room -= weight;
        knapsack.add(weight < 0 ? reduced[at] : -reduced[at], Math.abs(weight));
      }
      knapsack.solve(room);
      const { multiplier } = knapsack;
      let size = Math.abs(tightest.value);
      for (let at = 0; at < count; at++) {
        const weight = tightest.slopes[candidates[at]] + tightest.halves[candidates[at]];
        reduced[at] += multiplier * weight;
        size += Math.abs(weight);
      }
      // A side's sums are exact or have room, but a multiplier may be of any size.
      bound += multiplier * (tightest.value - (count + 4) * Number.EPSILON * size);
      this.work += 30 * count;
    }
    for (let at = 0; at < count; at++) bound += Math.min(0, reduced[at]);
    return bound;
  }

  /** Drops the candidates that cost more than the gap. Returns the place of the best, which mends the broken side if there is one. */
  private choose(level: Level, gap: number, broken: number): number {
    const { reduced } = this;
    for (let at = level.count - 1; at >= 0; at--) {
      if (reduced[at] <= gap) continue;
      this.drop(level, at);
      reduced[at] = reduced[level.count];
    }
    const side = broken < 0 ? undefined : level.marginals[broken];
    let chosen = -1;
    for (let at = 0; at < level.count; at++) {
      const item = level.candidates[at];
      const helps = side === undefined || side.slopes[item] + side.halves[item] < 0;
      if (helps && (chosen < 0 || reduced[at] < reduced[chosen])) chosen = at;
    }
    return chosen;
  }

  private drop(level: Level, place: number): void {
    const { candidates, live } = level;
    const line = candidates[place] * this.size;
    const count = --level.count;
    candidates[place] = candidates[count];
    for (let own = 0; own < level.liveCount; own++) {
      const pairs = this.halvesOf[live[own]];
      if (pairs === undefined) continue;
      const { halves } = level.marginals[live[own]];
      for (let at = 0; at < count; at++) halves[candidates[at]] -= pairs[line + candidates[at]];
      this.work += 3 * count;
    }
  }

  /** Fills the next level, without the candidates that would break a side. False if one is broken for good. */
  private take(level: Level, item: number, next: Level): boolean {
    const { candidates } = next;
    let { count } = level;
    for (let at = 0; at < count; at++) candidates[at] = level.candidates[at];
    next.liveCount = 0;
    for (let place = 0; place < level.liveCount; place++) {
      const form = level.live[place];
      const [from, to, { pairs }] = [level.marginals[form], next.marginals[form], this.forms[form]];
      const { slopes } = to;
      to.value = from.value + from.slopes[item];
      let [least, most] = [to.value, to.value];
      for (let at = 0, line = item * this.size; at < count; at++) {
        const other = candidates[at];
        const slope = (slopes[other] = pairs ? from.slopes[other] + pairs[line + other] : from.slopes[other]);
        least += Math.min(0, slope + 2 * from.halves[other]);
        most += Math.max(0, slope);
      }
      this.work += 30 + 12 * count;
      if (form > 0 && least > 0) return false;
      if (form > 0 && most <= 0 && pairs === undefined) continue;
      next.live[next.liveCount++] = form;
      const room = form > 0 ? -least : Number.MAX_VALUE;
      let kept = 0;
      for (let at = 0; at < count; at++) {
        const other = candidates[at];
        if (slopes[other] - Math.min(0, slopes[other] + 2 * from.halves[other]) <= room) candidates[kept++] = other;
      }
      count = kept;
    }
    next.count = count;
    this.addUpHalves(next);
    return true;
  }

  private addUpHalves({ candidates, count, live, liveCount, marginals }: Level): void {
    for (let place = 0; place < liveCount; place++) {
      const pairs = this.halvesOf[live[place]];
      if (pairs === undefined) continue;
      const { halves } = marginals[live[place]];
      for (let own = 0; own < count; own++) {
        let sum = 0;
        for (let at = 0, line = candidates[own] * this.size; at < count; at++) sum += pairs[line + candidates[at]];
        halves[candidates[own]] = sum;
      }
      this.work += 1.5 * count * count;
    }
  }

  private levelAt(depth: number): Level {
    const { size, forms, levels } = this;
    if (depth < levels.length) return levels[depth];
    const room = new Float64Array(2 * size * forms.length);
    const line = (at: number): Float64Array => room.subarray(at * size, (at + 1) * size);
    const marginals = forms.map((_, form) => ({ value: 0.5, slopes: line(2 * form), halves: line(2 * form + 1) }));
    this.work += 2000 + 300 * forms.length;
    const [candidates, live] = [new Int32Array(size), new Int32Array(forms.length)];
    return (levels[depth] = { candidates, count: 0, live, liveCount: 0, marginals });
  }
}

/** A side that allows any one of its items and no two is a set of conflicts, which cost nothing at the nodes. */
function split({ sides }: Block): { conflicts: [number, number][]; others: Form[] } {
  const conflicts: [number, number][] = [];
  const others = sides.filter(({ constant, linear, pairs }) => {
    const items = range(linear.length).filter((item) => linear[item] !== 0);
    if (pairs || constant > 0 || !items.every((item) => linear[item] <= -constant && 2 * linear[item] > -constant))
      return true;
    for (const k of items) for (const l of items) if (k < l) conflicts.push([k, l]);
    return false;
  });
  return { conflicts, others };
}

interface Line {
  readonly slope: number;
  readonly intercept: number;
}

const crowdings = new WeakMap<Block, readonly Line[]>();

/**
 * Among r items, each has r − 1 pairs, which cost at least its r − 1 cheapest (Gilmore and Lawler). For each r, a line
 * that is near that bound there, and below it for every number of items from 1 on.
 */
function crowdingOf(block: Block): readonly Line[] {
  const { linear, pairs } = block.cost;
  const size = linear.length;
  if (pairs === undefined) return [{ slope: 0, intercept: 0 }];
  const known = crowdings.get(block);
  if (known) return known;
  const sums = range(size).map((item) => {
    const own = pairs.slice(item * size, (item + 1) * size).map((value) => Math.max(0, value / 2));
    let sum = 0;
    return own.sort().map((value) => (sum += value));
  });
  const least = range(size).map((others) =>
    Float64Array.from(sums, (own) => own[others])
      .sort()
      .subarray(0, others + 1)
      .reduce((sum, value) => sum + value),
  );
  const lines = least.map((value, others) => {
    const slope = value - (least[others - 1] ?? 0);
    return { slope, intercept: Math.min(...least.map((own, at) => own - slope * (at + 1))) };
  });
  crowdings.set(block, [lines[0], ...lines]);
  return [lines[0], ...lines];
}
