import { expect, test } from "vitest";
import { analyze } from "../../src/api/analyze.js";
import { compile } from "../../src/api/compile.js";
import { range } from "../../src/base/vectors.js";
import { evaluateObjective, findViolations } from "../../src/model/evaluate.js";
import { constraintCount, inUserSense, variableCount, type Model } from "../../src/model/model.js";
import { PASSES, presolve, restorePoint } from "../../src/passes/presolve.js";
import { productsFromGadgets } from "../../src/passes/recover/gadgets.js";
import { withRecovery } from "../../src/passes/recover/recovery.js";
import { squaresFromPenalties } from "../../src/passes/recover/squares.js";
import { toDouble } from "../fuzz/fraction.js";
import { DISGUISED, generate } from "../fuzz/generate.js";
import { judge, pointOf } from "../fuzz/judge.js";
import { colouring, Objective, sequence } from "../solve/heuristics/penalty-models.js";
import { allPoints } from "../support/enumerator.js";
import { randomSource } from "../support/random-models.js";
import { modelFrom, NEVER_OVER } from "../support/solving.js";

const recoveredIn = (text: string, options = {}) => analyze(text, { maxSize: 0, ...options }).recovered;
const statements = (text: string) => recoveredIn(text).map(({ statement }) => statement);
const kinds = (text: string) => recoveredIn(text).map(({ kind }) => kind);

test("a recovered model keeps an optimum, and each of its solutions has the value that it had", () => {
  const seen = new Set<string>();
  for (let seed = 100; seed < 220; seed++) {
    const { text, names, model: tree, optimum, value, isFeasible } = judge(generate(seed, undefined, [DISGUISED]));
    if (tree.variables.some(({ lower, upper }) => toDouble(lower) !== 0 || toDouble(upper) !== 1)) continue;
    const model = withRecovery(modelFrom(text), PASSES, { maxSize: 0 });
    if (!model.recovery?.isUsed || tree.variables.some(({ kind }) => kind === "continuous")) continue;
    for (const { kind } of model.recovery.found) seen.add(kind);
    const solutions = allPoints(names.length)
      .filter((point) => findViolations(model, point).length === 0)
      .map((point) => ({ point, cost: evaluateObjective(model, point) }))
      .sort((a, b) => a.cost - b.cost);
    expect(solutions.length > 0, text).toBe(optimum !== null);
    solutions.slice(0, 20).forEach(({ point, cost }, rank) => {
      const named = pointOf(Object.fromEntries(names.map((name, at) => [name, point[at]])));
      const truth = toDouble(rank === 0 ? optimum!.value : value(named));
      expect(isFeasible(named), text).toBe(true);
      expect(Math.abs(inUserSense(model, cost) - truth), text).toBeLessThanOrEqual(1e-6 + 1e-13 * Math.abs(truth));
    });
  }
  expect([...seen]).toEqual(expect.arrayContaining(["conflict", "one-hot", "product", "square", "xor"]));
});

const linearised = (rows: string[], kind = "binary y", cost = "y") =>
  ["binary a, b, c", kind, `minimize ${cost} - a - 2*b + c`, ...rows.map((row) => `constraint ${row}`)].join("\n");

test.each([
  [["y <= a", "y <= b", "y >= a + b - 1"], "binary y", "y == a*b"],
  [["0.3*y <= 0.3*a", "y + b <= 1", "2*y >= 2*a - 2*b"], "continuous y in [0, 1]", "y == a*(1 - b)"],
  [["3*y <= a + b + c", "y >= a + b + c - 2"], "binary y", "y == a*b*c"],
  [["y >= a - b", "y >= b - a"], "continuous y in [0, 9]", "y == a + b - 2*a*b"],
  [["y >= a + b - 1"], "binary y", "y == a*b"],
])("%j define y", (rows, kind, statement) => {
  expect(statements(linearised(rows, kind))).toEqual([statement]);
});

test("rows that leave y free to follow its cost define nothing", () => {
  const loose = (rows: string[]) => statements(linearised(rows, "continuous y in [0, 1]", "-y"));
  expect(loose(["2*y <= a + b", "y >= a + b - 1"])).toEqual([]);
  expect(loose(["y <= a + 0.001", "y <= b", "y >= a + b - 1"])).toEqual([]);
});

