/**
 * The tables between groups of binaries that an objective's sums stand for. Whether the groups are one-hot shows only
 * once all constraints are read, and so does whether the tables stay.
 */
import { denominatorOf } from "../../../model/decimals.js";
import type { TableTerm } from "../../../model/defined-terms.js";
import { LIMITS } from "../../../model/limits.js";
import { constraintBody, constraintCount, FIRST_DEFINED, type Model } from "../../../model/model.js";
import { FEW_PRODUCTS, tableProductCount } from "../../../model/multiply-tables.js";
import { allLiterals, termCount, variableOf, type VariableId } from "../../../model/polynomial.js";
import { keepsSquares } from "../../../model/squares.js";
import { summaryOfEntries, tableIn } from "../../../model/tables.js";
import { LANGUAGE_LIMITS } from "../limits.js";
import type { Span } from "../source-error.js";
import type { Accumulator } from "./accumulator.js";
import { NO_LITERALS, Term } from "./formula.js";

export interface TableNode extends Pick<TableTerm, "rows" | "columns" | "entries"> {
  readonly span: Span;
}

/** In an accumulator, tables have the ids after those of all minima. */
const FIRST_TABLE = FIRST_DEFINED + LANGUAGE_LIMITS.minima;

export class SharedTables {
  /** The one sum that takes tables: the objective, while it is added up. */
  target: Accumulator | undefined;
  /** False once a table has changed the order in which a sum's products come. */
  isInOrder = true;
  private readonly nodes: TableNode[] = [];
  private readonly groups = new Map<string, Int32Array>();
  private readonly members = new Map<Int32Array, Set<VariableId>>();

  get isEmpty(): boolean {
    return this.nodes.length === 0;
  }

  /** The same array for the same members. */
  groupOf(members: readonly VariableId[]): Int32Array {
    const key = members.join();
    const group = this.groups.get(key) ?? Int32Array.from(members);
    this.groups.set(key, group);
    return group;
  }

  areDisjoint(first: Int32Array, second: Int32Array): boolean {
    const members = this.members.get(first) ?? new Set(first);
    this.members.set(first, members);
    return !second.some((variable) => members.has(variable));
  }

  add(node: TableNode): Term {
    return new Term(1, NO_LITERALS, FIRST_TABLE + this.nodes.push(node) - 1);
  }

  /** Undefined for the id of a minimum. */
  nodeOf(id: VariableId): TableNode | undefined {
    return id >= FIRST_TABLE ? this.nodes[id - FIRST_TABLE] : undefined;
  }

  /**
   * Tables stay if they stand for many products. Where a file for a solver could hold those, they must also multiply
   * out to just what the sums would give, so that the file does not depend on how the model is held.
   */
  areWorthKeeping(model: Model): boolean {
    const count = tableProductCount(model);
    if (count <= FEW_PRODUCTS || !hasOneHotGroups(model)) return false;
    return count > LIMITS.terms || (this.isInOrder && multipliesOutExactly(model));
  }
}

function hasOneHotGroups(model: Model): boolean {
  const keyOf = (members: Int32Array): string => members.toSorted().join();
  const groups = new Set(
    model.definedTerms.flatMap((term) => (term.kind === "table" ? [term.rows, term.columns] : [])),
  );
  const missing = new Set(Array.from(groups, keyOf));
  const { firstTerm, lower, upper, exactSides } = model.constraints;
  for (let row = 0; row < constraintCount(model); row++) {
    const side = lower[row];
    if (side !== upper[row] || side === 0 || denominatorOf(side) === 0 || exactSides?.has(2 * row)) continue;
    const body = constraintBody(model, row);
    const isUnit = (value: number, term: number): boolean => value === side && !body.exact?.has(body.starts[term]);
    const literals = allLiterals(body);
    if (literals.length === firstTerm[row + 1] - firstTerm[row] && body.coefficients.every(isUnit))
      missing.delete(keyOf(literals.map(variableOf)));
  }
  return missing.size === 0;
}

/** True if every product and every sum of them is a decimal that its double stands for. */
function multipliesOutExactly(model: Model): boolean {
  const { objective } = model;
  if (objective.exact?.size || keepsSquares(objective)) return false;
  let [size, denominator] = [0, 1];
  for (let term = 0; term < termCount(objective); term++) {
    const table = tableIn(model, objective, term);
    const coefficient = objective.coefficients[term];
    const own = denominatorOf(coefficient) * (table ? summaryOfEntries(table).denominator : 1);
    if (own === 0) return false;
    denominator = Math.max(denominator, own);
    size += Math.abs(coefficient) * (table ? Math.max(-table.lower, table.upper) : 1);
  }
  return size * denominator < LIMITS.coefficient;
}
