/**
 * Searches the subtree of a node whose dual ascent is done. The root is first probed: it is searched briefly for points
 * within a small share of the gap, and then within twice that. A probe that ends raises the bound, or has found an
 * optimum. One that does not end still shows which variables fail, and so where the tree should begin.
 */
import type { Domains } from "../../network/domains.js";
import type { DualAscent } from "../../network/dual-ascent.js";
import type { ExchangeableLabels } from "../../network/labels.js";
import type { Network } from "../../network/network.js";
import { UNFINISHED, type NodeView, type Verdict } from "../../search/bounder.js";
import { Frames } from "./frames.js";
import { Likeness } from "./likeness.js";
import { residualOf, sizeOfResidual } from "./residual.js";
import { SubtreeSearch } from "./subtree.js";

/**
 * Of a residual network: the work for each of its costs; the most costs, which take about 50 MB; and the factor by which
 * the gap may shrink before it is made again with a finer unit.
 */
const RESIDUAL = { work: 12, mostSize: 2 ** 22, mostShrinking: 16 };
/** A search should take so many times the work of setting it up, and may exceed the node's budget by a factor for that. */
const BUDGET = { setUps: 6, mostFactor: 16 };
/** The first probe's share of the gap, each one's work in set-ups, and how many may fail to end. */
const PROBES = { share: 1 / 64, setUps: 2, misses: 5 };

/** What a node's ancestors have learnt. */
export interface Experience {
  /** For each variable. */
  readonly failures: Float32Array;
  readonly rootBound: number;
  /** How far above that the last probe that ended has looked, or 0; and the probes that have not ended. */
  readonly reach: number;
  readonly misses: number;
}

export class Dives {
  private readonly likeness: Likeness;

  /** No solution costs more than `ceiling`. */
  constructor(
    private readonly network: Network,
    private readonly domains: Domains,
    private readonly ascent: DualAscent,
    private readonly ceiling: number,
  ) {
    this.likeness = new Likeness(network);
  }

  /** Undefined if the residual network is too large. The verdict has no fixings and no warm start. */
  from(
    node: NodeView,
    labels: ExchangeableLabels | undefined,
    known: Experience | undefined,
  ): { verdict: Verdict; experience: Experience } | undefined {
    const { network, domains, ascent, likeness } = this;
    const size = sizeOfResidual(network, domains, ascent);
    const setUp = RESIDUAL.work * size;
    const wanted = BUDGET.setUps * (ascent.work + setUp);
    const budget = Math.max(node.budget, Math.min(BUDGET.mostFactor * node.budget, wanted));
    if (size > RESIDUAL.mostSize || 2 * setUp > budget) return undefined;

    const failures = known?.failures.slice() ?? new Float32Array(network.sizes.length);
    const rootBound = known?.rootBound ?? ascent.floor;
    const cutoff = (): number => Math.min(node.cutoff, this.ceiling);
    let { reach, misses } = known ?? { reach: 0, misses: 0 };
    let [bound, work] = [-Infinity, 0];
    let [frames, gapOfFrames]: [Frames | undefined, number] = [undefined, 0];
    const search = (ceiling: number, own: number): Verdict => {
      const gap = cutoff() - ascent.floor;
      if (frames === undefined || RESIDUAL.mostShrinking * gap < gapOfFrames) {
        [frames, gapOfFrames] = [new Frames(residualOf(network, domains, ascent, cutoff())), gap];
        work += setUp;
      }
      const subtree = {
        network,
        frames,
        likeness,
        labels,
        values: domains.firstValues(),
        failures,
        ceiling,
        rootBound,
      };
      const verdict = new SubtreeSearch(subtree, node).run(own);
      work += verdict.work;
      return verdict;
    };
    const ending = (verdict: Omit<Verdict, "work">): { verdict: Verdict; experience: Experience } => ({
      verdict: { ...verdict, bound: Math.max(bound, verdict.bound), work },
      experience: { failures, rootBound, reach, misses },
    });

    while (node.isRoot && rootBound + 2 * reach < cutoff() && misses < PROBES.misses) {
      if (work > budget || node.isOver()) return ending({ bound, children: UNFINISHED });
      const next = reach > 0 ? 2 * reach : (PROBES.share * (cutoff() - rootBound)) / 4 ** misses;
      const most = rootBound + next;
      if (most === rootBound || search(most, PROBES.setUps * setUp).bound < Infinity) misses++;
      else if (most >= cutoff()) return ending({ bound: Infinity });
      else [bound, reach] = [most, next];
    }
    return ending(search(cutoff(), budget));
  }
}
