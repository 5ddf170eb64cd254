/** What ties variables together, in the model's numbers. Signs are those of the objective as the user wrote it. */
import type { Block, Plan } from "../../analysis/plan.js";
import { operandsOf } from "../../model/defined-terms.js";
import { definedTermOf, inUserSense, isBinary, isDefinedTerm, toUserValue, type Model } from "../../model/model.js";
import { isComplemented, literalOf, termCount, termLiterals, variableOf } from "../../model/polynomial.js";
import type { Literal, VariableId } from "../../model/polynomial.js";

export type LinkKind = "positive" | "negative" | "compound" | "precedence" | "definition" | "conflict" | "equation";

export interface Interaction {
  readonly kind: LinkKind;
  /** A precedence has its upper variable first, and a definition the variable that it defines. */
  readonly literals: readonly Literal[];
  /** The size of its coefficient. */
  readonly weight: number;
  /** Stands at its junction, in place of the triangle. */
  readonly symbol?: string;
}

export function* interactionsOf(plan: Plan, block: Block): Generator<Interaction> {
  const { polynomial, compounds, precedences, variables } = block;
  const { starts, literals, coefficients } = polynomial;
  for (let term = 0; term < termCount(polynomial); term++) {
    const own: Literal[] = [];
    for (let at = starts[term]; at < starts[term + 1]; at++)
      own.push(literalOf(variables[variableOf(literals[at])], isComplemented(literals[at])));
    yield product(plan, coefficients[term], own);
  }
  const plain = (locals: Int32Array): Literal[] => Array.from(locals, (local) => literalOf(variables[local]));
  const opened = new Set<VariableId>();
  for (const { coefficient, literals, support } of compounds) {
    yield { kind: "compound", literals: plain(support), weight: Math.abs(coefficient) };
    yield* productsWithin(plan, coefficient, literals, opened);
  }
  for (let at = 0; at < precedences.length; at += 2)
    yield { kind: "precedence", literals: plain(precedences.subarray(at, at + 2)), weight: 0 };
}

function product(plan: Plan, coefficient: number, literals: readonly Literal[]): Interaction {
  const kind = inUserSense(plan.model, coefficient) > 0 ? "positive" : "negative";
  return { kind, literals, weight: Math.abs(coefficient) };
}

/** The products of binaries in a term's minima, at any depth. A minimum grows with its pieces, so signs multiply. */
function* productsWithin(
  plan: Plan,
  coefficient: number,
  factors: readonly Literal[],
  opened: Set<VariableId>,
): Generator<Interaction> {
  const pending = [{ coefficient, factors }];
  for (const outer of pending) {
    for (const id of outer.factors.map(variableOf)) {
      if (!isDefinedTerm(id) || opened.has(id)) continue;
      opened.add(id);
      for (const piece of operandsOf(definedTermOf(plan, id))) {
        for (let term = 0; term < termCount(piece); term++) {
          const inner = {
            coefficient: outer.coefficient * piece.coefficients[term],
            factors: [...termLiterals(piece, term)],
          };
          if (!inner.factors.every((literal) => isBinary(plan.model, variableOf(literal)))) pending.push(inner);
          else if (inner.factors.length > 1) yield product(plan, inner.coefficient, inner.factors);
        }
      }
    }
  }
}

export const MOST_PAIRED = 4;

/** Every two variables of a short term; in a long one, each and the next. */
export function forEachPair({ literals }: Interaction, visit: (a: VariableId, b: VariableId) => void): void {
  for (let at = 1; at < literals.length; at++) {
    for (let other = literals.length > MOST_PAIRED ? at - 1 : 0; other < at; other++)
      visit(variableOf(literals[other]), variableOf(literals[at]));
  }
}

/**
 * A term as the page's script reads it: "3=0,5=1" has two variables, and vanishes at either of these values.
 * "?" stands for a variable that is not drawn; two of them already keep a term from becoming linear.
 */
export function termCode(model: Model, { kind, literals }: Interaction, isDrawn: (id: VariableId) => boolean): string {
  const drawn = literals.filter((literal) => isDrawn(variableOf(literal)));
  const codes = drawn.map((literal) => {
    const variable = variableOf(literal);
    const vanishes = kind === "positive" || kind === "negative";
    return vanishes ? `${variable}=${toUserValue(model, variable, Number(isComplemented(literal)))}` : `${variable}`;
  });
  return [...codes, ...["?", "?"].slice(0, literals.length - drawn.length)].join(",");
}
