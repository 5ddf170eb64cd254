/** The envelope of a block with a tree decomposition. An LP finds the slopes, and dynamic programming the constant. */
import { indexAt } from "../../base/elimination/tables.js";
import { dot } from "../../base/vectors.js";
import type { Cut } from "../cut.js";
import type { CutWithSlopes } from "./ascent.js";
import { factorisationWork } from "./bag-program.js";
import { bagTreeOf, minimiserError, minimiserOf, sizeOfTables, type Bag, type Lowest } from "./bag-tree.js";
import type { BagData, NarrowData } from "./description.js";
import { MOST_ITERATIONS } from "./interior-point.js";
import { longTreeSlopes } from "./long-tree.js";
import { mostPivots, simplexSlopes, type VertexOracle } from "./vertex-simplex.js";

/** The simplex method gives a facet, to the last digits, so it is used up to this much work even where it is slower. */
const SIMPLEX_PREFERENCE = 3e6;
/** Where one method fails, the other is tried up to this much work. */
const FALLBACK_WORK = 1e10;
/** Where both fail, x is rounded to this many steps, which clears its noise and keeps its order. */
const STEPS = 2 ** 20;
const FACTORISATIONS = 25;

/** The multiplications that are left of a call. */
export interface WorkBudget {
  left: number;
}

type Method = "simplex" | "interior";

/** Rough counts of multiplications, for one pivot or iteration. */
function stepWorkOf(bags: readonly Bag[], count: number): Record<Method, number> {
  const entries = bags.reduce((sum, { values }) => sum + values.length, 0);
  return { simplex: 4 * (entries + count ** 2), interior: factorisationWork(bags) + 200 * entries };
}

/** The same for a usual point. */
function workOf(bags: readonly Bag[], count: number): Record<Method, number> {
  const { simplex, interior } = stepWorkOf(bags, count);
  return { simplex: (count + count ** 2 / 4) * simplex, interior: FACTORISATIONS * interior };
}

export function narrowWork(bags: readonly BagData[], variableCount: number): number {
  const { simplex, interior } = workOf(bagTreeOf(bags), variableCount);
  return Math.min(simplex, interior);
}

/**
 * `depths` are larger for the lower variable of each precedence, in the model's numbers. The function that is returned
 * gives undefined where rounding, or the limit on work, prevents a proof.
 */
export function narrowEnvelope(
  { variables, bags: data }: NarrowData,
  depths: Int32Array,
  budget: WorkBudget,
): (x: Float64Array) => Cut | undefined {
  const bags = bagTreeOf(data);
  const minimise = minimiserOf(bags, variables.length);
  const work = workOf(bags, variables.length);
  const stepWork = stepWorkOf(bags, variables.length);
  const mostSteps = { simplex: mostPivots(variables.length), interior: MOST_ITERATIONS };
  const oracle: VertexOracle = {
    lowest(slopes) {
      budget.left -= stepWork.simplex;
      return minimise(slopes).vertex;
    },
    valueAt: (vertex) => bags.reduce((sum, { members, values }) => sum + values[indexAt(members, vertex)], 0),
    size: sizeOfTables(bags),
  };

  let longTree: ReturnType<typeof longTreeSlopes> | undefined;
  const methods = {
    interior(x: Float64Array, steps: number) {
      const slopes = (longTree ??= longTreeSlopes(bags, variables.length))(x, steps);
      budget.left -= stepWork.interior * (slopes ? Math.min(steps, FACTORISATIONS) : steps);
      return slopes;
    },
    simplex(x: Float64Array, steps: number) {
      const order = [...x.keys()].sort((a, b) => x[b] - x[a] || depths[variables[a]] - depths[variables[b]]);
      return simplexSlopes(oracle, x, order, steps);
    },
  };
  const isLong = work.simplex > Math.max(SIMPLEX_PREFERENCE, work.interior);
  const [first, second] = isLong ? (["interior", "simplex"] as const) : (["simplex", "interior"] as const);
  const tried = work[second] <= FALLBACK_WORK ? [first, second] : [first];

  return (x) => {
    for (const point of [x, x.map((entry) => Math.round(entry * STEPS) / STEPS)]) {
      for (const method of tried) {
        const steps = Math.min(mostSteps[method], Math.floor(budget.left / stepWork[method]));
        const coefficients = steps > 0 ? methods[method](point, steps) : undefined;
        if (coefficients !== undefined) return touchingCuts(bags, minimise)(coefficients, x).cut;
      }
    }
    return undefined;
  };
}

export function narrowCuts({ variables, bags: data }: NarrowData): CutWithSlopes {
  const bags = bagTreeOf(data);
  return touchingCuts(bags, minimiserOf(bags, variables.length));
}

function touchingCuts(bags: readonly Bag[], minimise: (slopes: Float64Array) => Lowest): CutWithSlopes {
  return (coefficients, x) => {
    const { value, vertex } = minimise(coefficients);
    const constant = value - minimiserError(bags, coefficients);
    return { cut: { constant, coefficients, value: constant + dot(coefficients, x) }, vertex };
  };
}
