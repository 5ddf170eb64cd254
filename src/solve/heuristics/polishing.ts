/** The heuristic that bounders use to turn their points into solutions. */
import type { Model } from "../../model/model.js";
import type { Caller, LocalSearch } from "./heuristic.js";
import { HEURISTICS } from "./index.js";

const opened = new WeakMap<Model, LocalSearch | undefined>();

/** For a model of binaries. Returns the work done. */
export function polish(model: Model, point: ArrayLike<number> | undefined, caller: Caller, work = 0): number {
  if (!opened.has(model)) opened.set(model, firstThatPolishes(model));
  return opened.get(model)?.polish?.(point, caller, work) ?? 0;
}

function firstThatPolishes(model: Model): LocalSearch | undefined {
  for (const heuristic of HEURISTICS) {
    const search = heuristic.estimate(model) < Infinity ? heuristic.open(model) : undefined;
    if (search?.polish) return search;
  }
  return undefined;
}
