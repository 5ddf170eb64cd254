/**
 * Push-relabel in waves from the highest label down, with global relabelling, in O(n³). It moves excess in bulk, so long paths cost it
 * little. Excess that can reach no deficit stays where it is.
 *
 * Kept beside the search trees: 42 times as fast on a path of 10,000 nodes (bench second-algorithms).
 */
import type { ResidualNetwork } from "./residual-network.js";

/** Returns the number of its phases, each about one sweep over the network: Infinity if it needs more than allowed. */
export function pushRelabel(network: ResidualNetwork, mostPhases = Infinity): number {
  const nodes = network.excess.length;
  const label = new Int32Array(nodes);
  const queue = new Int32Array(nodes);
  let phases = 0;
  const phase = (budget: number): boolean => {
    phases++;
    labelByDistance(network, label, queue);
    return discharge(network, label, budget);
  };
  // A large excess meets scattered deficits one at a time. Moving both in turn gathers them in about log n rounds.
  for (let round = 0; round < Math.log2(nodes); round++) {
    if (phases >= mostPhases) return Infinity;
    if (phase(nodes)) return phases;
    mirror(network);
    const done = phase(nodes);
    mirror(network);
    if (done) return phases;
  }
  while (!phase(2 * nodes + network.head.length / 2)) if (phases >= mostPhases) return Infinity;
  return phases;
}

/** Turns every arc round, and exchanges excesses with deficits. */
function mirror({ twin, residual, excess }: ResidualNetwork): void {
  for (let node = 0; node < excess.length; node++) excess[node] = 0 - excess[node];
  for (let slot = 0; slot < twin.length; slot++) {
    if (twin[slot] < slot) continue;
    const forward = residual[slot];
    residual[slot] = residual[twin[slot]];
    residual[twin[slot]] = forward;
  }
}

/** The distance to the nearest deficit, or the number of nodes if there is no way. */
function labelByDistance(network: ResidualNetwork, label: Int32Array, queue: Int32Array): void {
  const { first, head, twin, residual, excess } = network;
  const nodes = excess.length;
  let end = 0;
  for (let node = 0; node < nodes; node++) {
    label[node] = excess[node] < 0 ? 0 : nodes;
    if (excess[node] < 0) queue[end++] = node;
  }
  for (let at = 0; at < end; at++) {
    const node = queue[at];
    for (let slot = first[node]; slot < first[node + 1]; slot++) {
      if (label[head[slot]] < nodes || residual[twin[slot]] === 0) continue;
      label[head[slot]] = label[node] + 1;
      queue[end++] = head[slot];
    }
  }
}

/** True when no excess can move; false after `budget` steps of relabelling and scanning. */
function discharge(network: ResidualNetwork, label: Int32Array, budget: number): boolean {
  const { first, head, twin, residual, excess } = network;
  const nodes = excess.length;
  const current = first.slice();
  const bucket = new Int32Array(nodes).fill(-1);
  const next = new Int32Array(nodes);
  let highest = -1;
  const activate = (node: number): void => {
    if (label[node] >= nodes) return;
    next[node] = bucket[label[node]];
    bucket[label[node]] = node;
    highest = Math.max(highest, label[node]);
  };
  for (let node = 0; node < nodes; node++) if (excess[node] > 0) activate(node);
  const stuck: number[] = [];
  while (highest >= 0 || stuck.length > 0) {
    // Relabelled nodes wait for the sweep to end, so that one trapped excess cannot use up the budget alone.
    if (highest < 0) {
      if (budget < 0) return false;
      for (const node of stuck) activate(node);
      stuck.length = 0;
      continue;
    }
    const node = bucket[highest];
    if (node < 0) {
      highest--;
      budget--;
      continue;
    }
    bucket[highest] = next[node];
    let slot = current[node];
    for (; slot < first[node + 1]; slot++) {
      const other = head[slot];
      if (residual[slot] === 0 || label[other] >= label[node]) continue;
      const amount = Math.min(excess[node], residual[slot]);
      residual[slot] -= amount;
      residual[twin[slot]] += amount;
      if (excess[other] <= 0 && excess[other] + amount > 0) activate(other);
      excess[other] += amount;
      if ((excess[node] -= amount) === 0) break;
    }
    current[node] = slot;
    if (excess[node] === 0) continue;
    label[node] = lowestNeighbour(network, label, node) + 1;
    current[node] = first[node];
    budget -= first[node + 1] - first[node] + 1;
    stuck.push(node);
  }
  return true;
}

function lowestNeighbour({ first, head, residual }: ResidualNetwork, label: Int32Array, node: number): number {
  let lowest = label.length - 1;
  for (let slot = first[node]; slot < first[node + 1]; slot++) {
    if (residual[slot] > 0) lowest = Math.min(lowest, label[head[slot]]);
  }
  return lowest;
}
