/**
 * Finds cycles with an odd number of odd literals whose values sum to less than 1. A tree of shortest paths from a source
 * gives each vertex a parity. If the source is on such a cycle, then all of it lies within distance ½, and one of its
 * literals disagrees with the parities: that one closes a violated cycle with the tree.
 *
 * Each cycle goes into the LP at once, which moves the point, so that later searches do not find others much like it.
 * A hub, which is next to most vertices, is a source in every call and a wall to the other searches. Else these would
 * find many long cycles through it, where its triangles say the same.
 */
import { degreeIn, graphOf, type Graph } from "../../../base/graph.js";
import type { Random } from "../../../base/random.js";
import { usefulLiterals } from "./cut-problem.js";
import type { CycleLp } from "./cycle-lp.js";

/** Each literal pays a toll, so that short cycles come first. It falls whenever a call finds nothing. */
const TOLL = { first: 0.006, least: 1e-7, ratio: 4 };
/** The distances are ordered only roughly, by so many queues (Dial's method). */
const QUEUES = 32;
/** A search ends with so many cycles, and one more for each so many arcs that it has crossed. */
const ENOUGH = { cycles: 2, arcs: 64 };
const WORK = { search: 100, arc: 12, step: 6 };
const NONE = -1;

export class Separation {
  work = 0;
  /** The `edges` of its arcs are literals. */
  private readonly graph: Graph;
  private readonly sources: Int32Array;
  private readonly hub: number;
  private searches = 0;
  private nextSource = 0;
  /** The last search that reached each vertex. */
  private readonly reachedIn: Int32Array;
  /** 2 · the last search that settled it, plus its parity. */
  private readonly marks: Int32Array;
  private readonly distances: Float64Array;
  private readonly depths: Int32Array;
  private readonly parents: Int32Array;
  private readonly literalsToParents: Int32Array;
  /** The queues are linked lists of entries. */
  private readonly firstEntries = new Int32Array(QUEUES);
  private readonly lastEntries = new Int32Array(QUEUES);
  private readonly nextEntries: Int32Array;
  private readonly queued: Int32Array;
  private readonly cycle: Int32Array;

  constructor(
    private readonly lp: CycleLp,
    random: Random,
    public toll = TOLL.first,
  ) {
    const { size, ends } = lp.problem;
    const literals = usefulLiterals(lp.problem);
    const pairs = new Int32Array(2 * literals.length).map((_, at) => ends[(literals[at >> 1] & ~1) + (at & 1)]);
    const graph = graphOf(size, pairs);
    this.graph = { ...graph, edges: graph.edges.map((at) => literals[at]) };
    this.sources = random.shuffle(new Int32Array(size).map((_, vertex) => vertex));
    const busiest = this.sources.reduce((best, vertex) =>
      degreeIn(graph, vertex) > degreeIn(graph, best) ? vertex : best,
    );
    this.hub = 2 * degreeIn(graph, busiest) > size ? busiest : NONE;
    this.distances = new Float64Array(size);
    [this.reachedIn, this.marks, this.depths] = [0, 1, 2].map(() => new Int32Array(size));
    [this.parents, this.literalsToParents, this.cycle] = [0, 1, 2].map(() => new Int32Array(size));
    [this.nextEntries, this.queued] = [0, 1].map(() => new Int32Array(pairs.length + 1));
  }

  /** From the next sources in turn, for about this much work. */
  separate(work: number): void {
    const { sources, lp } = this;
    const before = lp.cycles.count;
    if (this.hub !== NONE) this.search(this.hub);
    const end = this.work + work;
    for (let done = 0; done < sources.length && this.work < end; done++) {
      const source = sources[this.nextSource++ % sources.length];
      if (source !== this.hub) this.search(source);
    }
    if (lp.cycles.count === before) this.toll = Math.max(TOLL.least, this.toll / TOLL.ratio);
  }

  private search(source: number): void {
    const { lp, toll, hub, reachedIn, marks, distances, depths, parents, literalsToParents } = this;
    const { firstEntries, lastEntries, nextEntries, queued } = this;
    const { starts, heads, edges: literals } = this.graph;
    const search = ++this.searches;
    if (hub !== NONE) [marks[hub], distances[hub]] = [2 * search, Infinity];
    firstEntries.fill(NONE);
    firstEntries[0] = lastEntries[0] = 0;
    nextEntries[0] = NONE;
    queued[0] = parents[source] = source;
    distances[source] = depths[source] = literalsToParents[source] = marks[source] = 0;
    let entries = 1;
    let arcs = 0;
    let found = 0;
    for (let queue = 0; queue < QUEUES; queue++) {
      for (let entry = firstEntries[queue]; entry !== NONE; entry = nextEntries[entry]) {
        const vertex = queued[entry];
        if (source !== hub && found >= ENOUGH.cycles + arcs / ENOUGH.arcs) break;
        if (marks[vertex] >> 1 === search) continue;
        const mark = (marks[vertex] = 2 * search + ((marks[parents[vertex]] ^ literalsToParents[vertex]) & 1));
        const depth = (depths[vertex] = depths[parents[vertex]] + 1);
        const here = distances[vertex] + toll;
        const end = starts[vertex + 1];
        arcs += end - starts[vertex];
        for (let arc = starts[vertex]; arc < end; arc++) {
          const head = heads[arc];
          const literal = literals[arc];
          const reach = here + lp.lengthOf(literal);
          // 0 or 1 if the head is settled, as the literal agrees with the parities or not.
          const relation = marks[head] ^ mark ^ (literal & 1);
          if (relation < 2) {
            const isShort = relation === 1 && reach + distances[head] < 1 + toll * (depth + depths[head]);
            if (isShort && this.close(vertex, literal, head)) found++;
          } else if (reach < 0.5 && (reachedIn[head] !== search || reach < distances[head])) {
            reachedIn[head] = search;
            distances[head] = reach;
            parents[head] = vertex;
            literalsToParents[head] = literal;
            const own = (2 * QUEUES * reach) | 0;
            if (firstEntries[own] === NONE) firstEntries[own] = entries;
            else nextEntries[lastEntries[own]] = entries;
            lastEntries[own] = entries;
            queued[entries] = head;
            nextEntries[entries++] = NONE;
          }
        }
      }
    }
    this.work += WORK.search + WORK.arc * arcs;
  }

  /** Offers the LP the cycle of a literal and the tree's path between its ends, if that is violated by twice the toll. */
  private close(first: number, literal: number, second: number): boolean {
    const { lp, cycle, parents, literalsToParents, depths } = this;
    let room = 1 - 2 * this.toll - lp.lengthOf(literal);
    let length = 1;
    cycle[0] = literal;
    for (let a = first, b = second; a !== b && room > 0;) {
      const deeper = depths[a] >= depths[b] ? a : b;
      room -= lp.lengthOf((cycle[length++] = literalsToParents[deeper]));
      if (deeper === a) a = parents[a];
      else b = parents[b];
    }
    this.work += WORK.step * length;
    return room > 0 && lp.add(cycle, length);
  }
}
