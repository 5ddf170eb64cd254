/**
 * Column generation at one node. For any prices π on the linking rows, no solution lies below
 *   Σ π·side + Σ over the blocks of the least (cost − prices) of a column.
 * Columns are sought among those known, then by searches that pass over few items, and last by a full one, which gives
 * that bound. If few columns lie within the gap of their block's least, they are all listed, and the subtree needs no
 * further search for columns (Baldacci, Christofides and Mingozzi).
 */
import type { NodeView } from "../../search/bounder.js";
import { Master, priceOfSides } from "../master.js";
import { allowedIn, ColumnList, costOf, itemsOf, selected, type PackedColumns } from "./column-list.js";
import type { Decomposition, Group, Share } from "./decomposition.js";
import type { Diagram } from "./diagram.js";
import { diagramPricer } from "./diagram-pricing.js";
import { Pricing, type Pricer, type Query } from "./pricing.js";

const DISCREPANCIES = [0, 2, Infinity];
/** In typical prices: the least gain of a new column, and the first box of a node below the root. */
const TOLERANCE = 1e-7;
const RADIUS = 0.1;
/** Columns that are handed down, and that a full list may have. */
const MOST_COLUMNS = { kept: 1500, listed: 40_000 };
/** Listing may take so many times the work of the last full search. After a failure it waits for this share of the gap. */
const LISTING = { work: 10, gap: 0.6 };
/** A node that needs more is going round in circles. */
const MOST_ROUNDS = 3000;

export interface Warm {
  readonly columns: PackedColumns;
  /** True if they include all that a point up to the cutoff can use. */
  readonly isComplete: boolean;
  readonly centre: Float64Array;
  readonly radius: number;
  /** The work at which a round of searches is broken off, to be done again with twice as much. */
  readonly allowance: number;
  /** The last gap that held too many columns to list. */
  readonly crowdedGap: number;
  readonly rounds: number;
}

export interface Generated {
  readonly bound: number;
  readonly warm: Warm;
  /** The master's solution; undefined if it is not finished, and empty if it has none. */
  readonly shares?: readonly Share[];
  readonly work: number;
}

/** What is worked out once, for all nodes. */
export interface Preparation {
  /** Of a typical price. */
  readonly scale: number;
  /** For each kind of block, its costs' sizes added up. */
  readonly magnitudes: readonly number[];
  readonly diagrams: readonly (Diagram | undefined)[];
}

export function firstWarm({ links }: Decomposition, { scale }: Preparation): Warm {
  const [columns, centre] = [new ColumnList().packed, new Float64Array(links.length)];
  return { columns, isComplete: false, centre, radius: scale, allowance: 2e7, crowdedGap: Infinity, rounds: 0 };
}

export class Generation {
  private readonly master: Master<Omit<Share, "weight">>;
  private readonly list = new ColumnList();
  /** For each group: its known columns, its search, the prices of its items, and its least cost less prices. */
  private readonly allowed: number[][];
  private readonly pricings: Pricer[] = [];
  private itemPrices: Float64Array[] = [];
  private readonly leasts: Float64Array;
  private prices: Float64Array;
  private ownWork = 0;
  private searchWork = 0;

  constructor(
    private readonly decomposition: Decomposition,
    private readonly prepared: Preparation,
    private readonly groups: readonly Group[],
    private readonly node: Pick<NodeView, "bound" | "budget" | "isOver">,
    private warm: Warm,
  ) {
    const { columns, isComplete, centre, radius } = warm;
    this.master = new Master(
      decomposition.links,
      groups.map(({ blocks }) => blocks.length),
      prepared.scale,
    );
    this.leasts = new Float64Array(this.groups.length);
    this.prices = centre;
    if (!isComplete) columns.kinds.forEach((kind, at) => this.list.add(kind, itemsOf(columns, at), columns.costs[at]));
    this.allowed = this.groups.map((group) => allowedIn(group, columns));
    this.ownWork = 1e5 + (isComplete ? 10 : 80) * columns.items.length + 2 * this.groups.length * columns.kinds.length;
    this.moveBox(centre, radius);
  }

  private get columns(): PackedColumns {
    return this.warm.isComplete ? this.warm.columns : this.list.packed;
  }

  /** The columns that a group gives the master in a round. */
  private get parts(): number {
    return Math.ceil(this.prices.length / this.groups.length);
  }

  private get work(): number {
    return this.pricings.reduce((sum, { work }) => sum + work, this.ownWork + this.master.work);
  }

