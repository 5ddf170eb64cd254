import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DscError, headline } from "../../../src/model/diagnostics.js";
import { readMatrix } from "../../../src/parser/tables/read-matrix.js";
import { readTable } from "../../../src/parser/tables/read-table.js";
import { decimalAt, findColumn, notANumber, type TableOptions } from "../../../src/parser/tables/table.js";

function read(text: string, options?: TableOptions): Record<string, (string | number)[]> {
  const { columns } = readTable(text, "t.csv", options);
  return Object.fromEntries(columns.map(({ name, values }) => [name, [...values]]));
}

function complaint(text: string, name: string, row: number): string {
  const table = readTable(text, "t.csv");
  return headline(notANumber(table, findColumn(table, name)!, row), "error");
}

const TIES = { from: ["a", "b"], to: ["b", "c"], w: [1.5, -2] };

describe("a table with a header", () => {
  it.each([
    ["commas", "from,to,w\na,b,1.5\nb,c,-2\n"],
    ["semicolons and decimal commas", "from;to;w\na;b;1,5\nb;c;-2"],
    ["tabs and decimal commas", "from\tto\tw\na\tb\t1,5\nb\tc\t-2\n"],
    ["bars", "from|to|w\na|b|1.5\nb|c|-2\n"],
    ["aligned spaces", " from  to    w\n a     b   1.5 # first\n b     c    -2\n"],
    ["a Markdown fence", "```csv\nfrom,to,w\na,b,1.5\nb,c,-2\n```\n"],
    ["a sep line", "sep=;\nfrom;to;w\na;b;1,5\nb;c;-2\n"],
    ["quotes and stray spaces", ' "from" , "to",w\n"a" , b , "1,5"\n b, "c" ,"-2" '],
    ["trailing separators", "from,to,w,,\na,b,1.5,,\nb,c,-2,\n"],
    ["empty rows", "\n,,\nfrom,to,w\n\na,b,1.5\n , , \nb,c,-2\n\n"],
    ["comments", '# one, "two\n% three\nfrom,to,w\na,b,1.5\n# a,c,"7\n#note\nb,c,-2\n'],
    ["a title", "Ties of the village\nfrom,to,w\na,b,1.5\nb,c,-2\n"],
    ["padded titles", "Ties,,\nExported:,2024-01-05,\n,,\nfrom,to,w\na,b,1.5\nb,c,-2\n"],
    ["a title as wide as the table", "Ties, north, final\n\nfrom,to,w\na,b,1.5\nb,c,-2\n"],
    ["titles with commas above semicolons", "Ties, north\nDraft, 2024\nfrom;to;w\na;b;1,5\nb;c;-2\n"],
    ["a header written as a comment", "# Directed graph\n# from\tto\tw\na\tb\t1.5\nb\tc\t-2\n"],
    ["a closing total", "from;to;w\na;b;1,5\nb;c;-2\n\nTotal;;-0,5\n"],
    ["signs and exponents", "from,to,w\na,b,+15E-1\nb,c,−2.00\n"],
    ["JSON objects", '[{"from":"a","to":"b","w":1.5},\n{"w":-2,"to":"c","from":"\\u0062"}]'],
    ["JSON lists", '[["from","to","w"],["a","b",1.5],["b","c",-2]]'],
    ["JSON lines", '{"from":"a","to":"b","w":1.5}\n{"from":"b","to":"c","w":"-2"}\n'],
    ["JSON with comments", '[{"from":"a","to":"b","w":1.5}, // first\n{"from":"b",\f"to":"c","w":-2}]'],
    ["wrapped JSON", '{"about":{"v":[1]},"ties":[{"from":"a","to":"b","w":1.5},{"from":"b","to":"c","w":-2}]}'],
  ])("is read with %s", (_, text) => {
    expect(read(text)).toEqual(TIES);
  });

  it("is read from one list in a file that is named as JSON lines", () => {
    expect([...readTable('[\n{"w":1},\n{"w":2}\n]', "t.jsonl").columns[0].values]).toEqual([1, 2]);
  });

  it("keeps a single column whole", () => {
    expect(read("city\nNew York\nSan Jose\nBern")).toEqual({ city: ["New York", "San Jose", "Bern"] });
    expect(read("item\nPart 1\nPart 2")).toEqual({ item: ["Part 1", "Part 2"] });
    expect(read("w\n1,5\n2,25")).toEqual({ w: [1.5, 2.25] });
  });

  it("keeps cells that only look like syntax", () => {
    expect(read('#,tags\n#1,x;y\n#2,"say ""a,b""\nagain"')).toEqual({
      "#": ["#1", "#2"],
      tags: ["x;y", 'say "a,b"\nagain'],
    });
  });

  it("keeps a row called Total that is no sum", () => {
    expect(read("firm,size\nAcme,3\nBolt,4\nTotal,5").size).toEqual([3, 4, 5]);
    expect(read("from,to,w\nBP,Eni,1\nEni,Esso,1\nTotal,BP,2").w).toEqual([1, 1, 2]);
  });

  it("takes a no-break space in a name for a space", () => {
    expect(read("city,size\nNew\u00A0York,3").city).toEqual(["New York"]);
  });

  it("has no rows if only the header is there", () => {
    expect(read("from,to\n")).toEqual({ from: [], to: [] });
  });

  it("does not drop a first block of rows for a second header", () => {
    expect(read("id,w\na,1\n\nid,w\nb,2").id).toEqual(["a", "id", "b"]);
  });

  it("finds a column in another letter case, unless two would fit", () => {
    const table = readTable("Unit Cost,a,A,Bb,bB\n1,2,3,4,5", "t.csv");
    expect(["unit_cost", "A", "bb"].map((name) => findColumn(table, name)?.values[0])).toEqual([1, 3, undefined]);
  });

  it.each([
    ["a,b\n1,2\n3,4,5\n6,7\n", /t.csv:3:1: .*3 cells, but the table has 2/],
    ["a,b\n1,2,5\n3,4,5\n", /t.csv:2:1: .*3 cells/],
    ["a b\n1 2\n3\n4 5\n", /t.csv:3:1: .*1 cell,/],
    ['a,b\n1,"x\n3,4\n', /t.csv:2:1: .*not closed/],
    ["1,2\n3,4\n", /t.csv:1:1: .*header is needed/],
    ["", /empty/],
    ["a,b,a\n1,2,3\n", /two columns are called "a"/],
    ['[{"a":1},\n{"a":2', /t.csv:2:7: .*file ends/],
    ['{"rows":[\n{"a":1},\n{"a":"x\n}]}', /t.csv:3:6: .*string is not closed/],
    ['[{"a":"C:\\data"}]', /t.csv:1:7: .*escape/],
    ['[{"a":"C:\\data\t"}]', /t.csv:1:7: .*escape/],
    ['[{"a":1.}]', /t.csv:1:7: .*number is cut off/],
    ['[{"a":1}\n {"a":None}]', /t.csv:2:2: .*expected a comma/],
    ['{"a":[1],"b":[2,3]}', /not as long as the first/],
    ['{"a":[{"v":1},2]}', /expected a row/],
    ['{"a":[{"v":1}],"b":[{"v":2}]}', /second list/],
  ])("refuses %j", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe("a table with no header", () => {
  const columns = ["from", "to", "w"];

  it.each([
    "a,b,1.5\nb,c,-2",
    "a;b;1,5\nb;c;-2",
    "# 3\n  a   b  1.5\n  b\t\tc  -2",
    "a b 1,5\nb c -2",
    "Ties\n\na,b,1.5\nb,c,-2",
    "w,from,to\n1.5,a,b\n-2,b,c",
    '[["a","b",1.5],["b","c",-2]]',
  ])("is read from %j", (text) => {
    expect(read(text, { columns })).toEqual(TIES);
  });

  it("passes over a header with other names, but not over a faulty first row", () => {
    expect(read("u,v,weight\n1,2,3", { columns })).toEqual({ from: [1], to: [2], w: [3] });
    expect(read("a,b,high\nb,c,3", { columns }).w).toEqual(["high", "3"]);
    expect(() => read("1 2\n1 2 3\n2 3 4", { columns })).toThrow(/t.csv:1:1: .*2 cells/);
  });
});

describe("the type of a column", () => {
  it("is text for identifiers with leading zeros, and on request", () => {
    expect(read("id,n\n007,1.50\n12,3", { text: ["N"] })).toEqual({ id: ["007", "12"], n: ["1.50", "3"] });
    expect(read('id,n\n="007",1').id).toEqual(["007"]);
    expect(() => read("id\n1", { text: ["name"] })).toThrow(/"name", but there is no such column/);
  });

  it.each(["id,p\n9007199254740993,0.10000000000000000001", '[{"id":9007199254740993,"p":0.10000000000000000001}]'])(
    "keeps every digit of %j",
    (text) => {
      const decimals = readTable(text, "t").columns.map((column) => column.kind === "number" && decimalAt(column, 0));
      expect(decimals).toEqual(["9007199254740993", "0.10000000000000000001"]);
    },
  );

  it.each([
    ['k,v\na,"1,234.5"\nb,"2,000"', [1234.5, 2000]],
    ['k,v\na,"1,234,567"\nb,"2,000"', [1234567, 2000]],
    ['k,v\na,950\nb,"1,200"', [950, 1200]],
    ['k,v\n0.5,"1,234"', [1234]],
    ["k,v\na,1.234", [1.234]],
    ["k;v\na;1.234,5\nb;2.000", [1234.5, 2000]],
    ["k;v\n0,5;1.234", [1234]],
    ["k;v\na;1,234", [1.234]],
    ["k;v\na;1.234\nb;0.5", [1.234, 0.5]],
    ["k;v\na;1 234,5\nb;2'000", [1234.5, 2000]],
  ])("settles the decimal mark of %j", (text, values) => {
    expect(read(text).v).toEqual(values);
  });

  it("asks for the decimal mark where the file does not settle it", () => {
    expect(complaint("k;v\na;7\nb;1.234", "v", 0)).toMatch(/t.csv:3:2: .*"1.234" could mean 1.234 or 1234/);
    expect(complaint("k\tv\na\t1,234", "v", 0)).toMatch(/could mean 1234 or 1.234/);
    expect(read("k;v\nb;1.234", { decimal: "," }).v).toEqual([1234]);
    expect(read("k;v\nb;1.234", { decimal: "." }).v).toEqual([1.234]);
  });

  it("is that of a frame's last column of its name, with a warning if an earlier one differs", () => {
    const table = readTable('{"columns":["k","v","k","v"],"data":[["a",1,"a",2]]}', "t.json");
    expect(["k", "v"].map((name) => findColumn(table, name)!.values[0])).toEqual(["a", 2]);
    expect(table.warnings).toMatchObject([{ code: "repeated-column", message: expect.stringContaining('"v"') }]);
  });

  it("keeps the numbers of JSON apart from its texts", () => {
    const text = '{"v":[1.125,2.500,"2,5"],"w":[0.5,1E3,true]}';
    for (const decimal of [undefined, ","] as const)
      expect(read(text, { decimal })).toEqual({ v: [1.125, 2.5, 2.5], w: [0.5, 1000, 1] });
    expect(read(text, { text: ["v"] }).v).toEqual(["1.125", "2.500", "2,5"]);
    expect(complaint('{"v":[1e999]}', "v", 0)).toMatch(/too large/);
  });

  it("reads what Python writes for numbers that JSON lacks, and knows the line of each row", () => {
    const text = '{"about":\n{"v":[NaN]},\n"rows":[\n{"v":NaN,"w":-Infinity},\n\n{"v":1,"w":Infinity}]}';
    expect(read(text)).toEqual({ v: [NaN, 1], w: ["-Infinity", "Infinity"] });
    expect([...readTable(text, "t").lines]).toEqual([4, 6]);
  });

  it("names the cell that is empty, or that made the column text", () => {
    expect(complaint('# c\nk,v\n"two\nlines",1\n\nb', "v", 1)).toMatch(
      /t.csv:6:2: .*row 2, column "v": the cell is empty/,
    );
    expect(complaint("k,v\na,1\nb,n/a", "v", 0)).toMatch(/t.csv:3:2: .*row 2, column "v": "n\/a" is not a number/);
    expect(complaint("k;v\na;1,5\nb;2.5", "v", 0)).toMatch(/t.csv:3:2: .*decimal mark/);
    expect(complaint("k,v\na,1e-999999999", "v", 0)).toMatch(/too small/);
    expect(complaint('[{"k":1},\n{"k":2,"v":3}]', "v", 0)).toMatch(/t.csv:1:2: .*empty/);
  });
});

describe("a first row that opens with #", () => {
  it("is data if it holds a number", () => {
    expect(read("#red,#blue,1\n#blue,#tan,2", { columns: ["a", "b", "w"] }).w).toEqual([1, 2]);
    expect(() => readMatrix("#DIV/0!,2\n3,4\n5,6", "m")).toThrow(/row 1, column 1: "#DIV\/0!" is not a number/);
  });
});

it("warns of a full row that it takes for a title", () => {
  const { warnings } = readTable("A 2 1\n\n1 3 1\n", "t.txt", { columns: ["from", "to", "w"] });
  expect(warnings).toMatchObject([{ code: "row-left-out", line: 1 }]);
});

it("warns of a table with no rows", () => {
  expect(readTable("from,to\n", "t.csv").warnings).toMatchObject([{ code: "empty-table" }]);
});

describe("a frame of pandas", () => {
  it.each([
    ["columns", '{"from":{"0":"a","1":"b"},"to":{"0":"b","1":"c"},"w":{"1":-2,"0":1.5}}'],
    ["index", '{"0":{"from":"a","to":"b","w":1.5},"1":{"from":"b","to":"c","w":-2}}'],
    ["split", '{"columns":["from","to","w"],"index":[0,1],"data":[["a","b",1.5],["b","c",-2]]}'],
    ["split, with no index", '{"data":[["a","b",1.5],["b","c",-2]],"columns":["from","to","w"]}'],
    ["list", '{"from":["a","b"],"to":["b","c"],"w":[1.5,-2]}'],
  ])("is read by %s", (_, text) => {
    expect(read(text)).toEqual(TIES);
  });

  it.each(['{"p":{"k":"a","w":1},"q":{"k":"b","w":2}}', '{"k":{"p":"a","q":"b"},"w":{"p":1,"q":2}}'])(
    "keeps the labels of its rows in %s",
    (text) => expect(read(text)).toEqual({ k: ["a", "b"], w: [1, 2], index: ["p", "q"] }),
  );

  it("is no matrix if it could be transposed", () => {
    expect(() => readMatrix('{"a":{"a":1,"b":2},"b":{"a":3,"b":4}}', "m")).toThrow(/rows or the columns/);
    expect([...readMatrix('{"a":{"a":1,"b":2},"b":{"a":2,"b":4}}', "m").values]).toEqual([1, 2, 2, 4]);
  });
});

describe("a matrix", () => {
  it.each([",a,b\n0,5,6\n1,7,8", '"","V1","V2"\n"1",5,6\n"2",7,8'])("leaves out the row numbers of %j", (text) => {
    expect([...readMatrix(text, "m").values]).toEqual([5, 6, 7, 8]);
  });

  it.each([
    "0,1.5\n-2,3\n",
    "0;1,5;\n-2;3;\n",
    " 0 1,5\n-2 3",
    "# distances\n0\t1.5\n\n-2\t3",
    "Distances\n0, 1.5\n-2, 3",
    ",a,b\na,0,1.5\nb,-2,3",
    ",0,1\n0,0,1.5\n1,-2,3",
    "V1,V2\n0,1.5\n-2,3",
    "[\n[0, 1.5],\n[-2, 3]\n]",
  ])("is read from %j", (text) => {
    expect(readMatrix(text, "m")).toMatchObject({
      rowCount: 2,
      columnCount: 2,
      values: Float64Array.of(0, 1.5, -2, 3),
    });
  });

  it("may be one row or one column", () => {
    expect(readMatrix("1 2 3", "m")).toMatchObject({ rowCount: 1, columnCount: 3 });
    expect(readMatrix("1\n2\n3", "m")).toMatchObject({ rowCount: 3, columnCount: 1 });
  });

  it.each([
    ["1,2\n3", /m:2:1: .*row 2 has 1 number, but row 1 has 2/],
    ["1,2\n3,x", /m:2:2: .*row 2, column 2: "x" is not a number/],
    ["x,2\n3,4", /m:1:1: .*"x" is not a number/],
    ["1,,2\n3,4,5", /m:1:2: .*empty/],
    ["\n", /no numbers/],
    ["[[1,2],[]]", /row 2 has 0 numbers/],
    ["[[],[3,4]]", /row 2 has/],
  ])("refuses %j", (text, message) => {
    expect(() => readMatrix(text, "m")).toThrow(message);
  });
});

describe("any text", () => {
  it("gives back the cells that were written, with each separator", () => {
    const name = fc.string({ unit: fc.constantFrom(...'ab ,;"\n|\t'), maxLength: 6 }).map((inner) => `n${inner}x`);
    const rows = fc.array(fc.tuple(name, fc.integer({ min: -9999, max: 9999 })), { minLength: 1, maxLength: 5 });
    const property = fc.property(rows, fc.constantFrom(",", ";", "\t"), (data, separator) => {
      const lines = data.map(([key, cents]) => `"${key.replaceAll('"', '""')}"${separator}${cents / 100}`);
      const expected = { k: data.map(([key]) => key), v: data.map(([, cents]) => cents / 100) };
      expect(read([`k${separator}v`, ...lines].join("\n"))).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("gives a result or an error with a place", () => {
    const text = fc.string({ unit: fc.constantFrom(...'a1 0.,;"\n\n\t#[]{}:-\\'), maxLength: 24 });
    const readers = [
      read,
      (source: string) => read(source, { columns: ["a", "b"] }),
      (source: string) => readMatrix(source, "t.csv"),
    ];
    const property = fc.property(text, fc.constantFrom(...readers), (source, reader) => {
      try {
        reader(source);
      } catch (error) {
        expect(error).toBeInstanceOf(DscError);
        expect((error as DscError).diagnostics[0].line).toBeGreaterThan(0);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 1500 });
  });
});
