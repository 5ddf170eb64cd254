/**
 * Annealing of a sparse quadratic on binaries with no rows. A run anneals sixteen replicas at once, and crosses the best
 * state with the better ones. Then it ties the spins on which the replicas agree into clusters, and does the same with those, level
 * after level. This is Houdayer and Martin's genetic renormalisation: it joins the best regions of all the replicas.
 */
import { Random } from "../../../base/random.js";
import { evaluateObjective } from "../../../model/evaluate.js";
import { constraintCount, variableCount, type Model } from "../../../model/model.js";
import { degreeOf, termCount } from "../../../model/polynomial.js";
import type { Heuristic, LocalSearch, Turn, TurnResult } from "../heuristic.js";
import { suitsDenseMatrix } from "./dense-quadratic.js";
import { Lanes, randomReplicas, rowsOf, stateIn, type Rows } from "./lanes.js";
import { firstSchedule, nextSchedule, rangeFor, temperatureAt, type Range, type Schedule } from "./schedule.js";
import { consensus, contracted, crossOver, energiesOf, flipCosts, REPLICAS, spinGlassOf } from "./spin-glass.js";
import type { Clusters, SpinGlass } from "./spin-glass.js";

/** A term takes about 100 bytes. Tabu search is as good on a large dense matrix, and needs less. */
const MOST_TERMS = { sparse: 4e6, dense: 5e5 };
/** For each arc, where a spin counts as four. */
const WORK = { level: 50, consensus: 25, crossover: 10, pass: 2 };
/** The share of the costly flips that a sweep would make at a local minimum. */
const RATES = { hot: 0.1, cold: 0.001 };
/** Where the costs of flips have a gap, those rates are at almost one temperature. */
const LEAST_SPAN = 6;
/** Couplings are rounded to this share of the lowest temperature, if that makes the lanes narrower. */
const PRECISION = 1 / 16;
/** About what the crossovers and the clusters of a run cost. */
const FIRST_SWEEPS = 400;
/** Of a run's sweeps, for each level of clusters. */
const CLUSTER_SHARE = 0.25;
const FEWEST_CLUSTERS = 16;
/** The best state is crossed with so many of the best replicas. */
const PARTNERS = 8;
/** A level has at least so many temperatures, and each lasts for at most so much work. */
const STEP = { count: 25, work: 1e5 };

export interface Run {
  readonly schedule: Schedule;
  /** The best state of the whole glass. */
  readonly best: Uint8Array;
  /** The spins of this level, which flip parts of `best`; undefined at the first. */
  readonly clusters?: Clusters;
  /** The mean energy of the first level's replicas, once they have cooled. */
  readonly result?: number;
  /** Undefined until this level has begun. */
  readonly cooling?: { readonly replicas: Uint16Array; readonly swept: number };
}

export const replicaAnnealing: Heuristic<Run> = {
  name: "annealing of replicas",
  estimate(model) {
    const isPlain = constraintCount(model) === 0 && model.definedTerms.length === 0 && degreeOf(model.objective) === 2;
    const fits = isPlain && termCount(model.objective) <= MOST_TERMS[suitsDenseMatrix(model) ? "dense" : "sparse"];
    return fits ? 2 * openingWork(model) : Infinity;
  },
  open: (model) => new Replicas(model),
};

const openingWork = (model: Model): number => WORK.level * (2 * termCount(model.objective) + 4 * variableCount(model));

interface Level {
  readonly glass: SpinGlass;
  readonly rows: Rows;
  readonly range: Range;
  /** What WORK is multiplied by. */
  readonly arcs: number;
}

function levelOf(glass: SpinGlass): Level {
  const exact = rowsOf(glass, 0);
  const lanes = new Lanes(exact, randomReplicas(glass.size, new Random()));
  lanes.quench();
  const { hot, cold } = rangeFor(flipCosts(glass, stateIn(lanes.replicas(), 0)), RATES);
  const range = { hot, cold: Math.min(cold, hot / LEAST_SPAN) };
  const precision = PRECISION * range.cold;
  const rows = precision > exact.unit ? rowsOf(glass, precision) : exact;
  return { glass, rows, range, arcs: glass.heads.length + 4 * glass.size };
}

class Replicas implements LocalSearch<Run> {
  readonly work: number;
  private first: Level | undefined;
  /** The latest level of clusters. It follows from the run, and would be costly to send with it. */
  private latest: { best: Uint8Array; labels: Int32Array; level: Level } | undefined;

  constructor(private readonly model: Model) {
    this.work = openingWork(model);
  }

