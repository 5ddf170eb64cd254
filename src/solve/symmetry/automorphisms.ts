/**
 * Generators of a graph's automorphisms, by individualisation and refinement (McKay). A first path individualises
 * variables until each has its own cell. Then, from its last level up, each other member of a level's cell takes the
 * place of the first path's vertex, unless the generators so far already take it there.
 *
 * As in saucy, a match is tried before the cells are single: whatever both partitions have in the same cell stays in
 * place. That is quick, and gives generators that move little, such as the exchange of two labels. Each is checked edge by edge.
 */
import { UnionFind } from "../../base/union-find.js";
import type { ColouredGraph } from "./model-graph.js";
import { Partition } from "./partition.js";
import type { Permutation } from "./permutations.js";

/** The search ends once this share of its budget has brought no generator. */
const PATIENCE = 0.25;
const WORK = { member: 8, arc: 8, cell: 40 };

export interface Automorphisms {
  readonly generators: readonly Permutation[];
  /** Of the group, if the search ran to its end. */
  readonly order: number;
  readonly work: number;
}

/** A step of the first path. The marks count splits, before and after it. */
interface Level {
  readonly cell: number;
  readonly vertex: number;
  readonly mark: number;
  readonly endMark: number;
}

export function findAutomorphisms(graph: ColouredGraph, budget: number): Automorphisms {
  return new AutomorphismSearch(graph, budget).run();
}

class AutomorphismSearch {
  private readonly partition: Partition;
  private readonly levels: Level[] = [];
  /** The partition at the end of the first path. Its ranges are the cells of every level. */
  private readonly leaf: Pick<Partition, "order" | "places"> & { trace: Int32Array };
  private readonly image: Int32Array;
  /** For each vertex: the weight of the edge to it from the one that is being checked; otherwise NaN. */
  private readonly weightTo: Float64Array;
  private ownWork = 0;
  private mostWork: number;

  constructor(
    private readonly graph: ColouredGraph,
    private readonly budget: number,
  ) {
    const partition = (this.partition = new Partition(graph));
    const { ends, order, places, splits, trace } = partition;
    for (let cell = 0; cell < graph.variableCount; cell++)
      while (ends[cell] - cell > 1) {
        const [vertex, mark] = [order[cell], splits.length];
        partition.individualise(vertex);
        this.levels.push({ cell, vertex, mark, endMark: splits.length });
      }
    this.leaf = { order: order.slice(), places: places.slice(), trace: trace.view().slice() };
    this.image = order.map((_, vertex) => vertex);
    this.weightTo = new Float64Array(graph.nodeCount).fill(NaN);
    this.mostWork = this.work + PATIENCE * budget;
  }

  private get work(): number {
    return this.ownWork + this.partition.work;
  }

  run(): Automorphisms {
    const { partition, levels, leaf, budget } = this;
    const generators: Permutation[] = [];
    const orbits = new UnionFind(this.graph.variableCount);
    let order = 1;
    for (let depth = levels.length - 1; depth >= 0 && this.work < this.mostWork; depth--) {
      const { cell, vertex, mark } = levels[depth];
      partition.undoTo(mark);
      // Those that the first path took next come first, so that exchanges form a chain and not a star.
      const members = leaf.order.slice(cell, partition.ends[cell]).reverse();
      const isReached = (member: number): boolean => orbits.rootOf(member) === orbits.rootOf(vertex);
      const failed = new Set<number>();
      for (const member of members) {
        if (isReached(member) || failed.has(orbits.rootOf(member))) continue;
        const generator = this.taking(depth, member);
        partition.undoTo(mark);
        if (generator === undefined) failed.add(orbits.rootOf(member));
        else {
          generators.push(generator);
          generator.from.forEach((variable, at) => orbits.join(variable, generator.to[at]));
          this.mostWork = Math.min(budget, this.work + PATIENCE * budget);
        }
      }
      order *= members.filter(isReached).length;
      this.ownWork += WORK.cell * members.length;
    }
    return { generators, order, work: this.work };
  }

