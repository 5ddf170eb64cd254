/**
 * Depth-first search of the AND/OR graph of an order of elimination (Marinescu and Dechter). A variable's children are
 * those whose buckets send their message to it. Their subproblems share no table, so each is solved by itself, and each
 * depends only on its context, the scope of that message, under which it is cached. Costs are counted from the
 * mini-buckets' bound, so none is negative, and a subproblem without a split bucket costs 0.
 */
import type { Schedule } from "../../../base/elimination/buckets.js";
import { entriesOf } from "../../../base/elimination/tables.js";
import type { Network } from "../../network/network.js";
import { ContextCache, type CacheEntries } from "./context-cache.js";
import type { Levels } from "./levels.js";

/** A subproblem that took less is not cached. */
const LEAST_CACHED_WORK = 300;
const WORK = { step: 15, lookUp: 120 };

/** The numbers that each variable on the path has. */
const LIMIT = 0; // Only solutions up to this are wanted.
const BEST = 1; // The cheapest so far, and its value of the variable.
const CHOICE = 2;
const FLOOR = 3; // The least bound of the values that have failed.
const SUM = 4; // The present value's own cost, with what is known of the children's.
const NEXT = 5; // The child to be solved next, or −1 if there is no present value.
const BEGUN = 6; // The work when it was entered.
/** Those that each child of one has. */
const KNOWN = 7;
const IS_EXACT = 8;
const KEY = 9;
const FIELDS = 10;

/** The root is one more variable, with one value and the roots of the components as children. */
export class PseudoTree {
  readonly root: number;
  readonly parents: Int32Array;
  readonly contexts: (readonly number[])[];
  /** Where each variable's keys begin, later for deeper ones; −1 if its context comes up only once for each of its parent's. */
  readonly firstKeys: Float64Array;
  readonly isSplit: Uint8Array;

  constructor(exact: Schedule, filled: Schedule, sizes: Int32Array) {
    const root = (this.root = sizes.length);
    this.parents = new Int32Array(root);
    this.contexts = Array.from({ length: root + 1 }, () => []);
    this.firstKeys = new Float64Array(root);
    this.isSplit = new Uint8Array(root);
    let keys = 0;
    for (const [{ scope }] of exact.buckets.toReversed()) {
      const [variable, ...context] = scope;
      const parent = (this.parents[variable] = context.at(0) ?? root);
      this.contexts[variable] = context;
      const recurs = context.length <= this.contexts[parent].length;
      this.firstKeys[variable] = recurs ? keys : -1;
      if (recurs) keys += entriesOf(context, sizes);
    }
    for (const bucket of filled.buckets) this.isSplit[bucket[0].scope[0]] = Number(bucket.length > 1);
  }
}

/** Plain data, from which a walk goes on. */
export interface WalkState {
  readonly cache: CacheEntries;
  readonly frames: Float64Array;
  readonly untried: Float64Array;
  readonly values: Int32Array;
  readonly current: number;
  readonly work: number;
}

export class AndOrWalk {
  /** Since the node's first walk began. */
  work: number;
  private readonly cache: ContextCache;
  private readonly frames: Float64Array;
  /** For each value of a variable on the path, its own cost if it is still to be tried, and else Infinity. */
  private readonly untried: Float64Array;
  /** The end of the path. */
  private current: number;
  /** Of each variable, those whose subproblems can cost something. */
  private readonly children: number[][];

  /** `levels` has entered the node. A solution counts as better than another only if it is so by `leastGain`. */
  constructor(
    private readonly network: Network,
    private readonly tree: PseudoTree,
    private readonly levels: Levels,
    private readonly leastGain: number,
    state: WalkState | undefined,
  ) {
    const { root, parents, isSplit } = tree;
    this.work = state?.work ?? 0;
    this.cache = new ContextCache(state?.cache);
    this.frames = state?.frames.slice() ?? new Float64Array(FIELDS * (root + 1));
    this.untried = state?.untried.slice() ?? new Float64Array(network.unary.length + 1);
    this.current = state?.current ?? root;
    state?.values.forEach((value, variable) => levels.move(variable, value));
    this.children = Array.from({ length: root + 1 }, () => []);
    for (const variable of levels.order.toReversed()) {
      const isNarrowed = levels.domains.counts[variable] < network.sizes[variable];
      if (isSplit[variable] || isNarrowed || this.children[variable].length > 0)
        this.children[parents[variable]].push(variable);
    }
  }

  get state(): WalkState {
    const { cache, frames, untried, current, work } = this;
    return {
      cache: { slots: cache.slots, count: cache.count },
      frames,
      untried,
      values: this.levels.values.slice(),
      current,
      work,
    };
  }

