import { describe, expect, it } from "vitest";
import { parse, solution, solve } from "../../../src/index.js";
import { openMatrix, openTable } from "../../../src/parser/tables/open-data.js";
import { decimalAt, type TableOptions } from "../../../src/parser/tables/table.js";
import { solutionWorkbook } from "../../../src/report/solution-workbook.js";
import { failureOf } from "../../support/reading.js";
import { npy, workbookParts, zipped, type Cell } from "../../support/workbooks.js";

const book = (...parts: Parameters<typeof workbookParts>) => zipped(workbookParts(...parts));
const read = (bytes: Uint8Array, options?: TableOptions) =>
  Object.fromEntries(openTable(bytes, "b.xlsx", options).columns.map(({ name, values }) => [name, [...values]]));
const only = (cell: Cell, inBook = "") =>
  read(
    book(
      {
        S: [
          ["k", "v"],
          ["a", cell],
        ],
      },
      { inBook },
    ),
  ).v[0];

describe("a workbook", () => {
  it("is read past titles, margins, empty rows and a total, with cells merged downwards", () => {
    const rows = [
      ["Stock"],
      [],
      [null, "site", "item", "w"],
      [null, "Ulm", "a", 1.234],
      [null, null, "b", 2],
      [],
      [null, "Pau", "c", 3],
      [null, "Total", null, 6.234],
    ];
    const bytes = book({ S: rows }, { inSheet: '<mergeCell ref="A1:D1"/><mergeCell ref="B4:B5"/>' });
    expect(read(bytes)).toEqual({ site: ["Ulm", "Ulm", "Pau"], item: ["a", "b", "c"], w: [1.234, 2, 3] });
    expect([...openTable(bytes, "b.xlsx").lines]).toEqual([4, 5, 7]);
  });

  it.each([
    [' s="1"><v>45717</v>', "2025-03-01"],
    [' s="1"><v>45717.354166666664</v>', "2025-03-01 08:30"],
    [' s="1"><v>59</v>', "1900-02-28"],
    [' s="2"><v>7</v>', "007"],
    [' s="3"><v>1.5</v>', "36:00"],
    [' s="4"><v>2.25</v>', 2.25],
    [' s="5"><v>0.15</v>', 0.15],
    ["><f>0.1+0.2</f><v>0.30000000000000004</v>", 0.3],
    ["><f>1-1</f><v>0</v>", 0],
    ["><f>B1*2</f><v></v>", "=B1*2"],
    [' t="e"><f>1/0</f><v>#DIV/0!</v>', "#DIV/0!"],
    [' t="b"><v>1</v>', 1],
    [' t="d" s="1"><v>2025-03-01T08:30:00</v>', "2025-03-01 08:30"],
    [' t="d"><v>2025-03-01T00:00:00.000Z</v>', "2025-03-01"],
    [' t="d"><v>2025-03-01T23:59:59.9999</v>', "2025-03-02"],
    [' t="d"><v>1850-03-01T08:30:15</v>', "1850-03-01 08:30:15"],
    [' t="d"><v>08:30:00.000</v>', "08:30"],
    [' t="d" s="3"><v>1899-12-30T08:30:00</v>', "08:30"],
    [' t="d" s="3"><v>1900-01-01T12:00:00</v>', "36:00"],
    [' t="inlineStr"><is><r><t>R&amp;</t></r><r><t>D_x000D_&#128512;</t></r><rPh><t>no</t></rPh></is>', "R&D\n😀"],
  ])("shows the cell %s as %j", (xml, value) => {
    expect(only({ xml })).toBe(value);
  });

  it("counts days from 1904 if it says so, and trusts no zero that was never worked out", () => {
    expect(only({ xml: ' s="1"><v>1</v>' }, '<workbookPr date1904="1"/>')).toBe("1904-01-02");
    expect(only({ xml: "><f>2*3</f><v>0</v>" }, '<calcPr fullCalcOnLoad="1"/>')).toBe("=2*3");
  });

  it("gives the sheet that is asked for, or else the first that shows", () => {
    const bytes = book({ Hidden: [["v"], [1]], Items: [["v"], [2]], "Unit costs": [["v"], [3]] });
    const sheets = [undefined, "Hidden", "unit costs", 2];
    expect(sheets.map((sheet) => read(bytes, { sheet }).v[0])).toEqual([2, 1, 3, 3]);
    expect(failureOf(() => read(bytes, { sheet: "Cost" })).hint).toContain('"Unit costs"');
  });

  it("says that it has taken the first of several sheets, and bears a note beside the table", () => {
    const bytes = book({
      May: [
        ["k", "v"],
        ["a", 1, null, "check"],
        ["b", 2],
      ],
      June: [["k", "v"]],
    });
    expect(read(bytes).v).toEqual([1, 2]);
    expect(openTable(bytes, "b.xlsx").warnings).toMatchObject([{ hint: expect.stringContaining('sheet = "June"') }]);
    expect(openTable(bytes, "b.xlsx", { sheet: "May" }).warnings).toEqual([]);
  });

  it("keeps a number a number, whatever the texts beside it and the decimal mark", () => {
    const bytes = book({
      S: [
        ["v", "w", "note"],
        [1.125, 2.375, "0,5"],
        ["2,5", 3, "1,5"],
      ],
    });
    for (const decimal of [undefined, ","] as const)
      expect(read(bytes, { decimal })).toEqual({ v: [1.125, 2.5], w: [2.375, 3], note: [0.5, 1.5] });
  });

  it.each([0.5, 950])("reads thousands beside the number %d, and warns unless the mark is given", (number) => {
    const bytes = book({ S: [["v"], [number], ["1,200"]] });
    const warnings = [{ line: 3, code: "ambiguous-number" }];
    const values = (last: number) => ({ values: Float64Array.of(number, last) });
    expect(openTable(bytes, "b.xlsx")).toMatchObject({ columns: [values(1200)], warnings });
    expect(openMatrix(bytes, "b.xlsx")).toMatchObject({ ...values(1200), warnings });
    expect(openTable(bytes, "b.xlsx", { decimal: "," })).toMatchObject({ columns: [values(1.2)], warnings: [] });
  });

  it("leaves a text open if no number suggests its mark", () => {
    const [column] = openTable(book({ S: [["v"], [5000], ["1,200"]] }), "b.xlsx").columns;
    expect(column).toMatchObject({ cause: { problem: "could mean 1200 or 1.2" } });
  });

  it("finds its parts by their relationships", () => {
    const { "xl/workbook.xml": contents, "xl/s0.xml": sheet, ...rest } = workbookParts({ S: [["v"], [7]] });
    const link = (id: string, kind: string, target: string) =>
      `<Relationship Id="${id}" Type="x/${kind}" Target="${target}"/>`;
    const links = link("s0", "worksheet", "../My%20Sheets/One.xml") + link("t", "sharedStrings", "/xl/texts.xml");
    const parts = {
      ...rest,
      "_rels/.rels": `<Relationships>${link("r", "officeDocument", "/data/book2.xml")}</Relationships>`,
      "data/book2.xml": contents,
      "data/_rels/book2.xml.rels": `<Relationships>${links}</Relationships>`,
      "my sheets/one.xml": sheet,
    };
    expect(read(zipped(parts))).toEqual({ v: [7] });
    expect(failureOf(() => read(zipped({ ...parts, "data/book2.xml": "<document/>" }))).message).toMatch(/no .xlsx/);
  });

  describe("with a range that is formatted as a table", () => {
    const ITEMS = [
      ["k", "v"],
      ["a", 1],
      ["b", 2],
      ["Mean", 1.5],
    ];
    const warningsOf = (bytes: Uint8Array) => openTable(bytes, "b.xlsx").warnings.map(({ line }) => line);

    it("leaves out its totals, whatever they are called and hold", () => {
      const bytes = book({ S: ITEMS }, { tables: ['ref="A1:B4" totalsRowCount="1"'] });
      expect([read(bytes), warningsOf(bytes)]).toEqual([{ k: ["a", "b"], v: [1, 2] }, []]);
      expect([...openMatrix(bytes, "b.xlsx").values]).toEqual([1, 2]);
    });

    it("starts at its header and ends at its totals, and says so if that leaves out numbers", () => {
      const bytes = book(
        { S: [["Budget", 90], ...ITEMS, ["Checked"]] },
        { tables: ['ref="A2:B5" totalsRowCount="1"'] },
      );
      expect([read(bytes), warningsOf(bytes)]).toEqual([{ k: ["a", "b"], v: [1, 2] }, [1]]);
    });

    it("keeps rows that were appended below it, and data beside it", () => {
      expect(read(book({ S: ITEMS }, { tables: ['ref="A1:B2"'] })).v).toEqual([1, 2, 1.5]);
      const rows = [ITEMS[0], ["a", 1, "u"], ["b", 2, 5], ["c", 3, 5]];
      expect(read(book({ S: rows }, { tables: ['ref="C2:C4" totalsRowCount="1"'] }))).toEqual({
        k: ["a", "b", "c"],
        v: [1, 2, 3],
        "": ["u", "5", ""],
      });
    });

    it("takes its header for one, also if that is numbers or has other names", () => {
      const bytes = book(
        {
          S: [
            ["10", "20"],
            [3, 4],
          ],
        },
        { tables: ['ref="A1:B2"'] },
      );
      expect(openMatrix(bytes, "b.xlsx")).toMatchObject({ rowCount: 1, columnLabels: ["10", "20"] });
      expect(read(bytes, { columns: ["p", "q"] })).toEqual({ p: [3], q: [4] });
    });
  });

  it("leaves out a SUBTOTAL of its own column, but not a running count", () => {
    const subtotal = (range: string, value: number) => ({ xml: `><f>SUBTOTAL(109,${range})</f><v>${value}</v>` });
    const rows = [
      ["n", "v"],
      [subtotal("$B$2:B2", 4), 4],
      [7, 3],
      [null, subtotal("B2:B3", 4)],
    ];
    expect(read(book({ S: rows }))).toEqual({ n: [4, 7], v: [4, 3] });
    expect(openTable(book({ S: rows }), "b.xlsx").warnings).toMatchObject([{ code: "row-left-out", line: 4 }]);
  });

  it("holds a labelled matrix for a model", async () => {
    const bytes = book({ Notes: [["none"]], D: [["Gains"], [], [null, "b", "a"], ["a", 5, 1], ["b", 2, -9]] });
    const model = `set S = {"a", "b"} param D[S, S] = matrix("d.xlsx", sheet = "D") binary x[S]
      maximize sum(D[i, j]*x[i]*x[j] for i in S, j in S)`;
    expect(await solve(model, { readFile: () => bytes })).toMatchObject({ objective: 2, values: { "x[b]": 1 } });
  });

  it("is refused if it is cut off, another archive, or too large by its own word", () => {
    const bytes = book({ S: [["v"], [1]] });
    expect(failureOf(() => read(bytes.subarray(0, bytes.length >> 1))).code).toBe("bad-workbook");
    expect(failureOf(() => read(zipped({ "content.xml": "<a/>" }))).message).toMatch(/no .xlsx workbook/);
    new DataView(bytes.buffer).setUint32(22, 2 ** 30, true);
    expect(failureOf(() => read(bytes))).toMatchObject({ kind: "limit" });
  });

  it("carries a solution there and back, with its names as text", async () => {
    const text = `set S = {"<&>", "_x0041_", "a,b"} binary x[S] continuous y in [-2.5, 0]
      minimize y - x["<&>"] + x["_x0041_"] - x["a,b"]`;
    const model = parse(text);
    const result = await solve(model);
    expect(solution(model, solutionWorkbook(result, "r.xlsx"))).toMatchObject({
      objective: -4.5,
      values: result.values,
    });
    const formula = solutionWorkbook({ ...result, values: { "=1+1": 1 } }, "r.xlsx");
    expect(read(formula)).toEqual({ variable: ["=1+1"], value: [1] });
  });
});

