/** Min-fill elimination: take out the node whose neighbours lack the fewest edges, and join them. */
import { MinHeap } from "../../base/min-heap.js";
import { TermIndex } from "../../model/term-index.js";

export interface Elimination {
  /** The nodes taken out. Where the rest is too wide, this holds only some of them. */
  readonly order: number[];
  /** For each of those, its neighbours at that moment. */
  readonly neighbours: number[][];
}

/** Whole numbers. A missing edge counts as the product of its ends' weights, and a node's sum of those is multiplied by its factor. */
export interface FillBias {
  readonly weights: Int32Array;
  readonly factors: Int32Array;
}

/** `pairs` holds (a, b) for each edge, repeats allowed. No node is taken out with more than `maxWidth` neighbours. */
export function eliminateByMinFill(
  nodeCount: number,
  pairs: Int32Array,
  maxWidth: number,
  bias?: FillBias,
): Elimination {
  const edges = new TermIndex();
  const adjacent = Array.from({ length: nodeCount }, (): number[] => []);
  const degree = new Int32Array(nodeCount);
  const isGone = new Uint8Array(nodeCount);
  const pair = new Int32Array(2);

  function edgeKey(a: number, b: number): Int32Array {
    pair[0] = Math.min(a, b);
    pair[1] = Math.max(a, b);
    return pair;
  }
  const areJoined = (a: number, b: number): boolean => edges.find(edgeKey(a, b)) >= 0;

  /** False if they were joined before. */
  function join(a: number, b: number): boolean {
    const known = edges.size;
    if (edges.intern(edgeKey(a, b)) < known) return false;
    adjacent[a].push(b);
    adjacent[b].push(a);
    degree[a]++;
    degree[b]++;
    return true;
  }

  function neighboursOf(node: number): number[] {
    if (adjacent[node].length > degree[node]) adjacent[node] = adjacent[node].filter((other) => isGone[other] === 0);
    return adjacent[node];
  }

  const heap = new MinHeap();
  const score = new Float64Array(nodeCount).fill(Infinity);
  function rescore(node: number): void {
    if (degree[node] > maxWidth) return void (score[node] = Infinity);
    const around = neighboursOf(node);
    let fill = 0;
    for (let a = 1; a < around.length; a++)
      for (let b = 0; b < a; b++)
        if (!areJoined(around[a], around[b]))
          fill += bias ? bias.factors[node] * bias.weights[around[a]] * bias.weights[around[b]] : 1;
    const updated = (fill * (maxWidth + 1) + around.length) * nodeCount + node;
    if (updated !== score[node]) heap.push(updated, node);
    score[node] = updated;
  }

  for (let at = 0; at < pairs.length; at += 2) join(pairs[at], pairs[at + 1]);
  for (let node = 0; node < nodeCount; node++) rescore(node);

  const elimination: Elimination = { order: [], neighbours: [] };
  while (heap.size > 0) {
    const key = heap.leastKey;
    const node = heap.pop();
    if (isGone[node] === 1 || key !== score[node]) continue;
    const around = neighboursOf(node);
    isGone[node] = 1;
    elimination.order.push(node);
    elimination.neighbours.push(around);
    const changed = new Set(around);
    for (const other of around) degree[other]--;
    around.forEach((a, index) => {
      for (const b of around.slice(0, index)) {
        if (!join(a, b)) continue;
        const [few, many] = degree[a] < degree[b] ? [a, b] : [b, a];
        if (degree[few] > 4 * maxWidth) continue;
        for (const common of neighboursOf(few)) if (areJoined(common, many)) changed.add(common);
      }
    });
    changed.forEach(rescore);
  }
  return elimination;
}
