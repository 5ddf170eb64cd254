/**
 * Bounds from the dual of the local polytope, by sequential message passing (Kolmogorov's TRW-S and SRMP). A message
 * moves cost from a table to a value, and a multiplier from a side row; neither changes the cost of a solution. Once
 * no table has a negative entry left, the cheapest values of all variables add up to a bound.
 */
import { roundingOfSum } from "../../base/rounding.js";
import type { Domains } from "./domains.js";
import { RowMultipliers } from "./row-multipliers.js";
import type { CostTable, Network } from "./network.js";

/** A table as one of its variables sees it. */
export interface Arc {
  readonly table: CostTable;
  readonly position: number;
  /** Where the messages to each variable of the scope begin. */
  readonly offsets: readonly number[];
  /** The first and last variable of the scope that are free, if the table has two such. */
  firstFree: number;
  lastFree: number;
}

export class DualAscent {
  /** The messages, by table, variable and value, and then the multipliers. Any numbers give a valid bound. */
  readonly duals: Float64Array;
  /** Each value's own cost, with the tables in which no other variable is free, and with the multipliers. */
  readonly own: Float64Array;
  /** What taking each value is known to add to the bound. */
  readonly regret: Float64Array;
  /** The variables that had several values at the last restart, and the tables that join them. */
  readonly free: number[] = [];
  readonly arcs: Arc[][];
  work = 0;
  private readonly allArcs: Arc[][];
  /** What each value keeps after it has given to the tables ahead, and each variable's least. */
  private readonly kept: Float64Array;
  private readonly least: Float64Array;
  private readonly isFree: Uint8Array;
  private readonly multipliers: RowMultipliers;
  private readonly longestSum: number;
  private constant = 0;
  private total = -Infinity;
  /** The sum over all arcs of their largest message in size. */
  private mass = 0;
  /** The most additions that a message or a multiplier has gone through on its way into the bound. */
  private additions = 0;
  /** What those may have lost: k additions lose at most k·ε/2 of the sizes that they add up. */
  private margin = 0;

  constructor(
    private readonly network: Network,
    private readonly domains: Domains,
  ) {
    const { sizes, unary, tables, rows } = network;
    this.arcs = Array.from(sizes, () => []);
    let messages = 0;
    this.allArcs = tables.map((table) => {
      const offsets = table.scope.map((variable) => (messages += sizes[variable]) - sizes[variable]);
      return table.scope.map((_, position) => ({ table, position, offsets, firstFree: 0, lastFree: 0 }));
    });
    this.duals = new Float64Array(messages + rows.length);
    [this.own, this.regret, this.kept] = [unary.slice(), unary.slice(), unary.slice()];
    this.least = new Float64Array(sizes.length);
    this.isFree = new Uint8Array(sizes.length);
    this.multipliers = new RowMultipliers(network, domains, this.duals.subarray(messages), this.own, this.kept);
    const degrees = new Int32Array(sizes.length);
    for (const { scope } of tables) for (const variable of scope) degrees[variable] += scope.length;
    this.longestSum = degrees.reduce((most, degree) => Math.max(most, degree), 0) + this.multipliers.longestSum;
  }

