/**
 * The envelope LP over all vertices: the highest α·x + α₀ with α·v + α₀ ≤ f(v) for each vertex v. An exact minimiser
 * finds the most violated of these rows, so the method ends only with a proof.
 */
import { DenseLp, heightOf, type Binding, type Halfspace, type RowSource } from "../../base/dense-lp.js";
import { dot, range } from "../../base/vectors.js";

export interface VertexOracle {
  /** A vertex with the least f(v) − slopes·v. */
  lowest(slopes: Float64Array): Uint8Array;
  valueAt(vertex: Uint8Array): number;
  /** The size of f's values. */
  readonly size: number;
}

/** A violation counts from this share of the numbers in it. */
const OPTIMALITY = 2e-14;
/** How far the mean of the vertices may be from x. */
const MIXTURE_ERROR = 1e-9;

export function mostPivots(variableCount: number): number {
  return 1000 + 2 * (variableCount + 1) ** 2;
}

/**
 * `order` has x falling, and turning the variables on in that order must pass through feasible vertices only.
 * Undefined where rounding, or the limit on pivots, keeps the method from its proof.
 */
export function simplexSlopes(
  oracle: VertexOracle,
  x: Float64Array,
  order: readonly number[],
  pivots = mostPivots(x.length),
): Float64Array | undefined {
  const target = Float64Array.from([...x, 1]);
  const rowAt = (vertex: Uint8Array): Halfspace => {
    const columns = range(target.length).filter((at) => vertex[at] !== 0);
    return { columns, values: columns.map(() => 1), limit: oracle.valueAt(vertex) };
  };
  // The first basis is the greedy algorithm's vertices. Vertex k weighs x[order[k − 1]] − x[order[k]].
  const vertex = new Uint8Array(x.length);
  const basis = [x.length, ...order].map((last, step): Binding => {
    const edge = new Float64Array(target.length);
    edge[last] = 1;
    if (step < order.length) edge[order[step]] = -1;
    if (step > 0) vertex[last] = 1;
    return { row: rowAt(vertex), edge, multiplier: dot(edge, target) };
  });
  const lp = new DenseLp(basis);
  const slopes = lp.point.subarray(0, x.length);
  const violatedRow: RowSource = (cut) => {
    const row = rowAt(oracle.lowest(slopes));
    const size = cut.reduce((sum, entry) => sum + Math.abs(entry), oracle.size);
    return heightOf(row, cut) - row.limit > OPTIMALITY * size ? row : undefined;
  };
  if (lp.maximise(violatedRow, pivots) !== "optimal") return undefined;
  // The other half of the proof: the cut touches f at vertices that have x as a mean.
  for (const { row, multiplier } of basis) for (const column of row.columns) target[column] -= multiplier;
  return target.every((missing) => Math.abs(missing) <= MIXTURE_ERROR) ? slopes : undefined;
}
