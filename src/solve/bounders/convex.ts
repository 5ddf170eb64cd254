/**
 * For a quadratic that is nearly convex, with few rows: the diagonal of least trace makes it convex, and each node solves
 * the continuous problem from its parent's solution, in microseconds. The diagonal with the best root bound (Billionnet,
 * Elloumi and Plateau) flattens the function, so that branches gain little, and its trees are far larger.
 */
import { constraintCount, isLinear, variableCount } from "../../model/model.js";
import { variableOf, type Polynomial } from "../../model/polynomial.js";
import { ConvexFace, type Signs } from "../../relax/convex/convex-face.js";
import { certifies, convexProblemOf, type ConvexProblem } from "../../relax/convex/convex-problem.js";
import { convexifyingWork } from "../../relax/convex/diagonal.js";
import { spinProblemOf } from "../../relax/semidefinite/spin-problem.js";
import type { Bounder, NodeView, Relaxation, Verdict } from "../search/bounder.js";
import { childrenOf } from "../search/branching.js";
import { fixBinary, type Decisions } from "../search/decisions.js";
import { pricedPairCount, quadraticSelection } from "./quadratic.js";

const MOST_VARIABLES = 600;
/** With fewer products than this for each variable, a diagonal costs more than linearising them does. */
const LEAST_PAIRS = 4;

/** With a skewness nearer to 0 the other bounds go first, for so much work. So many variables' triangles are sampled. */
const SKEWNESS = { least: 0.15, workBelow: 1e9, samples: 8 };

/** The signs of the parent's minimum, by vertex. */
type Warm = Int8Array;

export const byConvexNodes: Bounder<Warm> = {
  name: "branch and bound on a convex form",
  estimate(model) {
    const size = variableCount(model);
    const isDense = pricedPairCount(model) >= Math.min(LEAST_PAIRS, size / 4) * size;
    if (size > MOST_VARIABLES || constraintCount(model) > size || !isDense) return Infinity;
    const mayBeConvex = isLinear(model.objective) || Math.abs(skewnessOf(model.objective, size)) >= SKEWNESS.least;
    return convexifyingWork(size) + (mayBeConvex ? 0 : SKEWNESS.workBelow);
  },
  select: (model) => quadraticSelection(model, Infinity),
  open({ model }) {
    const problem = convexProblemOf(spinProblemOf(model));
    return problem ? new ConvexNodes(problem) : { work: 0 };
  },
};

/**
 * Of the eigenvalues of the products' matrix, with its mean entry taken off: tr C³ over n·(tr C² / n)^1.5. It is about 0
 * for independent entries, which no diagonal makes convex cheaply, and √(n/r) for a sum of r squares.
 */
function skewnessOf({ coefficients, starts, literals }: Polynomial, size: number): number {
  const matrix = new Float64Array(size * size);
  let [sum, squares] = [0, 0];
  for (let term = 0; term < coefficients.length; term++) {
    const [i, j] = [variableOf(literals[starts[term]]), variableOf(literals[starts[term] + 1])];
    if (starts[term + 1] - starts[term] !== 2 || j >= size) continue;
    matrix[i * size + j] = matrix[j * size + i] = coefficients[term];
    sum += 2 * coefficients[term];
    squares += 2 * coefficients[term] ** 2;
  }
  const mean = sum / (size * (size - 1));
  let [cubes, samples] = [0, 0];
  for (let i = 0; i < size; i += Math.ceil(size / SKEWNESS.samples), samples++) {
    for (let j = 0; j < size; j++) {
      let along = 0;
      for (let k = 0; k < j; k++) if (k !== i) along += (matrix[j * size + k] - mean) * (matrix[i * size + k] - mean);
      if (j !== i) cubes += 2 * along * (matrix[i * size + j] - mean);
    }
  }
  return cubes / samples / ((squares - sum * mean) / size) ** 1.5;
}

class ConvexNodes implements Relaxation<Warm> {
  readonly work: number;
  private faces = new WeakMap<Warm, ConvexFace>();

  constructor(private readonly problem: ConvexProblem) {
    this.work = problem.work;
  }

  restart(): void {
    this.faces = new WeakMap();
  }

  bound(node: NodeView<Warm>): Verdict<Warm> {
    const { problem } = this;
    const { lower, upper, warm = new Int8Array(problem.size) } = node;
    const signOf: Signs = (vertex) => (vertex === 0 ? 1 : lower[vertex - 1] + upper[vertex - 1] - 1);
    const cutoff = Math.min(node.cutoff, problem.largest);
    const parent = this.faces.get(warm);
    const best = node.isRoot ? node.incumbent() : undefined;
    if (best && certifies(problem, best, cutoff)) return { bound: Infinity, work: convexifyingWork(problem.size, 1) };

    const face = parent?.narrowed(signOf) ?? ConvexFace.of(problem, signOf, warm);
    const { bound, spins, slopes } = face.minimise(() => node.isOver());
    const { work, vertices } = face;
    if (bound > cutoff) return { bound: Infinity, work };

    const [point, next] = [lower.slice(), warm.slice()];
    const fixings: Decisions = [];
    let [variable, most] = [-1, 0];
    vertices.forEach((vertex, at) => {
      if (signOf(vertex) !== 0) return;
      point[vertex - 1] = (1 + spins[at]) / 2;
      next[vertex] = Math.sign(spins[at]);
      // Twice the geometric mean of what the two children gain, to second order.
      const gain = face.curvatureAt(at) * (1 - spins[at] ** 2);
      if (bound + 2 * Math.abs(slopes[at]) > cutoff) fixBinary(fixings, vertex - 1, Number(slopes[at] < 0));
      else if (gain > most) [variable, most] = [vertex - 1, gain];
    });
    if (node.isRoot) node.polish(point.map(Math.round));
    this.faces.set(next, face);
    const children = variable < 0 ? undefined : childrenOf({ variable, at: 0, isUpFirst: point[variable] > 0.5 });
    return { bound, work, fixings, point, warm: next, children };
  }
}
