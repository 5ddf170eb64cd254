/** The Lagrangian relaxation of a location model. With multipliers on its rows, each site takes its cheapest subset. */
import { addSparse } from "../../../base/vectors.js";
import { roundingOfTerm } from "../../../model/submodular/term.js";
import { CheapestSubset, OFF, ON, OPEN } from "./cheapest-subset.js";
import { NO_GATE, type Sites } from "./location-model.js";

/** What sums of doubles may lose, as a share of the sum of their sizes. */
const ROUNDING = 1e-14;
/** The weight of the last direction in the next. */
const DEFLECTION = 0.7;

export class Lagrangian {
  work = 0;
  /** The least point of the last `relax`. */
  readonly point: Uint8Array;
  /** For a gate, what opening it adds to the bound. For any other variable, its cost with the multipliers. */
  readonly reduced: Float64Array;
  private readonly subsets: CheapestSubset[];
  private readonly units: number[];
  private readonly masses: number[];
  private readonly rounding: number;
  private readonly rowWork: number;

  constructor(private readonly sites: Sites) {
    const { costs, pools, rows } = sites;
    this.point = new Uint8Array(costs.length);
    this.reduced = new Float64Array(costs.length);
    this.subsets = pools.map((pool) => new CheapestSubset(pool));
    this.units = rows.map(({ weights }) => weights.reduce((most, own) => Math.max(most, Math.abs(own)), 0) || 1);
    this.masses = rows.map(({ weights }) => weights.reduce((sum, weight) => sum + Math.abs(weight), 0));
    const ofTerms = pools.flatMap(({ terms }) => terms).reduce((sum, term) => sum + 4 * roundingOfTerm(term), 0);
    this.rounding = costs.reduce((sum, cost) => sum + ROUNDING * Math.abs(cost), ofTerms);
    this.rowWork = rows.reduce((sum, { members }) => sum + 50 + 8 * members.length, 3 * costs.length);
  }

  /** A bound on all feasible points with these decisions. It allows for its own rounding. */
  relax(multipliers: Float64Array, decisions: Uint8Array): number {
    const { point, reduced, subsets } = this;
    const { constant, costs, gates, rows } = this.sites;
    let bound = constant - this.rounding;
    reduced.set(costs);
    for (let row = 0; row < rows.length; row++) {
      const { members, weights, lower, upper } = rows[row];
      const multiplier = multipliers[row];
      addSparse(reduced, multiplier, members, weights);
      if (multiplier !== 0)
        bound -= multiplier * (multiplier > 0 ? upper : lower) + ROUNDING * Math.abs(multiplier) * this.masses[row];
    }
    for (const subset of subsets) {
      const { gate } = subset.pool;
      if (gate === NO_GATE) bound += subset.choose(reduced, decisions);
      else if (decisions[gate] !== OFF) reduced[gate] += subset.choose(reduced, decisions);
      this.work += subset.work;
      subset.work = 0;
    }
    point.fill(0);
    for (const gate of gates) {
      if (decisions[gate] === OPEN ? reduced[gate] >= 0 : decisions[gate] !== ON) continue;
      point[gate] = 1;
      bound += reduced[gate];
    }
    for (const { pool, order, count } of subsets)
      if (pool.gate === NO_GATE || point[pool.gate])
        for (let at = 0; at < count; at++) point[pool.members[order[at]]] = 1;
    this.work += this.rowWork;
    return bound;
  }

  /**
   * Polyak's step for a wanted rise. The direction is a mean of the last subgradients, in units of each row's largest
   * weight. False if the multipliers are the best.
   */
  step(multipliers: Float64Array, direction: Float64Array, rise: number): boolean {
    const { point, units } = this;
    const { rows } = this.sites;
    let norm = 0;
    let isBest = true;
    for (let row = 0; row < rows.length; row++) {
      const { members, weights, lower, upper } = rows[row];
      let activity = 0;
      for (let at = 0; at < members.length; at++) activity += weights[at] * point[members[at]];
      const multiplier = multipliers[row];
      const side = multiplier > 0 ? upper : multiplier < 0 ? lower : Math.max(lower, Math.min(upper, activity));
      if (activity !== side) isBest = false;
      direction[row] = DEFLECTION * direction[row] + (activity - side) / units[row];
      norm += direction[row] ** 2;
    }
    if (isBest || norm === 0) return !isBest;
    for (let row = 0; row < rows.length; row++) {
      const multiplier = multipliers[row] + (rise * direction[row]) / norm / units[row];
      multipliers[row] = Number.isFinite(multiplier * (multiplier > 0 ? rows[row].upper : rows[row].lower))
        ? multiplier
        : 0;
    }
    return true;
  }
}
