/**
 * Squares P·(a·x − b)² that carry much of an objective become the rows a·x = b. Whatever is guessed is subtracted, so
 * a point that meets the rows keeps its value, up to a constant.
 */
import type { Meter } from "../../../base/meter.js";
import { ConstraintList } from "../../../model/constraint-list.js";
import { constraintCount, type Model } from "../../../model/model.js";
import { literalOf, termCount, termDegree, TermList, type Polynomial } from "../../../model/polynomial.js";
import { NOISE, Residual, Row, weightOf } from "../../../passes/recover/guess/residual.js";
import { guessSquares } from "../../../passes/recover/guess/squares.js";
import type { Square } from "../../../passes/recover/guess/targets.js";
import { productWeight } from "../../../passes/recover/products.js";
import type { Rewrite } from "./rewrite.js";

/** Of the weight of all products. */
const LEAST_SHARE = 0.1;
/** Cliques of conflicts become rows only up to so many at a variable. More may allow no point, as in a colouring. */
const MOST_CLIQUES_AT = 2;
/** A clique of conflicts that is lighter than this share of its variables' other squares may be equal costs by chance. */
const LEAST_OF_HEAVIEST = 0.5;
const TERM_WORK = 100;

export function withSquaresAsRows(model: Model, meter: Meter): Rewrite | undefined {
  const residual = new Residual(model, meter);
  const squares = penaltiesIn(residual);
  const weight = squares.reduce((sum, square) => sum + weightOf(square), 0);
  if (squares.length === 0 || weight < LEAST_SHARE * productWeight(model.objective)) return undefined;

  const rows = new ConstraintList();
  for (let row = 0; row < constraintCount(model); row++) rows.copy(model, row);
  for (const { variables, entries, target } of squares) {
    for (const at of [...variables.keys()].sort((a, b) => variables[a] - variables[b]))
      rows.terms.pushLinear(entries[at], variables[at]);
    const isPacking = target === 1 / 2 && entries.every((entry) => entry > 0);
    rows.end(isPacking ? -Infinity : Math.floor(target), Math.ceil(target));
  }
  const objective = withoutSquares(model, squares, meter);
  return { model: { ...model, objective, constraints: rows.finish() }, dropped: [], fill: () => {} };
}

function penaltiesIn(residual: Residual): Square[] {
  const squares = guessSquares(residual).filter((square) => square.holds && canBeMet(square));
  const isLoose = ({ target }: Square): boolean => !Number.isInteger(target);
  const heaviest = new Float64Array(residual.size);
  for (const { level, variables } of squares)
    for (const variable of variables) heaviest[variable] = Math.max(heaviest[variable], level);
  const isCost = (own: Square): boolean =>
    isLoose(own) && own.variables.every((variable) => own.level < LEAST_OF_HEAVIEST * heaviest[variable]);
  const penalties = squares.filter((own) => !isCost(own));
  const members = penalties.filter(isLoose).flatMap(({ variables }) => variables);
  const areTooMany = members.length > MOST_CLIQUES_AT * new Set(members).size;
  return areTooMany ? penalties.filter((own) => !isLoose(own)) : penalties;
}

function canBeMet({ entries, target }: Square): boolean {
  const least = entries.reduce((sum, entry) => sum + Math.min(0, entry), 0);
  return least < target && target < entries.reduce((sum, entry) => sum + Math.max(0, entry), 0);
}

/** Without its constant, which would be a small difference of large numbers. */
function withoutSquares(model: Model, squares: readonly Square[], meter: Meter): Polynomial {
  const residual = new Residual(model, meter);
  const { linear, size } = residual;
  for (const square of squares) {
    const { level, variables, entries, target } = square;
    residual.subtract(square);
    variables.forEach((variable, at) => {
      const own = level * entries[at] * (entries[at] / 2 - target);
      linear[variable] = Math.abs(linear[variable] - own) < NOISE * level ? 0 : linear[variable] - own;
    });
  }
  const [terms, row] = [new TermList(), new Row(size)];
  for (let variable = 0; variable < size; variable++) {
    if (linear[variable] !== 0) terms.pushLinear(linear[variable], variable);
    const { values, support } = residual.read(variable, row);
    for (const other of support)
      if (other > variable) terms.push(values[other], [literalOf(variable), literalOf(other)]);
  }
  for (let term = 0; term < termCount(model.objective); term++)
    if (termDegree(model.objective, term) > 2) terms.pushTermOf(model.objective, term);
  meter.work += TERM_WORK * terms.length;
  return terms.toPolynomial();
}
