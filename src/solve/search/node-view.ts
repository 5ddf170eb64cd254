/** What a bounder sees of the present node, and its way to hand in points. One view serves all the nodes of a batch. */
import { LOCAL_SEARCH } from "../heuristics/heuristic.js";
import { polish } from "../heuristics/polishing.js";
import type { Incumbent } from "../incumbent.js";
import type { NodeView } from "./bounder.js";
import type { Pseudocosts } from "./branching.js";
import type { Completion } from "./completion.js";
import { corePointOf } from "./core.js";
import type { Link } from "./decisions.js";
import type { KnownOptima } from "./guard.js";
import type { Kernel } from "./kernel.js";
import type { OpenNode } from "./node.js";

/** The kernel branches on a foreign part once that costs the relaxed point this share of the node's gap. */
const TOLERATED_SHARE = 0.05;

export interface BatchContext {
  /** The bounder's. */
  readonly name: string;
  readonly incumbent: Incumbent;
  readonly budget: number;
  readonly seed: number;
  readonly usesHeuristics: boolean;
  readonly optima: KnownOptima | undefined;
  isOver(): boolean;
}

export class View implements NodeView {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  links: readonly Link[] = [];
  warm: unknown;
  bound = -Infinity;
  isRoot = true;
  budget = 0;
  seed: number;
  polishingWork = 0;
  /** The node's bound on the whole objective, and on what the core lacks of it. */
  private trueBound = -Infinity;
  private rest = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly context: BatchContext,
    private readonly completion: Completion,
    private readonly pseudocosts: Pseudocosts,
  ) {
    ({ lower: this.lower, upper: this.upper } = kernel.coreBox);
    this.seed = context.seed;
  }

  get cutoff(): number {
    const { cutoff } = this.context.incumbent;
    return cutoff === -Infinity ? cutoff : cutoff - this.rest + this.noiseAt(cutoff) + this.kernel.rounding;
  }

  /** Takes in the kernel's present domains. */
  moveTo(node: OpenNode, budget: number): void {
    this.links = this.kernel.updateCoreBox();
    this.rest = this.kernel.restBound();
    this.trueBound = node.bound;
    const known = node.bound - this.rest - this.noiseAt(node.bound);
    this.bound = Number.isFinite(known) ? known : -Infinity;
    this.isRoot = node.depth === 0;
    this.warm = node.warm;
    this.budget = budget;
    this.seed += 2 ** 20;
  }

  /** A bound of the relaxation as one on the whole objective, and at least the node's. One that is no number says nothing. */
  inTruth(bound: number): number {
    const sum = bound === Infinity ? bound : bound - this.kernel.rounding + this.rest - this.noiseAt(bound);
    return sum > this.trueBound ? sum : this.trueBound;
  }

  /** A variable of the core that the kernel would rather branch on, at a node with this bound. */
  culpritAt(point: ArrayLike<number>, bound = this.trueBound): number | undefined {
    return this.kernel.culpritAt(point, TOLERATED_SHARE * Math.max(0, this.context.incumbent.cutoff - bound));
  }

  incumbent(): ArrayLike<number> | undefined {
    const { point } = this.context.incumbent;
    return point && corePointOf(this.kernel.core, point);
  }

  failures(variable: number): number {
    return this.pseudocosts.failures(this.kernel.variableAt(variable));
  }

  settle(point: ArrayLike<number>): boolean {
    return this.completion.ofCorePoint(point, this.context.name) && this.culpritAt(point) === undefined;
  }

  suggest(point: ArrayLike<number>, foundBy = this.context.name): void {
    if (this.context.usesHeuristics) this.completion.ofCorePoint(point, foundBy);
  }

  polish(point: ArrayLike<number>): void {
    const { seed, cutoff, context } = this;
    const suggest = (found: ArrayLike<number>): void => this.suggest(found, LOCAL_SEARCH);
    if (context.usesHeuristics)
      this.polishingWork += polish(this.kernel.core.model, point, { seed, cutoff, suggest, isOver: context.isOver });
  }

  isOver(): boolean {
    return this.context.isOver();
  }

  /** What adding the rest to a value may lose. */
  private noiseAt(value: number): number {
    return this.rest === 0 ? 0 : 4 * Number.EPSILON * (Math.abs(value) + Math.abs(this.rest));
  }
}
