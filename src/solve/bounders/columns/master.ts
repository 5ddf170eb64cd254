/**
 * The master LP of a node, solved through its dual: maximise Σ side·π + Σ blocks·σ, where each column of a group has
 * Σ prices + σ ≤ cost. The prices stay in a box that moves only when it binds (Marsten, Hogan and Blankenship), so no
 * column is needed to begin with, and those that are found early are of use.
 */
import { DenseLp, mostViolatedOf, type Binding, type Halfspace } from "../../../base/dense-lp.js";
import type { Decomposition, Group, Share } from "./decomposition.js";

const PIVOTS_PER_ROW = 50;
const LEAST_WEIGHT = 1e-9;

/** The price of a linking row's side. It is not negative for a lower side, and not positive for an upper. */
interface Dual {
  readonly link: number;
  readonly side: number;
  readonly least: number;
  readonly most: number;
}

export class Master {
  work = 0;
  private readonly duals: readonly Dual[];
  private readonly lp: DenseLp;
  /** The upper and the lower end of each price's box. */
  private readonly walls: { columns: number[]; values: number[]; limit: number }[] = [];
  private rows: Halfspace[];
  private readonly columns = new Map<Halfspace, Omit<Share, "weight">>();
  private readonly dualsOfLink: readonly number[][];

  /** `scale` is the size of a typical price. */
  constructor(
    private readonly decomposition: Decomposition,
    private readonly groups: readonly Group[],
    private readonly scale: number,
  ) {
    this.duals = decomposition.links.flatMap(({ lower, upper }, link): Dual[] => {
      if (lower === upper) return [{ link, side: lower, least: -Infinity, most: Infinity }];
      const sides = [
        { link, side: lower, least: 0, most: Infinity },
        { link, side: upper, least: -Infinity, most: 0 },
      ];
      return sides.filter(({ side }) => Number.isFinite(side));
    });
    this.dualsOfLink = decomposition.links.map((_, link) =>
      this.duals.flatMap((dual, at) => (dual.link === link ? [at] : [])),
    );
    const gains = [...this.duals.map(({ side }) => side), ...groups.map(({ blocks }) => blocks.length)];
    const basis = gains.map((gain, column): Binding => {
      const [upper, lower] = [1, -1].map((sign) => ({ columns: [column], values: [sign], limit: 0 }));
      this.walls.push(upper, ...(column < this.duals.length ? [lower] : []));
      const edge = new Float64Array(gains.length).fill(gain > 0 ? 1 : -1, column, column + 1);
      return { row: gain > 0 ? upper : lower, edge, multiplier: Math.abs(gain) };
    });
    this.lp = new DenseLp(basis);
    this.rows = [...this.walls];
  }

  /** By linking row. */
  get prices(): Float64Array {
    const prices = new Float64Array(this.decomposition.links.length);
    this.duals.forEach(({ link, least, most }, at) => {
      prices[link] += Math.max(least, Math.min(most, this.scale * this.lp.point[at]));
    });
    return prices;
  }

  /** σ: a column of the group is wanted if its cost less its prices is below this. */
  levelOf(group: number): number {
    return this.scale * this.lp.point[this.duals.length + group];
  }

  /** True if the columns in the solution do not meet the linking rows, or do not fill a group. */
  get isBoxed(): boolean {
    return this.lp.basis.some(({ row, multiplier }) => {
      if (multiplier <= LEAST_WEIGHT || this.columns.has(row)) return false;
      const dual = this.duals.at(row.columns[0]);
      return dual === undefined || row.limit !== 0 || (row.values[0] > 0 ? dual.most : dual.least) !== 0;
    });
  }

  get shares(): Share[] {
    return this.lp.basis.flatMap(({ row, multiplier: weight }) => {
      const column = this.columns.get(row);
      return column && weight > LEAST_WEIGHT ? [{ ...column, weight }] : [];
    });
  }

  /** `ceilings` cap each group's σ. */
  moveBox(centre: Float64Array, radius: number, ceilings: readonly number[]): void {
    const { walls, duals, scale } = this;
    duals.forEach(({ link, least, most }, at) => {
      const middle = Math.max(least, Math.min(most, centre[link]));
      walls[2 * at].limit = Math.min(most, middle + radius) / scale;
      walls[2 * at + 1].limit = -Math.max(least, middle - radius) / scale;
    });
    ceilings.forEach((ceiling, group) => (walls[2 * duals.length + group].limit = ceiling / scale));
  }

  add(group: number, items: Int32Array, cost: number): void {
    const { links } = this.decomposition.kinds[this.groups[group].kind];
    const sums = new Map([[this.duals.length + group, 1]]);
    for (const item of items)
      for (const [link, coefficient] of links[item])
        for (const dual of this.dualsOfLink[link]) sums.set(dual, (sums.get(dual) ?? 0) + coefficient);
    const row = { columns: [...sums.keys()], values: [...sums.values()], limit: cost / this.scale };
    this.rows.push(row);
    this.columns.set(row, { group: this.groups[group], items });
    this.work += 1000 + 200 * items.length;
  }

  /** False if rounding has kept it from an optimum. Any prices still give a bound. */
  solve(): boolean {
    const { lp, rows } = this;
    const size = lp.point.length;
    const scanWork = rows.reduce((sum, { columns }) => sum + 6 + 2.5 * columns.length, 0);
    const mostViolated = mostViolatedOf(rows);
    const status = lp.maximise((point) => {
      this.work += 3000 + scanWork + size * (150 + size);
      return mostViolated(point);
    }, PIVOTS_PER_ROW * size);
    // Columns that have left the basis can be found again, and would slow every pivot.
    if (rows.length > this.walls.length + 8 * size) {
      const binding = new Set(lp.basis.map(({ row }) => row));
      this.rows = rows.filter((row, at) => at < this.walls.length || at >= rows.length - 4 * size || binding.has(row));
    }
    return status === "optimal";
  }
}
