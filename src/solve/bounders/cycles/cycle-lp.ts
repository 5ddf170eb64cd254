/**
 * The LP of a cut problem with its cycle inequalities: Σ literals ≥ 1 around a cycle with an odd number of odd literals.
 * It is solved roughly, by the proximal point method,
 *   z ← argmin cost·z + Σ_e (z_e − centre_e)² / (2·step_e)   subject to the cycles, the rows and −½ ≤ z ≤ ½,
 * where each subproblem gets a few sweeps of coordinate ascent on the multipliers y (Hildreth's method). Cycles come and
 * go at no cost, and any y proves a bound.
 */
import { Arena, type Kernels } from "../../../base/arena.js";
import { signOf, type Contraction } from "./cut-problem.js";
import { contractedCycles, CycleList, type SavedCycles } from "./cycle-list.js";
import compiled from "./kernel-bytes.js";

/** An edge's own cost moves it so far in one step. That cost counts as higher by a share of the typical one. */
const STEP = { length: 3, typicalShare: 0.3 };
const OVER_RELAXATION = 1.2;
const SWEEPS_PER_CENTRE = 3;
const CENTRES = { round: 4, probe: 2 };
const REPAIR_PASSES = 2;
/** For each edge, beyond those of the start. */
const ROOM = { cycles: 8, literals: 64 };
/** A probe moves its edge's unclipped value by this much. */
const PUSH = 4;
/** The first four are of a sweep. A probe's sweep takes a multiple of that. */
const WORK = { literal: 2, cycle: 8, edge: 2, rowEntry: 5, probe: 2, newLiteral: 10, newCycle: 100 };
/** The literals that one call can probe. */
export const LANES = 8;
export const NO_LITERAL = -1;

/** Where an LP ended, in the edges and literals of the problem before its contraction. */
export interface Start {
  readonly centre: Float64Array;
  readonly cycles: SavedCycles;
  readonly rowMultipliers: Float64Array;
}

export interface Proof {
  readonly bound: number;
  /** For each literal: if this is positive, the bound is so much higher where the literal is 1. */
  readonly reduced: Float64Array;
}

type KernelName = "advance" | "probe" | "repair";

/** A thread has one memory for it, so a new LP ends the one before it. */
export class CycleLp {
  work = 0;
  /** The last subproblem's z. */
  readonly centre: Float64Array;
  readonly cycles: CycleList;
  /** centre − step · reduced cost. Clipped to the bounds, it is the present z. */
  private readonly unclipped: Float64Array;
  /** For each literal, with its sign. */
  private readonly steps: Float64Array;
  private readonly rowMultipliers: Float64Array;
  private readonly rowEntries: number;
  private readonly kernels: Kernels<KernelName>;
  /** As in kernels/layout.ts. */
  private readonly layout: Int32Array;
  private readonly scratch: Float64Array;
  private readonly pushed: Int32Array;
  private readonly probed: Float32Array;

