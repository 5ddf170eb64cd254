/**
 * Proven bounds from any multipliers, in double precision. Take the cliques and rows, times their multipliers, from the
 * objective, and any diagonal Y. Then at every feasible s, scale·(objective − constant) ≥ base + ½·sᵀSs, where S = M − Y.
 * If Cholesky's factorisation of S + δ·I runs to its end in floating point, LLᵀ differs from that matrix by at most
 * γ·|L||Lᵀ|, with γ ≈ (n + 1)·u (Higham, Accuracy and Stability of Numerical Algorithms, theorem 10.3). The norm of that
 * is at most γ·trace, so sᵀSs ≥ ‖Lᵀs‖² − n·(δ + γ·trace).
 */
import type { Lagrangian } from "./lagrangian.js";
import type { Links } from "./node.js";
import { squaredLength } from "./row-products.js";
import { signOf } from "./spin-problem.js";
import { TUNING } from "./tuning.js";

/** Twice the unit roundoff u. Using it for u leaves room for terms of second order, and for the rounding of the margins. */
const EPSILON = Number.EPSILON;
/** Any multiple of (a·s)² may be added for an equation. A large one hides the directions in which no feasible point lies. */
const EQUATION_WEIGHT = 1e4;

export class DualBound {
  /** The lower triangles of S and L. */
  private readonly matrix: Float64Array;
  private readonly factor: Float64Array;
  private readonly right: Float64Array;
  private readonly solution: Float64Array;
  private base = 0;
  private trace = 0;

  constructor(private readonly lagrangian: Lagrangian) {
    const { space, size } = lagrangian;
    this.matrix = space.uncleared(Float64Array, size * size);
    this.factor = space.uncleared(Float64Array, size * size);
    this.right = space.uncleared(Float64Array, size);
    this.solution = space.uncleared(Float64Array, size);
  }

  /** Forms S from the Lagrangian's multipliers. */
  update(): void {
    const { matrix } = this;
    const { problem, size, scale, normals, cliques, space } = this.lagrangian;
    // Each entry, and the base, is a sum of at most `terms` products, whose sizes all add up to `magnitude`.
    let [base, magnitude, terms] = [0, 0, 4 * size + 8];
    for (let i = 0; i < size; i++) {
      for (let at = i * size; at < i * size + i; at++)
        magnitude += Math.abs((matrix[at] = scale * problem.couplings[at]));
      matrix[i * size + i] = -normals[i];
      base += normals[i] / 2;
      magnitude += Math.abs(normals[i]);
    }
    for (const { literals, updated, size: length, count } of cliques.lists) {
      for (let clique = 0; clique < count; clique++) {
        const weight = updated[clique];
        if (!(weight > 0)) continue;
        for (let first = clique * length, p = first + 1; p < first + length; p++) {
          for (let q = first; q < p; q++)
            this.subtract(literals[p] >> 1, literals[q] >> 1, weight * signOf(literals[p] ^ literals[q]));
        }
        base -= weight * (length >> 1);
        magnitude += weight * length * length;
        terms += length * length;
      }
      space.work += 2 * count * length * length;
    }
    const multipliers = this.lagrangian.rows.save();
    problem.rows.forEach((row, index) => {
      const { vertices, coefficients, isEquation, room } = row;
      // (a·s)·(u·s) is 0 for an equation, and at least 0 for an inequality, whose u_0 is at least Σ|u_j|.
      const u = Float64Array.from(multipliers.subarray(2 * index * size, (2 * index + 1) * size));
      if (isEquation) {
        const weight = EQUATION_WEIGHT / squaredLength(row);
        vertices.forEach((vertex, at) => (u[vertex] -= weight * coefficients[at]));
      } else {
        const minus = multipliers.subarray((2 * index + 1) * size);
        const total = u.reduce((sum, plus, j) => sum + Math.abs(plus) + Math.abs(minus[j]), 0);
        for (let j = 0; j < size; j++) u[j] -= minus[j];
        u[0] += total * (1 + (4 * size + 8) * EPSILON);
      }
      const length = u.reduce((sum, value) => sum + Math.abs(value), 0);
      vertices.forEach((vertex, at) => {
        for (let j = 0; j < size; j++) this.subtract(vertex, j, coefficients[at] * u[j]);
        magnitude += Math.abs(coefficients[at]) * length;
      });
      base -= 2 * room * length;
      magnitude += 2 * room * length;
      terms += 3;
      space.work += size * (40 + 3 * vertices.length);
    });
    problem.quadraticRows.forEach(({ ends, coefficients, constant, room }, row) => {
      const weight = this.lagrangian.quadratics.updated[row];
      coefficients.forEach((coefficient, at) => this.subtract(ends[2 * at], ends[2 * at + 1], weight * coefficient));
      base -= weight * (constant + room);
      // The row's numbers add up to at most 2 in size.
      magnitude += weight * (2 + room);
      terms += 3;
      space.work += 8 * coefficients.length;
    });
    this.base = base - 2 * terms * EPSILON * magnitude;
    this.trace = 0;
    for (let i = 0; i < size; i++) this.trace += Math.abs(matrix[i * size + i]);
    space.work += 2 * size * size;
  }

