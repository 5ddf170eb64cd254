/** Picks one of several sheets, and gives its rows without the margin. */
import { fail, type Diagnostic } from "../../model/diagnostics.js";
import type { Cell } from "./cells.js";
import { rowsOf, type RowSource } from "./row-source.js";
import { findColumn, quoteCell, type TableOptions } from "./table.js";

export interface SheetRow {
  /** With gaps where a cell is empty, and none at the end. */
  readonly cells: (Cell | undefined)[];
  readonly line: number;
}

interface Named {
  readonly name: string;
  readonly isHidden?: boolean;
}

/** `wanted` is a sheet's name, or its number from 1. Without it, the first that shows is read. */
export function chooseSheet<Sheet extends Named>(
  sheets: readonly Sheet[],
  wanted: TableOptions["sheet"],
  file: string,
): { sheet: Sheet; warnings: Diagnostic[] } {
  const showing = sheets.filter(({ isHidden }) => !isHidden);
  if (wanted === undefined && sheets.length > 0) {
    const [sheet = sheets[0], other] = showing;
    if (!other) return { sheet, warnings: [] };
    const message = `of several sheets, the first is read: ${quoteCell(sheet.name)}`;
    const hint = `name the sheet after the file, as in sheet = ${quoteCell(other.name)}`;
    return { sheet, warnings: [{ file, code: "first-sheet", message, hint }] };
  }
  const sheet = findColumn({ columns: sheets }, String(wanted)) ?? (typeof wanted === "number" && showing[wanted - 1]);
  if (sheet) return { sheet, warnings: [] };
  const names = sheets.slice(0, 12).map(({ name }) => quoteCell(name));
  const message = `there is no sheet ${JSON.stringify(wanted ?? 1)}`;
  return fail("input", { file, code: "unknown-sheet", message, hint: `its sheets are ${names.join(", ")}` });
}

export function sheetRows(rows: readonly SheetRow[]): RowSource {
  const margin = marginOf(rows);
  const source = rowsOf((visit) => {
    for (const { cells, line } of rows) {
      const filled = Array.from(cells.slice(margin), (cell) => cell ?? "");
      if (filled.length > 0) visit(filled, line);
    }
  });
  return { ...source, width: rows.reduce((most, { cells }) => Math.max(most, cells.length - margin), 0) };
}

/** The row with each cell replaced, or none if all are then empty. */
export function withCells(row: SheetRow, change: (cell: Cell, column: number) => Cell): SheetRow[] {
  const cells: SheetRow["cells"] = [];
  row.cells.forEach((cell, column) => {
    const changed = change(cell ?? "", column);
    if (changed !== "") cells[column] = changed;
  });
  if (cells.length === 0) return [];
  // A second copy of a large sheet would fill the heap.
  return [row.cells.every((cell, column) => cell === cells[column]) ? row : { cells, line: row.line }];
}

/** A text as a delimited file would give it. */
export function tidied(text: string): string {
  return text.replace(/\r\n?/g, "\n").normalize().trim();
}

export function firstColumnOf({ cells }: SheetRow): number {
  return cells.findIndex((cell) => cell !== undefined);
}

/** The empty columns left of the table, in which only titles above it may stand. */
function marginOf(rows: readonly SheetRow[]): number {
  const firstWide = rows.findIndex((row) => firstColumnOf(row) < row.cells.length - 1);
  return rows.slice(Math.max(0, firstWide)).reduce((least, row) => Math.min(least, firstColumnOf(row)), Infinity);
}
