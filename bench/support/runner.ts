/** Runs a benchmark's contenders on its models, in turns, and returns the checked rows. */
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Benchmark, Contender, Model, Result, Row, Trial } from "./benchmark.js";
import type { Journal } from "./journal.js";
import { judged } from "./judge.js";
import { measure, succeeded } from "./measure.js";

/** Git ignores it. */
export const OUT = fileURLToPath(new URL("../out", import.meta.url));
/** Limits count CPU time, which on a busy machine passes more slowly than the clock. */
const killAfter = (limit: number): number => 120 + 5 * limit;

/** A contender with the build that it uses. */
export interface Entrant {
  readonly name: string;
  readonly contender: Contender;
  readonly cli: string;
  /** Identifies its results in the journal. */
  readonly key: string;
}

export interface Plan {
  readonly benchmark: Benchmark;
  readonly models: readonly Model[];
  readonly entrants: readonly Entrant[];
  readonly limit: number;
  readonly repeats: number;
  readonly jobs: number;
  readonly journal: Journal | undefined;
  /** Which to run: those that the journal lacks, all, or none. */
  readonly runs: "missing" | "all" | "none";
}

export async function runBenchmark(plan: Plan): Promise<Row[]> {
  const rows: Row[] = [];
  const pending = plan.models.entries();
  async function work(): Promise<void> {
    for (const [at, model] of pending) rows[at] = judged(model, await runModel(plan, model), plan.limit);
  }
  await Promise.all(Array.from({ length: plan.benchmark.isWallClock ? 1 : plan.jobs }, work));
  return rows.filter(({ results }) => Object.keys(results).length > 0);
}

async function runModel(plan: Plan, model: Model): Promise<Row["results"]> {
  const { benchmark, limit, repeats, journal, runs } = plan;
  const limitOf = ({ contender }: Entrant): number => Math.min(limit, contender.limit ?? Infinity);
  const keyOf = (entrant: Entrant): string =>
    `${model.name} | ${entrant.key} | ${limitOf(entrant)} s | ${repeats} runs`;
  const results: Record<string, Result> = {};
  const due = new Map<Entrant, Result[]>();
  for (const entrant of plan.entrants.filter(({ contender }) => contender.takes?.(model) ?? true)) {
    const earlier = runs === "all" ? undefined : journal?.get(keyOf(entrant));
    if (earlier !== undefined) results[entrant.name] = { ...earlier, isReused: true };
    else if (runs !== "none") due.set(entrant, []);
  }
  if (due.size === 0) return results;

  await inScratch(async (modelFolder) => {
    const file = model.prepare(modelFolder);
    for (let turn = 0; turn < repeats; turn++) {
      // Every other turn is reversed, so that a drift in the machine's load falls on all alike.
      for (const [entrant, made] of turn % 2 === 0 ? due : [...due].reverse()) {
        const setting = { model, file, limit: limitOf(entrant), cli: entrant.cli };
        made.push(await inScratch((folder) => attempt(entrant, trialOf({ ...setting, folder }))));
        if (made.length < repeats) continue;
        const result = (results[entrant.name] = typical(model, made, limit));
        journal?.add(keyOf(entrant), result);
        console.error(
          `${benchmark.name}, ${model.name}, ${entrant.name}: ${result.fault ?? `${result.seconds.toFixed(2)} s`}`,
        );
      }
    }
  });
  return results;
}

async function inScratch<Value>(work: (folder: string) => Promise<Value>): Promise<Value> {
  mkdirSync(OUT, { recursive: true });
  const folder = mkdtempSync(join(OUT, "scratch-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function trialOf(setting: Omit<Trial, "dsc" | "run" | "on">): Trial {
  const { file, folder, limit, cli } = setting;
  const run: Trial["run"] = (...command) => measure(command, folder, killAfter(limit));
  const dsc: Trial["dsc"] = async (command, ...options) =>
    succeeded(await run(process.execPath, cli, command, ...file.args, ...options));
  return { ...setting, run, dsc, on: (other) => trialOf({ ...setting, file: other }) };
}

async function attempt({ contender }: Entrant, trial: Trial): Promise<Result> {
  try {
    return await contender.run(trial);
  } catch (error) {
    return { seconds: trial.limit, fault: `failed: ${(error as Error).message}` };
  }
}

/** The run of median time, unless one has a fault. */
function typical(model: Model, made: readonly Result[], limit: number): Result {
  const checked = judged(model, Object.fromEntries(made.entries()), limit).results;
  const faulty = Object.values(checked).find((result) => result?.fault !== undefined);
  return faulty ?? made.toSorted((a, b) => a.seconds - b.seconds)[(made.length - 1) >> 1];
}
