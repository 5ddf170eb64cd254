/**
 * The continuous relaxation of a convexified quadratic, on a face of the cube of spins. With multipliers λ on the rows,
 * L(s) = constant + linear·s + ½·sᵀHs − Σ λ·(a·s) is convex, so it lies above its tangent at any point p:
 *   L(s) ≥ constant − ½·pᵀHp − Σ λ·a₀ + g·s,   where g = linear + Hp − Σ λ·a.
 * The least of that on the face is a bound, however roughly p and λ were found.
 */
import { range } from "../../base/vectors.js";
import type { ConvexProblem } from "./convex-problem.js";
import { startOf, Tableau } from "./pivoting.js";

/** A row may be missed by this times its multiplier. That keeps pivots from 0, and makes an empty face merely expensive. */
const SOFTNESS = 1e-7;

/** A node's spins: −1 or 1 where it has fixed the vertex, and 0 where not. */
export type Signs = (vertex: number) => number;

export class ConvexFace {
  work = 0;

  private constructor(
    private readonly problem: ConvexProblem,
    /** Those that are not in `constant` and `linear` yet. */
    readonly vertices: readonly number[],
    private readonly constant: number,
    private readonly linear: Float64Array,
    /** The constant of each row. */
    private readonly offsets: readonly number[],
    private readonly tableau: Tableau,
  ) {}

  /** The search for the minimum begins at the corner with the signs of `start`. */
  static of(problem: ConvexProblem, signOf: Signs, start: ArrayLike<number>): ConvexFace {
    const { size, couplings, diagonal, normals, rows, scale } = problem;
    const signs = Float64Array.from(range(size), signOf);
    const vertices = range(size).filter((vertex) => signs[vertex] === 0);
    const along = (line: Float64Array, first = 0): number =>
      signs.reduce((sum, sign, vertex) => sum + sign * line[first + vertex], 0);
    const fields = signs.map((_, vertex) => along(couplings, vertex * size));
    const constant = problem.constant + along(fields) / 2;
    const linear = Float64Array.from(vertices, (vertex) => fields[vertex]);
    const offsets = normals.map((normal) => along(normal));

    const count = vertices.length;
    const tableau = new Tableau(count + rows.length, count);
    const { entries, values, gradient, lower, upper } = tableau;
    vertices.forEach((vertex, i) => {
      [values[i], gradient[i], lower[i], upper[i]] = [start[vertex] > 0 ? 1 : -1, linear[i] / scale, -1, 1];
      for (let j = 0; j < i; j++) entries[startOf(i) + j] = couplings[vertex * size + vertices[j]] / scale;
      entries[startOf(i) + i] = diagonal[vertex] / scale;
    });
    normals.forEach((normal, row) => {
      const i = count + row;
      [gradient[i], lower[i], upper[i]] = [-offsets[row], rows[row].isEquation ? -Infinity : 0, Infinity];
      for (let j = 0; j < count; j++) entries[startOf(i) + j] = -normal[vertices[j]];
      entries[startOf(i) + i] = -SOFTNESS;
    });
    for (let i = 0, at = 0; i < tableau.size; i++) {
      for (let j = 0; j <= i; j++, at++) {
        gradient[i] += entries[at] * values[j];
        if (j < i) gradient[j] += entries[at] * values[i];
      }
    }
    const face = new ConvexFace(problem, vertices, constant, linear, offsets, tableau);
    face.work = 4 * size * (size + rows.length) + 6 * entries.length;
    return face;
  }

  /** The same with more spins fixed, which goes on from this one's minimum. */
  narrowed(signOf: Signs): ConvexFace {
    const { problem, vertices, tableau } = this;
    const { size, couplings, normals } = problem;
    const [linear, offsets] = [this.linear.slice(), this.offsets.slice()];
    let { constant } = this;
    const kept: number[] = [];
    for (let i = 0; i < vertices.length; i++) {
      const vertex = vertices[i];
      const sign = signOf(vertex);
      if (sign === 0 || tableau.isBasic[i] === 1 || tableau.values[i] !== sign) {
        kept.push(i);
        continue;
      }
      constant += sign * linear[i];
      for (let j = 0; j < vertices.length; j++) linear[j] += sign * couplings[vertex * size + vertices[j]];
      for (let row = 0; row < offsets.length; row++) offsets[row] += sign * normals[row][vertex];
    }
    const left = kept.map((i) => vertices[i]);
    for (let at = 0; at < kept.length; at++) linear[at] = linear[kept[at]];
    for (let i = vertices.length; i < tableau.size; i++) kept.push(i);
    const narrow = tableau.restrictedTo(kept);
    left.forEach((vertex, i) => {
      if (signOf(vertex) !== 0) narrow.lower[i] = narrow.upper[i] = signOf(vertex);
    });
    const face = new ConvexFace(problem, left, constant, linear, offsets, narrow);
    face.work = 3000 + 2 * vertices.length * (20 + vertices.length - left.length);
    return face;
  }

  /** A bound on the face's feasible corners. `slopes` is g: a spin of the same sign as its slope costs twice that more. */
  minimise(isOver: () => boolean): { bound: number; spins: number[]; slopes: number[] } {
    const { problem, vertices, tableau, linear, offsets } = this;
    const { size, couplings, diagonal, normals, rooms, scale } = problem;
    const count = vertices.length;
    tableau.solve(isOver);
    const spins = vertices.map((_, i) => Math.max(-1, Math.min(1, tableau.values[i] || 0)));
    const slopes: number[] = [];
    let [bound, magnitude] = [this.constant, 0];
    for (let i = 0; i < count; i++) {
      const [own, line] = [diagonal[vertices[i]], vertices[i] * size];
      let field = own * spins[i];
      for (let j = 0; j < count; j++) field += couplings[line + vertices[j]] * spins[j];
      slopes.push(linear[i] + field);
      bound -= (own + field * spins[i]) / 2;
      magnitude += 2 * own;
    }
    normals.forEach((normal, row) => {
      const multiplier = scale * Math.max(tableau.lower[count + row], tableau.values[count + row]);
      if (multiplier === 0) return;
      for (let i = 0; i < count; i++) slopes[i] -= multiplier * normal[vertices[i]];
      bound -= multiplier * offsets[row] + Math.abs(multiplier) * rooms[row];
      magnitude += Math.abs(multiplier) * (2 * Math.sqrt(size) + Math.abs(normal[0]));
    });
    for (let i = 0; i < count; i++) bound += slopes[i] * (slopes[i] > 0 ? tableau.lower[i] : tableau.upper[i]);
    this.work += tableau.work + count * (40 + 1.5 * tableau.size);
    const rounding = problem.error + (4 * size + 2 * normals.length + 8) * Number.EPSILON * magnitude;
    return { bound: bound - rounding, spins, slopes };
  }

  /** Of the minimum along the i-th vertex; 0 if that rests at a bound. */
  curvatureAt(i: number): number {
    return this.tableau.isBasic[i] === 1 ? this.problem.scale * this.tableau.curvatureOf(i) : 0;
  }
}
