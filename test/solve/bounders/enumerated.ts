/** A bounder by itself under the guard, against enumeration of a small model. */
import { expect } from "vitest";
import type { Bounder } from "../../../src/solve/search/bounder.js";
import { allPoints, isFeasible, valueOf, type PlainModel, type PlainTerm } from "../../support/enumerator.js";
import type { Random } from "../../support/random-models.js";
import { expectSolved, searchWith } from "../../support/solving.js";

/** SEARCH_MODELS=5000 gives a long run. */
export const SEEDS = [...Array(Number(process.env.SEARCH_MODELS ?? 60)).keys()];

export const term = (coefficient: number, ...literals: number[]): PlainTerm => ({ coefficient, literals });
export const minimising = (n: number, objective: PlainTerm[], constraints: PlainModel["constraints"]): PlainModel => ({
  n,
  sense: "min",
  objective,
  precedences: [],
  fixings: [],
  constraints,
});

/** Short and long linear rows of any relation, in whole numbers or tenths, each of which some point meets. */
export function randomRows(random: Random, size: number, count: number): NonNullable<PlainModel["constraints"]> {
  return Array.from({ length: count }, () => {
    const [unit, most] = [random.pick([1, 1, 10]), random.pick([1, 9])];
    const members = random.sample(size, random.int(3, size));
    const weights = members.map(() => random.int(1, most) * random.pick([1, 1, 1, -1]));
    const bound = weights.reduce((sum, weight) => sum + random.pick([0, 0, weight]), 0) / unit;
    return {
      terms: members.map((own, at) => term(weights[at] / unit, own)),
      relation: random.pick(["<=", ">=", "=="]),
      bound,
    };
  });
}

export async function expectOptimum(bounder: Bounder, plain: PlainModel): Promise<void> {
  const feasible = allPoints(plain.n).filter((point) => isFeasible(plain, point));
  const values = feasible.map((point) => valueOf(plain.objective, point));
  const optimum = values.length === 0 ? null : Math.min(...values);
  const optima = feasible.filter((_, at) => values[at] <= optimum! + 1e-9);
  // From the second best point, the cutoff is as tight as it can be without being right.
  const second = Math.min(...values.filter((value) => value > (optimum ?? 0) + 1e-6));
  for (const start of [undefined, feasible[values.indexOf(second)]]) {
    const answer = await searchWith(bounder, plain, { start, optima });
    expect([answer.isTaken, answer.refuted]).toEqual([true, undefined]);
    expectSolved(plain, answer, optimum);
  }
}
