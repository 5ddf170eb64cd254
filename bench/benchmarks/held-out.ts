import { onBaseline } from "../support/baseline.js";
import type { Benchmark } from "../support/benchmark.js";
import { bestValue, outcome, OUTCOME_LEGEND } from "../support/columns.js";
import { heldOutModels } from "../support/held-out-families.js";
import { proofSeconds } from "../support/judge.js";
import { onOneThread } from "../support/solvers.js";

const BUILDS = { Baseline: onBaseline("dsc"), "This build": "dsc" };

export const heldOut: Benchmark = {
  name: "held-out",
  title: "Families that were set aside, beside another build",
  method: `One model of each of twelve [generated families](../support/held-out-families.ts), which are kept apart from those that dsc is tuned on.
Each build runs once, as \`dsc solve --threads 1\`. ${OUTCOME_LEGEND} No optimum is listed, so each point is checked on the model,
and each bound against the other build's point.`,
  limit: 20,
  repeats: 1,
  showsBaseline: true,
  models: { standard: heldOutModels },
  contenders: [onOneThread],
  columns: {
    "Best value": bestValue,
    ...Object.fromEntries(Object.entries(BUILDS).map(([build, contender]) => [build, outcome(contender)])),
  },
  summary(rows) {
    const counts = Object.entries(BUILDS).flatMap(([build, contender]) => {
      const proven = rows.filter((row) => proofSeconds(row, contender) < Infinity);
      return contender in rows[0].results ? [`${build} proves ${proven.length} of ${rows.length}.`] : [];
    });
    return counts.join(" ");
  },
};