describe("a NumPy array", () => {
  it.each([
    [npy("<f8", "(2, 3)", Float64Array.of(1, 2, 3, 4, 5, -0.1)), -0.1],
    [npy("<f4", "(2, 3)", Float32Array.of(1, 4, 2, 5, 3, -0.1), true), -0.1],
    [npy(">i2", "(2, 3)", Uint8Array.of(0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 255, 254)), -2],
  ])("is read in any order of bytes and cells (%#)", (bytes, last) => {
    expect(openMatrix(bytes, "q.npy")).toMatchObject({ rowCount: 2, values: Float64Array.of(1, 2, 3, 4, 5, last) });
  });

  it("gives each float32 as NumPy prints it", () => {
    const printed = [0.1, 1e12, 123456790, 2097152.2, 16777216];
    const singles = Float32Array.of(0.1, 1e12, 123456792, 2097152.25, 2 ** 24);
    expect([...openMatrix(npy("<f4", "(5,)", singles), "q").values]).toEqual(printed);
  });

  it("keeps every digit of an integer", () => {
    expect(decimalAt(openMatrix(npy("<i8", "(1,)", BigInt64Array.of(2n ** 53n + 1n)), "q"), 0)).toBe(
      "9007199254740993",
    );
  });

  it.each([
    [npy("|O", "(1, 1)", Float64Array.of(1)), /plain numbers/],
    [npy("<f8", "(1, 1, 1)", Float64Array.of(1)), /has 3/],
    [npy("<f8", "(2, 2)", Float64Array.of(1)), /cut off/],
    [npy("<f8", "(1, 2)", Float64Array.of(1, NaN)), /row 1, column 2/],
    [npy("<f8", "(99999, 99999)", Float64Array.of(1)), /30,000,000/],
  ])("is refused with its cause (%#)", (bytes, message) => {
    expect(() => openMatrix(bytes, "q.npy")).toThrow(message);
  });
});
