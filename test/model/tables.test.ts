/** Table terms against the sum that defines them. */
import { expect, test } from "vitest";
import { polynomialBounds } from "../../src/model/bounds.js";
import { evaluateObjective, evaluatorAt } from "../../src/model/evaluate.js";
import { ModelBuilder } from "../../src/model/model-builder.js";
import { PolynomialBuilder } from "../../src/model/polynomial-builder.js";
import { precisionOf } from "../../src/model/precision.js";

/** Three groups of 2, 3 and 3 binaries, and the objective 0.1·T(0, 1) − 3·T(0, 2) + x[0]. */
function modelWith(values) {
  const builder = new ModelBuilder("m");
  const sum = new PolynomialBuilder();
  const groups = [2, 3, 3].map((size, group) => {
    const members = Int32Array.from({ length: size }, (_, at) => builder.addVariable(`x[${group},${at}]`, "binary"));
    for (const member of members) sum.addLinear(1, member);
    builder.addConstraint(sum, 1, 1);
    return members;
  });
  const entries = Float64Array.from(values);
  const table = (columns) => builder.define({ kind: "table", rows: groups[0], columns, entries, place: {} });
  sum.addLinear(0.1, table(groups[1])).addLinear(-3, table(groups[2])).addLinear(1, 0);
  builder.setObjective("min", sum.finish());
  return builder.finish("test");
}

test("a table is its bilinear sum at every 0-1 point, and decimals are added as decimals", () => {
  const tenths = [2, -4, 6, 0, 14, 8];
  const model = modelWith(tenths.map((value) => value / 10));
  for (let mask = 0; mask < 256; mask++) {
    const x = Array.from({ length: 8 }, (_, at) => (mask >> at) & 1);
    let hundredths = 100 * x[0];
    for (let a = 0; a < 2; a++)
      for (let b = 0; b < 3; b++) hundredths += tenths[3 * a + b] * x[a] * (x[2 + b] - 30 * x[5 + b]);
    expect(evaluateObjective(model, x)).toBe(hundredths / 100);
    expect(evaluatorAt(model, x)(model.objective)).toBeCloseTo(hundredths / 100, 12);
  }
});

test("a table lies between its least and its greatest entry", () => {
  const model = modelWith([2, -4, 6, 0, 14, 8]);
  expect(polynomialBounds(model, model.objective)).toEqual({ lower: -42.4, upper: 14.4 });
});

test("the objective's step comes from weights and entries, and a rounded entry leaves none", () => {
  expect(precisionOf(modelWith([0.2, -0.4, 0.6, 0, 1.4, 0.8]))).toMatchObject({ step: 0.02, isExact: true });
  expect(precisionOf(modelWith([1 / 3, 1, 1, 0, 1, 1]))).toMatchObject({ step: 0, isExact: false });
});
