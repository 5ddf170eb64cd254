/** Closes a model's fixings and precedences: fixings spread along precedences, and cycles of them merge variables. */
import { variableCount, type Model } from "../../model/model.js";
import type { VariableId } from "../../model/polynomial.js";
import { TermIndex } from "../../model/term-index.js";
import { graphOf, type Graph } from "../../base/graph.js";
import { FIXED, posetOf, representativeOf } from "../../runtime/functions/poset.js";
import { readLattice } from "./lattice-readings.js";
import { FREE, type Lattice, type LatticeReadings } from "../plan.js";

/** Precedences as arcs: a 0 spreads `down`, a 1 spreads `up`. */
export interface Order {
  readonly down: Graph;
  readonly up: Graph;
}

export function orderOf(count: number, precedences: Int32Array): Order {
  return { down: graphOf(count, precedences, "forward"), up: graphOf(count, precedences, "backward") };
}

/** Fixes a variable and all that follows from it. False if that contradicts `fixed`. */
export function fixAndSpread(order: Order, fixed: Int8Array, variable: VariableId, value: number): boolean {
  const { starts, heads } = value === 1 ? order.up : order.down;
  const pending = [variable];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (fixed[next] === value) continue;
    if (fixed[next] !== FREE) return false;
    fixed[next] = value;
    for (let arc = starts[next]; arc < starts[next + 1]; arc++) pending.push(heads[arc]);
  }
  return true;
}

export function findLattice(model: Model): Lattice {
  return latticeOf(variableCount(model), readLattice(model));
}

export function latticeOf(count: number, readings: LatticeReadings): Lattice {
  const fixed = new Int8Array(count).fill(FREE);
  const representative = new Int32Array(count);
  for (let variable = 0; variable < count; variable++) representative[variable] = variable;
  const cube: Lattice = { fixed, representative, precedences: new Int32Array(0), readings, contradictory: false };
  if (readings.fixings.length + readings.precedences.length === 0) return cube;

  const { fixings } = readings;
  const fixedTo = (value: number): Int32Array => fixings.filter((_, at) => at % 3 === 1 && fixings[at + 1] === value);
  const precedences = readings.precedences.filter((_, at) => at % 3 !== 0);
  const poset = posetOf(count, { zeros: fixedTo(0), ones: fixedTo(1), precedences });
  if (poset === undefined) return { ...cube, contradictory: true };
  poset.elementOf.forEach((element, variable) => {
    if (element === FIXED) fixed[variable] = poset.base[variable];
    else representative[variable] = representativeOf(poset, element);
  });
  const pairs = poset.precedences.map((element) => representativeOf(poset, element));
  const distinct = new TermIndex();
  for (let at = 0; at < pairs.length; at += 2) distinct.intern(pairs, at, at + 2);
  return { ...cube, precedences: distinct.literals.view() };
}
