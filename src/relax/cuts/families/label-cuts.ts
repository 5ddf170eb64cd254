/**
 * Between one-hot groups with the same k labels, let d_e be 1 where the labels at the ends of e differ. Whatever the
 * labels are (Chopra and Rao, 1993; Ferreira and others, 1996):
 *   path:    d_e ≤ Σ d over a path between the ends of e
 *   clique:  Σ (1 − d) ≥ 1 among k + 1 groups
 *   tree:    Σ_e min(weight below e, excess)·d_e ≥ excess, for a tree whose weight exceeds what one label may hold
 */
import { findKnapsackRows } from "../../../analysis/constraints/knapsack-rows.js";
import type { Domain } from "../../../analysis/groups/domains.js";
import { graphOf, neighboursIn, type Graph } from "../../../base/graph.js";
import { MinHeap } from "../../../base/min-heap.js";
import type { PottsEdge } from "../../../codegen/formulations/group-pairs.js";
import { ONE } from "../../../codegen/program-builder.js";
import type { Model } from "../../../model/model.js";
import { safeCut, violationOf, type Cut } from "../cut.js";
import type { CutFamily } from "../family.js";

/** Σ coefficient · d_edge ≥ lower */
interface DistanceCut {
  readonly coefficients: Map<number, number>;
  readonly lower: number;
}

/** The groups with any one label weigh at most `most`. */
interface Capacity {
  readonly weights: ReadonlyMap<number, number>;
  readonly most: number;
}

/** For each node within a radius, nearest first, its distance, and the edge and the node that it was reached by. */
type Tree = Map<number, { distance: number; edge: number; parent: number }>;

/** What each edge pays, so that of equal paths the one with the fewest edges is taken. */
const TOLL = 1e-3;
const LEAST_VIOLATION = 0.02;
const WORK_PER_NODE = 100;
/** A search stops here, since longer cuts slow a solver more than they help it. */
const LARGEST_TREE = 200;

export const labelCuts: CutFamily = {
  name: "labels",
  open({ model, program, pottsEdges: edges = [] }) {
    if (edges.length < 2) return undefined;
    const domains = [...new Set(edges.flatMap(({ first, second }) => [first, second]))];
    const nodeOf = new Map(domains.map((domain, node) => [domain, node]));
    const ends = Int32Array.from(
      edges.flatMap(({ first, second }) => [first, second]),
      (end) => nodeOf.get(end) ?? 0,
    );
    const graph = graphOf(domains.length, ends);
    const capacities = findCapacities(model, domains);
    // With two labels, cycle cuts say all that paths and cliques do.
    if (capacities.length === 0 && !edges.some(({ repels, first }) => repels && first.members.length > 2))
      return undefined;

    const toCut = ({ coefficients, lower }: DistanceCut): Cut =>
      safeCut(program, (sink) => {
        sink.add(ONE, -lower);
        for (const [edge, value] of coefficients) {
          const { repels, columns } = edges[edge];
          if (repels) sink.add(ONE, value);
          for (const column of columns) sink.add(column, repels ? -value : value);
        }
      });
    let next = 0;
    return {
      alwaysPays: true,
      rewind: () => void (next = 0),
      separate(point, mostWork) {
        const distances = edges.map((edge) => distanceAt(edge, point));
        const found: DistanceCut[] = [];
        let work = edges.length;
        for (let tried = 0; tried < domains.length && work < mostWork; tried++) {
          const root = next++ % domains.length;
          // The rows on x keep an attractive edge within its paths already.
          const repelling = graph.edges
            .subarray(graph.starts[root], graph.starts[root + 1])
            .filter((edge) => edges[edge].repels);
          const radius =
            capacities.length > 0 ? 1 : repelling.reduce((most, edge) => Math.max(most, distances[edge]), 0);
          const tree = nearestTo(root, graph, distances, radius);
          work += WORK_PER_NODE * tree.size;
          found.push(
            ...pathCuts(root, graph, tree, distances),
            ...capacities.flatMap((capacity) => treeCuts(tree, capacity)),
            ...cliqueCuts(root, graph, domains[root].members.length + 1, distances),
          );
        }
        const isViolated = ({ coefficients, lower }: DistanceCut): boolean =>
          [...coefficients].reduce((rest, [edge, value]) => rest - value * distances[edge], lower) > LEAST_VIOLATION;
        const cuts = found.filter(isViolated).map(toCut);
        return { cuts: cuts.filter((cut) => violationOf(cut, point) > 1), work };
      },
    };
  },
};

function distanceAt({ repels, columns }: PottsEdge, point: Float64Array): number {
  const sum = columns.reduce((total, column) => total + point[column], 0);
  return Math.max(0, repels ? 1 - sum : sum);
}

