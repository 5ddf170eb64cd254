/**
 * Dead-end elimination (Goldstein): value a is not needed if changing it to b never costs more, whatever the
 * neighbours' values. It is tried with the value that the dual ascent likes best as b.
 */
import type { Domains } from "../../network/domains.js";
import type { DualAscent } from "../../network/dual-ascent.js";
import type { Network } from "../../network/network.js";

/** `leastExcess` is what a must cost beyond b, in doubles, for it truly to cost no less. Returns the work. */
export function removeDeadEnds(
  { first }: Network,
  domains: Domains,
  { own, arcs }: DualAscent,
  variable: number,
  best: number,
  leastExcess: number,
): number {
  if (arcs[variable].some(({ table }) => table.scope.length > 2)) return 0;
  const { counts, live } = domains;
  const start = first[variable];
  let work = 0;
  for (let slot = start + counts[variable] - 1; slot >= start; slot--) {
    const value = live[slot];
    if (value === best) continue;
    let excess = own[start + value] - own[start + best];
    for (const { table, position } of arcs[variable]) {
      const { scope, strides, costs, weight } = table;
      const other = scope[1 - position];
      let least = Infinity;
      for (let at = first[other]; at < first[other] + counts[other]; at++) {
        const entry = strides[1 - position] * live[at];
        // Where both are forbidden the difference is NaN, and is passed over.
        const difference =
          weight * (costs[entry + strides[position] * value] - costs[entry + strides[position] * best]);
        if (difference < least) least = difference;
      }
      excess += least;
      work += 20 + 6 * counts[other];
    }
    if (excess > leastExcess) domains.removeAt(variable, slot);
  }
  return work;
}
