/** The ascent of sweeps.ts on eight copies of the LP at once, in single precision. Each number takes two vectors. */
import { Field, fieldOf } from "./layout";

function clip(value: v128): v128 {
  return f32x4.pmin(f32x4.pmax(value, f32x4.splat(-0.5)), f32x4.splat(0.5));
}

function add(place: i32, value: v128): void {
  v128.store(place, f32x4.add(v128.load(place), value));
}

function single(address: i32): v128 {
  return f32x4.splat(f32(load<f64>(address)));
}

/** Returns the end of the copies. */
function copy(from: i32, to: i32, count: i32): i32 {
  for (let at = 0; at < count; at++) {
    v128.store(to + 32 * at, single(from + 8 * at));
    v128.store(to + 32 * at, single(from + 8 * at), 16);
  }
  return to + 32 * count;
}

/**
 * Copy k is pushed towards the literal pushed[k], if that is not negative. After so many moves of the centre, the change
 * of its Lagrangian goes to values[k]. `unclipped` is room: 72 bytes for each edge, and 32 for each cycle and row.
 */
export function probe(lp: i32, sweeps: i32, centres: i32, push: f32, pushed: i32, unclipped: i32, values: i32): void {
  const edges = fieldOf(lp, Field.edges);
  const centre = copy(fieldOf(lp, Field.unclipped), unclipped, edges);
  const multipliers = copy(fieldOf(lp, Field.centre), centre, edges);
  const rowMultipliers = copy(fieldOf(lp, Field.multipliers), multipliers, fieldOf(lp, Field.cycles));
  const steps = copy(fieldOf(lp, Field.rowMultipliers), rowMultipliers, fieldOf(lp, Field.rows));
  for (let literal = 0; literal < 2 * edges; literal++)
    store<f32>(steps + 4 * literal, f32(load<f64>(fieldOf(lp, Field.steps) + 8 * literal)));
  for (let lane = 0; lane < 8; lane++) {
    const literal = load<i32>(pushed + 4 * lane);
    const place = unclipped + 16 * (literal & ~1) + 4 * lane;
    if (literal >= 0) store<f32>(place, load<f32>(place) + (literal & 1 ? -push : push));
  }
  for (; centres > 0; centres--) {
    for (let sweep = 0; sweep < sweeps; sweep++) {
      sweepRows(lp, unclipped, steps, rowMultipliers);
      sweepRows(lp, unclipped + 16, steps, rowMultipliers + 16);
      sweepCycles(lp, unclipped, steps, multipliers);
    }
    for (let at = 0; at < 32 * edges; at += 16) {
      const clipped = clip(v128.load(unclipped + at));
      add(unclipped + at, f32x4.sub(clipped, v128.load(centre + at)));
      v128.store(centre + at, clipped);
    }
  }
  for (let half = 0; half < 32; half += 16)
    v128.store(values + half, changeOf(lp, unclipped + half, centre + half, multipliers + half, rowMultipliers + half));
}

/** On four of the copies. */
function sweepRows(lp: i32, unclipped: i32, steps: i32, multipliers: i32): void {
  const edges = fieldOf(lp, Field.rowEdges);
  const values = fieldOf(lp, Field.rowValues);
  for (let row = 0; row < fieldOf(lp, Field.rows); row++) {
    const start = load<i32>(fieldOf(lp, Field.rowStarts) + 4 * row);
    const end = load<i32>(fieldOf(lp, Field.rowStarts) + 4 * row, 4);
    let activity = f32x4.splat(0);
    for (let at = start; at < end; at++) {
      const value = clip(v128.load(unclipped + 32 * load<i32>(edges + 4 * at)));
      activity = f32x4.add(activity, f32x4.mul(single(values + 8 * at), value));
    }
    const head = fieldOf(lp, Field.rowHeads) + 24 * row;
    const old = v128.load(multipliers + 32 * row);
    const up = f32x4.add(old, f32x4.mul(single(head + 16), f32x4.sub(single(head), activity)));
    const down = f32x4.add(old, f32x4.mul(single(head + 16), f32x4.sub(single(head + 8), activity)));
    const next = f32x4.add(f32x4.pmax(up, f32x4.splat(0)), f32x4.pmin(down, f32x4.splat(0)));
    v128.store(multipliers + 32 * row, next);
    for (let at = start; at < end; at++) {
      const edge = load<i32>(edges + 4 * at);
      const step = f32x4.mul(single(values + 8 * at), v128.load32_splat(steps + 8 * edge));
      add(unclipped + 32 * edge, f32x4.mul(f32x4.sub(next, old), step));
    }
  }
}

