import { expect, test } from "vitest";
import { supersedes } from "../../src/playground/superseding.js";

const found = (objective: number, bound: number | null, status: "feasible" | "optimal" = "feasible") =>
  ({ status, sense: "max", objective, bound }) as const;
const NOTHING = { status: "unknown", sense: "max", objective: null, bound: 99 } as const;

test("a solve that finds nothing never replaces a solution", () => {
  for (const result of [undefined, NOTHING]) expect(supersedes(result, found(5, 9), true)).toBe(false);
  expect(supersedes(found(1, null), NOTHING, false)).toBe(true);
});

test("a stopped solve of the same model must do better", () => {
  const results = [found(4, 6), found(5, 9), found(5, null), found(5, 8), found(6, 20)];
  expect(results.map((result) => supersedes(result, found(5, 9), false))).toEqual([false, false, false, true, true]);
  expect(supersedes(found(5, 9), found(5, 5, "optimal"), false)).toBe(false);
});

test("a finished solve, or one of a changed model, is shown even if its value is worse", () => {
  expect(supersedes(found(4, 9), found(5, 5, "optimal"), true)).toBe(true);
});