/** Rows with the same weights on the same groups, one for each label. */
function findCapacities(model: Model, domains: readonly Domain[]): Capacity[] {
  const placeOf = new Map(
    domains.flatMap(({ members }, node) => Array.from(members, (id, label) => [id, { node, label }] as const)),
  );
  const families = new Map<string, { weights: Map<number, number>; bounds: Map<number, number> }>();
  for (const { members, weights, bound } of findKnapsackRows(model)) {
    if (weights.some((weight) => weight < 0)) continue;
    const known = Array.from(members).flatMap((id, at) => {
      const place = placeOf.get(id);
      return place === undefined ? [] : [{ ...place, weight: weights[at] }];
    });
    if (known.length < 2 || known.some(({ label }) => label !== known[0].label)) continue;
    const entries = known.map(({ node, weight }): [number, number] => [node, weight]).sort(([a], [b]) => a - b);
    const family = families.get(entries.join()) ?? { weights: new Map(entries), bounds: new Map<number, number>() };
    families.set(entries.join(), family);
    family.bounds.set(known[0].label, Math.min(bound, family.bounds.get(known[0].label) ?? Infinity));
  }
  return [...families.values()]
    .filter(({ weights, bounds }) => [...weights.keys()].every((node) => domains[node].members.length === bounds.size))
    .map(({ weights, bounds }) => ({ weights, most: Math.max(...bounds.values()) }));
}

function nearestTo(root: number, { starts, heads, edges }: Graph, distances: readonly number[], radius: number): Tree {
  const tree: Tree = new Map();
  const reached: Tree = new Map([[root, { distance: 0, edge: -1, parent: -1 }]]);
  const heap = new MinHeap();
  heap.push(0, root);
  while (heap.size > 0 && tree.size < LARGEST_TREE) {
    const node = heap.pop();
    const step = reached.get(node);
    if (step === undefined || tree.has(node)) continue;
    tree.set(node, step);
    for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
      const distance = step.distance + distances[edges[arc]] + TOLL;
      if (distance >= (reached.get(heads[arc])?.distance ?? radius)) continue;
      reached.set(heads[arc], { distance, edge: edges[arc], parent: node });
      heap.push(distance, heads[arc]);
    }
  }
  return tree;
}

function pathCuts(
  root: number,
  { starts, heads, edges }: Graph,
  tree: Tree,
  distances: readonly number[],
): DistanceCut[] {
  const cuts: DistanceCut[] = [];
  for (let arc = starts[root]; arc < starts[root + 1]; arc++) {
    let step = tree.get(heads[arc]);
    if (heads[arc] < root || step === undefined || step.distance >= distances[edges[arc]]) continue;
    const coefficients = new Map([[edges[arc], -1]]);
    for (; step !== undefined && step.edge >= 0; step = tree.get(step.parent)) coefficients.set(step.edge, 1);
    cuts.push({ coefficients, lower: 0 });
  }
  return cuts;
}

function treeCuts(tree: Tree, { weights, most }: Capacity): DistanceCut[] {
  const excess = [...tree.keys()].reduce((sum, node) => sum + (weights.get(node) ?? 0), -most);
  if (excess <= 0) return [];
  const below = new Map<number, number>();
  const coefficients = new Map<number, number>();
  for (const [node, { edge, parent }] of [...tree].reverse()) {
    const weight = (below.get(node) ?? 0) + (weights.get(node) ?? 0);
    below.set(parent, (below.get(parent) ?? 0) + weight);
    if (edge >= 0 && weight > 0) coefficients.set(edge, Math.min(weight, excess));
  }
  return [{ coefficients, lower: excess }];
}

/** Grows a clique from the root, each time by the group that differs most from those in it. */
function cliqueCuts(root: number, graph: Graph, size: number, distances: readonly number[]): DistanceCut[] {
  const edgesAt = (node: number): Map<number, number> =>
    new Map(Array.from(neighboursIn(graph, node), (other, at) => [other, graph.edges[graph.starts[node] + at]]));
  const lengthOf = (edges: readonly number[]): number => edges.reduce((sum, edge) => sum + distances[edge], 0);
  const clique: number[] = [];
  let candidates = [...edgesAt(root)].map(([node, edge]) => ({ node, edges: [edge] }));
  for (let count = 1; count < size; count++) {
    if (candidates.length === 0) return [];
    const best = candidates.reduce((a, b) => (lengthOf(b.edges) > lengthOf(a.edges) ? b : a));
    clique.push(...best.edges);
    const around = edgesAt(best.node);
    candidates = candidates.flatMap(({ node, edges }) => {
      const edge = around.get(node);
      return edge === undefined ? [] : [{ node, edges: [...edges, edge] }];
    });
  }
  return [{ coefficients: new Map(clique.map((edge) => [edge, -1])), lower: 1 - clique.length }];
}
