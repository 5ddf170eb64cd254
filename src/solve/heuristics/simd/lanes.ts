/** Sixteen replicas of a spin glass in SIMD lanes. Each spin gets the narrowest lanes that hold its field: see kernels/spins.ts. */
import type { Random } from "../../../base/random.js";
import { exponentials, Heap, TABLE_LENGTH } from "./heap.js";
import { REPLICAS, type SpinGlass } from "./spin-glass.js";

/** `repeat` fills a word with a number. The work is that of one sweep. */
const WIDTHS = [
  { bits: 8, repeat: 0x01010101, spinWork: 2, arcWork: 0.5 },
  { bits: 16, repeat: 0x00010001, spinWork: 3, arcWork: 0.8 },
  { bits: 32, repeat: 1, spinWork: 6, arcWork: 2.4 },
];
const HEAD_WORDS = 3;
const QUENCH_SWEEPS = 6;
const COLOURS = 4;
const LIMITS_WORK = 2500;

/** The couplings as the kernel reads them, rounded to multiples of `unit`. */
export interface Rows {
  readonly unit: number;
  readonly words: Int32Array;
  /** Where the rows of each width begin, and where the last ends. */
  readonly parts: Int32Array;
  readonly sweepWork: number;
}

/** Couplings need be no more precise than `precision`. */
export function rowsOf(glass: SpinGlass, precision: number): Rows {
  const { size, starts, heads, couplings } = glass;
  const unit = unitOf(glass, precision);
  const whole = new Int32Array(couplings.length);
  // Rows of one length follow each other, so that the end of each is predicted. Among them those of one colour do,
  // which are seldom neighbours, so that none waits for the flip before it.
  const colours = new Uint8Array(size);
  const keys = new Float64Array(size);
  let length = 0;
  for (let spin = 0; spin < size; spin++) {
    let [most, arcs, taken] = [0, 0, 0];
    for (let arc = starts[spin]; arc < starts[spin + 1]; arc++) {
      whole[arc] = couplings[arc] / unit + Math.sign(couplings[arc]) / 2;
      if (heads[arc] < spin) taken |= 1 << colours[heads[arc]];
      most += Math.abs(whole[arc]);
      if (whole[arc] !== 0) arcs++;
    }
    const width = most < 2 ** 7 ? 0 : most < 2 ** 15 ? 1 : 2;
    const pairs = Math.max(1, Math.ceil(arcs / 2));
    while (colours[spin] < COLOURS - 1 && (taken >> colours[spin]) & 1) colours[spin]++;
    keys[spin] = ((width * size + pairs) * COLOURS + colours[spin]) * size + spin;
    length += HEAD_WORDS + 4 * pairs;
  }
  const words = new Int32Array(length);
  const parts = new Int32Array(WIDTHS.length + 1);
  let [row, sweepWork] = [0, 0];
  for (const key of keys.sort()) {
    const spin = key % size;
    const pairs = Math.floor(key / (COLOURS * size)) % size;
    const width = Math.floor(key / (COLOURS * size ** 2));
    const { bits, repeat, spinWork, arcWork } = WIDTHS[width];
    const mask = -1 >>> (32 - bits);
    let sum = 0;
    for (let arc = starts[spin], at = row + HEAD_WORDS; arc < starts[spin + 1]; arc++) {
      if (whole[arc] === 0) continue;
      sum += whole[arc];
      words[at++] = REPLICAS * heads[arc];
      words[at++] = Math.imul((-2 * whole[arc]) & mask, repeat);
    }
    words[row] = REPLICAS * spin;
    words[row + 1] = 4 * (HEAD_WORDS + 4 * pairs);
    words[row + 2] = Math.imul(sum & mask, repeat);
    row += HEAD_WORDS + 4 * pairs;
    for (let later = width + 1; later < parts.length; later++) parts[later] = row;
    sweepWork += spinWork + 2 * pairs * arcWork;
  }
  return { unit, words, parts, sweepWork };
}

/** The couplings' greatest common divisor, unless that is finer than need be, or than 32 bits allow. */
function unitOf({ size, starts, couplings }: SpinGlass, precision: number): number {
  let finest = precision;
  for (let spin = 0; spin < size; spin++) {
    let most = 0;
    for (let arc = starts[spin]; arc < starts[spin + 1]; arc++) most += Math.abs(couplings[arc]);
    finest = Math.max(finest, most / 2 ** 30);
  }
  let unit = 0;
  for (let arc = 0; arc < couplings.length; arc++) {
    let rest = Math.abs(couplings[arc]);
    // Euclid's algorithm, in which a tiny remainder is the rounding of decimals.
    while (rest > 1e-3 * finest) [unit, rest] = [rest, Math.abs(unit - rest * Math.round(unit / rest))];
    if (unit > 0 && unit < finest) return finest;
  }
  return unit || 1;
}

/** Outside the kernel a spin is 16 bits, one for each replica. */
export function randomReplicas(size: number, random: Random): Uint16Array {
  return new Uint16Array(size).map(() => random.below(2 ** REPLICAS));
}

export function stateIn(replicas: Uint16Array, lane: number): Uint8Array {
  const state = new Uint8Array(replicas.length);
  for (let spin = 0; spin < state.length; spin++) state[spin] = (replicas[spin] >> lane) & 1;
  return state;
}

/** The replicas in the kernels' memory. Ends any other heap of this thread. */
export class Lanes {
  private readonly heap = new Heap();
  private readonly packed: number;
  private readonly parts: number;
  private readonly exponentials: number;
  private readonly limits: number[];
  private readonly size: number;

  constructor(
    private readonly rows: Rows,
    replicas: Uint16Array,
  ) {
    const { heap } = this;
    this.size = replicas.length;
    // The rows expect the spins at address 0.
    heap.reserve(REPLICAS * this.size);
    const first = heap.copy(rows.words);
    this.parts = heap.copy(rows.parts.map((word) => first + 4 * word));
    this.exponentials = heap.copy(exponentials());
    this.limits = WIDTHS.map(({ bits }) => heap.reserve((TABLE_LENGTH * bits) / 8));
    this.packed = heap.copy(replicas);
    heap.kernels.unpackSpins(0, this.packed, this.size);
  }

  /** Returns the work. */
  sweep(temperature: number, sweeps: number, seed: number): number {
    const { kernels } = this.heap;
    kernels.setLimits(this.exponentials, TABLE_LENGTH, temperature / (2 * this.rows.unit), ...this.limits);
    kernels.sweep(this.parts, ...this.limits, sweeps, seed);
    return LIMITS_WORK + sweeps * this.rows.sweepWork;
  }

  /** Takes each replica close to a local minimum. Returns the work. */
  quench(): number {
    return this.sweep(0, QUENCH_SWEEPS, 0);
  }

  replicas(): Uint16Array {
    this.heap.kernels.packSpins(0, this.packed, this.size);
    return this.heap.view(Uint16Array, this.packed, this.size).slice();
  }
}
