/** Whether a bounder can use enough of a model to be worth opening. */
import { operandsOf } from "../../model/defined-terms.js";
import { constraintCount, FIRST_DEFINED, isDefinedTerm, type Model } from "../../model/model.js";
import { allLiterals, termCount, termLiterals, variableOf } from "../../model/polynomial.js";
import type { Selection } from "../search/bounder.js";

/** Of a larger objective, this many terms at even distances stand for all. */
const MOST_SAMPLES = 100_000;

/** True if the selection holds at least this share of the model's factors. A defined term counts as those of its operands. */
export function takesMostOf(model: Model, selection: Selection, share = 0.5): boolean {
  const { objective, definedTerms, constraints } = model;
  const sizes = definedTerms.map((term) => operandsOf(term).reduce((sum, own) => sum + allLiterals(own).length, 0));
  let takenLessLeft = 0;
  const stride = Math.ceil(termCount(objective) / MOST_SAMPLES);
  for (let term = 0; term < termCount(objective); term += stride) {
    const literals = termLiterals(objective, term);
    const last = variableOf(literals[literals.length - 1]);
    const size = literals.length + (isDefinedTerm(last) ? sizes[last - FIRST_DEFINED] : 0);
    takenLessLeft += stride * (selection.takesTerm(literals) ? size * (1 - share) : -size * share);
  }
  const { terms, firstTerm } = constraints;
  for (let row = 0; row < constraintCount(model); row++) {
    const size = terms.starts[firstTerm[row + 1]] - terms.starts[firstTerm[row]];
    takenLessLeft += selection.takesRow(row) ? size * (1 - share) : -size * share;
  }
  return takenLessLeft >= 0;
}

/** True for a product of at most so many variables, with no defined term among them. */
export function isProductOfAtMost(count: number, literals: Int32Array): boolean {
  return literals.length <= count && !isDefinedTerm(variableOf(literals[literals.length - 1]));
}
