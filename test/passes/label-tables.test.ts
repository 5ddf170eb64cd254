import { expect, test } from "vitest";
import { analyze } from "../../src/api/analyze.js";
import { solve } from "../../src/api/solve.js";
import { Random } from "../../src/base/random.js";
import { range } from "../../src/base/vectors.js";
import { evaluateObjective, findViolations } from "../../src/model/evaluate.js";
import { tablesFromMinima } from "../../src/passes/recover/label-tables.js";
import { allPoints } from "../support/enumerator.js";
import { modelFrom, NEVER_OVER } from "../support/solving.js";

const TERMS = [
  "abs(A - B)",
  "min(2, abs(A - B))",
  "(A != B)",
  "(A + 1 < B)",
  "max(0, A - 1.5)",
  "max(A, 0.3*B)*(1 - x[1, 2])",
  "max(x[1, 1] - x[2, 1], x[1, 2] - 2*x[2, 3])",
];

test("a table has its minima's value at every solution", () => {
  const random = new Random();
  const pick = <Item>(items: readonly Item[]): Item => items[random.below(items.length)];
  const points = allPoints(9);
  let tabulated = 0;
  for (let trial = 0; trial < 150; trial++) {
    const level = (group: number): string => `sum((k - ${pick([0, 1, 2])})*x[${group}, k] for k in 1..3)`;
    const terms = range(3).map(() => {
      const term = pick(TERMS)
        .replace("A", level(1))
        .replace("B", level(pick([2, 3])));
      return `${pick(["3", "-2", "0.07", "0.3333333333333333", "1e9", "1/3"])}*${term}`;
    });
    const rows = range(3).map((at) => `constraint sum(x[${at + 1}, k] for k in 1..3) ${pick(["==", "<="])} 1`);
    const columns = pick(["", "constraint c[k in 1..3]: sum(x[i, k] for i in 1..3) <= 1"]);
    const text = ["binary x[1..3, 1..3]", columns, ...rows, `minimize ${terms.join(" + ")}`].join("\n");
    const model = modelFrom(text);
    const { model: reduced, error = 0 } = tablesFromMinima.apply(model, NEVER_OVER, {}) ?? {};
    if (reduced === undefined) continue;
    tabulated++;
    expect(reduced.definedTerms).toEqual([]);
    for (const point of points.filter((each) => findViolations(model, each).length === 0))
      expect(Math.abs(evaluateObjective(reduced, point) - evaluateObjective(model, point)), text).toBeLessThanOrEqual(
        error,
      );
  }
  expect(tabulated).toBeGreaterThan(30);
});

test("a ring of eight is laid out on a line at the cost of 14", async () => {
  const text = `set N = 1..8
    binary x[N, N]
    constraint places[a in N]: sum(x[i, a] for i in N) == 1
    constraint items[i in N]: sum(x[i, a] for a in N) == 1
    let place(i) = sum(a*x[i, a] for a in N)
    minimize sum(abs(place(i) - place(1 + i mod 8)) for i in N)`;
  const tables = analyze(text).recovered.filter(({ kind }) => kind === "table");
  expect(tables).toHaveLength(8);
  expect(tables[0]).toMatchObject({ constraints: ["items[1]", "items[2]"], used: true });
  expect(await solve(text, { threads: 1 })).toMatchObject({ status: "optimal", objective: 14 });
});
