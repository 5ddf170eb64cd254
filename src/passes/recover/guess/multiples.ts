/** Numbers as whole multiples of one unit. */
import { gcd } from "../../../base/fraction.js";
import { denominatorOf } from "../../../model/decimals.js";

/** Rounded multiples are recognised if the smallest is at most this many units, and they are off by no more than this share. */
const MOST_UNITS = 64;
const NOISE = 1e-14;

/** values = unit · entries, with whole entries that have no common factor. */
export function wholeMultiples(values: readonly number[]): { unit: number; entries: number[] } | undefined {
  const denominator = values.reduce((most, value) => Math.max(most, denominatorOf(value) || Infinity), 1);
  const digits = values.map((value) => Math.round(value * denominator));
  if (!digits.every(Number.isSafeInteger)) return undefined;
  const divisor = Number(digits.reduce((common, value) => gcd(common, BigInt(value)), 0n));
  return { unit: divisor / denominator, entries: digits.map((value) => value / divisor) };
}

/** Likewise for values that were multiplied out in doubles, as 2 · 0.7 · 3 gives 4.199999999999999. */
export function nearMultiples(values: readonly number[]): { unit: number; entries: number[] } | undefined {
  const smallest = values.reduce((least, value) => Math.min(least, Math.abs(value)), Infinity);
  for (let units = 1; units <= MOST_UNITS; units++) {
    const unit = smallest / units;
    const entryOf = (value: number): number => Math.round(value / unit);
    if (values.every((value) => Math.abs((entryOf(value) * unit) / value - 1) < NOISE))
      return { unit, entries: values.map(entryOf) };
  }
  return undefined;
}
