import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { operandsOf } from "../../../src/model/defined-terms.js";
import { compile } from "../../../src/index.js";
import { formatDsm } from "../../../src/parser/dsm/format/format-dsm.js";
import { readDsm } from "../../../src/parser/dsm/read-dsm.js";
import { DECLARATIONS, mixed, truth } from "./random-model.js";

const format = (text: string) => formatDsm(text, "m.dsm");
const compiled = async (text: string) => (await compile(text, { file: "m.dsm" })).text;

/** Everything but the places. */
function meaning(text: string) {
  const { variables, objective, constraints, definedTerms } = readDsm(text, { file: "m.dsm" });
  return {
    variables,
    objective,
    constraints: { ...constraints, lines: [] },
    definedTerms: definedTerms.map(operandsOf),
  };
}

describe("the formatter", () => {
  it("writes one statement to a line, in ASCII, with even spaces", async () => {
    const text =
      "param n=3;binary x[ 1 .. n + 1 ],y\n\n\n\nmaximize p:2 × x[ n + 1 ]−y constraint c[i in 1..n if i>1]:x[i]≤y";
    expect(await format(text)).toBe(
      "param n = 3\nbinary x[1..n+1], y\n\nmaximize p: 2*x[n+1] - y\nconstraint c[i in 1..n if i > 1]: x[i] <= y\n",
    );
  });

  it("breaks a long sum before its signs, and keeps each comment by its term", async () => {
    const text = "# head\n\nminimize sum(a[i] for i in V) # first\n - # second\n b +\n# third\nc # last\n# tail";
    expect(await format(text)).toBe(
      "# head\n\nminimize\n  sum(a[i] for i in V) # first\n  # second\n  - b\n  # third\n  + c # last\n# tail\n",
    );
  });

  it("fills lines with the terms of a written-out sum", async () => {
    const terms = Array.from({ length: 3000 }, (_, i) => `${i}*x[${i}]`);
    const lines = (await format(`minimize ${terms.join("+")}`)).split("\n");
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(100);
    expect(lines.length).toBeLessThan(600);
  });

  it("refuses a file with a syntax error, at its place", async () => {
    await expect(format("binary x\nminimize 2x")).rejects.toThrow("m.dsm:2:11: error:");
  });

  it("keeps the meaning and the comments of random models, and changes nothing the second time", async () => {
    const gaps = fc.array(fc.constantFrom(...Array<string>(12).fill(" "), "\n", "\n\n", " #\n", "\n#\n"), {
      minLength: 23,
      maxLength: 41,
    });
    const rest = `param w [ t for t in { 'a' , "b" } ] = [ 1 , - 2 , ] default 0 ; set E = { ( i , j ) for i in 1 .. 3 , j in 1 .. 3 if i < j } union { }
      continuous y [ ( i , j ) in E if i != 2 , 1 .. 2 ] in [ 0 , i mod 2 + 1 ] , z constraint c [ i in 1 .. 5 ] : 0 <= x [ i + 1 ] - w [ "a" ] [ 1 ] * z <= 1`;
    const property = fc.asyncProperty(mixed, truth, gaps, async (objective, rule, spaces) => {
      let count = 0;
      const text = `${DECLARATIONS} ${rest} minimize ${objective.text} constraint ${rule.text}`.replace(/ /g, () =>
        spaces[count++ % spaces.length].replace("#", `# note ${count}`),
      );
      const once = await format(text);
      expect(await format(once)).toBe(once);
      expect(once.match(/#.*/g)).toEqual(text.match(/#.*/g));
      expect(meaning(once)).toEqual(meaning(text));
      expect(await compiled(once)).toBe(await compiled(text));
    });
    await fc.assert(property, { seed: 7, numRuns: 30, endOnFailure: true });
  });

  it("leaves the examples as they are", async () => {
    const files = readdirSync("examples", { recursive: true, encoding: "utf8" }).filter((file) =>
      file.endsWith(".dsm"),
    );
    expect(files).not.toEqual([]);
    for (const file of files) {
      const text = readFileSync(`examples/${file}`, "utf8");
      expect(await format(text)).toBe(text);
    }
  });
});
