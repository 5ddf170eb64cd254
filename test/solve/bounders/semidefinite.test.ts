/** The semidefinite bounder alone, on the fuzzer's badly scaled quadratics that are too large for its leaves. */
import { expect, test } from "vitest";
import { solveResult } from "../../../src/api/solve-result.js";
import { outcomeOf } from "../../../src/solve/outcome.js";
import { bySemidefinite } from "../../../src/solve/bounders/semidefinite.js";
import { checkAnswer } from "../../fuzz/check-answers.js";
import { FEATURES } from "../../fuzz/features.js";
import { generate } from "../../fuzz/generate.js";
import { judge } from "../../fuzz/judge.js";
import { isTwoValued, modelText } from "../../fuzz/tree.js";
import { upTo } from "../../fuzz/medium/model.js";
import { randomSource } from "../../support/random-models.js";
import { searchWith } from "../../support/solving.js";
import { expectOptimum, minimising, SEEDS, term } from "./enumerated.js";

const QUADRATIC = FEATURES.filter(({ name }) =>
  /graph|pairs|^square|penalised (square|product)|constant|splitting|linear row|big-M|budget|cardinality|fixing|preced/.test(
    name,
  ),
);
/** SEARCH_MODELS=20000 gives a long run. */
const MODELS = Number(process.env.SEARCH_MODELS ?? 100);

test("it proves what exact enumeration finds", { timeout: 10_000_000 }, async () => {
  const statuses = new Set<string>();
  for (let seed = 0, tried = 0; tried < MODELS; seed++) {
    const model = generate(seed, QUADRATIC);
    if (model.variables.length < 8 || model.variables.length > 13 || !model.variables.every(isTwoValued)) continue;
    const text = modelText(model);
    const { incumbent, isTaken } = await searchWith(bySemidefinite, text, { heuristics: seed % 2 === 0 });
    if (!isTaken) continue;
    tried++;
    const answer = solveResult(incumbent.model, outcomeOf(incumbent.standing, [], undefined));
    expect(incumbent.standing.refuted, text).toBeUndefined();
    expect(() => checkAnswer(judge(model), answer), text).not.toThrow();
    statuses.add(answer.status);
  }
  expect([...statuses].sort()).toEqual(["infeasible", "optimal"]);
});

test("with products in its rows, the optimum equals that by enumeration", { timeout: 1e6 }, async () => {
  for (const seed of SEEDS.slice(0, SEEDS.length / 4)) {
    const random = randomSource(seed);
    const terms = (pairs: number, unit = 1) =>
      upTo(pairs + 8).map((at) => term(random.int(-9, 9) / unit, ...random.sample(11, at < pairs ? 2 : 1)));
    const rows = upTo(random.int(1, 3)).map(() => {
      const unit = random.pick([1, 10]);
      return {
        terms: terms(25, unit),
        relation: random.pick(["<=", ">=", "=="] as const),
        bound: random.int(-25, 25) / unit,
      };
    });
    await expectOptimum(bySemidefinite, minimising(11, terms(random.pick([0, 30])), rows));
  }
});
