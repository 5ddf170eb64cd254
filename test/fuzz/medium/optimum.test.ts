/** The medium models' judge, against plain enumeration and against wrong answers. */
import { expect, test } from "vitest";
import { randomSource, type Random } from "../../support/random-models.js";
import { expectTrue, optimaOf, read } from "./checks.js";
import * as families from "./families.js";
import { FOREIGN_PARTS } from "./foreign-parts.js";
import { generateMedium } from "./generate.js";
import { some, upTo, valueOf, type MediumModel } from "./model.js";
import { optimumOf } from "./optimum.js";

const SMALL: ((random: Random) => MediumModel)[] = [
  (random) => families.cut(random, 9, 2, 1),
  (random) => families.integers(random, 7, 1),
  (random) => families.labelling(random, 3, 3, 1, 1),
  (random) => families.knapsack(random, 9, { band: 1, heaviest: 4 }),
  (random) => families.pooling(random, 2, 3),
  (random) => families.bestSite(random, 9, 6, 3, 2),
  (random) => families.conflicts(random, 9, 3, 0.5),
];

test("dynamic programming finds all the optima that enumeration does", () => {
  for (const seed of upTo(5 * SMALL.length)) {
    const random = randomSource(seed);
    const model = SMALL[seed % SMALL.length](random);
    Object.values(FOREIGN_PARTS)[seed % 5](model, random, some(random, upTo(model.variables.length), 4), 10);
    const feasible = model.variables
      .reduce((points, { values }) => points.flatMap((point) => values.map((own) => [...point, own])), [
        [],
      ] as number[][])
      .filter((point) =>
        model.rows.every(({ terms, lower, upper }) => lower <= valueOf(terms, point) && valueOf(terms, point) <= upper),
      );
    const least = Math.min(...feasible.map((point) => valueOf(model.objective, point)));
    const { value, points } = optimumOf(model)!;
    expect(value).toBeCloseTo(least, 9);
    expect(points).toEqual(feasible.filter((point) => valueOf(model.objective, point) <= least + 1e-9));
  }
});

test("the judge refuses a wrong proof, a wrong value and an infeasible point", () => {
  const known = generateMedium(0, { family: "linear knapsack", parts: [] })!;
  const model = read(known);
  const [best] = optimaOf(known, model).points;
  const value = known.optimum.value * 10 ** (known.model.exponent ?? 0);
  const judge = (point: Float64Array, value: number, bound: number) => () =>
    expectTrue(known, model, { point, value, bound });
  expect(judge(best, value, value)).not.toThrow();
  expect(
    judge(
      best.map(() => 0),
      0,
      0,
    ),
  ).toThrow("passes the optimum");
  expect(judge(best, value / 2, value)).toThrow("for a point worth");
  expect(
    judge(
      best.map(() => 1),
      value,
      value,
    ),
  ).toThrow("breaks row 1");
});
