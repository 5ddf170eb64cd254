/** One heuristic, as the portfolio sees it: one turn at a time, each going on from the last. */
import type { Findings } from "../task.js";
import type { Method, Order } from "./method.js";

const MOST_BUDGET = 2e8;
/** Before it has failed, a heuristic is trusted with so many of its shortest runs. */
const FIRST_RUNS = 16;

export class HeuristicRuns implements Method {
  work = 0;
  isOver = false;
  private workAtSuccess: number;
  private memory: unknown;
  private isUnderWay = false;

  constructor(
    readonly name: string,
    public leastWork: number,
    private readonly findings: () => Findings,
  ) {
    this.workAtSuccess = FIRST_RUNS * leastWork;
  }

  /** 1 while it finds better points, and falling with the work that it has had since. */
  get success(): number {
    return Math.min(1, (2 * this.workAtSuccess) / this.work);
  }

  next(budget: number): Order | undefined {
    if (this.isUnderWay) return undefined;
    this.isUnderWay = true;
    const isFirst = this.work === 0;
    return {
      assignment: { kind: "heuristic", heuristic: this.name, memory: this.memory, ...this.findings() },
      // The first runs are short, since a bounder may need nothing but one point.
      budget: Math.max(this.leastWork, Math.min(Math.max(budget, this.work / 4), 4 * this.work, MOST_BUDGET)),
      merge: (result, hasImproved) => {
        [this.isUnderWay, this.memory] = [false, result?.memory];
        this.work += (result?.work ?? 0) + (isFirst ? (result?.openingWork ?? 0) : 0);
        this.isOver ||= result === undefined || result.isOver === true;
        if (hasImproved) this.workAtSuccess = Math.max(this.workAtSuccess, this.work);
      },
    };
  }
}
