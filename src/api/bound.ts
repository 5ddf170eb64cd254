/** `bound`: the bound of the chosen formulation's relaxation, beside the textbook one. */
import type { Formulation, FormulationOptions } from "../analysis/choice/choice.js";
import { RELAXED } from "../codegen/curve-fitter.js";
import { formulateTextbook } from "../codegen/formulate.js";
import { sizeOf, type ProgramSize } from "../codegen/linear-program.js";
import { lostDigitsOf } from "../model/exact-value.js";
import { inUserSense, type Model, type Sense } from "../model/model.js";
import { withProducts } from "../model/multiply-tables.js";
import { withOutwardSides } from "../model/outward-sides.js";
import { magnitudesIn, precisionOf } from "../model/precision.js";
import type { OnProgress } from "../model/progress.js";
import { tightened } from "../passes/presolve.js";
import { summaryLines } from "../report/summary.js";
import { solveRelaxation, type Relaxation } from "../relax/relaxation.js";
import { tightProgram } from "../relax/tight-program.js";
import { modelOf, type ModelSource, type ParseOptions } from "./parse.js";
import { semidefiniteBoundOf } from "./semidefinite-bound.js";

export interface BoundOptions extends ParseOptions, FormulationOptions {
  /** Also find the semidefinite bound. */
  semidefinite?: boolean;
  onProgress?: OnProgress;
}

export type RelaxationStatus = "bounded" | "infeasible" | "unbounded";

export interface BoundResult extends ProgramSize {
  sense: Sense;
  /** Null unless `relaxation` is "bounded". */
  bound: number | null;
  textbookBound: number | null;
  /**
   * Only with the option `semidefinite`: the proven bound of the semidefinite relaxation with its cuts. Null if the model
   * is not a quadratic in binaries with linear constraints, is too large or is infeasible; `summary` then says which.
   */
  semidefiniteBound?: number | null;
  relaxation: RelaxationStatus;
  formulation: Formulation;
  /** Proven: the relaxation is the objective's envelope. */
  exact: boolean;
  textbook: ProgramSize & { relaxation: RelaxationStatus };
  /** What was found, as lines for people. The wording may change. */
  summary: string[];
}

export async function bound(source: ModelSource, options: BoundOptions = {}): Promise<BoundResult> {
  return boundModel(modelOf(source, options), options);
}

export async function boundModel(given: Model, options: BoundOptions): Promise<BoundResult> {
  const model = withProducts(given);
  const { program, plan, choice, cuts } = await tightProgram(withOutwardSides(tightened(model, options)), {
    ...options,
    ...RELAXED,
  });
  options.onProgress?.({ stage: "solving the relaxation" });
  const chosen = await solveRelaxation(program);
  const isTextbook = choice.formulation === "textbook";
  options.onProgress?.({ stage: "solving the textbook relaxation", bound: inUserSense(model, chosen.bound) });
  const textbookProgram = isTextbook ? program : formulateTextbook(withOutwardSides(model), RELAXED);
  const textbook = isTextbook ? chosen : await solveRelaxation(textbookProgram);
  const semidefinite = options.semidefinite ? await semidefiniteBoundOf(model, options.onProgress) : undefined;
  return {
    sense: model.sense,
    bound: finiteBound(model, chosen),
    textbookBound: finiteBound(model, textbook),
    ...(semidefinite && { semidefiniteBound: semidefinite.bound }),
    relaxation: statusOf(chosen),
    formulation: choice.formulation,
    exact: choice.exact,
    ...sizeOf(program),
    textbook: { relaxation: statusOf(textbook), ...sizeOf(textbookProgram) },
    summary: [...summaryLines(model, plan, choice, cuts), ...(semidefinite?.notes ?? [])],
  };
}

/** Doubles hold and add the objective's terms exactly only if they are whole, or halves and quarters as with spins. */
function roundingOfCosts(model: Model): number {
  const magnitude = magnitudesIn(model)(model.objective);
  const { step } = precisionOf(model);
  const isWhole = step > 0 && [step, model.objective.constant].every((value) => Number.isInteger(4 * value));
  return isWhole && magnitude < 2 ** 50 ? 0 : 2 * Number.EPSILON * magnitude;
}

function finiteBound(model: Model, relaxation: Relaxation): number | null {
  // The program has the objective's doubles. A loss in their last digits, as with thirds, is not worth showing.
  const loss = lostDigitsOf(model.objective);
  const rounding = roundingOfCosts(model);
  const size = Math.max(1, Math.abs(relaxation.bound));
  const bound = relaxation.bound - (loss > 1e-12 * size ? loss : 0) - (rounding > 1e-7 + 1e-12 * size ? rounding : 0);
  return relaxation.status === "optimal" ? inUserSense(model, bound) : null;
}

function statusOf({ status }: Relaxation): RelaxationStatus {
  return status === "optimal" ? "bounded" : status;
}
