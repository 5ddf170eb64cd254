/** What `compile` writes for the envelope itself: a separator in TypeScript, or the separation LP at a point. */
import { analyzeModel } from "../analysis/analyze.js";
import type { Formulation, FormulationOptions } from "../analysis/choice/choice.js";
import type { Plan } from "../analysis/plan.js";
import { sizeOf } from "../codegen/linear-program.js";
import { describeDomain } from "../codegen/separator/describe-domain.js";
import { describeSeparator, type Description } from "../codegen/separator/describe-separator.js";
import { separationLp } from "../codegen/separator/separation-lp.js";
import { writeSeparator } from "../codegen/separator/write-separator.js";
import { writeProgram } from "../codegen/writers/write-program.js";
import { fail } from "../model/diagnostics.js";
import type { Model } from "../model/model.js";
import { findingLines } from "../report/findings.js";
import { modelLines } from "../report/summary.js";
import type { Compiled, CompileOptions } from "./compiled.js";
import { orderedPoint, pointInDomain } from "./envelope-point.js";
import { separatorSummary } from "./separator-summary.js";

export function describedSeparator(
  model: Model,
  options: FormulationOptions,
): { plan: Plan; description: Description } {
  requireFormulation("a separator", options.formulation ?? "auto", ["auto", "hull", "cycles"]);
  const plan = analyzeModel(model, options);
  return { plan, description: describeSeparator(plan, options) };
}

export async function compileSeparator(model: Model, options: CompileOptions): Promise<Compiled> {
  const { formulation = "auto" } = options;
  const { plan, description } = describedSeparator(model, options);
  const encoder = new TextEncoder();
  return {
    report: {
      emit: "ts",
      sense: model.sense,
      negated: false,
      formulation,
      exact: description.exact,
      ...{ rows: 0, columns: 0, nonzeros: 0, cuts: 0 },
      summary: separatorSummary(plan, description),
    },
    chunks: (await writeSeparator(model.file, description)).map((text) => encoder.encode(text)),
  };
}

export function compileSeparationLp(model: Model, options: CompileOptions): Compiled {
  requireFormulation("the separation LP", options.formulation ?? "auto", ["auto", "hull"]);
  if (options.at === undefined) {
    fail("usage", { code: "usage", message: "the separation LP needs a point", hint: "give one with --at" });
  }
  const values = orderedPoint(model, options.at);
  const plan = analyzeModel(model, options);
  const { program, layout } = separationLp(plan, pointInDomain(model, describeDomain(plan), values), options.maxSize);
  const claim = `the optimum is the ${model.sense === "max" ? "concave" : "convex"} envelope at the point`;
  return {
    report: {
      emit: "separation-lp",
      sense: model.sense,
      negated: false,
      formulation: "hull",
      exact: true,
      ...sizeOf(program),
      cuts: 0,
      summary: [...modelLines(model), ...[...findingLines(plan), claim].map((line) => `  ${line}`)],
    },
    chunks: writeProgram(program, layout, "lp"),
  };
}

function requireFormulation(what: string, formulation: Formulation, allowed: readonly Formulation[]): void {
  if (allowed.includes(formulation)) return;
  fail("usage", {
    code: "usage",
    message: `${what} has no ${formulation} formulation`,
    hint: `use one of ${allowed.join(", ")}`,
  });
}
