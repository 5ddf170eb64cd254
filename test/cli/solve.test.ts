import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, folderWith, runDsc } from "../support/run-dsc.js";

const SMALL = "binary a, b\nspin s\nmaximize 3*a + 2*b - 4*a*b - s";
/** Dense, with no structure: no method proves it in a test's time. The tiny coefficient draws a warning. */
const HARD = `binary x[1..300]
binary tiny
minimize 1e-9*tiny + sum(((i*i*j + 7*j*j*i + i) mod 101 - 50) * x[i] * x[j] for i in 1..300, j in 1..300 if i < j)`;

test("prints the optimum, what proved it, and the values", () => {
  const { status, stdout } = runDsc(["solve", "-"], { input: SMALL });
  expect(status).toBe(0);
  expect(stdout).toBe(
    "optimal: objective 4 (max)\n  3 variables settled by variable elimination\na = 1\nb = 0\ns = -1\n",
  );
});

test.each([[[]], [["--no-presolve"]], [["--formulation", "textbook"]]])(
  "gives the same JSON answer with %j",
  (flags) => {
    expect(JSON.parse(runDsc(["solve", "-", "--json", ...flags], { input: SMALL }).stdout)).toMatchObject({
      status: "optimal",
      sense: "max",
      objective: 4,
      bound: 4,
      gap: 0,
      relativeGap: 0,
      values: { a: 1, b: 0, s: -1 },
    });
  },
);

test("writes CSV or JSON by the file's ending", () => {
  const cwd = folderWith({ "m.dsm": SMALL });
  expect(runDsc(["solve", "m.dsm", "-o", "out.csv"], { cwd }).stdout).toContain("wrote out.csv");
  expect(readFileSync(join(cwd, "out.csv"), "utf8")).toBe("variable,value\na,1\nb,0\ns,-1\n");
  runDsc(["solve", "m.dsm", "-o", "out.json"], { cwd });
  expect(JSON.parse(readFileSync(join(cwd, "out.json"), "utf8")).objective).toBe(4);
  expect(runDsc(["solve", "m.dsm", "-o", "-"], { cwd }).stdout).toBe("variable,value\na,1\nb,0\ns,-1\n");
});

test("an infeasible model is an answer, and writes no CSV", () => {
  const cwd = folderWith({ "m.dsm": "binary a\nconstraint a >= 2" });
  const { status, stdout } = runDsc(["solve", "m.dsm", "-o", "out.csv"], { cwd });
  expect([status, stdout.split("\n")[0], existsSync(join(cwd, "out.csv"))]).toEqual([0, "infeasible", false]);
});

test("does not write over the model's data", () => {
  const cwd = folderWith({
    "m.dsm": 'table t = read("d.csv")\nbinary a\nminimize sum(r.w * a for r in t)',
    "d.csv": "w\n1\n",
  });
  expect(runDsc(["solve", "m.dsm", "-o", "d.csv"], { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, "d.csv"), "utf8")).toBe("w\n1\n");
});

test("an error in the model keeps its place and its exit status", () => {
  const { status, stderr } = runDsc(["solve", "-"], { input: "binary a\nminimize b" });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^<stdin>:2:10: error: /)]);
});

test("a missing solver is named", () => {
  const { status, stderr } = runDsc(["solve", "-", "--solver", "scip"], { input: SMALL, env: { PATH: folderWith() } });
  expect(status).not.toBe(0);
  expect(stderr).toMatch(/scip.*PATH/);
});

test("the time limit gives an answer", () => {
  const { status, stdout } = runDsc(["solve", "-", "--json", "--time-limit", "1"], { input: HARD });
  expect([status, JSON.parse(stdout).stoppedBy]).toEqual([0, "time-limit"]);
});

test("Ctrl-C gives the best solution so far", async () => {
  const child = spawn(process.execPath, [CLI, "solve", "-", "--json", "--time-limit", "60"]);
  child.stdin.end(HARD);
  // The warning shows that the model is read.
  await once(child.stderr, "data");
  setTimeout(() => child.kill("SIGINT"), 2000);
  const result = JSON.parse((await child.stdout.toArray()).join(""));
  expect(result).toMatchObject({ status: "feasible", stoppedBy: "interrupted" });
  expect(result.bound).toBeLessThan(result.objective);
});
