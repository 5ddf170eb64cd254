/**
 * The language's arithmetic on fractions. It adds infinities, errors and the limits on digits. A safe integer or ±inf
 * is always held as a plain number, since subscripts and most data are such.
 */
import * as exact from "../../../base/fraction.js";
import { Fraction, tenTo } from "../../../base/fraction.js";
import { LANGUAGE_LIMITS, pastLimit } from "../limits.js";
import { SourceError } from "../source-error.js";

export type Rational = number | Fraction;

/** A sum of many unrelated fractions has a denominator that grows without end; past this size it is rounded. */
const LONGEST_DIVISOR = 10n ** 60n;
const MOST_WHOLE = tenTo(LANGUAGE_LIMITS.digits) - 1n;
const LONG_DIGITS = 10n ** 40n;
const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

const isSafe = (value: number): boolean => Math.abs(value) <= Number.MAX_SAFE_INTEGER;
const exceeds = (digits: number | bigint, size: bigint): boolean =>
  typeof digits === "bigint" && (digits > size || digits < -size);

function tooManyDigits(): SourceError {
  return pastLimit("digits in a number", LANGUAGE_LIMITS.digits);
}

export function isRational(value: unknown): value is Rational {
  return typeof value === "number" || value instanceof Fraction;
}

export function isInfinite(value: Rational): boolean {
  return value === Infinity || value === -Infinity;
}

export function isInteger(value: Rational): boolean {
  return typeof value === "number" ? Number.isFinite(value) : exact.isWhole(value);
}

export function isRounded(value: Rational): boolean {
  return typeof value !== "number" && value.isRounded;
}

/** The value is finite. */
export function toFraction(value: Rational): Fraction {
  return typeof value === "number" ? new Fraction(value, 0, undefined, false) : value;
}

/** Within the limits, and in the form that the language holds it in. */
export function fromFraction(value: Fraction): Rational {
  const { digits, scale, divisor } = value;
  if (typeof digits === "number" && scale === 0 && divisor === undefined) return digits;
  if (divisor !== undefined && divisor > LONGEST_DIVISOR) return fromFraction(exact.truncated(value));
  const most = LANGUAGE_LIMITS.digits;
  if (scale > most) return fromFraction(exact.decimal(BigInt(digits) / tenTo(scale - most), most, true));
  if (exceeds(digits, MOST_WHOLE) && exceeds(wholePartOf(value), MOST_WHOLE)) throw tooManyDigits();
  return value;
}

function wholePartOf(value: Fraction): bigint {
  const [numerator, denominator] = exact.partsOf(value);
  return numerator / denominator;
}

/** Past 15 digits, a number such as 0.3333333333333333 is taken for the result of rounding. Cents never are. */
function asWritten(value: Fraction): Rational {
  return fromFraction(value.scale > 2 && !exact.isShortDecimal(value) ? exact.asRounded(value) : value);
}

/** Reads `-12`, `0.25` or `1e-3`. */
export function parseDecimal(text: string): Rational {
  const mark = Math.max(text.indexOf("e"), text.indexOf("E"));
  const point = text.indexOf(".");
  if (mark < 0 && point < 0 && text.length <= 15) return Number(text) + 0;
  const mantissa = mark < 0 ? text : text.slice(0, mark);
  const digits = point < 0 ? mantissa : mantissa.slice(0, point) + mantissa.slice(point + 1);
  const scale =
    (point < 0 ? 0 : mantissa.length - point - 1) - (mark < 0 ? 0 : Number(text.slice(mark + 1).replace("−", "-")));
  if (Math.abs(scale) > LANGUAGE_LIMITS.digits || digits.length > 2 * LANGUAGE_LIMITS.digits) throw tooManyDigits();
  return asWritten(exact.fromDigits(digits, scale));
}

/** The shortest decimal that reads back as this double. */
export function fromDouble(value: number): Rational {
  // As a small integer, a value from a Float64Array needs no box.
  if ((value | 0) === value) return value | 0;
  return Number.isSafeInteger(value) || isInfinite(value) ? value + 0 : asWritten(exact.fromNumber(value));
}

export function toDouble(value: Rational): number {
  return typeof value === "number" ? value : exact.toNumber(value);
}

export function sign(value: Rational): number {
  return typeof value === "number" ? Math.sign(value) : exact.signOf(value);
}

function infinite(result: number, formula: string): number {
  if (Number.isNaN(result)) throw new SourceError("not-a-number", `${formula} is not a number`);
  return result;
}

