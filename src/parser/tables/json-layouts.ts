/** The ways in which a JSON file holds rows: a list of them, one a line, and each `orient` of pandas' `to_json`. */
import { failLimit } from "../../model/limits.js";
import { textOf, type Cell } from "./cells.js";
import type { Frame, FrameRow } from "./frame.js";
import { JsonScanner, type VisitJsonRecord } from "./json-scanner.js";
import { looksNumeric } from "./notation.js";
import type { RowSource } from "./row-source.js";
import { chooseSheet, sheetRows, withCells, type SheetRow } from "./sheets.js";
import type { TableOptions } from "./table.js";

const MOST_MEMBERS = 2_000_000;
const ROWS_HINT = 'save the rows as one list: [{"name": "a", "value": 1}, …]';

/** A member of an object that holds a table. */
interface Member {
  readonly key: string;
  readonly kind: "rows" | "list" | "object" | "value";
  /** Stands at its value. */
  readonly scanner: () => JsonScanner;
}

interface Line extends FrameRow {
  readonly keys?: readonly string[];
}

/** Plain rows, which are scanned as they are visited. */
export type JsonRows = (visit: VisitJsonRecord) => void;

export function readJson(text: string, file: string): Frame | JsonRows {
  const start = new JsonScanner(text, file);
  // One list of rows is no row, whatever the file's ending says.
  const isNamedLines = /\.(?:jsonl|ndjson)(?:\.gz)?$/i.test(file) && !/^\s*\[\s*[[{]/.test(text);
  const isLines = isNamedLines || /^\s*[[{].*[\]}]\s*\n\s*[[{]/.test(text);
  if (!isLines && start.peek() === "{") {
    const content = readObject(start);
    start.end();
    return content;
  }
  return (visit) => {
    const scanner = new JsonScanner(text, file);
    if (isLines) while (scanner.peek() !== "") scanner.row(visit);
    else scanner.items("[", "]", () => scanner.row(visit));
    scanner.end();
  };
}

/** The Python package's stand-in for a workbook: `{"$sheets": {"Costs": …}}`, with a frame or a list of rows in each. */
export function holdsSheets(text: string): boolean {
  return text.startsWith('{"$sheets"');
}

export function readJsonSheet(text: string, file: string, wanted: TableOptions["sheet"]): Frame | RowSource {
  const [book] = membersOf(new JsonScanner(text, file));
  const sheets = membersOf(book.scanner()).map((member) => ({ ...member, name: member.key }));
  const { sheet, warnings } = chooseSheet(sheets, wanted, file);
  const content = sheet.kind === "object" ? readObject(sheet.scanner()) : rowsIn(sheet);
  if (typeof content !== "function") return { ...content, warnings };
  const rows: SheetRow[] = [];
  let line = 0;
  content((cells) => rows.push(...withCells({ cells: [...cells], line: ++line }, (cell) => cell)));
  return { ...sheetRows(rows), warnings };
}

function readObject(scanner: JsonScanner): Frame | JsonRows {
  const start = scanner.bookmark();
  const members = membersOf(scanner);
  const frame = splitFrame(members);
  if (frame) return frame;
  const [list, second] = members.filter(({ kind }) => kind === "rows");
  if (second) second.scanner().fail("this is a second list, and a table is read from one", ROWS_HINT);
  if (list) return rowsIn(list);
  const isAll = (kind: Member["kind"]): boolean => members.length > 0 && members.every((each) => each.kind === kind);
  if (isAll("object")) return nestedFrame(members);
  if (isAll("list")) return frameOfColumns(members);
  return start().fail("this object holds no list of rows", ROWS_HINT);
}

function membersOf(scanner: JsonScanner): Member[] {
  const members: Member[] = [];
  scanner.items("{", "}", () => {
    const key = scanner.key();
    const opening = scanner.peek();
    const start = scanner.bookmark();
    const isRows = opening === "[" && /^\[\s*[[{\]]/.test(textOf(scanner.cell()));
    if (opening !== "[") scanner.cell();
    const kind = isRows ? "rows" : opening === "[" ? "list" : opening === "{" ? "object" : "value";
    if (members.push({ key, kind, scanner: start }) > MOST_MEMBERS)
      failLimit("members of a JSON object", MOST_MEMBERS, { file: scanner.file });
  });
  return members;
}

function rowsIn(member: Member): JsonRows {
  return (visit) => {
    const scanner = member.scanner();
    scanner.items("[", "]", () => {
      if (!/[[{]/.test(scanner.peek())) scanner.fail("expected a row: an object or a list", ROWS_HINT);
      scanner.row(visit);
    });
  };
}

function lineOf(member: Member): Line {
  let found: Line = { cells: [], line: 1 };
  member.scanner().row((cells, line, keys) => (found = { cells, line, keys }));
  return found;
}

/**
 * `{"columns": […], "index": […], "data": [[…], …]}`. The Python package says more of a frame: `$numbers` is an index
 * that `hasUnnamedNumbers`, `$keyed` stands for `isKeyed`, and columns that are only numbered have no `columns`.
 */
function splitFrame(members: readonly Member[]): Frame | undefined {
  const named = (key: string): Member | undefined => members.find((member) => member.key === key);
  const [names, data, numbers, keyed] = ["columns", "data", "$numbers", "$keyed"].map(named);
  if (data?.kind !== "rows" || (names?.kind !== "list" && !numbers)) return undefined;
  const columns = names && lineOf(names).cells.map(textOf);
  const rows: FrameRow[] = [];
  rowsIn(data)((cells, line, keys) => {
    if (columns && !keys && cells.length !== columns.length)
      data.scanner().fail(`row ${rows.length + 1} has ${cells.length} cells, but "columns" names ${columns.length}`);
    rows.push({ cells: columns && keys ? columns.map((name) => cells[keys.indexOf(name)] ?? "") : cells, line });
  });
  const labels = numbers ?? named("index");
  const index = labels?.kind === "list" ? lineOf(labels).cells : undefined;
  if (index && index.length !== rows.length) data.scanner().fail('"data" and "index" differ in length');
  return { columns, index, rows, hasUnnamedNumbers: numbers !== undefined, isKeyed: keyed !== undefined };
}

/** `{"name": ["a", "b"], "w": [1, 2]}` */
function frameOfColumns(members: readonly Member[]): Frame {
  const lists = members.map(lineOf);
  const odd = lists.findIndex(({ cells }) => cells.length !== lists[0].cells.length);
  if (odd !== -1) members[odd].scanner().fail("this column is not as long as the first", ROWS_HINT);
  const rows = lists[0].cells.map((_, at) => ({ cells: lists.map(({ cells }) => cells[at]), line: lists[0].line }));
  return { columns: members.map(({ key }) => key), rows, mayBeTransposed: true };
}

/** `{"w": {"0": 1, "1": 2}, …}` by columns, or `{"0": {"w": 1}, …}` by rows. */
function nestedFrame(members: readonly Member[]): Frame {
  const outer = members.map(({ key }) => key);
  const objects = members.map(lineOf);
  const places = new Map<string, number>();
  for (const { keys = [] } of objects) for (const key of keys) places.set(key, places.get(key) ?? places.size);
  const inner = [...places.keys()];
  members[0].scanner().checkCells(outer.length * inner.length);
  const lines = objects.map(({ cells, line, keys = [] }) => {
    const ordered = new Array<Cell>(inner.length).fill("");
    keys.forEach((key, at) => (ordered[places.get(key) ?? 0] = cells[at]));
    return { cells: ordered, line };
  });
  const crossed = inner.map((_, at) => ({ cells: lines.map(({ cells }) => cells[at]), line: lines[0].line }));
  const byColumns = { columns: outer, index: inner, rows: crossed, mayBeTransposed: true };
  const byRows = { columns: inner, index: outer, rows: lines, mayBeTransposed: true };
  // Rows are numbered and columns named; a column holds one kind of value; and by columns is pandas' default.
  const [isOuterNumbered, isInnerNumbered] = [outer, inner].map((keys) => keys.every(looksNumeric));
  if (isOuterNumbered !== isInnerNumbered) return isOuterNumbered ? byRows : byColumns;
  return mixedCount(lines) > mixedCount(crossed) ? byRows : byColumns;
}

function mixedCount(lines: readonly FrameRow[]): number {
  const isNumber = (cell: Cell): boolean => typeof cell !== "string" || looksNumeric(cell);
  const isText = (cell: Cell): boolean => cell !== "" && !isNumber(cell);
  return lines.filter(({ cells }) => cells.some(isText) && cells.some(isNumber)).length;
}
