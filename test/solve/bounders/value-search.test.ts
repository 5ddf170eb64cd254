import { describe, expect, test } from "vitest";
import { precisionOf } from "../../../src/model/precision.js";
import { readModel } from "../../../src/parser/read-model.js";
import { miniBuckets } from "../../../src/solve/bounders/buckets/mini-buckets.js";
import { valueSearch } from "../../../src/solve/bounders/values/value-search.js";
import { Domains } from "../../../src/solve/network/domains.js";
import { exchangeableLabels, exchangeableWithin } from "../../../src/solve/network/labels.js";
import { networkOf } from "../../../src/solve/network/network.js";
import {
  expectOptima,
  expectOptimaWith,
  network,
  partition,
  placement,
  withLinearRow,
  withoutBudget,
  withoutWarmStarts,
  withProductRow,
  type Case,
} from "./network-cases.js";
import type { Random } from "../../support/random-models.js";
import { modelFrom, searchWith } from "../../support/solving.js";

const networks = (random: Random) => network(random, true);
const partitions = (random: Random) => partition(random, random.real() < 0.7);
const either = (random: Random) => random.pick([networks, partitions])(random);

describe("the optimum equals that by enumeration", { timeout: 1_000_000 }, () => {
  test.each<[string, (random: Random) => Case]>([
    ["networks", networks],
    ["partitions", partitions],
    ["assignments", placement],
    ["a further linear row", (random) => withLinearRow(either(random), random)],
    ["a row with products", (random) => withProductRow(either(random), random)],
  ])("on %s", (_, make) => expectOptima(valueSearch, make));
  test.each(["integer", "continuous"] as const)("with one %s variable", (kind) =>
    expectOptimaWith(kind, valueSearch, either),
  );
  test("with no warm starts", () => expectOptima(withoutWarmStarts(valueSearch), either));
  test("with a root that is left unfinished", () => expectOptima(withoutBudget(valueSearch), either));
});

describe("networks", () => {
  const colouring = (extra: string) =>
    modelFrom(`binary x[1..4, 1..3]
      minimize sum(x[i, a]*x[i + 1, a] for i in 1..3, a in 1..3) ${extra}
      constraint one[i in 1..4]: sum(x[i, a] for a in 1..3) == 1`);

  test.each([
    ["", [0, 0, 0]],
    ["+ x[2, 2]", [0, 1, 0]],
    ["+ x[2, 2] + x[1, 1]*x[4, 1]", undefined],
  ])("labels are exchangeable only where nothing tells them apart: %j", (extra, classes) => {
    const model = colouring(extra);
    const labels = exchangeableLabels(networkOf(model, "groups"), precisionOf(model));
    expect(labels && [...labels.classOf]).toEqual(classes);
  });

  test.each([
    [[], [0, 0, 0]],
    [[0], [0, 1, 1]],
    [
      [3, 5],
      [0, 1, 0],
    ],
    [[0, 4], undefined],
  ])("with the binaries %j at 0, the labels that can still be exchanged are %j", (zeros, classes) => {
    const model = colouring("");
    const own = networkOf(model, "groups");
    const domains = new Domains(own);
    const { lower, upper } = model.variables;
    domains.load({ lower, upper: upper.map((end, binary) => ((zeros as number[]).includes(binary) ? 0 : end)) });
    const labels = exchangeableWithin(exchangeableLabels(own, precisionOf(model))!, own, domains);
    expect(labels && [...labels.classOf]).toEqual(classes);
  });

  test.each([
    [7, 6],
    [6, Infinity],
  ])("a total must stay below a wcsp's upper bound of %d", async (top, optimum) => {
    const model = readModel(`p 2 3 2 ${top}\n3 3\n1 0 5 1\n1 3\n2 0 1 4 1\n1 2 3\n`, { file: "f.wcsp" });
    expect(networkOf(model, "groups").ceiling).toBe(top - 0.5);
    for (const bounder of [valueSearch, miniBuckets]) {
      const { value, bound } = await searchWith(bounder, model);
      expect([value, bound]).toEqual([optimum, optimum]);
    }
  });
});
