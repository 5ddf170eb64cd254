/**
 * A point at which squares are all 0. With its slack bits at their best, a square is its weight times the squared
 * distance of its other terms from a window, so no step needs a carry through the bits. Each step takes the heaviest
 * square, and flips the member that leaves the least in all and was not flipped lately.
 */
import { Random } from "../../base/random.js";
import { isComplemented, variableOf, type Literal } from "../../model/polynomial.js";

const TABU_STEPS = 3;
/** At members: so many, and more for each member that the squares have. */
const LOOKS = { least: 20_000, perMember: 100 };

/** lower ≤ Σ sizes · literals ≤ upper costs nothing. */
export interface Window {
  readonly weight: number;
  readonly literals: readonly Literal[];
  readonly sizes: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

/** Undefined if a short search finds none. The variables that are in no window stay 0. */
export function pointWithin(windows: readonly Window[], size: number): Float64Array | undefined {
  const entriesOf = Array.from({ length: size }, (): { window: number; entry: number }[] => []);
  const sums = windows.map(({ literals, sizes }, window) => {
    literals.forEach((literal, at) =>
      entriesOf[variableOf(literal)].push({ window, entry: isComplemented(literal) ? -sizes[at] : sizes[at] }),
    );
    return literals.reduce((sum, literal, at) => sum + (isComplemented(literal) ? sizes[at] : 0), 0);
  });
  const point = new Float64Array(size);
  function penaltyOf(window: number, sum = sums[window]): number {
    const { weight, lower, upper } = windows[window];
    return weight * Math.max(0, lower - sum, sum - upper) ** 2;
  }
  const changeOf = (variable: number): number =>
    entriesOf[variable].reduce(
      (total, { window, entry }) =>
        total + penaltyOf(window, sums[window] + (1 - 2 * point[variable]) * entry) - penaltyOf(window),
      0,
    );

  const random = new Random();
  const freeFrom = new Int32Array(size);
  let looksLeft = LOOKS.least + LOOKS.perMember * windows.reduce((count, { literals }) => count + literals.length, 0);
  for (let step = 0; looksLeft > 0; step++) {
    const heaviest = sums.reduce((best, _, window) => (penaltyOf(window) > penaltyOf(best) ? window : best), 0);
    if (penaltyOf(heaviest) === 0) return point;
    const members = windows[heaviest].literals.map(variableOf).filter((variable) => freeFrom[variable] <= step);
    looksLeft -= windows.length + members.length;
    if (members.length === 0) continue;
    // Ties fall at random, or the walk would go round in circles.
    const changes = random.shuffle(members).map(changeOf);
    const best = members[changes.reduce((least, change, at) => (change < changes[least] ? at : least), 0)];
    for (const { window, entry } of entriesOf[best]) sums[window] += (1 - 2 * point[best]) * entry;
    point[best] = 1 - point[best];
    freeFrom[best] = step + 1 + TABU_STEPS;
  }
  return undefined;
}
