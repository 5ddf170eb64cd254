/** Models of binaries whose only constraints are precedences, which is what most passes work on. */
import { FREE } from "../analysis/plan.js";
import { IntList } from "../base/growable.js";
import { ConstraintList } from "../model/constraint-list.js";
import { constraintCount, hasOnlyBinaries, variableCount, type Model } from "../model/model.js";
import { PolynomialBuilder } from "../model/polynomial-builder.js";
import {
  degreeOf,
  isComplemented,
  literalOf,
  termCount,
  TermList,
  variableOf,
  type Polynomial,
} from "../model/polynomial.js";
import { roundingOf } from "../model/precision.js";
import { selectVariables } from "./components.js";
import type { Reduction } from "./pass.js";

export interface OrderedModel {
  readonly size: number;
  readonly objective: Polynomial;
  /** Pairs (upper, lower) with x[upper] ≥ x[lower]. */
  readonly precedences: Int32Array;
}

export interface Optimum {
  /** Infinity if no point is feasible. */
  readonly value: number;
  readonly point: Uint8Array;
}

/** Undefined unless every constraint is upper − lower ≥ 0, as `reducedTo` writes it. */
export function asOrdered(model: Model): OrderedModel | undefined {
  const { terms, firstTerm, lower, upper } = model.constraints;
  const count = constraintCount(model);
  if (model.definedTerms.length > 0 || !hasOnlyBinaries(model)) return undefined;
  for (let row = 0; row < count; row++) {
    const isPair = firstTerm[row + 1] === 2 * row + 2 && terms.starts[2 * row + 2] === 2 * row + 2;
    const isDifference = terms.coefficients[2 * row] === 1 && terms.coefficients[2 * row + 1] === -1;
    if (!isPair || !isDifference || lower[row] !== 0 || upper[row] !== Infinity) return undefined;
  }
  const precedences = terms.literals.subarray(0, 2 * count).map(variableOf);
  return { size: variableCount(model), objective: model.objective, precedences };
}

/** `ordered` is on the variables `kept` of the model, and was worked out in doubles. */
export function reducedTo<Undo>(model: Model, ordered: OrderedModel, kept: Int32Array, undo: Undo): Reduction<Undo> {
  const rows = new ConstraintList();
  for (let at = 0; at < ordered.precedences.length; at += 2) {
    rows.terms.pushLinear(1, ordered.precedences[at]);
    rows.terms.pushLinear(-1, ordered.precedences[at + 1]);
    rows.end(0, Infinity);
  }
  const variables = selectVariables(model.variables, kept);
  const reduced = { ...model, variables, definedTerms: [], objective: ordered.objective, constraints: rows.finish() };
  return { model: reduced, kept, undo, error: roundingOf(model) };
}

/** Substitutes the variables that `fixed` gives a value, and renumbers the rest. The fixings must be closed. */
export function restricted<Undo>(
  model: Model,
  ordered: OrderedModel,
  fixed: Int8Array,
  undo: Undo,
): Reduction<Undo> | undefined {
  const kept = new IntList();
  const renumbered = new Int32Array(ordered.size);
  for (let variable = 0; variable < ordered.size; variable++) {
    if (fixed[variable] !== FREE) continue;
    renumbered[variable] = kept.length;
    kept.push(variable);
  }
  if (kept.length === ordered.size) return undefined;
  return reducedTo(
    model,
    substitute(ordered, fixed, (variable) => renumbered[variable]),
    kept.view(),
    undo,
  );
}

export function nothingFixed(size: number): Int8Array {
  return new Int8Array(size).fill(FREE);
}

/** Leaves the fixed variables in no term and no precedence. */
export function substitute(
  ordered: OrderedModel,
  fixed: Int8Array,
  numberOf = (variable: number) => variable,
): OrderedModel {
  const { constant, coefficients, starts, literals } = ordered.objective;
  const objective = new PolynomialBuilder().addConstant(constant);
  const rest = new IntList();
  // A term that keeps the highest degree meets no other, so it need not be looked up.
  const [degree, longest] = [Math.max(2, degreeOf(ordered.objective)), new TermList()];
  for (let term = 0; term < termCount(ordered.objective); term++) {
    let isZero = false;
    rest.length = 0;
    for (let at = starts[term]; at < starts[term + 1] && !isZero; at++) {
      const variable = variableOf(literals[at]);
      const complemented = isComplemented(literals[at]);
      if (fixed[variable] === FREE) rest.push(literalOf(numberOf(variable), complemented));
      else isZero = fixed[variable] === Number(complemented);
    }
    if (isZero) continue;
    if (rest.length === degree) longest.push(coefficients[term], rest.data, 0, degree);
    else objective.add(coefficients[term], rest.data, 0, rest.length);
  }
  const newConstant = objective.drainInto(longest);
  const pairs = ordered.precedences;
  const precedences = pairs.filter((variable, at) => fixed[variable] === FREE && fixed[pairs[at ^ 1]] === FREE);
  return {
    size: ordered.size,
    objective: longest.toPolynomial(newConstant),
    precedences: precedences.map((id) => numberOf(id)),
  };
}
