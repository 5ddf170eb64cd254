/** Takes the variables that have only one allowed value out of a network's tables, which makes it narrower. */
import { projection } from "../../base/elimination/tables.js";
import { emptyTable, type CostTable, type Network } from "./network.js";

const known = new WeakMap<Network, Network>();

/** Every solution costs what it did. */
export function conditioned(network: Network): Network {
  const result = known.get(network) ?? condition(network);
  known.set(network, result);
  return result;
}

function condition(network: Network): Network {
  const { sizes, first } = network;
  const onlyValues = sizes.map((_, variable) => {
    const costs = network.unary.subarray(first[variable], first[variable + 1]);
    const value = costs.findIndex((cost) => cost < Infinity);
    return value === costs.findLastIndex((cost) => cost < Infinity) ? value : -1;
  });
  if (onlyValues.every((value) => value < 0)) return network;
  const unary = network.unary.slice();
  const tables: CostTable[] = [];
  let { constant } = network;
  for (const table of network.tables) {
    const { scope, strides, costs, weight } = table;
    const free = scope.filter((variable) => onlyValues[variable] < 0);
    if (free.length === scope.length) {
      tables.push(table);
      continue;
    }
    const start = scope.reduce((entry, variable, at) => entry + strides[at] * Math.max(0, onlyValues[variable]), 0);
    const left = emptyTable(sizes, free);
    entriesOver(table, free, sizes).forEach((entry, at) => (left.costs[at] = weight * costs[start + entry]));
    if (free.length === 0) constant += left.costs[0];
    else if (free.length === 1) left.costs.forEach((cost, value) => (unary[first[free[0]] + value] += cost));
    else tables.push(left);
  }
  return { ...network, constant, unary, tables };
}

/** The table's entry at each point of some of its variables, the first changing fastest, with the others at 0. */
export function entriesOver(
  { scope, strides }: CostTable,
  variables: readonly number[],
  sizes: Int32Array,
): Int32Array {
  const stored = scope.toSorted((a, b) => strides[scope.indexOf(a)] - strides[scope.indexOf(b)]);
  return projection(stored, variables, 0, variables.length, sizes);
}
