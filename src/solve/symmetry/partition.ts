/**
 * Colour refinement: cells of vertices are split until all members of a cell see the same weights into every cell. The
 * cells are ranges of one order, and no step depends on the vertices' numbers. So where an automorphism takes one
 * individualised vertex to another, it takes each cell to the cell in the same range. Weights are compared by sums of
 * hashes, and a collision only leaves a cell too large.
 */
import { IntList } from "../../base/growable.js";
import type { ColouredGraph } from "./model-graph.js";

/** A key holds a sum of hashes above a vertex's number. */
export const MOST_VERTICES = 2 ** 24;
const SPARE_BITS = 3;
const WORK = { arc: 6, touched: 25, sorted: 50, cell: 60 };

export class Partition {
  readonly order: Int32Array;
  readonly places: Int32Array;
  /** A cell is known by the place at which it starts. */
  readonly cellOf: Int32Array;
  readonly ends: Int32Array;
  /** The cells that were split off, in order. */
  readonly splits = new IntList();
  /** A hash of each split. */
  readonly trace = new IntList();
  work = 0;
  private readonly hashes: Int32Array;
  private readonly queue: number[] = [];
  private readonly isQueued: Uint8Array;
  /** Of the present step: each vertex's sum of hashes, 1 if it has one, and their number in each cell. */
  private readonly sums: Int32Array;
  private readonly isTouched: Uint8Array;
  private readonly touchedIn: Int32Array;
  private readonly touched: Int32Array;
  private readonly keys: Float64Array;

  /** It starts from the graph's colours, refined. */
  constructor(private readonly graph: ColouredGraph) {
    const { nodeCount, colours, weights, edges } = graph;
    const vector = (): Int32Array => new Int32Array(nodeCount + 1);
    [this.order, this.places, this.cellOf, this.ends] = [vector(), vector(), vector(), vector()];
    [this.sums, this.touchedIn, this.touched] = [vector(), vector(), vector()];
    [this.isQueued, this.isTouched] = [new Uint8Array(nodeCount), new Uint8Array(nodeCount)];
    this.keys = new Float64Array(nodeCount);
    this.hashes = hashesOfArcs(weights, edges);
    const starts = vector();
    for (let vertex = 0; vertex < nodeCount; vertex++) starts[colours[vertex] + 1]++;
    for (let colour = 0; starts[colour] < nodeCount; colour++) {
      starts[colour + 1] += starts[colour];
      this.ends[starts[colour]] = starts[colour];
      this.enqueue(starts[colour]);
    }
    for (let vertex = 0; vertex < nodeCount; vertex++) {
      const cell = (this.cellOf[vertex] = starts[colours[vertex]]);
      this.put(vertex, this.ends[cell]++);
    }
    this.refine();
  }

  /** Gives the vertex a cell of its own, and refines. False as soon as the splits differ from those that are `expected`. */
  individualise(vertex: number, expected?: Int32Array): boolean {
    const cell = this.cellOf[vertex];
    const last = this.ends[cell] - 1;
    this.moveTo(vertex, last);
    this.splitOff(cell, last, 0);
    this.enqueue(last);
    return this.refine(expected);
  }

  /** Merges cells until only so many splits are left. */
  undoTo(mark: number): void {
    const { splits, order, cellOf, ends } = this;
    while (splits.length > mark) {
      const cell = splits.data[--splits.length];
      const before = cellOf[order[cell - 1]];
      for (let at = cell; at < ends[cell]; at++) cellOf[order[at]] = before;
      ends[before] = ends[cell];
    }
    this.trace.length = mark;
  }

  private refine(expected?: Int32Array): boolean {
    const { queue, isQueued, trace } = this;
    let [next, compared, agrees] = [0, trace.length, true];
    for (; next < queue.length && agrees; next++) {
      isQueued[queue[next]] = 0;
      this.splitBy(queue[next]);
      while (expected && agrees && compared < trace.length) agrees = trace.data[compared] === expected[compared++];
    }
    while (next < queue.length) isQueued[queue[next++]] = 0;
    queue.length = 0;
    return agrees;
  }

