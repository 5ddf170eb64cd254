/** The picture report: the plan, with both formulations' bounds and sizes and the best point of a short search. */
import type { Choice, FormulationOptions } from "../analysis/choice/choice.js";
import type { Plan } from "../analysis/plan.js";
import { minus, toNumber } from "../base/fraction.js";
import { RELAXED } from "../codegen/curve-fitter.js";
import { formulateTextbook } from "../codegen/formulate.js";
import { sizeOf, type LinearProgram } from "../codegen/linear-program.js";
import { exactConstant } from "../model/exact-value.js";
import { asWritten, constraintCount, hasOnlyBinaries, variableCount, type Model } from "../model/model.js";
import type { Polynomial } from "../model/polynomial.js";
import type { OnProgress } from "../model/progress.js";
import { inBothForms, writtenForm } from "../model/squares.js";
import { isPlainlyInfeasible, tryRelaxation, type Relaxation } from "../relax/relaxation.js";
import { roughRelaxation } from "../relax/rough-relaxation.js";
import { rootBound } from "../relax/semidefinite/root-bound.js";
import { isDenseQuadratic, spinProblemOf } from "../relax/semidefinite/spin-problem.js";
import { tightening, type TightProgram } from "../relax/tight-program.js";
import { differ, type Figures } from "../report/html/figures.js";
import { reportContent, reportPage, reportStructure } from "../report/html/report-page.js";
import { searchBriefly } from "../solve/brief-search.js";
import { planAndChoose } from "./analyze.js";

/** A larger relaxation may take HiGHS many seconds. Sizes, not clocks, decide, so that a report is reproducible. */
const MOST_SOLVED_NONZEROS = 50_000;
const SEMIDEFINITE = { variables: 500, work: 3e8 };

interface ReportOptions extends FormulationOptions {
  onProgress?: OnProgress;
  /** Gets the content as soon as it is drawn, before its header has the bounds. */
  onDrawn?: (content: string) => void;
}

/** `content` is the report as an element, and `page` the whole file. */
export async function reportOn(
  plan: Plan,
  choice: Choice,
  options: ReportOptions,
): Promise<{ content: string; page: string }> {
  const { model } = plan;
  const structure = reportStructure(plan, choice);
  options.onDrawn?.(reportContent(model, choice, structure).html);
  const content = reportContent(model, choice, structure, await figuresOf(plan, options));
  return { content: content.html, page: reportPage(model.file, content) };
}

/** All is worked out without the objective's constant, so that no verdict can depend on it. */
async function figuresOf(given: Plan, options: ReportOptions): Promise<Figures> {
  const { model: written, constant } = withoutConstant(asWritten(given.model));
  const plan = constant === 0 ? given : planAndChoose(written, options).plan;
  const { model } = plan;
  const { program, choice, cuts, loopBound } = await tighten(plan, options);
  const textbookProgram = formulateTextbook(written, RELAXED);
  options.onProgress?.({ stage: "solving the relaxations" });
  const chosen = await relax(program, loopBound);
  const textbook = await relax(textbookProgram);
  options.onProgress?.({ stage: "searching for a good solution" });
  const tighter = textbook && textbook.bound > (chosen?.bound ?? -Infinity) ? textbook : chosen;
  const { value, point, isClosed } = await searchBriefly(model, tighter);
  const reachesOptimum = isClosed && choice.exact && constraintCount(model) === 0 && hasOnlyBinaries(model);
  // No relaxation is tighter than a point, so a rough bound that meets one is the relaxation's value.
  const outcomeOf = (relaxation: Relaxed | undefined): { bound: number | undefined; isSolved: boolean } =>
    relaxation?.isSolved === false && isClosed && Number.isFinite(value) && !differ(model, relaxation.bound, value)
      ? { bound: value, isSolved: true }
      : { bound: relaxation?.bound, isSolved: relaxation?.isSolved ?? false };
  return {
    model,
    constant,
    textbook: { ...sizeOf(textbookProgram), ...outcomeOf(textbook) },
    chosen: { ...sizeOf(program), ...(reachesOptimum ? { bound: value, isSolved: true } : outcomeOf(chosen)) },
    semidefiniteBound: semidefiniteBoundAbove(model, reachesOptimum ? value : (chosen?.bound ?? -Infinity)),
    best: value,
    point: Number.isFinite(value) ? point : undefined,
    isProven: isClosed,
    cuts,
  };
}

function semidefiniteBoundAbove(model: Model, known: number): number | undefined {
  if (variableCount(model) > SEMIDEFINITE.variables || !isDenseQuadratic(model)) return undefined;
  const bound = rootBound(spinProblemOf(model), SEMIDEFINITE.work);
  return bound > known ? bound : undefined;
}

function withoutConstant(model: Model): { model: Model; constant: number } {
  const constant = exactConstant(writtenForm(model.objective).rest);
  const lowered = (polynomial: Polynomial): Polynomial => {
    const left = minus(exactConstant(polynomial), constant);
    return { ...polynomial, constant: toNumber(left), exactConstant: left };
  };
  const objective = inBothForms(model.objective, lowered);
  return { model: { ...model, objective }, constant: toNumber(constant) };
}

/** `loopBound` is what the last round proved with the cuts that the program keeps. */
async function tighten(plan: Plan, options: ReportOptions): Promise<TightProgram & { loopBound: number }> {
  const rounds = tightening(plan.model, { ...options, ...RELAXED, plan });
  for (let round = 1, bound = -Infinity; ; round++) {
    const { done, value } = await rounds.next();
    if (done) return { ...value, loopBound: value.cuts > 0 ? bound : -Infinity };
    bound = value.bound;
    options.onProgress?.({ stage: `cuts, round ${round}` });
  }
}

type Relaxed = Relaxation & { isSolved: boolean };

async function relax(program: LinearProgram, known = -Infinity): Promise<Relaxed | undefined> {
  const isSolved = sizeOf(program).nonzeros <= MOST_SOLVED_NONZEROS || isPlainlyInfeasible(program);
  const relaxation = isSolved ? await tryRelaxation(program) : roughRelaxation(program, known);
  return relaxation && { ...relaxation, isSolved };
}
