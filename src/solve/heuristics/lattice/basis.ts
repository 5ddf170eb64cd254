/**
 * A basis of a lattice, with its Gram–Schmidt form b_i = b*_i + Σ_{j<i} μ_ij·b*_j. It is reduced by Lenstra, Lenstra and
 * Lovász's swaps, and by Schnorr and Euchner's blocks and enumeration. All is in doubles, since nothing is proven by it.
 */
import { addMultiple, dot } from "../../../base/vectors.js";

/** A vector moves forward only if that shortens the one there by this factor, in squares. */
const SHORTER = 0.99;
const WORK = { entry: 2, node: 40 };
/** Of one reduction for each squared dimension, and of one block. Rounding could else keep them going for ever. */
const MOST = { steps: 200, blockWork: 1e8 };
/** Asking whether the search is over reads a clock, and so is done once in this much work. */
const BETWEEN_QUESTIONS = 1e6;

export class Basis {
  work = 0;
  private readonly orthogonal: Float64Array[];
  private readonly mu: Float64Array[];
  /** |b*_i|² */
  private readonly norms: Float64Array;
  private nextQuestion = BETWEEN_QUESTIONS;
  private isStopped = false;

  /** The vectors are changed in place. Once it is over, all steps end early and leave some basis of the lattice. */
  constructor(
    readonly vectors: Float64Array[],
    private readonly isOver = (): boolean => false,
  ) {
    this.orthogonal = vectors.map((vector) => vector.slice());
    this.mu = vectors.map(() => new Float64Array(vectors.length));
    this.norms = new Float64Array(vectors.length);
  }

  /** LLL on the vectors before `end`, of which those before `first` are reduced already. */
  reduce(first = 0, end = this.vectors.length): void {
    const { vectors, mu, norms } = this;
    for (let k = first, steps = MOST.steps * end * end; k < end && steps > 0 && !this.mustStop(); steps--) {
      this.shorten(k);
      let [place, norm] = [k, norms[k]];
      for (; place > 0; place--) {
        norm += mu[k][place - 1] ** 2 * norms[place - 1];
        if (norm >= SHORTER * norms[place - 1]) break;
      }
      if (place < k) vectors.splice(place, 0, ...vectors.splice(k, 1));
      k = place < k ? place : k + 1;
    }
  }

  /** One tour of a reduced basis: each vector gives way to the shortest that the block from it on projects to. */
  reduceBlocks(blockSize: number): void {
    const count = this.vectors.length;
    for (let first = 0; first + 1 < count && !this.mustStop(); first++) {
      const end = Math.min(count, first + blockSize);
      const bounds = new Float64Array(end - first);
      const shrinkTo = (norm: number): void =>
        bounds.forEach((_, at) => (bounds[at] = SHORTER * norm * Math.min(1, 1.25 - at / bounds.length)));
      let shortest: Float64Array | undefined;
      shrinkTo(this.norms[first]);
      this.enumerate(first, bounds, MOST.blockWork, (multiples, norm) => {
        shortest = multiples.slice();
        shrinkTo(norm);
      });
      if (shortest) this.insert(first, shortest);
      this.reduce(shortest ? first : end, Math.min(count, end + 1));
    }
  }

  /**
   * Visits the whole combinations of the vectors from `first` on, one of each opposite pair, whose part orthogonal to the
   * vectors before first + k has a squared length within bounds[k], for every k.
   */
  enumerate(
    first: number,
    bounds: Float64Array,
    mostWork: number,
    visit: (multiples: Float64Array, norm: number) => void,
  ): void {
    const size = bounds.length;
    const norms = this.norms.subarray(first);
    const mu = new Float64Array(size * size);
    for (let i = 0; i < size; i++) for (let k = 0; k < i; k++) mu[k * size + i] = this.mu[first + i][first + k];
    const [multiples, centres, steps, lengths] = [0, 0, 0, 1].map((more) => new Float64Array(size + more));
    /** sums[k][i] = −Σ_{j ≥ i} multiples[j]·μ_jk, which is out of date for i ≤ stale[k + 1]. */
    const sums = new Float64Array(size * (size + 1));
    const stale = Int32Array.from({ length: size + 1 }, (_, k) => k);
    const end = this.work + mostWork;
    multiples[0] = 1;
    for (let k = 0; (this.work += WORK.node) < end && !this.mustStop();) {
      const offset = multiples[k] - centres[k];
      const length = lengths[k + 1] + offset * offset * norms[k];
      if (length <= bounds[k] && k > 0) {
        lengths[k--] = length;
        const row = k * (size + 1);
        for (let i = stale[k + 1]; i > k; i--) sums[row + i] = sums[row + i + 1] - multiples[i] * mu[k * size + i];
        stale[k] = Math.max(stale[k], stale[k + 1]);
        stale[k + 1] = k + 1;
        const centre = (centres[k] = sums[row + k + 1]);
        multiples[k] = Math.floor(centre + 0.5);
        steps[k] = centre >= multiples[k] ? 1 : -1;
        continue;
      }
      if (length <= bounds[k]) visit(multiples, length);
      else if (++k === size) return;
      // Outwards from the centre, by turns on either side; the last multiple that is not 0 stays positive.
      if (lengths[k + 1] === 0) multiples[k]++;
      else {
        multiples[k] += steps[k];
        steps[k] = steps[k] > 0 ? -1 - steps[k] : 1 - steps[k];
      }
    }
  }

  private mustStop(): boolean {
    if (this.work >= this.nextQuestion && !this.isStopped)
      [this.nextQuestion, this.isStopped] = [this.work + BETWEEN_QUESTIONS, this.isOver()];
    return this.isStopped;
  }

  /** Brings Σ multiples[k]·b_{first + k} to the place `first`, by Euclid's algorithm on neighbours. */
  private insert(first: number, multiples: Float64Array): void {
    const { vectors } = this;
    for (let k = multiples.length - 1; k > 0; k--) {
      while (multiples[k] !== 0) {
        const quotient = Math.trunc(multiples[k - 1] / multiples[k]);
        addMultiple(vectors[first + k], quotient, vectors[first + k - 1]);
        [multiples[k - 1], multiples[k]] = [multiples[k], multiples[k - 1] - quotient * multiples[k]];
        [vectors[first + k - 1], vectors[first + k]] = [vectors[first + k], vectors[first + k - 1]];
      }
    }
  }

  /** Works out b*_k, and takes whole multiples of earlier vectors from b_k until every |μ_kj| ≤ 1/2. */
  private shorten(k: number): void {
    const { vectors, orthogonal, norms } = this;
    const [vector, own, mu] = [vectors[k], orthogonal[k], this.mu[k]];
    own.set(vector);
    for (let j = 0; j < k; j++) {
      mu[j] = dot(own, orthogonal[j]) / norms[j];
      addMultiple(own, -mu[j], orthogonal[j]);
    }
    norms[k] = dot(own, own);
    this.work += 2 * WORK.entry * (k + 1) * vector.length;
    for (let j = k - 1; j >= 0; j--) {
      const multiple = Math.round(mu[j]);
      if (multiple === 0) continue;
      addMultiple(vector, -multiple, vectors[j]);
      for (let i = 0; i < j; i++) mu[i] -= multiple * this.mu[j][i];
      mu[j] -= multiple;
      this.work += WORK.entry * (vector.length + j);
    }
  }
}
