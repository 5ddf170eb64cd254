/** Passes on models that would take them long, by the work that they count. */
import { expect, test } from "vitest";
import { evaluateObjective, findViolations } from "../../src/model/evaluate.js";
import { constraintCount, variableCount } from "../../src/model/model.js";
import { blocks } from "../../src/passes/blocks/blocks.js";
import { Budget, sizeOf, workAllowedFor } from "../../src/passes/budget.js";
import { presolve } from "../../src/passes/presolve.js";
import { conflictsFromPenalties } from "../../src/passes/recover/conflicts.js";
import { roofDuality } from "../../src/passes/roof-duality.js";
import { randomSource } from "../support/random-models.js";
import { modelFrom } from "../support/solving.js";

/** The largest independent set of a random graph, with its edges as penalties. */
function independentSet(size, density) {
  const random = randomSource(size);
  const edges = [];
  for (let i = 1; i <= size; i++) for (let j = 1; j < i; j++) if (random.real() < density) edges.push([j, i]);
  const penalties = edges.map(([i, j]) => `2*x[${i}]*x[${j}]`).join(" + ");
  return { edges, model: modelFrom(`binary x[1..${size}]\nminimize ${penalties} - sum(x[i] for i in 1..${size})`) };
}

test("the thousands of small cliques of a random graph are found well within the budget", () => {
  const { edges, model } = independentSet(500, 0.1);
  const budget = new Budget(workAllowedFor(sizeOf(model)));
  const { model: reduced } = conflictsFromPenalties.apply(model, budget, {});
  expect(constraintCount(reduced)).toBeLessThan(edges.length / 2);
  expect(budget.spent).toBeLessThan(budget.allowed / 2);
});

test.each([0, 3000, 30_000, Infinity])("with a budget of %d, the rows allow just the independent sets", (allowed) => {
  const { edges, model } = independentSet(11, 0.5);
  const { model: reduced } = conflictsFromPenalties.apply(model, new Budget(allowed), {});
  const { firstTerm } = reduced.constraints;
  const cliques = firstTerm.subarray(1).filter((end, row) => end - firstTerm[row] > 2).length;
  if (allowed === 0) expect(cliques).toBe(1);
  const values = { independent: [], feasible: [] };
  for (let mask = 0; mask < 2 ** 11; mask++) {
    const point = Array.from({ length: 11 }, (_, at) => (mask >> at) & 1);
    const isIndependent = edges.every(([i, j]) => point[i - 1] + point[j - 1] < 2);
    if (isIndependent) values.independent.push(-point.reduce((a, b) => a + b));
    if (findViolations(reduced, point).length > 0) continue;
    expect(isIndependent).toBe(true);
    values.feasible.push(evaluateObjective(reduced, point));
  }
  expect(Math.min(...values.feasible)).toBe(Math.min(...values.independent));
});

test("a block that would take more than the budget stays, and the small ones beside it are solved", () => {
  const model = modelFrom(`binary x[1..60], a, b
minimize sum(((i*i + 7*d*d + i*d) mod 11 - 5.5)*x[i]*x[i + d] for i in 1..48, d in 1..12) + a - 3*a*b + b`);
  expect(variableCount(presolve(model, [blocks], {}).model)).toBe(0);
  const { names } = presolve(model, [blocks], { effort: 1e-4 }).model.variables;
  expect(names).toContain("x[30]");
  expect(names).not.toContain("a");
});

test("roof duality gives no bound from a flow that it could not finish", () => {
  const { model } = independentSet(200, 0.1);
  // Half of every variable is the relaxation's optimum.
  expect(roofDuality.apply(model, new Budget(Infinity), {}).bound).toBe(-100);
  expect(roofDuality.apply(model, new Budget(100), {})).toBeUndefined();
});
