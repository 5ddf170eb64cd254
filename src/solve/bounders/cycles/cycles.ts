/**
 * For a sparse quadratic, as a cut: the LP of the cycle inequalities (Barahona and Mahjoub), separated at every node from
 * its parent's cycles and multipliers. Branches and fixings say that two vertices agree or differ, and each node's LP is
 * that of the graph with those vertices merged.
 */
import { graphOf } from "../../../base/graph.js";
import { Random } from "../../../base/random.js";
import { UnionFind } from "../../../base/union-find.js";
import { constraintCount, variableCount, type Model } from "../../../model/model.js";
import { termCount } from "../../../model/polynomial.js";
import { UNFINISHED, type Bounder, type NodeView, type Verdict } from "../../search/bounder.js";
import { fixBinary, link, type Decisions } from "../../search/decisions.js";
import { pairCount, quadraticSelection } from "../quadratic.js";
import { branchingLiteral } from "./branching.js";
import { contracted, cutProblemOf, usefulLiterals, type CutProblem } from "./cut-problem.js";
import { CycleLp, type Proof, type Start } from "./cycle-lp.js";
import { Separation } from "./separation.js";
import { rowsAsTriangles } from "./triangles.js";

/** Cycles bound denser graphs poorly, and the proximal method converges slowly on many rows that are no triangles. */
const MOST = { pairsPerVariable: 8, pairsAndRows: 100_000, rowsPerVariable: 0.1 };
/** Each variable is an edge too, for which the LP keeps 1.4 kB in a memory with 32-bit addresses. */
const MOST_VARIABLES = 300_000;
/** A node is branched on once so many rounds close less than this share of its gap. Separation is a multiple of work. */
const AT_THE_ROOT = { stallRounds: 20, stallShare: 0.02, separation: 2, idleRounds: 6 };
const AT_A_NODE: Effort = { stallRounds: 3, stallShare: 0.4, separation: 1, idleRounds: 3 };
/** A branch gains less than the cost of a few edges, so a wider gap is no reason to branch sooner. */
const WIDEST_GAP = 3;
/** A round's separation gets the work of so many sweeps, and some for each edge. */
const SEPARATION = { sweeps: 8, perEdge: 80 };
/** For each edge or row, but for the first. The first rounds also go with the edges that a variable has. */
const WORK = { start: 1e7, opening: 1000, firstRounds: 1500, node: 400 };
/** A node that pauses is set up again, so each call does at least so many times that work. */
const SETUP_MULTIPLE = 8;
const ROUNDING_LEVELS = 64;

type Effort = typeof AT_THE_ROOT;

interface Warm {
  readonly start: Start;
  /** Of a node that is unfinished: its bound after each round, and its separation's toll. */
  readonly progress?: { readonly bounds: readonly number[]; readonly toll: number };
}

export const byCycles: Bounder<Warm> = {
  name: "branch and cut on cycles",
  estimate(model) {
    const { firstTerm } = model.constraints;
    const counts = { onTwo: 0, onThree: 0, others: 0 };
    for (let row = 0; row < constraintCount(model); row++) {
      const terms = firstTerm[row + 1] - firstTerm[row];
      counts[terms === 2 ? "onTwo" : terms === 3 ? "onThree" : "others"]++;
    }
    if (!suits(model, counts)) return Infinity;
    const edges = termCount(model.objective) + counts.onTwo + 2 * counts.onThree;
    return WORK.start + (WORK.opening + (WORK.firstRounds * edges) / variableCount(model)) * edges;
  },
  select: (model) => quadraticSelection(model, Infinity),
  open({ model }) {
    const work = WORK.opening * (termCount(model.objective) + constraintCount(model));
    const rows = rowsAsTriangles(model);
    if (!areFew(rows.otherRows.length, model)) return { work };
    const problem = cutProblemOf(model, rows);
    return { work, bound: (node) => verdictOf(problem, node) };
  },
};

/** A row on two variables adds an edge. One on three may tie a triangle's edges, which makes up for as many pairs. */
function suits(model: Model, { onTwo, onThree, others }: Record<"onTwo" | "onThree" | "others", number>): boolean {
  const pairs = pairCount(model.objective);
  const isSparse = pairs + onTwo <= MOST.pairsPerVariable * variableCount(model) + 3 * onThree;
  const fits = pairs + constraintCount(model) <= MOST.pairsAndRows && variableCount(model) <= MOST_VARIABLES;
  return pairs > 0 && fits && isSparse && areFew(others, model);
}

function areFew(rows: number, model: Model): boolean {
  return rows <= 2 + MOST.rowsPerVariable * variableCount(model);
}

