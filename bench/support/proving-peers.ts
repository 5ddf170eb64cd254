/** SCIP, CP-SAT and toulbar2 as provers. Only CPU time limits them, so a busy machine makes a run longer and no worse. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { constraintBody, constraintCount, hasOnlyBinaries, variableCount } from "../../src/model/model.js";
import { withProducts } from "../../src/model/multiply-tables.js";
import { isComplemented, termLiterals, variableOf, type Polynomial } from "../../src/model/polynomial.js";
import type { Format } from "../../src/parser/read-options.js";
import { readModel } from "../../src/parser/read-model.js";
import type { Contender, Result, Trial } from "./benchmark.js";
import { MEMORY_CAP, OUT_OF_TIME, ORTOOLS_PYTHON } from "./improving-peers.js";
import type { PreparedInstance } from "./instances.js";
import { checked, parsed } from "./library.js";
import { costOf, measure, succeeded } from "./measure.js";
import { written } from "./solvers.js";

const CP_SAT_SCRIPT = fileURLToPath(new URL("cp-sat-proof.py", import.meta.url));
/** For a step in which a solver does not look at its clock. */
const GRACE_SECONDS = 20;

class Overrun extends Error {}

/** A peer whose processes are killed by their CPU time, soon after the limit, and never by the clock. */
export function provingPeer(name: string, program: string, solve: Contender["run"]): Contender {
  return {
    name,
    needs: [program, "prlimit"],
    isPeer: true,
    async run(trial) {
      const cap = trial.limit + GRACE_SECONDS;
      async function run(...command: string[]) {
        const measured = await measure(["prlimit", MEMORY_CAP, `--cpu=${cap}`, ...command], trial.folder, Infinity);
        // The kernel's count and the reported one differ by a little.
        if (measured.status !== 0 && measured.seconds > cap - 1) throw new Overrun();
        return measured;
      }
      try {
        return await solve({ ...trial, run });
      } catch (error) {
        if (error instanceof Overrun) return { seconds: cap, isProven: false };
        throw error;
      }
    },
  };
}

export async function solveByCpSat(trial: Trial): Promise<Result> {
  const input = written(trial, "model.json", polynomialJson(trial.file));
  const run = await trial.run(ORTOOLS_PYTHON, CP_SAT_SCRIPT, input, String(trial.limit));
  if (run.status !== OUT_OF_TIME) succeeded(run);
  const last = (line: RegExp): string[] => [...run.stdout.matchAll(line)].at(-1)?.slice(1) ?? [];
  const [version] = last(/^version: (\d+\.\d+)/gm);
  const answer = { ...costOf(run), version, isProven: /^ended: (OPTIMAL|INFEASIBLE)/m.test(run.stdout) };
  const [bits] = last(/point: ([01]+)\n/g);
  if (bits === undefined) return { ...answer, value: null };
  const values = Object.fromEntries(parsed(trial.file).variables.map((name, at) => [name, Number(bits[at])]));
  // The log has the range in which a better value may still lie.
  const bound = Number(last(/next:\[(\S+),(\S+)\]/g)[trial.model.sense === "max" ? 1 : 0]);
  const isBounded = !answer.isProven && Number.isFinite(bound);
  return { ...answer, bound: isBounded ? bound : null, ...checked(trial, JSON.stringify({ values })) };
}

/** The model as written, with its objective minimised. OPB would refuse long decimals, and PIP multiply out complements. */
function polynomialJson({ path, format }: PreparedInstance): string | undefined {
  const model = withProducts(readModel(readFileSync(path), { file: path, format: format as Format }));
  if (!hasOnlyBinaries(model) || model.definedTerms.length > 0) return undefined;
  const { sense, objective, constraints } = model;
  const rows = Array.from({ length: constraintCount(model) }, (_, row) => ({
    terms: termsOf(constraintBody(model, row)),
    // JSON has null for an infinite side.
    lower: constraints.lower[row],
    upper: constraints.upper[row],
  }));
  const { constant } = objective;
  return JSON.stringify({ variableCount: variableCount(model), sense, constant, objective: termsOf(objective), rows });
}

function termsOf(polynomial: Polynomial): [coefficient: number, literals: number[]][] {
  const indexOf = (literal: number): number => (isComplemented(literal) ? ~variableOf(literal) : variableOf(literal));
  return Array.from(polynomial.coefficients, (coefficient, term) => [
    coefficient,
    Array.from(termLiterals(polynomial, term), indexOf),
  ]);
}
