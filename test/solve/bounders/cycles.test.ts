import { expect, test } from "vitest";
import { byCycles } from "../../../src/solve/bounders/cycles.js";
import { randomSource } from "../../support/random-models.js";
import { searchWith } from "../../support/solving.js";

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
