import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readDsm } from "../../../src/parser/dsm/read-dsm.js";
import { readMatrix } from "../../../src/parser/tables/read-matrix.js";
import { failureOf } from "../../support/reading.js";

/** The values of an expression for each turn of a loop, as the bounds of variables, and the warnings. */
function cells(file: string, declarations: string, loop: string, cell = "D[i, j]") {
  const text = `${declarations}\ncontinuous v[${loop}] in [${cell}, inf]\nminimize 0`;
  const model = readDsm(text, { file: "m.dsm", readFile: () => file });
  return { values: [...model.variables.lower], warnings: model.warnings.map(({ message }) => message).join("\n") };
}
const counted = (file: string, options = "") =>
  cells(file, `param D = matrix("d"${options})`, "i in 1..count(D), j in 1..count(D[1])");
const over = (file: string, rows: string, columns = "R") =>
  cells(file, `set R = ${rows} set C = ${columns} param D[R, C] = matrix("d")`, "i in R, j in C");

const SQUARE = { values: [5, -6, 7, 8], warnings: "" };

it("decimals have their values in any spelling, also once the mark is certain", () => {
  const cell = fc.tuple(fc.integer({ min: -99_999_999, max: 99_999_999 }), fc.nat(6));
  const property = fc.property(fc.array(cell, { minLength: 3, maxLength: 3 }), (numbers) => {
    const texts = ["0.50", ...numbers.map(([digits, places]) => (digits / 10 ** places).toFixed(places))];
    const { values } = readMatrix(`${texts[0]},${texts[1]}\n${texts[2]},${texts[3]}`, "d", {
      header: false,
      labels: false,
    });
    expect([...values]).toEqual(texts.map(Number));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(failureOf(() => readMatrix("0.5;2.50\n1,25;3", "d"))).toBeDefined();
});

describe("labels are told from numbers", () => {
  it.each([
    ["pandas, a named index", "row,0,1\n0,5,-6\n1,7,8", "0 1", "0 1"],
    ["pandas, identifiers", ",101,205\n101,5,-6\n205,7,8", "101 205", "101 205"],
    ["pandas, named identifiers", "id,101,205\n101,5,-6\n205,7,8", "101 205", "101 205"],
    ["pandas, saved twice", "Unnamed: 0,a,b\n0,5,-6\n1,7,8", "0 1", "a b"],
    ["pandas, printed", "    0   1\n0   5  -6\n1   7   8", "0 1", "0 1"],
    ["pandas, printed with both names", "to    a   b\nfrom\na     5  -6\nb     7   8", "a b", "a b"],
    ["names down, years across", ",2024,2025\na,5,-6\nb,7,8", "a b", "2024 2025"],
    ["names and numbers mixed", "x;a;7\na;5;-6\n7;7;8", "a 7", "a 7"],
    ["codes", ",NA,007\nNA,5,-6\n007,7,8", "NA 007", "NA 007"],
    ["R, write.table", '"V1" "V2"\n"1" 5 -6\n"2" 7 8', "1 2", "V1 V2"],
    ["R, write.table with names", '"a" "b"\n"a" 5 -6\n"b" 7 8', "a b", "a b"],
    ["R, write.table of a frame", '"a" "b"\n"1" 5 -6\n"2" 7 8', "1 2", "a b"],
    ["identifiers printed as fractions", "id,101,205\n101.0,5,-6\n2.05E+02,7,8", "101 205", "101 205"],
    ["R, write.table with commas", '"a","b"\n"1",5,-6\n"2",7,8', "1 2", "a b"],
    ["a sheet with a title", "Costs;;\n;;\nfrom / to;a;b\na;5;-6,0\nb;7;8\n;;", "a b", "a b"],
    ["pandas' JSON", '{"columns":["a","b"],"index":["p","q"],"data":[[5,-6],[7,8]]}', "p q", "a b"],
  ])("%s", (_, file, down, across) => {
    expect(counted(file)).toEqual(SQUARE);
    expect(readMatrix(file, "d")).toMatchObject({ rowLabels: down.split(" "), columnLabels: across.split(" ") });
  });

  it.each([
    ["0,1,2\n1,0,1\n2,1,0", 9],
    ["0,1\n0,2\n1,2", 6],
    ["1,2,3\n4,5,6\n7,8,9\n10,11,12", 12],
    ["Costs, weekly\n0,6,0", 3],
    ["Cost table\n1 5 6\n2 7 8", 6],
    ["a,1,2\nb,3,4\nc,5,6", 6],
  ])("leaves the plain %j alone", (file, count) => {
    expect(counted(file)).toMatchObject({ values: { length: count }, warnings: "" });
  });
});

describe("a first row or column that may be either", () => {
  const NUMBERED = "0,1,2\n4,4,4\n5,5,5\n6,6,6";
  const asSquare = (file: string, size: string) => cells(file, 'param D = matrix("d")', `i in ${size}, j in ${size}`);

  it("is refused if the model then leaves the last row unread", () => {
    expect(failureOf(() => asSquare(NUMBERED, "1..count(D[1])"))).toMatchObject({
      code: "ambiguous-matrix",
      hint: expect.stringContaining("header = true"),
    });
  });

  it("is data otherwise, with a warning", () => {
    expect(counted(NUMBERED)).toMatchObject({ values: { length: 12 }, warnings: expect.stringMatching(/labels/) });
    expect(counted("item,2024,2025\na,5,6\nb,7,8").warnings).toMatch(/first row.*column labels/);
    expect(asSquare("11,15,19\n4,4,4\n5,5,5\n6,6,6", "1..3").warnings).toMatch(/never reads the last row/);
    expect(asSquare("0,4,4,4\n1,5,5,5\n2,6,6,6", "1..3").warnings).toMatch(/first column.*row labels/);
    expect(counted(",10,20\n30,5,-6\n40,7,8")).toEqual({ ...SQUARE, warnings: expect.stringMatching(/corner/) });
  });

  it("is settled by an option", () => {
    expect(counted(NUMBERED, ", header = true")).toEqual({ values: [4, 4, 4, 5, 5, 5, 6, 6, 6], warnings: "" });
    expect(counted(NUMBERED, ", header = false")).toMatchObject({ values: { length: 12 }, warnings: "" });
    expect(counted("0,10,20\n30,5,-6\n40,7,8", ", header = true, labels = true")).toEqual(SQUARE);
    expect(counted("id,a,b\n30,5,-6\n40,7,8", ", labels = true")).toEqual(SQUARE);
  });

  it.each([
    ["0,1\n5,-6\n7,8", '{"a", "b"}', "R"],
    ["id,20,10\n20,8,7\n10,-6,5\nTotal,2,12", "{10, 20}", "R"],
    ["0,5,-6\n1,7,8", "1..2", "R"],
    ["0,20,10\n20,8,7\n10,-6,5", "{10, 20}", "R"],
    ["item,2025,2024\nb,8,7\na,-6,5", '{"a", "b"}', "2024..2025"],
    ["id,b,a\n20,8,7\n10,-6,5", "{10, 20}", '{"a", "b"}'],
  ])("is settled by the sets in %j", (file, rows, columns) => {
    expect(over(file, rows, columns)).toEqual(SQUARE);
  });
});

describe("cells go by their labels", () => {
  it("in any order, among any others, and whichever side has which set", () => {
    const order = (names: string[]) => fc.shuffledSubarray(names, { minLength: names.length });
    const [towns, codes] = [
      ["Ulm", "New York", "Graz", "Pau"],
      ["3", "1", "20", "2"],
    ];
    const value = (town: string, code: string) => 100 * towns.indexOf(town) - Number(code);
    const property = fc.property(order(towns), order(codes), fc.boolean(), (down, across, isTurned) => {
      const rows = [["", ...across], ...down.map((town) => [town, ...across.map((code) => value(town, code))])];
      const file = (isTurned ? rows[0].map((_, j) => rows.map((row) => row[j])) : rows).join("\n");
      const values = ["Graz", "Ulm", "New York"].flatMap((town) => ["1", "2", "3"].map((code) => value(town, code)));
      expect(over(file, '{"Graz", "Ulm", "New York"}', "1..3")).toEqual({ values, warnings: "" });
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });

  it("also as R respells them, in one row, and as subscripts", () => {
    expect(over(",Pau,New.York\nPau,8,7\nNew York,-6,5", '{"New York", "Pau"}')).toEqual(SQUARE);
    const sets = 'set R = {"a", "b"}';
    expect(cells("b,a\n2,1", `${sets} param D[R] = matrix("d")[1]`, "i in R", "D[i]").values).toEqual([1, 2]);
    expect(cells(",a,b\nb,7,8\na,5,-6", `${sets} param D = matrix("d")`, "i in R, j in R")).toEqual(SQUARE);
  });

  it("on both sides of a square that has them on one", () => {
    expect(over("b,a\n8,7\n-6,5", '{"a", "b"}')).toEqual({ ...SQUARE, warnings: expect.stringMatching(/order/) });
  });

  it("or else in order, with a warning unless they only count", () => {
    expect(over(",0,1\n0,5,-6\n1,7,8", "1..2")).toEqual(SQUARE);
    expect(over(",a,b\na,5,-6\nb,7,8", "1..2")).toEqual(SQUARE);
    const { values, warnings } = over(",p,q\np,5,-6\nq,7,8", '{"a", "b"}');
    expect([values, warnings]).toEqual([SQUARE.values, expect.stringContaining('"a" gets the row "p"')]);
  });

  it.each([
    [",south,nort\nsouth,1,2\nnort,3,4", /no row with the label "north"/],
    [",north,south\nsouth,1,2\nnorth,3,4\nnorth,5,6", /more than one row with the label "north"/],
    ["9,2\n3,4\n5,6", /3 rows, but the set has 2/],
  ])("and %j is refused", (file, message) => {
    expect(() => over(file, '{"north", "south"}')).toThrow(message);
  });

  it("which a frame declares, whatever they look like", () => {
    expect(counted('{"columns":[10,20],"index":[30,40],"data":[[5,-6],[7,8]]}')).toEqual(SQUARE);
    expect(over('{"columns":[0.5],"index":[9,7],"data":[[2],[1]]}', "{7, 9}", "{0.5}").values).toEqual([1, 2]);
  });

  it("and a pivoted list of pairs is not taken in order without a word", () => {
    const pivot = "i,1,2\n0,5,-6\n1,7,8";
    for (const { warnings } of [counted(pivot), over(pivot, "1..2")]) expect(warnings).toMatch(/pivoted/);
    expect(over(pivot, "0..1", "1..2")).toEqual(SQUARE);
  });

  it("and rows that were only sorted do not turn the matrix", () => {
    expect(over(",0,1\n1,5,-6\n0,7,8", '{"a", "b"}', "0..1").values).toEqual(SQUARE.values);
  });

  it("and counting says where it goes against them", () => {
    expect(counted(",b,a\na,-6,5\nb,8,7")).toEqual({ ...SQUARE, warnings: expect.stringMatching(/another order/) });
    expect(counted(",a,b\n2,5,-6\n1,7,8").warnings).toMatch(/row 2 is not the one with the label 2/);
    expect(counted(",a\np,1\nq,2\nTotal,3").warnings).toMatch(/"Total" is read as data/);
  });
});

describe("keys that differ only in case or spacing", () => {
  const warnings = (file: string, filter = "t.from != t.to") =>
    cells(file, 'table T = read("t.csv")', `t in T if ${filter}`, "t.w").warnings;

  it("are warned of, within a column, between columns and against the model", () => {
    expect(warnings("from,to,w\nUlm,Pau,1\nulm,Pau,2")).toMatch(/^"ulm" differs .* from "Ulm" in t.csv:2$/);
    expect(warnings("from,to,w\nNew York,Pau,1\nPau,New  York,2")).toMatch(/"New {2}York" differs/);
    expect(warnings("from,to,w\nULM,Pau,1", 't.from == "Ulm"')).toMatch(/from "Ulm" in the model/);
  });

  it("do not matter in a column that the model never reads", () => {
    expect(warnings("from,to,w,note\nUlm,Pau,1,ok\nPau,Ulm,2,OK")).toBe("");
  });
});
