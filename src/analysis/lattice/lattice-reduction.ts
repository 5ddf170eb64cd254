/** Rewrites polynomials on a lattice: fixed variables go, equal ones merge, and under x ≥ y the product x·y is y. */
import { isDefinedTerm } from "../../model/model.js";
import { EXPANDED_DEGREE } from "../../model/normal-terms.js";
import { PolynomialBuilder } from "../../model/polynomial-builder.js";
import {
  degreeOf,
  isComplemented,
  literalOf,
  termCount,
  variableOf,
  type Literal,
  type Polynomial,
} from "../../model/polynomial.js";
import { strongComponents } from "../../base/components.js";
import { degreeIn, graphOf } from "../../base/graph.js";
import { FREE, type Lattice } from "../plan.js";

/** Arcs that the searches for implied precedences may cross in all. One that is missed leaves a product, and no error. */
const SEARCH_WORK = 30_000_000;
const MINIMUM_SEARCH = 32;
/** Longer products are not searched for ordered pairs. */
const SEARCHED_DEGREE = 64;

export type Reduce = (polynomial: Polynomial) => Polynomial;

/** `terms` is about how many terms will be rewritten, to share the work out. */
export function reductionOn(lattice: Lattice, terms: number): Reduce {
  const { fixed, representative, precedences, readings } = lattice;
  if (readings.fixings.length + readings.precedences.length === 0) return (polynomial) => polynomial;
  const isAbove = reachability(fixed.length, precedences, Math.max(MINIMUM_SEARCH, SEARCH_WORK / (terms + 1)));

  const reduce: Reduce = (polynomial) =>
    rewriteTerms(polynomial, fixed, (factors) => {
      const merged = factors.map((literal) => {
        const variable = variableOf(literal);
        return isDefinedTerm(variable) ? literal : literalOf(representative[variable], isComplemented(literal));
      });
      return merged.length > SEARCHED_DEGREE ? merged : withoutImplied(merged, isAbove);
    });
  // A long product that becomes short loses its complements, which may show more ordered pairs.
  return (polynomial) => (degreeOf(polynomial) > EXPANDED_DEGREE ? reduce(reduce(polynomial)) : reduce(polynomial));
}

/** The polynomial on a face: `fixed` holds 0, 1 or FREE for each variable. */
export function restrictToFace(polynomial: Polynomial, fixed: Int8Array): Polynomial {
  return rewriteTerms(polynomial, fixed, (factors) => factors);
}

/** `rewrite` gets each term's free factors, and returns undefined for a term that is zero. */
function rewriteTerms(
  polynomial: Polynomial,
  fixed: Int8Array,
  rewrite: (factors: Literal[]) => Literal[] | undefined,
): Polynomial {
  const { coefficients, starts, literals } = polynomial;
  const builder = new PolynomialBuilder().addConstant(polynomial.constant);
  for (let term = 0; term < termCount(polynomial); term++) {
    const free: Literal[] = [];
    let isZero = false;
    for (let at = starts[term]; at < starts[term + 1]; at++) {
      const variable = variableOf(literals[at]);
      if (isDefinedTerm(variable) || fixed[variable] === FREE) free.push(literals[at]);
      else if (fixed[variable] === (isComplemented(literals[at]) ? 1 : 0)) isZero = true;
    }
    const factors = isZero ? undefined : rewrite(free);
    if (factors !== undefined) builder.add(coefficients[term], factors);
  }
  return builder.finish();
}

type IsAbove = (upper: number, lower: number) => boolean;

/** Under x ≥ y: x·y = y, (1−x)·(1−y) = 1−x, and (1−x)·y = 0. */
function withoutImplied(factors: Literal[], isAbove: IsAbove): Literal[] | undefined {
  const implied: Literal[] = [];
  for (const upper of factors) {
    for (const lower of factors) {
      if (!isAbove(variableOf(upper), variableOf(lower))) continue;
      if (!isComplemented(upper) && !isComplemented(lower)) implied.push(upper);
      else if (isComplemented(upper) && isComplemented(lower)) implied.push(lower);
      else if (isComplemented(upper)) return undefined;
    }
  }
  return implied.length === 0 ? factors : factors.filter((literal) => !implied.includes(literal));
}

/** Tells whether a chain of precedences leads from one variable strictly down to another, within `steps` arcs. */
function reachability(count: number, precedences: Int32Array, steps: number): IsAbove {
  const down = graphOf(count, precedences, "forward");
  const height = strongComponents(down);
  const visited = new Int32Array(count);
  let search = 0;
  return (upper, lower) => {
    if (isDefinedTerm(upper) || isDefinedTerm(lower) || height[upper] <= height[lower] || degreeIn(down, upper) === 0)
      return false;
    search++;
    const queue = [upper];
    let left = steps;
    for (const node of queue) {
      for (let arc = down.starts[node]; arc < down.starts[node + 1]; arc++) {
        const head = down.heads[arc];
        if (head === lower) return true;
        if (--left < 0) return false;
        if (visited[head] === search || height[head] < height[lower]) continue;
        visited[head] = search;
        queue.push(head);
      }
    }
    return false;
  };
}
