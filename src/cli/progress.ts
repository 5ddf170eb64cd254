/** One line of progress on standard error, rewritten in place: only on a terminal, and only once work is slow. */
import type { Progress } from "../model/progress.js";
import { printable } from "../report/diagnostic-text.js";
import { relativeGapOf } from "../report/solution-result.js";
import { shortNumber } from "../report/wording.js";
import { writeStream } from "./standard-streams.js";

const QUIET_SECONDS = 0.5;
const REFRESH_SECONDS = 0.1;
const ERASE_LINE = "\r\u001b[K";

let shown: { at: number; stage: string } | undefined;

export function showProgress({ stage, objective, bound }: Progress): void {
  const now = process.uptime();
  if (now < QUIET_SECONDS || !process.stderr.isTTY || process.env.TERM === "dumb") return;
  if (shown?.stage === stage && now - shown.at < REFRESH_SECONDS) return;
  const parts = [`${now.toFixed(0)} s`, stage];
  const hasObjective = objective !== undefined && Number.isFinite(objective);
  const hasBound = bound !== undefined && Number.isFinite(bound);
  if (hasObjective) parts.push(`best ${shortNumber(objective)}`);
  if (hasBound) parts.push(`bound ${shortNumber(bound)}`);
  const gap = hasObjective && hasBound ? relativeGapOf(objective, bound) : null;
  if (gap !== null) parts.push(`gap ${(100 * gap).toFixed(2)}%`);
  // A line that wraps could not be erased.
  writeStream("stderr", ERASE_LINE + printable(parts.join("  ")).slice(0, (process.stderr.columns || 80) - 1));
  shown = { at: now, stage };
}

export function clearProgress(): void {
  if (shown !== undefined) writeStream("stderr", ERASE_LINE);
  shown = undefined;
}
