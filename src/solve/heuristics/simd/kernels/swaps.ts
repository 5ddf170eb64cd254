/**
 * Metropolis sweeps over the swaps of a permutation p that costs Σ_i linear[i, p(i)] + Σ_{i<j} cost_ij(p(i), p(j)).
 * slopes[i, a] is what item i would cost at place a, beside all the others where they are. A swap of r and s costs
 *   slopes[r, p(s)] + slopes[s, p(r)] − slopes[r, p(r)] − slopes[s, p(s)] + cost_rs(p(r), p(s)) + cost_rs(p(s), p(r)),
 * if cost_ij(a, a) is 0. So a trial takes constant time, and only a swap that is made takes n² / 4 vector steps.
 *
 * cost_ij is a sum of layers. In each, links[j, i] is a weight and the address of a table, whose line b holds the costs
 * of item i's places while j is at b. Pairs share tables where they can. A line is `stride` bytes, a multiple of 32.
 */
import { nextRandom, placeInTable } from "./random";

let size: i32 = 0;
let stride: i32 = 0;
let layers: i32 = 0;
let links: i32 = 0;
let slopes: i32 = 0;
/** The last two terms above, for each r and s. */
let mutual: i32 = 0;
/** Four times p(i), which is its offset in a line. */
let places: i32 = 0;
/** slopes[i, p(i)] */
let present: i32 = 0;
/** The changes of lines by a swap, for the latest table. */
let difference: i32 = 0;
let bestPlaces: i32 = 0;
let value: f64 = 0;
let bestValue: f64 = 0;

/** `room` holds 2·size + 2 lines. Returns the cost of the permutation. */
export function startSwaps(
  items: i32,
  lineBytes: i32,
  layerCount: i32,
  allLinks: i32,
  linear: i32,
  permutation: i32,
  best: i32,
  leastValue: f64,
  room: i32,
): f64 {
  size = items;
  stride = lineBytes;
  layers = layerCount;
  links = allLinks;
  places = permutation;
  bestPlaces = best;
  slopes = room;
  mutual = slopes + size * stride;
  present = mutual + size * stride;
  difference = present + stride;
  memory.copy(slopes, linear, size * stride);
  for (let j: i32 = 0; j < size; j++) {
    for (let link = linksOf(j), layer: i32 = 0; layer < layers; layer++)
      for (let i: i32 = 0; i < size; i++, link += 8)
        if (load<f32>(link) !== 0) addLine(slopes + i * stride, load<f32>(link), lineOf(link, placeOf(j)));
    updateMutual(j);
  }
  updatePresent();
  value = 0;
  for (let i: i32 = 0; i < size; i++)
    value += (f64(load<f32>(present + 4 * i)) + f64(load<f32>(linear + i * stride + placeOf(i)))) / 2;
  bestValue = leastValue;
  keepIfBest();
  return value;
}

export function leastCost(): f64 {
  return bestValue;
}

function placeOf(item: i32): i32 {
  return load<i32>(places + 4 * item);
}

function linksOf(item: i32): i32 {
  return links + 8 * item * layers * size;
}

function lineOf(link: i32, place: i32): i32 {
  return load<i32>(link, 4) + (place >> 2) * stride;
}

function addLine(target: i32, weight: f32, line: i32): void {
  const weights = f32x4.splat(weight);
  const end = target + stride;
  do {
    v128.store(target, f32x4.add(v128.load(target), f32x4.mul(weights, v128.load(line))));
    v128.store(target, f32x4.add(v128.load(target, 16), f32x4.mul(weights, v128.load(line, 16))), 16);
    line += 32;
    target += 32;
  } while (target < end);
}

function subtractLines(link: i32, to: i32, from: i32): void {
  const plus = lineOf(link, to);
  const minus = lineOf(link, from);
  for (let at: i32 = 0; at < stride; at += 16)
    v128.store(difference + at, f32x4.sub(v128.load(plus + at), v128.load(minus + at)));
}

