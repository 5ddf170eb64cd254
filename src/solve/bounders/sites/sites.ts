/** A location model's Lagrangian bound, raised by subgradient steps as by Daskin, Coullard and Shen. Gates are branched on first. */
import { roundingRoom } from "../../../model/evaluate.js";
import { constraintBody, isLinear, literalCount, variableCount, type Model } from "../../../model/model.js";
import { termLiterals } from "../../../model/polynomial.js";
import {
  UNFINISHED,
  type Bounder,
  type Child,
  type NodeView,
  type Relaxation,
  type Selection,
  type Verdict,
} from "../../search/bounder.js";
import { fixBinary, type Decisions } from "../../search/decisions.js";
import { isProductOfAtMost, takesMostOf } from "../coverage.js";
import { OFF, ON, OPEN } from "./cheapest-subset.js";
import { readingsOf } from "./costs.js";
import { Lagrangian } from "./lagrangian.js";
import { sitesOf, type Sites } from "./location-model.js";
import { Reassignment } from "./reassignment.js";

/** Steps without gain before their length halves, and halvings before a branch. */
const AT_ROOT = { patience: 20, halvings: 7 };
const AT_NODE = { patience: 6, halvings: 4 };
/** A gain counts from this share of the gap, and the steps aim past the cutoff by this share of the mean cost. */
const SMALL_SHARE = 0.01;
/** The first step's length, as a multiple of Polyak's. */
const FIRST_STEP = 1.5;
/** The weight of a relaxed point in the running mean. A gate counts as fractional from the same amount. */
const AVERAGING = 0.05;
/** The work on repairs, as a share of that on bounds. */
const REPAIR_SHARE = 0.3;

interface Warm {
  /** Those of the best bound. */
  readonly multipliers: Float64Array;
  /** At an unfinished node. */
  readonly ascent?: Ascent;
}

interface Ascent {
  readonly multipliers: Float64Array;
  readonly direction: Float64Array;
  /** A running mean of the relaxed points. */
  readonly levels: Float64Array;
  best: number;
  steps: number;
  idleSteps: number;
  halvings: number;
  /** The work that repairs have been given and not yet used. */
  repairCredit: number;
}

export const bySites: Bounder<Warm> = {
  name: "Lagrangian search over sites",
  estimate(model) {
    if (model.definedTerms.length === 0) return Infinity;
    const readings = [...readingsOf(model)];
    const readsDefinedTerm = readings.some(([at]) => !isProductOfAtMost(Infinity, termLiterals(model.objective, at)));
    if (!readsDefinedTerm || !takesMostOf(model, selectSites(model))) return Infinity;
    const size = readings.reduce((sum, [, { term }]) => sum + term.literals.length, literalCount(model));
    return 2 * AT_ROOT.patience * 15 * size;
  },
  select: selectSites,
  open: ({ model }) => new SiteRelaxation(sitesOf(model), variableCount(model), 300 * literalCount(model)),
};

function selectSites(model: Model): Selection {
  const readable = new Set(Array.from(readingsOf(model).keys(), (at) => termLiterals(model.objective, at).join()));
  return {
    takesRow: (row) => isLinear(constraintBody(model, row)) && roundingRoom(model, row) !== undefined,
    takesTerm: (literals) => isProductOfAtMost(1, literals) || readable.has(literals.join()),
  };
}

class SiteRelaxation implements Relaxation<Warm> {
  private readonly lagrangian: Lagrangian;
  private readonly reassignment: Reassignment;
  private readonly meanCost: number;
  /** OFF, ON or OPEN. The members that stand for rewards come after the model's variables, and are always open. */
  private readonly states: Uint8Array;

  constructor(
    private readonly sites: Sites,
    private readonly size: number,
    readonly work: number,
  ) {
    const { costs } = sites;
    this.lagrangian = new Lagrangian(sites);
    this.reassignment = new Reassignment(sites);
    this.meanCost = costs.reduce((sum, cost) => sum + Math.abs(cost), 0) / costs.length || 1;
    this.states = new Uint8Array(costs.length).fill(OPEN);
  }

  bound(node: NodeView<Warm>): Verdict<Warm> {
    const { lagrangian, states, size } = this;
    for (let variable = 0; variable < size; variable++)
      states[variable] = node.lower[variable] < node.upper[variable] ? OPEN : node.lower[variable];
    const multipliers = node.warm?.multipliers.slice() ?? new Float64Array(this.sites.rows.length);
    const ascent = node.warm?.ascent ? structuredClone(node.warm.ascent) : this.ascentFrom(multipliers);
    const fixings: Decisions = [];
    lagrangian.work = 10 * size;
    let goesOn;
    do goesOn = this.step(node, ascent, multipliers, fixings);
    while (goesOn && lagrangian.work < node.budget && !node.isOver());
    const verdict = { bound: ascent.best, work: lagrangian.work };
    if (ascent.best > node.cutoff) return verdict;
    const children = goesOn ? UNFINISHED : this.branch(ascent.levels);
    return {
      ...verdict,
      fixings,
      point: ascent.levels,
      warm: goesOn ? { multipliers, ascent } : { multipliers },
      children,
    };
  }

