import { expect, test } from "vitest";
import { evaluatePolynomial } from "../../../src/model/evaluate.js";
import { degreeOf, termCount } from "../../../src/model/polynomial.js";
import { binaryPartOf } from "../../../src/solve/search/binary-part.js";
import { upTo } from "../../fuzz/medium/model.js";
import { modelFrom } from "../../support/solving.js";

test("products and squares of small integers are a quadratic in their steps, up to a constant", () => {
  const part = binaryPartOf(
    modelFrom(`integer a in [-3, 4], b in [1, 6], c in [-2, 0]
      minimize 3*a*b - 5*a*c + 7*a^2 - 2*b^2 + abs(b + c - 2) + 4*c`),
  )!;
  expect([degreeOf(part.model.objective), part.model.definedTerms.length]).toEqual([2, 0]);
  const differences = upTo(8 * 6 * 3).map((code) => {
    const heights = [code % 8, (code >> 3) % 6, Math.floor(code / 48)];
    const [a, b, c] = [heights[0] - 3, heights[1] + 1, heights[2] - 2];
    const steps = [7, 5, 2].flatMap((count, at) => upTo(count).map((step) => Number(step < heights[at])));
    const value = 3 * a * b - 5 * a * c + 7 * a * a - 2 * b * b + Math.abs(b + c - 2) + 4 * c;
    return value - evaluatePolynomial(part.model.objective, steps);
  });
  expect(new Set(differences).size).toBe(1);
});

test("a product that is used in very many places is not written in steps", () => {
  const model = modelFrom(`integer a in [0, 16], b in [0, 16]
    binary x[1..4000]
    minimize sum(x[i]*a*b for i in 1..4000) - sum(x[i] for i in 1..4000)`);
  expect(termCount(binaryPartOf(model)!.model.objective)).toBe(4000);
});
