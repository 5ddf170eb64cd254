/**
 * Finds squares P·(a·x − b)² with whole a and b in an objective. Multiplied out, one is a block with q_ij = 2P·a_i·a_j.
 * Whatever is guessed here is subtracted exactly, so a poor guess costs only speed.
 */
import { gcd, signOf, toNumber } from "../../base/fraction.js";
import { degreeIn, edgeBetween, graphOf, withSortedArcs, type Graph } from "../../base/graph.js";
import { IntList } from "../../base/growable.js";
import { decimalProduct, decimalSum, denominatorOf } from "../../model/decimals.js";
import { isBinary, isLinear, variableCount, type Model } from "../../model/model.js";
import {
  allLiterals,
  literalOf,
  variableOf,
  type Literal,
  type Square,
  type VariableId,
} from "../../model/polynomial.js";
import { precisionOf } from "../../model/precision.js";
import { writtenForm } from "../../model/squares.js";
import { Budget } from "../budget.js";
import { productWeight } from "./products.js";

/** Smaller ones have small hulls, or few cuts. */
const FEWEST_VARIABLES = 6;
/** How much of a square's weight must really be there: the objective's own products may lie on top of it. */
const LEAST_FIT = 0.75;
/** Of the weight of all products. Any dense graph has some cliques. */
const LEAST_SHARE = 0.6;
/** Squares with a = 1 at one variable, as the row and the column of an assignment. */
const MOST_COUNTS = 2;
const LOOKUPS_PER_PRODUCT = 30;
/** Each kind of block is given up after pivots with so many products. Each product in a block earns some more. */
const PATIENCE = { products: 200_000, earned: 10 };
const LOOKUP_WORK = 30;
/** Rounded multiples are recognised if the smallest is at most this many units, and they are off by no more than this share. */
const MOST_UNITS = 64;
const NOISE = 1e-14;

/** weight · (Σ sizes · literals − target)², with whole positive sizes and a whole target between 0 and their sum. */
export interface WholeSquare {
  readonly weight: number;
  readonly literals: readonly Literal[];
  readonly sizes: readonly number[];
  readonly target: number;
}

/** weight · (Σ entries · variables − some number)² */
interface Block {
  readonly weight: number;
  readonly variables: readonly VariableId[];
  readonly entries: readonly number[];
}

/** The bound of a solve and a pass both ask. A search that its budget has cut short is not kept. */
const known = new WeakMap<Model, WholeSquare[]>();

export function findSquares(model: Model, budget: Budget): WholeSquare[] {
  const squares = known.get(model) ?? searchSquares(model, budget);
  if (!budget.isOver()) known.set(model, squares);
  return squares;
}

function searchSquares(model: Model, budget: Budget): WholeSquare[] {
  const { objective } = model;
  const isEnough = (squares: readonly WholeSquare[]): boolean =>
    squares.reduce((sum, { weight, sizes }) => sum + weightOf(weight, sizes), 0) >=
    LEAST_SHARE * productWeight(objective);
  const written = writtenForm(objective).squares.flatMap((square) => fromWritten(model, square) ?? []);
  if (written.length > 0 && isEnough(written)) return written;
  const pairs = Pairs.of(model, budget);
  const found = pairs === undefined ? [] : withTargets(findBlocks(pairs), pairs.centralSlopes());
  return found.length > 0 && isEnough(found) ? found : [];
}

/** Of its products. */
function weightOf(weight: number, entries: readonly number[]): number {
  const total = entries.reduce((sum, entry) => sum + Math.abs(entry), 0);
  return weight * entries.reduce((rest, entry) => rest - entry ** 2, total ** 2);
}

