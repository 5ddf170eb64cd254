/** The tables and matrices that a model reads, and the way back from a bad value to its cell. */
import { DscError, type Diagnostic } from "../../../model/diagnostics.js";
import type { ReadOptions } from "../../read-options.js";
import { openMatrix, openTable } from "../../tables/open-data.js";
import {
  decimalAt,
  notANumber,
  type Column,
  type MatrixOptions,
  type Numbers,
  type Table,
  type TableOptions,
  type TextColumn,
} from "../../tables/table.js";
import type { Budget } from "../limits.js";
import { SourceError } from "../source-error.js";
import { doubtsAbout } from "../values/grid-doubts.js";
import { Grid } from "../values/grid.js";
import { fromDouble, parseDecimal, type Rational } from "../values/rational.js";
import { EmptyCell, Rows, type Row, type Value } from "../values/value.js";
import { nearKeys } from "./near-keys.js";

export class DataFiles {
  private readonly known = new Map<string, Value>();
  /** For each column of text that the model has used, the row last read. */
  private readonly lastRead = new Map<TextColumn, Row>();
  private readonly written = new Set<string>();

  constructor(
    private readonly readFile: ReadOptions["readFile"],
    private readonly budget: Budget,
    private readonly warn: (warning: Diagnostic) => void,
  ) {}

  table(path: string, options: TableOptions): Value {
    return this.load("table", path, options, (content) => {
      const table = openTable(content, path, options);
      this.budget.earn(table.rowCount * table.columns.length);
      table.warnings.forEach(this.warn);
      return new Rows(table);
    });
  }

  matrix(path: string, options: MatrixOptions): Value {
    return this.load("matrix", path, options, (content) => {
      const matrix = openMatrix(content, path, options);
      this.budget.earn(matrix.rowCount * matrix.columnCount);
      matrix.warnings.forEach(this.warn);
      return new Grid(path, matrix, (index) => exactValue(matrix, index));
    });
  }

  /** A text that the model itself holds. */
  noteWritten(text: string): void {
    this.written.add(text);
  }

  /** Gives the warnings that depend on how the model has used its data. */
  finish(): void {
    for (const value of this.known.values()) if (value instanceof Grid) doubtsAbout(value).forEach(this.warn);
    const used = [...this.lastRead].map(([column, { table }]): [TextColumn, Table] => [column, table]);
    if (used.length > 0) nearKeys(this.written, used).forEach(this.warn);
  }

  cell(row: Row, column: Column): Value {
    if (column.kind === "number")
      return Number.isNaN(column.values[row.position]) ? new EmptyCell(row, column) : exactValue(column, row.position);
    this.lastRead.set(column, row);
    return column.values[row.position];
  }

  /** If the value came from a cell, why that cell is no number. */
  explain(value: unknown): Diagnostic | undefined {
    if (value instanceof EmptyCell) return notANumber(value.row.table, value.column, value.row.position);
    if (typeof value !== "string") return undefined;
    const used = [...this.lastRead];
    for (const [column, { table, position }] of used)
      if (column.values[position] === value) return notANumber(table, column, position);
    for (const [column, { table }] of used) {
      const position = column.values.indexOf(value);
      if (position >= 0) return notANumber(table, column, position);
    }
    return undefined;
  }

  /** Names a column that the model has read this text from, if there is one. */
  textColumnOf(text: string): string | undefined {
    for (const [column, { table }] of this.lastRead) {
      this.budget.spend(table.rowCount);
      if (column.values.includes(text)) return `the column ${JSON.stringify(column.name)} of ${table.file}`;
    }
    return undefined;
  }

  private load(
    kind: string,
    path: string,
    options: TableOptions,
    parse: (content: string | Uint8Array) => Value,
  ): Value {
    const key = JSON.stringify([kind, path, options]);
    const value = this.known.get(key) ?? parse(this.contentsOf(path));
    this.known.set(key, value);
    return value;
  }

  private contentsOf(path: string): string | Uint8Array {
    if (!this.readFile) throw new SourceError("cannot-read", `cannot read ${path}: no files were given with the model`);
    try {
      return this.readFile(path);
    } catch (error) {
      if (error instanceof DscError || !(error instanceof Error)) throw error;
      throw new SourceError(
        "cannot-read",
        `cannot read ${path}: ${error.message}`,
        "the path is relative to the model",
      );
    }
  }
}

function exactValue(numbers: Numbers, index: number): Rational {
  const value = numbers.values[index];
  return numbers.longDecimals[index] === undefined ? fromDouble(value) : parseDecimal(decimalAt(numbers, index));
}
