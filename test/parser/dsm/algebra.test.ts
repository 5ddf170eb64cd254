import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { operandsOf } from "../../../src/model/defined-terms.js";
import { evaluateObjective, findViolations } from "../../../src/model/evaluate.js";
import { isBinary, type Model } from "../../../src/model/model.js";
import { termCount, termLiterals, variableOf } from "../../../src/model/polynomial.js";
import { readDsm } from "../../../src/parser/dsm/read-dsm.js";
import { DECLARATIONS, mixed, truth } from "./random-model.js";

const read = (text: string): Model => readDsm(text, { file: "m.dsm" });

const points = Array.from({ length: 512 }, (_, bits) => [
  ...[0, 1, 2, 3, 4, 5, 6].map((at) => (bits >> at) & 1),
  (bits >> 7) - 1,
]);
const forUser = (point: number[]) => point.with(6, 2 * point[6] - 1);

describe("expressions in variables", () => {
  it("have the value that plain arithmetic gives, at every point, in normal form", () => {
    const property = fc.property(mixed, ({ text, value }) => {
      const model = read(`${DECLARATIONS}maximize ${text}`);
      const wrong = points.find((point) => {
        const expected = value(forUser(point));
        return !(Math.abs(evaluateObjective(model, point) + expected) <= 1e-7 * (1 + Math.abs(expected)));
      });
      expect(wrong).toBeUndefined();
      for (const polynomial of [model.objective, ...model.definedTerms.flatMap(operandsOf)]) {
        for (let term = 0; term < termCount(polynomial); term++) {
          const variables = [...termLiterals(polynomial, term)].map(variableOf);
          expect(variables).toEqual([...new Set(variables)].sort((a, b) => a - b));
          expect(variables.filter((id) => !isBinary(model, id)).length).toBeLessThanOrEqual(1);
        }
      }
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it("as logical constraints, allow exactly the points where they are true", () => {
    const property = fc.property(truth, ({ text, value }) => {
      const model = read(`${DECLARATIONS}constraint ${text}`);
      const binaries = points.slice(0, 64);
      expect(binaries.map((point) => Number(findViolations(model, point).length === 0))).toEqual(binaries.map(value));
    });
    fc.assert(property, { seed: 2, numRuns: 150 });
  });

  it.each([
    ["0.1*x[1]*x[2] + 0.2*x[1]*x[2] - 0.3*x[1]*x[2]", 0, 0],
    ["x[1]/3 + x[1]/6 - x[1]/2", 0, 0],
    ["1e20*x[1] + x[1] - 1e20*x[1]", 1, 0],
    ["prod(1 - x[i] for i in 1..60)", 1, 0],
    ["prod((1 - x[i])*(1 - x[i+30]) for i in 1..30)", 1, 0],
    ["x[1] or x[2] or not x[3] or (x[4] or x[5])", 1, 0],
    ["max(x[i] for i in 1..60) + min(x[i] for i in 1..60)", 2, 0],
    ["abs(x[1] - x[2])", 3, 0],
    ["min(x[1] + x[2] + x[3], 5)", 3, 0],
    ["min(x[1] + x[2], min(x[3] + x[4], x[5] + x[6]))", 1, 1],
    ["abs(x[1] + x[2] - x[3]) + x[4]*abs(x[3] - x[2] - x[1])", 2, 1],
  ])("%s has %i terms and %i minima", (text, terms, minima) => {
    const model = read(`binary x[1..60] minimize ${text}`);
    expect([termCount(model.objective), model.definedTerms.length]).toEqual([terms, minima]);
  });

  it("keeps a long `and` of clauses as a minimum instead of multiplying it out", () => {
    const clauses = Array.from({ length: 30 }, (_, i) => `(x[${2 * i + 1}] or x[${2 * i + 2}])`);
    const model = read(`binary x[1..60] minimize ${clauses.join(" and ")}`);
    const alternating = Array.from({ length: 60 }, (_, i) => i % 2);
    expect([alternating, alternating.with(59, 0)].map((point) => evaluateObjective(model, point))).toEqual([1, 0]);
  });

  it("reads a run of written-out terms as it reads the same terms in brackets", () => {
    const terms = Array.from({ length: 5000 }, (_, i) => {
      const factors = [`x[${(i % 50) + 1}]`, `(1 - x[${(i % 7) + 1}])`, 'y["a",-1]', "w", `x[${(i % 11) + 1}]^2`];
      return `${i % 3 ? "+" : "-"} ${i % 5 ? `${i}.25*` : ""}${factors.slice(0, i % 97 ? 1 + (i % 4) : 5).join("*")}`;
    });
    const head = 'binary x[1..50], y[{"a"}, {-1}] param w = 2 minimize 2*-x[1] ';
    const expected = read(head + terms.map((term) => `${term[0]} (${term.slice(1)})`).join("\n")).objective;
    for (const gap of [" ", "\n"]) expect(read(head + terms.join(gap)).objective).toEqual(expected);
  });
});