function verdictOf(whole: CutProblem, node: NodeView<Warm>): Verdict<Warm> {
  const problem = contracted(whole, setsOf(node));
  const setupWork = WORK.node * (whole.costs.length + whole.rows.length);
  if (problem.rows.some(({ edges, lower, upper }) => edges.length === 0 && (lower > 0 || upper < 0)))
    return { bound: Infinity, work: setupWork };
  const lp = new CycleLp(problem, node.warm?.start);
  const separation = new Separation(lp, new Random(node.seed), node.warm?.progress?.toll);
  const workSoFar = (): number => setupWork + lp.work + separation.work;
  const effort = node.isRoot ? AT_THE_ROOT : AT_A_NODE;
  const totalCost = problem.costs.reduce((sum, cost) => sum + Math.abs(cost), 0);
  const widestGap = (WIDEST_GAP * totalCost) / problem.costs.length;
  const bounds = [...(node.warm?.progress?.bounds ?? [])];
  let bound = bounds.at(-1) ?? -Infinity;
  let isStalled: boolean;
  let proof: Proof;
  do {
    separation.separate(effort.separation * (SEPARATION.sweeps * lp.sweepWork + SEPARATION.perEdge * lp.centre.length));
    lp.advance(effort.idleRounds);
    proof = lp.prove();
    if (proof.bound > bound) bound = proof.bound;
    // No point is worth so much, so the rows leave none.
    if (bound > problem.constant + totalCost) bound = Infinity;
    if (bound > node.cutoff || bound === Infinity) return { bound, work: workSoFar() };
    bounds.push(bound);
    isStalled = hasStalled(bounds, Math.min(node.cutoff - bound, widestGap), effort);
  } while (!isStalled && workSoFar() < Math.max(node.budget, SETUP_MULTIPLE * setupWork) && !node.isOver());

  const point = rounded(lp);
  node.polish(point);
  if (bound > node.cutoff) return { bound, work: workSoFar() };
  const { fixings, sets } = fixingsOf(whole, lp, proof, node.cutoff);
  const start = lp.saved();
  if (!isStalled) {
    const warm = { start, progress: { bounds, toll: separation.toll } };
    return { bound, work: workSoFar(), fixings, warm, children: UNFINISHED };
  }
  const literal = branchingLiteral(lp, sets);
  const sides = literal === undefined ? undefined : [literal, literal ^ 1];
  const children = sides?.map((side) => ({ decisions: withLiteral([], whole, lp, side) }));
  return { bound, work: workSoFar(), fixings, point, warm: { start }, children };
}

function setsOf({ lower, upper, links }: NodeView): UnionFind {
  const sets = new UnionFind(lower.length + 1);
  for (let at = 0; at < lower.length; at++) if (lower[at] === upper[at]) sets.join(0, at + 1, 1 - lower[at]);
  for (const { variable, other, isOpposite } of links) sets.join(variable + 1, other + 1, Number(isOpposite));
  return sets;
}

/** The last rounds are at least a quarter of all, so that an LP which converges slowly gets more patience. */
function hasStalled(bounds: readonly number[], gap: number, { stallRounds, stallShare }: Effort): boolean {
  const last = bounds.length - 1;
  const earlier = last - Math.max(stallRounds, last >> 2);
  return earlier >= 0 && !(bounds[last] - bounds[earlier] > stallShare * gap);
}

/** By reduced costs. `sets` holds the vertices that they merge. */
function fixingsOf(
  whole: CutProblem,
  lp: CycleLp,
  { bound, reduced }: Proof,
  cutoff: number,
): { fixings: Decisions; sets: UnionFind } {
  const { size, ends } = lp.problem;
  const [fixings, sets]: [Decisions, UnionFind] = [[], new UnionFind(size)];
  for (let literal = 0; literal < reduced.length; literal++) {
    const isExcluded = bound + reduced[literal] > cutoff;
    if (isExcluded && sets.join(ends[literal], ends[literal ^ 1])) withLiteral(fixings, whole, lp, literal ^ 1);
  }
  return { fixings, sets };
}

/** Says of the model's variables that a literal of the LP is 1. */
function withLiteral(list: Decisions, { ends }: CutProblem, { problem }: CycleLp, literal: number): Decisions {
  const old = problem.sources[literal >> 1] ^ (literal & 1);
  const [first, second] = [Math.min(ends[old], ends[old ^ 1]), Math.max(ends[old], ends[old ^ 1])];
  if (first === 0) return fixBinary(list, second - 1, old & 1);
  return link(list, { variable: second - 1, other: first - 1, isOpposite: (old & 1) === 0 });
}

/** The model's point that follows a spanning forest of the edges nearest to 0 or 1 (Barahona, Jünger and Reinelt). */
function rounded({ problem, centre }: CycleLp): Float64Array {
  const { size, ends, places } = problem;
  const literals = usefulLiterals(problem);
  const levels = new Int32Array(2 * literals.length);
  literals.forEach((literal, at) => {
    levels[2 * at] = ROUNDING_LEVELS * (1 - 2 * Math.abs(centre[literal >> 1]));
    levels[2 * at + 1] = literal >> 1;
  });
  const forest = new UnionFind(size);
  for (const edge of graphOf(ROUNDING_LEVELS + 1, levels, "forward").heads)
    forest.join(ends[2 * edge], ends[2 * edge + 1], Number(centre[edge] > 0));
  return Float64Array.from(places.subarray(1), (place) => 1 - (forest.parityOf(place >> 1) ^ (place & 1)));
}
