/** Reads a table from delimited text or JSON, as `decodeText` gives it, from a sheet, or from a frame. */
import { fail } from "../../model/diagnostics.js";
import { textOf } from "./cells.js";
import { mayBeRowNumbers, type Frame } from "./frame.js";
import { findHeader, findHeaderlessStart, holdsNames } from "./header.js";
import { readJson, type JsonRows } from "./json-layouts.js";
import { isJson } from "./json-scanner.js";
import { looksNumeric } from "./notation.js";
import { BLANKS, extentOf } from "./records.js";
import { delimitedRows, type RowSource } from "./row-source.js";
import { TableBuilder } from "./table-builder.js";
import { quoteCell, type Table, type TableOptions } from "./table.js";

const NAME_COLUMNS = 'if the file has none, name its columns: read("…", columns = ["from", "to"])';

export function readTable(content: string | RowSource | Frame, file: string, options: TableOptions = {}): Table {
  const source = typeof content === "string" ? sourceOf(content, file, options) : content;
  if (typeof source === "function") return readJsonRows(source, file, options);
  const table = "rows" in source ? readFrame(source, file, options) : readRows(source, file, options);
  return { ...table, warnings: [...(source.warnings ?? []), ...table.warnings] };
}

function sourceOf(text: string, file: string, { columns }: TableOptions): RowSource | Frame | JsonRows {
  return isJson(text, file) ? readJson(text, file) : delimitedRows(text, file, columns?.length ?? "header");
}

function readRows(source: RowSource, file: string, options: TableOptions): Table {
  const { columns } = options;
  const table = new TableBuilder(file);
  let firstLine: number;
  if (columns) {
    const start = findHeaderlessStart(source, columns);
    table.addHeader(start.header?.cells ?? columns, start.header?.line ?? 1);
    for (const { line } of start.leftOut) table.noteLeftOut(line, "it looks like a title or a header");
    firstLine = start.firstLine;
  } else {
    const header = findHeader(source) ?? refuseHeader(file, 1, "the file is empty, but a header is needed");
    addOwnHeader(table, header.cells, file, header.line);
    while (table.width < (source.width ?? 0)) table.addHeader([""], header.line);
    firstLine = header.line + 1;
  }
  source.forEach((cells, line) => {
    if (line < firstLine) return;
    if (source.separator === BLANKS && cells.length !== table.width) {
      table.refuseWidth(cells.length, line, "between spaces no cell can be empty, and one with a space needs quotes");
    }
    table.addRow(cells, line);
  });
  return table.finish(options, source.separator);
}

/** The labels of the rows become a last column called `index`, unless they may be row numbers. */
function readFrame(frame: Frame, file: string, options: TableOptions): Table {
  const { columns, rows } = frame;
  if (!columns) return readJsonRows((visit) => rows.forEach(({ cells, line }) => visit(cells, line)), file, options);
  const index = mayBeRowNumbers(frame) || columns.includes("index") ? undefined : frame.index;
  const table = new TableBuilder(file);
  // Joining frames repeats the names that they share. As among an object's keys, the last one holds.
  const lastOf = new Map(columns.map((name, at) => [name, at]));
  const names = columns.map((name, at) => (lastOf.get(name) === at ? name : ""));
  table.addHeader(index ? [...names, "index"] : names, 1);
  rows.forEach(({ cells, line }, at) => table.addRow(index ? [...cells, index[at]] : cells, line));
  const read = table.finish(options, ",");
  const differing = columns.filter((name, at) => {
    const last = lastOf.get(name) ?? at;
    return name !== "" && last !== at && rows.some(({ cells }) => textOf(cells[at]) !== textOf(cells[last]));
  });
  const warnings = [...new Set(differing)].map((name) => {
    const message = `columns that differ are called ${quoteCell(name)}, and the last is read`;
    return { file, line: 1, column: 1, code: "repeated-column", message, hint: "rename one of them" };
  });
  return { ...read, warnings: [...warnings, ...read.warnings] };
}

function readJsonRows(forEach: JsonRows, file: string, options: TableOptions): Table {
  const { columns } = options;
  const table = new TableBuilder(file);
  let isFirst = true;
  forEach((cells, line, keys) => {
    const opens = isFirst;
    isFirst = false;
    if (keys) return table.addKeyedRow(keys, cells, line);
    if (opens) {
      const names = cells.map(textOf);
      if (!columns || holdsNames(names, columns)) return addOwnHeader(table, names, file, line);
      table.addHeader(columns, line);
    }
    table.addRow(cells, line);
  });
  if (isFirst) table.addHeader(columns ?? options.text ?? [], 1);
  return table.finish(options, ",");
}

/** Trailing separators open no column, so that a cell under one is noticed. */
function addOwnHeader(table: TableBuilder, cells: readonly string[], file: string, line: number): void {
  const names = cells.slice(0, extentOf(cells));
  if (names.every(looksNumeric)) refuseHeader(file, line, "this row holds only numbers, but a header is needed");
  table.addHeader(names, line);
}

function refuseHeader(file: string, line: number, message: string): never {
  return fail("input", { file, line, column: 1, code: "no-header", message, hint: NAME_COLUMNS });
}
