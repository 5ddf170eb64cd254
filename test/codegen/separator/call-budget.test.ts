/** Blocks whose exact method is too slow for a call. */
import { expect, test } from "vitest";
import { threeCut } from "../../../bench/support/three-cut.js";
import { analyzeModel } from "../../../src/analysis/analyze.js";
import { describeSeparator } from "../../../src/codegen/separator/describe-separator.js";
import { compile, envelope } from "../../../src/index.js";
import { readModel } from "../../../src/parser/read-model.js";
import { createSeparator } from "../../../src/runtime/index.js";
import { allPoints } from "../../support/enumerator.js";
import { upTo } from "../../runtime/random-pieces.js";
import { randomSource } from "../../support/random-models.js";
import { loadSeparator } from "./load-separator.js";
import { separatorOf } from "./random-cases.js";

test("max-3-cut with 2,048 faces a colour gets cuts that say they are inexact, and are tight at a vertex", () => {
  const text = threeCut("torus", 13);
  const separator = separatorOf(text);
  const random = randomSource(1);
  const vertex = upTo(192).map(() => random.int(0, 1));
  expect(separator.exact).toBe(false);
  expect(separator.envelope(vertex)).toMatchObject({ exact: false, value: separator.evaluate(vertex) });
  expect(envelope(text, vertex)).toMatchObject({ exact: false, value: separator.evaluate(vertex) });
});

test.each(["once", "callback"] as const)("a narrow block whose proof runs out of work gets a valid cut: %s", (use) => {
  const random = randomSource(5);
  const pairs = upTo(12).flatMap((i) => [1, 2, 3].map((step) => [i, (i + step) % 12, random.int(-9, 9)]));
  const text = `binary x[0..11] minimize ${pairs.map(([i, j, weight]) => `${weight}*x[${i}]*x[${j}]`).join(" + ")}`;
  const { data, methods } = describeSeparator(analyzeModel(readModel(text, { file: "m.dsm" })), {}, use);
  const x = upTo(12).map(() => 0.4);
  const [proven, cut] = [Infinity, 1].map((narrowWork) => createSeparator({ ...data, narrowWork }).envelope(x));
  expect([methods, proven.exact, cut.exact]).toEqual([["narrow"], true, false]);
  expect(cut.value).toBeLessThanOrEqual(proven.value + 1e-9);
  expect(cut.value).toBeGreaterThan(proven.value - 0.1);
  const excesses = allPoints(12).map(
    (vertex) =>
      vertex.reduce((sum, entry, at) => sum + entry * cut.coefficients[at], cut.constant) -
      pairs.reduce((sum, [i, j, weight]) => sum + weight * vertex[i] * vertex[j], 0),
  );
  expect(Math.max(...excesses)).toBeLessThanOrEqual(0);
});

test("a generated separator with a budget beats the terms' cut, and climbs over its calls", async () => {
  const random = randomSource(1);
  const n = 600;
  const anyVariable = () => `x[${random.int(0, n - 1)}]`;
  const piece = () =>
    upTo(100)
      .map(anyVariable)
      .map((v) => `${random.int(0, 12)}*${v} - ${random.int(1, 9)}*${v}*${anyVariable()}`);
  const text = `binary x[0..${n - 1}] minimize min(${upTo(6).map(() => piece().join(" + "))})`;
  const separator = loadSeparator((await compile(text, { emit: "ts" })).text);
  const x = upTo(n).map(() => 0.3 + 0.4 * random.real());
  const [first, second] = [separator.envelope(x), separator.envelope(x)];
  expect([separator.exact, first.exact]).toEqual([false, false]);
  expect(first.value).toBeGreaterThan(separatorOf(text, { formulation: "cycles" }).envelope(x).value);
  expect(second.value).toBeGreaterThan(first.value);
});