  /** `cutoff` is finite. */
  run(cutoff: number): Generated {
    const { master, node } = this;
    const tolerance = TOLERANCE * this.prepared.scale;
    // A diagram misses nothing.
    const leastEffort = this.prepared.diagrams.includes(undefined) ? 0 : DISCREPANCIES.length - 1;
    let [bound, budget, effort] = [-Infinity, Infinity, leastEffort];
    const result = (shares?: readonly Share[], isPriced = false): Generated => {
      const warm = shares ? this.handedDown(isPriced ? cutoff : Infinity) : { ...this.warm, columns: this.columns };
      return { bound, warm, shares, work: this.work };
    };
    for (let isSolved = false; ;) {
      if (!isSolved) {
        this.warm = { ...this.warm, rounds: this.warm.rounds + 1 };
        if (!master.solve() || this.warm.rounds > MOST_ROUNDS)
          return { bound, warm: { ...this.warm, columns: this.columns, rounds: 0 }, shares: [], work: this.work };
        this.takePrices();
        if (this.inspect()) {
          if (node.isOver()) return result();
          continue;
        }
        // Getting back here is the price of a pause.
        budget = Math.min(budget, Math.max(node.budget, 5 * this.work));
      }
      const value = this.boundFrom(this.groups.map((_, group) => master.levelOf(group)));
      const isFull = this.warm.isComplete || DISCREPANCIES[effort] === Infinity;
      // A full search could not raise what is known. It is the only one for a diagram, whose columns the branch needs.
      const isSpared = isFull && effort > leastEffort && !this.warm.isComplete && value <= node.bound + tolerance;
      if (isSpared && !master.isBoxed) return result(master.solution);
      const hasAdded = !this.warm.isComplete && this.search(DISCREPANCIES[effort]);
      if (hasAdded === undefined) return result();
      if (isFull) bound = Math.max(bound, this.boundFrom(this.leasts));
      if (bound > cutoff) return result();
      isSolved = false;
      if (hasAdded) effort = leastEffort;
      else if (master.isBoxed && (isFull || value <= cutoff)) this.moveBox(this.prices, 2 * this.warm.radius);
      else if (isFull) return result(master.solution, true);
      else [effort, isSolved] = [effort + 1, true];
      if (node.isOver() || (hasAdded && this.work > budget)) return result();
    }
  }

  private moveBox(centre: Float64Array, radius: number): void {
    this.warm = { ...this.warm, centre, radius };
    const reach = centre.map((price) => Math.abs(price) + radius);
    this.master.moveBox(
      centre,
      radius,
      this.groups.map(({ kind }) => 2 * this.magnitudeAt(kind, reach) + radius),
    );
  }

  /** Of a column's cost less prices, at most. */
  private magnitudeAt(kind: number, prices: Float64Array): number {
    let sum = this.prepared.magnitudes[kind];
    for (const links of this.decomposition.kinds[kind].links)
      for (const [link, coefficient] of links) sum += Math.abs(coefficient * prices[link]);
    return sum;
  }

  private takePrices(): void {
    const prices = (this.prices = this.master.prices);
    this.itemPrices = this.groups.map(({ kind }) => {
      const { links } = this.decomposition.kinds[kind];
      const own = new Float64Array(links.length);
      links.forEach((list, item) => list.forEach((entry) => (own[item] += entry[1] * prices[entry[0]])));
      this.ownWork += 500 + 60 * own.length;
      return own;
    });
  }

  /** Lowered by what rounding can do to it, and to the search that found the leasts. */
  private boundFrom(leasts: ArrayLike<number>): number {
    const { constant, links } = this.decomposition;
    const sides = priceOfSides(links, this.prices);
    let [sum, magnitude] = [constant + sides.sum, Math.abs(constant) + sides.magnitude];
    this.groups.forEach(({ kind, blocks, states }, group) => {
      sum += blocks.length * leasts[group];
      magnitude += blocks.length * 8 * states.length * this.magnitudeAt(kind, this.prices);
    });
    return sum - (links.length + this.groups.length + 8) * Number.EPSILON * magnitude;
  }

  private valuesIn(group: number): Float64Array {
    const { starts, items, costs } = this.columns;
    const [allowed, prices] = [this.allowed[group], this.itemPrices[group]];
    const values = new Float64Array(allowed.length);
    for (let place = 0; place < allowed.length; place++) {
      const column = allowed[place];
      let value = costs[column];
      for (let at = starts[column]; at < starts[column + 1]; at++) value -= prices[items[at]];
      values[place] = value;
    }
    this.ownWork += 500 + (values.length * 3 * (items.length + 2 * costs.length)) / (costs.length || 1);
    return values;
  }

  /** Gives the master the best of the known columns, from each part of each group's list. False if none gains. */
  private inspect(): boolean {
    const { columns, master, parts } = this;
    let hasAdded = false;
    this.allowed.forEach((allowed, group) => {
      const values = this.valuesIn(group);
      const level = master.levelOf(group) - TOLERANCE * this.prepared.scale;
      this.leasts[group] = Infinity;
      for (let part = 0; part < Math.min(parts, values.length); part++) {
        let best = part;
        for (let at = part + parts; at < values.length; at += parts) if (values[at] < values[best]) best = at;
        this.leasts[group] = Math.min(this.leasts[group], values[best]);
        if (values[best] >= level) continue;
        this.offer(group, itemsOf(columns, allowed[best]), columns.costs[allowed[best]]);
        hasAdded = true;
      }
    });
    return hasAdded;
  }

