/**
 * Multipliers for the long rows that a core leaves out. Any values give a valid bound, so they are sought with the
 * heuristics in place of the bounder. Each multiplier follows the sign of its row's violation at the best point found,
 * in steps that double until the sign changes and then halve. The choice that is best over all those points stays.
 */
import { evaluatorAt } from "../../model/evaluate.js";
import { constraintBody, isDefinedTerm, literalCount, variableCount, type Model } from "../../model/model.js";
import { allLiterals, variableOf, type Polynomial } from "../../model/polynomial.js";
import { polish } from "../heuristics/polishing.js";
import type { BinaryPart } from "./binary-part.js";
import type { Selection } from "./bounder.js";
import { isShortRow, splitCore, type Multiplier, type SplitCore } from "./core.js";
import { Domains } from "./domains.js";
import { Propagator } from "./propagator.js";
import type { Box } from "./ranges.js";

const ROUNDS = 12;
/** Of each round, for each factor of the model: to form the core, and to search it. */
const WORK_PER_LITERAL = { core: 200, search: 1000 };
const MOST_SEARCH_WORK = 2e7;

/** The objective and the priced rows at one point. */
interface Sample {
  readonly value: number;
  readonly activities: readonly number[];
}

export function pricedCore(model: Model, part: BinaryPart, selection: Selection): { core: SplitCore; work: number } {
  let core = splitCore(model, part, selection);
  const formingWork = WORK_PER_LITERAL.core * literalCount(model);
  let work = core.isWhole ? 0 : formingWork;
  const longRows = core.foreignRows.filter((row) => !isShortRow(model, row));
  const box = longRows.length > 0 ? propagatedBox(part.extended) : undefined;
  const rows = longRows.filter((row) => box !== undefined && isBoundedIn(box, constraintBody(model, row)));
  if (box === undefined || rows.length === 0) return { core, work };

  const { lower, upper } = model.constraints;
  const sideOf = (at: number, value: number): number => (value > 0 ? upper : lower)[rows[at]];
  const coreAt = (values: readonly number[]): SplitCore => {
    const multipliers = values.map((value, at): Multiplier => ({ row: rows[at], value }));
    return splitCore(
      model,
      part,
      selection,
      multipliers.filter(({ value }) => value !== 0),
      box,
    );
  };
  const steps = rows.map((row) => sizeOf(model.objective) / sizeOf(constraintBody(model, row)) / 32);
  const [signs, growths] = [rows.map(() => 0), rows.map(() => 2)];
  const samples: Sample[] = [];
  const tried = [rows.map(() => 0)];
  for (let round = 0; round < ROUNDS; round++) {
    const values = tried[round];
    if (round > 0) core = coreAt(values);
    const { point, work: searchWork } = goodPoint(core, box, round);
    work += formingWork + searchWork;
    if (point === undefined) break;
    const evaluate = evaluatorAt(model, point);
    const activities = rows.map((row) => evaluate(constraintBody(model, row)));
    samples.push({ value: evaluate(model.objective), activities });
    const next = values.map((value, at) => {
      const met =
        value === 0 ? Math.max(lower[rows[at]], Math.min(upper[rows[at]], activities[at])) : sideOf(at, value);
      const sign = Math.sign(activities[at] - met);
      if (sign * signs[at] < 0) growths[at] = 0.5;
      if (sign === 0) return value;
      signs[at] = sign;
      const moved = value + sign * (steps[at] *= growths[at]);
      return Number.isFinite(moved * sideOf(at, moved)) ? moved : 0;
    });
    if (next.every((value, at) => value === values[at])) break;
    tried.push(next);
  }

  const lagrangian = ({ value, activities }: Sample, values: readonly number[]): number =>
    values.reduce((sum, own, at) => (own === 0 ? sum : sum + own * (activities[at] - sideOf(at, own))), value);
  const duals = tried
    .slice(0, samples.length)
    .map((values) => Math.min(...samples.map((one) => lagrangian(one, values))));
  return { core: coreAt(tried[Math.max(0, duals.indexOf(Math.max(...duals)))]), work };
}

/** Undefined if no point is left. */
function propagatedBox(model: Model): Box | undefined {
  const domains = new Domains(model.variables);
  return new Propagator(model, domains, [...model.constraints.lower.keys()]).propagateAll() ? domains : undefined;
}

function isBoundedIn({ lower, upper }: Box, body: Polynomial): boolean {
  const ids = allLiterals(body).map(variableOf);
  return ids.every((id) => !isDefinedTerm(id) && Number.isFinite(upper[id] - lower[id]));
}

function sizeOf({ coefficients }: Polynomial): number {
  return coefficients.reduce((sum, value) => sum + Math.abs(value), 0);
}

/** In the kernel's variables. Those that the core lacks are at the ends that cost least. */
function goodPoint(core: SplitCore, box: Box, seed: number): { point: Float64Array | undefined; work: number } {
  const { model, extended, variables, steps, rest } = core;
  let best: ArrayLike<number> | undefined;
  const context = {
    seed,
    cutoff: Infinity,
    isOver: () => false,
    suggest(point: ArrayLike<number>): void {
      const value = evaluatorAt(model, point)(model.objective);
      if (value < context.cutoff) [best, context.cutoff] = [Float64Array.from(point), value];
    },
  };
  const work = polish(
    model,
    undefined,
    context,
    Math.min(MOST_SEARCH_WORK, WORK_PER_LITERAL.search * literalCount(model)),
  );
  if (best === undefined) return { point: undefined, work };

  const point = box.lower.map((least, at) => (Number.isFinite(least) ? least : Math.min(0, box.upper[at])));
  const isLeftOut = new Uint8Array(variableCount(extended)).fill(1);
  for (let at = 0; at < best.length; at++)
    [point[variables?.[at] ?? at], isLeftOut[variables?.[at] ?? at]] = [best[at], 0];
  for (const [integer, own] of steps) {
    point[integer] = own.reduce((sum, step) => sum + point[step], extended.variables.lower[integer]);
    isLeftOut[integer] = 0;
  }
  for (const variable of new Set(allLiterals(rest).map(variableOf))) {
    if (isLeftOut[variable] !== 1 || box.upper[variable] === Infinity) continue;
    const [before, atLower] = [point[variable], evaluatorAt(extended, point)(rest)];
    point[variable] = box.upper[variable];
    if (!(evaluatorAt(extended, point)(rest) < atLower)) point[variable] = before;
  }
  return { point, work };
}
