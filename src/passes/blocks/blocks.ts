/**
 * Solves blocks from the leaves of the block tree inwards, smallest first. A leaf is minimised for both values of the
 * one variable that it shares, and leaves a linear term on it. What no exact method can take remains.
 */
import { analyzeModel } from "../../analysis/analyze.js";
import { readLattice } from "../../analysis/lattice/lattice-readings.js";
import { FREE, type Block, type Plan } from "../../analysis/plan.js";
import { IntList } from "../../base/growable.js";
import { MinHeap } from "../../base/min-heap.js";
import { constraintCount, hasOnlyBinaries, variableCount, type Model } from "../../model/model.js";
import { literalOf, TermList, variableOf } from "../../model/polynomial.js";
import { Budget } from "../budget.js";
import { reducedTo, type OrderedModel } from "../ordered.js";
import type { Pass } from "../pass.js";
import { blockSolver, ELIMINATION } from "./block-solver.js";

const LATTICE = "fixings and precedences";

interface Settled {
  readonly variables: Int32Array;
  /** The local number of the variable that it shares, or −1. */
  readonly joint: number;
  /** A minimiser for each value of that variable. */
  readonly points: readonly Uint8Array[];
}

/** The terms of no and of one variable, which grow as blocks are folded into them. */
interface Affine {
  constant: number;
  readonly costs: Float64Array;
}

interface Undo {
  /** The values of the variables in no block. */
  readonly lone: Uint8Array;
  /** The last one first. */
  readonly settled: readonly Settled[];
  readonly representative: Int32Array;
}

type Credit = (method: string, variables: number) => void;

/** For a model of binaries whose constraints are all in the lattice. It gives up if a block with a minimum remains. */
export const blocks: Pass<Undo> = {
  name: LATTICE,
  keeps: "an optimum",
  // It spends only on blocks that it is sure to solve, which no search would do sooner.
  effort: 10,
  apply(model, budget, options) {
    if (!hasOnlyBinaries(model) || latticeRows(model).includes(0)) return undefined;
    const plan = analyzeModel(model, options);
    const { linear, lattice } = plan;
    if (lattice.contradictory) return { model, bound: Infinity };
    const credits = new Map<string, number>();
    const credit: Credit = (method, count) => void credits.set(method, (credits.get(method) ?? 0) + count);
    const affine = { constant: linear.constant, costs: new Float64Array(variableCount(model)) };
    linear.coefficients.forEach(
      (cost, term) => (affine.costs[variableOf(linear.literals[linear.starts[term]])] = cost),
    );
    const { settled, remaining } = peelLeaves(plan, affine, budget, credit);
    if (remaining.some((block) => block.compounds.length > 0)) return undefined;

    const isInBlock = new Uint8Array(affine.costs.length);
    for (const block of plan.blocks) for (const variable of block.variables) isInBlock[variable] = 1;
    const lone = new Uint8Array(isInBlock.length);
    isInBlock.forEach((isIn, variable) => {
      if (isIn) return;
      const isOwn = lattice.fixed[variable] === FREE && lattice.representative[variable] === variable;
      credit(isOwn ? ELIMINATION : LATTICE, 1);
      lone[variable] = lattice.fixed[variable] === 1 || affine.costs[variable] < 0 ? 1 : 0;
      affine.constant += Math.min(0, affine.costs[variable]);
    });

    if ([...credits.values()].every((count) => count === 0) && constraintCount(model) === 0) return undefined;
    const { ordered, kept } = joinBlocks(remaining, affine);
    const undo = { lone, settled: settled.reverse(), representative: lattice.representative };
    return { ...reducedTo(model, ordered, kept, undo), settled: credits };
  },
  undo({ lone, settled, representative }, point) {
    for (let variable = 0; variable < point.length; variable++) point[variable] ||= lone[variable];
    for (const { variables, joint, points } of settled)
      points[joint < 0 ? 0 : point[variables[joint]]].forEach((value, at) => (point[variables[at]] = value));
    for (let variable = 0; variable < point.length; variable++) point[variable] = point[representative[variable]];
  },
};

