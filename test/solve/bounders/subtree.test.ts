import { describe, expect, test } from "vitest";
import { precisionOf } from "../../../src/model/precision.js";
import { Frames } from "../../../src/solve/bounders/values/frames.js";
import { Likeness } from "../../../src/solve/bounders/values/likeness.js";
import { residualOf } from "../../../src/solve/bounders/values/residual.js";
import { SubtreeSearch } from "../../../src/solve/bounders/values/subtree.js";
import { valueSearch } from "../../../src/solve/bounders/values/value-search.js";
import { Domains } from "../../../src/solve/network/domains.js";
import { DualAscent } from "../../../src/solve/network/dual-ascent.js";
import { exchangeableLabels, exchangeableWithin } from "../../../src/solve/network/labels.js";
import { finiteCeilingOf, networkOf } from "../../../src/solve/network/network.js";
import type { Bounder } from "../../../src/solve/search/bounder.js";
import type { Random } from "../../support/random-models.js";
import { modelFrom, searchWith } from "../../support/solving.js";
import {
  channels,
  expectOptima,
  network,
  partition,
  placement,
  withFineRow,
  withNestedRows,
  withProductRow,
  type Case,
} from "./network-cases.js";

/** One round of dual ascent, and no probes or dead ends, so that small models leave the subtree something to do. */
function subtreesWithin(budget: number): Bounder {
  return {
    name: "subtrees",
    estimate: () => 0,
    select: (model) => valueSearch.select!(model),
    open({ model, isWhole }) {
      const own = networkOf(model, "groups and side rows");
      const precision = precisionOf(model);
      const [domains, likeness] = [new Domains(own), new Likeness(own)];
      const ascent = new DualAscent(own, domains);
      const alike = isWhole ? exchangeableLabels(own, precision) : undefined;
      return {
        work: 0,
        bound(node) {
          const ceiling = Math.min(node.cutoff, finiteCeilingOf(own, model) + precision.rounding);
          if (!domains.load(node) || ascent.restart() === Infinity) return { bound: Infinity, work: 1 };
          const labels = alike && exchangeableWithin(alike, own, domains);
          if (ascent.improve(ceiling) > ceiling) return { bound: Infinity, work: 1 };
          const frames = new Frames(residualOf(own, domains, ascent, ceiling));
          const [values, failures] = [domains.firstValues(), new Float32Array(own.sizes.length)];
          const subtree = { network: own, frames, likeness, labels, values, failures, ceiling, rootBound: 0 };
          return new SubtreeSearch(subtree, node).run(budget);
        },
      };
    },
  };
}

const networks = (random: Random) => network(random, true);

describe.each([
  ["whole subtrees", subtreesWithin(1e9)],
  ["subtrees that are handed back", subtreesWithin(1500)],
])("with %s, the optimum equals that by enumeration", { timeout: 1_000_000 }, (_, bounder) => {
  test.each<[string, (random: Random) => Case]>([
    ["networks", networks],
    ["partitions", (random) => partition(random, random.real() < 0.7)],
    ["assignments", placement],
    ["ordered labels", channels],
    ["a row whose weights are rounded", (random) => withFineRow(network(random, false), random)],
    ["nested rows", (random) => withNestedRows(network(random, false), random)],
    ["a row with products", (random) => withProductRow(networks(random), random)],
  ])("on %s", (_, make) => expectOptima(bounder, make, 0.2));
});

test("values act alike by their tables, in whatever order they are listed", () => {
  const model = modelFrom(`binary x[1..2, 1..4]
    param place = [30, 10, 40, 20]
    minimize sum(abs(place[a] - place[b])*x[1, a]*x[2, b] for a in 1..4, b in 1..4)
    constraint one[i in 1..2]: sum(x[i, a] for a in 1..4) == 1`);
  const fromLeast = new Likeness(networkOf(model, "groups")).distancesOf(0)!.slice(4, 8);
  expect([0, 1, 2, 3].sort((a, b) => fromLeast[a] - fromLeast[b])).toEqual([1, 3, 0, 2]);
});

test("a small core that cannot be coloured is found among many variables that can", async () => {
  // The ring has a vast number of colourings, and its nodes have more neighbours than the four of the clique.
  const { value, bound, work } = await searchWith(
    valueSearch,
    `binary x[0..83, 1..3]
    minimize sum(x[i, a]*x[(i + d) mod 80, a] for i in 0..79, d in {1, 3, 5}, a in 1..3)
      + sum(x[i, a]*x[j, a] for i in 80..83, j in 80..83, a in 1..3 if i < j)
    constraint one[i in 0..83]: sum(x[i, a] for a in 1..3) == 1`,
    { mostWork: 3e8 },
  );
  expect([value, bound]).toEqual([1, 1]);
  expect(work).toBeLessThan(1e8);
});
