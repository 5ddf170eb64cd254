/** The model that is left when all but some variables keep a point's values. It is worked out in doubles, and proves nothing. */
import { polynomialBounds } from "../../../model/bounds.js";
import { ConstraintList } from "../../../model/constraint-list.js";
import { decimalProduct, decimalSum } from "../../../model/decimals.js";
import { operandsOf, withOperands, type DefinedTerm, type TableTerm } from "../../../model/defined-terms.js";
import { evaluatorAt } from "../../../model/evaluate.js";
import {
  constraintBody,
  constraintCount,
  definedTermOf,
  FIRST_DEFINED,
  hasOnlyBinaries,
  isDefinedTerm,
  type Model,
  type Scope,
} from "../../../model/model.js";
import { PolynomialBuilder } from "../../../model/polynomial-builder.js";
import {
  isComplemented,
  literalOf,
  termCount,
  TermList,
  variableOf,
  type Polynomial,
} from "../../../model/polynomial.js";
import { withoutUnusedTerms } from "../../../model/unused-terms.js";
import { selectVariables } from "../../../passes/components.js";
import type { Solved, Turn } from "../heuristic.js";
import type { Meter } from "../../../base/meter.js";

/** The work for one sub-model. With other variables than binaries it needs the mixed-integer solver, which is slow to start. */
const SOLVING = { onBinaries: 3e7, mixed: 6e8 };
const WORK = { variable: 20, row: 300, termRead: 15, termWritten: 150 };
const FIXED = -1;
/** These speak of the model's own rows and variables. */
const NO_HISTORY = {
  written: undefined,
  lets: undefined,
  recovery: undefined,
  addedRows: undefined,
  labels: undefined,
};

export function workOfSolving(model: Model): number {
  return hasOnlyBinaries(model) ? SOLVING.onBinaries : SOLVING.mixed;
}

/** The point is the start with the best values found for the free variables. */
export async function solveFor(
  model: Model,
  start: Float64Array,
  free: Int32Array,
  turn: Pick<Turn, "solve">,
): Promise<Solved> {
  const meter = { work: 0 };
  const subModel = subModelOf(model, start, free, meter);
  const values = Float64Array.from(free, (variable) => start[variable]);
  const { point: found, isProven, work } = await turn.solve(subModel, values, workOfSolving(model));
  const point = start.slice();
  found?.forEach((value, at) => (point[free[at]] = value));
  return { point: found && point, isProven, work: work + meter.work };
}

export function continuousIn({ variables: { kinds } }: Model): Int32Array {
  return Int32Array.from(kinds.keys()).filter((variable) => kinds[variable] === "continuous");
}

/** `free` ascends. The objective lacks its constant, and a row that can no longer be broken is left out. */
export function subModelOf(model: Model, point: Float64Array, free: Int32Array, meter: Meter): Model {
  const substitution = new Substitution(model, point, free, meter);
  const objective = { ...substitution.into(model.objective), constant: 0 };
  const rows = new ConstraintList();
  for (let row = 0; row < constraintCount(model); row++) {
    const body = substitution.into(constraintBody(model, row));
    const [lower, upper] = [model.constraints.lower[row], model.constraints.upper[row]];
    const range = polynomialBounds(substitution, body);
    if (termCount(body) === 0 || (range.lower >= lower && range.upper <= upper)) continue;
    const side = (own: number): number => (Number.isFinite(own) ? decimalSum(own, -body.constant) : own);
    rows.terms.pushAll(body);
    rows.end(side(lower), side(upper));
  }
  meter.work += WORK.variable * point.length + WORK.row * constraintCount(model);
  const { variables, definedTerms } = substitution;
  const left = { ...model, variables, definedTerms, objective, constraints: rows.finish(), ...NO_HISTORY };
  return definedTerms.length > 0 ? withoutUnusedTerms(left) : left;
}

