/** The cells of one column, or of a whole matrix, as they are read. An ordinary number costs eight bytes and no string. */
import { fail, type Place } from "../../model/diagnostics.js";
import { TENS } from "../../base/decimal.js";
import { FloatList } from "../../base/growable.js";
import { failLimit } from "../../model/limits.js";
import { fullHeap } from "../heap.js";
import { LONGEST_NUMBER } from "./notation.js";

export const TABLE_LIMITS = { cells: 30_000_000, columns: 100_000 } as const;

export function checkCellCount(count: number, place: Place): void {
  if (count > TABLE_LIMITS.cells) failLimit("cells in a table", TABLE_LIMITS.cells, place);
}

const ROWS_BETWEEN_LOOKS = 1 << 14;

/** Call it for each row that is kept. */
export function checkHeap(rowCount: number, file: string): void {
  const full = rowCount % ROWS_BETWEEN_LOOKS === 0 && fullHeap();
  if (full) fail("limit", { file, ...full });
}

/** A double holds a decimal of this many digits, and prints it back. */
export const EXACT_DIGITS = 15;
const SMALLEST_NORMAL = 2 ** -1022;
const ZERO = 48;

/** With a decimal comma, this is a whole number of thousands. */
const THREE_PLACES = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** A number of a typed file that no double prints back, such as 1.50 or 9007199254740993. */
interface Digits {
  readonly digits: string;
}

/** Text, which may spell a number in any notation; or what its file declares a number, whatever the decimal mark. */
export type Cell = string | number | Digits;

export function textOf(cell: Cell): string {
  return typeof cell === "object" ? cell.digits : String(cell);
}

/** From JSON's notation. What no double can hold stays text, and is refused where the model uses it. */
export function numberCell(digits: string): Cell {
  const whole = shortWholeNumber(digits);
  if (!Number.isNaN(whole)) return whole;
  const value = Number(digits);
  if (String(value) === digits) return value;
  return digits.length > LONGEST_NUMBER || sizeProblem(digits, value) ? digits : { digits };
}

/** Why `value`, the double nearest to `decimal`, cannot stand for it. */
export function sizeProblem(decimal: string, value: number): string | undefined {
  if (!Number.isFinite(value)) return "is too large a number";
  return Math.abs(value) < SMALLEST_NORMAL && /^[^e]*[1-9]/i.test(decimal) ? "is too small a number" : undefined;
}

export class Cells {
  /** NaN for a cell that is empty or spelled out. */
  readonly numbers = new FloatList();
  /** Sparse: the texts that are not a double as JavaScript prints it, or that could be read in two ways. */
  readonly spelled: (string | undefined)[] = [];
  /** Sparse: the `Digits` of declared numbers. */
  readonly digits: (string | undefined)[] = [];
  /** The first of `numbers` that is text with a decimal point, or −1. */
  firstPoint = -1;
  /** Whether some of `numbers` were declared, and so show nothing of how the texts are written. */
  hasDeclaredNumbers = false;
  hasDeclaredFractions = false;

  /** Set once a text can only be read with a decimal point. */
  private isPointCertain = false;

  /** Cells that can only be numbers, as in a matrix, need not keep a spelling such as 1.50 once the mark is known. */
  constructor(private readonly areNumbers = false) {}

  get length(): number {
    return this.numbers.length;
  }

  push(cell: Cell): void {
    if (typeof cell === "string") return this.pushText(cell);
    this.hasDeclaredNumbers = true;
    if (typeof cell === "object") this.digits[this.length] = cell.digits;
    const value = typeof cell === "object" ? Number(cell.digits) : cell;
    this.hasDeclaredFractions ||= typeof cell === "object" ? cell.digits.includes(".") : !Number.isInteger(value);
    this.numbers.push(value + 0);
  }

  pop(): void {
    this.numbers.length--;
    for (const texts of [this.spelled, this.digits]) texts.length = Math.min(texts.length, this.length);
    if (this.firstPoint === this.length) this.firstPoint = -1;
  }

  textAt(index: number): string {
    const value = this.numbers.data[index];
    return Number.isNaN(value) ? (this.spelled[index] ?? "") : (this.digits[index] ?? String(value));
  }

  private pushText(cell: string): void {
    const whole = shortWholeNumber(cell);
    if (!Number.isNaN(whole)) return this.numbers.push(whole);
    const short = this.areNumbers ? shortDecimal(cell) : NaN;
    if (!Number.isNaN(short)) {
      if (this.isPointCertain) return this.numbers.push(short);
      this.isPointCertain = !THREE_PLACES.test(cell);
    }
    const value = cell === "" ? NaN : Number(cell);
    const hasPoint = !Number.isInteger(value) && cell.includes(".");
    if (Number.isFinite(value) && String(value) === cell && !(hasPoint && THREE_PLACES.test(cell))) {
      if (hasPoint && this.firstPoint === -1) this.firstPoint = this.length;
      this.numbers.push(value);
      return;
    }
    if (cell !== "") this.spelled[this.length] = cell;
    this.numbers.push(NaN);
  }
}

/** A few digits with a point between them and no leading zero; NaN for any other. The quotient is the nearest double. */
function shortDecimal(cell: string): number {
  const first = cell[0] === "-" ? 1 : 0;
  const point = cell.indexOf(".");
  const hasLeadingZero = cell[first] === "0" && point > first + 1;
  if (point <= first || point === cell.length - 1 || cell.length > EXACT_DIGITS || hasLeadingZero) return NaN;
  let digits = 0;
  for (let at = first; at < cell.length; at++) {
    if (at === point) continue;
    const digit = cell.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    digits = 10 * digits + digit;
  }
  return (first === 1 ? 0 - digits : digits) / TENS[cell.length - 1 - point];
}

/** The commonest cell, without the cost of printing it back; NaN for any other. */
function shortWholeNumber(cell: string): number {
  const first = cell.length > 1 && cell[0] === "-" ? 1 : 0;
  if (cell === "" || cell.length > EXACT_DIGITS || (cell[first] === "0" && cell.length > 1)) return NaN;
  let value = 0;
  for (let at = first; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = 10 * value + digit;
  }
  return first === 1 ? -value : value;
}
