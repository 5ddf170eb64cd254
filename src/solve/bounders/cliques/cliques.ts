/**
 * For a linear or quadratic objective under rows that say "at most one": a search for the heaviest independent set. A cover
 * by cliques bounds it, and only the vertices that a cover within the gap leaves out are branched on (as by Tomita and Seki).
 * Its nodes take about a microsecond, so it searches the subtree itself, and hands back what is left of each level.
 */
import { findCountingRows, type CountingRow } from "../../../analysis/constraints/one-hot-groups.js";
import { range } from "../../../base/vectors.js";
import { isLinear, variableCount, type Model } from "../../../model/model.js";
import { termCount, termLiterals, variableOf } from "../../../model/polynomial.js";
import { magnitudesIn, roundingOf } from "../../../model/precision.js";
import type { Bounder, Child, Core, NodeView, Relaxation, Selection, Verdict } from "../../search/bounder.js";
import { fixBinary, type Decisions } from "../../search/decisions.js";
import { isProductOfAtMost, takesMostOf } from "../coverage.js";
import { lowestBit, pairCover, splittingCover, type Cover, type Level } from "./cover.js";

/** Each level of the search holds up to 20 bytes for each vertex, so at most 80 MB in all. */
const MOST_VERTICES = 2000;
/** The first branches of a level have the most vertices left, and so the larger parts of its tree. */
const SKEW = 2;
/** With pairs, the first bounds are loose, and say something only after this much of the tree. */
const WORK_WITH_PAIRS = 5e7;
/** More than rounding can take from a sum of gains, as a share of it. */
const GAIN_MARGIN = 1e-9;

export const byCliques: Bounder<never> = {
  name: "search with covers by cliques",
  estimate(model) {
    const rows = packingRows(model);
    const size = rows.length > 0 ? vertexCount(model) : 0;
    const suits = size > 0 && size <= MOST_VERTICES && takesMostOf(model, selectionOf(rows));
    return suits ? openingWork(size, rows) + (isLinear(model.objective) ? 0 : WORK_WITH_PAIRS) : Infinity;
  },
  select: (model) => selectionOf(packingRows(model)),
  // The prices of foreign rows may have made many more variables gain.
  open: (core) => (vertexCount(core.model) <= MOST_VERTICES ? new CliqueSearch(core) : { work: 0 }),
};

function packingRows(model: Model): CountingRow[] {
  return findCountingRows(model).filter(({ least, most }) => least === 0 && most === 1);
}

function selectionOf(rows: readonly CountingRow[]): Selection {
  const taken = new Set(rows.map(({ constraint }) => constraint));
  return { takesRow: (row) => taken.has(row), takesTerm: (literals) => isProductOfAtMost(2, literals) };
}

/** The most that each variable can add to the weight, which is the objective negated. */
function gainsOf(model: Model, withPairs = true): Float64Array {
  const gains = new Float64Array(variableCount(model));
  model.objective.coefficients.forEach((cost, term) => {
    const literals = termLiterals(model.objective, term);
    if (isProductOfAtMost(1, literals)) gains[variableOf(literals[0])] -= cost;
    else if (withPairs && cost < 0 && isProductOfAtMost(2, literals))
      for (const literal of literals) gains[variableOf(literal)] -= (1 + GAIN_MARGIN) * cost;
  });
  return gains;
}

function vertexCount(model: Model): number {
  return gainsOf(model).filter((gain) => gain > 0).length;
}

function openingWork(size: number, rows: readonly CountingRow[]): number {
  return rows.reduce((sum, { members }) => sum + 1000 + 100 * members.length ** 2, 10 * size ** 2);
}

class CliqueSearch implements Relaxation<never> {
  readonly work: number;
  readonly rounding: number;
  private readonly gains: Float64Array;
  /** The variable of each vertex. Only those that gain have one. */
  private readonly variables: number[];
  private readonly linearGains: Float64Array;
  /** The gains of the vertices' pairs, if the objective has products. */
  private readonly pairs: Float64Array | undefined;
  private readonly coverOf: Cover;
  private readonly words: number;
  /** A row of bits for each vertex. */
  private readonly neighbours: Int32Array;
  private readonly levels: Level[] = [];
  private depth = 0;
  private spent = 0;
  /** A set is wanted if it weighs at least this. */
  private target = 0;

