/**
 * Gilmore and Lawler's plain bound, for an assignment too large to hold size⁴ numbers, whose pairs of groups all cost
 * flow[i, j] · distance[a, b]. With group i at place a, its flows cost at least what they do when the largest gets the
 * shortest distance from a, the next the next, and so on. One linear assignment then places all groups.
 */
import type { Model } from "../../../model/model.js";
import { Domains } from "../../network/domains.js";
import { networkOf, workOfNetwork, type Network } from "../../network/network.js";
import { pointOf } from "../../network/variables.js";
import type { Bounder, NodeView, Verdict } from "../../search/bounder.js";
import { LARGEST_SQUARE, selectAssignment } from "./gilmore-lawler.js";
import { LinearAssignment } from "./linear-assignment.js";
import { LARGEST_COST } from "./placements.js";
import { squareOf, type Square } from "./square.js";

export const sortedProducts: Bounder = {
  name: "Gilmore-Lawler bound",
  estimate(model) {
    const size = model.definedTerms.some(({ kind }) => kind === "table") ? (squareOf(model)?.size ?? 0) : 0;
    return size > LARGEST_SQUARE ? workOfNetwork(model) + workOfBound(size) : Infinity;
  },
  select: selectAssignment,
  open({ model }) {
    const network = networkOf(model, "groups and side rows");
    const problem = flowsOf(model, network);
    if (problem === undefined) return { work: network.work };
    const domains = new Domains(network);
    return { work: network.work, bound: (node) => boundAt(node, network, problem, domains) };
  },
};

function workOfBound(size: number): number {
  return 5 * size ** 3 + 500 * size ** 2;
}

/** The pairs cost rest + Σ_{i ≠ j} flows[i, j] · distances[p(i), p(j)], or more. */
interface Flows {
  readonly variables: readonly number[];
  readonly flows: Float64Array;
  readonly distances: Float64Array;
  readonly rest: number;
}

/** Undefined unless each group has a value for each column, all in one order. Other tables count with their least entry. */
function flowsOf(model: Model, network: Network): Flows | undefined {
  const square = squareOf(model);
  const distances = model.definedTerms.find((term) => term.kind === "table")?.entries;
  if (square === undefined || distances?.length !== square.size ** 2) return undefined;
  const { size } = square;
  const variables = square.leaders.map((binary) => network.ownerOf[binary]);
  if (variables.length !== size || !variables.every((own) => hasColumnsOf(variables[0], own, network, square)))
    return undefined;
  const isSymmetric = distances.every((entry, at) => entry === distances[(at % size) * size + Math.floor(at / size)]);
  const flows = new Float64Array(size * size);
  const leastOf = new Map<Float64Array, number[]>();
  let rest = network.constant;
  for (const { scope, strides, costs, weight } of network.tables) {
    if (costs !== distances) {
      const ends = leastOf.get(costs) ?? [Math.min, Math.max].map((pick) => costs.reduce((a, b) => pick(a, b)));
      leastOf.set(costs, ends);
      rest += weight * ends[weight > 0 ? 0 : 1];
      continue;
    }
    const [from, to] = (strides[0] === 1 ? scope.toReversed() : scope).map((own) => variables.indexOf(own));
    flows[from * size + to] += isSymmetric ? weight / 2 : weight;
    if (isSymmetric) flows[to * size + from] += weight / 2;
  }
  return { variables, flows, distances, rest };
}

function hasColumnsOf(leader: number, variable: number, { sizes, first, binaryOf }: Network, square: Square): boolean {
  const columnAt = (own: number, value: number): number => square.columnOf[binaryOf[first[own] + value]] ?? -1;
  const isAlike = (value: number): boolean =>
    columnAt(variable, value) >= 0 && columnAt(variable, value) === columnAt(leader, value);
  return sizes[variable] === square.size && [...Array(square.size).keys()].every(isAlike);
}

function boundAt(
  node: NodeView,
  network: Network,
  { variables, flows, distances, rest }: Flows,
  domains: Domains,
): Verdict {
  const size = variables.length;
  const work = workOfBound(size);
  if (!domains.load(node)) return { bound: Infinity, work };
  const { counts, live } = domains;
  const values = domains.firstValues();
  const all = [...variables.keys()];
  const placed = all.filter((row) => counts[variables[row]] === 1);
  const taken = placed.map((row) => values[variables[row]]);
  const sortedRows = (matrix: Float64Array, without: number[]): Float64Array[] => {
    const free = all.filter((other) => !without.includes(other));
    return all.map((own) =>
      Float64Array.from(
        free.filter((other) => other !== own),
        (other) => matrix[own * size + other],
      ).sort(),
    );
  };
  const [ownFlows, ownDistances] = [sortedRows(flows, placed), sortedRows(distances, taken)];

  const costs = new Float64Array(size * size).fill(Infinity);
  variables.forEach((variable, i) => {
    const start = network.first[variable];
    for (const a of live.subarray(start, start + counts[variable])) {
      const isFree = counts[variable] > 1;
      if (isFree && taken.includes(a)) continue;
      let cost = network.unary[start + a];
      // A free group pays for both directions between itself and a placed one.
      placed.forEach((j, at) => {
        if (j !== i) cost += flows[i * size + j] * distances[a * size + taken[at]];
        if (isFree) cost += flows[j * size + i] * distances[taken[at] * size + a];
      });
      for (let at = 0, last = ownFlows[i].length - 1; isFree && at <= last; at++)
        cost += ownFlows[i][at] * ownDistances[a][last - at];
      costs[i * size + a] = cost;
    }
  });
  const largest = costs.reduce((most, cost) => (cost < Infinity ? Math.max(most, Math.abs(cost)) : most), 0);
  const scale = 2 ** Math.min(900, Math.floor(Math.log2(LARGEST_COST / size / largest)));
  const solver = new LinearAssignment(size);
  const least =
    new Set(taken).size < taken.length
      ? Infinity
      : solver.reduce(
          costs.map((cost) => Math.floor(scale * cost)),
          size,
        );
  if (least === Infinity) return { bound: Infinity, work };
  variables.forEach((variable, row) => (values[variable] = solver.columnAt[row]));
  return { bound: rest + least / scale, work, point: pointOf(network, values) };
}
