/** The bound that a solve has before any search: never above the optimum, and never below what a reader sees at once. */
import { expect, test } from "vitest";
import { solveResult } from "../../src/api/solve-result.js";
import { inUserSense, type Model } from "../../src/model/model.js";
import { withWrittenForm } from "../../src/model/squares.js";
import { hasTables } from "../../src/model/tables.js";
import { Incumbent } from "../../src/solve/incumbent.js";
import { raiseByRecoveredSquares, raiseToObvious } from "../../src/solve/obvious/obvious-bound.js";
import { outcomeOf } from "../../src/solve/outcome.js";
import { solveModel } from "../../src/solve/solve-model.js";
import { checkAnswer } from "../fuzz/check-answers.js";
import { generate, STRUCTURED } from "../fuzz/generate.js";
import { judge } from "../fuzz/judge.js";
import { expectTrue, read } from "../fuzz/medium/checks.js";
import { generateMedium } from "../fuzz/medium/generate.js";
import { randomSource } from "../support/random-models.js";
import { modelFrom } from "../support/solving.js";
import { marketSplit } from "./heuristics/penalty-models.js";

/** OBVIOUS_MODELS=20000 gives a long run. */
const MODELS = Number(process.env.OBVIOUS_MODELS ?? 100);

function obvious(model: Model): Incumbent {
  const incumbent = new Incumbent(model);
  raiseToObvious(incumbent);
  raiseByRecoveredSquares(incumbent);
  return incumbent;
}

const boundOf = (model: Model) => inUserSense(model, obvious(model).standing.bound);
const total = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0);
const upTo = (count: number) => Array.from({ length: count }, (_, at) => at);
const largest = (values: readonly number[], count: number) => total(values.toSorted((a, b) => b - a).slice(0, count));
const random = randomSource(1);
const matrix = (rows: number, columns: number, low: number, high: number) =>
  upTo(rows).map(() => upTo(columns).map(() => random.int(low, high)));

test("it holds on the fuzzer's small and medium models", { timeout: 1e7 }, () => {
  for (let seed = 0; seed < MODELS; seed++) {
    const judged = judge(seed % 2 === 1 ? generate(seed, undefined, [STRUCTURED]) : generate(seed));
    const { model, standing } = obvious(modelFrom(judged.text));
    const answer = solveResult(model, outcomeOf(standing, [], undefined));
    expect(() => checkAnswer(judged, answer), judged.text).not.toThrow();
    if (seed % 10 > 0) continue;
    const known = generateMedium(seed / 10)!;
    expectTrue(known, read(known), { ...obvious(read(known)).standing, point: undefined });
  }
});

test("a cut has its positive weights, also with a row", () => {
  const w = matrix(30, 30, -9, 9);
  const model = modelFrom(`param w = ${JSON.stringify(w)} binary x[1..30]
    maximize sum(w[i, j]*(x[i] + x[j] - 2*x[i]*x[j]) for i in 1..30, j in 1..30 if i < j)
    constraint x[1] + 2*x[2] + 3*x[3] <= 6`);
  expect(boundOf(model)).toBeCloseTo(total(w.flatMap((row, i) => row.slice(i + 1).filter((own) => own > 0))), 5);
});

test("groups have the best value of each, and of each table between two", () => {
  const [own, pair] = [matrix(12, 4, 1, 30), matrix(4, 4, -20, 20)];
  const model = modelFrom(`param own = ${JSON.stringify(own)} param pair = ${JSON.stringify(pair)} binary x[1..12, 1..4]
    maximize sum(own[i, a]*x[i, a] for i in 1..12, a in 1..4)
      + sum(pair[a, b]*x[i, a]*x[i + 1, b] for i in 1..11, a in 1..4, b in 1..4)
    constraint one[i in 1..12]: sum(x[i, a] for a in 1..4) == 1`);
  expect(boundOf(model)).toBeLessThan(total(own.map((row) => largest(row, 1))) + 11 * largest(pair.flat(), 1) + 1e-6);
});

test("a count of k has the k variables whose k − 1 best products are best, whatever groups it meets", () => {
  const d = matrix(25, 25, 1, 99);
  const model = modelFrom(`param d = ${JSON.stringify(d)} binary x[1..25]
    maximize sum(d[i, j]*x[i]*x[j] for i in 1..25, j in 1..25 if i < j)
    constraint x[1] + x[2] <= 1
    constraint sum(x[i] for i in 1..25) == 5`);
  const around = (i: number) => upTo(25).map((j) => (i === j ? 0 : d[Math.min(i, j)][Math.max(i, j)]));
  const worths = upTo(25).map((i) => largest(around(i), 4) / 2);
  expect(boundOf(model)).toBeLessThan(largest(worths, 5) + 1e-6);
});

