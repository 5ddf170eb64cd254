/**
 * Boykov and Kolmogorov's augmenting paths: one forest grows from the excesses and one from the deficits, and both
 * are repaired after each augmentation. Very quick while paths are short, so it runs on a budget of steps.
 *
 * Kept beside push-relabel: 2.1 times as fast on a grid (bench second-algorithms).
 */
import type { ResidualNetwork } from "./residual-network.js";

const ROOT = -1;
const ORPHAN = -2;
const NOT_QUEUED = -1;

export class SearchTrees {
  /** 1 in the forest of the excesses, −1 in that of the deficits, else 0. */
  private readonly side: Int8Array;
  /** The slot from a node to its parent. */
  private readonly parent: Int32Array;
  /** depth[v] was right at augmentation number stamp[v]. */
  private readonly depth: Int32Array;
  private readonly stamp: Int32Array;
  /** The queue of nodes to grow from, as a list whose last node points to itself. */
  private readonly next: Int32Array;
  private front = NOT_QUEUED;
  private back = NOT_QUEUED;
  private readonly orphans: number[] = [];
  private time = 0;
  /** Of the last run. */
  steps = 0;

  constructor(private readonly network: ResidualNetwork) {
    const nodes = network.excess.length;
    this.side = new Int8Array(nodes);
    this.parent = new Int32Array(nodes);
    this.depth = new Int32Array(nodes);
    this.stamp = new Int32Array(nodes);
    this.next = new Int32Array(nodes);
  }

  /** True if the flow is maximal; false if the budget ran out first. */
  run(budget: number): boolean {
    this.plant();
    while (this.front !== NOT_QUEUED) {
      const node = this.front;
      const bridge = this.side[node] === 0 ? -1 : this.grow(node);
      if (bridge < 0) {
        this.front = this.next[node] === node ? NOT_QUEUED : this.next[node];
        this.next[node] = NOT_QUEUED;
        continue;
      }
      this.time++;
      this.augment(bridge);
      for (let at = 0; at < this.orphans.length; at++) this.adopt(this.orphans[at]);
      this.orphans.length = 0;
      if (this.steps > budget) return false;
    }
    return true;
  }

  private plant(): void {
    const { excess } = this.network;
    this.front = NOT_QUEUED;
    this.time = this.steps = 0;
    for (let node = 0; node < excess.length; node++) {
      this.side[node] = Math.sign(excess[node]);
      this.parent[node] = ROOT;
      this.depth[node] = this.stamp[node] = 0;
      this.next[node] = NOT_QUEUED;
      if (excess[node] !== 0) this.enqueue(node);
    }
  }

  private enqueue(node: number): void {
    if (this.next[node] !== NOT_QUEUED) return;
    if (this.front === NOT_QUEUED) this.front = node;
    else this.next[this.back] = node;
    this.back = this.next[node] = node;
  }

  /** Returns a slot with room from the excesses' forest to the deficits', or −1. */
  private grow(node: number): number {
    const { first, head, twin, residual } = this.network;
    const { side, parent, depth, stamp } = this;
    const own = side[node];
    this.steps += first[node + 1] - first[node];
    for (let slot = first[node]; slot < first[node + 1]; slot++) {
      const along = own > 0 ? slot : twin[slot];
      if (residual[along] === 0) continue;
      const other = head[slot];
      if (side[other] === -own) return along;
      if (side[other] === 0) this.enqueue(other);
      else if (stamp[other] > stamp[node] || depth[other] <= depth[node] + 1) continue;
      side[other] = own;
      parent[other] = twin[slot];
      stamp[other] = stamp[node];
      depth[other] = depth[node] + 1;
    }
    return -1;
  }

  private augment(bridge: number): void {
    const { head, twin, residual } = this.network;
    const from = head[twin[bridge]];
    const amount = Math.min(residual[bridge], this.bottleneck(from, 1), this.bottleneck(head[bridge], -1));
    residual[bridge] -= amount;
    residual[twin[bridge]] += amount;
    this.send(from, 1, amount);
    this.send(head[bridge], -1, amount);
  }

  private bottleneck(start: number, own: number): number {
    const { head, twin, residual, excess } = this.network;
    let least = Infinity;
    let node = start;
    for (let slot = this.parent[node]; slot !== ROOT; slot = this.parent[node]) {
      least = Math.min(least, residual[own > 0 ? twin[slot] : slot]);
      node = head[slot];
      this.steps++;
    }
    return Math.min(least, own * excess[node]);
  }

  private send(start: number, own: number, amount: number): void {
    const { head, twin, residual, excess } = this.network;
    let node = start;
    for (let slot = this.parent[node]; slot !== ROOT; slot = this.parent[node]) {
      const along = own > 0 ? twin[slot] : slot;
      residual[twin[along]] += amount;
      if ((residual[along] -= amount) === 0) this.orphan(node);
      node = head[slot];
    }
    if ((excess[node] -= own * amount) === 0) this.orphan(node);
  }

  private orphan(node: number): void {
    this.parent[node] = ORPHAN;
    this.orphans.push(node);
  }

  /** Hangs an orphan on the neighbour nearest to a root, or else takes it out of its forest. */
  private adopt(node: number): void {
    const { first, head, twin, residual } = this.network;
    const { side, parent } = this;
    const own = side[node];
    let nearest = -1;
    this.steps += first[node + 1] - first[node];
    for (let slot = first[node]; slot < first[node + 1]; slot++) {
      if (side[head[slot]] !== own || residual[own > 0 ? twin[slot] : slot] === 0) continue;
      if (this.isRooted(head[slot]) && (nearest < 0 || this.depth[head[slot]] < this.depth[head[nearest]]))
        nearest = slot;
    }
    if (nearest >= 0) {
      parent[node] = nearest;
      this.stamp[node] = this.time;
      this.depth[node] = this.depth[head[nearest]] + 1;
      return;
    }
    side[node] = 0;
    for (let slot = first[node]; slot < first[node + 1]; slot++) {
      const other = head[slot];
      if (side[other] !== own) continue;
      if (residual[own > 0 ? twin[slot] : slot] > 0) this.enqueue(other);
      if (parent[other] === twin[slot]) this.orphan(other);
    }
  }

  /** If the node hangs on a root, also brings the depths on its way there up to date. */
  private isRooted(start: number): boolean {
    const { head } = this.network;
    const { parent, depth, stamp, time } = this;
    let length = 0;
    let top = start;
    for (; stamp[top] !== time && parent[top] >= 0; top = head[parent[top]]) length++;
    this.steps += length;
    if (parent[top] === ORPHAN) return false;
    stamp[top] = time;
    for (let node = start; node !== top; node = head[parent[node]]) {
      stamp[node] = time;
      depth[node] = depth[top] + length--;
    }
    return true;
  }
}