  /** Whether no feasible point lies at or below the value. */
  exceeds(value: number): boolean {
    const shift = 0.999 * this.shiftFor(value);
    return shift > 0 && this.boundAt(shift) > value && this.factorises(shift);
  }

  /** The best bound above `known` that a few factorisations prove, or else `known`. */
  best(known: number, factorisations: number): number {
    const { size } = this.lagrangian;
    let high = Math.min(this.shiftFor(known), 4 * (this.trace / size + size));
    let [low, bound] = [high / 2 ** (2 * factorisations), known];
    for (let tried = 0; tried < factorisations && high > 0; tried++) {
      const shift = Math.sqrt(low * high);
      if (this.factorises(shift)) [high, bound] = [shift, Math.max(bound, this.boundAt(shift))];
      else low = shift;
    }
    return bound;
  }

  /**
   * Spins that are the same in all feasible points up to the cutoff (Helmberg). Those have ‖Lᵀs‖² ≤ 2·gap. Where
   * Lz = e_i − σ·e_j, |s_i − σ·s_j| = |z · Lᵀs| ≤ ‖z‖·√(2·gap), and if that is below 2 then s_i = σ·s_j.
   */
  implied(cutoff: number, bound: number, candidates: Links): Links {
    const { size, scale, space } = this.lagrangian;
    const { right, solution } = this;
    const links: Links = new Map();
    const shift = this.shiftFor(bound - TUNING.fixShift * (cutoff - bound));
    if (candidates.size === 0 || !(shift > 0 && shift < Infinity) || !this.factorises(shift)) return links;
    const reach = Math.sqrt(2 * scale * (cutoff - this.boundAt(shift)));
    // The solve is exact for a factor that is off by γ·|L|, and ‖L‖ ≤ √trace.
    const drift = (size + 2) * EPSILON * Math.sqrt(size * (this.trace + size * shift));
    for (const [vertex, literal] of candidates) {
      right.fill(0);
      right[vertex] = 1;
      right[literal >> 1] = -signOf(literal);
      const addresses = [solution, this.factor, right].map((array) => array.byteOffset);
      const squares = space.kernels.solveLower(...addresses, size, literal >> 1);
      if (Math.sqrt(squares) * (reach + drift) < 1.999) links.set(vertex, literal);
      space.work += size * (8 + 0.1 * size);
    }
    return links;
  }

  /** Takes amount·s_i·s_j from ½·sᵀSs. */
  private subtract(i: number, j: number, amount: number): void {
    const { size } = this.lagrangian;
    this.matrix[i > j ? i * size + j : j * size + i] -= i === j ? 2 * amount : amount;
  }

  private factorises(shift: number): boolean {
    const { size, space } = this.lagrangian;
    const rows = space.kernels.factorise(this.factor.byteOffset, this.matrix.byteOffset, size, shift);
    space.work += rows * rows * (4 + 0.04 * rows);
    return rows === size;
  }

  /** What is proven if S + shift·I factorises. */
  private boundAt(shift: number): number {
    const { size, scale, problem } = this.lagrangian;
    const loss = (size / 2) * (shift + (size + 4) * EPSILON * (this.trace + size * shift));
    const rounding = 4 * EPSILON * (Math.abs(problem.constant) + (Math.abs(this.base) + loss) / scale + problem.error);
    return problem.constant + (this.base - loss) / scale - problem.error - rounding;
  }

  private shiftFor(bound: number): number {
    const { size, scale } = this.lagrangian;
    return (2 * scale * (this.boundAt(0) - bound)) / size;
  }
}
