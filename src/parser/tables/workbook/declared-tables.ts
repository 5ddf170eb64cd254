/** A range that is formatted as a table says where its header and its totals are, so neither is guessed. */
import type { Diagnostic } from "../../../model/diagnostics.js";
import { firstColumnOf, withCells, type SheetRow } from "../sheets.js";
import { refuseDamaged, walkXml } from "./archive.js";
import { rangeOf, type CellRange } from "./references.js";

export interface DeclaredTable extends CellRange {
  readonly hasHeader: boolean;
  readonly totalsCount: number;
}

export function readDeclaredTable(xml: string | undefined, file: string): DeclaredTable {
  let table: DeclaredTable | undefined;
  walkXml(xml, file, {
    open(_, attribute) {
      table ??= {
        ...rangeOf(attribute("ref") ?? "", file),
        hasHeader: attribute("headerRowCount") !== "0",
        totalsCount: Number(attribute("totalsRowCount") ?? 0),
      };
    },
  });
  return table ?? refuseDamaged(file, "one of its tables is missing");
}

/**
 * Leaves out the totals of every table. If the sheet's data is one table, its header is the first row, and its totals
 * are the end. A table with no totals goes on below its range, since programs append rows without widening it.
 */
export function withinTables(
  rows: readonly SheetRow[],
  tables: readonly DeclaredTable[],
  file: string,
): { rows: readonly SheetRow[]; hasHeader: boolean; warnings: Diagnostic[] } {
  const covers = ({ first, last }: CellRange, line: number): boolean => first.line <= line && line <= last.line;
  const [only] = tables;
  const isWholeData =
    tables.length === 1 && rows.every((row) => !covers(only, row.line) || firstColumnOf(row) >= only.first.column);
  const body = rows.flatMap((row) => {
    const totals = tables.filter((table) => covers(table, row.line) && row.line > table.last.line - table.totalsCount);
    if (totals.length === 0) return [row];
    const isTotal = (column: number): boolean =>
      totals.some(({ first, last }) => first.column <= column && column <= last.column);
    return withCells(row, (cell, column) => (isTotal(column) ? "" : cell));
  });
  if (!isWholeData) return { rows: body, hasHeader: false, warnings: [] };

  const isOutside = ({ line }: SheetRow): boolean =>
    (only.hasHeader && line < only.first.line) || (only.totalsCount > 0 && line > only.last.line - only.totalsCount);
  const mayBeData = ({ cells }: SheetRow): boolean => cells.some((cell) => typeof cell === "number");
  const message = "this row is left out, as are any others outside the sheet's table";
  const lost = body.find((row) => isOutside(row) && mayBeData(row));
  return {
    rows: body.filter((row) => !isOutside(row)),
    hasHeader: only.hasHeader,
    warnings: lost ? [{ file, line: lost.line, column: 1, code: "row-left-out", message }] : [],
  };
}
