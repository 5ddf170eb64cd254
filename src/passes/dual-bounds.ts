/**
 * A variable that costs more as it grows is never needed above the value at which every row that asks for more of it
 * is met whatever the others do. That bound lets a big-M row, such as flow ≤ 10⁹·open, shrink to what the demand needs,
 * and lets the search price the rows of a variable that had no bound.
 */
import { polynomialBounds } from "../model/bounds.js";
import { operandsOf } from "../model/defined-terms.js";
import { constraintBody, constraintCount, hasOnlyBinaries, isBinary, isDefinedTerm } from "../model/model.js";
import { allLiterals, termCount, termDegree, termLiterals, variableOf } from "../model/polynomial.js";
import { magnitudesIn } from "../model/precision.js";
import type { Pass } from "./pass.js";
import { hasLargeNumbers } from "./tight-rows.js";

export const dualBounds: Pass = {
  name: "bounds from costs",
  keeps: "an optimum",
  apply(model) {
    const { objective, constraints, variables, definedTerms } = model;
    if (hasOnlyBinaries(model)) return undefined;
    if (!variables.upper.includes(Infinity) && !constraints.lower.some((_, row) => hasLargeNumbers(model, row)))
      return undefined;
    // The most that any row can need of each variable; Infinity where more may pay.
    const needs = variables.lower.map((least, variable) => (isBinary(model, variable) ? Infinity : least));
    const exempt = (literals: Int32Array): void =>
      literals.forEach((literal) => isDefinedTerm(variableOf(literal)) || (needs[variableOf(literal)] = Infinity));
    for (const operand of definedTerms.flatMap(operandsOf)) exempt(allLiterals(operand));
    for (let term = 0; term < termCount(objective); term++)
      if (termDegree(objective, term) > 1 || objective.coefficients[term] < 0) exempt(termLiterals(objective, term));

    const magnitudeOf = magnitudesIn(model);
    for (let row = 0; row < constraintCount(model); row++) {
      const body = constraintBody(model, row);
      const [range, magnitude] = [polynomialBounds(model, body), magnitudeOf(body)];
      body.coefficients.forEach((weight, term) => {
        const variable = variableOf(body.literals[body.starts[term]]);
        if (termDegree(body, term) > 1 || isDefinedTerm(variable)) return exempt(termLiterals(body, term));
        const [side, worst] =
          weight > 0 ? [constraints.lower[row], range.lower] : [constraints.upper[row], range.upper];
        if (!Number.isFinite(side)) return;
        // The worst case has this variable at its lower bound.
        const least = variables.lower[variable];
        const noise = 1e-12 * ((Math.abs(side) + Math.abs(worst) + magnitude) / Math.abs(weight) + Math.abs(least));
        const need = Number.isFinite(worst) ? Math.ceil(least + (side - worst) / weight + noise) : Infinity;
        needs[variable] = Math.max(needs[variable], need);
      });
    }
    const upper = variables.upper.map((most, variable) =>
      needs[variable] > -Infinity ? Math.min(most, needs[variable]) : most,
    );
    return upper.some((most, variable) => most < variables.upper[variable])
      ? { model: { ...model, variables: { ...variables, upper } } }
      : undefined;
  },
};
