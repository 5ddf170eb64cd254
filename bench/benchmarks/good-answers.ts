import type { Benchmark, Model, Result, Row } from "../support/benchmark.js";
import {
  bestKnown,
  broad,
  largeEveryday,
  percentOff,
  shortfall,
  signOf,
  smallEveryday,
  targetOf,
} from "../support/broad-models.js";
import { shortNumber } from "../support/columns.js";
import { markdownTable, median } from "../support/report.js";
import { improveByDsc } from "../support/watched-solve.js";

const SEEDS = [1, 2, 3];
const SMALL_SECONDS = 5;
const SECONDS = 10;

const SMALL_EVERYDAY = /^(?!large|prove\/)/;
const LARGE = /^large/;

interface Target {
  readonly claim: string;
  readonly models: RegExp;
  readonly isMet: (row: Row) => boolean;
  /** On how many of the models; all by default. */
  readonly needed?: number;
}

const isBestKnown = (row: Row): boolean => medianOf(row, shortfallOf) <= 0;

function within(percent: number, names: string[]): Target {
  return {
    claim: `Within ${percent} % on ${names.map((name) => `\`${name}\``).join(" and ")}`,
    models: new RegExp(`^large/(${names.join("|")})\\.`),
    isMet: (row) => percentOff(row.model, medianOf(row, shortfallOf)) <= percent,
  };
}

const TARGETS: readonly Target[] = [
  { claim: "A solution within 1 s of reading", models: /./, isMet: (row) => medianOf(row, firstSolution) <= 1 },
  { claim: "The best known value on the small everyday models", models: SMALL_EVERYDAY, isMet: isBestKnown },
  { claim: "At least the listed value on the large everyday models", models: /^large-/, isMet: isBestKnown },
  within(0.02, ["G14", "G22"]),
  within(0.1, ["G55"]),
  within(0.25, ["G81"]),
  within(0.05, ["tho40", "sko64"]),
  within(0.5, ["tai30a"]),
  within(1.2, ["tai100a"]),
  { claim: "The best known value on the diversity model", models: /^large\/SOM/, isMet: isBestKnown },
  { claim: "Within 1 on the independent sets", models: /^large\/mis/, isMet: (row) => medianOf(row, shortfallOf) <= 1 },
  { claim: "A gap under 8 % on `G22`", models: /^large\/G22\./, isMet: (row) => medianOf(row, percentGap) < 8 },
  { claim: "The best known value on 22 models of `prove`", models: /^prove\//, isMet: isBestKnown, needed: 22 },
  { claim: "Under 1 GB", models: /./, isMet: (row) => peakMegabytes(row) * 2 ** 20 < 1e9 },
];

export const goodAnswers: Benchmark = {
  name: "good-answers",
  title: "Good answers in a few seconds",
  method: `The library's \`solve\` on one thread, with the seeds ${SEEDS.join(", ")}. Times are by the clock, as in \`--time-limit\`, with the start of
Node and reading, and need an idle machine, on whose second core Node compiles. Gzipped files are unpacked beforehand. The limit is ${SMALL_SECONDS} s on the small everyday models and ${SECONDS} s on the others.
A run on a model whose name begins with \`large\` goes on to the limit or a proof. Any other also stops at the best known value, so its
bound, gap and memory are those of that moment.

Each figure is the median over the seeds, but for memory, which is the highest peak. **Off** is the distance from the best known
value, and negative for a better one. **Gap** is |value − bound| / |value|. **First** is the time from the end of reading to the first
solution, and **Reached** the time from the start to the best known value. A dash means that there is none.`,
  hasOwnLimits: true,
  isWallClock: true,
  models: { standard: () => [...smallEveryday(), ...largeEveryday(), ...broad("large"), ...broad("prove")] },
  contenders: SEEDS.map((seed) => ({
    name: `seed ${seed}`,
    run(trial) {
      const { name } = trial.model;
      const limit = SMALL_EVERYDAY.test(name) ? SMALL_SECONDS : SECONDS;
      return improveByDsc(
        { ...trial, limit },
        { seed, isByClock: true, target: LARGE.test(name) ? undefined : targetOf(trial.model) },
      );
    },
  })),
  columns: {
    "Best known": ({ model }) => shortNumber(bestKnown(model)),
    Value: (row) => faultOf(row) ?? shown(signOf(row.model) * medianOf(row, minimisedValue), shortNumber),
    "Off, %": (row) => offCell(row),
    Bound: (row) => shown(-signOf(row.model) * medianOf(row, negatedBound), shortNumber),
    "Gap, %": (row) => shown(medianOf(row, percentGap), decimals(1)),
    "First, s": (row) => shown(medianOf(row, firstSolution), decimals(2)),
    "Reached, s": (row) => shown(medianOf(row, reachedAt), decimals(2)),
    MB: (row) => shown(peakMegabytes(row), decimals(0)),
  },
  summary(rows) {
    const lines = TARGETS.flatMap(({ claim, models, isMet, needed }) => {
      const tried = rows.filter(({ model }) => models.test(model.name));
      const missed = tried.filter((row) => faultOf(row) !== undefined || !isMet(row));
      const count = tried.length - missed.length;
      const verdict = count >= (needed ?? tried.length) ? "yes" : "no";
      const names = missed.map(({ model }) => model.name.replace(/^.*\/|\..*$/g, ""));
      return tried.length === 0 ? [] : [[claim, `${count} of ${tried.length}`, verdict, names.join(", ")]];
    });
    return markdownTable(["Target", "Models", "Met", "Missed on"], lines);
  },
};

/** A figure of one run. Less is better, and Infinity stands for none, so that a median is defined. */
type Figure = (run: Result, model: Model) => number;

const runsOf = ({ results }: Row): Result[] => Object.values(results).filter((run) => run !== undefined);
const faultOf = (row: Row): string | undefined => runsOf(row).find(({ fault }) => fault !== undefined)?.fault;
const medianOf = (row: Row, figure: Figure): number => median(runsOf(row).map((run) => figure(run, row.model)));
const peakMegabytes = (row: Row): number => Math.max(...runsOf(row).map(({ megabytes = Infinity }) => megabytes));

const valueOf = ({ improvements }: Result): number | undefined => improvements?.at(-1)?.[1];
const shortfallOf: Figure = (run, model) => shortfall(model, valueOf(run));
const minimisedValue: Figure = (run, model) => signOf(model) * (valueOf(run) ?? signOf(model) * Infinity);
const negatedBound: Figure = ({ figures }, model) => -signOf(model) * (figures?.bound ?? -signOf(model) * Infinity);

const firstSolution: Figure = ({ improvements, figures }) =>
  (improvements?.[0]?.[0] ?? Infinity) - (figures?.read ?? 0);

const reachedAt: Figure = ({ improvements }, model) =>
  improvements?.find(([, value]) => shortfall(model, value) <= 0)?.[0] ?? Infinity;

function percentGap(run: Result): number {
  const [value, bound] = [valueOf(run), run.figures?.bound];
  if (value === undefined || bound === undefined) return Infinity;
  return value === bound ? 0 : (100 * Math.abs(value - bound)) / Math.abs(value);
}

function offCell(row: Row): string {
  const difference = medianOf(row, shortfallOf);
  const percent = percentOff(row.model, difference);
  if (Number.isFinite(difference) && !Number.isFinite(percent)) return "∞";
  return shown(percent, (figure) => String(Number(figure.toPrecision(3))));
}

const decimals = (digits: number) => (figure: number) => figure.toFixed(digits);
const shown = (figure: number, write: (figure: number) => string): string =>
  Number.isFinite(figure) ? write(figure) : "–";
