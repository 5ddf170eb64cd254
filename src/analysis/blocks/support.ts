/** The variables that a term depends on, through any defined terms in it. */
import { operandsOf, type DefinedTerm } from "../../model/defined-terms.js";
import { FIRST_DEFINED, isDefinedTerm } from "../../model/model.js";
import { allLiterals, variableOf, type Literal, type VariableId } from "../../model/polynomial.js";

/** Ascending. */
export function supportOf(definedTerms: readonly DefinedTerm[], literals: Iterable<Literal>): VariableId[] {
  const seen = new Set<VariableId>();
  for (const literal of literals) seen.add(variableOf(literal));
  // A set's iterator also visits what is added meanwhile.
  for (const id of seen) {
    if (!isDefinedTerm(id)) continue;
    for (const piece of operandsOf(definedTerms[id - FIRST_DEFINED]))
      for (const literal of allLiterals(piece)) seen.add(variableOf(literal));
  }
  return [...seen].filter((id) => !isDefinedTerm(id)).sort((a, b) => a - b);
}

/** The position of `value` in an ascending array that holds it. */
export function positionIn(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = ascending.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
