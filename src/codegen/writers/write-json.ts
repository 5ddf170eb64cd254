/**
 * Writes the model object that javascript-lp-solver's `Solve` takes. The library has no bounds but x ≥ 0, so they are
 * rows. Its presolve and its `unrestricted` columns both give wrong optima (release 1.0.3), so the first is turned off
 * and a column that can be negative is the difference of two:   x = x~plus − x~minus.
 */
import { graphOf, interleaved } from "../../base/graph.js";
import { variableCount, type Model } from "../../model/model.js";
import { tightenedScope } from "../../model/tight-bounds.js";
import type { LinearProgram } from "../linear-program.js";
import { withScaledColumns } from "../scale-columns.js";
import { ByteSink } from "./byte-sink.js";
import { jsonName, PARTS } from "./json-names.js";
import { isBinaryColumn, plainProgram } from "./plain-program.js";
import { COLUMN_PREFIX, ROW_PREFIX } from "./portable-names.js";
import { withSpinColumns } from "./spin-columns.js";

/** One of the object's `variables`: all of a column, or a part of it. */
interface Part {
  readonly key: string;
  readonly column: number;
  readonly sign: number;
  readonly list?: "binaries" | "ints";
  readonly fixedAt?: number;
}

export interface JsonFile {
  readonly chunks: Iterable<Uint8Array>;
  /** What a user of the library must know about this file. */
  readonly cautions: readonly string[];
}

export function writeJson(model: Model, given: LinearProgram, notes: readonly string[]): JsonFile {
  const scaled = withScaledColumns(withImpliedBounds(model, given), variableCount(model));
  const spun = withSpinColumns(model, scaled, model.variables.names.map(jsonName));
  const program = plainProgram(spun.program);
  const names = Array.from(program.cost, (_, column) => spun.names[column] || `${COLUMN_PREFIX}${column + 1}`);
  const cautions = [];
  const negative = spun.names.find((name, column) => name !== "" && program.lower[column] < 0);
  if (negative !== undefined) {
    const difference = PARTS.map(({ ending }) => negative + ending).join(" - ");
    cautions.push(`a variable that can be negative is the difference of two, as in ${difference}`);
  }
  const endless = names.find((_, column) => isFreeInteger(program, column));
  if (endless !== undefined) cautions.push(`the integer ${endless} has no bound, so the library's search may not end`);
  return { chunks: writeObject(model, program, names, [...notes, ...cautions]), cautions };
}

function* writeObject(
  model: Model,
  program: LinearProgram,
  names: readonly string[],
  comments: readonly string[],
): Generator<Uint8Array> {
  const { lower, upper, rowLower, rowUpper } = program;
  const objective = jsonName(model.objectiveName || "objective");
  const rowNames = rowNamesOf(model, program, objective);
  const parts = names.flatMap((name, column) => partsOf(program, column, name));
  /** The library's own x ≥ 0 and its `binaries` need no row. */
  const hasBoundsRow = (column: number): boolean =>
    !isBinaryColumn(program, column) &&
    (upper[column] < Infinity || (lower[column] !== 0 && lower[column] > -Infinity));
  const entriesOf = columnEntries(program);

  function* constraints(): Generator<[string, string]> {
    for (const [row, name] of rowNames.entries()) yield [name, sides(rowLower[row], rowUpper[row])];
    for (const [column, name] of names.entries())
      if (hasBoundsRow(column)) yield [`${name}~bounds`, sides(lower[column] || -Infinity, upper[column])];
    for (const { key, fixedAt } of parts) if (fixedAt !== undefined) yield [`${key}~fixed`, sides(fixedAt, fixedAt)];
  }
  function* variables(): Generator<[string, string]> {
    for (const { key, column, sign, fixedAt } of parts) {
      // Even a cost of 0 is written: if no variable has one, the library optimises the variable of the objective's name.
      const entries = [member(objective, (model.sense === "max" ? -sign : sign) * program.cost[column])];
      for (const [row, value] of entriesOf(column)) entries.push(member(rowNames[row], sign * value));
      if (hasBoundsRow(column)) entries.push(member(`${names[column]}~bounds`, sign));
      if (fixedAt !== undefined) entries.push(member(`${key}~fixed`, 1));
      yield [key, `{ ${entries.join(", ")} }`];
    }
  }
  const listed = (wanted: Part["list"]): [string, string][] =>
    parts.filter(({ list }) => list === wanted).map(({ key }) => [key, "1"]);

  const out = new ByteSink();
  out.line("{");
  if (comments.length > 0) out.line(`  "comments": ${JSON.stringify(comments)},`);
  out.line(`  "optimize": ${JSON.stringify(objective)},\n  "opType": "${model.sense}",`);
  yield* writeSection(out, "constraints", constraints());
  yield* writeSection(out, "variables", variables());
  yield* writeSection(out, "binaries", listed("binaries"));
  yield* writeSection(out, "ints", listed("ints"));
  out.line('  "options": { "presolve": false }\n}');
  yield out.take();
}

