/**
 * Finds blocks of variables that can be put in any order, such as the colours of a colouring or identical machines.
 * If exchanges that are symmetries connect the blocks, they generate every permutation of them.
 */
import type { Permutation } from "./permutations.js";

/**
 * Two or more disjoint lists of variables, equally long. Exchanging any two lists, place by place, is a symmetry.
 * For labels, a list has one label's variables, and a place is one of the things that get a label.
 */
export type InterchangeableBlocks = readonly Int32Array[];

/** No two families share an exchange, but they may share variables, as the rows and the columns of a matrix do. */
export function interchangeableBlocks(permutations: readonly Permutation[]): InterchangeableBlocks[] {
  const exchanges = permutations.map(imagesOf).filter((own) => [...own].every(([from, to]) => own.get(to) === from));
  const families: InterchangeableBlocks[] = [];
  for (let rest = exchanges.toSorted((a, b) => a.size - b.size); rest.length > 0;) {
    const [first] = rest;
    const alike = rest.filter((other) => other.size === first.size);
    const blocks = [firstBlockOf(first, alike)];
    const members = new Set(blocks[0]);
    for (const block of blocks)
      for (const exchange of alike) {
        if (!block.every((variable) => !members.has(exchange.get(variable) ?? variable))) continue;
        const next = block.map((variable) => exchange.get(variable) ?? variable);
        blocks.push(next);
        for (const variable of next) members.add(variable);
      }
    families.push(blocks);
    rest = rest.filter((other) => other !== first && !exchangesTwoOf(blocks, other));
  }
  return families;
}

function imagesOf({ from, to }: Permutation): Map<number, number> {
  return new Map(Array.from(from, (variable, at) => [variable, to[at]]));
}

/** One variable of each of its pairs: those that another exchange moves too, if one moves just one of each. */
function firstBlockOf(exchange: Map<number, number>, others: readonly Map<number, number>[]): Int32Array {
  const pairs = [...exchange].filter(([from, to]) => from < to);
  const neighbour = others.find((other) => pairs.every(([a, b]) => other.has(a) !== other.has(b)));
  return Int32Array.from(pairs, ([a, b]) => (neighbour?.has(b) ? b : a));
}

function exchangesTwoOf(blocks: InterchangeableBlocks, exchange: Map<number, number>): boolean {
  const [a, b] = blocks.filter((block) => exchange.has(block[0]));
  return (
    b !== undefined && exchange.size === 2 * a.length && a.every((variable, at) => exchange.get(variable) === b[at])
  );
}