  private offer(group: number, items: Int32Array, cost: number): void {
    const { links } = this.decomposition.kinds[this.groups[group].kind];
    const coefficients = new Float64Array(this.prices.length);
    for (const item of items) for (const entry of links[item]) coefficients[entry[0]] += entry[1];
    this.master.add({ group: this.groups[group], items }, group, cost, coefficients);
  }

  /** Whether it has found columns that gain; undefined if it was broken off. They reach the master by inspection. */
  private search(discrepancies: number): boolean | undefined {
    const { master, leasts, list } = this;
    const [before, known] = [this.work, this.allowed.reduce((sum, { length }) => sum + length, 0)];
    const isWhole = this.groups.every(({ kind, states }, group) => {
      // It must outlast the rounding at large prices, or the search would list every tie.
      const rounding = 4 * states.length * Number.EPSILON * this.magnitudeAt(kind, this.prices);
      const tolerance = TOLERANCE * this.prepared.scale + rounding;
      const level = master.levelOf(group) - 2 * tolerance;
      let count = 0;
      // With no column known, finding none must mean that there is none.
      leasts[group] = this.allowed[group].length > 0 ? level : Infinity;
      return this.searchGroup(group, leasts[group], discrepancies, before + this.warm.allowance, (items, value) => {
        this.allowed[group].push(list.add(kind, items, costOf(this.decomposition.kinds[kind], items)));
        // Ties are not wanted, but the first few columns are, even if they gain less than the best.
        leasts[group] = Math.min(leasts[group], value - tolerance);
        return ++count < 3 * this.parts ? Math.max(leasts[group], (leasts[group] + level) / 2) : leasts[group];
      });
    });
    this.searchWork = this.work - before;
    const hasAdded = this.allowed.reduce((sum, { length }) => sum + length, 0) > known;
    if (!isWhole) this.warm = { ...this.warm, allowance: this.warm.allowance * (hasAdded ? 1 : 2) };
    return isWhole ? hasAdded : undefined;
  }

  /** `take` returns the new threshold. False if the search was broken off. */
  private searchGroup(
    group: number,
    threshold: number,
    discrepancies: number,
    mostWork: number,
    take: (items: Int32Array, value: number) => number,
  ): boolean {
    const own = this.groups[group];
    const [block, diagram] = [this.decomposition.kinds[own.kind], this.prepared.diagrams[own.kind]];
    const pricing = (this.pricings[group] ??= diagram ? diagramPricer(diagram, block, own) : new Pricing(block, own));
    const shares = this.master.solution.filter((share) => share.group.kind === own.kind && share.items.length > 0);
    const limit = pricing.work + mostWork - this.work;
    const query: Query = {
      prices: this.itemPrices[group],
      threshold,
      discrepancies,
      typicalSize: shares.reduce((sum, { items }) => sum + items.length, 0) / (shares.length || 1),
      found: (items, value) => {
        query.threshold = take(Int32Array.from(items).sort(), value);
        this.ownWork += 2000;
      },
      isOver: (work) => work > limit || this.node.isOver(),
    };
    pricing.search(query);
    return query.threshold > -Infinity;
  }

  /** The cutoff is Infinity unless the leasts are proven. */
  private handedDown(cutoff: number): Warm {
    const radius = RADIUS * this.prepared.scale;
    const warm = { ...this.warm, centre: this.prices, radius, rounds: 0 };
    const gap = cutoff - this.boundFrom(this.leasts);
    if (!warm.isComplete && gap < LISTING.gap * warm.crowdedGap) {
      const columns = this.listedWithin(gap);
      if (columns) return { ...warm, columns, isComplete: true };
      warm.crowdedGap = gap;
    }
    const excesses = new Float64Array(this.columns.costs.length).fill(Infinity);
    this.allowed.forEach((allowed, group) =>
      this.valuesIn(group).forEach((value, at) => {
        excesses[allowed[at]] = Math.min(excesses[allowed[at]], value - this.leasts[group]);
      }),
    );
    const most = warm.isComplete ? gap : (excesses.toSorted().at(MOST_COLUMNS.kept) ?? Infinity);
    const kept = [...excesses.keys()].filter((column) => excesses[column] <= most && excesses[column] < Infinity);
    this.ownWork += 150 * excesses.length;
    return { ...warm, columns: selected(this.columns, kept) };
  }

  private listedWithin(gap: number): PackedColumns | undefined {
    const list = new ColumnList();
    const mostWork = this.work + LISTING.work * this.searchWork + 2000 * MOST_COLUMNS.listed;
    const isWhole = this.groups.every(({ kind }, group) => {
      const threshold = this.leasts[group] + gap;
      return this.searchGroup(group, threshold, Infinity, mostWork, (items) => {
        list.add(kind, items, costOf(this.decomposition.kinds[kind], items));
        return list.length > MOST_COLUMNS.listed ? -Infinity : threshold;
      });
    });
    return isWhole ? list.packed : undefined;
  }
}
