/** What the solver's tests share: models as the solver takes them, and the check of an answer by the enumerator. */
import { expect } from "vitest";
import { findLattice } from "../../src/analysis/lattice/lattice.js";
import { inUserSense, type Model } from "../../src/model/model.js";
import { Budget } from "../../src/passes/budget.js";
import { readModel } from "../../src/parser/read-model.js";
import type { OrderedModel } from "../../src/passes/ordered.js";
import { Incumbent } from "../../src/solve/incumbent.js";
import type { RouteContext } from "../../src/solve/route.js";
import { UNWATCHED } from "../../src/solve/route-host.js";
import { dsmText, isFeasible, optimumOf, valueOf, type PlainModel } from "./enumerator.js";

export function modelFrom(source: PlainModel | string): Model {
  return readModel(typeof source === "string" ? source : dsmText(source), { file: "test.dsm" });
}

export const NEVER_OVER = new Budget(Infinity);

/** For a route that runs by itself. */
export function contextOf(source: PlainModel | string, options = {}): RouteContext {
  const incumbent = new Incumbent(modelFrom(source));
  return { ...UNWATCHED, incumbent, options: { seed: 0, deadline: Infinity, ...options }, preview() {} };
}

export function answerOf({ incumbent: { point, standing } }: RouteContext) {
  return { point, ...standing };
}

/** For a model with no fixing, no minimum and no cycle of precedences. */
export function orderedOf(model: Model): OrderedModel {
  return {
    size: model.variables.names.length,
    objective: model.objective,
    precedences: findLattice(model).precedences,
  };
}

/** The minimised value and bound both equal the optimum by enumeration, and the point is feasible and attains it. */
export function expectSolved(
  plain: PlainModel,
  answer: { point: ArrayLike<number> | undefined; value: number; bound: number },
  optimum = optimumOf(plain),
): void {
  const text = dsmText(plain);
  if (optimum === null) return expect([answer.point, answer.bound], text).toEqual([undefined, Infinity]);
  expect(inUserSense(plain, answer.value), text).toBeCloseTo(optimum, 8);
  expect(inUserSense(plain, answer.bound), text).toBeCloseTo(optimum, 8);
  expect(isFeasible(plain, answer.point!), text).toBe(true);
  expect(valueOf(plain.objective, answer.point!), text).toBeCloseTo(optimum, 8);
}
