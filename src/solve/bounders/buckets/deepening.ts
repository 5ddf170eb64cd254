/**
 * Solves a node by walks of the AND/OR graph with a rising limit, which share one cache. Each that fails raises the
 * bound, and the limit is paced so that the work grows by a fixed factor. The one that succeeds has the optimum, and
 * the variables then get their values from the top down, each by one more walk, mostly from the cache.
 */
import type { Network } from "../../network/network.js";
import { pointOf } from "../../network/variables.js";
import type { NodeView, Verdict } from "../../search/bounder.js";
import { AndOrWalk, type PseudoTree, type WalkState } from "./and-or-walk.js";
import type { Levels } from "./levels.js";

const GROWTH = 4;
/** The limit's first step, as a share of the gap. */
const FIRST_STEP = 2 ** -10;
const WORK = { betweenChecks: 2e6, variable: 200 };

/** Limits and bounds are counted from the mini-buckets' bound. */
interface Progress {
  /** −1 while the optimum is sought, and then the number of variables that have their values. */
  decided: number;
  limit: number;
  /** How far the limit rose last, and the work until then. */
  step: number;
  workBefore: number;
  bound: number;
  /** The share of the node's work that has been reported as done. */
  done: number;
}

export type Warm =
  | {
      readonly kind: "unfinished";
      readonly values: number;
      readonly walk: WalkState;
      readonly progress: Readonly<Progress>;
    }
  /** Of an ancestor. It is also the optimum of each node that still holds its point. */
  | { readonly kind: "optimum"; readonly value: number; readonly point: Uint8Array };

export interface Graph {
  readonly network: Network;
  readonly tree: PseudoTree;
  readonly levels: Levels;
  /** A solution counts as better than another only if it is so by this much. */
  readonly leastGain: number;
  /** No solution costs more, by sums in doubles. It is finite. */
  readonly ceiling: number;
}

export function deepen(graph: Graph, node: NodeView<Warm>): Verdict<Warm> {
  const { network, tree, levels, leastGain, ceiling } = graph;
  const { warm, lower, upper } = node;
  const { rootBound, order } = levels;
  if (warm?.kind === "optimum" && warm.point.every((value, at) => lower[at] <= value && value <= upper[at]))
    return { bound: warm.value, work: 5 * lower.length, point: warm.point, warm };
  const gap = Math.min(node.cutoff, ceiling) - rootBound;
  if (!(gap >= 0) || !levels.enter(node)) return { bound: Infinity, work: 5 * lower.length };

  // A walk holds only for the domains in which it began.
  const values = levels.domains.counts.reduce((sum, count) => sum + count, 0);
  const known = warm?.kind === "unfinished" && warm.values === values ? warm : undefined;
  const walk = new AndOrWalk(network, tree, levels, leastGain, known?.walk);
  const start = walk.work;
  const workSoFar = (): number => walk.work - start + WORK.variable * order.length;
  const progress = { ...(known?.progress ?? { decided: -1, limit: 0, step: 0, workBefore: 0, bound: 0, done: 0 }) };
  if (progress.decided < 0 && (known === undefined || progress.limit > gap))
    walk.begin(tree.root, (progress.limit = Math.min(progress.limit, gap)));

  while (progress.decided < order.length) {
    const top = progress.decided < 0 ? tree.root : order[progress.decided];
    if (!walk.advance(top, walk.work + Math.min(WORK.betweenChecks, node.budget + 1))) {
      if (workSoFar() < node.budget && !node.isOver()) continue;
      const children = [{ decisions: [], share: shareLeft(progress, gap, walk.work) }];
      const own = { kind: "unfinished", values, walk: walk.state, progress } as const;
      return { bound: rootBound + progress.bound, work: workSoFar(), children, warm: own };
    }
    if (walk.optimumOf(top) < Infinity) {
      if (progress.decided < 0) progress.limit = progress.bound = walk.optimumOf(top);
      else levels.move(top, walk.choiceOf(top));
      if (++progress.decided < order.length) walk.begin(order[progress.decided], progress.limit);
    } else if (progress.decided >= 0) {
      // Only rounding can put a part of the optimum above the whole.
      walk.begin(top, (progress.limit = 2 * Math.max(progress.limit, walk.boundOf(top), Number.MIN_VALUE)));
    } else {
      progress.bound = Math.max(progress.bound, walk.boundOf(top));
      if (progress.limit >= gap || progress.bound > gap) return { bound: Infinity, work: workSoFar() };
      raiseLimit(progress, gap, walk.work);
      walk.begin(top, progress.limit);
    }
  }
  const optimum = {
    kind: "optimum",
    value: rootBound + progress.bound,
    point: pointOf(network, levels.values),
  } as const;
  // If the point is as good as the tables say, the cutoff now falls below the bound.
  node.settle(optimum.point);
  return { bound: optimum.value, work: workSoFar(), point: optimum.point, warm: optimum };
}

function raiseLimit(progress: Progress, gap: number, work: number): void {
  const pace = Math.log(GROWTH) / Math.log(work / progress.workBefore);
  const step = Math.max(FIRST_STEP * gap, progress.step * Math.min(2, Math.max(0.5, pace)));
  // A walk just below the cutoff would all be done again.
  const limit = progress.limit + 1.5 * step >= gap ? gap : Math.max(progress.bound, progress.limit + step);
  Object.assign(progress, { step, limit, workBefore: work });
}

/** Of what was left at the last report, if the work goes on growing with the limit as planned. */
function shareLeft(progress: Progress, gap: number, work: number): number {
  const { limit, step, workBefore, decided, done } = progress;
  const walksLeft = decided < 0 && limit < gap ? (gap - limit) / step : 0;
  const total = Math.max(GROWTH * workBefore, 1.5 * work) * GROWTH ** walksLeft;
  progress.done = Math.max(done, work / total);
  return (1 - progress.done) / (1 - done);
}
