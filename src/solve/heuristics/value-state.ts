/** A value for each variable of a network, with its cost and its violations. A change costs the variable's degree. */
import type { CostTable, Network } from "../network/network.js";

/** The tables on two variables, as one of them sees them. */
interface Pairs {
  /** For each, the other variable, this one's stride, and the other's. */
  readonly numbers: Int32Array;
  readonly weights: Float64Array;
  readonly costs: readonly Float64Array[];
}

export class ValueState {
  readonly values: Int32Array;
  readonly activities: Float64Array;
  /** For each row, the least and the most weight that each member can have. */
  readonly leastWeights: readonly Float64Array[];
  readonly mostWeights: readonly Float64Array[];
  /** The finite costs. */
  cost = NaN;
  /** The forbidden entries in force plus the rows' excess, and how many of either there are. */
  excess = NaN;
  broken = 0;
  work: number;
  /** For each row, how many members have a weight in it now, and the exclusive or of their numbers. */
  private readonly holderCounts: Int32Array;
  private readonly holderBits: Int32Array;
  private readonly pairs: readonly Pairs[];
  private readonly widerTables: readonly CostTable[][];
  /** For each value, the rows in which it has a weight. */
  private readonly weights: readonly { row: number; weight: number }[][];
  /** A row's excess counts in units of its mean weight. */
  private readonly units: Float64Array;

  constructor(private readonly network: Network) {
    const { sizes, first, unary, tables, rows } = network;
    this.values = new Int32Array(sizes.length);
    this.activities = new Float64Array(rows.length);
    this.holderCounts = new Int32Array(rows.length);
    this.holderBits = new Int32Array(rows.length);
    const tablesOn = Array.from(sizes, (): CostTable[] => []);
    for (const table of tables) for (const variable of table.scope) tablesOn[variable].push(table);
    this.widerTables = tablesOn.map((own) => own.filter(({ scope }) => scope.length > 2));
    this.pairs = tablesOn.map((all, variable) => {
      const own = all.filter(({ scope }) => scope.length === 2);
      const numbers = own.flatMap(({ scope, strides }) =>
        scope[0] === variable ? [scope[1], strides[0], strides[1]] : [scope[0], strides[1], strides[0]],
      );
      const weights = Float64Array.from(own, ({ weight }) => weight);
      return { numbers: Int32Array.from(numbers), weights, costs: own.map(({ costs }) => costs) };
    });
    this.weights = Array.from(unary, () => []);
    this.units = Float64Array.from(rows, ({ members, weights }, row) => {
      let [sum, count] = [0, 0];
      members.forEach((member, at) =>
        weights[at].forEach((weight, value) => {
          if (weight === 0) return;
          this.weights[first[member] + value].push({ row, weight });
          sum += Math.abs(weight);
          count++;
        }),
      );
      return sum / count;
    });
    [this.leastWeights, this.mostWeights] = [Math.min, Math.max].map((pick) =>
      rows.map(({ weights }) => Float64Array.from(weights, (own) => own.reduce((a, b) => pick(a, b)))),
    );
    const inRows = rows.reduce((sum, { members }) => members.reduce((all, own) => all + sizes[own], sum), 0);
    this.work = 2000 * sizes.length + 500 * tables.length + 50 * (unary.length + inRows);
  }

  /** Adds everything up afresh, which also clears the rounding of earlier moves. */
  moveTo(values: Int32Array): void {
    const { first, unary, constant, tables, rows } = this.network;
    this.values.set(values);
    [this.cost, this.excess, this.broken] = [constant, 0, 0];
    values.forEach((value, variable) => this.count(unary[first[variable] + value], 1));
    for (const table of tables) this.count(this.costOf(table), 1);
    rows.forEach(({ members, weights }, row) => {
      this.activities[row] = members.reduce((sum, member, at) => sum + weights[at][values[member]], 0);
      const holders = members.filter((member, at) => weights[at][values[member]] !== 0);
      this.holderCounts[row] = holders.length;
      this.holderBits[row] = holders.reduce((bits, holder) => bits ^ holder, 0);
      const excess = this.excessAt(row, this.activities[row]);
      this.excess += excess;
      this.broken += Math.sign(excess);
      this.work += 30 * members.length;
    });
    this.work += 30 * (values.length + tables.length);
  }

