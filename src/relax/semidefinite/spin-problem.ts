/**
 * A quadratic 0-1 model in spins: minimise constant + Σ_{i>j} c_ij·s_i·s_j over s in {−1, 1}ⁿ with s_0 = 1, subject to
 * rows a·s ≥ 0 or a·s = 0, and quadratics that must not be negative. Variable v is (1 + s_{v+1}) / 2.
 *
 * The data is first rounded to a power of two so coarse that every later sum is exact. Whole numbers are not changed by
 * that; what other numbers lose is kept as `error` and `room`.
 */
import { constraintBody, constraintCount, hasOnlyBinaries, variableCount, type Model } from "../../model/model.js";
import { allLiterals, degreeOf, termCount, variableOf, type Literal, type Polynomial } from "../../model/polynomial.js";
import { writtenForm } from "../../model/squares.js";

export interface SpinRow {
  readonly vertices: readonly number[];
  readonly coefficients: readonly number[];
  readonly isEquation: boolean;
  /** How far a feasible point may miss the row. */
  readonly room: number;
}

/** constant + Σ_k coefficients[k]·s_i·s_j ≥ −room, where i > j are ends[2k] and ends[2k + 1]. */
export interface QuadraticRow {
  readonly ends: Int32Array;
  readonly coefficients: Float64Array;
  readonly constant: number;
  readonly room: number;
}

export interface SpinProblem {
  readonly size: number;
  readonly constant: number;
  /** c_ij at i·size + j, for i > j. */
  readonly couplings: Float64Array;
  /** How far the objective may lie from the model's. */
  readonly error: number;
  readonly rows: readonly SpinRow[];
  readonly quadraticRows: readonly QuadraticRow[];
}

/** Matrices of this order take about 300 MB. */
export const MOST_VARIABLES = 2000;
/** Each row has a multiplier for each variable, in every open node. */
export const MOST_ROW_PRODUCTS = 500_000;
/** The products that a variable is in, on average. */
const DENSE_DEGREE = 16;

/** Why the model has no spin form, if so. */
export function spinRefusal(model: Model): string | undefined {
  const { definedTerms, objective, constraints } = model;
  if (variableCount(model) > MOST_VARIABLES) return `it has more than ${MOST_VARIABLES} variables`;
  if (!hasOnlyBinaries(model)) return "it has variables that are not binary";
  if (definedTerms.length > 0 || degreeOf(objective) > 2) return "it is not quadratic";
  if (degreeOf(constraints.terms) > 1) return "it has constraints that are not linear";
  if (variableCount(model) * constraintCount(model) > MOST_ROW_PRODUCTS) return "it has too many constraints";
  return undefined;
}

/** True if it has a spin form, and linear bounds are weak on it. A square counts as one product: they keep it whole. */
export function isDenseQuadratic(model: Model): boolean {
  const { rest, squares } = writtenForm(model.objective);
  const products = allLiterals(rest).length - termCount(rest) + squares.length;
  return 2 * products >= DENSE_DEGREE * variableCount(model) && products > 0 && spinRefusal(model) === undefined;
}

/** The model is on binaries, and of degree 2 at most. */
export function spinProblemOf(model: Model): SpinProblem {
  const size = variableCount(model) + 1;
  const { starts, literals } = model.objective;
  const { values, error } = onGrid([...model.objective.coefficients, model.objective.constant]);
  const couplings = new Float64Array(size * size);
  let constant = values.pop() ?? 0;
  values.forEach((value, term) => {
    const [j, i] = [variableOf(literals[starts[term]]) + 1, variableOf(literals[starts[term + 1] - 1]) + 1];
    // x_i·x_j = (1 + s_i + s_j + s_i·s_j) / 4, also where i = j.
    constant += i === j ? value / 2 : value / 4;
    couplings[i * size] += value / 4;
    couplings[j * size] += value / 4;
    if (i !== j) couplings[i * size + j] += value / 4;
  });
  const [rows, quadraticRows]: [SpinRow[], QuadraticRow[]] = [[], []];
  for (let row = 0; row < constraintCount(model); row++) {
    const [body, lower, upper] = [
      constraintBody(model, row),
      model.constraints.lower[row],
      model.constraints.upper[row],
    ];
    if (degreeOf(body) > 1) {
      if (lower > -Infinity) quadraticRows.push(quadraticRow(body, lower, 1, size));
      if (upper < Infinity) quadraticRows.push(quadraticRow(body, upper, -1, size));
      continue;
    }
    if (lower > -Infinity) rows.push(spinRow(body, lower, 1, lower === upper));
    if (upper < Infinity && upper !== lower) rows.push(spinRow(body, upper, -1, false));
  }
  const { lower, upper } = model.variables;
  for (let variable = 0; variable < size - 1; variable++) {
    const vertices = [0, variable + 1];
    if (lower[variable] > 0) rows.push({ vertices, coefficients: [-1, 1], isEquation: true, room: 0 });
    if (upper[variable] < 1) rows.push({ vertices, coefficients: [1, 1], isEquation: true, room: 0 });
  }
  return { size, constant, couplings, error, rows, quadraticRows };
}

/** sign·(body − bound) ≥ 0, scaled so that its coefficients add up to about 1 in size. */
function spinRow(body: Polynomial, bound: number, sign: number, isEquation: boolean): SpinRow {
  const { values, error, total } = onGrid([-bound, ...body.coefficients]);
  const scale = 1 / powerOfTwoAbove(total);
  values[0] += values.reduce((sum, value) => sum + value);
  return {
    vertices: values.map((_, at) => (at === 0 ? 0 : variableOf(body.literals[body.starts[at - 1]]) + 1)),
    coefficients: values.map((value) => sign * scale * value),
    isEquation,
    room: 2 * scale * error,
  };
}

