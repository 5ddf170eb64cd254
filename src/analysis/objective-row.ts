/** Many files minimise c·t for a continuous variable t, and state the real objective as a row, L ≤ a·t + g(x) ≤ U. */
import { operandsOf } from "../model/defined-terms.js";
import type { Model } from "../model/model.js";
import {
  allLiterals,
  literalOf,
  termDegree,
  type Literal,
  type Polynomial,
  type VariableId,
} from "../model/polynomial.js";

export interface ObjectiveRow {
  /** t, which is the model's only continuous variable and occurs nowhere else. */
  readonly variable: VariableId;
  readonly constraint: number;
  /** c and a. */
  readonly cost: number;
  readonly weight: number;
  /** L or U: the one against which the objective pushes t. It is finite. */
  readonly side: number;
}

export function findObjectiveRow({ variables, definedTerms, objective, constraints }: Model): ObjectiveRow | undefined {
  const variable = variables.kinds.indexOf("continuous");
  if (variable < 0 || variables.kinds.lastIndexOf("continuous") !== variable) return undefined;
  const literal = literalOf(variable);
  const [inObjective, inRows] = [onlyTermOf(objective, literal), onlyTermOf(constraints.terms, literal)];
  const isInDefinedTerm = definedTerms.flatMap(operandsOf).some((operand) => allLiterals(operand).includes(literal));
  if (inObjective < 0 || inRows < 0 || isInDefinedTerm) return undefined;

  const constraint = constraints.firstTerm.findLastIndex((first) => first <= inRows);
  const [cost, weight] = [objective.coefficients[inObjective], constraints.terms.coefficients[inRows]];
  const side = (cost / weight > 0 ? constraints.lower : constraints.upper)[constraint];
  return Number.isFinite(side) ? { variable, constraint, cost, weight, side } : undefined;
}

/** The term that is the literal alone, if no other holds it; else −1. */
function onlyTermOf(polynomial: Polynomial, literal: Literal): number {
  const literals = allLiterals(polynomial);
  const at = literals.indexOf(literal);
  if (at < 0 || literals.lastIndexOf(literal) !== at) return -1;
  const term = polynomial.starts.indexOf(polynomial.starts[0] + at);
  return term >= 0 && termDegree(polynomial, term) === 1 ? term : -1;
}
