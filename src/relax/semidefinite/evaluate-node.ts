/** One node of the branch and cut. A pure function of plain data, so that any thread gives the same result. */
import { Random } from "../../base/random.js";
import { branchingPair, nearlyJoined } from "./branching.js";
import { forcedByRows, joined, pointOf, type Links, type SearchNode } from "./node.js";
import { Relaxation } from "./relaxation.js";
import { roundedSpins } from "./rounding.js";
import {
  contract,
  excessOf,
  largestValue,
  meetsQuadraticRows,
  sideAt,
  signOf,
  valueAt,
  type SpinProblem,
} from "./spin-problem.js";
import { TUNING } from "./tuning.js";

export interface NodeTask {
  readonly node: SearchNode;
  /** Only points up to this value are looked for. */
  readonly cutoff: number;
  readonly seed: number;
}

export interface NodeResult {
  /** With its new bound and warm start. Undefined if it has no point up to the cutoff, apart from `points`. */
  readonly node?: SearchNode;
  /** What holds at all those points, between the vertices of `node`. */
  readonly implied?: Links;
  /** The vertices to branch on. With none, the node is to be taken up again. */
  readonly pair?: readonly [number, number];
  /** Values of the model's variables, best first. They are feasible up to the rows' room. */
  readonly points: Float64Array[];
  /** The best rounding, whatever its value. */
  readonly rounded?: Float64Array;
  readonly work: number;
}

export function evaluateNode(whole: SpinProblem, task: NodeTask): NodeResult {
  for (let { node } = task, work = 0; ;) {
    const problem = contract(whole, node.image, node.size);
    work += TUNING.nodeWork + 3 * whole.size * whole.size;
    for (const { coefficients } of whole.quadraticRows) work += 60 * coefficients.length;
    const forced = forcedByRows(problem);
    if (!forced) return { points: [], work };
    if (forced.size === 0) {
      // With no point known, a bound above every value shows that the rows cannot hold.
      const cutoff = Math.min(task.cutoff, largestValue(problem));
      const result = (node.size <= TUNING.leafSize ? enumerate : relax)(problem, { ...task, node, cutoff });
      return { ...result, work: work + result.work };
    }
    node = joined(problem, node, forced);
  }
}

function enumerate(problem: SpinProblem, { node, cutoff }: NodeTask): NodeResult {
  const count = 2 ** (problem.size - 1);
  const found = Array.from({ length: count }, (_, bits) =>
    new Int8Array(problem.size).map((_, i) => signOf((2 * bits) >> i)),
  )
    .filter((spins) => problem.rows.every((row) => excessOf(row, sideAt(row, spins)) === 0))
    .filter((spins) => meetsQuadraticRows(problem, spins))
    .map((spins) => ({ spins, value: valueAt(problem, spins) }))
    .filter(({ value }) => value - problem.error <= cutoff)
    .sort((a, b) => a.value - b.value);
  return { points: found.map(({ spins }) => pointOf(node, spins)), work: 1000 * count };
}

function relax(problem: SpinProblem, { node, cutoff, seed }: NodeTask): NodeResult {
  const random = new Random(seed);
  const relaxation = new Relaxation(problem, node.start, random);
  const { lagrangian } = relaxation;
  const isRoot = node.size === node.image.length;
  // The first visit to the root only looks for a point and a bound, so that the next has a cutoff to aim at.
  const { verdict, rounds } = tighten(
    relaxation,
    cutoff,
    node.rounds,
    isRoot && !node.start ? 0 : Math.max(TUNING.slice, node.size ** 3),
  );
  if (verdict === "pruned") return { points: [], work: relaxation.work };

  const bound = relaxation.prove(node.bound, node.bound > -Infinity ? 5 : 8);
  const spins = roundedSpins(lagrangian, isRoot ? TUNING.rootTries : 1, random);
  const rounded = spins && pointOf(node, spins);
  const isWanted = spins && valueAt(problem, spins) - problem.error <= cutoff && meetsQuadraticRows(problem, spins);
  const points = rounded && isWanted ? [rounded] : [];
  if (bound > cutoff) return { points: [], work: relaxation.work };
  const bounded = { ...node, bound, rounds, start: lagrangian.save() };
  const next = verdict === "paused" ? {} : split(relaxation, bounded, cutoff);
  return { node: bounded, ...next, points, rounded, work: relaxation.work };
}

/** Runs rounds until the node is pruned, the estimate will not reach the cutoff soon, or the work is used up. */
function tighten(
  relaxation: Relaxation,
  cutoff: number,
  rounds: number,
  mostWork: number,
): { verdict: "pruned" | "stalled" | "paused"; rounds: number } {
  const { unit } = relaxation;
  // Settling loses some of the estimate. After a failure the next try waits for a larger lead.
  const aim = cutoff + TUNING.margin * unit;
  for (let lead = aim - cutoff; ;) {
    relaxation.tighten();
    rounds++;
    const { estimate, progress } = relaxation;
    if (estimate > cutoff + lead) {
      if (relaxation.settle(TUNING.settles, cutoff, cutoff)) return { verdict: "pruned", rounds };
      lead = aim - cutoff + estimate - cutoff;
    }
    const isRising = progress > Math.min(TUNING.worth * unit, Math.max(0, aim - estimate) / TUNING.patience);
    const isStalled = !isRising || rounds >= TUNING.mostRounds;
    if (!isStalled && relaxation.work < mostWork) continue;
    // A good bound is wanted to show, and near the cutoff to fix spins by.
    const isPruned = (!isStalled || estimate > cutoff) && relaxation.settle(TUNING.briefSettles, cutoff);
    return { verdict: isPruned ? "pruned" : isStalled ? "stalled" : "paused", rounds };
  }
}

/** Finds the spins that the bound decides, and a branch unless those are many. */
function split(
  { lagrangian, dual }: Relaxation,
  node: SearchNode,
  cutoff: number,
): Pick<NodeResult, "implied" | "pair"> {
  const implied = dual.implied(cutoff, node.bound, nearlyJoined(lagrangian));
  return implied.size > TUNING.fixShare * node.size
    ? { implied }
    : { implied, pair: branchingPair(lagrangian, implied) };
}
