/**
 * Tabu search on flips for a quadratic with a dense matrix and one row, least ≤ Σ weight·x ≤ most, with weights ≥ 0.
 * A move is the flip with the least scaled cost, of those that are not tabu and, if the row is broken, go towards its
 * range. So the search oscillates about the row's side, and for a count its moves pair up as swaps.
 *
 * A flip's score is its slope times its gate, which is ±scale, or NaN if the flip is barred: `pmin` passes over that.
 * There is a line of gates for each side of the range and one for inside. A line is `stride` bytes, a multiple of BLOCK.
 */
import { below, nextRandom } from "./random";

const BLOCK: i32 = 64;
/** More moves than any tenure. */
const RING: i32 = 1024;

let size: i32 = 0;
let stride: i32 = 0;
let matrix: i32 = 0;
let weights: i32 = 0;
let scales: i32 = 0;
let slopes: i32 = 0;
/** 1 − 2x */
let signs: i32 = 0;
let bestSigns: i32 = 0;
/** The move at which a flip stops being tabu. */
let freeAt: i32 = 0;
/** Inside the range, above it, and below it. */
let gates: i32 = 0;
/** Four scores for each block, among which is its least. */
let minima: i32 = 0;
/** For each move modulo RING: the first of the earlier moves whose tenure it ends, the next in its own list, and its flip. */
let ring: i32 = 0;
let least: f64 = 0;
let most: f64 = 0;
let activity: f64 = 0;
let value: f64 = 0;
let bestValue: f64 = 0;
let move: i32 = 0;

/** `lines` holds the weights, scales, slopes, signs and best signs, and then room for 5 lines and 12·RING bytes. */
export function startTabu(
  variables: i32,
  lineBytes: i32,
  products: i32,
  lines: i32,
  lower: f64,
  upper: f64,
  leastValue: f64,
): void {
  size = variables;
  stride = lineBytes;
  matrix = products;
  weights = lines;
  scales = weights + stride;
  slopes = scales + stride;
  signs = slopes + stride;
  bestSigns = signs + stride;
  freeAt = bestSigns + stride;
  gates = freeAt + stride;
  minima = gates + 3 * stride;
  ring = minima + stride;
  least = lower;
  most = upper;
  bestValue = leastValue;
  move = 0;
  value = activity = 0;
  // All ones is NaN in the padding of the gates, and −1 for an empty list.
  memory.fill(gates, 255, 4 * stride + 12 * RING);
  for (let at: i32 = 0; at < 4 * size; at += 4) {
    setGates(at, load<f32>(signs + at) * load<f32>(scales + at));
    if (load<f32>(signs + at) > 0) continue;
    value += load<f32>(slopes + at);
    activity += load<f32>(weights + at);
    pass(at, 1);
  }
}

export function bestOfTabu(): f64 {
  return bestValue;
}

function setGates(at: i32, gate: f32): void {
  const change = gate * load<f32>(weights + at);
  store<f32>(gates + at, gate);
  store<f32>(gates + stride + at, change < 0 ? gate : NaN);
  store<f32>(gates + 2 * stride + at, change > 0 ? gate : NaN);
}

function presentGates(): i32 {
  return gates + stride * (activity > most ? 1 : activity < least ? 2 : 0);
}

