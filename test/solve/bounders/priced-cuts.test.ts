import { test } from "vitest";
import { byPricedCuts } from "../../../src/solve/bounders/priced-cuts/priced-cuts.js";
import { upTo } from "../../fuzz/medium/model.js";
import type { PlainModel } from "../../support/enumerator.js";
import { randomSource, type Random } from "../../support/random-models.js";
import { expectOptimum, minimising, randomRows, SEEDS, term } from "./enumerated.js";
import { expectProvenBeside, FOREIGN } from "./foreign-parts.js";

/** Submodular in literals of random signs, apart from a few small products, with a precedence and other rows. */
function nearlySubmodular(random: Random): PlainModel {
  const signs = upTo(11).map(() => random.pick([1, 1, -1]));
  const literals = (count: number) => random.sample(10, count).map((variable) => signs[variable] * variable);
  const objective = [
    ...upTo(16).map(() => term(-random.int(5, 40), ...literals(random.pick([2, 2, 4, 5])))),
    ...upTo(3).map(() => term(random.int(-3, 3), ...random.sample(10, random.int(2, 4)))),
    ...upTo(10).map(() => term(random.int(-10, 40), ...literals(1))),
  ];
  const [a, b] = literals(2);
  const precedence = { terms: [term(1, a), term(-1, b)], relation: "<=" as const, bound: 0 };
  return minimising(10, objective, [precedence, ...randomRows(random, 10, random.int(1, 3))]);
}

test("the optimum equals that by enumeration", { timeout: 1e6 }, async () => {
  const eager = { ...byPricedCuts, estimate: () => 0 };
  for (const seed of SEEDS.slice(0, SEEDS.length / 2)) await expectOptimum(eager, nearlySubmodular(randomSource(seed)));
});

test.each(FOREIGN)("%s does not switch it off", (part) => expectProvenBeside(byPricedCuts, "budgets", part));
