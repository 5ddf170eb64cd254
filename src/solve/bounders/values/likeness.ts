/**
 * How differently two values of a variable act in its tables: the summed distance between their lines. Frequencies or
 * places that lie close together act alike, in whatever order they are listed, and a branch can take them together.
 */
import type { CostTable, Network } from "../../network/network.js";

/** A variable with more values is not measured. The others are by a sample of their lines, with so many comparisons. */
const MOST_VALUES = 256;
const MOST_COMPARISONS = 2 ** 20;

export class Likeness {
  private readonly tablesOf: CostTable[][];
  private readonly known: (Float64Array | undefined)[] = [];

  constructor(private readonly network: Network) {
    this.tablesOf = Array.from(network.sizes, () => []);
    for (const table of network.tables) for (const variable of table.scope) this.tablesOf[variable].push(table);
  }

  /** The distance between a and b is at a · size + b. Undefined if the variable has too many values. */
  distancesOf(variable: number): Float64Array | undefined {
    return this.network.sizes[variable] > MOST_VALUES ? undefined : (this.known[variable] ??= this.measure(variable));
  }

  private measure(variable: number): Float64Array {
    const size = this.network.sizes[variable];
    const distances = new Float64Array(size * size);
    const tables = this.tablesOf[variable];
    const step = Math.ceil(
      tables.reduce((sum, { costs }) => sum + costs.length / size, 0) /
        Math.min(MOST_COMPARISONS / size ** 2, 2 * MOST_VALUES),
    );
    const column = new Float64Array(size);
    let next = 0;
    for (const { scope, strides, costs, weight } of tables) {
      const stride = strides[scope.indexOf(variable)];
      for (; next < costs.length / size; next += step) {
        const start = (next % stride) + Math.floor(next / stride) * stride * size;
        for (let value = 0; value < size; value++) column[value] = weight * costs[start + stride * value];
        // A forbidden entry counts as twice the column's range above its least.
        const finite = column.filter((cost) => cost < Infinity);
        const [least, most] = finite.length > 0 ? [Math.min(...finite), Math.max(...finite)] : [0, 0];
        const ceiling = 2 * most - least + Number.EPSILON * (1 + Math.abs(most));
        for (let a = 0; a < size; a++) column[a] = Math.min(column[a], ceiling);
        for (let a = 0; a < size; a++)
          for (let b = 0; b < size; b++) distances[a * size + b] += Math.abs(column[a] - column[b]);
      }
      next -= costs.length / size;
    }
    return distances;
  }
}
