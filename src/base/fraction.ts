/**
 * The one exact number. Nearly all data are decimals, which add and multiply with no gcd, and in doubles while their
 * digits fit. Any other fraction is kept in lowest terms, by mathjs.
 */
import { createFractionClass } from "mathjs";

declare module "mathjs" {
  /** The factory of the class alone, which lets a bundler leave out the rest of mathjs. Its typings omit it. */
  export function createFractionClass(
    dependencies: object,
  ): new (numerator: bigint, denominator: bigint) => { s: bigint; n: bigint; d: bigint };
}

/** digits / 10^scale, or digits / divisor. It has no methods, so it survives the trip to a thread. */
export class Fraction {
  static readonly ZERO = new Fraction(0, 0, undefined, false);
  static readonly ONE = new Fraction(1, 0, undefined, false);

  /** Use `fraction`, `decimal` or `fromNumber`, which keep these forms. */
  constructor(
    /** A plain number if it is a safe integer. It does not end in 0 if there is a scale. */
    readonly digits: number | bigint,
    readonly scale: number,
    /** Above 1, with no factor in common with the digits; the scale is then 0. */
    readonly divisor: bigint | undefined,
    /** It stands for a number that it only comes near, such as a root. Whatever is worked out from it has the mark too. */
    readonly isRounded: boolean,
  ) {}
}

const LowestTerms = /* @__PURE__ */ createFractionClass({});

/** The powers of ten that are exact doubles. */
export const TENS = /* @__PURE__ */ Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** No two decimals of up to 15 digits have the same double. */
export const DIGITS_LIMIT = 1e15;
const LARGEST_SAFE = 9007199254740991n;
/** Of a quotient that is written as a decimal. */
const QUOTIENT_DIGITS = 40;

const LONG_TENS = /* @__PURE__ */ Array.from({ length: 64 }, (_, exponent) => 10n ** BigInt(exponent));
export const tenTo = (exponent: number): bigint => LONG_TENS[exponent] ?? 10n ** BigInt(exponent);

const isSafe = (value: number): boolean => Math.abs(value) <= Number.MAX_SAFE_INTEGER;
const narrowed = (value: bigint): number | bigint =>
  value <= LARGEST_SAFE && value >= -LARGEST_SAFE ? Number(value) : value;

export function gcd(first: bigint, second: bigint): bigint {
  while (second !== 0n) [first, second] = [second, first % second];
  return first < 0n ? -first : first;
}

/** digits / 10^scale, for a safe integer or a BigInt, and a scale that is not negative. */
export function decimal(digits: number | bigint, scale: number, isRounded = false): Fraction {
  if (typeof digits === "bigint") {
    for (; scale > 0 && digits % 10n === 0n; scale--) digits /= 10n;
    return new Fraction(narrowed(digits), scale, undefined, isRounded);
  }
  // A tenth of a safe integer is whole only if it is exact.
  for (; scale > 0 && Number.isInteger(digits / 10); scale--) digits /= 10;
  return new Fraction(digits + 0, scale, undefined, isRounded);
}

export function fraction(numerator: bigint, denominator = 1n, isRounded = false): Fraction {
  if (denominator === 1n) return decimal(numerator, 0, isRounded);
  const { s: sign, n, d } = new LowestTerms(numerator, denominator);
  return new Fraction(narrowed(sign < 0n ? -n : n), 0, d === 1n ? undefined : d, isRounded);
}

/** The numerator and the positive denominator. A decimal's may have a factor in common. */
export function partsOf({ digits, scale, divisor }: Fraction): [numerator: bigint, denominator: bigint] {
  return [BigInt(digits), divisor ?? tenTo(scale)];
}

export function lowestTermsOf(value: Fraction): [numerator: bigint, denominator: bigint] {
  const parts = partsOf(value);
  return value.scale === 0 ? parts : partsOf(fraction(...parts));
}

export function signOf({ digits }: Fraction): number {
  return digits > 0 ? 1 : digits < 0 ? -1 : 0;
}

export function isWhole({ scale, divisor }: Fraction): boolean {
  return scale === 0 && divisor === undefined;
}

/** True for a decimal of up to 15 digits, which its double stands for. */
export function isShortDecimal({ digits, divisor }: Fraction): boolean {
  return divisor === undefined && typeof digits === "number" && Math.abs(digits) < DIGITS_LIMIT;
}

export function asRounded({ digits, scale, divisor }: Fraction): Fraction {
  return new Fraction(digits, scale, divisor, true);
}

/** A decimal's digits at a scale no smaller than its own; not safe, or NaN, if they do not fit a double. */
function shortDigitsAt({ digits, scale }: Fraction, wanted: number): number {
  return typeof digits === "number" ? digits * TENS[wanted - scale] : NaN;
}

function digitsAt({ digits, scale }: Fraction, wanted: number): bigint {
  return wanted === scale ? BigInt(digits) : BigInt(digits) * tenTo(wanted - scale);
}

export function plus(a: Fraction, b: Fraction): Fraction {
  if (a.digits === 0 && !a.isRounded) return b;
  if (b.digits === 0 && !b.isRounded) return a;
  const isRounded = a.isRounded || b.isRounded;
  if (a.divisor === undefined && b.divisor === undefined) {
    const scale = Math.max(a.scale, b.scale);
    const left = shortDigitsAt(a, scale);
    const right = shortDigitsAt(b, scale);
    const fits = isSafe(left) && isSafe(right) && isSafe(left + right);
    return decimal(fits ? left + right : digitsAt(a, scale) + digitsAt(b, scale), scale, isRounded);
  }
  const [[p, q], [r, s]] = [partsOf(a), partsOf(b)];
  return q === s ? fraction(p + r, q, isRounded) : fraction(p * s + r * q, q * s, isRounded);
}

