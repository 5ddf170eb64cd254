/** A network as the factors that buckets take. Cost is first moved from tables to values, since mini-buckets then lose far less. */
import { candidateOrders } from "../../../analysis/width/orders.js";
import { entriesOf, type Factor } from "../../../base/elimination/tables.js";
import { constraintBody, constraintCount, literalCount, variableCount, type Model } from "../../../model/model.js";
import { termCount, termDegree } from "../../../model/polynomial.js";
import { entriesOver } from "../../network/conditioned.js";
import { Domains } from "../../network/domains.js";
import { DualAscent } from "../../network/dual-ascent.js";
import { WIDEST } from "../../network/layout.js";
import { workOfNetwork, type CostTable, type Network } from "../../network/network.js";
import { workOfUsefulTables } from "./useful-tables.js";

/** Min-fill orders are followed a little past the width that can be eliminated, for the mini-buckets' sake. */
const MIN_FILL_WIDTH = 30;
const SWEEPS = 20;

/** A constant, a factor for each variable, and one for each table. */
export function scopesOf({ sizes, tables }: Network): (readonly number[])[] {
  return [[], ...Array.from(sizes, (_, variable) => [variable]), ...tables.map(({ scope }) => scope)];
}

const knownOrders = new WeakMap<Network, Int32Array[]>();

/** None if the network is too dense. */
export function ordersOf(network: Network): Int32Array[] {
  const orders = knownOrders.get(network) ?? candidateOrders(network.sizes.length, scopesOf(network), MIN_FILL_WIDTH);
  knownOrders.set(network, orders);
  return orders;
}

/** Of finding orders, and a plan in each. */
export function workOfPlanning(variables: number, tables: number): number {
  return 20_000 * variables + 8000 * tables;
}

const knownEstimates = new WeakMap<Model, number>();
/** Tables of up to this work may well fit. Their plan costs far less and tells the true work, so they count only in part. */
const LIKELY_TO_FIT = { work: 2e10, share: 0.05 };

/** The work of the network and its plans; Infinity if the binaries are too dense, or tables can hold too little. */
export function estimateOnBinaries(model: Model): number {
  const estimate = knownEstimates.get(model) ?? workOnBinaries(model);
  knownEstimates.set(model, estimate);
  return estimate;
}

function workOnBinaries(model: Model): number {
  const { objective } = model;
  const widest = Math.log2(WIDEST.binaries);
  let [pairs, tables, leftOut] = [0, 0, 0];
  for (let term = 0; term < termCount(objective); term++) {
    const degree = termDegree(objective, term);
    if (degree === 2) pairs++;
    if (degree > widest) leftOut += degree;
    else if (degree > 1) tables++;
  }
  for (let row = 0; row < constraintCount(model); row++) {
    const length = termCount(constraintBody(model, row));
    if (length > widest) leftOut += length;
    else tables++;
  }
  const size = variableCount(model);
  if (pairs > MIN_FILL_WIDTH * size || 2 * leftOut >= literalCount(model) + 1) return Infinity;
  const filling = workOfUsefulTables(model, undefined);
  const share = filling <= LIKELY_TO_FIT.work ? LIKELY_TO_FIT.share : 1;
  return workOfNetwork(model) + workOfPlanning(size, tables) + share * filling;
}

/** In the order of `scopesOf`. They may share the network's numbers. */
export function factorsOf(network: Network): Factor[] {
  const { constant, sizes, first, unary, tables } = network;
  return [
    { scope: [], table: Float64Array.of(constant) },
    ...Array.from(sizes, (_, own) => ({ scope: [own], table: unary.subarray(first[own], first[own + 1]) })),
    ...tables.map((table) => factorOf(table, sizes)),
  ];
}

function factorOf(table: CostTable, sizes: Int32Array): Factor {
  const { scope, strides, costs, weight } = table;
  if (weight === 1 && strides[0] === 1) return { scope, table: costs };
  return { scope, table: Float64Array.from(entriesOver(table, scope, sizes), (entry) => weight * costs[entry]) };
}

export interface Balanced {
  /** In the order of `scopesOf`. They add up to the network's costs. */
  readonly factors: readonly Factor[];
  /** The most that has been moved at any one point, in size. */
  readonly moved: number;
  readonly work: number;
}

/** Among labels, dual ascent says what to move. Among binaries it is each variable's mean effect, which leaves pure interactions. */
export function balance(network: Network): Balanced {
  const { sizes, first, ownerOf } = network;
  const factors = factorsOf(network).map(({ scope, table }) => ({ scope, table: table.slice() }));
  const ascent = sizes.length !== ownerOf.length || sizes.some((size) => size !== 2) ? ascended(network) : undefined;
  let [moved, work, offset] = [0, ascent?.ascent.work ?? 0, 0];
  for (const { scope, table } of factors.slice(1 + sizes.length)) {
    let stride = 1;
    for (const variable of scope) {
      const size = sizes[variable];
      const message = ascent?.ascent.duals.subarray(offset, (offset += size)) ?? [0, meanSlope(table, stride)];
      let largest = 0;
      for (let value = 0; value < size; value++) {
        const amount = message[value];
        factors[1 + variable].table[value] += amount;
        largest = Math.max(largest, Math.abs(amount));
        for (let start = value * stride; start < table.length; start += size * stride)
          for (let entry = start; entry < start + stride; entry++) table[entry] -= amount;
      }
      moved += largest;
      stride *= size;
    }
    work += 500 + 3 * entriesOf(scope, sizes) * scope.length;
  }
  if (ascent !== undefined) {
    const { counts, live } = ascent.domains;
    sizes.forEach((size, variable) => {
      for (let slot = first[variable] + counts[variable]; slot < first[variable] + size; slot++)
        factors[1 + variable].table[live[slot]] = Infinity;
    });
  }
  return { factors, moved, work };
}

/** The values that it has removed are in no solution. */
function ascended(network: Network): { ascent: DualAscent; domains: Domains } {
  const domains = new Domains(network);
  const ascent = new DualAscent(network, domains);
  ascent.restart();
  for (let sweep = 0; sweep < SWEEPS; sweep++) if (ascent.improve(Infinity) === Infinity) break;
  return { ascent, domains };
}

/** Of the binary with this stride, where both of its values are allowed. */
function meanSlope(table: Float64Array, stride: number): number {
  let [sum, count] = [0, 0];
  for (let at = stride; at < table.length; at = (at + 1) | stride) {
    const slope = table[at] - table[at ^ stride];
    if (!Number.isFinite(slope)) continue;
    sum += slope;
    count++;
  }
  return count === 0 ? 0 : sum / count;
}
