/**
 * What bounders and heuristics on binaries can see of a model. A small integer k is written as its lower bound plus
 * steps, of which step t is 1 once k is t above that bound, and so are its products with another. Other integers
 * and continuous variables are left out, with the terms that hold them, and their rows are widened by those terms' ranges.
 */
import { ConstraintList } from "../../model/constraint-list.js";
import { operandsOf } from "../../model/defined-terms.js";
import {
  constraintBody,
  constraintCount,
  FIRST_DEFINED,
  hasOnlyBinaries,
  isBinary,
  isDefinedTerm,
  literalCount,
  variableCount,
  type Model,
} from "../../model/model.js";
import { PolynomialBuilder } from "../../model/polynomial-builder.js";
import {
  allLiterals,
  isComplemented,
  literalOf,
  termCount,
  TermList,
  termLiterals,
  variableOf,
  type Literal,
  type Polynomial,
  type VariableId,
} from "../../model/polynomial.js";
import { splitModel } from "../../passes/components.js";
import { Ranges, type Box } from "./ranges.js";
import { isShort, minimaInSteps, type Steps, type StepTerms } from "./step-tables.js";

const MOST_STEPS = 16;
/** With more variables left out than one for so many binaries, the binary part says too little. */
const BINARIES_PER_OTHER = 8;
/** The steps may add so many factors, and as many again as the model has. */
const MOST_NEW_LITERALS = 100_000;

export interface BinaryPart {
  /** The model with the steps as further variables, and the rows that tie them to their integers. The kernel works on it. */
  readonly extended: Model;
  /** The steps of each small integer. */
  readonly steps: Steps;
  readonly minima: ReadonlyMap<number, StepTerms>;
  /** On binaries alone. */
  readonly model: Model;
  /** The number of each of those in `extended`. */
  readonly variables: Int32Array;
  /** For each of its rows, the row that it says in full; −1 if it was widened. */
  readonly rowSources: readonly number[];
  /** The literal of `model` for one of `extended`; undefined if it has none. */
  readonly literalFor: (literal: Literal) => Literal | undefined;
}

type Written = Pick<BinaryPart, "extended" | "steps" | "minima">;

const known = new WeakMap<Model, BinaryPart | undefined>();

export function binaryPartOf(model: Model): BinaryPart | undefined {
  if (!known.has(model)) known.set(model, findBinaryPart(model));
  return known.get(model);
}

function findBinaryPart(model: Model): BinaryPart | undefined {
  const all = Int32Array.from(model.variables.kinds.keys());
  if (hasOnlyBinaries(model)) {
    const rowSources = [...model.constraints.lower.keys()];
    const [steps, minima] = [new Map(), new Map()];
    return { extended: model, steps, minima, model, variables: all, rowSources, literalFor: (literal) => literal };
  }
  const steps = stepsOf(model);
  const extended = withSteps(model, steps);
  const variables = Int32Array.from(extended.variables.kinds.keys()).filter((id) => isBinary(extended, id));
  const others = variableCount(extended) - variables.length - steps.size;
  if (variables.length === 0 || BINARIES_PER_OTHER * (others - 1) > variables.length) return undefined;

  const written = { extended, steps, minima: minimaInSteps(model, steps) };
  const isOnBinaries = onBinariesIn(extended);
  const ranges = new Ranges(extended, extended.variables);
  ranges.updateDefinedTerms();
  const rows = new ConstraintList();
  const rowSources: number[] = [];
  for (let row = 0; row < constraintCount(model); row++) {
    const body = constraintBody(model, row);
    if (isOnBinaries(allLiterals(body))) {
      rows.copy(model, row);
      rowSources.push(row);
      continue;
    }
    const [kept, left] = partition(inSteps(written, [[1, body]]), isOnBinaries);
    const isExact = termCount(left) === 0 && isSumOfIntegers(written, body);
    ranges.ofTerms(left);
    const room = isExact ? 0 : roundingInSteps(written, body);
    const [least, most] = isExact ? [left.constant, left.constant] : [ranges.low - room, ranges.high + room];
    const [lower, upper] = [model.constraints.lower[row] - most, model.constraints.upper[row] - least];
    ranges.ofTerms(kept);
    if (termCount(kept) === 0 || (lower <= ranges.low && ranges.high <= upper)) continue;
    rows.terms.pushAll(kept);
    rows.end(isExact ? lower : outwards(lower, -1), isExact ? upper : outwards(upper, 1));
    rowSources.push(isExact ? row : -1);
  }
  const [objective] = partition(inSteps(written, [[1, model.objective]]), isOnBinaries);
  const { model: binary, kept } = onBinaries({ ...extended, objective, constraints: rows.finish() });
  const numbers = new Map(
    kept.map((id, at) => [id, at < variables.length ? at : FIRST_DEFINED + at - variables.length]),
  );
  const literalFor = (literal: Literal): Literal | undefined => {
    const id = numbers.get(variableOf(literal));
    return id === undefined ? undefined : literalOf(id, isComplemented(literal));
  };
  return { ...written, model: binary, variables, rowSources, literalFor };
}

