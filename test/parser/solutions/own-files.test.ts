/** Whatever a variable is called, the files that `solve` writes give its value back. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkSolution } from "../../../src/api/solution.js";
import { startPoint } from "../../../src/api/solution/start-point.js";
import { ModelBuilder } from "../../../src/model/model-builder.js";
import { solutionCsv } from "../../../src/report/solution-csv.js";
import { solutionResult } from "../../../src/report/solution-result.js";
import { solutionWorkbook } from "../../../src/report/solution-workbook.js";
import { workbookParts, zipped } from "../../support/workbooks.js";

function modelOf(names: string[]) {
  const builder = new ModelBuilder("m");
  for (const name of names) builder.addVariable(name, "continuous", -9, 9);
  return builder.finish("test");
}

function expectReadBack(names: string[], point: number[]): void {
  const model = modelOf(names);
  const result = solutionResult(model, { status: "optimal", point });
  const texts = [solutionCsv(result), JSON.stringify(result)].map((text) => Buffer.from(text));
  for (const content of [...texts, solutionWorkbook(result, "s")]) {
    const { values } = checkSolution(model, content, "s");
    expect(names.map((name) => values[name])).toEqual(point);
  }
  expect([...startPoint(model, result.values)]).toEqual(point);
}

it.each([
  [" a", "a", "a "],
  ["a\u00A0b", "a b", " "],
  ["Zu\u0308rich", "Zürich", "\uD83D"],
  ["a\rb", "a\nb", "a\r\nb"],
  ["a", "b", "Total"],
  ["```", " # note", "x\n# y"],
  ["a;b;c", "d;e;f", "g;h;i"],
  ["variable", "value", "values"],
  ["\0", "\uFEFF", "__proto__"],
])("reads back %j, %j and %j", (...names) => {
  expectReadBack(names, [1.125, 2, 3.125]);
});

it("reads back any names", () => {
  const pieces = [..." \t\r\n\0\u00A0\u0308\u2126\"',;|#=+-@<&u1.", "_x000D_", "😀", "x[1]", "x(1)", "objvar"];
  const name = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 3 });
  const property = fc.property(fc.uniqueArray(name, { minLength: 1, maxLength: 6 }), (names) =>
    expectReadBack(
      names,
      names.map((_, at) => at - 2.375),
    ),
  );
  fc.assert(property, { seed: 4, numRuns: 200 });
});

describe("after a spreadsheet or an editor has saved it again", () => {
  it.each([
    ["semicolons", 'variable;value\r\n" a";1,125\r\nZürich;2\r\nTotal;3,125\r\n'],
    ["stray spaces", "variable,value\na ,1.125\n Zürich,2\nTotal,3.125\n"],
    ["a comment and a sum", "variable,value\n# old,7\nTotal,3.125\na,1.125\nZürich,2\nSum,6.25\n"],
    [
      "a number as text in a workbook",
      zipped(
        workbookParts({
          S: [
            ["Variable", "Value"],
            ["a", 1.125],
            ["Zürich", "2,0"],
            ["Total", 3.125],
          ],
        }),
      ),
    ],
  ])("is read with %s", (_, content) => {
    const { values } = checkSolution(modelOf([" a", "Zu\u0308rich", "Total"]), content, "s");
    expect(Object.values(values)).toEqual([1.125, 2, 3.125]);
  });

  it("is refused where two names have become one", () => {
    expect(() => checkSolution(modelOf([" a", "a "]), "variable;value\na;1\na;2", "s")).toThrow(/a is not a variable/);
  });

  it("is refused if a workbook holds something else", () => {
    const book = zipped(workbookParts({ S: [["item"], ["a"]] }));
    expect(() => checkSolution(modelOf(["a"]), book, "s")).toThrow(/expected the header variable,value/);
  });
});
