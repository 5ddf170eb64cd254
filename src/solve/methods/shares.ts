/**
 * Each method's share of the work. The prover that should finish first has 1, and the others less the longer they should
 * take. Forecasts are compared in doublings of the work so far, since a long one is right only in its order of magnitude.
 */
import type { Incumbent } from "../incumbent.js";
import type { HeuristicRuns } from "./heuristic-runs.js";
import type { Method, Prover } from "./method.js";

/** The least; of the best bound, when no proof is near; and of a successful heuristic, when one is. */
const SHARES = { floor: 0.02, bestBound: 0.5, heuristic: 0.1 };
/** A proof is in plain sight up to so many doublings, and out of sight from twice as many. */
const IN_SIGHT = 6;
const MOST_DOUBLINGS = 60;

export interface Outlook {
  readonly shares: ReadonlyMap<Method, number>;
  readonly isHopeless: boolean;
}

export function outlookOf(
  provers: readonly Prover[],
  heuristics: readonly HeuristicRuns[],
  { cutoff, point }: Incumbent,
  workSoFar: number,
): Outlook {
  const bestBound = Math.max(...provers.map(({ bound }) => bound));
  const unit = Math.max(workSoFar, Math.min(...provers.map(({ leastWork }) => leastWork)));
  const doublings = provers.map((prover) =>
    Math.min(MOST_DOUBLINGS, Math.log2(1.25 + prover.remaining(cutoff, bestBound) / unit)),
  );
  const fewest = Math.min(...doublings);
  const hopelessness = Math.max(0, Math.min(1, fewest / IN_SIGHT - 1));
  const shares = new Map<Method, number>();

  const ofHeuristics = point === undefined ? 1 : SHARES.heuristic + (1 - SHARES.heuristic) * hopelessness;
  for (const heuristic of heuristics) {
    const merit = Math.max(heuristic.success, hopelessness);
    shares.set(heuristic, Math.max(SHARES.floor, (ofHeuristics * merit) / heuristics.length));
  }

  const holder = bestBound > -Infinity ? provers.find(({ bound }) => bound === bestBound) : undefined;
  provers.forEach((prover, at) => {
    // An estimate is no measurement, so only the least of all is a reason to begin.
    const isInRace = prover.work > 0 || at === doublings.indexOf(fewest);
    const forForecast = isInRace ? (fewest / doublings[at]) ** 3 : 0;
    const forBound = prover === holder ? SHARES.bestBound * Math.min(1, fewest / IN_SIGHT) ** 2 : 0;
    shares.set(prover, Math.max(SHARES.floor, forForecast, forBound));
  });
  return { shares, isHopeless: hopelessness === 1 };
}
