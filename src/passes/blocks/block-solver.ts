/** Minimises one block of a plan, plus linear terms, by the method that its structure allows. */
import { factorsOf, tableOf, topBags } from "../../analysis/width/factors.js";
import { fixAndSpread, orderOf } from "../../analysis/lattice/lattice.js";
import { FREE, type Block, type ComposedPart, type Part } from "../../analysis/plan.js";
import { unreachable } from "../../base/unreachable.js";
import type { DefinedTerm } from "../../model/defined-terms.js";
import { literalOf, termCount, TermList, type Polynomial } from "../../model/polynomial.js";
import { planBuckets } from "../../base/elimination/buckets.js";
import { eliminate } from "../../base/elimination/eliminate.js";
import type { Factor } from "../../base/elimination/tables.js";
import { Budget } from "../budget.js";
import { byMinimumNorm, suitsMinimumNorm } from "./by-minimum-norm.js";
import { searchFaces } from "./face-search.js";
import { nothingFixed, substitute, type Optimum } from "../ordered.js";
import { minimiseComposed } from "./term-networks.js";

/** A block this small is quickest as one table. */
const TABLE_VARIABLES = 5;
const BUCKET_WORK = 2000;
const ENTRY_WORK = 10;

export const ELIMINATION = "variable elimination";

export interface Fixing {
  readonly variable: number;
  readonly value: number;
}

export interface BlockSolver {
  /** For people. */
  readonly method: string;
  /** Undefined if the budget is over first. */
  minimise(fixing?: Fixing): Optimum | undefined;
}

/** Everything is in the block's local numbers. Undefined if the block has no exact description. */
export function blockSolver(
  block: Block,
  definedTerms: readonly DefinedTerm[],
  linear: Float64Array,
  budget: Budget,
): BlockSolver | undefined {
  const { hull } = block;
  if (block.variables.length <= TABLE_VARIABLES) return byTable(block, definedTerms, linear);
  switch (hull?.kind) {
    case undefined:
      return undefined;
    case "submodular":
      return byCuts(
        block,
        [{ polynomial: block.polynomial, branchVariables: [], switched: hull.switched }],
        linear,
        budget,
      );
    case "disjunction":
    case "composed":
      return byCuts(block, hull.parts, linear, budget);
    case "cycle":
      return byElimination(block, definedTerms, Int32Array.from(hull.cycle), linear, budget);
    case "bags": {
      const top = topBags(block.variables.length, hull.decomposition);
      return byElimination(
        block,
        definedTerms,
        Int32Array.from(top.keys()).sort((a, b) => top[a] - top[b]),
        linear,
        budget,
      );
    }
    default:
      return unreachable(hull);
  }
}

function byTable(block: Block, definedTerms: readonly DefinedTerm[], linear: Float64Array): BlockSolver {
  const values = tableOf(definedTerms, block);
  linear.forEach((cost, bit) => {
    for (let index = 0; index < values.length; index++) values[index] += cost * ((index >> bit) & 1);
  });
  return {
    method: ELIMINATION,
    minimise(fixing) {
      let best = -1;
      for (let index = 0; index < values.length; index++) {
        if (fixing !== undefined && ((index >> fixing.variable) & 1) !== fixing.value) continue;
        if (best < 0 || values[index] < values[best]) best = index;
      }
      return { value: values[best], point: new Uint8Array(linear.length).map((_, bit) => (best >> bit) & 1) };
    },
  };
}

function byElimination(
  block: Block,
  definedTerms: readonly DefinedTerm[],
  order: Int32Array,
  linear: Float64Array,
  budget: Budget,
): BlockSolver | undefined {
  const factors: Factor[] = Array.from(linear, (cost, variable) => ({
    scope: [variable],
    table: Float64Array.of(0, cost),
  }));
  for (const factor of factorsOf(definedTerms, block)) factors.push(factor);
  const schedule = planBuckets(
    factors.map(({ scope }) => scope),
    order,
    { width: Infinity, split: false },
  );
  if (schedule === undefined) return undefined;
  const work = schedule.buckets.reduce((sum, [{ scope }]) => sum + BUCKET_WORK + ENTRY_WORK * 2 ** scope.length, 0);
  return {
    method: ELIMINATION,
    minimise(fixing) {
      if (!budget.affords(work)) return undefined;
      if (fixing === undefined) return eliminate(factors, schedule, budget);
      const own = factors[fixing.variable];
      const table = own.table.with(1 - fixing.value, Infinity);
      return eliminate(factors.with(fixing.variable, { ...own, table }), schedule, budget);
    },
  };
}

function byCuts(
  block: Block,
  parts: readonly (Part | ComposedPart)[],
  linear: Float64Array,
  budget: Budget,
): BlockSolver {
  const { precedences } = block;
  const size = linear.length;
  let method =
    parts.length === 1 && parts[0].branchVariables.length === 0 ? "minimum cuts" : "minimum cuts on faces and pieces";
  return {
    get method() {
      return method;
    },
    minimise(fixing) {
      const fixed = nothingFixed(size);
      if (fixing !== undefined) fixAndSpread(orderOf(size, precedences), fixed, fixing.variable, fixing.value);
      let best: Optimum = { value: Infinity, point: new Uint8Array(size) };

      /** The better of `best` and the part's optimum. Past the block's variables, it has `total` − `size` of its own. */
      function search(part: Part, total: number): Optimum | undefined {
        const ordered = { size: total, objective: withLinear(part.polynomial, linear), precedences };
        const branchVariables = part.branchVariables.filter((variable) => fixed[variable] === FREE);
        const onAll = nothingFixed(total);
        onAll.set(fixed);
        const rest = fixing === undefined ? ordered : substitute(ordered, onAll);
        const found = searchFaces(rest, { ...part, branchVariables }, best, budget);
        return found && { ...found, point: found.point.map((value, at) => (onAll[at] === FREE ? value : onAll[at])) };
      }

      function searchComposed(part: ComposedPart): Optimum | undefined {
        const found = suitsMinimumNorm(part, size)
          ? byMinimumNorm({ ...part, polynomial: withLinear(part.polynomial, linear) }, precedences, fixed, budget)
          : undefined;
        if (found !== undefined) method = "the minimum-norm algorithm";
        return found ?? minimiseComposed(part, size, search, best.value);
      }

      for (const part of parts) {
        const found = "terms" in part ? searchComposed(part) : search(part, size);
        if (found === undefined) return undefined;
        if (found.value < best.value) best = found;
      }
      return best;
    },
  };
}

/** Like terms are not merged, which a cut network does not mind. */
function withLinear(polynomial: Polynomial, linear: Float64Array): Polynomial {
  const terms = new TermList();
  for (let term = 0; term < termCount(polynomial); term++) terms.pushTermOf(polynomial, term);
  linear.forEach((cost, variable) => cost !== 0 && terms.push(cost, [literalOf(variable)]));
  return terms.toPolynomial(polynomial.constant);
}
