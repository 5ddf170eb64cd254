/** What is known of subproblems, by whole keys below 2^52: a lower bound, or the optimum. Once it is full, the largest keys give way. */

/** 64 MB. */
const MOST_SLOTS = 2 ** 22;
const FIRST_SLOTS = 2 ** 8;
/** A key lies in one of so many slots, which share a line of the processor's cache. */
const WAYS = 4;

/** Plain data. */
export interface CacheEntries {
  /** For each slot: 1 + 2·key + whether the value is the optimum, or 0 if it is empty; and the value. */
  readonly slots: Float64Array;
  readonly count: number;
}

export class ContextCache implements CacheEntries {
  slots: Float64Array;
  count: number;
  /** Of the last key that was looked up. */
  isExact = false;

  constructor(known?: CacheEntries) {
    this.slots = known?.slots.slice() ?? new Float64Array(2 * FIRST_SLOTS);
    this.count = known?.count ?? 0;
  }

  /** 0 if nothing is known. */
  lookUp(key: number): number {
    const { slots } = this;
    for (let at = this.homeOf(key), end = at + 2 * WAYS; at < end; at += 2) {
      const flag = slots[at] - 1 - 2 * key;
      if (flag !== 0 && flag !== 1) continue;
      this.isExact = flag === 1;
      return slots[at + 1];
    }
    this.isExact = false;
    return 0;
  }

  store(key: number, value: number, isExact: boolean): void {
    if (4 * this.count > this.slots.length && this.slots.length < 2 * MOST_SLOTS) this.grow();
    const { slots } = this;
    let chosen = this.homeOf(key);
    for (let at = chosen, end = at + 2 * WAYS; at < end; at += 2) {
      const flag = slots[at] - 1 - 2 * key;
      const isOwn = slots[at] === 0 || flag === 0 || flag === 1;
      if (isOwn || slots[at] > slots[chosen]) chosen = at;
      if (isOwn) break;
    }
    if (slots[chosen] === 0) this.count++;
    slots[chosen] = 1 + 2 * key + Number(isExact);
    slots[chosen + 1] = value;
  }

  private homeOf(key: number): number {
    let hash = Math.imul(key ^ Math.imul(key / 2 ** 32, 0x2c1b3c6d), 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    return (hash ^ (hash >>> 13)) & (this.slots.length - 2 * WAYS);
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Float64Array(2 * old.length);
    this.count = 0;
    for (let at = 0; at < old.length; at += 2)
      if (old[at] > 0) this.store(Math.floor((old[at] - 1) / 2), old[at + 1], old[at] % 2 === 0);
  }
}