/** 1 for each constraint that says nothing but fixings and precedences, or nothing at all. */
export function latticeRows(model: Model): Uint8Array {
  const { fixings, precedences } = readLattice(model);
  const { firstTerm, lower, upper } = model.constraints;
  const isRead = new Uint8Array(constraintCount(model)).map((_, row) =>
    Number(firstTerm[row] === firstTerm[row + 1] && lower[row] <= 0 && upper[row] >= 0),
  );
  for (const triples of [fixings, precedences]) for (let at = 0; at < triples.length; at += 3) isRead[triples[at]] = 1;
  return isRead;
}

function peelLeaves(
  { blocks, definedTerms }: Plan,
  affine: Affine,
  budget: Budget,
  credit: Credit,
): { settled: Settled[]; remaining: Block[] } {
  // The XOR of a variable's unsolved blocks names the last of them.
  const blockCount = new Int32Array(affine.costs.length);
  const blockXor = new Int32Array(affine.costs.length);
  blocks.forEach(({ variables }, number) => {
    for (const variable of variables) {
      blockCount[variable]++;
      blockXor[variable] ^= number;
    }
  });
  const isShared = (variable: number): boolean => blockCount[variable] > 1;
  const joints = Int32Array.from(blocks, ({ variables }) =>
    variables.reduce((count, id) => count + Number(isShared(id)), 0),
  );
  const leaves = new MinHeap();
  joints.forEach((count, number) => count <= 1 && leaves.push(blocks[number].variables.length, number));

  const settled: Settled[] = [];
  const isSettled = new Uint8Array(blocks.length);
  while (leaves.size > 0 && !budget.isOver()) {
    const number = leaves.pop();
    const { variables } = blocks[number];
    const joint = variables.findIndex(isShared);
    const costs = Float64Array.from(variables).map((variable, at) => (at === joint ? 0 : affine.costs[variable]));
    const solver = blockSolver(blocks[number], definedTerms, costs, budget);
    const ifZero = solver?.minimise(joint < 0 ? undefined : { variable: joint, value: 0 });
    const ifOne = joint < 0 ? ifZero : solver?.minimise({ variable: joint, value: 1 });
    if (solver === undefined || ifZero === undefined || ifOne === undefined) continue;

    credit(solver.method, variables.length - (joint < 0 ? 0 : 1));
    settled.push({ variables, joint, points: [ifZero.point, ifOne.point] });
    isSettled[number] = 1;
    affine.constant += ifZero.value;
    if (joint < 0) continue;
    const shared = variables[joint];
    affine.costs[shared] += ifOne.value - ifZero.value;
    const other = (blockXor[shared] ^= number);
    if (--blockCount[shared] === 1 && --joints[other] === 1) leaves.push(blocks[other].variables.length, other);
  }
  return { settled, remaining: blocks.filter((_, number) => !isSettled[number]) };
}

function joinBlocks(blocks: readonly Block[], affine: Affine): { ordered: OrderedModel; kept: Int32Array } {
  const isKept = new Uint8Array(affine.costs.length);
  for (const block of blocks) for (const variable of block.variables) isKept[variable] = 1;
  const kept = new IntList();
  const numberOf = new Int32Array(isKept.length);
  const terms = new TermList();
  affine.costs.forEach((cost, variable) => {
    if (!isKept[variable]) return;
    if (cost !== 0) terms.push(cost, [literalOf(kept.length)]);
    numberOf[variable] = kept.length;
    kept.push(variable);
  });
  const precedences = new IntList();
  for (const { variables, polynomial, precedences: pairs } of blocks) {
    const renumbered = variables.map((variable) => numberOf[variable]);
    terms.pushAll(polynomial, (local) => renumbered[local]);
    for (const local of pairs) precedences.push(numberOf[variables[local]]);
  }
  const ordered = {
    size: kept.length,
    objective: terms.toPolynomial(affine.constant),
    precedences: precedences.view(),
  };
  return { ordered, kept: kept.view() };
}
