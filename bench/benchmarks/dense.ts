import { randomSource } from "../../test/support/random-models.js";
import type { Benchmark, Model, Row } from "../support/benchmark.js";
import { solveByBiqbin } from "../support/biqbin.js";
import { bestValue, megabytes, outcome, seconds } from "../support/columns.js";
import { proofSeconds } from "../support/judge.js";
import { generated, listed } from "../support/models.js";
import { geometricMean } from "../support/report.js";
import { solveByDsc, solveByScip } from "../support/solvers.js";

const LARGE_SECONDS = 10;

const isBiqMac = ({ name }: Model): boolean => name.includes("dense/");

export const dense: Benchmark = {
  name: "dense",
  title: "Dense models, against BiqBin and SCIP",
  method: `CPU seconds to a proof, of whole processes on one thread. BiqBin is the serial one, with its default parameters and one
BLAS thread; it takes no constraints. Where it stops unproven, the time that it had counts, which understates the ratio.`,
  models: {
    standard: () => [
      ...listed("harder", /dense\/|kcluster|QPLIB_3714/),
      ...listed("standard", /QPLIB_0067.lp/),
      ...listed("applied", /densest|partition/),
    ],
    quick: () => listed("harder", /g05_80|be120.3|kcluster/),
  },
  contenders: [
    { name: "dsc", isCompared: true, run: (trial) => solveByDsc(trial, "--threads", "1") },
    { name: "BiqBin", needs: ["biqbin"], isPeer: true, takes: isBiqMac, run: solveByBiqbin },
    { name: "SCIP", needs: ["scip"], isPeer: true, takes: isBiqMac, run: solveByScip },
  ],
  columns: {
    Optimum: bestValue,
    dsc: outcome("dsc"),
    BiqBin: outcome("BiqBin"),
    "BiqBin ÷ dsc": (row) => speedUp(row)?.toFixed(1) ?? "",
    SCIP: outcome("SCIP"),
  },
  summary(rows) {
    const ratios = rows.flatMap((row) => speedUp(row) ?? []);
    if (ratios.length === 0) return "";
    return `On ${ratios.length} models dsc is ${geometricMean(ratios).toFixed(1)} times as fast as BiqBin, in the geometric mean.`;
  },
};

/** 0 if dsc has no proof. */
function speedUp(row: Row): number | undefined {
  const { BiqBin, dsc } = row.results;
  return BiqBin && dsc && !BiqBin.fault ? Math.min(BiqBin.seconds, row.limit) / proofSeconds(row, "dsc") : undefined;
}

export const denseLarge: Benchmark = {
  name: "dense-large",
  title: "Dense models too large to prove",
  method: `The gap that \`dsc solve\` leaves after ${LARGE_SECONDS} s on a complete graph with random weights of both signs. The target at
1,000 variables is a solution and a proven bound, in under 500 MB.`,
  models: { standard: () => [300, 1000].map(randomCut), quick: () => [randomCut(300)] },
  contenders: [{ name: "dsc", run: (trial) => solveByDsc({ ...trial, limit: LARGE_SECONDS }) }],
  columns: { "Best value": bestValue, Result: outcome("dsc"), "CPU seconds": seconds("dsc"), MB: megabytes("dsc") },
};

function randomCut(size: number): Model {
  function text(): string {
    const random = randomSource(size);
    const edges: string[] = [];
    for (let i = 1; i <= size; i++) for (let j = 1; j < i; j++) edges.push(`${j} ${i} ${random.int(-100, 100)}`);
    return `${size} ${edges.length}\n${edges.join("\n")}\n`;
  }
  return { ...generated(`complete, n ${size}`, "maxcut", text), sense: "max" };
}
