/**
 * Bounds a network by dual ascent, and removes the values that cost too much and the dead ends. It then searches the
 * node's subtree on whole costs, or, where that is too large to set up, branches on a value: a variable takes it, or does
 * without. Of labels that can be exchanged at the node, one stands for all.
 */
import { constraintCount } from "../../../model/model.js";
import { precisionOf, type Precision } from "../../../model/precision.js";
import { Domains } from "../../network/domains.js";
import { DualAscent } from "../../network/dual-ascent.js";
import { exchangeableLabels, exchangeableWithin, type ExchangeableLabels } from "../../network/labels.js";
import { layoutOf } from "../../network/layout.js";
import { finiteCeilingOf, networkOf, workOfNetwork, type Network } from "../../network/network.js";
import { assign, exclude, NONE, pointOf, usefulGroupsOf } from "../../network/variables.js";
import {
  UNFINISHED,
  type Bounder,
  type Child,
  type Core,
  type NodeView,
  type Relaxation,
  type Verdict,
} from "../../search/bounder.js";
import { removeDeadEnds } from "./dead-ends.js";
import { Dives, type Experience } from "./dives.js";

/** A node goes on ascending while so many more sweeps at the same pace would close it, but for at most `sweeps`. */
const AT_NODE = { horizon: 4, sweeps: 30 };
const AT_ROOT = { horizon: 200, sweeps: 1000 };
/** Without groups the bound is the roof dual with priced rows. Others are often stronger, and so go first. */
const ON_BINARIES = 1.5e8;

interface Warm {
  readonly duals: Float64Array;
  /** That an unfinished node has had. */
  readonly sweeps: number;
  readonly experience: Experience | undefined;
}

type Node = NodeView<Warm>;

export const valueSearch: Bounder<Warm> = {
  name: "search over values",
  estimate(model) {
    if (usefulGroupsOf(model)) return 2 * workOfNetwork(model);
    return constraintCount(model) > 0 ? ON_BINARIES + 10 * workOfNetwork(model) : Infinity;
  },
  select: (model) => layoutOf(model, "groups and side rows"),
  open: (core) => new ValueRelaxation(core),
};

class ValueRelaxation implements Relaxation<Warm> {
  readonly work: number;
  private readonly network: Network;
  private readonly precision: Precision;
  private readonly isWhole: boolean;
  private readonly labels: ExchangeableLabels | undefined;
  private readonly domains: Domains;
  private readonly ascent: DualAscent;
  private readonly dives: Dives;
  /** No solution costs more, by sums in doubles. */
  private readonly ceiling: number;

  constructor({ model, isWhole }: Core) {
    const network = (this.network = networkOf(model, "groups and side rows"));
    this.precision = precisionOf(model);
    this.isWhole = isWhole && network.isWhole;
    this.labels = this.isWhole ? exchangeableLabels(network, this.precision) : undefined;
    this.domains = new Domains(network);
    this.ascent = new DualAscent(network, this.domains);
    this.ceiling = finiteCeilingOf(network, model) + this.precision.rounding;
    this.dives = new Dives(network, this.domains, this.ascent, this.ceiling);
    this.work = network.work;
  }

  bound(node: Node): Verdict<Warm> {
    const { ascent, domains } = this;
    ascent.work = 3 * domains.live.length + ascent.duals.length;
    const verdict = domains.load(node) ? this.examine(node) : { bound: Infinity };
    return { ...verdict, work: ascent.work };
  }

  private examine(node: Node): Omit<Verdict<Warm>, "work"> {
    const { ascent, domains, network } = this;
    const mayDrop = this.isWhole && node.links.length === 0;
    const labels = mayDrop && this.labels ? exchangeableWithin(this.labels, network, domains) : undefined;
    if (node.warm === undefined) ascent.duals.fill(0);
    else ascent.duals.set(node.warm.duals);
    const { bound, sweeps } = this.ascend(node);
    if (bound > this.cutoffAt(node) || bound === Infinity) return { bound: Infinity };
    if (labels !== undefined && !this.removeAlike(labels)) return { bound: Infinity };
    const warm = { duals: ascent.duals.slice(), sweeps, experience: node.warm?.experience };
    if (sweeps > 0) return { bound, fixings: domains.fixings(), warm, children: UNFINISHED };

    // Dead ends would tell labels apart, and the symmetry is worth more.
    let usesDominance = mayDrop && labels === undefined && this.removeDeadEnds();
    const fixings = domains.fixings();
    const variable = this.chooseVariable(node);
    if (variable < 0) {
      const point = pointOf(network, domains.firstValues());
      const isDone = ascent.restart() > this.cutoffAt(node) || node.settle(point);
      return isDone ? { bound: Infinity, usesDominance } : { bound, fixings, point, usesDominance };
    }
    usesDominance ||= labels !== undefined;
    const dive = this.dives.from(node, labels, warm.experience);
    if (dive !== undefined) {
      const { verdict, experience } = dive;
      ascent.work += verdict.work;
      const own = Math.max(bound, verdict.bound);
      return { ...verdict, bound: own, fixings, usesDominance, warm: { ...warm, experience } };
    }
    const children = this.branchOn(variable, bound, labels);
    const point = this.isWhole ? undefined : pointOf(network, ascent.round());
    return { bound, fixings, point, children, usesDominance, warm };
  }

