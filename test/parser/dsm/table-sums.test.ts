/** Sums that are read as shared tables, against plain arithmetic and against the same sums read product by product. */
import { describe, expect, test } from "vitest";
import { compile, convert, parse, solution } from "../../../src/index.js";
import { evaluateObjective } from "../../../src/model/evaluate.js";
import { withProducts } from "../../../src/model/multiply-tables.js";
import { readModel } from "../../../src/parser/read-model.js";
import { randomSource } from "../../support/random-models.js";

const read = (text) => readModel(text, { file: "m.dsm" });
const tablesOf = (model) => model.definedTerms.filter(({ kind }) => kind === "table");

const flow = (i, j) => (3 * i + 7 * j) % 5;
const distance = (k, l) => ((k * k + 11 * l) % 13) - 2;
const ONE_HOT = "constraint [i in V]: sum(x[i, k] for k in L) == 1";
const PRODUCT = "F[i, j]*D[k, l]*x[i, k]*x[j, l]";
const CLAUSES = "for i in V, j in V, k in L, l in L";

/** The rows come last, so the reader does not know the groups when it meets the sum. */
const modelText = (objective, { groups = 4, labels = 250, rows = ONE_HOT } = {}) => `
set V = 1..${groups}
set L = 1..${labels}
param F[i in V, j in V] = (3*i + 7*j) mod 5
param D[k in L, l in L] = (k*k + 11*l) mod 13 - 2
binary x[V, L]
let at(i, k) = x[i, k]
${objective}
${rows}`;

/** A function in place of each variable hides the form. */
const hidden = (objective) => objective.replace(/x\[(\w), (\w)\]/g, "at($1, $2)");

function pointOf(chosen, labels) {
  const point = new Float64Array(chosen.length * labels);
  chosen.forEach((label, group) => (point[group * labels + label - 1] = 1));
  return point;
}

describe("a sum over two one-hot groups", () => {
  test.each([
    `minimize sum(${PRODUCT} ${CLAUSES} if i != j)`,
    `maximize 3 + x[1, 1]*x[2, 2] - sum(x[j, l]*(D[k, l]/4*x[i, k])*(i + j)/10 ${CLAUSES} if k != l and i < j) + abs(x[1, 2] - x[3, 1] - x[4, 1])`,
    `minimize sum(F[i, j]*sum(D[k, l]*x[i, k]*x[j, l] for k in L, l in L) for i in V, j in V if i <= j)`,
  ])("multiplies out to the same terms, in the same order: %s", (objective) => {
    const [model, plain] = [read(modelText(objective)), read(modelText(hidden(objective)))];
    expect(new Set(tablesOf(model).map(({ entries }) => entries)).size).toBe(1);
    expect(tablesOf(plain)).toEqual([]);
    const multiplied = withProducts(model);
    expect(multiplied.definedTerms.length).toBe(plain.definedTerms.length);
    expect(multiplied.objective.constant).toBe(plain.objective.constant);
    for (const part of ["coefficients", "starts", "literals"])
      expect(multiplied.objective[part].join() === plain.objective[part].join(), part).toBe(true);
  });

  test.each([
    ["few products", `minimize sum(${PRODUCT} ${CLAUSES} if i < j)`, { labels: 12 }],
    [
      "a group that may be empty",
      `minimize sum(${PRODUCT} ${CLAUSES} if i < j)`,
      { rows: ONE_HOT.replace("==", "<=") },
    ],
    ["thirds, which a file keeps exact", `minimize sum(${PRODUCT}/3 ${CLAUSES} if i < j)`, {}],
  ])("is read as products with %s", (_, objective, options) => {
    expect(read(modelText(objective, options)).definedTerms).toEqual([]);
  });

  test("reports an error with the indices at which it arises", () => {
    expect(() => read(modelText(`minimize sum(${PRODUCT}/(k - 7) ${CLAUSES} if i < j)`))).toThrow(
      expect.objectContaining({
        diagnostics: [expect.objectContaining({ code: "division-by-zero", context: expect.stringContaining("k = 7") })],
      }),
    );
  });
});

describe("an assignment of size 100", () => {
  const size = { groups: 100, labels: 100 };
  const square = (entry) => Array.from({ length: 1e4 }, (_, at) => entry(Math.floor(at / 100) + 1, (at % 100) + 1));
  const qaplib = ["100", ...square(flow), ...square(distance)].join(" ");
  const chosen = randomSource(1).sample(100, 100);
  const cost = square((i, j) => flow(i, j) * distance(chosen[i - 1], chosen[j - 1])).reduce((a, b) => a + b);

  test.each([CLAUSES, "for i in V, k in L, j in V, l in L"])("keeps one table of entries %s", (clauses) => {
    const model = read(modelText(`minimize sum(${PRODUCT} ${clauses})`, size));
    expect(new Set(tablesOf(model).map(({ entries }) => entries)).size).toBe(1);
    expect(new Set(tablesOf(model).flatMap(({ rows, columns }) => [rows, columns])).size).toBe(100);
    expect(evaluateObjective(model, pointOf(chosen, 100))).toBe(cost);
  });

  test("has its solutions checked, and is refused where products are needed", () => {
    const model = parse(qaplib, { format: "qaplib" });
    const point = pointOf(chosen, 100);
    const values = Object.fromEntries(model.variables.map((name, at) => [name, point[at]]));
    expect(solution(model, JSON.stringify({ values }))).toMatchObject({ status: "feasible", objective: cost });
    const refusal = expect.objectContaining({ kind: "limit", message: expect.stringMatching(/multiplies out to/) });
    expect(() => convert(model)).toThrow(refusal);
    return expect(compile(model)).rejects.toThrow(refusal);
  });
});
