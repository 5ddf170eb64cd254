/** How large a bucket's table must be before its bound is of use, from the model's density and order alone. */
import type { OneHotGroups } from "../../../analysis/constraints/one-hot-groups.js";
import { operandsOf } from "../../../model/defined-terms.js";
import { constraintBody, constraintCount, variableCount, type Model } from "../../../model/model.js";
import { allLiterals, literalOf, termCount, variableOf } from "../../../model/polynomial.js";
import { TermIndex } from "../../../model/term-index.js";
import { WIDEST } from "../../network/layout.js";
import { variablesOf } from "../../network/variables.js";

/** Elimination adds neighbours, so a table has to hold more variables than one has at the start. */
const FILL = 1.5;
const WORK_PER_ENTRY = 5;

const known = new WeakMap<Model | OneHotGroups, number>();

/** Of filling a table on each variable's neighbours in terms and short rows, or else the one table on all variables. */
export function workOfUsefulTables(model: Model, groups: OneHotGroups | undefined): number {
  const work = known.get(groups ?? model) ?? measure(model, groups);
  known.set(groups ?? model, work);
  return work;
}

function measure(model: Model, groups: OneHotGroups | undefined): number {
  const { sizes, ownerOf, binaryOf } = variablesOf(model, groups);
  const { objective, definedTerms } = model;
  const pairs = new TermIndex();
  const pair = new Int32Array(2);
  const isDense = (): boolean => pairs.size > 32 * sizes.length;
  function join(literals: Int32Array, start = 0, end = literals.length): void {
    for (let at = start + 1; at < end && !isDense(); at++)
      for (let before = start; before < at && variableOf(literals[at]) < variableCount(model); before++) {
        const [a, b] = [ownerOf[variableOf(literals[at])], ownerOf[variableOf(literals[before])]];
        pair[0] = Math.min(a, b);
        pair[1] = Math.max(a, b);
        if (a !== b) pairs.intern(pair);
      }
  }
  for (let term = 0; term < termCount(objective) && !isDense(); term++)
    join(objective.literals, objective.starts[term], objective.starts[term + 1]);
  for (let row = 0; row < constraintCount(model) && !isDense(); row++) {
    const literals = allLiterals(constraintBody(model, row));
    if (2 ** literals.length <= WIDEST.binaries) join(literals.toSorted());
  }
  for (const term of definedTerms) {
    if (isDense()) break;
    // One member of each group stands for all.
    if (term.kind === "table" && groups) join(Int32Array.of(literalOf(term.rows[0]), literalOf(term.columns[0])));
    else join(Int32Array.from(new Set(operandsOf(term).flatMap((operand) => [...allLiterals(operand)]))).sort());
  }
  const [values, degree] = [binaryOf.length / sizes.length, (2 * pairs.size) / sizes.length];
  const width = Math.min(FILL * degree, isDense() ? Infinity : widthInOrder(pairs.literals.view(), sizes.length));
  return WORK_PER_ENTRY * Math.min(sizes.length * values ** width, values ** sizes.length);
}

/** Of eliminating the variables as they are declared: the most that, at one time, have a neighbour among those gone. */
function widthInOrder(ends: Int32Array, size: number): number {
  const earliest = Int32Array.from({ length: size }, (_, variable) => variable);
  for (let at = 0; at < ends.length; at += 2) earliest[ends[at + 1]] = Math.min(earliest[ends[at + 1]], ends[at]);
  const joining = new Int32Array(size);
  for (const variable of earliest) joining[variable]++;
  let [width, widest] = [0, 0];
  for (const count of joining) widest = Math.max(widest, (width += count - 1));
  return widest;
}
