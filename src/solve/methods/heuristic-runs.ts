/** One heuristic, as the portfolio sees it: one turn at a time, each going on from the last, and the good that they did. */
import type { Findings } from "../task.js";
import { WARM_UP, type Method, type Order } from "./method.js";

const MOST_BUDGET = 2e8;

export class HeuristicRuns implements Method {
  work = 0;
  isOver = false;
  /** The work of all methods when it last improved the incumbent. */
  lastGainAt = 0;
  /** Gains shrink as the search goes on, so each counts times the square of the work by then. */
  private gains = 0;
  private memory: unknown;
  private isUnderWay = false;
  leastWork: number;

  constructor(
    readonly name: string,
    private readonly estimate: number,
    private readonly findings: () => Findings,
  ) {
    this.leastWork = estimate;
  }

  get merit(): number {
    return this.gains / (this.work + WARM_UP);
  }

  /** False while it has had too little work to be judged by. */
  get isTried(): boolean {
    return this.work > WARM_UP + 2 * this.estimate;
  }

  next(budget: number): Order | undefined {
    if (this.isUnderWay) return undefined;
    this.isUnderWay = true;
    const { name, memory, work } = this;
    return {
      assignment: { kind: "heuristic", heuristic: name, memory, ...this.findings() },
      // The first turns are short, since a bounder may need nothing but one point.
      budget: Math.max(this.leastWork, Math.min(Math.max(budget, work / 8), 4 * work, MOST_BUDGET)),
      merge: (result, gain) => {
        const openingWork = work === 0 ? (result?.openingWork ?? 0) : 0;
        [this.isUnderWay, this.memory] = [false, result?.memory];
        this.work += (result?.work ?? 0) + openingWork;
        this.leastWork = Math.max(this.leastWork - openingWork, this.estimate / 4);
        this.isOver ||= result === undefined || result.isOver === true;
        if (gain === undefined) return;
        this.lastGainAt = gain.work;
        if (gain.amount < Infinity) this.gains += gain.amount * gain.work ** 2;
      },
    };
  }
}
