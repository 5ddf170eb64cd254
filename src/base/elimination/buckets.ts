/**
 * Bucket elimination, planned on scopes alone. A variable's bucket takes every factor that still holds it and passes
 * on their minimum over it as a new factor, a message. A bucket that would be too wide is split into mini-buckets
 * (Dechter and Rish), which makes the result a lower bound.
 */
import { entriesOf, type Sizes } from "./tables.js";

export interface MiniBucket {
  /** Factors by number: the given ones, then the messages in the order in which they arise. */
  readonly members: number[];
  /** In order of elimination, so the bucket's own variable is first. */
  readonly scope: number[];
}

export interface Schedule {
  /** One for each variable, in order of elimination. None is empty. */
  readonly buckets: readonly (readonly MiniBucket[])[];
  /** The entries of all messages. */
  readonly entries: number;
  /** The most entries that wait for their bucket at one time. */
  readonly peak: number;
}

/** Undefined if a message would have more than 2^width entries and `split` does not allow mini-buckets. */
export function planBuckets(
  scopes: readonly (readonly number[])[],
  order: Int32Array,
  { width, split, sizes }: { width: number; split: boolean; sizes?: Sizes },
): Schedule | undefined {
  const position = new Int32Array(order.length);
  order.forEach((variable, at) => (position[variable] = at));
  const known = [...scopes];
  const waiting = Array.from(order, (): number[] => []);
  scopes.forEach((scope, factor) => {
    if (scope.length > 0) waiting[Math.min(...scope.map((variable) => position[variable]))].push(factor);
  });

  const buckets: MiniBucket[][] = [];
  let entries = 0;
  let alive = 0;
  let peak = 0;
  for (let at = 0; at < order.length; at++) {
    const bucket = partition(order[at], waiting[at], known, split ? 2 ** (width + 1) : Infinity, sizes);
    for (const { scope } of bucket) {
      scope.sort((a, b) => position[a] - position[b]);
      const message = known.push(scope.slice(1)) - 1;
      const size = entriesOf(known[message], sizes);
      if (!split && size > 2 ** width) return undefined;
      if (scope.length > 1) waiting[position[scope[1]]].push(message);
      entries += size;
      alive += size;
    }
    peak = Math.max(peak, alive);
    for (const factor of waiting[at]) if (factor >= scopes.length) alive -= entriesOf(known[factor], sizes);
    buckets.push(bucket);
  }
  return { buckets, entries, peak };
}

/** Widest first, each factor joins the mini-bucket that it widens least, and keeps within `mostEntries`. */
function partition(
  variable: number,
  factors: number[],
  scopes: readonly (readonly number[])[],
  mostEntries: number,
  sizes: Sizes,
): MiniBucket[] {
  if (mostEntries === Infinity) {
    const scope = new Set([variable]);
    for (const factor of factors) for (const other of scopes[factor]) scope.add(other);
    return [{ members: factors, scope: [...scope] }];
  }
  const bucket: MiniBucket[] = [];
  for (const factor of factors.sort((a, b) => scopes[b].length - scopes[a].length)) {
    let best: { home: MiniBucket; added: number[] } | undefined;
    for (const home of bucket) {
      const added = scopes[factor].filter((other) => !home.scope.includes(other));
      if (added.length > 0 && entriesOf(home.scope, sizes) * entriesOf(added, sizes) > mostEntries) continue;
      if (best === undefined || added.length < best.added.length) best = { home, added };
    }
    if (best === undefined) bucket.push({ members: [factor], scope: [...scopes[factor]] });
    else {
      best.home.members.push(factor);
      best.home.scope.push(...best.added);
    }
  }
  return bucket.length > 0 ? bucket : [{ members: [], scope: [variable] }];
}
