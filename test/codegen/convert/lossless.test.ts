import { expect, test } from "vitest";
import { convert } from "../../../src/index.js";
import { readModel } from "../../../src/parser/read-model.js";
import { randomSource } from "../../support/random-models.js";
import { failureOf, objectiveAt, randomPoint } from "../../support/reading.js";

test.each([
  ["binary a, b", "minimize 1/3*a - 2/7*a*b + 1/6"],
  ["binary a, b", "minimize 100000000000.000001*a"],
  ["spin s, t", "maximize 1/3*s*t"],
  ["binary a, b, c", "minimize 5000000000000*(30*a + 29*b + 28*c - 58)^2 + 0.01*a"],
  ["spin s, t, u", "maximize -1/3*(s + 2*t + 3*u - 1)^2"],
  ["binary a, b", "constraint 1/3 <= 1/3*a + 1/7*b <= 10/21"],
])("%s: %s is written as it was read", (declaration, statement) => {
  expect(convert(`${declaration}\n${statement}`).text.split("\n")).toContain(statement);
});

test.each([
  ["lp", "p*q - p^2", /\[ \+ 2 p \* q - 2 p\^2 \] \/ 2/],
  ["pip", "a*p^3*q", /obj: \+ a p\^3 q\n/],
  ["pip", "(p - 2*q)^2", /obj: (?=.*\+ p\^2)(?=.*- 4 p q)(?=.*\+ 4 q\^2)/],
])("%s gets %s as products, and dsc reads them back", (to, objective, pattern) => {
  const { text } = convert(`binary a\ninteger p in [-3, 4], q in [2, 7]\nminimize ${objective}`, { to });
  expect(text).toMatch(pattern);
  expect(convert(text, { format: to, to }).text).toMatch(pattern);
});

test("products of integers with rounded coefficients are written as products, with the same values", () => {
  const random = randomSource(7);
  const products = [
    "p*q",
    "q*p*a",
    "p^2",
    "p*q*r",
    "r*s",
    "(p - r)^2",
    "q*r*(1 - a)",
    "(r + (1 - a)*(1 - b)*(1 - c))^2",
  ];
  for (let trial = 0; trial < 40; trial++) {
    const terms = [0, 1, 2].map(() => `${20 * random.real() - 10}*${random.pick(products)}`);
    const text = `binary a, b, c\ninteger p in [-3, 9], q in [2, 12], r in [0, 5]\ncontinuous s in [1, 7/3]
      minimize ${terms.join(" + ")} + 0.001*(a + b + c + p + q + r + s)`;
    const written = convert(text, { to: "pip" }).text;
    const [model, read] = [readModel(text, { file: "m.dsm" }), readModel(written, { file: "m.pip" })];
    const point = randomPoint(model, random);
    const inFileOrder = read.variables.names.map((name) => point[model.variables.names.indexOf(name)]);
    expect(objectiveAt(read, inFileOrder), text).toBeCloseTo(objectiveAt(model, point), 9);
    expect(written, text).not.toMatch(/e-1\d/);
  }
});

test.each([
  ["0.12345678901234567*p*q + 1e-30*min(p, q)", /has no min/],
  ["p*q + (1 - a)*(1 - b)*(1 - c)", /a product of 3 factors/],
])("beside a product of integers, %s is refused for its true cause", (objective, message) => {
  const text = `binary a, b, c\ninteger p, q in [0, 9]\nminimize ${objective}`;
  expect(failureOf(() => convert(text, { to: "lp" })).message).toMatch(message);
});