  constructor(
    readonly problem: Contraction,
    start?: Start,
  ) {
    const { costs, sources, images, rows, typicalCost } = problem;
    const edges = costs.length;
    const cycles = ROOM.cycles * edges + (start?.cycles.multipliers.length ?? 0);
    const literals = ROOM.literals * edges + (start?.cycles.literals.length ?? 0);
    this.rowEntries = rows.reduce((sum, row) => sum + row.edges.length, 0);
    const bytes = 128 * (edges + cycles + rows.length) + 4 * literals + 12 * this.rowEntries + 4096;
    const arena = new Arena<KernelName>(compiled, bytes);
    this.kernels = arena.kernels;
    // The kernel takes two edges at a time.
    this.centre = arena.uncleared(Float64Array, edges + 1).subarray(0, edges);
    this.unclipped = arena.uncleared(Float64Array, edges + 1).subarray(0, edges);
    this.steps = arena.uncleared(Float64Array, 2 * edges);
    this.cycles = new CycleList(arena, cycles, literals);
    this.rowMultipliers = arena.uncleared(Float64Array, rows.length);
    this.scratch = arena.uncleared(Float64Array, 9 * edges + 4 * (cycles + rows.length));
    this.pushed = arena.uncleared(Int32Array, LANES);
    this.probed = arena.uncleared(Float32Array, LANES);

    for (let edge = 0; edge < edges; edge++) {
      const step = STEP.length / (Math.abs(costs[edge]) + STEP.typicalShare * typicalCost);
      this.steps[2 * edge] = step;
      this.steps[2 * edge + 1] = -step;
      this.centre[edge] = start
        ? signOf(sources[edge]) * start.centre[sources[edge] >> 1]
        : -Math.sign(costs[edge]) / 2;
      this.unclipped[edge] = this.centre[edge] - step * costs[edge];
    }
    const arrays = [this.unclipped, this.centre, this.steps, ...this.cycles.arrays, ...this.loadRows(arena, start)];
    this.layout = arena.uncleared(Int32Array, 3 + arrays.length);
    this.layout.set([edges, 0, rows.length, ...arrays.map(({ byteOffset }) => byteOffset)]);
    if (start) contractedCycles(start.cycles, images, this.add.bind(this));
  }

  get sweepWork(): number {
    const { cycles, centre, rowEntries } = this;
    return (
      WORK.literal * cycles.length + WORK.cycle * cycles.count + WORK.edge * centre.length + WORK.rowEntry * rowEntries
    );
  }

  /** The value of a literal at the present point, which is its length in a cycle. It clips without a branch. */
  lengthOf(literal: number): number {
    const value = this.unclipped[literal >> 1];
    return 0.5 + (0.5 - (literal & 1)) * (Math.abs(value + 0.5) - Math.abs(value - 0.5));
  }

  /** With no multiplier given, the point is moved to meet the cycle. False if it is known, or there is no room. */
  add(cycle: Int32Array, length: number, given?: number, idleRounds?: number): boolean {
    const { unclipped, steps } = this;
    let curvature = 0;
    let shortfall = 1;
    for (let at = 0; at < length; at++) {
      curvature += steps[cycle[at] & ~1];
      shortfall -= this.lengthOf(cycle[at]);
    }
    this.work += WORK.newCycle + WORK.newLiteral * length;
    const step = OVER_RELAXATION / curvature;
    const multiplier = given ?? Math.max(0, step * shortfall);
    if (!this.cycles.push(cycle, length, multiplier, step, idleRounds)) return false;
    for (let at = 0; at < length; at++) unclipped[cycle[at] >> 1] += multiplier * steps[cycle[at]];
    return true;
  }

  /** Solves a few subproblems, and then drops the cycles that have been idle for too long. */
  advance(mostIdleRounds: number): void {
    for (let done = 0; done < CENTRES.round; done++) this.kernels.advance(this.address, SWEEPS_PER_CENTRE);
    this.work += (CENTRES.round * SWEEPS_PER_CENTRE + 2) * this.sweepWork;
    this.cycles.dropIdle(mostIdleRounds);
  }

