/** Finds structure in polynomial constraints: g ≤ b is an epigraph like the objective, and an equation is two. */
import { constraintBody, constraintCount, isDefinedTerm, variableCount } from "../../model/model.js";
import { allLiterals, negated, termCount, variableOf } from "../../model/polynomial.js";
import { analyzeFunction } from "../analyze.js";
import type { FunctionPlan, Plan } from "../plan.js";

/** sign · body ≤ bound */
export interface Epigraph extends FunctionPlan {
  readonly constraint: number;
  readonly sign: 1 | -1;
}

/** Each analysis costs about as much as the model has variables; constraints past this total keep their plain rows. */
const WORK = 20_000_000;
const WORK_PER_ANALYSIS = 2000;
const REACH = 6;
/** With fewer factors than a triangle has, a polynomial's textbook rows are its envelope or close to it. */
const LEAST_EXTRA_FACTORS = 3;

export function findEpigraphs({ model, definedTerms }: Plan): Epigraph[] {
  const epigraphs: Epigraph[] = [];
  const scope = { variables: model.variables, definedTerms };
  let work = WORK;
  for (let constraint = 0; constraint < constraintCount(model) && work > 0; constraint++) {
    const body = constraintBody(model, constraint);
    const literals = allLiterals(body);
    const isNonlinear = termCount(body) > 1 && literals.length - termCount(body) >= LEAST_EXTRA_FACTORS;
    if (!isNonlinear && !(definedTerms.length > 0 && literals.some((literal) => isDefinedTerm(variableOf(literal)))))
      continue;
    for (const sign of [1, -1] as const) {
      if (!Number.isFinite(sign === 1 ? model.constraints.upper[constraint] : model.constraints.lower[constraint]))
        continue;
      work -= variableCount(model) + WORK_PER_ANALYSIS + 100 * literals.length;
      epigraphs.push({
        constraint,
        sign,
        ...analyzeFunction(scope, sign === 1 ? body : negated(body), new Int32Array(0), REACH),
      });
    }
  }
  return epigraphs;
}
