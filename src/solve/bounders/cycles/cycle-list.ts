/** The cycles of an LP, each as its literals, in the kernels' memory. A cycle is a clause: one of its literals is 1. */
import type { Arena } from "../../../base/arena.js";
import { TRUE } from "./cut-problem.js";

/** Cycles up to this length are kept in its order, so that the processor can predict where a loop over one ends. */
const SORTED_LENGTH = 64;

export interface SavedCycles {
  readonly starts: Int32Array;
  readonly literals: Int32Array;
  readonly multipliers: Float64Array;
  readonly idleRounds: Uint8Array;
}

export class CycleList {
  count = 0;
  readonly starts: Int32Array;
  readonly multipliers: Float64Array;
  private readonly literals: Int32Array;
  private readonly steps: Float64Array;
  private readonly idleRounds: Uint8Array;
  /** Hashes of the sets of literals. Two cycles that share one only cost a cut. */
  private readonly keys: Int32Array;
  private readonly known = new Set<number>();

  constructor(arena: Pick<Arena<never>, "uncleared">, mostCycles: number, mostLiterals: number) {
    this.starts = arena.uncleared(Int32Array, mostCycles + 1);
    this.literals = arena.uncleared(Int32Array, mostLiterals);
    [this.multipliers, this.steps] = [0, 1].map(() => arena.uncleared(Float64Array, mostCycles));
    this.idleRounds = arena.uncleared(Uint8Array, mostCycles);
    this.keys = arena.uncleared(Int32Array, mostCycles);
    this.starts[0] = 0;
  }

  /** Of all cycles together. */
  get length(): number {
    return this.starts[this.count];
  }

  /** In the order of kernels/layout.ts. */
  get arrays(): ArrayBufferView[] {
    return [this.starts, this.literals, this.multipliers, this.steps];
  }

  /** False if there is no room, or it is known. Only a saved cycle that was not idle may be repeated, for its multiplier. */
  push(cycle: Int32Array, length: number, multiplier: number, step: number, idleRounds?: number): boolean {
    const { literals, count, length: start } = this;
    if (count === this.keys.length || start + length > literals.length) return false;
    let key = 0;
    for (let at = 0; at < length; at++) {
      const spread = Math.imul((literals[start + at] = cycle[at]) + 1, 0x9e3779b1);
      key = (key + (Math.imul(spread ^ (spread >>> 15), 0x2c1b3c6d) >>> 2)) & 0x3fffffff;
    }
    if (idleRounds !== 0 && this.known.has(key)) return false;
    this.known.add(key);
    this.keys[count] = key;
    this.multipliers[count] = multiplier;
    this.steps[count] = step;
    this.idleRounds[count] = idleRounds ?? 0;
    this.starts[++this.count] = start + length;
    return true;
  }

  /** Ends a round. Multipliers of a rough solution come and go, so a cycle goes only after so many rounds without one. */
  dropIdle(mostIdleRounds: number): void {
    const { starts, literals, multipliers, idleRounds, count } = this;
    const rankOf = (cycle: number): number => Math.min(SORTED_LENGTH, starts[cycle + 1] - starts[cycle]);
    const places = new Int32Array(SORTED_LENGTH + 2);
    for (let cycle = 0; cycle < count; cycle++) {
      idleRounds[cycle] = multipliers[cycle] > 0 ? 0 : idleRounds[cycle] + 1;
      if (idleRounds[cycle] < mostIdleRounds) places[rankOf(cycle) + 1]++;
      else this.known.delete(this.keys[cycle]);
    }
    for (let rank = 0; rank <= SORTED_LENGTH; rank++) places[rank + 1] += places[rank];
    const order = new Int32Array(places[SORTED_LENGTH + 1]);
    for (let cycle = 0; cycle < count; cycle++)
      if (idleRounds[cycle] < mostIdleRounds) order[places[rankOf(cycle)]++] = cycle;

    const [oldStarts, oldLiterals] = [starts.slice(0, count + 1), literals.slice(0, this.length)];
    for (let place = 0, length = 0; place < order.length; place++) {
      for (let at = oldStarts[order[place]], end = oldStarts[order[place] + 1]; at < end; at++)
        literals[length++] = oldLiterals[at];
      starts[place + 1] = length;
    }
    for (const values of [multipliers, this.steps, idleRounds, this.keys]) {
      const old = values.slice(0, count);
      for (let place = 0; place < order.length; place++) values[place] = old[order[place]];
    }
    this.count = order.length;
  }

  /** With the literal sources[e] in place of each literal 2e. */
  saved(sources: Int32Array): SavedCycles {
    const literals = this.literals.slice(0, this.length);
    for (let at = 0; at < literals.length; at++) literals[at] = sources[literals[at] >> 1] ^ (literals[at] & 1);
    const [multipliers, idleRounds] = [this.multipliers.slice(0, this.count), this.idleRounds.slice(0, this.count)];
    return { starts: this.starts.slice(0, this.count + 1), literals, multipliers, idleRounds };
  }
}

/** Each cycle in a contraction's literals, without those that are false or repeated. One that must hold is left out. */
export function contractedCycles(
  { starts, literals, multipliers, idleRounds }: SavedCycles,
  images: Int32Array,
  take: (cycle: Int32Array, length: number, multiplier: number, idleRounds: number) => void,
): void {
  const lastCycleOf = new Int32Array(2 * images.length).fill(-1);
  const kept = new Int32Array(images.length);
  for (let cycle = 0; cycle < multipliers.length; cycle++) {
    let length = 0;
    let holds = false;
    for (let at = starts[cycle]; at < starts[cycle + 1] && !holds; at++) {
      const literal = images[literals[at] >> 1] ^ (literals[at] & 1);
      holds = literal < 0 ? literal === TRUE : lastCycleOf[literal ^ 1] === cycle;
      if (literal < 0 || holds || lastCycleOf[literal] === cycle) continue;
      lastCycleOf[literal] = cycle;
      kept[length++] = literal;
    }
    if (!holds && length > 0) take(kept, length, multipliers[cycle], idleRounds[cycle]);
  }
}
