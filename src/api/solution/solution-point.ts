/** Matches the entries of a solution file with a model's variables, and refuses those of another model. */
import { columnOfKey, jsonName } from "../../codegen/writers/json-names.js";
import { addedColumnPosition, portableNames } from "../../codegen/writers/portable-names.js";
import { counted, fail } from "../../model/diagnostics.js";
import { fromUserValue, variableCount, type Model } from "../../model/model.js";
import type { Entry, Listing } from "../../parser/solutions/solution-file.js";
import { respelledNames } from "../../parser/solutions/respelled-names.js";
import { isTotalLabel } from "../../parser/tables/total-row.js";
import { bestSample } from "./best-sample.js";

/** QPLIB's variable for the objective, and what SCIP adds when it reads a nonlinear LP, MPS, PIP or OPB file. */
const SOLVERS_OWN =
  /^(?:objvar|quadobjvar|nlobjvar|nonlinobjvar|qmatrixvar|objconst(?:ant)?|objoffset|andresultant\w*)$/;

export const SAME_MODEL_HINT = "give the model that was compiled, with the same data and --set values";

export interface MatchedPoint {
  readonly point: Float64Array;
  /** False if the file, by its form, could have lost values or be another model's without showing it. */
  readonly isVouchedFor: boolean;
}

export function matchPoint(model: Model, listing: Listing, file: string): MatchedPoint {
  const { entries, lists, samples } = listing;
  if (samples) {
    const point = bestSample(model, samples, (message) => refuse(file, `${message}: the file solves another model`));
    return { point, isVouchedFor: true };
  }
  if (lists === "all by position") return { point: pointByPosition(model, entries, file), isVouchedFor: false };
  // Only a defined term brings the integer columns that a search, stopped early, can leave slack in.
  if (lists === "nonzero parts")
    return { point: pointByParts(model, entries, file), isVouchedFor: model.definedTerms.length > 0 };
  const point = pointByName(model, entries, file);
  const { names, kinds } = model.variables;
  let leftOut = 0;
  let lastLeftOut = -1;
  let lastListed = -1;
  for (let variable = 0; variable < point.length; variable++) {
    if (!Number.isNaN(point[variable])) lastListed = variable;
    // A spin is never zero, so no file leaves it out.
    else if (lists === "all" || kinds[variable] === "spin") {
      refuse(file, `there is no value for ${names[variable]}: the file is cut off, or solves another model`);
    } else {
      point[variable] = 0;
      lastLeftOut = variable;
      leftOut++;
    }
  }
  const goesPast = lastListed > lastLeftOut || (addedColumnPosition(entries.at(-1)?.name ?? "") ?? -1) > lastLeftOut;
  return { point, isVouchedFor: leftOut === 0 || (lists === "nonzeros in order" && goesPast) };
}

/** A compiled file starts with the model's variables, each spin as its binary. */
function pointByPosition(model: Model, entries: readonly Entry[], file: string): Float64Array {
  const count = variableCount(model);
  if (entries.length < count) {
    refuse(file, `the file has ${counted(entries.length, "column")}, but the model has ${counted(count, "variable")}`);
  }
  return Float64Array.from({ length: count }, (_, variable) => entries[variable].value);
}

function pointByParts(model: Model, entries: readonly Entry[], file: string): Float64Array {
  const { names } = model.variables;
  const variableOf = new Map(names.map((name, variable) => [jsonName(name), variable]));
  const keys = new Set(entries.map(({ name }) => name));
  const sums = new Float64Array(names.length);
  for (const { name: key, value } of entries) {
    const { name, sign } = columnOfKey(key);
    if (addedColumnPosition(name) !== undefined && isSolversOwn(model, name)) continue;
    const variable = variableOf.get(name);
    if (variable === undefined)
      refuse(file, `${key} is not a variable of ${model.file}: the file solves another model`);
    if (name !== key && keys.has(name)) refuse(file, `${names[variable]} is listed twice`);
    sums[variable] += sign * value;
  }
  return sums.map((sum, variable) => fromUserValue(model, variable, sum));
}

/** NaN for a variable that is not listed. */
export function pointByName(model: Model, entries: readonly Entry[], file: string): Float64Array {
  const point = new Float64Array(variableCount(model)).fill(NaN);
  const variableOf = variablesByName(model, entries);
  const respelled = respelledNames(model.variables.names);
  for (const [at, { name, value, line }] of entries.entries()) {
    if (!variableOf.has(name) && isSolversOwn(model, name)) continue;
    const variable =
      variableOf.get(name) ?? qplibVariable(model, name) ?? respelled(name) ?? variableOf.get(name.trim());
    if (variable === undefined) {
      // A sum that was added in a spreadsheet.
      if (at === entries.length - 1 && isTotalLabel(name)) continue;
      refuse(file, `${name} is not a variable of ${model.file}: the file solves another model`, line);
    }
    if (!Number.isNaN(point[variable])) refuse(file, `${name} is listed twice`, line);
    point[variable] = fromUserValue(model, variable, value);
  }
  return point;
}

/** The names of a compiled file; and the model's own, unless a stand-in shows that the file was a compiled one. */
function variablesByName(model: Model, entries: readonly Entry[]): Map<string, number> {
  const { names, standIns } = portableNames(model.variables.names);
  const variableOf = new Map<string, number>();
  names.forEach((name, variable) => variableOf.set(name, variable));
  const standInNames = new Set(standIns.map((variable) => names[variable]));
  if (entries.some(({ name }) => standInNames.has(name)) || entries.every(({ name }) => isKnown(name)))
    return variableOf;
  model.variables.names.forEach((name, variable) => variableOf.set(name, variable));
  return variableOf;

  function isKnown(name: string): boolean {
    return variableOf.has(name) || (addedColumnPosition(name) ?? -1) >= names.length;
  }
}

/** A .qplib file names no variables. Its solution calls them b2, i3, x4, … by kind, since objvar is the first. */
function qplibVariable(model: Model, name: string): number | undefined {
  const variable = Number(/^[bix](\d+)$/.exec(name)?.[1]) - 2;
  const isUnnamed = model.readAs.startsWith("qplib") && model.variables.names[variable] === `x[${variable + 1}]`;
  return isUnnamed ? variable : undefined;
}

function isSolversOwn(model: Model, name: string): boolean {
  const position = addedColumnPosition(name);
  if (position === undefined) return SOLVERS_OWN.test(name);
  return position >= variableCount(model) || model.variables.kinds[position] === "spin";
}

function refuse(file: string, message: string, line?: number): never {
  const place = line === undefined ? { file } : { file, line, column: 1 };
  return fail("input", { ...place, code: "solution-of-another-model", message, hint: SAME_MODEL_HINT });
}
