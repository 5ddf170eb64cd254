/**
 * A minimum that depends on one or two small integers, as their product or a square does, is a quadratic in their steps:
 * the coefficient of steps a and b is the second difference of its values there.
 */
import { FIRST_DEFINED, isDefinedTerm, type Model } from "../../model/model.js";
import { allLiterals, literalOf, variableOf, type Literal, type Polynomial } from "../../model/polynomial.js";

/** Of all tables together, and also of their terms in all the places where they are used. */
const MOST_ENTRIES = 1_000_000;

export type Steps = ReadonlyMap<number, readonly number[]>;
export type StepTerms = readonly (readonly [coefficient: number, literals: readonly Literal[]])[];

interface Table {
  readonly integers: readonly number[];
  /** By the first integer's height, and then the second's. */
  readonly values: readonly (readonly number[])[];
}

/** By the id of each such minimum, or none if they are too large. Its values are short whole numbers, so the differences are exact. */
export function minimaInSteps(model: Model, steps: Steps): Map<number, StepTerms> {
  const tables = new Map<number, Table>();
  const heightsOf = (integer = -1): number[] => [0, ...(steps.get(integer) ?? []).map((_, at) => at + 1)];
  let entries = 0;
  for (const [at, term] of steps.size === 0 ? [] : model.definedTerms.entries()) {
    if (term.kind !== "minimum" || !term.pieces.every(isWholeSum)) continue;
    const ids = term.pieces.flatMap((piece) => Array.from(allLiterals(piece), variableOf));
    const integers = [...new Set(ids.flatMap((id) => tables.get(id)?.integers ?? [id]))];
    if (integers.length > 2 || !integers.every((id) => steps.has(id))) continue;
    const valueAt = (heights: readonly number[], id: number): number => {
      const heightOf = (integer = -1): number => heights[integers.indexOf(integer)] ?? 0;
      if (!isDefinedTerm(id)) return model.variables.lower[id] + heightOf(id);
      const { integers: [first, second] = [], values = [] } = tables.get(id) ?? {};
      return values[heightOf(first)][heightOf(second)];
    };
    const pieceAt = (heights: readonly number[], { constant, coefficients, starts, literals }: Polynomial): number =>
      coefficients.reduce(
        (sum, own, place) => sum + own * valueAt(heights, variableOf(literals[starts[place]])),
        constant,
      );
    const values = heightsOf(integers[0]).map((a) =>
      heightsOf(integers[1]).map((b) =>
        term.pieces.reduce((least, piece) => Math.min(least, pieceAt([a, b], piece)), Infinity),
      ),
    );
    if ((entries += values.length * values[0].length) > MOST_ENTRIES) return new Map();
    if (values.flat().every(isShort)) tables.set(FIRST_DEFINED + at, { integers, values });
  }
  const minima = new Map(Array.from(tables, ([id, table]) => [id, differencesOf(table, steps)]));
  let written = 0;
  for (const polynomial of [model.objective, model.constraints.terms])
    for (const literal of allLiterals(polynomial)) written += minima.get(variableOf(literal))?.length ?? 0;
  return written <= MOST_ENTRIES ? minima : new Map();
}

function differencesOf({ integers, values }: Table, steps: Steps): StepTerms {
  const [first = [], second = []] = integers.map((integer) => steps.get(integer));
  const at = (a: number, b: number): number => values[a]?.[b] ?? 0;
  const [slope, bend] = [at(1, 0) - at(0, 0), at(2, 0) - 2 * at(1, 0) + at(0, 0)];
  if (second.length === 0 && values.every(([value], a) => value === at(0, 0) + a * slope + (bend * a * (a - 1)) / 2)) {
    // A square stays the square of the steps' sum, which keeps a convex objective convex.
    const steps = first.map((step) => literalOf(step));
    const pairs = steps.flatMap((own, a) => steps.slice(0, a).map((other) => [bend, [other, own]] as const));
    return [[at(0, 0), []], ...steps.map((own) => [slope, [own]] as const), ...pairs];
  }
  return values.flatMap((line, a) =>
    line.flatMap((value, b) => {
      const difference = value - at(a - 1, b) - at(a, b - 1) + at(a - 1, b - 1);
      const literals = [first[a - 1], second[b - 1]]
        .filter((step) => step !== undefined)
        .map((step) => literalOf(step));
      return difference === 0 ? [] : [[difference, literals] as const];
    }),
  );
}

/** Its products and their sum are exact in doubles. */
function isWholeSum(piece: Polynomial): boolean {
  const { constant, coefficients } = piece;
  const isSum = allLiterals(piece).length === coefficients.length && !piece.exact?.size && !piece.exactConstant;
  return (
    isSum &&
    isShort(constant) &&
    coefficients.every(isShort) &&
    coefficients.reduce((sum, own) => sum + Math.abs(own), 0) < 2 ** 20
  );
}

export function isShort(value: number): boolean {
  return Number.isInteger(value) && Math.abs(value) < 2 ** 31;
}
