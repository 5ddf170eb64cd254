/** The places of cells, as `AB12` and `A1:C9`. */
import { refuseDamaged } from "./archive.js";

interface CellPlace {
  readonly column: number;
  readonly line: number;
}

export interface CellRange {
  readonly first: CellPlace;
  readonly last: CellPlace;
}

/** `AB12` is column 27, counted from 0, of line 12. */
export function placeOf(reference: string, file: string): CellPlace {
  const [, letters, digits] =
    /^\$?([A-Z]{1,3})\$?(\d{1,7})$/.exec(reference) ?? refuseDamaged(file, "a cell has no place");
  const column = [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0) - 1;
  return { column, line: Number(digits) };
}

export function rangeOf(range: string, file: string): CellRange {
  const [first, last = first] = range.split(":", 2).map((reference) => placeOf(reference, file));
  return { first, last };
}
