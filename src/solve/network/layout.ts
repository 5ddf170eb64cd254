/** Decides, on scopes alone, which terms and rows of a model a network takes, and as what. */
import { entriesOf } from "../../base/elimination/tables.js";
import { operandsOf } from "../../model/defined-terms.js";
import { roundingRoom } from "../../model/evaluate.js";
import {
  constraintBody,
  constraintCount,
  FIRST_DEFINED,
  isLinear,
  isDefinedTerm,
  type Model,
} from "../../model/model.js";
import {
  allLiterals,
  termCount,
  termDegree,
  variableOf,
  type Literal,
  type Polynomial,
} from "../../model/polynomial.js";
import type { Selection } from "../search/bounder.js";
import { usefulGroupsOf, variablesOf, type NetworkVariables } from "./variables.js";

/** One-hot groups as variables, with long linear rows as side rows or without them; or else every binary by itself. */
export type Form = "groups and side rows" | "groups" | "binaries";

export type RowUse = "group" | "ceiling" | "table" | "side row" | "left out";

/** In all tables together. */
const MOST_ENTRIES = 2 ** 24;
/** In a table on three or more variables. Dual ascent reads a table dozens of times, and elimination once. */
export const WIDEST = { groups: 2 ** 12, binaries: 2 ** 20 };
/** A wider table is taken if the model has a term or row for every so many of its entries. */
const ENTRIES_PER_USE = 16;

interface Scope {
  /** Ascending. */
  readonly variables: readonly number[];
  readonly entries: number;
  /** The terms and rows on it. */
  uses: number;
  isTable: boolean;
}

export class Layout implements Selection {
  readonly variables: NetworkVariables;
  readonly scopes: Scope[] = [];
  /** Places in `scopes`; −1 for a shared table, a group and a ceiling. */
  readonly scopeOfTerm: Int32Array;
  readonly scopeOfRow: Int32Array;
  readonly rowUses: RowUse[];
  /** No solution costs more, by a row that limits the objective itself. */
  ceiling = Infinity;
  private readonly places = new Map<number | string, number>();
  /** The binaries on which each defined term depends. */
  private readonly supports: (readonly number[] | undefined)[] = [];

  constructor(
    readonly model: Model,
    form: Form,
  ) {
    const found = form === "binaries" ? undefined : usefulGroupsOf(model);
    this.variables = variablesOf(model, found);
    const { starts, literals } = model.objective;
    this.scopeOfTerm = new Int32Array(termCount(model.objective));
    for (let term = 0; term < this.scopeOfTerm.length; term++) {
      if (this.sharedTableOf(literals[starts[term]]) !== undefined) this.scopeOfTerm[term] = -1;
      else this.scopes[(this.scopeOfTerm[term] = this.placeOf(literals, starts[term], starts[term + 1]))].uses++;
    }

    this.rowUses = Array.from({ length: constraintCount(model) }, () => "left out");
    for (const { constraint } of found?.groups ?? []) this.rowUses[constraint] = "group";
    this.scopeOfRow = Int32Array.from(this.rowUses, (use, row) => (use === "group" ? -1 : this.noteRow(row)));
    const widest = form === "binaries" ? WIDEST.binaries : WIDEST.groups;
    const canBeSideRow = (row: number): boolean =>
      form === "groups and side rows" && isLinear(constraintBody(model, row)) && roundingRoom(model, row) !== undefined;
    const isDense = ({ variables, entries, uses }: Scope): boolean =>
      variables.length <= 2 || entries <= ENTRIES_PER_USE * uses;
    this.scopeOfRow.forEach((place, row) => {
      if (place < 0 || isDense(this.scopes[place]) || !canBeSideRow(row)) return;
      this.rowUses[row] = "side row";
      this.scopes[place].uses--;
    });

    let entries = 0;
    for (const scope of this.scopes.toSorted((a, b) => a.entries - b.entries)) {
      if (scope.uses === 0 || !(isDense(scope) || scope.entries <= widest)) continue;
      scope.isTable = scope.variables.length <= 1 || (entries += scope.entries) <= MOST_ENTRIES;
    }
    this.scopeOfRow.forEach((place, row) => {
      if (place >= 0 && this.rowUses[row] === "left out" && this.scopes[place].isTable) this.rowUses[row] = "table";
    });
  }

  takesRow(row: number): boolean {
    return this.rowUses[row] !== "left out";
  }

  takesTerm(literals: Int32Array): boolean {
    if (this.sharedTableOf(literals[0]) !== undefined) return true;
    const { variables, isTable } = this.scopes[this.placeOf(literals, 0, literals.length)];
    return isTable || variables.length <= 1;
  }

  /** The variables on which the literals depend. */
  scopeOf(literals: Int32Array): readonly number[] {
    return this.sharedTableOf(literals[0])?.scope ?? this.scopes[this.placeOf(literals, 0, literals.length)].variables;
  }

