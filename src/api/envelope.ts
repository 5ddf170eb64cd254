/** `envelope`: the objective's envelope at a point, by the code and the data of a generated separator. */
import { analyzeModel } from "../analysis/analyze.js";
import { describeSeparator } from "../codegen/separator/describe-separator.js";
import { fail } from "../model/diagnostics.js";
import type { Model, Sense } from "../model/model.js";
import { withProducts } from "../model/multiply-tables.js";
import type { Cut } from "../runtime/cut.js";
import { createSeparator } from "../runtime/separator/create-separator.js";
import type { SeparatorData } from "../runtime/separator/description.js";
import { orderedPoint, pointInDomain, type Point } from "./envelope-point.js";
import { modelOf, type ModelSource, type ParseOptions } from "./parse.js";
import { separatorSummary } from "./separator-summary.js";

export interface EnvelopeOptions extends ParseOptions {
  /** The budget for the exact methods. */
  maxSize?: number;
}

export interface EnvelopeResult {
  sense: Sense;
  /** The cut at the point. */
  value: number;
  /** Proven: `value` is the envelope. Otherwise it is a bound on it. */
  exact: boolean;
  /** objective ≥ constant + Σ coefficients · x when minimising, ≤ when maximising. Every variable is listed. */
  cut: { constant: number; coefficients: Record<string, number> };
  /** What was found, as lines for people. The wording may change. */
  summary: string[];
}

export function envelope(source: ModelSource, at: Point, options: EnvelopeOptions = {}): EnvelopeResult {
  return envelopeOfModel(modelOf(source, options), at, options);
}

export function envelopeOfModel(given: Model, at: Point, { maxSize }: EnvelopeOptions): EnvelopeResult {
  const model = withProducts(given);
  const values = orderedPoint(model, at);
  const plan = analyzeModel(model, { maxSize });
  const description = describeSeparator(plan, { maxSize }, "once");
  pointInDomain(model, description.data, values);
  const { value, constant, coefficients } = provenCut(model, description.data, values);
  const byName = Object.fromEntries(model.variables.names.map((name, variable) => [name, coefficients[variable]]));
  return {
    sense: model.sense,
    value,
    exact: description.exact,
    cut: { constant, coefficients: byName },
    summary: separatorSummary(plan, description),
  };
}

/** The runtime throws where an exact method stops short of its proof. */
function provenCut(model: Model, data: SeparatorData, values: readonly number[]): Cut {
  try {
    return createSeparator(data).envelope(values);
  } catch (error) {
    if (!(error instanceof Error) || error instanceof TypeError) throw error;
    const hint = "--max-size 0 gives a valid cut that may be weaker";
    return fail("limit", { file: model.file, code: "envelope-not-proven", message: error.message, hint });
  }
}