function fromWritten(model: Model, { weight, sum }: Square): WholeSquare | undefined {
  const variables = Array.from(allLiterals(sum), variableOf);
  const isPlain = isLinear(sum) && variables.length >= FEWEST_VARIABLES && variables.every((id) => isBinary(model, id));
  const whole = isPlain && signOf(weight) > 0 ? wholeMultiples([...sum.coefficients]) : undefined;
  if (whole === undefined) return undefined;
  const scaled = decimalProduct(toNumber(weight), decimalProduct(whole.unit, whole.unit));
  const block = { weight: scaled, variables, entries: whole.entries };
  return denominatorOf(scaled) > 0 ? squareOf(block, -sum.constant / whole.unit) : undefined;
}

/** values = unit · entries, with whole entries that have no common factor. */
function wholeMultiples(values: readonly number[]): { unit: number; entries: number[] } | undefined {
  const denominator = values.reduce((most, value) => Math.max(most, denominatorOf(value) || Infinity), 1);
  const digits = values.map((value) => Math.round(value * denominator));
  if (!digits.every(Number.isSafeInteger)) return undefined;
  const divisor = Number(digits.reduce((common, value) => gcd(common, BigInt(value)), 0n));
  return { unit: divisor / denominator, entries: digits.map((value) => value / divisor) };
}

/** Likewise for values that were multiplied out in doubles, as 2 · 0.7 · 3 gives 4.199999999999999. */
function nearMultiples(values: readonly number[]): { unit: number; entries: number[] } | undefined {
  const smallest = values.reduce((least, value) => Math.min(least, Math.abs(value)), Infinity);
  for (let units = 1; units <= MOST_UNITS; units++) {
    const unit = smallest / units;
    const entryOf = (value: number): number => Math.round(value / unit);
    if (values.every((value) => Math.abs((entryOf(value) * unit) / value - 1) < NOISE))
      return { unit, entries: values.map(entryOf) };
  }
  return undefined;
}

/** The short decimal that a value misses only by rounding, or else the value. */
function withoutNoise(value: number): number {
  const short = Number(value.toPrecision(13));
  return Math.abs(short / value - 1) < 4 * Number.EPSILON ? short : value;
}

function squareOf({ weight, variables, entries }: Block, side: number): WholeSquare {
  const sizes = entries.map(Math.abs);
  const target = entries.reduce((sum, entry) => sum - Math.min(0, entry), Math.round(side));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const literals = variables.map((variable, at) => literalOf(variable, entries[at] < 0));
  return { weight, literals, sizes, target: Math.max(0, Math.min(total, target)) };
}

function findBlocks(pairs: Pairs): Block[] {
  const { graph } = pairs;
  const pivots = Array.from({ length: graph.nodeCount }, (_, node) => node)
    .filter((node) => degreeIn(graph, node) >= FEWEST_VARIABLES - 1)
    .sort((a, b) => degreeIn(graph, a) - degreeIn(graph, b));
  const blocks: Block[] = [];
  const counts = new Uint8Array(graph.nodeCount);
  for (const pivot of pivots) {
    const block = pairs.isSpent ? undefined : weightedBlock(pairs, pivot);
    if (block !== undefined && pairs.takeOut(block)) blocks.push(block);
  }
  pairs.renewPatience();
  for (const pivot of pivots) {
    while (counts[pivot] < MOST_COUNTS && !pairs.isSpent) {
      const block = countingBlock(pairs, pivot, counts);
      if (block === undefined || !pairs.takeOut(block)) break;
      blocks.push(block);
      for (const variable of block.variables) counts[variable]++;
    }
  }
  return blocks;
}

