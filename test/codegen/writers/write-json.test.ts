/** javascript-lp-solver as a second judge: it shares no code with HiGHS or with dsc. */
import solver, { type SolveResult } from "javascript-lp-solver";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { jsonName } from "../../../src/codegen/writers/json-names.js";
import { writeJson } from "../../../src/codegen/writers/write-json.js";
import { compile, solution, solve, type CompileOptions } from "../../../src/index.js";
import { ModelBuilder } from "../../../src/model/model-builder.js";
import { ZERO } from "../../../src/model/polynomial.js";
import { dsmText, optimumOf } from "../../support/enumerator.js";
import { FAMILIES, randomModel, randomSource } from "../../support/random-models.js";
import { folderWith, runDsc } from "../../support/run-dsc.js";
import { EDGE_PROGRAMS } from "../../support/small-programs.js";

const solved = (text: string) => solver.Solve(JSON.parse(text)) as SolveResult;

/** The library's optimum, and what dsc makes of its result. */
async function roundTrip(model: string, options: CompileOptions = {}) {
  const result = solved((await compile(model, { ...options, emit: "json" })).text);
  return { result, checked: solution(model, JSON.stringify(result), { format: options.format }) };
}

async function expectOptimum(model: string, optimum: number | null, options: CompileOptions = {}) {
  const { result, checked } = await roundTrip(model, options);
  if (optimum === null) expect(checked, model).toMatchObject({ status: "unknown", solverStatus: "infeasible" });
  else {
    expect(result.result, model).toBeCloseTo(optimum, 5);
    expect(checked, model).toMatchObject({ status: "feasible", objective: expect.closeTo(optimum, 5), warnings: [] });
  }
  return checked;
}

describe("javascript-lp-solver finds the optimum", () => {
  it.each(["auto", "cycles", "two-n", "textbook"] as const)("of random models, with %s", async (formulation) => {
    for (let seed = 0; seed < FAMILIES.length; seed++) {
      const model = randomModel(seed, undefined, 5);
      await expectOptimum(dsmText(model), optimumOf(model), { formulation }).catch((error) => {
        // Two-n takes only pairs.
        if (formulation !== "two-n" || error.kind !== "limit") throw error;
      });
    }
  });

  it("with integers on both sides of 0, on which its presolve and its free columns fail", async () => {
    const random = randomSource(1);
    for (let round = 0; round < 60; round++) {
      const draw = () => [0, 1, 2].map(() => random.int(-3, 3));
      const [lower, costs, ...rows] = [draw(), draw(), draw(), draw()];
      const text = (weights: number[]) => weights.map((weight, at) => `(${weight})*k${at}`).join(" + ");
      const model = [
        ...lower.map((least, at) => `integer k${at} in [${least}, ${least + 3}]`),
        `maximize 7 + ${text(costs)}`,
        ...rows.map((row) => `constraint -4 <= ${text(row)} <= 3`),
      ].join("\n");
      const values = Array.from({ length: 64 }, (_, code) => {
        const sum = (weights: number[]) =>
          weights.reduce((total, weight, at) => total + weight * (lower[at] + ((code >> (2 * at)) & 3)), 0);
        return rows.every((row) => sum(row) >= -4 && sum(row) <= 3) ? [7 + sum(costs)] : [];
      }).flat();
      await expectOptimum(model, values.length === 0 ? null : Math.max(...values));
    }
  });

  // Its tableau is dense, so the long row is left out; and it cannot branch on an integer that has no bound.
  it.each(EDGE_PROGRAMS.filter(([name]) => !/600 terms|open and fractional/.test(name)))(
    "of a program with %s",
    (_, program, optimum) => {
      const builder = new ModelBuilder("edge");
      builder.setObjective("min", ZERO, "");
      const result = solved(Buffer.concat([...writeJson(builder.finish("dsm"), program, []).chunks]).toString());
      expect(result.feasible ? result.result : null).toEqual(optimum === null ? null : expect.closeTo(optimum, 5));
    },
  );

  it("with spins, free variables and integers that only rows bound", async () => {
    const model = `spin s, t
      continuous free in [-inf, inf]
      continuous low in [-inf, -2]
      integer j in [-inf, inf]
      integer k in [-inf, -1.5]
      minimize 10 + 3*s*t + s + free - low + j - k
      constraint free >= 2*s - 4.5
      constraint 2*j >= -9`;
    const { values } = await expectOptimum(model, 10 - 3 - 1 - 6.5 + 2 - 4 + 2);
    expect(values).toEqual({ s: -1, t: 1, free: -6.5, low: -2, j: -4, k: -2 });
  });

  it("whatever the names are", async () => {
    const fields = ["feasible", "result", "bounded", "isIntegral", "values", "objective", "z~1", "z~40", "a~plus", "a"];
    const names = [...fields, ...Object.getOwnPropertyNames(Object.prototype)];
    const model = [
      `Maximize\n __proto__: ${names.map((name) => `+ ${name}`).join(" ")}`,
      "Subject To",
      ...names.map((name, at) => ` ${name === "__proto__" ? "r~1" : name}: ${name} <= ${at - 11.5}`),
      "Bounds",
      ...names.map((name, at) => (at < 12 ? ` ${name} free` : ` ${name} <= 99`)),
      "End\n",
    ].join("\n");
    const expected = names.map((name, at) => [name, at - 11.5] as const);
    const optimum = expected.reduce((sum, [, value]) => sum + value, 0);
    const { values } = await expectOptimum(model, optimum, { format: "lp" });
    expect(Object.entries(values)).toEqual(expected);
    expect(new Set([...names, "result~", "result~~"].map(jsonName)).size).toBe(names.length + 2);
  });

  it("of an objective that is 0 and shares a variable's name", async () => {
    await expectOptimum("continuous objective in [1, 2]\nmaximize 0", 0);
  });
});

