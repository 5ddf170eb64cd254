/** The relaxation at the nodes of a search, with a few rounds of cuts at each. The cuts hold everywhere, so they stay. */
import { withCuts } from "./cuts/cut.js";
import { separatorsFor } from "./cuts/families.js";
import type { CutSource, Separator } from "./cuts/family.js";
import { workOfRound, cutLoop, warmStartOf, type Effort, type LoopRound, type WarmStart } from "./cuts/loop.js";
import { SimplexLp } from "./cuts/simplex-lp.js";
import type { NodeBound } from "./node-lp.js";
import { safeBound, type Box } from "./safe-bound.js";

const AT_A_NODE: Effort = { rounds: 30, work: 1e9, stallRounds: 2, leastGain: 0.01 };
/** Dropping rows costs HiGHS its basis, so idle cuts go only once there are this many more than bind. */
const MOST_IDLE_CUTS = 300;

export class CuttingLp {
  /** The cuts that the next node begins with. */
  warm: WarmStart | undefined;

  static async open(source: CutSource): Promise<CuttingLp> {
    return new CuttingLp(source, separatorsFor(source), await SimplexLp.open(source.program));
  }

  private constructor(
    private readonly source: CutSource,
    private readonly separators: readonly Separator[],
    private readonly lp: SimplexLp,
  ) {}

  /** A node gets no more cuts once its bound passes the cutoff. */
  solve(lower: Float64Array, upper: Float64Array, cutoff: number): NodeBound {
    if (lower.some((bound, column) => bound > upper[column])) return { bound: Infinity, work: lower.length };
    const box = { lower, upper };
    let [bound, work] = [-Infinity, 0];
    let last: LoopRound | undefined;
    for (last of cutLoop(this.lp, this.separators, { ...AT_A_NODE, box, warm: this.warm, bestValue: () => cutoff })) {
      bound = Math.max(bound, last.bound);
      work += workOfRound(last);
      if (bound > cutoff) break;
    }
    if (last === undefined) return { bound, work };
    const warm = warmStartOf(last);
    const binding = warm.cuts.filter(({ binds }) => binds);
    this.warm = warm.cuts.length > 2 * binding.length + MOST_IDLE_CUTS ? { ...warm, cuts: binding } : warm;
    if (last.state !== "optimal" || bound > cutoff) return { bound, work };
    const proof = this.proofOf(last, box);
    return { ...(proof.bound > -Infinity ? proof : { bound }), point: last.point, work };
  }

  /** It can be used again, and then starts from no basis and no cuts. */
  dispose(): void {
    this.warm = undefined;
    this.lp.dispose();
  }

  /** The last round's bound again, with its reduced costs. */
  private proofOf({ pool, multipliers }: LoopRound, box: Box): ReturnType<typeof safeBound> {
    const cuts = pool.entries.filter(({ multiplier }) => multiplier !== 0);
    const lp = withCuts(
      this.source.program,
      cuts.map(({ cut }) => cut),
    );
    return safeBound(lp, [...multipliers, ...cuts.map(({ multiplier }) => multiplier)], box);
  }
}
