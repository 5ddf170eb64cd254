/** Valid cuts within a call's budget, for the parts that get no exact method. They start from the last call's. */
import { dot } from "../../base/vectors.js";
import { ascent, type CutWithSlopes } from "./ascent.js";
import { addCompoundCuts } from "./compound-cuts.js";
import { CutSum } from "./cut-sum.js";
import { packedCycleCuts } from "./cycle-cuts.js";
import type { BudgetedData, InexactTerms, SeparatorData } from "./description.js";
import type { Domain } from "./domain.js";
import { addProductCut } from "./termwise.js";

export type AddCut = (sum: CutSum, point: Float64Array) => void;

/** Each term's own cut, lifted by cycles. */
export function termCuts({ products = [], compounds = [] }: InexactTerms, data: SeparatorData, domain: Domain): AddCut {
  const pairs = products.filter((term) => term.length === 3);
  const others = products.filter((term) => term.length !== 3);
  const addPairs = pairs.length > 0 ? packedCycleCuts(pairs, data.variables.length, data.cycleWork) : undefined;
  return (sum, point) => {
    for (const term of others) addProductCut(sum, term, point);
    addPairs?.(sum, point);
    if (compounds.length > 0) addCompoundCuts(sum, compounds, data.minima ?? [], domain, point);
  };
}

/** The better of the terms' cut and what an ascent from it reaches. With no terms, the ascent starts from level slopes. */
export function budgetedCuts(
  { variables, steps }: Pick<BudgetedData, "variables" | "steps">,
  addTerms: AddCut | undefined,
  cutWith: CutWithSlopes,
): AddCut {
  const climb = ascent(cutWith, steps);
  const inBlock = (values: Float64Array): Float64Array => Float64Array.from(variables, (variable) => values[variable]);
  return (sum, point) => {
    const start = new CutSum(sum.reach);
    addTerms?.(start, point);
    const cut = climb(inBlock(point), inBlock(start.slopes));
    if (addTerms === undefined || cut.value >= start.safeConstant() + dot(start.slopes, point))
      return sum.addCut(cut, variables);
    sum.addCut({ constant: start.safeConstant(), coefficients: start.slopes }, [...point.keys()]);
  };
}
