/**
 * Σ_v unary[first[v] + x_v] + Σ_f weights[f] · costs[offsets[f] + Σ_s strides[s] · x[scopes[s]]], where s runs over the
 * slots starts[f] .. starts[f+1]-1 of factor f. It is a network in flat arrays, since a move reads every table once.
 */
import { FloatList, IntList } from "../../../base/growable.js";
import type { Network } from "../../network/network.js";
import type { Meter } from "../../../base/meter.js";

export interface FactorGraph {
  readonly sizes: Int32Array;
  readonly first: Int32Array;
  readonly unary: Float64Array;
  readonly starts: Int32Array;
  readonly scopes: Int32Array;
  readonly strides: Int32Array;
  readonly offsets: Int32Array;
  readonly weights: Float64Array;
  /** Finite. */
  readonly costs: Float64Array;
}

export class FactorList {
  readonly costs = new FloatList();
  readonly offsets = new IntList();
  private readonly starts = new IntList();
  private readonly scopes = new IntList();
  private readonly strides = new IntList();
  private readonly weights = new FloatList();

  constructor() {
    this.starts.push(0);
  }

  /** Returns the offset of so many new entries, which are 0. */
  allocate(entries: number): number {
    const { costs } = this;
    if (costs.length + entries > costs.data.length) costs.reserve(2 * (costs.length + entries));
    return (costs.length += entries) - entries;
  }

  addSlot(variable: number, stride: number): void {
    this.scopes.push(variable);
    this.strides.push(stride);
  }

  endFactor(offset: number, weight: number): void {
    this.starts.push(this.scopes.length);
    this.offsets.push(offset);
    this.weights.push(weight);
  }

  finish(sizes: Int32Array, first: Int32Array, unary: Float64Array): FactorGraph {
    const [starts, scopes, strides] = [this.starts.view(), this.scopes.view(), this.strides.view()];
    const [offsets, weights, costs] = [this.offsets.view(), this.weights.view(), this.costs.view()];
    return { sizes, first, unary, starts, scopes, strides, offsets, weights, costs };
  }
}

/**
 * A forbidden entry costs `penalty`, which is more than all other costs can differ by. So a move never leaves the
 * feasible points, and from an infeasible one it first breaks as few tables as it can.
 */
export function factorGraphOf({ sizes, first, unary, tables }: Network): { graph: FactorGraph; penalty: number } {
  const list = new FactorList();
  const known = new Map<Float64Array, { offset: number; largest: number }>();
  let reach = 0;
  for (const { scope, strides, costs, weight } of tables) {
    let own = known.get(costs);
    if (own === undefined) {
      known.set(costs, (own = { offset: list.allocate(costs.length), largest: largestFinite(costs) }));
      list.costs.data.set(costs, own.offset);
    }
    scope.forEach((variable, at) => list.addSlot(variable, strides[at]));
    list.endFactor(own.offset, weight);
    reach += Math.abs(weight) * own.largest;
  }
  sizes.forEach((_, variable) => (reach += largestFinite(unary.subarray(first[variable], first[variable + 1]))));
  const penalty = 4 * reach + 1;
  const graph = list.finish(sizes, first, unary.slice());
  for (const costs of [graph.unary, graph.costs])
    for (let at = 0; at < costs.length; at++) if (costs[at] === Infinity) costs[at] = penalty;
  return { graph, penalty };
}

function largestFinite(costs: Float64Array): number {
  let largest = 0;
  for (const cost of costs) if (cost < Infinity) largest = Math.max(largest, Math.abs(cost));
  return largest;
}

export function costAt(graph: FactorGraph, values: Int32Array, meter: Meter): number {
  const { first, unary, starts, scopes, strides, offsets, weights, costs } = graph;
  let sum = 0;
  for (let variable = 0; variable < values.length; variable++) sum += unary[first[variable] + values[variable]];
  for (let factor = 0; factor < offsets.length; factor++) {
    let entry = offsets[factor];
    for (let slot = starts[factor]; slot < starts[factor + 1]; slot++) entry += strides[slot] * values[scopes[slot]];
    sum += weights[factor] * costs[entry];
  }
  meter.work += 4 * values.length + 8 * scopes.length;
  return sum;
}
