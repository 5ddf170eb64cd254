/** A model over binaries as a sum of tables: one for each term, and one of 0 and Infinity for each constraint. */
import { operandsOf } from "../../../model/defined-terms.js";
import { evaluatorAt } from "../../../model/evaluate.js";
import {
  constraintBody,
  constraintCount,
  FIRST_DEFINED,
  isDefinedTerm,
  variableCount,
  type Model,
} from "../../../model/model.js";
import { sliceTerms, termCount, variableOf, type Polynomial } from "../../../model/polynomial.js";
import type { Factor } from "../../../base/elimination/tables.js";
import { magnitudesIn } from "../../../model/precision.js";
import { tabulate } from "../../../model/tabulate.js";

const MAX_SCOPE = 20;
/** A table with a minimum in it is filled point by point, which costs about this many times as much. */
const MINIMUM_COST = 64;
const MAX_ENTRIES = 2 ** 24;
/** Rounding must not forbid a feasible point. One that is wrongly let through is caught when the answer is checked. */
const ROOM = 2 * MAX_SCOPE * Number.EPSILON;

/** Undefined if the tables would be too large. */
export function tablesOf(model: Model, mostEntries = Infinity): Factor[] | undefined {
  const definedScopes: number[][] = [];
  for (const term of model.definedTerms) definedScopes.push([...new Set(operandsOf(term).flatMap(scopeOf))]);
  function scopeOf(polynomial: Polynomial): number[] {
    const scope = new Set<number>();
    const { starts, literals } = polynomial;
    for (let at = starts[0]; at < starts[termCount(polynomial)] && scope.size <= MAX_SCOPE; at++) {
      const id = variableOf(literals[at]);
      if (!isDefinedTerm(id)) scope.add(id);
      else for (const variable of definedScopes[id - FIRST_DEFINED]) scope.add(variable);
    }
    return [...scope];
  }

  const point = new Uint8Array(variableCount(model));
  let entries = 0;
  function factorOf(polynomial: Polynomial): Factor | undefined {
    const scope = scopeOf(polynomial);
    const isCompound = model.definedTerms.length > 0 && usesDefinedTerm(polynomial);
    entries += 2 ** scope.length * (isCompound ? MINIMUM_COST : 1);
    if (scope.length > MAX_SCOPE || entries > Math.min(mostEntries, MAX_ENTRIES)) return undefined;
    if (!isCompound) return { scope, table: tabulate(polynomial, scope) };
    const table = new Float64Array(1 << scope.length).map((_, index) => {
      scope.forEach((variable, bit) => (point[variable] = (index >> bit) & 1));
      return evaluatorAt(model, point)(polynomial);
    });
    return { scope, table };
  }

  const magnitudeOf = magnitudesIn(model);
  const factors: Factor[] = [{ scope: [], table: Float64Array.of(model.objective.constant) }];
  for (let constraint = 0; constraint < constraintCount(model); constraint++) {
    const body = constraintBody(model, constraint);
    const factor = factorOf(body);
    if (factor === undefined) return undefined;
    const room = ROOM * magnitudeOf(body);
    const lower = model.constraints.lower[constraint] - room;
    const upper = model.constraints.upper[constraint] + room;
    factors.push({ ...factor, table: factor.table.map((value) => (lower <= value && value <= upper ? 0 : Infinity)) });
  }
  const slopes = new Float64Array(point.length);
  for (let term = 0; term < termCount(model.objective); term++) {
    const factor = factorOf(sliceTerms(model.objective, term, term + 1));
    if (factor === undefined) return undefined;
    moveSlopes(factor, slopes);
    if (factor.scope.length === 1) factors[0].table[0] += factor.table[0];
    else factors.push(factor);
  }
  slopes.forEach((slope, variable) => factors.push({ scope: [variable], table: Float64Array.of(0, slope) }));
  return factors;
}

/** Takes each variable's mean effect out of the table. Mini-buckets give far better bounds on pure interactions. */
function moveSlopes({ scope, table }: Factor, slopes: Float64Array): void {
  scope.forEach((variable, place) => {
    const bit = 1 << place;
    let sum = 0;
    for (let at = bit; at < table.length; at = (at + 1) | bit) sum += table[at] - table[at ^ bit];
    const slope = sum / (table.length / 2);
    for (let at = bit; at < table.length; at = (at + 1) | bit) table[at] -= slope;
    slopes[variable] += slope;
  });
}

function usesDefinedTerm(polynomial: Polynomial): boolean {
  const { starts, literals } = polynomial;
  return literals
    .subarray(starts[0], starts[termCount(polynomial)])
    .some((literal) => isDefinedTerm(variableOf(literal)));
}
