/**
 * With level = Σ k·x_k over a one-hot group, abs(level_i − level_j) or level_i != level_j depends only on two labels.
 * Such terms become the table Σ f_ab·x_a·y_b, which the formulations and searches for groups know.
 */
import { findOneHotGroups, type OneHotGroup } from "../../analysis/constraints/one-hot-groups.js";
import { toNumber } from "../../base/fraction.js";
import { withoutUnusedTerms } from "../../model/unused-terms.js";
import { decimalProduct, denominatorOf } from "../../model/decimals.js";
import { evaluatorAt } from "../../model/evaluate.js";
import { constraintCount, FIRST_DEFINED, isDefinedTerm, variableCount, type Model } from "../../model/model.js";
import {
  allLiterals,
  literalOf,
  termCount,
  termLiterals,
  TermList,
  variableOf,
  type Literal,
  type Polynomial,
  type VariableId,
} from "../../model/polynomial.js";
import { precisionOf, stepsIn } from "../../model/precision.js";
import type { Product, Recovered } from "../../model/recovered.js";
import type { Pass } from "../pass.js";
import { allowanceOf } from "./flips.js";
import { plusProducts } from "./products.js";

/**
 * Entries of one table of two groups, and of all tables. In a file each is a column, where the minimum had one. Side
 * rows hold the searches back, so that HiGHS on the minima beats them where the groups are large.
 */
const MOST_ENTRIES = {
  file: { each: 256, all: 50_000 },
  search: { each: 1024, all: 500_000 },
  withSideRows: { each: 64, all: 500_000 },
};
/** The factors in a term, through all its minima, and their number times the entries over all terms. */
const MOST_FACTORS = 5000;
const MOST_WORK = 5e7;
/** To evaluate one of those factors. */
const FACTOR_WORK = 15;
/** The value of a side none of whose members is 1. */
const NONE = -1;

/** At most one of its members is 1. */
interface Side {
  readonly row: number;
  /** Its members, after NONE if that can occur. */
  readonly values: readonly VariableId[];
}

interface Table {
  /** One or two. */
  readonly sides: readonly Side[];
  readonly terms: TermList;
}

export const tablesFromMinima: Pass = {
  name: "tables of labels",
  keeps: "an optimum",
  recovers: "first",
  apply(model, budget, { keepsVariables }) {
    const { objective } = model;
    if (model.definedTerms.length === 0 || objective.exact?.size) return undefined;
    const { rows } = findOneHotGroups(model);
    if (rows.length === 0) return undefined;
    const use = keepsVariables ? "file" : rows.length < constraintCount(model) ? "withSideRows" : "search";
    const found = findTables(model, rows, MOST_ENTRIES[use]);
    const allowance = found?.tables.length ? allowanceOf(model) : undefined;
    if (found === undefined || allowance === undefined) return undefined;
    if (!budget.affords(FACTOR_WORK * found.factors)) return undefined;

    const stepOf = precisionOf(model).isExact ? stepsIn(model) : undefined;
    const point = new Uint8Array(variableCount(model));
    const products: Product[][] = [];
    for (const { sides, terms } of found.tables) {
      const sum = terms.toPolynomial();
      const exactStep = stepOf?.(sum, true);
      const step = exactStep && toNumber(exactStep);
      // Doubles are rounded back to the grid, which they must be able to hold.
      if (stepOf && !(step && denominatorOf(step) > 0 && step > 2 * precisionOf(model).rounding)) return undefined;
      products.push(productsOf(sides, step, (a, b) => valueAt(model, sum, point, [a, b])));
    }
    const rest = { ...found.rest.toPolynomial(objective.constant), exactConstant: objective.exactConstant };
    const recovered = found.tables.map(({ sides }): Recovered => ({
      kind: "table",
      groups: sides.map(({ values }) => values.filter((value) => value !== NONE)),
      rows: sides.map(({ row }) => row),
    }));
    const tabulated = withoutUnusedTerms({ ...model, objective: plusProducts(rest, products.flat()) });
    return { model: tabulated, error: allowance.error, recovered };
  },
};

