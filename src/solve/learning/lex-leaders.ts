/**
 * Clauses that break symmetry (Crawford et al.). Under one order of the binaries, the lexicographically largest point of
 * each orbit has x ≥ g(x) for every symmetry g, and so also on any prefix. Interchangeable blocks are ordered place by
 * place, and each next place shares rows with as many earlier ones as it can. In a colouring, a clique thus comes first.
 */
import { graphOf, neighboursIn } from "../../base/graph.js";
import { IntList } from "../../base/growable.js";
import { range } from "../../base/vectors.js";
import { constraintBody, constraintCount, isBinary, variableCount, type Model } from "../../model/model.js";
import { allLiterals, complementOf, literalOf, variableOf, type Literal } from "../../model/polynomial.js";
import { influenceIn } from "../search/branching.js";
import { interchangeableBlocks, type InterchangeableBlocks } from "../symmetry/interchangeable.js";
import type { Permutation } from "../symmetry/permutations.js";
import type { Symmetry } from "../symmetry/symmetry.js";
import type { ClauseList } from "./formula.js";

/** The places that are compared, the permutations beside the blocks' own, and the generators that blocks are sought in. */
const MOST = { places: 50, permutations: 100, generators: 500 };

export function addLexLeaders(model: Model, { generators, permutations }: Symmetry, clauses: ClauseList): void {
  if (generators.length === 0) return;
  const influence = influenceIn(model);
  const worthOf = (family: InterchangeableBlocks): number => family.length ** 2 * family[0].length;
  const blocks =
    interchangeableBlocks(generators.slice(0, MOST.generators))
      .sort((a, b) => worthOf(b) - worthOf(a))
      .at(0) ?? [];
  const first = placesInOrder(model, blocks.at(0) ?? [], influence).flatMap((place) =>
    blocks.map((block) => block[place]),
  );
  const order = new Set([...first, ...range(variableCount(model)).sort((a, b) => influence[b] - influence[a])]);
  const ranks = new Int32Array(variableCount(model));
  [...order].forEach((variable, rank) => (ranks[variable] = rank));
  const exchanges = blocks.slice(1).map((to, at): Permutation => ({ from: blocks[at], to }));
  for (const { from, to } of [...exchanges, ...permutations.slice(0, Math.max(generators.length, MOST.permutations))]) {
    const moves = range(from.length).filter((at) => isBinary(model, from[at]));
    const images = new Map<number, number>();
    /** The complement of a literal that is true if all earlier places are equal. */
    let differs: Literal[] = [];
    for (const at of moves.sort((a, b) => ranks[from[a]] - ranks[from[b]])) {
      if (images.get(to[at]) === from[at] || images.size === MOST.places) continue;
      images.set(from[at], to[at]);
      const [own, notImage, next] = [literalOf(from[at]), literalOf(to[at], true), clauses.newLiteral()];
      for (const pair of [
        [own, notImage],
        [own, next],
        [notImage, next],
      ])
        clauses.add([...differs, ...pair]);
      differs = [complementOf(next)];
    }
  }
}

/** All places of a block. */
function placesInOrder(model: Model, block: ArrayLike<number>, influence: Float64Array): number[] {
  const membersOf = (row: number): Int32Array => allLiterals(constraintBody(model, row)).map(variableOf);
  const placeOf = new Map(Array.from(block, (variable, place) => [variable, place]));
  const pairs = new IntList();
  const { terms, firstTerm } = model.constraints;
  for (let row = 0; row < constraintCount(model); row++)
    for (let at = terms.starts[firstTerm[row]]; at < terms.starts[firstTerm[row + 1]]; at++) {
      const place = placeOf.get(variableOf(terms.literals[at]));
      if (place !== undefined) for (const end of [place, row]) pairs.push(end);
    }
  const rowsOf = graphOf(block.length, pairs.view(), "forward");
  const shared = new Int32Array(block.length);
  const [order, left] = [[] as number[], range(block.length)];
  while (left.length > 0 && order.length < MOST.places) {
    left.sort((a, b) => shared[a] - shared[b] || influence[block[a]] - influence[block[b]]);
    const [place] = left.splice(-1);
    order.push(place);
    const neighbours = new Set([...new Set(neighboursIn(rowsOf, place))].flatMap((row) => [...membersOf(row)]));
    for (const variable of neighbours) if (placeOf.has(variable)) shared[placeOf.get(variable) ?? 0]++;
  }
  return [...order, ...left];
}
