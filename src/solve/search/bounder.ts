/**
 * A relaxation that plugs into the tree. It is given a node's domains and a cutoff, and returns a bound, with fixings
 * and branches if it has any. Work is counted in steps of an inner loop, each about a nanosecond, and never timed.
 *
 * A verdict must follow from the node alone, whatever nodes came before it on the same thread. That is what lets any
 * node go to any thread, and keeps the answer the same on any number of them.
 */
import type { Model } from "../../model/model.js";
import type { Decisions, Link } from "./decisions.js";

export interface Bounder<Warm = unknown> {
  /** For people, as in "bound from variable elimination". Distinct. */
  readonly name: string;
  /**
   * The work that it expects to need for its first useful bound; Infinity if it has nothing to offer. Cheap to ask.
   * A bounder with `select` is asked about the model's binary part.
   */
  estimate(model: Model): number;
  /**
   * For a bounder on binaries: what it can use of the model's binary part. That becomes its core. The kernel propagates
   * and prices the other rows, bounds the other terms by their ranges, and branches on both. Without `select`, the core
   * is the model as it is.
   */
  select?(model: Model): Selection;
  /** It may be called on each thread, and must give the same relaxation on all. */
  open(core: Core, stage: number): Relaxation<Warm> | Promise<Relaxation<Warm>>;
}

export interface Selection {
  takesRow(row: number): boolean;
  /** Prices may bring in terms that the objective does not have. */
  takesTerm(literals: Int32Array): boolean;
}

export interface Core {
  /** Its objective, plus the kernel's bound on the rest, is at most the true one at every feasible point. */
  readonly model: Model;
  /** True if nothing was left out. Only then may symmetry or dominance drop a point that is as good as another. */
  readonly isWhole: boolean;
}

export interface Relaxation<Warm = unknown> {
  /** Of opening this stage, also where a cache has saved some of it. */
  readonly work: number;
  /** The work of opening the next stage, if there is a stronger one. The search starts afresh there once that pays. */
  readonly nextStageWork?: number;
  /** How far its bounds may be too high; the kernel allows for it. By default, the rounding of the core's objective. */
  readonly rounding?: number;
  /** Missing in a stage that only plans the next, and where a closer look finds nothing to offer. */
  bound?(node: NodeView<Warm>): Verdict<Warm>;
  /** Called before each batch of nodes, to forget what earlier ones have left behind, such as an LP's basis. */
  restart?(): void;
  dispose?(): void;
}

/** A node in the core's variables and values. The rows have been propagated, and some variable is still free. */
export interface NodeView<Warm = unknown> {
  /** Not to be changed. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The kernel propagates them, so a bounder may ignore them. */
  readonly links: readonly Link[];
  /** From an ancestor, whose domains may have been wider in any way. It may have been dropped. Not to be changed. */
  readonly warm: Warm | undefined;
  /** What is known already. */
  readonly bound: number;
  /** Only points up to this value are wanted. It falls as points are found, and is Infinity before the first. */
  readonly cutoff: number;
  /** True until the first branch. */
  readonly isRoot: boolean;
  /** After about this much work, return: with UNFINISHED as the children, if the node needs more. */
  readonly budget: number;
  readonly seed: number;
  /** The best point so far, which may lie outside the node. */
  incumbent(): ArrayLike<number> | undefined;
  /** How often a branch on the variable has failed at once. */
  failures(variable: number): number;
  /**
   * Takes a point of the core that the bounder has reached and will not look at again. If it returns false, the point
   * is not done with: return it as `point`, with no `children`, and the kernel branches.
   */
  settle(point: ArrayLike<number>): boolean;
  /** Takes a point that a heuristic or a rounding has found. It is checked exactly, so pass only those up to the cutoff. */
  suggest(point: ArrayLike<number>): void;
  /** Has a heuristic look near a 0-1 point, which need not be feasible. That takes dozens of passes over the model. */
  polish(point: ArrayLike<number>): void;
  /** True once nothing more is wanted. A long step asks, and returns with what it has. */
  isOver(): boolean;
}

/** It speaks of the node's points up to the cutoff. */
export interface Verdict<Warm = unknown> {
  /** Above the cutoff, or Infinity, it prunes the node. */
  readonly bound: number;
  readonly work: number;
  /** They hold in all the children. */
  readonly fixings?: Decisions;
  /** The relaxation's solution, perhaps fractional. The kernel may branch on what it breaks, in place of `children`. */
  readonly point?: ArrayLike<number>;
  /** For the children. Plain data. */
  readonly warm?: Warm;
  /**
   * In the order to search them; together they hold every point that has not been settled. Without them the kernel
   * branches by pseudocosts. A bounder whose nodes are very cheap may search the subtree itself, and list what is left.
   */
  readonly children?: readonly Child[];
  /**
   * True if symmetry or dominance has dropped points, each for one that stays and is no worse. Without it, the fixings
   * and the children must keep all of the node's optima: the kernel spreads them over orbits, and shares the root's.
   */
  readonly usesDominance?: boolean;
}

export interface Child {
  readonly decisions: Decisions;
  readonly bound?: number;
  /** Its part of the node's subtree, by size. By default the children have equal parts; what is missing is done. */
  readonly share?: number;
}

/** The children of a node that is to be taken up again, from its new fixings and warm start. */
export const UNFINISHED: readonly Child[] = [{ decisions: [] }];