/** Undefined unless every minimum of the objective fits: the methods for minima would lose by the products. */
function findTables(
  model: Model,
  rows: readonly OneHotGroup[],
  most: { each: number; all: number },
): { tables: Table[]; rest: TermList; factors: number } | undefined {
  const { objective } = model;
  const rowsOf = new Map<VariableId, OneHotGroup[]>();
  for (const row of rows)
    for (const member of row.members) if (rowsOf.get(member)?.push(row) === undefined) rowsOf.set(member, [row]);

  const tables = new Map<string, Table>();
  const rest = new TermList();
  let [entries, work] = [0, 0];
  for (let term = 0; term < termCount(objective); term++) {
    const literals = termLiterals(objective, term);
    if (!isDefinedTerm(variableOf(literals[literals.length - 1]))) {
      rest.pushTermOf(objective, term);
      continue;
    }
    const factors = factorsOf(model, literals);
    const sides = factors && sidesFor(new Set(factors.filter((id) => !isDefinedTerm(id))), rowsOf);
    if (factors === undefined || sides === undefined) return undefined;
    const key = sides.map(({ values }) => values.join()).join(" ");
    const size = sides.reduce((count, { values }) => count * values.length, 1);
    const table = tables.get(key) ?? { sides, terms: new TermList() };
    if (table.terms.length === 0) entries += size;
    work += size * factors.length;
    if ((sides.length > 1 && size > most.each) || entries > most.all || work > MOST_WORK) return undefined;
    table.terms.pushTermOf(objective, term);
    tables.set(key, table);
  }
  return { tables: [...tables.values()], rest, factors: work };
}

/** With repeats. Undefined if they are too many, or hold a curve, which has formulations of its own. */
function factorsOf({ definedTerms }: Model, literals: ArrayLike<Literal>): VariableId[] | undefined {
  const factors = Array.from(literals, variableOf);
  const opened = new Set<VariableId>();
  for (const id of factors) {
    if (!isDefinedTerm(id) || opened.has(id)) continue;
    opened.add(id);
    const term = definedTerms[id - FIRST_DEFINED];
    if (term.kind !== "minimum") return undefined;
    for (const own of term.pieces.map(allLiterals)) {
      if (factors.length + own.length > MOST_FACTORS) return undefined;
      factors.push(...own.map(variableOf));
    }
  }
  return factors;
}

/** Takes the variables out of `open`, by the row that holds most of them. Undefined if two rows do not hold all. */
function sidesFor(open: Set<VariableId>, rowsOf: ReadonlyMap<VariableId, readonly OneHotGroup[]>): Side[] | undefined {
  const sides: Side[] = [];
  while (open.size > 0 && sides.length < 2) {
    const counts = new Map<OneHotGroup, number>();
    for (const variable of open)
      for (const row of rowsOf.get(variable) ?? []) counts.set(row, (counts.get(row) ?? 0) + 1);
    if (counts.size === 0) return undefined;
    const [row, count] = [...counts].reduce((best, other) => (other[1] > best[1] ? other : best));
    const members = Array.from(row.members);
    // Levels that count from 0 leave one member out, which belongs in the table all the same.
    const isWhole = count >= members.length - 1 && !members.some((member) => sides[0]?.values.includes(member));
    const own = isWhole ? members : members.filter((member) => open.has(member));
    for (const member of own) open.delete(member);
    sides.push({ row: row.constraint, values: isWhole && row.exactlyOne ? own : [NONE, ...own] });
  }
  return open.size === 0 && sides.length > 0 ? sides.sort((a, b) => a.row - b.row) : undefined;
}

/** Where only `ones` are 1. `point` is all 0, before and after. */
function valueAt(model: Model, sum: Polynomial, point: Uint8Array, ones: readonly VariableId[]): number {
  for (const one of ones) if (one !== NONE) point[one] = 1;
  const value = evaluatorAt(model, point)(sum);
  for (const one of ones) if (one !== NONE) point[one] = 0;
  return value;
}

/** An entry at NONE has no variable to carry it, so it is taken from the others of its row or column. */
function productsOf(
  sides: readonly Side[],
  step: number | undefined,
  valueOf: (a: VariableId, b: VariableId) => number,
): Product[] {
  const [first, second = [NONE]] = sides.map(({ values }) => values);
  const table = first.map((a) => second.map((b) => (step ? Math.round(valueOf(a, b) / step) : valueOf(a, b))));
  const base = first[0] === NONE && second[0] === NONE ? table[0][0] : majorityOf(table.flat());
  const ofRows = table.map((row) => (second[0] === NONE ? row[0] - base : 0));
  const ofColumns = table[0].map((value) => (first[0] === NONE ? value - base : 0));
  const product = (value: number, ...variables: VariableId[]): Product[] => {
    const coefficient = step ? decimalProduct(value, step) : value;
    return variables.includes(NONE) ? [] : [{ coefficient, literals: variables.map((own) => literalOf(own)) }];
  };
  return [
    ...product(base),
    ...first.flatMap((a, i) => product(ofRows[i], a)),
    ...second.flatMap((b, j) => product(ofColumns[j], b)),
    ...first.flatMap((a, i) => second.flatMap((b, j) => product(table[i][j] - base - ofRows[i] - ofColumns[j], a, b))),
  ];
}

/** The value of more than half of the entries, as of all unequal labels in a Potts term; or else 0. */
function majorityOf(values: readonly number[]): number {
  const middle = Float64Array.from(values).sort()[values.length >> 1];
  return 2 * values.filter((value) => value === middle).length > values.length ? middle : 0;
}
