/** A warm start in a few flat arrays. Thousands of small ones take far more memory, and are slow to send to a thread. */
import type { WarmStart } from "./loop.js";

export interface PackedStart extends Omit<WarmStart, "cuts"> {
  /** For each cut: its length, side, key, multiplier, whether it binds, and its idle rounds. */
  readonly heads: Float64Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

const HEAD = 6;
const originals = new WeakMap<PackedStart, WarmStart>();

export function packed(warm: WarmStart): PackedStart {
  const { cuts, point, multipliers } = warm;
  const entries = cuts.reduce((sum, { cut }) => sum + cut.columns.length, 0);
  const [heads, columns, values] = [
    new Float64Array(HEAD * cuts.length),
    new Int32Array(entries),
    new Float64Array(entries),
  ];
  let start = 0;
  cuts.forEach(({ cut, key, multiplier, binds, idleRounds }, at) => {
    heads.set([cut.columns.length, cut.lower, key, multiplier, Number(binds), idleRounds], HEAD * at);
    columns.set(cut.columns, start);
    values.set(cut.values, start);
    start += cut.columns.length;
  });
  const result = { point, multipliers, heads, columns, values };
  originals.set(result, warm);
  return result;
}

export function unpacked(start: PackedStart): WarmStart {
  const { point, multipliers, heads } = start;
  const original = originals.get(start);
  if (original !== undefined) return original;
  let entry = 0;
  const cuts = Array.from({ length: heads.length / HEAD }, (_, at) => {
    const [length, lower, key, multiplier, binds, idleRounds] = heads.subarray(HEAD * at);
    const [columns, values]: number[][] = [[], []];
    for (const end = entry + length; entry < end; entry++) {
      columns.push(start.columns[entry]);
      values.push(start.values[entry]);
    }
    return { cut: { columns, values, lower }, key, multiplier, binds: binds === 1, idleRounds };
  });
  return { cuts, point, multipliers };
}
