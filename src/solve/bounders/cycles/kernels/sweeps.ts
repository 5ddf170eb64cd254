/** Coordinate ascent on the multipliers, in double precision. Vectors serve only for a minimum that needs no branch. */
import { Field, fieldOf } from "./layout";

function clip(value: v128): v128 {
  return f64x2.pmin(f64x2.pmax(value, f64x2.splat(-0.5)), f64x2.splat(0.5));
}

function add(place: i32, value: f64): void {
  store<f64>(place, load<f64>(place) + value);
}

/** Sweeps over the rows and the cycles, and then moves the centre, by two edges at a time. */
export function advance(lp: i32, sweeps: i32): void {
  for (; sweeps > 0; sweeps--) {
    sweepRows(lp);
    sweepCycles(lp);
  }
  const unclipped = fieldOf(lp, Field.unclipped);
  const centre = fieldOf(lp, Field.centre);
  for (let at = 0, end = 8 * fieldOf(lp, Field.edges); at < end; at += 16) {
    const value = v128.load(unclipped + at);
    v128.store(unclipped + at, f64x2.add(value, f64x2.sub(clip(value), v128.load(centre + at))));
    v128.store(centre + at, clip(value));
  }
}

function sweepRows(lp: i32): void {
  const unclipped = fieldOf(lp, Field.unclipped);
  const steps = fieldOf(lp, Field.steps);
  const edges = fieldOf(lp, Field.rowEdges);
  const values = fieldOf(lp, Field.rowValues);
  for (let row = 0; row < fieldOf(lp, Field.rows); row++) {
    const start = load<i32>(fieldOf(lp, Field.rowStarts) + 4 * row);
    const end = load<i32>(fieldOf(lp, Field.rowStarts) + 4 * row, 4);
    let activity: f64 = 0;
    for (let at = start; at < end; at++) {
      const value = clip(v128.load64_zero(unclipped + 8 * load<i32>(edges + 4 * at)));
      activity += load<f64>(values + 8 * at) * f64x2.extract_lane(value, 0);
    }
    const head = fieldOf(lp, Field.rowHeads) + 24 * row;
    const multiplier = fieldOf(lp, Field.rowMultipliers) + 8 * row;
    const old = load<f64>(multiplier);
    const up = old + load<f64>(head, 16) * (load<f64>(head) - activity);
    const down = old + load<f64>(head, 16) * (load<f64>(head, 8) - activity);
    const next = 0.5 * (up + abs(up)) + 0.5 * (down - abs(down));
    store<f64>(multiplier, next);
    for (let at = start; at < end; at++) {
      const edge = load<i32>(edges + 4 * at);
      add(unclipped + 8 * edge, (next - old) * load<f64>(values + 8 * at) * load<f64>(steps + 16 * edge));
    }
  }
}

function sweepCycles(lp: i32): void {
  const unclipped = fieldOf(lp, Field.unclipped);
  const steps = fieldOf(lp, Field.steps);
  const starts = fieldOf(lp, Field.starts);
  const literals = fieldOf(lp, Field.literals);
  const multipliers = fieldOf(lp, Field.multipliers);
  const cycleSteps = fieldOf(lp, Field.cycleSteps);
  for (let cycle = 0, cycles = fieldOf(lp, Field.cycles); cycle < cycles; cycle++) {
    const start = literals + 4 * load<i32>(starts + 4 * cycle);
    const end = literals + 4 * load<i32>(starts + 4 * cycle, 4);
    let shortfall = f64x2.splat(1 - 0.5 * f64((end - start) >> 2));
    for (let at = start; at < end; at += 4) {
      const sign = i64x2.shl(v128.load32_splat(at), 63);
      shortfall = f64x2.sub(shortfall, v128.xor(clip(v128.load64_zero(unclipped + 4 * (load<i32>(at) & ~1))), sign));
    }
    const old = load<f64>(multipliers + 8 * cycle);
    const next = old + load<f64>(cycleSteps + 8 * cycle) * f64x2.extract_lane(shortfall, 0);
    const change = 0.5 * (next + abs(next)) - old;
    if (change === 0) continue;
    store<f64>(multipliers + 8 * cycle, old + change);
    for (let at = start; at < end; at += 4) {
      const literal = load<i32>(at);
      add(unclipped + 4 * (literal & ~1), change * load<f64>(steps + 8 * literal));
    }
  }
}

/** Subtracts from the reduced cost of each literal of a cycle, and adds to that of its complement. */
function charge(reduced: i32, start: i32, end: i32, amount: f64): void {
  for (let at = start; at < end; at += 4) {
    const literal = load<i32>(at);
    const left = load<f64>(reduced + 8 * literal) - amount;
    store<f64>(reduced + 8 * literal, left);
    store<f64>(reduced + 8 * (literal ^ 1), -left);
  }
}

/**
 * Charges the multipliers to the reduced costs, and then improves their bound, by one at a time. The bound is highest for
 * any change between the two least reduced costs of the cycle's literals, and the middle leaves room for the others.
 * Returns the summed sizes of all that it has charged.
 */
export function repair(lp: i32, reduced: i32, multipliers: i32, passes: i32): f64 {
  const starts = fieldOf(lp, Field.starts);
  const literals = fieldOf(lp, Field.literals);
  const cycles = fieldOf(lp, Field.cycles);
  let charged: f64 = 0;
  for (let pass = 0; pass <= passes; pass++) {
    for (let cycle = 0; cycle < cycles; cycle++) {
      const start = literals + 4 * load<i32>(starts + 4 * cycle);
      const end = literals + 4 * load<i32>(starts + 4 * cycle, 4);
      let change = load<f64>(multipliers + 8 * cycle);
      if (pass > 0) {
        let least = f64x2.splat(Infinity);
        let second = least;
        for (let at = start; at < end; at += 4) {
          const value = v128.load64_zero(reduced + 8 * load<i32>(at));
          second = f64x2.pmin(second, f64x2.pmax(least, value));
          least = f64x2.pmin(least, value);
        }
        const old = change;
        change = max(-old, 0.5 * f64x2.extract_lane(end - start > 4 ? f64x2.add(least, second) : least, 0));
        store<f64>(multipliers + 8 * cycle, old + change);
      }
      if (change !== 0) charge(reduced, start, end, change);
      charged += abs(change) * f64((end - start) >> 2);
    }
  }
  return charged;
}
