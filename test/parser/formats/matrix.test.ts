import { describe, expect, it } from "vitest";
import { readModel } from "../../../src/parser/read-model.js";
import { failureOf, objectiveAt } from "../../support/reading.js";
import { npy, workbookParts, zipped } from "../../support/workbooks.js";
import { SAMPLES } from "./samples.js";

const POINTS = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => [bits & 1, (bits >> 1) & 1, bits >> 2]);
const Q = [
  [-1, 20, 0],
  [300, 4000, -5],
  [60, 0, 7],
];
const VALUES = POINTS.map((x) => Q.flat().reduce((sum, q, at) => sum + q * x[Math.floor(at / 3)] * x[at % 3], 0));
const NUMBERED = ["x[0]", "x[1]", "x[2]"];
const NAMED = ["a", "b", "c"];

describe("a bare matrix", () => {
  it.each([
    ["commas", Q.join("\n"), NUMBERED],
    ["JSON", JSON.stringify(Q), NUMBERED],
    ["a workbook", zipped(workbookParts({ Q })), NUMBERED],
    ["pandas' header", `0,1,2\n${Q.join("\n")}`, NUMBERED],
    ["pandas' index", Q.map((row, at) => [at, ...row]).join("\n"), NUMBERED],
    ["both", `,0,1,2\n${Q.map((row, at) => [at, ...row]).join("\n")}`, NUMBERED],
    ["a header of names", `a,b,c\n${Q.join("\n")}`, NAMED],
    ["columns in another order", ",c,a,b\na,0,-1,20\nb,-5,300,4000\nc,7,60,0", NAMED],
  ])("is read from %s", (_, content, names) => {
    const model = readModel(content, { file: "q", format: "matrix" });
    expect(model.variables.names).toEqual(names);
    expect(POINTS.map((point) => objectiveAt(model, point))).toEqual(VALUES);
  });

  it.each([
    ["i,1,2\n0,3,-5\n1,0,4", NUMBERED],
    ["i,1,2\n\n0,3,-5\n1,0,4", NUMBERED],
    ["i,1E+00,2\n0,3,-5\n1,0,4", NUMBERED],
    ["i,30,20\n20,4,0\n10,-5,3", ["10", "20", "30"]],
  ])("goes by the labels of the pivoted pairs %j", (text, names) => {
    const model = readModel(text, { file: "q", format: "matrix" });
    expect([model.variables.names, model.warnings[0].code]).toEqual([names, "labels-differ"]);
    expect(POINTS.map((x) => objectiveAt(model, x))).toEqual(
      POINTS.map(([a, b, c]) => 3 * a * b - 5 * a * c + 4 * b * c),
    );
  });

  it.each([
    [1, 0],
    [0, 1],
  ])("goes by position under an empty corner, if the columns count from %i and the rows from %i", (across, down) => {
    const lines = [["", across, across + 1, across + 2], ...Q.map((row, at) => [down + at, ...row])];
    const model = readModel(lines.join("\n"), { file: "q", format: "matrix" });
    expect([model.variables.names, model.warnings[0].code]).toEqual([NUMBERED, "labels-ignored"]);
    expect(POINTS.map((point) => objectiveAt(model, point))).toEqual(VALUES);
  });

  it("says that it takes columns in order whose labels are not the rows'", () => {
    const { warnings } = readModel(",c,d\na,1,2\nb,3,4", { file: "q", format: "matrix" });
    expect(warnings).toMatchObject([{ code: "labels-ignored" }]);
  });

  it("says that it takes a pivot's margins for a variable", () => {
    const { warnings } = readModel("i,a,b,All\na,1,2,3\nb,3,4,7\nAll,4,6,10", { file: "q", format: "matrix" });
    expect(warnings).toMatchObject([{ message: 'the label "All" is read as a variable' }]);
  });

  it("is told by NumPy's magic word, and may be maximised", () => {
    const model = readModel(npy("<f8", "(3, 3)", new Float64Array(Q.flat())), { file: "-", sense: "max" });
    expect([model.sense, POINTS.map((point) => objectiveAt(model, point))]).toEqual(["max", VALUES]);
  });

  it.each([
    ["5,1,2\n3,4,5", "not-square"],
    ["5,1\n3,4\n6,7", "not-square"],
    [",a,b\na,1,2\nc,3,4", "bad-labels"],
    [",a,b\na,1,2\na,3,4", "bad-labels"],
  ])("refuses %j", (text, code) => {
    expect(failureOf(() => readModel(text, { file: "q", format: "matrix" })).code).toBe(code);
  });
});

describe("dimod's JSON", () => {
  const sound = JSON.parse(SAMPLES.find(({ format }) => format === "bqm")!.text);

  it("has binaries too", () => {
    const model = readModel(JSON.stringify({ ...sound, variable_type: "BINARY" }), { file: "m.json" });
    expect(objectiveAt(model, [1, 1, 1, 0])).toBe(-1.5 + 1 - 2 + 0.25 - 3);
  });

  it("means by a float32 the decimal that it prints as", () => {
    const singles = { ...sound, variable_type: "BINARY", bias_type: "float32", offset: 0 };
    const text = JSON.stringify({ ...singles, linear_biases: [Math.fround(0.1), 0, 0, 0] });
    expect(objectiveAt(readModel(text, { file: "m.json" }), [1, 0, 0, 0])).toBe(0.1);
  });

  it.each([
    [{ type: "SampleSet" }, /is "SampleSet"/],
    [{ variable_type: "INTEGER" }, /BINARY/],
    [{ offset: undefined }, /"offset" is missing/],
    [{ num_interactions: 3 }, /length 2, but should have 3/],
    [{ linear_biases: [1, 2, "3", 4] }, /a finite number as its entry 3/],
    [{ quadratic_head: [0, 4] }, /from 0 to 3 as its entry 2/],
    [{ quadratic_head: [0, 1] }, /to itself/],
    [{ variable_labels: ["a", "b", "a", "c"] }, /'a' twice/],
  ])("is refused with %j", (change, cause) => {
    const text = JSON.stringify({ ...sound, ...change }, null, 1);
    expect(failureOf(() => readModel(text, { file: "m.json" })).message).toMatch(cause);
  });
});
