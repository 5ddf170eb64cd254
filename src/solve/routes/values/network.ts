/**
 * A model of binaries as a cost function network: each one-hot group is one variable with several values, and each
 * other binary one with two. Terms, and rows on few variables, become tables, in which Infinity forbids.
 */
import { findOneHotGroups, type OneHotGroups } from "../../../analysis/constraints/one-hot-groups.js";
import { roundingRoom } from "../../../model/evaluate.js";
import { constraintBody, constraintCount, hasOnlyBinaries, variableCount, type Model } from "../../../model/model.js";
import {
  allLiterals,
  degreeOf,
  isComplemented,
  termCount,
  termDegree,
  termLiterals,
  variableOf,
  type Polynomial,
} from "../../../model/polynomial.js";
import { isTooFineForDoubles, precisionOf } from "../../../model/precision.js";
import { NETWORK } from "../../tuning.js";

/** The scope ascends, and its last variable changes fastest. */
export interface CostTable {
  readonly scope: readonly number[];
  readonly strides: readonly number[];
  readonly costs: Float64Array;
}

/** lower ≤ Σ_k weights[k][the value of members[k]] ≤ upper. */
export interface SideRow {
  readonly members: readonly number[];
  readonly weights: readonly Float64Array[];
  readonly lower: number;
  readonly upper: number;
}

export interface Network {
  readonly sizes: Int32Array;
  /** Value a of variable v is entry first[v] + a of `unary` and `binaryOf`. */
  readonly first: Int32Array;
  /** The binary that a value sets to 1, or −1. */
  readonly binaryOf: Int32Array;
  readonly constant: number;
  readonly unary: Float64Array;
  /** On two or more variables. */
  readonly tables: readonly CostTable[];
  readonly rows: readonly SideRow[];
  /** No solution costs more, by a row that limits the objective itself. */
  readonly ceiling: number;
  /** The variables of the constraints that are left out. Only the check of a whole point sees those. */
  readonly unchecked: ReadonlySet<number>;
}

const groupsByModel = new WeakMap<Model, OneHotGroups>();
const networks = new WeakMap<Model, Network | undefined>();

/** The model's groups, if they hold enough of it for a network to be of use. */
export function groupsForNetwork(model: Model): OneHotGroups | undefined {
  if (constraintCount(model) === 0 || model.definedTerms.length > 0 || !hasOnlyBinaries(model)) return undefined;
  const found = groupsByModel.get(model) ?? findOneHotGroups(model);
  groupsByModel.set(model, found);
  const grouped = found.groups.reduce((count, { members }) => count + members.length, 0);
  return grouped >= NETWORK.groupedShare * variableCount(model) && !isTooFineForDoubles(precisionOf(model))
    ? found
    : undefined;
}

/** Undefined if the model has too few groups, or its tables would be too large. */
export function networkOf(model: Model): Network | undefined {
  if (!networks.has(model)) {
    const groups = groupsForNetwork(model);
    networks.set(model, groups && new NetworkBuilder(model, groups).build());
  }
  return networks.get(model);
}

export function pointOf({ first, binaryOf }: Network, values: ArrayLike<number>, model: Model): Uint8Array {
  const point = new Uint8Array(variableCount(model));
  for (let variable = 0; variable < values.length; variable++) {
    const binary = binaryOf[first[variable] + values[variable]];
    if (binary >= 0) point[binary] = 1;
  }
  return point;
}

export function emptyTable(sizes: ArrayLike<number>, scope: readonly number[]): CostTable {
  const strides = scope.map((_, position) => entriesOf(sizes, scope.slice(position + 1)));
  return { scope, strides, costs: new Float64Array(entriesOf(sizes, scope)) };
}

export function entriesOf(sizes: ArrayLike<number>, scope: readonly number[]): number {
  return scope.reduce((entries, variable) => entries * sizes[variable], 1);
}

class NetworkBuilder {
  private readonly sizes: number[] = [];
  private readonly first = [0];
  private readonly binaryOf: number[] = [];
  /** For each binary, its variable and the value at which it is 1. */
  private readonly owner: Int32Array;
  private readonly value: Int32Array;
  private readonly unary: Float64Array;
  private readonly tables = new Map<number | string, CostTable>();
  private readonly rows: SideRow[] = [];
  private entries = 0;

  constructor(
    private readonly model: Model,
    private readonly found: OneHotGroups,
  ) {
    const { groups, groupOf } = found;
    this.owner = new Int32Array(groupOf.length);
    this.value = new Int32Array(groupOf.length);
    groupOf.forEach((place, binary) => {
      if (place < 0) return this.addVariable([-1, binary]);
      const { members, exactlyOne } = groups[place];
      if (members[0] === binary) this.addVariable(exactlyOne ? members : [...members, -1]);
    });
    this.unary = new Float64Array(this.binaryOf.length);
  }

