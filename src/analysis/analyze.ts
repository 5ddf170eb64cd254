/** Model → Plan: read the lattice, rewrite the objective on it, split it into blocks, and classify each. */
import { notTable, withOperands } from "../model/defined-terms.js";
import type { Model, Scope } from "../model/model.js";
import { termCount, type Polynomial } from "../model/polynomial.js";
import { splitIntoBlocks } from "./blocks/blocks.js";
import { classify } from "./blocks/classify.js";
import { reductionOn } from "./lattice/lattice-reduction.js";
import { findLattice } from "./lattice/lattice.js";
import type { FunctionPlan, Plan } from "./plan.js";

/** The most branch variables, and the largest width, that are looked for; a larger budget reaches further. */
const USUAL_REACH = 12;
const FURTHEST_REACH = 20;

export function analyzeModel(model: Model, options: { maxSize?: number } = {}): Plan {
  const lattice = findLattice(model);
  const reduce = reductionOn(lattice, termCount(model.objective) + model.definedTerms.length);
  const definedTerms = model.definedTerms.map((term) => withOperands(notTable(term), reduce));
  const affordable = Math.floor(Math.log2((options.maxSize ?? 0) / 64));
  const reach = Math.min(FURTHEST_REACH, Math.max(USUAL_REACH, affordable));
  const scope = { variables: model.variables, definedTerms };
  return {
    model,
    lattice,
    definedTerms,
    ...analyzeFunction(scope, reduce(model.objective), lattice.precedences, reach),
  };
}

export function analyzeFunction(
  scope: Scope,
  polynomial: Polynomial,
  precedences: Int32Array,
  reach: number,
): FunctionPlan {
  const { linear, blocks } = splitIntoBlocks(scope, polynomial, precedences);
  return { linear, blocks: blocks.map((block) => ({ ...block, ...classify(scope, block, reach) })) };
}