  change(variable: number, value: number): void {
    const { values } = this;
    const { first, unary } = this.network;
    const { numbers, weights, costs } = this.pairs[variable];
    const old = values[variable];
    this.count(unary[first[variable] + old], -1);
    this.count(unary[first[variable] + value], 1);
    let rise = 0;
    for (let pair = 0, at = 0; pair < weights.length; pair++, at += 3) {
      const entry = numbers[at + 2] * values[numbers[at]];
      const before = costs[pair][entry + numbers[at + 1] * old];
      const after = costs[pair][entry + numbers[at + 1] * value];
      if (before + after < Infinity) rise += weights[pair] * (after - before);
      else {
        this.count(before, -1);
        this.count(after, 1);
        this.work += 20;
      }
    }
    this.cost += rise;
    const wider = this.widerTables[variable];
    for (const table of wider) this.count(this.costOf(table), -1);
    this.changeInRows(variable, value);
    for (const table of wider) this.count(this.costOf(table), 1);
    this.work += 100 + 10 * weights.length + 80 * wider.length;
  }

  /** It leaves the tables' costs as they were. */
  changeInRows(variable: number, value: number): void {
    this.weigh(variable, this.values[variable], -1);
    this.weigh(variable, value, 1);
    this.values[variable] = value;
  }

  /** Adds a value's weights to its rows, or takes them away. */
  weigh(variable: number, value: number, sign: 1 | -1): void {
    const { activities } = this;
    for (const { row, weight } of this.weights[this.network.first[variable] + value]) {
      const before = this.excessAt(row, activities[row]);
      const after = this.excessAt(row, (activities[row] += sign * weight));
      this.excess += after - before;
      this.broken += Number(after > 0) - Number(before > 0);
      this.holderCounts[row] += sign;
      this.holderBits[row] ^= variable;
      this.work += 30;
    }
  }

  /** If the variable and just one other member have a weight in the row now, that other; else −1. */
  onlyRivalIn(row: number, variable: number): number {
    if (this.holderCounts[row] !== 2) return -1;
    const own = this.weights[this.network.first[variable] + this.values[variable]];
    for (const held of own) if (held.row === row) return this.holderBits[row] ^ variable;
    return -1;
  }

  /** What `weigh` would add to the excess. */
  excessAdded(variable: number, value: number): number {
    const { activities } = this;
    let added = 0;
    for (const { row, weight } of this.weights[this.network.first[variable] + value])
      added += this.excessAt(row, activities[row] + weight) - this.excessAt(row, activities[row]);
    this.work += 20;
    return added;
  }

  /** A broken row in which the variable's new value has a weight, or else its old one; −1 if there is none. */
  brokenRowOf(variable: number, value: number, old: number): number {
    const start = this.network.first[variable];
    for (const { row } of this.weights[start + value]) if (this.excessAt(row, this.activities[row]) > 0) return row;
    return value === old ? -1 : this.brokenRowOf(variable, old, old);
  }

  private costOf({ scope, strides, costs, weight }: CostTable): number {
    let entry = 0;
    for (let at = 0; at < scope.length; at++) entry += strides[at] * this.values[scope[at]];
    return weight * costs[entry];
  }

  private count(cost: number, sign: 1 | -1): void {
    if (cost < Infinity) this.cost += sign * cost;
    else {
      this.excess += sign;
      this.broken += sign;
    }
  }

  private excessAt(row: number, activity: number): number {
    const { lower, upper } = this.network.rows[row];
    return (activity > upper ? activity - upper : activity < lower ? lower - activity : 0) / this.units[row];
  }
}
