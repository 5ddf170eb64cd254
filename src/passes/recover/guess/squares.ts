/**
 * Guesses squares P·(a·x − b)² with whole a in an objective that is multiplied out, also where they overlap or other
 * products lie on them. Nothing about them is proven: a pass goes on to prove what it can, and a heuristic just tries them.
 */
import type { Block, Residual } from "./residual.js";
import { withTargets, type Square } from "./targets.js";
import { subtractUnitBlocks } from "./unit-blocks.js";
import { subtractWeightedBlocks } from "./weighted-blocks.js";

/** The bits of a number that lies in several rows are twins only once the others of those rows are gone. */
const MOST_ROUNDS = 4;

/** It subtracts their products from the residual. */
export function guessSquares(residual: Residual): Square[] {
  const withBits = new Set<Block>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const blocks = subtractWeightedBlocks(residual, true);
    for (const block of round === 0 ? blocks : []) withBits.add(block);
    if (blocks.length === 0) break;
  }
  const withTwins = subtractWeightedBlocks(residual, false);
  subtractUnitBlocks(residual);
  if (residual.blocks.length === 0) return [];
  const withOwnPivot = withTwins.filter(({ variables: [pivot] }) => residual.blockCountAt(pivot) === 1);
  return withTargets(residual, withBits, new Set([...withBits, ...withOwnPivot]));
}
