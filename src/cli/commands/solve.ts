/** `dsc solve`: a best solution, checked on the model, and what proves it. */
import { Option, type Command } from "commander";
import { solveResult, type SolveResult } from "../../api/solve-result.js";
import type { Sense } from "../../model/model.js";
import { FOCUSES } from "../../solve/task.js";
import { addFormulationOptions, detailsOption, examples, modelCommand, numberThat, wholeNumber } from "../options.js";
import { checkSolutionOutput, deliverSolution } from "../output-solution.js";
import { OUTSIDE_SOLVERS } from "../outside-solver.js";
import { watchSolve, type SolveCommandOptions } from "../watched-solve.js";

export function solveCommand(): Command {
  const notNegative = numberThat("a number, 0 or more", (value) => value >= 0);
  const command = modelCommand("solve", "find a best solution, and prove it")
    .option(
      "-o, --output <file>",
      "write the solution as CSV, or by its ending as .json or .xlsx; - for standard output",
    )
    .option("--time-limit <seconds>", "stop after this long, with the best solution and bound so far", notNegative)
    .option(
      "--gap <share>",
      "stop once |objective - bound| / max(1, |objective|) is this small; 0 by default",
      notNegative,
    )
    .addOption(new Option("--focus <aim>", "where the work goes; balanced by default").choices(FOCUSES))
    .option("--no-presolve", "skip the passes that make the model smaller, and take it as one component")
    .option("--threads <count>", "how many threads may work; by default the machine's cores, at most 8", wholeNumber(1))
    .option(
      "--seed <number>",
      "for the random choices; the same seed gives the same answer on any threads",
      wholeNumber(0),
    )
    .option("--solutions <count>", "list so many of the best solutions", wholeNumber(1))
    .option("--start <file>", "begin from a solution, in any form that dsc solution reads; it may be partial")
    .addOption(detailsOption())
    .addOption(new Option("--solver <name>", "use a solver installed on the PATH").choices(OUTSIDE_SOLVERS));
  return addFormulationOptions(command)
    .addHelpText(
      "after",
      examples(
        "dsc solve model.dsm",
        "dsc solve model.dsm --time-limit 60 -o solution.csv",
        "dsc solve model.dsm --solver scip",
      ),
    )
    .action(solve);
}

async function solve(path: string, options: SolveCommandOptions): Promise<void> {
  const { timeLimit = Infinity } = options;
  checkSolutionOutput(options);
  const deadline = Date.now() + 1000 * (timeLimit - process.uptime());
  const solved = await watchSolve({ path, options }, deadline);
  const result = solved ? solveResult(solved.model, solved.outcome, options) : unread(options.sense ?? "min");
  await deliverSolution(result, options, {
    isRead: solved !== undefined,
    hasPoint: solved?.outcome.point !== undefined,
  });
}

function unread(sense: Sense): SolveResult {
  const summary = ["stopped at the time limit, before the model was read"];
  return {
    status: "unknown",
    sense,
    objective: null,
    bound: null,
    gap: null,
    relativeGap: null,
    stoppedBy: "time-limit",
    summary,
    values: {},
  };
}
