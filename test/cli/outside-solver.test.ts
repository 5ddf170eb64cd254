import { ChildProcess } from "node:child_process";
import { chmodSync, existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, onTestFinished, vi } from "vitest";
import { runOutsideSolver } from "../../src/cli/outside-solver.js";
import { folderWith } from "../support/run-dsc.js";
import { binary, programOf } from "../support/small-programs.js";

const PROGRAM = programOf([binary(-1)], []);

afterEach(() => void vi.unstubAllEnvs());

/** Puts a Node script on the PATH as a solver, and returns the folder that takes temporary files. */
function withSolver(script: string, command = "cbc"): string {
  const [programs, temporary] = [folderWith({ [command]: `#!${process.execPath}\n${script}` }), folderWith()];
  chmodSync(join(programs, command), 0o755);
  vi.stubEnv("PATH", programs);
  vi.stubEnv("TMPDIR", temporary);
  return temporary;
}

it("names the program that is missing, and leaves no file", async () => {
  const temporary = withSolver("");
  await expect(runOutsideSolver("glpk", PROGRAM)).rejects.toThrow("cannot run glpsol: it is not on the PATH");
  expect(readdirSync(temporary)).toEqual([]);
});

it("passes on the last words of a solver that fails", async () => {
  withSolver('console.log("out of memory"); process.exitCode = 7;');
  await expect(runOutsideSolver("cbc", PROGRAM)).rejects.toMatchObject({
    diagnostics: [{ message: expect.stringContaining("exit status 7"), hint: "its last words: out of memory" }],
  });
});

const HIGHS_AT_LIMIT =
  "Model status\nTime limit reached\n\n# Primal solution values\nFeasible\nObjective -1\n# Columns 1\nz~1 1\n";
const writing = (text: string) => `require("node:fs").writeFileSync("solution.txt", ${JSON.stringify(text)});`;

it("keeps the solution of a HiGHS that exits with 1 at its time limit, but not after an error", async () => {
  withSolver(`${writing(HIGHS_AT_LIMIT)} process.exitCode = 1;`, "highs");
  expect(await runOutsideSolver("highs", PROGRAM)).toMatchObject({ status: "feasible", point: Float64Array.of(1) });
  withSolver(`${writing(HIGHS_AT_LIMIT)} process.exitCode = 255;`, "highs");
  await expect(runOutsideSolver("highs", PROGRAM)).rejects.toThrow("exit status 255");
});

it("lets GLPK run to the time limit, which it counts in whole seconds", async () => {
  const script = `${writing("s mip 0 1 f -1\nj 1 1\ne o f\n")} console.log("+ 1: mip = -1 >= -" + process.argv[process.argv.indexOf("--tmlim") + 1]);`;
  withSolver(script, "glpsol");
  // This GLPK reports the seconds that it was given as its bound.
  expect((await runOutsideSolver("glpk", PROGRAM, { timeLimit: 100.99 })).bound).toBeCloseTo(-101, 5);
});

it("ends a solver that ignores its time limit and the interrupt", async () => {
  const temporary = withSolver('process.on("SIGINT", () => {}); setTimeout(() => {}, 1e6);');
  const result = await runOutsideSolver("cbc", PROGRAM, { timeLimit: 0 });
  expect(result).toEqual({ status: "unknown", point: undefined, bound: -Infinity });
  expect(readdirSync(temporary)).toEqual([]);
});

/** As on Windows, any signal ends a process at once. */
function asOnWindows() {
  const { platform } = process;
  const kill = vi.spyOn(ChildProcess.prototype, "kill").mockImplementation(function (this: ChildProcess) {
    return process.kill(this.pid!, "SIGKILL");
  });
  Object.defineProperty(process, "platform", { value: "win32" });
  onTestFinished(() => {
    Object.defineProperty(process, "platform", { value: platform });
    kill.mockRestore();
  });
  return kill;
}

it("on Windows, waits for the solution of a solver that overruns its time limit", async () => {
  withSolver(`setTimeout(() => { ${writing(HIGHS_AT_LIMIT)} }, 3000);`, "highs");
  const kill = asOnWindows();
  const result = await runOutsideSolver("highs", PROGRAM, { timeLimit: 0 });
  expect(result).toMatchObject({ status: "feasible", point: Float64Array.of(1) });
  expect(kill).not.toHaveBeenCalled();
});

it("on Windows, keeps what a solver writes after Ctrl-C, and ends one that goes on", async () => {
  // This solver tells when it has started, and writes once the test tells of Ctrl-C, as the console would.
  const signs = folderWith();
  const [started, pressed] = ["started", "pressed"].map((name) => join(signs, name));
  const script = `const fs = require("node:fs"); fs.writeFileSync(${JSON.stringify(started)}, "");
    setInterval(() => { if (fs.existsSync(${JSON.stringify(pressed)})) { ${writing(HIGHS_AT_LIMIT)} process.exit(); } }, 10);`;
  const temporary = withSolver(script, "highs");
  asOnWindows();
  for (const reachesSolver of [false, true]) {
    rmSync(started, { force: true });
    const stop = new AbortController();
    const result = runOutsideSolver("highs", PROGRAM, { signal: stop.signal });
    await expect.poll(() => existsSync(started), { timeout: 60_000 }).toBe(true);
    stop.abort();
    if (reachesSolver) writeFileSync(pressed, "");
    expect((await result).status).toBe(reachesSolver ? "feasible" : "unknown");
    expect(readdirSync(temporary)).toEqual([]);
  }
});