  private ascentFrom(multipliers: Float64Array): Ascent {
    return {
      multipliers: multipliers.slice(),
      direction: new Float64Array(multipliers.length),
      levels: new Float64Array(this.size),
      best: -Infinity,
      steps: 0,
      idleSteps: 0,
      halvings: 0,
      repairCredit: 0,
    };
  }

  /** False once the node is pruned or due for a branch. The steps halve whenever the bound has stood still for a while. */
  private step(node: NodeView, ascent: Ascent, bestMultipliers: Float64Array, fixings: Decisions): boolean {
    const { lagrangian, meanCost } = this;
    const { point } = lagrangian;
    const { multipliers, levels } = ascent;
    const { patience, halvings } = node.isRoot ? AT_ROOT : AT_NODE;
    const workBefore = lagrangian.work;
    const bound = lagrangian.relax(multipliers, this.states);
    const goal = node.cutoff < Infinity ? node.cutoff : Math.max(ascent.best, bound) + meanCost;
    if (bound - ascent.best > SMALL_SHARE * Math.max(goal - bound, 1e-9 * meanCost)) ascent.idleSteps = 0;
    else if (++ascent.idleSteps >= patience) [ascent.idleSteps, ascent.halvings] = [0, ascent.halvings + 1];
    if (bound > ascent.best) {
      ascent.best = bound;
      bestMultipliers.set(multipliers);
    }
    if (ascent.best > node.cutoff) return false;

    this.fixGates(node.cutoff - bound, fixings);
    const share = Math.max(1 / ++ascent.steps, AVERAGING);
    for (let variable = 0; variable < levels.length; variable++)
      levels[variable] += share * (point[variable] - levels[variable]);
    ascent.repairCredit += REPAIR_SHARE * (lagrangian.work - workBefore);
    if (ascent.repairCredit >= this.reassignment.work) this.repair(node, ascent);
    // Aiming a little past the goal reaches the best multipliers, where aiming at it would only come ever nearer.
    const rise = (FIRST_STEP * (goal - bound + SMALL_SHARE * meanCost)) / 2 ** ascent.halvings;
    if (!lagrangian.step(multipliers, ascent.direction, rise)) {
      levels.set(point.subarray(0, this.size));
      node.suggest(levels);
      return false;
    }
    // With no cutoff, the bound of an infeasible node would rise for ever.
    return ascent.halvings < halvings && (node.cutoff < Infinity || ascent.steps <= patience * halvings);
  }

  /** A gate stays as it is if changing it would cost more than the gap. */
  private fixGates(gap: number, fixings: Decisions): void {
    const { states } = this;
    const { reduced } = this.lagrangian;
    for (const gate of this.sites.gates) {
      if (states[gate] !== OPEN || !(Math.abs(reduced[gate]) > gap)) continue;
      states[gate] = reduced[gate] < 0 ? ON : OFF;
      fixBinary(fixings, gate, states[gate]);
    }
  }

  private repair(node: NodeView, ascent: Ascent): void {
    const { reassignment, lagrangian } = this;
    lagrangian.work += reassignment.work;
    ascent.repairCredit -= reassignment.work;
    if (reassignment.repair(lagrangian.point) > node.cutoff) return;
    const { cutoff } = node;
    node.suggest(reassignment.point.subarray(0, this.size));
    // It broke a row that repairs do not know. So will most others, and checking them is dear.
    if (node.cutoff === cutoff) ascent.repairCredit -= reassignment.work;
  }

  private branch(levels: Float64Array): readonly Child[] {
    let [best, most] = [-1, -1];
    for (const candidates of [this.sites.gates, levels.keys()]) {
      if (most > AVERAGING) break;
      for (const variable of candidates) {
        const fractionality = Math.abs(Math.min(levels[variable], 1 - levels[variable]));
        if (this.states[variable] === OPEN && fractionality > most) [best, most] = [variable, fractionality];
      }
    }
    if (best < 0) return UNFINISHED;
    return (levels[best] < 0.5 ? [OFF, ON] : [ON, OFF]).map((value) => ({ decisions: fixBinary([], best, value) }));
  }
}
