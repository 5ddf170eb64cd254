/**
 * What a double in a model stands for. A whole number, an amount in cents, or a decimal of up to 15 digits is exactly
 * that decimal. Any other, such as 0.3333333333333333, is taken to be the result of rounding.
 */
import { DIGITS_LIMIT, fromNumber, productOfDecimals, sumOfDecimals, TENS, toNumber } from "../base/decimal.js";

/** The least power of ten that makes the value whole; 0 for a rounded number. */
export function denominatorOf(value: number): number {
  if (Number.isInteger(value)) return 1;
  for (let places = 1; places < TENS.length; places++) {
    const digits = Math.round(value * TENS[places]);
    if (!(Math.abs(digits) < (places <= 2 ? Number.MAX_SAFE_INTEGER : DIGITS_LIMIT))) return 0;
    if (digits / TENS[places] === value) return TENS[places];
  }
  return 0;
}

/** How far a rounded number may lie from what was meant; 0 for an exact one. */
export function uncertaintyOf(value: number): number {
  return denominatorOf(value) > 0 ? 0 : 4 * Number.EPSILON * Math.abs(value);
}

/** The double nearest the sum of two decimals: 0.1 + 0.2 is 0.3. */
export function decimalSum(a: number, b: number): number {
  const [first, second] = [denominatorOf(a), denominatorOf(b)];
  const scale = Math.max(first, second);
  if (scale === 1 || first === 0 || second === 0) return a + b;
  if ((Math.abs(a) + Math.abs(b)) * scale < DIGITS_LIMIT) return Math.round((a + b) * scale) / scale + 0;
  return toNumber(sumOfDecimals(fromNumber(a), fromNumber(b)));
}

/** The double nearest the product of two decimals: 0.1 · 3 is 0.3. */
export function decimalProduct(a: number, b: number): number {
  const scale = denominatorOf(a) * denominatorOf(b);
  if (scale <= 1) return a * b;
  if (scale < DIGITS_LIMIT && Math.abs(a * b) * scale < DIGITS_LIMIT) return Math.round(a * b * scale) / scale + 0;
  return toNumber(productOfDecimals(fromNumber(a), fromNumber(b)));
}
