/** Functions of a few variables as tables, and the loops that add them up. */

/** Digit b of an index, from the lowest, is the value of scope[b]. Infinity forbids an assignment. */
export interface Factor {
  readonly scope: readonly number[];
  readonly table: Float64Array;
}

/** How many values each variable has. Where they are left out, each has two. */
export type Sizes = ArrayLike<number> | undefined;

/** A sum is formed in runs of up to 2^10 entries, which stay in the processor's first cache. */
const RUN = 1 << 10;
const run = new Float64Array(RUN);

export function entriesOf(scope: readonly number[], sizes?: Sizes): number {
  let entries = 1;
  for (const variable of scope) entries *= sizes?.[variable] ?? 2;
  return entries;
}

export function sumOf(factors: readonly Factor[], scope: readonly number[], sizes?: Sizes): Factor {
  const table = new Float64Array(entriesOf(scope, sizes));
  forEachRun(factors, scope, sizes, (offset, length) => table.set(run.subarray(0, length), offset));
  return { scope, table };
}

/** The sum's minimum over scope[0]. */
export function minimumOverFirst(factors: readonly Factor[], scope: readonly number[], sizes: Int32Array): Factor {
  const size = sizes[scope[0]];
  const rest = scope.slice(1);
  if (size > RUN) return { scope: rest, table: minimumOver(sumOf(factors, scope, sizes), rest, sizes) };
  const table = new Float64Array(entriesOf(rest, sizes));
  forEachRun(factors, scope, sizes, (offset, length) => {
    for (let at = 0, entry = offset / size; at < length; entry++) {
      let best = at++;
      // By arithmetic, since a branch here cannot be predicted.
      for (let value = 1; value < size; value++, at++) best += (at - best) * +(run[at] < run[best]);
      table[entry] = run[best];
    }
  });
  return { scope: rest, table };
}

/** The same for binaries. Bit k of `choices` is set where 1 attains entry k. */
export function minimiseFirst(
  factors: readonly Factor[],
  scope: readonly number[],
  table: Float64Array = new Float64Array(1 << (scope.length - 1)),
): Factor & { choices: Int32Array } {
  const choices = new Int32Array((table.length + 31) >> 5);
  forEachRun(factors, scope, undefined, (offset, length) => minimisePairs(table, choices, offset >> 1, length >> 1));
  return { scope: scope.slice(1), table, choices };
}

function minimisePairs(table: Float64Array, choices: Int32Array, first: number, count: number): void {
  for (let word = 0; word < count; word += 32) {
    let bits = 0;
    for (let at = word, end = Math.min(count, word + 32); at < end; at++) {
      // By index, since a branch here cannot be predicted.
      const choice = +(run[2 * at + 1] < run[2 * at]);
      table[first + at] = run[2 * at + choice];
      bits |= choice << (at & 31);
    }
    choices[(first + word) >> 5] = bits;
  }
}

/** The factor's minimum over all variables but those of `scope`, which it must hold. */
export function minimumOver(factor: Factor, scope: readonly number[], sizes?: Sizes): Float64Array {
  const least = new Float64Array(entriesOf(scope, sizes)).fill(Infinity);
  const { low, high } = indexMap(scope, factor.scope, sizes);
  const { table } = factor;
  for (let block = 0; block < high.length; block++) {
    for (let at = 0, from = block * low.length, base = high[block]; at < low.length; at++) {
      if (table[from + at] < least[base + low[at]]) least[base + low[at]] = table[from + at];
    }
  }
  return least;
}

