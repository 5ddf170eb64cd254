/**
 * Shares the work of one call among the blocks. Work is counted, in about nanoseconds, so no cut depends on the clock.
 * An exact separator is worth some waiting. One that cannot be exact takes no longer than a few textbook LPs.
 */
import type { FormulationOptions } from "../../analysis/choice/choice.js";
import { DEFAULT_MAX_SIZE } from "../../analysis/choice/choose.js";
import type { Plan } from "../../analysis/plan.js";
import { operandsOf } from "../../model/defined-terms.js";
import { variableCount } from "../../model/model.js";
import { termCount } from "../../model/polynomial.js";
import { STEP_WORK } from "../../runtime/separator/ascent.js";
import type { ExactMethod } from "./exact-methods.js";

/** A generated separator is called at many points, and `dsc envelope` at one. */
export type Use = "callback" | "once";

/** What a call may take, however small the model: if that makes it exact, and otherwise. */
const LEAST_WORK: Record<Use, { exact: number; inexact: number }> = {
  callback: { exact: 5e8, inexact: 1e7 },
  once: { exact: 4e9, inexact: 1e9 },
};
/** Times terms^1.5, this is about four solves of the textbook LP (bench separator). */
const WORK_OF_LPS = 4000;
/** A model of no more variables gets every exact method that fits `--max-size`. */
const SMALL_MODEL = 32;
const WORK_PER_ARC = 100;
/** Fewer steps of ascent are not worth their data, and more gain little. */
const STEPS = { least: 4, most: 2000 };

/** An exact method may take this multiple of its estimate at an ordinary point, and far more at a degenerate one. */
const OVERRUN = 3;

export interface CallBudget {
  /** For each block: Infinity to run its method to the end, or the steps of ascent, or 0 to do without. */
  readonly steps: readonly number[];
  /** For each block, the steps of ascent that stand in where its method has no proof. */
  readonly fallbackSteps: readonly number[];
  /** The time after which the exact methods give up. */
  readonly exactTime: number;
  /** The arcs that the search for cycles may cross, for each product. */
  readonly cycleWork: number;
}

/** `methods` has an entry for each block without a closed form. */
export function shareCallBudget(
  plan: Plan,
  methods: readonly (ExactMethod | undefined)[],
  { formulation, maxSize = DEFAULT_MAX_SIZE }: FormulationOptions,
  use: Use,
): CallBudget {
  const { model, definedTerms, blocks } = plan;
  const polynomials = [...blocks.map((block) => block.polynomial), ...definedTerms.flatMap(operandsOf)];
  const terms = polynomials.reduce((count, polynomial) => count + termCount(polynomial), 1);
  const allowed = (least: number): number =>
    Math.max(1, maxSize / DEFAULT_MAX_SIZE) * Math.max(least, WORK_OF_LPS * terms ** 1.5);
  const work = allowed(LEAST_WORK[use].inexact);
  const cycleWork = Math.ceil(work / 2 / WORK_PER_ARC / terms);
  const total = methods.reduce((sum, method) => sum + (method?.time ?? Infinity), 0);
  const exactWork = allowed(LEAST_WORK[use].exact);
  const isUnlimited = formulation === "hull" || variableCount(model) <= SMALL_MODEL;
  const stepWork = ({ stepTime, variables }: ExactMethod): number =>
    stepTime + STEP_WORK * variables + variableCount(model);
  const affordableSteps = (method: ExactMethod, share: number): number =>
    Math.min(STEPS.most, Math.floor(share / stepWork(method)));
  const fallbackSteps = methods.map((method) =>
    Math.max(STEPS.least, method ? affordableSteps(method, work / methods.length) : 0),
  );
  if (isUnlimited || total <= exactWork) {
    const exactTime = isUnlimited ? Infinity : Math.max(exactWork, OVERRUN * total);
    return { steps: methods.map((method) => (method ? Infinity : 0)), fallbackSteps, exactTime, cycleWork };
  }

  const steps = methods.map(() => 0);
  const cheapestFirst = methods
    .flatMap((method, block) => (method ? [{ block, method }] : []))
    .sort((a, b) => a.method.time - b.method.time);
  let left = work;
  cheapestFirst.forEach(({ block, method }, rank) => {
    if (method.time <= left) {
      steps[block] = Infinity;
      left -= method.time;
      return;
    }
    const affordable = affordableSteps(method, left / (cheapestFirst.length - rank));
    steps[block] = affordable < STEPS.least ? 0 : affordable;
    left -= steps[block] * stepWork(method);
  });
  return { steps, fallbackSteps, exactTime: OVERRUN * work, cycleWork };
}