function leastLane(lanes: v128): f32 {
  const halves = f32x4.pmin(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return min(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
}

/** Adds `sign` times a variable's products to the slopes. Returns the least score. */
function pass(flipped: i32, sign: f32): f32 {
  const factors = f32x4.splat(sign);
  const never = f32x4.splat(Infinity);
  const end = slopes + stride;
  let line = matrix + (flipped >> 2) * stride;
  let best = never;
  for (
    let at = slopes, gate = presentGates(), out = minima;
    at < end;
    at += BLOCK, line += BLOCK, gate += BLOCK, out += 16
  ) {
    const a = f32x4.add(v128.load(at), f32x4.mul(factors, v128.load(line)));
    const b = f32x4.add(v128.load(at, 16), f32x4.mul(factors, v128.load(line, 16)));
    const c = f32x4.add(v128.load(at, 32), f32x4.mul(factors, v128.load(line, 32)));
    const d = f32x4.add(v128.load(at, 48), f32x4.mul(factors, v128.load(line, 48)));
    v128.store(at, a);
    v128.store(at, b, 16);
    v128.store(at, c, 32);
    v128.store(at, d, 48);
    let lowest = f32x4.pmin(never, f32x4.mul(a, v128.load(gate)));
    lowest = f32x4.pmin(lowest, f32x4.mul(b, v128.load(gate, 16)));
    lowest = f32x4.pmin(lowest, f32x4.mul(c, v128.load(gate, 32)));
    lowest = f32x4.pmin(lowest, f32x4.mul(d, v128.load(gate, 48)));
    v128.store(out, lowest);
    best = f32x4.pmin(best, lowest);
  }
  return leastLane(best);
}

/** The offset of a flip with this score, which is the least. Ties go to the first block after a random one. */
function flipScoring(score: f32, random: u32): i32 {
  const wanted = f32x4.splat(score);
  const first = minima;
  const end = first + (stride >> 2);
  let block = first + 16 * below(random, stride / BLOCK);
  while (!v128.any_true(f32x4.eq(v128.load(block), wanted))) if ((block += 16) === end) block = first;
  const at = 4 * (block - first);
  const slope = slopes + at;
  const gate = presentGates() + at;
  let found: i32 = 0;
  for (let part: i32 = 0; part < BLOCK; part += 16)
    found |= i32x4.bitmask(f32x4.eq(f32x4.mul(v128.load(slope + part), v128.load(gate + part)), wanted)) << (part >> 2);
  return at + 4 * ctz(found);
}

/** The offset of a flip, tabu or not, that meets the row with a new best value; or −1. */
function flipToRecord(): i32 {
  const low = f32x4.splat(f32(least - activity));
  const high = f32x4.splat(f32(most - activity));
  const enough = f32x4.splat(f32(bestValue - value));
  const step = stride;
  const first = signs;
  for (let own = first; own < first + step; own += 16) {
    const sign = v128.load(own);
    const change = f32x4.mul(sign, v128.load(own - 3 * step));
    const fits = v128.and(f32x4.ge(change, low), f32x4.le(change, high));
    const lanes = i32x4.bitmask(v128.and(fits, f32x4.lt(f32x4.mul(sign, v128.load(own - step)), enough)));
    if (lanes === 0) continue;
    // Floats only sift: a flip that is no gain in doubles could be made for ever.
    const at = own - first + 4 * ctz(lanes);
    const after = activity + load<f32>(signs + at) * load<f32>(weights + at);
    const isGain = value + load<f32>(signs + at) * load<f32>(slopes + at) < bestValue;
    if (isGain && after >= least && after <= most) return at;
  }
  return -1;
}

function slotOf(ofMove: i32): i32 {
  return ring + 12 * (ofMove & (RING - 1));
}

function makeTabu(at: i32, tenure: i32): void {
  const own = slotOf(move);
  const last = slotOf(move + tenure);
  setGates(at, NaN);
  store<i32>(freeAt + at, move + tenure);
  store<i32>(own, load<i32>(last), 4);
  store<i32>(own, at, 8);
  store<i32>(last, own);
}

function endTenures(): void {
  for (let slot = load<i32>(slotOf(move)); slot >= 0; slot = load<i32>(slot, 4)) {
    const at = load<i32>(slot, 8);
    if (load<i32>(freeAt + at) === move) setGates(at, load<f32>(signs + at) * load<f32>(scales + at));
  }
  store<i32>(slotOf(move), -1);
}

/**
 * A variable keeps its new value for a random number of moves, whose mean is about the tenure at that value.
 * With `looksAhead` a flip to a new best point comes before all others, which fills the last of a knapsack.
 */
export function tabuMoves(moves: i32, tenureAtOne: i32, tenureAtZero: i32, looksAhead: bool, random: u32): void {
  let score = pass(0, 0);
  for (;;) {
    if (value < bestValue && activity >= least && activity <= most) {
      bestValue = value;
      memory.copy(bestSigns, signs, stride);
    }
    if (moves-- === 0) return;
    random = nextRandom(random);
    let at = looksAhead ? flipToRecord() : -1;
    if (at < 0) at = score < Infinity ? flipScoring(score, random) : 4 * below(random, size);
    const sign = load<f32>(signs + at);
    value += sign * load<f32>(slopes + at);
    activity += sign * load<f32>(weights + at);
    store<f32>(signs + at, -sign);
    move++;
    endTenures();
    random = nextRandom(random);
    const tenure = sign > 0 ? tenureAtOne : tenureAtZero;
    makeTabu(at, 1 + (tenure >> 1) + below(random, tenure + 1));
    score = pass(at, sign);
  }
}