  /** Takes in the domains as they are now. Returns the cost among the variables that have one value left. */
  restart(): number {
    const { own, free, isFree, arcs } = this;
    const { first, unary, constant } = this.network;
    const { counts, live } = this.domains;
    let settled = constant;
    own.set(unary);
    free.length = 0;
    for (let variable = 0; variable < counts.length; variable++) {
      isFree[variable] = counts[variable] > 1 ? 1 : 0;
      if (isFree[variable] === 0) settled += unary[first[variable] + live[first[variable]]];
      else {
        free.push(variable);
        arcs[variable] = [];
      }
    }
    for (const ofTable of this.allArcs) {
      const { scope, strides, costs, weight } = ofTable[0].table;
      let entry = 0;
      let low = -1;
      let high = -1;
      for (let at = 0; at < scope.length; at++) {
        if (isFree[scope[at]] === 0) entry += strides[at] * live[first[scope[at]]];
        else if (low < 0) low = high = at;
        else high = at;
      }
      if (low < 0) settled += weight * costs[entry];
      else if (low === high) {
        const start = first[scope[low]];
        for (let slot = start; slot < start + counts[scope[low]]; slot++)
          own[start + live[slot]] += weight * costs[entry + strides[low] * live[slot]];
      } else
        for (let at = low; at <= high; at++) {
          if (isFree[scope[at]] === 0) continue;
          ofTable[at].firstFree = scope[low];
          ofTable[at].lastFree = scope[high];
          arcs[scope[at]].push(ofTable[at]);
        }
    }
    this.constant = settled + this.multipliers.restart();
    this.total = -Infinity;
    this.margin = 0;
    this.additions = this.longestSum;
    this.work += 120 * (counts.length + this.allArcs.length);
    return settled;
  }

  /** One sweep each way. Removes values that cost more than the cutoff, and returns a bound on the points left. */
  improve(cutoff: number): number {
    const { free, least, multipliers } = this;
    for (let sweep = 0; sweep < 2; sweep++) {
      this.mass = 0;
      for (let at = 0; at < free.length; at++)
        if (!this.visit(free[sweep === 0 ? at : free.length - 1 - at], sweep === 0, cutoff)) return Infinity;
      if (this.network.rows.length > 0) {
        this.constant += multipliers.adjust();
        for (const variable of free) least[variable] = multipliers.leastKept(variable);
      }
      let total = this.constant;
      let residue = 0;
      for (const variable of free) {
        residue += roundingOfSum(total, least[variable]);
        total += least[variable];
      }
      this.total = total + residue;
      this.additions += multipliers.additionsPerSweep;
      this.margin = this.additions * Number.EPSILON * (this.mass + multipliers.mass);
      this.work += multipliers.workPerSweep;
      if (this.total - this.margin > cutoff) break;
    }
    return this.total - this.margin;
  }

  /**
   * After `improve`, a point costs at least this, plus its values' excesses, what the messages have left in the tables,
   * and each multiplier times its row's slack. Reading those back loses no more than the sweep did.
   */
  get floor(): number {
    return this.total - 2 * this.margin;
  }

  excessOf(variable: number, value: number): number {
    return this.kept[this.network.first[variable] + value] - this.least[variable];
  }

  multiplierOf(row: number): number {
    return this.duals[this.duals.length - this.network.rows.length + row];
  }

  isInRow(variable: number): boolean {
    return this.multipliers.isInRow[variable] === 1;
  }

  /** A value for each variable, chosen in order: tables on those before it count in full, the others by message. */
  round(): Int32Array {
    const { first } = this.network;
    const { counts, live } = this.domains;
    const values = this.domains.firstValues();
    for (const variable of this.free) {
      let [best, least] = [values[variable], Infinity];
      for (let slot = first[variable]; slot < first[variable] + counts[variable]; slot++) {
        values[variable] = live[slot];
        let cost = this.own[first[variable] + live[slot]];
        for (const { table, offsets, position, lastFree } of this.arcs[variable])
          cost +=
            lastFree > variable
              ? this.duals[offsets[position] + live[slot]]
              : table.weight *
                table.costs[table.scope.reduce((entry, other, at) => entry + table.strides[at] * values[other], 0)];
        if (cost < least) [best, least] = [live[slot], cost];
        this.work += 20 * this.arcs[variable].length;
      }
      values[variable] = best;
    }
    return values;
  }

