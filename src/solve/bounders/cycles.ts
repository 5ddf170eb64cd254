/**
 * For a sparse quadratic: an LP that separates cycles at every node, from its parent's cuts and multipliers. It branches
 * on whether a pair gets what it prefers, which says more than one variable does.
 */
import { analyzeModel } from "../../analysis/analyze.js";
import { choose } from "../../analysis/choice/choose.js";
import { constraintCount, literalCount, variableCount } from "../../model/model.js";
import { separatorsFor } from "../../relax/cuts/families.js";
import type { CutSource } from "../../relax/cuts/family.js";
import {
  cutLoop,
  warmStartOf,
  workOfRound,
  type Effort,
  type LoopProgress,
  type LoopRound,
} from "../../relax/cuts/loop.js";
import { packed, unpacked, type PackedStart } from "../../relax/cuts/packed-start.js";
import { ProximalLp } from "../../relax/cuts/proximal-lp.js";
import { formulateForCuts } from "../../relax/tight-program.js";
import { UNFINISHED, type Bounder, type Child, type NodeView, type Verdict } from "../search/bounder.js";
import { link, type Link } from "../search/decisions.js";
import { pairCount, quadraticSelection } from "./quadratic.js";

/** Cycles bound denser graphs poorly, and the proximal method converges slowly on many rows. */
const MOST = { pairsPerVariable: 8, pairs: 100_000, rowsPerVariable: 0.1 };
const AT_THE_ROOT: Effort = { rounds: 400, work: 6e9, stallRounds: 6, leastGain: 0 };
/** Branching gains more than further rounds do. */
const AT_A_NODE: Effort = { rounds: 12, work: 1e9, stallRounds: 2, leastGain: 0 };
/** For each factor: formulating, and the first rounds, whose triangles go with the square of the pairs that a variable has. */
const WORK = { start: 2e7, formulating: 8000, cuts: 2000 };

interface Warm {
  readonly start: PackedStart;
  /** Of a root that is unfinished. */
  readonly progress?: LoopProgress;
}

/** Its column is 1 where the link does not hold. */
interface Preference extends Link {
  readonly column: number;
}

export const byCycles: Bounder<Warm> = {
  name: "branch and cut on cycles",
  estimate(model) {
    const [pairs, size] = [pairCount(model.objective), variableCount(model)];
    const isSparse = pairs > 0 && pairs <= Math.min(MOST.pairs, MOST.pairsPerVariable * size);
    const fits = isSparse && constraintCount(model) <= 2 + MOST.rowsPerVariable * size;
    return fits ? WORK.start + (WORK.formulating + WORK.cuts * (pairs / size) ** 2) * literalCount(model) : Infinity;
  },
  select: (model) => quadraticSelection(model, Infinity),
  open({ model }) {
    const plan = analyzeModel(model);
    const { source } = formulateForCuts(plan, choose(plan, { formulation: "cycles" }));
    const cycles = new Cycles(source);
    return { work: WORK.formulating * literalCount(model), bound: (node) => cycles.bound(node) };
  },
};

class Cycles {
  private readonly size: number;
  private readonly separators: ReturnType<typeof separatorsFor>;
  private readonly lp: ProximalLp;
  private readonly preferences = new Map<number, Preference>();

  constructor(private readonly source: CutSource) {
    const { model, program, edges } = source;
    this.size = variableCount(model);
    this.separators = separatorsFor(source);
    this.lp = new ProximalLp(program);
    for (const { a, b, isOdd, column } of edges?.disagreements(edges.toGraph(this.size)) ?? [])
      this.preferences.set(this.keyOf({ variable: a, other: b }), { variable: a, other: b, isOpposite: isOdd, column });
  }

  bound(node: NodeView<Warm>): Verdict<Warm> {
    const options = {
      ...(node.isRoot ? AT_THE_ROOT : AT_A_NODE),
      box: this.boxOf(node),
      warm: node.warm && unpacked(node.warm.start),
      progress: node.warm?.progress,
      bestValue: () => node.cutoff,
    };
    let [bound, work] = [node.bound, 0];
    let last: LoopRound | undefined;
    for (last of cutLoop(this.lp, this.separators, options)) {
      bound = Math.max(bound, last.bound);
      work += workOfRound(last);
      if (node.isRoot && !(bound > node.cutoff)) node.polish(this.rounded(last.point));
      if (bound > node.cutoff) return { bound, work };
      if ((node.isRoot && work >= node.budget) || node.isOver())
        return {
          bound,
          work,
          warm: { start: packed(warmStartOf(last)), progress: last.progress },
          children: UNFINISHED,
        };
    }
    const start = last ? packed(warmStartOf(last)) : node.warm?.start;
    if (start === undefined) return { bound, work };
    const point = this.rounded(start.point);
    if (!node.isRoot) node.polish(point);
    return { bound, work, point, warm: { start }, children: this.childrenAt(start.point, options.box) };
  }

  private keyOf({ variable, other }: Omit<Link, "isOpposite">): number {
    return Math.min(variable, other) * this.size + Math.max(variable, other);
  }

  private boxOf(node: NodeView): { lower: Float64Array; upper: Float64Array } {
    const [lower, upper] = [this.source.program.lower.slice(), this.source.program.upper.slice()];
    lower.set(node.lower);
    upper.set(node.upper);
    for (const own of node.links) {
      const preference = this.preferences.get(this.keyOf(own));
      if (preference)
        lower[preference.column] = upper[preference.column] = Number(preference.isOpposite !== own.isOpposite);
    }
    return { lower, upper };
  }

  private rounded(point: Float64Array): Float64Array {
    const near = this.separators.reduce((nearer, separator) => separator.round?.(nearer) ?? nearer, point);
    return near.slice(0, this.size).map(Math.round);
  }

  /** On the pair with the most cost in its fractionality, the nearer side first. */
  private childrenAt(point: Float64Array, { lower, upper }: ReturnType<Cycles["boxOf"]>): Child[] | undefined {
    let [best, most]: [Preference | undefined, number] = [undefined, 0];
    for (const preference of this.preferences.values()) {
      const { column } = preference;
      const stake = Math.abs(this.source.program.cost[column]) * point[column] * (1 - point[column]);
      if (stake > most && lower[column] < upper[column]) [best, most] = [preference, stake];
    }
    if (best === undefined) return undefined;
    const sides = [best, { ...best, isOpposite: !best.isOpposite }];
    return (point[best.column] < 0.5 ? sides : sides.reverse()).map((side) => ({ decisions: link([], side) }));
  }
}
