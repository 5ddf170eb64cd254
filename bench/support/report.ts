/** What benchmarks print: Markdown tables, averages, and the machine that they ran on. */
import { cpus, totalmem, type } from "node:os";
import type { Contender, Row } from "./benchmark.js";

export function markdownTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const lines = [header, header.map(() => "---"), ...rows];
  return lines.map((row) => `| ${row.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`).join("\n");
}

export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${cpus()[0]?.model.trim()}, ${cpus().length} cores, ${memory}, ${type()}, Node ${process.versions.node}`;
}

/** Sentences on the peers' releases, and on whether their results come from the journal. */
export function versionNotes(rows: readonly Row[], peers: readonly Contender[]): string[] {
  const versions = peers.flatMap(({ name }) => {
    const version = rows.map(({ results }) => results[name]?.version).find(Boolean);
    return version === undefined ? [] : [`${name} is version ${version}.`];
  });
  const isReused = rows.some(({ results }) => peers.some(({ name }) => results[name]?.isReused));
  return isReused ? [...versions, "The peers' results are reused from earlier runs on the same machine."] : versions;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
