/**
 * In spins a quadratic is Σ h_u·s_u + Σ J_uv·s_u·s_v. If |J_uv| ≥ |h_u| + Σ_{k≠v} |J_uk|, then u does best to follow v
 * whatever the others do, and the edge is contracted: x_u = x_v or 1 − x_v.
 */
import { PolynomialBuilder } from "../model/polynomial-builder.js";
import { degreeOf, literalOf, variableOf, type Literal } from "../model/polynomial.js";
import { asOrdered, nothingFixed, restricted } from "./ordered.js";
import type { Pass } from "./pass.js";

/** The undo record has the literal that each variable equals. */
export const dominantPairs: Pass<Int32Array> = {
  name: "contracting dominant pairs",
  keeps: "an optimum",
  apply(model) {
    const ordered = asOrdered(model);
    if (ordered === undefined || ordered.precedences.length > 0 || degreeOf(ordered.objective) > 2) return undefined;
    const { size, objective } = ordered;
    const { coefficients, starts, literals } = objective;
    // Four times h, and four times Σ |J|.
    const [fields, weights] = [new Float64Array(size), new Float64Array(size)];
    coefficients.forEach((coefficient, term) => {
      const isLinear = starts[term + 1] - starts[term] === 1;
      for (let at = starts[term]; at < starts[term + 1]; at++) {
        fields[variableOf(literals[at])] += isLinear ? 2 * coefficient : coefficient;
        weights[variableOf(literals[at])] += isLinear ? 0 : Math.abs(coefficient);
      }
    });

    const equals = new Int32Array(size).map((_, variable): Literal => literalOf(variable));
    const fixed = nothingFixed(size);
    const isLeader = new Uint8Array(size);
    const thresholds = fields.map((field, variable) => (Math.abs(field) + weights[variable]) / 2);
    coefficients.forEach((coefficient, term) => {
      const least = Math.min(
        thresholds[variableOf(literals[starts[term]])],
        thresholds[variableOf(literals[starts[term + 1] - 1])],
      );
      if (Math.abs(coefficient) < least) return;
      const ends = [variableOf(literals[starts[term]]), variableOf(literals[starts[term + 1] - 1])];
      const side = ends.findIndex((u) => !isLeader[u] && Math.abs(coefficient) >= thresholds[u]);
      if (side < 0 || ends[0] === ends[1] || ends.some((end) => fixed[end] === 0)) return;
      equals[ends[side]] = literalOf(ends[1 - side], coefficient > 0);
      fixed[ends[side]] = 0;
      isLeader[ends[1 - side]] = 1;
    });
    if (!fixed.includes(0)) return undefined;

    const contracted = new PolynomialBuilder().addConstant(objective.constant);
    const replaced = literals.map((literal) => equals[variableOf(literal)]);
    coefficients.forEach((coefficient, term) => contracted.add(coefficient, replaced, starts[term], starts[term + 1]));
    return restricted(model, { ...ordered, objective: contracted.finish() }, fixed, equals);
  },
  undo: (equals, point) =>
    equals.forEach((literal, variable) => (point[variable] = point[variableOf(literal)] ^ (literal & 1))),
};
