/**
 * Quadratisation gives a product its own variable y, by Rosenberg's penalty P·(ab − 2ay − 2by + 3y) or, for a negative
 * term, by w·y·(k − 1 − Σ x). If y's slope is never positive when its k heaviest partners are all 1, and never negative
 * otherwise, whatever the other variables are, then y is their product in an optimum.
 */
import { isBinary, variableCount, type Model } from "../../model/model.js";
import { literalOf, termCount, variableOf, type Polynomial, type VariableId } from "../../model/polynomial.js";
import type { Definition } from "../../model/recovered.js";
import type { Pass } from "../pass.js";
import { substituted, undoDefinitions, withDefinitions, type Expansions } from "./definitions.js";
import { allowanceOf, locksOf, slopeRanges } from "./flips.js";
import { productWeight } from "./products.js";

/** A gadget on another's variable hides it, so they come off in layers. */
const ROUNDS = 8;
/** For each term. */
const ROUND_WORK = 500;
/** Of the weight of all products. In a large model a few variables look like gadgets by chance. */
const LEAST_SHARE = 0.3;
/** A pixel with a strong cost is the product of its neighbours too. From so many terms, only the two usual gadgets count as a sign. */
const MANY_TERMS = 5000;

export const productsFromGadgets: Pass<Expansions> = {
  name: "products from penalties",
  keeps: "an optimum",
  recovers: "first",
  apply(model, budget, options) {
    const first = findGadgets(model, model.objective, (weight) => 1e-9 * weight);
    const allowance = first.share >= LEAST_SHARE / 4 ? allowanceOf(model) : undefined;
    if (allowance === undefined) return undefined;
    let definitions: Definition[] = [];
    let { objective } = model;
    for (let round = 0; round < ROUNDS; round++) {
      if (!budget.affords(ROUND_WORK * termCount(objective))) break;
      const { gadgets } = findGadgets(model, objective, () => allowance.tie);
      if (gadgets.length === 0) break;
      definitions = definitions.concat(gadgets);
      objective = substituted(objective, new Map(gadgets.map(({ variable, sum }) => [variable, sum])));
    }
    if (productWeight(objective) > (1 - LEAST_SHARE) * productWeight(model.objective)) return undefined;
    const reduction = withDefinitions(model, definitions, options);
    // The proof of each layer rests on those before it.
    return reduction?.recovered?.length === definitions.length ? { ...reduction, error: allowance.error } : undefined;
  },
  undo: undoDefinitions,
};

/** No gadget that it finds is a factor of another. `share` is their part of the weight of all products. */
function findGadgets(
  model: Model,
  objective: Polynomial,
  tieFor: (weight: number) => number,
): { gadgets: Definition[]; share: number } {
  const { coefficients, starts, literals } = objective;
  const size = variableCount(model);
  /** The most negative product of two at each variable, and how many have that weight. */
  const [heaviest, counts] = [new Float64Array(size), new Int32Array(size)];
  for (let term = 0; term < coefficients.length; term++) {
    if (starts[term + 1] - starts[term] !== 2 || coefficients[term] > 0) continue;
    for (let at = starts[term]; at < starts[term + 1]; at++) {
      const variable = literals[at] >> 1;
      if (variable >= size || coefficients[term] > heaviest[variable]) continue;
      counts[variable] = coefficients[term] === heaviest[variable] ? counts[variable] + 1 : 1;
      heaviest[variable] = coefficients[term];
    }
  }

  const { least, most } = slopeRanges(model, objective);
  const locked = locksOf(model);
  const partners = new Map<VariableId, VariableId[]>();
  for (let y = 0; y < size; y++) {
    if (counts[y] < 2 || locked[literalOf(y)] || locked[literalOf(y, true)] || !isBinary(model, y)) continue;
    const tie = tieFor(-heaviest[y]);
    const isProduct = most[y] + counts[y] * heaviest[y] <= tie && least[y] - heaviest[y] >= -tie;
    if (isProduct && least[y] < 0) partners.set(y, []);
  }
  if (partners.size === 0) return { gadgets: [], share: 0 };
  for (let term = 0; term < coefficients.length; term++) {
    if (starts[term + 1] - starts[term] !== 2) continue;
    const [a, b] = [variableOf(literals[starts[term]]), variableOf(literals[starts[term] + 1])];
    if (coefficients[term] === heaviest[a]) partners.get(a)?.push(b);
    if (coefficients[term] === heaviest[b]) partners.get(b)?.push(a);
  }

  const gadgets: Definition[] = [];
  const [isDefined, isFactor] = [new Uint8Array(size), new Uint8Array(size)];
  let weight = 0;
  for (const [variable, factors] of [...partners].reverse()) {
    if (isFactor[variable] || factors.some((factor) => isDefined[factor])) continue;
    isDefined[variable] = 1;
    for (const factor of factors) isFactor[factor] = 1;
    const isUsual = factors.length === 2 || least[variable] - heaviest[variable] <= -1e-9 * heaviest[variable];
    if (isUsual || coefficients.length < MANY_TERMS) weight -= factors.length * heaviest[variable];
    const sum = [{ coefficient: 1, literals: factors.sort((a, b) => a - b).map((factor) => literalOf(factor)) }];
    gadgets.push({ kind: "product", variable, sum, rows: [] });
  }
  return { gadgets, share: weight / productWeight(objective) };
}
