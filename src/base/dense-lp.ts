/**
 * Maximises a linear function under rows that arrive as they are violated: the dual simplex method, with a dense
 * inverse. It goes on from its last basis. Numbers should be scaled to about 1, and the caller checks the answer.
 */
import { addMultiple, range } from "./vectors.js";

/** Σ values[k] · y[columns[k]] ≤ limit. */
export interface Halfspace {
  readonly columns: readonly number[];
  readonly values: readonly number[];
  readonly limit: number;
}

/** A row that holds with equality. Moving along `edge` changes it by 1, and no other such row. */
export interface Binding {
  row: Halfspace;
  readonly edge: Float64Array;
  /** Not negative. The gains are the sum of the rows times their multipliers. */
  multiplier: number;
}

/** Finds a row that the point violates, if there is one. */
export type RowSource = (point: Float64Array) => Halfspace | undefined;

const LEAST_PIVOT = 1e-9;
const LEAST_VIOLATION = 1e-11;
/** Smaller entries and multipliers are rounding. */
const NEGLIGIBLE = 1e-13;
const PIVOTS_PER_REFINEMENT = 16;

export class DenseLp {
  readonly point: Float64Array;
  /** Each multiplier's share of an infinitesimal change of the gains, which breaks ties and so prevents cycling. */
  private readonly nudges: number[];
  /** Of a pivot: the entering row along each edge, and the entries of the edge that it takes over. */
  private readonly rates: Float64Array;
  private readonly moving: Int32Array;
  private readonly entries: Float64Array;

  constructor(readonly basis: readonly Binding[]) {
    [this.point, this.rates, this.entries] = [0, 0, 0].map(() => new Float64Array(basis.length));
    this.moving = new Int32Array(basis.length);
    this.nudges = basis.map((_, at) => 1 + Math.sqrt(2 + at * Math.PI));
  }

  /** On "optimal", no row is violated at `point`. */
  maximise(violatedRow: RowSource, mostPivots: number): "optimal" | "infeasible" | "stalled" {
    let unrefined = PIVOTS_PER_REFINEMENT;
    for (let pivots = 0; pivots <= mostPivots; pivots++) {
      if (unrefined === PIVOTS_PER_REFINEMENT) {
        this.refine();
        unrefined = 0;
      }
      const row = violatedRow(this.point);
      if (row !== undefined && this.enter(row)) unrefined++;
      else if (unrefined > 0) unrefined = PIVOTS_PER_REFINEMENT;
      else return row === undefined ? "optimal" : "infeasible";
    }
    return "stalled";
  }

  /** Puts the point back on its rows, so that rounding does not pile up. The second pass corrects that in the edges. */
  private refine(): void {
    const { basis, point } = this;
    for (const { row, edge } of [...basis, ...basis]) addMultiple(point, row.limit - heightOf(row, point), edge);
  }

  /** False if no edge leads into the row. */
  private enter(row: Halfspace): boolean {
    const { basis, nudges, point } = this;
    const { rates, moving, entries } = this;
    let [step, position] = [Infinity, -1];
    for (let at = 0; at < basis.length; at++) {
      rates[at] = heightOf(row, basis[at].edge);
      if (rates[at] > LEAST_PIVOT) step = Math.min(step, (basis[at].multiplier + NEGLIGIBLE) / rates[at]);
    }
    for (let at = 0; at < basis.length; at++) {
      if (!(rates[at] > LEAST_PIVOT && basis[at].multiplier / rates[at] <= step)) continue;
      if (position < 0 || nudges[at] / rates[at] < nudges[position] / rates[position]) position = at;
    }
    if (position < 0) return false;
    const entered = basis[position];
    entered.row = row;
    entered.multiplier /= rates[position];
    nudges[position] /= rates[position];
    let count = 0;
    for (let column = 0; column < point.length; column++) {
      if (entered.edge[column] === 0) continue;
      moving[count] = column;
      entries[count++] = entered.edge[column] /= rates[position];
    }
    for (let at = 0; at < basis.length; at++) {
      const other = basis[at];
      const rate = rates[at];
      if (at === position || Math.abs(rate) <= NEGLIGIBLE) continue;
      other.multiplier = Math.max(0, other.multiplier - rate * entered.multiplier);
      nudges[at] -= rate * nudges[position];
      for (let own = 0, { edge } = other; own < count; own++) edge[moving[own]] -= rate * entries[own];
    }
    addMultiple(point, row.limit - heightOf(row, point), entered.edge);
    return true;
  }
}

/** Maximises gains · y from the best corner of 0 ≤ y ≤ uppers. `rows` are the box's, and more may be added to them. */
export function boxedLp(gains: readonly number[], uppers: readonly number[]): { lp: DenseLp; rows: Halfspace[] } {
  const rows: Halfspace[] = [];
  const basis = gains.map((gain, column): Binding => {
    const lower = { columns: [column], values: [-1], limit: 0 };
    const upper = { columns: [column], values: [1], limit: uppers[column] };
    rows.push(lower, upper);
    const edge = new Float64Array(gains.length).fill(gain > 0 ? 1 : -1, column, column + 1);
    return { row: gain > 0 ? upper : lower, edge, multiplier: Math.abs(gain) };
  });
  return { lp: new DenseLp(basis), rows };
}

export function mostViolatedOf(rows: readonly Halfspace[]): RowSource {
  return (point) => {
    let worst: Halfspace | undefined;
    let most = LEAST_VIOLATION + (NEGLIGIBLE / 100) * point.reduce((size, entry) => Math.max(size, entry), 0);
    for (const row of rows) {
      const excess = heightOf(row, point) - row.limit;
      if (excess > most) [worst, most] = [row, excess];
    }
    return worst;
  };
}

/** normal · y ≤ limit, where the normal starts at column `first`. */
export function halfspaceOf(normal: ArrayLike<number>, limit: number, first = 0): Halfspace {
  const used = range(normal.length).filter((at) => normal[at] !== 0);
  return { columns: used.map((at) => first + at), values: used.map((at) => normal[at]), limit };
}

export function heightOf({ columns, values }: Halfspace, point: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < columns.length; at++) sum += values[at] * point[columns[at]];
  return sum;
}
