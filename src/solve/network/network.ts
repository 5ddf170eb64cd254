/** A model of binaries as a cost function network. Terms, and rows on few variables, become tables, in which Infinity forbids. */
import { entriesOf } from "../../base/elimination/tables.js";
import { evaluatePolynomial, evaluatorAt, excessOver, roundingRoom } from "../../model/evaluate.js";
import { exactEvaluatorAt } from "../../model/exact-value.js";
import { constraintBody, isDefinedTerm, literalCount, type Model } from "../../model/model.js";
import { allLiterals, isComplemented, sliceTerms, termCount, variableOf } from "../../model/polynomial.js";
import { magnitudesIn } from "../../model/precision.js";
import { tabulate } from "../../model/tabulate.js";
import { unreachable } from "../../base/unreachable.js";
import { layoutOf, type Form, type Layout } from "./layout.js";
import { NONE, type NetworkVariables } from "./variables.js";

/** It costs weight · costs[Σ_k strides[k] · the value of scope[k]]. The scope ascends. */
export interface CostTable {
  readonly scope: readonly number[];
  readonly strides: readonly number[];
  readonly costs: Float64Array;
  /** 1 unless several tables share their costs, which then are finite. */
  readonly weight: number;
}

/** lower ≤ Σ_k weights[k][the value of members[k]] ≤ upper. */
export interface SideRow {
  readonly members: readonly number[];
  readonly weights: readonly Float64Array[];
  readonly lower: number;
  readonly upper: number;
}

export interface Network extends NetworkVariables {
  readonly constant: number;
  /** The cost of each value. */
  readonly unary: Float64Array;
  /** On two or more variables. */
  readonly tables: readonly CostTable[];
  readonly rows: readonly SideRow[];
  /** No solution costs more. */
  readonly ceiling: number;
  /** False if its layout has left something out. It then is a relaxation of the model. */
  readonly isWhole: boolean;
  /** Of making it. */
  readonly work: number;
}

/** Of making a network, for each factor of the model. */
const WORK_PER_LITERAL = 100;

export function workOfNetwork(model: Model): number {
  return WORK_PER_LITERAL * literalCount(model);
}

const networks = new WeakMap<Layout, Network>();

export function networkOf(model: Model, form: Form): Network {
  const layout = layoutOf(model, form);
  const network = networks.get(layout) ?? new NetworkBuilder(layout).build();
  networks.set(layout, network);
  return network;
}

/** No solution of the network's model costs more. */
export function finiteCeilingOf({ ceiling }: Network, model: Model): number {
  return Math.min(ceiling, magnitudesIn(model)(model.objective));
}

/** Its first variable changes fastest. */
export function emptyTable(sizes: Int32Array, scope: readonly number[]): CostTable {
  const strides = scope.map((_, position) => entriesOf(scope.slice(0, position), sizes));
  return { scope, strides, costs: new Float64Array(entriesOf(scope, sizes)), weight: 1 };
}

class NetworkBuilder {
  private readonly unary: Float64Array;
  /** By the layout's numbers for scopes. */
  private readonly tables: (CostTable | undefined)[];
  private readonly rows: SideRow[] = [];
  /** 0 between uses. */
  private readonly point: Uint8Array;
  private work: number;

  constructor(private readonly layout: Layout) {
    const { sizes, first, binaryOf, ownerOf } = layout.variables;
    this.unary = new Float64Array(binaryOf.length);
    this.point = new Uint8Array(ownerOf.length);
    this.work = workOfNetwork(layout.model);
    this.tables = layout.scopes.map(({ variables: scope, isTable, entries }) => {
      if (!isTable) return undefined;
      this.work += 1000 + entries;
      if (scope.length !== 1) return emptyTable(sizes, scope);
      return { scope, strides: [1], costs: this.unary.subarray(first[scope[0]], first[scope[0] + 1]), weight: 1 };
    });
  }

  build(): Network {
    const { layout, unary, rows } = this;
    const { model, scopeOfTerm, rowUses, ceiling } = layout;
    const { objective } = model;
    const { coefficients, starts, literals } = objective;
    const magnitudeOf = magnitudesIn(model);
    const shared: CostTable[] = [];
    let { constant } = objective;
    let isWhole = !rowUses.includes("left out");
    for (let term = 0; term < termCount(objective); term++) {
      const own = layout.sharedTableOf(literals[starts[term]]);
      if (own !== undefined) {
        shared.push({ scope: own.scope, strides: own.strides, costs: own.costs, weight: coefficients[term] });
        this.work += 5000;
        continue;
      }
      const table = this.tables[scopeOfTerm[term]];
      if (table !== undefined && !isDefinedTerm(variableOf(literals[starts[term + 1] - 1]))) {
        this.addProduct(table, coefficients[term], starts[term], starts[term + 1], 0, 0);
        continue;
      }
      const alone = sliceTerms(objective, term, term + 1);
      if (table !== undefined) this.addByCases(table, allLiterals(alone), () => evaluatorAt(model, this.point)(alone));
      else [constant, isWhole] = [constant - magnitudeOf(alone), false];
    }
    rowUses.forEach((_, row) => this.addRow(row));
    const made = this.tables.filter((table) => table !== undefined);
    for (const { scope, costs } of made) if (scope.length === 0) constant += costs[0];
    const tables = made.filter(({ scope }) => scope.length > 1).concat(shared);
    return { ...layout.variables, constant, unary, tables, rows, ceiling, isWhole, work: this.work };
  }

