/** Fills the mini-buckets of a plan, with matched minima (Ihler, Flerova, Dechter and Otten). */
import type { MiniBucket, Schedule } from "../../../base/elimination/buckets.js";
import { entriesOf, minimumOver, minimumOverFirst, sumOf, type Factor } from "../../../base/elimination/tables.js";

/** A mini-bucket of width w has 2^(w + 1) entries. Each costs about GROWTH times the last. */
export const WIDTHS = [10, 14, 17, 20];
export const GROWTH = 8;
/** The search keeps every message. */
export const MOST_ENTRIES = 2 ** 26;

/** The factors, and then the messages. Undefined if the run ends first. */
export function withMessages(
  factors: readonly Factor[],
  { buckets }: Schedule,
  sizes: Int32Array,
  run: { isOver(): boolean },
): Factor[] | undefined {
  const all = [...factors];
  for (const bucket of buckets) {
    if (run.isOver()) return undefined;
    all.push(...messagesOf(bucket, all, sizes));
  }
  return all;
}

export function workOfMessages({ buckets }: Schedule, sizes: Int32Array): number {
  let work = 0;
  for (const bucket of buckets)
    for (const { members, scope } of bucket)
      work += 5000 * (members.length + 1) + entriesOf(scope, sizes) * (bucket.length === 1 ? 10 : 28);
  return work;
}

/** Shifts cost between the mini-buckets until they agree on the variables that all of them hold. */
function messagesOf(bucket: readonly MiniBucket[], all: readonly Factor[], sizes: Int32Array): Factor[] {
  const inputs = bucket.map(({ members }) => members.map((member) => all[member]));
  if (bucket.length === 1) return [minimumOverFirst(inputs[0], bucket[0].scope, sizes)];
  const shared = bucket[0].scope.filter((variable) => bucket.every(({ scope }) => scope.includes(variable)));
  const sums = bucket.map(({ scope }, at) => sumOf(inputs[at], scope, sizes));
  const minima = sums.map((sum) => ({ scope: shared, table: minimumOver(sum, shared, sizes) }));
  const total = sumOf(minima, shared, sizes).table;
  return sums.map((sum, at) => {
    const shift = minima[at].table;
    for (let entry = 0; entry < shift.length; entry++)
      shift[entry] = total[entry] === Infinity ? Infinity : total[entry] / bucket.length - shift[entry];
    return minimumOverFirst([sum, minima[at]], sum.scope, sizes);
  });
}
