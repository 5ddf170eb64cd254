/** Divides the objective by its step. Doubles add whole numbers exactly, so the later passes then lose nothing. */
import { over, toNumber } from "../base/fraction.js";
import { isTooFineForDoubles, precisionOf, stepsIn } from "../model/precision.js";
import type { Polynomial } from "../model/polynomial.js";
import { exactConstant } from "../model/exact-value.js";
import { inBothForms } from "../model/squares.js";
import type { Pass } from "./pass.js";

export const wholeObjective: Pass = {
  name: "whole coefficients",
  keeps: "an optimum",
  apply(model) {
    const { objective } = model;
    if (model.definedTerms.length > 0 || objective.coefficients.every(Number.isInteger)) return undefined;
    const precision = precisionOf(model);
    const step = precision.isExact && !isTooFineForDoubles(precision) ? stepsIn(model)(objective) : undefined;
    if (step === undefined) return undefined;
    const divided = (polynomial: Polynomial): Polynomial => ({
      constant: toNumber(over(exactConstant(polynomial), step)),
      exactConstant: over(exactConstant(polynomial), step),
      coefficients: polynomial.coefficients.map((value) => Math.round(value / precision.step)),
      starts: polynomial.starts,
      literals: polynomial.literals,
    });
    const whole = inBothForms(objective, divided, ({ weight, sum }) => ({ weight: over(weight, step), sum }));
    return { model: { ...model, objective: whole }, scale: precision.step };
  },
};
