/**
 * Minimises a polynomial plus curves by the runtime's minimum-norm algorithm. Where each variable is in several curves,
 * this takes a few hundred passes over them, and minimum cuts need many times as long.
 */
import type { ComposedPart } from "../../analysis/plan.js";
import { range } from "../../base/vectors.js";
import { termCount } from "../../model/polynomial.js";
import { NOTHING, vertexOf } from "../../runtime/functions/poset.js";
import { prepare } from "../../runtime/functions/prepare.js";
import type { SetFunction } from "../../runtime/functions/set-function.js";
import { withTerms } from "../../runtime/functions/with-terms.js";
import { NotSubmodularError } from "../../runtime/functions/witness.js";
import { minimizeMinor } from "../../runtime/minimize/minimize.js";
import { Budget } from "../budget.js";
import type { Optimum } from "../ordered.js";

/** Its matrix is dense. */
const MOST_VARIABLES = 10_000;
/** Smaller networks take no time. */
const FEWEST_LITERALS = 2000;
const LEAST_CURVES_PER_VARIABLE = 2;
/** The share of the function's size within which the bound must meet the value. */
const ROUNDING = 4e-15;
/** For each literal of a greedy pass, and for each entry of the projection's matrix. */
const LITERAL_WORK = 20;
const ENTRY_WORK = 4;

class BudgetOver extends Error {}

export function suitsMinimumNorm({ polynomial, terms, branchVariables }: ComposedPart, size: number): boolean {
  const literals = terms.reduce((count, term) => count + (term.kind === "curve" ? term.literals.length : 0), 0);
  const least = Math.max(FEWEST_LITERALS, LEAST_CURVES_PER_VARIABLE * size, termCount(polynomial));
  return branchVariables.length === 0 && size <= MOST_VARIABLES && literals >= least;
}

/** `fixed` has 0, 1 or FREE for each variable. Undefined if rounding keeps the method from a proof, or the budget is over first. */
export function byMinimumNorm(
  part: ComposedPart,
  precedences: Int32Array,
  fixed: Int8Array,
  budget: Budget,
): Optimum | undefined {
  const [zeros, ones] = [0, 1].map((value) => range(fixed.length).filter((variable) => fixed[variable] === value));
  try {
    const piece = { f: part.polynomial, switched: part.switched, precedences, zeros, ones };
    const f = charged(withTerms(prepare(fixed.length, piece), part.terms), part, budget);
    const members = range(f.poset.size);
    const { chosen, value, bound } = minimizeMinor(f, { base: NOTHING, members, prices: members.map(() => 0) });
    if (!(value - bound <= ROUNDING * f.scale.magnitude)) return undefined;
    const set = new Set(chosen);
    return { value: f.value((element) => set.has(element)), point: vertexOf(f.poset, (element) => set.has(element)) };
  } catch (error) {
    if (error instanceof NotSubmodularError || error instanceof BudgetOver) return undefined;
    throw error;
  }
}

/** Each round of the algorithm asks for one greedy vertex, and projects on at most all the earlier ones. */
function charged(f: SetFunction, { polynomial, terms }: ComposedPart, budget: Budget): SetFunction {
  const literals = terms.reduce((count, term) => count + term.literals.length, termCount(polynomial));
  let rounds = 0;
  return {
    ...f,
    gains(base, order) {
      budget.spend(LITERAL_WORK * literals + ENTRY_WORK * order.length * Math.min(++rounds, order.length));
      if (budget.isOver()) throw new BudgetOver();
      return f.gains(base, order);
    },
  };
}
