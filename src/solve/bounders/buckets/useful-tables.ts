/** How large a bucket's table must be before its bound is of use, from the model's density and order alone. */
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
  const width = Math.min(FILL * degree, isDense() ? Infinity : widthInOrder(pairs, sizes.length));
  return WORK_PER_ENTRY * Math.min(sizes.length * values ** width, values ** sizes.length);
}

/** Of eliminating the variables as they are declared: the most that, at one time, have a neighbour among those gone. */
function widthInOrder(pairs: ReadonlySet<number>, size: number): number {
  const earliest = Int32Array.from({ length: size }, (_, variable) => variable);
  for (const pair of pairs) earliest[pair % size] = Math.min(earliest[pair % size], Math.floor(pair / size));
  const joining = new Int32Array(size);
  for (const variable of earliest) joining[variable]++;
  let [width, widest] = [0, 0];
  for (const count of joining) widest = Math.max(widest, (width += count - 1));
  return widest;
}