  private cutoffAt(node: Node): number {
    return Math.min(node.cutoff, this.ceiling);
  }

  /** `sweeps` is 0 unless the budget has cut the ascent short. */
  private ascend(node: Node): { bound: number; sweeps: number } {
    const { ascent, network } = this;
    const settled = ascent.restart();
    if (settled === Infinity || ascent.free.length === 0) return { bound: settled, sweeps: 0 };
    const limits = node.isRoot || node.warm === undefined ? AT_ROOT : AT_NODE;
    let bound = node.warm === undefined ? -Infinity : node.bound;
    for (let sweeps = (node.warm?.sweeps ?? 0) + 1; ; sweeps++) {
      const before = bound;
      const reached = ascent.improve(this.cutoffAt(node));
      bound = Math.max(bound, reached);
      if (bound > this.cutoffAt(node) || bound === Infinity) return { bound, sweeps: 0 };
      const isPowerOfTwo = (sweeps & (sweeps - 1)) === 0;
      if (node.isRoot && isPowerOfTwo) node.suggest(pointOf(network, ascent.round()));
      const isPromising = (reached - before) * limits.horizon > this.cutoffAt(node) - reached;
      if (!isPromising || sweeps >= limits.sweeps) return { bound, sweeps: 0 };
      if ((node.isRoot && ascent.work > node.budget) || node.isOver()) return { bound, sweeps };
    }
  }

  /** A label that costs too much stands for its class, which keeps the domains symmetric. False if no point is left. */
  private removeAlike({ size, classOf }: ExchangeableLabels): boolean {
    const { sizes, first } = this.network;
    const { counts, loaded, live } = this.domains;
    for (const variable of this.ascent.free) {
      if (sizes[variable] !== size || counts[variable] === loaded[variable]) continue;
      const start = first[variable];
      const removed = live.slice(start + counts[variable], start + loaded[variable]).map((label) => classOf[label]);
      for (let slot = start + counts[variable] - 1; slot >= start; slot--)
        if (removed.includes(classOf[live[slot]])) this.domains.removeAt(variable, slot);
      if (counts[variable] === 0) return false;
    }
    return true;
  }

  /** True if there were any. */
  private removeDeadEnds(): boolean {
    const { ascent, domains, network } = this;
    // Each of two costs may be off by the rounding, and a true difference above −step is not negative.
    const leastExcess = 2 * this.precision.rounding - this.precision.step;
    let isAnyRemoved = false;
    for (const variable of ascent.free) {
      const count = domains.counts[variable];
      if (count === 1 || ascent.isInRow(variable)) continue;
      ascent.work += removeDeadEnds(network, domains, ascent, variable, this.bestValue(variable), leastExcess);
      isAnyRemoved ||= domains.counts[variable] < count;
    }
    return isAnyRemoved;
  }

  /** The one of least regret, other than `except`. */
  private bestValue(variable: number, except = -1): number {
    const { counts, live } = this.domains;
    const { regret } = this.ascent;
    const start = this.network.first[variable];
    let best = -1;
    for (let slot = start; slot < start + counts[variable]; slot++)
      if (live[slot] !== except && (best < 0 || regret[start + live[slot]] < regret[start + best])) best = live[slot];
    return best;
  }

  /** Few values, many open tables and many failures count for a variable. −1 if each has one value left. */
  private chooseVariable(node: Node): number {
    const { counts } = this.domains;
    const { first, binaryOf } = this.network;
    let best = -1;
    let highest = -1;
    for (const variable of this.ascent.free) {
      if (counts[variable] === 1) continue;
      let failures = 0;
      for (let value = first[variable]; value < first[variable + 1]; value++)
        if (binaryOf[value] !== NONE) failures += node.failures(binaryOf[value]);
      const score = (1 + this.ascent.arcs[variable].length + Math.sqrt(failures)) / counts[variable];
      if (score > highest) [best, highest] = [variable, score];
    }
    return best;
  }

  private branchOn(variable: number, bound: number, labels: ExchangeableLabels | undefined): Child[] {
    const { network } = this;
    const best = this.bestValue(variable);
    // No decision takes away NONE, so the next best value is done without in its place.
    const isNone = network.binaryOf[network.first[variable] + best] === NONE;
    const value = isNone ? this.bestValue(variable, best) : best;
    const without = exclude([], network, variable, value);
    if (network.sizes[variable] === labels?.size)
      labels.classOf.forEach((leader, label) => {
        if (leader === labels.classOf[value] && label !== value) exclude(without, network, variable, label);
      });
    const children = [
      { decisions: assign([], network, variable, value), bound },
      { decisions: without, bound },
    ];
    return isNone ? children.reverse() : children;
  }
}
