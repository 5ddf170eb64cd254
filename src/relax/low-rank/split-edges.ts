/**
 * Splits the edges of a graph that is too large to factorise, so that the parts can be bounded one by one. The vertices
 * go into blocks that are grown breadth first. A part is the edges within one block, or those between two.
 */
import { graphOf } from "../../base/graph.js";
import type { Edges, SpinForm } from "./spin-graph.js";

/** A part with fewer edges for each vertex has so few cycles that nearly every edge gets its best value. */
const LEAST_DENSITY = 1.25;

/** No part has more than twice `blockSize` vertices. `rest` has the edges that are in no part. */
export function splitEdges(form: SpinForm, blockSize: number): { parts: Edges[]; rest: Edges } {
  const { size, ends, weights } = form;
  const blockOf = blocksOf(form, blockSize);
  const byBlocks = new Map<number, number[]>();
  for (let edge = 0; edge < weights.length; edge++) {
    const b = blockOf[ends[2 * edge + 1]];
    // Vertex 0, which carries the linear terms, is in every block.
    const a = ends[2 * edge] === 0 ? b : blockOf[ends[2 * edge]];
    const key = Math.min(a, b) * size + Math.max(a, b);
    if (byBlocks.get(key)?.push(edge) === undefined) byBlocks.set(key, [edge]);
  }
  const edgesOf = (list: readonly number[]): Edges => ({
    ends: new Int32Array(2 * list.length).map((_, at) => ends[2 * list[at >> 1] + (at & 1)]),
    weights: new Float64Array(list.length).map((_, at) => weights[list[at]]),
  });
  const seenIn = new Int32Array(size).fill(-1);
  const [parts, rest]: [Edges[], number[][]] = [[], []];
  [...byBlocks.values()].forEach((list, part) => {
    let vertices = 0;
    for (let at = 0; at < 2 * list.length; at++) {
      const vertex = ends[2 * list[at >> 1] + (at & 1)];
      if (seenIn[vertex] !== part) vertices++;
      seenIn[vertex] = part;
    }
    if (list.length >= LEAST_DENSITY * vertices) parts.push(edgesOf(list));
    else rest.push(list);
  });
  return { parts, rest: edgesOf(rest.flat()) };
}

function blocksOf({ size, ends }: SpinForm, blockSize: number): Int32Array {
  const { starts, heads } = graphOf(size, ends);
  const blockOf = new Int32Array(size).fill(-1, 1);
  const queue = new Int32Array(size);
  let taken = 0;
  function take(vertex: number): void {
    blockOf[vertex] = Math.floor(taken / blockSize);
    queue[taken++] = vertex;
  }
  for (let seed = 1; seed < size; seed++) {
    if (blockOf[seed] >= 0) continue;
    take(seed);
    for (let next = taken - 1; next < taken && taken % blockSize > 0; next++)
      for (let arc = starts[queue[next]]; arc < starts[queue[next] + 1] && taken % blockSize > 0; arc++)
        if (blockOf[heads[arc]] < 0) take(heads[arc]);
  }
  return blockOf;
}
