/** The mixed-integer solver, as the portfolio sees it: one turn at a time, each going on from the last. */
import type { Incumbent } from "../incumbent.js";
import type { SolverOutlook } from "../task.js";
import { Forecast } from "./forecast.js";
import type { Order, Prover } from "./method.js";

/** It is trusted to find solutions for so much work, and a multiple of the work at its last gain. */
const TRUST = { work: 2.5e9, afterGain: 3 };

export class SolverRuns implements Prover {
  work = 0;
  isOver = false;
  leastWork: number;
  private lastGainAt = 0;
  private isUnderWay = false;
  private readonly forecast: Forecast;

  constructor(
    readonly name: string,
    estimate: number,
    private readonly outlook: SolverOutlook,
  ) {
    this.forecast = new Forecast(estimate);
    this.leastWork = Math.min(estimate / 4, outlook.firstWork);
  }

  get findsPoints(): boolean {
    return this.outlook.isNearlyLinear && this.work < TRUST.work + TRUST.afterGain * this.lastGainAt;
  }

  get bound(): number {
    return this.forecast.bound;
  }

  remaining(cutoff: number, bestBound: number): number {
    return Math.max(this.leastWork, this.forecast.remaining(cutoff, bestBound));
  }

  next(budget: number, incumbent: Incumbent): Order | undefined {
    if (this.isUnderWay) return undefined;
    this.isUnderWay = true;
    return {
      assignment: { kind: "solver" },
      budget: Math.max(budget, this.leastWork),
      merge: (result, gain) => {
        this.isUnderWay = false;
        this.isOver = result === undefined || result.isOver === true;
        this.work += result?.work ?? 0;
        if (gain) this.lastGainAt = this.work;
        this.leastWork = result?.nextWork ?? 0;
        this.forecast.note({ work: this.work, bound: result?.bound ?? -Infinity }, incumbent.cutoff);
      },
    };
  }
}
