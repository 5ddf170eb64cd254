/** Reads the LP, MPS and JSON files that `compile` writes, each number as the decimal that is written. */
import { fromDecimal, isEqual, negated, ONE, ZERO, type Fraction } from "./fraction.js";

/** A missing side is infinite. */
export interface Interval {
  lower?: Fraction;
  upper?: Fraction;
}

export interface Column extends Interval {
  cost: Fraction;
  isInteger: boolean;
}

export interface LinearRow extends Interval {
  entries: Map<string, Fraction>;
}

/** Minimised: the costs of a file that maximises are negated. */
export interface LinearFile {
  columns: Map<string, Column>;
  rows: LinearRow[];
}

function columnOf({ columns }: LinearFile, name: string): Column {
  if (!columns.has(name)) columns.set(name, { cost: ZERO, isInteger: false, lower: ZERO });
  return columns.get(name)!;
}

const side = (text: string) => (/^[+-]?inf/i.test(text) ? undefined : fromDecimal(text));
const sides = (relation: string, value?: Fraction): Interval => ({
  ...(relation === "<=" ? {} : { lower: value }),
  ...(relation === ">=" ? {} : { upper: value }),
});
const BINARY = { lower: ZERO, upper: ONE, isInteger: true };

/** Each line that is not a comment or a heading, as words, with the heading that it is under. */
function* records(text: string): Generator<[string, string[]]> {
  let heading = "";
  for (const line of text.split("\n")) {
    if (/^[A-Za-z]/.test(line)) heading = line.split(" ")[0];
    else if (line.startsWith(" ")) yield [heading, line.trim().split(/\s+/)];
  }
}

export function readLp(text: string): LinearFile {
  const file: LinearFile = { columns: new Map(), rows: [] };
  const readSum = (words: string[]) => {
    const terms = words.join(" ").matchAll(/([+-]) (?:(\d\S*) )?(\S+)/g);
    return new Map(
      Array.from(terms, ([, sign, size = "1", name]) => (columnOf(file, name), [name, fromDecimal(sign + size)])),
    );
  };
  // A long row goes on in lines that are indented further.
  for (const [heading, words] of records(text.replace(/\n {2,}/g, " "))) {
    if (heading === "Minimize" || heading === "Maximize") {
      for (const [name, cost] of readSum(words))
        columnOf(file, name).cost = heading === "Minimize" ? cost : negated(cost);
    } else if (heading === "Subject") {
      file.rows.push({ entries: readSum(words.slice(0, -2)), ...sides(words.at(-2)!, side(words.at(-1)!)) });
    } else if (heading === "Bounds") {
      if (words.length === 5) Object.assign(columnOf(file, words[2]), { lower: side(words[0]), upper: side(words[4]) });
      else Object.assign(columnOf(file, words[0]), words[1] === "free" ? sides("=") : sides(words[1], side(words[2])));
    } else if (heading === "Binaries" || heading === "Generals") {
      for (const name of words)
        Object.assign(columnOf(file, name), heading === "Binaries" ? BINARY : { isInteger: true });
    } else throw new Error(`the LP file has a section ${heading}`);
  }
  return file;
}

const MPS_RELATIONS: Record<string, string> = {
  L: "<=",
  G: ">=",
  E: "=",
  UP: "<=",
  PL: "<=",
  LO: ">=",
  MI: ">=",
  FX: "=",
  FR: "=",
};