  /** If the literal is a table between two variables, the form in which a network can use its entries as they are. */
  sharedTableOf(literal: Literal): { scope: number[]; strides: number[]; costs: Float64Array } | undefined {
    const id = variableOf(literal);
    const term = isDefinedTerm(id) ? this.model.definedTerms[id - FIRST_DEFINED] : undefined;
    if (term?.kind !== "table") return undefined;
    const { sizes, ownerOf, valueOf } = this.variables;
    const [own, other] = [ownerOf[term.rows[0]], ownerOf[term.columns[0]]];
    const isVariable = (group: Int32Array, variable: number): boolean =>
      group.length === sizes[variable] &&
      group.every((binary, at) => ownerOf[binary] === variable && valueOf[binary] === at);
    if (!isVariable(term.rows, own) || !isVariable(term.columns, other)) return undefined;
    return own < other
      ? { scope: [own, other], strides: [sizes[other], 1], costs: term.entries }
      : { scope: [other, own], strides: [1, sizes[other]], costs: term.entries };
  }

  /** The binaries among the literals, and those of the defined terms among them. */
  supportOf(literals: Int32Array): number[] {
    const support = new Set<number>();
    for (const literal of literals) {
      const id = variableOf(literal);
      if (!isDefinedTerm(id)) support.add(id);
      else for (const binary of this.supportOfDefined(id - FIRST_DEFINED)) support.add(binary);
    }
    return [...support];
  }

  private supportOfDefined(index: number): readonly number[] {
    const operands = operandsOf(this.model.definedTerms[index]);
    return (this.supports[index] ??= [...new Set(operands.flatMap((own) => this.supportOf(allLiterals(own))))]);
  }

  /** Returns the place of its scope, or −1 if it is a ceiling. */
  private noteRow(row: number): number {
    const { objective, constraints } = this.model;
    const body = constraintBody(this.model, row);
    const ratio = constraints.lower[row] === -Infinity ? ratioOf(objective, body) : undefined;
    if (ratio !== undefined && roundingRoom(this.model, row) === 0) {
      // The body is whole, so half a unit of room lets no further point in.
      this.ceiling = Math.min(this.ceiling, objective.constant + ratio * (constraints.upper[row] + 0.5));
      this.rowUses[row] = "ceiling";
      return -1;
    }
    const place = this.placeOf(body.literals, body.starts[0], body.starts[termCount(body)]);
    this.scopes[place].uses++;
    return place;
  }

  private placeOf(literals: Int32Array, start: number, end: number): number {
    const { ownerOf, sizes } = this.variables;
    let variables: number[];
    if (end > start && end - start <= 2 && !isDefinedTerm(variableOf(literals[start] | literals[end - 1]))) {
      const a = ownerOf[variableOf(literals[start])];
      const b = ownerOf[variableOf(literals[end - 1])];
      const known = this.places.get(a < b ? a * sizes.length + b : b * sizes.length + a);
      if (known !== undefined) return known;
      variables = a === b ? [a] : a < b ? [a, b] : [b, a];
    } else {
      const owners = this.supportOf(literals.subarray(start, end)).map((binary) => ownerOf[binary]);
      variables = [...new Set(owners)].sort((a, b) => a - b);
    }
    const isShort = variables.length === 1 || variables.length === 2;
    const key = isShort ? variables[0] * sizes.length + variables[variables.length - 1] : variables.join();
    let place = this.places.get(key);
    if (place === undefined) {
      place = this.scopes.push({ variables, entries: entriesOf(variables, sizes), uses: 0, isTable: false }) - 1;
      this.places.set(key, place);
    }
    return place;
  }
}

const layouts = new WeakMap<Model, Map<Form, Layout>>();

export function layoutOf(model: Model, form: Form): Layout {
  const known = layouts.get(model) ?? new Map<Form, Layout>();
  layouts.set(model, known);
  let layout = known.get(form);
  if (layout === undefined) {
    // With no side row the two forms with groups are the same, and then share one network.
    const general = form === "groups" ? layoutOf(model, "groups and side rows") : undefined;
    layout = general?.rowUses.includes("side row") === false ? general : new Layout(model, form);
    known.set(form, layout);
  }
  return layout;
}

/** The positive r with objective = constant + r · body, if both have the same terms, with whole coefficients. */
function ratioOf(objective: Polynomial, body: Polynomial): number | undefined {
  if (termCount(objective) !== termCount(body) || termCount(body) === 0 || objective.exact?.size) return undefined;
  const [own, given] = [objective.coefficients, body.coefficients];
  const literals = allLiterals(body);
  const isMultiple = own.every(
    (value, term) =>
      Number.isInteger(value) &&
      Number.isSafeInteger(value * given[0]) &&
      value * given[0] === given[term] * own[0] &&
      termDegree(objective, term) === termDegree(body, term),
  );
  const isSame =
    isMultiple &&
    allLiterals(objective).every((literal, at) => literal === literals[at] && !isDefinedTerm(variableOf(literal)));
  return isSame && own[0] * given[0] > 0 ? own[0] / given[0] : undefined;
}
