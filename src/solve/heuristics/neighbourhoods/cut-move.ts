/**
 * Minimises a factor graph of two values and pairs by a minimum cut. A pair's table is
 *   A + (C − A)·x + (D − C)·y + (B + C − A − D)·(1 − x)·y, for the entries A, B, C, D at xy = 00, 01, 10, 11.
 * That is an arc if it is submodular. If it is not, B or C is raised until it is. That leaves the cost at 0 as it was
 * and lowers none, so the cut is never worse than all zeros (Rother, Kumar, Kolmogorov and Blake).
 */
import { MaxFlow } from "../../../base/flow/max-flow.js";
import type { Random } from "../../../base/random.js";
import type { Meter } from "../../../base/meter.js";
import type { FactorGraph } from "./factor-graph.js";

const WORK = { pair: 120, step: 25 };
/** For each node and arc. Rounding could keep a flow going for long. */
const MOST_STEPS = 1000;

export function minimumCutOf(graph: FactorGraph, random: Random, meter: Meter): Int32Array {
  const { sizes, unary, scopes, strides, offsets, weights, costs } = graph;
  const slopes = Float64Array.from(sizes, (_, node) => unary[2 * node + 1] - unary[2 * node]);
  const [tails, heads] = [new Int32Array(offsets.length), new Int32Array(offsets.length)];
  const [capacities, reverseCapacities] = [new Float64Array(offsets.length), new Float64Array(offsets.length)];
  for (let pair = 0; pair < offsets.length; pair++) {
    const at = offsets[pair];
    const neither = weights[pair] * costs[at];
    const both = weights[pair] * costs[at + 3] - neither;
    let onlyTail = weights[pair] * costs[at + strides[2 * pair]] - neither;
    let onlyHead = weights[pair] * costs[at + strides[2 * pair + 1]] - neither;
    if (onlyTail + onlyHead < both) {
      if (random.next() < 0.5) onlyTail = both - onlyHead;
      else onlyHead = both - onlyTail;
    }
    // As little as possible goes to the nodes, since all of it has to flow.
    const toTail = Math.max(both - onlyHead, Math.min(onlyTail, 0));
    slopes[(tails[pair] = scopes[2 * pair])] += toTail;
    slopes[(heads[pair] = scopes[2 * pair + 1])] += both - toTail;
    capacities[pair] = Math.max(0, onlyTail - toTail);
    reverseCapacities[pair] = Math.max(0, onlyHead - both + toTail);
  }
  const flow = new MaxFlow(sizes.length, { tails, heads, capacities, reverseCapacities });
  slopes.forEach((slope, node) => flow.addCost(node, slope));
  const cost = flow.solve(MOST_STEPS * (sizes.length + offsets.length));
  meter.work += WORK.pair * (sizes.length + offsets.length) + WORK.step * flow.takeSteps();
  return cost < 0 ? new Int32Array(flow.smallestCut()) : new Int32Array(sizes.length);
}
