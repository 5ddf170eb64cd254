/**
 * A continuous variable with whole bounds is whole in some optimum if each of its rows has it alone, times ±1, beside
 * whole terms and sides: with the others fixed, the objective is linear in it, and its interval has whole ends.
 * As an integer it can be branched on, and no longer keeps the objective off a grid.
 */
import { operandsOf } from "../model/defined-terms.js";
import { constraintBody, constraintCount, isDefinedTerm } from "../model/model.js";
import { allLiterals, termDegree, variableOf } from "../model/polynomial.js";
import type { Pass } from "./pass.js";

export const impliedIntegers: Pass = {
  name: "implied integers",
  keeps: "an optimum",
  apply(model) {
    const { variables, constraints, definedTerms } = model;
    const { kinds, lower, upper } = variables;
    if (!kinds.includes("continuous")) return undefined;
    const isWhole = kinds.map((kind, at) => kind === "continuous" && isShort(lower[at]) && isShort(upper[at]));
    for (const operand of definedTerms.flatMap(operandsOf))
      for (const id of allLiterals(operand).map(variableOf)) if (!isDefinedTerm(id)) isWhole[id] = false;

    for (let row = 0; row < constraintCount(model); row++) {
      const body = constraintBody(model, row);
      const { coefficients, starts, literals, exact } = body;
      const others = allLiterals(body)
        .map(variableOf)
        .filter((id) => isDefinedTerm(id) || kinds[id] === "continuous");
      const hasWholeSides = [constraints.lower[row], constraints.upper[row]].every(
        (side, at) => (isShort(side) || !Number.isFinite(side)) && !constraints.exactSides?.has(2 * row + at),
      );
      const isPlain = coefficients.every((value, term) => {
        const isAlone = termDegree(body, term) === 1 && Math.abs(value) === 1;
        const holdsIt = literals.subarray(starts[term], starts[term + 1]).some((own) => variableOf(own) === others[0]);
        return isShort(value) && !exact?.has(starts[term]) && (isAlone || !holdsIt);
      });
      if (others.length === 1 && hasWholeSides && isPlain) continue;
      for (const id of others) if (!isDefinedTerm(id)) isWhole[id] = false;
    }
    if (!isWhole.includes(true)) return undefined;
    return {
      model: {
        ...model,
        variables: { ...variables, kinds: kinds.map((kind, at) => (isWhole[at] ? "integer" : kind)) },
      },
    };
  },
};

function isShort(value: number): boolean {
  return Number.isInteger(value) && Math.abs(value) < 2 ** 20;
}
