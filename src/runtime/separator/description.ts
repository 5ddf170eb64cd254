/**
 * A separator as plain data: what `dsc compile --emit ts` writes and `dsc envelope` runs. Files that users keep hold
 * this layout, so a change to it needs a new `format`.
 *
 * Every polynomial is minimised, and holds a spin s as the binary (s + 1) / 2. On the domain, the objective is the sum
 * of the parts from `linear` on. A part that is empty is left out.
 */
import type { SubmodularTerm } from "../../model/submodular/term.js";

/** [coefficient, ...factors]. The factor i is x[i], −1 − i is 1 − x[i], and n + k, which comes last, is minimum k. */
export type Term = readonly number[];

export type Terms = readonly Term[];

export type Pair = readonly [number, number];

export interface SeparatorData extends DomainData, InexactTerms {
  /** 2 if it holds a budgeted block, or a submodular term, whose literals are 2i for x[i] and 2i + 1 for 1 − x[i]. */
  readonly format: 1 | 2;
  /** With "max", the user's objective is the negation of every polynomial here. */
  readonly sense: "min" | "max";
  readonly objective: Terms;
  /** A minimum may use earlier ones. */
  readonly minima?: readonly MinimumData[];
  readonly linear?: Terms;
  /** Products whose envelopes add up to the envelope of their sum. */
  readonly submodular?: Terms;
  /** Their envelopes add up with those of the products. */
  readonly submodularTerms?: readonly SubmodularTerm[];
  readonly cycles?: readonly CycleData[];
  readonly disjunctions?: readonly (DisjunctionData & Guarded)[];
  readonly narrow?: readonly (NarrowData & Guarded)[];
  readonly budgeted?: readonly BudgetedData[];
  /** The arcs that a call's search for cycles may cross, for each product. */
  readonly cycleWork?: number;
  /** The multiplications that a call may spend on the proofs of all narrow blocks. Only `dsc envelope` sets it. */
  readonly narrowWork?: number;
}

/** A block whose exact method is too slow for a call, also as terms. A call may minimise it `steps` times. */
export type BudgetedData = (DisjunctionData | NarrowData) & InexactTerms & { readonly steps: number };

export interface Guarded {
  /** For the cut that stands in where the exact method has no proof. Only `dsc envelope` sets it. */
  readonly fallback?: InexactTerms & { readonly steps: number };
}

export interface InexactTerms {
  /** Products of binaries with no exact method. */
  readonly products?: Terms;
  /** Terms with no exact method, whose last factor is a minimum or else one factor is not binary. */
  readonly compounds?: Terms;
}

export interface DomainData {
  readonly variables: readonly string[];
  readonly spins?: readonly number[];
  /** The variables that are not binary, with null for no bound. */
  readonly bounds?: readonly (readonly [variable: number, lower: number | null, upper: number | null])[];
  /** [variable, 0 or 1]. */
  readonly fixed?: readonly Pair[];
  /** [variable, the one that stands for it in the parts]. */
  readonly equal?: readonly Pair[];
  /** [upper, lower]. The pairs that hold a variable as `lower` come before those that hold it as `upper`. */
  readonly precedences?: readonly Pair[];
}

export interface MinimumData {
  readonly pieces: readonly Terms[];
  /** With this, the value is that of the only piece, plus or minus the term. */
  readonly shape?: { readonly sign: 1 | -1; readonly term: SubmodularTerm };
  readonly lower: number | null;
  readonly upper: number | null;
}

/** Σ weights[k] · x[variables[k]] · x[variables[k + 1]], with the last index wrapping round. */
export interface CycleData {
  readonly variables: readonly number[];
  readonly weights: readonly number[];
}

/** A block that is the minimum of its pieces. Inside it, number v stands for x[variables[v]]. */
export interface DisjunctionData {
  readonly variables: readonly number[];
  readonly precedences?: readonly Pair[];
  readonly pieces: readonly PieceData[];
}

/** On each face, submodular once the switched variables are complemented. */
export interface PieceData {
  readonly terms: Terms;
  readonly submodularTerms?: readonly SubmodularTerm[];
  readonly switched: readonly number[];
  /** A face is where all its factors are 1. */
  readonly faces: readonly (readonly number[])[];
}

/** A block as tables on a tree decomposition. Inside it, number v stands for x[variables[v]]. */
export interface NarrowData {
  readonly variables: readonly number[];
  /** A child comes before its parent. */
  readonly bags: readonly BagData[];
}

export interface BagData {
  /** Ascending. */
  readonly members: readonly number[];
  /** −1 for a root. */
  readonly parent: number;
  /** Bit k of the index is members[k]. Null where a precedence is broken. */
  readonly values: readonly (number | null)[];
}