function* writeSection(out: ByteSink, name: string, members: Iterable<[string, string]>): Generator<Uint8Array> {
  out.line(`  "${name}": {`);
  // A line is written once it is known whether a comma follows.
  let last: string | undefined;
  for (const [key, value] of members) {
    if (last !== undefined) out.line(`${last},`);
    last = `    ${member(key, value)}`;
    if (out.isFull) yield out.take();
  }
  if (last !== undefined) out.line(last);
  out.line("  },");
}

const member = (key: string, value: number | string): string => `${JSON.stringify(key)}: ${value}`;

function sides(lower: number, upper: number): string {
  if (lower === upper) return `{ "equal": ${lower} }`;
  const finite = Object.entries({ min: lower, max: upper }).filter(([, side]) => Number.isFinite(side));
  return `{ ${finite.map(([name, side]) => member(name, side)).join(", ")} }`;
}

/**
 * A branch on one part of an integer only moves the other along with it. So one part is fixed, at the bound that is
 * nearer to 0, and the other counts from there.
 */
function partsOf(program: LinearProgram, column: number, name: string): Part[] {
  const [lower, upper] = [program.lower[column], program.upper[column]];
  const list = isBinaryColumn(program, column) ? "binaries" : program.integer[column] === 1 ? "ints" : undefined;
  if (lower >= 0) return [{ key: name, column, sign: 1, list }];
  const [plus, minus] = PARTS.map(({ ending, sign }) => ({ key: name + ending, column, sign }));
  if (list === undefined || isFreeInteger(program, column)) return [plus, minus].map((part) => ({ ...part, list }));
  const [counting, fixed, fixedAt] = -lower <= upper ? [plus, minus, -lower] : [minus, plus, Math.max(0, upper)];
  return [
    { ...counting, list },
    { ...fixed, fixedAt },
  ];
}

function isFreeInteger({ integer, lower, upper }: LinearProgram, column: number): boolean {
  return integer[column] === 1 && lower[column] === -Infinity && upper[column] === Infinity;
}

/** Gives the integers that have no bound those that the rows imply. */
function withImpliedBounds(model: Model, program: LinearProgram): LinearProgram {
  if (!program.integer.some((_, column) => isFreeInteger(program, column))) return program;
  const { variables } = tightenedScope(model);
  const [lower, upper] = (["lower", "upper"] as const).map((side) =>
    program[side].map((bound, column) => (isFreeInteger(program, column) ? variables[side][column] : bound)),
  );
  return { ...program, lower, upper };
}

/** The objective shares the constraints' names. Only the first row with a label has it as it is. */
function rowNamesOf(model: Model, { rowOrigin }: LinearProgram, objective: string): string[] {
  const taken = new Set([objective]);
  return Array.from(rowOrigin, (origin, row) => {
    const label = origin < 0 ? "" : jsonName(model.constraints.names[origin]);
    const numbered = `${ROW_PREFIX}${row + 1}`;
    if (label === "") return numbered;
    if (taken.has(label)) return `${label}~${numbered}`;
    taken.add(label);
    return label;
  });
}

function columnEntries(program: LinearProgram): (column: number) => [row: number, value: number][] {
  const { rowStarts, columns, values } = program;
  const rowOf = new Int32Array(columns.length);
  for (let row = 0; row + 1 < rowStarts.length; row++) rowOf.fill(row, rowStarts[row], rowStarts[row + 1]);
  const { starts, heads, edges } = graphOf(program.cost.length, interleaved(columns, rowOf), "forward");
  return (column) =>
    Array.from(edges.subarray(starts[column], starts[column + 1]), (entry, at) => [
      heads[starts[column] + at],
      values[entry],
    ]);
}
