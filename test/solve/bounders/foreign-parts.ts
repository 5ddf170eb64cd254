/** A specialist by itself, on models of its own kind with one part that it cannot use. */
import { expect } from "vitest";
import type { Bounder } from "../../../src/solve/search/bounder.js";
import { checkAlone } from "../../fuzz/medium/checks.js";
import { FOREIGN_PARTS } from "../../fuzz/medium/foreign-parts.js";
import { generateMedium } from "../../fuzz/medium/generate.js";

export const FOREIGN = Object.keys(FOREIGN_PARTS);

export async function expectProvenBeside(bounder: Bounder, family: string, part: string): Promise<void> {
  let pruned = 0;
  for (const seed of [0, 1]) {
    const known = generateMedium(seed + 2 * FOREIGN.indexOf(part), { family, parts: [part] })!;
    const searched = await checkAlone(bounder, known, { heuristics: seed === 1, mostWork: 2e9 });
    expect(searched.isProven, known.title).toBe(true);
    pruned += searched.pruned;
  }
  expect(pruned).toBeGreaterThan(0);
}
