/**
 * Principal pivoting (Cottle and Dantzig) for a convex quadratic on a box, with rows. The unknowns z are the variables and
 * the rows' multipliers, and w = Mz + q is the gradient of the Lagrangian. Each unknown is basic, with w = 0, or rests at a
 * bound, with w pushing it there. The tableau is M swept on the basic ones (Goodnight), so one column says how all
 * respond to one. M is positive definite on the variables and negative definite on the multipliers, so no pivot is 0.
 * The result may be inexact: callers prove their bounds from it.
 */

const TOLERANCE = 1e-7;
const PIVOTS_PER_UNKNOWN = 10;
const WORK_BETWEEN_LOOKS = 1e6;

export class Tableau {
  work = 0;
  /** The lower triangle, by rows. */
  readonly entries: Float64Array;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isBasic: Uint8Array;
  private readonly column: Float64Array;

  /** All entries are 0 at first. Variables come before multipliers, and should be scaled to about 1, as should M. */
  constructor(
    readonly size: number,
    readonly variables: number,
  ) {
    const room = new Float64Array(startOf(size) + 5 * size);
    const vector = (at: number): Float64Array => room.subarray(at * size, (at + 1) * size);
    [this.values, this.gradient, this.lower, this.upper, this.column] = [0, 1, 2, 3, 4].map(vector);
    this.entries = room.subarray(5 * size);
    this.isBasic = new Uint8Array(size);
  }

  /** A copy with only these unknowns, ascending. The others must not be basic, and stay where they are. */
  restrictedTo(kept: readonly number[]): Tableau {
    const copy = new Tableau(kept.length, kept.length - (this.size - this.variables));
    const [from, to] = [this.entries, copy.entries];
    for (let i = 0, at = 0; i < kept.length; i++) {
      const own = kept[i];
      for (let j = 0, start = startOf(own); j <= i; j++) to[at++] = from[start + kept[j]];
      copy.values[i] = this.values[own];
      copy.gradient[i] = this.gradient[own];
      copy.lower[i] = this.lower[own];
      copy.upper[i] = this.upper[own];
      copy.isBasic[i] = this.isBasic[own];
    }
    copy.work = 3000 + 3 * to.length;
    return copy;
  }

  /** How fast the minimum rises as a basic variable is moved away from it, if the same unknowns stay basic. */
  curvatureOf(variable: number): number {
    return -1 / this.entries[startOf(variable) + variable];
  }

  solve(isOver: () => boolean): void {
    for (let left = PIVOTS_PER_UNKNOWN * this.size, nextLook = WORK_BETWEEN_LOOKS; left > 0;) {
      if (this.work > nextLook) {
        if (isOver()) return;
        nextLook = this.work + WORK_BETWEEN_LOOKS;
      }
      let [worst, most] = [-1, TOLERANCE];
      for (let own = 0; own < this.size; own++) {
        const violation = this.violationOf(own);
        if (violation > most) [worst, most] = [own, violation];
      }
      if (worst < 0) return;
      const target = this.targetOf(worst);
      do left--;
      while (!this.drive(worst, target) && left > 0);
    }
  }

  private violationOf(own: number): number {
    const value = this.values[own];
    const outside = Math.max(this.lower[own] - value, value - this.upper[own]);
    return this.isBasic[own] === 1 || outside > 0 ? outside : -this.pushOn(own) * this.gradient[own];
  }

  /** The sign of a gradient that holds a resting unknown at its bound; 0 if it is fixed. One with no bound wants 0. */
  private pushOn(own: number): number {
    const value = this.values[own];
    if (this.lower[own] === this.upper[own]) return 0;
    if (this.lower[own] === -Infinity) return -Math.sign(this.gradient[own]);
    return (value === this.lower[own]) === own < this.variables ? 1 : -1;
  }

  /** The bound at which an unknown that is out of place will rest, unless it becomes basic on its way there. */
  private targetOf(own: number): number {
    const { lower, upper, values, gradient } = this;
    if (values[own] < lower[own] || values[own] > upper[own]) return values[own] < lower[own] ? lower[own] : upper[own];
    return gradient[own] < 0 === own < this.variables ? upper[own] : lower[own];
  }

  /** Moves an unknown towards its place, until another that is in place would leave it. True once it is there. */
  private drive(driven: number, target: number): boolean {
    const { size, values, gradient, lower, upper, isBasic } = this;
    const column = this.loadColumn(driven);
    const wasBasic = isBasic[driven] === 1;
    let step = wasBasic ? (values[driven] - target) / column[driven] : target - values[driven];
    const toZero = -gradient[driven] / column[driven];
    const enters = !wasBasic && lower[driven] < upper[driven] && Math.abs(toZero) < Math.abs(step);
    if (enters) step = toZero;

    let blocking = -1;
    for (let own = 0; own < size; own++) {
      const change = column[own] * step;
      if (own === driven || change === 0) continue;
      let room: number;
      if (isBasic[own] === 1) room = change > 0 ? values[own] - lower[own] : upper[own] - values[own];
      else room = this.pushOn(own) * change < 0 ? -Math.sign(change) * gradient[own] : Infinity;
      // With a little more room, ties go to the largest pivot (Harris).
      const allowed = Math.max(room, 0) + TOLERANCE / 100;
      if (allowed >= Math.abs(change) || room < -TOLERANCE) continue;
      step *= allowed / Math.abs(change);
      blocking = own;
    }
    for (let own = 0; own < size; own++) {
      if (isBasic[own] === 1) values[own] -= column[own] * step;
      else gradient[own] += column[own] * step;
    }
    if (wasBasic) gradient[driven] += step;
    else values[driven] += step;
    this.work += 25 * size;

    if (blocking >= 0) {
      if (isBasic[blocking] === 1) values[blocking] = column[blocking] * step > 0 ? lower[blocking] : upper[blocking];
      gradient[blocking] = 0;
      this.sweep(blocking);
      return false;
    }
    if (enters) gradient[driven] = 0;
    else values[driven] = target;
    if (enters || wasBasic) this.sweep(driven);
    return true;
  }

  private loadColumn(own: number): Float64Array {
    const { size, entries, column } = this;
    for (let j = 0, start = startOf(own); j <= own; j++) column[j] = entries[start + j];
    for (let i = own + 1, at = startOf(i) + own; i < size; at += ++i) column[i] = entries[at];
    return column;
  }

  private sweep(own: number): void {
    const { size, entries } = this;
    const column = this.loadColumn(own);
    const inverse = 1 / column[own];
    for (let i = 0, start = 0; i < size; start += ++i) {
      const factor = column[i] * inverse;
      for (let j = 0; j <= i; j++) entries[start + j] -= factor * column[j];
    }
    const factor = this.isBasic[own] === 1 ? -inverse : inverse;
    for (let j = 0, start = startOf(own); j < own; j++) entries[start + j] = factor * column[j];
    for (let i = own + 1, at = startOf(i) + own; i < size; at += ++i) entries[at] = factor * column[i];
    entries[startOf(own) + own] = -inverse;
    this.isBasic[own] ^= 1;
    this.work += 1.2 * entries.length;
  }
}

/** Of a row in a lower triangle. */
export function startOf(row: number): number {
  return (row * (row + 1)) >> 1;
}
