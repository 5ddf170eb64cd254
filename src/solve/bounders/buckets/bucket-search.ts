/**
 * Depth-first search in reverse order of elimination, which filled mini-buckets guide and bound. Where no bucket is
 * split, the search goes straight to an optimum.
 */
import { exchangeableWithin, type ExchangeableLabels } from "../../network/labels.js";
import type { Network } from "../../network/network.js";
import { assign, pointOf } from "../../network/variables.js";
import type { Child, NodeView, Verdict } from "../../search/bounder.js";
import type { Decisions } from "../../search/decisions.js";
import type { Levels } from "./levels.js";

/** Each child repeats the path to it. Past so many, the rest of the path is one child, and is searched again. */
const MOST_CHILDREN = 256;

export interface SearchTerms {
  /** No solution costs more, by sums in doubles. */
  readonly ceiling: number;
  /** Missing where symmetry must not be used. */
  readonly labels: ExchangeableLabels | undefined;
  /** False if the kernel knows of rows or terms that the factors lack. */
  readonly isWhole: boolean;
}

export class BucketSearch {
  /** For each value of a variable on the path, its bound if it is still to be tried, and else Infinity. */
  private readonly untried: Float64Array;
  /** For each depth, how many values were worth trying, and whether symmetry dropped others. */
  private readonly choices: Int32Array;
  private readonly hadAlike: Uint8Array;
  /** At this node, and how many variables on the path have each. */
  private labels: ExchangeableLabels | undefined;
  private readonly uses: Int32Array;
  private work = 0;

  constructor(
    private readonly network: Network,
    private readonly levels: Levels,
    private readonly terms: SearchTerms,
  ) {
    const { sizes, unary } = network;
    this.untried = new Float64Array(unary.length);
    this.choices = new Int32Array(sizes.length);
    this.hadAlike = new Uint8Array(sizes.length);
    this.uses = new Int32Array(terms.labels?.size ?? 0);
  }

  bound(node: NodeView): Verdict {
    this.work = 10 * this.untried.length;
    const verdict = this.enter(node) ? this.search(node) : { bound: Infinity };
    return { ...verdict, work: this.work, usesDominance: this.labels !== undefined };
  }

  /** False if the node has no point. */
  private enter(node: NodeView): boolean {
    const { network, levels } = this;
    const { labels } = this.terms;
    this.labels = undefined;
    if (!levels.enter(node)) return false;
    if (labels !== undefined && node.links.length === 0)
      this.labels = exchangeableWithin(labels, network, levels.domains);
    this.uses.fill(0);
    return true;
  }

  private search(node: NodeView): Omit<Verdict, "work"> {
    const { levels, untried, uses, network } = this;
    const { order, values } = levels;
    const { sizes, first } = network;
    const cutoffNow = (): number => Math.min(node.cutoff, this.terms.ceiling, Number.MAX_VALUE);
    let cutoff = cutoffNow();
    let budget = node.budget;
    /** The last point that turned out to be worse than the factors say. */
    let misleading: Uint8Array | undefined;
    let bound = levels.rootBound;
    if (bound > cutoff) return { bound };
    for (let depth = 0, visits = 1; ; depth++, visits++) {
      let value = -1;
      if (depth < order.length) value = this.expand(depth, bound, cutoff);
      else {
        const point = pointOf(network, values);
        if (!node.settle(point)) return { bound: Math.min(bound, this.leastUntried(0, depth)), point };
        cutoff = cutoffNow();
        this.work += 10 * point.length;
        // The kernel can do better than try such points one by one.
        if (bound <= cutoff) [misleading, budget] = [point, budget / 2];
      }
      if (value < 0) {
        do {
          if (--depth < 0) return { bound: Infinity };
          const variable = order[depth];
          if (sizes[variable] === uses.length) uses[values[variable]]--;
          if (this.choices[depth] > 1) value = this.bestUntried(variable, cutoff);
        } while (value < 0);
        const isOver = visits > 65536 && ((visits = 0), node.isOver());
        if (this.work > budget || isOver) return { ...this.handBack(depth, cutoff), point: misleading };
      }
      const variable = order[depth];
      bound = untried[first[variable] + value];
      untried[first[variable] + value] = Infinity;
      if (sizes[variable] === uses.length) uses[value]++;
      this.work += levels.move(variable, value);
    }
  }

  /** Bounds each value of the variable at this depth, and returns the best; −1 if none is worth trying. */
  private expand(depth: number, above: number, cutoff: number): number {
    const { levels, untried } = this;
    const variable = levels.order[depth];
    const start = this.network.first[variable];
    const size = this.network.sizes[variable];
    this.work += levels.evaluate(variable, above, untried);
    this.hadAlike[depth] = size === this.labels?.size && this.dropAlike(start, this.labels) ? 1 : 0;
    let choices = 0;
    for (let value = 0; value < size; value++) if (untried[start + value] <= cutoff) choices++;
    this.choices[depth] = choices;
    return choices === 0 ? -1 : this.bestUntried(variable, cutoff);
  }

  /** Of exchangeable labels that the path has not used, the first stands for all. True if there were others. */
  private dropAlike(start: number, { size, classOf }: ExchangeableLabels): boolean {
    const { uses, untried } = this;
    let hadAlike = false;
    for (let label = 1; label < size; label++)
      for (let other = classOf[label]; other < label && uses[label] === 0; other++) {
        if (uses[other] > 0 || classOf[other] !== classOf[label]) continue;
        untried[start + label] = Infinity;
        hadAlike = true;
        break;
      }
    return hadAlike;
  }

  private bestUntried(variable: number, cutoff: number): number {
    const { untried } = this;
    const start = this.network.first[variable];
    let best = start;
    for (let at = start + 1; at < this.network.first[variable + 1]; at++) if (untried[at] < untried[best]) best = at;
    return untried[best] <= cutoff ? best - start : -1;
  }

  private leastUntried(from: number, to: number): number {
    const { first } = this.network;
    let least = Infinity;
    for (const variable of this.levels.order.subarray(from, to))
      for (let at = first[variable]; at < first[variable + 1]; at++) least = Math.min(least, this.untried[at]);
    return least;
  }

  /** The values still to be tried, down to this depth, the deepest first. */
  private handBack(deepest: number, cutoff: number): { bound: number; children: Child[] } {
    const { network, untried, choices } = this;
    const { order, domains, values } = this.levels;
    const children: Child[] = [];
    const path: Decisions = [];
    for (let depth = 0, share = 1; depth <= deepest; depth++) {
      if (children.length >= MOST_CHILDREN) {
        children.push({ decisions: path, bound: this.leastUntried(depth, deepest + 1), share });
        break;
      }
      const variable = order[depth];
      const bounds = untried.subarray(network.first[variable], network.first[variable + 1]);
      share /= choices[depth];
      const open = choices[depth] === 1 ? [] : [...bounds.keys()].filter((value) => bounds[value] <= cutoff);
      for (const value of open.sort((a, b) => bounds[b] - bounds[a])) {
        children.push({ decisions: assign(path.slice(), network, variable, value), bound: bounds[value], share });
        this.work += 200 + 5 * path.length;
      }
      // A value that the bound forces is found again, and is only worth telling to a kernel that knows more.
      const isForced = choices[depth] === 1 && this.hadAlike[depth] === 0 && this.terms.isWhole;
      if (!isForced && domains.counts[variable] > 1) assign(path, network, variable, values[variable]);
    }
    return { bound: this.leastUntried(0, deepest + 1), children: children.reverse() };
  }
}
