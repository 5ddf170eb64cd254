/**
 * Chooses among the kinds of move of one search. Each has a share of the work that follows its recent gain for each unit
 * of work, and never none. The next move goes to the kind that is furthest behind its share.
 */

/** Beside the best kind's 1. */
const LEAST_SHARE = 0.1;
/** What a kind has done fades over this share of all the work so far. */
const RECENT = 0.03;

/** Plain data. */
export interface Merit {
  readonly gain: number;
  readonly work: number;
  /** All its work, each move's divided by the share at that time. */
  readonly clock: number;
  readonly allWork: number;
}

export type Merits = Record<string, Merit | undefined>;

/** Of kinds that have not been tried, the first. */
export function nextKind<Kind extends string>(merits: Merits, kinds: readonly Kind[]): Kind {
  const clockOf = (kind: Kind): number => merits[kind]?.clock ?? 0;
  return kinds.reduce((next, kind) => (clockOf(kind) < clockOf(next) ? kind : next));
}

export function withMove(merits: Merits, kind: string, gain: number, work: number): Merits {
  const known = merits[kind] ?? { gain: 0, work: 0, clock: 0, allWork: 0 };
  const total = Object.values(merits).reduce((sum, own) => sum + (own?.allWork ?? 0), work);
  const kept = Math.exp(-work / (RECENT * total));
  const recent = { gain: kept * known.gain + gain, work: kept * known.work + work };
  const rates = Object.values({ ...merits, [kind]: recent }).map((own) => (own ? own.gain / own.work : 0));
  const share = Math.max(LEAST_SHARE, recent.gain / recent.work / Math.max(...rates) || 0);
  return { ...merits, [kind]: { ...recent, clock: known.clock + work / share, allWork: known.allWork + work } };
}
