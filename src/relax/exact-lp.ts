/**
 * The simplex method in exact fractions, for small programs. Each row's value is a variable with the row's bounds, and
 * a dense tableau gives the basic variables in terms of the others. The first phase minimises the sum of violations.
 */
import { compare, Fraction, minus, opposite, over, partsOf, plus, signOf, times, toNumber } from "../base/fraction.js";

export interface ExactRow {
  readonly columns: readonly number[];
  readonly values: readonly Fraction[];
  readonly lower?: Fraction | undefined;
  readonly upper?: Fraction | undefined;
}

/** Minimised. A bound that is undefined is infinite. */
export interface ExactLp {
  readonly cost: readonly Fraction[];
  readonly lower: readonly (Fraction | undefined)[];
  readonly upper: readonly (Fraction | undefined)[];
  readonly rows: readonly ExactRow[];
}

export type ExactAnswer =
  | { status: "optimal"; value: Fraction; point: Fraction[] }
  | { status: "infeasible" }
  | { status: "unbounded"; point: Fraction[] };

/** After so many steps of length 0, Bland's rule takes over, which cannot cycle. */
const MOST_IDLE_STEPS = 20;
/** In about nanoseconds: to pass an entry, to update one, and more for each bit of it, which Euclid's algorithm takes. */
const WORK = { entry: 10, update: 300, bit: 50 };

/** Undefined once the work, in about nanoseconds, is used up. */
export function solveExactLp(lp: ExactLp, mostWork: number): ExactAnswer | undefined {
  const entries = (lp.rows.length + 1) * lp.cost.length;
  if (WORK.entry * entries > mostWork) return undefined;
  const tableau = new Tableau(lp);
  if (tableau.hasCrossedBounds()) return { status: "infeasible" };
  for (let idleSteps = 0; tableau.work <= mostWork; tableau.work += WORK.entry * entries) {
    const violations = tableau.slopesOfViolations();
    const slopes = violations ?? tableau.reducedCosts;
    const entering = tableau.entering(slopes, idleSteps > MOST_IDLE_STEPS);
    if (entering < 0 && violations !== undefined) return { status: "infeasible" };
    if (entering < 0) {
      const point = tableau.point();
      return {
        status: "optimal",
        value: point.reduce((sum, x, at) => plus(sum, times(x, lp.cost[at])), Fraction.ZERO),
        point,
      };
    }
    const step = tableau.move(entering, -signOf(slopes[entering]));
    if (step === undefined) return { status: "unbounded", point: tableau.point() };
    idleSteps = signOf(step) === 0 ? idleSteps + 1 : 0;
  }
  return undefined;
}

class Tableau {
  work = 0;
  readonly reducedCosts: Fraction[];
  /** rows[i][k] is the change of basic[i] for a unit of nonbasic[k]. */
  private readonly rows: Fraction[][];
  private readonly basic: number[];
  private readonly nonbasic: number[];
  private readonly lower: (Fraction | undefined)[];
  private readonly upper: (Fraction | undefined)[];
  private readonly values: Fraction[];

  constructor({ cost, lower, upper, rows }: ExactLp) {
    this.reducedCosts = [...cost];
    this.nonbasic = cost.map((_, column) => column);
    this.basic = rows.map((_, row) => cost.length + row);
    this.lower = [...cost.map((_, column) => lower[column]), ...rows.map((row) => row.lower)];
    this.upper = [...cost.map((_, column) => upper[column]), ...rows.map((row) => row.upper)];
    this.values = cost.map(
      (value, at) => (signOf(value) < 0 ? upper[at] : lower[at]) ?? lower[at] ?? upper[at] ?? Fraction.ZERO,
    );
    this.rows = rows.map(({ columns, values }) => {
      const row = cost.map(() => Fraction.ZERO);
      columns.forEach((column, at) => (row[column] = plus(row[column], values[at])));
      this.values.push(
        columns.reduce((sum, column, at) => plus(sum, times(values[at], this.values[column])), Fraction.ZERO),
      );
      return row;
    });
  }

  point(): Fraction[] {
    return this.values.slice(0, this.nonbasic.length);
  }

  hasCrossedBounds(): boolean {
    return this.lower.some((least, at) => least && this.upper[at] && compare(least, this.upper[at]) > 0);
  }

