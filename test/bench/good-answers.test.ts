import { expect, test } from "vitest";
import { gapOverTime } from "../../bench/benchmarks/gap-over-time.js";
import { goodAnswers } from "../../bench/benchmarks/good-answers.js";
import type { Benchmark, Improvement, Model, Result, Row } from "../../bench/support/benchmark.js";
import { judged } from "../../bench/support/judge.js";

const cut = { name: "large/G22.txt.gz", sense: "max", optimum: 10000, isBestKnown: true } as Model;

function run(history: Record<number, number>, bound?: number): Result {
  const improvements = Object.entries(history)
    .map(([seconds, value]): Improvement => [Number(seconds), value])
    .sort(([a], [b]) => a - b);
  const figures = { read: 0.25, ...(bound !== undefined && { bound }) };
  return { seconds: 10, megabytes: 100, value: improvements.at(-1)?.[1] ?? null, bound, improvements, figures };
}

const seeds = (model: Model, ...runs: Result[]): Row => judged(model, Object.fromEntries(runs.entries()), 60);

function cellsOf({ columns }: Benchmark, row: Row): Record<string, string | number> {
  return Object.fromEntries(Object.entries(columns).map(([name, cell]) => [name, cell(row, [row])]));
}

test("a seed with no solution counts as the worst in each median", () => {
  const row = seeds(cut, run({}), run({ 0.5: 9000, 4: 10000 }, 10500), run({ 1: 9999 }, 11000));
  expect(cellsOf(goodAnswers, row)).toEqual({
    "Best known": "10000",
    Value: "9999",
    "Off, %": "0.01",
    Bound: "11000",
    "Gap, %": "10.0",
    "First, s": "0.75",
    "Reached, s": "–",
    MB: "100",
  });
  const summary = goodAnswers.summary?.([row]);
  expect(summary).toContain("| Within 0.02 % on `G14` and `G22` | 1 of 1 | yes |");
  expect(summary).toContain("| A gap under 8 % on `G22` | 0 of 1 | no | G22 |");
});

test("an invalid bound on one seed misses every target", () => {
  const row = seeds(cut, run({ 1: 10000 }, 10001), run({ 1: 10000 }, 10001), run({ 1: 9000 }, 9500));
  expect(cellsOf(goodAnswers, row).Value).toBe("wrong");
  expect(goodAnswers.summary?.([row])).not.toContain("yes");
});

test.each([
  [0, 0, "0"],
  [0, 0.5, "∞"],
  [-200, -199, "0.5"],
  [-200, -202, "-1"],
])("where the least known value is %d, %d is off by %s percent", (optimum, value, off) => {
  const row = seeds({ ...cut, sense: "min", optimum }, run({ 1: value }));
  expect(cellsOf(goodAnswers, row)["Off, %"]).toBe(off);
});

test("the gap at each time is that of the best value until then", () => {
  const results = {
    dsc: run({ 2: 9900, 30: 10001 }),
    MQLib: { ...run({ 0.5: 9000, 1: 9500, 60.5: 10000 }), isReused: true },
  };
  const row = judged(cut, results, 60);
  expect(cellsOf(gapOverTime, row)).toMatchObject({ dsc: "– / 1 / 0", MQLib: "5 / 5 / 5", SCIP: "" });
  expect(gapOverTime.summary?.([row])).toMatch(/reused.*0 after 1 s, 1 after 10 s, 1 after 60 s/);
});
