/** Puts functions of binaries in the place of the variables that stand for them. */
import { ConstraintList } from "../../model/constraint-list.js";
import { decimalProduct, decimalSum, denominatorOf } from "../../model/decimals.js";
import { operandsOf } from "../../model/defined-terms.js";
import { constraintBody, constraintCount, isBinary, variableCount, type Model } from "../../model/model.js";
import { PolynomialBuilder } from "../../model/polynomial-builder.js";
import {
  allLiterals,
  isComplemented,
  literalOf,
  termCount,
  termLiterals,
  variableOf,
  type Polynomial,
  type VariableId,
} from "../../model/polynomial.js";
import type { Definition, Product } from "../../model/recovered.js";
import { withoutVariables } from "../components.js";
import type { PassOptions, Reduction } from "../pass.js";
import { allowanceOf } from "./flips.js";
import { plusProducts } from "./products.js";

/** Of a definition with those of its factors put in. */
const MOST_PRODUCTS = 16;
const MOST_FACTORS = 16;
/** Of the number of terms. Gadgets in an objective of degree 2 never make more. */
const MOST_GROWTH = 4;
/** Sums of decimals with so many digits in all stay exact. */
const MOST_DIGITS = 1e12;

export type Expansions = ReadonlyMap<VariableId, readonly Product[]>;

/**
 * Each definition holds in some optimum, all at once, and implies its rows. Those that are circular or grow too long
 * are left out. For a file, each variable stays, tied by one row to the products that took its place.
 * A factor of a product gives way only to one product, unless the caller has counted the terms that sums would make.
 */
export function withDefinitions(
  model: Model,
  definitions: readonly Definition[],
  { keepsVariables }: PassOptions,
  hasCountedTerms = false,
): Reduction<Expansions> | undefined {
  const error = hasShortDecimals(model.objective) ? 0 : allowanceOf(model)?.error;
  const expansions = expand(model, definitions, hasCountedTerms);
  if (error === undefined || expansions.size === 0) return undefined;
  const recovered = definitions.filter(({ variable }) => expansions.has(variable));
  const implied = new Set(recovered.flatMap(({ rows }) => rows));

  const rows = new ConstraintList();
  const { lower, upper, names, lines } = model.constraints;
  function addRow(body: Polynomial, least: number, most: number, name = "", line = 0): void {
    const [low, high] = [least, most].map((side) => (Number.isFinite(side) ? decimalSum(side, -body.constant) : side));
    if (termCount(body) === 0 && low <= 0 && high >= 0) return;
    rows.terms.pushAll(body);
    rows.end(low, high, name, line);
  }
  for (let row = 0; row < constraintCount(model); row++) {
    if (implied.has(row)) continue;
    const body = constraintBody(model, row);
    if (!allLiterals(body).some((literal) => expansions.has(variableOf(literal)))) rows.copy(model, row);
    else addRow(substituted(body, expansions), lower[row], upper[row], names[row], lines[row]);
  }
  for (const [variable, sum] of keepsVariables ? expansions : []) {
    const body = new PolynomialBuilder().addLinear(1, variable);
    for (const { coefficient, literals } of sum) body.add(-coefficient, literals);
    addRow(body.finish(), 0, 0);
  }
  const whole = { ...model, objective: substituted(model.objective, expansions), constraints: rows.finish() };
  const smaller = keepsVariables ? { model: whole } : withoutVariables(whole, expansions.keys());
  return { ...smaller, undo: expansions, error, recovered };
}

export function undoDefinitions(expansions: Expansions, point: Float64Array): void {
  const isOn = (literal: number): boolean => point[variableOf(literal)] === (isComplemented(literal) ? 0 : 1);
  for (const [variable, sum] of expansions)
    point[variable] = sum.reduce(
      (total, { coefficient, literals }) => total + (literals.every(isOn) ? coefficient : 0),
      0,
    );
}

export function substituted(polynomial: Polynomial, expansions: Expansions): Polynomial {
  const changes: Product[] = [];
  for (let term = 0; term < termCount(polynomial); term++) {
    const literals = termLiterals(polynomial, term);
    if (!literals.some((literal) => expansions.has(variableOf(literal)))) continue;
    const product = { coefficient: polynomial.coefficients[term], literals: [...literals] };
    changes.push({ ...product, coefficient: -product.coefficient }, ...multipliedOut(product, expansions));
  }
  return plusProducts(polynomial, changes);
}

/** How many terms `substituted` makes, before they are added up; Infinity if they are far more than it has. */
export function termsAfter({ starts, literals }: Polynomial, expansions: Expansions): number {
  let count = 0;
  for (let term = 0; term + 1 < starts.length; term++) {
    let copies = 1;
    for (let at = starts[term]; at < starts[term + 1]; at++) {
      const sum = expansions.get(variableOf(literals[at]));
      if (sum !== undefined) copies *= sum.length + Number(isComplemented(literals[at]));
    }
    count += copies;
  }
  return count < MOST_GROWTH * starts.length ? count : Infinity;
}

