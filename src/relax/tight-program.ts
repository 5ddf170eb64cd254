/** Model → the linear program that `compile` writes and `solve` solves. */
import { analyzeModel } from "../analysis/analyze.js";
import type { Choice, FormulationOptions } from "../analysis/choice/choice.js";
import { choose } from "../analysis/choice/choose.js";
import type { Plan } from "../analysis/plan.js";
import type { FitOptions } from "../codegen/curve-fitter.js";
import { draftTextbook, formulate, formulateTwoN } from "../codegen/formulate.js";
import type { LinearProgram } from "../codegen/linear-program.js";
import type { ProgramBuilder } from "../codegen/program-builder.js";
import { inUserSense, type Model } from "../model/model.js";
import type { OnProgress } from "../model/progress.js";
import type { CutSource } from "./cuts/family.js";
import { rootCuts, type CutRound, type RootOptions } from "./cuts/root-cuts.js";
import { addStartColumn } from "./start-column.js";

export type { CutRound };

export interface TightOptions extends FormulationOptions, RootOptions {
  onProgress?: OnProgress;
  /** The model's plan, if the caller has it already. */
  plan?: Plan;
}

export interface TightProgram {
  program: LinearProgram;
  /** Undefined for `textbook`, which needs no analysis. */
  plan: Plan | undefined;
  choice: Choice;
  /** How many of the rows are cuts. */
  cuts: number;
  /** How far the objective and each constraint may be off at a 0-1 point: 0, or what `approximate` allows. */
  error: number;
  /** The program, for further cuts. */
  source: CutSource;
}

/** `cutBound` is what the last round proved with the cuts that the program keeps, or −Infinity. */
export async function tightProgram(model: Model, options: TightOptions): Promise<TightProgram & { cutBound: number }> {
  const rounds = tightening(model, options);
  for (let round = 1, last = -Infinity; ; round++) {
    const { done, value } = await rounds.next();
    if (done) return { ...value, cutBound: value.cuts > 0 ? last : -Infinity };
    last = value.bound;
    const bound = Number.isFinite(value.bound) ? inUserSense(model, value.bound) : undefined;
    options.onProgress?.({ stage: `cuts, round ${round}`, bound });
  }
}

/** The same, one round of cuts at a time. A caller that stops early calls `return`, which frees the LP. */
export async function* tightening(model: Model, options: TightOptions): AsyncGenerator<CutRound, TightProgram> {
  if (options.formulation === "textbook") {
    const choice: Choice = { formulation: "textbook", blocks: [], epigraphs: [], equations: [], exact: false };
    const textbook = draftTextbook(model, options);
    const { looseTies, fitter } = textbook.shaped;
    const program = textbook.program.toProgram();
    return { program, plan: undefined, choice, cuts: 0, error: fitter.error, source: { model, program, looseTies } };
  }
  options.onProgress?.({ stage: "finding structure" });
  const plan = options.plan ?? analyzeModel(model, options);
  const choice = choose(plan, options);
  options.onProgress?.({ stage: "formulating" });
  const { builder, source, error } = formulateForCuts(plan, choice, options);
  const { cuts, starts = [] } = yield* rootCuts({ ...source, cycleLength: options.cycleLength }, options);
  if (starts.length > 0) addStartColumn(builder, source, starts);
  for (const { columns, values, lower } of cuts) {
    columns.forEach((column, at) => builder.add(column, values[at]));
    builder.endRow(lower, Infinity);
  }
  const program = builder.toProgram();
  return { program, plan, choice, cuts: cuts.length, error, source: { ...source, program } };
}

/** The program with no cuts, as the families of cuts see it, and still open for their rows. */
export function formulateForCuts(
  plan: Plan,
  choice: Choice,
  options: FitOptions = {},
): { builder: ProgramBuilder; source: CutSource; error: number } {
  const { textbook, ...parts } = (choice.formulation === "two-n" ? formulateTwoN : formulate)(plan, choice, options);
  const { program: builder, shaped, products } = textbook;
  const source = { ...parts, model: plan.model, program: builder.toProgram(), products, looseTies: shaped.looseTies };
  return { builder, source, error: shaped.fitter.error };
}
