import { buildSync } from "esbuild";
import { readFileSync, symlinkSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bound } from "../../../src/index.js";
import { allPoints } from "../../support/enumerator.js";
import { runIn } from "../../support/installed-package.js";
import { folderWith, ROOT, runDsc } from "../../support/run-dsc.js";

const NAMES = "tea coffee cocoa milk sugar honey bread butter jam cheese cereal biscuits".split(" ");

/** The example's problem again, as plain arithmetic. */
function profitOf(x: number[]): number {
  const [tea, coffee, cocoa, milk, sugar, honey, bread, butter, jam, cheese, cereal, biscuits] = x;
  if (x.filter(Boolean).length > 6 || cereal > milk) return -Infinity;
  const alone = [9, 12, 8, 2, 1, 4, 3, 2, 3, 6, 7, 4].reduce((sum, margin, at) => sum + margin * x[at], 0);
  const drinks =
    tea * (4 * honey + 2 * milk + 3 * biscuits - 6 * coffee - 4 * cocoa) +
    coffee * (3 * milk + 2 * sugar + 2 * biscuits - 5 * cocoa) +
    cocoa * (5 * milk + sugar);
  return alone + drinks + bread * (5 * butter + 4 * jam + 4 * cheese + 2 * honey) + jam * (2 * butter - 3 * honey);
}

test.each([
  ["solve.ts", "highs", ""],
  ["plain.ts", "javascript-lp-solver", "delete globalThis.WebAssembly;"],
])("the cut loop in %s reaches the hull's bound, and then the optimum", async (file, solver, preamble) => {
  const [model, program] = ["shelf.dsm", file].map((name) =>
    readFileSync(join(ROOT, "examples/cut-loop", name), "utf8"),
  );
  const cwd = folderWith({ "shelf.dsm": model, [file]: program });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/dsc-compiler"));
  symlinkSync(join(ROOT, "node_modules", solver), join(cwd, "node_modules", solver));
  expect(runDsc(["compile", "shelf.dsm", "-o", "separator.ts"], { cwd }).status).toBe(0);
  // Not by tsx, which itself needs WebAssembly.
  const bundle = { bundle: true, format: "esm", packages: "external", outfile: "loop.mjs" } as const;
  buildSync({ ...bundle, absWorkingDir: cwd, entryPoints: [file] });
  const printed = runIn(cwd, process.execPath, "-e", `${preamble} import("./loop.mjs")`);

  const [, relaxed, profit, shelf] = /profit of (.*)\n.*earns (.*): (.*)/.exec(printed)!;
  const optimum = Math.max(...allPoints(NAMES.length).map(profitOf));
  expect(Number(relaxed)).toBeCloseTo((await bound(model, { formulation: "hull" })).bound!, 2);
  expect(Number(profit)).toBe(optimum);
  expect(profitOf(NAMES.map((name) => Number(shelf.split(", ").includes(name))))).toBe(optimum);
});
