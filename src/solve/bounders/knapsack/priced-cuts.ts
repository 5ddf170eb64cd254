/**
 * With a multiplier λ on the weight, the best choice of items with no limit is a minimum cut, and its gain plus
 * λ · capacity is a bound (Chaillou, Hansen and Mahieu). Newton's method finds the best λ, between a choice that is too
 * heavy and one that fits. Pairs that lose are left out.
 */
import { MaxFlow } from "../../../base/flow/max-flow.js";
import { dot } from "../../../base/vectors.js";
import type { Items, Relaxed } from "./items.js";

const MOST_CUTS = 30;

export function cutWorkOf(itemCount: number, pairCount: number): number {
  return 5000 + 150 * (itemCount + pairCount);
}

export function pricedCuts(items: Items): Relaxed {
  const { weights, gains, ends, pairGains, capacity } = items;
  const size = weights.length;
  const pairs = new Int32Array(pairGains.length).map((_, pair) => pair).filter((pair) => pairGains[pair] > 0);
  const [tails, heads] = [0, 1].map((end) => pairs.map((pair) => ends[2 * pair + end]));
  const capacities = new Float64Array(pairs.length);
  const ofPairs = pairs.reduce((sum, pair) => sum + pairGains[pair], 0);
  let [bound, work] = [Infinity, 0];

  function choiceAt(multiplier: number): { taken: Uint8Array; weight: number; gain: number } {
    const netGains = gains.map((gain, item) => gain - multiplier * weights[item]);
    // Gains are rounded up to whole units, of which there are so few in all that the flow is exact in doubles.
    const total = netGains.reduce((sum, gain) => sum + Math.abs(gain), 2 * ofPairs);
    const unit = 2 ** Math.max(-1022, Math.ceil(Math.log2(total)) - 51);
    for (let arc = 0; arc < pairs.length; arc++) capacities[arc] = Math.ceil(pairGains[pairs[arc]] / unit);
    const flow = new MaxFlow(size, { tails, heads, capacities });
    for (let item = 0; item < size; item++) flow.addCost(item, -Math.ceil(netGains[item] / unit));
    // g · a · b = g · a − g · a · (1 − b)
    for (let arc = 0; arc < pairs.length; arc++) flow.addCost(tails[arc], -capacities[arc]);
    const net = -flow.solve() * unit;
    const taken = flow.smallestCut();
    const weight = dot(weights, taken);
    bound = Math.min(bound, items.gained + net + multiplier * capacity);
    work += cutWorkOf(size, pairs.length);
    return { taken, weight, gain: net + multiplier * weight };
  }

  let heavy = choiceAt(0);
  let light = heavy.weight <= capacity ? heavy : { taken: new Uint8Array(size), weight: 0, gain: 0 };
  for (let tried = 0; tried < MOST_CUTS && light.weight < heavy.weight; tried++) {
    const next = choiceAt(Math.max(0, (heavy.gain - light.gain) / (heavy.weight - light.weight)));
    if (next.weight <= light.weight || next.weight >= heavy.weight) break;
    if (next.weight > capacity) heavy = next;
    else light = next;
  }
  const share = (capacity - light.weight) / (heavy.weight - light.weight);
  const taken = new Float64Array(size).map((_, item) => light.taken[item] || (heavy.taken[item] && share));
  return { bound, taken, margins: new Float64Array(size), work };
}
