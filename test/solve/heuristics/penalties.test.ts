import { describe, expect, test } from "vitest";
import { Random } from "../../../src/base/random.js";
import { range } from "../../../src/base/vectors.js";
import { evaluateObjective, findViolations } from "../../../src/model/evaluate.js";
import { constraintCount, variableCount } from "../../../src/model/model.js";
import { independentSets } from "../../../src/solve/heuristics/conflicts/independent-sets.js";
import { HEURISTICS } from "../../../src/solve/heuristics/index.js";
import { shortVectors } from "../../../src/solve/heuristics/lattice/short-vectors.js";
import { guessBehind } from "../../../src/solve/heuristics/penalties/guess.js";
import { spinTabu } from "../../../src/solve/heuristics/spin-tabu.js";
import { allPoints, optimumOf, type PlainModel } from "../../support/enumerator.js";
import { improveWith, modelFrom } from "../../support/solving.js";
import { assignment, colouring, GRAPH_FORMS, independentSet, knapsack, marketSplit } from "./penalty-models.js";
import { Objective, portfolio, sequence, tour } from "./penalty-models.js";

const behindPenalties = HEURISTICS.find(({ name }) => name === "the model behind the penalties")!;

function guessFor(text: string) {
  const [model, meter] = [modelFrom(text), { work: 0 }];
  return { model, guess: guessBehind(model, meter), work: meter.work };
}

describe("the model behind the penalties", () => {
  test.each([
    ["a knapsack with slack bits", knapsack(20), 20, 1],
    ["a portfolio", portfolio(20), 20, 1],
    ["a tour whose penalty is its longest distance", tour(9, 1), 81, 18],
    ["a colouring", colouring(20, 4, 2), 80, 20],
    ["a sequence with gadgets", sequence(13, 500), 13, 0],
  ])("of %s has its variables, its rows and its optimum", async (_, { text, optimum }, variables, rows) => {
    const { model, guess } = guessFor(text);
    expect([variableCount(guess!.model), constraintCount(guess!.model)]).toEqual([variables, rows]);
    expect((await improveWith(behindPenalties, model, 5e7)).value).toBe(optimum);
  });

  test("of an assignment has no rows from costs that happen to be equal", () => {
    expect([...guessFor(assignment(12, 60)).guess!.model.constraints.lower]).toEqual(range(24).map(() => 1));
  });

  test("has just the points that fit, and these keep their values up to a constant", () => {
    const sizes = [3, 5, 7, 4, 9, 6, 11];
    const objective = new Objective(7).addAtMost(50, range(7), 21, sizes);
    for (const item of range(7)) objective.add(-1 - item, item);
    const { model, guess } = guessFor(objective.text());
    const differences = new Set<number>();
    for (const point of allPoints(7)) {
      const fits = sizes.reduce((sum, size, at) => sum + size * point[at], 0) <= 21;
      expect(findViolations(guess!.model, point).length === 0).toBe(fits);
      if (fits)
        differences.add(evaluateObjective(model, guess!.restore(point)) - evaluateObjective(guess!.model, point));
    }
    expect(differences.size).toBe(1);
  });

  test("may be empty, if a gadget is all there is", async () => {
    const text = "binary a, b, y\nminimize a*b - 2*a*y - 2*b*y + 3*y";
    expect((await improveWith(behindPenalties, text, 1e5)).value).toBe(0);
  });

  test("is not sought at great cost where two hubs share their leaves", () => {
    const { guess, work } = guessFor("binary a, b, x[1..3000]\nminimize (a + 2*b)*sum(x[i] for i in 1..3000) + 2*a*b");
    expect([guess, work < 2e7]).toEqual([undefined, true]);
  });

  test("is not multiplied out of a long product of gadgets' complements", () => {
    const { guess } = guessFor(`binary a[1..40], b[1..40], y[1..40]
      minimize sum(9*(a[i]*b[i] - 2*a[i]*y[i] - 2*b[i]*y[i] + 3*y[i]) for i in 1..40)
        + ${range(40)
          .map((at) => `(1 - y[${at + 1}])`)
          .join("*")}`);
    expect(guess?.model.objective.coefficients.length ?? 0).toBeLessThan(1000);
  });
});

describe("pushes in a conflict graph", () => {
  describe.each([1, 20])("with weights up to %i", (heaviest) => {
    test.each(GRAPH_FORMS)("find a planted %s", async (form) => {
      const { text, optimum } = independentSet(form, 20, heaviest);
      expect((await improveWith(independentSets, text, 2e7)).value).toBe(optimum);
    });
  });

  test.each([1, -1])(
    "reach the optimum by enumeration, with other products among the conflicts (sign %i)",
    async (sign) => {
      for (let seed = 0; seed < 10; seed++) {
        const random = new Random(seed);
        const objective = range(10).flatMap((b) => [
          { coefficient: -1 - random.below(9) / 2, literals: [sign * (b + 1)] },
          ...range(b)
            .filter(() => random.next() < 0.5)
            .map((a) => ({ coefficient: 9, literals: [sign * (a + 1), sign * (b + 1)] })),
        ]);
        objective.push({
          coefficient: -0.5,
          literals: random
            .shuffle(range(10))
            .slice(0, 2)
            .map((at) => at + 1),
        });
        const plain: PlainModel = { n: 10, sense: "min", objective, precedences: [], fixings: [], constraints: [] };
        expect((await improveWith(independentSets, plain, 3e5)).value, `seed ${seed}`).toBe(optimumOf(plain));
      }
    },
  );
});

test.each([13, 16, 20] as const)("tabu search on spins finds the least energy of %i spins", async (length) => {
  const { text, optimum } = sequence(length);
  expect((await improveWith(spinTabu, text, 3e7)).value).toBe(optimum);
});

describe("short vectors", () => {
  test.each(["rows", "QUBO"] as const)("solve a planted market split as %s", async (form) => {
    expect((await improveWith(shortVectors, marketSplit(form, 4).text, 5e7)).value).toBe(0);
  });

  test("stop within a step once the search is over", async () => {
    const search = shortVectors.open(modelFrom(marketSplit("rows", 7).text))!;
    const turn = { seed: 0, cutoff: Infinity, budget: 1e9, memory: undefined, pool: [], relaxed: [] };
    const { work } = await search.improve({
      ...turn,
      suggest() {},
      isOver: () => true,
      solve: () => expect.unreachable(),
    });
    expect(work).toBeLessThan(1.1e6);
  });
});
