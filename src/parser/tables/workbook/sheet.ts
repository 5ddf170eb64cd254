/** The cells of one sheet, each a text or a number, as the sheet declares it. */
import { checkCellCount, checkHeap, type Cell } from "../cells.js";
import type { SheetRow } from "../sheets.js";
import { refuseDamaged, walkXml } from "./archive.js";
import { PLAIN, shownDate, shownNumber, type Style } from "./number-formats.js";
import { placeOf, rangeOf } from "./references.js";

export interface Book {
  readonly file: string;
  readonly texts: readonly string[];
  readonly styles: readonly Style[];
  readonly countsFrom1904: boolean;
  /** Its writer has left the formulas for a spreadsheet to work out. */
  readonly isUncalculated: boolean;
}

const SUBTOTAL = /^=SUBTOTAL\(\d+, ?(\$?[A-Z]{1,3}\$?\d{1,7}:\$?[A-Z]{1,3}\$?\d{1,7})\)$/;

/** `_x000D_` stands for a character that XML cannot hold. */
function unescaped(text: string): string {
  const character = (_: string, code: string): string => String.fromCharCode(parseInt(code, 16));
  return text.replace(/_x([\da-f]{4})_/gi, character);
}

export function readSharedTexts(xml: string | undefined, file: string): string[] {
  const texts: string[] = [];
  let runs: string[] = [];
  walkXml(xml, file, {
    close(name, text) {
      if (name === "t") runs.push(text);
      // The run just read was a guide to pronunciation.
      if (name === "rPh") runs.pop();
      if (name !== "si") return;
      checkHeap(texts.push(unescaped(runs.join(""))), file);
      runs = [];
    },
  });
  return texts;
}

/** The rows that are not empty, and the lines of those that hold a SUBTOTAL of their own column. */
export function readSheet(xml: string, book: Book): { rows: SheetRow[]; subtotals: Set<number> } {
  const { file } = book;
  const rows: SheetRow[] = [];
  const zeros: { cells: SheetRow["cells"]; column: number; formula: string }[] = [];
  const merged: string[] = [];
  const subtotals = new Set<number>();
  let row: SheetRow = { cells: [], line: 0 };
  let [column, type, style, count, formulas] = [-1, "n", 0, 0, 0];
  let value: string | undefined;
  let formula: string | undefined;
  let runs: string[] = [];

  function closeCell(): void {
    const isUnworked = formula !== undefined && !value && type !== "str" && runs.length === 0;
    const cell = isUnworked
      ? formula
      : runs.length > 0
        ? unescaped(runs.join(""))
        : value && shown(value, type, style, book);
    if (cell !== undefined && cell !== "") row.cells[column] = cell;
    if (formula === undefined) return;
    formulas++;
    if (value === "0") zeros.push({ cells: row.cells, column, formula });
    const summed = SUBTOTAL.exec(formula)?.[1];
    if (summed && Object.values(rangeOf(summed, file)).every((end) => end.column === column)) subtotals.add(row.line);
  }

  walkXml(xml, file, {
    open(name, attribute) {
      if (name === "c") {
        const reference = attribute("r");
        column = reference ? placeOf(reference, file).column : column + 1;
        type = attribute("t") ?? "n";
        style = Number(attribute("s") ?? 0);
        value = formula = undefined;
        runs = [];
      } else if (name === "row") {
        row = { cells: [], line: Number(attribute("r")) || row.line + 1 };
        column = -1;
      } else if (name === "mergeCell") merged.push(attribute("ref") ?? "");
    },
    close(name, text) {
      if (name === "v") value = text;
      else if (name === "c") closeCell();
      else if (name === "f") formula = `=${text || "…"}`;
      else if (name === "t") runs.push(text);
      else if (name === "rPh") runs.pop();
      else if (name === "row" && row.cells.length > 0) {
        checkCellCount((count += row.cells.length), { file, line: row.line, column: 1 });
        checkHeap(rows.push(row), file);
      }
    },
  });
  // Some libraries store 0 as the result of every formula.
  if (book.isUncalculated && zeros.length === formulas)
    for (const zero of zeros) zero.cells[zero.column] = zero.formula;
  fillMerged(rows, merged, file);
  return { rows, subtotals };
}

function shown(value: string, type: string, style: number, { file, texts, styles, countsFrom1904 }: Book): Cell {
  if (type === "s") return texts[Number(value)] ?? refuseDamaged(file, "the text of a cell is missing");
  if (type === "b") return Number(/^\s*(?:1|true)\s*$/.test(value));
  if (type === "d") return shownDate(value, styles[style] ?? PLAIN, countsFrom1904);
  const number = Number(value);
  if (type !== "n" || !Number.isFinite(number)) return unescaped(value);
  return shownNumber(number, styles[style] ?? PLAIN, countsFrom1904);
}

/** A cell merged down a column belongs to each of its rows. One merged across is a title, and stays one cell. */
function fillMerged(rows: readonly SheetRow[], ranges: readonly string[], file: string): void {
  if (ranges.length === 0) return;
  const positions = new Map(rows.map(({ line }, at) => [line, at]));
  let filled = 0;
  for (const range of ranges) {
    const { first, last } = rangeOf(range, file);
    const start = positions.get(first.line);
    if (start === undefined || first.column !== last.column) continue;
    for (let at = start + 1; at < rows.length && rows[at].line <= last.line; at++) {
      checkCellCount((filled += first.column + 1), { file });
      rows[at].cells[first.column] = rows[start].cells[first.column];
    }
  }
}