  /** constant + Σ y · side − Σ |reduced cost| / 2, less what rounding may have added. It lasts until the next probe. */
  prove(): Proof {
    const { cycles, scratch } = this;
    const { costs, rows, constant } = this.problem;
    const reduced = scratch.subarray(0, 2 * costs.length);
    const multipliers = scratch.subarray(reduced.length, reduced.length + cycles.count);
    multipliers.set(cycles.multipliers.subarray(0, cycles.count));
    let value = 0;
    let magnitude = 0;
    for (let edge = 0; edge < costs.length; edge++) magnitude += Math.abs((reduced[2 * edge] = costs[edge]));
    for (let row = 0; row < rows.length; row++) {
      const { edges, values, lower, upper, size } = rows[row];
      const multiplier = this.rowMultipliers[row];
      for (let at = 0; at < edges.length; at++) reduced[2 * edges[at]] -= multiplier * values[at];
      value += multiplier * (multiplier > 0 ? lower : upper);
      magnitude += Math.abs(multiplier) * size;
    }
    for (let edge = 0; edge < costs.length; edge++) reduced[2 * edge + 1] = -reduced[2 * edge];
    magnitude += this.kernels.repair(this.address, reduced.byteOffset, multipliers.byteOffset, REPAIR_PASSES);

    for (let cycle = 0; cycle < cycles.count; cycle++)
      value += multipliers[cycle] * (1 - (cycles.starts[cycle + 1] - cycles.starts[cycle]) / 2);
    for (let edge = 0; edge < costs.length; edge++) value -= Math.abs(reduced[2 * edge]) / 2;
    // No partial sum is larger than the magnitude, and no number goes through more operations than these.
    const operations = (REPAIR_PASSES + 2) * (cycles.count + rows.length + costs.length + 2);
    this.work += (REPAIR_PASSES + 1) * this.sweepWork;
    return { bound: constant + value - 2 * Number.EPSILON * (operations * magnitude + Math.abs(constant)), reduced };
  }

  /** For each of up to LANES literals, about how the LP's value changes in a few subproblems, once it is 1. */
  probe(literals: readonly number[]): number[] {
    const { pushed, probed, scratch, steps } = this;
    pushed.fill(NO_LITERAL).set(literals);
    const addresses = [pushed, scratch, probed].map(({ byteOffset }) => byteOffset);
    this.kernels.probe(this.address, SWEEPS_PER_CENTRE, CENTRES.probe, PUSH, ...addresses);
    this.work += WORK.probe * (CENTRES.probe * SWEEPS_PER_CENTRE + 1) * this.sweepWork;
    // The push is a cost of PUSH / step · (½ − z), of which the kernel leaves out the constant.
    return literals.map(
      (literal, lane) => probed[lane] + (literal === NO_LITERAL ? 0 : PUSH / steps[literal & ~1] / 2),
    );
  }

  saved(): Start {
    const { images, sources } = this.problem;
    const centre = new Float64Array(images.length);
    for (let old = 0; old < images.length; old++)
      if (images[old] >= 0) centre[old] = signOf(images[old]) * this.centre[images[old] >> 1];
    return { centre, cycles: this.cycles.saved(sources), rowMultipliers: this.rowMultipliers.slice() };
  }

  /** Of the layout, brought up to date. */
  private get address(): number {
    this.layout[1] = this.cycles.count;
    return this.layout.byteOffset;
  }

  /** Returns their arrays, in the order of the layout. */
  private loadRows(arena: Arena<KernelName>, start: Start | undefined): ArrayBufferView[] {
    const { rows } = this.problem;
    const starts = arena.uncleared(Int32Array, rows.length + 1);
    const edges = arena.uncleared(Int32Array, this.rowEntries);
    const values = arena.uncleared(Float64Array, this.rowEntries);
    const heads = arena.uncleared(Float64Array, 3 * rows.length);
    let length = (starts[0] = 0);
    rows.forEach((row, number) => {
      const multiplier = (this.rowMultipliers[number] =
        start && row.edges.length > 0 ? start.rowMultipliers[number] : 0);
      let curvature = 0;
      row.edges.forEach((edge, at) => {
        edges[length] = edge;
        values[length++] = row.values[at];
        curvature += row.values[at] ** 2 * this.steps[2 * edge];
        this.unclipped[edge] += multiplier * row.values[at] * this.steps[2 * edge];
      });
      starts[number + 1] = length;
      heads[3 * number] = row.lower;
      heads[3 * number + 1] = row.upper;
      heads[3 * number + 2] = curvature > 0 ? 1 / curvature : 0;
    });
    return [starts, edges, values, this.rowMultipliers, heads];
  }
}
