/** Each solver on the original nonlinear model, in a form that it reads. Its point is checked on the model. */
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Contender, Result, Row, Trial } from "./benchmark.js";
import { signOf } from "./broad-models.js";
import { proofSeconds } from "./judge.js";
import { checked, converted, parsed } from "./library.js";
import { costOf } from "./measure.js";
import { hasProductInRow, wcspFromOpb, withComplementRows } from "./wcsp.js";

const MOST_STRETCH = 5;
/** 128 + SIGSEGV. */
const SEGMENTATION_FAULT = 139;
/** toulbar2 keeps seven decimals of an energy. */
const UAI_UNIT = 1e-7;

export async function solveByDsc(trial: Trial, ...options: string[]): Promise<Result & { wallSeconds: number }> {
  const run = await trial.dsc("solve", "--json", "--time-limit", String(trial.limit), ...options);
  const { status, objective, bound, values } = JSON.parse(run.stdout);
  return {
    ...costOf(run),
    wallSeconds: run.wallSeconds,
    isProven: status === "optimal" || status === "infeasible",
    bound,
    pointHash: createHash("sha256").update(JSON.stringify({ values })).digest("hex").slice(0, 12),
    ...(objective === null ? { value: null } : checked(trial, JSON.stringify({ values }))),
  };
}

/** dsc's limit counts the clock. If a busy machine has cut a run short, it gets another with as much more time. */
export const onOneThread: Contender = {
  name: "dsc",
  isCompared: true,
  async run(trial) {
    // A baseline may be from before threads.
    const options = readFileSync(trial.cli).includes("--threads") ? ["--threads", "1"] : [];
    const first = await solveByDsc(trial, ...options);
    const stretch = Math.min(MOST_STRETCH, trial.limit / first.seconds);
    const wasShort = !first.isProven && first.wallSeconds >= trial.limit && stretch > 1.2;
    return wasShort ? solveByDsc({ ...trial, limit: stretch * trial.limit }, ...options) : first;
  },
};

export function written({ folder }: Trial, name: string, text: string | undefined): string {
  if (text === undefined) throw new Error("its format cannot hold the model");
  writeFileSync(join(folder, name), text);
  return name;
}

export async function solveByScip(trial: Trial): Promise<Result> {
  const { file, folder, limit } = trial;
  const input = ["lp", "pip", "opb"].includes(file.format)
    ? file.path
    : written(trial, "model.pip", converted(file, "pip"));
  const script = `set timing clocktype 1 set limits time ${limit} read "${input}" optimize write solution scip.sol quit`;
  const first = await trial.run("scip", "-c", script);
  // SCIP 10.1 can crash while it looks for symmetry.
  const run =
    first.status === SEGMENTATION_FAULT ? await trial.run("scip", "-c", `set misc usesymmetry 0 ${script}`) : first;
  const bound = Number(/^Dual Bound\s*:\s*(\S+)/m.exec(run.stdout)?.[1]);
  return {
    ...costOf(run),
    version: /SCIP version (\S+)/.exec(run.stdout)?.[1],
    isProven: /problem is solved/.test(run.stdout),
    bound: Math.abs(bound) < 1e20 ? bound : null,
    ...checked(trial, readFileSync(join(folder, "scip.sol"), "utf8")),
  };
}

export async function solveByToulbar2(trial: Trial, ...flags: string[]): Promise<Result> {
  const given = toulbar2Input(trial);
  if (given === undefined) return { seconds: 0, fault: "cannot read" };
  const { input, unit } = given;
  const run = await trial.run("toulbar2", input, `-timer=${trial.limit}`, "-s=3", ...flags);
  const answer = {
    ...costOf(run),
    version: /version : ([\d.]+)/.exec(run.stdout)?.[1],
    isProven: /^(Optimum:|No solution)/m.test(run.stdout) && !/Time limit/i.test(run.stdout),
  };
  const listing = [...run.stdout.matchAll(/^New solution.*\n(.*)/gm)].at(-1)?.[1];
  if (listing === undefined) return { ...answer, value: null };
  const { variables } = parsed(trial.file);
  const isNetwork = ["uai", "wcsp"].includes(trial.file.format);
  const values = Object.fromEntries(variables.map((name) => [name, 0]));
  for (const [at, entry] of listing.trim().split(/\s+/).entries()) {
    // Only in OPB is the order that of first use, and products have variables of their own.
    const place = input.endsWith(".opb") ? Number(/^x(\d+)=/.exec(entry)?.[1]) - 1 : at;
    const value = Number(/\d+$/.exec(entry)?.[0]);
    const name = isNetwork ? `x[${at}]` : variables[place];
    // A network's variable with more than two values has a binary for each.
    if (name in values) values[name] = value;
    else if (isNetwork) values[`x[${at},${value}]`] = 1;
  }
  const { value, fault } = checked(trial, JSON.stringify({ values }));
  const isOpen = typeof value === "number" && !answer.isProven;
  return { ...answer, value, fault, bound: isOpen ? toulbar2Bound(trial, run.stdout, value, unit) : null };
}

/** The log's last lower bound and solution are in toulbar2's own costs, so only their difference carries over. */
function toulbar2Bound({ model }: Trial, log: string, value: number, unit: number): number | null {
  const last = (line: RegExp): number => Number([...log.matchAll(line)].at(-1)?.[1]);
  const gap = last(/^New solution: (\S+)/gm) - last(/^(?:Optimality gap|Initial lower and upper bounds): \[([^,]+),/gm);
  return Number.isNaN(gap) ? null : value - signOf(model) * unit * gap;
}

/** `unit` is what a cost of 1 is worth in the model's objective. Undefined if toulbar2 has no format for the model. */
function toulbar2Input(trial: Trial): { input: string; unit: number } | undefined {
  const { path, format } = trial.file;
  if (format === "uai") return { input: path, unit: UAI_UNIT };
  if (format === "wcsp" || (format === "wcnf" && /^p wcnf/m.test(readFileSync(path, "utf8"))))
    return { input: path, unit: 1 };
  const opb = converted(trial.file, "opb");
  if (opb === undefined) return undefined;
  const wcsp = wcspFromOpb(opb);
  if (wcsp === undefined && hasProductInRow(opb)) return undefined;
  return {
    input: wcsp ? written(trial, "model.wcsp", wcsp) : written(trial, "model.opb", withComplementRows(opb)),
    unit: Math.abs(Number(/^\*\s+Obj\. scale\s*: (\S+)/m.exec(opb)?.[1] ?? 1)),
  };
}

/** Of the contenders "toulbar2" and "toulbar2 tree". */
export function betterToulbar2(row: Row): string {
  const cost = (name: string): number => (row.results[name]?.value ?? NaN) * (row.model.sense === "max" ? -1 : 1);
  const [plain, tree] = [proofSeconds(row, "toulbar2"), proofSeconds(row, "toulbar2 tree")];
  return tree < plain || (plain === Infinity && cost("toulbar2 tree") < cost("toulbar2"))
    ? "toulbar2 tree"
    : "toulbar2";
}