  /** Undefined at a feasible point. */
  slopesOfViolations(): Fraction[] | undefined {
    let slopes: Fraction[] | undefined;
    this.rows.forEach((row, at) => {
      const side = this.violatedSide(this.basic[at]);
      if (side === 0) return;
      slopes = row.map((entry, place) => (side > 0 ? plus : minus)(slopes?.[place] ?? Fraction.ZERO, entry));
      this.charge(row);
    });
    return slopes;
  }

  /** The place of the steepest nonbasic variable that can move downhill, or of the first such variable; else −1. */
  entering(slopes: readonly Fraction[], takesFirst: boolean): number {
    let [best, bestScore] = [-1, -Infinity];
    this.nonbasic.forEach((variable, place) => {
      if (signOf(slopes[place]) === 0) return;
      const end = this.endOf(variable, -signOf(slopes[place]));
      if (end !== undefined && compare(end, this.values[variable]) === 0) return;
      const score = takesFirst ? -variable : Math.abs(toNumber(slopes[place]));
      if (score > bestScore) [best, bestScore] = [place, score];
    });
    return best;
  }

  /** Moves a nonbasic variable until some variable meets a bound. Returns its change; undefined if none ever does. */
  move(place: number, direction: number): Fraction | undefined {
    const { rows, basic, values } = this;
    const variable = this.nonbasic[place];
    const ownEnd = this.endOf(variable, direction);
    let step = ownEnd && minus(ownEnd, values[variable]);
    let leaving = -1;
    for (let row = 0; row < rows.length; row++) {
      const heading = direction * signOf(rows[row][place]);
      if (heading === 0) continue;
      const side = this.violatedSide(basic[row]);
      const end = side === heading ? undefined : this.endOf(basic[row], side || heading);
      if (end === undefined) continue;
      const reach = over(minus(end, values[basic[row]]), rows[row][place]);
      const order = step === undefined ? -1 : direction * compare(reach, step);
      if (order < 0 || (order === 0 && leaving >= 0 && basic[row] < basic[leaving])) [step, leaving] = [reach, row];
    }
    if (step === undefined) return undefined;
    values[variable] = plus(values[variable], step);
    for (let row = 0; row < rows.length; row++) {
      if (signOf(rows[row][place]) !== 0) values[basic[row]] = plus(values[basic[row]], times(rows[row][place], step));
    }
    this.charge(
      basic.filter((_, row) => signOf(rows[row][place]) !== 0).map((moved) => values[moved]),
      3,
    );
    if (leaving >= 0) this.pivot(leaving, place);
    return step;
  }

  private pivot(leaving: number, place: number): void {
    const inverse = over(Fraction.ONE, this.rows[leaving][place]);
    const solved = this.rows[leaving].map((entry) => (signOf(entry) === 0 ? entry : opposite(times(entry, inverse))));
    solved[place] = inverse;
    this.rows[leaving] = solved;
    const filled = [...solved.keys()].filter((at) => signOf(solved[at]) !== 0);
    for (const row of [...this.rows, this.reducedCosts]) {
      const factor = row[place];
      if (row === solved || signOf(factor) === 0) continue;
      row[place] = Fraction.ZERO;
      for (const at of filled) row[at] = plus(row[at], times(factor, solved[at]));
      this.charge(filled.map((at) => row[at]));
    }
    [this.basic[leaving], this.nonbasic[place]] = [this.nonbasic[place], this.basic[leaving]];
  }

  /** For updates of each of these entries. One of them stands for the length of all. */
  private charge(entries: readonly Fraction[], updates = 1): void {
    const filled = entries.filter((entry) => signOf(entry) !== 0);
    const bits = 4 * partsOf(filled[filled.length >> 1] ?? Fraction.ZERO)[1].toString(16).length;
    this.work += updates * filled.length * (WORK.update + WORK.bit * bits * (1 + bits / 1000));
  }

  private endOf(variable: number, direction: number): Fraction | undefined {
    return direction > 0 ? this.upper[variable] : this.lower[variable];
  }

  /** −1 below the lower bound, 1 above the upper one, else 0. */
  private violatedSide(variable: number): number {
    const [least, most, value] = [this.lower[variable], this.upper[variable], this.values[variable]];
    return least && compare(value, least) < 0 ? -1 : most && compare(value, most) > 0 ? 1 : 0;
  }
}
