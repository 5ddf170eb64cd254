/**
 * Local search within a knapsack's capacity: drop what gains least per weight until the rest fits, fill up with what
 * gains most, and exchange pairs. Each restart turns a few items of the best choice over.
 */
import { Random } from "../../base/random.js";
import { variableCount } from "../../model/model.js";
import { isMostlyKnapsack, knapsackOf, type Items } from "../bounders/knapsack/items.js";
import type { Caller, Heuristic } from "./heuristic.js";
import { restarted, type OneRun } from "./restarted.js";

/** It keeps a dense matrix of the pairs. */
const MOST_ITEMS = 500;
const MOST_TURNED = 6;

export const exchanges: Heuristic = {
  name: "exchanges within a knapsack",
  estimate: (model) =>
    variableCount(model) <= MOST_ITEMS && isMostlyKnapsack(model) ? 50 * variableCount(model) ** 2 : Infinity,
  open(model) {
    const knapsack = knapsackOf(model);
    return knapsack && restarted((caller) => new Exchanges(knapsack.items, knapsack.isComplement, caller));
  },
};

class Exchanges implements OneRun {
  work: number;
  private readonly random: Random;
  private readonly size: number;
  private readonly pairGains: Float64Array;
  private readonly taken: Uint8Array;
  /** What each item gains beside those that are taken. */
  private readonly margins: Float64Array;
  private best: { taken: Uint8Array; gain: number };
  private gain: number;
  private weight = 0;

  constructor(
    private readonly items: Items,
    private readonly isComplement: Uint8Array,
    private readonly context: Caller,
  ) {
    this.random = new Random(context.seed);
    this.work = 100 * items.pairGains.length;
    const size = (this.size = items.weights.length);
    this.pairGains = new Float64Array(size * size);
    items.pairGains.forEach((gain, pair) => {
      const [a, b] = [items.ends[2 * pair], items.ends[2 * pair + 1]];
      this.pairGains[a * size + b] = this.pairGains[b * size + a] = gain;
    });
    this.taken = new Uint8Array(size);
    this.margins = items.gains.slice();
    this.gain = items.gained;
    this.best = { taken: new Uint8Array(size).fill(1), gain: -Infinity };
  }

  improve(work: number): void {
    const [end, before] = [this.work + work, this.best];
    do this.descend();
    while (this.work < end && !this.context.isOver());
    if (this.best !== before) this.suggest(this.best.taken, this.best.gain);
  }

  polish(point: ArrayLike<number>): void {
    this.descend(this.isComplement.map((flip, item) => flip ^ point[item]));
    this.suggest(this.taken, this.gain);
  }

  private suggest(taken: Uint8Array, gain: number): void {
    if (-gain <= this.context.cutoff) this.context.suggest(taken.map((own, item) => own ^ this.isComplement[item]));
  }

  /** From a choice, or from near the best one. */
  private descend(start?: Uint8Array): void {
    const { taken, size, random } = this;
    const { weights, capacity, least } = this.items;
    (start ?? this.best.taken).forEach((own, item) => own !== taken[item] && this.turn(item));
    const turned = Array.from({ length: start ? 0 : 1 + random.below(MOST_TURNED) }, () => random.below(size));
    for (const item of turned) this.turn(item);
    while (this.weight > capacity) {
      const item = this.pick((own) => taken[own] === 1 && weights[own] > 0, -1, turned);
      if (item < 0) return;
      this.turn(item);
    }
    const fits = (item: number): boolean =>
      taken[item] === 0 && this.weight + weights[item] <= capacity && (this.margins[item] > 0 || this.weight < least);
    for (let moves = 0; moves < 2 * size; moves++) {
      const item = this.pick(fits, 1, turned);
      if (item >= 0) this.turn(item);
      else if (!this.exchange()) break;
    }
    if (this.gain > this.best.gain && this.weight >= least) this.best = { taken: taken.slice(), gain: this.gain };
  }

  /** The candidate with the most (1) or least (−1) gain per weight; one just turned only if there is no other. */
  private pick(isCandidate: (item: number) => boolean, sign: 1 | -1, turned: readonly number[]): number {
    let [best, highest] = [-1, -Infinity];
    for (let item = 0; item < this.size; item++) {
      if (!isCandidate(item)) continue;
      const ratio = turned.includes(item) ? -Number.MAX_VALUE : (sign * this.margins[item]) / this.items.weights[item];
      if (ratio > highest) [best, highest] = [item, ratio];
    }
    this.work += 10 * this.size;
    return best;
  }

  /** Makes the best exchange, if one gains. */
  private exchange(): boolean {
    const { taken, size, margins, pairGains } = this;
    const { weights, capacity, least } = this.items;
    let [leaving, coming, most] = [-1, -1, 0];
    for (let out = 0; out < size; out++)
      for (let item = 0; item < size && taken[out] === 1; item++) {
        const gain = margins[item] - margins[out] - pairGains[out * size + item];
        const weight = this.weight + weights[item] - weights[out];
        if (gain > most && taken[item] === 0 && weight <= capacity && weight >= least)
          [leaving, coming, most] = [out, item, gain];
      }
    this.work += 2 * size * size;
    if (leaving >= 0) for (const item of [leaving, coming]) this.turn(item);
    return leaving >= 0;
  }

  private turn(item: number): void {
    const { size, margins, pairGains } = this;
    const sign = (this.taken[item] ^= 1) === 1 ? 1 : -1;
    this.gain += sign * margins[item];
    this.weight += sign * this.items.weights[item];
    for (let other = 0; other < size; other++) margins[other] += sign * pairGains[item * size + other];
    this.work += 2 * size;
  }
}
