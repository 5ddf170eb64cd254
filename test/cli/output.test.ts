import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith, runDsc } from "../support/run-dsc.js";

const MODEL = { "m.dsm": "binary a, b\nmaximize 3*a + 2*b - 4*a*b\n" };

describe("an output's ending", () => {
  it.each([
    ["solve", "-o", "r.xls"],
    ["solve", "-o", "r.LP.gz"],
    ["compile", "-o", "r.csv"],
    ["compile", "--emit", "mps", "-o", "r.zip"],
    ["convert", "-o", "r.xlsx"],
    ["explain", "--html", "r.pdf"],
  ])("is refused before the model is read, for %s %s %s", (command, ...words) => {
    const cwd = folderWith();
    const { status, stderr } = runDsc([command, "absent.dsm", ...words], { cwd });
    expect([status, readdirSync(cwd)]).toEqual([2, []]);
    expect(stderr).toMatch(/the name ends in \.\w+, but the content would be/);
  });

  it("may be one that promises nothing", () => {
    const cwd = folderWith(MODEL);
    expect(runDsc(["solve", "m.dsm", "-o", "r.txt"], { cwd })).toMatchObject({ status: 0, stderr: "" });
    expect(readFileSync(join(cwd, "r.txt"), "utf8")).toBe("variable,value\na,1\nb,0\n");
  });

  it("yields to an option, with a warning", () => {
    const cwd = folderWith(MODEL);
    const { status, stderr } = runDsc(["compile", "m.dsm", "--emit", "mps", "-o", "r.lp"], { cwd });
    expect([status, stderr]).toEqual([0, expect.stringContaining("warning: the name ends in .lp")]);
    expect(readFileSync(join(cwd, "r.lp"), "utf8")).toContain("ENDATA");
  });
});

describe.runIf(existsSync("/dev/full"))("a solution that meets a full disk", () => {
  it("is printed", () => {
    const { status, stdout, stderr } = runDsc(["solve", "m.dsm", "-o", "/dev/full"], { cwd: folderWith(MODEL) });
    expect(stdout).toMatch(/^optimal: objective 3 [^]*a = 1\nb = 0\n$/);
    expect([status, stderr]).toEqual([1, expect.stringContaining("cannot write it")]);
  });

  it("shares one JSON object with the error", () => {
    const { status, stdout } = runDsc(["solve", "m.dsm", "-o", "/dev/full", "--json"], { cwd: folderWith(MODEL) });
    expect(JSON.parse(stdout)).toMatchObject({ values: { a: 1, b: 0 }, errors: [{ code: "cannot-write" }] });
    expect(status).toBe(1);
  });
});
