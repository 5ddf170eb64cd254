/**
 * Tells which faces the linear constraints rule out, by propagating their activity bounds. A face that passes may still
 * hold no solution. The rows from symmetry are not used, since the faces that they leave out are as good as the others.
 */
import { FREE, type Block, type Plan } from "../../analysis/plan.js";
import { graphOf, neighboursIn, type Graph } from "../../base/graph.js";
import { IntList } from "../../base/growable.js";
import { constraintBody, constraintCount, isBinary, isLinear, variableCount, type Model } from "../../model/model.js";
import { allLiterals, variableOf, type VariableId } from "../../model/polynomial.js";

export interface FaceFilter {
  /** By the values that the face gives its branch variables. Both are in the block's numbers. */
  allows(face: Int8Array, branches: readonly VariableId[]): boolean;
  /** From then on it allows every face. */
  isSpent(): boolean;
}

/** In terms looked at, for one filter. */
const MOST_WORK = 5e6;
/** A row is broken only by more than this share of its terms. */
const TOLERANCE = 1e-6;

const rowsByVariable = new WeakMap<Model, Graph>();

function linearRowsOf(model: Model): Graph {
  const known = rowsByVariable.get(model);
  if (known !== undefined) return known;
  const uses = new IntList();
  for (let row = 0; row < constraintCount(model) - (model.addedRows?.symmetry ?? 0); row++) {
    const body = constraintBody(model, row);
    for (const literal of isLinear(body) ? allLiterals(body) : []) {
      uses.push(variableOf(literal));
      uses.push(row);
    }
  }
  const graph = graphOf(variableCount(model), uses.view(), "forward");
  rowsByVariable.set(model, graph);
  return graph;
}

export function faceFilter({ model, lattice }: Plan, block: Block): FaceFilter {
  const rowsOf = linearRowsOf(model);
  const { terms, firstTerm, lower, upper } = model.constraints;
  let work = 0;

  function allows(face: Int8Array, branches: readonly VariableId[]): boolean {
    const values = new Map<VariableId, number>();
    for (const local of branches) if (face[local] !== FREE) values.set(block.variables[local], face[local]);
    // Its maker has copied the face.
    work += branches.length + face.length / 16;
    // A map's iterator also visits what is added meanwhile.
    for (const variable of values.keys()) {
      for (const row of neighboursIn(rowsOf, variable)) {
        if (work > MOST_WORK) return true;
        if (!propagate(row, values)) return false;
      }
    }
    return true;
  }

  /** Adds to `values` the binaries that the row forces. False if it cannot hold. */
  function propagate(row: number, values: Map<VariableId, number>): boolean {
    const free: [variable: VariableId, coefficient: number][] = [];
    let [least, most, size] = [0, 0, 1];
    for (let term = firstTerm[row]; term < firstTerm[row + 1]; term++, work++) {
      const [variable, coefficient] = [variableOf(terms.literals[terms.starts[term]]), terms.coefficients[term]];
      const value = values.get(variable) ?? lattice.fixed[variable];
      const atLower = coefficient * (value === FREE ? model.variables.lower[variable] : value);
      const atUpper = coefficient * (value === FREE ? model.variables.upper[variable] : value);
      least += Math.min(atLower, atUpper);
      most += Math.max(atLower, atUpper);
      size += Math.abs(coefficient);
      if (value === FREE && isBinary(model, variable)) free.push([variable, coefficient]);
    }
    const [mayRise, mayFall] = [upper[row] - least + TOLERANCE * size, most - lower[row] + TOLERANCE * size];
    if (mayRise < 0 || mayFall < 0) return false;
    for (const [variable, coefficient] of free) {
      const [mustBeLow, mustBeHigh] = [Math.abs(coefficient) > mayRise, Math.abs(coefficient) > mayFall];
      const lowering = coefficient > 0 ? 0 : 1;
      if (mustBeLow || mustBeHigh) values.set(variable, mustBeLow ? lowering : 1 - lowering);
    }
    return true;
  }

  return { allows, isSpent: () => work > MOST_WORK };
}
