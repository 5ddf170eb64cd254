/** What a table's value and range are worked out from, once for all the terms that share an array. */
import { commonStep, fromNumber, NOUGHT, type Fraction } from "../base/fraction.js";
import { denominatorOf } from "./decimals.js";
import type { TermDefinition, TableTerm } from "./defined-terms.js";

export interface EntrySummary {
  readonly lower: number;
  readonly upper: number;
  /** The least size of an entry that is not 0; Infinity if there is none. */
  readonly smallest: number;
  /** The largest number of which all entries are multiples; undefined if one is rounded. */
  readonly step: Fraction | undefined;
}

const summaries = new WeakMap<Float64Array, EntrySummary>();

export function summaryOfEntries({ entries }: Pick<TableTerm, "entries">): EntrySummary {
  let summary = summaries.get(entries);
  if (summary !== undefined) return summary;
  let [lower, upper, smallest] = [Infinity, -Infinity, Infinity];
  let step: Fraction | undefined = NOUGHT;
  for (const entry of new Set(entries)) {
    lower = Math.min(lower, entry);
    upper = Math.max(upper, entry);
    if (entry !== 0) smallest = Math.min(smallest, Math.abs(entry));
    step = step && denominatorOf(entry) > 0 ? commonStep(step, fromNumber(entry)) : undefined;
  }
  summary = { lower, upper, smallest, step };
  summaries.set(entries, summary);
  return summary;
}

type EntryVisitor = (table: TermDefinition<TableTerm>, visit: (entry: number, product: number) => void) => void;

/** Visits the entries of a table whose product is not 0 at the point. Each group is scanned once, for all tables. */
export function entriesAt(point: ArrayLike<number>): EntryVisitor {
  const supports = new Map<Int32Array, number[]>();
  function supportOf(group: Int32Array): number[] {
    let support = supports.get(group);
    if (support === undefined) {
      support = [];
      for (let at = 0; at < group.length; at++) if (point[group[at]] !== 0) support.push(at);
      supports.set(group, support);
    }
    return support;
  }
  return ({ rows, columns, entries }, visit) => {
    for (const row of supportOf(rows))
      for (const column of supportOf(columns))
        visit(entries[row * columns.length + column], point[rows[row]] * point[columns[column]]);
  };
}
