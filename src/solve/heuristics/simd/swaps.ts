/** A permutation under annealing, with the slopes of its items in SIMD lanes: see kernels/swaps.ts. */
import { exponentials, Heap } from "./heap.js";
import type { PermutationCosts } from "./permutation-costs.js";

/** A trial's work. The rest is in trials: of a swap for each item and layer, and of a line, with more for each entry. */
const TRIAL_WORK = 1.6;
const TRIALS = { item: 6, line: 2, entry: 0.1 };
const QUENCH_SWEEPS = 8;

export interface Placed {
  /** Each item's place. */
  readonly places: Int32Array;
  /** Up to a constant. */
  readonly cost: number;
}

/** The costs and a permutation in the kernels' memory. Ends any other heap of this thread. */
export class Swaps {
  trials = 0;
  readonly startTrials: number;
  private readonly heap = new Heap();
  private readonly lineTrials: number;
  private readonly at: Record<"links" | "linear" | "places" | "best" | "room" | "exponentials", number>;

  constructor(private readonly costs: PermutationCosts) {
    const { heap } = this;
    const { size, stride, layers, tables, weights, tableOf, linear } = costs;
    const addresses = tables.map((table) => heap.copy(table));
    this.at = {
      links: heap.reserve(8 * weights.length),
      linear: heap.copy(linear),
      places: heap.reserve(4 * size),
      best: heap.reserve(4 * size),
      room: heap.reserve(4 * stride * (2 * size + 2)),
      exponentials: heap.copy(exponentials()),
    };
    const linkWeights = heap.view(Float32Array, this.at.links, 2 * weights.length);
    const linkTables = heap.view(Int32Array, this.at.links, 2 * weights.length);
    let links = 0;
    for (let link = 0; link < weights.length; link++) {
      linkWeights[2 * link] = weights[link];
      linkTables[2 * link + 1] = addresses[tableOf[link]];
      if (weights[link] !== 0) links++;
    }
    this.lineTrials = Math.ceil(TRIALS.line + TRIALS.entry * stride);
    this.startTrials = links * this.lineTrials + TRIALS.item * size * size * Math.max(1, layers);
    this.trials = 2 * weights.length + (tables.length * size * stride) / 4;
  }

  get work(): number {
    return TRIAL_WORK * this.trials;
  }

  /** Works the slopes out anew, which also clears their rounding errors. Returns the cost, up to a constant. */
  start(places: Int32Array, best: Placed = { places, cost: Infinity }): number {
    const { heap, at } = this;
    const { size, stride, layers } = this.costs;
    heap.view(Int32Array, at.places, size).set(places.map((place) => 4 * place));
    heap.view(Int32Array, at.best, size).set(best.places.map((place) => 4 * place));
    this.trials += this.startTrials;
    return heap.kernels.startSwaps(
      size,
      4 * stride,
      layers,
      at.links,
      at.linear,
      at.places,
      at.best,
      best.cost,
      at.room,
    );
  }

  /** At least one sweep. */
  sweep(temperature: number, trials: number, seed: number): void {
    const { size, groups, layers } = this.costs;
    const swapTrials = TRIALS.item * size * Math.max(1, layers);
    const { sweepSwaps } = this.heap.kernels;
    this.trials += sweepSwaps(groups, temperature, this.at.exponentials, seed, trials, swapTrials, this.lineTrials);
  }

  quench(): void {
    for (let sweep = 0; sweep < QUENCH_SWEEPS; sweep++) this.sweep(0, 0, 0);
  }

  /** Of those that are allowed. */
  costsOfSwaps(): Float64Array {
    const { size, groups } = this.costs;
    const costs: number[] = [];
    for (let r = 0; r < groups; r++) for (let s = r + 1; s < size; s++) costs.push(this.heap.kernels.swapCost(r, s));
    return Float64Array.from(costs.filter(Number.isFinite));
  }

  /** Where it is, and the best that it has seen. */
  read(): { places: Int32Array; best: Placed } {
    const [places, best] = [this.at.places, this.at.best].map((address) =>
      this.heap.view(Int32Array, address, this.costs.size).map((offset) => offset / 4),
    );
    return { places, best: { places: best, cost: this.heap.kernels.leastCost() } };
  }
}
