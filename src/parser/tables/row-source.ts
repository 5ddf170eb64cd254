/** Rows of cells, whichever kind of file they come from. */
import type { Diagnostic } from "../../model/diagnostics.js";
import { textOf, type Cell } from "./cells.js";
import { findDialect, SAMPLE_LINES, type Expected, type Opening } from "./dialect.js";
import { forEachRecord } from "./records.js";

export type VisitRow = (cells: readonly Cell[], line: number) => void;

export interface RowSource extends Opening {
  /** For a sheet, where a cell beyond the header is no stray separator: how many columns there are. */
  readonly width?: number;
  readonly warnings?: readonly Diagnostic[];
  /** Starts with the rows of the sample. */
  forEach(visit: VisitRow): void;
}

export function delimitedRows(text: string, file: string, expected: Expected): RowSource {
  const dialect = findDialect(text, file, expected);
  return { ...dialect, forEach: (visit) => forEachRecord(dialect.source, dialect.separator, visit) };
}

/** For rows that need no splitting. Numbers in their texts are read as between commas. */
export function rowsOf(forEach: RowSource["forEach"]): RowSource {
  const sample: { cells: string[]; line: number }[] = [];
  const isFull = new Error("the sample is full");
  try {
    forEach((cells, line) => {
      if (sample.push({ cells: cells.map(textOf), line }) === SAMPLE_LINES) throw isFull;
    });
  } catch (error) {
    if (error !== isFull) throw error;
  }
  return { separator: ",", sample, lastComment: undefined, forEach };
}
