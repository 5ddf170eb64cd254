/** Reads an objective as linear costs, concave functions of sums, and rewards max w·x. */
import { UnionFind } from "../../../base/union-find.js";
import { definedTermOf, isDefinedTerm, variableCount, type Model } from "../../../model/model.js";
import {
  allLiterals,
  isComplemented,
  literalOf,
  termCount,
  termLiterals,
  variableOf,
} from "../../../model/polynomial.js";
import { shapeOfProduct } from "../../../model/submodular/shape.js";
import { valueAtSum, type ConcaveTerm, type MaximumTerm, type SubmodularTerm } from "../../../model/submodular/term.js";
import { isProductOfAtMost } from "../coverage.js";

/** Each further term multiplies the work on a pool by about the logarithm of its size. */
const TERMS_OF_POOL = 4;

/** constant + costs · x + Σ terms − Σ rewards. No variable is in both a term and a reward. */
export interface Costs {
  /** The value with all variables at 0. */
  readonly constant: number;
  readonly costs: number[];
  readonly terms: ConcaveTerm[];
  readonly rewards: MaximumTerm[];
}

/** A term of the objective, as constant + costs · variables + a concave term, or the same less a reward. */
interface Reading {
  readonly constant: number;
  readonly variables: ArrayLike<number>;
  readonly costs: ArrayLike<number>;
  readonly term: SubmodularTerm;
}

/** A term that cannot be read counts as its least value. */
export function costsOf(model: Model): Costs {
  const { objective } = model;
  const readings = readingsOf(model);
  const costs = new Array<number>(variableCount(model)).fill(0);
  const terms: ConcaveTerm[] = [];
  const rewards: MaximumTerm[] = [];
  let { constant } = objective;
  objective.coefficients.forEach((coefficient, at) => {
    const [literals, reading] = [termLiterals(objective, at), readings.get(at)];
    if (isProductOfAtMost(1, literals)) costs[variableOf(literals[0])] += coefficient;
    else if (reading === undefined) constant += leastValueOf(model, coefficient, literals);
    else {
      const { variables, term } = reading;
      constant += reading.constant + (term.kind === "maximum" ? 0 : valueAtSum(term, 0));
      for (let place = 0; place < variables.length; place++) costs[variables[place]] += reading.costs[place];
      if (term.literals.length === 0) return;
      if (term.kind === "maximum") rewards.push(term);
      else terms.push(term);
    }
  });
  return { constant, costs, terms, rewards };
}

/** The terms that are not linear and can be used together, by their places in the objective. */
export function readingsOf(model: Model): Map<number, Reading> {
  const { objective } = model;
  const concave: [number, Reading][] = [];
  const rewards: [number, Reading][] = [];
  for (let at = 0; at < termCount(objective); at++) {
    const literals = termLiterals(objective, at);
    const reading = isProductOfAtMost(1, literals) ? undefined : read(model, objective.coefficients[at], literals);
    if (reading !== undefined) (reading.term.kind === "maximum" ? rewards : concave).push([at, reading]);
  }
  const sizeOf = (list: [number, Reading][]): number =>
    list.reduce((sum, [, { term }]) => sum + term.literals.length, 0);
  // Where the two kinds share a variable, the kind of which the model has more keeps it.
  const [first, second] = sizeOf(rewards) > sizeOf(concave) ? [rewards, concave] : [concave, rewards];
  const claimed = new Set(first.flatMap(([, { term }]) => term.literals));
  const kept = [...first, ...second.filter(([, { term }]) => !term.literals.some((literal) => claimed.has(literal)))];

  const pools = new UnionFind(variableCount(model));
  const termsOfPool = new Int32Array(variableCount(model));
  function joinsPool({ literals }: ConcaveTerm): boolean {
    const roots = [...new Set(literals.map((literal) => pools.rootOf(variableOf(literal))))];
    const count = roots.reduce((sum, root) => sum + termsOfPool[root], 1);
    if (count > TERMS_OF_POOL) return false;
    for (const root of roots) pools.join(roots[0], root);
    if (roots.length > 0) termsOfPool[pools.rootOf(roots[0])] = count;
    return true;
  }
  return new Map(kept.filter(([, { term }]) => term.kind === "maximum" || joinsPool(term)));
}

function read(model: Model, coefficient: number, literals: Int32Array): Reading | undefined {
  if (!isDefinedTerm(variableOf(literals[literals.length - 1]))) return readProduct(coefficient, literals);
  const shape = literals.length === 1 ? shapeOfProduct(model, coefficient, literals) : undefined;
  if (shape === undefined) return undefined;
  const { linear, sign, term } = shape;
  if (term.literals.some(isComplemented) || sign !== (term.kind === "maximum" ? -1 : 1)) return undefined;
  return {
    constant: linear.constant,
    variables: allLiterals(linear).map(variableOf),
    costs: linear.coefficients,
    term,
  };
}

/** Small maxima come as products: x·y = x + y − max(x, y), and Π (1 − x) = 1 − max x. */
function readProduct(scale: number, literals: Int32Array): Reading | undefined {
  const isPair = literals.length === 2 && !literals.some(isComplemented);
  if (scale < 0 || !(isPair || literals.every(isComplemented))) return undefined;
  const variables = Array.from(literals, variableOf);
  const weights = variables.map(() => 1);
  const term: MaximumTerm = { kind: "maximum", scale, literals: variables.map((own) => literalOf(own)), weights };
  return isPair
    ? { constant: 0, variables, costs: [scale, scale], term }
    : { constant: scale, variables: [], costs: [], term };
}

function leastValueOf(model: Model, coefficient: number, literals: Int32Array): number {
  const last = variableOf(literals[literals.length - 1]);
  const { lower, upper } = isDefinedTerm(last) ? definedTermOf(model, last) : { lower: 0, upper: 1 };
  return Math.min(0, coefficient * lower, coefficient * upper);
}
