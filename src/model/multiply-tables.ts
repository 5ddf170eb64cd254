/** Multiplies a model's tables out, for the commands and passes that need products. */
import { checkCoefficients } from "./coefficients.js";
import { decimalProduct } from "./decimals.js";
import { fail, withCommas } from "./diagnostics.js";
import { LIMITS } from "./limits.js";
import { variableCount, type Model } from "./model.js";
import { PolynomialBuilder } from "./polynomial-builder.js";
import { termCount } from "./polynomial.js";
import { keepsSquares } from "./squares.js";
import { hasTables, summaryOfEntries, tableIn } from "./tables.js";
import { withoutUnusedTerms } from "./unused-terms.js";

/** Up to this many, products cost little, and every pass and formulation can use them. */
export const FEW_PRODUCTS = 300_000;

/** The products that the objective's tables stand for. Of several on the same two groups, the fullest one counts. */
export function tableProductCount(model: Model): number {
  if (!hasTables(model)) return 0;
  const ofPair = new Map<number, number>();
  let total = 0;
  for (let term = 0; term < termCount(model.objective); term++) {
    const table = tableIn(model, model.objective, term);
    if (table === undefined) continue;
    const [first, second] = [table.rows[0], table.columns[0]];
    const pair = Math.min(first, second) * variableCount(model) + Math.max(first, second);
    const [known, own] = [ofPair.get(pair) ?? 0, summaryOfEntries(table).nonzeros];
    if (own <= known) continue;
    ofPair.set(pair, own);
    total += own - known;
  }
  return total;
}

const known = new WeakMap<Model, Model>();

/**
 * The model itself if it has no table. The products take their table's place, row by row, so they come in the order
 * of the sum that was written. Past the limit on terms, the model is refused before any work.
 */
export function withProducts(model: Model): Model {
  if (!hasTables(model)) return model;
  const multiplied = known.get(model) ?? multiplyOut(model);
  known.set(model, multiplied);
  return multiplied;
}

function multiplyOut(model: Model): Model {
  const { objective } = model;
  const { coefficients, starts, literals, constant, exactConstant } = objective;
  const room = LIMITS.terms - termCount(model.constraints.terms);
  const count = tableProductCount(model);
  if (count > room) refuse(model, count);
  if (objective.exact?.size || keepsSquares(objective))
    throw new Error("tables beside numbers that doubles do not hold");

  const sum = new PolynomialBuilder();
  for (let term = 0; term < termCount(objective); term++) {
    const table = tableIn(model, objective, term);
    if (table === undefined) {
      sum.add(coefficients[term], literals, starts[term], starts[term + 1]);
      continue;
    }
    const { rows, columns, entries } = table;
    for (let row = 0, at = 0; row < rows.length; row++)
      for (let column = 0; column < columns.length; column++, at++)
        if (entries[at] !== 0)
          sum.addQuadratic(decimalProduct(coefficients[term], entries[at]), rows[row], columns[column]);
    if (sum.size > room) refuse(model, sum.size);
  }
  const multiplied = withoutUnusedTerms({ ...model, objective: { ...sum.finish(), constant, exactConstant } });
  // Two products that fall on one term may pass the limit on sizes together.
  checkCoefficients(multiplied, {});
  return multiplied;
}

function refuse({ file }: Model, count: number): never {
  return fail("limit", {
    file,
    code: "limit",
    message: `the objective multiplies out to at least ${withCommas(count)} products, and the limit is ${withCommas(LIMITS.terms)} terms`,
    hint: "dsc solve takes the model as it is, and dsc solution checks an answer",
  });
}
