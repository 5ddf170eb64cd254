/** Adjacency lists in flat arrays. */

/** The arcs out of node v are starts[v] .. starts[v+1]-1. */
export interface Graph {
  readonly nodeCount: number;
  readonly starts: Int32Array;
  readonly heads: Int32Array;
  /** For each arc, the number of the pair that it came from. */
  readonly edges: Int32Array;
}

/** `pairs` holds (a, b) for each edge. Arcs run from a to b ("forward"), from b to a ("backward"), or both ways. */
export function graphOf(
  nodeCount: number,
  pairs: Int32Array,
  direction: "forward" | "backward" | "both" = "both",
): Graph {
  const firstEnd = direction === "backward" ? 1 : 0;
  const step = direction === "both" ? 1 : 2;
  const starts = new Int32Array(nodeCount + 1);
  for (let end = firstEnd; end < pairs.length; end += step) starts[pairs[end] + 1]++;
  for (let node = 0; node < nodeCount; node++) starts[node + 1] += starts[node];
  const next = starts.slice(0, nodeCount);
  const heads = new Int32Array(starts[nodeCount]);
  const edges = new Int32Array(starts[nodeCount]);
  for (let end = firstEnd; end < pairs.length; end += step) {
    const arc = next[pairs[end]]++;
    heads[arc] = pairs[end ^ 1];
    edges[arc] = end >> 1;
  }
  return { nodeCount, starts, heads, edges };
}

export function degreeIn(graph: Graph, node: number): number {
  return graph.starts[node + 1] - graph.starts[node];
}

export function neighboursIn(graph: Graph, node: number): Int32Array {
  return graph.heads.subarray(graph.starts[node], graph.starts[node + 1]);
}

/** The `pairs` of the arcs tails[k] → heads[k]. */
export function interleaved(tails: ArrayLike<number>, heads: ArrayLike<number>): Int32Array {
  const pairs = new Int32Array(2 * tails.length);
  for (let arc = 0; arc < tails.length; arc++) {
    pairs[2 * arc] = tails[arc];
    pairs[2 * arc + 1] = heads[arc];
  }
  return pairs;
}

/** Marks all that can be reached from the sources through unmarked nodes, and returns what it marked. */
export function spread({ starts, heads }: Graph, sources: ArrayLike<number>, marked: Uint8Array): number[] {
  const reached: number[] = [];
  const visit = (node: number): void => {
    if (!marked[node]) reached.push(node);
    marked[node] = 1;
  };
  for (let at = 0; at < sources.length; at++) visit(sources[at]);
  for (const node of reached) for (let arc = starts[node]; arc < starts[node + 1]; arc++) visit(heads[arc]);
  return reached;
}

/** The same undirected graph with each node's neighbours ascending, for `edgeBetween`. */
export function withSortedArcs({ nodeCount, starts, heads, edges }: Graph): Graph {
  const sorted = { nodeCount, starts, heads: new Int32Array(heads.length), edges: new Int32Array(edges.length) };
  const next = starts.slice();
  for (let node = 0; node < nodeCount; node++) {
    for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
      const place = next[heads[arc]]++;
      sorted.heads[place] = node;
      sorted.edges[place] = edges[arc];
    }
  }
  return sorted;
}

/** The edge's number, or −1 if there is none. */
export function edgeBetween({ starts, heads, edges }: Graph, a: number, b: number): number {
  for (let low = starts[a], high = starts[a + 1]; low < high;) {
    const middle = (low + high) >> 1;
    if (heads[middle] === b) return edges[middle];
    if (heads[middle] < b) low = middle + 1;
    else high = middle;
  }
  return -1;
}
