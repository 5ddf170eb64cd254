import { expect, test } from "vitest";
import { byLearning } from "../../../src/solve/bounders/learning.js";
import { firstSolution } from "../../../src/solve/heuristics/first-solution.js";
import type { Bounder } from "../../../src/solve/search/bounder.js";
import { some, upTo } from "../../fuzz/medium/model.js";
import { randomSource } from "../../support/random-models.js";
import { improveWith, modelFrom, searchWith, withVerdicts, withView } from "../../support/solving.js";
import { mixedModel } from "../search/mixed-models.js";

const eager: Bounder = { ...byLearning, estimate: () => 0 };
/** Each call is one short round, so that the guard sees every step and all that is known passes through the warm start. */
const stepwise = withView(eager, ({ warm }) => ({ budget: 1, warm: structuredClone(warm) }));

const pointsOf = (size: number) => upTo(2 ** size).map((bits) => upTo(size).map((at) => (bits >> at) & 1));

test("it solves small models with integers, decimals and products in rows, as enumeration does", async () => {
  for (let seed = 0; seed < 8; seed++) {
    const { text, optima, optimum } = mixedModel(seed);
    const { value, bound } = await searchWith(stepwise, text, { optima });
    expect([value, bound], text).toEqual([optimum, optimum]);
  }
});

test("it solves weighted clauses, minima and rounded weights, as enumeration does", async () => {
  const points = pointsOf(9);
  for (let seed = 0; seed < 16; seed++) {
    const random = randomSource(seed);
    const unit = random.pick([1, 1, 0.1, Math.SQRT2]);
    const clauses = upTo(40).map(() => ({
      weight: unit * random.int(1, 4),
      literals: some(random, upTo(9), random.int(1, 4)).map((variable) => [variable, random.int(0, 1)]),
    }));
    const [pieces, factor] = [upTo(2).map(() => upTo(9).map(() => random.int(-9, 20))), random.pick([-1, 1])];
    const dot = (piece: number[], point: number[]) => piece.reduce((sum, weight, at) => sum + weight * point[at], 0);
    const valueAt = (point: number[]) =>
      clauses.reduce(
        (sum, { weight, literals }) => sum + weight * Number(literals.every(([at, value]) => point[at] === value)),
        factor * Math.min(...pieces.map((piece) => dot(piece, point))),
      );
    const products = clauses.map(({ weight, literals }) =>
      [weight, ...literals.map(([at, value]) => (value === 1 ? `x[${at}]` : `(1 - x[${at}])`))].join("*"),
    );
    const sums = pieces.map((piece) => piece.map((weight, at) => `(${weight})*x[${at}]`).join(" + "));
    const text = `binary x[0..8]\nminimize ${products.join(" + ")} + (${factor})*min(${sums})`;
    const optimum = Math.min(...points.map(valueAt));
    const optima = { points: points.filter((own) => valueAt(own) === optimum).map((own) => Float64Array.from(own)) };
    const { value, bound } = await searchWith(stepwise, text, { optima: { ...optima, isComplete: false } });
    expect(bound, text).toBe(value);
    expect(value, text).toBeCloseTo(optimum, 9);
  }
});

test("cores add up the violations that no cutoff row could count", async () => {
  // However five things get two labels, four pairs or more share one.
  const text = `binary x[1..15, 1..5, 1..2]
    minimize sum(k*x[k, i, a]*x[k, j, a] for k in 1..15, i in 1..5, j in 1..5, a in 1..2 if i < j)
    constraint [k in 1..15, i in 1..5]: x[k, i, 1] + x[k, i, 2] == 1`;
  const optimum = (4 * 15 * 16) / 2;
  expect(await searchWith(eager, text, { mostWork: 1e9 })).toMatchObject({ value: optimum, bound: optimum });
});

test("it refutes the pigeonhole principle, which resolution cannot do without the symmetry", async () => {
  const text = `binary x[1..14, 1..13]
    minimize 0
    constraint [i in 1..14]: sum(x[i, h] for h in 1..13) >= 1
    constraint [h in 1..13]: sum(x[i, h] for i in 1..14) <= 1`;
  expect(await searchWith(byLearning, text, { mostWork: 3e8 })).toMatchObject({ bound: Infinity });
});

test("probing fixes a failed literal, and what both values of a variable imply", async () => {
  const text = `binary a, b, c, d, e, f, x[1..9]
    minimize sum(i*x[i] for i in 1..9) - f
    constraint sum(x[i] for i in 1..9) >= 4
    constraint a <= b
    constraint a + b <= 1
    constraint c <= d
    constraint 1 - c <= e
    constraint d <= f
    constraint e <= f`;
  let fixings: readonly number[] | undefined;
  await searchWith(
    withVerdicts(stepwise, (node, bound) => {
      const verdict = bound(node);
      fixings ??= verdict.fixings;
      return verdict;
    }),
    text,
  );
  // a ≤ 0 and f ≥ 1
  expect(fixings).toEqual([0, 0, 21, 1]);
});

test("it has nothing to offer on a dense numeric objective, but still finds the rows a point", async () => {
  const model = modelFrom(`binary x[1..5, 1..5, 1..5]
    minimize sum((i*j + a*b + 7*k)*x[i, a, k]*x[j, b, k] for i in 1..5, j in 1..5, a in 1..5, b in 1..5, k in 1..5 if i < j)
    constraint [a in 1..5, b in 1..5]: sum(x[k, a, b] for k in 1..5) == 1
    constraint [a in 1..5, b in 1..5]: sum(x[a, k, b] for k in 1..5) == 1
    constraint [a in 1..5, b in 1..5]: sum(x[a, b, k] for k in 1..5) == 1`);
  expect(byLearning.estimate(model)).toBe(Infinity);
  expect((await improveWith(firstSolution, model, 1e8)).point).toBeDefined();
});

test("it counts the steps of integers, and leaves out a model that they would make too large", () => {
  const withRange = (most: number) =>
    modelFrom(`binary y[1..180]
      integer k[1..180] in [0, ${most}]
      minimize sum(y[i] for i in 1..180)
      constraint [i in 1..180]: sum(k[j]*y[i] for j in 1..180) >= i`);
  // 180² products of two, each 2 or 32 times.
  const [narrow, wide] = [2, 32].map(withRange);
  expect(byLearning.estimate(narrow)).toBeLessThan(Infinity);
  expect([byLearning.estimate(wide), firstSolution.estimate(wide)]).toEqual([Infinity, Infinity]);
});
