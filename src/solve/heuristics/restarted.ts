/** A search that keeps nothing between its turns. */
import type { Caller, LocalSearch } from "./heuristic.js";

export interface OneRun {
  readonly work: number;
  improve(work: number): void;
  polish(point: ArrayLike<number>): void;
}

export function restarted(start: (caller: Caller) => OneRun): LocalSearch {
  function run(point: ArrayLike<number> | undefined, caller: Caller, work: number): number {
    const search = start(caller);
    if (point) search.polish(point);
    else search.improve(work - search.work);
    return search.work;
  }
  return { work: 0, improve: (turn) => ({ work: run(undefined, turn, turn.budget) }), polish: run };
}
