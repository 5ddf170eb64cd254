/** Solutions in JSON: Gurobi's, dimod's, javascript-lp-solver's, the result of `dsc solve --json`, and plain values by name. */
import { fail } from "../../model/diagnostics.js";
import { withJoinedAccents } from "../decode.js";
import { isLpSolverResult, readLpSolverResult } from "./read-lp-solver.js";
import { readSampleSet } from "./read-sample-set.js";
import { claimOf, FULL_DIGITS, solutionFile, type Entry, type SolutionFile } from "./solution-file.js";
import { statedNumber } from "./solution-lines.js";

type JsonObject = Readonly<Record<string, unknown>>;

/** By Gurobi's status codes; the others are limits. */
const GUROBI_STATUS = new Map([
  [2, "optimal"],
  [3, "infeasible"],
  [4, "infeasible or unbounded"],
  [5, "unbounded"],
]);

export function readJsonSolution(text: string, file: string): SolutionFile {
  const root = parseJson(text, file);
  if (isObject(root) && isObject(root.SolutionInfo)) return readGurobiJson(root.SolutionInfo, root.Vars, file);
  // Its labels must be spelled as those of the model's file, whose accents were joined.
  if (isObject(root) && root.type === "SampleSet")
    return readSampleSet(Object(parseJson(withJoinedAccents(text), file)), file);
  if (isObject(root) && isLpSolverResult(root)) return readLpSolverResult(root, file);
  if (isObject(root) && isObject(root.variables) && "optimize" in root)
    return refuse(file, "this is a model for javascript-lp-solver; give the result that its Solve returns");
  if (isObject(root) && isValuesByName(root))
    return solutionFile("dsc", "feasible", undefined, {
      entries: entriesOf(root, file),
      lists: "all",
      digits: FULL_DIGITS,
    });
  if (!isObject(root) || !isObject(root.values))
    return refuse(file, 'expected an object of numbers by name, one with "values" or "SolutionInfo", or a SampleSet');
  const entries = entriesOf(root.values, file);
  const status = typeof root.status === "string" ? root.status : "";
  const objective = numberOf(root.objective);
  if (entries.length === 0 && objective === undefined) return { solver: "dsc", claim: claimOf(status, false) };
  const claim = status === "optimal" ? "optimal" : "feasible";
  return solutionFile("dsc", claim, objective, { entries, lists: "all", digits: FULL_DIGITS });
}

function readGurobiJson(info: JsonObject, variables: unknown, file: string): SolutionFile {
  const objective = numberOf(info.ObjVal);
  const hasValues = numberOf(info.SolCount) !== 0 && (variables !== undefined || objective !== undefined);
  const claim = claimOf(GUROBI_STATUS.get(numberOf(info.Status) ?? 0) ?? "", hasValues);
  if (claim !== "optimal" && claim !== "feasible") return { solver: "Gurobi", claim };
  const listed = variables ?? [];
  if (!Array.isArray(listed)) return refuse(file, 'expected a list in "Vars"');
  const entries = listed.map((item: unknown) => {
    if (!isObject(item) || typeof item.VarName !== "string") return refuse(file, 'an item of "Vars" has no "VarName"');
    return entryOf(item.VarName, item.X, file);
  });
  return solutionFile("Gurobi", claim, objective, { entries, lists: "nonzeros", digits: FULL_DIGITS });
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    return refuse(file, `the JSON is damaged or cut off (${error instanceof Error ? error.message : error})`);
  }
}

function isValuesByName(root: JsonObject): boolean {
  const values = Object.values(root);
  return values.length > 0 && values.every((value) => typeof value === "number" || typeof value === "boolean");
}

function entriesOf(values: JsonObject, file: string): Entry[] {
  return Object.entries(values).map(([name, value]) => entryOf(name, value, file));
}

function entryOf(name: string, given: unknown, file: string): Entry {
  if (typeof given === "boolean") return { name, value: Number(given) };
  return { name, value: numberOf(given) ?? refuse(file, `the value of ${name} is not a finite number`) };
}

/** Some releases of Gurobi write numbers as strings. */
function numberOf(given: unknown): number | undefined {
  const value = typeof given === "string" ? statedNumber(given) : given;
  return typeof value === "number" && Number.isFinite(value) ? value : undefined;
}

function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function refuse(file: string, message: string): never {
  return fail("input", { file, code: "bad-solution", message });
}