  private splitBy(splitter: number): void {
    const { order, cellOf, ends, hashes, sums, isTouched, touchedIn, touched } = this;
    const { starts, heads } = this.graph;
    let [count, arcs] = [0, 0];
    for (let at = splitter; at < ends[splitter]; at++) {
      const end = starts[order[at] + 1];
      arcs += end - starts[order[at]];
      for (let arc = starts[order[at]]; arc < end; arc++) {
        const head = heads[arc];
        if (isTouched[head] === 1) sums[head] += hashes[arc];
        else if (ends[cellOf[head]] - cellOf[head] > 1) {
          isTouched[head] = 1;
          sums[head] = hashes[arc];
          touched[count++] = head;
        }
      }
    }
    // The touched vertices go to the ends of their cells, and the list becomes one of those cells.
    let cells = 0;
    for (let at = 0; at < count; at++) {
      const vertex = touched[at];
      const cell = cellOf[vertex];
      isTouched[vertex] = 0;
      if (touchedIn[cell]++ === 0) touched[cells++] = cell;
      this.moveTo(vertex, ends[cell] - touchedIn[cell]);
    }
    if (cells > 1) touched.subarray(0, cells).sort();
    for (let at = 0; at < cells; at++) this.splitBySums(touched[at]);
    this.work += WORK.arc * arcs + WORK.touched * count + WORK.cell * (1 + cells);
  }

  private splitBySums(cell: number): void {
    const { order, ends, sums, keys } = this;
    const end = ends[cell];
    const first = end - this.touchedIn[cell];
    this.touchedIn[cell] = 0;
    let isUniform = true;
    for (let at = first; at < end; at++) {
      keys[at] = (sums[order[at]] >>> SPARE_BITS) * MOST_VERTICES + order[at];
      isUniform &&= sums[order[at]] === sums[order[first]];
    }
    if (!isUniform) {
      keys.subarray(first, end).sort();
      for (let at = first; at < end; at++) this.put(keys[at] % MOST_VERTICES, at);
      this.work += WORK.sorted * (end - first);
    }
    for (let at = end - 1; at >= first && at > cell; at--) {
      const sum = sums[order[at]] >>> SPARE_BITS;
      if (at === first || sum !== sums[order[at - 1]] >>> SPARE_BITS) this.splitOff(cell, at, sum);
    }
    // What the largest part would split, the whole cell and the other parts do (Hopcroft).
    let spared = cell;
    if (this.isQueued[cell] === 0)
      for (let part = cell; part < end; part = ends[part]) if (ends[part] - part > ends[spared] - spared) spared = part;
    for (let part = cell; part < end; part = ends[part]) if (part !== spared) this.enqueue(part);
  }

  private splitOff(cell: number, start: number, sum: number): void {
    const { order, cellOf, ends } = this;
    ends[start] = ends[cell];
    ends[cell] = start;
    for (let at = start; at < ends[start]; at++) cellOf[order[at]] = start;
    this.splits.push(start);
    this.trace.push(mixed(start) ^ sum);
  }

  private enqueue(cell: number): void {
    this.isQueued[cell] = 1;
    this.queue.push(cell);
  }

  private moveTo(vertex: number, place: number): void {
    this.put(this.order[place], this.places[vertex]);
    this.put(vertex, place);
  }

  private put(vertex: number, place: number): void {
    this.order[place] = vertex;
    this.places[vertex] = place;
  }
}

function hashesOfArcs(weights: Float64Array, edges: Int32Array): Int32Array {
  const words = new Int32Array(weights.buffer, weights.byteOffset, 2 * weights.length);
  const hashes = new Int32Array(edges.length);
  for (let arc = 0; arc < edges.length; arc++)
    hashes[arc] = mixed(words[2 * edges[arc]] ^ mixed(words[2 * edges[arc] + 1]));
  return hashes;
}

export function mixed(value: number): number {
  const once = Math.imul((value + 0x3c6ef372) ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
