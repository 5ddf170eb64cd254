import { describe, expect, test } from "vitest";
import { planBuckets } from "../../../src/base/elimination/buckets.js";
import { range } from "../../../src/base/vectors.js";
import { andOrSearch, relaxationOf } from "../../../src/solve/bounders/buckets/and-or.js";
import { ContextCache } from "../../../src/solve/bounders/buckets/context-cache.js";
import { scopesOf } from "../../../src/solve/bounders/buckets/factors.js";
import { narrowOrder } from "../../../src/solve/bounders/buckets/narrow-order.js";
import { conditioned } from "../../../src/solve/network/conditioned.js";
import { networkOf } from "../../../src/solve/network/network.js";
import { withPartialSums } from "../../../src/solve/network/partial-sums.js";
import type { Bounder } from "../../../src/solve/search/bounder.js";
import { checkAlone } from "../../fuzz/medium/checks.js";
import { generateMedium } from "../../fuzz/medium/generate.js";
import type { Random } from "../../support/random-models.js";
import { modelFrom, withView } from "../../support/solving.js";
import { expectOptima, expectOptimaWith, network, withNestedRows, withProductRow, type Case } from "./network-cases.js";

/** Small models would otherwise get exact tables at once. */
function ofWidth(width: number): Bounder {
  return {
    ...andOrSearch,
    estimate: () => 0,
    open(core) {
      const given = networkOf(core.model, "groups and side rows");
      const own = conditioned(withPartialSums(given, Int32Array.from(given.sizes.keys()))!);
      const { order, exact } = narrowOrder(own, 0)!;
      return relaxationOf(
        core,
        own,
        exact,
        planBuckets(scopesOf(own), order, { width, split: true, sizes: own.sizes })!,
      );
    },
  };
}

const interrupted = (bounder: Bounder, budget: number) => withView(bounder, () => ({ budget }));
const networks = (random: Random) => network(random, random.real() < 0.5);

describe.each([
  ["mini-buckets", ofWidth(2)],
  ["walks that are interrupted", interrupted(ofWidth(2), 1000)],
])("with %s, the optimum equals that by enumeration", { timeout: 1_000_000 }, (_, bounder) => {
  test.each<[string, (random: Random) => Case]>([
    ["networks", networks],
    ["nested rows", (random) => withNestedRows(network(random, false), random)],
    ["a row with products", (random) => withProductRow(networks(random), random)],
  ])("on %s", (_, make) => expectOptima(bounder, make, 0.2));
  test("with one integer variable", () => expectOptimaWith("integer", bounder, networks));
});

/** AND_OR_MODELS=200 gives a long run. */
const MEDIUM_SEEDS = range(Number(process.env.AND_OR_MODELS ?? 1));

test.each(["labelling", "sparse cut", "sequence"])(
  "the cache makes weak bounds enough to prove a medium %s",
  { timeout: 1_000_000 },
  async (family) => {
    for (const seed of MEDIUM_SEEDS) {
      const known = generateMedium(seed, { family, parts: [] })!;
      const { isProven } = await checkAlone(interrupted(ofWidth(2), 1e5), known, { heuristics: false, mostWork: 2e9 });
      expect(isProven, `seed ${seed}`).toBe(true);
    }
  },
);

test.each([1, 0.1])(
  "cumulative rows in units of %d share one chain, where sums that meet them all are one value",
  (unit) => {
    const given = networkOf(
      modelFrom(`binary x[1..30]
      minimize sum(i*x[i] for i in 1..30)
      constraint met[k in 1..3]: sum(${unit}*x[i] for i in 1..10*k) >= ${unit}*k`),
      "groups and side rows",
    );
    const sums = withPartialSums(given, Int32Array.from(range(30)))!.sizes.slice(30);
    expect(sums.length).toBe(30);
    // After 10, 15, 20 and 30 terms the sum is one of 1..3, 1..3, 2..3 and 3.
    expect([9, 14, 19, 29].map((at) => sums[at])).toEqual([3, 3, 2, 1]);
  },
);

test("of many rows that begin alike, only the latest are tried as part of a longer one", () => {
  const sumsWith = (inner: number) => {
    const given = networkOf(
      modelFrom(`binary x[1..21], y[1..20], z
        minimize z
        constraint [r in 1..20]: sum(x[i] for i in 1..21) + y[r] <= 3
        constraint sum(x[i] for i in 1..21) + y[${inner}] + z <= 3`),
      "groups and side rows",
    );
    return withPartialSums(given, Int32Array.from(range(42)))!.sizes.length - 42;
  };
  expect([20, 1].map(sumsWith)).toEqual([20 * 22 + 1, 20 * 22 + 23]);
});

test("a longer look never gives a wider order", () => {
  const own = networkOf(
    modelFrom(`binary x[0..59]\nminimize sum(x[i]*x[(7*i + 1) mod 60] + x[i]*x[(i*i + 11) mod 60] for i in 0..59)`),
    "binaries",
  );
  const [brief, long] = [0, 5e7].map((work) => narrowOrder(own, work)!);
  expect(long.exact.entries).toBeLessThanOrEqual(brief.exact.entries);
  expect([...long.order.toSorted()]).toEqual(range(60));
});

test("the cache returns what was last stored under a key, or nothing, as it grows", () => {
  const cache = new ContextCache();
  const keyOf = (at: number) => at * (2 ** 32 + 1);
  for (const round of [1, 2]) for (const at of range(5000)) cache.store(keyOf(at), round + at, (round + at) % 3 === 0);
  const copy = new ContextCache(cache);
  const found = range(6000)
    .map((at) => [at, copy.lookUp(keyOf(at)), copy.isExact] as const)
    .filter(([, own]) => own > 0);
  expect(found.length).toBeGreaterThan(4000);
  expect(found).toEqual(found.map(([at]) => [at, 2 + at, (2 + at) % 3 === 0]));
});
