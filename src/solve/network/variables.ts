/** A network's variables: each one-hot group is one with several values, and each other binary is one with two. */
import {
  findOneHotGroups,
  groupsOfTables,
  type OneHotGroup,
  type OneHotGroups,
} from "../../analysis/constraints/one-hot-groups.js";
import { variableCount, type Model } from "../../model/model.js";
import { atLeast, atMost, type Decisions } from "../search/decisions.js";

export interface NetworkVariables {
  readonly sizes: Int32Array;
  /** Value a of variable v has the number first[v] + a. */
  readonly first: Int32Array;
  /** For each value, the binary that it sets to 1; NONE if it leaves all of the variable's binaries at 0. */
  readonly binaryOf: Int32Array;
  /** For each binary, its variable and the value at which it is 1. */
  readonly ownerOf: Int32Array;
  readonly valueOf: Int32Array;
}

export const NONE = -1;

/** Groups are of use if they hold this share of the binaries. */
const GROUPED_SHARE = 0.25;

const groupsByModel = new WeakMap<Model, OneHotGroups | undefined>();

/** The model's groups, if they hold enough of it. */
export function usefulGroupsOf(model: Model): OneHotGroups | undefined {
  if (!groupsByModel.has(model)) {
    const found = findOneHotGroups(model);
    const grouped = found.groups.reduce((count, { members }) => count + members.length, 0);
    groupsByModel.set(model, grouped > 0 && grouped >= GROUPED_SHARE * variableCount(model) ? found : undefined);
  }
  return groupsByModel.get(model);
}

/** Without groups, variables and values are the binaries and their values. */
export function variablesOf(model: Model, found: OneHotGroups | undefined): NetworkVariables {
  const [ownerOf, valueOf] = [0, 0].map(() => new Int32Array(variableCount(model)));
  const sizes: number[] = [];
  const first = [0];
  const binaryOf: number[] = [];
  // A group that a table uses has its values in the table's order, so that the entries need no copy.
  const orders = new Map(Array.from(groupsOfTables(model), (members) => [members.toSorted().join(), members]));
  const valuesOf = ({ members, exactlyOne }: OneHotGroup): number[] =>
    exactlyOne ? [...(orders.get(members.join()) ?? members)] : [...members, NONE];
  for (let binary = 0; binary < ownerOf.length; binary++) {
    const group = found === undefined || found.groupOf[binary] < 0 ? undefined : found.groups[found.groupOf[binary]];
    if (group !== undefined && group.members[0] !== binary) continue;
    const binaries = group === undefined ? [NONE, binary] : valuesOf(group);
    binaries.forEach((own, value) => {
      binaryOf.push(own);
      if (own === NONE) return;
      ownerOf[own] = sizes.length;
      valueOf[own] = value;
    });
    sizes.push(binaries.length);
    first.push(binaryOf.length);
  }
  const typed = (list: number[]): Int32Array => Int32Array.from(list);
  return { sizes: typed(sizes), first: typed(first), binaryOf: typed(binaryOf), ownerOf, valueOf };
}

export function pointOf({ first, binaryOf, ownerOf }: NetworkVariables, values: ArrayLike<number>): Uint8Array {
  const point = new Uint8Array(ownerOf.length);
  for (let variable = 0; variable < values.length; variable++) {
    const binary = binaryOf[first[variable] + values[variable]];
    if (binary !== NONE) point[binary] = 1;
  }
  return point;
}

/** The other way, for a point that meets the groups' rows. */
export function valuesAt({ sizes, first, binaryOf }: NetworkVariables, point: ArrayLike<number>): Int32Array {
  return sizes.map((size, variable) => {
    let found = 0;
    for (let value = 0; value < size; value++) {
      const binary = binaryOf[first[variable] + value];
      if (binary === NONE) found = value;
      else if (point[binary] === 1) return value;
    }
    return found;
  });
}

/** Adds the decisions that give the variable this value. */
export function assign(list: Decisions, variables: NetworkVariables, variable: number, value: number): Decisions {
  const { first, binaryOf } = variables;
  const binary = binaryOf[first[variable] + value];
  if (binary !== NONE) return atLeast(list, binary, 1);
  for (let other = first[variable]; other < first[variable + 1]; other++)
    if (binaryOf[other] !== NONE) atMost(list, binaryOf[other], 0);
  return list;
}

/** Adds the decision that takes the value from the variable. No decision takes away NONE, so that stays. */
export function exclude(list: Decisions, variables: NetworkVariables, variable: number, value: number): Decisions {
  const binary = variables.binaryOf[variables.first[variable] + value];
  return binary === NONE ? list : atMost(list, binary, 0);
}
