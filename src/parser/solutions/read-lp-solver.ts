/** What javascript-lp-solver's `Solve` returns: its own fields, and beside them the columns that are not zero. */
import { fail } from "../../model/diagnostics.js";
import { FULL_DIGITS, type SolutionFile } from "./solution-file.js";

type JsonObject = Readonly<Record<string, unknown>>;

const solver = "javascript-lp-solver";
/** It rounds values to its `precision`, by default 1e-8. */
const DECIMALS = 8;

/** A model's own variables may have some of these names. */
export function isLpSolverResult(root: JsonObject): boolean {
  const isFlagged = typeof root.feasible === "boolean" && "bounded" in root;
  return isFlagged && ("result" in root || "isIntegral" in root);
}

export function readLpSolverResult(root: JsonObject, file: string): SolutionFile {
  function refuse(message: string): never {
    const hint = "save what Solve returns with JSON.stringify, as it is";
    return fail("input", { file, code: "bad-solution", message, hint });
  }
  const numberOf = (name: string, value: unknown): number =>
    typeof value === "number" && Number.isFinite(value) ? value : refuse(`the value of ${name} is not a finite number`);
  const { feasible, bounded, result, isIntegral = false, ...values } = root;
  if (typeof bounded !== "boolean" || typeof isIntegral !== "boolean")
    refuse('"bounded" and "isIntegral" must be true or false');
  if (!bounded) return { solver, claim: "unbounded" };
  if (!feasible) return { solver, claim: "infeasible" };
  const entries = Object.entries(values).map(([name, value]) => ({ name, value: numberOf(name, value) }));
  return {
    solver,
    // A result does not say whether a timeout or a tolerance ended the search.
    claim: "feasible",
    objective: numberOf('"result"', result),
    listing: { entries, lists: "nonzero parts", digits: FULL_DIGITS, decimals: DECIMALS, rulesOutSlack: true },
  };
}
