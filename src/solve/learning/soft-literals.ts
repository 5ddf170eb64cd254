/**
 * Writes the objective as a constant plus positive weights on soft literals, which would rather be false. A solution costs
 * at least what its point does, and each point has a solution that costs just that.
 *
 * Products over the same one-hot groups exclude each other. So they share their soft literals, one for each level of
 * cost: with costs c₁ < c₂ < …, literal k weighs cₖ − cₖ₋₁, and is true if the cost is cₖ or more. Gains are counted down
 * from the largest in the same way. A table of a thousand equal costs thus becomes one literal.
 */
import { findOneHotGroups } from "../../analysis/constraints/one-hot-groups.js";
import { complementOf, isComplemented, variableOf, type Literal } from "../../model/polynomial.js";
import { TermIndex } from "../../model/term-index.js";
import { withClauses } from "../obvious/clauses.js";
import type { Encoder, Sum, Units } from "./encoder.js";
import type { Weighted } from "./formula.js";

interface Product {
  readonly weight: number;
  readonly factors: readonly Literal[];
}

/** In its units, and without the model's constant. */
export type SoftObjective = Sum & Units;

export function softObjectiveOf(encoder: Encoder): SoftObjective {
  const { model, clauses } = encoder;
  const units = encoder.unitsOf(model.objective);
  const { groups, groupOf } = findOneHotGroups(model);
  const groupAt = (literal: Literal): number => (isComplemented(literal) ? -1 : (groupOf[variableOf(literal)] ?? -1));
  const coefficients = model.objective.coefficients.map((value) => Math.round(value * units.scale));
  const scaled = { ...model.objective, constant: 0, coefficients };
  const written = (groups.some(({ exactlyOne }) => exactlyOne) ? undefined : withClauses(model, scaled)) ?? [scaled];

  let constant = written.reduce((sum, own) => sum + own.constant, 0);
  const linear = new Float64Array(clauses.variableCount);
  const [products, index] = [[] as Product[], new TermIndex()];
  for (const polynomial of written)
    encoder.forEachProduct(polynomial, 1, (weight, factors) => {
      if (factors.length === 0) constant += weight;
      else if (factors.length === 1) linear[variableOf(factors[0])] += weight;
      else {
        const place = index.intern(factors);
        products[place] = { weight: weight + (products.at(place)?.weight ?? 0), factors };
      }
    });
  products.forEach((product, at) => {
    const { weight, factors } = product;
    if (factors.length > 2 || factors.some(isComplemented) || factors.every((own) => groupAt(own) >= 0)) return;
    // Clauses of two literals are multiplied out too: −w·xy = w·x̄y − w·y, and w·xy = w·x̄ȳ + w·x + w·y − w.
    const [x, y] = factors.map(variableOf).sort((a, b) => linear[a] - linear[b]);
    if (weight > 0 && linear[y] > -weight) return;
    linear[y] += weight;
    if (weight > 0) [linear[x], constant] = [linear[x] + weight, constant - weight];
    products[at] = { weight: Math.abs(weight), factors: [2 * x + 1, weight > 0 ? 2 * y + 1 : 2 * y] };
  });
  linear.forEach((weight, variable) => weight !== 0 && products.push({ weight, factors: [2 * variable] }));

  const [scopes, tables] = [new TermIndex(), [] as Product[][]];
  for (const product of products) {
    const scope = product.factors.map((own) => (groupAt(own) < 0 ? groups.length + own : groupAt(own)));
    (tables[scopes.intern(scope.sort((a, b) => a - b))] ??= []).push(product);
  }
  const terms: Weighted[] = [];
  for (const table of tables) {
    const [costs, gains] = [1, -1].map((sign) =>
      table.filter(({ weight }) => sign * weight > 0).sort((a, b) => sign * (b.weight - a.weight)),
    );
    addCosts(encoder, costs, terms);
    addGains(encoder, gains, terms);
    constant += gains[0]?.weight ?? 0;
  }
  return { ...units, constant, terms: terms.sort((a, b) => b.weight - a.weight) };
}

/** The largest cost comes first. */
function addCosts({ clauses }: Encoder, costs: readonly Product[], terms: Weighted[]): void {
  if (costs.length === 1 && costs[0].factors.length === 1)
    return void terms.push({ literal: costs[0].factors[0], weight: costs[0].weight });
  let higher: Literal | undefined;
  for (const { members, weight } of levelsOf(costs)) {
    const literal = clauses.newLiteral();
    for (const { factors } of members) clauses.add([...factors.map(complementOf), literal]);
    if (higher !== undefined) clauses.add([complementOf(higher), literal]);
    terms.push({ literal, weight });
    higher = literal;
  }
}

/** The largest gain comes first. A level's literal is false only if one of its products is true, or one of a higher level. */
function addGains(encoder: Encoder, gains: readonly Product[], terms: Weighted[]): void {
  if (gains.length === 1)
    return void terms.push({ literal: complementOf(encoder.productOf(gains[0].factors)), weight: -gains[0].weight });
  let higher: Literal[] = [];
  for (const { members, weight } of levelsOf(gains)) {
    const literal = encoder.clauses.newLiteral();
    encoder.clauses.add([literal, ...higher, ...members.map(({ factors }) => encoder.productOf(factors))]);
    terms.push({ literal, weight });
    higher = [complementOf(literal)];
  }
}

/** The runs of equal weight, each with the step from its size down to the next. */
function levelsOf(products: readonly Product[]): { members: Product[]; weight: number }[] {
  const levels: { members: Product[]; weight: number }[] = [];
  for (let first = 0, end = 1; first < products.length; end++) {
    const next = products.at(end)?.weight ?? 0;
    if (next === products[first].weight) continue;
    levels.push({ members: products.slice(first, end), weight: Math.abs(products[first].weight - next) });
    first = end;
  }
  return levels;
}
