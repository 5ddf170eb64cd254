/** The linear assignment problem, by shortest augmenting paths (Jonker and Volgenant). Exact on whole costs. */
export class LinearAssignment {
  work = 0;
  /** Room for the costs of one problem. */
  readonly matrix: Float64Array;
  private readonly rowDuals: Float64Array;
  private readonly columnDuals: Float64Array;
  private readonly distances: Float64Array;
  private readonly rowAt: Int32Array;
  /** The best permutation of the last problem. */
  readonly columnAt: Int32Array;
  private readonly cameFrom: Int32Array;
  /** The columns that a search has reached come first. */
  private readonly columns: Int32Array;

  constructor(largest: number) {
    this.matrix = new Float64Array(largest ** 2);
    [this.rowDuals, this.columnDuals, this.distances] = [0, 0, 0].map(() => new Float64Array(largest));
    [this.rowAt, this.columnAt, this.cameFrom, this.columns] = [0, 0, 0, 0].map(() => new Int32Array(largest));
  }

  /**
   * Returns the least cost of a permutation, and takes it out of the matrix: what is left is not negative, and adds up
   * to each permutation's excess. Infinity forbids an entry, and is returned if no permutation is left.
   */
  reduce(costs: Float64Array, size: number): number {
    const { rowDuals, columnDuals, rowAt, columnAt } = this;
    for (let at = 0; at < size; at++) {
      columnDuals[at] = 0;
      rowAt[at] = columnAt[at] = -1;
    }
    for (let row = 0; row < size; row++) {
      let least = Infinity;
      let best = 0;
      for (let column = 0; column < size; column++) {
        const cost = costs[row * size + column];
        if (cost > least || (cost === least && rowAt[column] >= 0)) continue;
        least = cost;
        best = column;
      }
      if (least === Infinity) return Infinity;
      rowDuals[row] = least;
      if (rowAt[best] >= 0) continue;
      rowAt[best] = row;
      columnAt[row] = best;
    }
    for (let row = 0; row < size; row++) if (columnAt[row] < 0 && !this.augment(costs, size, row)) return Infinity;
    let total = 0;
    for (let row = 0; row < size; row++) {
      total += rowDuals[row] + columnDuals[row];
      for (let column = 0; column < size; column++) costs[row * size + column] -= rowDuals[row] + columnDuals[column];
    }
    this.work += 12 * size * size;
    return total;
  }

  private augment(costs: Float64Array, size: number, start: number): boolean {
    const { rowDuals, columnDuals, distances, rowAt, columnAt, cameFrom, columns } = this;
    for (let column = 0; column < size; column++) {
      distances[column] = Infinity;
      columns[column] = column;
    }
    let reached = 0;
    let distance = 0;
    let end = -1;
    for (let row = start; row >= 0; row = rowAt[end]) {
      const base = distance - rowDuals[row];
      let nearest = reached;
      distance = Infinity;
      for (let at = reached; at < size; at++) {
        const column = columns[at];
        const through = base + costs[row * size + column] - columnDuals[column];
        if (through < distances[column]) {
          distances[column] = through;
          cameFrom[column] = row;
        }
        if (distances[column] > distance || (distances[column] === distance && rowAt[column] >= 0)) continue;
        distance = distances[column];
        nearest = at;
      }
      if (distance === Infinity) return false;
      end = columns[nearest];
      columns[nearest] = columns[reached];
      columns[reached++] = end;
    }
    this.work += 12 * reached * size;
    rowDuals[start] += distance;
    for (let at = 0; at < reached - 1; at++) {
      const column = columns[at];
      rowDuals[rowAt[column]] += distance - distances[column];
      columnDuals[column] -= distance - distances[column];
    }
    while (end >= 0) {
      const row = cameFrom[end];
      const previous = columnAt[row];
      rowAt[end] = row;
      columnAt[row] = end;
      end = previous;
    }
    return true;
  }
}
