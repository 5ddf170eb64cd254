/**
 * The semidefinite relaxation of a node in low rank (Burer and Monteiro): X = VVᵀ, where V has unit rows. Cliques and
 * rows enter an augmented Lagrangian. With the multipliers w that it implies at V, its gradient is MV, where
 * M = C − Σ w·(the constraint's matrix). All of it is in single precision and may be sloppy: dual-bound.ts does the proving.
 */
import type { Random } from "../../base/random.js";
import { Cliques, roomForCliques } from "./cliques.js";
import type { WarmStart } from "./node.js";
import { likelyMultipliers, QuadraticRows } from "./quadratic-rows.js";
import { roomForRows, RowProducts } from "./row-products.js";
import { powerOfTwoAbove, type SpinProblem } from "./spin-problem.js";
import { TUNING } from "./tuning.js";
import { lineLength, roundUp, Workspace } from "./workspace.js";

export class Lagrangian {
  readonly space: Workspace;
  readonly size: number;
  readonly rank: number;
  readonly line: number;
  /** The factor that gives the couplings a typical size of 1. */
  readonly scale: number;
  readonly cliques: Cliques;
  readonly rows: RowProducts;
  readonly quadratics: QuadraticRows;
  /** V. */
  readonly vectors: Float32Array;
  /** X at the last evaluation: its lower triangle, or after `completeGram` all of it. */
  readonly gram: Float32Array;
  /** (MV)_i · v_i at the last evaluation: the multipliers of the unit rows. */
  readonly normals: Float32Array;
  /** The Lagrangian at the last evaluation, in the problem's units. It tends to the bound, but proves nothing. */
  estimate = -Infinity;
  /** A factor on all penalties. */
  stiffness = 1;
  private readonly couplings: Float32Array;
  private readonly matrix: Float32Array;
  private readonly transposed: Float32Array;
  private readonly tile: Float32Array;

  constructor(
    readonly problem: SpinProblem,
    start: WarmStart | undefined,
    random: Random,
  ) {
    const { size } = problem;
    const [line, lines] = [lineLength(size), roundUp(size, 4)];
    const rank = start ? start.vectors.length / size : Math.min(TUNING.rank, roundUp(size, 8));
    // Three matrices here and two of doubles for the proof; V with the vectors of L-BFGS; short arrays and alignment.
    const room = 28 * line * lines + 4 * (2 * TUNING.history + 8) * rank * line + 64 * line + 8192;
    const space = new Workspace(room + roomForCliques(size) + roomForRows(problem));
    [this.space, this.size, this.rank, this.line] = [space, size, rank, line];
    const likely = likelyMultipliers(problem);
    this.scale = 1 / typicalCoupling(problem, likely);
    this.couplings = space.zeros(lines * line);
    this.matrix = space.zeros(lines * line);
    this.gram = space.zeros(lines * line);
    this.vectors = space.zeros(lines * rank);
    this.transposed = space.zeros(rank * line);
    this.normals = space.zeros(size);
    this.tile = space.zeros(16);
    this.cliques = new Cliques(space, size, random);
    this.rows = new RowProducts(space, problem);
    this.quadratics = new QuadraticRows(
      space,
      problem.quadraticRows,
      start?.quadraticMultipliers ?? likely,
      this.scale / (start?.scale ?? 1),
    );
    for (let i = 1; i < size; i++)
      for (let j = 0; j < i; j++) this.couplings[i * line + j] = this.scale * problem.couplings[i * size + j];
    // Noise lets V leave a subspace that was enough for the parent.
    for (let at = 0; at < size * rank; at++)
      this.vectors[at] = (start?.vectors[at] ?? 0) + TUNING.noise * (random.next() - 0.5);
    const v = this.vectors.byteOffset;
    space.kernels.retract(v, v, v, 0, 4 * rank, size, this.normals.byteOffset);
    if (start) {
      this.cliques.load(start.cliques, this.scale / start.scale);
      this.rows.load(start.rowMultipliers, this.scale / start.scale);
    }
    space.work += 50_000 + 8 * size * (size + rank);
  }

