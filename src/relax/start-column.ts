/**
 * A start inside the file: a binary h = Π (x_i = p_i) for a good point p. It cuts nothing off, and SCIP's first
 * heuristics set it to 1. With cycle cuts the LP's x stay near ½, so SCIP can search for minutes with the optimum as its bound.
 */
import { BOTH } from "../codegen/products.js";
import type { ProgramBuilder } from "../codegen/program-builder.js";
import { hasOnlyBinaries, variableCount } from "../model/model.js";
import { literalOf } from "../model/polynomial.js";
import type { CutSource } from "./cuts/family.js";
import { searchWork, tabuSearch } from "./cuts/tabu-search.js";

/** p is the best point that short searches find from the starts. */
export function addStartColumn(
  builder: ProgramBuilder,
  { model, products }: CutSource,
  starts: readonly Float64Array[],
): void {
  const size = variableCount(model);
  if (products === undefined || size < 3 || !hasOnlyBinaries(model) || model.definedTerms.length > 0) return;
  const work = searchWork(model) / starts.length;
  const found = starts.map((start) => {
    const point = new Float64Array(size);
    return { point, value: tabuSearch(model, start, { work, wanted: -Infinity }, point) };
  });
  const { point, value } = found.reduce((best, other) => (other.value < best.value ? other : best));
  if (value === Infinity) return;
  const literals = Int32Array.from(point, (bit, variable) => literalOf(variable, bit === 0));
  builder.makeInteger(products.columnOf(BOTH, literals));
}
