/**
 * The matrix of an objective's products of two binaries, less the squares found so far: R = Q − Σ level·a·aᵀ, off the diagonal.
 * A row is worked out when it is read, since squares that overlap may cancel where Q then has no entry.
 */
import { graphOf, type Graph } from "../../../base/graph.js";
import { isBinary, variableCount, type Model } from "../../../model/model.js";
import { variableOf, type VariableId } from "../../../model/polynomial.js";
import type { Meter } from "../../../base/meter.js";

/** What is left of an entry counts as zero below this share of what was taken from it. */
export const NOISE = 1e-9;
const WORK = { term: 60, row: 100, entry: 10 };

/** level / 2 · (Σ entries · variables − some target)², with whole entries. */
export interface Block {
  readonly level: number;
  readonly variables: readonly VariableId[];
  readonly entries: readonly number[];
}

/** Of its products. */
export function weightOf({ level, entries }: Pick<Block, "level" | "entries">): number {
  const total = entries.reduce((sum, entry) => sum + Math.abs(entry), 0);
  return (level / 2) * entries.reduce((rest, entry) => rest - entry ** 2, total ** 2);
}

/** Dense values, and the list of the columns at which they are not zero. */
export class Row {
  readonly values: Float64Array;
  readonly columns: Int32Array;
  length = 0;

  constructor(size: number) {
    [this.values, this.columns] = [new Float64Array(size), new Int32Array(size)];
  }

  get support(): Int32Array {
    return this.columns.subarray(0, this.length);
  }
}

export class Residual {
  readonly size: number;
  readonly linear: Float64Array;
  readonly blocks: Block[] = [];
  private readonly graph: Graph;
  private readonly weights: Float64Array;
  private readonly blocksAt: ({ block: Block; entry: number }[] | undefined)[];
  private readonly isListed: Uint8Array;

  constructor(
    model: Model,
    readonly meter: Meter,
    private readonly mostWork = Infinity,
  ) {
    const { coefficients, starts, literals } = model.objective;
    this.size = variableCount(model);
    this.linear = new Float64Array(this.size);
    this.isListed = new Uint8Array(this.size);
    this.blocksAt = new Array<undefined>(this.size).fill(undefined);
    this.weights = new Float64Array(coefficients.length);
    const ends = new Int32Array(2 * coefficients.length);
    let count = 0;
    for (let term = 0; term < coefficients.length; term++) {
      const first = starts[term];
      const isOnBinaries =
        isBinary(model, variableOf(literals[first])) && isBinary(model, variableOf(literals[starts[term + 1] - 1]));
      if (!isOnBinaries) continue;
      if (starts[term + 1] === first + 1) this.linear[variableOf(literals[first])] = coefficients[term];
      if (starts[term + 1] !== first + 2) continue;
      ends[2 * count] = variableOf(literals[first]);
      ends[2 * count + 1] = variableOf(literals[first + 1]);
      this.weights[count++] = coefficients[term];
    }
    this.graph = graphOf(this.size, ends.subarray(0, 2 * count));
    meter.work += WORK.term * coefficients.length;
  }

  /** Then the search for blocks ends with those that it has. */
  get isSpent(): boolean {
    return this.meter.work > this.mostWork;
  }

  get entryCount(): number {
    return this.graph.heads.length;
  }

  /** The summed sizes of the products that are left. */
  weight(): number {
    const row = new Row(this.size);
    let twice = 0;
    for (let variable = 0; variable < this.size; variable++)
      for (const other of this.read(variable, row).support) twice += Math.abs(row.values[other]);
    return twice / 2;
  }

  subtract(block: Block): void {
    this.blocks.push(block);
    block.variables.forEach((variable, at) =>
      (this.blocksAt[variable] ??= []).push({ block, entry: block.entries[at] }),
    );
  }

  blockCountAt(variable: VariableId): number {
    return this.blocksAt[variable]?.length ?? 0;
  }

  /** Overwrites the row, and returns it. */
  read(variable: VariableId, row: Row): Row {
    const { values, columns } = row;
    const { starts, heads, edges } = this.graph;
    for (let at = 0; at < row.length; at++) values[columns[at]] = 0;
    row.length = starts[variable + 1] - starts[variable];
    for (let at = 0, arc = starts[variable]; at < row.length; at++, arc++) {
      columns[at] = heads[arc];
      values[heads[arc]] = this.weights[edges[arc]];
    }
    this.meter.work += WORK.row + WORK.entry * row.length;
    if (this.blocksAt[variable] !== undefined) this.subtractBlocks(variable, row);
    return row;
  }

  private subtractBlocks(variable: VariableId, row: Row): void {
    const { values, columns } = row;
    const { isListed } = this;
    let count = row.length;
    for (let at = 0; at < count; at++) isListed[columns[at]] = 1;
    for (const { block, entry } of this.blocksAt[variable] ?? []) {
      const { level, variables, entries } = block;
      for (let at = 0; at < variables.length; at++) {
        const other = variables[at];
        if (other === variable) continue;
        if (!isListed[other]) columns[count++] = other;
        isListed[other] = 1;
        const own = level * entry * entries[at];
        values[other] = Math.abs(values[other] - own) < NOISE * Math.abs(own) ? 0 : values[other] - own;
      }
      this.meter.work += WORK.entry * variables.length;
    }
    row.length = 0;
    for (let at = 0; at < count; at++) {
      isListed[columns[at]] = 0;
      if (values[columns[at]] !== 0) columns[row.length++] = columns[at];
    }
  }
}