  improve(turn: Turn<Run>): TurnResult<Run> {
    const { glass, arcs } = this.whole();
    const random = new Random(turn.seed);
    const spent = { work: 0 };
    let run = turn.memory ?? { schedule: firstSchedule(FIRST_SWEEPS), best: new Uint8Array(glass.size) };
    const before = run.best;
    do {
      run = this.cooled(run, turn, random, spent);
      if (run.cooling && run.cooling.swept >= sweepsOf(run))
        run = this.combined(run, run.cooling.replicas, turn, spent);
    } while (spent.work < turn.budget && !turn.isOver());
    const { best } = run;
    if (best !== before) {
      const point = best.subarray(0, -1).map((own) => own ^ best[glass.size - 1]);
      if (evaluateObjective(this.model, point) <= turn.cutoff) turn.suggest(point);
      spent.work += WORK.pass * arcs;
    }
    return { work: spent.work, memory: run };
  }

  /** Goes on with the level's annealing, to its end or to that of the turn. */
  private cooled(run: Run, turn: Turn<Run>, random: Random, spent: { work: number }): Run {
    const { glass, rows, range, arcs } = this.levelIn(run);
    const schedule = run.clusters ? { ...run.schedule, kind: "cooler" as const } : run.schedule;
    const start = (): Uint16Array =>
      schedule.kind === "warm" ? new Uint16Array(run.best).map((own) => -own) : randomReplicas(glass.size, random);
    const lanes = new Lanes(rows, run.cooling?.replicas ?? start());
    spent.work += WORK.pass * arcs;
    const sweeps = sweepsOf(run);
    const step = Math.ceil(Math.min(sweeps / STEP.count, STEP.work / rows.sweepWork));
    let swept = run.cooling?.swept ?? 0;
    // The quick run goes to its end, so that the first turn has a point to show.
    const hasBudget = (): boolean => spent.work < turn.budget || schedule.kind === "quick";
    do {
      spent.work += lanes.sweep(temperatureAt(schedule, range, swept / sweeps), step, random.below(2 ** 31));
      swept += step;
    } while (swept < sweeps && hasBudget() && !turn.isOver());
    if (swept >= sweeps) spent.work += lanes.quench();
    return { ...run, cooling: { replicas: lanes.replicas(), swept } };
  }

  /** Crosses the best state with the cooled replicas, and goes on to the next level or the next run. */
  private combined(run: Run, replicas: Uint16Array, turn: Turn<Run>, spent: { work: number }): Run {
    const { glass, arcs } = this.levelIn(run);
    const { schedule, clusters } = run;
    const isQuick = schedule.kind === "quick";
    const state = clusters ? new Uint8Array(glass.size) : run.best.slice();
    const energies = energiesOf(glass, replicas);
    const result = run.result ?? energies.reduce((sum, energy) => sum + energy) / REPLICAS;
    const lanes = [...energies.keys()].sort((a, b) => energies[a] - energies[b]);
    const others = lanes.slice(0, isQuick ? 1 : PARTNERS).map((lane) => stateIn(replicas, lane));
    // What other methods have found joins in between runs, while no clusters depend on the best state.
    if (!clusters && turn.pool.length > 0)
      others.push(new Uint8Array(glass.size).map((_, at) => turn.pool[0][at] ?? 0));
    for (const other of others) if (!turn.isOver()) crossOver(glass, state, other);
    spent.work += (WORK.pass + WORK.crossover * others.length) * arcs;
    const best = clusters ? run.best.map((own, spin) => own ^ state[clusters.labels[spin]]) : state;

    const next = isQuick ? undefined : consensus(glass, state, replicas);
    if (next) spent.work += WORK.consensus * arcs;
    if (!next || next.count < FEWEST_CLUSTERS || next.count === glass.size)
      return { schedule: nextSchedule(schedule, result), best };
    const labels = clusters?.labels.map((label) => next.labels[label]) ?? next.labels;
    const deeper = { schedule, best, result, clusters: { labels, count: next.count } };
    spent.work += WORK.crossover * this.whole().arcs + WORK.level * this.levelIn(deeper).arcs;
    return deeper;
  }

  private whole(): Level {
    return (this.first ??= levelOf(spinGlassOf(this.model.objective, variableCount(this.model))));
  }

  private levelIn({ best, clusters }: Run): Level {
    if (clusters === undefined) return this.whole();
    const { latest } = this;
    const { labels } = clusters;
    if (latest?.labels.every((label, spin) => label === labels[spin] && latest.best[spin] === best[spin]))
      return latest.level;
    this.latest = { best, labels, level: levelOf(contracted(this.whole().glass, best, clusters)) };
    return this.latest.level;
  }
}

function sweepsOf({ schedule, clusters }: Run): number {
  return clusters ? CLUSTER_SHARE * schedule.length : schedule.length;
}
