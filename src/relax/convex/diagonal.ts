/**
 * The diagonal of least trace that makes a symmetric matrix C positive definite:
 *   minimise Σ d   subject to   S = C + Diag(d) ⪰ 0,
 * by the interior-point method of Helmberg, Rendl, Vanderbei and Wolkowicz, whose primal is X ⪰ 0 with a unit diagonal.
 * A least trace favours a low rank, so it finds the diagonal of a convex quadratic again after x² = x has hidden it.
 */
import { addMultiple, dot } from "../../base/vectors.js";
import { Workspace } from "../semidefinite/workspace.js";

const STEPS = { usual: 15, most: 50 };
const ACCURACY = 1e-3;
/** A step is shortened by a factor until it covers at most this share of the way to the cone's boundary. */
const LENGTH = { factor: 0.8, share: 0.95, least: 1e-3 };

export function convexifyingWork(size: number, steps = STEPS.usual): number {
  return steps * (2e4 + size * size * (80 + 0.6 * size));
}

/**
 * `matrix` is full, with zeros on its diagonal, and `scale` is a typical entry of the result. C + Diag(diagonal) is
 * positive definite also in exact arithmetic. Undefined if the numbers overflow.
 */
export function leastDiagonal(
  matrix: Float64Array,
  size: number,
  scale: number,
): { diagonal: Float64Array; work: number } | undefined {
  const path = new CentralPath(matrix, size);
  if (!path.factorises(path.slack)) return undefined;
  let steps = 0;
  for (let length = 0.5; steps < STEPS.most && length > 0; steps++) {
    const mu = dot(path.primal, path.slack) / size;
    if (mu < ACCURACY * scale) break;
    // The longer the last step, the further the next aims.
    length = path.step(mu * (1 - 0.9 * length));
  }
  const margin = marginFor(path.diagonal);
  return { diagonal: path.diagonal.map((value) => value + margin), work: convexifyingWork(size, steps + 1) };
}

/** What must be added to the diagonal for C + Diag(diagonal) to be surely positive definite; Infinity if it may be far from that. */
export function roomForDefiniteness(matrix: Float64Array, diagonal: Float64Array): number {
  const path = new CentralPath(matrix, diagonal.length);
  return path.factorises(path.setDiagonal(path.slack, diagonal)) ? marginFor(diagonal) : Infinity;
}

/** Cholesky's factors are those of a matrix within (n + 1)·u·trace of the given one (Higham, theorem 10.3). */
function marginFor(diagonal: Float64Array): number {
  return (diagonal.length + 2) * Number.EPSILON * diagonal.reduce((sum, value) => sum + value, 0);
}

class CentralPath {
  diagonal: Float64Array;
  /** X and S. */
  readonly primal: Float64Array;
  readonly slack: Float64Array;
  private readonly space: Workspace;
  /** W = S⁻¹, and the step in X. */
  private readonly inverse: Float64Array;
  private readonly change: Float64Array;
  private readonly scratch: Float64Array;
  private readonly factor: Float64Array;
  private readonly right: Float64Array;
  private readonly solution: Float64Array;

  constructor(
    matrix: Float64Array,
    private readonly size: number,
  ) {
    const space = (this.space = new Workspace(16 * size * (3 * size + 1) + 1024));
    const doubles = (length = size * size): Float64Array => space.uncleared(Float64Array, length).fill(0);
    [this.primal, this.slack, this.inverse] = [doubles(), doubles(), doubles()];
    [this.change, this.scratch, this.factor] = [doubles(), doubles(), doubles()];
    [this.right, this.solution] = [doubles(size), doubles(size)];
    // A constant diagonal that dominates each row is near the path.
    const sums = new Float64Array(size);
    matrix.forEach((value, at) => (sums[at % size] += Math.abs(value)));
    this.diagonal = sums.fill(1.5 * Math.max(...sums) || 1);
    this.slack.set(matrix);
    this.setDiagonal(this.slack, this.diagonal);
    this.setDiagonal(this.primal, new Float64Array(size).fill(1));
  }