class Substitution implements Scope {
  readonly variables: Model["variables"];
  readonly definedTerms: DefinedTerm[] = [];
  private readonly numbers: Int32Array;
  /** Of the defined terms that have been met: their new id, or FIXED with their value. */
  private readonly defined = new Map<number, { id: number; value: number }>();
  /** The places in a table's group whose binaries may be 1. */
  private readonly possible = new Map<Int32Array, number[]>();
  private readonly evaluate: (polynomial: Polynomial) => number;
  private readonly builders: PolynomialBuilder[] = [];

  constructor(
    private readonly model: Model,
    private readonly point: Float64Array,
    free: Int32Array,
    private readonly meter: Meter,
  ) {
    this.variables = selectVariables(model.variables, free);
    this.numbers = new Int32Array(point.length).fill(FIXED);
    free.forEach((variable, at) => (this.numbers[variable] = at));
    this.evaluate = evaluatorAt(model, point);
  }

  into(polynomial: Polynomial): Polynomial {
    const { numbers, point, meter } = this;
    const { coefficients, starts, literals } = polynomial;
    const sum = (this.builders.pop() ?? new PolynomialBuilder()).addConstant(polynomial.constant);
    const left: number[] = [];
    for (let term = 0; term < coefficients.length; term++) {
      let coefficient = coefficients[term];
      let count = 0;
      for (let at = starts[term]; at < starts[term + 1] && coefficient !== 0; at++) {
        const old = variableOf(literals[at]);
        const own = isDefinedTerm(old) ? definedTermOf(this.model, old) : undefined;
        if (own?.kind === "table") {
          this.addTable(sum, coefficient, own);
          coefficient = 0;
          break;
        }
        const made = own && this.definedTerm(old, own);
        const id = made ? made.id : numbers[old];
        const value = made ? made.value : isComplemented(literals[at]) ? 1 - point[old] : point[old];
        if (id !== FIXED) left[count++] = literalOf(id, isComplemented(literals[at]));
        else if (value !== 1) coefficient = value === 0 ? 0 : decimalProduct(coefficient, value);
      }
      if (coefficient === 0) continue;
      sum.add(coefficient, left, 0, count);
      meter.work += WORK.termWritten;
    }
    meter.work += WORK.termRead * coefficients.length;
    const result = sum.finish();
    this.builders.push(sum);
    return result;
  }

  private definedTerm(old: number, term: DefinedTerm): { id: number; value: number } {
    let made = this.defined.get(old);
    if (made !== undefined) return made;
    const left = withOperands(term, (operand) => this.into(operand));
    if (operandsOf(left).some((operand) => termCount(operand) > 0))
      made = { id: FIRST_DEFINED + this.definedTerms.push(left) - 1, value: NaN };
    else {
      const alone = new TermList();
      alone.pushLinear(1, old);
      made = { id: FIXED, value: this.evaluate(alone.toPolynomial()) };
    }
    this.meter.work += 5 * WORK.row;
    this.defined.set(old, made);
    return made;
  }

  private addTable(sum: PolynomialBuilder, weight: number, { rows, columns, entries }: TableTerm): void {
    const inColumns = this.possibleIn(columns);
    for (const row of this.possibleIn(rows))
      for (const column of inColumns) {
        const left = [this.numbers[rows[row]], this.numbers[columns[column]]].filter((id) => id !== FIXED);
        const entry = entries[row * columns.length + column];
        if (left.length > 0)
          sum.add(
            decimalProduct(weight, entry),
            left.map((id) => literalOf(id)),
          );
        this.meter.work += WORK.termWritten;
      }
  }

  private possibleIn(group: Int32Array): number[] {
    const isPossible = (at: number): boolean => this.numbers[group[at]] !== FIXED || this.point[group[at]] === 1;
    const places = this.possible.get(group) ?? [...group.keys()].filter(isPossible);
    this.possible.set(group, places);
    return places;
  }
}