  /** An automorphism that takes the vertex of this level to `first`, and keeps those above it. */
  private taking(top: number, first: number): Permutation | undefined {
    const { partition, levels, leaf } = this;
    /** For each level from the top, the vertices still to be tried, last first. */
    const untried = [[first]];
    while (untried.length > 0 && this.work < this.mostWork) {
      const depth = top + untried.length - 1;
      const vertex = untried[untried.length - 1].pop();
      if (vertex === undefined) {
        untried.pop();
        continue;
      }
      partition.undoTo(levels[depth].mark);
      if (!partition.individualise(vertex, leaf.trace) || partition.splits.length !== levels[depth].endMark) continue;
      const found = this.match(levels[top].mark);
      if (found !== undefined) return found;
      const next = levels.at(depth + 1);
      if (next === undefined) continue;
      const members = Array.from(partition.order.subarray(next.cell, partition.ends[next.cell]));
      // Best is to leave the next vertex in place, and else to take it where the first path's cell has nothing.
      const rank = (member: number): number =>
        member === next.vertex ? 2 : Number(!this.isInLeafCell(member, next.cell));
      untried.push(members.sort((a, b) => rank(a) - rank(b)));
      this.ownWork += WORK.cell * members.length;
    }
    return undefined;
  }

  private isInLeafCell(vertex: number, cell: number): boolean {
    const place = this.leaf.places[vertex];
    return place >= cell && place < this.partition.ends[cell];
  }

  /** Pairs off, in ascending order, the vertices that the cells split since a mark have lost and gained. */
  private match(mark: number): Permutation | undefined {
    const { image, leaf } = this;
    const { order, cellOf, ends, splits } = this.partition;
    const cells = new Set<number>();
    for (let at = mark; at < splits.length; at++) cells.add(splits.data[at]).add(cellOf[order[splits.data[at] - 1]]);
    const moved: number[] = [];
    for (const cell of cells) {
      const [lost, gained]: number[][] = [[], []];
      for (let at = cell; at < ends[cell]; at++) {
        if (cellOf[leaf.order[at]] !== cell) lost.push(leaf.order[at]);
        if (!this.isInLeafCell(order[at], cell)) gained.push(order[at]);
      }
      if (lost.length > 1) for (const list of [lost, gained]) list.sort((a, b) => a - b);
      for (let at = 0; at < lost.length; at++) {
        image[lost[at]] = gained[at];
        moved.push(lost[at]);
      }
      this.ownWork += 4 * WORK.cell + WORK.member * (ends[cell] - cell);
    }
    const isAutomorphism = moved.every((vertex) => this.keepsEdgesOf(vertex)) && this.permutes(moved);
    const from = Int32Array.from(
      isAutomorphism ? moved.filter((vertex) => vertex < this.graph.variableCount) : [],
    ).sort();
    const to = from.map((variable) => image[variable]);
    for (const vertex of moved) image[vertex] = vertex;
    return from.length > 0 ? { from, to } : undefined;
  }

  private keepsEdgesOf(vertex: number): boolean {
    const { image, weightTo } = this;
    const { starts, heads, edges, weights, colours } = this.graph;
    const other = image[vertex];
    const degree = starts[vertex + 1] - starts[vertex];
    let holds = colours[vertex] === colours[other] && degree === starts[other + 1] - starts[other];
    for (let arc = starts[other]; arc < starts[other + 1]; arc++) weightTo[heads[arc]] = weights[edges[arc]];
    for (let arc = starts[vertex]; holds && arc < starts[vertex + 1]; arc++)
      holds = weightTo[image[heads[arc]]] === weights[edges[arc]];
    for (let arc = starts[other]; arc < starts[other + 1]; arc++) weightTo[heads[arc]] = NaN;
    this.ownWork += WORK.cell + WORK.arc * degree;
    return holds;
  }

  /** The construction should see to this, but nothing that a proof rests on is taken from it. */
  private permutes(moved: readonly number[]): boolean {
    const from = Int32Array.from(moved).sort();
    const to = from.map((vertex) => this.image[vertex]).sort();
    return from.every((vertex, at) => vertex === to[at] && vertex !== from[at - 1]);
  }
}
