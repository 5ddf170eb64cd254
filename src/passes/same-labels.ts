/**
 * For two one-hot groups, Σ_{a≠b} w·x_a·y_b = w − Σ_a w·x_a·y_a. Where all products are costs of different labels, that
 * leaves far fewer, each within one label. Bins and teams are then blocks that only the groups' rows tie together.
 */
import { findOneHotGroups } from "../analysis/constraints/one-hot-groups.js";
import { constraintCount } from "../model/model.js";
import { PolynomialBuilder } from "../model/polynomial-builder.js";
import { termCount, termDegree, termLiterals, variableOf } from "../model/polynomial.js";
import { magnitudesIn } from "../model/precision.js";
import { keepsSquares } from "../model/squares.js";
import type { Pass } from "./pass.js";

export const sameLabels: Pass = {
  name: "counting the pairs with the same label",
  keeps: "an optimum",
  apply(model) {
    const { objective } = model;
    const { coefficients, starts, literals, constant } = objective;
    const isWhole = Number.isInteger(constant) && coefficients.every(Number.isInteger) && !objective.exact?.size;
    if (constraintCount(model) < 2 || !isWhole || objective.exactConstant || keepsSquares(objective)) return undefined;
    const { groups, groupOf } = findOneHotGroups(model);
    const pairs = new Map<number, { cost: number; count: number }>();
    for (let term = 0; term < termCount(objective); term++) {
      if (termDegree(objective, term) !== 2) continue;
      const [a, b] = [variableOf(literals[starts[term]]), variableOf(literals[starts[term] + 1])];
      const [first, second] = [groups[groupOf[a]], groups[groupOf[b]]];
      if (!first?.exactlyOne || !second?.exactlyOne || first === second) return undefined;
      const key = Math.min(groupOf[a], groupOf[b]) * groups.length + Math.max(groupOf[a], groupOf[b]);
      const pair = pairs.get(key) ?? { cost: coefficients[term], count: 0 };
      const differ =
        first.members.length === second.members.length && first.members.indexOf(a) !== second.members.indexOf(b);
      if (!differ || pair.cost !== coefficients[term]) return undefined;
      pairs.set(key, { ...pair, count: pair.count + 1 });
    }
    if (pairs.size === 0 || !Number.isSafeInteger(2 * magnitudesIn(model)(objective))) return undefined;

    const sum = new PolynomialBuilder().addConstant(constant);
    for (const [key, { cost, count }] of pairs) {
      const [first, second] = [groups[Math.floor(key / groups.length)].members, groups[key % groups.length].members];
      if (count !== first.length * (first.length - 1)) return undefined;
      sum.addConstant(cost);
      first.forEach((own, label) => sum.addQuadratic(-cost, own, second[label]));
    }
    for (let term = 0; term < termCount(objective); term++)
      if (termDegree(objective, term) !== 2) sum.add(coefficients[term], termLiterals(objective, term));
    return { model: { ...model, objective: sum.finish() } };
  },
};
