import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { planAndChoose } from "../../src/api/analyze.js";
import { boundModel } from "../../src/api/bound.js";
import { reportOn } from "../../src/api/report.js";
import { readModel } from "../../src/parser/read-model.js";
import { explanationLines } from "../../src/report/explanation-text.js";
import { dsmText } from "../support/enumerator.js";
import { completeGraph, labelledModel, potts, ringGraph } from "../support/labelled-models.js";
import { ROOT } from "../support/run-dsc.js";
import { COLOURING, PENALTY_TOUR, ROOMS } from "./html/models.js";
import { figure, matches, textOf } from "./html/reading.js";

/** Returns what `bound` says, once the report and `explain` are seen to say the same. */
async function agreedOn(text: string, options = {}, folder = "") {
  const model = readModel(text, { file: "m.dsm", readFile: (path) => readFileSync(join(folder, path)) });
  const result = await boundModel(model, options);
  const { plan, choice } = planAndChoose(model, options);
  const { content } = await reportOn(plan, choice, options);

  expect(explanationLines(plan, choice).slice(0, 2)).toEqual(result.summary.slice(0, 2));
  expect(textOf(content)).toContain(`${result.summary[0].slice("m.dsm: ".length)};`);
  const sizes = matches(content, /<td class="number (?:textbook|chosen)">([\d,]+)/g);
  expect(sizes.map((size) => Number(size.replaceAll(",", "")))).toEqual(
    (["rows", "columns", "nonzeros"] as const).flatMap((key) => [result.textbook[key], result[key]]),
  );
  for (const [title, bound] of [
    ["Textbook bound", result.textbookBound!],
    ["dsc's bound", result.bound!],
  ] as const)
    expect(Math.abs(figure(content, title)! - bound), title).toBeLessThanOrEqual(1e-9 * Math.abs(bound) + 1e-12);
  return result;
}

const examples = readdirSync(join(ROOT, "examples"), { recursive: true, encoding: "utf8" });

test.each(examples.filter((path) => path.endsWith(".dsm")))("the example %s", async (path) => {
  const file = join(ROOT, "examples", path);
  await agreedOn(readFileSync(file, "utf8"), {}, dirname(file));
});

describe("the rows that dsc adds for a symmetry are not the user's", () => {
  test("in a colouring, whose textbook relaxation gives each colour a half at no cost", async () => {
    const { summary, textbookBound, bound } = await agreedOn(COLOURING);
    expect(summary.slice(0, 3).join()).toMatch(/5 constraints.*from symmetry/);
    expect([textbookBound, bound]).toEqual([0, 1]);
  });

  test.each([
    ["rooms in a row", ROOMS],
    ["a tour with penalties", PENALTY_TOUR],
    ["a colouring with a constant", COLOURING.replace("minimize", "minimize 0.7 +")],
    ["a colouring with a large constant", COLOURING.replace("minimize", "minimize 123456.7 +")],
  ])("in %s", async (_, text) => {
    expect((await agreedOn(text)).summary.join()).toContain("from symmetry");
  });

  test("in random partitions, under each formulation", async () => {
    for (const [seed, formulation] of ["auto", "cycles", "auto", "hull", "textbook", "auto"].entries()) {
      const edges = seed % 2 === 0 ? completeGraph(5) : ringGraph(7);
      const shape = { groups: seed % 2 === 0 ? 5 : 7, labels: 2 + (seed % 3), edges };
      const model = labelledModel(seed, { ...shape, table: (random) => potts(random.int(1, 9)) });
      const { summary } = await agreedOn(dsmText(model), { formulation });
      expect(summary.join().includes("from symmetry")).toBe(["auto", "cycles"].includes(formulation));
    }
  });
});

test.each([
  ["a big M is made smaller", "binary a, b integer k in [0, 3] maximize k - a - a*b constraint k <= 100000*a"],
  ["a root is inverted", "binary a, b, c maximize a + b + c + a*b constraint sqrt(a + 2*b + 2*c) <= 1.8"],
  ["a side has lost digits", "binary a continuous y in [0, 1e9] maximize y + a constraint a + 1e-12*y == 1 + 1e-4/3"],
])("where %s", async (_, text) => {
  await agreedOn(text);
});
