/** Reads a full grid of numbers, with the labels along its top and left. */
import { counted, fail } from "../../model/diagnostics.js";
import { IntList } from "../../base/growable.js";
import { Cells, checkCellCount, textOf } from "./cells.js";
import type { Frame } from "./frame.js";
import { isJson } from "./json-scanner.js";
import { readJson } from "./json-layouts.js";
import { asLabel, findLayout, frameLayout, UNNAMED } from "./matrix-layout.js";
import { readNumbers, surveyCells } from "./numbers.js";
import { extentOf } from "./records.js";
import { delimitedRows, rowsOf, type RowSource } from "./row-source.js";
import { quoteCell, type Matrix, type MatrixOptions } from "./table.js";

const SAY_LABELS = "if the first row or column holds labels, add header = true or labels = true after the file's name";

export function readMatrix(content: string | RowSource | Frame, file: string, options: MatrixOptions = {}): Matrix {
  const given = typeof content === "string" ? sourceOf(content, file) : content;
  const source = "rows" in given ? rowsOfFrame(given, file) : given;
  const layout = "rows" in given ? frameLayout(given, source, options) : findLayout(source, options);
  const { skipped, top, hasRowLabels, isGuess = false, mayBeTitle = false, index, mayBeRowNumbers } = layout;
  const sayLabels = options.isModel ? [] : [SAY_LABELS];
  const firstColumn = hasRowLabels ? 1 : 0;
  const cells = new Cells(true);
  const lines = new IntList();
  const rowLabels: string[] = [];
  let columnCount = 0;
  let seen = 0;
  source.forEach((row, line) => {
    if (seen++ < skipped) return;
    // A frame's last column is one even where it is empty.
    const count = Math.max(0, ("rows" in given ? row.length : extentOf(row)) - firstColumn);
    if (lines.length === 0) columnCount = count;
    if (count !== columnCount) {
      const message = `row ${lines.length + 1} has ${counted(count, "number")}, but row 1 has ${columnCount}`;
      const hint = lines.length === 1 ? ["write 0 where there is no value", ...sayLabels].join("; ") : undefined;
      fail("input", { file, line, column: 1, code: "ragged-matrix", message, hint });
    }
    lines.push(line);
    checkCellCount(cells.length + count, { file, line, column: 1 });
    if (hasRowLabels) rowLabels.push(asLabel(textOf(row[0])));
    for (let at = 0; at < count; at++) cells.push(row[firstColumn + at]);
  });
  if (cells.length === 0)
    fail("input", { file, line: 1, column: 1, code: "empty-matrix", message: "the file holds no numbers" });

  function refuse(at: number, problem: string, hint: string | undefined): never {
    const [row, column] = [Math.floor(at / columnCount), (at % columnCount) + 1];
    const message = `row ${row + 1}, column ${column}: ${problem}`;
    const hints = [hint, ...(row === 0 || column === 1 ? sayLabels : [])].filter((each) => each !== undefined);
    const cell = { index: firstColumn + column - 1, separator: source.separator };
    const place = { file, line: lines.data[row], column, cell };
    return fail("input", { ...place, code: "cell-not-a-number", message, hint: hints.join("; ") || undefined });
  }
  const read = readNumbers(cells, surveyCells(cells, options.decimal), {
    separator: source.separator,
    hasDeclaredFractions: cells.hasDeclaredFractions,
  });
  if (!("values" in read)) refuse(read.row, `${quoteCell(cells.textAt(read.row))} ${read.problem}`, read.hint);
  const empty = read.values.findIndex(Number.isNaN);
  if (empty !== -1) refuse(empty, "the cell is empty, but a number is needed", "write 0 where there is no value");
  const { doubt, ...numbers } = read;
  const warnings = [...(given.warnings ?? [])];
  if (doubt) {
    const [line, message] = [
      lines.data[Math.floor(doubt.row / columnCount)],
      `${quoteCell(cells.textAt(doubt.row))} ${doubt.problem}`,
    ];
    warnings.push({ file, line, column: 1, code: "ambiguous-number", message, hint: doubt.hint });
  }
  const hasColumnLabels = top?.length === columnCount || top?.length === columnCount + firstColumn;
  return {
    ...numbers,
    rowCount: lines.length,
    columnCount,
    line: lines.data[0],
    rowLabels: hasRowLabels ? rowLabels : index,
    columnLabels: hasColumnLabels ? top.slice(-columnCount).map(asLabel) : layout.numberedColumns,
    hasNamedRows: hasRowLabels && top?.length === columnCount + 1 && !UNNAMED.test(top[0]),
    isOpen: {
      top: options.header === undefined && (!hasColumnLabels || mayBeTitle),
      left: index ? mayBeRowNumbers === true : options.labels === undefined && !hasRowLabels,
    },
    warnings,
    isGuess,
    mayBeTitle,
    mayBeRowNumbers,
  };
}

function sourceOf(text: string, file: string): RowSource | Frame {
  if (!isJson(text, file)) return delimitedRows(text, file, "grid");
  const content = readJson(text, file);
  if (typeof content !== "function") return content;
  return rowsOf((visit) =>
    content((cells, line, keys) => {
      if (keys)
        refuseJson(file, line, "a row of a matrix must be a list of numbers, not an object", "read it as a table");
      visit(cells.length > 0 ? cells : [""], line);
    }),
  );
}

function rowsOfFrame({ columns, index, rows, mayBeTransposed }: Frame, file: string): RowSource {
  const isSymmetric = (): boolean =>
    rows.length === columns?.length &&
    rows.every(
      ({ cells }, i) =>
        index?.[i] === columns[i] && cells.every((cell, j) => textOf(cell) === textOf(rows[j].cells[i])),
    );
  if (mayBeTransposed && !isSymmetric()) {
    const hint = 'save a list of rows, or from pandas use to_json(orient="split")';
    refuseJson(file, 1, "this object does not say whether its members are the rows or the columns", hint);
  }
  return rowsOf((visit) => rows.forEach(({ cells, line }) => visit(cells, line)));
}

function refuseJson(file: string, line: number, message: string, hint: string): never {
  return fail("input", { file, line, column: 1, code: "bad-json", message, hint });
}
