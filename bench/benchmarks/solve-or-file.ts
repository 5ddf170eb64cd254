import type { Benchmark, Contender, Row } from "../support/benchmark.js";
import { broad } from "../support/broad-models.js";
import { solveLinear } from "../support/linear-solvers.js";
import { listed } from "../support/models.js";
import { solveByDsc } from "../support/solvers.js";

/** `solve` may take this many times as long as the file, plus so many seconds. */
const ALLOWED = { ratio: 1.5, seconds: 2 };
const SETS = ["standard", "applied", "harder", "everyday"] as const;

/** Only a model that `solve` has not proven at once needs the file, and only one that the file proves needs more of `solve`. */
const both: Contender = {
  name: "dsc",
  needs: ["highs", "prlimit"],
  async run(trial) {
    const first = await solveByDsc({ ...trial, limit: ALLOWED.seconds }, "--threads", "1");
    if (first.isProven && first.seconds <= ALLOWED.seconds) return first;
    const compiling = await trial.run(
      "prlimit",
      `--cpu=${trial.limit}`,
      process.execPath,
      trial.cli,
      "compile",
      ...trial.file.args,
      "-o",
      "model.lp",
    );
    const file = compiling.status === 0 ? await solveLinear(trial, "HiGHS", "model.lp", compiling.seconds) : undefined;
    if (!file?.isProven) return { ...first, figures: { file: -1 } };
    const limit = 2 * (ALLOWED.ratio * file.seconds + ALLOWED.seconds);
    const own = first.isProven ? first : await solveByDsc({ ...trial, limit }, "--threads", "1");
    return { ...own, figures: { file: file.seconds } };
  },
};

export const solveOrFile: Benchmark = {
  name: "solve-or-file",
  title: "`dsc solve` beside `dsc compile` and HiGHS",
  method: `CPU seconds to a proof on one thread. The target is that \`solve\` takes at most ${ALLOWED.ratio} times as long as compiling the
model and giving the file to an installed HiGHS, plus ${ALLOWED.seconds} s. A model that \`solve\` proves within ${ALLOWED.seconds} s meets it in any case, and its file
is not tried. A dash means that the file gave no proof within the limit, and then \`solve\` had only ${ALLOWED.seconds} s.`,
  models: { standard: () => [...SETS.flatMap((set) => listed(set)), ...broad("prove"), ...broad("large")] },
  contenders: [both],
  columns: {
    solve: ({ results: { dsc } }) => dsc?.fault ?? (dsc?.isProven ? dsc.seconds.toFixed(2) : "unproven"),
    "compile and HiGHS": (row) => (fileSeconds(row) === -1 ? "-" : (fileSeconds(row)?.toFixed(2) ?? "")),
    Missed: (row) => (isMissed(row) ? "yes" : ""),
  },
  summary: (rows) => `Of ${rows.length} models, ${rows.filter(isMissed).length} miss the target.`,
};

function fileSeconds({ results }: Row): number | undefined {
  return results.dsc?.figures?.file;
}

function isMissed(row: Row): boolean {
  const [own, file = -1] = [row.results.dsc, fileSeconds(row)];
  return file >= 0 && !(own?.isProven && own.seconds <= ALLOWED.ratio * file + ALLOWED.seconds);
}
