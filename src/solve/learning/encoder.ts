/**
 * Writes a model of binaries, bounded integers and minima as clauses and rows. The model's binaries keep their numbers.
 * An integer or a minimum is a sum of new literals: ordered steps if its range is short, and otherwise bits. A product is
 * a new literal. Each feasible point of the model extends to a solution, in which every new literal has its meaning.
 */
import { denominatorOf } from "../../model/decimals.js";
import { operandsOf } from "../../model/defined-terms.js";
import {
  constraintBody,
  definedTermOf,
  FIRST_DEFINED,
  isBinary,
  isDefinedTerm,
  variableCount,
  type Model,
} from "../../model/model.js";
import {
  complementOf,
  literalOf,
  termCount,
  variableOf,
  type Literal,
  type Polynomial,
} from "../../model/polynomial.js";
import { keepsSquares } from "../../model/squares.js";
import { TermIndex } from "../../model/term-index.js";
import { ClauseList, RowList, type Weighted } from "./formula.js";
import { TRUE } from "./propagation.js";

export const MOST_STEPS = 32;
const MOST_LITERALS = 2e6;
const WORK_PER_LITERAL = 600;
/** Of a polynomial in whole units. That leaves room for the complements and the clauses that are made from it. */
const MOST_MAGNITUDE = 2 ** 48;
/** Of an integer's bounds, and of the numbers in a minimum. */
const MOST_WHOLE = 2 ** 30;

/** constant + Σ terms, on distinct variables. */
export interface Sum {
  readonly constant: number;
  readonly terms: readonly Weighted[];
}

/** Times `scale` and rounded, a polynomial's numbers are whole. Its value is then off by at most `error` units. */
export interface Units {
  readonly scale: number;
  readonly error: number;
}

export function workOfEncoding(model: Model): number {
  return WORK_PER_LITERAL * encodedLiteralCount(model);
}

/** A term with an integer or a minimum comes once for each literal of that, and so does each piece of a minimum. */
function encodedLiteralCount(model: Model): number {
  const { variables, definedTerms, objective, constraints } = model;
  const widthOf = (id: number): number => {
    const term = isDefinedTerm(id) ? definedTermOf(model, id) : undefined;
    const range = term ? term.upper - term.lower : variables.upper[id] - variables.lower[id];
    return range <= MOST_STEPS ? Math.max(1, range) : Math.log2(Math.min(2 * range, MOST_MAGNITUDE));
  };
  const countIn = ({ starts, literals }: Polynomial): number => {
    let count = 0;
    for (let term = 0; term + 1 < starts.length; term++) {
      let copies = 1;
      for (let at = starts[term]; at < starts[term + 1]; at++) copies *= widthOf(variableOf(literals[at]));
      count += copies * (starts[term + 1] - starts[term]);
    }
    return count;
  };
  return definedTerms.reduce(
    (count, term, at) => operandsOf(term).reduce((sum, own) => sum + countIn(own) + widthOf(FIRST_DEFINED + at), count),
    countIn(objective) + countIn(constraints.terms),
  );
}

export function canEncode(model: Model): boolean {
  const { variables, definedTerms } = model;
  const isShort = (value: number): boolean => Number.isInteger(value) && Math.abs(value) <= MOST_WHOLE;
  const isWhole = (piece: Polynomial): boolean =>
    isShort(piece.constant) && piece.coefficients.every(isShort) && !hasLostDigits(piece) && !keepsSquares(piece);
  const { kinds, lower, upper } = variables;
  return (
    kinds.every((kind, at) => kind !== "continuous" && isShort(lower[at]) && isShort(upper[at])) &&
    definedTerms.every((term) => term.kind === "minimum" && operandsOf(term).every(isWhole)) &&
    encodedLiteralCount(model) <= MOST_LITERALS
  );
}

function hasLostDigits({ exact, exactConstant, starts }: Polynomial): boolean {
  return exactConstant !== undefined || (exact !== undefined && starts.subarray(0, -1).some((at) => exact.has(at)));
}