  /** Adds the coefficient to each entry at which the objective's literals from `start` to `end` all hold. */
  private addProduct(
    table: CostTable,
    coefficient: number,
    start: number,
    end: number,
    at: number,
    entry: number,
  ): void {
    if (at === table.scope.length) return void (table.costs[entry] += coefficient);
    const { sizes, ownerOf, valueOf } = this.layout.variables;
    const { literals } = this.layout.model.objective;
    const variable = table.scope[at];
    let low = 0;
    let high = sizes[variable] - 1;
    let excluded: number[] | undefined;
    for (let next = start; next < end; next++) {
      const binary = variableOf(literals[next]);
      if (ownerOf[binary] !== variable) continue;
      if (isComplemented(literals[next])) (excluded ??= []).push(valueOf[binary]);
      else {
        low = Math.max(low, valueOf[binary]);
        high = Math.min(high, valueOf[binary]);
      }
    }
    for (let value = low; value <= high; value++)
      if (!excluded?.includes(value))
        this.addProduct(table, coefficient, start, end, at + 1, entry + value * table.strides[at]);
  }

  private addRow(row: number): void {
    const use = this.layout.rowUses[row];
    switch (use) {
      case "table":
        return this.forbidViolations(row);
      case "side row":
        return this.addSideRow(row);
      case "group":
      case "ceiling":
      case "left out":
        return;
      default:
        return unreachable(use);
    }
  }

  private forbidViolations(row: number): void {
    const { model, scopeOfRow, variables } = this.layout;
    const table = this.tables[scopeOfRow[row]];
    if (table === undefined) return;
    const body = constraintBody(model, row);
    const literals = allLiterals(body);
    const room = literals.some((literal) => isDefinedTerm(variableOf(literal))) ? undefined : roundingRoom(model, row);
    if (room === undefined)
      return this.addByCases(table, literals, () => {
        const activity = exactEvaluatorAt(model, this.point)(body);
        return excessOver(model, row, 0, activity) === 0 && excessOver(model, row, 1, activity) === 0 ? 0 : Infinity;
      });
    const [lower, upper] = [model.constraints.lower[row] - room, model.constraints.upper[row] + room];
    const costOf = (activity: number): number => (activity < lower || activity > upper ? Infinity : 0);
    const hasGroups = variables.sizes.length < variables.ownerOf.length;
    if (hasGroups) return this.addByCases(table, literals, () => costOf(evaluatePolynomial(body, this.point)));
    const activities = tabulate(body, table.scope);
    for (let entry = 0; entry < activities.length; entry++) table.costs[entry] += costOf(activities[entry]);
    this.work += activities.length * (table.scope.length + 4);
  }

  /** Adds a function of the literals, which it reads from `point`. Values that they do not tell apart are one case. */
  private addByCases(table: CostTable, literals: Int32Array, costAtPoint: () => number): void {
    const { scope, strides, costs } = table;
    const { sizes, ownerOf, valueOf } = this.layout.variables;
    const support = this.layout.supportOf(literals);
    const named = scope.map((variable) => support.filter((binary) => ownerOf[binary] === variable));
    const chosen = scope.map(() => NONE);
    const spread = (cost: number, at: number, entry: number): void => {
      if (at === scope.length) return void (costs[entry] += cost);
      if (chosen[at] !== NONE) return spread(cost, at + 1, entry + strides[at] * valueOf[chosen[at]]);
      for (let value = 0; value < sizes[scope[at]]; value++)
        if (!named[at].some((binary) => valueOf[binary] === value)) spread(cost, at + 1, entry + strides[at] * value);
    };
    const choose = (at: number): void => {
      if (at === scope.length) {
        const cost = costAtPoint();
        this.work += 200 + 20 * support.length;
        return cost === 0 ? undefined : spread(cost, 0, 0);
      }
      for (const binary of named[at]) {
        this.point[(chosen[at] = binary)] = 1;
        choose(at + 1);
        this.point[binary] = 0;
      }
      chosen[at] = NONE;
      if (named[at].length < sizes[scope[at]]) choose(at + 1);
    };
    choose(0);
  }

  private addSideRow(row: number): void {
    const { model, scopes, scopeOfRow } = this.layout;
    const { sizes, ownerOf, valueOf } = this.layout.variables;
    const body = constraintBody(model, row);
    const members = scopes[scopeOfRow[row]].variables;
    const weights = new Map(members.map((variable) => [variable, new Float64Array(sizes[variable])]));
    allLiterals(body).forEach((literal, term) =>
      weights.get(ownerOf[variableOf(literal)])?.set([body.coefficients[term]], valueOf[variableOf(literal)]),
    );
    const room = roundingRoom(model, row) ?? Infinity;
    const [lower, upper] = [model.constraints.lower[row] - room, model.constraints.upper[row] + room];
    this.rows.push({ members, weights: [...weights.values()], lower, upper });
  }
}
