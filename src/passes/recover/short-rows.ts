/** The function of a few binaries that some rows make of one variable, found by trying every point. */
import type { Model } from "../../model/model.js";
import { literalOf, type VariableId } from "../../model/polynomial.js";
import type { Definition, Product } from "../../model/recovered.js";
import { Budget } from "../budget.js";

export const MOST_INPUTS = 8;
/** Other functions than products have up to 2^n terms. */
const MOST_GENERAL_INPUTS = 3;
const LARGEST_VALUE = 16;
const ROW_WORK = 50;

/** Linear, and scaled to whole numbers so small that a quotient of two is whole in doubles only if it truly is. */
export interface ShortRow {
  readonly row: number;
  readonly variables: readonly VariableId[];
  readonly entries: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

export type Direction = -1 | 1;

/**
 * Reads the rows that lie within `support`. They must leave y a value at every point: just one, or with a direction,
 * a last one that way.
 */
export function definitionFrom(
  { variables }: Model,
  budget: Budget,
  y: VariableId,
  support: readonly VariableId[],
  candidates: readonly ShortRow[],
  direction?: Direction,
): Definition | undefined {
  const inputs = support.filter((variable) => variable !== y).sort((a, b) => a - b);
  if (inputs.length < 2 || inputs.length > MOST_INPUTS) return undefined;
  const rows = candidates.filter((row) => row.variables.every((variable) => support.includes(variable)));
  budget.spend(ROW_WORK * candidates.length);
  const table: number[] = [];
  for (let point = 0; point < 1 << inputs.length; point++) {
    budget.spend(ROW_WORK * rows.length);
    let [least, most] = [variables.lower[y], variables.upper[y]];
    for (const row of rows) {
      let [own, rest] = [0, 0];
      row.variables.forEach((variable, at) => {
        if (variable === y) own = row.entries[at];
        else rest += row.entries[at] * ((point >> inputs.indexOf(variable)) & 1);
      });
      least = Math.max(least, ((own > 0 ? row.lower : row.upper) - rest) / own);
      most = Math.min(most, ((own > 0 ? row.upper : row.lower) - rest) / own);
    }
    if (variables.kinds[y] !== "continuous") [least, most] = [Math.ceil(least), Math.floor(most)];
    const value = (direction === 1 ? most : least) + 0;
    if (direction === undefined ? least !== most : least > most) return undefined;
    if (!Number.isInteger(value) || Math.abs(value) > LARGEST_VALUE) return undefined;
    table.push(value);
  }
  const found = asProduct(table, inputs) ?? asPolynomial(table, inputs);
  return found && { ...found, variable: y, rows: rows.map(({ row }) => row) };
}

type Formula = Pick<Definition, "kind" | "sum">;

/** For a table that is constant but at one point. */
function asProduct(table: readonly number[], inputs: readonly VariableId[]): Formula | undefined {
  const usual = table[0] === table[1] ? table[0] : table[2];
  const point = table.findIndex((value) => value !== usual);
  if (point < 0 || table.findLastIndex((value) => value !== usual) !== point) return undefined;
  const literals = inputs.map((input, at) => literalOf(input, ((point >> at) & 1) === 0));
  const constant = usual === 0 ? [] : [{ coefficient: usual, literals: [] }];
  return { kind: "product", sum: [...constant, { coefficient: table[point] - usual, literals }] };
}

function asPolynomial(table: readonly number[], inputs: readonly VariableId[]): Formula | undefined {
  if (inputs.length > (new Set(table).size === 2 ? MOST_GENERAL_INPUTS : 2)) return undefined;
  const coefficients = [...table];
  for (let bit = 1; bit < table.length; bit *= 2)
    for (let set = 0; set < table.length; set++) if (set & bit) coefficients[set] -= coefficients[set ^ bit];
  const sum = coefficients
    .map((coefficient, set): Product => ({
      coefficient,
      literals: inputs.filter((_, at) => (set >> at) & 1).map((input) => literalOf(input)),
    }))
    .filter(({ coefficient }) => coefficient !== 0);
  if (!sum.some(({ literals }) => literals.length > 1)) return undefined;
  const isParity = table.every((value, point) => value === table[(point ^ (point >> 1) ^ (point >> 2)) & 1]);
  return { kind: isParity ? "xor" : "function", sum };
}
