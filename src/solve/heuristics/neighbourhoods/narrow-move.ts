/**
 * Gives a narrow part its best values, with the other variables as they are: each bucket passes on the minimum of its
 * members' sum over its variable, and the values are then chosen in reverse. Most buckets have a handful of entries,
 * so all tables lie in one array, and no bucket allocates.
 */
import type { Random } from "../../../base/random.js";
import type { Meter } from "../../../base/meter.js";
import type { FactorGraph } from "./factor-graph.js";
import type { NarrowPart } from "./narrow-part.js";

const WORK = { bucket: 150, slot: 25, entry: 3 };

/** Kept between moves, since fresh memory costs more than filling it. Nothing is read before it is written. */
const scratch = { messages: new Float64Array(0), sums: new Float64Array(0), indices: new Int32Array(0) };

/** Changes `values`. Ties are broken at random, so that a search drifts along plateaus. */
export function minimiseOver(
  graph: FactorGraph,
  part: NarrowPart,
  values: Int32Array,
  random: Random,
  meter: Meter,
): void {
  const elimination = new Elimination(graph, part, values);
  for (let bucket = 0; bucket < part.order.length; bucket++) meter.work += elimination.sendMessage(bucket);
  for (let bucket = part.order.length - 1; bucket >= 0; bucket--) elimination.chooseValue(bucket, random);
}

class Elimination {
  /** Of the graph's factors and the messages. A fixed variable has the stride 0 in a message. */
  private readonly strides: Int32Array;
  private readonly offsets: Int32Array;
  /** Each variable's stride in the member that is being added; else 0. */
  private readonly strideOf: Int32Array;

  constructor(
    private readonly graph: FactorGraph,
    private readonly part: NarrowPart,
    private readonly values: Int32Array,
  ) {
    const { order, starts, scopes, isFixed } = part;
    const strides = (this.strides = new Int32Array(scopes.length));
    const offsets = (this.offsets = new Int32Array(starts.length));
    strides.set(graph.strides);
    offsets.set(graph.offsets);
    this.strideOf = new Int32Array(values.length);
    let largest = 0;
    for (let bucket = 0, message = graph.offsets.length; bucket < order.length; bucket++, message++) {
      let entries = 1;
      for (let slot = starts[message]; slot < starts[message + 1]; slot++) {
        if (isFixed[scopes[slot]] === 1) continue;
        strides[slot] = entries;
        entries *= graph.sizes[scopes[slot]];
      }
      offsets[message + 1] = offsets[message] + entries;
      largest = Math.max(largest, entries * graph.sizes[order[bucket]]);
    }
    const total = offsets[offsets.length - 1];
    if (scratch.messages.length < total) scratch.messages = new Float64Array(Math.ceil(1.5 * total));
    if (scratch.sums.length < largest)
      [scratch.sums, scratch.indices] = [new Float64Array(largest), new Int32Array(largest)];
  }

  /** Returns the work. */
  sendMessage(bucket: number): number {
    const { graph, offsets, strideOf, strides, values } = this;
    const { order, members, memberStarts, starts, scopes, isFixed } = this.part;
    const { messages, sums, indices } = scratch;
    const variable = order[bucket];
    const size = graph.sizes[variable];
    const message = graph.offsets.length + bucket;
    const entries = offsets[message + 1] - offsets[message];
    let work = WORK.bucket + WORK.entry * 2 * size * entries;
    for (let value = 0, at = 0; value < size; value++) {
      const cost = graph.unary[graph.first[variable] + value];
      for (const end = at + entries; at < end; at++) sums[at] = cost;
    }
    for (let member = memberStarts[bucket]; member < memberStarts[bucket + 1]; member++) {
      const factor = members[member];
      indices[0] = offsets[factor];
      for (let slot = starts[factor]; slot < starts[factor + 1]; slot++) {
        if (isFixed[scopes[slot]] === 1) indices[0] += strides[slot] * values[scopes[slot]];
        else strideOf[scopes[slot]] = strides[slot];
      }
      // For each entry of the message, the member's entry at which the bucket's variable is 0.
      for (let slot = starts[message]; slot < starts[message + 1]; slot++) {
        const filled = strides[slot];
        const stride = strideOf[scopes[slot]];
        strideOf[scopes[slot]] = 0;
        for (let at = filled, end = filled * graph.sizes[scopes[slot]]; at < end; at++)
          indices[at] = indices[at - filled] + stride;
      }
      const isMessage = factor >= graph.offsets.length;
      const table = isMessage ? messages : graph.costs;
      const weight = isMessage ? 1 : graph.weights[factor];
      for (let value = 0; value < size; value++) {
        const shift = value * strideOf[variable];
        for (let at = 0, to = value * entries; at < entries; at++) sums[to + at] += weight * table[shift + indices[at]];
      }
      work += WORK.slot * (starts[message + 1] - starts[message] + size) + WORK.entry * (size + 1) * entries;
    }
    for (let at = 0, to = offsets[message]; at < entries; at++) {
      let best = at;
      // By arithmetic, since a branch here cannot be predicted.
      for (let other = at + entries; other < size * entries; other += entries)
        best += (other - best) * +(sums[other] < sums[best]);
      messages[to + at] = sums[best];
    }
    return work;
  }

  chooseValue(bucket: number, random: Random): void {
    const { graph, offsets, strides, values } = this;
    const { order, members, memberStarts, starts, scopes } = this.part;
    const { messages, sums } = scratch;
    const variable = order[bucket];
    const size = graph.sizes[variable];
    for (let value = 0; value < size; value++) sums[value] = graph.unary[graph.first[variable] + value];
    for (let member = memberStarts[bucket]; member < memberStarts[bucket + 1]; member++) {
      const factor = members[member];
      let entry = offsets[factor];
      let stride = 0;
      for (let slot = starts[factor]; slot < starts[factor + 1]; slot++) {
        if (scopes[slot] === variable) stride = strides[slot];
        else entry += strides[slot] * values[scopes[slot]];
      }
      const isMessage = factor >= graph.offsets.length;
      const table = isMessage ? messages : graph.costs;
      const weight = isMessage ? 1 : graph.weights[factor];
      for (let value = 0; value < size; value++) sums[value] += weight * table[entry + value * stride];
    }
    let best = 0;
    for (let value = 1, ties = 1; value < size; value++) {
      if (sums[value] < sums[best]) ties = 0;
      if (sums[value] <= sums[best] && (++ties === 1 || random.below(ties) === 0)) best = value;
    }
    values[variable] = best;
  }
}
