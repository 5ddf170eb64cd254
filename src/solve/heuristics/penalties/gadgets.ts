/** Each variable that looks like a gadget's gives way to its function of two others, and the penalty cancels. */
import type { Meter } from "../../../base/meter.js";
import type { Model } from "../../../model/model.js";
import { termCount } from "../../../model/polynomial.js";
import { substituted, termsAfter, undoDefinitions } from "../../../passes/recover/definitions.js";
import { definitionOf, guessGadgets } from "../../../passes/recover/guess/gadgets.js";
import type { Rewrite } from "./rewrite.js";

/** For each term. */
const WORK = { look: 40, substitute: 1500 };

/** Takes off one layer. */
export function withoutGadgets(model: Model, meter: Meter): Rewrite | undefined {
  const { objective } = model;
  meter.work += WORK.look * termCount(objective);
  const definitions = guessGadgets(model, objective).map(definitionOf);
  const expansions = new Map(definitions.map(({ variable, sum }) => [variable, sum]));
  if (expansions.size === 0) return undefined;
  const terms = termsAfter(objective, expansions);
  if (terms === Infinity) return undefined;
  meter.work += WORK.substitute * terms;
  return {
    model: { ...model, objective: substituted(objective, expansions) },
    dropped: [...expansions.keys()],
    fill: (point) => undoDefinitions(expansions, point),
  };
}
