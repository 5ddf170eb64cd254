import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { some, upTo } from "../../test/fuzz/medium/model.js";
import { randomSource, type Random } from "../../test/support/random-models.js";
import type { Benchmark, Model, Result, Row, Trial } from "../support/benchmark.js";
import { bestValue, figure, outcome, shortNumber } from "../support/columns.js";
import { prepared } from "../support/instances.js";
import { proofSeconds } from "../support/judge.js";
import { solveByDsc } from "../support/solvers.js";
import { specialistModels } from "../support/specialist-models.js";

/** The plain model's optimum: its value, and the names of the binaries that are 1 and 0. */
interface Plain {
  readonly objective: number;
  readonly ones: string[];
  readonly zeros: string[];
}

/** What the part declares, adds to the objective, and asks in a row. */
type Part = (plain: Plain, random: Random) => { declaration?: string; cost?: string; row: string };

/** A weighted sum of half of the binaries, and nine tenths of its value at the plain optimum. */
function longSum({ ones, zeros }: Plain, random: Random): [sum: string, limit: number] {
  const [on, off] = [ones, zeros].map((names) =>
    some(random, names, Math.ceil(names.length / 2)).map((name) => ({ name, weight: random.int(1, 9) })),
  );
  const value = on.reduce((sum, { weight }) => sum + weight, 0);
  return [[...on, ...off].map(({ name, weight }) => `${weight}*${name}`).join(" + "), Math.floor(0.9 * value)];
}

const priceOf = ({ objective }: Plain): number => Math.ceil(Math.abs(objective) / 1000);

const PARTS: Record<string, Part> = {
  "linear row": (plain, random) => ({ row: longSum(plain, random).join(" <= ") }),
  "row with products"({ ones, zeros }, random) {
    const pairs = upTo(10).map((at) => some(random, at < 3 ? ones : [...ones, ...zeros], 2).join("*"));
    return { row: `${pairs.join(" + ")} <= 2` };
  },
  "small integer"(plain, random) {
    const members = [...some(random, plain.ones, 5), ...some(random, plain.zeros, 5)];
    const cost = `${priceOf(plain)}*extra*(1 + ${members[0]})`;
    return { declaration: "integer extra in [0, 3]", cost, row: `${members.join(" + ")} <= 3 + extra` };
  },
  "continuous variable"(plain, random) {
    const [sum, limit] = longSum(plain, random);
    const row = `${sum} <= ${limit} + 2.5*extra`;
    return { declaration: "continuous extra in [0, 20]", cost: `${priceOf(plain)}*extra`, row };
  },
};

export const foreignParts: Benchmark = {
  name: "foreign-parts",
  title: "A specialist's model with one foreign part",
  method: `CPU seconds of \`dsc solve\` on one thread, on a generated model for each specialist, and then on the same model with one
more part. Each part has a row that the plain optimum breaks, unless it pays for the new variable. The target is at most 3 times the
plain time, plus 2 s.`,
  models: {
    standard: () => withParts(specialistModels("short")),
    quick: () => withParts(specialistModels("short").slice(0, 1)),
  },
  contenders: [{ name: "dsc", isCompared: true, run }],
  columns: {
    "Plain optimum": (row) => shortNumber(plainOf(row).objective),
    Optimum: bestValue,
    Plain: figure("dsc", ({ figures }) => figures?.plainSeconds, 2),
    "With the part": outcome("dsc"),
    "Within the target": (row) => (isWithinTarget(row) ? "yes" : "no"),
  },
  summary(rows) {
    const changed = rows.filter((row) => row.best !== undefined && row.best !== plainOf(row).objective);
    return `${rows.filter(isWithinTarget).length} of ${rows.length} are within the target. The part changes the optimum of ${changed.length}.`;
  },
};

function withParts(models: Model[]): Model[] {
  return models.flatMap((model) => Object.keys(PARTS).map((part) => ({ ...model, name: `${model.name} + ${part}` })));
}

function plainOf({ results }: Row): { objective: number; seconds: number } {
  const { plainObjective = NaN, plainSeconds = NaN } = results.dsc?.figures ?? {};
  return { objective: plainObjective, seconds: plainSeconds };
}

function isWithinTarget(row: Row): boolean {
  return proofSeconds(row, "dsc") <= 3 * plainOf(row).seconds + 2;
}

async function run(trial: Trial): Promise<Result> {
  const first = await trial.dsc("solve", "--json", "--threads", "1", "--time-limit", String(trial.limit));
  const { status, objective, values } = JSON.parse(first.stdout);
  if (status !== "optimal") throw new Error("the plain model is not proven");
  const [zeros, ones] = [0, 1].map((value) => Object.keys(values).filter((name) => values[name] === value));
  const part = PARTS[trial.model.name.split(" + ")[1]];
  const { declaration = "", cost = "0", row } = part({ objective, ones, zeros }, randomSource(0));
  const text = readFileSync(trial.file.path, "utf8").replace("minimize", `${declaration}\nminimize ${cost} +`);
  const path = join(trial.folder, "variant.dsm");
  writeFileSync(path, `${text}constraint ${row}\n`);
  const result = await solveByDsc(trial.on(prepared(path, "dsm")), "--threads", "1");
  return { ...result, figures: { plainObjective: objective, plainSeconds: first.seconds } };
}
