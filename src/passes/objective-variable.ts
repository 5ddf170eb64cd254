/**
 * Minimise c·t, where L ≤ a·t + g(x) ≤ U. At its best t is (side − g) / a, or its own bound, so the model becomes one
 * without t and with g in the objective. Where t rests on its bound, a point's value here is lower than its true one.
 */
import { findObjectiveRow, type ObjectiveRow } from "../analysis/objective-row.js";
import { fromNumber, minus, times, toNumber, type Fraction } from "../base/fraction.js";
import { polynomialBounds } from "../model/bounds.js";
import { ConstraintList } from "../model/constraint-list.js";
import { exactSide } from "../model/evaluate.js";
import { exactCoefficient, exactEvaluatorAt } from "../model/exact-value.js";
import { constraintBody, constraintCount, type Scope } from "../model/model.js";
import { PolynomialBuilder } from "../model/polynomial-builder.js";
import { literalOf, termCount, TermList, type Polynomial } from "../model/polynomial.js";
import { magnitudesIn, roundingOf } from "../model/precision.js";
import type { Pass } from "./pass.js";

interface Definition extends ObjectiveRow {
  readonly scope: Scope;
  readonly g: Polynomial;
}

export const objectiveVariable: Pass<Definition> = {
  name: "an objective variable",
  keeps: "an optimum",
  apply(model) {
    const found = findObjectiveRow(model);
    if (found === undefined) return undefined;
    const { variable: t, constraint: row, cost: c, weight: a, side } = found;
    const { variables, definedTerms, objective, constraints } = model;
    const [least, most, lower, upper] = [
      variables.lower[t],
      variables.upper[t],
      constraints.lower[row],
      constraints.upper[row],
    ];
    if (least > most || lower > upper) return undefined;

    const body = constraintBody(model, row);
    const own = body.coefficients.findIndex((_, term) => body.literals[body.starts[term]] === literalOf(t));
    const terms = new TermList();
    for (let term = 0; term < termCount(body); term++) if (term !== own) terms.pushTermOf(body, term);
    const g = terms.toPolynomial();
    const range = polynomialBounds(model, g);
    if (!Number.isFinite(range.upper - range.lower)) return undefined;
    const ends = [(side - range.lower) / a, (side - range.upper) / a];
    // Where t can rest on its own bound, less g is still never worse, but no longer trades against other terms.
    const mayRest = lower < upper && (c > 0 ? Math.min(...ends) <= least : Math.max(...ends) >= most);
    if (mayRest && termCount(objective) > 1) return undefined;

    // What is left of the row: some t within its bounds must meet it.
    const left = ([0, 1] as const).map((end): Fraction | undefined => {
      const [limit, bound] = [exactSide(model, row, end), a > 0 === (end === 0) ? most : least];
      return limit && Number.isFinite(bound)
        ? minus(limit, times(exactCoefficient(body, own), fromNumber(bound)))
        : undefined;
    });
    const [low, high] = [left[0] ? toNumber(left[0]) : -Infinity, left[1] ? toNumber(left[1]) : Infinity];
    const noise = g.coefficients.every(Number.isInteger) ? 0 : 1e-14 * magnitudesIn(model)(g);
    const rows = new ConstraintList();
    for (let other = 0; other < constraintCount(model); other++) if (other !== row) rows.copy(model, other);
    if (low > range.lower - noise || high < range.upper + noise) {
      rows.terms.pushAll(g);
      rows.end(low, high);
      // With rounded data, sides that look exact would be too strict.
      if (body.exact !== undefined) for (const end of [0, 1] as const) rows.setExactSide(end, left[end]);
    }

    const substituted = new PolynomialBuilder()
      .addPolynomial(objective)
      .addLinear(-c, t)
      .addPolynomial(g, -c / a);
    const reduced = {
      ...model,
      // t stays, as an unused binary.
      variables: {
        ...variables,
        kinds: variables.kinds.with(t, "binary"),
        lower: variables.lower.with(t, 0),
        upper: variables.upper.with(t, 1),
      },
      objective: substituted.addConstant((c / a) * side).finish(),
      constraints: rows.finish(),
    };
    const error = roundingOf(model) + roundingOf({ ...model, objective: { ...g, constant: side } }) * Math.abs(c / a);
    return { model: reduced, undo: { ...found, scope: { variables, definedTerms }, g }, error };
  },
  undo({ scope, g, variable, weight, side }, point) {
    const rest = exactEvaluatorAt(scope, point)(g);
    rest.add(-side, 1);
    const { lower, upper } = scope.variables;
    point[variable] = Math.min(upper[variable], Math.max(lower[variable], -rest.toNumber() / weight)) + 0;
  },
};
