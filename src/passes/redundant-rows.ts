/** Drops the rows on binaries that no point breaks, since many passes and methods take only a model with no rows. */
import { ConstraintList } from "../model/constraint-list.js";
import { constraintBody, constraintCount, isBinary, isDefinedTerm, type Model } from "../model/model.js";
import { allLiterals, variableOf } from "../model/polynomial.js";
import type { Pass } from "./pass.js";

export const redundantRows: Pass = {
  name: "dropping rows that always hold",
  keeps: "an optimum",
  apply(model) {
    const isRedundant = model.constraints.lower.map((_, row) => +alwaysHolds(model, row));
    if (!isRedundant.includes(1)) return undefined;
    const rows = new ConstraintList();
    for (let row = 0; row < constraintCount(model); row++) if (!isRedundant[row]) rows.copy(model, row);
    return { model: { ...model, constraints: rows.finish() } };
  },
};

/** Judges only rows of whole numbers, whose sums are exact. */
function alwaysHolds(model: Model, row: number): boolean {
  const { terms, firstTerm, lower, upper, exactSides } = model.constraints;
  let [least, most] = [0, 0];
  for (let term = firstTerm[row]; term < firstTerm[row + 1]; term++) {
    const coefficient = terms.coefficients[term];
    if (!Number.isInteger(coefficient) || terms.exact?.has(terms.starts[term])) return false;
    if (coefficient < 0) least += coefficient;
    else most += coefficient;
    if (least < lower[row] || most > upper[row]) return false;
  }
  const isExact = Number.isSafeInteger(most - least) && !exactSides?.has(2 * row) && !exactSides?.has(2 * row + 1);
  const variables = allLiterals(constraintBody(model, row)).map(variableOf);
  const isOnBinaries = variables.every((id) => !isDefinedTerm(id) && isBinary(model, id));
  return isExact && isOnBinaries && lower[row] <= least && most <= upper[row];
}