/** The same for a body with products. */
function quadraticRow(
  { coefficients, starts, literals }: Polynomial,
  bound: number,
  sign: number,
  size: number,
): QuadraticRow {
  const { values, error, total } = onGrid([...coefficients, -bound]);
  const scale = sign / powerOfTwoAbove(total);
  const sum = new PairSum(size);
  sum.add(0, 0, scale * (values.pop() ?? 0));
  values.forEach((value, term) => {
    const [j, i] = [variableOf(literals[starts[term]]) + 1, variableOf(literals[starts[term + 1] - 1]) + 1];
    for (const first of [0, i]) for (const second of [0, j]) sum.add(first, second, (scale * value) / 4);
  });
  return sum.toRow(Math.abs(scale) * error);
}

class PairSum {
  private constant = 0;
  private readonly sums = new Map<number, number>();

  constructor(private readonly size: number) {}

  add(i: number, j: number, coefficient: number): void {
    const key = Math.max(i, j) * this.size + Math.min(i, j);
    if (i === j) this.constant += coefficient;
    else this.sums.set(key, (this.sums.get(key) ?? 0) + coefficient);
  }

  toRow(room: number): QuadraticRow {
    const { size, sums, constant } = this;
    const ends = new Int32Array(2 * sums.size);
    let at = 0;
    for (const key of sums.keys()) [ends[at++], ends[at++]] = [Math.floor(key / size), key % size];
    return { ends, coefficients: Float64Array.from(sums.values()), constant, room };
  }
}

export function powerOfTwoAbove(value: number): number {
  return value > 0 ? 2 ** Math.min(Math.max(Math.ceil(Math.log2(value)), -900), 1023) : 1;
}

function onGrid(numbers: number[]): { values: number[]; error: number; total: number } {
  const total = numbers.reduce((sum, value) => sum + Math.abs(value), 0);
  // Two bits are left for quarters, and one for a logarithm that was rounded down.
  const grid = powerOfTwoAbove(total) * 2 ** -50;
  // A double may stand for a decimal, or for the result of a few roundings.
  let error = 8 * Number.EPSILON * total;
  const values = numbers.map((value) => {
    const rounded = grid * Math.round(value / grid);
    error += 1.01 * Math.abs(rounded - value);
    return rounded;
  });
  return { values, error, total };
}

/** The problem in `size` vertices that is left when each vertex is replaced by a literal of those: 2·vertex + (1 if negated). */
export function contract(problem: SpinProblem, image: ArrayLike<Literal>, size: number): SpinProblem {
  const couplings = new Float64Array(size * size);
  let { constant } = problem;
  for (let i = 1; i < problem.size; i++) {
    const first = image[i] >> 1;
    for (let j = 0, at = i * problem.size; j < i; j++, at++) {
      const second = image[j] >> 1;
      const value = signOf(image[i] ^ image[j]) * problem.couplings[at];
      if (first === second) constant += value;
      else couplings[first > second ? first * size + second : second * size + first] += value;
    }
  }
  const sums = new Float64Array(size);
  const rows = problem.rows.map((row) => {
    row.vertices.forEach((vertex, at) => (sums[image[vertex] >> 1] += signOf(image[vertex]) * row.coefficients[at]));
    const [vertices, coefficients]: number[][] = [[], []];
    for (const original of row.vertices) {
      const vertex = image[original] >> 1;
      if (sums[vertex] === 0) continue;
      vertices.push(vertex);
      coefficients.push(sums[vertex]);
      sums[vertex] = 0;
    }
    return { ...row, vertices, coefficients };
  });
  const quadraticRows = problem.quadraticRows.map(({ ends, coefficients, constant: own, room }) => {
    const sum = new PairSum(size);
    sum.add(0, 0, own);
    coefficients.forEach((coefficient, at) => {
      const [first, second] = [image[ends[2 * at]], image[ends[2 * at + 1]]];
      sum.add(first >> 1, second >> 1, signOf(first ^ second) * coefficient);
    });
    return sum.toRow(room);
  });
  return { size, constant, couplings, error: problem.error, rows, quadraticRows };
}

export function signOf(literal: Literal): number {
  return 1 - 2 * (literal & 1);
}

/** Exact, for the problem's own data. */
export function valueAt({ size, constant, couplings }: SpinProblem, spins: ArrayLike<number>): number {
  let value = constant;
  for (let i = 1; i < size; i++) {
    let field = 0;
    for (let j = 0; j < i; j++) field += couplings[i * size + j] * spins[j];
    value += field * spins[i];
  }
  return value;
}

/** No point has a larger value in the model. */
export function largestValue({ constant, couplings, error }: SpinProblem): number {
  let value = constant;
  for (let at = 0; at < couplings.length; at++) value += Math.abs(couplings[at]);
  return value + 2 * error;
}

/** By how much a row with this left side is broken. */
export function excessOf({ isEquation, room }: SpinRow, side: number): number {
  return Math.max(0, (isEquation ? Math.abs(side) : -side) - room);
}

/** Exact, like `valueAt`. */
export function meetsQuadraticRows({ quadraticRows }: SpinProblem, spins: ArrayLike<number>): boolean {
  return quadraticRows.every(
    ({ ends, coefficients, constant, room }) =>
      coefficients.reduce((side, own, at) => side + own * spins[ends[2 * at]] * spins[ends[2 * at + 1]], constant) >=
      -room,
  );
}

export function sideAt({ vertices, coefficients }: SpinRow, spins: ArrayLike<number>): number {
  return vertices.reduce((side, vertex, at) => side + coefficients[at] * spins[vertex], 0);
}
