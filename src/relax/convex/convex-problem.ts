/**
 * A problem in spins with a convex objective. Since s² = 1, adding Σ d·(s² − 1)/2 changes no value, and neither does a
 * multiple of an equation's square at a feasible point. With the squares, only the directions that keep the equations
 * need to be made convex.
 */
import { largestValue, valueAt, type SpinProblem } from "../semidefinite/spin-problem.js";
import { leastDiagonal, roomForDefiniteness } from "./diagonal.js";

/** Of an equation's square, in typical couplings. */
const SQUARE_WEIGHT = 1000;

/** Its couplings are a full matrix, and `error` also covers the rounding of any sum over them. */
export interface ConvexProblem extends SpinProblem {
  /** By vertex. With it, the couplings among the variables are positive definite. */
  readonly diagonal: Float64Array;
  /** Of a typical vertex's couplings, before the squares. */
  readonly scale: number;
  /** A bound above it shows that the rows cannot hold. */
  readonly largest: number;
  /** Each row by vertex, of about length 1 without vertex 0, and its room in the same units. */
  readonly normals: readonly Float64Array[];
  readonly rooms: readonly number[];
  readonly work: number;
}

/** Undefined if the numbers overflow. */
export function convexProblemOf(problem: SpinProblem): ConvexProblem | undefined {
  const { size, rows } = problem;
  const couplings = problem.couplings.slice();
  const scale = Math.sqrt(couplings.reduce((sum, value) => sum + value * value, 0) / size) || 1;
  let { constant, error } = problem;
  let magnitude = couplings.reduce((sum, value) => sum + Math.abs(value), Math.abs(constant));
  const [normals, rooms]: [Float64Array[], number[]] = [[], []];
  for (const { vertices, coefficients, isEquation, room } of rows) {
    const length = Math.sqrt(coefficients.reduce((sum, value, at) => sum + (vertices[at] > 0 ? value ** 2 : 0), 0));
    // A power of two changes no digit.
    const factor = 2 ** -Math.round(Math.log2(Math.max(length, 1e-9)));
    const normal = new Float64Array(size);
    vertices.forEach((vertex, at) => (normal[vertex] = factor * coefficients[at]));
    normals.push(normal);
    rooms.push(factor * room);
    if (!isEquation) continue;
    const weight = SQUARE_WEIGHT * scale;
    for (const i of vertices) {
      constant += (weight / 2) * normal[i] ** 2;
      for (const j of vertices) if (j < i) couplings[i * size + j] += weight * normal[i] * normal[j];
    }
    magnitude += weight * normal.reduce((sum, value) => sum + Math.abs(value), 0) ** 2;
    error += weight * (factor * room) ** 2;
  }
  for (let i = 1; i < size; i++) for (let j = 0; j < i; j++) couplings[j * size + i] = couplings[i * size + j];
  error += (8 * size + 2 * rows.length + 16) * Number.EPSILON * magnitude;

  const found = leastDiagonal(amongVariables({ size, couplings }), size - 1, scale);
  if (found === undefined || !Number.isFinite(error)) return undefined;
  const [diagonal, work] = [Float64Array.of(0, ...found.diagonal), found.work + 60 * size * (size + rows.length)];
  return {
    ...problem,
    constant,
    couplings,
    error,
    diagonal,
    scale,
    largest: largestValue(problem),
    normals,
    rooms,
    work,
  };
}

/**
 * Whether a 0-1 point proves that none lies up to the cutoff. One diagonal D makes it stationary, and then
 * f(s) − f(p) = ½·(s − p)ᵀ(C + D)(s − p). That is at least −2·n·δ if C + D + δ·I is positive definite.
 */
export function certifies(problem: ConvexProblem, point: ArrayLike<number>, cutoff: number): boolean {
  const { size, couplings, error } = problem;
  const spins = Float64Array.from({ length: size }, (_, vertex) => (vertex === 0 || point[vertex - 1] > 0.5 ? 1 : -1));
  const allowed = (valueAt(problem, spins) - error - cutoff) / (2 * size);
  const diagonal = spins
    .map((own, i) => allowed / 2 - own * spins.reduce((sum, other, j) => sum + other * couplings[i * size + j], 0))
    .slice(1);
  return roomForDefiniteness(amongVariables(problem), diagonal) < allowed / 2;
}

function amongVariables({ size, couplings }: Pick<SpinProblem, "size" | "couplings">): Float64Array {
  const matrix = new Float64Array((size - 1) ** 2);
  for (let i = 1; i < size; i++) matrix.set(couplings.subarray(i * size + 1, (i + 1) * size), (i - 1) * (size - 1));
  return matrix;
}
