/** Runs a program and measures the whole process. Needs GNU time (Debian's package `time`) and coreutils' timeout. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { text } from "node:stream/consumers";

export interface Measurement {
  wallSeconds: number;
  /** User and system time, over all threads. */
  seconds: number;
  megabytes: number;
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Reading extra certificates triples the start of any Node process, and has nothing to do with dsc. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function isInstalled(program: string): boolean {
  return (process.env.PATH ?? "").split(delimiter).some((folder) => existsSync(resolve(folder, program)));
}

/** `killAfter` counts seconds by the clock, and may be Infinity. */
export async function measure(command: readonly string[], folder: string, killAfter: number): Promise<Measurement> {
  const report = join(folder, "time.txt");
  // In the foreground, Ctrl-C reaches the program.
  const limited = ["timeout", "--foreground", "--kill-after=2", String(killAfter), ...command];
  const start = performance.now();
  const child = spawn("time", ["--quiet", "-f", "%U %S %M", "-o", report, ...limited], {
    cwd: folder,
    env: ENVIRONMENT,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  const wallSeconds = (performance.now() - start) / 1000;
  const [user, system, kilobytes] = readFileSync(report, "utf8").trim().split(" ").map(Number);
  return { wallSeconds, seconds: user + system, megabytes: kilobytes / 1024, status, stdout, stderr };
}

export function succeeded(measurement: Measurement): Measurement {
  if (measurement.status === 0) return measurement;
  const { status, stdout, stderr } = measurement;
  throw new Error(`status ${status}: ${(stderr || stdout).replace(/\s+/g, " ").trim().slice(0, 200)}`);
}

export function costOf({ seconds, megabytes }: Measurement): { seconds: number; megabytes: number } {
  return { seconds, megabytes };
}
