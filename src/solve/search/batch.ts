/**
 * Searches a batch of nodes depth first, within a budget of work. At each node the kernel propagates, asks the bounder,
 * takes its fixings, and branches. The result follows from the batch and the incumbent alone, on any thread.
 */
import { variableCount } from "../../model/model.js";
import { LOCAL_SEARCH, type LocalSearch } from "../heuristics/heuristic.js";
import { HEURISTICS } from "../heuristics/index.js";
import type { Incumbent } from "../incumbent.js";
import type { Child, NodeView, Verdict } from "./bounder.js";
import { childrenOf, Pseudocosts, widestBranch, type Branch } from "./branching.js";
import { Completion, nearestToZero } from "./completion.js";
import { AT_LEAST, renumbered, SAME, type Decisions } from "./decisions.js";
import { BY_BOUNDER, BY_BRANCH } from "./domains.js";
import { Guard, type KnownOptima } from "./guard.js";
import type { Kernel } from "./kernel.js";
import { bytesOf, type Batch, type BatchResult, type OpenNode } from "./node.js";

const WORK = { node: 500, variable: 3, decision: 10 };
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

/** The decisions since the node of the batch, last first. */
interface Path {
  readonly decisions: Decisions;
  readonly before: Path | undefined;
}

/** A node that waits: the domains at a mark of the trail, and further decisions. */
interface Waiting {
  readonly mark: number;
  readonly path: Path | undefined;
  readonly decisions: Decisions;
  readonly bound: number;
  readonly weight: number;
  readonly depth: number;
  readonly warm: unknown;
  /** How far its decision moves a variable from the parent's relaxed point; 0 if that is not known. */
  readonly distance: number;
}

export function searchBatch(kernel: Kernel, batch: Batch, context: BatchContext): BatchResult & { work: number } {
  return new BatchSearch(kernel, batch, context).run();
}

