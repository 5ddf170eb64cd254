/** The form of the exact number, and its arithmetic on decimals. The runtime uses only this, which needs no package. */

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

/** The powers of ten that are exact doubles. */
export const TENS = /* @__PURE__ */ Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** No two decimals of up to 15 digits have the same double. */
export const DIGITS_LIMIT = 1e15;
const LARGEST_SAFE = 9007199254740991n;
/** Of a quotient that is written as a decimal. */
const QUOTIENT_DIGITS = 40;

const LONG_TENS = /* @__PURE__ */ Array.from({ length: 64 }, (_, exponent) => 10n ** BigInt(exponent));
export const tenTo = (exponent: number): bigint => LONG_TENS[exponent] ?? 10n ** BigInt(exponent);

export const isSafe = (value: number): boolean => Math.abs(value) <= Number.MAX_SAFE_INTEGER;
export const narrowed = (value: bigint): number | bigint =>
  value <= LARGEST_SAFE && value >= -LARGEST_SAFE ? Number(value) : value;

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

/** The numerator and the positive denominator. A decimal's may have a factor in common. */
export function partsOf({ digits, scale, divisor }: Fraction): [numerator: bigint, denominator: bigint] {
  return [BigInt(digits), divisor ?? tenTo(scale)];
}

/** A decimal's digits at a scale no smaller than its own; not safe, or NaN, if they do not fit a double. */
export function shortDigitsAt({ digits, scale }: Fraction, wanted: number): number {
  return typeof digits === "number" ? digits * TENS[wanted - scale] : NaN;
}

export function digitsAt({ digits, scale }: Fraction, wanted: number): bigint {
  return wanted === scale ? BigInt(digits) : BigInt(digits) * tenTo(wanted - scale);
}

export function opposite({ digits, scale, divisor, isRounded }: Fraction): Fraction {
  return new Fraction(digits === 0 ? 0 : -digits, scale, divisor, isRounded);
}

/** The shortest decimal that reads back as this finite double: 0.1 is 1/10. */
export function fromNumber(value: number): Fraction {
  if (Number.isSafeInteger(value)) return new Fraction(value + 0, 0, undefined, false);
  for (let scale = 1; scale < TENS.length; scale++) {
    const digits = Math.round(value * TENS[scale]);
    if (!(Math.abs(digits) < DIGITS_LIMIT)) break;
    if (digits / TENS[scale] === value) return decimal(digits, scale);
  }
  const text = String(value);
  const point = text.indexOf(".");
  if (point >= 0 && !text.includes("e")) return fromDigits(text.replace(".", ""), text.length - point - 1);
  const [mantissa, exponent = "0"] = text.split("e");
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

export function sumOfDecimals(a: Fraction, b: Fraction): Fraction {
  const scale = Math.max(a.scale, b.scale);
  const left = shortDigitsAt(a, scale);
  const right = shortDigitsAt(b, scale);
  const fits = isSafe(left) && isSafe(right) && isSafe(left + right);
  return decimal(fits ? left + right : digitsAt(a, scale) + digitsAt(b, scale), scale, a.isRounded || b.isRounded);
}

export function productOfDecimals(a: Fraction, b: Fraction): Fraction {
  const digits = shortDigitsAt(a, a.scale) * shortDigitsAt(b, b.scale);
  const isRounded = a.isRounded || b.isRounded;
  return decimal(isSafe(digits) ? digits : BigInt(a.digits) * BigInt(b.digits), a.scale + b.scale, isRounded);
}
