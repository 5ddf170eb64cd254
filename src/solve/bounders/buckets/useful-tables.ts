/** How large a bucket's table must be before its bound is of use, from the model's density alone. */
import type { OneHotGroups } from "../../../analysis/constraints/one-hot-groups.js";
import { operandsOf } from "../../../model/defined-terms.js";
import { constraintBody, constraintCount, variableCount, type Model } from "../../../model/model.js";
import { allLiterals, termCount, termLiterals, variableOf } from "../../../model/polynomial.js";
import { WIDEST } from "../../network/layout.js";
import { variablesOf } from "../../network/variables.js";

/** Elimination adds neighbours, so a table has to hold more variables than one has at the start. */
const FILL = 1.5;
const WORK_PER_ENTRY = 5;

/** Of filling a table on each variable's neighbours in terms and short rows, or else the one table on all variables. */
export function workOfUsefulTables(model: Model, groups: OneHotGroups | undefined): number {
  const { sizes, ownerOf, binaryOf } = variablesOf(model, groups);
  const { objective, definedTerms } = model;
  const pairs = new Set<number>();
  const isDense = (): boolean => pairs.size > 32 * sizes.length;
  function join(literals: Int32Array): void {
    for (let at = 1; at < literals.length && !isDense(); at++)
      for (let before = 0; before < at && variableOf(literals[at]) < variableCount(model); before++) {
        const [a, b] = [ownerOf[variableOf(literals[at])], ownerOf[variableOf(literals[before])]];
        if (a !== b) pairs.add(Math.min(a, b) * sizes.length + Math.max(a, b));
      }
  }
  for (let term = 0; term < termCount(objective) && !isDense(); term++) join(termLiterals(objective, term));
  for (let row = 0; row < constraintCount(model) && !isDense(); row++) {
    const literals = allLiterals(constraintBody(model, row));
    if (2 ** literals.length <= WIDEST.binaries) join(literals.toSorted());
  }
  for (const term of isDense() ? [] : definedTerms)
    join(Int32Array.from(new Set(operandsOf(term).flatMap((operand) => [...allLiterals(operand)]))).sort());
  const [values, degree] = [binaryOf.length / sizes.length, (2 * pairs.size) / sizes.length];
  return WORK_PER_ENTRY * Math.min(sizes.length * values ** (FILL * degree), values ** sizes.length);
}