class BatchSearch {
  private readonly stack: Waiting[] = [];
  private readonly pseudocosts: Pseudocosts;
  private readonly completion: Completion;
  private readonly guard: Guard | undefined;
  private readonly counts = { unsettled: Infinity, closedWeight: 0, nodes: 0, pruned: 0, restartWork: 0 };
  /** Opened when a bounder first asks for a polish. */
  private localSearches: LocalSearch[] | undefined;
  private ownWork: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly batch: Batch,
    private readonly context: BatchContext,
  ) {
    const { incumbent, optima, name } = context;
    this.pseudocosts = new Pseudocosts(kernel.influence, batch.history);
    this.completion = new Completion(kernel.core, incumbent);
    kernel.domains.undoTo(0);
    this.guard = optima && new Guard(optima, kernel.core, kernel.domains, incumbent, name);
    this.ownWork = -kernel.work;
  }

  private get work(): number {
    const polishing = this.localSearches?.reduce((sum, { work }) => sum + work, 0) ?? 0;
    return this.ownWork + this.kernel.work + this.completion.work + polishing;
  }

  run(): BatchResult & { work: number } {
    const { kernel, stack, counts, context, guard } = this;
    const { domains, propagator, relaxation } = kernel;
    relaxation.restart?.();
    guard?.enter([]);
    const isFeasible = domains.lower.every((least, at) => least <= domains.upper[at]) && propagator.propagateAll();
    guard?.checkDomains(isFeasible);
    const { mark } = domains;
    counts.restartWork = this.work;
    const isDone = (): boolean => counts.nodes > 0 && (this.work >= context.budget || context.isOver());
    let begun = 0;
    for (; begun < this.batch.nodes.length && !isDone(); begun++) {
      const { path, bound, weight, depth, warm } = this.batch.nodes[begun];
      const own = { decisions: path.flat(), bound: isFeasible ? bound : Infinity, weight, depth, warm };
      this.visit({ mark, path: undefined, ...own, distance: 0 }, true);
      if (begun === 0 && relaxation.restart) counts.restartWork = this.work;
      for (let next; !isDone() && (next = stack.pop());) this.visit(next, false);
    }
    const open = this.openNodes();
    return { ...counts, begun, open, learnt: this.pseudocosts.learnt, work: this.work };
  }

  private visit(node: Waiting, isOfBatch: boolean): void {
    const { kernel, guard, counts } = this;
    const { domains } = kernel;
    if (!this.isPromising(node.bound)) return void (counts.closedWeight += node.weight);
    counts.nodes++;
    this.ownWork += WORK.node + WORK.variable * domains.lower.length;
    domains.undoTo(node.mark);
    guard?.enter([node.decisions]);
    const outcome = this.narrow(node.decisions, BY_BRANCH) ? this.expand(node) : undefined;
    if (!isOfBatch) this.learn(node, outcome?.bound);
    const { fixings = [], children = [], warm, point } = outcome ?? {};
    const bounded = children.map((child) => ({
      ...child,
      bound: Math.max(outcome?.bound ?? 0, child.bound ?? -Infinity),
    }));
    guard?.checkChildren(bounded);

    let { path } = node;
    for (const decisions of isOfBatch ? [fixings] : [node.decisions, fixings])
      if (decisions.length > 0) path = { decisions, before: path };
    counts.closedWeight +=
      node.weight * (1 - bounded.reduce((sum, { share }) => sum + (share ?? 1 / bounded.length), 0));
    for (const { decisions, bound, share = 1 / bounded.length } of bounded.reverse()) {
      const depth = node.depth + Math.sign(decisions.length);
      const distance = point && decisions.length === 2 ? Math.abs(point[decisions[0] >> 2] - decisions[1]) : 0;
      this.stack.push({
        mark: domains.mark,
        path,
        decisions,
        bound,
        weight: node.weight * share,
        depth,
        warm,
        distance,
      });
    }
  }

  /** In the kernel's variables and values. Undefined if the node is done with. */
  private expand(node: Waiting): Omit<Verdict, "work"> | undefined {
    const { kernel, guard, counts } = this;
    const { domains, core, rounding } = kernel;
    if (!kernel.hasFreeCoreVariable()) return this.beyondCore(node);

    const rest = kernel.restBound();
    const inTruth = (bound: number): number => {
      if (bound === Infinity) return bound;
      return bound - rounding + (rest === 0 ? 0 : rest - 4 * Number.EPSILON * (Math.abs(bound) + Math.abs(rest)));
    };
    const verdict = kernel.relaxation.bound?.(this.viewOf(node, kernel.inCore(), rest)) ?? {
      bound: -Infinity,
      work: 0,
    };
    this.ownWork += verdict.work;
    if (verdict.usesDominance) guard?.allowDominance();
    // A bound that is no number says nothing.
    const bound = inTruth(verdict.bound) > node.bound ? inTruth(verdict.bound) : node.bound;
    guard?.checkBound(bound);
    const isPruned =
      !this.isPromising(bound) || verdict.bound > this.coreCutoff(rest) || verdict.children?.length === 0;
    const cutsOff = verdict.children?.reduce((sum, { share = 1 }) => sum + share, 0) ?? 1;
    if (isPruned || cutsOff < 1) counts.pruned++;
    const inKernel = (decisions: Decisions): Decisions =>
      core.variables ? renumbered(decisions, core.variables) : decisions;
    const fixings = inKernel(verdict.fixings ?? []);
    if (isPruned || !this.narrow(fixings, BY_BOUNDER)) return undefined;

    const { point, warm } = verdict;
    const isUnfinished = verdict.children?.length === 1 && verdict.children[0].decisions.length === 0;
    const culprit = point && !isUnfinished ? this.culpritAt(point, bound) : undefined;
    const outcome = { bound, fixings, warm };
    if (point && culprit !== undefined)
      return {
        ...outcome,
        children: childrenOf({ variable: kernel.variableAt(culprit), at: 0, isUpFirst: point[culprit] < 0.5 }),
      };
    if (verdict.children !== undefined) {
      const children = verdict.children.map((child): Child => ({
        decisions: inKernel(child.decisions),
        bound: child.bound === undefined ? undefined : inTruth(child.bound),
        share: child.share,
      }));
      return { ...outcome, children };
    }

    const relaxed = point && nearestToZero(domains);
    if (point && relaxed) for (let at = 0; at < point.length; at++) relaxed[kernel.variableAt(at)] = point[at];
    this.ownWork += 20 * WORK.variable * domains.lower.length;
    const fractional = relaxed && this.pseudocosts.choose(domains, relaxed);
    if (fractional) return { ...outcome, children: childrenOf(fractional), point: relaxed };
    if (point) this.completion.ofCorePoint(this.rounded(point), this.context.name);
    const branch = widestBranch(domains, kernel.influence);
    const towards = branch && relaxed ? { ...branch, isUpFirst: relaxed[branch.variable] > branch.at + 0.5 } : branch;
    return this.isPromising(bound) ? this.branchOrSettle(towards, outcome) : undefined;
  }

  /** Once the core's variables are fixed, the objective's range bounds the integers that it lacks. */
  private beyondCore(node: Waiting): Omit<Verdict, "work"> | undefined {
    const { domains, propagator, influence } = this.kernel;
    propagator.ranges.updateDefinedTerms();
    const least = propagator.ranges.leastOf(this.context.incumbent.model.objective);
    const bound = least > node.bound ? least : node.bound;
    this.guard?.checkBound(bound);
    return this.isPromising(bound) ? this.branchOrSettle(widestBranch(domains, influence), { bound }) : undefined;
  }

  private branchOrSettle(
    branch: Branch | undefined,
    outcome: Omit<Verdict, "work">,
  ): Omit<Verdict, "work"> | undefined {
    if (branch !== undefined && Number.isSafeInteger(branch.at + 1))
      return { ...outcome, children: childrenOf(branch) };
    const isSettled = this.completion.ofWholeValues(nearestToZero(this.kernel.domains), this.context.name);
    if (isSettled && branch === undefined) return undefined;
    this.counts.unsettled = Math.min(this.counts.unsettled, outcome.bound);
    this.guard?.leave();
    return undefined;
  }

  private narrow(decisions: Decisions, reason: number): boolean {
    const { domains, propagator } = this.kernel;
    const { mark } = domains;
    const holds = domains.apply(decisions, reason) && (domains.mark === mark || propagator.propagate(mark));
    this.ownWork += WORK.decision * decisions.length;
    this.guard?.checkDomains(holds);
    return holds;
  }

  /** `bound` is undefined if the node was closed. */
  private learn({ decisions, distance, bound: before }: Waiting, bound: number | undefined): void {
    if (decisions.length === 0 || (decisions[0] & 3) >= SAME) return;
    const variable = decisions[0] >> 2;
    if (bound === undefined) this.pseudocosts.noteFailure(variable);
    const gain = (bound ?? this.context.incumbent.cutoff) - before;
    if (distance > 0 && Number.isFinite(gain))
      this.pseudocosts.noteGain(variable, (decisions[0] & 3) === AT_LEAST, Math.max(0, gain) / distance);
  }

  private isPromising(bound: number): boolean {
    return bound < Infinity && !(bound > this.context.incumbent.cutoff);
  }

  /** Up to this, the relaxation's value of a wanted point may come. */
  private coreCutoff(rest: number): number {
    const { cutoff } = this.context.incumbent;
    const noise = rest === 0 ? 0 : 4 * Number.EPSILON * (Math.abs(cutoff) + Math.abs(rest));
    return cutoff === -Infinity ? cutoff : cutoff - rest + noise + this.kernel.rounding;
  }

  private culpritAt(point: ArrayLike<number>, bound: number): number | undefined {
    return this.kernel.culpritAt(point, TOLERATED_SHARE * Math.max(0, this.context.incumbent.cutoff - bound));
  }

  private rounded(point: ArrayLike<number>): Float64Array {
    const { kinds, lower, upper } = this.kernel.core.model.variables;
    return lower.map((least, at) =>
      Math.min(upper[at], Math.max(least, kinds[at] === "continuous" ? point[at] : Math.round(point[at]))),
    );
  }

  private viewOf(node: Waiting, { lower, upper, links }: ReturnType<Kernel["inCore"]>, rest: number): NodeView {
    const { kernel, context, completion } = this;
    const cutoff = (): number => this.coreCutoff(rest);
    const known = node.bound - rest - (rest === 0 ? 0 : 4 * Number.EPSILON * (Math.abs(node.bound) + Math.abs(rest)));
    return {
      lower,
      upper,
      links,
      warm: node.warm,
      bound: Number.isFinite(known) ? known : -Infinity,
      get cutoff() {
        return cutoff();
      },
      isRoot: node.depth === 0,
      budget: Math.max(context.budget - this.work, context.budget / 4),
      seed: context.seed + 2 ** 20 * this.counts.nodes,
      failures: (variable) => this.pseudocosts.failures(kernel.variableAt(variable)),
      settle: (point) => completion.ofCorePoint(point, context.name) && this.culpritAt(point, node.bound) === undefined,
      suggest: (point) => void (context.usesHeuristics && completion.ofCorePoint(point, context.name)),
      polish: (point) => this.polish(point, rest),
      isOver: context.isOver,
    };
  }

  private polish(point: ArrayLike<number>, rest: number): void {
    const { kernel, context } = this;
    const { model } = kernel.core;
    if (!context.usesHeuristics || variableCount(model) === 0) return;
    const cutoff = (): number => this.coreCutoff(rest);
    this.localSearches ??= HEURISTICS.flatMap((heuristic) => {
      if (heuristic.estimate(model) === Infinity) return [];
      const suggest = (found: ArrayLike<number>): void => void this.completion.ofCorePoint(found, LOCAL_SEARCH);
      const own = {
        seed: context.seed,
        suggest,
        isOver: context.isOver,
        get cutoff() {
          return cutoff();
        },
      };
      return heuristic.open(model, own) ?? [];
    });
    this.localSearches[0]?.polish(point);
  }

  private openNodes(): OpenNode[] {
    const open = this.stack.filter(({ bound }) => this.isPromising(bound));
    for (const node of this.stack) if (!this.isPromising(node.bound)) this.counts.closedWeight += node.weight;
    const sizes = new Map<unknown, { bytes: number; users: number }>();
    for (const { warm } of open) {
      const size = sizes.get(warm) ?? { bytes: bytesOf(warm), users: 0 };
      sizes.set(warm, { ...size, users: size.users + 1 });
    }
    return open.map(({ path: last, decisions, bound, weight, depth, warm }) => {
      const path = decisions.length > 0 ? [decisions] : [];
      for (let own = last; own !== undefined; own = own.before) path.push(own.decisions);
      const { bytes = 0, users = 1 } = sizes.get(warm) ?? {};
      return { path: path.reverse(), bound, weight, depth, warm, warmBytes: bytes / users };
    });
  }
}
