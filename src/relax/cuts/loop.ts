/**
 * The one loop of cuts, at the root or at a node: solve the LP from where it stands, drop the idle cuts, separate.
 *
 * It runs over either of two LP methods, since both pay. With cycle cuts the proximal method is at least five times as
 * quick. With the free columns of two-n it proves no useful bound, and a Halin graph takes four times the cuts and time.
 */
import type { Box } from "../safe-bound.js";
import type { Separator } from "./family.js";
import { CutPool, type PooledCut } from "./pool.js";

/** Where a loop ended, as plain data. A child node starts from its parent's. */
export interface WarmStart {
  readonly cuts: readonly PooledCut[];
  readonly point: Float64Array;
  /** Of the program's own rows. */
  readonly multipliers: Float64Array;
}

export interface LpRound {
  /** Proven and minimised: −Infinity if nothing is, Infinity if no point is left. */
  readonly bound: number;
  /** Near the LP's value, with no proof. */
  readonly estimate: number;
  readonly point: Float64Array;
  readonly multipliers: Float64Array;
  readonly work: number;
  /** "rough": another call would get further with the same cuts. "stuck": no further call is of any use. */
  readonly state: "optimal" | "rough" | "stuck";
}

/** An LP method for one program. It serves one loop at a time. */
export interface CutLp {
  /** A cut leaves the pool after this many rounds in which it did not bind. */
  readonly mostIdleRounds: number;
  start(box: Box, warm?: WarmStart): void;
  /** Sets each cut's multiplier and whether it binds. */
  solve(cuts: readonly PooledCut[], mostWork: number): LpRound;
  dispose(): void;
}

export interface Effort {
  readonly rounds: number;
  /** In about non-zeros passed. */
  readonly work: number;
  /** The loop has stalled once so many rounds have gained less than this share of all that was gained. */
  readonly stallRounds: number;
  readonly leastGain: number;
}

export interface LoopOptions extends Effort {
  readonly box: Box;
  readonly warm?: WarmStart;
  /** The least value of a known point. With it, a gain counts against the gap that is left. */
  readonly bestValue?: (() => number) | undefined;
}

export interface LoopRound extends LpRound {
  /** As it stands after this round; it changes when the loop goes on. */
  readonly pool: CutPool;
}

/** A level is used up once it adds less than this share of cuts in a round. */
const FEW_CUTS = 0.05;
/** With a known point, the loop has stalled once `stallRounds` close less than this share of the gap. */
const SHARE_OF_GAP = 0.03;
/** What one round's separation may take of the loop's work, so that a large graph gets many rounds. */
const SEPARATION_SHARE = 0.012;

/** Yields after each LP; the first has only the warm start's cuts. The caller may stop at any round. */
export function* cutLoop(
  lp: CutLp,
  separators: readonly Separator[],
  options: LoopOptions,
): Generator<LoopRound, void> {
  const pool = new CutPool(options.warm?.cuts);
  const lastLevel = Math.max(0, ...separators.map((separator) => separator.lastLevel ?? 0));
  const estimates: number[] = [];
  let [workLeft, level] = [options.work, 0];
  let [separationWork, fruitlessRounds] = [0, 0];
  lp.start(options.box, options.warm);
  // What a node gets must not depend on the nodes that its thread had before.
  for (const separator of separators) separator.rewind?.();
  for (let round = 0; ; round++) {
    const solved = lp.solve(pool.entries, workLeft - separationWork);
    pool.age(lp.mostIdleRounds);
    estimates.push(Math.max(solved.estimate, estimates.at(-1) ?? -Infinity));
    const work = separationWork + solved.work;
    workLeft -= work;
    yield { ...solved, estimate: estimates[round], work, pool };
    if (solved.state === "stuck" || round >= options.rounds || workLeft <= 0) return;
    const isStalled = round >= options.stallRounds && hasStalled(estimates, options);
    if (isStalled && level === lastLevel) return;

    const found = separators.map((separator) =>
      separator.separate(solved.point, SEPARATION_SHARE * options.work, Math.min(level, separator.lastLevel ?? 0)),
    );
    separationWork = found.reduce((sum, { work }) => sum + work, 0);
    const before = pool.entries.length;
    const added = pool.add(found.flatMap(({ cuts }) => cuts));
    fruitlessRounds = added === 0 ? fruitlessRounds + 1 : 0;
    if (level < lastLevel) level += isStalled || added <= FEW_CUTS * before ? 1 : 0;
    else if (added === 0 && solved.state === "optimal") return;
    // More steps would only sharpen the bound, which nobody but a search waits for.
    else if (fruitlessRounds >= options.stallRounds && options.bestValue === undefined) return;
  }
}

/** In about nanoseconds, as a search counts: the non-zeros passed, and handling the cuts and the point. */
export function workOfRound({ work, point }: Pick<LpRound, "work" | "point">): number {
  return 5 * work + 1000 * point.length;
}

/** A copy, which stays as it is while the loop and its LP go on. */
export function warmStartOf({ pool, point, multipliers }: LoopRound): WarmStart {
  return { cuts: new CutPool(pool.entries).entries, point: point.slice(), multipliers: multipliers.slice() };
}

function hasStalled(estimates: readonly number[], { leastGain, stallRounds, bestValue }: LoopOptions): boolean {
  const last = estimates[estimates.length - 1];
  const gap = (bestValue?.() ?? Infinity) - last;
  const wanted = gap < Infinity ? SHARE_OF_GAP * gap : leastGain * (last - estimates[0]);
  return !(last - estimates[estimates.length - 1 - stallRounds] > Math.max(0, wanted));
}
