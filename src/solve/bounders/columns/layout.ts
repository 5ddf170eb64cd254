/** Finds the blocks that are left when some linear rows are taken out: bins, machines, teams or territories. */
import { findCountingRows } from "../../../analysis/constraints/one-hot-groups.js";
import { UnionFind } from "../../../base/union-find.js";
import { range } from "../../../base/vectors.js";
import { constraintBody, constraintCount, isLinear, variableCount, type Model } from "../../../model/model.js";
import { allLiterals, termCount, variableOf } from "../../../model/polynomial.js";
import { MOST } from "./decomposition.js";

/** The columns of smaller blocks say little more than their rows do. */
const LEAST_ITEMS = 4;

export interface Layout {
  /** The variables of each block. */
  readonly blocks: readonly number[][];
  readonly blockOf: Int32Array;
  /** The linear rows that reach into several blocks. */
  readonly linking: readonly number[];
}

/**
 * Rows that hand out items are the first choice to take out, then any that count, then all linear ones. Failing those, an
 * item's variables are kept in different blocks, and the few rows and products that would join them are left over.
 */
export function findLayout(model: Model): Layout | undefined {
  const size = variableCount(model);
  if (constraintCount(model) === 0 || termCount(model.objective) > size * MOST.items) return undefined;
  const counting = findCountingRows(model);
  const areProductsApart = sizesOf(joinedWithout(model, new Set(range(constraintCount(model))), []))[0] <= MOST.items;
  const handing = counting.filter(({ least }) => least > 0).map(({ constraint }) => constraint);
  const choices = [
    handing,
    counting.filter(({ members }) => members.length > 2).map(({ constraint }) => constraint),
    range(constraintCount(model)).filter((row) => isLinear(constraintBody(model, row))),
  ].filter(({ length }) => length > 0);
  for (const [at, choice] of areProductsApart ? choices.entries() : []) {
    if (choice.length === choices[at - 1]?.length && choice.join() === choices[at - 1].join()) continue;
    const layout = layoutOf(model, joinedWithout(model, new Set(choice), []));
    if (layout) return layout;
  }
  const isFew = handing.length > 1 && handing.length <= MOST.links;
  return isFew ? layoutOf(model, joinedWithout(model, new Set(handing), handing)) : undefined;
}

function membersOf(model: Model, row: number): number[] {
  return Array.from(allLiterals(constraintBody(model, row)), variableOf).filter((id) => id < variableCount(model));
}

/** Joins the variables of each other row, and of each product, unless that brings two of a `separate` row together. */
function joinedWithout(model: Model, taken: ReadonlySet<number>, separate: readonly number[]): UnionFind | undefined {
  const size = variableCount(model);
  const sets = new UnionFind(size);
  /** By root: a bit for each separate row that its set meets. */
  const met = new Array<bigint>(size).fill(0n);
  separate.forEach((row, at) => membersOf(model, row).forEach((id) => (met[id] |= 1n << BigInt(at))));
  function join(members: readonly number[]): void {
    const roots = [...new Set(members.map((id) => sets.rootOf(id)))];
    const all = roots.reduce((bits, root) => bits | met[root], 0n);
    if (all !== roots.reduce((sum, root) => sum + met[root], 0n)) return;
    for (const root of roots) sets.join(root, roots[0]);
    if (roots.length > 0) met[sets.rootOf(roots[0])] = all;
  }
  for (let row = 0; row < constraintCount(model); row++) if (!taken.has(row)) join(membersOf(model, row));
  const { starts, literals } = model.objective;
  for (let term = 0, refused = 0; term < termCount(model.objective); term++) {
    if (variableOf(literals[starts[term + 1] - 1]) >= size) continue;
    for (let at = starts[term] + 1; at < starts[term + 1]; at++) {
      const [a, b] = [sets.rootOf(variableOf(literals[starts[term]])), sets.rootOf(variableOf(literals[at]))];
      if (a === b) continue;
      if (separate.length === 0) sets.join(a, b);
      else if ((met[a] & met[b]) === 0n) join([a, b]);
      // With so many left over, there are no blocks.
      else if (8 * ++refused > term + size) return undefined;
    }
  }
  return sets;
}

/** Descending. */
function sizesOf(sets = new UnionFind(0)): Int32Array {
  const { labels, count } = sets.labels();
  const sizes = new Int32Array(count);
  for (const label of labels) sizes[label]++;
  return sizes.sort().reverse();
}

function layoutOf(model: Model, sets: UnionFind | undefined): Layout | undefined {
  if (sets === undefined) return undefined;
  const [largest, second = 0] = sizesOf(sets);
  const { labels: blockOf, count } = sets.labels();
  if (count > MOST.blocks || largest > MOST.items || second < LEAST_ITEMS) return undefined;
  const blocks = range(count).map((): number[] => []);
  blockOf.forEach((block, variable) => blocks[block].push(variable));
  const linking = range(constraintCount(model)).filter(
    (row) => isLinear(constraintBody(model, row)) && !isWithinBlock(blockOf, allLiterals(constraintBody(model, row))),
  );
  return linking.length > 0 && linking.length <= MOST.links ? { blocks, blockOf, linking } : undefined;
}

export function isWithinBlock(blockOf: Int32Array, literals: Int32Array): boolean {
  return literals.every((literal) => blockOf[variableOf(literal)] === blockOf[variableOf(literals[0])]);
}

/** That of its first variable. */
export function blockOfRow(model: Model, row: number, blockOf: Int32Array): number {
  return blockOf[membersOf(model, row)[0] ?? 0];
}