function sweepCycles(lp: i32, unclipped: i32, steps: i32, multipliers: i32): void {
  const starts = fieldOf(lp, Field.starts);
  const literals = fieldOf(lp, Field.literals);
  const cycleSteps = fieldOf(lp, Field.cycleSteps);
  for (let cycle = 0, cycles = fieldOf(lp, Field.cycles); cycle < cycles; cycle++) {
    const start = literals + 4 * load<i32>(starts + 4 * cycle);
    const end = literals + 4 * load<i32>(starts + 4 * cycle, 4);
    let first = f32x4.splat(1 - 0.5 * f32((end - start) >> 2));
    let second = first;
    for (let at = start; at < end; at += 4) {
      const sign = i32x4.shl(v128.load32_splat(at), 31);
      const place = unclipped + 16 * (load<i32>(at) & ~1);
      first = f32x4.sub(first, v128.xor(clip(v128.load(place)), sign));
      second = f32x4.sub(second, v128.xor(clip(v128.load(place, 16)), sign));
    }
    const cycleStep = single(cycleSteps + 8 * cycle);
    const firstChange = raise(multipliers + 32 * cycle, f32x4.mul(cycleStep, first));
    const secondChange = raise(multipliers + 32 * cycle + 16, f32x4.mul(cycleStep, second));
    if (!v128.any_true(v128.or(firstChange, secondChange))) continue;
    for (let at = start; at < end; at += 4) {
      const literal = load<i32>(at);
      const step = v128.load32_splat(steps + 4 * literal);
      add(unclipped + 16 * (literal & ~1), f32x4.mul(firstChange, step));
      add(unclipped + 16 * (literal & ~1) + 16, f32x4.mul(secondChange, step));
    }
  }
}

/** It stays at least 0. Returns the change. */
function raise(multiplier: i32, amount: v128): v128 {
  const old = v128.load(multiplier);
  const next = f32x4.pmax(f32x4.add(old, amount), f32x4.splat(0));
  v128.store(multiplier, next);
  return f32x4.sub(next, old);
}

/** Of Σ y · side + Σ reduced cost · centre, on four of the copies. Single precision is enough for a sum of changes. */
function changeOf(lp: i32, unclipped: i32, centre: i32, multipliers: i32, rowMultipliers: i32): v128 {
  const starts = fieldOf(lp, Field.starts);
  let sum = f32x4.splat(0);
  for (let cycle = 0; cycle < fieldOf(lp, Field.cycles); cycle++) {
    const side = f32x4.splat(1 - 0.5 * f32(load<i32>(starts + 4 * cycle, 4) - load<i32>(starts + 4 * cycle)));
    const change = f32x4.sub(v128.load(multipliers + 32 * cycle), single(fieldOf(lp, Field.multipliers) + 8 * cycle));
    sum = f32x4.add(sum, f32x4.mul(change, side));
  }
  for (let row = 0; row < fieldOf(lp, Field.rows); row++) {
    const head = fieldOf(lp, Field.rowHeads) + 24 * row;
    const old = termOfRow(single(fieldOf(lp, Field.rowMultipliers) + 8 * row), head);
    sum = f32x4.add(sum, f32x4.sub(termOfRow(v128.load(rowMultipliers + 32 * row), head), old));
  }
  for (let edge = 0; edge < fieldOf(lp, Field.edges); edge++) {
    const old = termOfEdge(
      single(fieldOf(lp, Field.centre) + 8 * edge),
      single(fieldOf(lp, Field.unclipped) + 8 * edge),
    );
    const change = f32x4.sub(termOfEdge(v128.load(centre + 32 * edge), v128.load(unclipped + 32 * edge)), old);
    sum = f32x4.add(sum, f32x4.div(change, single(fieldOf(lp, Field.steps) + 16 * edge)));
  }
  return sum;
}

/** The multiplier times the side that its sign stands for. */
function termOfRow(multiplier: v128, head: i32): v128 {
  return f32x4.pmin(f32x4.mul(multiplier, single(head)), f32x4.mul(multiplier, single(head + 8)));
}

/** Its reduced cost times its value, times its step. */
function termOfEdge(centre: v128, unclipped: v128): v128 {
  return f32x4.mul(f32x4.sub(centre, unclipped), centre);
}
