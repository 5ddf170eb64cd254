/**
 * The objective on a face, as a network whose cuts cost at most what its points do. In switched variables y, and for c < 0,
 *   c·y·y′ = c·y + |c|·y·(1 − y′),   c·Π y = the least c·z with z ≤ each y,   c·Π (1 − y) = c + the least |c|·z with z ≥ each y.
 * Any other product counts as 0, or for c < 0 as c times its first factor, until the face has fixed enough of its factors.
 * Costs are rounded down to whole units, of which there are so few in all that the flow is exact in doubles.
 */
import { MaxFlow } from "../../../base/flow/max-flow.js";
import type { Polynomial } from "../../../model/polynomial.js";
import type { Box } from "../../search/ranges.js";
import type { Switching } from "./switching.js";

export class FaceNetwork {
  /** The free variables are the first nodes. */
  readonly variables: number[] = [];
  /** Of each of those: the sizes of its products' coefficients, added up. */
  readonly stakes: Float64Array;
  work: number;
  private readonly flow: MaxFlow;
  private readonly constant: number;
  /** The extra costs of the last solve, in units. */
  private readonly extras: Float64Array;

  constructor(
    { constant, coefficients, starts, literals }: Polynomial,
    private readonly switching: Switching,
    { lower, upper }: Box,
    private readonly unit: number,
  ) {
    const { switched, precedences } = switching;
    const nodeOf = new Int32Array(lower.length).fill(-1);
    for (let own = 0; own < lower.length; own++)
      if (lower[own] < upper[own]) nodeOf[own] = this.variables.push(own) - 1;
    const costs = this.variables.map(() => 0);
    const stakes = (this.stakes = new Float64Array(costs.length));
    const [tails, heads, capacities, free]: number[][] = [[], [], [], []];
    const addArc = (tail: number, head: number, capacity: number): void =>
      void (tails.push(tail), heads.push(head), capacities.push(capacity));
    let sum = Math.floor(constant / unit);

    for (let term = 0; term < coefficients.length; term++) {
      let [at, count, complements] = [starts[term], 0, 0];
      for (; at < starts[term + 1]; at++) {
        const variable = literals[at] >> 1;
        if (nodeOf[variable] >= 0)
          complements += (free[count++] = (2 * nodeOf[variable] + (literals[at] & 1)) ^ switched[variable]) & 1;
        else if (lower[variable] === (literals[at] & 1)) break;
      }
      if (at < starts[term + 1]) continue;
      let cost = Math.floor(coefficients[term] / unit);
      for (let own = 0; count > 1 && own < count; own++) stakes[free[own] >> 1] += Math.abs(coefficients[term]);
      const addLiteral = (literal: number, amount: number): void => {
        sum += (literal & 1) * amount;
        costs[literal >> 1] += (literal & 1) === 0 ? amount : -amount;
      };
      if (count === 2 && complements === 1 && cost > 0) {
        // c·a·b = c·a − c·a·(1 − b)
        addLiteral(free[0], cost);
        [cost, free[1], complements] = [-cost, free[1] ^ 1, 2 * (free[0] & 1)];
      }
      if (count === 0) sum += cost;
      else if (count === 1) addLiteral(free[0], cost);
      else if (cost > 0) continue;
      else if (complements > 0 && complements < count) addLiteral(free[0], cost);
      else {
        // A pair needs no node of its own: its first factor stands for z.
        const product = count === 2 ? free[0] : 2 * (costs.push(0) - 1) + (free[0] & 1);
        addLiteral(product, cost);
        for (let own = count === 2 ? 1 : 0; own < count; own++) {
          if (complements === 0) addArc(product >> 1, free[own] >> 1, -cost);
          else addArc(free[own] >> 1, product >> 1, -cost);
        }
      }
    }
    for (const [first, second] of precedences.values())
      if (nodeOf[first >> 1] >= 0 && nodeOf[second >> 1] >= 0)
        addArc(nodeOf[first >> 1], nodeOf[second >> 1], Infinity);
    this.flow = new MaxFlow(costs.length, { tails, heads, capacities });
    costs.forEach((cost, node) => this.flow.addCost(node, cost));
    [this.constant, this.extras] = [sum, new Float64Array(stakes.length)];
    this.work = 15_000 + 30 * coefficients.length + 60 * (costs.length + tails.length);
  }

  /** The least of the objective plus these costs on the free variables, and the values of those that attain it. */
  minimise(costs: Float64Array): { value: number; point: Uint8Array } {
    const { flow, variables, extras, unit } = this;
    const { switched } = this.switching;
    let { constant } = this;
    for (let node = 0; node < variables.length; node++) {
      const cost = Math.floor(costs[node] / unit);
      constant += switched[variables[node]] * cost;
      flow.addCost(node, (1 - 2 * switched[variables[node]]) * (cost - extras[node]));
      extras[node] = cost;
    }
    const value = unit * (constant + flow.solve());
    const point = flow.smallestCut();
    for (let node = 0; node < variables.length; node++) point[node] ^= switched[variables[node]];
    this.work += 3000 + 25 * point.length + 15 * flow.takeSteps();
    return { value, point };
  }

  /** After `minimise`: the least that the value rises if the node's variable changes. */
  marginOf(node: number): number {
    return this.unit * Math.abs(this.flow.excessOf(node));
  }
}
