/**
 * Estimates the least t for which W + t·D is positive semidefinite: minus the least eigenvalue of D^−½·W·D^−½, by
 * Lanczos's method. The estimate is never too large, so it proves nothing. It says which t is worth a factorisation.
 */
import { Random } from "../../base/random.js";
import type { SpinGraph } from "./spin-graph.js";

const BISECTIONS = 40;

export function workOfLanczos({ nodeCount, heads }: SpinGraph, steps: number): number {
  return steps * (15 * nodeCount + 3 * heads.length);
}

export function leastMultiple(
  { nodeCount, starts, heads, weights }: SpinGraph,
  diagonal: Float64Array,
  steps: number,
): number {
  // In the inner product Σ d_i·x_i·y_i, the matrix D⁻¹·W is symmetric.
  const random = new Random();
  let current = diagonal.map((entry) => (random.next() - 0.5) / Math.sqrt(entry));
  let previous = new Float64Array(nodeCount);
  let length = Math.sqrt(current.reduce((sum, entry, at) => sum + diagonal[at] * entry * entry, 0));
  const [alphas, betas]: number[][] = [[], []];
  for (let step = 0; step < steps && length > 1e-9; step++) {
    for (let vertex = 0; vertex < nodeCount; vertex++) current[vertex] /= length;
    let alpha = 0;
    for (let vertex = 0; vertex < nodeCount; vertex++) {
      let sum = 0;
      for (let arc = starts[vertex], end = starts[vertex + 1]; arc < end; arc++)
        sum += weights[arc] * current[heads[arc]];
      alpha += sum * current[vertex];
      previous[vertex] = sum / diagonal[vertex] - length * previous[vertex];
    }
    alphas.push(alpha);
    betas.push(step === 0 ? 0 : length);
    let squares = 0;
    for (let vertex = 0; vertex < nodeCount; vertex++) {
      previous[vertex] -= alpha * current[vertex];
      squares += diagonal[vertex] * previous[vertex] * previous[vertex];
    }
    length = Math.sqrt(squares);
    [current, previous] = [previous, current];
  }
  return leastShift(alphas, betas);
}

/** The least t for which the tridiagonal matrix plus t·I has positive pivots. */
function leastShift(alphas: readonly number[], betas: readonly number[]): number {
  let [low, high] = [0, 3 * Math.max(...alphas.map(Math.abs), ...betas)];
  for (let tried = 0; tried < BISECTIONS; tried++) {
    const shift = (low + high) / 2;
    let pivot = 1;
    for (let at = 0; at < alphas.length && pivot > 0; at++)
      pivot = alphas[at] + shift - (betas[at] * betas[at]) / pivot;
    if (pivot > 0) high = shift;
    else low = shift;
  }
  return high;
}