/** From two variables with no other products, such as slack bits: their rows of q are both multiples of a. */
function weightedBlock(pairs: Pairs, pivot: VariableId): Block | undefined {
  const { others, weights } = pairs.around(pivot);
  if (others.length < FEWEST_VARIABLES - 1) return undefined;
  const ratioAt = (twin: number, at: number): number => pairs.weightOf(others[twin], others[at]) / weights[at];
  const twin = others.findIndex((_, own) => {
    const ratio = ratioAt(own, own === 0 ? 1 : 0);
    return ratio !== 0 && others.every((_, at) => at === own || Math.abs(ratioAt(own, at) / ratio - 1) < 1e-12);
  });
  if (twin < 0) return undefined;
  const isRounded = !precisionOf(pairs.model).isExact;
  const whole = (isRounded ? nearMultiples(weights) : undefined) ?? wholeMultiples(weights);
  if (whole === undefined) return undefined;
  const estimate = whole.entries[twin] / ratioAt(twin, twin === 0 ? 1 : 0);
  const own = Math.round(estimate);
  if (Math.abs(estimate - own) > 1e-6 || own <= 0) return undefined;
  const quotient = whole.unit / (2 * own);
  const weight = isRounded ? withoutNoise(quotient) : Number(quotient.toPrecision(15));
  if (!isRounded && decimalProduct(weight, 2 * own) !== whole.unit) return undefined;
  return { weight, variables: [pivot, ...others], entries: [own, ...whole.entries] };
}

/** A clique of heavy products that are about equal. */
function countingBlock(pairs: Pairs, pivot: VariableId, counts: Uint8Array): Block | undefined {
  const { others, weights } = pairs.around(pivot);
  const order = Array.from(others.keys()).sort((a, b) => weights[b] - weights[a]);
  const heavy = weights[order[0]] / 2;
  const variables = [pivot];
  for (const other of heavy > 0 ? order.map((at) => others[at]) : [])
    if (counts[other] < MOST_COUNTS && variables.every((member) => pairs.weightOf(member, other) >= heavy))
      variables.push(other);
  if (variables.length < FEWEST_VARIABLES) return undefined;
  const inside = variables.flatMap((a, at) => variables.slice(0, at).map((b) => pairs.weightOf(a, b)));
  const typical = median(inside);
  // A weight that most pairs share is the penalty's own, however many digits it has.
  const isShared = 2 * inside.filter((weight) => Math.abs(weight / typical - 1) < NOISE).length > inside.length;
  const guess = isShared || denominatorOf(typical) > 0 ? typical : Number(typical.toPrecision(6));
  const weight = decimalProduct(precisionOf(pairs.model).isExact ? guess : withoutNoise(guess), 0.5);
  return { weight, variables, entries: variables.map(() => 1) };
}

/**
 * A square gives x_i the linear term P·a_i·(a_i − 2b), and b is the one that leaves the least. Variables that are in
 * one square tell best, and slack bits tell exactly.
 */
function withTargets(blocks: readonly Block[], slopes: Float64Array): WholeSquare[] {
  const open = new Int32Array(slopes.length);
  for (const { variables } of blocks) for (const variable of variables) open[variable]++;
  return blocks.map((block) => {
    const { weight, variables, entries } = block;
    const guesses = variables.map((id, at) => (entries[at] - slopes[id] / open[id] / (weight * entries[at])) / 2);
    const own = guesses.filter((_, at) => open[variables[at]] === 1);
    const exact = own.filter((guess) => Math.abs(guess - Math.round(guess)) < 1e-9);
    const side = Math.round(median(exact.length > 1 ? exact : own.length > 0 ? own : guesses));
    variables.forEach((variable, at) => {
      slopes[variable] -= weight * entries[at] * (entries[at] - 2 * side);
      open[variable]--;
    });
    return squareOf(block, side);
  });
}

function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** The products of two binaries that no square has explained yet. */
class Pairs {
  private lookups = 0;
  private patience = PATIENCE.products;
  private readonly weights: Float64Array;

  /** Each node's arcs ascend, and an edge has the number of its term in the objective. */
  private constructor(
    readonly model: Model,
    readonly graph: Graph,
    private readonly budget: Budget,
  ) {
    this.weights = model.objective.coefficients.slice();
  }

