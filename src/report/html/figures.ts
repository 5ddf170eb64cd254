/** What the solvers found for a report, and what may be said of it. Values are minimised, and leave out `constant`. */
import type { Choice } from "../../analysis/choice/choice.js";
import { constraintCount, type Model } from "../../model/model.js";
import { precisionOf } from "../../model/precision.js";

export interface FormulationFigures {
  readonly rows: number;
  readonly columns: number;
  readonly nonzeros: number;
  /** Infinity if the relaxation is infeasible, −Infinity if it is unbounded, undefined if nothing was proven. */
  readonly bound: number | undefined;
  /** False if the relaxation's own value may be tighter than the bound. */
  readonly isSolved: boolean;
}

export interface Figures {
  /** Without `constant`. */
  readonly model: Model;
  /** The objective's, if it is so large that it was set aside; else 0. */
  readonly constant: number;
  readonly textbook: FormulationFigures;
  readonly chosen: FormulationFigures;
  /** Only for a dense quadratic, and if it is tighter than both formulations' bounds. */
  readonly semidefiniteBound?: number;
  /** The value of `point`: Infinity if there is none, −Infinity if the model is proven unbounded. */
  readonly best: number;
  readonly point: Float64Array | undefined;
  /** Proven: no point is better, or, if there is none, that there is no point at all. */
  readonly isProven: boolean;
  /** How many of the chosen formulation's rows are cuts. */
  readonly cuts: number;
}

/** Differences below this share of the values are the solver's rounding. */
const NOISE = 1e-10;

export function differ(model: Model, a: number, b: number): boolean {
  const { step, tolerance } = precisionOf(model);
  const noise = tolerance + NOISE * Math.max(Math.abs(a), Math.abs(b));
  return Math.abs(a - b) > (step > tolerance ? Math.min(noise, step / 100) : noise);
}

/** An unfinished bound that lies behind another may yet pass it, so a chart must not set the two side by side. */
export function isComparable(
  { model, textbook, chosen, semidefiniteBound }: Figures,
  own: FormulationFigures,
): boolean {
  const { bound = -Infinity, isSolved } = own;
  const others = [textbook.bound, chosen.bound, semidefiniteBound].filter(isFiniteNumber);
  return isSolved || !others.some((other) => other > bound && differ(model, other, bound));
}

export function isFiniteNumber(value: number | undefined): value is number {
  return Number.isFinite(value);
}

/** A linear objective is its own envelope, but the blocks that were recovered from its rows may not be exact. */
export function isExactThroughout({ exact, blocks }: Choice): boolean {
  return exact && blocks.every((block) => block.exact);
}

/** At least one sentence, whatever was found. */
export function verdicts(choice: Choice, figures: Figures): string[] {
  const { model, textbook, chosen, best, isProven } = figures;
  if (best === -Infinity) return ["The objective improves without end: the model is unbounded."];
  if (best === Infinity && (isProven || chosen.bound === Infinity || textbook.bound === Infinity))
    return ["No point meets the constraints: the model is infeasible."];
  const sentences = [comparison(figures)];
  const isLeftOpen = chosen.isSolved && isFiniteNumber(chosen.bound) && differ(model, chosen.bound, best);
  if (isExactThroughout(choice) && isProven && isLeftOpen && constraintCount(model) > 0)
    sentences.push("The gap that is left comes from the constraints.");
  if ([textbook, chosen].some(({ bound, isSolved }) => bound !== undefined && !isSolved))
    sentences.push("A bound marked * is proven, but its relaxation is too large to finish here; “dsc bound” does.");
  if (isFiniteNumber(figures.semidefiniteBound))
    sentences.push("The semidefinite bound is for “dsc solve”; no LP file can hold it.");
  if (best === Infinity) sentences.push("A short search found no point; “dsc solve” tells whether there is one.");
  else if (!isProven) sentences.push("The value comes from a short search; “dsc solve” may improve it.");
  return sentences;
}

/** A relaxation that was not solved may be tighter than its bound, so it is never called the weaker one. */
function comparison({ model, textbook, chosen, best, isProven }: Figures): string {
  const [theirs, ours] = [textbook.bound, chosen.bound];
  const meetsBest = (bound: number): boolean => best < Infinity && !differ(model, bound, best);
  if (isFiniteNumber(theirs) && meetsBest(theirs)) return "The textbook bound leaves no gap here.";
  if (ours === -Infinity) return "dsc's relaxation is unbounded, and the model may be so too.";
  if (ours === undefined) return "No bound on dsc's relaxation was proven here; “dsc bound” tries harder.";
  if (!isFiniteNumber(theirs) || !textbook.isSolved)
    return meetsBest(ours) ? "dsc's bound leaves no gap." : "The optimum is no better than dsc's bound.";
  if (meetsBest(ours)) return "dsc closes all of the textbook's gap.";
  const isEqual = !differ(model, ours, theirs);
  if (isEqual || ours < theirs) {
    if (!chosen.isSolved) return "dsc's relaxation is unfinished, so it is not compared with the textbook's.";
    return isEqual ? "The two bounds are equal." : "The textbook bound is the tighter one.";
  }
  if (best === Infinity) return "dsc's bound is the tighter one.";
  const closed = Math.floor((1000 * (ours - theirs)) / (best - theirs) + 1e-6) / 10;
  return `dsc closes ${isProven && chosen.isSolved ? "" : "at least "}${Math.min(closed, 99.9)}\u00a0% of the textbook's gap.`;
}