function updateMutual(item: i32): void {
  const own = placeOf(item);
  const first = linksOf(item);
  for (let other: i32 = 0; other < size; other++) {
    const place = placeOf(other);
    let sum: f32 = 0;
    for (let link = first + 8 * other, layer: i32 = 0; layer < layers; layer++, link += 8 * size)
      sum += load<f32>(link) * (load<f32>(lineOf(link, own) + place) + load<f32>(lineOf(link, place) + own));
    store<f32>(mutual + item * stride + 4 * other, sum);
    store<f32>(mutual + other * stride + 4 * item, sum);
  }
}

function updatePresent(): void {
  for (let i: i32 = 0; i < size; i++) store<f32>(present + 4 * i, load<f32>(slopes + i * stride + placeOf(i)));
}

function keepIfBest(): void {
  if (value >= bestValue) return;
  bestValue = value;
  memory.copy(bestPlaces, places, 4 * size);
}

/** Returns the number of lines that it went through. */
function swap(r: i32, s: i32): i32 {
  const from = placeOf(r);
  const to = placeOf(s);
  let lines: i32 = 0;
  let table: i32 = -1;
  for (let ofR = linksOf(r), ofS = linksOf(s), layer: i32 = 0; layer < layers; layer++)
    for (let line = slopes; line < mutual; line += stride, ofR += 8, ofS += 8) {
      // With one table for both, the two changes are one.
      const isShared = load<i32>(ofR, 4) === load<i32>(ofS, 4);
      for (let link = ofR, weight = load<f32>(ofR) - (isShared ? load<f32>(ofS) : 0); ;) {
        if (weight !== 0) {
          if (load<i32>(link, 4) !== table) {
            subtractLines(link, to, from);
            table = load<i32>(link, 4);
            lines++;
          }
          addLine(line, weight, difference);
          lines++;
        }
        if (isShared || link === ofS) break;
        link = ofS;
        weight = -load<f32>(ofS);
      }
    }
  store<i32>(places + 4 * r, to);
  store<i32>(places + 4 * s, from);
  updateMutual(r);
  updateMutual(s);
  updatePresent();
  return lines;
}

export function swapCost(r: i32, s: i32): f32 {
  const crossed = load<f32>(slopes + r * stride + placeOf(s)) + load<f32>(slopes + s * stride + placeOf(r));
  return crossed - load<f32>(present + 4 * s) + load<f32>(mutual + r * stride + 4 * s) - load<f32>(present + 4 * r);
}

/** The first s from `first` on whose swap with r costs less than the temperature times its exponential, or else size. */
function firstAccepted(r: i32, first: i32, temperature: f32, exponentials: i32): i32 {
  const line = slopes + r * stride;
  const mutuals = mutual + r * stride;
  const own = load<f32>(present + 4 * r);
  const step = stride;
  const end = 4 * size;
  const allPlaces = places;
  const presents = present;
  let column = slopes + first * step + placeOf(r);
  let at = 4 * first;
  for (; at < end; at += 4, column += step) {
    const crossed = load<f32>(line + load<i32>(allPlaces + at)) + load<f32>(column);
    const cost = crossed - load<f32>(presents + at) + load<f32>(mutuals + at) - own;
    const exponential = load<f32>(exponentials + at);
    // Swaps that change nothing are made seldom, since items that are alike would take all the time.
    if (cost < temperature * exponential && (abs(cost) > 1e-3 * temperature || exponential > 4)) break;
  }
  return at >> 2;
}

/**
 * Tries the swaps of the first `items` items with all later ones, sweep after sweep, until it has done `work`. A trial
 * counts 1, a swap `swapWork`, and a line `lineWork`. Returns the work done.
 */
export function sweepSwaps(
  items: i32,
  temperature: f32,
  exponentials: i32,
  random: u32,
  work: i32,
  swapWork: i32,
  lineWork: i32,
): i32 {
  let done: i32 = 0;
  do
    for (let r: i32 = 0; r < items; r++) {
      random = nextRandom(random);
      const limits = exponentials + 4 * placeInTable(random);
      done += size - r + 8;
      for (let s = r; (s = firstAccepted(r, s + 1, temperature, limits)) < size;) {
        value += swapCost(r, s);
        done += swapWork + lineWork * swap(r, s);
        keepIfBest();
      }
    }
  while (done < work);
  return done;
}
