/**
 * CP-SAT, SCIP and MQLib as heuristics: the values that each has as its CPU time passes. Their clocks start once they
 * hold the model, so neither converting it nor reading the longer file counts against them.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import type { Improvement, Result, Trial } from "./benchmark.js";
import { targetOf } from "./broad-models.js";
import { slackOf } from "./judge.js";
import { checked, converted, parsed } from "./library.js";
import { succeeded } from "./measure.js";
import { written } from "./solvers.js";

export const MEMORY_GIGABYTES = 6;
export const ORTOOLS_PYTHON = process.env.ORTOOLS_PYTHON || "ortools-python";
export const MQLIB_HEURISTICS: Readonly<Record<string, string | undefined>> = {
  maxcut: "BURER2002",
  biqmac: "PALUBECKIS2004bMST2",
};

export const MEMORY_CAP = `--as=${MEMORY_GIGABYTES * 2 ** 30}`;
const CP_SAT_SCRIPT = fileURLToPath(new URL("cp-sat.py", import.meta.url));
/** The status of a process that its CPU timer has ended: 128 + SIGPROF. */
export const OUT_OF_TIME = 155;
/** For reading, and for a step in which SCIP does not look at its clock. */
const SCIP_GRACE_SECONDS = 20;
/** MQLib's limit counts the clock, so it is given this many times as long. */
const MQLIB_STRETCH = 2;
const SAMPLE_MILLISECONDS = 10;

export async function improveByCpSat(trial: Trial): Promise<Result> {
  const { model, file, folder, limit } = trial;
  const input = written(trial, "model.opb", converted(file, "opb"));
  const words = [input, file.format, String(limit), String(targetOf(model))];
  const run = await trial.run("prlimit", MEMORY_CAP, ORTOOLS_PYTHON, CP_SAT_SCRIPT, ...words);
  if (run.status !== OUT_OF_TIME) succeeded(run);
  const [version, ...lines] = run.stdout.trim().split("\n");
  const improvements = lines.map((line) => line.split(" ").map(Number) as Improvement);
  const bits = lines.length === 0 ? [] : [...readFileSync(join(folder, "point.txt"), "utf8")].map(Number);
  // A build from source has the patch number 9999.
  return { seconds: run.seconds, version: version.replace(/\.\d+$/, ""), ...confirmed(trial, improvements, bits) };
}

/**
 * SCIP's log shows the value of a variable that only bounds a nonlinear objective, often loosely. So the solve is
 * halted at each of the `times`, and its point is evaluated on the model.
 */
export async function improveByScip(trial: Trial, times: readonly number[]): Promise<Result> {
  const { model, file, folder, limit } = trial;
  const script = [
    "set emphasis feasibility set presolving emphasis fast set timing clocktype 1",
    `read ${written(trial, "model.pip", converted(file, "pip"))} set limits primal ${targetOf(model)}`,
    ...times.map((time) => `set limits time ${time} optimize write solution ${time}.sol`),
    "quit",
  ].join(" ");
  const cpuCap = limit + SCIP_GRACE_SECONDS;
  const run = await trial.run("prlimit", MEMORY_CAP, `--cpu=${cpuCap}`, "scip", "-c", script);
  if (run.seconds < limit) succeeded(run);
  const points = times.flatMap((time) => {
    const path = join(folder, `${time}.sol`);
    const answer = existsSync(path) ? readFileSync(path, "utf8") : "";
    return answer.includes("objective value:") ? [{ time, ...checked(trial, answer) }] : [];
  });
  return {
    seconds: run.seconds,
    version: /SCIP version (\S+)/.exec(run.stdout)?.[1],
    value: points.at(-1)?.value ?? null,
    fault: points.find(({ fault }) => fault !== undefined)?.fault,
    improvements: points.flatMap(({ time, value }) => (typeof value === "number" ? [[time, value]] : [])),
  };
}

/** MQLib maximises, and prints its history only at the end, by the clock. */
export async function improveByMqlib(trial: Trial): Promise<Result> {
  const { file, limit } = trial;
  const isCut = file.format === "maxcut";
  const input = isCut ? ["-fM", file.path] : ["-fQ", written(trial, "negated.txt", negated(file.path))];
  const wallLimit = MQLIB_STRETCH * limit;
  const words = ["-h", MQLIB_HEURISTICS[file.format] ?? "", ...input, "-r", String(wallLimit), "-s", "1", "-nv", "-ps"];
  const { stdout, cpuBeforeEnd } = await runRationed(trial, ["prlimit", MEMORY_CAP, "MQLib", ...words], wallLimit);
  const [, runtime, history, point] = /,([^,]+),\[(.*)\]\s+Solution:\s+(.*)/.exec(stdout) ?? [];
  if (point === undefined) throw new Error(stdout.slice(0, 200));
  const cpuAt = (time: number): number => cpuBeforeEnd(Number(runtime) - time) - cpuBeforeEnd(Number(runtime));
  const seconds = cpuAt(Number(runtime));
  if (seconds < limit) throw new Error("the machine was too busy");
  const improvements = history.split(";").map((entry): Improvement => {
    const [value, time] = entry.split(":").map(Number);
    return [cpuAt(time), isCut ? value : -value];
  });
  const bits = point.split(" ").map((side) => Number(side === "1"));
  return { seconds, ...confirmed(trial, improvements, bits) };
}

/** Biq Mac's layout with the other sign, which is MQLib's. */
function negated(path: string): string {
  const entry = /^(\d+ \d+) (\S+)/gm;
  return readFileSync(path, "utf8").replace(entry, (_, pair, weight) => `${pair} ${-Number(weight)}`);
}

/**
 * Runs a program of one thread that ends by itself after `wallLimit` seconds, and suspends it until then once it has had
 * its CPU time. `cpuBeforeEnd` tells how much it had used so many seconds before it ended.
 */
async function runRationed({ folder, limit }: Trial, [program, ...words]: string[], wallLimit: number) {
  const child = spawn(program, words, { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  const now = (): number => performance.now() / 1000;
  const samples = [{ wall: now(), cpu: 0 }];
  const sampler = setInterval(() => {
    const cpu = Number(readFileSync(`/proc/${child.pid}/schedstat`, "utf8").split(" ")[0]) / 1e9;
    samples.push({ wall: now(), cpu });
    // The extra second is for reading.
    if (cpu > limit + 1) child.kill(now() < samples[0].wall + wallLimit ? "SIGSTOP" : "SIGCONT");
  }, SAMPLE_MILLISECONDS);
  const [stdout] = await Promise.all([text(child.stdout), once(child, "exit").finally(() => clearInterval(sampler))]);
  const end = now();
  const cpuBeforeEnd = (seconds: number): number => samples.findLast(({ wall }) => wall <= end - seconds)?.cpu ?? 0;
  return { stdout, cpuBeforeEnd };
}

/** A log counts only if its last point has its last value on the model. */
function confirmed(trial: Trial, improvements: Improvement[], bits: readonly number[]): Omit<Result, "seconds"> {
  const logged = improvements.at(-1)?.[1];
  if (logged === undefined) return { value: null, improvements };
  const values = Object.fromEntries(parsed(trial.file).variables.map((name, at) => [name, bits[at]]));
  const { value, fault } = checked(trial, JSON.stringify({ values }));
  const isTrue = Math.abs((value ?? NaN) - logged) <= slackOf(trial.model, logged);
  return { value, improvements, fault: fault ?? (isTrue ? undefined : `logged ${logged} for ${value}`) };
}
