import { expect, test } from "vitest";
import { byCliques } from "../../../src/solve/bounders/cliques/cliques.js";
import type { Bounder } from "../../../src/solve/search/bounder.js";
import { upTo } from "../../fuzz/medium/model.js";
import type { PlainModel } from "../../support/enumerator.js";
import { withoutBudget } from "./network-cases.js";
import { randomSource, type Random } from "../../support/random-models.js";
import { searchWith } from "../../support/solving.js";
import { expectOptimum, minimising, SEEDS, term } from "./enumerated.js";
import { expectProvenBeside, FOREIGN } from "./foreign-parts.js";

function conflicts(random: Random): PlainModel {
  const [unit, most] = [random.pick([1, 0.1]), random.pick([1, 9])];
  const objective = upTo(11).map((vertex) => term(-unit * random.int(most === 1 ? 1 : -2, most), vertex + 1));
  const rivals = () => random.sample(11, random.pick([2, 2, 2, 3])).map((vertex) => term(1, vertex));
  const pairs = upTo(random.pick([0, 25])).map(() => term(unit * random.int(-9, 4), ...random.sample(11, 2)));
  objective.push(...pairs);
  return minimising(
    11,
    objective,
    upTo(random.int(5, 25)).map(() => ({ terms: rivals(), relation: "<=", bound: 1 })),
  );
}

test.each<[string, Bounder]>([
  ["in one subtree", byCliques],
  ["handing back its levels at once", withoutBudget(byCliques)],
])(
  "%s, the optimum equals that by enumeration",
  async (_, bounder) => {
    for (const seed of SEEDS) await expectOptimum(bounder, conflicts(randomSource(seed)));
  },
  1_000_000,
);

test("it finds the independent sets of a long ring, across several words of bits", async () => {
  const ring = `binary x[0..74]
    maximize sum(x[i] for i in 0..74)
    constraint apart[i in 0..74, step in 1..3]: x[i] + x[(i + step) mod 75] <= 1`;
  expect(await searchWith(byCliques, ring)).toMatchObject({ isTaken: true, value: -18, bound: -18 });
});

test.each(FOREIGN)("%s does not switch it off", (part) => expectProvenBeside(byCliques, "conflicts", part));

test("a variable that does not gain stays open if a foreign row needs it", async () => {
  const text = `binary a, b, c, permit
    maximize 9*a + 2*b + 3*c - permit
    constraint a + b <= 1
    constraint a + c <= 1
    constraint b + permit <= 1
    constraint a <= permit`;
  expect(await searchWith(byCliques, text, { optima: [[1, 0, 0, 1]] })).toMatchObject({ value: -8, bound: -8 });
});

test("a variable stays open if its pairs gain more than it costs, by less than doubles show", async () => {
  const text = `binary x, y, z
    minimize 100000000000000*x - 100000000000000.001*x*y - y - z/2
    constraint y + z <= 1
    constraint x + z <= 1`;
  expect(await searchWith(byCliques, text)).toMatchObject({ value: -1.001, bound: -1.001 });
});

test("it gives up where the price of a foreign row makes too many variables gain", async () => {
  const text = `binary x[1..2100]
    minimize sum(x[i] for i in 2..2100) - x[1] + x[1]*x[9]
    constraint apart[i in 1..2099]: x[i] + x[i + 1] <= 1
    constraint sum(x[i] for i in 1..2100) >= 1000`;
  expect(await searchWith(byCliques, text, { mostWork: 3e8 })).toMatchObject({ isTaken: true, nodes: 0 });
});

test("coefficients below the normal doubles still leave a gap between the best value and the cutoff", async () => {
  const text = `binary a, b, c
    maximize 1e-320*(2*a + 3*b + 2*c)
    constraint a + b <= 1
    constraint b + c <= 1`;
  const { value, incumbent } = await searchWith(byCliques, text, { optima: [[1, 0, 1]] });
  expect(value).toBe(-4e-320);
  expect(incumbent.cutoff).toBeLessThan(value);
});
