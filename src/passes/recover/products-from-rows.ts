/**
 * y ≤ a, y ≤ b, y ≥ a + b − 1 say that y = a·b. So do any short rows that leave y one value at each point of a few
 * binaries: in any scaling, with complements or aggregated, and likewise for or, xor and abs. One side is enough where
 * the objective and all other rows let y be pushed against it.
 */
import { graphOf, neighboursIn } from "../../base/graph.js";
import { IntList } from "../../base/growable.js";
import { constraintCount, isBinary, isDefinedTerm, variableCount, type Model } from "../../model/model.js";
import { termCount, termDegree, variableOf, type VariableId } from "../../model/polynomial.js";
import type { Definition } from "../../model/recovered.js";
import { latticeRows } from "../blocks/blocks.js";
import { Budget } from "../budget.js";
import type { Pass } from "../pass.js";
import { denominatorOfRow, undoDefinitions, usesOf, withDefinitions, type Expansions } from "./definitions.js";
import { definitionFrom, MOST_INPUTS, type Direction, type ShortRow } from "./short-rows.js";

/** A variable in more rows than this is a factor, and no product. */
const MOST_ROWS = 64;
/** How deep continuous products may nest. */
const ROUNDS = 6;
/** A binary in a + y ≤ 1 and b + y ≤ 1 can be read as a product too. Such readings must explain most rows of their kind. */
const LEAST_SHARE = 0.8;
const PAIR_OR_TRIPLE = 3;
const ROW_WORK = 700;

export const productsFromRows: Pass<Expansions> = {
  name: "products from rows",
  keeps: "an optimum",
  recovers: "first",
  apply(model, budget, options) {
    if (constraintCount(model) === 0 || !latticeRows(model).includes(0)) return undefined;
    const definitions = findDefinitions(model, budget);
    return definitions.length === 0 ? undefined : withDefinitions(model, definitions, options);
  },
  undo: undoDefinitions,
};

