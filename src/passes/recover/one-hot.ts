/**
 * "At most one" becomes "exactly one" where an empty clique can always take a member at no loss. Filling it breaks no
 * conflict and empties no other clique, so all such rows hold at once.
 */
import { degreeIn, graphOf } from "../../base/graph.js";
import { IntList } from "../../base/growable.js";
import { variableCount, type Model } from "../../model/model.js";
import {
  complementOf,
  termCount,
  termLiterals,
  variableOf,
  type Literal,
  type Polynomial,
} from "../../model/polynomial.js";
import { Budget } from "../budget.js";
import type { ConflictGraph } from "./conflict-graph.js";

const TERM_WORK = 100;
const ARC_WORK = 3;

interface Settings {
  /** Whether nothing else forbids the literal to become 1. */
  readonly mayRise: (literal: Literal) => boolean;
  readonly tie: number;
  readonly budget: Budget;
}

/** `objective` is without the conflicts' products. The test says no once the budget is over. */
export function neverEmptyTest(
  model: Model,
  objective: Polynomial,
  conflicts: ConflictGraph,
  { mayRise, tie, budget }: Settings,
): (clique: readonly Literal[]) => boolean {
  const size = variableCount(model);
  const uses = new IntList();
  for (let term = 0; term < termCount(objective); term++) {
    for (const literal of termLiterals(objective, term)) {
      if (variableOf(literal) >= size) continue;
      uses.push(variableOf(literal));
      uses.push(term);
    }
  }
  const terms = graphOf(size, uses.view(), "forward");

  /** The most that the objective gains, added up over the literals, when one of them alone becomes 1. */
  function costOf(literals: readonly Literal[]): number {
    const partners = new Map<Literal, number>();
    let cost = 0;
    for (const literal of literals) {
      const variable = variableOf(literal);
      budget.spend(TERM_WORK * degreeIn(terms, variable));
      for (let arc = terms.starts[variable]; arc < terms.starts[variable + 1]; arc++) {
        const factors = termLiterals(objective, terms.heads[arc]);
        const slope = objective.coefficients[terms.heads[arc]] * (factors.includes(literal) ? 1 : -1);
        const partner = factors[variableOf(factors[0]) === variable ? 1 : 0];
        if (factors.length === 2 && slope > 0) partners.set(partner, (partners.get(partner) ?? 0) + slope);
        else if (factors.length === 1 || slope > 0) cost += slope;
      }
    }
    return cost + conflicts.mostOf(partners);
  }

  const isFree = (literal: Literal): boolean =>
    mayRise(literal) && conflicts.neighbours(complementOf(literal)).length === 0;
  const known = new Map<Literal, boolean>();
  function isWelcome(literal: Literal): boolean {
    const answer = known.get(literal) ?? (isFree(literal) && costOf([literal]) <= tie);
    known.set(literal, answer);
    return answer;
  }

  const marks = new Int32Array(2 * size);
  let stamp = 0;
  /** Whether a greedy choice of literals from outside, no two in conflict, blocks all these members of the clique. */
  function canAllBeBlocked(members: readonly Literal[], clique: readonly Literal[]): boolean {
    const [inside, blocked] = [++stamp, ++stamp];
    for (const member of clique) marks[member] = inside;
    return members.every((member) => {
      if (marks[member] === blocked) return true;
      const blocker = conflicts.neighbours(member).find((other) => marks[other] < inside);
      if (blocker === undefined) return false;
      for (const other of conflicts.neighbours(blocker)) marks[other] = blocked;
      budget.spend(ARC_WORK * (conflicts.neighbours(member).length + conflicts.neighbours(blocker).length));
      return true;
    });
  }

  return (clique) => {
    if (budget.isOver()) return false;
    const isUnblocked = (member: Literal): boolean => conflicts.neighbours(member).length < clique.length;
    const welcome = clique.filter(isWelcome);
    if (welcome.some(isUnblocked)) return true;
    // Some member costs no more than their mean, to which a neighbouring group adds only for the one label that it has.
    const open = clique.filter((member) => isUnblocked(member) && isFree(member));
    if (open.length > 1 && costOf(open) <= tie) return true;
    // That settles nearly every clique of a graph with no structure, for a small part of what the bound below costs.
    if (canAllBeBlocked(welcome, clique)) return false;
    // The literals outside cannot block them all, as n − 1 rows of an assignment cannot take all n columns.
    const blocked = new Map<Literal, number>();
    for (const member of welcome)
      for (const other of conflicts.neighbours(member)) blocked.set(other, (blocked.get(other) ?? 0) + 1);
    for (const member of welcome) budget.spend(TERM_WORK * conflicts.neighbours(member).length);
    for (const member of clique) blocked.delete(member);
    return conflicts.mostOf(blocked) < welcome.length;
  };
}