test("a file keeps the defined column, the other rows' labels, and the word on a linear objective", async () => {
  const text = linearised(["y <= a", "y <= b", "y >= a + b - 1", "budget: 2*a + 3*b + 4*c <= 6"]);
  const { text: file, exact } = await compile(text);
  expect(file).toMatch(/budget: .*a .*b .*c <=/);
  expect(file).toMatch(/\by\b.* = 0/);
  expect(exact).toBe(true);
});

const assignment = (penalty: number) => `set N = 1..3
binary x[N, N]
let rows = sum((sum(x[i, j] for j in N) - 1)^2 for i in N)
let columns = sum((sum(x[i, j] for i in N) - 1)^2 for j in N)
minimize sum((10 + i*j)*x[i, j] for i in N, j in N) + ${penalty}*(rows + columns)`;

test("an assignment's row or column is one-hot only if none of its cells costs more than two penalties", () => {
  expect(kinds(assignment(9.5))).toEqual(Array(6).fill("one-hot"));
  expect(
    statements(assignment(9))
      .filter((statement) => statement.endsWith("<= 1"))
      .sort(),
  ).toEqual(["x[1,3] + x[2,3] + x[3,3] <= 1", "x[3,1] + x[3,2] + x[3,3] <= 1"]);
});

test("a node takes a colour if its neighbours cannot make all colours cost more than the penalty", () => {
  const colouring = (clash: number) => `binary x[1..6, 1..2]
minimize 10*sum((x[i, 1] + x[i, 2] - 1)^2 for i in 1..6) + x[1, 1] - x[1, 2]
  + ${clash}*sum(x[1, a]*x[j, a] for j in 2..6, a in 1..2)`;
  expect(statements(colouring(4))).toContain("x[1,1] + x[1,2] == 1");
  expect(statements(colouring(4.2))).toContain("x[1,1] + x[1,2] <= 1");
});

test("nothing is recovered on request, or for a formulation of the objective as written", () => {
  for (const options of [{ recover: false }, { formulation: "textbook" }, { formulation: "two-n" }])
    expect(recoveredIn(assignment(20), options)).toEqual([]);
  const { steps } = presolve(modelFrom(linearised(["y >= a + b - 1"])), PASSES, { ...NEVER_OVER, recover: false });
  expect(steps.map(({ pass }) => pass)).not.toContain("products from rows");
});

test("a model with an exact relaxation stays as written", () => {
  const { exact, recovered } = analyze("binary a, b, c\nminimize 5*a*b + 5*b*c - a - 3*b - c");
  expect(exact).toBe(true);
  expect(recovered.map(({ used }) => used)).toEqual([false, false]);
});

test("a cut's heavy edges are no penalties", () => {
  expect(kinds("binary a, b, c\nmaximize 9*(a xor b) + (b xor c) + (a xor c)")).toEqual([]);
});

test("a knapsack's square is an equation if no item is worth more than the penalty", () => {
  const knapsack = (penalty: number) =>
    `binary a, b, c, d, s, t, u\nminimize ${penalty}*(3*a + 4*b + 5*c + 2*d + s + 2*t + 4*u - 7)^2 - 9*a - 8*b - 7*c - 6*d`;
  expect(statements(knapsack(9))).toEqual(["3*a + 4*b + 5*c + 2*d + s + 2*t + 4*u - 7 == 0"]);
  expect(statements(knapsack(8))).toEqual(["abs(3*a + 4*b + 5*c + 2*d + s + 2*t + 4*u - 7) <= 1"]);
});

test("Rosenberg's penalty is a product only if it outweighs what y can gain", () => {
  const gadget = (gain: number) =>
    `binary a, b, c, y\nminimize 4*(a*b - 2*a*y - 2*b*y + 3*y) - ${gain}*y*c + a + b + c`;
  expect(statements(gadget(4))).toEqual(["y == a*b"]);
  expect(statements(gadget(5))).not.toContain("y == a*b");
});

