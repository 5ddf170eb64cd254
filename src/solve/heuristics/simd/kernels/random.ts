/** Random numbers that cost one multiplication: a congruential generator, whose high bits pick places in a table. */

/** A table of thresholds has 2^TABLE_BITS places to start reading from. */
export const TABLE_BITS: i32 = 12;

export function nextRandom(state: u32): u32 {
  return state * 1664525 + 1013904223;
}

export function placeInTable(state: u32): i32 {
  return state >>> (32 - TABLE_BITS);
}

/** One of 0 .. count − 1. */
export function below(state: u32, count: i32): i32 {
  return i32((u64(state) * u64(count)) >>> 32);
}
