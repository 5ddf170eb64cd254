/**
 * A block's columns as the paths of a decision diagram, with one layer for each item. Two partial columns share a node if
 * they leave the same problem: the same costs and weights on the later items, and the same room in each side. That keeps
 * it small for a knapsack, or for one person's shifts under rules on neighbouring days. Its linear costs are left out.
 */
import { FloatList, IntList } from "../../../base/growable.js";
import { range } from "../../../base/vectors.js";
import { TermIndex } from "../../../model/term-index.js";
import type { Block, Form } from "./decomposition.js";

/** Node 0 is a dead end, and node 1 ends each column. A node comes after its children, and the root is last. */
export interface Diagram {
  /** The nodes of item k are ends[k + 1] .. ends[k]-1. */
  readonly ends: Int32Array;
  /** At 2·node without the item, and one more with it. */
  readonly children: Int32Array;
  readonly costs: Float64Array;
}

/** What a number of the state goes through at one item, and the items between which it is part of the state. */
interface Coordinate {
  readonly first: number;
  readonly last: number;
  readonly start: number;
  /** `read` gives any coordinate before the item. Infinity ends the path, and at `last` the result is a cost. */
  next(item: number, value: number, own: number, read: (coordinate: number) => number): number;
}

const WORK = { arc: 150, coordinate: 25 };
/** A layer this wide, with no two nodes merged on the way to it, will go on doubling. */
const UNMERGED_WIDTH = 2000;

/** The diagram is undefined if it needs more work. */
export function diagramOf(block: Block, mostWork: number): { diagram?: Diagram; work: number } {
  const size = block.links.length;
  const coordinates = coordinatesOf(block);
  const places = new Int32Array(coordinates.length).fill(-1);
  const layers: { children: Int32Array; costs: Float64Array }[] = [];
  let [states, width, held, work, merged]: [Float64Array, number, number[], number, number] = [
    new Float64Array(0),
    1,
    [],
    0,
    0,
  ];
  for (let item = 0; item < size; item++) {
    const live = range(coordinates.length).filter(
      (at) => coordinates[at].first <= item && item <= coordinates[at].last,
    );
    const kept = live.filter((at) => coordinates[at].last > item);
    work += 2 * width * (WORK.arc + WORK.coordinate * live.length);
    if (work > mostWork || (width > UNMERGED_WIDTH && 4 * merged < width)) return { work: Math.min(work, mostWork) };
    const [index, state] = [new TermIndex(), new Float64Array(kept.length)];
    const words = new Int32Array(state.buffer);
    const layer = { children: new Int32Array(2 * width), costs: new Float64Array(2 * width) };
    let offset = 0;
    const read = (at: number): number => (places[at] < 0 ? coordinates[at].start : states[offset + places[at]]);
    for (let arc = 0; arc < 2 * width; arc++) {
      offset = (arc >> 1) * held.length;
      let [cost, place] = [0, 0];
      for (let at = 0; at < live.length && cost < Infinity; at++) {
        const coordinate = coordinates[live[at]];
        const own = coordinate.next(item, arc & 1, read(live[at]), read);
        if (coordinate.last === item || own === Infinity) cost += own;
        else state[place++] = own + 0;
      }
      layer.costs[arc] = cost;
      layer.children[arc] = cost === Infinity ? -1 : kept.length === 0 ? 0 : index.intern(words);
    }
    layers.push(layer);
    places.fill(-1);
    kept.forEach((at, place) => (places[at] = place));
    [states, held] = [new Float64Array(index.literals.view().slice().buffer), kept];
    width = kept.length === 0 ? 1 : index.size;
    merged += layer.children.filter((child) => child >= 0).length - width;
  }
  return { diagram: reduced(layers), work };
}

function coordinatesOf({ cost, products, sides }: Block): Coordinate[] {
  const all: Coordinate[] = [];
  /** For each item that has a pair with an earlier one, the coordinate of what those pairs add to it. */
  function addSlopes({ linear: { length: size }, pairs }: Form, isCost: boolean): Map<number, number> {
    const slopes = new Map<number, number>();
    for (let last = 0; pairs && last < size; last++) {
      const line = pairs.subarray(last * size, last * size + last);
      const first = line.findIndex((value) => value !== 0);
      if (first < 0) continue;
      slopes.set(last, all.length);
      const next: Coordinate["next"] = (item, value, own) =>
        item < last ? own + value * line[item] : isCost ? value * own : 0;
      all.push({ first, last, start: 0, next });
    }
    return slopes;
  }
  addSlopes(cost, true);
  for (const { coefficient, literals } of products) {
    const [first, last] = [literals[0] >> 1, literals[literals.length - 1] >> 1];
    all.push({
      first,
      last,
      start: coefficient,
      next: (item, value, own) => (literals.includes(2 * item + value) ? 0 : own),
    });
  }
  for (const side of sides) all.push(coordinateOfSide(side, addSlopes(side, false)));
  return all;
}

/** Its value so far, or −Infinity once no later items can break it. */
function coordinateOfSide({ constant, linear, pairs }: Form, slopes: ReadonlyMap<number, number>): Coordinate {
  const size = linear.length;
  const pairsOf = (item: number): Float64Array =>
    pairs?.subarray(item * size, (item + 1) * size) ?? new Float64Array(0);
  const used = range(size).filter((item) => linear[item] !== 0 || pairsOf(item).some((value) => value !== 0));
  const [first, last] = [used[0] ?? -1, used.at(-1) ?? -1];
  // What the items after each can add.
  const [least, most] = [Math.min, Math.max].map((end) => {
    const sums = new Float64Array(size);
    for (let item = size - 1; item > 0; item--)
      sums[item - 1] = pairsOf(item)
        .subarray(0, item)
        .reduce((sum, own) => sum + end(0, own), sums[item] + end(0, linear[item]));
    return sums;
  });
  return {
    first,
    last,
    start: constant,
    next(item, value, own, read) {
      const slope = value === 1 ? slopes.get(item) : undefined;
      const sum = own + value * linear[item] + (slope === undefined ? 0 : read(slope));
      return sum + least[item] > 0 ? Infinity : item === last ? 0 : sum + most[item] <= 0 ? -Infinity : sum;
    },
  };
}

/** From the last layer up, nodes with the same arcs become one, and those with none go. */
function reduced(layers: readonly { children: Int32Array; costs: Float64Array }[]): Diagram {
  const [children, costs] = [new IntList(), new FloatList()];
  function addArc(child: number, cost: number): void {
    children.push(child);
    costs.push(cost);
  }
  range(4).forEach(() => addArc(0, 0));
  const ends = new Int32Array(layers.length + 1).fill(2);
  const key = new Float64Array(4);
  const words = new Int32Array(key.buffer);
  let numbers = Int32Array.of(1);
  for (let item = layers.length - 1; item >= 0; item--) {
    const [layer, below, index] = [layers[item], numbers, new TermIndex()];
    numbers = new Int32Array(layer.children.length / 2).map((_, node) => {
      for (let value = 0; value < 2; value++) {
        key[value] = layer.children[2 * node + value] < 0 ? 0 : below[layer.children[2 * node + value]];
        key[2 + value] = key[value] === 0 ? 0 : layer.costs[2 * node + value];
      }
      if (key[0] + key[1] === 0) return 0;
      const number = ends[item + 1] + index.intern(words);
      if (2 * number === children.length) for (const value of [0, 1]) addArc(key[value], key[2 + value]);
      return number;
    });
    ends[item] = children.length / 2;
  }
  return { ends, children: children.view(), costs: costs.view() };
}