export class Encoder {
  readonly clauses: ClauseList;
  readonly rows = new RowList();
  /** The value of each integer and defined term, by its id. */
  readonly values = new Map<number, Sum>();
  /** Set if some range is too wide for exact sums. The encoding is then of no use. */
  isTooWide = false;
  private readonly products = new TermIndex();
  private readonly productLiterals: Literal[] = [];

  /** For a model that `canEncode` accepts. The objective is left to the caller. */
  constructor(readonly model: Model) {
    const { variables, definedTerms, constraints } = model;
    this.clauses = new ClauseList(variableCount(model));
    variables.kinds.forEach((_, variable) => {
      if (isBinary(model, variable)) return;
      this.values.set(variable, this.newInteger(variables.lower[variable], variables.upper[variable]));
      this.clauses.add([literalOf(variable, true)]);
    });
    definedTerms.forEach((term, at) => this.values.set(FIRST_DEFINED + at, this.newMinimum(operandsOf(term))));
    for (let row = 0; row < constraints.lower.length; row++) {
      const body = constraintBody(model, row);
      const sides = [constraints.lower[row], constraints.upper[row]];
      const hasLongSide = constraints.exactSides?.has(2 * row) || constraints.exactSides?.has(2 * row + 1);
      const { scale, error } = this.unitsOf(body, sides.filter(Number.isFinite), hasLongSide);
      const sum = this.sumOf(body, scale);
      if (sides[1] < Infinity) this.addRow(sum, Math.round(sides[1] * scale) + error);
      if (sides[0] > -Infinity) this.addRow(difference(NOTHING, sum), error - Math.round(sides[0] * scale));
    }
  }

  /** The model's point at a solution, which is given as the value of each literal. */
  pointAt(solution: Int8Array): Float64Array {
    return this.model.variables.lower.map((_, variable) => {
      const integer = this.values.get(variable);
      return integer ? sumAt(integer, solution) : Number(solution[literalOf(variable)] === TRUE);
    });
  }

  /** Decimals are made whole by a power of ten, with no error. Other numbers get as fine a unit as doubles can add. */
  unitsOf(polynomial: Polynomial, sides: readonly number[] = [], hasLongSide = false): Units {
    let [magnitude, reaches] = [0, 0];
    let denominator = hasLongSide || hasLostDigits(polynomial) ? Infinity : 1;
    const note = (value: number, reach: number): void => {
      magnitude += Math.abs(value) * reach;
      reaches += reach;
      denominator = Math.max(denominator, denominatorOf(value) || Infinity);
    };
    const { coefficients, starts, literals } = polynomial;
    for (const side of sides) note(side, 1);
    for (let term = 0; term < coefficients.length; term++) {
      let reach = 1;
      for (let at = starts[term]; at < starts[term + 1] && this.values.size > 0; at++) {
        const value = this.values.get(variableOf(literals[at]));
        if (value !== undefined) reach += magnitudeOf(value);
      }
      note(coefficients[term], reach);
    }
    if (magnitude * denominator <= MOST_MAGNITUDE) return { scale: denominator, error: 0 };
    if (!(reaches < MOST_MAGNITUDE && magnitude < Infinity)) this.isTooWide = true;
    // Each number is rounded by half a unit, and all that the model forgives in their last digits is under one.
    const exponent = Math.min(1000, Math.floor(Math.log2(MOST_MAGNITUDE / magnitude)));
    return { scale: 2 ** exponent, error: Math.ceil(reaches / 2) + 1 };
  }

  /** Visits the terms of scale · polynomial without its constant, as whole weights on ascending lists of literals. */
  forEachProduct(polynomial: Polynomial, scale: number, visit: (weight: number, literals: Literal[]) => void): void {
    const { coefficients, starts, literals } = polynomial;
    for (let term = 0; term < termCount(polynomial); term++) {
      const weight = Math.round(coefficients[term] * scale);
      const factors: Literal[] = [];
      let value: Sum | undefined;
      for (let at = starts[term]; at < starts[term + 1]; at++) {
        const id = variableOf(literals[at]);
        if (isDefinedTerm(id) || !isBinary(this.model, id)) value = this.values.get(id);
        else factors.push(literals[at]);
      }
      visit(weight * (value?.constant ?? 1), factors);
      for (const part of value?.terms ?? []) visit(weight * part.weight, [...factors, part.literal]);
    }
  }

