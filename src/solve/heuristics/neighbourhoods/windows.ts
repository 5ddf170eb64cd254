/**
 * Chooses the variables of a sub-model. A window is what lies nearest to one variable in the graph of the rows, where a
 * long row is a long way. In a schedule that is a stretch of time, and on a map a region.
 */
import { graphOf, neighboursIn, type Graph } from "../../../base/graph.js";
import { IntList } from "../../../base/growable.js";
import { MinHeap } from "../../../base/min-heap.js";
import type { Random } from "../../../base/random.js";
import { findOneHotGroups, type OneHotGroups } from "../../../analysis/constraints/one-hot-groups.js";
import { operandsOf } from "../../../model/defined-terms.js";
import {
  constraintBody,
  constraintCount,
  FIRST_DEFINED,
  isDefinedTerm,
  variableCount,
  type Model,
} from "../../../model/model.js";
import { allLiterals, termCount, termDegree, termLiterals, variableOf } from "../../../model/polynomial.js";
import type { Meter } from "../../../base/meter.js";

/** The objective's products are links too, unless each variable is in more than so many. */
const MOST_PRODUCTS = 50;
/** Further than any path. */
const FAR = 1e6;
const WORK = { node: 10, arc: 30, opening: 60 };

export class Windows {
  readonly work: number;
  readonly groups: OneHotGroups;
  /** Its nodes are the variables, the defined terms, the rows and the products. */
  private readonly graph: Graph;
  private readonly whole: readonly number[];

  constructor(private readonly model: Model) {
    const { objective, definedTerms, variables } = model;
    const size = variableCount(model);
    const pairs = new IntList();
    let node = size;
    function link(literals: Int32Array): void {
      for (const literal of literals) {
        const id = variableOf(literal);
        pairs.push(node);
        pairs.push(isDefinedTerm(id) ? size + id - FIRST_DEFINED : id);
      }
    }
    for (; node < size + definedTerms.length; node++) {
      const term = definedTerms[node - size];
      // The groups' own rows lead on from their first members.
      for (const operand of operandsOf(term))
        link(allLiterals(operand).subarray(0, term.kind === "table" ? 1 : undefined));
    }
    for (let row = 0; row < constraintCount(model); row++, node++) link(allLiterals(constraintBody(model, row)));
    const isSparse = allLiterals(objective).length <= MOST_PRODUCTS * size;
    for (let term = 0; isSparse && term < termCount(objective); term++) {
      if (termDegree(objective, term) === 1) continue;
      link(termLiterals(objective, term));
      node++;
    }
    this.graph = graphOf(node, pairs.view());
    this.groups = findOneHotGroups(model);
    this.whole = [...variables.kinds.keys()].filter((variable) => variables.kinds[variable] !== "continuous");
    this.work = WORK.opening * (size + pairs.length);
  }

  get wholeCount(): number {
    return this.whole.length;
  }

  /** So many whole variables. Those that are wanted come first, and then their neighbours. */
  around(wanted: readonly number[], count: number, random: Random, meter: Meter): number[] {
    const { nodeCount, starts, heads } = this.graph;
    const { kinds } = this.model.variables;
    const distances = new Float64Array(nodeCount).fill(Infinity);
    const isWanted = new Uint8Array(nodeCount).fill(1, kinds.length);
    const heap = new MinHeap();
    const reach = (node: number, distance: number): void => {
      if (distance < distances[node]) heap.push((distances[node] = distance), node);
    };
    for (const variable of wanted) {
      isWanted[variable] = 1;
      reach(variable, FAR * (0.5 + 0.4 * random.next()));
    }
    if (wanted.length > 0) reach(wanted[random.below(wanted.length)], 0);
    const found: number[] = [];
    while (found.length < Math.min(count, this.whole.length)) {
      if (heap.size === 0) reach(this.whole[random.below(this.whole.length)], 2 * FAR);
      if (heap.size === 0) continue;
      const [distance, node] = [heap.leastKey, heap.pop()];
      if (distance > distances[node]) continue;
      distances[node] = -Infinity;
      if (node < kinds.length && kinds[node] !== "continuous") found.push(node);
      const length = node < kinds.length ? 0 : (starts[node + 1] - starts[node]) * (0.5 + random.next());
      for (let arc = starts[node]; arc < starts[node + 1]; arc++)
        reach(heads[arc], distance + length + (isWanted[heads[arc]] === 1 || distance >= FAR ? 0 : FAR));
      meter.work += WORK.arc * (3 + starts[node + 1] - starts[node]);
    }
    meter.work += WORK.node * nodeCount;
    return found;
  }

