/** A block of binaries as tables of values, in its local numbers. A table is infinite where a precedence is broken. */
import { sumOf, type Factor } from "../../base/elimination/tables.js";
import { range } from "../../base/vectors.js";
import type { DefinedTerm } from "../../model/defined-terms.js";
import { evaluatorAt } from "../../model/evaluate.js";
import { sliceTerms, termCount, termLiterals, TermList, variableOf, type Polynomial } from "../../model/polynomial.js";
import { tabulate } from "../../model/tabulate.js";
import type { BlockFunction, TreeDecomposition } from "../plan.js";

const PRECEDENCE = Float64Array.of(0, 0, Infinity, 0);

/** One for each term, compound term and precedence. */
export function factorsOf(definedTerms: readonly DefinedTerm[], block: BlockFunction): Factor[] {
  const { polynomial } = block;
  const terms = range(termCount(polynomial)).map((term): Factor => {
    const scope = scopeOf(polynomial, term);
    return { scope, table: tabulate(sliceTerms(polynomial, term, term + 1), scope) };
  });
  return terms.concat(otherFactors(definedTerms, block));
}

/** The block's value at each of its points. */
export function tableOf(definedTerms: readonly DefinedTerm[], block: BlockFunction): Float64Array {
  return sumOn(range(block.variables.length), block.polynomial, otherFactors(definedTerms, block));
}

/** A table for each bag. Together they add up to the block. */
export function bagTables(
  definedTerms: readonly DefinedTerm[],
  block: BlockFunction,
  decomposition: TreeDecomposition,
): Float64Array[] {
  const { polynomial } = block;
  const homeOf = homeBags(block.variables.length, decomposition);
  const contents = decomposition.bags.map(() => ({ terms: [] as number[], others: [] as Factor[] }));
  for (let term = 0; term < termCount(polynomial); term++) contents[homeOf(scopeOf(polynomial, term))].terms.push(term);
  for (const factor of otherFactors(definedTerms, block)) contents[homeOf(factor.scope)].others.push(factor);
  return contents.map(({ terms, others }, bag) => {
    const own = new TermList();
    for (const term of terms) own.pushTermOf(polynomial, term);
    return sumOn(Array.from(decomposition.bags[bag]), own.toPolynomial(), others);
  });
}

export function scopeOf(polynomial: Polynomial, term: number): number[] {
  return Array.from(termLiterals(polynomial, term), variableOf);
}

/** For each variable, the bag nearest the root that holds it. */
export function topBags(variableCount: number, { bags }: TreeDecomposition): Int32Array {
  const top = new Int32Array(variableCount);
  bags.forEach((bag, number) => bag.forEach((variable) => (top[variable] = number)));
  return top;
}

/** A term lies within the lowest of its variables' top bags. */
export function homeBags(
  variableCount: number,
  decomposition: TreeDecomposition,
): (scope: readonly number[]) => number {
  const top = topBags(variableCount, decomposition);
  return (scope) => scope.reduce((lowest, variable) => Math.min(lowest, top[variable]), decomposition.bags.length - 1);
}

function sumOn(scope: number[], polynomial: Polynomial, others: Factor[]): Float64Array {
  const table = tabulate(polynomial, scope);
  return others.length === 0 ? table : sumOf([{ scope, table }, ...others], scope).table;
}

function otherFactors(
  definedTerms: readonly DefinedTerm[],
  { variables, compounds, precedences }: BlockFunction,
): Factor[] {
  const factors = compounds.map(({ coefficient, literals, support }): Factor => {
    const terms = new TermList();
    terms.push(coefficient, literals);
    const term = terms.toPolynomial();
    const sparsePoint: number[] = [];
    const table = new Float64Array(1 << support.length).map((_, point) => {
      support.forEach((variable, bit) => (sparsePoint[variables[variable]] = (point >> bit) & 1));
      return evaluatorAt({ definedTerms }, sparsePoint)(term);
    });
    return { scope: Array.from(support), table };
  });
  for (let at = 0; at < precedences.length; at += 2) {
    factors.push({ scope: [precedences[at], precedences[at + 1]], table: PRECEDENCE });
  }
  return factors;
}
