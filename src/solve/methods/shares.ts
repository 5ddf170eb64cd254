/**
 * Each method's share of the work. The prover that should finish first has 1, and the others less the longer they should
 * take. Forecasts are compared in doublings of the work so far, since a long one is right only in its order of magnitude.
 * The heuristics get more of the whole the further off a proof is, the wider the gap, and the more recent their last gain.
 */
import type { Incumbent } from "../incumbent.js";
import type { Focus } from "../task.js";
import type { HeuristicRuns } from "./heuristic-runs.js";
import type { Method, Prover } from "./method.js";

/** The least of a prover beside the first, and of a heuristic beside the best. */
const FLOORS = { prover: 0.02, heuristic: 0.1 };
/** The least and the most part of all work that goes to the heuristics. */
const FOR_HEURISTICS: Readonly<Record<Focus, readonly [number, number]>> = {
  solutions: [0.9, 0.95],
  balanced: [0.07, 0.75],
  proof: [0.02, 0.15],
};
/** A proof is in plain sight up to so many doublings, and out of sight from twice as many. */
const IN_SIGHT = 6;
/** A relative gap this wide after so much work casts doubt on any forecast but a short one. */
const WIDE_GAP = { share: 0.1, work: 6e8 };
/** Within a narrower gap, heuristics that have stalled have little left to find, even with no proof in sight. */
const NARROW_GAP = { share: 0.02, need: 0.3 };
/** A short trial can overrate a tree thirtyfold. So each gets work like the root of all work, and the best bound more. */
const DOUBT = { doublings: 5, work: 4e7, most: 0.16, from: 4e8 };
const MOST_DOUBLINGS = 60;

export interface Outlook {
  readonly shares: ReadonlyMap<Method, number>;
  readonly isHopeless: boolean;
  /** The most successful heuristic, if the heuristics get most of the work. */
  readonly leader: Method | undefined;
}

export function outlookOf(
  provers: readonly Prover[],
  heuristics: readonly HeuristicRuns[],
  { cutoff, point }: Incumbent,
  workSoFar: number,
  focus: Focus = "balanced",
): Outlook {
  const bestBound = Math.max(...provers.map(({ bound }) => bound));
  const unit = Math.max(workSoFar, Math.min(...provers.map(({ leastWork }) => leastWork)));
  const doublings = provers.map((prover) =>
    Math.min(MOST_DOUBLINGS, Math.log2(1.25 + prover.remaining(cutoff, bestBound) / unit)),
  );
  const fewest = Math.min(...doublings);
  const hopelessness = within01(fewest / IN_SIGHT - 1);
  const shares = new Map<Method, number>();

  const holder = bestBound > -Infinity ? provers.find(({ bound }) => bound === bestBound) : undefined;
  const doubt =
    Math.min(DOUBT.most, Math.sqrt(DOUBT.work / workSoFar)) * within01(workSoFar / DOUBT.from) * within01(fewest);
  let ofProvers = 0;
  const proverShares = provers.map((prover, at) => {
    // An estimate is no measurement, so only the least of all is a reason to begin.
    const isInRace = prover.work > 0 || at === doublings.indexOf(fewest);
    // The least gap as a share of its own; 0 while it has no bound, or there is no point.
    const closeness = (cutoff - bestBound) / (cutoff - prover.bound) || 0;
    // A long forecast says little, so there the gap counts as well.
    const trust = Math.max(closeness || 1, within01(2 - (2 * doublings[at]) / IN_SIGHT));
    const forForecast = isInRace
      ? (fewest / doublings[at]) ** 3 * (1 - 0.7 * hopelessness) * (doublings[at] === fewest ? 1 : trust)
      : 0;
    const forBound = prover === holder ? 0.5 * Math.min(1, fewest / IN_SIGHT) ** 2 * (1 + hopelessness) : 0;
    // One that is far behind both in its forecast and in its bound is no longer in doubt.
    const nearness = Math.max(((fewest + DOUBT.doublings) / doublings[at]) ** 2, closeness);
    const weight = prover === holder ? 2.5 : Math.min(1, nearness);
    const forDoubt = prover.work > 0 ? weight * doubt * (1 - 0.7 * hopelessness) : 0;
    const share = Math.max(FLOORS.prover, forForecast, forBound, forDoubt);
    ofProvers += share;
    return share;
  });

  const weights = weightsOf(heuristics);
  const promise = heuristics.at(0)?.isTried ? Math.max(...heuristics.map((heuristic) => heuristic.promise)) : 1;
  // A prover that has not begun is two doublings from its proof, and may well be right.
  const remoteness = Math.max(0.4, within01((fewest - 1) / 3));
  const forPoints = heuristics.at(0)?.isSpent ? 0 : Math.max(promise * remoteness, point ? 0 : 0.7);
  const gap = (cutoff - bestBound) / Math.max(Math.abs(cutoff), Math.abs(bestBound));
  const forGap =
    within01(gap / WIDE_GAP.share - 0.3 || 0) * within01(workSoFar / WIDE_GAP.work - 0.3) * within01(fewest - 1);
  const room = Math.max(NARROW_GAP.need, within01(gap / NARROW_GAP.share || 1));
  const need = Math.max(forPoints, 0.85 * Math.max(room * hopelessness, forGap));
  const [least, most] = FOR_HEURISTICS[focus];
  const part = least + (most - least) * need;
  const ofThoseBegun = weights.reduce((sum, weight, at) => sum + (heuristics[at].work > 0 ? weight : 0), 0);
  const ofHeuristics = ((ofProvers || 1) * part) / (1 - part);
  heuristics.forEach((heuristic, at) =>
    shares.set(heuristic, (ofHeuristics * weights[at]) / Math.max(1, ofThoseBegun)),
  );
  provers.forEach((prover, at) =>
    shares.set(prover, Math.max(proverShares[at], prover.findsPoints ? ofHeuristics : 0)),
  );
  return { shares, isHopeless: hopelessness === 1, leader: part > 0.5 ? heuristics[weights.indexOf(1)] : undefined };
}

/** The best has 1, and so has one that has not been tried. */
function weightsOf(heuristics: readonly HeuristicRuns[]): number[] {
  const best = Math.max(...heuristics.map(({ merit }) => merit));
  return heuristics.map(({ merit, isTried }) => (isTried && best > 0 ? Math.max(FLOORS.heuristic, merit / best) : 1));
}

function within01(value: number): number {
  return Math.max(0, Math.min(1, value));
}