test("a knapsack has its LP", () => {
  const [gains, weights] = matrix(2, 200, 1, 999);
  const model = modelFrom(`param g = ${JSON.stringify(gains)} param w = ${JSON.stringify(weights)} binary x[1..200]
    maximize sum(g[i]*x[i] for i in 1..200)
    constraint sum(w[i]*x[i] for i in 1..200) <= 20000`);
  let [room, gain] = [20000, 0];
  for (const item of upTo(200).sort((a, b) => gains[b] / weights[b] - gains[a] / weights[a])) {
    const share = Math.min(1, room / weights[item]);
    [room, gain] = [room - share * weights[item], gain + share * gains[item]];
  }
  expect(boundOf(model)).toBeCloseTo(gain, 5);
});

test("squares are at least 0, as written and multiplied out", () => {
  const model = modelFrom(`binary x[1..3, 1..8]
    minimize 50*sum((sum(x[i, a] for a in 1..8) - 4)^2 for i in 1..3) - x[1, 1]*x[2, 1]`);
  const objective = withWrittenForm(model.objective, { rest: model.objective, squares: [] });
  expect(boundOf(model)).toBeCloseTo(-1, 5);
  expect(boundOf({ ...model, objective })).toBeCloseTo(-1, 5);
});

test("squares that all share their variables are at least 0 too", () => {
  // A planted point meets them all.
  const bound = boundOf(modelFrom(marketSplit("QUBO", 4).text));
  expect(bound).toBeLessThanOrEqual(0);
  expect(bound).toBeGreaterThan(-0.01);
});

test.each([
  ["continuous y in [0, 1e9]", "y"],
  ["continuous y in [0, 1e9]", "y*x[1]"],
  ["continuous y", "y"],
  ["continuous y in [0, 1e9]", "min(y, 1e9*x[2])"],
])("beside large squares, a small cost of a large amount is no residue of rounding: %s, %s", async (y, amount) => {
  // 1e8·(Σx − 3)², multiplied out.
  const model = modelFrom(`binary x[1..8] ${y}
    minimize 2e8*sum(x[i]*x[j] for i in 1..8, j in 1..8 if i < j) - 5e8*sum(x[i] for i in 1..8) + 9e8 - 1e-6*${amount}
    constraint y <= 1e9*x[1]`);
  expect(boundOf(model)).toBeLessThanOrEqual(-1000);
  const { status, value } = await solveModel(model);
  expect(status).toBe("optimal");
  expect(value).toBeCloseTo(-1000, 5);
});

test("the pass that makes rows of the squares keeps such a cost too", async () => {
  const model = modelFrom(`binary x[1..8] continuous y in [0, 1e9]
    minimize 2e6*sum(x[i]*x[j] for i in 1..8, j in 1..8 if i < j) - 5e6*sum(x[i] for i in 1..8) + 1e8 + x[1] - 1e-8*y
    constraint y <= 1e9*x[1]`);
  expect(await solveModel(model)).toMatchObject({ status: "optimal", value: 1e8 - 9e6 + 1 - 10 });
});

test("a solve with no time has it, also on shared tables", async () => {
  const d = matrix(40, 40, 2, 9);
  const model = modelFrom(`param d = ${JSON.stringify(d)} set V = 1..40 binary x[V, V]
    maximize sum((j - i)*d[a, b]*x[i, a]*x[j, b] for i in V, j in V, a in V, b in V if i < j)
    constraint one[i in V]: sum(x[i, a] for a in V) == 1`);
  expect(hasTables(model)).toBe(true);
  // All groups may take one value whose own entry is the largest.
  expect(d.some((row, a) => row[a] === 9)).toBe(true);
  const { bound } = await solveModel(model, { deadline: Date.now() });
  expect(-bound).toBeCloseTo(9 * total(upTo(40).map((distance) => distance * (40 - distance))), 3);
});

/** Each clause is a weight and three signed variables. */
function clauseModel(size: number, clauses: readonly number[][]) {
  const factor = (signed: number) => (signed > 0 ? `x[${signed}]` : `(1 - x[${-signed}])`);
  const terms = clauses.map(([weight, ...factors]) => `(${weight})*${factors.map(factor).join("*")}`);
  return modelFrom(`binary x[1..${size}] minimize ${terms.join(" + ")}`);
}

test("clauses that share no pair have their signs, though they are stored multiplied out", () => {
  const clauses = upTo(200).map((at) => [
    random.int(1, 9),
    ...[0, 1, 3].map((step) => random.sign() * (1 + ((at + step) % 200))),
  ]);
  expect(boundOf(clauseModel(200, clauses))).toBeCloseTo(0, 5);
});

test("clauses that share many pairs, with any signs, have a bound below their optimum", () => {
  for (let round = 0; round < 200; round++) {
    const clauses = upTo(random.int(1, 12)).map(() => [
      random.int(-30, 90) / 10,
      ...[0, 2, 4].map((first) => random.sign() * (first + random.int(1, 2))),
    ]);
    const isTrue = (signed: number, bits: number) => ((bits >> (Math.abs(signed) - 1)) & 1) === +(signed > 0);
    const valueAt = (bits: number) =>
      total(clauses.map(([weight, ...factors]) => (factors.every((own) => isTrue(own, bits)) ? weight : 0)));
    expect(boundOf(clauseModel(6, clauses))).toBeLessThanOrEqual(Math.min(...upTo(64).map(valueAt)) + 1e-12);
  }
});
