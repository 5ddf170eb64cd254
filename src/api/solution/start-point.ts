/** The start of a solve as a point, with NaN for each variable that it leaves out. */
import { fail } from "../../model/diagnostics.js";
import type { Model } from "../../model/model.js";
import { readSolution } from "../../parser/solutions/read-solution.js";
import { matchPoint, pointByName } from "./solution-point.js";

/** Values by name, or the text or bytes of any file that `solution` reads. */
export type StartSource = Readonly<Record<string, number>> | string | Uint8Array;

export function startPoint(model: Model, source: StartSource, file = "start"): Float64Array {
  if (Array.isArray(source))
    fail("usage", { code: "usage", message: "a start must give its values by name, not as a list" });
  const content =
    typeof source === "string" || ArrayBuffer.isView(source) ? source : JSON.stringify({ values: source });
  const { listing } = readSolution(content, file);
  if (listing === undefined) return fail("input", { file, code: "bad-solution", message: "the start holds no values" });
  const mayBePartial = listing.lists === "all" && listing.samples === undefined;
  return mayBePartial ? pointByName(model, listing.entries, file) : matchPoint(model, listing, file).point;
}
