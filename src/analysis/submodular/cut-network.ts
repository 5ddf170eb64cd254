/** A polynomial that is submodular after switching, minimised by maximum flow while its linear terms change. */
import { range } from "../../base/vectors.js";
import { degreeOf, type Polynomial } from "../../model/polynomial.js";
import { MaxFlow } from "../../base/flow/max-flow.js";
import { cutGraphOf } from "../../runtime/functions/cut-graph.js";
import { withNegativeProducts } from "../../runtime/functions/negative-products.js";

export interface CutNetwork {
  /** Adds amount · x[variable] to the objective. The flow found so far is kept. */
  addLinear(variable: number, amount: number): void;
  /** The least value, or NaN if the steps are too few. */
  solve(mostSteps?: number): number;
  /** The nodes and arcs that `solve` has visited since the last call. */
  takeSteps(): number;
  /** After `solve`, a point that attains it. */
  minimiser(): Uint8Array;
}

/** Undefined if the switching does not bring every term into a form of `cutGraphOf`. */
export function cutNetworkOf(
  { size, objective, precedences }: { size: number; objective: Polynomial; precedences: Int32Array },
  switched: Uint8Array,
): CutNetwork | undefined {
  const negative =
    degreeOf(objective) <= 2
      ? objective
      : withNegativeProducts(
          objective,
          range(size).filter((at) => switched[at]),
        );
  const graph = cutGraphOf(negative, precedences, switched.subarray(0, size), { bothWays: true });
  if (graph === undefined) return undefined;
  const { costs } = graph;
  let { constant } = graph;
  const flow = new MaxFlow(costs.length, graph);
  return {
    addLinear(variable, amount) {
      if (switched[variable]) constant += amount;
      costs[variable] += switched[variable] ? -amount : amount;
    },
    solve(mostSteps) {
      for (let node = 0; node < costs.length; node++) if (costs[node] !== 0) flow.addCost(node, costs[node]);
      costs.fill(0);
      return constant + flow.solve(mostSteps);
    },
    takeSteps: () => flow.takeSteps(),
    minimiser: () =>
      flow
        .smallestCut()
        .subarray(0, size)
        .map((side, variable) => side ^ switched[variable]),
  };
}
