/**
 * Splits a function into the biconnected components of its interaction graph. A term joins its variables in a ring, so
 * it lies in one component; a precedence is an edge. Bridges that touch are joined into trees, which keeps a long path
 * one block.
 */
import { IntList } from "../../base/growable.js";
import { UnionFind } from "../../base/union-find.js";
import { isBinary, isDefinedTerm, variableCount, type Scope } from "../../model/model.js";
import {
  literalOf,
  sliceTerms,
  termCount,
  termDegree,
  termLiterals,
  TermList,
  variableOf,
  type Polynomial,
  type VariableId,
} from "../../model/polynomial.js";
import { biconnectedComponents } from "../../base/components.js";
import { graphOf, interleaved } from "../../base/graph.js";
import type { BlockFunction, CompoundTerm } from "../plan.js";
import { supportOf } from "./support.js";

export interface Split {
  readonly linear: Polynomial;
  readonly blocks: BlockFunction[];
}

/** Terms and precedences are "items": term t is item t, and precedence p is item termCount + p. */
interface Items {
  readonly polynomial: Polynomial;
  readonly precedences: Int32Array;
  /** The variables of each compound term. */
  readonly supports: Map<number, VariableId[]>;
  /** The items that are not linear terms, and for each its first edge, or −1 if it has fewer than two variables. */
  readonly joining: Int32Array;
  readonly firstEdge: Int32Array;
  readonly pairs: Int32Array;
}

export function splitIntoBlocks(scope: Scope, polynomial: Polynomial, precedences: Int32Array): Split {
  const linear = new TermList();
  const items = collectItems(scope, polynomial, precedences, linear);
  const count = variableCount(scope);
  return { linear: linear.toPolynomial(polynomial.constant), blocks: assemble(count, items, groupItems(count, items)) };
}

function collectItems(scope: Scope, polynomial: Polynomial, precedences: Int32Array, linear: TermList): Items {
  const { starts, literals } = polynomial;
  const supports = new Map<number, VariableId[]>();
  const joining = new IntList();
  const firstEdge = new IntList();
  const pairs = new IntList();

  function addRing(item: number, ends: ArrayLike<number>, start: number, end: number, shift: 0 | 1): void {
    joining.push(item);
    firstEdge.push(end - start < 2 ? -1 : pairs.length / 2);
    const edges = end - start > 2 ? end - start : end - start - 1;
    for (let at = start; at < start + edges; at++) {
      pairs.push(ends[at] >> shift);
      pairs.push(ends[at + 1 < end ? at + 1 : start] >> shift);
    }
  }

  for (let term = 0; term < termCount(polynomial); term++) {
    let isPlain = true;
    for (let at = starts[term]; at < starts[term + 1]; at++) isPlain &&= isBinary(scope, variableOf(literals[at]));
    if (termDegree(polynomial, term) === 1 && !isDefinedTerm(variableOf(literals[starts[term]])))
      linear.pushTermOf(polynomial, term);
    else if (isPlain) addRing(term, literals, starts[term], starts[term + 1], 1);
    else {
      const support = supportOf(scope.definedTerms, termLiterals(polynomial, term));
      supports.set(term, support);
      addRing(term, support, 0, support.length, 0);
    }
  }
  for (let at = 0; at < precedences.length; at += 2)
    addRing(termCount(polynomial) + at / 2, precedences, at, at + 2, 0);
  return {
    polynomial,
    precedences,
    supports,
    joining: joining.view(),
    firstEdge: firstEdge.view(),
    pairs: pairs.view(),
  };
}

