/** Repairs a relaxed point: in each row that asks for one member, the one that adds the least true cost is taken. */
import { valueAtSum } from "../../../model/submodular/term.js";
import { NO_GATE, type PricedRow, type Sites } from "./location-model.js";

const SWEEPS = 2;

export class Reassignment {
  /** Of one repair. */
  readonly work: number;
  readonly point: Uint8Array;
  private readonly choices: readonly PricedRow[];
  private readonly poolOf: Int32Array;
  private readonly placeOf: Int32Array;
  /** Of each term of each pool. */
  private readonly sums: Float64Array[];
  /** How many members use each gate. One that a row limits is left as it is. */
  private readonly users: Int32Array;
  private readonly isInRow: Uint8Array;

  constructor(private readonly sites: Sites) {
    const { costs, pools, rows } = sites;
    this.point = new Uint8Array(costs.length);
    this.poolOf = new Int32Array(costs.length).fill(-1);
    this.placeOf = new Int32Array(costs.length);
    pools.forEach(({ members }, pool) =>
      members.forEach((member, at) => ([this.poolOf[member], this.placeOf[member]] = [pool, at])),
    );
    this.sums = pools.map(({ terms }) => new Float64Array(terms.length));
    this.users = new Int32Array(costs.length);
    this.isInRow = new Uint8Array(costs.length);
    for (const { members } of rows) for (const member of members) this.isInRow[member] = 1;
    this.choices = rows.filter(
      ({ members, weights, lower, upper }) =>
        (lower === 1 || upper === 1) && members.every((member, at) => weights[at] === 1 && this.poolOf[member] >= 0),
    );
    this.work = this.choices.reduce((sum, { members }) => sum + 40 * SWEEPS * members.length, 5 * costs.length);
  }

  /** Returns the value of `point`, which may still break other rows. */
  repair(relaxed: Uint8Array): number {
    const { point, users, sums } = this;
    const { constant, costs, gates, pools } = this.sites;
    for (const cleared of [point, users, ...sums]) cleared.fill(0);
    for (let variable = 0; variable < point.length; variable++) if (relaxed[variable]) this.set(variable, 1);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const choice of this.choices) this.choose(choice);
      for (const gate of gates) if (users[gate] === 0 && costs[gate] > 0 && !this.isInRow[gate]) point[gate] = 0;
    }
    let value = constant;
    for (let variable = 0; variable < point.length; variable++) value += point[variable] * costs[variable];
    pools.forEach(({ terms }, pool) =>
      terms.forEach((term, at) => (value += valueAtSum(term, sums[pool][at]) - valueAtSum(term, 0))),
    );
    return value;
  }

  private choose({ members, lower }: PricedRow): void {
    for (let at = 0; at < members.length; at++) if (this.point[members[at]]) this.set(members[at], 0);
    let best = -1;
    let least = lower > 0 ? Infinity : 0;
    for (let at = 0; at < members.length; at++) {
      const cost = this.costOfAdding(members[at]);
      if (cost >= least) continue;
      best = members[at];
      least = cost;
    }
    if (best >= 0) this.set(best, 1);
  }

  private costOfAdding(member: number): number {
    const { costs, pools } = this.sites;
    const { gate, terms, weights } = pools[this.poolOf[member]];
    const sums = this.sums[this.poolOf[member]];
    let cost = costs[member];
    if (gate !== NO_GATE && !this.point[gate]) cost += this.isInRow[gate] ? Infinity : costs[gate];
    for (let at = 0; at < terms.length; at++)
      cost += valueAtSum(terms[at], sums[at] + weights[at][this.placeOf[member]]) - valueAtSum(terms[at], sums[at]);
    return cost;
  }

  private set(variable: number, value: 0 | 1): void {
    this.point[variable] = value;
    if (this.poolOf[variable] < 0) return;
    const { gate, weights } = this.sites.pools[this.poolOf[variable]];
    const sums = this.sums[this.poolOf[variable]];
    for (let at = 0; at < sums.length; at++)
      sums[at] = Math.max(0, sums[at] + (2 * value - 1) * weights[at][this.placeOf[variable]]);
    if (gate === NO_GATE) return;
    this.users[gate] += 2 * value - 1;
    this.point[gate] = 1;
  }
}
