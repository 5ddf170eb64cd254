/** A point under tabu search, with its slopes in SIMD lanes: see kernels/tabu.ts. */
import type { DenseQuadratic } from "./dense-quadratic.js";
import { Heap } from "./heap.js";

/** Of a move; for each variable, of its pass and of looking ahead; and of copying an entry of the matrix. */
const WORK = { move: 100, pass: 0.3, lookahead: 0.4, entry: 1 };
/** The kernel's lines in its order, and the room that it needs after them. */
const LINES = ["weights", "scales", "slopes", "signs", "bestSigns"] as const;
const ROOM = { lines: 5, bytes: 12 * 1024 };

export interface Valued {
  readonly values: Uint8Array;
  /** Up to a constant. */
  readonly cost: number;
}

export interface Manner {
  /** The moves for which a variable keeps its new value. */
  readonly tenureAtOne: number;
  readonly tenureAtZero: number;
  /** Whether a flip is judged by its cost for its weight, as suits a tight row, or by its cost. */
  readonly isByRatio: boolean;
}

/** The matrix and a point in the kernels' memory. Ends any other heap of this thread. */
export class TabuWalk {
  work: number;
  private readonly heap = new Heap();
  private readonly matrix: number;
  private readonly first: number;
  private readonly lightest: number;
  private readonly looksAhead: boolean;
  private leastCost = Infinity;

  constructor(private readonly quadratic: DenseQuadratic) {
    const { stride, products, weights } = quadratic;
    this.matrix = this.heap.copy(products);
    this.first = this.heap.reserve(4 * stride * (LINES.length + ROOM.lines) + ROOM.bytes);
    this.line("weights").set(weights);
    this.lightest = weights.reduce((found, weight) => (weight > 0 ? Math.min(found, weight) : found), Infinity);
    this.looksAhead = weights.some((weight) => weight > this.lightest);
    this.work = WORK.entry * products.length;
  }

  /** Works the slopes out anew, which also clears their rounding errors. Only a cost below `leastCost` is new. */
  start(values: Uint8Array, leastCost: number, { isByRatio }: Manner): void {
    const { size, stride, linear, weights, least, most } = this.quadratic;
    const [signs, scales] = [this.line("signs").fill(0), this.line("scales")];
    this.line("slopes").set(linear);
    for (let at = 0; at < size; at++) {
      signs[at] = 1 - 2 * values[at];
      scales[at] = isByRatio && weights[at] > 0 ? this.lightest / weights[at] : 1;
      this.work += WORK.move + values[at] * WORK.pass * stride;
    }
    this.leastCost = leastCost;
    this.heap.kernels.startTabu(size, 4 * stride, this.matrix, this.first, least, most, leastCost);
  }

  /** Returns the best point that meets the row, if it is new. */
  move(moves: number, { tenureAtOne, tenureAtZero }: Manner, seed: number): Valued | undefined {
    const { kernels } = this.heap;
    kernels.tabuMoves(moves, tenureAtOne, tenureAtZero, Number(this.looksAhead), seed);
    this.work += moves * (WORK.move + this.quadratic.stride * (WORK.pass + (this.looksAhead ? WORK.lookahead : 0)));
    if (kernels.bestOfTabu() >= this.leastCost) return undefined;
    this.leastCost = kernels.bestOfTabu();
    return { values: this.values("bestSigns"), cost: this.leastCost };
  }

  values(line: "signs" | "bestSigns" = "signs"): Uint8Array {
    const signs = this.line(line);
    return new Uint8Array(this.quadratic.size).map((_, at) => Number(signs[at] < 0));
  }

  private line(name: (typeof LINES)[number]): Float32Array {
    const { stride } = this.quadratic;
    return this.heap.view(Float32Array, this.first + 4 * stride * LINES.indexOf(name), stride);
  }
}
