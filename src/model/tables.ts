/** The values and ranges of table terms, worked out once for all the terms that share an array. */
import { commonStep, Fraction, fromNumber } from "../base/fraction.js";
import { denominatorOf } from "./decimals.js";
import type { TermDefinition, TableTerm } from "./defined-terms.js";
import { definedTermOf, isDefinedTerm, type Scope } from "./model.js";
import { termCount, variableOf, type Polynomial } from "./polynomial.js";

export function hasTables({ definedTerms }: Pick<Scope, "definedTerms">): boolean {
  return definedTerms.some(({ kind }) => kind === "table");
}

/** The table of which a term is a multiple, if it is one. */
export function tableIn(
  scope: Pick<Scope, "definedTerms">,
  { starts, literals }: Polynomial,
  term: number,
): TableTerm | undefined {
  const id = variableOf(literals[starts[term]]);
  const defined = isDefinedTerm(id) ? definedTermOf(scope, id) : undefined;
  return defined?.kind === "table" ? defined : undefined;
}

/** The least and the greatest size of a coefficient, where a table counts with its weight times each entry. */
export function coefficientRange(scope: Pick<Scope, "definedTerms">, polynomial: Polynomial): [number, number] {
  let [smallest, largest] = [Infinity, 0];
  for (let term = 0; term < termCount(polynomial); term++) {
    const size = Math.abs(polynomial.coefficients[term]);
    const table = tableIn(scope, polynomial, term);
    smallest = Math.min(smallest, table ? size * summaryOfEntries(table).smallest : size);
    largest = Math.max(largest, table ? size * Math.max(-table.lower, table.upper) : size);
  }
  return [smallest, largest];
}

export interface EntrySummary {
  readonly lower: number;
  readonly upper: number;
  /** The least size of an entry that is not 0; Infinity if there is none. */
  readonly smallest: number;
  readonly nonzeros: number;
  /** The least power of ten that makes all entries whole; 0 if one is rounded. */
  readonly denominator: number;
  /** The largest number of which all entries are multiples; undefined if one is rounded. */
  readonly step: Fraction | undefined;
}

const summaries = new WeakMap<Float64Array, EntrySummary>();

export function summaryOfEntries({ entries }: Pick<TableTerm, "entries">): EntrySummary {
  let summary = summaries.get(entries);
  if (summary !== undefined) return summary;
  let [lower, upper, smallest] = [Infinity, -Infinity, Infinity];
  let denominator = 1;
  let step: Fraction | undefined = Fraction.ZERO;
  for (const entry of new Set(entries)) {
    lower = Math.min(lower, entry);
    upper = Math.max(upper, entry);
    if (entry !== 0) smallest = Math.min(smallest, Math.abs(entry));
    const own = denominatorOf(entry);
    denominator = own && denominator && Math.max(own, denominator);
    step = step && own > 0 ? commonStep(step, fromNumber(entry)) : undefined;
  }
  const nonzeros = entries.reduce((count, entry) => count + Number(entry !== 0), 0);
  summary = { lower, upper, smallest, nonzeros, denominator, step };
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
