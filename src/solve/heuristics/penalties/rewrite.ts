/** One step from a model with penalties towards the model behind it. Nothing about it is proven. */
import type { Model } from "../../../model/model.js";
import type { VariableId } from "../../../model/polynomial.js";

export interface Rewrite {
  /** With the same variables, of which it no longer uses those in `dropped`. */
  readonly model: Model;
  readonly dropped: readonly VariableId[];
  /** Gives the dropped variables the values that the others call for. */
  fill(point: Float64Array): void;
}
