/** Bounds a quadratic assignment by rounds of Gilmore and Lawler's bound, and branches on a whole row or column. */
import { constraintBody, type Model } from "../../../model/model.js";
import { allLiterals, degreeOf } from "../../../model/polynomial.js";
import { Domains } from "../../network/domains.js";
import { layoutOf } from "../../network/layout.js";
import { networkOf, workOfNetwork, type Network } from "../../network/network.js";
import { assign, exclude, NONE, pointOf } from "../../network/variables.js";
import {
  UNFINISHED,
  type Bounder,
  type Child,
  type NodeView,
  type Relaxation,
  type Selection,
  type Verdict,
} from "../../search/bounder.js";
import type { Decisions } from "../../search/decisions.js";
import { LinearAssignment } from "./linear-assignment.js";
import { collect, emptyPlacements, LARGEST_COST, restrict, tighten, type Placements } from "./placements.js";
import { squareOf, type Square } from "./square.js";

/** Each node holds size⁴ numbers. */
export const LARGEST_SQUARE = 32;
/** A node gets another round while so many more at the same pace would close it. */
const HORIZON = { node: 3, root: 100 };

type Node = NodeView<Placements>;

export const gilmoreLawler: Bounder<Placements> = {
  name: "Gilmore-Lawler search",
  estimate(model) {
    const size = squareOf(model)?.size ?? Infinity;
    const hasProducts = degreeOf(model.objective) >= 2 || model.definedTerms.length > 0;
    return size <= LARGEST_SQUARE && hasProducts ? workOfNetwork(model) + 70 * size ** 4 : Infinity;
  },
  select: selectAssignment,
  open({ model }) {
    const square = squareOf(model);
    if (square === undefined || square.size > LARGEST_SQUARE) return { work: 0 };
    return new AssignmentRelaxation(networkOf(model, "groups and side rows"), square);
  },
};

/** The assignment's own rows, and what depends on at most two of its groups. */
export function selectAssignment(model: Model): Selection {
  const layout = layoutOf(model, "groups and side rows");
  const square = squareOf(model);
  const { first, binaryOf } = layout.variables;
  const isInside = (variable: number): boolean => square?.isInside[binaryOf[first[variable]]] === 1;
  const isPair = (literals: Int32Array): boolean => {
    const scope = layout.scopeOf(literals);
    return scope.length <= 2 && scope.every(isInside);
  };
  return {
    takesRow: (row) =>
      square?.constraints.has(row) || (layout.takesRow(row) && isPair(allLiterals(constraintBody(model, row)))),
    takesTerm: (literals) => layout.takesTerm(literals) && isPair(literals),
  };
}

/** The groups are the first rows of the square. Rows beyond them fill the columns that may stay empty. */
class AssignmentRelaxation implements Relaxation<Placements> {
  readonly work: number;
  private readonly variableOfRow: readonly number[];
  /** For each value of a group, its column; and for each cell of a group's row, its value or −1. */
  private readonly columnOf: Int32Array;
  private readonly valueAt: Int32Array;
  /** Costs are multiplied by this power of two, and rounded down. */
  private readonly scale: number;
  private readonly root: Placements;
  private readonly domains: Domains;
  private readonly solver: LinearAssignment;
  /** Most nodes are pruned, and need no memory of their own. */
  private readonly spareBySize: Placements[] = [];

  constructor(
    private readonly network: Network,
    private readonly square: Square,
  ) {
    const { first, binaryOf, ownerOf, unary, tables } = network;
    const { size } = square;
    this.variableOfRow = square.leaders.map((binary) => ownerOf[binary]);
    this.columnOf = new Int32Array(unary.length);
    this.valueAt = new Int32Array(size * size).fill(-1);
    let columns = square.mustBeFilled.length;
    this.variableOfRow.forEach((variable, row) => {
      for (let at = first[variable]; at < first[variable + 1]; at++) {
        const shared = binaryOf[at] === NONE ? -1 : square.columnOf[binaryOf[at]];
        this.columnOf[at] = shared >= 0 ? shared : columns++;
        this.valueAt[row * size + this.columnOf[at]] = at - first[variable];
      }
    });
    const largest = (costs: Float64Array): number =>
      costs.reduce((most, cost) => (cost < Infinity ? Math.max(most, Math.abs(cost)) : most), 0);
    const range = tables.reduce((sum, own) => sum + Math.abs(own.weight) * largest(own.costs), size * largest(unary));
    this.scale = 2 ** Math.min(900, Math.floor(Math.log2(LARGEST_COST / 4 / range)));
    this.root = this.rootPlacements();
    this.domains = new Domains(network);
    this.solver = new LinearAssignment(size);
    this.work = network.work + 20 * size ** 4;
  }

  bound(node: Node): Verdict<Placements> {
    this.solver.work = 20_000 + 20 * this.columnOf.length;
    const verdict = this.examine(node);
    return { ...verdict, work: this.solver.work };
  }

