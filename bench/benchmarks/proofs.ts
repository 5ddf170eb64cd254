import type { Benchmark, Contender, Model, Row } from "../support/benchmark.js";
import { broad, smallEveryday } from "../support/broad-models.js";
import { bestValue, outcome, OUTCOME_LEGEND } from "../support/columns.js";
import { MEMORY_GIGABYTES, ORTOOLS_PYTHON } from "../support/improving-peers.js";
import { proofSeconds } from "../support/judge.js";
import { provingPeer, solveByCpSat } from "../support/proving-peers.js";
import { markdownTable, versionNotes } from "../support/report.js";
import { betterToulbar2, onOneThread, solveByScip, solveByToulbar2 } from "../support/solvers.js";

const SECONDS = 120;
const PEER_SECONDS = 20;
const COUNTED_AT = [20, 120];

const SOLVERS = ["dsc", "SCIP", "CP-SAT", "toulbar2"];
const SETS = { "`broad/prove`": /^prove\//, "`everyday`": /^(?!prove\/)/ };

const isNetwork = ({ format }: Model): boolean => format === "uai" || format === "wcsp";

const PEERS: Contender[] = [
  provingPeer("SCIP", "scip", solveByScip),
  provingPeer("CP-SAT", ORTOOLS_PYTHON, solveByCpSat),
  provingPeer("toulbar2", "toulbar2", (trial) => solveByToulbar2(trial)),
  { ...provingPeer("toulbar2 tree", "toulbar2", (trial) => solveByToulbar2(trial, "-B=1", "-O=-3")), takes: isNetwork },
].map((peer) => ({ ...peer, limit: PEER_SECONDS }));

export const proofs: Benchmark = {
  name: "proofs",
  title: "Proofs, beside SCIP, CP-SAT and toulbar2",
  method: `Each solver has one thread. **The peers' limit is at most ${PEER_SECONDS} CPU seconds**, whatever dsc's is, so they are not counted at a later time.
They may use ${MEMORY_GIGABYTES} GiB. ${OUTCOME_LEGEND} Converting a model for a peer is not timed, and every solver's point is checked on the model.

- dsc runs as \`dsc solve --threads 1\`.
- SCIP gets the nonlinear model, and keeps its defaults. If it crashes, it starts afresh without symmetry detection.
- CP-SAT has one worker and \`linearization_level\` 2. Each distinct product, of any degree and in the objective or a row, is one Boolean
  with its clauses. An objective with long decimals is rounded, to 14 digits of its coefficients' sum. Its time includes Python's.
- toulbar2 reads the networks as they are, and has the better of its default search and \`-B=1 -O=-3\` on them. It gets the others
  as binaries, and "cannot read" those with long decimals, or with both products in rows and rows too wide for a table.

The published times are from other machines, and not limited to one thread.`,
  limit: SECONDS,
  models: { standard: () => [...broad("prove"), ...smallEveryday()] },
  contenders: [{ ...onOneThread, isCompared: false }, ...PEERS],
  columns: {
    "Best value": bestValue,
    ...Object.fromEntries(SOLVERS.map((solver) => [solver, (row: Row) => cellOf(row, solver)])),
    "Fastest published": ({ model }) => model.fastestPublished ?? "",
  },
  summary(rows) {
    const lines = Object.entries(SETS).flatMap(([set, names]) => {
      const members = rows.filter(({ model }) => names.test(model.name));
      const counts = (time: number): string[] => SOLVERS.map((solver) => proofCount(members, solver, time));
      return members.length === 0 ? [] : COUNTED_AT.map((time) => [set, `${time} s`, ...counts(time)]);
    });
    const notes = versionNotes(
      rows,
      PEERS.filter(({ name }) => SOLVERS.includes(name)),
    );
    return `${markdownTable(["Models", "Proven within", ...SOLVERS], lines)}\n\n${notes.join(" ")}`;
  },
};

const limitOf = ({ limit }: Row, solver: string): number => (solver === "dsc" ? limit : Math.min(limit, PEER_SECONDS));
const runOf = (row: Row, solver: string): string => (solver === "toulbar2" ? betterToulbar2(row) : solver);
const cellOf = (row: Row, solver: string): string =>
  outcome(runOf(row, solver))({ ...row, limit: limitOf(row, solver) });

function proofCount(rows: readonly Row[], solver: string, time: number): string {
  const tried = rows.filter(({ results }) => solver in results);
  if (tried.length === 0 || time > limitOf(tried[0], solver)) return "not run";
  return `${tried.filter((row) => proofSeconds(row, runOf(row, solver)) <= time).length} of ${tried.length}`;
}
