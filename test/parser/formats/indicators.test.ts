import { expect, test } from "vitest";
import { solve } from "../../../src/index.js";
import { readModel } from "../../../src/parser/read-model.js";
import { randomSource } from "../../support/random-models.js";
import { failureOf, isFeasibleAt } from "../../support/reading.js";

const TYPES = { "<=": "L", ">=": "G", "=": "E" };

/** Rows on b, u and v, where b is binary. A row with `when` holds if b has that value. */
function files(rows, { free = [], cost = [0, 0, 0] } = {}) {
  const names = ["b", "u", "v"];
  const sum = (weights) => weights.map((w, at) => `${w < 0 ? "-" : "+"} ${Math.abs(w)} ${names[at]}`).join(" ");
  const lp = [
    `Minimize\n ${sum(cost)}\nSubject To`,
    ...rows.map(({ when, weights, relation, side }, at) => {
      const terms = sum(weights).replace(/[+-] 0 \w/g, "");
      return ` r${at}: ${when === undefined ? "" : `b = ${when} ->`} ${terms} ${relation} ${side}`;
    }),
    ...["Bounds", ...free.map((name) => ` ${name} free`), "Binary\n b\nEnd\n"],
  ];
  const entries = (column) => rows.flatMap(({ weights }, at) => (weights[column] ? `r${at} ${weights[column]}` : []));
  const mps = [
    ...["NAME\nROWS\n N cost", ...rows.map(({ relation }, at) => ` ${TYPES[relation]} r${at}`), "COLUMNS"],
    ...names.flatMap((name, at) => [`cost ${cost[at]}`, ...entries(at)].map((entry) => ` ${name} ${entry}`)),
    ...["RHS", ...rows.map(({ side }, at) => ` S r${at} ${side}`)],
    ...["BOUNDS\n BV B b", ...free.map((name) => ` FR B ${name}`), "INDICATORS"],
    ...rows.flatMap(({ when }, at) => (when === undefined ? [] : ` IF r${at} b ${when}`)),
    "ENDATA\n",
  ];
  return Object.entries({ "m.lp": lp.join("\n"), "m.mps": mps.join("\n") });
}

function holds({ when, weights, relation, side }, point) {
  const excess = Math.round(100 * (weights.reduce((sum, w, at) => sum + w * point[at], 0) - side));
  return (
    (when !== undefined && point[0] !== when) || { "<=": excess <= 0, ">=": excess >= 0, "=": excess === 0 }[relation]
  );
}

test("an indicator allows just its points, wherever the rows stand that bound its variables", () => {
  const random = randomSource(19);
  const grid = [-3, -0.5, 0, 1, 2.5, 4, 7, 9];
  for (let trial = 0; trial < 60; trial++) {
    const weight = () => random.pick([-2, -0.3, 1, 1.5]);
    const indicator = () => ({
      when: random.int(0, 1),
      weights: [random.pick([0, 2]), weight(), weight()],
      relation: random.pick(["<=", ">=", "="]),
      side: random.int(-8, 8) / 2,
    });
    const rows = [
      indicator(),
      { weights: [0, -1, 1], relation: "<=", side: 2 },
      { weights: [1, 3, 0], relation: "<=", side: 22 },
      { weights: [0, 0, 1], relation: ">=", side: -3 },
      indicator(),
    ];
    for (const [file, text] of files(rows, { free: ["v"] })) {
      const model = readModel(text, { file });
      for (const point of [0, 1].flatMap((b) => grid.flatMap((u) => grid.map((v) => [b, u, v])))) {
        const isAllowed = point[1] >= 0 && rows.every((row) => holds(row, point));
        expect(isFeasibleAt(model, point), `${text} at ${point}`).toBe(isAllowed);
      }
    }
  }
});

test.each(files([{ when: 1, weights: [0, 1, 2], relation: ">=", side: 3.5 }], { cost: [-5, 2, 1] }))(
  "a lower limit needs only lower bounds, in %s",
  async (file, text) => {
    expect(isFeasibleAt(readModel(text, { file }), [1, 1e9, 1e9])).toBe(true);
    expect(await solve(text, { file })).toMatchObject({ status: "optimal", objective: -5 + 1.75 });
  },
);

test.each([
  [[0, 1, 0], "<=", [], /an upper bound on u,/],
  [[0, 1, -1], ">=", [], /an upper bound on v,/],
  [[0, 1, 1], ">=", ["v"], /a lower bound on v,/],
  [[0, 1, 0], "=", [], /an upper bound on u,/],
])("the bound that is missing is named: %j %s", (weights, relation, free, message) => {
  for (const [file, text] of files([{ when: 0, weights, relation, side: 1 }], { free }))
    expect(failureOf(() => readModel(text, { file }))).toMatchObject({ message, line: expect.any(Number) });
});

test("a huge implied bound gets one warning", () => {
  const indicator = { when: 0, weights: [0, 1, 0], relation: "<=", side: 0 };
  const [[file, text]] = files([indicator, indicator, { weights: [0, 1, 0], relation: "<=", side: 1e8 }]);
  expect(readModel(text, { file }).warnings).toMatchObject([{ code: "large-multiplied-bound", line: 4 }]);
});
