/** What the bounders for quadratics take of a model. */
import { constraintBody, isDefinedTerm, isLinear, type Model } from "../../model/model.js";
import { termCount, termDegree, variableOf, type Polynomial } from "../../model/polynomial.js";
import type { Selection } from "../search/bounder.js";

/** With more other terms than this for each product of two, their ranges would make up most of the gap. */
const MOST_OTHER_TERMS = 0.1;

/** Terms of degree 2 at most, and the first so many linear rows. */
export function quadraticSelection(model: Model, mostRows: number): Selection {
  const linear = [...model.constraints.lower.keys()].filter((row) => isLinear(constraintBody(model, row)));
  const taken = new Set(linear.slice(0, mostRows));
  return {
    takesRow: (row) => taken.has(row),
    takesTerm: (literals) => literals.length <= 2 && !literals.some((literal) => isDefinedTerm(variableOf(literal))),
  };
}

/** `pairCount` of the objective and the rows together, since the kernel's prices bring a row's products into the objective. */
export function pricedPairCount({ objective, constraints }: Model): number {
  const inObjective = pairCount(objective);
  return inObjective > 0 || isLinear(objective) ? inObjective + pairCount(constraints.terms) : 0;
}

/** The products of two variables; 0 if they are not nearly all that is not linear. */
export function pairCount(objective: Polynomial): number {
  let [pairs, others] = [0, 0];
  for (let term = 0; term < termCount(objective); term++) {
    const degree = termDegree(objective, term);
    if (degree > 2 || isDefinedTerm(variableOf(objective.literals[objective.starts[term + 1] - 1]))) others++;
    else if (degree === 2) pairs++;
  }
  return others <= MOST_OTHER_TERMS * pairs ? pairs : 0;
}
