import { expect, test } from "vitest";
import { findPartition } from "../../../src/solve/bounders/columns/clusters.js";
import { byColumns } from "../../../src/solve/bounders/columns/columns.js";
import { addProduct, FREE, zeroForm, type Form } from "../../../src/solve/bounders/columns/decomposition.js";
import { diagramPricer } from "../../../src/solve/bounders/columns/diagram-pricing.js";
import { diagramOf } from "../../../src/solve/bounders/columns/diagram.js";
import { Pricing } from "../../../src/solve/bounders/columns/pricing.js";
import { upTo } from "../../fuzz/medium/model.js";
import type { PlainModel } from "../../support/enumerator.js";
import { randomSource, type Random } from "../../support/random-models.js";
import { modelFrom, searchWith } from "../../support/solving.js";
import { expectOptimum, minimising, SEEDS, term } from "./enumerated.js";
import { expectProvenBeside, FOREIGN } from "./foreign-parts.js";

type Row = NonNullable<PlainModel["constraints"]>[number];
const pairsOf = (items: number[]) => items.flatMap((j) => items.filter((i) => i < j).map((i) => [i, j]));

/** Four items in three bins, alike or not, with a linear or a quadratic limit on each. */
function bins(random: Random): PlainModel {
  const [unit, areAlike, seed] = [random.pick([1, 0.1]), random.real() < 0.6, random.int(0, 1e6)];
  const number = (value: number) => Number((unit * value).toFixed(1));
  const blocks = upTo(3).map((bin) => {
    const own = randomSource(areAlike ? seed : seed + bin);
    const items = upTo(4).map((item) => 3 * item + bin + 1);
    const costs = [...items.map((item) => [item]), ...pairsOf(items)].map((each) =>
      term(own.int(1, 20) * own.sign(), ...each),
    );
    costs.push(
      ...upTo(own.pick([0, 0, 2])).map(() =>
        term(own.int(-20, 20), ...items.slice(own.int(0, 1)).map((item) => item * own.sign())),
      ),
    );
    const products = pairsOf(items).slice(0, own.pick([0, 4]));
    const terms = [
      ...items.map((item) => term(number(own.int(1, 9)), item)),
      ...products.map((pair) => term(number(own.int(-3, 2)), ...pair)),
    ];
    return { costs, row: { terms, relation: own.pick(["<=", "<=", ">="]), bound: number(own.int(3, 12)) } as Row };
  });
  const relation = random.pick(["==", "==", ">=", "<="] as const);
  const links = upTo(4).map((item): Row => ({
    terms: upTo(3).map((bin) => term(1, 3 * item + bin + 1)),
    relation,
    bound: 1,
  }));
  return minimising(
    12,
    blocks.flatMap(({ costs }) => costs),
    [...links, ...blocks.map(({ row }) => row)],
  );
}

/** Five items, whose pairs say "together" or "apart", and rows on the pairs of one item. */
function clusters(random: Random): PlainModel {
  const [order, sign] = [random.sample(10, 10), random.sign()];
  const x = (i: number, j: number) => sign * order[(Math.max(i, j) * (Math.max(i, j) - 1)) / 2 + Math.min(i, j)];
  const rows = upTo(5).flatMap((k): Row[] => {
    const others = upTo(5).filter((item) => item !== k);
    const star = [
      ...others.map((i) => term(random.int(1, 9), x(i, k))),
      ...pairsOf(others).map(([i, j]) => term(-random.int(0, 2), x(i, k), x(j, k))),
    ];
    return [
      ...pairsOf(others).map(([i, j]): Row => ({
        terms: [term(1, x(i, k)), term(1, x(j, k)), term(-1, x(i, j))],
        relation: "<=",
        bound: 1,
      })),
      { terms: star, relation: random.real() < 0.85 ? "<=" : ">=", bound: random.int(3, 12) },
    ];
  });
  return minimising(
    10,
    order.map((variable) => term(random.int(-20, 10), sign * variable)),
    rows,
  );
}

test.each(Object.entries({ bins, clusters }))(
  "on %s, the optimum equals that by enumeration",
  async (_, make) => {
    for (const seed of SEEDS.slice(0, SEEDS.length / 2)) await expectOptimum(byColumns, make(randomSource(seed)));
  },
  1e6,
);

test.each(FOREIGN)("%s does not switch it off", (part) => expectProvenBeside(byColumns, "bins", part));

test.each(["1e-9", "1e12"])("linking rows in units of %s do not weaken the bound", async (unit) => {
  const text = `binary x[1..2, 1..16]
    minimize sum(i*x[1, i] for i in 1..16)
    constraint once[i in 1..16]: ${unit}*(x[1, i] + x[2, i]) == ${unit}
    constraint room[b in 1..2]: sum(x[b, i] for i in 1..16) <= 18 - 6*b`;
  // The ten cheapest items go to the first bin.
  const answer = await searchWith(byColumns, text, { mostWork: 1e8 });
  expect(answer).toMatchObject({ value: 55, bound: 55 });
  expect(answer.nodes).toBeLessThan(4);
});

