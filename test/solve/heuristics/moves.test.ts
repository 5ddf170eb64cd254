import { expect, test } from "vitest";
import { inUserSense } from "../../../src/model/model.js";
import { moveEngine } from "../../../src/solve/heuristics/moves/engine.js";
import { optimumOf } from "../../support/enumerator.js";
import { randomModel } from "../../support/random-models.js";
import { improveWith } from "../../support/solving.js";

test.each(["dense", "cut", "cubic", "highDegree", "polynomialLattice", "cardinality"] as const)(
  "local search reaches the optimum of small %s models",
  async (family) => {
    for (let seed = 0; seed < 10; seed++) {
      const plain = randomModel(seed, family, 9);
      const incumbent = await improveWith(moveEngine, plain, 500_000);
      expect(inUserSense(plain, incumbent.value)).toBeCloseTo(optimumOf(plain) ?? inUserSense(plain, Infinity), 9);
    }
  },
);

test("exchanges find the best assignment, where every single flip breaks a row", async () => {
  const groups = [0, 1, 2, 3].map((group) => [1, 2, 3].map((member) => 3 * group + member));
  const constraints = groups.map((group) => ({
    terms: group.map((v) => ({ coefficient: 1, literals: [v] })),
    relation: "==" as const,
    bound: 1,
  }));
  for (let seed = 0; seed < 5; seed++) {
    const plain = { ...randomModel(seed, "dense", 12), constraints };
    const incumbent = await improveWith(moveEngine, plain, 200_000);
    expect(inUserSense(plain, incumbent.value)).toBeCloseTo(optimumOf(plain)!, 9);
  }
});
