/** An assignment among a model's one-hot rows: groups of which no two may take the same place. */
import { variableCount, type Model } from "../../../model/model.js";
import { usefulGroupsOf } from "../../network/variables.js";

export interface Square {
  /** The rows of the model that say so: the groups, and the columns. */
  readonly constraints: ReadonlySet<number>;
  /** A binary of each group that has a place in a column. */
  readonly leaders: readonly number[];
  /** For each binary, 1 if it is in such a group. */
  readonly isInside: Uint8Array;
  /** For each binary, its column, or −1. */
  readonly columnOf: Int32Array;
  readonly mustBeFilled: readonly boolean[];
  /** The columns, with one for each value that is in none. It is at least the number of groups. */
  readonly size: number;
}

const squares = new WeakMap<Model, Square | undefined>();

/** Undefined unless the assignment holds most of the binaries. */
export function squareOf(model: Model): Square | undefined {
  if (!squares.has(model)) squares.set(model, findSquare(model));
  return squares.get(model);
}

function findSquare(model: Model): Square | undefined {
  const found = usefulGroupsOf(model);
  if (found === undefined) return undefined;
  const { groups, groupOf } = found;
  const columnOf = new Int32Array(groupOf.length).fill(-1);
  const mustBeFilled: boolean[] = [];
  const constraints = new Set<number>();
  const used = new Set<number>();
  for (const { constraint, members, exactlyOne } of found.rows.toSorted(
    (a, b) => b.members.length - a.members.length,
  )) {
    if (members.some((member) => groupOf[member] < 0 || columnOf[member] >= 0)) continue;
    const owners = new Set(members.map((member) => groupOf[member]));
    if (owners.size < members.length) continue;
    for (const member of members) columnOf[member] = mustBeFilled.length;
    for (const owner of owners) used.add(owner);
    mustBeFilled.push(exactlyOne);
    constraints.add(constraint);
  }
  const isInside = new Uint8Array(groupOf.length);
  const leaders: number[] = [];
  let [size, binaries] = [mustBeFilled.length, 0];
  for (const { constraint, members, exactlyOne } of groups.filter((_, group) => used.has(group))) {
    for (const member of members) isInside[member] = 1;
    size += members.filter((member) => columnOf[member] < 0).length + (exactlyOne ? 0 : 1);
    binaries += members.length;
    leaders.push(members[0]);
    constraints.add(constraint);
  }
  if (2 * binaries <= variableCount(model)) return undefined;
  // Columns beyond these are open to no group, and so show that the groups do not fit.
  return { constraints, leaders, isInside, columnOf, mustBeFilled, size: Math.max(size, leaders.length) };
}