export function readMps(text: string): LinearFile {
  const file: LinearFile = { columns: new Map(), rows: [] };
  const rows = new Map<string, { relation: string; row: LinearRow }>();
  let objective = "";
  let isInteger = false;
  for (const [heading, [first, second, third, fourth]] of records(text)) {
    if (heading === "ROWS" && first === "N") objective = second;
    else if (heading === "ROWS") {
      const relation = MPS_RELATIONS[first];
      rows.set(second, { relation, row: { entries: new Map(), ...sides(relation, ZERO) } });
    } else if (heading === "COLUMNS" && second === "'MARKER'") isInteger = third === "'INTORG'";
    else if (heading === "COLUMNS" && fourth === undefined) {
      columnOf(file, first).isInteger = isInteger;
      if (second === objective) columnOf(file, first).cost = fromDecimal(third);
      else rows.get(second)!.row.entries.set(first, fromDecimal(third));
    } else if (heading === "RHS" && fourth === undefined) {
      const { relation, row } = rows.get(second)!;
      Object.assign(row, sides(relation, fromDecimal(third)));
    } else if (heading === "BOUNDS" && (first === "BV" || first in MPS_RELATIONS)) {
      const value = fourth === undefined ? undefined : side(fourth);
      Object.assign(columnOf(file, third), first === "BV" ? BINARY : sides(MPS_RELATIONS[first], value));
    } else throw new Error(`the MPS file has a line "${first} ${second} …" under ${heading}`);
  }
  return { ...file, rows: Array.from(rows.values(), ({ row }) => row) };
}

interface JsonModel {
  optimize: string;
  opType: "min" | "max";
  constraints: Record<string, { min?: number; max?: number; equal?: number }>;
  variables: Record<string, Record<string, number>>;
  binaries: Record<string, 1>;
  ints: Record<string, 1>;
}

/**
 * As javascript-lp-solver takes it: no column is negative. A column that is written in parts is added, with the row
 * x = x~plus − x~minus. It is whole if each part is whole or fixed at a whole number, and it has the bounds of its row.
 */
export function readJson(text: string): LinearFile {
  const { optimize, opType, constraints, variables, binaries, ints }: JsonModel = JSON.parse(text);
  const file: LinearFile = { columns: new Map(), rows: [] };
  const exact = (value?: number) => (value === undefined ? undefined : fromDecimal(String(value)));
  const rows = new Map<string, LinearRow>();
  for (const [name, { equal, min = equal, max = equal }] of Object.entries(constraints))
    rows.set(name, { entries: new Map(), lower: exact(min), upper: exact(max) });
  for (const [name, { [optimize]: cost, ...entries }] of Object.entries(variables)) {
    const own = { cost: exact(opType === "max" ? -cost : cost), isInteger: name in ints };
    Object.assign(columnOf(file, name), own, name in binaries ? BINARY : {});
    for (const [row, value] of Object.entries(entries)) rows.get(row)!.entries.set(name, exact(value)!);
  }
  for (const plus of Object.keys(variables).filter((key) => key.endsWith("~plus"))) {
    const name = plus.replace(/~plus$/, "");
    const parts = [plus, `${name}~minus`];
    const isInteger = parts.every((part) => part in ints || Number.isInteger(constraints[`${part}~fixed`]?.equal));
    file.columns.set(name, { cost: ZERO, isInteger });
    // The parts' columns must be opposite, but for the rows that fix them; then x takes their place.
    for (const [row, { entries }] of rows) {
      if (row.endsWith("~fixed")) continue;
      const [first, second] = parts.map((part) => variables[part][row] ?? 0);
      if (first !== -second) throw new Error(`the parts of ${name} differ in ${row}`);
      if (first !== 0) entries.set(name, exact(first)!);
      for (const part of parts) entries.delete(part);
    }
    if (variables[parts[0]][optimize] !== -variables[parts[1]][optimize]) throw new Error(`${name} has two costs`);
    columnOf(file, name).cost = columnOf(file, plus).cost;
    for (const part of parts) columnOf(file, part).cost = ZERO;
    const entries = new Map([name, ...parts].map((each) => [each, each === plus ? negated(ONE) : ONE]));
    rows.set(`${name}~parts`, { entries, ...sides("=", ZERO) });
  }
  for (const [name, column] of file.columns) {
    const bounds = rows.get(`${name}~bounds`);
    if (bounds === undefined) continue;
    if (bounds.entries.size !== 1 || !isEqual(bounds.entries.get(name)!, ONE))
      throw new Error(`${name}~bounds is none`);
    Object.assign(column, { lower: bounds.lower ?? column.lower, upper: bounds.upper });
    rows.delete(`${name}~bounds`);
  }
  return { ...file, rows: [...rows.values()] };
}
