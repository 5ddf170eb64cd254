/** Distinct columns in flat arrays, which a node hands to its children as plain data. */
import { FloatList, IntList } from "../../../base/growable.js";
import { TermIndex } from "../../../model/term-index.js";
import type { Block, Group } from "./decomposition.js";

export interface PackedColumns {
  /** Column c is the items starts[c] .. starts[c+1]-1 of a block of kinds[c]. */
  readonly kinds: Int32Array;
  readonly starts: Int32Array;
  readonly items: Int32Array;
  readonly costs: Float64Array;
}

export class ColumnList {
  private readonly kinds = new IntList();
  private readonly starts = new IntList();
  private readonly items = new IntList();
  private readonly costs = new FloatList();
  private readonly index = new TermIndex();

  constructor() {
    this.starts.push(0);
  }

  get length(): number {
    return this.kinds.length;
  }

  /** Views, which a later `add` outdates. */
  get packed(): PackedColumns {
    return { kinds: this.kinds.view(), starts: this.starts.view(), items: this.items.view(), costs: this.costs.view() };
  }

  /** The items ascend. Returns the column's number, which it may have already. */
  add(kind: number, items: Int32Array, cost: number): number {
    const column = this.index.intern([kind, ...items]);
    if (column < this.length) return column;
    this.kinds.push(kind);
    for (const item of items) this.items.push(item);
    this.starts.push(this.items.length);
    this.costs.push(cost);
    return column;
  }
}

export function itemsOf({ starts, items }: PackedColumns, column: number): Int32Array {
  return items.subarray(starts[column], starts[column + 1]);
}

/** A copy of these columns alone. */
export function selected(from: PackedColumns, columns: readonly number[]): PackedColumns {
  const starts = new Int32Array(columns.length + 1);
  columns.forEach((column, at) => (starts[at + 1] = starts[at] + from.starts[column + 1] - from.starts[column]));
  const items = new Int32Array(starts[columns.length]);
  columns.forEach((column, at) => {
    for (let to = starts[at], own = from.starts[column]; to < starts[at + 1];) items[to++] = from.items[own++];
  });
  const [kinds, costs] = [columns.map((own) => from.kinds[own]), columns.map((own) => from.costs[own])];
  return { kinds: Int32Array.from(kinds), starts, items, costs: Float64Array.from(costs) };
}

export function costOf({ cost: { linear, pairs }, products }: Block, items: Int32Array): number {
  let sum = 0;
  const isTaken = new Uint8Array(products.length > 0 ? linear.length : 0);
  for (const item of products.length > 0 ? items : []) isTaken[item] = 1;
  for (const { coefficient, literals } of products)
    if (literals.every((literal) => isTaken[literal >> 1] !== (literal & 1))) sum += coefficient;
  for (let at = 0; at < items.length; at++) {
    sum += linear[items[at]];
    for (let before = 0; pairs && before < at; before++) sum += pairs[items[at] * linear.length + items[before]];
  }
  return sum;
}

/** The columns that the group's blocks may still take. */
export function allowedIn({ kind, states, together, apart }: Group, { kinds, starts, items }: PackedColumns): number[] {
  const required = states.filter((state) => state === 1).length;
  const lastUse = new Int32Array(states.length).fill(-1);
  const allowed: number[] = [];
  for (let column = 0; column < kinds.length; column++) {
    if (kinds[column] !== kind) continue;
    let [missing, at] = [required, starts[column]];
    for (; at < starts[column + 1] && states[items[at]] !== 0; at++) {
      lastUse[items[at]] = column;
      if (states[items[at]] === 1) missing--;
    }
    if (missing > 0 || at < starts[column + 1]) continue;
    if (together.some(([k, l]) => (lastUse[k] === column) !== (lastUse[l] === column))) continue;
    if (!apart.some(([k, l]) => lastUse[k] === column && lastUse[l] === column)) allowed.push(column);
  }
  return allowed;
}
