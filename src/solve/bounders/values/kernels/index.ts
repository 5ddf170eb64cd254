/** Soft arc consistency on a residual network, in AssemblyScript. It uses only instructions whose results the standard fixes. */
import { Row, Variable } from "./records";
import { enforce, useScratch } from "./rows";
import { culprit, domainAt, enter, fixings, gap, narrow, node, visit, work } from "./values";

const VARIABLE: i32 = offsetof<Variable>();
const ROW: i32 = offsetof<Row>();
const HORIZON: i64 = 4;

let variables: i32 = 0;
let variableCount: i32 = 0;
let rows: i32 = 0;
let rowCount: i32 = 0;

export function open(ownVariables: i32, ownVariableCount: i32, ownRows: i32, ownRowCount: i32, scratch: i32): void {
  variables = ownVariables;
  variableCount = ownVariableCount;
  rows = ownRows;
  rowCount = ownRowCount;
  useScratch(scratch);
}

/**
 * Raises the bound of a frame in which `changed` has lost values, or −1. It sweeps to and fro while that fixes
 * variables, or HORIZON more sweeps at the same pace would pass the limit. False once it is passed.
 */
export function propagate(frame: i32, limit: i32, changed: i32): bool {
  enter(frame, limit);
  if (changed >= 0 && !narrow(variableAt(changed))) return false;
  for (let before = gap(), fixed = fixings; sweep(); before = gap(), fixed = fixings)
    if (fixings === fixed && (before - gap()) * HORIZON <= gap()) return true;
  return false;
}

/** The variable at which the last node was closed; negative if a row alone closed it. */
export function lastCulprit(): i32 {
  return culprit === 0 ? -1 : (culprit - variables) / VARIABLE;
}

export function lastWork(): i32 {
  return work;
}

function sweep(): bool {
  const isForward = <bool>(node().isForward ^= 1);
  for (let at = 0; at < variableCount; at++) {
    const variable = variableAt(isForward ? at : variableCount - 1 - at);
    if (!domainAt(variable.domain).isFixed && !visit(variable, isForward)) return false;
  }
  for (let at = 0; at < rowCount; at++) if (!enforce(changetype<Row>(rows + at * ROW))) return false;
  return true;
}

function variableAt(index: i32): Variable {
  return changetype<Variable>(variables + index * VARIABLE);
}