  /** Writes the gradient on the spheres, with each row times its scale. */
  evaluate(gradient: Float32Array, scales: Float32Array): void {
    const { size, rank, space } = this;
    const { kernels } = space;
    const [stride, hasRows] = [4 * this.line, this.problem.rows.length > 0];
    const [v, vt, m, g] = [
      this.vectors.byteOffset,
      this.transposed.byteOffset,
      this.matrix.byteOffset,
      gradient.byteOffset,
    ];
    kernels.transpose(vt, stride, v, 4 * rank, size);
    kernels.multiply(this.gram.byteOffset, vt, stride, vt, stride, size, rank, true);
    this.matrix.set(this.couplings);
    let constant = this.quadratics.penalise(this.matrix, this.gram, this.line, this.stiffness);
    for (const list of this.cliques.lists) constant += list.penalise(this.matrix, this.gram, this.stiffness);
    if (hasRows) this.rows.penalise(this.matrix, this.completeGram(), this.stiffness);
    kernels.addSymmetric(m, stride, size, !hasRows, this.tile.byteOffset);
    kernels.mirror(m, stride, size);
    kernels.multiply(g, m, stride, v, 4 * rank, size, size, false);
    const total = kernels.projectGradient(g, v, 4 * rank, size, scales.byteOffset, this.normals.byteOffset);
    this.estimate = this.problem.constant + (total / 2 + constant) / this.scale;
    space.work += 1000 + size * size * (0.3 + 0.09 * rank);
  }

  completeGram(): Float32Array {
    this.space.kernels.mirror(this.gram.byteOffset, 4 * this.line, this.size);
    return this.gram;
  }

  /** Takes on the multipliers of the last evaluation. */
  updateMultipliers(): void {
    for (const list of this.cliques.lists) list.updateMultipliers();
    this.rows.updateMultipliers();
    this.quadratics.updateMultipliers();
  }

  /** Writes 1/√(a guess of the curvature along each vertex's vector). */
  precondition(scales: Float32Array): void {
    const { size, normals } = this;
    const mean = normals.reduce((sum, value) => sum + Math.abs(value), 0) / size;
    for (let i = 0; i < size; i++) scales[i] = Math.abs(normals[i]) + TUNING.flat * mean + 1e-3;
    this.cliques.addCurvature(scales, this.stiffness);
    this.rows.addCurvature(scales, this.stiffness);
    for (let i = 0; i < size; i++) scales[i] = 1 / Math.sqrt(scales[i]);
  }

  /** Undefined if single precision has overflowed. */
  save(): WarmStart | undefined {
    if (!Number.isFinite(this.estimate)) return undefined;
    const vectors = this.vectors.slice(0, this.size * this.rank);
    return {
      vectors,
      cliques: this.cliques.lists.map((list) => list.save()),
      rowMultipliers: this.rows.save(),
      quadraticMultipliers: this.quadratics.updated.slice(),
      scale: this.scale,
    };
  }
}

/** The mean over the variables of the root mean square of their products. Linear terms count only where they dwarf those. */
function typicalCoupling({ size, couplings, quadraticRows }: SpinProblem, multipliers: readonly number[]): number {
  let largest = 0;
  for (let at = 0; at < couplings.length; at++) largest = Math.max(largest, Math.abs(couplings[at]));
  const unit = 1 / powerOfTwoAbove(largest);
  const squares = new Float64Array(size);
  for (let i = 1; i < size; i++) {
    for (let j = 1; j < i; j++) {
      const square = (unit * couplings[i * size + j]) ** 2;
      squares[i] += square;
      squares[j] += square;
    }
  }
  quadraticRows.forEach(({ ends, coefficients }, row) =>
    ends.forEach((end, at) => {
      if (ends[at | 1] > 0) squares[end] += (unit * multipliers[row] * coefficients[at >> 1]) ** 2;
    }),
  );
  return Math.max(squares.reduce((sum, square) => sum + Math.sqrt(square / size), 0) / size, 1e-3 / size) / unit;
}
