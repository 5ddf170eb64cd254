/**
 * Iterated tabu search for a dense quadratic with at most one linear row. A run ends once it has stalled. The next
 * starts from a good point with some of its ones and as many of its zeros turned, and draws tenures of its own.
 */
import { Random } from "../../../base/random.js";
import { range } from "../../../base/vectors.js";
import { evaluateObjective } from "../../../model/evaluate.js";
import { literalCount, variableCount, type Model } from "../../../model/model.js";
import type { Heuristic, Turn, TurnResult } from "../heuristic.js";
import { denseQuadraticOf, suitsDenseMatrix, type DenseQuadratic } from "./dense-quadratic.js";
import { TabuWalk, type Manner, type Valued } from "./tabu-walk.js";

const WORK = { literal: 15, entry: 2, valuing: 5 };
/** Moves for each variable with no gain, after which a run ends; and runs with none, after which the centre moves on. */
const PATIENCE = { moves: 6, runs: 30 };
/** Times the root of the number of variables that have the value. */
const TENURE = { least: 0.7, most: 3.5 };
/** Of the ones or the zeros, whichever are fewer. */
const TURNED = { least: 0.1, most: 0.7 };
const BY_RATIO = 0.75;
/** A gain below this share of the cost may be the rounding of floats. */
const ROUNDING = 1e-6;

interface Run {
  readonly values: Uint8Array;
  readonly manner: Manner;
  readonly best: Valued;
  /** Moves since its last gain, for each variable. */
  readonly stalled: number;
}

export interface Runs {
  /** A cost of Infinity stands for no point that meets the row. */
  readonly record: Valued;
  /** What runs start from. */
  readonly centre: Valued;
  readonly failures: number;
  readonly run: Run;
}

export const denseTabu: Heuristic<Runs> = {
  name: "tabu search on a dense matrix",
  estimate: (model) => (suitsDenseMatrix(model) ? 2 * openingWork(model) : Infinity),
  open(model) {
    let quadratic: DenseQuadratic | undefined;
    return {
      work: openingWork(model),
      improve: (turn) => improve(model, (quadratic ??= denseQuadraticOf(model)), turn),
    };
  },
};

function openingWork(model: Model): number {
  return WORK.literal * literalCount(model) + WORK.entry * variableCount(model) ** 2;
}

function improve(model: Model, quadratic: DenseQuadratic, turn: Turn<Runs>): TurnResult<Runs> {
  const { size, isComplemented } = quadratic;
  const random = new Random(turn.seed);
  const walk = new TabuWalk(quadratic);
  const hasTime = (): boolean => walk.work < turn.budget && !turn.isOver();
  const none = { values: new Uint8Array(size), cost: Infinity };
  let { record, centre, failures, run } = turn.memory ?? {
    record: none,
    centre: none,
    failures: 0,
    run: runNear(none, random),
  };
  const before = record;
  do {
    let { best, stalled } = run;
    walk.start(run.values, best.cost, run.manner);
    do {
      const found = walk.move(size, run.manner, random.below(2 ** 31)) ?? best;
      stalled = found.cost < best.cost - ROUNDING * Math.abs(found.cost) ? 0 : stalled + 1;
      best = found;
    } while (stalled < PATIENCE.moves && hasTime());
    if (best.cost < record.cost) record = best;
    if (stalled < PATIENCE.moves) run = { ...run, values: walk.values(), best, stalled };
    else {
      failures = best.cost < centre.cost ? 0 : (failures + 1) % PATIENCE.runs;
      if (best.cost <= centre.cost || failures === 0) centre = best;
      run = runNear(centre, random);
    }
  } while (hasTime());
  const memory = { record, centre, failures, run };
  if (record === before) return { work: walk.work, memory };
  const point = record.values.map((value, at) => value ^ isComplemented[at]);
  if (evaluateObjective(model, point) <= turn.cutoff) turn.suggest(point);
  return { work: walk.work + WORK.valuing * literalCount(model), memory };
}

function runNear(centre: Valued, random: Random): Run {
  const between = ({ least, most }: typeof TENURE): number => least * (most / least) ** random.next();
  const values = centre.values.slice();
  const ones = values.reduce((count, value) => count + value, 0);
  const zeros = values.length - ones;
  const turned = Math.ceil(between(TURNED) * Math.min(ones, zeros));
  const left = [turned, turned];
  for (const at of random.shuffle(range(values.length))) if (left[values[at]]-- > 0) values[at] ^= 1;
  const tenure = between(TENURE);
  const [tenureAtOne, tenureAtZero] = [ones, zeros].map((count) => Math.ceil(tenure * Math.sqrt(count + 1)));
  const manner = { tenureAtOne, tenureAtZero, isByRatio: random.next() < BY_RATIO };
  return { values, manner, best: { values, cost: Infinity }, stalled: 0 };
}
