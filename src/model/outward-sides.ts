import { compare, fromNumber } from "../base/fraction.js";
import { denominatorOf } from "./decimals.js";
import { constraintBody, isDefinedTerm, type Model } from "./model.js";
import { allLiterals, variableOf } from "./polynomial.js";

/**
 * A relaxation in which no side's double is stricter than the side. Through a tiny coefficient, a last digit can hold a
 * continuous variable far from its optimum. On whole variables, a side that looks rounded is forgiven already.
 */
export function withOutwardSides(model: Model): Model {
  const { constraints, variables } = model;
  if (constraints.exactSides === undefined) return model;
  const sides = [constraints.lower.slice(), constraints.upper.slice()];
  const isWhole = (id: number): boolean => !isDefinedTerm(id) && variables.kinds[id] !== "continuous";
  for (const [key, exact] of constraints.exactSides) {
    const [row, side, outward] = [key >> 1, key & 1, key & 1 ? 1 : -1];
    const value = sides[side][row];
    if (compare(exact, fromNumber(value)) !== outward) continue;
    if (denominatorOf(value) > 0 || !allLiterals(constraintBody(model, row)).map(variableOf).every(isWhole))
      sides[side][row] += outward * Number.EPSILON * Math.abs(value);
  }
  return { ...model, constraints: { ...constraints, lower: sides[0], upper: sides[1] } };
}
