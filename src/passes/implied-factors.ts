/** open · sqrt(Σ w·serves) needs no factor where each serves ≤ open, since a closed site's root is 0 anyway. */
import { readLattice } from "../analysis/lattice/lattice-readings.js";
import { operandsOf } from "../model/defined-terms.js";
import { evaluatorAt } from "../model/evaluate.js";
import {
  definedTermOf,
  FIRST_DEFINED,
  isBinary,
  isDefinedTerm,
  isLinear,
  variableCount,
  type Model,
} from "../model/model.js";
import {
  allLiterals,
  isComplemented,
  termCount,
  termLiterals,
  TermList,
  variableOf,
  type VariableId,
} from "../model/polynomial.js";
import { keepsSquares } from "../model/squares.js";
import type { Pass } from "./pass.js";

export const impliedFactors: Pass = {
  name: "implied factors",
  keeps: "an optimum",
  apply(model) {
    const { objective, definedTerms } = model;
    if (definedTerms.length === 0 || keepsSquares(objective)) return undefined;
    const uses = new Int32Array(definedTerms.length);
    for (const id of allLiterals(objective).map(variableOf)) if (isDefinedTerm(id)) uses[id - FIRST_DEFINED]++;
    let isImplied: ReturnType<typeof impliedTest> | undefined;
    const shortened = new Set<number>();
    for (let term = 0; term < termCount(objective); term++) {
      const literals = termLiterals(objective, term);
      if (literals.length !== 2 || isComplemented(literals[0])) continue;
      const [gate, id] = literals.map(variableOf);
      // A minimum in a second term would leave two like terms.
      if (!isBinary(model, gate) || !isDefinedTerm(id) || uses[id - FIRST_DEFINED] > 1) continue;
      if ((isImplied ??= impliedTest(model))(gate, id)) shortened.add(term);
    }
    if (shortened.size === 0) return undefined;

    const terms = new TermList();
    objective.coefficients.forEach((coefficient, term) => {
      terms.push(coefficient, termLiterals(objective, term), shortened.has(term) ? 1 : 0);
      terms.setExact(objective.exact?.get(objective.starts[term]));
    });
    const { constant, exactConstant } = objective;
    return { model: { ...model, objective: { ...terms.toPolynomial(constant), exactConstant } } };
  },
};

/** Whether the minimum is 0 in every solution in which the gate is. */
function impliedTest(model: Model): (gate: VariableId, minimum: VariableId) => boolean {
  const size = variableCount(model);
  const { precedences } = readLattice(model);
  const pairs = new Set<number>();
  for (let at = 0; at < precedences.length; at += 3) pairs.add(precedences[at + 1] * size + precedences[at + 2]);
  const valueAtZero = evaluatorAt(model, new Uint8Array(size));
  return (gate, minimum) => {
    const isBelow = (variable: VariableId): boolean => variable === gate || pairs.has(gate * size + variable);
    const pieces = operandsOf(definedTermOf(model, minimum));
    if (!pieces.every((piece) => isLinear(piece) && allLiterals(piece).map(variableOf).every(isBelow))) return false;
    const alone = new TermList();
    alone.pushLinear(1, minimum);
    return valueAtZero(alone.toPolynomial()) === 0;
  };
}
