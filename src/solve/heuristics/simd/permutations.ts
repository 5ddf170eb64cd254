/** Annealing on the swaps of a quadratic assignment. */
import { Random } from "../../../base/random.js";
import { evaluateObjective } from "../../../model/evaluate.js";
import { literalCount, variableCount, type Model } from "../../../model/model.js";
import { LinearAssignment } from "../../bounders/assignment/linear-assignment.js";
import type { Heuristic, Turn, TurnResult } from "../heuristic.js";
import { permutationCostsOf, permutationSize, type PermutationCosts } from "./permutation-costs.js";
import { firstSchedule, nextSchedule, rangeFor, temperatureAt, type Range, type Schedule } from "./schedule.js";
import { Swaps, type Placed } from "./swaps.js";

/** The swaps of one item that a sweep would make at a local minimum. */
const SWAPS_PER_ITEM = { hot: 1.5, cold: 0.04 };
/** In multiples of the work of starting: the first run, and a stretch after which the slopes are worked out anew. */
const STARTS = { run: 100, stretch: 100 };
/** A run has at least so many temperatures, and each lasts for at most so many trials. */
const STEP = { count: 25, trials: 1e6 };
const WORK = { literal: 30, cell: 100 };

export interface Run {
  readonly range: Range;
  /** Its lengths are in trials. */
  readonly schedule: Schedule;
  readonly tried: number;
  readonly places: Int32Array;
  readonly best: Placed;
  /** Of the runs before it. */
  readonly record: Placed;
}

export const permutationAnnealing: Heuristic<Run> = {
  name: "annealing on permutations",
  estimate: (model) => 100 * literalCount(model) + 20 * (permutationSize(model) ?? Infinity) ** 3,
  open(model) {
    const costs = permutationCostsOf(model);
    const start = costs && randomPlaces(costs, new Random());
    if (costs === undefined || start === undefined) return undefined;
    return { work: costs.work + WORK.cell * costs.size ** 2, improve: (turn) => improve(model, costs, start, turn) };
  },
};

function improve(model: Model, costs: PermutationCosts, start: Int32Array, turn: Turn<Run>): TurnResult<Run> {
  const random = new Random(turn.seed);
  const swaps = new Swaps(costs);
  let run = turn.memory ?? firstRun(swaps, start);
  do {
    const { range, schedule } = run;
    const { length } = schedule;
    swaps.start(run.places, run.tried > 0 ? run.best : { places: run.places, cost: Infinity });
    const offset = run.tried - swaps.trials;
    const end = Math.min(length, run.tried + STARTS.stretch * swaps.startTrials);
    const step = Math.min(length / STEP.count, STEP.trials);
    let { tried } = run;
    do {
      swaps.sweep(temperatureAt(schedule, range, tried / length), step, random.below(2 ** 31));
      tried = offset + swaps.trials;
    } while (tried < end && swaps.work < turn.budget && !turn.isOver());
    if (tried >= length) swaps.quench();
    const { places, best } = swaps.read();
    const record = best.cost <= run.record.cost ? best : run.record;
    run = { ...run, tried, places, best, record };
    if (tried < length) continue;
    const next = nextSchedule(schedule, best.cost);
    const from = next.kind === "warm" ? record.places : (randomPlaces(costs, random) ?? places);
    run = { ...run, schedule: next, tried: 0, places: from };
  } while (swaps.work < turn.budget && !turn.isOver());
  if (run.record.cost >= (turn.memory?.record.cost ?? Infinity)) return { work: swaps.work, memory: run };
  const point = pointOf(model, costs, run.record.places);
  if (evaluateObjective(model, point) <= turn.cutoff) turn.suggest(point);
  return { work: swaps.work + WORK.literal * literalCount(model), memory: run };
}

function firstRun(swaps: Swaps, start: Int32Array): Run {
  swaps.start(start);
  swaps.quench();
  const { hot, cold } = SWAPS_PER_ITEM;
  const range = rangeFor(swaps.costsOfSwaps(), { hot: hot / start.length, cold: cold / start.length });
  const { places, best } = swaps.read();
  return { range, schedule: firstSchedule(STARTS.run * swaps.startTrials), tried: 0, places, best, record: best };
}

function pointOf(model: Model, { binaryAt, size }: PermutationCosts, places: Int32Array): Uint8Array {
  const point = new Uint8Array(variableCount(model));
  for (const binary of places.map((place, item) => binaryAt[item * size + place])) if (binary >= 0) point[binary] = 1;
  return point;
}

/** Undefined if no permutation is allowed. */
function randomPlaces({ size, stride, linear }: PermutationCosts, random: Random): Int32Array | undefined {
  const solver = new LinearAssignment(size);
  const isAllowed = (cell: number): boolean => linear[Math.floor(cell / size) * stride + (cell % size)] < Infinity;
  const prices = solver.matrix.map((_, cell) => (isAllowed(cell) ? random.below(size * size) : Infinity));
  return solver.reduce(prices, size) < Infinity ? solver.columnAt : undefined;
}
