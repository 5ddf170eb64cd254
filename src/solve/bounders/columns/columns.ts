/** Branch and price, for models that split items among bins, teams or clusters, with costs and limits within each. */
import { constraintBody, isDefinedTerm, literalCount, type Model } from "../../../model/model.js";
import { allLiterals, degreeOf, termLiterals, variableOf } from "../../../model/polynomial.js";
import { UNFINISHED, type Bounder, type Relaxation, type Selection } from "../../search/bounder.js";
import { isProductOfAtMost, takesMostOf } from "../coverage.js";
import { isSummable } from "../row-sides.js";
import { centresOf, clusters, findPartition } from "./clusters.js";
import type { Decomposition } from "./decomposition.js";
import { firstWarm, Generation, type Sizes, type Warm } from "./generation.js";
import { findLayout, isWithinBlock } from "./layout.js";
import { linkedBlocks } from "./linked-blocks.js";

/** The root's, for each linking row and for its square. */
const WORK = { perLink: 1e6, perEntry: 3e4 };
/** Products across the blocks count only by their ranges, so there must be few. */
const LEAST_TAKEN = 0.8;

export const byColumns: Bounder<Warm> = {
  name: "branch and price",
  estimate(model) {
    const structure = structureOf(model);
    if (structure === undefined || !takesMostOf(model, structure, LEAST_TAKEN)) return Infinity;
    return structure.links * (WORK.perLink + WORK.perEntry * structure.links);
  },
  select: (model) => structureOf(model) ?? { takesRow: () => false, takesTerm: () => false },
  open({ model, isWhole }) {
    const [structure, work] = [structureOf(model), 1000 * literalCount(model)];
    // The prices of foreign rows may have changed what is found.
    const fits =
      structure !== undefined &&
      model.constraints.lower.every((_, row) => structure.takesRow(row)) &&
      model.objective.coefficients.every((_, term) => structure.takesTerm(termLiterals(model.objective, term)));
    return fits ? { work, ...searchOn(structure.decompose(), isWhole) } : { work };
  },
};

interface Structure extends Selection {
  readonly links: number;
  /** For a model of which it takes everything. */
  decompose(): Decomposition;
}

function structureOf(model: Model): Structure | undefined {
  const literalsOf = (row: number): Int32Array => allLiterals(constraintBody(model, row));
  const isQuadratic = (row: number): boolean =>
    degreeOf(constraintBody(model, row)) <= 2 &&
    !literalsOf(row).some((literal) => isDefinedTerm(variableOf(literal))) &&
    isSummable(model, row);
  const partition = findPartition(model);
  if (partition) {
    const isOfOneItem = (row: number): boolean => isQuadratic(row) && centresOf(model, row, partition).length > 0;
    return {
      links: partition.pairs.length,
      takesRow: (row) => partition.transitiveRows.has(row) || isOfOneItem(row),
      takesTerm: (literals) => literals.length === 1 && partition.ends.has(variableOf(literals[0])),
      decompose: () => clusters(model, partition),
    };
  }
  const layout = findLayout(model);
  return (
    layout && {
      links: layout.linking.length,
      takesRow: (row) =>
        isQuadratic(row) && (isWithinBlock(layout.blockOf, literalsOf(row)) || layout.linking.includes(row)),
      takesTerm: (literals) => isProductOfAtMost(2, literals) && isWithinBlock(layout.blockOf, literals),
      decompose: () => linkedBlocks(model, layout),
    }
  );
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
