/** Seeded random numbers, the same on every machine: Marsaglia's 32-bit xorshift. */
export class Random {
  /** Never 0. An element of a typed array, since a field of 32 bits may be boxed. */
  private readonly state = new Int32Array(1);

  /** Any whole number is a seed. It is scrambled, so that neighbouring seeds give unrelated streams. */
  constructor(seed = 0) {
    let mixed = Math.imul(seed ^ Math.imul(seed / 2 ** 32, 0x2c1b3c6d), 0x9e3779b1);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
    this.state[0] = mixed ^ (mixed >>> 13) ^ 0x2545f491 || 1;
  }

  /** Strictly between 0 and 1. */
  next(): number {
    let bits = this.state[0];
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    this.state[0] = bits;
    return (bits >>> 0) / 2 ** 32;
  }

  /** One of 0 .. count − 1. */
  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** In place, by Fisher and Yates. */
  shuffle<List extends { length: number; [at: number]: unknown }>(list: List): List {
    for (let at = 1; at < list.length; at++) {
      const other = this.below(at + 1);
      [list[at], list[other]] = [list[other], list[at]];
    }
    return list;
  }
}

/** −ln u for evenly spread u, descending: the thresholds of Metropolis's test at temperature 1. */
export function exponentialQuantiles(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, at) => -Math.log((at + 0.5) / count));
}
