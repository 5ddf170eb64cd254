/**
 * Metropolis sweeps over 16 replicas of the energy Σ J_ij s_i s_j. A spin is 16 bytes, one for each replica: 0 for
 * s = 1 and all ones for s = −1. So its field Σ_j J_ij s_j is Σ_j J_ij plus the sum of −2·J_ij masked by each neighbour.
 * Partial sums may wrap around, since only the field itself must fit in a lane.
 *
 * A row is 32-bit words: the spin's address, the row's length in bytes, Σ_j J_ij, and then an even number of arcs, each
 * the neighbour's address and −2·J_ij. Numbers of 8 or 16 bits are repeated to fill their word.
 */
import { nextRandom, placeInTable } from "./random";

const HEAD: i32 = 12;

/** A flip costs −2·s·field, and is made if s·field > limit = −1 − ⌊scale · exponential⌋. Writes them in each width. */
export function setLimits(exponentials: i32, count: i32, scale: f32, bytes: i32, shorts: i32, words: i32): void {
  const scales = f32x4.splat(scale);
  for (let at: i32 = 0; at < 4 * count; at += 16)
    v128.store(words + at, v128.not(i32x4.trunc_sat_f32x4_s(f32x4.mul(scales, v128.load(exponentials + at)))));
  for (let at: i32 = 0; at < 2 * count; at += 16)
    v128.store(shorts + at, i16x8.narrow_i32x4_s(v128.load(words + 2 * at), v128.load(words + 2 * at, 16)));
  for (let at: i32 = 0; at < count; at += 16)
    v128.store(bytes + at, i8x16.narrow_i16x8_s(v128.load(shorts + 2 * at), v128.load(shorts + 2 * at, 16)));
}

function flips<Lane>(field: v128, spin: v128, limits: v128): v128 {
  return v128.gt<Lane>(v128.sub<Lane>(v128.xor(field, spin), spin), limits);
}

function sweepBytes(row: i32, end: i32, limits: i32, random: u32): u32 {
  while (row < end) {
    const own = load<i32>(row);
    const next = row + load<i32>(row, 4);
    let field = v128.load32_splat(row, 8);
    row += HEAD;
    do {
      const first = v128.and(v128.load(load<i32>(row)), v128.load32_splat(row, 4));
      const second = v128.and(v128.load(load<i32>(row, 8)), v128.load32_splat(row, 12));
      field = i8x16.add(field, i8x16.add(first, second));
      row += 16;
    } while (row < next);
    random = nextRandom(random);
    const spin = v128.load(own);
    v128.store(own, v128.xor(spin, flips<i8>(field, spin, v128.load(limits + placeInTable(random)))));
  }
  return random;
}

function sweepShorts(row: i32, end: i32, limits: i32, random: u32): u32 {
  while (row < end) {
    const own = load<i32>(row);
    const next = row + load<i32>(row, 4);
    let low = v128.load32_splat(row, 8);
    let high = low;
    row += HEAD;
    do {
      const first = load<i32>(row);
      const second = load<i32>(row, 8);
      const a = v128.load32_splat(row, 4);
      const b = v128.load32_splat(row, 12);
      low = i16x8.add(low, i16x8.add(v128.and(v128.load8x8_s(first), a), v128.and(v128.load8x8_s(second), b)));
      high = i16x8.add(high, i16x8.add(v128.and(v128.load8x8_s(first, 8), a), v128.and(v128.load8x8_s(second, 8), b)));
      row += 16;
    } while (row < next);
    random = nextRandom(random);
    const at = limits + 2 * placeInTable(random);
    low = flips<i16>(low, v128.load8x8_s(own), v128.load(at));
    high = flips<i16>(high, v128.load8x8_s(own, 8), v128.load(at, 16));
    v128.store(own, v128.xor(v128.load(own), i8x16.narrow_i16x8_s(low, high)));
  }
  return random;
}

/** For the 8 replicas from `lane` on. */
function flipsOfWords(row: i32, lane: i32, limits: i32): v128 {
  const spin = v128.load8x8_s(load<i32>(row) + lane);
  const next = row + load<i32>(row, 4);
  let low = v128.load32_splat(row, 8);
  let high = low;
  for (row += HEAD; row < next; row += 8) {
    const other = v128.load8x8_s(load<i32>(row) + lane);
    const weight = v128.load32_splat(row, 4);
    low = i32x4.add(low, v128.and(i32x4.extend_low_i16x8_s(other), weight));
    high = i32x4.add(high, v128.and(i32x4.extend_high_i16x8_s(other), weight));
  }
  return i16x8.narrow_i32x4_s(
    flips<i32>(low, i32x4.extend_low_i16x8_s(spin), v128.load(limits)),
    flips<i32>(high, i32x4.extend_high_i16x8_s(spin), v128.load(limits, 16)),
  );
}

function sweepWords(row: i32, end: i32, limits: i32, random: u32): u32 {
  for (; row < end; row += load<i32>(row, 4)) {
    random = nextRandom(random);
    const own = load<i32>(row);
    const at = limits + 4 * placeInTable(random);
    const flipped = i8x16.narrow_i16x8_s(flipsOfWords(row, 0, at), flipsOfWords(row, 8, at + 32));
    v128.store(own, v128.xor(v128.load(own), flipped));
  }
  return random;
}

/** `parts` holds the addresses at which the rows of 8, 16 and 32 bits begin, and the one at which the last ends. */
export function sweep(parts: i32, bytes: i32, shorts: i32, words: i32, sweeps: i32, random: u32): void {
  for (; sweeps > 0; sweeps--) {
    random = sweepBytes(load<i32>(parts), load<i32>(parts, 4), bytes, random);
    random = sweepShorts(load<i32>(parts, 4), load<i32>(parts, 8), shorts, random);
    random = sweepWords(load<i32>(parts, 8), load<i32>(parts, 12), words, random);
  }
}

/** Outside the kernel a spin is 16 bits, one for each replica. */
export function packSpins(spins: i32, packed: i32, count: i32): void {
  for (let at: i32 = 0; at < count; at++) store<u16>(packed + 2 * at, i8x16.bitmask(v128.load(spins + 16 * at)));
}

export function unpackSpins(spins: i32, packed: i32, count: i32): void {
  const low = i16x8(1, 2, 4, 8, 16, 32, 64, 128);
  const high = i16x8.shl(low, 8);
  for (let at: i32 = 0; at < count; at++) {
    const bits = v128.load16_splat(packed + 2 * at);
    const spin = i8x16.narrow_i16x8_s(i16x8.eq(v128.and(bits, low), low), i16x8.eq(v128.and(bits, high), high));
    v128.store(spins + 16 * at, spin);
  }
}
