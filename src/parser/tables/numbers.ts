/**
 * Decides whether cells are numbers, and in which notation. 1,234 and 1.234 can each be a fraction or thousands, so
 * the mark is taken from the same column, then from the other columns and the separator, and otherwise asked for.
 * All this holds for text alone: a declared number needs no mark, and what it suggests for the texts gets a warning.
 */
import { EXACT_DIGITS, sizeProblem, type Cells } from "./cells.js";
import { fitsNotation, hintForText, plainDecimal } from "./notation.js";
import type { DecimalMark, Numbers, TextCause } from "./table.js";

export type Survey =
  | { kind: "text"; cause: TextCause }
  /** No mark occurs, or only one reading fits all cells. */
  | { kind: "settled"; mark: DecimalMark | undefined }
  | { kind: "ambiguous"; row: number; marks: ReadonlySet<DecimalMark> };

export function surveyCells(cells: Cells, given: DecimalMark | undefined): Survey {
  let mark = given;
  let ambiguousRow = -1;
  const marks = new Set<DecimalMark>();
  for (let row = 0; row < cells.length; row++) {
    const cell = row === cells.firstPoint ? cells.textAt(row) : cells.spelled[row];
    if (cell === undefined || (mark !== undefined && fitsNotation(cell, mark))) continue;
    const [asPoint, asComma] = [fitsNotation(cell, "."), fitsNotation(cell, ",")];
    if (!asPoint && !asComma) return text(row, "is not a number", hintForText(cell));
    if (mark !== undefined) {
      const problem = `is not a number with "${mark}" as the decimal mark${given ? "" : ", which the cells before it use"}`;
      return text(row, problem, "use one decimal mark throughout");
    }
    if (asPoint !== asComma) mark = asPoint ? "." : ",";
    else if (/[.,]/.test(cell)) {
      marks.add(cell.includes(".") ? "." : ",");
      if (ambiguousRow === -1) ambiguousRow = row;
    }
  }
  return mark === undefined && marks.size > 0
    ? { kind: "ambiguous", row: ambiguousRow, marks }
    : { kind: "settled", mark };
}

/** The mark that all settled columns agree on. */
export function commonMark(surveys: readonly Survey[]): DecimalMark | undefined {
  const marks = new Set(surveys.flatMap((survey) => (survey.kind === "settled" && survey.mark ? [survey.mark] : [])));
  return marks.size === 1 ? [...marks][0] : undefined;
}

export interface Surroundings {
  readonly separator: string;
  readonly otherColumns?: DecimalMark;
  /** In any column. */
  readonly hasDeclaredFractions: boolean;
}

/** `doubt` names a text whose mark only declared numbers suggest. */
export function readNumbers(
  cells: Cells,
  survey: Survey,
  surroundings: Surroundings,
): (Numbers & { doubt?: TextCause }) | TextCause {
  if (survey.kind === "text") return survey.cause;
  if (survey.kind === "settled") return convert(cells, survey.mark ?? ".");
  const mark = survey.marks.size === 1 ? settle(cells, [...survey.marks][0], surroundings) : undefined;
  if (mark !== undefined) return convert(cells, mark);
  const [asPoint, asComma] = ([".", ","] as const).map((each) => Number(plainDecimal(cells.textAt(survey.row), each)));
  const cause = {
    row: survey.row,
    problem: `could mean ${asPoint} or ${asComma}`,
    hint: `after the file's name, add decimal = "." for ${asPoint}, or decimal = "," for ${asComma}`,
  };
  if (!surroundings.hasDeclaredFractions && !(cells.hasDeclaredNumbers && showsThousands(cells))) return cause;
  const read = convert(cells, ".");
  return "values" in read
    ? { ...read, doubt: { ...cause, problem: `${cause.problem}, and is read as ${asPoint}` } }
    : read;
}

/** Spreadsheets separate by semicolons where the comma is the decimal mark, and by commas where it is not. */
function settle(cells: Cells, seen: DecimalMark, { separator, otherColumns }: Surroundings): DecimalMark | undefined {
  const usual = separator === ";" ? "," : separator === "," ? "." : undefined;
  if (otherColumns !== undefined)
    return otherColumns === seen || otherColumns === (usual ?? otherColumns) ? otherColumns : undefined;
  if (seen === (usual ?? ".")) return seen;
  return separator === "," && !cells.hasDeclaredNumbers && showsThousands(cells) ? "." : undefined;
}

/** No format prints both 950 and 1,200 as fractions: it would be 950,000 or else 1,2. */
function showsThousands(cells: Cells): boolean {
  const plain = cells.numbers.view().filter((value) => !Number.isNaN(value));
  const isSmall = (value: number): boolean => Math.abs(value) < 1000;
  return (
    plain.some((value) => value !== 0) &&
    plain.every(isSmall) &&
    cells.spelled.some((cell) => /,\d\d0$/.test(cell ?? ""))
  );
}

function convert(cells: Cells, mark: DecimalMark): Numbers | TextCause {
  const values = cells.numbers.view().slice();
  const longDecimals: (string | undefined)[] = [];
  for (let row = 0; row < Math.max(cells.spelled.length, cells.digits.length); row++) {
    const text = cells.spelled[row];
    const cell = text ?? cells.digits[row];
    if (cell === undefined) continue;
    const decimal = plainDecimal(cell, text === undefined ? "." : mark);
    const value = Number(decimal) + 0;
    const problem = sizeProblem(decimal, value);
    if (problem) return { row, problem };
    values[row] = value;
    if (value !== 0 && decimal.length > EXACT_DIGITS) longDecimals[row] = decimal;
  }
  return { values, longDecimals };
}

function text(row: number, problem: string, hint: string | undefined): Survey {
  return { kind: "text", cause: { row, problem, hint } };
}