  constructor(private readonly core: Core) {
    const { model } = core;
    const [gains, rows] = [(this.gains = gainsOf(model)), packingRows(model)];
    const rivals = Array.from(gains, () => new Set<number>());
    for (const { members } of rows) {
      const gaining = members.filter((member) => gains[member] > 0);
      for (const a of gaining) for (const b of gaining) if (a !== b) rivals[a].add(b);
    }
    this.variables = crowdedLast(gains, rivals);
    const size = this.variables.length;
    const vertexOf = new Map(this.variables.map((variable, vertex) => [variable, vertex]));
    this.linearGains = gainsOf(model, false);
    this.words = (size + 31) >> 5;
    this.neighbours = new Int32Array(size * this.words);
    for (const [variable, vertex] of vertexOf)
      for (const other of Array.from(rivals[variable], (rival) => vertexOf.get(rival) ?? 0))
        this.neighbours[vertex * this.words + (other >> 5)] |= 1 << other;
    if (!isLinear(model.objective)) this.pairs = pairGainsOf(model, vertexOf, rivals);
    this.coverOf = this.pairs ? pairCover(size, this.pairs) : splittingCover(size, this.neighbours);
    this.work = openingWork(size, rows);
    // Of n variables, each is either added to the set's weight or ends a clique of the cover, and a vertex's weight is
    // split among at most n cliques, or gets at most n pairs. So a coefficient passes through at most 2n + 2 operations,
    // each off by at most ε/2 of the magnitude.
    const magnitude = magnitudesIn(model)(model.objective);
    this.rounding = roundingOf(model) + (gains.length + 1) * Number.EPSILON * magnitude;
  }

  bound(node: NodeView<never>): Verdict<never> {
    const { gains, core } = this;
    const root = this.levelAt((this.depth = 0));
    const present = this.gainsAt(node, root);
    root.free.fill(0);
    this.variables.forEach((variable, vertex) => {
      root.gains[vertex] = present[variable];
      if (node.lower[variable] < node.upper[variable]) root.free[vertex >> 5] |= 1 << vertex;
    });
    const gainlessAtZero: Decisions = [];
    for (let variable = 0; variable < gains.length; variable++)
      if (gains[variable] <= 0 && node.lower[variable] < node.upper[variable]) fixBinary(gainlessAtZero, variable, 0);
    // A variable that does not gain may as well be 0, unless a row or a term that was left out needs it.
    const usesDominance = core.isWhole && gainlessAtZero.length > 0;
    this.spent = 500 + 20 * gains.length + 6 * termCount(core.model.objective);
    this.target = -node.cutoff;
    this.cover(root);
    const point = this.search(node, usesDominance || gainlessAtZero.length === 0);

    const children = this.openLevels();
    const bound = children.reduce((least, child) => Math.min(least, child.bound), Infinity);
    const fixings = usesDominance ? gainlessAtZero : undefined;
    const hasBranched = this.depth !== 0 || root.branches > 0;
    return { bound, work: this.spent, fixings, usesDominance, point, children: hasBranched ? children : undefined };
  }

  /**
   * Until nothing is left or the budget is spent, or else returns a wanted set that it cannot settle. A set is a point if
   * no variable without a vertex is free. It comes after all larger ones, so what is left of a level is always one node.
   */
  private search(node: NodeView, areSetsPoints: boolean): Float64Array | undefined {
    const { levels, words, neighbours, pairs } = this;
    const { budget } = node;
    while (this.depth >= 0) {
      const level = levels[this.depth];
      if (level.count === 0 || level.weight + level.bounds[level.count - 1] < this.target) {
        if (level.weight >= this.target) {
          const point = this.pointAt(node);
          if (!areSetsPoints || !node.settle(point)) return point;
          this.target = -node.cutoff;
        }
        this.depth--;
        continue;
      }
      if (this.spent > budget && (this.depth > 0 || level.count < level.branches)) break;
      const vertex = level.vertices[--level.count];
      const next = this.levelAt(++this.depth);
      level.free[vertex >> 5] &= ~(1 << vertex);
      for (let word = 0; word < words; word++) next.free[word] = level.free[word] & ~neighbours[vertex * words + word];
      next.weight = level.weight + level.gains[vertex];
      for (let word = 0, line = vertex * next.gains.length; pairs && word < words; word++) {
        for (let bits = next.free[word]; bits !== 0; bits &= bits - 1) {
          const other = 32 * word + lowestBit(bits);
          next.gains[other] = level.gains[other] + pairs[line + other];
        }
      }
      this.cover(next);
    }
    return undefined;
  }

