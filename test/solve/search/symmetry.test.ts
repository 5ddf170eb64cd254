import { describe, expect, test } from "vitest";
import { byCliques } from "../../../src/solve/bounders/cliques/cliques.js";
import { byRanges } from "../../../src/solve/bounders/ranges.js";
import { searchHere } from "../../../src/solve/host.js";
import { Incumbent } from "../../../src/solve/incumbent.js";
import { UNFINISHED, type Bounder } from "../../../src/solve/search/bounder.js";
import { fixBinary } from "../../../src/solve/search/decisions.js";
import { interchangeableBlocks } from "../../../src/solve/symmetry/interchangeable.js";
import { symmetryOf } from "../../../src/solve/symmetry/symmetry.js";
import { checkAlone, EAGER_BOUNDERS, takes } from "../../fuzz/medium/checks.js";
import { generateMedium } from "../../fuzz/medium/generate.js";
import { some, upTo } from "../../fuzz/medium/model.js";
import { randomSource } from "../../support/random-models.js";
import { modelFrom, searchWith, withView } from "../../support/solving.js";

const OPTIONS = { seed: 0, deadline: Infinity, heuristics: false };

/** Every element of the group that was found, as the list of the variables' images. */
function groupOf(text: string): string[] {
  const model = modelFrom(text);
  const { permutations } = symmetryOf(model);
  const elements = new Map([["", upTo(model.variables.names.length)]]);
  for (const images of elements.values())
    for (const { from, to } of permutations) {
      const product = images.map((image) => to[from.indexOf(image)] ?? image);
      elements.set(product.every((image, at) => image === at) ? "" : product.join(), product);
    }
  return Array.from(elements.values(), (images) => images.join()).sort();
}