export function opposite({ digits, scale, divisor, isRounded }: Fraction): Fraction {
  return new Fraction(digits === 0 ? 0 : -digits, scale, divisor, isRounded);
}

export function minus(a: Fraction, b: Fraction): Fraction {
  return plus(a, opposite(b));
}

export function times(a: Fraction, b: Fraction): Fraction {
  const isRounded = a.isRounded || b.isRounded;
  if (a.divisor === undefined && b.divisor === undefined) {
    const digits = shortDigitsAt(a, a.scale) * shortDigitsAt(b, b.scale);
    return decimal(isSafe(digits) ? digits : BigInt(a.digits) * BigInt(b.digits), a.scale + b.scale, isRounded);
  }
  const [[p, q], [r, s]] = [partsOf(a), partsOf(b)];
  return fraction(p * r, q * s, isRounded);
}

/** b is not zero. */
export function over(a: Fraction, b: Fraction): Fraction {
  const [[p, q], [r, s]] = [partsOf(a), partsOf(b)];
  return fraction(p * s, q * r, a.isRounded || b.isRounded);
}

/** −1, 0 or 1, as a is below, at or above b. */
export function compare(a: Fraction, b?: Fraction): number {
  if (b === undefined) return signOf(a);
  if (a.divisor === undefined && b.divisor === undefined) {
    const scale = Math.max(a.scale, b.scale);
    const left = shortDigitsAt(a, scale);
    const right = shortDigitsAt(b, scale);
    if (isSafe(left) && isSafe(right)) return left < right ? -1 : left > right ? 1 : 0;
  }
  const [[p, q], [r, s]] = [partsOf(a), partsOf(b)];
  const difference = p * s - r * q;
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}

export function floor(value: Fraction): bigint {
  const [numerator, denominator] = partsOf(value);
  return (numerator < 0n ? numerator - denominator + 1n : numerator) / denominator;
}

export function ceiling(value: Fraction): bigint {
  return -floor(opposite(value));
}

/** The largest fraction of which both are whole multiples. */
export function commonStep(a: Fraction, b: Fraction): Fraction {
  if (a.divisor === undefined && b.divisor === undefined) {
    const scale = Math.max(a.scale, b.scale);
    return decimal(gcd(digitsAt(a, scale), digitsAt(b, scale)), scale);
  }
  const [[p, q], [r, s]] = [partsOf(a), partsOf(b)];
  return fraction(gcd(p * s, r * q), q * s);
}

/** The shortest decimal that reads back as this finite double: 0.1 is 1/10. */
export function fromNumber(value: number): Fraction {
  if (Number.isSafeInteger(value)) return new Fraction(value + 0, 0, undefined, false);
  for (let scale = 1; scale < TENS.length; scale++) {
    const digits = Math.round(value * TENS[scale]);
    if (!(Math.abs(digits) < DIGITS_LIMIT)) break;
    if (digits / TENS[scale] === value) return decimal(digits, scale);
  }
  const [mantissa, exponent = "0"] = String(value).split("e");
  const [whole, decimals = ""] = mantissa.split(".");
  return fromDigits(whole + decimals, decimals.length - Number(exponent));
}

/** For digits as text, perhaps with a sign, and any scale. */
export function fromDigits(digits: string, scale: number): Fraction {
  if (scale < 0) return decimal(BigInt(digits) * tenTo(-scale), 0);
  return decimal(digits.length <= 15 ? Number(digits) : BigInt(digits), scale);
}

/** The first 40 digits or so, marked as rounded. */
export function truncated(value: Fraction): Fraction {
  const [numerator, denominator] = partsOf(value);
  const scale = Math.max(0, QUOTIENT_DIGITS + String(denominator).length - String(numerator).length);
  return decimal((numerator * tenTo(scale)) / denominator, scale, true);
}

/** The nearest double. A quotient of two exact doubles is rounded correctly. */
export function toNumber(value: Fraction): number {
  const { digits, scale, divisor } = value;
  if (divisor !== undefined)
    return typeof digits === "number" && divisor <= LARGEST_SAFE
      ? digits / Number(divisor)
      : toNumber(truncated(value));
  return typeof digits === "number" && scale < TENS.length ? digits / TENS[scale] : Number(`${digits}e-${scale}`);
}

/** Equal numbers print alike, and different ones differently: `3`, `0.25`, `1/3`. */
export function fractionText(value: Fraction): string {
  const { digits, scale, divisor } = value;
  if (divisor !== undefined) {
    // If the divisor has only the factors 2 and 5, it divides this power of ten.
    const places = 4 * String(divisor).length;
    if (tenTo(places) % divisor !== 0n) return `${digits}/${divisor}`;
    return fractionText(decimal((BigInt(digits) * tenTo(places)) / divisor, places));
  }
  if (scale === 0) return String(digits);
  const size = String(digits < 0 ? -digits : digits).padStart(scale + 1, "0");
  return `${digits < 0 ? "-" : ""}${size.slice(0, -scale)}.${size.slice(-scale)}`;
}