  /** Undefined if the products are too sparse to be mostly squares. */
  static of(model: Model, budget: Budget): Pairs | undefined {
    const { coefficients, starts, literals } = model.objective;
    const size = variableCount(model);
    const degrees = new Int32Array(size);
    for (let term = 0; term < coefficients.length; term++)
      if (starts[term + 1] - starts[term] === 2)
        for (let at = starts[term]; at < starts[term + 1]; at++)
          if (literals[at] < 2 * size) degrees[literals[at] >> 1]++;
    if (!degrees.some((degree) => degree >= FEWEST_VARIABLES - 1)) return undefined;

    const [ends, terms] = [new IntList(), new IntList()];
    let positive = 0;
    for (let term = 0; term < coefficients.length; term++) {
      if (starts[term + 1] - starts[term] !== 2) continue;
      const [a, b] = [variableOf(literals[starts[term]]), variableOf(literals[starts[term] + 1])];
      if (!isBinary(model, a) || !isBinary(model, b)) continue;
      ends.push(a);
      ends.push(b);
      terms.push(term);
      positive += Math.max(0, coefficients[term]);
    }
    // Whatever the signs of a, a square of several variables has many positive products.
    if (positive < 0.1 * productWeight(model.objective)) return undefined;
    const graph = withSortedArcs(graphOf(size, ends.view()));
    return new Pairs(model, { ...graph, edges: graph.edges.map((edge) => terms.data[edge]) }, budget);
  }

  get isSpent(): boolean {
    const isLong = this.lookups > LOOKUPS_PER_PRODUCT * this.weights.length;
    return isLong || this.patience < 0 || this.budget.isOver();
  }

  renewPatience(): void {
    this.patience = PATIENCE.products;
  }

  around(node: VariableId): { others: VariableId[]; weights: number[] } {
    const [others, weights]: number[][] = [[], []];
    for (let arc = this.graph.starts[node]; arc < this.graph.starts[node + 1]; arc++) {
      if (this.weights[this.graph.edges[arc]] === 0) continue;
      others.push(this.graph.heads[arc]);
      weights.push(this.weights[this.graph.edges[arc]]);
    }
    this.patience -= others.length;
    return { others, weights };
  }

  weightOf(a: VariableId, b: VariableId): number {
    const term = this.termOf(a, b);
    return term < 0 ? 0 : this.weights[term];
  }

  /** False, with nothing changed, if the block does not fit. */
  takeOut({ weight, variables, entries }: Block): boolean {
    const changes: [term: number, left: number][] = [];
    let allowed = (1 - LEAST_FIT) * weightOf(weight, entries);
    for (let i = 0; i < variables.length && allowed >= 0; i++) {
      for (let j = 0; j < i; j++) {
        const term = this.termOf(variables[i], variables[j]);
        const [before, own] = [term < 0 ? 0 : this.weights[term], decimalProduct(weight, 2 * entries[i] * entries[j])];
        const left = decimalSum(before, -own);
        allowed -= (Math.abs(own) + Math.abs(left) - Math.abs(before)) / 2;
        if (term >= 0) changes.push([term, Math.abs(left) < NOISE * Math.abs(own) ? 0 : left]);
      }
    }
    if (!(allowed >= 0)) return false;
    for (const [term, left] of changes) this.weights[term] = left;
    this.patience += PATIENCE.earned * changes.length;
    return true;
  }

  /** Of what is left, at the centre of the cube. */
  centralSlopes(): Float64Array {
    const { starts, literals } = this.model.objective;
    const slopes = new Float64Array(this.graph.nodeCount);
    this.weights.forEach((weight, term) => {
      const degree = starts[term + 1] - starts[term];
      for (let at = starts[term]; at < starts[term + 1] && degree <= 2; at++)
        if (variableOf(literals[at]) < slopes.length) slopes[variableOf(literals[at])] += weight / degree;
    });
    return slopes;
  }

  private termOf(a: VariableId, b: VariableId): number {
    this.lookups++;
    this.budget.spend(LOOKUP_WORK);
    return edgeBetween(this.graph, a, b);
  }
}
