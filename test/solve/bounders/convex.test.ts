import { expect, test } from "vitest";
import { leastDiagonal } from "../../../src/relax/convex/diagonal.js";
import { byConvexNodes } from "../../../src/solve/bounders/convex.js";
import { upTo } from "../../fuzz/medium/model.js";
import type { PlainModel } from "../../support/enumerator.js";
import { randomSource, type Random } from "../../support/random-models.js";
import { searchWith } from "../../support/solving.js";
import { expectOptimum, minimising, randomRows, SEEDS, term } from "./enumerated.js";
import { expectProvenBeside, FOREIGN } from "./foreign-parts.js";

/** BᵀB, for a B with so many rows. */
function gram(random: Random, size: number, rank: number, entry = () => random.int(1, 5) * random.sign()) {
  const columns = upTo(size).map(() => upTo(rank).map(entry));
  return columns.map((a) => columns.map((b) => a.reduce((sum, value, at) => sum + value * b[at], 0)));
}

function nearlyConvex(random: Random): PlainModel {
  const [matrix, noise] = [gram(random, 10, random.int(1, 12)), random.pick([0, 0, 20])];
  const objective = upTo(10).flatMap((i) => [
    term(matrix[i][i] + random.pick([0, 1]) * random.int(-60, 20), i + 1),
    ...upTo(i).map((j) => term(2 * matrix[i][j] + random.int(-noise, noise), i + 1, j + 1)),
  ]);
  return minimising(10, objective, randomRows(random, 10, random.int(0, 3)));
}

test("the optimum equals that by enumeration", { timeout: 1e6 }, async () => {
  for (const seed of SEEDS.slice(0, SEEDS.length / 2))
    await expectOptimum(byConvexNodes, nearlyConvex(randomSource(seed)));
});

test.each(FOREIGN)("%s does not switch it off", (part) => expectProvenBeside(byConvexNodes, "least squares", part));

test("the least diagonal is the one that a matrix of low rank has lost", () => {
  const matrix = gram(randomSource(1), 30, 4);
  const hollow = Float64Array.from(matrix.flatMap((row, i) => row.with(i, 0)));
  leastDiagonal(hollow, 30, 1)!.diagonal.forEach((value, i) => expect(value).toBeCloseTo(matrix[i][i], 1));
});

test("a sum of squares with rounded coefficients, some of them tiny, is proven at the root", async () => {
  const random = randomSource(2);
  const matrix = gram(random, 60, 6, () => (random.real() - 0.5) * 10 ** -random.pick([0, 0, 3]));
  const terms = matrix.flatMap((row, i) => row.map((value, j) => `${value.toFixed(11)}*x[${i}]*x[${j}]`));
  const text = `binary x[0..59]\nminimize ${terms.join(" + ")}`;
  const answer = await searchWith(byConvexNodes, text, { start: upTo(60).map(() => 0) });
  expect(answer).toMatchObject({ value: 0, bound: 0 });
});
