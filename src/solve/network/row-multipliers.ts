/**
 * Lagrangian multipliers for a network's side rows. With λ, a value costs λ · weight more, and the bound pays back
 * λ · upper if λ > 0, and else λ · lower. Each in turn moves to where the cheapest values come to meet its row.
 */
import type { Domains } from "./domains.js";
import type { Network, SideRow } from "./network.js";

export class RowMultipliers {
  readonly isInRow: Uint8Array;
  readonly workPerSweep: number;
  /** For the bound's rounding: the additions that a multiplier goes through at a restart, and in each later sweep. */
  readonly longestSum: number;
  readonly additionsPerSweep: number;
  /** The most that the numbers which the multipliers bring into the bound have added up to, since the restart. */
  mass = 0;
  /** For each row, the largest activity in size. */
  private readonly magnitudes: number[];
  /** For each row, the weight of the members that were not free at the restart, and the places of the others. */
  private readonly settled: Float64Array;
  private readonly open: number[][];
  /** Ascending steps of λ at which a member changes its value, and what that does to the activity. */
  private readonly steps: Float64Array;
  private readonly changes: Float64Array;

  /** It adds to the values' `own` and `kept` costs. */
  constructor(
    private readonly network: Network,
    private readonly domains: Domains,
    private readonly multipliers: Float64Array,
    private readonly own: Float64Array,
    private readonly kept: Float64Array,
  ) {
    const { rows, sizes } = network;
    this.isInRow = new Uint8Array(sizes.length);
    for (const { members } of rows) for (const member of members) this.isInRow[member] = 1;
    const longest = rows.reduce((most, { members }) => Math.max(most, members.length), 0);
    this.additionsPerSweep = 2 * rows.length;
    this.longestSum = longest + this.additionsPerSweep;
    this.magnitudes = rows.map(({ weights }) =>
      weights.reduce((sum, own) => sum + own.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0), 0),
    );
    this.workPerSweep = rows.reduce((sum, { members }) => sum + members.length * (140 + members.length / 2), 0);
    this.settled = new Float64Array(rows.length);
    this.open = rows.map(() => []);
    this.steps = new Float64Array(sizes.length + 1);
    this.changes = new Float64Array(sizes.length + 1);
  }

  /** Charges the free variables, and returns the constant. */
  restart(): number {
    const { rows, first } = this.network;
    const { counts, live } = this.domains;
    let constant = 0;
    for (let row = 0; row < rows.length; row++) {
      const { members, weights } = rows[row];
      const open: number[] = (this.open[row] = []);
      let settled = 0;
      for (let at = 0; at < members.length; at++) {
        if (counts[members[at]] > 1) open.push(at);
        else settled += weights[at][live[first[members[at]]]];
      }
      this.settled[row] = settled;
      if (open.length === 0) this.multipliers[row] = 0;
      this.charge(row, this.multipliers[row]);
      constant += this.constantOf(row);
    }
    this.mass = this.massNow();
    return constant;
  }

  /** Returns the change in the constant. */
  adjust(): number {
    let change = 0;
    for (let row = 0; row < this.open.length; row++) {
      const step = this.open[row].length > 0 ? this.bestStep(row) : 0;
      if (step === 0) continue;
      change -= this.constantOf(row);
      this.multipliers[row] += step;
      change += this.constantOf(row);
      this.charge(row, step);
    }
    this.mass = Math.max(this.mass, this.massNow());
    return change;
  }

  private massNow(): number {
    let mass = 0;
    for (let row = 0; row < this.open.length; row++) mass += Math.abs(this.multipliers[row]) * this.magnitudes[row];
    return mass;
  }

  leastKept(variable: number): number {
    const start = this.network.first[variable];
    return this.kept[start + this.cheapest(variable)];
  }

  private cheapest(variable: number): number {
    const { counts, live } = this.domains;
    const start = this.network.first[variable];
    let best = live[start];
    for (let slot = start + 1; slot < start + counts[variable]; slot++)
      if (this.kept[start + live[slot]] < this.kept[start + best]) best = live[slot];
    return best;
  }

  private constantOf(row: number): number {
    const multiplier = this.multipliers[row];
    return multiplier === 0 ? 0 : multiplier * (this.settled[row] - sideOf(this.network.rows[row], multiplier));
  }

  private charge(row: number, amount: number): void {
    if (amount === 0) return;
    const { members, weights } = this.network.rows[row];
    for (const at of this.open[row]) {
      const start = this.network.first[members[at]];
      const own = weights[at];
      for (let value = 0; value < own.length; value++) {
        this.own[start + value] += amount * own[value];
        this.kept[start + value] += amount * own[value];
      }
    }
  }

  /** A line search that looks at each member's first change of value. It does not pass 0, where the side changes. */
  private bestStep(row: number): number {
    const { steps, changes, kept } = this;
    const { counts, live } = this.domains;
    const side = this.network.rows[row];
    const { members, weights } = side;
    const multiplier = this.multipliers[row];
    let activity = this.settled[row];
    for (const at of this.open[row]) activity += weights[at][this.cheapest(members[at])];
    const sign = activity > (multiplier < 0 ? side.lower : side.upper) ? 1 : -1;
    let slope = sign * (activity - sideOf(side, multiplier || sign));
    if (!(slope > 0)) return 0;

    let count = 0;
    for (const at of this.open[row]) {
      const start = this.network.first[members[at]];
      const best = this.cheapest(members[at]);
      let step = Infinity;
      let change = 0;
      for (let slot = start; slot < start + counts[members[at]]; slot++) {
        const drop = sign * (weights[at][best] - weights[at][live[slot]]);
        const excess = kept[start + live[slot]] - kept[start + best];
        if (!(drop > 0 && excess < step * drop)) continue;
        step = excess / drop;
        change = drop;
      }
      if (change === 0) continue;
      let place = count++;
      for (; place > 0 && steps[place - 1] > step; place--) {
        steps[place] = steps[place - 1];
        changes[place] = changes[place - 1];
      }
      steps[place] = step;
      changes[place] = change;
    }
    let passed = 0;
    while (passed < count && slope > 0) slope -= changes[passed++];
    let step = passed === 0 ? 0 : steps[passed - 1];
    // The middle of a flat stretch leaves no tie, on which the next multiplier would stall.
    if (slope === 0 && passed < count) step = (step + steps[passed]) / 2;
    return sign * (sign * multiplier < 0 ? Math.min(step, Math.abs(multiplier)) : step);
  }
}

function sideOf({ lower, upper }: SideRow, multiplier: number): number {
  return multiplier > 0 ? upper : lower;
}
