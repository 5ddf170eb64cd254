import { expect, it } from "vitest";
import { checkSolution } from "../../src/api/solution.js";
import { ModelBuilder } from "../../src/model/model-builder.js";
import type { Model } from "../../src/model/model.js";
import { PolynomialBuilder } from "../../src/model/polynomial-builder.js";
import { solutionCsv } from "../../src/report/solution-csv.js";
import { solutionResult } from "../../src/report/solution-result.js";
import { solutionLines } from "../../src/report/solution-text.js";

/** Maximises 8 times the first variable. */
function modelOf(names: readonly string[], kind: "spin" | "binary"): Model {
  const builder = new ModelBuilder("m.dsm");
  for (const name of names) builder.addVariable(name, kind);
  builder.setObjective("max", new PolynomialBuilder().addLinear(8, 0).finish());
  return builder.finish("dsm");
}

it("gives values, bound and gap in the user's terms", () => {
  const result = solutionResult(modelOf(["__proto__", "s"], "spin"), { status: "feasible", point: [1, 0], bound: -10 });
  expect(JSON.stringify(result)).toBe(
    '{"status":"feasible","sense":"max","objective":8,"bound":10,"gap":0.25,"relativeGap":0.25,"values":{"__proto__":1,"s":-1}}',
  );
  expect(solutionLines(result, ["a note"])).toEqual([
    "feasible: objective 8 (max), bound 10, gap 25 %",
    "  a note",
    "__proto__ = 1",
    "s = -1",
  ]);
});

it.each([
  [0.5, 0.75, 0.5],
  [0, 0, 0],
  [0, 1, null],
])("the relative gap of %d and %d is %s", (objective, bound, relativeGap) => {
  const outcome = { status: "feasible", point: [0], objective: -objective, bound: -bound } as const;
  expect(solutionResult(modelOf(["a"], "binary"), outcome)).toMatchObject({ gap: bound - objective, relativeGap });
});

it("has nulls where there is no solution", () => {
  const result = solutionResult(modelOf(["a"], "binary"), { status: "infeasible", bound: Infinity });
  expect(result).toEqual({
    status: "infeasible",
    sense: "max",
    objective: null,
    bound: null,
    gap: null,
    relativeGap: null,
    values: {},
  });
  expect(solutionLines(result)).toEqual(["infeasible"]);
});

it("counts the zeros of a long solution instead of listing them", () => {
  const names = Array.from({ length: 50 }, (_, at) => `x[${at}]`);
  const result = solutionResult(modelOf(names, "binary"), {
    status: "optimal",
    point: names.map((_, at) => Number(at === 0)),
  });
  expect(solutionLines(result).slice(1)).toEqual(["x[0] = 1", "49 variables are 0 and not shown"]);
});

it("keeps names as text in CSV, and reads them back", () => {
  const model = modelOf(["=1+1", "'q", "-x", 'y[1,"a b"]', "007", "# x", "#1"], "spin");
  const result = solutionResult(model, { status: "optimal", point: [1, 0, 0, 1, 1, 0, 1] });
  const csv = solutionCsv(result);
  expect(csv).toContain(`variable,value\n"'=1+1",1\n"''q",-1\n"'-x",-1\n"y[1,""a b""]",1\n`);
  expect(checkSolution(model, csv, "s.csv").values).toEqual(result.values);
});
