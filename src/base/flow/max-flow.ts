/**
 * Minimum cuts by maximum flow. A cut is a set S of nodes, and costs
 *   Σ_{v ∈ S} cost[v] + Σ_{arcs from S to the rest} capacity.
 * So cost[v] is v's capacity to the sink less its capacity from the source, an arc u → v stands for the term
 * capacity · x_u · (1 − x_v), and an infinite arc for x_v ≥ x_u.
 */
import { pushRelabel } from "./push-relabel.js";
import { residualNetwork, type Arcs, type ResidualNetwork } from "./residual-network.js";
import { SearchTrees } from "./search-trees.js";

/** Steps for each node and slot that augmenting paths get, before push-relabel takes over their flow. */
const SEARCH_STEPS = 10;

export class MaxFlow {
  private readonly network: ResidualNetwork;
  private readonly trees: SearchTrees;
  private steps = 0;

  /** Every cost starts at 0. */
  constructor(nodes: number, arcs: Arcs) {
    this.network = residualNetwork(nodes, arcs);
    this.trees = new SearchTrees(this.network);
  }

  /** Adds a finite amount, of either sign, to a node's cost. The flow found so far is kept. */
  addCost(node: number, amount: number): void {
    this.network.excess[node] -= amount;
  }

  /** The cost of a minimum cut, which is at most the empty set's 0. NaN if it takes far more steps than allowed. */
  solve(mostSteps = Infinity): number {
    const { excess, head } = this.network;
    const size = excess.length + head.length;
    const isMaximal = this.trees.run(Math.min(mostSteps, SEARCH_STEPS * size));
    const phases = isMaximal ? 0 : pushRelabel(this.network, (mostSteps - this.trees.steps) / size);
    this.steps += excess.length + this.trees.steps + size * phases;
    if (phases === Infinity) return NaN;
    let cost = 0;
    for (let node = 0; node < excess.length; node++) if (excess[node] > 0) cost -= excess[node];
    return cost;
  }

  /** After `solve`: a cut that has the node on its other side costs at least the size of this more. */
  excessOf(node: number): number {
    return this.network.excess[node];
  }

  /** About how many nodes and arcs `solve` has visited since the last call. */
  takeSteps(): number {
    const { steps } = this;
    this.steps = 0;
    return steps;
  }

  /** After `solve`: 1 for the nodes that lie in every minimum cut. They form one themselves. */
  smallestCut(): Uint8Array {
    const { first, head, residual, excess } = this.network;
    const inside = new Uint8Array(excess.length);
    const pending: number[] = [];
    for (let node = 0; node < excess.length; node++) {
      if (excess[node] <= 0 || inside[node]) continue;
      inside[node] = 1;
      for (let from: number | undefined = node; from !== undefined; from = pending.pop()) {
        for (let slot = first[from]; slot < first[from + 1]; slot++) {
          if (residual[slot] === 0 || inside[head[slot]]) continue;
          inside[head[slot]] = 1;
          pending.push(head[slot]);
        }
      }
    }
    return inside;
  }
}
