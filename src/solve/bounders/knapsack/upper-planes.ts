/**
 * The bound of Caprara, Pisinger and Toth. Each pair's gain is shared between its items. An item is worth its own gain
 * plus the best fractional knapsack of its shares in the room that it leaves, and the bound is the best fractional
 * knapsack of these worths. Subgradient steps move the shares.
 */
import { FractionalKnapsack, shareTaken } from "./fractional-knapsack.js";
import type { Items, Relaxed } from "./items.js";

/** How much of the last direction a step keeps, and the weight of the latest choice in the mean of all. */
const MOMENTUM = 0.7;
const AVERAGING = 0.15;

export interface Descent {
  readonly steps: number;
  /** Of the first step, as a share of Polyak's. It is multiplied by `decay` whenever a step does not lower the bound. */
  readonly length: number;
  readonly decay: number;
}

export function stepWorkOf({ weights, ends }: Items): number {
  return 20 * ends.length + 60 * weights.length;
}

/** Steps towards a bound below `target`, and leaves the shares where they have got to. Also returns the next length. */
export function upperPlanes(items: Items, target: number, descent: Descent): Relaxed & { length: number } {
  const { steps, decay } = descent;
  const { weights, gains, ends, pairGains, shares, capacity } = items;
  const size = weights.length;
  const first = new Int32Array(size + 1);
  for (let end = 0; end < ends.length; end++) if (pairGains[end >> 1] > 0) first[ends[end] + 1]++;
  for (let item = 0; item < size; item++) first[item + 1] += first[item];
  const [next, endAt] = [first.slice(), new Int32Array(first[size])];
  for (let end = 0; end < ends.length; end++) if (pairGains[end >> 1] > 0) endAt[next[ends[end]]++] = end;

  const knapsack = new FractionalKnapsack(size);
  const [worths, multipliers, ties, chosen, taken, margins] = [0, 0, 0, 0, 0, 0].map(() => new Float64Array(size));
  const direction = new Float64Array(shares.length);
  let [best, work, length] = [Infinity, 3000 + 10 * ends.length, descent.length];
  for (let step = 1; ; step++) {
    for (let item = 0; item < size; item++) {
      knapsack.clear();
      for (let at = first[item]; at < first[item + 1]; at++) {
        const end = endAt[at];
        knapsack.add(
          (end & 1) === 0 ? shares[end >> 1] : pairGains[end >> 1] - shares[end >> 1],
          weights[ends[end ^ 1]],
        );
      }
      worths[item] = gains[item] + knapsack.solve(Math.max(0, capacity - weights[item]));
      multipliers[item] = knapsack.multiplier;
      ties[item] = knapsack.tie;
    }
    knapsack.clear();
    for (let item = 0; item < size; item++) knapsack.add(worths[item], weights[item]);
    const bound = items.gained + knapsack.solve(capacity);
    for (let item = 0; item < size; item++) {
      chosen[item] = shareTaken(worths[item], weights[item], knapsack.multiplier, knapsack.tie);
      taken[item] += Math.max(1 / step, AVERAGING) * (chosen[item] - taken[item]);
      if (bound < best) margins[item] = worths[item] - knapsack.multiplier * weights[item];
    }
    if (bound >= best) length *= decay;
    best = Math.min(best, bound);
    work += stepWorkOf(items);
    if (best < target || step >= steps || target === -Infinity) break;

    let norm = 0;
    for (let pair = 0; pair < shares.length; pair++) {
      const a = ends[2 * pair];
      const b = ends[2 * pair + 1];
      const share = shares[pair];
      const rest = pairGains[pair] - share;
      if (pairGains[pair] < 0) continue;
      let slope = MOMENTUM * direction[pair];
      if (chosen[a] > 0) slope += chosen[a] * shareTaken(share, weights[b], multipliers[a], ties[a]);
      if (chosen[b] > 0) slope -= chosen[b] * shareTaken(rest, weights[a], multipliers[b], ties[b]);
      if (slope > 0 ? share <= 0 : rest <= 0) slope = 0;
      direction[pair] = slope;
      norm += slope * slope * pairGains[pair];
    }
    const scale = (length * (bound - target)) / norm;
    if (!(scale < Infinity)) break;
    for (let pair = 0; pair < shares.length; pair++) {
      const gain = pairGains[pair];
      if (gain > 0) shares[pair] = Math.max(0, Math.min(gain, shares[pair] - scale * (gain * direction[pair])));
    }
  }
  return { bound: best, taken, margins, work, length };
}
