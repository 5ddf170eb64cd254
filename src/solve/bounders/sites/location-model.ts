/**
 * A location model: binaries with linear costs, concave functions of their sums, and linear rows. A gate, such as "the
 * site is open", must be 1 before its members can be. The rows that say only this are kept, and the others get multipliers.
 * A reward max w·x becomes a choice of one among new members, each with an x as its gate.
 */
import { UnionFind } from "../../../base/union-find.js";
import { roundingRoom } from "../../../model/evaluate.js";
import { constraintBody, constraintCount, type Model } from "../../../model/model.js";
import { allLiterals, variableOf } from "../../../model/polynomial.js";
import type { ConcaveTerm } from "../../../model/submodular/term.js";
import { costsOf } from "./costs.js";

export const NO_GATE = -1;

/** lower ≤ Σ weights · members ≤ upper. */
export interface PricedRow {
  readonly members: Int32Array;
  readonly weights: Float64Array;
  readonly lower: number;
  readonly upper: number;
}

/** Variables with one gate, which share no term with any others. */
export interface Pool {
  readonly gate: number;
  readonly members: Int32Array;
  readonly terms: readonly ConcaveTerm[];
  /** For each term, by place in `members`. */
  readonly weights: readonly Float64Array[];
}

export interface Sites {
  /** The value with all variables at 0. */
  readonly constant: number;
  /** The model's variables come first. */
  readonly costs: Float64Array;
  readonly gateOf: Int32Array;
  readonly gates: readonly number[];
  /** Each variable that is no gate is in one. */
  readonly pools: readonly Pool[];
  readonly rows: readonly PricedRow[];
}

/** All its rows must be linear. */
export function sitesOf(model: Model): Sites {
  const { costs, terms, rewards, constant } = costsOf(model);
  const written = rowsOf(model);
  const gateOf = costs.map(() => NO_GATE);
  const isGate = new Uint8Array(costs.length);
  const isInTerm = new Uint8Array(costs.length);
  for (const { literals } of terms) for (const literal of literals) isInTerm[variableOf(literal)] = 1;

  const choices: PricedRow[] = [];
  for (const { scale, literals, weights } of rewards) {
    const members = Int32Array.from(literals, (literal, at) => {
      isGate[variableOf(literal)] = 1;
      gateOf.push(variableOf(literal));
      return costs.push(-scale * weights[at]) - 1;
    });
    choices.push({ members, weights: new Float64Array(members.length).fill(1), lower: -Infinity, upper: 1 });
  }
  const gatings = written.map(gatingOf);
  for (const { gate, members } of gatings.filter((gating) => gating !== undefined)) {
    if (isInTerm[gate] || gateOf[gate] !== NO_GATE) continue;
    for (const member of members) {
      if (isGate[member] || gateOf[member] !== NO_GATE) continue;
      gateOf[member] = gate;
      isGate[gate] = 1;
    }
  }

  const pools = poolsOf(terms, gateOf, isGate);
  const isKept = (at: number): boolean => {
    const gating = gatings[at];
    return gating?.isAll === true && gating.members.every((member) => gateOf[member] === gating.gate);
  };
  const rows = [...choices, ...written.filter((_, at) => !isKept(at))];
  const gates = [...isGate.keys()].filter((variable) => isGate[variable]);
  return { constant, costs: Float64Array.from(costs), gateOf: Int32Array.from(gateOf), gates, pools, rows };
}

function rowsOf(model: Model): PricedRow[] {
  const rows: PricedRow[] = [];
  for (let row = 0; row < constraintCount(model); row++) {
    const [body, room] = [constraintBody(model, row), roundingRoom(model, row) ?? Infinity];
    // Sums are rounded at each term. A point that is wrongly let through is refused when it is offered.
    const wide = room * (1 + body.coefficients.length);
    const [lower, upper] = [model.constraints.lower[row] - wide, model.constraints.upper[row] + wide];
    rows.push({ members: allLiterals(body).map(variableOf), weights: body.coefficients, lower, upper });
  }
  return rows;
}

/** For a row Σ a·x ≤ M·gate: the x that need the gate, and whether it says no more than that. */
function gatingOf(row: PricedRow): { gate: number; members: Int32Array; isAll: boolean } | undefined {
  const [sign, side] = row.lower === -Infinity ? [1, row.upper] : [-1, -row.lower];
  if (Number.isFinite(row.lower) === Number.isFinite(row.upper) || side < 0) return undefined;
  const gates = row.members.filter((_, at) => sign * row.weights[at] < 0);
  const members = row.members.filter((_, at) => sign * row.weights[at] > side);
  if (gates.length !== 1 || members.length === 0) return undefined;
  const total = row.weights.reduce((sum, weight) => sum + sign * weight, 0);
  return { gate: gates[0], members, isAll: members.length === row.members.length - 1 && total <= side };
}

/** Variables that share terms but not their gate lose it. */
function poolsOf(terms: readonly ConcaveTerm[], gateOf: number[], isGate: Uint8Array): Pool[] {
  const sets = new UnionFind(gateOf.length);
  for (const { literals } of terms) for (const own of literals) sets.join(variableOf(literals[0]), variableOf(own));
  const found = new Map<number, { members: number[]; terms: ConcaveTerm[] }>();
  for (const term of terms) {
    const root = sets.rootOf(variableOf(term.literals[0]));
    found.set(root, { members: [], terms: [...(found.get(root)?.terms ?? []), term] });
  }
  gateOf.forEach((gate, variable) => {
    if (isGate[variable]) return;
    // Those in no term are pooled by their gate.
    const key = found.has(sets.rootOf(variable)) ? sets.rootOf(variable) : -2 - gate;
    if (!found.has(key)) found.set(key, { members: [], terms: [] });
    found.get(key)?.members.push(variable);
  });
  const placeOf = new Int32Array(gateOf.length);
  return [...found.values()].map(({ members, terms }) => {
    const gate = members.every((member) => gateOf[member] === gateOf[members[0]]) ? gateOf[members[0]] : NO_GATE;
    members.forEach((member, at) => ([placeOf[member], gateOf[member]] = [at, gate]));
    const weights = terms.map((term) => {
      const own = new Float64Array(members.length);
      term.literals.forEach((literal, at) => (own[placeOf[variableOf(literal)]] += term.weights[at]));
      return own;
    });
    return { gate, members: Int32Array.from(members), terms, weights };
  });
}
