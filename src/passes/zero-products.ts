/** A row that leaves none of its products of k binaries room to be 1 is, for each, the linear row Σ factors ≤ k − 1. */
import { ConstraintList } from "../model/constraint-list.js";
import { constraintBody, constraintCount, isBinary, isLinear, type Model } from "../model/model.js";
import { PolynomialBuilder } from "../model/polynomial-builder.js";
import { allLiterals, isComplemented, termCount, termLiterals, variableOf } from "../model/polynomial.js";
import type { Pass } from "./pass.js";

export const zeroProducts: Pass = {
  name: "writing products that must be 0 as linear rows",
  keeps: "an optimum",
  apply(model) {
    const { lower, names, lines } = model.constraints;
    const isZero = lower.map((_, row) => Number(forcesZero(model, row)));
    if (!isZero.includes(1)) return undefined;
    const [rows, sum] = [new ConstraintList(), new PolynomialBuilder()];
    for (let row = 0; row < constraintCount(model); row++) {
      const body = constraintBody(model, row);
      if (!isZero[row]) rows.copy(model, row);
      for (let term = 0; isZero[row] && term < termCount(body); term++) {
        const literals = termLiterals(body, term);
        for (const literal of literals) sum.addLinear(isComplemented(literal) ? -1 : 1, variableOf(literal));
        sum.drainInto(rows.terms);
        rows.end(-Infinity, literals.filter((literal) => !isComplemented(literal)).length - 1, names[row], lines[row]);
      }
    }
    return { model: { ...model, constraints: rows.finish() } };
  },
};

function forcesZero(model: Model, row: number): boolean {
  const { lower, upper, exactSides } = model.constraints;
  if (lower[row] > 0 || upper[row] < 0 || (lower[row] < 0 && upper[row] > 0)) return false;
  const body = constraintBody(model, row);
  const hasOneSign = [1, -1].some(
    (sign) => (sign > 0 ? upper : lower)[row] === 0 && body.coefficients.every((value) => sign * value > 0),
  );
  const isPlain = !exactSides?.has(2 * row) && !exactSides?.has(2 * row + 1) && !isLinear(body);
  return hasOneSign && isPlain && allLiterals(body).every((literal) => isBinary(model, variableOf(literal)));
}
