/** The model's rows with products, which are linear in X. Each has the multiplier w = λ − ρ·(its left side), cut off at 0. */
import { dot } from "../../base/vectors.js";
import type { QuadraticRow, SpinProblem } from "./spin-problem.js";
import { TUNING } from "./tuning.js";
import type { Workspace } from "./workspace.js";

/** Multipliers at which the rows together weigh as much as the objective. They would take long to grow from 0. */
export function likelyMultipliers({ couplings, quadraticRows }: SpinProblem): number[] {
  if (quadraticRows.length === 0) return [];
  const share = Math.sqrt(dot(couplings, couplings)) / quadraticRows.length;
  return quadraticRows.map(({ coefficients }) => share / Math.sqrt(dot(coefficients, coefficients) + 1e-12) || 0);
}

export class QuadraticRows {
  /** w at the last evaluation. */
  readonly updated: Float32Array;
  private readonly multipliers: Float32Array;
  private readonly penalties: readonly number[];

  constructor(
    private readonly space: Workspace,
    private readonly rows: readonly QuadraticRow[],
    start: ArrayLike<number>,
    factor: number,
  ) {
    this.multipliers = Float32Array.from(start, (value) => factor * value);
    this.updated = this.multipliers.slice();
    this.penalties = rows.map(
      ({ coefficients }) => TUNING.quadraticPenalty / (dot(coefficients, coefficients) + 1e-12),
    );
  }

  /** Subtracts each row times w from the lower triangle of `matrix`. Returns what that adds to the constant. */
  penalise(matrix: Float32Array, gram: Float32Array, line: number, stiffness: number): number {
    let total = 0;
    this.rows.forEach(({ ends, coefficients, constant }, row) => {
      let side = constant;
      for (let at = 0; at < coefficients.length; at++)
        side += coefficients[at] * gram[ends[2 * at] * line + ends[2 * at + 1]];
      const weight = (this.updated[row] = Math.max(0, this.multipliers[row] - stiffness * this.penalties[row] * side));
      for (let at = 0; weight > 0 && at < coefficients.length; at++)
        matrix[ends[2 * at] * line + ends[2 * at + 1]] -= weight * coefficients[at];
      total -= weight * constant;
      this.space.work += 30 + 5 * coefficients.length;
    });
    return total;
  }

  updateMultipliers(): void {
    this.multipliers.set(this.updated);
  }
}
