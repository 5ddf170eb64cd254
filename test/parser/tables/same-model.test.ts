/** One table or matrix gives one model, in any kind of file and in any order of its rows and columns. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { readModel } from "../../../src/parser/read-model.js";
import { objectiveAt } from "../../support/reading.js";
import { npy, workbookParts, zipped } from "../../support/workbooks.js";

type Cell = string | number;
type Write = (rows: Cell[][]) => string | Uint8Array;

/** Most have three places, which in text could be thousands. */
const amount = fc.oneof(
  fc.integer({ min: -9999, max: 9999 }).map((thousandths) => thousandths / 1000),
  fc.integer({ min: -2000, max: 2000 }),
);
const grid = (rows: number, columns: number) =>
  fc.array(fc.array(amount, { minLength: columns, maxLength: columns }), { minLength: rows, maxLength: rows });
const shuffled = <Item>(items: Item[]) => fc.shuffledSubarray(items, { minLength: items.length });
const LABELS: Cell[][] = [
  ["Ulm", "New York", "Pau"],
  [0, 1, 2],
  [1, 2, 3],
  [30, 7, 1200],
];
const literal = (labels: Cell[]) => `{${labels.map((label) => JSON.stringify(label)).join(", ")}}`;

const delimited =
  (separator: string, mark: string): Write =>
  (rows) =>
    rows
      .map((cells) => cells.map((cell) => (typeof cell === "number" ? `${cell}`.replace(".", mark) : cell)))
      .map((cells) => cells.join(separator))
      .join("\n");
const workbook: Write = (rows) =>
  zipped(workbookParts({ S: rows.map((cells) => cells.map((c) => (c === "" ? null : c))) }));
const records = ([names, ...rows]: Cell[][]) =>
  rows.map((cells) => Object.fromEntries(names.map((name, at) => [name, cells[at]])));

/** The options under which each must read alike: a decimal mark concerns no number that has a type. */
const TYPED = ["", ', decimal = ","', ', decimal = "."'];
const GRIDS: [Write, string[]][] = [
  [delimited(",", "."), ["", ', decimal = "."']],
  [delimited(";", ","), ["", ', decimal = ","']],
  [workbook, TYPED],
  [JSON.stringify, TYPED],
];
const TABLES: [Write, string[]][] = [
  ...GRIDS,
  [(rows) => JSON.stringify(records(rows)), TYPED],
  [
    (rows) =>
      records(rows)
        .map((record) => JSON.stringify(record))
        .join("\n"),
    TYPED,
  ],
  [([columns, ...data]) => JSON.stringify({ columns, index: data.map((_, at) => at), data }), TYPED],
  [
    ([names, ...rows]) => JSON.stringify(Object.fromEntries(names.map((n, j) => [n, rows.map((row) => row[j])]))),
    TYPED,
  ],
];
const MATRICES: [Write, string[]][] = [
  ...GRIDS,
  [
    ([[, ...columns], ...rows]) =>
      JSON.stringify({ columns, index: rows.map(([label]) => label), data: rows.map((row) => row.slice(1)) }),
    TYPED,
  ],
];

/** The lower bounds of the variables, in which each model below puts its data. */
function boundsOf(model: string, content: string | Uint8Array): number[] {
  const { variables, warnings } = readModel(`${model}\nminimize 0`, { file: "m.dsm", readFile: () => content });
  expect(warnings).toEqual([]);
  return [...variables.lower];
}

it("reads a table alike from CSV, JSON and a workbook", () => {
  const order = shuffled([0, 1, 2]);
  const property = fc.property(grid(3, 2), fc.constantFrom(...LABELS), order, order, (values, ids, down, across) => {
    const whole = [["id", "gain", "cost"], ...down.map((i) => [ids[i], ...values[i]])];
    const rows = whole.map((cells) => across.map((j) => cells[j]));
    for (const [write, choices] of TABLES) {
      for (const options of choices) {
        const model = `table t = read("d"${options})
          continuous v[i in ${literal(ids)}, k in 1..2] in
            [sum(if k == 1 then r.gain else r.cost for r in t if r.id == i), inf]`;
        expect(boundsOf(model, write(rows))).toEqual(values.flat());
      }
    }
  });
  fc.assert(property, { seed: 11, numRuns: 15 });
});

it("reads a labelled matrix alike from CSV, JSON, a frame and a workbook", () => {
  const [order, labels] = [shuffled([0, 1, 2]), fc.constantFrom(...LABELS)];
  const corner = fc.constantFrom("", "id");
  const property = fc.property(grid(3, 3), labels, labels, order, order, corner, (values, R, C, down, across, name) => {
    const rows = [[name, ...across.map((j) => C[j])], ...down.map((i) => [R[i], ...across.map((j) => values[i][j])])];
    for (const [write, choices] of MATRICES) {
      for (const options of choices) {
        const model = `set R = ${literal(R)} set C = ${literal(C)} param D[R, C] = matrix("d"${options})
          continuous v[i in R, j in C] in [D[i, j], inf]`;
        expect(boundsOf(model, write(rows))).toEqual(values.flat());
      }
    }
  });
  fc.assert(property, { seed: 12, numRuns: 40 });
});

it("reads a bare matrix alike from those and from an array of either width", () => {
  const property = fc.property(grid(2, 3), (values) => {
    const model = (options: string) =>
      `param D[1..2, 1..3] = matrix("d"${options}) continuous v[i in 1..2, j in 1..3] in [D[i, j], inf]`;
    const arrays: [Write, string[]][] = [
      [() => npy("<f8", "(2, 3)", new Float64Array(values.flat())), TYPED],
      [() => npy("<f4", "(2, 3)", new Float32Array(values.flat())), TYPED],
    ];
    for (const [write, choices] of [...GRIDS, ...arrays])
      for (const options of choices) expect(boundsOf(model(options), write(values))).toEqual(values.flat());
  });
  fc.assert(property, { seed: 13, numRuns: 15 });
});

it("reads a pivoted list of pairs as the sum over its pairs", () => {
  const pairs = fc.uniqueArray(fc.tuple(fc.nat(4), fc.nat(4), fc.integer({ min: -99, max: 99 })), {
    selector: ([i, j]) => `${i} ${j}`,
    minLength: 5,
    maxLength: 8,
  });
  const property = fc.property(pairs, fc.boolean(), (list, isReversed) => {
    const [down, across] = [0, 1].map((side) => [...new Set(list.map((pair) => 10 * pair[side]))]);
    fc.pre(down.length > 1 && across.length > 1 && down.some((label) => across.includes(label)));
    if (isReversed) across.reverse();
    const weight = (i: number, j: number) => list.find((pair) => 10 * pair[0] === i && 10 * pair[1] === j)?.[2] ?? 0;
    const rows = [["i", ...across], ...down.map((i) => [i, ...across.map((j) => weight(i, j))])];
    for (const [write] of GRIDS) {
      const model = readModel(write(rows), { file: "q", format: "matrix" });
      for (let bits = 0; bits < 32; bits++) {
        const point = model.variables.names.map((name) => (bits >> (Number(name) / 10)) & 1);
        const sum = list.reduce((total, [i, j, w]) => total + w * ((bits >> i) & (bits >> j) & 1), 0);
        expect(objectiveAt(model, point) + 0).toBe(sum);
      }
    }
  });
  fc.assert(property, { seed: 14, numRuns: 25 });
});
