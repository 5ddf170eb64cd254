/**
 * A model that only asks for an assignment, as the costs of a permutation: see kernels/swaps.ts. The groups are the
 * first items, and items that cost nothing fill the places that may stay empty. Tables that are multiples of each other
 * are kept once, so products that come from flows and distances take no more room than the two matrices do.
 */
import { constraintCount, variableCount, type Model } from "../../../model/model.js";
import { degreeOf, termCount, variableOf } from "../../../model/polynomial.js";
import { tableIn } from "../../../model/tables.js";
import { roundUp } from "../../../relax/semidefinite/workspace.js";
import { squareOf } from "../../bounders/assignment/square.js";
import { usefulGroupsOf } from "../../network/variables.js";

const LARGEST_SIZE = 512;
/** Of all the tables that are kept, and of all that are looked at. */
const MOST_ENTRIES = { kept: 2 ** 24, seen: 2 ** 27 };
/** With so few tables, each has a layer of its own, in which a swap's two changes are one. */
const FEW_TABLES = 4;
const WORK = { term: 100, entry: 12 };

export interface PermutationCosts {
  readonly size: number;
  /** The number of items that are groups. */
  readonly groups: number;
  /** The length of a line of `linear` or of a table. */
  readonly stride: number;
  /** For each item and place, the binary that puts it there, or −1. */
  readonly binaryAt: Int32Array;
  /** Infinity where an item may not be. */
  readonly linear: Float32Array;
  readonly tables: readonly Float32Array[];
  readonly layers: number;
  /** For each item j, layer and item i: the weight and the number of the table. */
  readonly weights: Float32Array;
  readonly tableOf: Int32Array;
  readonly work: number;
}

/** The number of places, if the model is a quadratic assignment and nothing else. */
export function permutationSize(model: Model): number | undefined {
  const { definedTerms, objective } = model;
  if (constraintCount(model) > 2 * LARGEST_SIZE || definedTerms.some(({ kind }) => kind !== "table")) return undefined;
  if (degreeOf(objective) > 2 || (degreeOf(objective) < 2 && definedTerms.length === 0)) return undefined;
  const square = squareOf(model);
  const isAll = square?.constraints.size === constraintCount(model) && !square.isInside.includes(0);
  return isAll && square.size <= LARGEST_SIZE ? square.size : undefined;
}

/** Undefined if the tables would be too large. */
export function permutationCostsOf(model: Model): PermutationCosts | undefined {
  const cells = cellsOf(model);
  if (cells === undefined) return undefined;
  const { size, stride, linear, itemOf, placeOf } = cells;
  const { objective } = model;
  const pairs = new Pairs(size, stride);
  const products = new Map<number, number[]>();
  const shared = new Map<Float64Array, Map<number, Multiple[] | undefined>>();
  const orderOf = placeOrders(placeOf);
  for (let term = 0; term < termCount(objective); term++) {
    const table = tableIn(model, objective, term);
    const weight = objective.coefficients[term];
    if (table !== undefined) {
      const { rows, columns, entries } = table;
      const known = shared.get(entries) ?? new Map<number, Multiple[] | undefined>();
      shared.set(entries, known);
      const key = orderOf(rows) * size + orderOf(columns);
      if (!known.has(key)) {
        rows.forEach((a, row) =>
          columns.forEach((b, column) => pairs.write(placeOf[a], placeOf[b], entries[row * columns.length + column])),
        );
        known.set(key, pairs.takeBlock());
      }
      pairs.link(itemOf[rows[0]], itemOf[columns[0]], weight, known.get(key));
      if (pairs.isFull) return undefined;
      continue;
    }
    const a = variableOf(objective.literals[objective.starts[term]]);
    const b = variableOf(objective.literals[objective.starts[term + 1] - 1]);
    if (a === b) linear[itemOf[a] * stride + placeOf[a]] += weight;
    if (itemOf[a] === itemOf[b]) continue;
    const pair = Math.min(itemOf[a], itemOf[b]) * size + Math.max(itemOf[a], itemOf[b]);
    if (products.get(pair)?.push(term) === undefined) products.set(pair, [term]);
  }
  if (2 * products.size * size * stride > MOST_ENTRIES.seen) return undefined;
  for (const [pair, terms] of products) {
    for (const term of terms) {
      const a = variableOf(objective.literals[objective.starts[term]]);
      const b = variableOf(objective.literals[objective.starts[term] + 1]);
      if (itemOf[a] < itemOf[b]) pairs.write(placeOf[a], placeOf[b], objective.coefficients[term]);
      else pairs.write(placeOf[b], placeOf[a], objective.coefficients[term]);
    }
    pairs.link(Math.floor(pair / size), pair % size, 1, pairs.takeBlock());
    if (pairs.isFull) return undefined;
  }
  const work = WORK.term * termCount(objective) + WORK.entry * pairs.entriesSeen;
  return { ...cells, ...pairs.inLayers(), work };
}

type Cells = Pick<PermutationCosts, "size" | "groups" | "stride" | "binaryAt" | "linear"> & {
  /** For each binary. */
  readonly itemOf: Int32Array;
  readonly placeOf: Int32Array;
};

