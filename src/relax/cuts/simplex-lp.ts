/** HiGHS's dual simplex method as the LP of a cut loop. It starts from its last basis, whichever node that was at. */
import { HighsLp } from "../highs-lp.js";
import { provenBound, provesInfeasible, type Box, type Lp } from "../safe-bound.js";
import { violationOf, withCuts } from "./cut.js";
import type { CutLp, LpRound } from "./loop.js";
import type { PooledCut } from "./pool.js";

export class SimplexLp implements CutLp {
  /** Slack cuts stay until the end: a round adds few, and dropping any slows the loop. */
  readonly mostIdleRounds = Infinity;
  private box: Box;
  private loaded: readonly PooledCut[] = [];

  static async open(program: Lp): Promise<SimplexLp> {
    // Steepest-edge weights are computed afresh after each change of rows, which costs more than they save.
    return new SimplexLp(program, await HighsLp.open(program, { simplex_dual_edge_weight_strategy: 1 }));
  }

  private constructor(
    private readonly program: Lp,
    private readonly highs: HighsLp,
  ) {
    this.box = program;
  }

  start(box: Box): void {
    this.box = box;
  }

  solve(cuts: readonly PooledCut[], mostWork: number): LpRound {
    const { program, box } = this;
    const firstCut = program.rowLower.length;
    const lp = withCuts(
      program,
      cuts.map(({ cut }) => cut),
    );
    const changed = this.loaded.findIndex(({ key }, at) => key !== cuts[at]?.key);
    this.highs.replaceRows(lp, firstCut + (changed < 0 ? this.loaded.length : changed));
    this.loaded = [...cuts];
    const claim = this.highs.solve(box, mostWork);
    if (claim.status !== "optimal") {
      const isEmpty = claim.status === "infeasible" && claim.ray !== undefined && provesInfeasible(lp, claim.ray, box);
      if (isEmpty) for (const entry of cuts) entry.binds = true;
      const bound = isEmpty ? Infinity : -Infinity;
      const point = box.lower.map((least, column) => Math.max(least, Math.min(0, box.upper[column])));
      return {
        bound,
        estimate: bound,
        point,
        multipliers: new Float64Array(firstCut),
        work: claim.work,
        state: "stuck",
      };
    }
    const { value, point, multipliers, work } = claim;
    cuts.forEach((entry, at) => {
      entry.multiplier = multipliers[firstCut + at];
      entry.binds = entry.multiplier > 0 || violationOf(entry.cut, point) > -1;
    });
    const { bound } = provenBound(lp, multipliers, value, box);
    return { bound, estimate: value, point, multipliers: multipliers.subarray(0, firstCut), work, state: "optimal" };
  }

  dispose(): void {
    this.highs.dispose();
  }
}
