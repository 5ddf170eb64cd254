/**
 * Writes a network's side rows as tables. A row becomes a chain of new variables, each the sum of the row's terms so
 * far, with a table for s' = s + term. A row that contains another goes on from that one's chain, so cumulative rows
 * share one. A sum that no row can accept is no value, and all sums that every row will accept are one value.
 */
import { denominatorOf } from "../../model/decimals.js";
import { emptyTable, type CostTable, type Network, type SideRow } from "./network.js";
import { NONE } from "./variables.js";

/** In the tables of all chains. */
const MOST_ENTRIES = 2 ** 19;
/** Of the rows that begin with the same term, only the latest are tried as part of another. All would take quadratic work. */
const MOST_TRIED = 16;

/** A partial sum: that of `before`, plus the member's weight. */
interface Link {
  readonly before: Link | undefined;
  readonly member: number;
  readonly weights: Float64Array;
  /** The sums with which the rows that end here or later may still hold, and those with which they surely do. */
  readonly possible: [number, number];
  readonly safe: [number, number];
  /** Its variable, and a sum for each value. */
  variable: number;
  sums: number[];
}

/** A row adds its further members in this order. Undefined if a weight is no decimal, or there are too many sums. */
export function withPartialSums(network: Network, order: Int32Array): Network | undefined {
  if (network.rows.length === 0) return network;
  if (network.rows.reduce((count, { members }) => count + members.length, 0) > MOST_ENTRIES / 4) return undefined;
  const rows = network.rows.flatMap((row) => inWholeNumbers(row) ?? []);
  if (rows.length < network.rows.length) return undefined;
  const links = linksOf(rows, order);
  for (const { before, weights, possible, safe } of links.toReversed()) {
    if (before === undefined) continue;
    const sorted = weights.toSorted();
    const [least, most] = [sorted[0], sorted[sorted.length - 1]];
    intersect(before.possible, possible[0] - most, possible[1] - least);
    intersect(before.safe, safe[0] - least, safe[1] - most);
  }

  const sizes = new Int32Array(network.sizes.length + links.length);
  sizes.set(network.sizes);
  const tables = [...network.tables];
  let entries = 0;
  for (const [at, link] of links.entries()) {
    const steps = stepsOf(link);
    sizes[(link.variable = network.sizes.length + at)] = link.sums.length;
    if ((entries += steps.length * link.sums.length) > MOST_ENTRIES) return undefined;
    tables.push(tableOf(link, steps, sizes));
  }
  const first = new Int32Array(sizes.length + 1);
  sizes.forEach((size, variable) => (first[variable + 1] = first[variable] + size));
  const [unary, binaryOf] = [new Float64Array(first[sizes.length]), new Int32Array(first[sizes.length]).fill(NONE)];
  unary.set(network.unary);
  binaryOf.set(network.binaryOf);
  return {
    ...network,
    sizes,
    first,
    unary,
    binaryOf,
    tables,
    rows: [],
    work: network.work + 2000 * links.length + entries,
  };
}

/** The row times a power of ten. Its sides already have room for the rounding of that. */
function inWholeNumbers({ members, weights, lower, upper }: SideRow): SideRow | undefined {
  let scale = 1;
  for (const own of weights) for (const weight of own) scale = Math.max(scale, denominatorOf(weight));
  const whole = weights.map((own) => own.map((weight) => Math.round(scale * weight)));
  const isSame = whole.every((own, at) => own.every((weight, value) => weight / scale === weights[at][value]));
  return isSame
    ? { members, weights: whole, lower: Math.ceil(scale * lower), upper: Math.floor(scale * upper) }
    : undefined;
}

/** Each comes after the one before it. */
function linksOf(rows: readonly SideRow[], order: Int32Array): Link[] {
  const position = new Int32Array(order.length);
  order.forEach((variable, at) => (position[variable] = at));
  const links: Link[] = [];
  /** The rows so far, by their first term, the longest last. */
  const chains = new Map<string, { terms: Set<string>; end: Link }[]>();
  for (const { members, weights, lower, upper } of rows.toSorted((a, b) => a.members.length - b.members.length)) {
    const keys = members.map((member, at) => `${member}:${weights[at].join()}`);
    const terms = new Set(keys);
    const inner = keys
      .flatMap((key) => chains.get(key)?.findLast((chain) => [...chain.terms].every((own) => terms.has(own))) ?? [])
      .sort((a, b) => b.terms.size - a.terms.size)
      .at(0);
    let end = inner?.end;
    const further = [...members.keys()].filter((at) => inner?.terms.has(keys[at]) !== true);
    for (const at of further.sort((a, b) => position[members[a]] - position[members[b]])) {
      const [possible, safe] = [0, 0].map((): [number, number] => [-Infinity, Infinity]);
      links.push(
        (end = { before: end, member: members[at], weights: weights[at], possible, safe, variable: -1, sums: [] }),
      );
    }
    if (end === undefined) continue;
    for (const range of [end.possible, end.safe]) intersect(range, lower, upper);
    const known = chains.get(keys[0]) ?? [];
    known.push({ terms, end });
    chains.set(keys[0], known.slice(-MOST_TRIED));
  }
  return links;
}

function intersect(range: [number, number], least: number, most: number): void {
  range[0] = Math.max(range[0], least);
  range[1] = Math.min(range[1], most);
}

/** Finds the link's sums. Returns its value, or −1, for each value of the member and then of the sum before. */
function stepsOf(link: Link): number[] {
  const { before, weights, possible, safe, sums } = link;
  const values = new Map<number | "safe", number>();
  const steps = (before?.sums ?? [0]).flatMap((earlier) =>
    Array.from(weights, (weight) => {
      const sum = earlier + weight;
      if (sum < possible[0] || sum > possible[1]) return -1;
      const key = safe[0] <= sum && sum <= safe[1] ? "safe" : sum;
      if (!values.has(key)) values.set(key, sums.push(sum) - 1);
      return values.get(key) ?? -1;
    }),
  );
  // A variable needs a value, even if nothing leads to it.
  if (sums.length === 0) sums.push(0);
  return steps;
}

function tableOf({ before, member, variable }: Link, steps: readonly number[], sizes: Int32Array): CostTable {
  const table = emptyTable(sizes, before === undefined ? [member, variable] : [member, before.variable, variable]);
  table.costs.fill(Infinity);
  steps.forEach((value, entry) => {
    if (value >= 0) table.costs[entry + steps.length * value] = 0;
  });
  return table;
}