/** A value that is in no column, such as a group's "none", gets a place of its own. */
function cellsOf(model: Model): Cells | undefined {
  const square = squareOf(model);
  const groups = usefulGroupsOf(model)?.groups;
  if (square === undefined || groups === undefined) return undefined;
  const { size, columnOf, mustBeFilled } = square;
  const stride = roundUp(size, 8);
  const linear = new Float32Array(size * stride).fill(Infinity);
  const binaryAt = new Int32Array(size * size).fill(-1);
  const [itemOf, placeOf] = [0, 0].map(() => new Int32Array(variableCount(model)));
  let places = mustBeFilled.length;
  groups.forEach(({ members, exactlyOne }, item) => {
    for (const binary of members) {
      const place = columnOf[binary] >= 0 ? columnOf[binary] : places++;
      [itemOf[binary], placeOf[binary]] = [item, place];
      binaryAt[item * size + place] = binary;
      linear[item * stride + place] = 0;
    }
    if (!exactlyOne) linear[item * stride + places++] = 0;
  });
  for (let item = groups.length; item < size; item++)
    for (let place = 0; place < size; place++) if (!mustBeFilled[place]) linear[item * stride + place] = 0;
  return { size, groups: groups.length, stride, binaryAt, linear, itemOf, placeOf };
}

/** Numbers the groups of tables, so that those with the same places in the same order have the same number. */
function placeOrders(placeOf: Int32Array): (group: Int32Array) => number {
  const ofText = new Map<string, number>();
  const ofGroup = new Map<Int32Array, number>();
  return (group) => {
    let order = ofGroup.get(group);
    if (order === undefined) {
      const text = group.map((binary) => placeOf[binary]).join();
      ofText.set(text, (order = ofText.get(text) ?? ofText.size));
      ofGroup.set(group, order);
    }
    return order;
  };
}

interface Multiple {
  readonly table: number;
  weight: number;
}

/** Collects the costs of pairs of items, one block of places by places at a time. */
class Pairs {
  entriesSeen = 0;
  private readonly tables: Float32Array[] = [];
  private readonly tableOfHash = new Map<number, number>();
  /** For j · size + i. */
  private readonly links: Multiple[][] = [];
  /** The block with a line for each place of its first item, and with one for each place of its second. */
  private readonly blocks: Float64Array[];
  private readonly scaled: Float32Array;

  constructor(
    private readonly size: number,
    private readonly stride: number,
  ) {
    this.blocks = [0, 0].map(() => new Float64Array(size * stride));
    this.scaled = new Float32Array(size * stride);
  }

  get isFull(): boolean {
    return this.tables.length * this.scaled.length > MOST_ENTRIES.kept || this.entriesSeen > MOST_ENTRIES.seen;
  }

  write(a: number, b: number, cost: number): void {
    if (a !== b) this.blocks[0][a * this.stride + b] = this.blocks[1][b * this.stride + a] = cost;
  }

  /** What was written, as multiples of kept tables; undefined if it is all 0. */
  takeBlock(): Multiple[] | undefined {
    return this.blocks[0].some((cost) => cost !== 0) ? this.blocks.map((block) => this.keep(block)) : undefined;
  }

  link(first: number, second: number, weight: number, block: readonly Multiple[] = []): void {
    block.forEach(({ table, weight: factor }, side) => {
      const list = (this.links[side === 0 ? first * this.size + second : second * this.size + first] ??= []);
      const known = list.find((own) => own.table === table);
      if (known) known.weight += weight * factor;
      else list.push({ table, weight: weight * factor });
    });
  }

  inLayers(): Pick<PermutationCosts, "tables" | "layers" | "weights" | "tableOf"> {
    const { size, tables, links } = this;
    const areFew = tables.length <= FEW_TABLES;
    const layers = areFew ? tables.length : links.reduce((most, list) => Math.max(most, list.length), 0);
    const weights = new Float32Array(size * layers * size);
    const tableOf = new Int32Array(weights.length).map((_, at) => (areFew ? Math.floor(at / size) % layers : 0));
    links.forEach((list, pair) =>
      list.forEach(({ table, weight }, rank) => {
        const at = (Math.floor(pair / size) * layers + (areFew ? table : rank)) * size + (pair % size);
        [weights[at], tableOf[at]] = [weight, table];
      }),
    );
    return { tables, layers, weights, tableOf };
  }

  /** Divides the block by its largest entry, and clears it. */
  private keep(block: Float64Array): Multiple {
    const { scaled, tables } = this;
    const bits = new Int32Array(scaled.buffer);
    let [weight, hash] = [0, 0];
    for (let at = 0; at < block.length; at++) if (Math.abs(block[at]) > Math.abs(weight)) weight = block[at];
    for (let at = 0; at < block.length; at++) {
      scaled[at] = block[at] / weight + 0;
      hash = Math.imul(hash ^ (hash >>> 15) ^ bits[at], 0x9e3779b1) + at;
    }
    block.fill(0);
    this.entriesSeen += block.length;
    let table = this.tableOfHash.get(hash);
    if (table === undefined || tables[table].some((entry, at) => entry !== scaled[at])) {
      table = tables.push(scaled.slice()) - 1;
      this.tableOfHash.set(hash, table);
    }
    return { table, weight };
  }
}