function outwards(side: number, sign: number): number {
  return side + sign * 4 * Number.EPSILON * Math.abs(side);
}

function stepsOf(model: Model): Map<number, number[]> {
  const { kinds, lower, upper } = model.variables;
  const steps = new Map<number, number[]>();
  let next = variableCount(model);
  kinds.forEach((kind, variable) => {
    const length = upper[variable] - lower[variable];
    const isSmall = length >= 0 && length <= MOST_STEPS && [lower, upper].every((ends) => isShort(ends[variable]));
    if (kind === "integer" && isSmall)
      steps.set(
        variable,
        Array.from({ length }, () => next++),
      );
  });
  let added = 0;
  for (const polynomial of [model.objective, model.constraints.terms])
    for (const literal of allLiterals(polynomial)) added += 2 * (steps.get(variableOf(literal))?.length ?? 0);
  return added <= MOST_NEW_LITERALS + literalCount(model) ? steps : new Map();
}

function withSteps(model: Model, steps: BinaryPart["steps"]): Model {
  if (steps.size === 0) return model;
  const { names, kinds, lower, upper } = model.variables;
  const added = [...steps].flatMap(([integer, own]) =>
    own.map((_, at) => `${names[integer]} > ${lower[integer] + at}`),
  );
  const rows = new ConstraintList();
  for (let row = 0; row < constraintCount(model); row++) rows.copy(model, row);
  for (const [integer, own] of steps) {
    rows.terms.pushLinear(1, integer);
    for (const step of own) rows.terms.pushLinear(-1, step);
    rows.end(lower[integer], lower[integer]);
    for (const step of own.slice(1)) {
      rows.terms.pushLinear(1, step - 1);
      rows.terms.pushLinear(-1, step);
      rows.end(0, Infinity);
    }
  }
  const variables = {
    names: [...names, ...added],
    kinds: [...kinds, ...added.map(() => "binary" as const)],
    lower: Float64Array.from([...lower, ...added.map(() => 0)]),
    upper: Float64Array.from([...upper, ...added.map(() => 1)]),
  };
  return { ...model, variables, constraints: rows.finish() };
}

/** Σ weight · polynomial, with each small integer written in its steps. `roundingInSteps` bounds the error. */
export function inSteps(
  { extended, steps, minima }: Written,
  parts: readonly (readonly [weight: number, polynomial: Polynomial])[],
): Polynomial {
  const sum = new PolynomialBuilder();
  for (const [weight, polynomial] of parts) {
    sum.addConstant(weight * polynomial.constant);
    polynomial.coefficients.forEach((coefficient, term) => {
      const literals = termLiterals(polynomial, term);
      const expansion = minima.get(variableOf(literals[literals.length - 1]));
      for (const [factor, own] of expansion ?? [])
        sum.add(weight * coefficient * factor, [...literals.subarray(0, -1), ...own]);
      if (expansion) return;
      const place = steps.size === 0 ? -1 : literals.findIndex((literal) => steps.has(variableOf(literal)));
      if (place < 0) return void sum.add(weight * coefficient, literals);
      const integer = variableOf(literals[place]);
      sum.add(weight * coefficient * extended.variables.lower[integer], [...literals].toSpliced(place, 1));
      for (const step of steps.get(integer) ?? []) sum.add(weight * coefficient, literals.with(place, literalOf(step)));
    });
  }
  return sum.finish();
}

