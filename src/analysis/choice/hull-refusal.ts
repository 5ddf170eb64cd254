/** The error for a block whose envelope was asked for and cannot be written. */
import { counted, fail, withCommas } from "../../model/diagnostics.js";
import { isBinary, type Scope } from "../../model/model.js";
import { classify } from "../blocks/classify.js";
import type { Block, Plan } from "../plan.js";

/** To name a size, the search goes further than any budget can. */
const REACH = 28;
const SEARCHED_VARIABLES = 20_000;
const NAMED_VARIABLES = 4;

export function refuseHull({ model, definedTerms }: Plan, block: Block, maxSize: number): never {
  const names = Array.from(block.variables.subarray(0, NAMED_VARIABLES), (variable) => model.variables.names[variable]);
  const title = `the block of ${counted(block.variables.length, "variable")} (${names.join(", ")}${block.variables.length > NAMED_VARIABLES ? ", …" : ""})`;
  const place = { file: model.file, code: "hull-too-large" };
  const fallback = "--formulation auto writes the strongest cheap form";
  if (block.structure.kind === "unknown" && block.variables.some((variable) => !isBinary(model, variable))) {
    return fail("limit", {
      ...place,
      code: "no-hull",
      message: `dsc has no convex envelope for ${title}: ${block.structure.reason}`,
      hint: fallback,
    });
  }
  const size = neededSize({ variables: model.variables, definedTerms }, block);
  const need =
    size === undefined
      ? `up to 2^${block.variables.length} columns, one for each point, as no smaller description was found`
      : `about ${withCommas(size)} non-zeros`;
  return fail("limit", {
    ...place,
    message: `the convex envelope of ${title} would need ${need}, past the budget of ${withCommas(maxSize)} non-zeros`,
    hint: size === undefined ? fallback : `--max-size raises the budget, and ${fallback}`,
  });
}

function neededSize(scope: Scope, block: Block): number | undefined {
  if (block.hull !== undefined || block.variables.length > SEARCHED_VARIABLES) return block.hull?.size;
  return classify(scope, block, REACH).hull?.size;
}
