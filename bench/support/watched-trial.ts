/** One solve by a build's library on one thread, with the time of each improvement. It prints a `Watched`. */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type * as Library from "../../src/index.js";
import type { Improvement } from "./benchmark.js";

export interface WatchedTask {
  cli: string;
  path: string;
  format: string;
  seed: number;
  /** In seconds since the process began: of CPU time on all its threads, or else by the clock. */
  limit: number;
  isByClock?: boolean;
  /** The solve stops at a value that is as good. */
  target?: number;
}

export interface Watched {
  /** Seconds from the start of the process to the end of reading. */
  read: number;
  improvements: Improvement[];
  /** The last bound within the limit. */
  bound: number | null;
  result: Library.SolveResult;
}

const POLL_MILLISECONDS = 20;

const { cli, path, format, seed, limit, target, isByClock }: WatchedTask = JSON.parse(process.argv[2]);
const { parse, solve }: typeof Library = await import(new URL("index.js", pathToFileURL(cli)).href);

function elapsed(): number {
  if (isByClock) return process.uptime();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const model = parse(readFileSync(path), { file: path, format: format as Library.ParseOptions["format"] });
const log: Omit<Watched, "result"> = { read: elapsed(), improvements: [], bound: null };
const sign = model.sense === "max" ? -1 : 1;
const stop = new AbortController();

function note({ objective, bound }: { objective?: number | null; bound?: number | null }): void {
  const seconds = elapsed();
  if (seconds > limit) return stop.abort();
  log.bound = bound ?? log.bound;
  if (typeof objective !== "number" || objective === log.improvements.at(-1)?.[1]) return;
  log.improvements.push([seconds, objective]);
  if (target !== undefined && sign * (objective - target) <= 0) stop.abort();
}

const poll = setInterval(() => note({}), POLL_MILLISECONDS);
// dsc's own limit counts the clock, so it is only a last resort. Without any, a solve may give up early.
const timeLimit = 60 + 5 * limit;
const result = await solve(model, { threads: 1, seed, timeLimit, signal: stop.signal, onProgress: note });
note(result);
clearInterval(poll);
console.log(JSON.stringify({ ...log, result } satisfies Watched));