test("it leaves a model alone whose blocks' rows would fill the memory", () => {
  const text = (rules: number) => `binary x[1..4, 1..120]
    minimize sum((b*i mod 11)*x[b, i] for b in 1..4, i in 1..120)
    constraint once[i in 1..120]: sum(x[b, i] for b in 1..4) == 1
    constraint rule[b in 1..4, i in 1..110, k in 1..${rules}]: x[b, i]*x[b, i + k] <= x[b, i + 10]`;
  expect([1, 6].map((rules) => byColumns.estimate(modelFrom(text(rules))) < Infinity)).toEqual([true, false]);
});

test("pairs are a partition only if every row of transitivity is there", () => {
  const text = (condition: string) => `binary x[i in 1..5, j in 1..5 if i < j]
    let same(i, j) = if i < j then x[i, j] else x[j, i]
    minimize x[1, 2]
    constraint closed[i in 1..5, j in 1..5, k in 1..5 if i < j and k != i and k != j and ${condition}]:
      same(i, k) + same(j, k) - same(i, j) <= 1`;
  expect(findPartition(modelFrom(text("k > 0")))?.pairs).toHaveLength(5);
  expect(findPartition(modelFrom(text("100*i + 10*j + k != 354")))).toBeUndefined();
});

test("the search and the diagram each list just the columns up to a threshold", () => {
  const items = upTo(9);
  const subsets = upTo(512).map((bits) => items.filter((item) => (bits >> item) & 1));
  const valueOf = ({ constant, linear, pairs }: Form, subset: number[]) =>
    [...subset.map((k) => linear[k]), ...pairsOf(subset).map(([k, l]) => pairs?.[9 * k + l] ?? 0)].reduce(
      (a, b) => a + b,
      constant,
    );
  let listed = 0;
  for (const seed of SEEDS) {
    const random = randomSource(seed);
    function formOf(constant: number, density: number): Form {
      const [form, least, most] = [{ ...zeroForm(9), constant }, random.pick([-9, 1]), random.pick([1, 9])];
      for (const item of items) form.linear[item] = random.int(least, most) * random.pick([0, 1, 1, 1]);
      for (const [k, l] of pairsOf(items)) if (random.real() < density) addProduct(form, random.int(least, most), k, l);
      return form;
    }
    const sides = upTo(random.int(0, 3)).map(() => formOf(random.pick([-1, -15, -15, 3]), random.pick([0, 0, 0.2])));
    const block = { cost: formOf(0, random.pick([0, 0.3, 1])), products: [], sides, links: items.map(() => []) };
    const states = Uint8Array.from(items, () => (random.real() < 0.15 ? random.int(0, 1) : FREE));
    const group = { kind: 0, blocks: [0], states, together: [], apart: [] };
    const prices = Float64Array.from(items, () => random.int(-5, 25));
    const reduced = (subset: number[]) => subset.reduce((sum, item) => sum - prices[item], valueOf(block.cost, subset));
    const allowed = subsets
      .filter((subset) => items.every((item) => states[item] !== 1 - Number(subset.includes(item))))
      .filter((subset) => sides.every((side) => valueOf(side, subset) <= 0));
    const threshold = Math.min(0, ...allowed.map(reduced)) + 15.5;
    const expected = allowed
      .filter((subset) => reduced(subset) <= threshold)
      .map((subset) => `${subset}: ${reduced(subset)}`);
    for (const pricer of [
      new Pricing(block, group),
      diagramPricer(diagramOf(block, Infinity).diagram!, block, group),
    ]) {
      const columns: string[] = [];
      const found = (own: readonly number[], value: number) => void columns.push(`${own.toSorted()}: ${value}`);
      pricer.search({ prices, threshold, discrepancies: Infinity, typicalSize: seed % 7, found, isOver: () => false });
      expect(columns.sort(), `seed ${seed}`).toEqual(expected.sort());
    }
    listed += expected.length;
  }
  expect(listed).toBeGreaterThan(SEEDS.length);
});

test("it branches on the number of like bins in use", async () => {
  const text = `binary x[1..5, 1..4], used[1..4]
    minimize sum(used[b] for b in 1..4)
    constraint one[i in 1..5]: sum(x[i, b] for b in 1..4) == 1
    constraint fits[b in 1..4]: sum(5*x[i, b] for i in 1..5) <= 11*used[b]`;
  expect(await searchWith(byColumns, text)).toMatchObject({ value: 3, bound: 3 });
});
