/**
 * What is left of a quadratic assignment: a permutation p costs
 *   bound + Σ_i linear[i, p(i)] + Σ_{i ≠ j} pairs[i, p(i), j, p(j)].
 * A round of `tighten` is Gilmore and Lawler's bound. It leaves the costs in a form from which the next round gains
 * more (Hahn and Grant). All numbers are whole, and small enough that nothing is rounded.
 */
import type { LinearAssignment } from "./linear-assignment.js";

/** Larger costs are lowered to this, which keeps every sum exact. */
export const LARGEST_COST = 2 ** 42;

/** Plain data, since it is a node's warm start. */
export interface Placements {
  readonly size: number;
  bound: number;
  readonly linear: Float64Array;
  readonly pairs: Float64Array;
  /** The whole problem's numbers for these rows and columns, ascending. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

export function emptyPlacements(size: number): Placements {
  const rows = new Int32Array(size).map((_, at) => at);
  const [linear, pairs] = [new Float64Array(size ** 2), new Float64Array(size ** 4)];
  return { size, bound: 0, linear, pairs, rows, columns: rows.slice() };
}

/** Makes `left` what remains of the parent once each row that has a column in `placed` has taken it. */
export function restrict(
  left: Placements,
  parent: Placements,
  placed: readonly (number | undefined)[],
  isAllowed: (row: number, column: number) => boolean,
): void {
  const { size, linear, pairs } = left;
  const cells = parent.size ** 2;
  const given = parent.pairs;
  const taken = placed.flatMap((column, row) => (column === undefined ? [] : row * parent.size + column));
  const costOf = (cell: number, before: number): number => {
    let cost = parent.linear[cell];
    for (let at = 0; at < before; at++) cost += given[cell * cells + taken[at]] + given[taken[at] * cells + cell];
    return cost;
  };
  left.bound = taken.reduce((bound, cell, at) => bound + costOf(cell, at), parent.bound);
  const rows = [...placed.keys()].filter((row) => placed[row] === undefined);
  const columns = [...placed.keys()].filter((column) => !placed.includes(column));
  const cellOf = new Int32Array(size * size);
  for (let i = 0; i < size; i++) {
    left.rows[i] = parent.rows[rows[i]];
    left.columns[i] = parent.columns[columns[i]];
    for (let a = 0; a < size; a++) cellOf[i * size + a] = rows[i] * parent.size + columns[a];
  }
  for (let i = 0, own = 0; i < size; i++)
    for (let a = 0; a < size; a++, own++) {
      const cell = cellOf[own];
      linear[own] = isAllowed(left.rows[i], left.columns[a]) ? costOf(cell, taken.length) : Infinity;
      // Nothing reads the pairs of a forbidden placement.
      if (linear[own] === Infinity) continue;
      for (let other = 0; other < cellOf.length; other++)
        pairs[own * cellOf.length + other] = given[cell * cells + cellOf[other]];
    }
}

/** Raises the bound by the linear costs alone, and forbids the placements that take it past the cutoff. */
export function collect(placements: Placements, solver: LinearAssignment, cutoff: number): void {
  const { linear } = placements;
  placements.bound += solver.reduce(linear, placements.size);
  for (let cell = 0; cell < linear.length; cell++)
    linear[cell] =
      placements.bound + linear[cell] > cutoff || linear[cell] === Infinity ? Infinity : capped(linear[cell]);
}

/** Each placement in turn finds the cheapest way to place the rest, given what the others have left of the pairs. */
export function tighten(placements: Placements, solver: LinearAssignment, cutoff: number): void {
  const { size, linear, pairs } = placements;
  const { matrix: inner } = solver;
  const cells = size * size;
  // For now each linear cost is thought of as spread over the pairs of its placement.
  const spread = linear.map((cost) => Math.floor(cost / (size - 1)));
  for (let i = 0, own = 0; i < size; i++)
    for (let a = 0; a < size; a++, own++) {
      if (linear[own] === Infinity) continue;
      for (let j = 0, at = 0; j < size; j++)
        for (let b = 0; b < size && j !== i; b++) {
          if (b === a) continue;
          const other = j * size + b;
          const mirror = other * cells + own;
          let cost = spread[other] === Infinity ? Infinity : pairs[own * cells + other] + pairs[mirror] + spread[own];
          if (cost === Infinity) pairs[mirror] = Infinity;
          else if (other < own) pairs[mirror] = 0;
          else {
            const half = Math.floor((cost + spread[other]) / 2);
            pairs[mirror] = cost - half;
            cost = half;
          }
          inner[at++] = cost < Infinity ? capped(cost) : cost;
        }
      linear[own] += solver.reduce(inner, size - 1) - spread[own] * (size - 1);
      if (linear[own] === Infinity) spread[own] = Infinity;
      for (let j = 0, at = 0; j < size; j++)
        for (let b = 0; b < size && j !== i; b++) if (b !== a) pairs[own * cells + j * size + b] = inner[at++];
      solver.work += 18 * cells;
    }
  collect(placements, solver, cutoff);
}

function capped(cost: number): number {
  return cost < LARGEST_COST ? cost : LARGEST_COST;
}
