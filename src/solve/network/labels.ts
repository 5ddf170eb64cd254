/** Finds labels that can be exchanged: swapping two of them in every variable that has them changes nothing. */
import { leastGain, type Precision } from "../../model/precision.js";
import type { Domains } from "./domains.js";
import type { CostTable, Network, SideRow } from "./network.js";

export interface ExchangeableLabels {
  /** The variables with this many values carry the labels. */
  readonly size: number;
  /** For each label, the least one with which it can be exchanged. */
  readonly classOf: Int32Array;
}

export function exchangeableLabels(network: Network, precision: Precision): ExchangeableLabels | undefined {
  // Two points that cost the same in doubles may each be off by the rounding, and must not count as different.
  if (!network.isWhole || 2 * precision.rounding >= leastGain(precision, 0)) return undefined;
  const size = network.sizes.reduce((most, own) => Math.max(most, own), 0);
  const classOf = new Int32Array(size);
  const leaders: number[] = [];
  const hashes = hashesInRows(network, size);
  for (let label = 0; label < size; label++) {
    const isAlike = (leader: number): boolean =>
      hashes[leader] === hashes[label] && canSwap(network, size, leader, label);
    classOf[label] = leaders.find(isAlike) ?? label;
    if (classOf[label] === label) leaders.push(label);
  }
  return leaders.length < size ? { size, classOf } : undefined;
}

/** Those of the labels that the domains do not tell apart either: each variable has both of them left, or neither. */
export function exchangeableWithin(
  { size, classOf: given }: ExchangeableLabels,
  { sizes, first }: Network,
  { counts, live }: Domains,
): ExchangeableLabels | undefined {
  const classOf = given.slice();
  const isLive = new Uint8Array(size);
  /** Of the two halves of each class. */
  const leaders = new Int32Array(2 * size);
  for (let variable = 0; variable < sizes.length; variable++) {
    if (sizes[variable] !== size || counts[variable] === size) continue;
    isLive.fill(0);
    leaders.fill(-1);
    for (let slot = first[variable]; slot < first[variable] + counts[variable]; slot++) isLive[live[slot]] = 1;
    let classes = 0;
    for (let label = 0; label < size; label++) {
      const half = 2 * classOf[label] + isLive[label];
      if (leaders[half] < 0) [leaders[half], classes] = [label, classes + 1];
      classOf[label] = leaders[half];
    }
    if (classes === size) return undefined;
  }
  return { size, classOf };
}

/** Labels that can be exchanged have the same weights in rows of the same members. Most others differ in this hash of that. */
function hashesInRows({ sizes, rows }: Network, size: number): Int32Array {
  const hashes = new Int32Array(size);
  const mixed = (hash: number, value: number): number => Math.imul(hash ^ (hash >>> 15) ^ value, 0x9e3779b1);
  for (const { members, weights } of rows) {
    let ofMembers = 1;
    for (const member of members) ofMembers = mixed(ofMembers, member);
    weights.forEach((own, at) => {
      if (sizes[members[at]] !== size) return;
      for (let label = 0; label < size; label++) hashes[label] += mixed(mixed(ofMembers + at, 64 * own[label]), 0);
    });
  }
  return hashes;
}

function canSwap({ sizes, first, unary, tables, rows }: Network, size: number, a: number, b: number): boolean {
  const swapped = (variable: number, value: number): number =>
    sizes[variable] !== size ? value : value === a ? b : value === b ? a : value;
  const isKeptAt = ({ scope, strides, costs }: CostTable, entry: number): boolean => {
    let image = 0;
    for (let at = 0; at < scope.length; at++)
      image += strides[at] * swapped(scope[at], Math.floor(entry / strides[at]) % sizes[scope[at]]);
    return costs[image] === costs[entry];
  };
  // Each entry that the swap moves has the label a somewhere, or its image has.
  const isKept = (table: CostTable): boolean =>
    table.strides.every((stride, at) => {
      if (sizes[table.scope[at]] !== size) return true;
      for (let block = a * stride; block < table.costs.length; block += size * stride)
        for (let entry = block; entry < block + stride; entry++) if (!isKeptAt(table, entry)) return false;
      return true;
    });
  if (sizes.some((own, variable) => own === size && unary[first[variable] + a] !== unary[first[variable] + b]))
    return false;
  if (!tables.every(isKept)) return false;
  const textOf = ({ members, weights, lower, upper }: SideRow, move: typeof swapped): string =>
    [lower, upper, members, ...weights.map((own, at) => own.map((_, value) => own[move(members[at], value)]))].join(
      ";",
    );
  const moved = rows.filter(({ members, weights }) =>
    weights.some((own, at) => own[swapped(members[at], a)] !== own[a]),
  );
  const given = new Set(moved.map((row) => textOf(row, (_, value) => value)));
  return moved.every((row) => given.has(textOf(row, swapped)));
}
