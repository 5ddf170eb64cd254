/** Small linear programs, and their optima from all their vertices, in fractions. */
import { compare, Fraction, fromNumber, minus, over, plus, times } from "../../src/base/fraction.js";
import type { LinearProgram } from "../../src/codegen/linear-program.js";
import { ProgramBuilder } from "../../src/codegen/program-builder.js";
import { randomSource } from "../support/random-models.js";

/** `spread` is the most powers of ten that a number is multiplied by. */
export function randomLp(seed: number, { spread = 0, hasOpenBounds = false } = {}): LinearProgram {
  const random = randomSource(seed);
  const number = () => Number(`${random.int(-30, 30)}e${random.pick([-1, 0, 0, random.int(0, spread)])}`);
  const open = (bound: number, end: number) => (hasOpenBounds && random.int(0, 2) === 0 ? end : bound);
  const builder = new ProgramBuilder();
  for (let column = 0; column < 3; column++) {
    builder.addColumn(open(random.int(-2, 0), -Infinity), open(random.int(0, 3), Infinity));
    builder.objective.add(column, number());
  }
  for (let rows = random.int(1, 4); rows > 0; rows--) {
    for (let column = 0; column < 3; column++) builder.add(column, random.int(0, 3) === 0 ? 0 : number());
    const side = random.pick([0, number()]);
    builder.endRow(random.pick([side, -Infinity]), random.pick([side, Infinity]));
  }
  return builder.toProgram();
}

/** Undefined if there is no point. Infinite bounds become ±`far`. */
export function leastOverVertices(lp: LinearProgram, far = 1e60): Fraction | undefined {
  const size = lp.cost.length;
  const lines = Array.from(lp.cost, (_, column) => ({
    entries: Array.from(lp.cost, (_, other) => Number(other === column)),
    sides: [Math.max(lp.lower[column], -far), Math.min(lp.upper[column], far)],
  }));
  lp.rowLower.forEach((lower, row) => {
    const entries = Array<number>(size).fill(0);
    for (let at = lp.rowStarts[row]; at < lp.rowStarts[row + 1]; at++) entries[lp.columns[at]] = lp.values[at];
    lines.push({ entries, sides: [lower, lp.rowUpper[row]] });
  });
  // Each as entries · x ≥ last.
  const faces = lines.flatMap(({ entries, sides }) =>
    [1, -1].flatMap((sign, at) =>
      Number.isFinite(sides[at]) ? [[...entries, sides[at]].map((v) => fromNumber(sign * v))] : [],
    ),
  );
  const dot = (entries: Fraction[], x: Fraction[]) =>
    x.reduce((sum, v, at) => plus(sum, times(v, entries[at])), Fraction.ZERO);
  let least: Fraction | undefined;
  (function choose(chosen: Fraction[][], from: number) {
    if (chosen.length < size) return faces.slice(from).forEach((face, at) => choose([...chosen, face], from + at + 1));
    const x = intersection(chosen);
    if (x === undefined || faces.some((face) => compare(dot(face, x), face[size]) < 0)) return;
    const value = dot(Array.from(lp.cost, fromNumber), x);
    if (least === undefined || compare(value, least) < 0) least = value;
  })([], 0);
  return least;
}

function intersection(faces: Fraction[][]): Fraction[] | undefined {
  let rows = [...faces];
  for (let column = 0; column < rows.length; column++) {
    const found = rows.findIndex((row, at) => at >= column && compare(row[column]) !== 0);
    if (found < 0) return undefined;
    const pivot = rows[found].map((entry) => over(entry, rows[found][column]));
    rows[found] = rows[column];
    rows = rows.map((row, at) => (at === column ? pivot : row.map((v, k) => minus(v, times(row[column], pivot[k])))));
  }
  return rows.map((row) => row[rows.length]);
}