it("says which variables are written as two, and which may keep a search from ending", async () => {
  const { summary } = await compile("integer j, k in [-inf, inf]\nminimize abs(j + k - 0.5)", { emit: "json" });
  expect(summary.join("\n")).toMatch(/as in j~plus - j~minus\n.*the integer j has no bound/);
});

describe("a result", () => {
  const model = "binary x[1..2]\nmaximize 3*x[1] + 2*x[2] - 4*x[1]*x[2]";
  const result = { feasible: true, result: 3, bounded: true, isIntegral: true, "x[1]": 1 };

  it("comes back through the command", () => {
    const cwd = folderWith({ "m.dsm": model });
    expect(runDsc(["compile", "m.dsm", "-o", "m.json"], { cwd }).stdout).toContain("javascript-lp-solver");
    const found = solved(readFileSync(join(cwd, "m.json"), "utf8"));
    expect(found).toMatchObject(result);
    const { stdout } = runDsc(["solution", "m.dsm", "-", "--json"], { cwd, input: JSON.stringify(found) });
    expect(JSON.parse(stdout)).toMatchObject({ solver: "javascript-lp-solver", values: { "x[1]": 1, "x[2]": 0 } });
  });

  it("is a start", async () => {
    expect((await solve(model, { start: JSON.stringify(result), threads: 1 })).objective).toBe(3);
  });

  it("may say that the model is unbounded", async () => {
    const { checked } = await roundTrip("continuous s in [-inf, 4]\nminimize s");
    expect(checked).toMatchObject({ status: "unknown", solverStatus: "unbounded" });
  });

  it("may miss a row by its eight decimals", async () => {
    const { checked } = await roundTrip("continuous s, t in [0, 1]\nmaximize s\nconstraint 3000*s + 3000*t == 2000");
    expect(checked).toMatchObject({ status: "feasible", values: { s: 0.66666667 } });
  });

  it.each([
    [{ y: 1 }, "y is not a variable"],
    [{ "x[1]~plus": 1 }, "x[1] is listed twice"],
    [{ result: 2 }, "the file states the objective 2, but its values give 3"],
    [{ result: null }, 'the value of "result" is not a finite number'],
    [{ "x[2]": "one" }, "the value of x[2] is not a finite number"],
    [{ bounded: 1 }, "must be true or false"],
  ])("is refused with %j", (change, message) => {
    expect(() => solution(model, JSON.stringify({ ...result, ...change }))).toThrow(message);
  });

  it("is not the compiled file", async () => {
    const { text } = await compile(model, { emit: "json" });
    expect(() => solution(model, text)).toThrow("this is a model for javascript-lp-solver");
  });

  it("is not mistaken for values by name", () => {
    const named = "binary feasible, result, bounded\nmaximize feasible + result + bounded";
    expect(solution(named, '{ "feasible": 1, "result": 1, "bounded": 0 }').objective).toBe(2);
  });
});
