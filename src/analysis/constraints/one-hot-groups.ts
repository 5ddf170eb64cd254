/**
 * Finds the rows Σ x = 1 and Σ x ≤ 1 on binaries, in any scaling. Each is one variable with several values: a value
 * for each member, and with ≤ also the value "none".
 */
import { roundingRoom } from "../../model/evaluate.js";
import { constraintBody, constraintCount, isBinary, variableCount, type Model } from "../../model/model.js";
import { allLiterals, termCount, variableOf } from "../../model/polynomial.js";

/** A constraint that says least ≤ Σ members ≤ most, and nothing else. */
export interface CountingRow {
  readonly constraint: number;
  /** Ascending; two or more. */
  readonly members: Int32Array;
  readonly least: number;
  readonly most: number;
}

export interface OneHotGroup {
  /** It says this and nothing else. */
  readonly constraint: number;
  /** Ascending; two or more. */
  readonly members: Int32Array;
  /** False if all members may be 0. */
  readonly exactlyOne: boolean;
}

export interface OneHotGroups {
  /** Every such constraint, in the model's order. They may overlap, as an assignment's do. */
  readonly rows: readonly OneHotGroup[];
  /** Those of `rows` that were picked to share no variable: the groups of tables, then other equations, then in the model's order or by size. */
  readonly groups: readonly OneHotGroup[];
  /** For each variable, its place in `groups`, or −1. */
  readonly groupOf: Int32Array;
}

export function findOneHotGroups(model: Model): OneHotGroups {
  const rows = findCountingRows(model)
    .filter(({ most }) => most === 1)
    .map(({ constraint, members, least }) => ({ constraint, members, exactlyOne: least === 1 }));
  // Equations keep their order, in which a family of them, such as an assignment's rows, comes together.
  const inTables = new Set(Array.from(groupsOfTables(model), (members) => members.toSorted().join()));
  const rank = ({ members }: OneHotGroup): number => (inTables.size > 0 && inTables.has(members.join()) ? 0 : 1);
  const equations = rows.filter(({ exactlyOne }) => exactlyOne).sort((a, b) => rank(a) - rank(b));
  const others = rows.filter(({ exactlyOne }) => !exactlyOne).sort((a, b) => b.members.length - a.members.length);
  const groups: OneHotGroup[] = [];
  const groupOf = new Int32Array(variableCount(model)).fill(-1);
  for (const row of [...equations, ...others]) {
    if (row.members.some((member) => groupOf[member] >= 0)) continue;
    for (const member of row.members) groupOf[member] = groups.length;
    groups.push(row);
  }
  return { rows, groups, groupOf };
}

/** The rows and columns of the model's tables, each in the tables' own order. */
export function groupsOfTables({ definedTerms }: Model): Set<Int32Array> {
  return new Set(definedTerms.flatMap((term) => (term.kind === "table" ? [term.rows, term.columns] : [])));
}

/** The rows whose terms are binaries with one coefficient, and that some point meets. */
export function findCountingRows(model: Model): CountingRow[] {
  const { terms, firstTerm, lower, upper } = model.constraints;
  const rows: CountingRow[] = [];
  for (let constraint = 0; constraint < constraintCount(model); constraint++) {
    const [first, end] = [firstTerm[constraint], firstTerm[constraint + 1]];
    if (end - first < 2 || terms.starts[end] - terms.starts[first] !== end - first) continue;
    const unit = terms.coefficients[first];
    if (terms.coefficients[end - 1] !== unit) continue;
    const body = constraintBody(model, constraint);
    const members = allLiterals(body).map(variableOf).sort();
    if (!body.coefficients.every((value) => value === unit) || !members.every((id) => isBinary(model, id))) continue;
    const room = roundingRoom(model, constraint);
    if (room === undefined) continue;
    const ends = [(lower[constraint] - room) / unit, (upper[constraint] + room) / unit];
    if (unit < 0) ends.reverse();
    const [least, most] = [Math.max(0, Math.ceil(ends[0])), Math.min(termCount(body), Math.floor(ends[1]))];
    if (least <= most) rows.push({ constraint, members, least, most });
  }
  return rows;
}
