import { describe, expect, test } from "vitest";
import { evaluatorAt } from "../../../src/model/evaluate.js";
import { byCycles } from "../../../src/solve/bounders/cycles/cycles.js";
import { byRanges } from "../../../src/solve/bounders/ranges.js";
import { bySemidefinite } from "../../../src/solve/bounders/semidefinite.js";
import { bySimplex } from "../../../src/solve/bounders/simplex.js";
import { binaryPartOf } from "../../../src/solve/search/binary-part.js";
import { leastOfRest, splitCore } from "../../../src/solve/search/core.js";
import { atLeast, atMost, fixBinary, holdAt, link } from "../../../src/solve/search/decisions.js";
import { BY_BRANCH, Domains } from "../../../src/solve/search/domains.js";
import { pricedCore } from "../../../src/solve/search/multipliers.js";
import { Propagator } from "../../../src/solve/search/propagator.js";
import { Ranges } from "../../../src/solve/search/ranges.js";
import { modelFrom, searchWith } from "../../support/solving.js";
import { mixedModel } from "./mixed-models.js";

const CASES = Array.from({ length: 24 }, (_, seed) => mixedModel(seed));

function kernelOf(text: string) {
  const model = modelFrom(text);
  const domains = new Domains(model.variables);
  return { domains, propagator: new Propagator(model, domains, [...model.constraints.lower.keys()]) };
}

describe("propagation", () => {
  test("keeps every feasible point, and the trail undoes it", () => {
    for (const { text, feasible, random } of CASES) {
      const { domains, propagator } = kernelOf(text);
      expect(propagator.propagateAll()).toBe(true);
      const root = { mark: domains.mark, lower: domains.lower.slice(), upper: domains.upper.slice() };
      for (let trial = 0; trial < 10; trial++) {
        const [a, b, c] = random.sample(7, 3).map((at) => at - 1);
        const decisions = link(fixBinary([], a, random.int(0, 1)), { variable: b, other: c, isOpposite: trial < 5 });
        random.pick([atMost, atLeast])(decisions, 8, random.int(0, 17));
        const holds = domains.apply(decisions, BY_BRANCH) && propagator.propagate(root.mark);
        const isInside = (point) =>
          point.every((value, at) => domains.lower[at] <= value && value <= domains.upper[at]);
        expect(
          feasible.filter((point) => holdAt(decisions, point) && !(holds && isInside(point))),
          text,
        ).toEqual([]);
        domains.undoTo(root.mark);
        expect([domains.lower, domains.upper, domains.links]).toEqual([root.lower, root.upper, []]);
      }
    }
  });

  test.each([
    ["binary a, b, c\nconstraint 3*a + b + c >= 4", [1, 0, 0], [1, 1, 1]],
    ["binary a, b, c\nconstraint 2*a*b + c >= 2", [1, 1, 0], [1, 1, 1]],
    ["binary a, b, c\nconstraint a >= 1\nconstraint 0.3*a*b + 0.1*c <= 0.2", [1, 0, 0], [1, 0, 1]],
    ["binary a\ninteger k in [2, 9]\nconstraint a*k <= 1\nconstraint 2*k + a <= 9", [0, 2], [0, 4]],
    ["binary a, b\ninteger k in [-99, 99]\nconstraint k >= 2*a - 3*b\nconstraint 0.1*k <= 0.3", [0, 0, -3], [1, 1, 3]],
  ])("narrows %j", (text, lower, upper) => {
    const { domains, propagator } = kernelOf(text);
    expect([propagator.propagateAll(), [...domains.lower], [...domains.upper]]).toEqual([true, lower, upper]);
  });

  test("ends on rows that would narrow a wide domain step by step", () => {
    const { domains, propagator } = kernelOf("integer a, b in [0, 1e9]\nconstraint a + 1 <= b\nconstraint b + 1 <= a");
    propagator.propagateAll();
    expect(domains.mark).toBeLessThan(100);
  });
});

describe("a core", () => {
  const LINEAR_TERMS = { takesRow: () => false, takesTerm: (literals) => literals.length === 1 };

  test("and its rest add up to the objective at each feasible point, with any multipliers", () => {
    for (const { text, feasible, valueAt, random } of CASES) {
      const model = modelFrom(text);
      const part = binaryPartOf(model)!;
      const multipliers = Array.from(model.constraints.upper, (upper, row) => ({
        row,
        value: (upper < Infinity ? 3 : -3) * random.real(),
      }));
      const core = splitCore(model, part, LINEAR_TERMS, multipliers);
      for (const point of feasible.slice(0, 20)) {
        const extended = Float64Array.from([...point, ...[0, 1, 2].map((value) => Number(point[7] >= value))]);
        const own = evaluatorAt(
          core.model,
          Array.from(part.variables, (at) => extended[at]),
        )(core.model.objective);
        const rest = leastOfRest(core, new Ranges(part.extended, { lower: extended, upper: extended }), false);
        expect(own + rest).toBeLessThanOrEqual(valueAt(point) + 1e-13);
        expect(own + rest).toBeCloseTo(valueAt(point), 8);
      }
    }
  });

  test("gets about the best multiplier for a long row", () => {
    // The 10 largest gains are taken at any price between 30 and 31.
    const model = modelFrom(
      "binary x[1..40]\nmaximize sum(i*x[i] for i in 1..40)\nconstraint sum(x[i] for i in 1..40) <= 10",
    );
    const [{ value }] = pricedCore(model, binaryPartOf(model)!, LINEAR_TERMS).core.multipliers;
    expect(Math.abs(value - 30.5)).toBeLessThan(1.5);
  });
});

test.each([byRanges, bySemidefinite, byCycles, bySimplex].map((bounder) => [bounder.name, bounder] as const))(
  "%s proves the optimum beside integers and rows of any kind, under the guard",
  async (_, bounder) => {
    for (const [seed, { text, optima, optimum }] of CASES.entries()) {
      const { value, bound, isTaken } = await searchWith(bounder, text, { optima, heuristics: seed % 3 === 0 });
      expect([isTaken, value, bound], text).toEqual([true, optimum, optimum]);
    }
  },
);
