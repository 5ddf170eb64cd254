/** A table that declares the names of its columns, and perhaps the labels of its rows, as a frame of pandas does. */
import type { Diagnostic } from "../../model/diagnostics.js";
import { textOf, type Cell } from "./cells.js";

export interface FrameRow {
  readonly cells: readonly Cell[];
  readonly line: number;
}

export interface Frame {
  /** None if they are only numbered from 0: the first row may then be a header. */
  readonly columns: readonly string[] | undefined;
  readonly rows: readonly FrameRow[];
  /** The labels of the rows. */
  readonly index?: readonly Cell[];
  /** The index is whole numbers with no name: identifiers, or what sorting and filtering have left of 0, 1, 2, … */
  readonly hasUnnamedNumbers?: boolean;
  /** The first column holds the labels of the rows. */
  readonly isKeyed?: boolean;
  /** An object of objects does not say which level names the rows. */
  readonly mayBeTransposed?: boolean;
  readonly warnings?: readonly Diagnostic[];
}

/** Whether the index, if there is one, may say no more than where each row once stood. */
export function mayBeRowNumbers({ index = [], hasUnnamedNumbers = false }: Frame): boolean {
  return hasUnnamedNumbers || index.every((label, at) => textOf(label) === String(at));
}
