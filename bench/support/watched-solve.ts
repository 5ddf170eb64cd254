/** dsc as a heuristic: a solve in a process of watched-trial.ts, which limits its time. */
import { transformSync } from "esbuild";
import { readFileSync } from "node:fs";
import type { Result, Trial } from "./benchmark.js";
import { checked } from "./library.js";
import { costOf, succeeded } from "./measure.js";
import { written } from "./solvers.js";
import type { Watched, WatchedTask } from "./watched-trial.js";

/** Translated here, because a loader in the process would count as dsc's time and memory. */
const SCRIPT = transformSync(readFileSync(new URL("watched-trial.ts", import.meta.url)), { loader: "ts" }).code;

/**
 * `value` and `bound` are those of the final answer, which is checked. It comes a moment after the limit, so tables
 * read `improvements` and the figure `bound`.
 */
export async function improveByDsc(
  trial: Trial,
  options: Pick<WatchedTask, "seed" | "target" | "isByClock">,
): Promise<Result> {
  const { cli, file, limit } = trial;
  const task: WatchedTask = { cli, path: file.path, format: file.format, limit, ...options };
  const run = succeeded(await trial.run(process.execPath, written(trial, "trial.mjs", SCRIPT), JSON.stringify(task)));
  const { read, improvements, bound, result }: Watched = JSON.parse(run.stdout);
  const { status, objective, values, stoppedBy } = result;
  if (stoppedBy === "time-limit") throw new Error("the machine was too busy");
  return {
    ...costOf(run),
    isProven: status === "optimal" || status === "infeasible",
    bound: result.bound,
    improvements,
    figures: { read, ...(bound !== null && { bound }) },
    ...(objective === null ? { value: null } : checked(trial, JSON.stringify({ values }))),
  };
}
