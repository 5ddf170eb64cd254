/**
 * An independent set that moves by pushes: a node enters and its neighbours leave, which adds, swaps, or trades several
 * for one. Its gain, the node's weight less that of its neighbours in the set, is kept for every node, so a push that is
 * refused costs one comparison.
 */
import { isComplemented, variableOf } from "../../../model/polynomial.js";
import type { ConflictGraph } from "./conflict-graph.js";

const WORK = { look: 7, flip: 60, arc: 6, factor: 30 };

export class IndependentSet {
  work = 0;
  weight = 0;
  size = 0;
  readonly isIn: Uint8Array;
  /** The heaviest set that was seen. */
  readonly best: Uint8Array;
  bestWeight = -Infinity;
  private workAtBest = -Infinity;
  /** With the products, as they are at this set. */
  private readonly weights: Float64Array;
  private readonly gains: Float64Array;
  private readonly leaving: Int32Array;
  /** Nodes that the last drops have given a gain. */
  private readonly freed: number[] = [];

  constructor(private readonly graph: ConflictGraph) {
    const size = graph.weights.length;
    [this.weights, this.gains] = [graph.weights.slice(), graph.weights.slice()];
    [this.isIn, this.best, this.leaving] = [new Uint8Array(size), new Uint8Array(size), new Int32Array(size)];
    graph.productsAt.forEach((terms, node) => {
      for (const term of terms ?? []) this.reweigh(node, this.gainIn(term, node, node));
    });
  }

  /** Offers each node its move, which may lose `temperature` times one of the `losses`. Their number is a power of 2. */
  sweep(temperature: number, losses: Float64Array, first: number, stride: number): void {
    const { gains, isIn, freed } = this;
    const mask = losses.length - 1;
    for (let node = 0, at = first; node < gains.length; node++, at = (at + stride) & mask) {
      const gain = gains[node] * (1 - 2 * isIn[node]);
      if (gain + temperature * losses[at] <= 0) continue;
      // A copy must not cost more than the moves since the last.
      if (gain < 0 && this.work - this.workAtBest > gains.length) this.noteIfBest();
      if (isIn[node] === 1) this.drop(node);
      else this.push(node);
      // At once, before swaps elsewhere block them again. Products can make a gain a false one, so each has one try.
      for (let count = freed.length; count > 0; count--) {
        const other = freed[count - 1];
        if (gains[other] > 0 && isIn[other] === 0) this.push(other);
      }
      freed.length = 0;
    }
    this.work += WORK.flip + WORK.look * gains.length;
    this.noteIfBest();
  }

  push(node: number): void {
    const { gains, isIn, leaving } = this;
    const { starts, neighbours } = this.graph;
    const weight = this.weights[node];
    let count = 0;
    for (let arc = starts[node], end = starts[node + 1]; arc < end; arc++) {
      const other = neighbours[arc];
      gains[other] -= weight;
      if (isIn[other] === 1) leaving[count++] = other;
    }
    this.flipped(node, 1);
    while (count > 0) this.drop(leaving[--count]);
  }

  private drop(node: number): void {
    const { gains, freed } = this;
    const { starts, neighbours } = this.graph;
    const weight = this.weights[node];
    for (let arc = starts[node], end = starts[node + 1]; arc < end; arc++)
      if ((gains[neighbours[arc]] += weight) > 0) freed.push(neighbours[arc]);
    this.flipped(node, -1);
  }

  private flipped(node: number, change: 1 | -1): void {
    const { starts, productsAt, objective } = this.graph;
    this.isIn[node] += change;
    this.size += change;
    this.weight += change * this.weights[node];
    this.work += WORK.flip + WORK.arc * (starts[node + 1] - starts[node]);
    const terms = productsAt[node];
    if (terms === undefined) return;
    for (const term of terms) {
      for (let at = objective.starts[term]; at < objective.starts[term + 1]; at++) {
        const other = variableOf(objective.literals[at]);
        if (other !== node) this.reweigh(other, change * this.gainIn(term, node, other));
      }
    }
  }

  /** The derivative of a product's gain by two of its nodes, or by one that is named twice. */
  private gainIn(term: number, a: number, b: number): number {
    const { coefficients, starts, literals } = this.graph.objective;
    let gain = -coefficients[term];
    for (let at = starts[term]; at < starts[term + 1]; at++) {
      const node = variableOf(literals[at]);
      const isOpposite = Number(isComplemented(literals[at])) ^ this.graph.isComplemented[node];
      gain *= node === a || node === b ? 1 - 2 * isOpposite : this.isIn[node] ^ isOpposite;
    }
    this.work += WORK.factor * (starts[term + 1] - starts[term]);
    return gain;
  }

  private reweigh(node: number, change: number): void {
    const { starts, neighbours } = this.graph;
    this.weights[node] += change;
    this.gains[node] += change;
    if (change === 0 || this.isIn[node] === 0) return;
    for (let arc = starts[node]; arc < starts[node + 1]; arc++) this.gains[neighbours[arc]] -= change;
    this.work += WORK.arc * (starts[node + 1] - starts[node]);
  }

  private noteIfBest(): void {
    if (this.weight <= this.bestWeight) return;
    [this.bestWeight, this.workAtBest] = [this.weight, this.work];
    this.best.set(this.isIn);
  }
}
