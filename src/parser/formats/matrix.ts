/** xᵀQx for a matrix Q as it is given, in any kind of file that `matrix(…)` reads. */
import { counted, fail, type Diagnostic } from "../../model/diagnostics.js";
import { failLimit, LIMITS } from "../../model/limits.js";
import { ModelBuilder } from "../../model/model-builder.js";
import type { Model } from "../../model/model.js";
import { PolynomialBuilder } from "../../model/polynomial-builder.js";
import type { ReadOptions } from "../read-options.js";
import { countsUp } from "../tables/matrix-layout.js";
import { openMatrix } from "../tables/open-data.js";
import type { Matrix } from "../tables/table.js";
import { isTotalLabel } from "../tables/total-row.js";
import { addNumberedVariables, verbOf } from "./numbered.js";

const SAME_LABELS = "give the rows and the columns the same labels, and write 0 where there is no value";

/** Which variable each row and each column stands for. */
interface Variables {
  readonly count: number;
  /** None if they are numbered from 0. */
  readonly names?: readonly string[];
  readonly ofRow: readonly number[];
  readonly ofColumn: readonly number[];
  readonly doubt?: Pick<Diagnostic, "code" | "message">;
}

export function readMatrixModel(content: string | Uint8Array, { file, sense = "min" }: ReadOptions): Model {
  const matrix = withoutNumbering(openMatrix(content, file, { isModel: true }));
  const { rowCount, columnCount, values, line } = matrix;
  const { count, names, ofRow, ofColumn, doubt } = variablesOf(matrix, file);
  const objective = new PolynomialBuilder();
  for (let row = 0; row < rowCount; row++) {
    for (let column = 0; column < columnCount; column++)
      objective.addQuadratic(values[row * columnCount + column], ofRow[row], ofColumn[column]);
    if (objective.size > LIMITS.terms) failLimit("terms", LIMITS.terms, { file });
  }
  const builder = new ModelBuilder(file);
  if (names === undefined) addNumberedVariables(builder, count, 0);
  else for (const name of names) builder.addVariable(name, "binary");
  builder.setObjective(sense, objective.finish());
  for (const warning of matrix.warnings) builder.warn(warning);
  if (doubt) builder.warn({ file, line, column: 1, ...doubt, hint: SAME_LABELS });
  const last = names?.at(-1) ?? "";
  if (count > 2 && isTotalLabel(last)) {
    const message = `the label ${JSON.stringify(last)} is read as a variable`;
    builder.warn({ file, code: "labels-ignored", message, hint: "if it heads sums, remove its row and its column" });
  }
  return builder.finish(`matrix (${count} by ${count}; ${verbOf(sense)} x'Qx as given)`);
}

/** 0, 1, 2, … along one side look like data, but not where they are all that keeps the matrix from being square. */
function withoutNumbering(matrix: Matrix): Matrix {
  const { rowCount, columnCount, values } = matrix;
  const size = Math.min(rowCount, columnCount);
  const isTall = rowCount > columnCount;
  const side = Array.from({ length: size }, (_, at) => String(values[isTall ? at : at * columnCount]));
  const isLabelled = (isTall ? matrix.columnLabels : matrix.rowLabels) !== undefined;
  if (rowCount + columnCount !== 2 * size + 1 || size === 1 || isLabelled || !countsUp(side)) return matrix;
  const square = values.filter((_, at) => (isTall ? at >= size : at % columnCount > 0));
  return { ...matrix, values: square, rowCount: size, columnCount: size };
}

/** A row and a column of one label are one variable. Positions count where the sides share no label, or both only count. */
function variablesOf(matrix: Matrix, file: string): Variables {
  const { rowCount, columnCount, rowLabels: rows } = matrix;
  const refuse = (code: string, message: string, hint?: string): never =>
    fail("input", { file, line: matrix.line, column: 1, code, message, hint });
  const columns = matrix.mayBeTitle && !rows ? undefined : matrix.columnLabels;
  const isPairs = rows !== undefined && columns !== undefined && arePairs(matrix, rows, columns);
  if (rowCount !== columnCount && !isPairs) {
    const message = `the matrix must be square, but has ${counted(rowCount, "row")} of ${counted(columnCount, "number")}`;
    const listHint = columnCount === 3 ? 'for lines of "i j weight", use --format qubo' : undefined;
    refuse("not-square", message, rows ? SAME_LABELS : listHint);
  }
  for (const labels of [rows ?? [], columns ?? []]) {
    if (labels.includes("")) refuse("bad-labels", "a label is empty");
    const places = new Map(labels.map((label, at) => [label, at]));
    const repeated = labels.find((label, at) => places.get(label) !== at);
    if (repeated !== undefined) refuse("bad-labels", `the label ${JSON.stringify(repeated)} is there twice`);
  }
  if (isPairs) {
    const labels = sortedUnion(rows, columns);
    const message = `the rows and the columns have different labels, so these name ${labels.length} variables in all`;
    return { ...byLabels(labels, rows, columns), doubt: { code: "labels-differ", message } };
  }

  const known = new Set(rows);
  const strangers = columns?.filter((label) => !known.has(label)) ?? [];
  if (rows && columns && strangers.length === 0) return byLabels(rows, rows, columns);
  const isShifted = rows !== undefined && columns !== undefined && countsUp(rows) && countsUp(columns);
  if (columns && strangers.length < columns.length && !isShifted)
    refuse("bad-labels", `the column ${JSON.stringify(strangers[0])} has no row of that label`, SAME_LABELS);
  const naming = [rows, columns].filter((labels) => labels !== undefined && !countsUp(labels));
  const inOrder = Array.from({ length: rowCount }, (_, at) => at);
  const cause = isShifted
    ? "one side's labels count from 0 and the other's from 1"
    : "no column has the label of a row";
  const message = `${cause}, so the columns are taken to be in the order of the rows`;
  const doubt = isShifted || naming.length === 2 ? { code: "labels-ignored", message } : undefined;
  return { count: rowCount, names: naming.at(0), ofRow: inOrder, ofColumn: inOrder, doubt };
}

/**
 * A pivoted list of pairs of whole numbers, whose sides each lack some labels. Its corner has a name.
 * Sides that share no label may be two names for the same things.
 */
function arePairs({ hasNamedRows }: Matrix, rows: readonly string[], columns: readonly string[]): boolean {
  if (!hasNamedRows || ![...rows, ...columns].every((label) => /^(?:0|-?[1-9]\d*)$/.test(label))) return false;
  const labels = sortedUnion(rows, columns);
  const isSquare = rows.length === columns.length;
  if (isSquare && labels.length === rows.length) return false;
  return !isSquare || labels.length < rows.length + columns.length || countsUp(labels);
}

function sortedUnion(rows: readonly string[], columns: readonly string[]): string[] {
  return [...new Set([...rows, ...columns])].sort((a, b) => Number(a) - Number(b));
}

function byLabels(labels: readonly string[], rows: readonly string[], columns: readonly string[]): Variables {
  const variableOf = new Map(labels.map((label, variable) => [label, variable]));
  const [ofRow, ofColumn] = [rows, columns].map((side) => side.map((label) => variableOf.get(label) ?? 0));
  return { count: labels.length, names: countsUp(labels) ? undefined : labels, ofRow, ofColumn };
}
