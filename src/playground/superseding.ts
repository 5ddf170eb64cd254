/** Whether a solve's result takes the place of the last one, which may have taken hours. */
import type { SolutionResult } from "../report/solution-result.js";

type Result = Pick<SolutionResult, "status" | "sense" | "objective" | "bound">;

/**
 * One that found nothing replaces only its like. `isNewAnswer` says that it ran to its end, or was for a changed model;
 * else it must have a better point, or the same value and a tighter bound.
 */
export function supersedes(result: Result | undefined, last: Result, isNewAnswer: boolean): boolean {
  if (result === undefined) return false;
  if (last.status === "unknown") return true;
  if (result.status === "unknown") return false;
  if (isNewAnswer) return true;
  if (last.status !== "feasible") return false;
  const cost = (value: number | null, otherwise: number): number =>
    value === null ? otherwise : result.sense === "max" ? -value : value;
  if (result.objective === last.objective) return cost(result.bound, -Infinity) > cost(last.bound, -Infinity);
  return cost(result.objective, Infinity) < cost(last.objective, Infinity);
}
