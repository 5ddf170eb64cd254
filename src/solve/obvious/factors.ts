/**
 * Squares that all share their variables leave no block to recognise, but their sum |A·x − b|² has a low rank, and the
 * lattice heuristic finds A and b up to a rotation. For any A and b the objective is at least itself less those squares,
 * and with the right ones that difference is a constant but for rounding.
 */
import { dot } from "../../base/vectors.js";
import { constraintCount, variableCount, type Model } from "../../model/model.js";
import { variableOf } from "../../model/polynomial.js";
import { roundingOf } from "../../model/precision.js";
import { equationsOf } from "../heuristics/lattice/equations.js";

/** −Infinity if the model has rows, or no such factors are found. */
export function leastBesideFactors(model: Model): number {
  const rows = constraintCount(model) === 0 ? equationsOf(model)?.rows : undefined;
  if (rows === undefined) return -Infinity;
  const size = variableCount(model);
  const columns = Array.from({ length: size + 1 }, (_, at) => Float64Array.from(rows, (row) => row[at]));
  const sides = columns[size];
  // The coefficient of x_a·x_b for a < b, and of x_a on the diagonal.
  const left = new Float64Array(size * size);
  for (let a = 0; a < size; a++) {
    left[a * size + a] = 2 * dot(columns[a], sides) - dot(columns[a], columns[a]);
    for (let b = a + 1; b < size; b++) left[a * size + b] = -2 * dot(columns[a], columns[b]);
  }
  const { coefficients, starts, literals, constant } = model.objective;
  coefficients.forEach((value, term) => {
    const [a, b] = [variableOf(literals[starts[term]]), variableOf(literals[starts[term + 1] - 1])];
    left[Math.min(a, b) * size + Math.max(a, b)] += value;
  });
  const magnitude = rows.reduce((sum, row) => sum + row.reduce((total, entry) => total + Math.abs(entry), 0) ** 2, 0);
  const error = roundingOf(model) + (rows.length + 2) * Number.EPSILON * magnitude;
  const least = left.reduce((sum, value) => sum + Math.min(0, value), 0) * (1 + left.length * Number.EPSILON);
  return constant - dot(sides, sides) + least - error;
}