/**
 * How far `inSteps` may move a polynomial's value within the box: a few roundings of each product and sum. An
 * infinite end does not count, since a term that keeps one is not added to another.
 */
export function roundingInSteps(
  { extended: model, minima }: Written,
  polynomial: Polynomial,
  box: Box = model.variables,
): number {
  const reachOf = (id: number): number => {
    const expansion = minima.get(id);
    if (expansion) return expansion.reduce((reach, [factor]) => reach + 2 * Math.abs(factor), 0);
    const term = isDefinedTerm(id) ? model.definedTerms[id - FIRST_DEFINED] : undefined;
    const ends = term ? [term.lower, term.upper] : [box.lower[id], box.upper[id]];
    return ends.reduce((reach, end) => (Number.isFinite(end) ? reach + 2 * Math.abs(end) : reach), 0);
  };
  let size = Math.abs(polynomial.constant);
  polynomial.coefficients.forEach((coefficient, term) => {
    const wide = termLiterals(polynomial, term).find((literal) => !isBinary(model, variableOf(literal)));
    size += Math.abs(coefficient) * (wide === undefined ? 1 : 1 + reachOf(variableOf(wide)));
  });
  return 16 * Number.EPSILON * size;
}

/** Such a row is written in steps with no rounding at all. */
function isSumOfIntegers(written: Written, body: Polynomial): boolean {
  return !body.exact?.size && body.coefficients.every(isShort) && roundingInSteps(written, body) < 1e-3;
}

/** The terms that pass the test, and then the others with the constant. */
export function partition(polynomial: Polynomial, passes: (literals: Int32Array) => boolean): [Polynomial, Polynomial] {
  const [kept, left] = [new TermList(), new TermList()];
  for (let term = 0; term < termCount(polynomial); term++)
    (passes(termLiterals(polynomial, term)) ? kept : left).pushTermOf(polynomial, term);
  return [kept.toPolynomial(), left.toPolynomial(polynomial.constant)];
}

/** Whether factors are binaries, or defined terms that depend on binaries alone. */
function onBinariesIn(model: Model): (literals: Int32Array) => boolean {
  const ofDefined: boolean[] = [];
  const isOnBinaries = (literals: Int32Array): boolean =>
    literals.every((literal) => {
      const id = variableOf(literal);
      return isDefinedTerm(id) ? ofDefined[id - FIRST_DEFINED] : isBinary(model, id);
    });
  for (const term of model.definedTerms)
    ofDefined.push(operandsOf(term).every((operand) => isOnBinaries(allLiterals(operand))));
  return isOnBinaries;
}

/** A model whose objective and rows use only binaries, without its other variables and its unused defined terms. */
export function onBinaries(model: Model): { model: Model; kept: VariableId[] } {
  const size = variableCount(model);
  const labels = new Int32Array(size + model.definedTerms.length).map((_, at) =>
    at < size && isBinary(model, at) ? 0 : 1,
  );
  const use = (polynomial: Polynomial): void => {
    for (const literal of allLiterals(polynomial))
      if (isDefinedTerm(variableOf(literal))) labels[size + variableOf(literal) - FIRST_DEFINED] = 0;
  };
  use(model.objective);
  use(model.constraints.terms);
  for (let at = model.definedTerms.length - 1; at >= 0; at--)
    if (labels[size + at] === 0) operandsOf(model.definedTerms[at]).forEach(use);
  const kept = [...labels.keys()]
    .filter((at) => labels[at] === 0)
    .map((at) => (at < size ? at : FIRST_DEFINED + at - size));
  return { model: labels.includes(1) ? splitModel(model, { labels, count: 2 })[0].model : model, kept };
}
