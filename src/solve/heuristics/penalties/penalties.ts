/**
 * Searches the model behind a model's penalties with the other heuristics, and maps their points back. Each point is
 * checked on the true model, so a wrong guess costs only time.
 */
import { literalCount, type Model } from "../../../model/model.js";
import { termCount } from "../../../model/polynomial.js";
import { Incumbent } from "../../incumbent.js";
import { withMember, type Member } from "../elite.js";
import type { Heuristic, LocalSearch, Turn, TurnResult } from "../heuristic.js";
import { guessBehind, type Guess } from "./guess.js";
import { findSlacks } from "./slacks.js";

/** For each factor: of a look for penalties, and of valuing a point. */
const WORK = { look: 200, check: 20 };
/** Before it has failed, a heuristic is trusted with so many of its shortest runs. */
const FIRST_RUNS = 16;
const LEAST_SHARE = 0.1;

interface Run {
  readonly work: number;
  readonly workAtSuccess: number;
  readonly memory?: unknown;
}

interface Memory {
  /** One for each heuristic that takes the guess. */
  readonly runs: readonly Run[];
  /** Points of the guess, with its values. */
  readonly pool: readonly Member[];
}

export function behindPenalties(heuristics: readonly Heuristic[]): Heuristic<Memory> {
  return {
    name: "the model behind the penalties",
    estimate: (model) => (mayHavePenalties(model) ? WORK.look * literalCount(model) : Infinity),
    open(model) {
      const meter = { work: 0 };
      const guess = guessBehind(model, meter);
      const search = guess && new GuessSearch(guess, heuristics, meter.work);
      return search?.hasTakers ? search : undefined;
    },
  };
}

function mayHavePenalties(model: Model): boolean {
  const { starts } = model.objective;
  const terms = termCount(model.objective);
  const hasProducts = starts[terms] - starts[0] > terms;
  return model.definedTerms.length === 0 && (hasProducts || findSlacks(model).size > 0);
}

class GuessSearch implements LocalSearch<Memory> {
  private readonly takers: readonly { heuristic: Heuristic; leastWork: number }[];
  private readonly searches = new Map<Heuristic, LocalSearch | undefined>();

  constructor(
    private readonly guess: Guess,
    heuristics: readonly Heuristic[],
    readonly work: number,
  ) {
    // If the penalties are all there is, the guess is empty and its estimates are 0.
    this.takers = heuristics
      .map((heuristic) => ({ heuristic, leastWork: Math.max(1, heuristic.estimate(guess.model)) }))
      .filter(({ leastWork }) => leastWork < Infinity);
  }

  get hasTakers(): boolean {
    return this.takers.length > 0;
  }

  async improve(turn: Turn<Memory>): Promise<TurnResult<Memory>> {
    const { model, kept, restore } = this.guess;
    const runs: readonly Run[] =
      turn.memory?.runs ?? this.takers.map(({ leastWork }) => ({ work: 0, workAtSuccess: FIRST_RUNS * leastWork }));
    const next = this.nextOf(runs);
    const { heuristic, leastWork } = this.takers[next];
    if (!this.searches.has(heuristic)) this.searches.set(heuristic, heuristic.open(model));
    const search = this.searches.get(heuristic);

    const incumbent = new Incumbent(model);
    let pool = turn.memory?.pool ?? [];
    let work = runs[next].work === 0 ? (search?.work ?? leastWork) : 0;
    function offer(point: ArrayLike<number>): void {
      work += WORK.check * literalCount(model);
      const value = incumbent.offer(point, "");
      if (value < Infinity) pool = withMember(pool, { point: Float64Array.from(point), value });
    }
    const projected = (point: Float64Array): Float64Array => Float64Array.from(kept, (variable) => point[variable]);
    if (pool.length > 0) offer(pool[0].point);
    if (turn.pool.length > 0) offer(projected(turn.pool[0]));
    const before = incumbent.value;

    const result = await search?.improve({
      ...turn,
      budget: Math.max(turn.budget, leastWork),
      memory: runs[next].memory,
      pool: pool.map(({ point }) => point),
      relaxed: turn.relaxed.map(projected),
      get cutoff() {
        return incumbent.roughCutoff;
      },
      suggest(point) {
        offer(point);
        turn.suggest(restore(point));
      },
    });
    work += result?.work ?? 0;
    const total = search ? runs[next].work + work : Infinity;
    const workAtSuccess = Math.max(runs[next].workAtSuccess, incumbent.value < before ? total : 0);
    return { work, memory: { runs: runs.with(next, { work: total, workAtSuccess, memory: result?.memory }), pool } };
  }

  /** The one that has had least for its share, which falls with the work since it last found a better point. */
  private nextOf(runs: readonly Run[]): number {
    const dues = runs.map(({ work, workAtSuccess }, at) => {
      const share = Math.max(LEAST_SHARE, Math.min(1, (2 * workAtSuccess) / work));
      return (work + this.takers[at].leastWork) / share;
    });
    return dues.indexOf(Math.min(...dues));
  }
}