  /** Of a subproblem that has ended: its optimum, or Infinity if that is above the limit; and then a bound on it. */
  optimumOf(variable: number): number {
    return this.frames[FIELDS * variable + BEST];
  }

  boundOf(variable: number): number {
    return this.frames[FIELDS * variable + FLOOR];
  }

  /** The variable's value in its optimum. */
  choiceOf(variable: number): number {
    return this.frames[FIELDS * variable + CHOICE];
  }

  /** Begins the subproblem of a variable whose ancestors have their values. The limit is finite. */
  begin(variable: number, limit: number): void {
    const { frames } = this;
    const own = FIELDS * variable;
    frames[own + LIMIT] = limit;
    frames[own + BEST] = frames[own + FLOOR] = Infinity;
    frames[own + NEXT] = -1;
    frames[own + BEGUN] = this.work;
    this.current = variable;
    if (variable === this.tree.root) this.untried[this.network.first[variable]] = 0;
    else this.work += this.levels.evaluate(variable, 0, this.untried);
  }

  /** Goes on with the subproblem of `top`. False if the work reaches `until` before it ends. */
  advance(top: number, until: number): boolean {
    const { frames } = this;
    while (this.work < until) {
      const variable = this.current;
      const own = FIELDS * variable;
      const children = this.children[variable];
      const next = frames[own + NEXT];
      this.work += WORK.step;
      if (next < 0) {
        if (this.takeNextValue(variable)) continue;
        if (variable === top) return true;
        this.end(variable);
      } else if (frames[own + SUM] > frames[own + LIMIT]) this.giveUpValue(own);
      else if (next === children.length) {
        frames[own + BEST] = frames[own + SUM];
        frames[own + CHOICE] = this.levels.values[variable] ?? 0;
        frames[own + LIMIT] = frames[own + SUM] - this.leastGain;
        frames[own + NEXT] = -1;
      } else {
        const child = children[next];
        frames[own + NEXT]++;
        const room = frames[own + LIMIT] - frames[own + SUM];
        if (frames[FIELDS * child + IS_EXACT] === 0) this.begin(child, frames[FIELDS * child + KNOWN] + room);
      }
    }
    return false;
  }

  /** The cheapest that is left, with what the cache knows of its children. False if none is within the limit. */
  private takeNextValue(variable: number): boolean {
    const { frames, untried, cache } = this;
    const { first, sizes } = this.network;
    const { root, contexts, firstKeys } = this.tree;
    const { values } = this.levels;
    const own = FIELDS * variable;
    let best = first[variable];
    if (variable !== root)
      for (let at = best + 1; at < first[variable + 1]; at++) if (untried[at] < untried[best]) best = at;
    frames[own + SUM] = untried[best];
    if (!(untried[best] <= frames[own + LIMIT])) {
      this.giveUpValue(own);
      return false;
    }
    untried[best] = Infinity;
    frames[own + NEXT] = 0;
    if (variable !== root) this.work += this.levels.move(variable, best - first[variable]);
    for (const child of this.children[variable]) {
      const theirs = FIELDS * child;
      frames[theirs + KNOWN] = frames[theirs + IS_EXACT] = 0;
      if (firstKeys[child] < 0) continue;
      const context = contexts[child];
      let key = 0;
      for (let at = 0; at < context.length; at++) key = key * sizes[context[at]] + values[context[at]];
      frames[theirs + KEY] = key += firstKeys[child];
      frames[own + SUM] += frames[theirs + KNOWN] = cache.lookUp(key);
      frames[theirs + IS_EXACT] = Number(cache.isExact);
      this.work += WORK.lookUp + 2 * context.length;
    }
    return true;
  }

  private giveUpValue(own: number): void {
    const { frames } = this;
    if (frames[own + SUM] < frames[own + FLOOR]) frames[own + FLOOR] = frames[own + SUM];
    frames[own + NEXT] = -1;
  }

  /** Hands the variable's result to its parent. */
  private end(variable: number): void {
    const { frames } = this;
    const own = FIELDS * variable;
    const isExact = frames[own + BEST] < Infinity;
    const result = isExact ? frames[own + BEST] : Math.max(frames[own + FLOOR], frames[own + KNOWN]);
    if (this.tree.firstKeys[variable] >= 0 && this.work - frames[own + BEGUN] >= LEAST_CACHED_WORK)
      this.cache.store(frames[own + KEY], result, isExact);
    const parent = FIELDS * (this.current = this.tree.parents[variable]);
    frames[parent + SUM] += result - frames[own + KNOWN];
    if (!isExact) this.giveUpValue(parent);
  }
}
