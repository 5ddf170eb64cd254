/** A good point within a fixed amount of work, so that the result is the same on every run and every machine. */
import { variableCount, type Model } from "../model/model.js";
import type { Relaxation } from "../relax/relaxation.js";
import { Incumbent } from "./incumbent.js";
import { searchHere } from "./host.js";

/** About a fifth of a second. */
const WORK = 1.6e8;

/** `relaxation` is that of any of the model's formulations. */
export async function searchBriefly(model: Model, relaxation?: Relaxation): Promise<Incumbent> {
  const incumbent = new Incumbent(model);
  if (relaxation?.status === "optimal" && !model.variables.kinds.includes("continuous"))
    incumbent.offer(relaxation.point.slice(0, variableCount(model)).map(Math.round), "the linear relaxation");
  if (relaxation !== undefined) incumbent.raise(relaxation.bound, "the linear relaxation");
  await searchHere(incumbent, { seed: 0, deadline: Infinity, mostWork: WORK });
  return incumbent;
}
