/**
 * Splits a model for a bounder that cannot use all of it. With a multiplier λ on each row g ≤ side that is left out,
 *   objective = [objective + Σ λ·(g − side)] + Σ λ·(side − g).
 * The terms of the bracket that the bounder takes are its core's objective. The kernel bounds the other terms, and each
 * slack, by their ranges at the node. So a foreign row or variable weakens the bound a little, and no more.
 */
import { ConstraintList } from "../../model/constraint-list.js";
import { operandsOf } from "../../model/defined-terms.js";
import {
  constraintBody,
  constraintCount,
  definedTermOf,
  isDefinedTerm,
  variableCount,
  type Model,
} from "../../model/model.js";
import { allLiterals, termLiterals, variableOf, ZERO, type Polynomial } from "../../model/polynomial.js";
import { roundingOf } from "../../model/precision.js";
import { inSteps, onBinaries, partition, roundingInSteps, type BinaryPart } from "./binary-part.js";
import type { Core, Selection } from "./bounder.js";
import type { Box, Ranges } from "./ranges.js";

/** A foreign row with at most so many factors is branched on, and a longer one is priced. */
const SHORT_ROW = 16;

export interface Multiplier {
  readonly row: number;
  /** Positive on the row's upper side, and negative on its lower. */
  readonly value: number;
}

export interface SplitCore extends Core {
  /** The kernel's model. */
  readonly extended: Model;
  readonly steps: BinaryPart["steps"];
  /** The number in it of each variable of the core. Undefined if the core has them all. */
  readonly variables: Int32Array | undefined;
  /** The bracket's other terms, and its constant. */
  readonly rest: Polynomial;
  readonly multipliers: readonly Multiplier[];
  /** What rounding may have done to the bracket. */
  readonly error: number;
  /** The rows that the core does not say in full. */
  readonly foreignRows: readonly number[];
}

export function wholeCore(model: Model): SplitCore {
  const nothingLeft = { rest: ZERO, multipliers: [], error: 0, foreignRows: [] };
  return { model, isWhole: true, extended: model, steps: new Map(), variables: undefined, ...nothingLeft };
}

/** `box` holds every feasible point, and is finite on the rows that have multipliers. */
export function splitCore(
  model: Model,
  part: BinaryPart,
  selection: Selection,
  multipliers: readonly Multiplier[] = [],
  box: Box = part.extended.variables,
): SplitCore {
  const { extended, steps, variables, rowSources } = part;
  const taken = [...rowSources.keys()].filter((row) => selection.takesRow(row));
  const inCore = new Set(taken.map((row) => rowSources[row]));
  const foreignRows = [...model.constraints.lower.keys()].filter((row) => !inCore.has(row));
  const { objective } = model;
  const takesAll = (): boolean =>
    objective.coefficients.every((_, at) => selection.takesTerm(termLiterals(objective, at)));
  if (part.model === model && foreignRows.length === 0 && takesAll()) return wholeCore(model);

  const parts = multipliers.flatMap(({ row, value }) => {
    const side = (value > 0 ? model.constraints.upper : model.constraints.lower)[row];
    return [[value, { ...constraintBody(model, row), constant: -side }] as const];
  });
  parts.unshift([1, objective]);
  const error = parts.reduce(
    (sum, [weight, own]) => sum + Math.abs(weight) * roundingInSteps(part, own, box),
    roundingOf(model),
  );
  const inPart = (literals: Int32Array): Int32Array => literals.map((literal) => part.literalFor(literal) ?? -1);
  const isTaken = (literals: Int32Array): boolean => !literals.includes(-1) && selection.takesTerm(literals);
  const [kept, rest] = partition(inSteps(part, parts), (literals) => isTaken(inPart(literals)));
  const rows = new ConstraintList();
  for (const row of taken) rows.copy(part.model, row);
  const core = { ...part.model, objective: { ...kept, literals: inPart(kept.literals) }, constraints: rows.finish() };
  const isSame = variables.length === variableCount(extended);
  return {
    model: onBinaries(core).model,
    isWhole: false,
    extended,
    steps,
    variables: isSame ? undefined : variables,
    rest,
    multipliers,
    error,
    foreignRows,
  };
}

/** A point of the model in the core's variables. The steps of a fractional integer fill up in order. */
export function corePointOf({ extended, steps, variables }: SplitCore, point: Float64Array): Float64Array {
  if (steps.size === 0 && variables === undefined) return point;
  const values = new Float64Array(variableCount(extended));
  values.set(point);
  for (const [integer, own] of steps) {
    const height = point[integer] - extended.variables.lower[integer];
    own.forEach((step, at) => (values[step] = Math.max(0, Math.min(1, height - at))));
  }
  return variables ? Float64Array.from(variables, (variable) => values[variable]) : values;
}

/** The other way. `values` has the kernel's variables, and gives those that the core lacks; it is overwritten. */
export function modelPointOf(core: SplitCore, point: ArrayLike<number>, values: Float64Array): Float64Array {
  const { extended, steps, variables } = core;
  let size = values.length;
  for (let at = 0; at < point.length; at++) values[variables?.[at] ?? at] = point[at];
  for (const [integer, own] of steps) {
    values[integer] = own.reduce((sum, step) => sum + values[step], extended.variables.lower[integer]);
    size -= own.length;
  }
  return values.subarray(0, size);
}

/** The least that the objective exceeds the core's at a feasible point of the box that `ranges` reads. */
export function leastOfRest(
  { extended, rest, multipliers, error }: SplitCore,
  ranges: Ranges,
  isCompound: boolean,
): number {
  const { terms, firstTerm, lower, upper } = extended.constraints;
  if (isCompound) ranges.updateDefinedTerms();
  ranges.ofTerms(rest);
  let least = ranges.low - error;
  for (const { row, value } of multipliers) {
    ranges.ofTerms(terms, firstTerm[row], firstTerm[row + 1]);
    least += Math.max(0, value * (value > 0 ? upper[row] - ranges.high : lower[row] - ranges.low));
  }
  return least;
}

/** Whether `leastOfRest` needs the ranges of defined terms. */
export function hasCompoundRest({ extended, rest, multipliers }: SplitCore): boolean {
  const polynomials = [rest, ...multipliers.map(({ row }) => constraintBody(extended, row))];
  return polynomials.some((own) => allLiterals(own).some((literal) => isDefinedTerm(variableOf(literal))));
}

export function isShortRow(model: Model, row: number): boolean {
  return allLiterals(constraintBody(model, row)).length <= SHORT_ROW;
}

/** The rows that are branched on: the short foreign ones, and those that tie steps to their integers. */
export function branchedRows({ extended, foreignRows }: SplitCore, model: Model): number[] {
  const ties = [...extended.constraints.lower.keys()].slice(constraintCount(model));
  return [...foreignRows.filter((row) => isShortRow(model, row)), ...ties];
}

/** The kernel's variables that those rows or the rest depend on. */
export function coupledVariables(core: SplitCore, model: Model): Set<number> {
  const { extended, rest, steps, foreignRows } = core;
  const found = new Set<number>();
  const pending = [
    rest,
    ...foreignRows.filter((row) => isShortRow(model, row)).map((row) => constraintBody(model, row)),
  ];
  for (let next; (next = pending.pop());) {
    for (const id of allLiterals(next).map(variableOf)) {
      if (found.has(id)) continue;
      found.add(id);
      if (isDefinedTerm(id)) pending.push(...operandsOf(definedTermOf(extended, id)));
      for (const step of steps.get(id) ?? []) found.add(step);
    }
  }
  return found;
}
