/** What a specialist cannot use, each tied to some of a model's binaries. The planted point stays feasible. */
import type { Random } from "../../support/random-models.js";
import { plantedOf, some, term, upTo, valueOf, type MediumModel, type Term } from "./model.js";

/** `scale` is about what one binary is worth in the objective. */
export type ForeignPart = (model: MediumModel, random: Random, binaries: number[], scale: number) => void;

const weighted = (random: Random, binaries: number[]) =>
  binaries.map((own) => term(random.pick([-1, 1, 1, 2, 3]), own));

/** One that the planted point only just meets. */
function addRow(model: MediumModel, random: Random, terms: Term[]): void {
  const value = valueOf(terms, plantedOf(model));
  const [below, above] = random.pick([
    [Infinity, 0],
    [Infinity, 1],
    [0, Infinity],
    [0, 0],
    [1, 1],
  ]);
  model.rows.push({ terms, lower: value - below, upper: value + above });
}

/** A variable that pays for the excess of a sum, and also has a product with a binary. */
function addExcess(kind: "integer" | "continuous", values: number[], unit: number): ForeignPart {
  return (model, random, binaries, scale) => {
    const terms = weighted(random, binaries);
    const upper = valueOf(terms, plantedOf(model));
    const excess = model.variables.push({ kind, values, planted: 0 }) - 1;
    model.rows.push({ terms: [...terms, term(-unit, excess)], lower: -Infinity, upper });
    model.objective.push(term(random.int(1, scale), excess));
    if (random.real() < 0.5) model.objective.push(term(random.int(-scale, scale), binaries[0], excess));
  };
}

export const FOREIGN_PARTS: Record<string, ForeignPart> = {
  "a linear row": (model, random, binaries) => addRow(model, random, weighted(random, binaries)),
  "a row with products"(model, random, binaries) {
    const products = upTo(3).map(() => term(random.pick([-1, 1, 2]), ...some(random, binaries, random.int(2, 3))));
    addRow(model, random, [...products, ...weighted(random, binaries.slice(0, 2))]);
  },
  "a small integer": addExcess("integer", [-1, 0, 1, 2, 3], 1),
  // The row's other numbers are whole, so its vertices are at halves.
  "a continuous variable": addExcess("continuous", [0, 0.5, 1, 1.5, 2, 2.5], 2),
  "a product of three"(model, random, binaries, scale) {
    model.objective.push(term(random.sign() * random.int(1, 2 * scale), ...binaries.slice(0, 3)));
  },
};
