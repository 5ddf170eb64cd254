import { expect, test } from "vitest";
import { range } from "../../../src/base/vectors.js";
import { findViolations } from "../../../src/model/evaluate.js";
import { byCycles } from "../../../src/solve/bounders/cycles/cycles.js";
import { rowsAsTriangles } from "../../../src/solve/bounders/cycles/triangles.js";
import { checkAlone } from "../../fuzz/medium/checks.js";
import { generateMedium } from "../../fuzz/medium/generate.js";
import { allPoints } from "../../support/enumerator.js";
import { randomSource } from "../../support/random-models.js";
import { modelFrom, searchWith } from "../../support/solving.js";

const SIZE = 18;

/** By a Gray code over all sides of the nodes, with the first on side 0. */
function largestCut(edges: number[][], isAllowed: (sides: number[]) => boolean): number {
  const sides = Array(SIZE + 1).fill(0);
  const around = sides.map((_, node) => edges.filter(([a, b]) => a === node || b === node));
  let [cut, best] = [0, 0];
  for (let step = 1; step < 2 ** SIZE; step++) {
    const node = 32 - Math.clz32(step & -step);
    sides[node] ^= 1;
    for (const [a, b, weight] of around[node]) cut += sides[a] === sides[b] ? -weight : weight;
    if (cut > best && isAllowed(sides)) best = cut;
  }
  return best;
}

test.each([
  ["nothing else", "", () => true],
  [
    "a row with products",
    "constraint x[1]*x[2] + x[3]*x[4] + x[5]*x[6] >= 2",
    (x) => x[1] * x[2] + x[3] * x[4] + x[5] * x[6] >= 2,
  ],
  [
    "a long row",
    "constraint sum(0.1*i*x[i] for i in 1..18) == 4.3",
    (x) => x.reduce((sum, side, node) => sum + node * side, 0) === 43,
  ],
])(
  "cuts at the nodes prove what enumeration finds, on graphs whose root leaves a gap, with %s",
  async (_, row, isAllowed) => {
    let branched = 0;
    for (let seed = 0; seed < 3; seed++) {
      const random = randomSource(seed);
      const edges = Array.from({ length: 200 }, () => [...random.sample(SIZE, 2), random.int(5, 9)]);
      const objective = edges.map(([a, b, weight]) => `${weight / 100}*(x[${a}] xor x[${b}])`).join(" + ");
      const { value, bound, nodes } = await searchWith(byCycles, `binary x[1..${SIZE}]\nmaximize ${objective}\n${row}`);
      expect([value, bound]).toEqual(Array(2).fill(-largestCut(edges, isAllowed) / 100));
      if (nodes > 4) branched++;
    }
    expect(branched).toBeGreaterThan(0);
  },
);

test("rows on a few variables exclude just the points that their triangles and the other rows do", () => {
  const random = randomSource(0);
  let replaced = 0;
  for (let run = 0; run < 150; run++) {
    const names = ["a", "b", "c"].slice(0, random.int(2, 3));
    const rows = range(random.int(1, 2)).map(() => {
      const [sum, lower] = [names.map((name) => `${random.pick([1, -1, -1, 2])}*${name}`), random.int(-2, 1)];
      return `constraint ${lower} <= ${sum.join(" + ")} <= ${lower + random.int(0, 2)}`;
    });
    const model = modelFrom(["binary a, b, c", "minimize a*b*c", ...rows].join("\n"));
    const { triangles, otherRows } = rowsAsTriangles(model);
    if (otherRows.length === 0 && triangles.length > 0) replaced++;
    for (const point of allPoints(3)) {
      const values = [1, ...point];
      const isExcluded = triangles.some(
        ({ vertices, sides }) => new Set(vertices.map((vertex, at) => values[vertex] ^ sides[at])).size === 1,
      );
      if (isExcluded || otherRows.length === 0)
        expect(findViolations(model, point).length > 0, rows.join()).toBe(isExcluded);
    }
  }
  expect(replaced).toBeGreaterThan(20);
});

function ordersOf(items: number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((first) => ordersOf(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));
}

test("the fewest crossings between two layers are proven from the transitivity rows, in a few nodes", async () => {
  const layer = 5;
  const links = randomSource(1)
    .sample(layer * layer, 14)
    .map((cell) => [Math.floor((cell - 1) / layer), (cell - 1) % layer]);
  const pairs = links
    .flatMap(([a, b], at) => links.slice(0, at).map(([c, d]) => [a, b, c, d]))
    .filter(([a, b, c, d]) => a !== c && b !== d);
  const orders = ordersOf(range(layer));
  const crossings = (top: number[], bottom: number[]): number =>
    pairs.filter(([a, b, c, d]) => top[a] < top[c] !== bottom[b] < bottom[d]).length;
  const fewest = Math.min(...orders.flatMap((top) => orders.map((bottom) => crossings(top, bottom))));

  const before = (side: number, a: number, b: number) =>
    a < b ? `x[${side},${a},${b}]` : `(1 - x[${side},${b},${a}])`;
  const { value, bound, nodes } = await searchWith(
    byCycles,
    `binary x[s in 0..1, i in 0..4, j in 0..4 if i < j]
    minimize ${pairs.map(([a, b, c, d]) => `(${before(0, a, c)} xor ${before(1, b, d)})`).join(" + ")}
    constraint [s in 0..1, i in 0..4, j in 0..4, k in 0..4 if i < j and j < k]: 0 <= x[s,i,j] + x[s,j,k] - x[s,i,k] <= 1`,
  );
  expect([value, bound]).toEqual([fewest, fewest]);
  expect(nodes).toBeLessThan(10);
});

test("the root finds a violated cycle of hundreds of edges", async () => {
  const ring = "binary x[0..600]\nmaximize sum((5 + i)*(x[i] xor x[(i + 1) mod 601]) for i in 0..600)";
  const total = range(601).reduce((sum, at) => sum + 5 + at, 0);
  const { value, bound, nodes } = await searchWith(byCycles, ring);
  expect([value, bound]).toEqual([5 - total, 5 - total]);
  expect(nodes).toBeLessThan(10);
});

test("fixings and branches keep every optimum of cuts with short rows", async () => {
  for (let seed = 0; seed < 2; seed++) {
    const known = generateMedium(seed, { family: "tied cut", parts: [] })!;
    expect((await checkAlone(byCycles, known, { heuristics: false, mostWork: 1e9 })).isProven, known.title).toBe(true);
  }
});

test("it leaves out a model with few pairs whose variables alone would outgrow the LP's memory", () => {
  const withSize = (size: number) =>
    modelFrom(`binary x[1..${size}]\nminimize x[1]*x[2] - sum(x[i] for i in 1..${size})`);
  expect(byCycles.estimate(withSize(1000))).toBeLessThan(Infinity);
  expect(byCycles.estimate(withSize(300_001))).toBe(Infinity);
});
