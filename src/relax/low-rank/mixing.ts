/**
 * The mixing method (Wang, Chang and Kolter) on Burer and Monteiro's form of the semidefinite relaxation. Each spin is a
 * unit vector, and in turn points away from g_i = Σ_j w_ij·v_j. At the optimum W + diag(‖g_i‖) is positive semidefinite.
 */
import { Random } from "../../base/random.js";
import { Workspace } from "../semidefinite/workspace.js";
import type { SpinGraph } from "./spin-graph.js";

/** As in the kernel. */
const RANK = 24;
const OVER_RELAXATION = 1.7;
/** A multiplier is at least this share of its vertex's weights. */
const LEAST_MULTIPLIER = 1e-3;

export function workOfSweep({ nodeCount, heads }: SpinGraph): number {
  return 60 * nodeCount + 3.5 * heads.length;
}

/** Of about unit length. */
export function randomVectors({ nodeCount }: SpinGraph): Float32Array {
  const random = new Random();
  const vectors = new Float32Array(RANK * nodeCount);
  for (let at = 0; at < vectors.length; at++) vectors[at] = (2 * random.next() - 1) * Math.sqrt(3 / RANK);
  return vectors;
}

/** The vectors after so many more sweeps, and the multipliers ‖g_i‖. The last of all sweeps should be plain, for their sake. */
export function mixed(
  graph: SpinGraph,
  from: Float32Array,
  sweeps: { readonly overRelaxed: number; readonly plain: number },
): { vectors: Float32Array; multipliers: Float64Array } {
  const { nodeCount: size, starts, heads, weights } = graph;
  const space = new Workspace(4 * ((RANK + 2) * size + 2 * heads.length) + 1024);
  const [vectors, norms, gradient, ownWeights] = [from.length, size, RANK, heads.length].map((length) =>
    space.uncleared(Float32Array, length),
  );
  const [ownStarts, ownHeads] = [starts, heads].map(({ length }) => space.uncleared(Int32Array, length));
  vectors.set(from);
  ownStarts.set(starts);
  ownHeads.set(heads);
  ownWeights.set(weights);
  const addresses = [vectors, norms, gradient, ownStarts, ownHeads, ownWeights].map(({ byteOffset }) => byteOffset);
  for (let sweep = 0; sweep < sweeps.overRelaxed + sweeps.plain; sweep++)
    space.kernels.mix(...addresses, size, sweep < sweeps.overRelaxed ? OVER_RELAXATION : 1);

  const multipliers = new Float64Array(size);
  for (let vertex = 0; vertex < size && sweeps.plain > 0; vertex++) {
    let total = 0;
    for (let arc = starts[vertex]; arc < starts[vertex + 1]; arc++) total += Math.abs(weights[arc]);
    multipliers[vertex] = Math.max(norms[vertex], LEAST_MULTIPLIER * total);
  }
  return { vectors: vectors.slice(), multipliers };
}

/** The cosine between two vertices' vectors. */
export function agreement(vectors: Float32Array, a: number, b: number): number {
  let sum = 0;
  for (let at = 0; at < RANK; at++) sum += vectors[RANK * a + at] * vectors[RANK * b + at];
  return Math.max(-1, Math.min(1, sum));
}