/** Fills `run` with one stretch of the sum after another. */
function forEachRun(
  factors: readonly Factor[],
  scope: readonly number[],
  sizes: Sizes,
  take: (offset: number, length: number) => void,
): void {
  const length = entriesOf(scope.slice(0, variablesInRun(scope, sizes)), sizes);
  const blocks = entriesOf(scope, sizes) / length;
  const parts = mergeSmall(factors, scope, sizes).map((factor) => ({
    table: factor.table,
    ...indexMap(factor.scope, scope, sizes),
  }));
  for (let block = 0; block < blocks; block++) {
    run.fill(0, 0, length);
    for (let next = 0; next < parts.length; next += 2) {
      const [a, b] = [parts[next], parts[next + 1]];
      if (next + 1 < parts.length) addTwo(a.table, a.high[block], a.low, b.table, b.high[block], b.low);
      else addOne(a.table, a.high[block], a.low);
    }
    take(block * length, length);
  }
}

function addOne(table: Float64Array, base: number, low: Int32Array): void {
  for (let at = 0; at < low.length; at++) run[at] += table[base + low[at]];
}

function addTwo(
  a: Float64Array,
  baseA: number,
  lowA: Int32Array,
  b: Float64Array,
  baseB: number,
  lowB: Int32Array,
): void {
  for (let at = 0; at < lowA.length; at++) run[at] += a[baseA + lowA[at]] + b[baseB + lowB[at]];
}

/** Small factors are added to each other first, so that a large table is walked once for all of them. */
function mergeSmall(
  factors: readonly Factor[],
  scope: readonly number[],
  sizes: Sizes,
  share = 1 / 4,
): readonly Factor[] {
  const entries = entriesOf(scope, sizes);
  if (entries < RUN / 4 || factors.length < 3) return factors;
  const small: Factor[] = [];
  const large: Factor[] = [];
  const used = new Set<number>();
  let merged = 1;
  for (const factor of factors.toSorted((a, b) => a.table.length - b.table.length)) {
    const added = factor.scope.filter((variable) => !used.has(variable));
    const fits = merged * entriesOf(added, sizes) <= share * entries;
    (fits ? small : large).push(factor);
    if (!fits) continue;
    for (const variable of added) used.add(variable);
    merged *= entriesOf(added, sizes);
  }
  if (small.length < 2) return factors;
  return [
    // Further sums are smaller, so that all together cost less than the large table.
    ...mergeSmall(large, scope, sizes, 1 / 32),
    sumOf(
      small,
      scope.filter((variable) => used.has(variable)),
      sizes,
    ),
  ];
}

/** Entry `block · low.length + at` over `outer` is entry `high[block] + low[at]` over `inner`. */
function indexMap(
  inner: readonly number[],
  outer: readonly number[],
  sizes: Sizes,
): { low: Int32Array; high: Int32Array } {
  const split = variablesInRun(outer, sizes);
  return { low: projection(inner, outer, 0, split, sizes), high: projection(inner, outer, split, outer.length, sizes) };
}

function variablesInRun(scope: readonly number[], sizes: Sizes): number {
  let count = 0;
  for (let entries = 1; count < scope.length; count++) if ((entries *= sizes?.[scope[count]] ?? 2) > RUN) break;
  return count;
}

/** For each point of outer[first .. end), the index that it gives on `inner`. */
export function projection(
  inner: readonly number[] | Int32Array,
  outer: readonly number[] | Int32Array,
  first = 0,
  end = outer.length,
  sizes?: Sizes,
): Int32Array {
  let length = 1;
  for (let digit = first; digit < end; digit++) length *= sizes?.[outer[digit]] ?? 2;
  const result = new Int32Array(length);
  for (let digit = first, filled = 1; digit < end; digit++) {
    const place = inner.indexOf(outer[digit]);
    let stride = place < 0 ? 0 : 1;
    for (let before = 0; before < place; before++) stride *= sizes?.[inner[before]] ?? 2;
    const step = filled;
    filled *= sizes?.[outer[digit]] ?? 2;
    for (let at = step; at < filled; at++) result[at] = result[at - step] + stride;
  }
  return result;
}

/** The entry at a point that has a value for each binary of the scope. */
export function indexAt(scope: readonly number[], point: Uint8Array): number {
  let index = 0;
  for (let bit = 0; bit < scope.length; bit++) index |= point[scope[bit]] << bit;
  return index;
}
