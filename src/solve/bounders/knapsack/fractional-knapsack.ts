/**
 * The most gain within a capacity, if items may be taken in part. It is valued by its dual, λ · capacity +
 * Σ max(0, gain − λ · weight), which is a bound for any multiplier λ ≥ 0. So rounding in the choice of λ does no harm.
 */

/** How much of an item the solution with this `multiplier` and `tie` takes. */
export function shareTaken(gain: number, weight: number, multiplier: number, tie: number): number {
  if (multiplier === 0) return gain >= 0 ? 1 : 0;
  const ratio = gain / weight;
  return ratio > multiplier ? 1 : ratio === multiplier ? tie : 0;
}

export class FractionalKnapsack {
  /** After `solve`: the gain per weight at which it is full, and the share that it takes of the items just at that. */
  multiplier = 0.5;
  tie = 0.5;
  private readonly ratios: Float64Array;
  private readonly weights: Float64Array;
  private count = 0;
  private gain = 0.5;
  private weight = 0.5;

  constructor(most: number) {
    this.ratios = new Float64Array(most);
    this.weights = new Float64Array(most);
  }

  clear(): void {
    this.count = this.gain = this.weight = 0;
  }

  add(gain: number, weight: number): void {
    if (gain <= 0) return;
    this.gain += gain;
    if (weight === 0) return;
    this.weight += weight;
    this.ratios[this.count] = gain / weight;
    this.weights[this.count++] = weight;
  }

  /** Finds the multiplier by quickselect. */
  solve(capacity: number): number {
    const { ratios, weights, count } = this;
    this.multiplier = 0;
    if (this.weight <= capacity) return this.gain;
    for (let low = 0, high = count, room = capacity; low < high;) {
      const pivot = (this.multiplier = ratios[(low + high) >> 1]);
      let above = low;
      let below = high;
      let weightAbove = 0;
      let weightAt = 0;
      for (let at = low; at < below;) {
        const ratio = ratios[at];
        const weight = weights[at];
        if (ratio === pivot) {
          weightAt += weight;
          at++;
          continue;
        }
        if (ratio > pivot) weightAbove += weight;
        const to = ratio > pivot ? above++ : --below;
        ratios[at] = ratios[to];
        weights[at] = weights[to];
        ratios[to] = ratio;
        weights[to] = weight;
        if (ratio > pivot) at++;
      }
      this.tie = Math.max(0, Math.min(1, (room - weightAbove) / weightAt));
      if (weightAbove > room) high = above;
      else if (weightAbove + weightAt >= room) break;
      else {
        room -= weightAbove + weightAt;
        low = below;
      }
    }
    let value = this.gain + this.multiplier * capacity;
    for (let at = 0; at < count; at++) value -= Math.min(ratios[at], this.multiplier) * weights[at];
    return value;
  }
}
