import type { Benchmark, Contender, Model } from "../support/benchmark.js";
import { everydayModels } from "../support/everyday-families.js";
import { bestValue, outcome, shortNumber } from "../support/columns.js";
import { proofSeconds } from "../support/judge.js";
import { isDense } from "../support/library.js";
import { byHand } from "../support/linear-solvers.js";
import { listed } from "../support/models.js";
import { geometricMean } from "../support/report.js";
import { betterToulbar2, onOneThread, solveByDsc, solveByScip, solveByToulbar2 } from "../support/solvers.js";

const EARLY_SECONDS = 10;
const CHECK_SECONDS = 5;
const QUICK = /G11|imgseg|pm1s_80|t3g5|ising2|10by10|3745|bern_25|3565|graphpart|factoring|EGFR|Grids_11|rwpms|large\//;

const scip: Contender = { name: "SCIP", needs: ["scip"], isPeer: true, run: solveByScip };
const toulbar2: Contender = {
  name: "toulbar2",
  needs: ["toulbar2"],
  isPeer: true,
  run: (trial) => solveByToulbar2(trial),
};

export const solve: Benchmark = {
  name: "solve",
  title: "`dsc solve`, against SCIP and toulbar2",
  method: `Each solver gets the original nonlinear model, and its answer is checked on the model. toulbar2 has the better of its
default search and its tree-decomposition search (\`-B=1 -O=-3\`). A number is the CPU time to a proof on one thread, and "unproven" is the
best known value with no proof. "By hand" is HiGHS on a good linear model of the same problem, where the set has one.`,
  models: {
    standard: () => listed("standard"),
    quick: () => listed("standard", QUICK),
    applied: () => listed("applied"),
    harder: () => listed("harder"),
  },
  contenders: [
    onOneThread,
    {
      name: "dsc early",
      takes: isDense,
      run: (trial) => solveByDsc({ ...trial, limit: Math.min(EARLY_SECONDS, trial.limit) }),
    },
    scip,
    toulbar2,
    {
      name: "toulbar2 tree",
      needs: ["toulbar2"],
      isPeer: true,
      run: (trial) => solveByToulbar2(trial, "-B=1", "-O=-3"),
    },
    byHand("HiGHS"),
  ],
  columns: {
    "Best value": bestValue,
    dsc: outcome("dsc"),
    SCIP: outcome("SCIP"),
    toulbar2: (row) => outcome(betterToulbar2(row))(row),
    "By hand": outcome("HiGHS by hand"),
    [`Dense: dsc's value in ${EARLY_SECONDS} s`]: ({ results }) => {
      const value = results["dsc early"]?.value;
      return typeof value === "number" ? shortNumber(value) : "";
    },
  },
  summary(rows) {
    const sparse = rows
      .filter(({ model }) => !isDense(model))
      .map((row) => ({
        ...row,
        ours: proofSeconds(row, "dsc"),
        theirs: Math.min(proofSeconds(row, "SCIP"), proofSeconds(row, betterToulbar2(row))),
      }));
    const proven = sparse.filter(({ theirs }) => theirs < Infinity);
    const missed = proven.filter(({ ours }) => ours === Infinity).map(({ model }) => model.name);
    const alone = sparse.filter(({ ours, theirs }) => ours < Infinity && theirs === Infinity);
    const counts = `Of ${sparse.length} sparse models a peer proves ${proven.length}; of those, dsc misses ${missed.join(", ") || "none"}. dsc alone proves ${alone.length}.`;
    const slow = proven.filter(({ theirs }) => theirs > 1);
    if (slow.length === 0) return counts;
    const mean = geometricMean(slow.map(({ ours, theirs, limit }) => theirs / Math.min(ours, limit)));
    return `${counts}\nOn the ${slow.length} that the better peer proves in over a second, dsc is ${mean.toFixed(1)} times as fast in the geometric mean (a miss counts as the limit).`;
  },
};

const isNetwork = ({ name }: Model): boolean => /\.uai$|^network/.test(name);

const columns = { "Best value": bestValue, dsc: outcome("dsc"), SCIP: outcome("SCIP"), toulbar2: outcome("toulbar2") };

export const solveConstrained: Benchmark = {
  name: "solve-constrained",
  title: "Published models with constraints or many values",
  method: `CPU seconds to a proof on one thread, start-up and reading included; "unproven" is the best known value with no proof.
toulbar2 gets the networks and SCIP the rest, each in its original nonlinear form.`,
  models: { standard: () => [...listed("harder", /^(constrained|multivalued)/), ...listed("standard", /0067\.qplib/)] },
  contenders: [onOneThread, { ...scip, takes: (model) => !isNetwork(model) }, { ...toulbar2, takes: isNetwork }],
  columns,
};

export const solveFamilies: Benchmark = {
  name: "solve-families",
  title: "Everyday families at several sizes",
  method: `CPU seconds to a proof on one thread, start-up and reading included; "unproven" is the best known value with no proof.
The models are [generated](../support/everyday-families.ts). As a check, toulbar2 gets the networks, and SCIP the smallest of each other
family as written, for only ${CHECK_SECONDS} s.`,
  models: { standard: () => everydayModels(), quick: () => everydayModels(1) },
  contenders: [
    onOneThread,
    {
      ...scip,
      takes: (model) => !isNetwork(model) && everydayModels(1).some(({ name }) => name === model.name),
      run: (trial) => solveByScip({ ...trial, limit: Math.min(CHECK_SECONDS, trial.limit) }),
    },
    { ...toulbar2, takes: isNetwork },
  ],
  columns,
};
