/**
 * Variants of a point for fusion, by a short annealing from it. Each is worse than the point as a whole, and better in
 * some places. Every value has its cost with the other variables as they are, less the temperature times an
 * exponential random number unless it is the present one, and the least wins. For two values that is Metropolis's rule.
 */
import { graphOf, interleaved, type Graph } from "../../../base/graph.js";
import { Random } from "../../../base/random.js";
import type { Meter } from "../../../base/meter.js";
import type { FactorGraph } from "./factor-graph.js";

const WORK = { variable: 6, value: 3, slot: 20, update: 6 };
/** Sweeps read the random numbers from a table, each from another place. */
const NOISE_MASK = 2 ** 14 - 1;
let noiseTable: Float64Array | undefined;

export class Variation {
  /** An arc leads from a variable to a factor, and its edge is the slot. */
  private readonly slots: Graph;
  /** Of each factor, at the present values. */
  private readonly entries: Int32Array;
  private readonly localCosts: Float64Array;

  constructor(private readonly graph: FactorGraph) {
    const { sizes, starts, scopes, offsets, unary } = graph;
    const factorOf = new Int32Array(scopes.length);
    offsets.forEach((_, factor) => factorOf.fill(factor, starts[factor], starts[factor + 1]));
    this.slots = graphOf(sizes.length, interleaved(scopes, factorOf), "forward");
    this.entries = new Int32Array(offsets.length);
    this.localCosts = new Float64Array(unary.length);
  }

  /** The mean cost of a variable's cheapest change that costs anything, among those that cost less than `limit`. */
  stiffnessAt(values: Int32Array, limit: number, meter: Meter): number {
    const { localCosts } = this;
    const { first } = this.graph;
    this.load(values, meter);
    let [sum, count] = [0, 0];
    values.forEach((value, variable) => {
      let least = limit;
      for (let at = first[variable]; at < first[variable + 1]; at++) {
        const rise = localCosts[at] - localCosts[first[variable] + value];
        if (rise > 0 && rise < least) least = rise;
      }
      if (least === limit) return;
      sum += least;
      count++;
    });
    return count > 0 ? sum / count : 1;
  }

  /** The temperature falls evenly to 0. */
  variantOf(start: Int32Array, temperature: number, sweeps: number, random: Random, meter: Meter): Int32Array {
    const values = start.slice();
    this.load(values, meter);
    for (let left = sweeps - 1; left >= 0; left--)
      meter.work += this.sweep(values, (temperature * left) / sweeps, random);
    return values;
  }

  private sweep(values: Int32Array, temperature: number, random: Random): number {
    const { localCosts } = this;
    const { first } = this.graph;
    const noise = (noiseTable ??= exponentialNumbers());
    let draw = random.below(NOISE_MASK);
    let work = WORK.variable * values.length + WORK.value * localCosts.length;
    for (let variable = 0; variable < values.length; variable++) {
      const present = first[variable] + values[variable];
      let best = present;
      let least = localCosts[present];
      for (let at = first[variable]; at < first[variable + 1]; at++) {
        const cost = localCosts[at] - temperature * noise[draw++ & NOISE_MASK];
        if ((+(cost < least) & +(at !== present)) === 0) continue;
        best = at;
        least = cost;
      }
      if (best !== present) work += this.change(values, variable, best - present);
    }
    return work;
  }

  private change(values: Int32Array, variable: number, step: number): number {
    const { slots, entries, localCosts } = this;
    const { first, starts, scopes, strides, weights, costs } = this.graph;
    let work = 0;
    values[variable] += step;
    for (let arc = slots.starts[variable]; arc < slots.starts[variable + 1]; arc++) {
      const factor = slots.heads[arc];
      const own = slots.edges[arc];
      const shift = step * strides[own];
      const weight = weights[factor];
      for (let slot = starts[factor]; slot < starts[factor + 1]; slot++) {
        if (slot === own) continue;
        const other = scopes[slot];
        const stride = strides[slot];
        let entry = entries[factor] - stride * values[other];
        for (let at = first[other]; at < first[other + 1]; at++, entry += stride)
          localCosts[at] += weight * (costs[entry + shift] - costs[entry]);
        work += WORK.slot + WORK.update * (first[other + 1] - first[other]);
      }
      entries[factor] += shift;
    }
    return work;
  }

  private load(values: Int32Array, meter: Meter): void {
    const { entries, localCosts } = this;
    const { first, unary, starts, scopes, strides, offsets, weights, costs } = this.graph;
    localCosts.set(unary);
    for (let factor = 0; factor < offsets.length; factor++) {
      entries[factor] = offsets[factor];
      for (let slot = starts[factor]; slot < starts[factor + 1]; slot++)
        entries[factor] += strides[slot] * values[scopes[slot]];
      for (let slot = starts[factor]; slot < starts[factor + 1]; slot++) {
        const variable = scopes[slot];
        let entry = entries[factor] - strides[slot] * values[variable];
        for (let at = first[variable]; at < first[variable + 1]; at++, entry += strides[slot])
          localCosts[at] += weights[factor] * costs[entry];
        meter.work += WORK.slot + WORK.update * (first[variable + 1] - first[variable]);
      }
    }
  }
}

function exponentialNumbers(): Float64Array {
  const random = new Random();
  return new Float64Array(NOISE_MASK + 1).map(() => -Math.log(random.next()));
}
