/**
 * Neighbourhood search on a sparse network, with moves that change thousands of variables at once and are solved exactly:
 * a narrow part by elimination, the spread of one value by a minimum cut, and the fusion of several points.
 *
 * The points to fuse are the pool's, and children of its own. A child is the fusion of a few variants of the best point.
 * On a large model no run is best everywhere, and fusion keeps the best of each.
 */
import { Random } from "../../../base/random.js";
import { literalCount, variableCount, type Model } from "../../../model/model.js";
import { layoutOf, type Layout } from "../../network/layout.js";
import { networkOf, workOfNetwork, type Network } from "../../network/network.js";
import { pointOf, usefulGroupsOf, valuesAt } from "../../network/variables.js";
import type { Heuristic, LocalSearch, Turn, TurnResult } from "../heuristic.js";
import type { Meter } from "../../../base/meter.js";
import { minimumCutOf } from "./cut-move.js";
import { costAt, factorGraphOf, type FactorGraph } from "./factor-graph.js";
import { fusionOf } from "./fusion.js";
import { nextKind, withMove, type Merits } from "./merits.js";
import { minimiseOver } from "./narrow-move.js";
import { narrowPart } from "./narrow-part.js";
import { Variation } from "./variation.js";

/** With more neighbours for each variable, a narrow part is too small to be of use. */
const MOST_NEIGHBOURS = 64;
/** A binary in more products than this has too many. */
const MOST_LITERALS = 200;
const WORK = { variable: 2000, table: 500, entry: 10 };
/** So many variants make a child, and so many children are kept. */
const BROOD = 5;
const SWEEPS = { least: 20, most: 300, workPerValue: 15 };
/** A fusion that is too wide gets so many narrow moves. */
const FUSION = { bits: 9, moves: 4 };

interface Memory {
  readonly best: Int32Array;
  /** The newest first. */
  readonly children: readonly Int32Array[];
  readonly merits: Merits;
}

export const networkSearch: Heuristic<Memory> = {
  name: "narrow parts, cuts and fusions",
  estimate(model) {
    const isDense = literalCount(model) > MOST_LITERALS * variableCount(model) && !usefulGroupsOf(model);
    return isDense ? Infinity : 2 * workOfNetwork(model) + WORK.variable * variableCount(model);
  },
  open(model) {
    const layout = layoutOf(model, "groups and side rows");
    const count = layout.variables.sizes.length;
    const pinned = variablesBeyondTables(layout);
    const isSparse = linkCount(model, layout) <= MOST_NEIGHBOURS * count;
    if (!isSparse || 2 * pinned.length >= count) return undefined;
    return new NetworkSearch(networkOf(model, "groups and side rows"), pinned);
  },
};

function linkCount({ definedTerms }: Model, { scopes }: Layout): number {
  const shared = 2 * definedTerms.filter(({ kind }) => kind === "table").length;
  // Tables on more variables overlap a lot, so they count as a ring.
  return scopes.reduce((sum, { variables, isTable }) => sum + (isTable ? variables.length : 0), shared);
}

/** Those of the rows and terms that are too wide for a table. */
function variablesBeyondTables({ scopes, scopeOfRow, scopeOfTerm }: Layout): number[] {
  const places = new Set([...scopeOfRow, ...new Set(scopeOfTerm)].filter((place) => place >= 0));
  return [...new Set([...places].flatMap((place) => (scopes[place].isTable ? [] : scopes[place].variables)))];
}

class NetworkSearch implements LocalSearch<Memory> {
  readonly work: number;
  readonly graph: FactorGraph;
  readonly penalty: number;
  readonly variation: Variation;
  readonly mostValues: number;
  readonly hasOnlyPairs: boolean;
  private readonly freeUnary: Float64Array;

  constructor(
    readonly network: Network,
    private readonly pinned: readonly number[],
  ) {
    ({ graph: this.graph, penalty: this.penalty } = factorGraphOf(network));
    const { sizes, unary, offsets, scopes, costs } = this.graph;
    this.variation = new Variation(this.graph);
    this.mostValues = sizes.reduce((most, size) => Math.max(most, size));
    this.hasOnlyPairs = scopes.length === 2 * offsets.length;
    this.freeUnary = unary.slice();
    this.work = network.work + WORK.table * offsets.length + WORK.entry * costs.length;
  }

  improve(turn: Turn<Memory>): TurnResult<Memory> {
    const pool = turn.pool.map((point) => valuesAt(this.network, point));
    const { first, unary } = this.graph;
    // The tables do not tell what a pinned variable's change would do, so it stays as the incumbent has it.
    unary.set(this.freeUnary);
    for (const variable of pool.length > 0 ? this.pinned : [])
      for (let at = first[variable]; at < first[variable + 1]; at++)
        if (at !== first[variable] + pool[0][variable]) unary[at] += this.penalty;
    return new Moves(this, turn, pool).run();
  }
}

/** One turn. A move returns a point that is no worse than `best`, but for rounding. */
class Moves implements Meter {
  work: number;
  private readonly graph: FactorGraph;
  private readonly random: Random;
  private best: Int32Array;
  private cost: number;
  private children: readonly Int32Array[];

