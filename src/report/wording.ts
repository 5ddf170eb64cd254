/** Numbers and lists as they stand in a sentence. */
import { withCommas } from "../model/diagnostics.js";

/** Ten significant digits hide a solver's rounding. Digits before the point are never rounded to zeros. */
export function shortNumber(value: number, digits = 10): string {
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** "a, b, c", or the first `most` and "and 12 more". Only the items shown are named. */
export function shortList<Item>(items: ArrayLike<Item>, most: number, name: (item: Item) => string = String): string {
  const count = items.length <= most + 1 ? items.length : most;
  const shown = Array.from({ length: count }, (_, index) => name(items[index])).join(", ");
  return count === items.length ? shown : `${shown} and ${withCommas(items.length - count)} more`;
}
