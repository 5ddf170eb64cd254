/**
 * The open nodes of one search. The node with the least bound is handed out first, and each batch dives from there.
 * Once the open nodes fill their memory, new ones are searched depth first, and at twice that they lose their warm starts.
 */
import { MinHeap } from "../../base/min-heap.js";
import { addHistories, type History } from "./branching.js";
import type { Batch, BatchResult, OpenNode } from "./node.js";

const MEMORY = 2 ** 26;
const ROOT: OpenNode = { path: [], bound: -Infinity, weight: 1, depth: 0, warmBytes: 0 };

export class Tree {
  /** The share of the tree that is done with (Anderson, Hendel, Le Bodic and Pfetsch). */
  closedWeight = 0;
  /** Of the nodes that wait. */
  bytes = 0;
  private readonly heap = new MinHeap();
  private readonly inHeap = new Map<number, OpenNode>();
  /** Each with the least bound of itself and those below it. */
  private readonly stack: { node: OpenNode; least: number }[] = [];
  private readonly underWay = new Set<Batch>();
  private history: History | undefined;
  private unsettled = Infinity;
  private added = 0;

  constructor(private readonly memory = MEMORY) {
    this.add(ROOT);
  }

  get waiting(): number {
    return this.heap.size + this.stack.length;
  }

  get isDone(): boolean {
    return this.waiting === 0 && this.underWay.size === 0;
  }

  /** No point up to the last cutoff lies below it, apart from those found. Infinity when nothing is left. */
  get bound(): number {
    let least = Math.min(this.unsettled, this.stack.at(-1)?.least ?? Infinity);
    if (this.heap.size > 0) least = Math.min(least, this.heap.leastKey);
    for (const { nodes } of this.underWay) for (const { bound } of nodes) least = Math.min(least, bound);
    return least;
  }

  /** Up to so many nodes; undefined if none waits. The cutoff may only fall. */
  take(count: number, cutoff: number): Batch | undefined {
    const nodes: OpenNode[] = [];
    for (let node; nodes.length < count && (node = this.next());) {
      this.bytes -= bytesOfNode(node);
      if (node.bound > cutoff) this.closedWeight += node.weight;
      else nodes.push(node);
    }
    if (nodes.length === 0) return undefined;
    const batch = { nodes, history: this.history };
    this.underWay.add(batch);
    return batch;
  }

  /** With no result, the batch's nodes are open again. */
  merge(batch: Batch, result: BatchResult | undefined): void {
    const { begun = 0, open = [], unsettled = Infinity, closedWeight = 0, learnt } = result ?? {};
    this.underWay.delete(batch);
    this.closedWeight += closedWeight;
    this.unsettled = Math.min(this.unsettled, unsettled);
    this.history = addHistories(this.history, learnt);
    for (const node of batch.nodes.slice(begun).reverse()) this.add(node);
    for (const node of open) this.add({ ...node, path: batch.nodes[begun - 1].path.concat(node.path) });
  }

  private add(given: OpenNode): void {
    const node = this.bytes < 2 * this.memory ? given : { ...given, warm: undefined, warmBytes: 0 };
    if (this.bytes < this.memory && this.stack.length === 0) {
      this.inHeap.set(this.added, node);
      this.heap.push(node.bound, this.added++);
    } else this.stack.push({ node, least: Math.min(node.bound, this.stack.at(-1)?.least ?? Infinity) });
    this.bytes += bytesOfNode(node);
  }

  private next(): OpenNode | undefined {
    if (this.stack.length > 0 || this.heap.size === 0) return this.stack.pop()?.node;
    const key = this.heap.pop();
    const node = this.inHeap.get(key);
    this.inHeap.delete(key);
    return node;
  }
}

/** Earlier lists of its path are counted with its relatives. */
function bytesOfNode({ path, warmBytes }: OpenNode): number {
  return 300 + warmBytes + 8 * (path.length + (path.at(-1)?.length ?? 0) + (path.at(-2)?.length ?? 0));
}
