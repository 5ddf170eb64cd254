/**
 * An order of elimination with few entries in all. Min-fill's result varies a thousandfold with how it breaks near ties,
 * so it is run again and again with a random bias for each variable, of which a part is drawn anew each time.
 */
import { eliminateByMinFill } from "../../../analysis/width/elimination-order.js";
import { planBuckets, type Schedule } from "../../../base/elimination/buckets.js";
import { Random } from "../../../base/random.js";
import type { Network } from "../../network/network.js";
import { ordersOf, scopesOf, workOfPlanning } from "./factors.js";

/** No context has more than 2^this values. */
export const MOST_WIDTH = 44;
const BIAS = { least: 16, range: 12, redrawn: 0.3 };

export interface Ordered {
  readonly order: Int32Array;
  /** With no bucket split. */
  readonly exact: Schedule;
}

/** Undefined if every order that was tried is too wide. Min-fill runs at least once. More work tries the same orders, and then others. */
export function narrowOrder(network: Network, work: number): Ordered | undefined {
  const { sizes } = network;
  const scopes = scopesOf(network);
  let best: Ordered | undefined;
  const attempt = (order: Int32Array): number => {
    const exact =
      order.length < sizes.length ? undefined : planBuckets(scopes, order, { width: MOST_WIDTH, split: false, sizes });
    if (exact !== undefined && exact.entries < (best?.exact.entries ?? Infinity)) best = { order, exact };
    return exact?.entries ?? Infinity;
  };
  const candidates = ordersOf(network);
  if (candidates.length === 0) return undefined;
  candidates.forEach(attempt);

  const pairs = Int32Array.from(
    scopes.flatMap((scope) => scope.flatMap((a, at) => scope.slice(0, at).flatMap((b) => [a, b]))),
  );
  const weights = sizes.map((size) => Math.round(4 * Math.log2(size)));
  const random = new Random();
  let [factors, least] = [sizes.map(() => BIAS.least), Infinity];
  for (let left = work / workOfPlanning(sizes.length, network.tables.length), isFirst = true; left >= 0; left--) {
    const drawn = factors.map((own) =>
      isFirst || random.next() > BIAS.redrawn ? own : BIAS.least + random.below(BIAS.range),
    );
    const entries = attempt(
      Int32Array.from(eliminateByMinFill(sizes.length, pairs, MOST_WIDTH, { weights, factors: drawn }).order),
    );
    if (entries <= least) [factors, least] = [drawn, entries];
    isFirst = false;
  }
  return best;
}