  factorises(matrix: Float64Array): boolean {
    return this.space.kernels.factorise(this.factor.byteOffset, matrix.byteOffset, this.size, 0) === this.size;
  }

  /** One Newton step towards XS = μ·I. Returns its mean length; 0 if rounding prevents it. */
  step(mu: number): number {
    const { primal, change, scratch, diagonal } = this;
    this.invert();
    const direction = this.dualDirection(mu);
    if (direction === undefined) return 0;
    this.writePrimalChange(mu, direction);
    const primalLength = longestStep((length) => {
      scratch.set(primal);
      addMultiple(scratch, length, change);
      return this.factorises(scratch);
    });
    scratch.set(this.slack);
    const diagonalAt = (length: number): Float64Array => diagonal.map((value, at) => value + length * direction[at]);
    const isInside = (length: number): boolean => this.factorises(this.setDiagonal(scratch, diagonalAt(length)));
    const dualLength = longestStep(isInside);
    if (dualLength === 0 || !isInside(dualLength)) return 0;
    addMultiple(primal, primalLength, change);
    this.setDiagonal(this.slack, (this.diagonal = diagonalAt(dualLength)));
    return (primalLength + dualLength) / 2;
  }

  /** Solves (X ∘ W)·Δd = μ·diag W − 1. */
  private dualDirection(mu: number): Float64Array | undefined {
    const { size, primal, inverse, scratch, factor, right, solution } = this;
    for (let at = 0; at < scratch.length; at++) scratch[at] = primal[at] * inverse[at];
    for (let i = 0; i < size; i++) right[i] = mu * inverse[i * size + i] - 1;
    if (!this.factorises(scratch)) return undefined;
    this.space.kernels.solveLower(solution.byteOffset, factor.byteOffset, right.byteOffset, size, 0);
    const direction = solution.slice();
    for (let i = size - 1; i >= 0; i--) {
      const entry = (direction[i] /= factor[i * size + i]);
      for (let j = 0; j < i; j++) direction[j] -= entry * factor[i * size + j];
    }
    return direction;
  }

  /** μ·W − X, less the symmetric part of X·Diag(Δd)·W. */
  private writePrimalChange(mu: number, direction: Float64Array): void {
    const { size, primal, inverse, change, right: line } = this;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) line[j] = primal[i * size + j] * direction[j];
      for (let j = 0; j < size; j++)
        change[i * size + j] = this.space.kernels.dot(line.byteOffset, inverse.byteOffset + 8 * j * size, size);
      for (let j = 0, at = i * size; j <= i; j++, at++)
        change[at] = change[j * size + i] = mu * inverse[at] - primal[at] - (change[at] + change[j * size + i]) / 2;
    }
  }

  setDiagonal(matrix: Float64Array, diagonal: Float64Array): Float64Array {
    diagonal.forEach((value, i) => (matrix[i * this.size + i] = value));
    return matrix;
  }

  /** W = ZᵀZ, where Z is the inverse of the factor of S, which the last step has left. */
  private invert(): void {
    const { size, inverse, factor, right, scratch: columns } = this;
    const { kernels } = this.space;
    right.fill(0);
    for (let i = 0; i < size; i++) {
      right[i] = 1;
      kernels.solveLower(columns.byteOffset + 8 * i * size, factor.byteOffset, right.byteOffset, size, i);
      right[i] = 0;
      const tails = columns.byteOffset + 8 * i;
      for (let j = 0; j <= i; j++)
        inverse[i * size + j] = inverse[j * size + i] = kernels.dot(
          tails + 8 * i * size,
          tails + 8 * j * size,
          size - i,
        );
    }
  }
}

function longestStep(isInside: (length: number) => boolean): number {
  for (let length = 1; length > LENGTH.least; length *= LENGTH.factor)
    if (isInside(length / LENGTH.share)) return length;
  return 0;
}