  /** A literal that equals the product of one or more. */
  productOf(factors: readonly Literal[]): Literal {
    if (factors.length === 1) return factors[0];
    const place = this.products.intern(factors);
    if (place < this.productLiterals.length) return this.productLiterals[place];
    const product = this.clauses.newLiteral();
    for (const factor of factors) this.clauses.add([complementOf(product), factor]);
    this.clauses.add([product, ...factors.map(complementOf)]);
    this.productLiterals.push(product);
    return product;
  }

  private sumOf(polynomial: Polynomial, scale: number): Sum {
    const terms: Weighted[] = [];
    let constant = Math.round(polynomial.constant * scale);
    this.forEachProduct(polynomial, scale, (weight, factors) => {
      if (factors.length === 0) constant += weight;
      else if (weight !== 0) terms.push({ literal: this.productOf(factors), weight });
    });
    return { constant, terms: this.values.size > 0 ? merged(terms) : terms };
  }

  private addRow({ constant, terms }: Sum, limit: number): void {
    this.rows.add(terms, limit - constant, this.clauses);
  }

  private newInteger(lower: number, upper: number): Sum {
    const range = upper - lower;
    const terms: Weighted[] = [];
    if (range <= MOST_STEPS) {
      while (terms.length < range) terms.push({ literal: this.clauses.newLiteral(), weight: 1 });
      for (let at = 1; at < range; at++) this.clauses.add([terms[at - 1].literal, complementOf(terms[at].literal)]);
    } else
      for (let weight = 1; weight <= range; weight *= 2) terms.push({ literal: this.clauses.newLiteral(), weight });
    this.rows.add(terms, range, this.clauses);
    return { constant: lower, terms };
  }

  /** It is at most each piece, and at least one that is chosen. */
  private newMinimum(given: readonly Polynomial[]): Sum {
    const pieces = given.map((piece) => this.sumOf(piece, 1));
    this.isTooWide ||= given.some((piece) => this.unitsOf(piece, [piece.constant]).error > 0);
    if (this.isTooWide) return NOTHING;
    const leastOf = (pick: typeof Math.min): number =>
      pieces.reduce((least, piece) => Math.min(least, endOf(piece, pick)), Infinity);
    const value = this.newInteger(leastOf(Math.min), leastOf(Math.max));
    const choices = pieces.map((piece) => {
      const [excess, literal] = [difference(piece, value), this.clauses.newLiteral()];
      const most = Math.max(0, endOf(excess, Math.max));
      this.addRow(difference(value, piece), 0);
      this.addRow({ ...excess, terms: [...excess.terms, { literal, weight: most }] }, most);
      return literal;
    });
    this.clauses.add(choices);
    return value;
  }
}

const NOTHING: Sum = { constant: 0, terms: [] };

export function sumAt({ constant, terms }: Sum, solution: Int8Array): number {
  return terms.reduce((sum, { literal, weight }) => sum + (solution[literal] === TRUE ? weight : 0), constant);
}

/** For sums with no variable in common. */
function difference(a: Sum, b: Sum): Sum {
  const negated = b.terms.map(({ literal, weight }) => ({ literal, weight: -weight }));
  return { constant: a.constant - b.constant, terms: [...a.terms, ...negated] };
}

/** None of the literals is a complement. */
function merged(terms: readonly Weighted[]): Weighted[] {
  const weights = new Map<Literal, number>();
  for (const { literal, weight } of terms) weights.set(literal, (weights.get(literal) ?? 0) + weight);
  return Array.from(weights, ([literal, weight]) => ({ literal, weight }));
}

function endOf({ constant, terms }: Sum, pick: typeof Math.min): number {
  return terms.reduce((sum, { weight }) => sum + pick(0, weight), constant);
}

function magnitudeOf({ constant, terms }: Sum): number {
  return terms.reduce((sum, { weight }) => sum + Math.abs(weight), Math.abs(constant));
}
