/**
 * Hulls glued along a tree decomposition, exact for any degree. Each bag is a disjunction over its points, with a
 * weight for each; neighbouring bags agree on the joint weights of what they share, and x_v = Σ weights where v is 1.
 */
import { bagTables, topBags } from "../../analysis/width/factors.js";
import type { BlockFunction, TreeDecomposition } from "../../analysis/plan.js";
import { projection } from "../../base/elimination/tables.js";
import type { DefinedTerm } from "../../model/defined-terms.js";
import type { LinearSink, ProgramBuilder } from "../program-builder.js";

/** The weight of a point that breaks a precedence. */
const NO_COLUMN = -2;

/** Returns each bag's weight columns, by point. */
export function addBags(
  program: ProgramBuilder,
  sink: LinearSink,
  definedTerms: readonly DefinedTerm[],
  block: BlockFunction,
  decomposition: TreeDecomposition,
): Int32Array[] {
  const { bags, parent } = decomposition;
  const top = topBags(block.variables.length, decomposition);
  const weights = bagTables(definedTerms, block, decomposition).map((table) =>
    Int32Array.from(table, (value) => {
      if (value === Infinity) return NO_COLUMN;
      const weight = program.addColumn(0, 1);
      sink.add(weight, value);
      return weight;
    }),
  );
  const addWeight = (weight: number, value: number): void => {
    if (weight !== NO_COLUMN) program.add(weight, value);
  };

  bags.forEach((bag, number) => {
    bag.forEach((variable, bit) => {
      if (top[variable] !== number) return;
      weights[number].forEach((weight, point) => addWeight(weight, (point >> bit) & 1));
      program.add(block.variables[variable], -1);
      program.endRow(0, 0);
    });
    if (parent[number] < 0) {
      for (const weight of weights[number]) addWeight(weight, 1);
      program.endRow(1, 1);
      return;
    }
    const shared = bag.filter((variable) => top[variable] !== number);
    const [here, above] = [number, parent[number]].map((side) =>
      groupByPoint(weights[side], projection(shared, bags[side]), 1 << shared.length),
    );
    here.forEach((group, point) => {
      for (const weight of group) addWeight(weight, 1);
      for (const weight of above[point]) addWeight(weight, -1);
      program.endRow(0, 0);
    });
  });
  return weights;
}

function groupByPoint(weights: Int32Array, projected: Int32Array, points: number): number[][] {
  const groups = Array.from({ length: points }, (): number[] => []);
  weights.forEach((weight, point) => groups[projected[point]].push(weight));
  return groups;
}