  private rootPlacements(): Placements {
    const { variableOfRow, columnOf, valueAt, scale } = this;
    const { sizes, first, unary, tables } = this.network;
    const { size, mustBeFilled } = this.square;
    const root = emptyPlacements(size);
    const { linear, pairs } = root;
    linear.forEach((_, cell) => {
      const variable = variableOfRow.at(Math.floor(cell / size));
      if (variable === undefined) linear[cell] = mustBeFilled[cell % size] ? Infinity : 0;
      else linear[cell] = valueAt[cell] < 0 ? Infinity : Math.floor(scale * unary[first[variable] + valueAt[cell]]);
    });
    // A wider table only repeats what a column says.
    for (const { scope, strides, costs, weight } of tables.filter(({ scope }) => scope.length === 2)) {
      const [own, other] = scope;
      const [ownRow, otherRow] = scope.map((variable) => variableOfRow.indexOf(variable));
      const least = costs.reduce((low, cost) => Math.min(low, Math.floor(scale * weight * cost)), LARGEST_COST);
      root.bound += least;
      for (let a = 0; a < sizes[own]; a++) {
        const start = (ownRow * size + columnOf[first[own] + a]) * size * size + otherRow * size;
        for (let b = 0; b < sizes[other]; b++)
          pairs[start + columnOf[first[other] + b]] +=
            Math.floor(scale * weight * costs[a * strides[0] + b * strides[1]]) - least;
      }
    }
    return root;
  }

  private examine(node: Node): Omit<Verdict<Placements>, "work"> {
    const { solver, network, scale } = this;
    const left = this.domains.load(node) ? this.leftOf(node.warm ?? this.root) : undefined;
    if (left === undefined) return { bound: Infinity };
    const cutoff = (node.cutoff - network.constant) * scale;
    const isDead = (): boolean => left.bound > cutoff || left.bound === Infinity;
    const isPlaced = left.size === 0 || left.rows[0] >= this.variableOfRow.length;
    collect(left, solver, cutoff);
    let isUnfinished = false;
    for (let isPromising = !isPlaced && left.size > 2; isPromising && !isDead() && !isUnfinished;) {
      const before = left.bound;
      tighten(left, solver, cutoff);
      isPromising = (left.bound - before) * (node.isRoot ? HORIZON.root : HORIZON.node) > cutoff - left.bound + 1;
      isUnfinished = isPromising && (solver.work > node.budget || node.isOver());
    }
    if (isDead()) return { bound: Infinity };
    const bound = network.constant + left.bound / scale;
    if (isPlaced) {
      const point = pointOf(network, this.domains.firstValues());
      const isOnlyPoint = this.domains.counts.every((count) => count === 1);
      return node.settle(point) && isOnlyPoint ? { bound: Infinity } : { bound, point };
    }
    // The warm start keeps this memory.
    this.spareBySize[left.size] = emptyPlacements(left.size);
    solver.work += 20_000 + 2 * left.size ** 4;
    const children = isUnfinished ? UNFINISHED : this.childrenOf(left, cutoff - left.bound);
    return { bound, fixings: this.fixingsOf(left), warm: left, children };
  }

  /** What the domains leave of an ancestor's placements. Undefined if two groups have taken one column. */
  private leftOf(ancestor: Placements): Placements | undefined {
    const { variableOfRow, columnOf } = this;
    const { counts, live } = this.domains;
    const { first } = this.network;
    const placed = Array.from(ancestor.rows, (row) => {
      const variable = variableOfRow.at(row);
      if (variable === undefined || counts[variable] > 1) return undefined;
      return ancestor.columns.indexOf(columnOf[first[variable] + live[first[variable]]]);
    });
    const taken = placed.filter((column) => column !== undefined);
    if (taken.includes(-1) || new Set(taken).size < taken.length) return undefined;
    const size = ancestor.size - taken.length;
    const left = (this.spareBySize[size] ??= emptyPlacements(size));
    const isLive = new Uint8Array(this.square.size ** 2).fill(1, variableOfRow.length * this.square.size);
    variableOfRow.forEach((variable, row) => {
      for (let slot = first[variable]; slot < first[variable] + counts[variable]; slot++)
        isLive[row * this.square.size + columnOf[first[variable] + live[slot]]] = 1;
    });
    restrict(left, ancestor, placed, (row, column) => isLive[row * this.square.size + column] === 1);
    this.solver.work += 4 * size ** 4;
    return left;
  }

  /** The variable and value of a cell in a group's row. */
  private valueOf({ size, rows, columns }: Placements, cell: number): [variable: number, value: number] {
    const row = rows[Math.floor(cell / size)];
    return [this.variableOfRow[row], this.valueAt[row * this.square.size + columns[cell % size]]];
  }

  private fixingsOf(left: Placements): Decisions {
    const fixings: Decisions = [];
    const groups = left.rows.filter((row) => row < this.variableOfRow.length).length;
    for (let cell = 0; cell < groups * left.size; cell++) {
      if (left.linear[cell] < Infinity) continue;
      const [variable, value] = this.valueOf(left, cell);
      if (value >= 0) exclude(fixings, this.network, variable, value);
    }
    return fixings;
  }

  /** The cells of the row or column in which the bound rises most, cheapest first. Filling rows are all alike. */
  private childrenOf(left: Placements, gap: number): Child[] {
    const { size, linear, rows } = left;
    const places = Array.from(rows, (_, at) => at);
    const lines = places
      .filter((row) => rows[row] < this.variableOfRow.length)
      .map((row) => places.map((column) => row * size + column));
    if (lines.length === size) lines.push(...places.map((column) => places.map((row) => row * size + column)));
    const subtreeOf = (cell: number): number => (linear[cell] === Infinity ? 0 : (1 - linear[cell] / (gap + 1)) ** 2);
    const totals = lines.map((line) => line.reduce((sum, cell) => sum + subtreeOf(cell), 0));
    const least = Math.min(...totals);
    return lines[totals.indexOf(least)]
      .filter((cell) => linear[cell] < Infinity)
      .sort((a, b) => linear[a] - linear[b])
      .map((cell) => ({
        decisions: assign([], this.network, ...this.valueOf(left, cell)),
        bound: this.network.constant + (left.bound + linear[cell]) / this.scale,
        share: subtreeOf(cell) / least,
      }));
  }
}
