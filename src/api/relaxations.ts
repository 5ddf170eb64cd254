/** The chosen formulation's relaxation and the textbook one. `bound` and the report both take theirs from here. */
import { RELAXED } from "../codegen/curve-fitter.js";
import { formulateTextbook } from "../codegen/formulate.js";
import type { LinearProgram } from "../codegen/linear-program.js";
import { lostDigitsOf } from "../model/exact-value.js";
import { asWritten, inUserSense, type Model } from "../model/model.js";
import { withOutwardSides } from "../model/outward-sides.js";
import { magnitudesIn, precisionOf } from "../model/precision.js";
import type { Relaxation } from "../relax/relaxation.js";
import { tightProgram, type TightOptions, type TightProgram } from "../relax/tight-program.js";

export interface Relaxations<Outcome> {
  readonly tight: TightProgram;
  readonly chosen: Outcome;
  readonly textbookProgram: LinearProgram;
  readonly textbook: Outcome;
}

/**
 * `taken` is the model as `tightened` gives it; the textbook form is that of the model as written.
 * `solve` also gets a bound on its program that is proven already, or −Infinity.
 */
export async function relaxationsOf<Outcome extends Relaxation | undefined>(
  taken: Model,
  options: TightOptions,
  solve: (program: LinearProgram, known: number) => Promise<Outcome>,
): Promise<Relaxations<Outcome>> {
  const written = asWritten(taken);
  const solved = async (program: LinearProgram, known: number): Promise<Outcome> => {
    const outcome = await solve(program, known);
    return outcome?.status === "optimal" ? { ...outcome, bound: allowingForDoubles(written, outcome.bound) } : outcome;
  };
  const model = withOutwardSides(taken);
  const plan = options.plan?.model === model ? options.plan : undefined;
  const tight = await tightProgram(model, { ...options, ...RELAXED, plan });
  options.onProgress?.({ stage: "solving the relaxation" });
  const chosen = await solved(tight.program, tight.cutBound);
  if (tight.choice.formulation === "textbook")
    return { tight, chosen, textbookProgram: tight.program, textbook: chosen };
  const bound = chosen && inUserSense(model, chosen.bound);
  options.onProgress?.({ stage: "solving the textbook relaxation", bound });
  const textbookProgram = formulateTextbook(withOutwardSides(written), RELAXED);
  return { tight, chosen, textbookProgram, textbook: await solved(textbookProgram, -Infinity) };
}

/** The program has the objective's doubles. A loss in their last digits, as with thirds, is not worth showing. */
function allowingForDoubles(model: Model, bound: number): number {
  const loss = lostDigitsOf(model.objective);
  const rounding = roundingOfCosts(model);
  const size = Math.max(1, Math.abs(bound));
  return bound - (loss > 1e-12 * size ? loss : 0) - (rounding > 1e-7 + 1e-12 * size ? rounding : 0);
}

/** Doubles hold and add the objective's terms exactly only if they are whole, or halves and quarters as with spins. */
function roundingOfCosts(model: Model): number {
  const magnitude = magnitudesIn(model)(model.objective);
  const { step } = precisionOf(model);
  const isWhole = step > 0 && [step, model.objective.constant].every((value) => Number.isInteger(4 * value));
  return isWhole && magnitude < 2 ** 50 ? 0 : 2 * Number.EPSILON * magnitude;
}
