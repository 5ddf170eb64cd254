/**
 * What a node has left to decide after dual ascent, as a network of pairs with whole costs: the free variables, their
 * live values, and what the tables still hold. No cost is negative. Each is rounded down to a unit of about 2^−24 of the
 * gap, so 32 bits are enough however large the model's numbers are. A table on more than two free variables becomes a
 * hidden variable, with a value for each entry that is within the gap.
 */
import type { Domains } from "../../network/domains.js";
import type { Arc, DualAscent } from "../../network/dual-ascent.js";
import type { Network, SideRow } from "../../network/network.js";

export const MOST_GAP = 2 ** 24;
/** For a cost that is far beyond the gap. */
const FORBIDDEN = 2 ** 28;
/** Whole multipliers need small weights to be fine enough. */
const MOST_WEIGHT = 2 ** 12;
/** For a side that a row lacks, and for a multiplier. */
const FAR = 2 ** 30;
/** A variable, an arc or a member of a row takes as long to set up as so many costs. */
const OVERHEAD = 64;

export interface ResidualVariable {
  /** Its number in the network; −1 if it is hidden. */
  readonly source: number;
  /** The network's values, ascending. */
  readonly values: Int32Array;
  readonly costs: Int32Array;
}

export interface Pair {
  /** `earlier` < `later`. */
  readonly earlier: number;
  readonly later: number;
  /** The value of `later` changes fastest. */
  readonly costs: Int32Array;
}

export interface WholeRow {
  readonly members: readonly number[];
  readonly weights: readonly Int32Array[];
  readonly lower: number;
  readonly upper: number;
  /** The values' costs already hold it. */
  readonly multiplier: number;
}

/** A point of the node costs at least base + unit · (its costs here + each row's multiplier · (side − activity)). */
export interface Residual {
  readonly base: number;
  readonly unit: number;
  readonly variables: readonly ResidualVariable[];
  readonly pairs: readonly Pair[];
  readonly rows: readonly WholeRow[];
}

/** About the number of costs that `residualOf` would write. */
export function sizeOfResidual({ rows }: Network, { counts }: Domains, { free, arcs }: DualAscent): number {
  let size = rows.reduce((sum, { members }) => sum + OVERHEAD * members.length, OVERHEAD * free.length);
  for (const variable of free)
    for (const { table } of arcs[variable]) {
      const entries = table.scope.reduce((product, own) => product * counts[own], 1);
      size += OVERHEAD + (table.scope.length === 2 ? entries : 2 * entries * counts[variable]);
    }
  return size;
}

/** The ascent must have swept the present domains, or wider ones. Only points up to the finite `cutoff` are kept. */
export function residualOf(network: Network, domains: Domains, ascent: DualAscent, cutoff: number): Residual {
  return new ResidualBuilder(network, domains, ascent, cutoff).build();
}

