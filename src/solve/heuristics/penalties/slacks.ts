/**
 * An equation a·x + s = b whose slack s = Σ 2^k·y_k is written in bits is the range b − max s ≤ a·x ≤ b. A step of x
 * then needs no carry through the bits. If they cost λ·s, that cost becomes λ·(b − a·x).
 */
import { ConstraintList } from "../../../model/constraint-list.js";
import { constraintBody, constraintCount, isLinear, literalCount, variableCount } from "../../../model/model.js";
import type { Model } from "../../../model/model.js";
import { PolynomialBuilder } from "../../../model/polynomial-builder.js";
import { allLiterals, termCount, variableOf, type VariableId } from "../../../model/polynomial.js";
import type { Meter } from "../../../base/meter.js";
import type { Rewrite } from "./rewrite.js";

/** The bits' costs may have been rounded one by one. */
const COST_TOLERANCE = 0.1;
const WORK = { look: 20, rewrite: 400 };

interface Entry {
  readonly variable: VariableId;
  readonly weight: number;
}

interface Slack {
  /** By rising size; sums of the sizes give each whole number up to their total. */
  readonly bits: readonly Entry[];
  readonly others: readonly Entry[];
  readonly unitCost: number;
  /** The least and the most that the others may add up to. */
  readonly lower: number;
  readonly upper: number;
}

export function withoutSlackBits(model: Model, meter: Meter): Rewrite | undefined {
  meter.work += WORK.look * literalCount(model);
  const slacks = findSlacks(model);
  if (slacks.size === 0) return undefined;
  meter.work += WORK.rewrite * (termCount(model.objective) + termCount(model.constraints.terms));
  const dropped = new Set([...slacks.values()].flatMap(({ bits }) => bits.map(({ variable }) => variable)));

  const { coefficients, starts, literals } = model.objective;
  const objective = new PolynomialBuilder();
  for (let term = 0; term < coefficients.length; term++)
    if (!dropped.has(variableOf(literals[starts[term]])))
      objective.add(coefficients[term], literals, starts[term], starts[term + 1]);
  const rows = new ConstraintList();
  for (let row = 0; row < constraintCount(model); row++) {
    const slack = slacks.get(row);
    if (slack === undefined) {
      rows.copy(model, row);
      continue;
    }
    let [least, most] = [0, 0];
    for (const { variable, weight } of slack.others) {
      rows.terms.pushLinear(weight, variable);
      objective.addLinear(-slack.unitCost * weight, variable);
      if (weight < 0) least += weight;
      else most += weight;
    }
    rows.end(slack.lower > least ? slack.lower : -Infinity, slack.upper < most ? slack.upper : Infinity);
  }
  return {
    model: { ...model, objective: objective.finish(), constraints: rows.finish() },
    dropped: [...dropped],
    fill: (point) => slacks.forEach((slack) => setBits(slack, point)),
  };
}

function setBits({ bits, others, upper }: Slack, point: Float64Array): void {
  let missing = others.reduce((rest, { variable, weight }) => rest - weight * point[variable], upper);
  for (const { variable, weight } of bits.toReversed()) {
    const counts = Math.abs(weight) <= missing;
    if (counts) missing -= Math.abs(weight);
    point[variable] = Number(counts === weight > 0);
  }
}

/** By their rows. A bit is in no other row and no product. */
export function findSlacks(model: Model): Map<number, Slack> {
  const slacks = new Map<number, Slack>();
  const { terms, lower, upper } = model.constraints;
  if (!lower.some((side, row) => side === upper[row]) || !terms.coefficients.some((value) => Math.abs(value) === 2))
    return slacks;
  const { coefficients, starts, literals } = model.objective;
  const [uses, costs] = [new Int32Array(variableCount(model)), new Float64Array(variableCount(model))];
  for (const literal of allLiterals(terms)) uses[variableOf(literal)]++;
  for (let term = 0; term < coefficients.length; term++) {
    if (starts[term + 1] - starts[term] === 1) costs[variableOf(literals[starts[term]])] = coefficients[term];
    else for (let at = starts[term]; at < starts[term + 1]; at++) uses[variableOf(literals[at])]++;
  }
  for (let row = 0; row < constraintCount(model); row++) {
    if (lower[row] !== upper[row] || !Number.isInteger(upper[row])) continue;
    const body = constraintBody(model, row);
    if (!isLinear(body) || !body.coefficients.every(Number.isInteger)) continue;
    const entries = Array.from(allLiterals(body), (literal, at) => ({
      variable: variableOf(literal),
      weight: body.coefficients[at],
    }));
    const free = entries.filter(({ variable }) => uses[variable] === 1);
    const bits = bitsAmong(free, ({ variable, weight }) => costs[variable] / weight);
    if (bits.length < 2 || bits.length === entries.length) continue;
    slacks.set(row, {
      bits,
      others: entries.filter((entry) => !bits.includes(entry)),
      unitCost: costs[bits[bits.length - 1].variable] / bits[bits.length - 1].weight,
      lower: bits.reduce((side, { weight }) => side - Math.max(0, weight), upper[row]),
      upper: bits.reduce((side, { weight }) => side - Math.min(0, weight), upper[row]),
    });
  }
  return slacks;
}

/** The longest run of sizes 1, 2, 4, … at one cost for each unit, with a last bit of any size that leaves no gap. */
function bitsAmong(entries: readonly Entry[], unitCostOf: (entry: Entry) => number): Entry[] {
  let longest: Entry[] = [];
  for (const second of entries.filter(({ weight }) => Math.abs(weight) === 2).slice(-8)) {
    const cost = unitCostOf(second);
    const alike = entries.filter((own) => Math.abs(unitCostOf(own) - cost) <= COST_TOLERANCE * Math.abs(cost));
    const bits: Entry[] = [];
    let size = 1;
    for (let bit; (bit = alike.findLast(({ weight }) => Math.abs(weight) === size)); size *= 2) bits.push(bit);
    const last = alike.findLast((own) => Math.abs(own.weight) < size && !bits.includes(own));
    if (bits.length > longest.length) longest = last ? [...bits, last] : bits;
  }
  return longest.sort((a, b) => Math.abs(a.weight) - Math.abs(b.weight));
}
