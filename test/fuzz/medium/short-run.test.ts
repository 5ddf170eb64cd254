import { expect, test } from "vitest";
import { BOUNDERS } from "../../../src/solve/bounders/index.js";
import { fuzzMedium } from "./campaign.js";

test("two medium models for each bounder get no wrong deduction", async () => {
  const { findings, counts } = await fuzzMedium(2 * BOUNDERS.length);
  expect(findings).toEqual([]);
  expect(BOUNDERS.map(({ name }) => name).filter((name) => counts.get(name)!.nodes === 0)).toEqual([]);
}, 600_000);
