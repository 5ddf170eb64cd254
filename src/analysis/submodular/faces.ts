/** The faces that fix some variables of a block, within its precedences. */
import type { VariableId } from "../../model/polynomial.js";
import { fixAndSpread, orderOf } from "../lattice/lattice.js";
import { FREE, type BlockFunction } from "../plan.js";

type Domain = Pick<BlockFunction, "variables" | "precedences">;

/**
 * Each face that is not empty, as 0, 1 or FREE for each local variable, with all that the precedences then force.
 * A face that is not `allowed` is left out, with all faces within it.
 */
export function* facesOf(
  block: Domain,
  branchVariables: readonly VariableId[],
  allowed?: (face: Int8Array) => boolean,
): Generator<Int8Array> {
  const order = orderOf(block.variables.length, block.precedences);
  const pending = [new Int8Array(block.variables.length).fill(FREE)];
  for (let face = pending.pop(); face !== undefined; face = pending.pop()) {
    const fixed = face;
    const branch = branchVariables.find((variable) => fixed[variable] === FREE);
    if (branch === undefined) {
      yield face;
      continue;
    }
    for (const value of [1, 0]) {
      const child = face.slice();
      fixAndSpread(order, child, branch, value);
      if (allowed?.(child) !== false) pending.push(child);
    }
  }
}

export function countFaces(block: Domain, branchVariables: readonly VariableId[]): number {
  if (block.precedences.length === 0 || branchVariables.length === 0) return 2 ** branchVariables.length;
  const order = orderOf(block.variables.length, block.precedences);
  const forcedBy = (value: number): number[] =>
    branchVariables.map((variable) => {
      const fixed = new Int8Array(block.variables.length).fill(FREE);
      fixAndSpread(order, fixed, variable, value);
      return branchVariables.reduce((mask, other, bit) => (fixed[other] === FREE ? mask : mask | (1 << bit)), 0);
    });
  const [below, above] = [forcedBy(0), forcedBy(1)];
  const known = new Map([[0, 1]]);
  function count(free: number): number {
    const bit = 31 - Math.clz32(free);
    const faces = known.get(free) ?? count(free & ~below[bit]) + count(free & ~above[bit]);
    known.set(free, faces);
    return faces;
  }
  return count(2 ** branchVariables.length - 1);
}
