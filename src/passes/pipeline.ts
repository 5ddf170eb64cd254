/** Runs passes, each within its budget, and adds up what they report. Nothing else calls a pass. */
import { constraintCount, literalCount, variableCount, type Model } from "../model/model.js";
import { sourceOf, type Recovered, type Source } from "../model/recovered.js";
import { Budget, sizeOf, workAllowedFor } from "./budget.js";
import type { Pass, PassOptions, Reduction } from "./pass.js";

export interface PipelineOptions extends PassOptions {
  /** False leaves out the passes that recover. */
  readonly recover?: boolean;
  /** Multiplies every budget; 1 if it is left out. */
  readonly effort?: number;
  /** Ends the run early, with what it has. */
  readonly isOver?: () => boolean;
}

/** A file is written once and solved for long, and no search waits for it. */
export const FILE_EFFORT = 10;

/** A pass runs a second time after any change, and then only once the model is down to this share of its variables. */
const WORTH_REPEATING = 0.95;
/** On a model of more factors, a second turn takes long enough that it must be earned too. */
const MANY_FACTORS = 500_000;
/** For each factor, what a pass does not count itself: the sweeps of one turn, and writing a new model. */
const SWEEP_WORK = 40;
const REWRITE_WORK = 200;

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
  /** What the passes have charged to their budgets. */
  work: number;
}

/** Repeats the passes while they make the model smaller. */
export function presolve(model: Model, passes: readonly Pass[], options: PipelineOptions): Presolved {
  const pipeline = new Pipeline(model, options);
  const allowed = passes.filter(({ recovers }) => recovers === undefined || options.recover !== false);
  const early = allowed.filter(({ recovers }) => recovers !== "last");
  pipeline.repeat(early);
  const stalled = pipeline.result.model;
  for (const pass of allowed) if (pass.recovers === "last" && !pipeline.isDone) pipeline.apply(pass);
  if (pipeline.result.model !== stalled) pipeline.repeat(early.filter(({ recovers }) => recovers === undefined));
  return pipeline.result;
}

/** One turn for each pass that recovers. Every variable stays, so there is nothing to undo. */
export function recoverInPlace(
  model: Model,
  passes: readonly Pass[],
  options: PipelineOptions,
): { model: Model; recovered: Recovered[]; addedRows: Record<Source, number> } {
  const pipeline = new Pipeline(model, { ...options, keepsVariables: true });
  const addedRows = { rows: 0, penalties: 0, symmetry: 0 };
  const recovered = passes.flatMap((pass) => {
    const before = constraintCount(pipeline.result.model);
    const found = (pass.recovers && pipeline.apply(pass)?.recovered) || [];
    if (found.length > 0) addedRows[sourceOf(found[0])] += Math.max(0, constraintCount(pipeline.result.model) - before);
    return found;
  });
  return { model: pipeline.result.model, recovered, addedRows };
}

class Pipeline {
  readonly result: Presolved;
  private readonly budgets = new Map<Pass, Budget>();
  private readonly allowed: number;

  constructor(
    model: Model,
    private readonly options: PipelineOptions,
  ) {
    this.result = { model, steps: [], scale: 1, error: 0, floor: Infinity, settled: new Map(), work: 0 };
    this.allowed = (options.effort ?? 1) * workAllowedFor(sizeOf(model));
  }

  get isDone(): boolean {
    const { model, bound } = this.result;
    return variableCount(model) === 0 || bound?.value === Infinity || this.options.isOver?.() === true;
  }

  repeat(passes: readonly Pass[]): void {
    const { result } = this;
    const sizesAfter = new Map(passes.map((pass): [Pass, number[]] => [pass, []]));
    for (let before = Infinity; variableCount(result.model) < before;) {
      before = variableCount(result.model);
      for (const [pass, sizes] of sizesAfter) {
        const share = sizes.length === 1 && literalCount(result.model) <= MANY_FACTORS ? 1 : WORTH_REPEATING;
        const isDue = sizes.length === 0 || variableCount(result.model) < share * sizes[sizes.length - 1];
        if (this.isDone) return;
        if (!isDue) continue;
        this.apply(pass);
        sizes.push(variableCount(result.model));
      }
    }
  }

  apply(pass: Pass): Reduction | undefined {
    const { model } = this.result;
    const budget = this.budgets.get(pass) ?? new Budget((pass.effort ?? 1) * this.allowed, this.options.isOver);
    this.budgets.set(pass, budget);
    const size = variableCount(model) + literalCount(model);
    const { spent } = budget;
    if (!budget.affords(SWEEP_WORK * size)) return undefined;
    const reduction = pass.apply(model, budget, this.options);
    if (reduction !== undefined && reduction.model !== model) budget.spend(REWRITE_WORK * size);
    this.result.work += budget.spent - spent;
    if (reduction !== undefined) this.record(pass, reduction);
    return reduction;
  }

  private record(pass: Pass, reduction: Reduction): void {
    const { result } = this;
    const size = variableCount(result.model);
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
}