  build(): Network | undefined {
    const { model, unary, rows } = this;
    const { objective } = model;
    for (let term = 0; term < termCount(objective); term++) {
      const literals = termLiterals(objective, term);
      const table = this.tableOn(this.scopeOf(literals));
      if (table === undefined) return undefined;
      this.addTerm(table, objective.coefficients[term], literals);
    }
    const ofGroups = new Set(this.found.groups.map(({ constraint }) => constraint));
    const unchecked = new Set<number>();
    let ceiling = Infinity;
    for (let constraint = 0; constraint < constraintCount(model); constraint++) {
      if (ofGroups.has(constraint)) continue;
      const body = constraintBody(model, constraint);
      const room = roundingRoom(model, constraint);
      const [lower, upper] = [model.constraints.lower[constraint], model.constraints.upper[constraint]];
      const scope = this.scopeOf(allLiterals(body));
      const ratio = room === 0 && lower === -Infinity ? ratioOf(objective, body) : undefined;
      if (ratio !== undefined) ceiling = Math.min(ceiling, objective.constant + ratio * (upper + 0.5));
      else if (room === undefined || !this.addRow(body, scope, lower - room, upper + room))
        for (const variable of scope) unchecked.add(variable);
      if (this.entries > NETWORK.entries) return undefined;
    }
    const [sizes, first, binaryOf] = [this.sizes, this.first, this.binaryOf].map((list) => Int32Array.from(list));
    const tables = [...this.tables.values()].filter(({ scope }) => scope.length > 1);
    return { sizes, first, binaryOf, constant: objective.constant, unary, tables, rows, ceiling, unchecked };
  }

  private addVariable(binaries: Iterable<number>): void {
    const [variable, start] = [this.sizes.length, this.binaryOf.length];
    for (const binary of binaries) {
      if (binary >= 0) [this.owner[binary], this.value[binary]] = [variable, this.binaryOf.length - start];
      this.binaryOf.push(binary);
    }
    this.sizes.push(this.binaryOf.length - start);
    this.first.push(this.binaryOf.length);
  }

  private scopeOf(literals: Int32Array): number[] {
    if (literals.length !== 2)
      return [...new Set(literals.map((literal) => this.owner[variableOf(literal)]))].sort((a, b) => a - b);
    const [a, b] = [this.owner[variableOf(literals[0])], this.owner[variableOf(literals[1])]];
    return a === b ? [a] : a < b ? [a, b] : [b, a];
  }

  private tableOn(scope: readonly number[]): CostTable | undefined {
    const { sizes, first, tables } = this;
    const key = scope.length <= 2 ? scope[0] * sizes.length + scope[scope.length - 1] : scope.join();
    let table = tables.get(key);
    if (table !== undefined) return table;
    this.entries += entriesOf(sizes, scope);
    if (this.entries > NETWORK.entries) return undefined;
    table =
      scope.length === 1
        ? { scope, strides: [1], costs: this.unary.subarray(first[scope[0]], first[scope[0] + 1]) }
        : emptyTable(sizes, scope);
    tables.set(key, table);
    return table;
  }

  /** Adds the coefficient to each entry at which all the literals hold. */
  private addTerm(table: CostTable, coefficient: number, literals: Int32Array, position = 0, entry = 0): void {
    if (position === table.scope.length) return void (table.costs[entry] += coefficient);
    const variable = table.scope[position];
    let [low, high] = [0, this.sizes[variable] - 1];
    let excluded: number[] | undefined;
    for (const literal of literals) {
      if (this.owner[variableOf(literal)] !== variable) continue;
      const value = this.value[variableOf(literal)];
      if (isComplemented(literal)) (excluded ??= []).push(value);
      else [low, high] = [Math.max(low, value), Math.min(high, value)];
    }
    for (let value = low; value <= high; value++)
      if (!excluded?.includes(value))
        this.addTerm(table, coefficient, literals, position + 1, entry + value * table.strides[position]);
  }

  /** False if it is neither small nor linear. */
  private addRow(body: Polynomial, scope: readonly number[], lower: number, upper: number): boolean {
    const { sizes } = this;
    const isLinear = degreeOf(body) <= 1;
    const isSmall = !isLinear || scope.length <= 2 || scope.length <= Math.min(NETWORK.linearScope, sizes.length - 1);
    if (scope.length === 0) return false;
    if (isSmall && entriesOf(sizes, scope) <= (scope.length <= 2 ? NETWORK.entries : NETWORK.rowEntries)) {
      const activity = emptyTable(sizes, scope);
      body.coefficients.forEach((weight, term) => this.addTerm(activity, weight, termLiterals(body, term)));
      const costs = this.tableOn(scope)?.costs ?? [];
      for (let entry = 0; entry < costs.length; entry++)
        if (activity.costs[entry] < lower || activity.costs[entry] > upper) costs[entry] = Infinity;
      return true;
    }
    if (!isLinear) return false;
    const weights = new Map(scope.map((variable) => [variable, new Float64Array(sizes[variable])]));
    allLiterals(body).forEach((literal, term) =>
      weights.get(this.owner[variableOf(literal)])?.set([body.coefficients[term]], this.value[variableOf(literal)]),
    );
    this.entries += scope.reduce((count, variable) => count + sizes[variable], 0);
    this.rows.push({ members: scope, weights: [...weights.values()], lower, upper });
    return true;
  }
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
  const isSame = isMultiple && allLiterals(objective).every((literal, at) => literal === literals[at]);
  return isSame && own[0] * given[0] > 0 ? own[0] / given[0] : undefined;
}