function bestPointOf(model: Model): Float64Array {
  const points = allPoints(variableCount(model)).filter((point) => findViolations(model, point).length === 0);
  const values = points.map((point) => evaluateObjective(model, point));
  return Float64Array.from(points[values.indexOf(Math.min(...values))]);
}

test("gadgets under other products, on any complements, keep the optimum whether or not they outweigh those", () => {
  const random = randomSource(0);
  let recovered = 0;
  for (let run = 0; run < 40; run++) {
    const literal = (at: number) => (random.real() < 0.3 ? `(1 - x[${at}])` : `x[${at}]`);
    const penalty = random.int(6, 30);
    const gadgets = [5, 6, 7].map((own) => {
      const [a, b, y] = [...random.sample(4, 2), own].map(literal);
      return `${penalty}*(${a}*${b} - 2*${a}*${y} - 2*${b}*${y} + 3*${y})`;
    });
    const costs = range(16).map(() => `(${random.int(-5, 5)})*x[${random.int(1, 7)}]*x[${random.int(1, 7)}]`);
    const model = modelFrom(`binary x[1..7]\nminimize ${[...gadgets, ...costs].join(" + ")}`);
    const { model: reduced, steps } = presolve(model, [productsFromGadgets], {});
    if (variableCount(reduced) === 4) recovered++;
    const value = evaluateObjective(model, restorePoint(steps, bestPointOf(reduced)));
    expect(value).toBe(evaluateObjective(model, bestPointOf(model)));
  }
  expect(recovered).toBeGreaterThan(15);
  expect(recovered).toBeLessThan(40);
});

test("a one-hot group of three is no gadget, though its third member is a product of the others' complements", () => {
  const { text } = colouring(12, 3, 50);
  expect(kinds(text).filter((kind) => kind !== "exchangeable")).toEqual(Array(12).fill("one-hot"));
});

test("squares of products lose all their gadgets", () => {
  expect(variableCount(presolve(modelFrom(sequence(13, 500).text), [productsFromGadgets], {}).model)).toBe(13);
});

test.each(["binary", "unary"])("a count and a budget on the same items, with %s slack, become two rows", (kind) => {
  const random = randomSource(1);
  const [items, sizes, room] = [range(10), [4, 1, 5, 2, 3, 1, 5, 4, 2, 3], 7];
  const risks = items.map((b) => range(b + 1).map(() => random.int(-9, 9)));
  const objective = new Objective(10).addSquare(4000, items, 4);
  risks.forEach((line, b) => line.forEach((risk, a) => objective.add(risk, a, b)));
  if (kind === "binary") objective.addAtMost(3000, items, room, sizes);
  else {
    const slack = range(room).map(() => objective.size++);
    objective.addSquare(3000, [...items, ...slack], room, [...sizes, ...slack.map(() => 1)]);
  }
  const sumAt = (point: number[], values: number[]) => values.reduce((sum, value, at) => sum + value * point[at], 0);
  const values = allPoints(10)
    .filter((point) => sumAt(point, Array(10).fill(1)) === 4 && sumAt(point, sizes) <= room)
    .map((point) => risks.reduce((sum, line, b) => sum + point[b] * sumAt(point, line), 0));

  const model = modelFrom(objective.text());
  const { model: reduced, steps } = presolve(model, [squaresFromPenalties], {});
  expect([variableCount(reduced), constraintCount(reduced)]).toEqual([10, 2]);
  expect(evaluateObjective(model, restorePoint(steps, bestPointOf(reduced)))).toBe(Math.min(...values));
});

test("the pixels of a large image are not taken for gadgets, though each is the product of its neighbours", () => {
  const image = (n: number) => `set V = 1..${n}
    binary x[V, V]
    minimize sum(35*x[i, j] for i in V, j in V if (i + j) mod 2 == 0)
      - sum(10*x[i, j]*x[i + 1, j] + 10*x[j, i]*x[j, i + 1] for i in 1..${n - 1}, j in V)`;
  expect([20, 60].map((n) => recoveredIn(image(n))!.length > 0)).toEqual([true, false]);
});