function multipliedOut({ coefficient, literals }: Product, expansions: Expansions): Product[] {
  let products: Product[] = [{ coefficient, literals: [] }];
  for (const literal of literals) {
    const sum = expansions.get(variableOf(literal));
    const factor =
      sum === undefined
        ? [{ coefficient: 1, literals: [literal] }]
        : isComplemented(literal)
          ? [{ coefficient: 1, literals: [] }, ...sum.map((each) => ({ ...each, coefficient: -each.coefficient }))]
          : sum;
    products = products.flatMap((a) =>
      factor.map((b) => ({
        coefficient: decimalProduct(a.coefficient, b.coefficient),
        literals: [...new Set([...a.literals, ...b.literals])],
      })),
    );
  }
  return products;
}

/** Each definition in variables that have none, factors first. */
function expand(model: Model, definitions: readonly Definition[], hasCountedTerms: boolean): Expansions {
  const { isPinned, isFactor } = usesOf(model);
  const expansions = new Map<VariableId, readonly Product[]>();
  const waiting = new Map(definitions.map(({ variable }) => [variable, 0]));
  const users = new Map<VariableId, Definition[]>();
  const factorsOf = ({ sum }: Definition): number[] => [
    ...new Set(sum.flatMap((each) => each.literals.map(variableOf))),
  ];
  for (const definition of definitions) {
    const defined = factorsOf(definition).filter((factor) => waiting.has(factor));
    waiting.set(definition.variable, defined.length);
    for (const factor of defined)
      if (users.get(factor)?.push(definition) === undefined) users.set(factor, [definition]);
  }

  const ready = definitions.filter(({ variable }) => waiting.get(variable) === 0);
  for (const definition of ready) {
    const { variable, sum } = definition;
    const lengthOf = (literal: number): number => expansions.get(variableOf(literal))?.length ?? 0;
    const count = sum.reduce(
      (total, { literals }) =>
        total + literals.reduce((size, each) => size * Math.max(1, lengthOf(each) + Number(isComplemented(each))), 1),
      0,
    );
    const hasBinaryFactors = factorsOf(definition).every((factor) => expansions.has(factor) || isBinary(model, factor));
    if (
      !isPinned[variable] &&
      hasBinaryFactors &&
      count <= (isFactor[variable] && !hasCountedTerms ? 1 : MOST_PRODUCTS)
    ) {
      const products = sum.flatMap((product) => multipliedOut(product, expansions));
      if (products.every(({ literals }) => literals.length <= MOST_FACTORS)) expansions.set(variable, products);
    }
    for (const user of users.get(variable) ?? []) {
      waiting.set(user.variable, (waiting.get(user.variable) ?? 0) - 1);
      if (waiting.get(user.variable) === 0) ready.push(user);
    }
  }
  return expansions;
}

/** A pinned variable cannot be replaced exactly or briefly. A factor of a product can, but only by one product. */
export function usesOf(model: Model): { isPinned: Uint8Array; isFactor: Uint8Array } {
  const [isPinned, isFactor] = [new Uint8Array(variableCount(model)), new Uint8Array(variableCount(model))];
  const pinAll = (polynomial: Polynomial): void => {
    for (const literal of allLiterals(polynomial)) isPinned[variableOf(literal)] = 1;
  };
  model.definedTerms.flatMap(operandsOf).forEach(pinAll);
  for (let row = 0; row < constraintCount(model); row++)
    if (denominatorOfRow(model, row) === 0) pinAll(constraintBody(model, row));
  for (const { starts, literals, coefficients } of [model.objective, model.constraints.terms]) {
    for (let term = 0; term < coefficients.length; term++) {
      if (starts[term + 1] - starts[term] === 1) continue;
      for (let at = starts[term]; at < starts[term + 1]; at++)
        (literals[at] === literalOf(variableOf(literals[at])) ? isFactor : isPinned)[variableOf(literals[at])] = 1;
    }
  }
  return { isPinned, isFactor };
}

/** The power of ten that makes a row and its sides whole, or 0 if they have too many digits. */
export function denominatorOfRow({ constraints }: Model, row: number): number {
  const { terms, firstTerm, lower, upper, exactSides } = constraints;
  if (exactSides?.has(2 * row) || exactSides?.has(2 * row + 1)) return 0;
  const sides = [lower[row], upper[row]].filter(Number.isFinite);
  return commonDenominator(terms, firstTerm[row], firstTerm[row + 1], sides);
}

function hasShortDecimals(polynomial: Polynomial): boolean {
  const { constant, exactConstant } = polynomial;
  return exactConstant === undefined && commonDenominator(polynomial, 0, termCount(polynomial), [constant]) > 0;
}

function commonDenominator(
  { coefficients, exact, starts }: Polynomial,
  first: number,
  end: number,
  more: number[],
): number {
  let [denominator, size] = [1, 0];
  for (let term = first; term < end + more.length; term++) {
    const value = term < end ? coefficients[term] : more[term - end];
    denominator = Math.max(
      denominator,
      term < end && exact?.has(starts[term]) ? Infinity : denominatorOf(value) || Infinity,
    );
    size += Math.abs(value);
  }
  return denominator * size < MOST_DIGITS ? denominator : 0;
}