  /** What is left of each level, deepest first: the vertices taken above it, and none of those that were branched on. */
  private openLevels(): Required<Child>[] {
    const children: Required<Child>[] = [];
    const path: Decisions = [];
    let share = 1;
    for (let depth = 0; depth <= this.depth; depth++) {
      const { vertices, bounds, branches, count, weight } = this.levels[depth];
      const isDeepest = depth === this.depth;
      const fix = (list: Decisions, at: number, value: number): Decisions =>
        fixBinary(list, this.variables[vertices[at]], value);
      for (let at = isDeepest ? count : count + 1; at < branches; at++) fix(path, at, 0);
      const partOf = (left: number): number => share * ((left + 1) / (branches + 1)) ** SKEW;
      const most = weight + (count > 0 ? bounds[count - 1] : 0);
      if (most >= this.target) {
        const decisions = isDeepest ? path : fix(path.slice(), count, 0);
        children.push({ decisions, bound: -most, share: partOf(count) });
        this.spent += 5 * decisions.length;
      }
      if (!isDeepest) fix(path, count, 1);
      share = partOf(count + 1) - partOf(count);
    }
    return children.reverse();
  }

  private pointAt({ lower }: NodeView): Float64Array {
    const point = lower.slice();
    for (const { vertices, count } of this.levels.slice(0, this.depth)) point[this.variables[vertices[count]]] = 1;
    this.spent += 500 + point.length;
    return point;
  }

  /** What each variable would add to those that the node has taken. Sets the level's weight to theirs. */
  private gainsAt({ lower }: NodeView, level: Level): Float64Array {
    const { constant, coefficients, starts, literals } = this.core.model.objective;
    const gains = this.linearGains.slice();
    const halves = new Float64Array(gains.length);
    for (let term = 0; term < coefficients.length; term++) {
      const a = variableOf(literals[starts[term]]);
      const b = variableOf(literals[starts[term + 1] - 1]);
      if (a === b) continue;
      halves[a] -= (coefficients[term] * lower[b]) / 2;
      halves[b] -= (coefficients[term] * lower[a]) / 2;
    }
    level.weight = gains.reduce((sum, gain, own) => sum + (gain + halves[own]) * lower[own], -constant);
    return gains.map((gain, own) => gain + 2 * halves[own]);
  }

  private cover(level: Level): void {
    level.count = 0;
    this.spent += this.coverOf(level, this.target - level.weight);
    level.branches = level.count;
  }

  private levelAt(depth: number): Level {
    const size = this.variables.length;
    return (this.levels[depth] ??= {
      free: new Int32Array(this.words),
      gains: this.pairs || depth === 0 ? new Float64Array(size) : this.levels[0].gains,
      vertices: new Int32Array(size),
      bounds: new Float64Array(size),
      branches: 0,
      count: 0,
      weight: 0,
    });
  }
}

function pairGainsOf(
  model: Model,
  vertexOf: ReadonlyMap<number, number>,
  rivals: readonly Set<number>[],
): Float64Array {
  const pairs = new Float64Array(vertexOf.size ** 2);
  function set(first: number, second: number, gain: number): void {
    const [a, b] = [vertexOf.get(first), vertexOf.get(second)];
    if (a !== undefined && b !== undefined) pairs[a * vertexOf.size + b] = pairs[b * vertexOf.size + a] = gain;
  }
  model.objective.coefficients.forEach((cost, term) => {
    const literals = termLiterals(model.objective, term);
    if (literals.length === 2) set(variableOf(literals[0]), variableOf(literals[1]), -cost);
  });
  rivals.forEach((own, variable) => own.forEach((rival) => set(variable, rival, -Infinity)));
  return pairs;
}

/** The variables that gain. From the end, each has the most rivals' gain, beside its own, among those before it. */
function crowdedLast(gains: Float64Array, rivals: readonly Set<number>[]): number[] {
  const left = range(gains.length).filter((variable) => gains[variable] > 0);
  const crowds = rivals.map((own) => [...own].reduce((sum, rival) => sum + gains[rival], 0));
  const order: number[] = [];
  while (left.length > 0) {
    const last = left.reduce((best, own) => (crowds[own] / gains[own] > crowds[best] / gains[best] ? own : best));
    left.splice(left.indexOf(last), 1);
    for (const rival of rivals[last]) crowds[rival] -= gains[last];
    order.push(last);
  }
  return order.reverse();
}