  /** The whole variables of some rows, up to so many. */
  ofRows(count: number, random: Random, meter: Meter): number[] {
    const { model } = this;
    const found = new Set<number>();
    const firstRow = variableCount(model) + model.definedTerms.length;
    for (let draws = 0; draws < 2 * count && found.size < count; draws++) {
      // A row is drawn through a variable, so that a few long rows count as much as many short ones.
      const links = neighboursIn(this.graph, this.whole[random.below(this.whole.length)]);
      const rows = links.filter((node) => node >= firstRow && node < firstRow + constraintCount(model));
      const members = rows.length > 0 ? neighboursIn(this.graph, rows[random.below(rows.length)]) : rows;
      const start = random.below(members.length);
      for (let at = 0; at < members.length && found.size < count; at++) {
        const node = members[(start + at) % members.length];
        if (node < variableCount(model) && model.variables.kinds[node] !== "continuous") found.add(node);
      }
      meter.work += WORK.arc * (10 + links.length + members.length);
    }
    return [...found];
  }

  /** The groups that have one of a few labels may exchange them. A label is a place in a group. */
  ofLabels(point: Float64Array, count: number, random: Random, meter: Meter): number[] {
    const { groups } = this.groups;
    const labelOf = groups.map(({ members }) => members.findIndex((member) => point[member] === 1));
    const labels = new Set<number>();
    let chosen: number[] = [];
    for (let draws = 0; draws < count && (labels.size < 2 || chosen.length * labels.size < count); draws++) {
      const group = random.below(groups.length);
      const isInUse = labels.size % 2 === 0 && labelOf[group] >= 0;
      labels.add(isInUse ? labelOf[group] : random.below(groups[group].members.length));
      chosen = [...groups.keys()].filter((own) => labelOf[own] < 0 || labels.has(labelOf[own]));
      // A label that no group has may be open only once the group of its own number has taken it, as a hub is.
      for (const label of labels) if (label < groups.length && !chosen.includes(label)) chosen.push(label);
      meter.work += WORK.node * groups.length * labels.size;
    }
    meter.work += WORK.node * point.length;
    return chosen.flatMap((group) => [...labels].flatMap((label) => groups[group].members.at(label) ?? []));
  }

  /**
   * Adds what the chosen variables need to move: the member that is 1 in each of their groups, and the continuous
   * variables up to two links away. The result ascends.
   */
  completed(chosen: readonly number[], point: Float64Array, meter: Meter): Int32Array {
    const { groups, groupOf } = this.groups;
    const { kinds } = this.model.variables;
    const free = new Set(chosen);
    for (const group of new Set(chosen.map((variable) => groupOf[variable])))
      for (const member of group < 0 ? [] : groups[group].members) if (point[member] === 1) free.add(member);
    const links = new Set<number>();
    for (let step = 0; step < 2 && this.whole.length < kinds.length; step++)
      for (const link of [...free].flatMap((variable) => [...neighboursIn(this.graph, variable)])) {
        if (links.has(link)) continue;
        links.add(link);
        for (const node of neighboursIn(this.graph, link)) if (kinds[node] === "continuous") free.add(node);
        meter.work += WORK.arc * (this.graph.starts[link + 1] - this.graph.starts[link]);
      }
    meter.work += 5 * WORK.arc * free.size;
    return Int32Array.from(free).sort();
  }
}
