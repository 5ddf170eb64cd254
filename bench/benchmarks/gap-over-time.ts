import type { Benchmark, Contender, Model, Row } from "../support/benchmark.js";
import { bestKnown, broad, largeEveryday, percentOff, shortfallAfter, targetOf } from "../support/broad-models.js";
import { shortNumber } from "../support/columns.js";
import {
  improveByCpSat,
  improveByMqlib,
  improveByScip,
  MEMORY_GIGABYTES,
  MQLIB_HEURISTICS,
  ORTOOLS_PYTHON,
} from "../support/improving-peers.js";
import { versionNotes } from "../support/report.js";
import { improveByDsc } from "../support/watched-solve.js";

const TIMES = [1, 10, 60];
/** Written out, these assignments have about 5.6 and 48 million products. */
const TOO_LARGE = /sko64|tai100a/;

const timesWithin = (limit: number): number[] => TIMES.filter((time) => time <= limit);
const isSmallEnough = ({ name }: Model): boolean => !TOO_LARGE.test(name);

const PEERS: Contender[] = [
  { name: "CP-SAT", needs: [ORTOOLS_PYTHON, "prlimit"], isPeer: true, takes: isSmallEnough, run: improveByCpSat },
  {
    name: "SCIP",
    needs: ["scip", "prlimit"],
    isPeer: true,
    takes: isSmallEnough,
    run: (trial) => improveByScip(trial, timesWithin(trial.limit)),
  },
  {
    name: "MQLib",
    needs: ["MQLib", "prlimit"],
    isPeer: true,
    takes: ({ format = "" }) => format in MQLIB_HEURISTICS,
    run: improveByMqlib,
  },
];
const CONTENDERS: Contender[] = [
  { name: "dsc", run: (trial) => improveByDsc(trial, { seed: 1, target: targetOf(trial.model) }) },
  ...PEERS,
];

export const gapOverTime: Benchmark = {
  name: "gap-over-time",
  title: "The gap over time, beside CP-SAT, SCIP and MQLib",
  method: `Each cell has the distance from the best known value, in percent, after ${TIMES.join(" / ")} CPU seconds of one run on one thread.
A dash means no solution yet. 0 means that value or a better one, and all but MQLib stop there. dsc's time includes starting Node and
reading. A peer's time starts once it holds the model, and it may use ${MEMORY_GIGABYTES} GiB.

- CP-SAT has one worker. On a linear model it keeps its defaults. On the others it runs its neighbourhood searches
  (\`interleave_search\`, \`use_lns_only\`) without probing or symmetry detection. It gets a Boolean for each edge of a cut,
  and otherwise Glover's form, with an integer for each variable's products.
- SCIP gets the quadratic model, with the emphasis on feasibility and fast presolving. It is halted at each of the times, and goes on
  once its point is written.
- MQLib runs ${MQLIB_HEURISTICS.maxcut} on cuts and ${MQLIB_HEURISTICS.biqmac} on QUBOs. It takes no constraints.

No peer gets a model of over two million products, which leaves out \`sko64\` and \`tai100a\`.`,
  models: { standard: () => [...broad("large"), ...largeEveryday()] },
  contenders: CONTENDERS,
  columns: {
    "Best known": ({ model }) => shortNumber(bestKnown(model)),
    ...Object.fromEntries(CONTENDERS.map(({ name }) => [name, (row: Row) => gapsCell(row, name)])),
  },
  summary: (rows) => [...versionNotes(rows, PEERS), ...standings(rows)].join(" "),
};

/** One for each time, and Infinity where there is no solution. Undefined without a run that counts. */
function gapsOf({ model, results, limit }: Row, contender: string): number[] | undefined {
  const { improvements, fault } = results[contender] ?? {};
  if (improvements === undefined || fault !== undefined) return undefined;
  return timesWithin(limit).map((time) => percentOff(model, Math.max(0, shortfallAfter(model, improvements, time))));
}

function gapsCell(row: Row, contender: string): string {
  const shown = (gap: number): string => (gap === Infinity ? "–" : String(Number(gap.toPrecision(gap < 10 ? 2 : 3))));
  return gapsOf(row, contender)?.map(shown).join(" / ") ?? row.results[contender]?.fault?.replace(/:.*/, "") ?? "";
}

function standings(rows: readonly Row[]): string[] {
  const contested = rows.flatMap((row) => {
    const theirs = PEERS.map(({ name }) => gapsOf(row, name)).filter((gaps) => gaps !== undefined);
    return row.results.dsc === undefined || theirs.length === 0 ? [] : [{ ours: gapsOf(row, "dsc"), theirs }];
  });
  if (contested.length === 0) return [];
  const counts = timesWithin(rows[0].limit).map((time, at) => {
    const held = contested.filter(({ ours }) => (ours?.[at] ?? Infinity) < Infinity);
    return `${held.filter(({ ours = [], theirs }) => theirs.every((gaps) => ours[at] <= gaps[at])).length} after ${time} s`;
  });
  return [
    `Of the ${contested.length} models that a peer takes, dsc has a solution as good as every peer's on ${counts.join(", ")}.`,
  ];
}