/** The block of each joining item. Blocks are numbered in order of their first item. */
function groupItems(
  count: number,
  { joining, firstEdge, pairs, supports }: Items,
): { blockOf: Int32Array; blocks: number } {
  const { component, count: components } = biconnectedComponents(graphOf(count, pairs));
  const edgesIn = new Int32Array(components);
  for (let edge = 0; edge < component.length; edge++) edgesIn[component[edge]]++;
  const isBridge = (at: number): boolean =>
    firstEdge[at] >= 0 && edgesIn[component[firstEdge[at]]] === 1 && !supports.has(joining[at]);

  const trees = new UnionFind(count);
  for (let at = 0; at < joining.length; at++) {
    if (isBridge(at)) trees.join(pairs[2 * firstEdge[at]], pairs[2 * firstEdge[at] + 1]);
  }

  const numberOf = new Int32Array(components + count).fill(-1);
  const blockOf = new Int32Array(joining.length);
  let blocks = 0;
  for (let at = 0; at < joining.length; at++) {
    if (firstEdge[at] < 0) {
      blockOf[at] = blocks++;
      continue;
    }
    const group = isBridge(at) ? components + trees.rootOf(pairs[2 * firstEdge[at]]) : component[firstEdge[at]];
    if (numberOf[group] < 0) numberOf[group] = blocks++;
    blockOf[at] = numberOf[group];
  }
  return { blockOf, blocks };
}

const NO_COMPOUNDS: readonly CompoundTerm[] = [];
const NO_PRECEDENCES = new Int32Array(0);

/** All blocks are views of a few shared arrays, since there may be a million of them. */
function assemble(count: number, items: Items, groups: { blockOf: Int32Array; blocks: number }): BlockFunction[] {
  const { polynomial, precedences, supports, joining } = items;
  const { starts, literals, coefficients } = polynomial;
  const terms = termCount(polynomial);
  const itemsOf = graphOf(groups.blocks, interleaved(groups.blockOf, joining), "forward");

  const shared = {
    constant: 0,
    coefficients: new Float64Array(joining.length),
    starts: new Int32Array(joining.length + 1),
    literals: new Int32Array(starts[terms] - starts[0]),
  };
  let sharedTerms = 0;
  const variableLists = new IntList();
  const lastBlockOf = new Int32Array(count).fill(-1);
  const local = new Int32Array(count);

  function variablesOf(block: number): Int32Array {
    const first = variableLists.length;
    const note = (variable: VariableId): void => {
      if (lastBlockOf[variable] !== block) variableLists.push(variable);
      lastBlockOf[variable] = block;
    };
    for (let arc = itemsOf.starts[block]; arc < itemsOf.starts[block + 1]; arc++) {
      const item = itemsOf.heads[arc];
      const support = supports.get(item);
      if (support !== undefined) support.forEach(note);
      else if (item >= terms) for (let end = 0; end < 2; end++) note(precedences[2 * (item - terms) + end]);
      else for (let at = starts[item]; at < starts[item + 1]; at++) note(variableOf(literals[at]));
    }
    return variableLists.data.subarray(first, variableLists.length).sort();
  }

  return Array.from({ length: groups.blocks }, (_, block) => {
    const variables = variablesOf(block);
    for (let at = 0; at < variables.length; at++) local[variables[at]] = at;
    const firstTerm = sharedTerms;
    const compounds: CompoundTerm[] = [];
    const ordered: number[] = [];
    for (let arc = itemsOf.starts[block]; arc < itemsOf.starts[block + 1]; arc++) {
      const item = itemsOf.heads[arc];
      const support = supports.get(item);
      if (support !== undefined) {
        const factors = Array.from(termLiterals(polynomial, item));
        compounds.push({
          coefficient: coefficients[item],
          literals: factors,
          support: Int32Array.from(support, (id) => local[id]),
        });
      } else if (item >= terms)
        ordered.push(local[precedences[2 * (item - terms)]], local[precedences[2 * (item - terms) + 1]]);
      else {
        let to = shared.starts[sharedTerms];
        for (let at = starts[item]; at < starts[item + 1]; at++)
          shared.literals[to++] = literalOf(local[variableOf(literals[at])]) | (literals[at] & 1);
        shared.coefficients[sharedTerms] = coefficients[item];
        shared.starts[++sharedTerms] = to;
      }
    }
    return {
      variables,
      polynomial: sliceTerms(shared, firstTerm, sharedTerms),
      compounds: compounds.length === 0 ? NO_COMPOUNDS : compounds,
      precedences: ordered.length === 0 ? NO_PRECEDENCES : Int32Array.from(ordered),
    };
  });
}
