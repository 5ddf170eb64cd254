/** Branch and price, for models that split items among bins, teams or clusters, with costs and limits within each. */
import { roundingRoom } from "../../../model/evaluate.js";
import { constraintBody, literalCount, type Model } from "../../../model/model.js";
import { allLiterals, degreeOf, variableOf } from "../../../model/polynomial.js";
import { UNFINISHED, type Bounder, type Relaxation, type Selection } from "../../search/bounder.js";
import { isProductOfAtMost, takesMostOf } from "../coverage.js";
import { centresOf, clusters, findPartition } from "./clusters.js";
import { MOST, type Decomposition } from "./decomposition.js";
import { firstWarm, Generation, type Sizes, type Warm } from "./generation.js";
import { findLayout, linkedBlocks } from "./linked-blocks.js";

/** The root's, for each linking row and for its square. */
const WORK = { perLink: 1e6, perEntry: 3e4 };

export const byColumns: Bounder<Warm> = {
  name: "branch and price",
  estimate(model) {
    const links = findPartition(model)?.pairs.length ?? findLayout(model)?.linking.length ?? Infinity;
    const suits = links <= MOST.links && takesMostOf(model, selectionOf(model));
    return suits ? links * (WORK.perLink + WORK.perEntry * links) : Infinity;
  },
  select: selectionOf,
  open({ model, isWhole }) {
    const work = 1000 * literalCount(model);
    const partition = findPartition(model);
    if (partition) return { work, ...searchOn(clusters(model, partition), isWhole) };
    const layout = findLayout(model);
    return layout ? { work, ...searchOn(linkedBlocks(model, layout), isWhole) } : { work };
  },
};

function selectionOf(model: Model): Selection {
  const partition = findPartition(model);
  const isPlain = (row: number): boolean => {
    const body = constraintBody(model, row);
    const isQuadratic =
      degreeOf(body) <= 2 && allLiterals(body).every((own) => isProductOfAtMost(1, Int32Array.of(own)));
    return isQuadratic && roundingRoom(model, row) !== undefined;
  };
  if (partition === undefined) return { takesRow: isPlain, takesTerm: (literals) => isProductOfAtMost(2, literals) };
  return {
    takesRow: (row) =>
      partition.transitiveRows.has(row) || (isPlain(row) && centresOf(model, row, partition).length > 0),
    takesTerm: (literals) => literals.length === 1 && partition.ends.has(variableOf(literals[0])),
  };
}

function searchOn(decomposition: Decomposition, isWhole: boolean): Pick<Relaxation<Warm>, "bound"> {
  const sizes = sizesOf(decomposition);
  return {
    bound(node) {
      const groups = decomposition.groupsAt(node);
      // With no point known, a bound above every value shows that there is none.
      const largest = groups.reduce(
        (sum, { kind, blocks }) => sum + 2 * blocks.length * sizes.magnitudes[kind],
        sizes.scale,
      );
      const cutoff = Math.min(node.cutoff, decomposition.constant + largest + 1e-9 * Math.abs(decomposition.constant));
      const generation = new Generation(
        decomposition,
        sizes,
        groups,
        node,
        node.warm ?? firstWarm(decomposition, sizes),
      );
      const { bound, warm, shares, work } = generation.run(cutoff);
      if (bound > cutoff) return { bound: Infinity, work };
      if (shares === undefined) return { bound, work, warm, children: UNFINISHED };
      if (shares.length === 0) return { bound, work, warm };
      const children = isWhole ? decomposition.symmetricBranch?.(shares) : undefined;
      const point = decomposition.pointOf(shares, node);
      return { bound, work, warm, point, children, usesDominance: children !== undefined };
    },
  };
}

function sizesOf({ kinds }: Decomposition): Sizes {
  const sizeOf = (values?: Float64Array): number => values?.reduce((sum, value) => sum + Math.abs(value), 0) ?? 0;
  const magnitudes = kinds.map(({ cost }) => sizeOf(cost.linear) + sizeOf(cost.pairs) / 2);
  const items = kinds.reduce((sum, { links }) => sum + links.length, 0);
  return { magnitudes, scale: magnitudes.reduce((sum, magnitude) => sum + magnitude) / items || 1 };
}