class ResidualBuilder {
  private base: number;
  private readonly unit: number;
  private readonly variables: ResidualVariable[] = [];
  private readonly pairs: Pair[] = [];
  /** For each of the network's variables, its number here, or −1. */
  private readonly places: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly domains: Domains,
    private readonly ascent: DualAscent,
    cutoff: number,
  ) {
    this.base = ascent.floor;
    // Half of the range is left for what rounding the rows takes from the base.
    this.unit = 2 ** Math.ceil(Math.log2(Math.max(2 * (cutoff - this.base), 1e-200) / MOST_GAP));
    this.places = new Int32Array(network.sizes.length).fill(-1);
  }

  build(): Residual {
    const { network, ascent, variables, pairs, unit } = this;
    const { counts, live } = this.domains;
    for (const source of ascent.free) {
      const values = live.slice(network.first[source], network.first[source] + counts[source]).sort();
      const costs = values.map((value) => this.whole(ascent.excessOf(source, value)));
      this.places[source] = variables.push({ source, values, costs }) - 1;
    }
    for (const source of ascent.free)
      for (const arc of ascent.arcs[source]) if (arc.firstFree === source) this.addTable(arc);
    const rows = network.rows.flatMap((row, at) => this.wholeRow(row, ascent.multiplierOf(at)) ?? []);
    return { base: this.base, unit, variables, pairs, rows };
  }

  private whole(cost: number): number {
    return cost > 0 ? Math.min(cost / this.unit, FORBIDDEN) | 0 : 0;
  }

  private addTable({ table, offsets }: Arc): void {
    const { variables, places } = this;
    const { scope, strides, costs, weight } = table;
    const { duals } = this.ascent;
    // The entries at the live values, the last variable's changing fastest, and what has been moved from each.
    let entries = [0];
    let moved = [0];
    scope.forEach((source, at) => {
      const isFree = places[source] >= 0;
      const values = isFree ? variables[places[source]].values : [this.domains.live[this.network.first[source]]];
      const [longer, more]: number[][] = [[], []];
      for (let known = 0; known < entries.length; known++)
        for (let next = 0; next < values.length; next++) {
          longer.push(entries[known] + strides[at] * values[next]);
          more.push(isFree ? moved[known] + duals[offsets[at] + values[next]] : moved[known]);
        }
      [entries, moved] = [longer, more];
    });
    const left = new Int32Array(entries.length);
    for (let at = 0; at < left.length; at++) left[at] = this.whole(weight * costs[entries[at]] - moved[at]);
    const free = scope.map((source) => places[source]).filter((place) => place >= 0);
    if (free.length === 2) this.pairs.push({ earlier: free[0], later: free[1], costs: left });
    else this.addHidden(free, left);
  }

  private addHidden(scope: readonly number[], table: Int32Array): void {
    const { variables, pairs } = this;
    // The first entry always stays, so that there is a value.
    const values = Int32Array.from(table.keys()).filter((entry) => entry === 0 || table[entry] <= MOST_GAP);
    const later = variables.push({ source: -1, values, costs: values.map((entry) => table[entry]) }) - 1;
    let stride = table.length;
    for (const earlier of scope) {
      const size = variables[earlier].values.length;
      stride /= size;
      const costs = new Int32Array(size * values.length).fill(FORBIDDEN);
      values.forEach((entry, at) => (costs[(Math.floor(entry / stride) % size) * values.length + at] = 0));
      pairs.push({ earlier, later, costs });
    }
  }

  /** Weights are scaled by a power of two and rounded, and the sides give way by as much. Undefined if none is left. */
  private wholeRow({ members, weights, lower, upper }: SideRow, multiplier: number): WholeRow | undefined {
    const { variables, places } = this;
    const open: { place: number; own: number[] }[] = [];
    let [settled, size, largest, isWhole] = [0, 0, 0, true];
    members.forEach((source, at) => {
      const place = places[source];
      const values = place < 0 ? [this.domains.live[this.network.first[source]]] : variables[place].values;
      const own = Array.from(values, (value) => weights[at][value]);
      const heaviest = own.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
      size += heaviest;
      isWhole &&= own.every(Number.isInteger);
      if (own.every((weight) => weight === own[0])) return void (settled += own[0]);
      largest = Math.max(largest, heaviest);
      open.push({ place, own });
    });
    if (open.length === 0) return undefined;
    const most = Math.min(MOST_WEIGHT, FAR / 4 / open.length);
    const scale = isWhole && largest <= most ? 1 : 2 ** Math.floor(Math.log2(most / largest));
    let error = isWhole ? 0 : scale * size * (members.length + 4) * Number.EPSILON;
    for (const { own } of open)
      error += own.reduce((worst, weight) => Math.max(worst, Math.abs(Math.round(scale * weight) - scale * weight)), 0);
    const within = (side: number): number => Math.max(-FAR, Math.min(FAR, side));
    const whole = Math.trunc(within(multiplier / scale / this.unit) / (1 + Number.EPSILON));
    // The rounded row's slack may exceed the true one by twice the error, and the base pays for that.
    const credited = 2 * error * Math.abs(whole) < MOST_GAP / 4 / this.network.rows.length ? whole : 0;
    this.base -= 2 * error * Math.abs(credited) * this.unit;
    return {
      members: open.map(({ place }) => place),
      weights: open.map(({ own }) => Int32Array.from(own, (weight) => Math.round(scale * weight))),
      lower: within(Math.ceil(scale * (lower - settled) - error)),
      upper: within(Math.floor(scale * (upper - settled) + error)),
      multiplier: credited,
    };
  }
}
