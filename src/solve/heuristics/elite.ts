/** A pool of good points that differ, for heuristics to start from and to combine. */

/** So many points, but no more values in all than a task can carry cheaply. */
const MOST = { points: 8, values: 400_000 };
/** Of two points that differ in no more than this share of their non-zero values, only the better stays. */
const NEAR = 0.02;

export interface Member {
  readonly point: Float64Array;
  readonly value: number;
}

/** The pool is sorted by value. Of equal points the newer stays, so that the pool can drift along a plateau. */
export function withMember(pool: readonly Member[], member: Member): readonly Member[] {
  const near = pool.filter(({ point }) => isNear(point, member.point));
  if (near.some(({ value }) => value < member.value)) return pool;
  const size = Math.max(1, Math.min(MOST.points, Math.floor(MOST.values / member.point.length)));
  return [member, ...pool.filter((own) => !near.includes(own))].sort((a, b) => a.value - b.value).slice(0, size);
}

function isNear(a: Float64Array, b: Float64Array): boolean {
  let [differences, support] = [0, 0];
  for (let at = 0; at < a.length; at++) {
    if (a[at] !== b[at]) differences++;
    if (a[at] !== 0) support++;
  }
  return differences <= NEAR * support;
}
