import { expect, test } from "vitest";
import type { FormulationOptions } from "../../src/analysis/choice/choice.js";
import { planAndChoose } from "../../src/api/analyze.js";
import { analyze } from "../../src/index.js";
import { readModel } from "../../src/parser/read-model.js";
import { explanationLines } from "../../src/report/explanation-text.js";
import { PENALTY_TOUR } from "./html/models.js";

function explain(text: string, options: FormulationOptions = {}): string {
  const { plan, choice } = planAndChoose(readModel(text, { file: "m.dsm" }), options);
  return explanationLines(plan, choice).join("\n");
}

const TRIANGLE = "binary unused, a, b, c minimize a*b + b*c + a*c - a - b - c";

test("a frustrated cycle is given in the model's names", () => {
  const { blocks, ...whole } = analyze(TRIANGLE);
  expect(whole).toMatchObject({ variables: 4, terms: 6, degree: 2, exact: true });
  expect(blocks).toMatchObject([{ variables: ["a", "b", "c"], structure: "cycle", exact: true, method: "hull" }]);
  expect(blocks[0].frustratedCycle?.toSorted()).toEqual(["a", "b", "c"]);
  expect(explain(TRIANGLE)).toMatch(/frustrated cycle +([abc]) - [abc] - [abc] - \1/);
});

test("the textbook form of a frustrated cycle is never called exact", () => {
  const options = { formulation: "textbook" } as const;
  expect(analyze(TRIANGLE, options)).toMatchObject({ exact: false, blocks: [{ exact: false }] });
  expect(explain(TRIANGLE, options)).not.toMatch(/exact:|is the convex envelope/);
});

test("what is submodular once negated is called supermodular", () => {
  const text = explain("binary a, b, c maximize a*b + b*c + a*c");
  expect(text).toContain("supermodular");
  expect(text).toContain("concave envelope");
  expect(text).not.toContain("submodular");
});

test("fixings, equal variables and precedences are listed, whatever the names", () => {
  const model = `binary __proto__, a, b, c spin s minimize a*c + b
    constraint __proto__ == 1 constraint a == b constraint c >= a constraint s == -1`;
  const { lattice } = analyze(model);
  expect(Object.entries(lattice.fixed)).toEqual([
    ["__proto__", 1],
    ["s", -1],
  ]);
  expect(lattice.equal.map((group) => group.toSorted())).toEqual([["a", "b"]]);
  expect(lattice.precedences).toEqual([["c", lattice.equal[0][0]]]);
  expect(explain(model)).toContain("__proto__ = 1, s = -1");
});

test("the degree looks into min and max", () => {
  expect(analyze("binary a, b, c minimize min(a*b*c, 1 - a - c)").degree).toBe(3);
});

test("thousands of like blocks, and long lists, stay within a screen", () => {
  const triangles = explain(
    "binary x[1..2000, 0..2] minimize sum(x[i,k] * x[i,(k+1) mod 3] for i in 1..2000, k in 0..2)",
  );
  expect(triangles).toContain("2,000 blocks of 3 variables");
  expect(triangles.split("\n").length).toBeLessThan(30);
  const ring = explain("binary x[0..5000] minimize sum(x[i] * x[(i+1) mod 5001] for i in 0..5000)");
  expect(ring).toContain("4,989 more");
  expect(ring.length).toBeLessThan(1500);
});

test("constraints that gain from their structure are named once, also an equation", () => {
  const model = "binary a, b, c minimize a constraint odd: a*b + b*c + a*c - a - b - c == -1";
  expect(analyze(model, { formulation: "hull" }).strengthenedConstraints).toEqual(["odd"]);
  expect(explain(model, { formulation: "hull" })).toContain("1 polynomial constraint written by structure: odd");
});

test("the bound is called the optimum only where nothing but the objective counts", () => {
  expect(explain(TRIANGLE)).toContain("its bound is the optimum");
  for (const rest of ["constraint 2*a + 2*b + 2*c <= 3", "+ k"]) {
    expect(explain(`integer k in [0, 3] ${TRIANGLE} ${rest}`)).not.toContain("optimum");
  }
  expect(explain(`${TRIANGLE} constraint a + b + c <= 2`)).toContain("constraints may leave a gap");
});

test("a few blocks are listed in their order", () => {
  const text = explain("binary a, b, c, d, e, f minimize a*b + b*c + a*c + c*d + d*e + e*f + d*f");
  expect(text.match(/^block \d/gm)).toEqual(["block 1", "block 2", "block 3"]);
});

test("fixings and precedences are listed under their true source", () => {
  const tour = explain(`binary own ${PENALTY_TOUR} + own constraint own == 1`);
  expect(tour).toMatch(
    /from the constraints:\n +fixed +own = 1\n\nfrom symmetry, in some optimum:\n +fixed +x\[\d+\] = 1\n/,
  );
  const penalties = explain("binary x[1..8], y minimize 900*(sum(x[i] for i in 1..8) - 8*y)^2 - 3*y + x[1]", {
    maxSize: 0,
  });
  expect(penalties).toMatch(/from penalties, in some optimum:\n +equal +x\[1\] = .* = y/);
  expect(penalties).not.toContain("from the constraints");
});

test("a long statement is cut only between its terms", () => {
  for (let size = 20; size < 32; size++) {
    const text = `binary x[1..${size}] minimize 900*(sum((37*i mod 101)*x[i] for i in 1..${size}) - 255)^2 - x[1]`;
    const [{ statement }] = analyze(text).recovered;
    const [head, tail] = /^ +(.*) \+ …(.*)$/m.exec(explain(text))!.slice(1);
    expect(statement.startsWith(`${head} + `)).toBe(true);
    expect(statement.endsWith(tail) && tail.startsWith(" + ")).toBe(true);
    expect(head.length + tail.length).toBeLessThanOrEqual(100);
  }
});