  /** Collects from the tables behind the variable, and shares among those ahead. False if it has no value left. */
  private visit(variable: number, isForward: boolean, cutoff: number): boolean {
    const { duals, regret, kept, domains } = this;
    const { counts, live } = domains;
    const arcs = this.arcs[variable];
    const start = this.network.first[variable];
    let end = start + counts[variable];
    for (let slot = start; slot < end; slot++) regret[start + live[slot]] = this.own[start + live[slot]];
    let behind = 0;
    let ahead = 0;
    let mass = 0;
    for (const arc of arcs) {
      if (isForward ? arc.lastFree > variable : arc.firstFree < variable) ahead++;
      if (isForward ? arc.firstFree < variable : arc.lastFree > variable) {
        behind++;
        this.collect(arc, start, end);
      }
      const offset = arc.offsets[arc.position];
      let largest = 0;
      for (let slot = start; slot < end; slot++) {
        const message = duals[offset + live[slot]];
        regret[start + live[slot]] += message;
        if (Math.abs(message) > largest) largest = Math.abs(message);
      }
      mass += largest;
    }
    this.mass += mass;
    this.work += 150 + (50 + 12 * (end - start)) * (arcs.length + 2);

    let least = Infinity;
    for (let slot = start; slot < end; slot++)
      if (regret[start + live[slot]] < least) least = regret[start + live[slot]];
    if (least === Infinity) return false;
    // The total is −Infinity until the first sweep has made all tables non-negative.
    this.total += least - this.least[variable];
    this.least[variable] = least;
    // Within a sweep the total is kept up by plain additions, two for each variable.
    const drift = this.free.length * Math.abs(this.total) + this.additions * this.mass;
    const bound = this.total - this.margin - Number.EPSILON * drift;
    for (let slot = end - 1; slot >= start; slot--) {
      const excess = (regret[start + live[slot]] -= least);
      if (excess === Infinity || bound + excess > cutoff) domains.removeAt(variable, slot);
    }
    end = start + counts[variable];

    const share = 1 / Math.max(1, behind, ahead + this.multipliers.isInRow[variable]);
    for (let slot = start; slot < end; slot++)
      kept[start + live[slot]] = least + (1 - share * ahead) * regret[start + live[slot]];
    for (const arc of arcs) {
      if (!(isForward ? arc.lastFree > variable : arc.firstFree < variable)) continue;
      const offset = arc.offsets[arc.position];
      for (let slot = start; slot < end; slot++) duals[offset + live[slot]] -= share * regret[start + live[slot]];
    }
    return end > start;
  }

  /** Sets each value's message to the least that the table has left for it. Messages stay finite. */
  private collect(arc: Arc, start: number, end: number): void {
    const { duals } = this;
    const { counts, live } = this.domains;
    const { table, position, offsets } = arc;
    const { scope, strides, costs, weight } = table;
    const other = position === 0 ? 1 : 0;
    const from = this.network.first[scope[other]];
    const to = from + counts[scope[other]];
    const stride = strides[other];
    const offset = offsets[other];
    for (let slot = start; slot < end; slot++) {
      const entry = strides[position] * live[slot];
      let least = Infinity;
      if (scope.length > 2) least = this.leastLeft(arc, 0, entry);
      else
        for (let at = from; at < to; at++) {
          const left = weight * costs[entry + stride * live[at]] - duals[offset + live[at]];
          if (left < least) least = left;
        }
      if (least < Infinity) duals[offsets[position] + live[slot]] = least;
      else this.regret[start + live[slot]] = Infinity;
    }
    this.work += (end - start) * (10 + 5 * (to - from));
  }

  /** The least entry less the other variables' messages, over the values of the scope from `at` on. */
  private leastLeft(arc: Arc, at: number, entry: number): number {
    const { scope, strides, costs } = arc.table;
    if (at === scope.length) return costs[entry];
    if (at === arc.position) return this.leastLeft(arc, at + 1, entry);
    const { counts, live } = this.domains;
    const start = this.network.first[scope[at]];
    let least = Infinity;
    for (let slot = start; slot < start + counts[scope[at]]; slot++) {
      const message = this.isFree[scope[at]] === 1 ? this.duals[arc.offsets[at] + live[slot]] : 0;
      least = Math.min(least, this.leastLeft(arc, at + 1, entry + strides[at] * live[slot]) - message);
    }
    this.work += 20 * counts[scope[at]];
    return least;
  }
}
