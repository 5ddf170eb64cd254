import { describe, expect, test } from "vitest";
import { diagnosticsOf } from "../../src/language/runner.js";
import { paramsAtFault } from "../../src/playground/param-faults.js";
import { paramFollower } from "../../src/playground/param-renaming.js";
import { readWorkspace, traced } from "../../src/playground/read-workspace.js";
import { fieldText, optionsOf, storedValue } from "../../src/playground/settings.js";
import { textFile, withFile, type Entries } from "../../src/playground/workspace.js";

const workspaceOf = (text: string, params: Entries, options = {}) => ({
  files: [textFile("m.dsm", text)],
  params,
  options,
});

describe("a param's value", () => {
  function after(params: Entries, first: string, ...texts: string[]): Entries {
    const follow = paramFollower();
    const edited = texts.reduce(
      (before, text) => follow(before, withFile(before, textFile("m.dsm", text))),
      workspaceOf(first, params),
    );
    return edited.params;
  }
  const named = (name: string) => `param ${name} = 3\nparam m = 4\nset V = 1..${name}`;

  test("follows it to a new name, and back", () => {
    expect(after({ n: "5", m: "6" }, named("n"), named("size"))).toEqual({ size: "5", m: "6" });
    expect(after({ n: "5" }, named("n"), named("size"), named("n"))).toEqual({ n: "5" });
  });

  test("follows while the name is typed over, also past another param's", () => {
    expect(after({ n: "5" }, ...(["n", "", "m", "mo", "most"].map(named) as [string]))).toEqual({ most: "5" });
  });

  test("does not pass to another param", () => {
    expect(after({ n: "5" }, named("n"), "param m = 4")).toEqual({ n: "5" });
    expect(after({ n: "5" }, "param n = 3", "param budget = 100")).toEqual({ n: "5" });
  });
});

describe("an error names the Params fields that caused it", () => {
  const MODEL = "param n = 3\nparam w = 2\nset S = {1}\nbinary x[1..n]\nmaximize w*x[3] + n*w";

  function firstError(text: string, params: Entries) {
    const workspace = workspaceOf(text, params);
    try {
      readWorkspace(workspace, false);
    } catch (error) {
      return traced(workspace, diagnosticsOf(error))[0];
    }
    throw new Error("the model has no error");
  }

  test.each([
    [{ n: "many", w: "4" }, ["n"]],
    [{ n: "4", w: "1,5" }, ["w"]],
    [{ n: "2", w: "4" }, ["n"]],
    [{ n: "many", w: "heavy" }, ["n"]],
    [{ n: "4", S: "1/0" }, ["S"]],
    [{ n: "4", gone: "1" }, ["gone"]],
  ])("%o", (params, names) => {
    const error = firstError(MODEL, params);
    expect(paramsAtFault(error)).toEqual(names);
    expect(error.message).toContain(`in the Params field ${names[0]}:`);
  });

  test("but none for the model's own error", () => {
    for (const text of [`${MODEL} + typo`, `${MODEL} +`, `${MODEL} + x[n + 1]`])
      expect(firstError(text, { n: "4", w: "5" }).message).not.toContain("Params");
  });
});

test("the gap is typed in per cent, and kept as the fraction that links hold", () => {
  expect(["7", "0.1", "2.5 %", "", "%", "lots"].map((typed) => storedValue("gap", typed))).toEqual([
    "0.07",
    "0.001",
    "0.025",
    "",
    "%",
    "lots",
  ]);
  expect(fieldText("gap", "0.07")).toBe("7");
  expect(storedValue("timeLimit", "7")).toBe("7");
  expect(optionsOf(workspaceOf("", {}, { gap: "0.07" })).gap).toBe(0.07);
  expect(() => optionsOf(workspaceOf("", {}, { gap: "-0.07" }))).toThrow("“Gap (%)” must be 0 or more");
});
