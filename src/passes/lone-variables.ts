/** In a linear model with no constraint, each variable goes to the bound that its cost favours. */
import { constraintCount } from "../model/model.js";
import { degreeOf, variableOf, ZERO } from "../model/polynomial.js";
import { selectVariables } from "./components.js";
import type { Pass } from "./pass.js";

export const loneVariables: Pass<Float64Array> = {
  name: "their bounds",
  keeps: "an optimum",
  apply(model) {
    const { objective, variables, definedTerms } = model;
    const { lower, upper } = variables;
    if (constraintCount(model) > 0 || definedTerms.length > 0 || degreeOf(objective) > 1) return undefined;
    const point = lower.map((least, variable) => Math.min(Math.max(0, least), upper[variable]));
    let constant = objective.constant;
    objective.coefficients.forEach((cost, term) => {
      const variable = variableOf(objective.literals[objective.starts[term]]);
      point[variable] = cost > 0 ? lower[variable] : upper[variable];
      constant += cost * point[variable];
    });
    if (!Number.isFinite(constant) || lower.some((least, variable) => least > upper[variable])) return undefined;
    const kept = new Int32Array(0);
    return {
      model: { ...model, variables: selectVariables(variables, kept), objective: { ...ZERO, constant } },
      kept,
      undo: point,
    };
  },
  undo: (values, point) => point.set(values),
};
