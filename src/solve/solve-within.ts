/** Solves a heuristic's sub-model within a limit on work: it is presolved and split, and each component is searched. */
import { variableCount, type Model } from "../model/model.js";
import { sizeOf, workAllowedFor } from "../passes/budget.js";
import { splitModel } from "../passes/components.js";
import { PASSES, presolve, restorePoint } from "../passes/presolve.js";
import { LOCAL_SEARCH, type Solved } from "./heuristics/heuristic.js";
import { Incumbent } from "./incumbent.js";

/** Of the work, what one pass may take. */
const PASS_SHARE = 0.25;
/** For each factor, what the passes and the estimates do not count. */
const WORK = { model: 3e5, factor: 1500 };
/** The first work of a search takes so many times as long, until its code is compiled and its data are in the cache. */
const COLD = { work: 4e7, factor: 3 };

export interface Means {
  /** Returns the work done. */
  search(incumbent: Incumbent, mostWork: number): Promise<number>;
  isOver(): boolean;
}

/** `isProven` steers the heuristic and is shown to no user, so it ignores what the passes lose to rounding. */
export async function solveWithin(
  model: Model,
  start: ArrayLike<number> | undefined,
  mostWork: number,
  { search, isOver }: Means,
): Promise<Solved> {
  const whole = new Incumbent(model);
  const effort = (PASS_SHARE * mostWork) / workAllowedFor(sizeOf(model));
  const presolved = presolve(model, PASSES, { effort, isOver });
  const { model: reduced, steps, bound } = presolved;
  let work = presolved.work + WORK.model + WORK.factor * sizeOf(model);
  const reducedStart = steps.reduce(
    (point, { kept }) => (point && kept ? Float64Array.from(kept, (at) => point[at]) : point),
    start,
  );

  const components = bound?.value === Infinity || variableCount(reduced) === 0 ? [] : splitModel(reduced);
  const joined = new Float64Array(variableCount(reduced));
  let [hasPoint, isProven] = [bound?.value !== Infinity, true];
  components.sort((a, b) => a.variables.length - b.variables.length);
  for (const [at, { model: part, variables }] of components.entries()) {
    const incumbent = new Incumbent(part);
    if (reducedStart)
      incumbent.offer(
        Float64Array.from(variables, (own) => reducedStart[own]),
        LOCAL_SEARCH,
      );
    // The small ones come first, and leave most of their half to the others.
    const share = at === components.length - 1 ? 1 : 0.5;
    work += WORK.model + (work < mostWork ? await search(incumbent, share * (mostWork - work)) : 0);
    incumbent.point?.forEach((value, own) => (joined[variables[own]] = value));
    hasPoint &&= incumbent.point !== undefined;
    isProven &&= incumbent.isClosed;
  }
  // Of equal points the first stays, and a new one is of more use than the start.
  if (hasPoint) whole.offer(restorePoint(steps, joined), LOCAL_SEARCH);
  if (start) whole.offer(start, LOCAL_SEARCH);
  return { point: whole.point, isProven, work: work + (COLD.factor - 1) * Math.min(work, COLD.work) };
}
