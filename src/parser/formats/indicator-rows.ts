/**
 * An indicator constraint on a variable without finite bounds. "If b then f ≤ c" is f + M·b ≤ c + M, where M bounds f − c
 * from above. So each variable needs one bound only, and one that the linear rows imply will do.
 */
import { polynomialBounds } from "../../model/bounds.js";
import { LARGE_MULTIPLIED_BOUND } from "../../model/coefficients.js";
import { decimalSum, denominatorOf } from "../../model/decimals.js";
import { fail, type Place } from "../../model/diagnostics.js";
import type { ModelBuilder } from "../../model/model-builder.js";
import type { Scope, Variables } from "../../model/model.js";
import { PolynomialBuilder } from "../../model/polynomial-builder.js";
import { sliceTerms, variableOf, type Literal, type Polynomial } from "../../model/polynomial.js";

export interface Indicator {
  readonly literal: Literal;
  readonly body: Polynomial;
  readonly lower: number;
  readonly upper: number;
  readonly name: string;
  readonly line: number;
  /** Finding it takes a pass over the text. */
  readonly place: () => Place;
}

export function addIndicatorRows(builder: ModelBuilder, implied: Variables, indicator: Indicator): void {
  const { literal, body, name, line } = indicator;
  const scope = { ...builder.scope, variables: implied };
  const bounds = polynomialBounds(scope, body);
  for (const end of ["lower", "upper"] as const) {
    const [side, outward] = [indicator[end], end === "upper" ? 1 : -1];
    if (!Number.isFinite(side)) continue;
    if (!Number.isFinite(bounds[end])) refuseUnbounded(scope, indicator, end);
    const excess = Math.max(0, outward * decimalSum(bounds[end], -side));
    // A rounded bound may be a hair too small.
    const bigM = denominatorOf(excess) > 0 ? excess : Math.floor(excess) + 1;
    const row = new PolynomialBuilder().addPolynomial(body).add(outward * bigM, [literal]);
    const limit = decimalSum(side, outward * bigM);
    builder.addConstraint(row, end === "lower" ? limit : -Infinity, end === "upper" ? limit : Infinity, name, line);
    if (bigM < LARGE_MULTIPLIED_BOUND || builder.hasWarned("large-multiplied-bound")) continue;
    const message = `this indicator constraint needs a big-M of ${bigM}; with one so large, a solver's integrality tolerance can give a wrong optimum`;
    builder.warn({
      ...indicator.place(),
      code: "large-multiplied-bound",
      message,
      hint: "give its variables tighter bounds",
    });
  }
}

/** Only a term of one variable can be unbounded: other products were refused before. */
function refuseUnbounded(scope: Scope, { body, place }: Indicator, end: "lower" | "upper"): never {
  const term = body.coefficients.findIndex(
    (_, at) => !Number.isFinite(polynomialBounds(scope, sliceTerms(body, at, at + 1))[end]),
  );
  const name = scope.variables.names[variableOf(body.literals[body.starts[term]])];
  const needsUpper = (end === "upper") === body.coefficients[term] > 0;
  const bound = needsUpper ? "an upper bound" : "a lower bound";
  return fail("input", {
    ...place(),
    code: "unsupported",
    message: `this indicator constraint needs ${bound} on ${name}, and the linear constraints imply none`,
    hint: `give ${name} ${bound}, as tight as you can`,
  });
}
