/**
 * Annealing on the independent sets of a conflict graph. A run cools by stages until they no longer find heavier sets, and
 * the next run has longer stages.
 */
import { exponentialQuantiles, Random } from "../../../base/random.js";
import { literalCount } from "../../../model/model.js";
import type { Heuristic, Turn, TurnResult } from "../heuristic.js";
import { conflictGraphOf, packingOf, type ConflictGraph } from "./conflict-graph.js";
import { IndependentSet } from "./independent-set.js";

/** Of opening it. */
const WORK = { literal: 100, arc: 10 };
/** The temperature of the first stage, as a share of the mean weight in the set, and its factor from stage to stage. */
const COOLING = { first: 0.35, factor: 0.93, idleStages: 4 };
const SWEEPS = { first: 2, growth: 1.5 };
/** Even a swap is taken only with the probability e^−RELUCTANCE, since sweeps that take them all go round in circles. */
const RELUCTANCE = 1.5;
const LOSS_COUNT = 1 << 12;

interface Schedule {
  /** In each stage of this run. */
  sweeps: number;
  sweep: number;
  stage: number;
  /** The heaviest set at the end of a sweep in this run, and its stage. */
  record: number;
  recordStage: number;
}

interface Memory {
  readonly isIn: Uint8Array;
  readonly schedule: Readonly<Schedule>;
}

export const independentSets: Heuristic<Memory> = {
  name: "pushes in a conflict graph",
  estimate: (model) => 2 * (WORK.literal * literalCount(model) + WORK.arc * (packingOf(model)?.arcs ?? Infinity)),
  open(model) {
    const packing = packingOf(model);
    if (packing === undefined) return undefined;
    const graph = conflictGraphOf(model, packing);
    const losses = exponentialQuantiles(LOSS_COUNT).map((loss) => loss - RELUCTANCE);
    new Random().shuffle(losses);
    const work = WORK.literal * literalCount(model) + WORK.arc * packing.arcs;
    return { work, improve: (turn) => anneal(graph, losses, turn) };
  },
};

function anneal(graph: ConflictGraph, losses: Float64Array, turn: Turn<Memory>): TurnResult<Memory> {
  const set = new IndependentSet(graph);
  const random = new Random(turn.seed);
  turn.memory?.isIn.forEach((isIn, node) => isIn === 1 && set.push(node));
  let schedule = { ...(turn.memory?.schedule ?? runOf(SWEEPS.first)) };
  for (let count = 1; count === 1 || (set.work < turn.budget && !(count % 64 === 0 && turn.isOver())); count++) {
    const mean = Math.abs(set.weight) / Math.max(1, set.size);
    const temperature = mean * COOLING.first * COOLING.factor ** schedule.stage;
    set.sweep(temperature, losses, random.below(LOSS_COUNT), 2 * random.below(LOSS_COUNT) + 1);
    schedule = advanced(schedule, set.weight);
  }
  turn.suggest(set.best.map((isIn, node) => isIn ^ graph.isComplemented[node]));
  return { work: set.work, memory: { isIn: set.isIn, schedule } };
}

function runOf(sweeps: number): Schedule {
  return { sweeps, sweep: 0, stage: 0, record: -Infinity, recordStage: 0 };
}

function advanced(schedule: Schedule, weight: number): Schedule {
  // The first stage still holds the last run's set. A set that comes back may differ by rounding.
  const isRecord = schedule.stage > 0 && weight - 1e-9 * Math.abs(weight) > schedule.record;
  if (isRecord) [schedule.record, schedule.recordStage] = [weight, schedule.stage];
  if (++schedule.sweep < schedule.sweeps) return schedule;
  [schedule.sweep, schedule.stage] = [0, schedule.stage + 1];
  const isFrozen = schedule.stage > schedule.recordStage + COOLING.idleStages;
  return isFrozen ? runOf(Math.ceil(SWEEPS.growth * schedule.sweeps)) : schedule;
}