const ordersOf = (items: number[]): number[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((first, at) => ordersOf(items.toSpliced(at, 1)).map((own) => [first, ...own]));

describe("the group that is found", () => {
  test("is the one that trying every permutation gives", () => {
    const orders = ordersOf(upTo(6));
    let symmetric = 0;
    for (let seed = 0; seed < 40; seed++) {
      const random = randomSource(seed);
      const sets = (count: number, size: number) => [
        ...new Set(upTo(count).map(() => some(random, upTo(6), size).sort().join())),
      ];
      const parts = [sets(random.int(0, 9), 2), sets(random.int(0, 1), 3), sets(random.int(0, 2), 3)];
      const spelt = (set: string, sign: string) => set.replace(/\d/g, "x[$&]").replaceAll(",", sign);
      const text = [
        `binary x[0..5]\nminimize ${["0", ...[...parts[0], ...parts[1]].map((set) => spelt(set, "*"))].join(" + ")}`,
        ...parts[2].map((set) => `constraint ${spelt(set, "+")} <= 2`),
      ].join("\n");
      const imageOf = (set: string, order: number[]) =>
        set
          .split(",")
          .map((member) => order[+member])
          .sort()
          .join();
      const keeps = (order: number[]) => parts.every((own) => own.every((set) => own.includes(imageOf(set, order))));
      const expected = orders.filter(keeps).map((order) => order.join());
      expect(groupOf(text), text).toEqual(expected.sort());
      if (expected.length > 1) symmetric++;
    }
    expect(symmetric).toBeGreaterThan(15);
  });

  test.each<[string, string, number]>([
    ["a row that is written the other way round", "minimize c\nconstraint a - c <= 0\nconstraint c - b >= 0", 2],
    ["squares of differences", "minimize (a - b)^2 + (b - c)^2 + (a - c)^2", 6],
    ["squares that differ in their constants", "minimize (a + c - 1)^2 + (b + c - 3)^2", 1],
    ["rows that differ in a side", "minimize c\nconstraint 2*a + 3*c <= 4\nconstraint 2*b + 3*c <= 3", 1],
    ["coefficients with one double", "minimize (1/3)*a + (1/3 + 1/10^30)*b + c", 1],
    ["equal fractions", "minimize (1/3)*a + (1/3)*b + c", 2],
    ["a minimum", "minimize min(2*a + c, 2*b + c, 2)", 2],
    ["two roots", "minimize sqrt(a + 2*c + 1) + sqrt(b + 2*c + 1)", 2],
    ["a root and a logarithm", "minimize sqrt(a + 2*c + 1) + log(b + 2*c + 1)", 1],
    ["complements", "binary d\nminimize a*(1 - b)*c*(1 - d)", 4],
    ["integers with other bounds", "integer k, m in [0, 3]\ninteger n in [0, 4]\nminimize k + m + n + a + 2*b", 2],
  ])("has the right order with %s", (_, text, order) => {
    expect(groupOf(`binary a, b, c\n${text}`)).toHaveLength(order);
  });

  test("shows identical machines as interchangeable blocks", () => {
    const model = modelFrom(`binary x[1..4, 1..5]
      minimize max(sum((i + 1)*x[i, m] for i in 1..4) for m in 1..5)
      constraint [i in 1..4]: sum(x[i, m] for m in 1..5) == 1`);
    const families = interchangeableBlocks(symmetryOf(model).generators);
    const names = families.map((blocks) => blocks.map((block) => Array.from(block, (at) => model.variables.names[at])));
    expect(names.map((blocks) => blocks.sort())).toEqual([
      upTo(5).map((m) => upTo(4).map((i) => `x[${i + 1},${m + 1}]`)),
    ]);
  });
});

describe("the search", () => {
  const PIGEONS = `binary x[1..7, 1..6]
    minimize 0
    constraint [i in 1..7]: sum(x[i, h] for h in 1..6) == 1
    constraint [h in 1..6]: sum(x[i, h] for i in 1..7) <= 1`;

  test("refutes the pigeonhole principle in a few nodes, unless all optima are wanted", async () => {
    async function nodesWith(keepsAllOptima: boolean): Promise<number> {
      const incumbent = new Incumbent(modelFrom(PIGEONS));
      const { searches } = await searchHere(incumbent, { ...OPTIONS, keepsAllOptima }, { bounders: [byRanges] });
      expect(incumbent.standing.bound).toBe(Infinity);
      return searches[0].counts.nodes;
    }
    expect(await nodesWith(false)).toBeLessThan(30);
    expect(await nodesWith(true)).toBeGreaterThan(700);
  });

  test("keeps an optimum of symmetric models, with bounders that branch in each way", async () => {
    const bounders = EAGER_BOUNDERS.filter(({ name }) => /exact search|mini-bucket|over values|learning/.test(name));
    for (let seed = 0; seed < 4; seed++) {
      const known = generateMedium(seed, { family: seed === 0 ? "colouring" : "symmetric", parts: [] })!;
      for (const bounder of bounders.filter((own) => takes(own, known)))
        await checkAlone(bounder, known, { heuristics: false, mostWork: 1.5e7 });
    }
  });

  test("branches on orbits above a bounder that owns its subtrees", async () => {
    // The largest code of length 7 and distance 4 has 8 words.
    const bits = (word: number) => word.toString(2).replaceAll("0", "").length;
    const even = upTo(128).filter((word) => bits(word) % 2 === 0);
    const near = even.flatMap((a, i) => even.flatMap((b, j) => (i < j && bits(a ^ b) < 4 ? [`(${i}, ${j})`] : [])));
    const text = `binary x[0..63]\nmaximize sum(x[i] for i in 0..63)\nconstraint [(i, j) in {${near}}]: x[i] + x[j] <= 1`;
    const bounder = withView(byCliques, () => ({ budget: 1 }));
    const incumbent = new Incumbent(modelFrom(text));
    const plain = await searchHere(incumbent, { ...OPTIONS, keepsAllOptima: true }, { bounders: [bounder] });
    const orbital = await searchWith(bounder, text);
    expect([incumbent.value, orbital.value, orbital.bound]).toEqual([-8, -8, -8]);
    expect(5 * orbital.nodes).toBeLessThan(plain.searches[0].counts.nodes);
  });

  /** It fixes the first variable to 0 at the root, and gets no further. */
  const fixing = (usesDominance: boolean): Bounder => ({
    name: "fixing",
    estimate: () => 0,
    open: () => ({
      work: 0,
      bound: () => ({ bound: -Infinity, work: 1e8, fixings: fixBinary([], 0, 0), children: UNFINISHED, usesDominance }),
    }),
  });

  test.each([
    [false, [0, 0, 1]],
    [true, [1, 1, 1]],
  ])("with dominance %s, a root's fixing leaves another tree the upper bounds %j", async (usesDominance, expected) => {
    const model = modelFrom("binary a, b, c, d\nminimize a + b - c - d + 3*c*d\nconstraint a + b + c + d <= 3");
    let seen: number[] | undefined;
    const later = withView(byRanges, ({ upper }) => ((seen ??= [...upper.slice(0, 3)]), {}));
    await searchHere(new Incumbent(model), OPTIONS, { bounders: [fixing(usesDominance), later] });
    expect(seen).toEqual(expected);
  });

  test("the guard throws if a fixing drops one of several optima and claims no dominance", async () => {
    const model = modelFrom("binary a, b, c\nminimize c - 2*a - 2*b + 2*a*b + a*c\nconstraint a + b <= 1");
    const optima = [
      [1, 0, 0],
      [0, 1, 0],
    ];
    await expect(searchWith(fixing(false), model, { optima, mostWork: 1e8 })).rejects.toThrow(/the fixing of a/);
    await expect(searchWith(fixing(true), model, { optima, mostWork: 1e8 })).resolves.toBeDefined();
  });
});