  constructor(
    private readonly search: NetworkSearch,
    private readonly turn: Turn<Memory>,
    private readonly pool: readonly Int32Array[],
  ) {
    const { graph, variation } = search;
    const random = (this.random = new Random(turn.seed));
    this.graph = graph;
    this.work = WORK.entry * graph.unary.length * (1 + pool.length);
    this.children = turn.memory?.children ?? [];
    const known = [turn.memory?.best, pool.at(0)].filter((values) => values !== undefined);
    const anywhere = (): Int32Array => graph.sizes.map((size) => random.below(size));
    [this.best] = known.length > 0 ? this.bestFirst(known) : [variation.variantOf(anywhere(), 0, 2, random, this)];
    this.cost = costAt(graph, this.best, this);
  }

  run(): TurnResult<Memory> {
    const { turn, search } = this;
    const moves = this.kindsOfMove();
    let merits = turn.memory?.merits ?? {};
    do {
      const [kind, before] = [nextKind(merits, [...moves.keys()]), this.work];
      const values = moves.get(kind)?.() ?? this.best;
      const cost = costAt(this.graph, values, this);
      merits = withMove(merits, kind, Math.max(0, this.cost - cost), this.work - before);
      if (cost <= this.cost) [this.best, this.cost] = [values, cost];
    } while (this.work < turn.budget && !turn.isOver());
    const isFeasible = this.cost < search.penalty / 2;
    const isNew = this.pool.length === 0 || this.cost < costAt(this.graph, this.pool[0], this);
    if (isFeasible && isNew) turn.suggest(pointOf(search.network, this.best));
    return { work: this.work, memory: { best: this.best, children: this.children, merits } };
  }

  private kindsOfMove(): Map<string, () => Int32Array> {
    const { mostValues, hasOnlyPairs } = this.search;
    const ofForest = Math.ceil(2 * Math.log2(mostValues));
    const moves = new Map<string, () => Int32Array>();
    if (hasOnlyPairs) moves.set("cuts", () => this.byCuts());
    for (const bits of [6, 10, 14].map((own) => Math.max(own, ofForest)))
      moves.set(`tables of ${bits} bits`, () => this.byNarrowPart(bits));
    for (const heat of [0.3, 0.15, 0.5]) moves.set(`a child at ${heat}`, () => this.byChild(heat));
    moves.set("the pool", () => this.fused([this.best, ...this.pool]));
    return moves;
  }

  private byNarrowPart(bits: number): Int32Array {
    const values = this.best.slice();
    minimiseOver(this.graph, narrowPart(this.graph, bits, this.random, this), values, this.random, this);
    return values;
  }

  /** Expansion moves (Boykov, Veksler and Zabih): each variable keeps its value or takes a given one. */
  private byCuts(): Int32Array {
    const { graph, random, search, turn } = this;
    const [first, end] = [random.below(search.mostValues), this.work + turn.budget];
    let values = this.best;
    for (let step = 0; step < search.mostValues && this.work < end && !turn.isOver(); step++) {
      const given = (first + step) % search.mostValues;
      const spread = values.map((value, variable) => (given < graph.sizes[variable] ? given : value));
      const fusion = fusionOf(graph, [values, spread], false, this);
      values = fusion.valuesAt(minimumCutOf(fusion.graph, random, this));
    }
    return values;
  }

  /** `heat` is the variants' first temperature, in units of what a change costs at the best point. */
  private byChild(heat: number): Int32Array {
    const { best, graph, random, turn } = this;
    const { variation, penalty } = this.search;
    const temperature = heat * variation.stiffnessAt(best, penalty / 2, this);
    const affordable = Math.floor(turn.budget / (BROOD * SWEEPS.workPerValue * graph.unary.length));
    const sweeps = Math.max(SWEEPS.least, Math.min(SWEEPS.most, affordable));
    const variants: Int32Array[] = [];
    do variants.push(variation.variantOf(best, temperature, sweeps, random, this));
    while (variants.length < BROOD && !turn.isOver());
    this.children = [this.fused(variants), ...this.children].slice(0, BROOD);
    return this.fused([best, ...this.children]);
  }

  private fused(given: readonly Int32Array[]): Int32Array {
    const points = this.bestFirst(given);
    // With the opposite point among them, a block on which all agree may flip too.
    if (this.search.mostValues === 2) points.push(points[0].map((value) => 1 - value));
    const fusion = fusionOf(this.graph, points, true, this);
    const choices = new Int32Array(fusion.graph.sizes.length);
    for (let move = 0, isExact = false; move < FUSION.moves && !isExact; move++) {
      const part = narrowPart(fusion.graph, FUSION.bits, this.random, this);
      minimiseOver(fusion.graph, part, choices, this.random, this);
      isExact = part.order.length === choices.length;
    }
    return fusion.valuesAt(choices);
  }

  private bestFirst(points: readonly Int32Array[]): Int32Array[] {
    const valued = points.map((values) => ({ values, cost: costAt(this.graph, values, this) }));
    return valued.sort((a, b) => a.cost - b.cost).map(({ values }) => values);
  }
}
