/** Repeats passes while they make the model smaller, and maps points back through them. */
import type { FormulationOptions } from "../analysis/choice/choice.js";
import { variableCount, type Model } from "../model/model.js";
import { blocks } from "./blocks/blocks.js";
import { curveRows } from "./curve-rows.js";
import { dominantPairs } from "./dominant-pairs.js";
import { dualBounds } from "./dual-bounds.js";
import { flipSymmetry } from "./flip-symmetry.js";
import { impliedFactors } from "./implied-factors.js";
import { impliedIntegers } from "./implied-integers.js";
import { loneVariables } from "./lone-variables.js";
import { lowDegree } from "./low-degree.js";
import { objectiveVariable } from "./objective-variable.js";
import type { Pass, PassOptions } from "./pass.js";
import { penalties } from "./penalties.js";
import { conflictsFromPenalties } from "./recover/conflicts.js";
import { tablesFromMinima } from "./recover/label-tables.js";
import { withLabels } from "./recover/labels.js";
import { productsFromGadgets } from "./recover/gadgets.js";
import { productsFromRows } from "./recover/products-from-rows.js";
import { withRecovery } from "./recover/recovery.js";
import { squaresFromPenalties } from "./recover/squares.js";
import { roofDuality } from "./roof-duality.js";
import { tightRows } from "./tight-rows.js";
import { wholeObjective } from "./whole-objective.js";

export const PASSES: readonly Pass[] = [
  curveRows,
  objectiveVariable,
  impliedFactors,
  tablesFromMinima,
  productsFromRows,
  productsFromGadgets,
  penalties,
  dualBounds,
  impliedIntegers,
  tightRows,
  wholeObjective,
  loneVariables,
  blocks,
  flipSymmetry,
  lowDegree,
  roofDuality,
  dominantPairs,
  conflictsFromPenalties,
  squaresFromPenalties,
];

/** What is left with `--no-presolve`: exact numbers, and the structure that the analysis finds. */
export const STRUCTURAL_PASSES: readonly Pass[] = [curveRows, tightRows, wholeObjective, blocks];

/** A pass runs a second time after any change, and then only once the model is down to this share of its variables. */
const WORTH_REPEATING = 0.95;

export interface Step {
  readonly pass: string;
  /** The variables before it. */
  readonly size: number;
  readonly kept: Int32Array | undefined;
  readonly undo: unknown;
}

/** The figures of a `Reduction`, for all steps together and in the first model's units. */
export interface Presolved {
  model: Model;
  readonly steps: Step[];
  scale: number;
  error: number;
  floor: number;
  bound?: { readonly value: number; readonly by: string };
  readonly settled: Map<string, number>;
}

export function presolve(model: Model, passes: readonly Pass[], options: PassOptions): Presolved {
  const result: Presolved = { model, steps: [], scale: 1, error: 0, floor: Infinity, settled: new Map() };
  const allowed = passes.filter(({ recovers }) => recovers === undefined || options.recover !== false);
  const early = allowed.filter(({ recovers }) => recovers !== "last");
  repeat(early, result, options);
  const stalled = result.model;
  for (const pass of allowed)
    if (pass.recovers === "last" && !isDone(result, options)) applyPass(pass, result, options);
  const plain = early.filter(({ recovers }) => recovers === undefined);
  if (result.model !== stalled) repeat(plain, result, options);
  return result;
}

function repeat(passes: readonly Pass[], result: Presolved, options: PassOptions): void {
  const sizesAfter = new Map(passes.map((pass): [Pass, number[]] => [pass, []]));
  for (let before = Infinity; variableCount(result.model) < before;) {
    before = variableCount(result.model);
    for (const [pass, sizes] of sizesAfter) {
      const size = variableCount(result.model);
      const isDue = sizes.length === 0 || size < sizes[sizes.length - 1] * (sizes.length === 1 ? 1 : WORTH_REPEATING);
      if (isDone(result, options)) return;
      if (!isDue) continue;
      applyPass(pass, result, options);
      sizes.push(variableCount(result.model));
    }
  }
}

function isDone({ model, bound }: Presolved, options: PassOptions): boolean {
  return variableCount(model) === 0 || bound?.value === Infinity || options.isOver();
}

/** The model as `compile`, `bound` and `explain` take it. The textbook form is the model as written. */
export function tightened(model: Model, options: FormulationOptions): Model {
  if (options.formulation === "textbook") return model;
  const passes = PASSES.filter(({ keeps }) => keeps === "all solutions");
  const recovered = withLabels(withRecovery(model, PASSES, options), options);
  return presolve(recovered, passes, { maxSize: options.maxSize, isOver: () => false }).model;
}

function applyPass(pass: Pass, result: Presolved, options: PassOptions): void {
  const size = variableCount(result.model);
  const reduction = pass.apply(result.model, options);
  if (reduction === undefined) return;
  const { model, kept, undo, scale = 1, error = 0, floor = Infinity, bound = -Infinity } = reduction;
  // Each error allows for many roundings of every term, so the largest covers them all.
  const total = Math.max(result.error, result.scale * error);
  const value = Math.min(result.floor, result.scale * bound - total);
  if (value > (result.bound?.value ?? -Infinity)) result.bound = { value, by: pass.name };
  if (model === result.model) return;

  result.error = total;
  result.floor = Math.min(result.floor, result.scale * floor - result.error);
  result.scale *= scale;
  result.model = model;
  result.steps.push({ pass: pass.name, size, kept, undo });
  for (const [method, count] of reduction.settled ?? [[pass.name, size - variableCount(model)]])
    if (count > 0) result.settled.set(method, (result.settled.get(method) ?? 0) + count);
}

/** A point of the last model as one of the first. */
export function restorePoint(steps: readonly Step[], reduced: Float64Array): Float64Array {
  return steps.reduceRight((point, { pass, size, kept, undo }) => {
    const whole = new Float64Array(size);
    if (kept === undefined) whole.set(point);
    else for (let at = 0; at < kept.length; at++) whole[kept[at]] = point[at];
    PASSES.find(({ name }) => name === pass)?.undo?.(undo, whole);
    return whole;
  }, reduced);
}
