/** The model behind a model's penalties, as far as it can be guessed, and the way back from its points. */
import { literalCount, variableCount, type Model } from "../../../model/model.js";
import { withoutVariables } from "../../../passes/components.js";
import type { Meter } from "../../../base/meter.js";
import { withoutGadgets } from "./gadgets.js";
import type { Rewrite } from "./rewrite.js";
import { withoutSlackBits } from "./slacks.js";
import { withSquaresAsRows } from "./squares.js";

const MOST_GADGET_LAYERS = 8;
const RENUMBER_WORK = 100;

export interface Guess {
  readonly model: Model;
  /** The number that each of its variables has in the given model. */
  readonly kept: Int32Array;
  /** The point of the given model with these values, and the slack bits and auxiliary variables that suit them. */
  restore(point: ArrayLike<number>): Float64Array;
}

/** For a model of binaries with no defined terms. Undefined if it shows no penalties. */
export function guessBehind(given: Model, meter: Meter): Guess | undefined {
  const rewrites: Rewrite[] = [];
  let model = given;
  function take(rewrite: Rewrite | undefined): boolean {
    if (rewrite === undefined) return false;
    rewrites.unshift(rewrite);
    model = rewrite.model;
    return true;
  }
  for (let layer = 0; layer < MOST_GADGET_LAYERS; layer++) if (!take(withoutGadgets(model, meter))) break;
  take(withSquaresAsRows(model, meter));
  take(withoutSlackBits(model, meter));
  if (rewrites.length === 0) return undefined;

  meter.work += RENUMBER_WORK * literalCount(model);
  const dropped = rewrites.flatMap((rewrite) => rewrite.dropped);
  const { model: smaller, kept } = withoutVariables(model, dropped);
  const fills = rewrites.map(({ fill }) => fill);
  return {
    model: smaller,
    kept,
    restore(point) {
      const whole = new Float64Array(variableCount(given));
      kept.forEach((variable, at) => (whole[variable] = point[at]));
      for (const fill of fills) fill(whole);
      return whole;
    },
  };
}
