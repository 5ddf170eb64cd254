/**
 * The temperatures and lengths of annealing runs, from what the search observes. The first range follows from the costs
 * of the moves at a local minimum. After one quick run, runs come in rounds of three: one starts hotter than the range,
 * one cooler, and one only warms the best point. The range moves towards the better of the first two, and the next
 * round is longer, since the time that is left is unknown.
 */

const QUICK_SHARE = 1 / 16;
const GROWTH = 1.7;
/** The factor by which a hotter or a cooler run differs, and the range then moves. */
const STEP = 1.3;
/** A warm run starts so far from the cold end, on a logarithmic scale. */
const WARMTH = 0.55;
const MOST_SAMPLES = 1000;
/** A cost below this share of the largest is taken for rounding. */
const NEGLIGIBLE = 1e-9;

export interface Range {
  readonly hot: number;
  readonly cold: number;
}

/** The mean of exp(−cost / T) over the costly moves is `rates.hot` at one end, and `rates.cold` or less at the other. */
export function rangeFor(costs: Float64Array, rates: Range): Range {
  const largest = costs.reduce((most, cost) => Math.max(most, cost), 0) || 1;
  const costly = costs.filter((cost) => cost > NEGLIGIBLE * largest).sort();
  const count = Math.min(costly.length, MOST_SAMPLES);
  const sample = new Float64Array(count).map((_, at) => costly[Math.floor(((at + 0.5) * costly.length) / count)]);
  const [hot, cold] = [rates.hot, rates.cold].map((rate) => {
    let [low, high] = [(NEGLIGIBLE * largest) / 20, largest];
    while (high > 1.05 * low) {
      const middle = Math.sqrt(low) * Math.sqrt(high);
      let accepted = 0;
      for (let at = 0; at < count && sample[at] < 20 * middle; at++) accepted += Math.exp(-sample[at] / middle);
      if (accepted >= rate * count) high = middle;
      else low = middle;
    }
    return high;
  });
  return { hot, cold };
}

export interface Schedule {
  readonly kind: "quick" | "hotter" | "cooler" | "warm";
  /** Of this run, in the search's own unit. */
  readonly length: number;
  /** What the hot end of the first range is multiplied by. */
  readonly heat: number;
  /** The result of this round's hotter run. */
  readonly rival: number;
}

export function firstSchedule(length: number): Schedule {
  return { kind: "quick", length: QUICK_SHARE * length, heat: 1, rival: Infinity };
}

/** `result` is the cost that the run reached by itself. */
export function nextSchedule(schedule: Schedule, result: number): Schedule {
  const { kind, length, heat, rival } = schedule;
  if (kind === "quick") return { ...schedule, kind: "hotter", length: length / QUICK_SHARE };
  if (kind === "hotter") return { ...schedule, kind: "cooler", rival: result };
  if (kind === "warm") return { ...schedule, kind: "hotter", length: GROWTH * length };
  return { ...schedule, kind: "warm", heat: heat * STEP ** Math.sign(result - rival) };
}

/** `progress` runs from 0 to 1. The fall is slow at first, where the lasting choices are made. */
export function temperatureAt(
  { kind, heat }: Pick<Schedule, "kind" | "heat">,
  { hot, cold }: Range,
  progress: number,
): number {
  const span = Math.max(STEP, (hot / cold) * heat * (kind === "hotter" ? STEP : kind === "cooler" ? 1 / STEP : 1));
  return cold * span ** ((kind === "warm" ? WARMTH : 1) * (1 - progress ** 1.5));
}