function findDefinitions(model: Model, budget: Budget): Definition[] {
  const { firstTerm, terms, lower, upper } = model.constraints;
  const { kinds } = model.variables;
  const size = variableCount(model);
  const lengthOf = (row: number): number => firstTerm[row + 1] - firstTerm[row];
  const { isPinned, isFactor } = usesOf(model);
  const costs = linearCosts(model);

  const [entries, entryTerms] = [new IntList(), new IntList()];
  for (let row = 0; row < constraintCount(model); row++) {
    for (let term = firstTerm[row]; term < firstTerm[row + 1]; term++) {
      const variable = variableOf(terms.literals[terms.starts[term]]);
      if (termDegree(terms, term) > 1 || isDefinedTerm(variable)) continue;
      entries.push(variable);
      entries.push(row);
      entryTerms.push(term);
    }
  }
  const uses = graphOf(size, entries.view(), "forward");
  const rowCountOf = (variable: VariableId): number => uses.starts[variable + 1] - uses.starts[variable];
  const isTwoValued = Uint8Array.from(kinds, (_, variable) => Number(isBinary(model, variable)));
  const isTaken = new Uint8Array(constraintCount(model));
  const known = new Map<number, ShortRow | undefined>();

  /** The row, if it is short, free to define y, and on binaries but for y. */
  function rowFor(y: VariableId, row: number): ShortRow | undefined {
    if (isTaken[row] || lengthOf(row) > MOST_INPUTS + 1) return undefined;
    if (!known.has(row)) known.set(row, readRow(model, row));
    const short = known.get(row);
    return short?.variables.every((variable) => variable === y || isTwoValued[variable]) ? short : undefined;
  }

  function forced(y: VariableId, rows: readonly ShortRow[]): Definition | undefined {
    for (const { variables } of rows) {
      const found = variables.length > 2 ? definitionFrom(model, budget, y, variables, rows) : undefined;
      if (found !== undefined) return found;
    }
    return undefined;
  }

  function pushed(y: VariableId, rows: readonly ShortRow[], direction: Direction): Definition | undefined {
    if (isFactor[y] || costs[y] * direction > 0) return undefined;
    const support = new Set<VariableId>();
    for (let arc = uses.starts[y]; arc < uses.starts[y + 1]; arc++) {
      const row = uses.heads[arc];
      const rises = terms.coefficients[entryTerms.data[uses.edges[arc]]] * direction > 0;
      if (!Number.isFinite(rises ? upper[row] : lower[row])) continue;
      const short = Number.isFinite(rises ? lower[row] : upper[row]) ? undefined : rowFor(y, row);
      if (short === undefined) return undefined;
      for (const variable of short.variables) support.add(variable);
    }
    const found = definitionFrom(model, budget, y, [...support], rows, direction);
    const isExplained = (row: number): boolean => lengthOf(row) > PAIR_OR_TRIPLE || found?.rows.includes(row) === true;
    return kinds[y] === "continuous" || neighboursIn(uses, y).every(isExplained) ? found : undefined;
  }

  const [sure, doubtful]: Definition[][] = [[], []];
  function isSettled(y: VariableId, mayPush: boolean): boolean {
    if (budget.isOver()) return false;
    budget.spend(ROW_WORK * rowCountOf(y));
    const rows = Array.from(neighboursIn(uses, y)).flatMap((row) => rowFor(y, row) ?? []);
    if (rows.length === 0 || (rowCountOf(y) === 1 && isBinary(model, y) && isCount(rows[0]))) return false;
    const found = mayPush ? (pushed(y, rows, -1) ?? pushed(y, rows, 1)) : forced(y, rows);
    if (found === undefined) return false;
    (mayPush && kinds[y] !== "continuous" ? doubtful : sure).push(found);
    for (const row of found.rows) isTaken[row] = 1;
    if (isZeroOne(found)) isTwoValued[y] = 1;
    return true;
  }

  // Any of the three in y = a xor b is a function of the others. The one in the fewest rows, or the last, is meant.
  let open = Array.from(kinds.keys())
    .filter((y) => !isPinned[y] && rowCountOf(y) > 0 && rowCountOf(y) <= MOST_ROWS)
    .sort((a, b) => isTwoValued[a] - isTwoValued[b] || rowCountOf(a) - rowCountOf(b) || b - a);
  for (let round = 0; round < ROUNDS; round++) {
    const before = open.filter((y) => !isBinary(model, y)).length;
    open = open.filter((y) => !isSettled(y, false)).filter((y) => !isSettled(y, true));
    if (open.filter((y) => !isBinary(model, y)).length === before) break;
  }
  const explained = doubtful.reduce((count, { rows }) => count + rows.length, 0);
  const left = isTaken.filter(
    (taken, row) => !taken && lengthOf(row) > 1 && lengthOf(row) <= PAIR_OR_TRIPLE && lower[row] < upper[row],
  ).length;
  return explained >= LEAST_SHARE * (explained + left) ? sure.concat(doubtful) : sure;
}

/** A binary cannot make up for what two other terms of such an equation do. */
function isCount({ entries, lower, upper }: ShortRow): boolean {
  return lower === upper && entries.length > 2 && entries.every((entry) => entry === entries[0]);
}

/** Π ℓ, 1 − Π ℓ, a xor b and its complement. */
function isZeroOne({ kind, sum }: Definition): boolean {
  const constant = sum.find(({ literals }) => literals.length === 0)?.coefficient ?? 0;
  const step = sum.find(({ literals }) => literals.length > 0)?.coefficient;
  return kind !== "function" && ((constant === 0 && step === 1) || (constant === 1 && step === -1));
}

function linearCosts({ objective, variables }: Model): Float64Array {
  const costs = new Float64Array(variables.names.length);
  for (let term = 0; term < termCount(objective); term++)
    if (termDegree(objective, term) === 1)
      costs[variableOf(objective.literals[objective.starts[term]])] = objective.coefficients[term];
  return costs;
}

function readRow(model: Model, row: number): ShortRow | undefined {
  const { terms, firstTerm, lower, upper } = model.constraints;
  const [first, end] = [firstTerm[row], firstTerm[row + 1]];
  const denominator = denominatorOfRow(model, row);
  if (denominator === 0 || terms.starts[end] - terms.starts[first] > end - first) return undefined;
  const whole = (value: number): number => Math.round(value * denominator);
  const [variables, entries]: number[][] = [[], []];
  for (let term = first; term < end; term++) {
    variables.push(variableOf(terms.literals[terms.starts[term]]));
    entries.push(whole(terms.coefficients[term]));
  }
  return { row, variables, entries, lower: whole(lower[row]), upper: whole(upper[row]) };
}