const infinitePart = (value: Rational): number => (isInfinite(value) ? sign(value) * Infinity : 0);

export function add(a: Rational, b: Rational): Rational {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    if (isSafe(sum)) return sum;
  }
  return addLong(a, b);
}

function addLong(a: Rational, b: Rational): Rational {
  if (a === 0 || b === 0) return a === 0 ? b : a;
  if (isInfinite(a) || isInfinite(b)) return infinite(infinitePart(a) + infinitePart(b), "inf - inf");
  return fromFraction(exact.plus(toFraction(a), toFraction(b)));
}

export function negate(value: Rational): Rational {
  return typeof value === "number" ? 0 - value : exact.opposite(value);
}

export function subtract(a: Rational, b: Rational): Rational {
  return add(a, negate(b));
}

export function multiply(a: Rational, b: Rational): Rational {
  if (typeof a === "number" && typeof b === "number") {
    const product = a * b;
    if (isSafe(product)) return product === 0 ? 0 : product;
  }
  return multiplyLong(a, b);
}

function multiplyLong(a: Rational, b: Rational): Rational {
  if (a === 1 || b === 1) return a === 1 ? b : a;
  if (a === -1 || b === -1) return negate(a === -1 ? b : a);
  if (isInfinite(a) || isInfinite(b)) return infinite(sign(a) * sign(b) * Infinity, "0 * inf");
  return fromFraction(exact.times(toFraction(a), toFraction(b)));
}

/** Dividing by a factor of this is multiplying by a short decimal. */
const MILLION = 1_000_000;
const hasShortInverse = (value: Rational): value is number => typeof value === "number" && MILLION % value === 0;

export function divide(a: Rational, b: Rational): Rational {
  if (b === 0) throw new SourceError("division-by-zero", "division by zero");
  if (isInfinite(b)) return infinite(isInfinite(a) ? NaN : 0, "inf / inf");
  if (isInfinite(a)) return sign(a) * sign(b) * Infinity;
  if (typeof a === "number" && typeof b === "number" && a % b === 0) return a / b + 0;
  if (hasShortInverse(b)) return fromFraction(exact.times(toFraction(a), exact.decimal(MILLION / b, 6)));
  return fromFraction(exact.over(toFraction(a), toFraction(b)));
}

/** Negative, zero or positive, as a is below, at or above b. */
export function compare(a: Rational, b: Rational): number {
  if (typeof a === "number" && typeof b === "number") return a < b ? -1 : a > b ? 1 : 0;
  if (isInfinite(a) || isInfinite(b)) return Math.sign(infinitePart(a) - infinitePart(b));
  return exact.compare(toFraction(a), toFraction(b));
}

/** Equal numbers print alike, and different ones differently: `3`, `0.25`, `1/3`, `inf`. */
export function showRational(value: Rational): string {
  if (typeof value !== "number") return exact.fractionText(value);
  return isInfinite(value) ? (value < 0 ? "-inf" : "inf") : String(value);
}

/** The steps of work that adding or multiplying these takes, beyond the one that small integers do. */
export function stepsToCombine(a: Rational, b: Rational): number {
  if (typeof a === "number" && typeof b === "number") return 0;
  const hasDivisor = (value: Rational): boolean => typeof value !== "number" && value.divisor !== undefined;
  if (hasDivisor(a) || hasDivisor(b)) return stepsToReduce(denominatorLength(a) + denominatorLength(b));
  return Math.max(stepsForDigits(a), stepsForDigits(b));
}

export function stepsToDivide(a: Rational, b: Rational): number {
  if (hasShortInverse(b)) return stepsToCombine(a, b);
  if (typeof b === "number") return typeof a === "number" && a % b === 0 ? 0 : stepsToReduce(denominatorLength(a));
  return stepsToReduce(denominatorLength(a) + (typeof b.digits === "number" ? 0 : String(b.digits).length));
}

function stepsForDigits(value: Rational): number {
  if (typeof value === "number" || (typeof value.digits === "number" && value.scale < exact.TENS.length)) return 0;
  return exceeds(value.digits, LONG_DIGITS) || value.scale > 40 ? 200 : 8;
}

/** Roughly, in digits. */
function denominatorLength(value: Rational): number {
  if (typeof value === "number") return 0;
  return value.divisor === undefined ? value.scale : value.divisor > LARGEST_SAFE ? 60 : 0;
}

/** A gcd takes time in the square of the length. */
function stepsToReduce(length: number): number {
  return length > 120 ? 50_000 : length > 15 ? 1000 : 60;
}
