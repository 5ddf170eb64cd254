/** Collects rows by column, and gives each column its type. */
import { counted, fail, type Diagnostic, type Place } from "../../model/diagnostics.js";
import { IntList } from "../../base/growable.js";
import { failLimit } from "../../model/limits.js";
import { Cells, checkCellCount, checkHeap, TABLE_LIMITS, type Cell } from "./cells.js";
import { commonMark, readNumbers, surveyCells } from "./numbers.js";
import { extentOf } from "./records.js";
import { asName, findColumn, quoteCell, type Column, type Table, type TableOptions } from "./table.js";
import { endsWithTotal } from "./total-row.js";

export class TableBuilder {
  private readonly columns: { name: string; cells: Cells }[] = [];
  private readonly positions = new Map<string, number>();
  private readonly lines = new IntList();
  private readonly warnings: Diagnostic[] = [];

  constructor(private readonly file: string) {}

  get width(): number {
    return this.columns.length;
  }

  /** Any number of columns may go without a name. */
  addHeader(names: readonly string[], line: number): void {
    for (const name of names) {
      if (name !== "" && this.positions.has(name)) {
        const message = `two columns are called ${quoteCell(name)}`;
        fail("input", { ...this.placeOf(line), code: "repeated-column", message, hint: "rename one of them" });
      }
      this.addColumn(name, line);
    }
  }

  /** Missing cells at the end are empty. */
  addRow(cells: readonly Cell[], line: number): void {
    if (cells.length > this.width && extentOf(cells) > this.width) {
      this.refuseWidth(
        extentOf(cells),
        line,
        "name every column, and put quotes around a cell that holds the separator",
      );
    }
    this.lines.push(line);
    checkHeap(this.lines.length, this.file);
    if (this.lines.length * this.width > TABLE_LIMITS.cells) checkCellCount(Infinity, this.placeOf(line));
    for (let at = 0; at < this.width; at++) this.columns[at].cells.push(at < cells.length ? cells[at] : "");
  }

  /** A key that is new opens a column, which is empty in the rows before. */
  addKeyedRow(keys: readonly string[], cells: readonly Cell[], line: number): void {
    if (keys.every((key, at) => key === this.columns.at(at)?.name)) return this.addRow(cells, line);
    const positions = keys.map((key) => this.positions.get(key) ?? this.addColumn(key, line));
    const row = new Array<Cell>(this.width).fill("");
    positions.forEach((position, at) => (row[position] = cells[at]));
    this.addRow(row, line);
  }

  noteLeftOut(line: number, reason: string): void {
    this.warnings.push({ ...this.placeOf(line), code: "row-left-out", message: `this row is left out: ${reason}` });
  }

  refuseWidth(found: number, line: number, hint: string): never {
    const message = `this row has ${counted(found, "cell")}, but the table has ${counted(this.width, "column")}`;
    return fail("input", { ...this.placeOf(line), code: "ragged-table", message, hint });
  }

  finish({ text = [], decimal, keepsTotal }: TableOptions, separator: string): Table {
    if (!keepsTotal && endsWithTotal(this.columns.map(({ cells }) => cells))) {
      for (const { cells } of this.columns) cells.pop();
      this.noteLeftOut(this.lines.data[--this.lines.length], "it holds the sum of the rows above");
    }
    if (this.lines.length === 0)
      this.warnings.push({ file: this.file, code: "empty-table", message: "the table has no rows" });
    const asText = new Set(text.map((name) => findColumn({ columns: this.columns }, name) ?? this.refuseUnknown(name)));
    const surveys = this.columns.map((column) => (asText.has(column) ? undefined : surveyCells(column.cells, decimal)));
    const otherColumns = commonMark(surveys.filter((survey) => survey !== undefined));
    const hasDeclaredFractions = this.columns.some(({ cells }) => cells.hasDeclaredFractions);
    const columns = this.columns.map(({ name, cells }, at): Column => {
      const survey = surveys[at];
      const read = survey && readNumbers(cells, survey, { separator, otherColumns, hasDeclaredFractions });
      if (read && "values" in read) {
        const { doubt, ...numbers } = read;
        if (doubt) {
          const message = `column ${quoteCell(name)}: ${quoteCell(cells.textAt(doubt.row))} ${doubt.problem}`;
          this.warnings.push({
            ...this.placeOf(this.lines.data[doubt.row]),
            code: "ambiguous-number",
            message,
            hint: doubt.hint,
          });
        }
        return { kind: "number", name, ...numbers };
      }
      const values = Array.from({ length: cells.length }, (_, row) => asName(cells.textAt(row)));
      return { kind: "text", name, values, cause: read };
    });
    const { file, lines, warnings } = this;
    return { file, rowCount: lines.length, columns, lines: lines.view(), separator, warnings };
  }

  private addColumn(name: string, line: number): number {
    if (this.width === TABLE_LIMITS.columns) failLimit("columns in a table", TABLE_LIMITS.columns, this.placeOf(line));
    checkCellCount(this.lines.length * (this.width + 1), this.placeOf(line));
    const cells = new Cells();
    while (cells.length < this.lines.length) cells.push("");
    this.positions.set(name, this.width);
    return this.columns.push({ name, cells }) - 1;
  }

  private refuseUnknown(name: string): never {
    const known = this.columns.slice(0, 12).map((column) => quoteCell(column.name));
    const message = `text = […] names ${quoteCell(name)}, but there is no such column`;
    return fail("input", { file: this.file, code: "unknown-column", message, hint: `there are ${known.join(", ")}` });
  }

  private placeOf(line: number): Place {
    return { file: this.file, line, column: 1 };
  }
}
