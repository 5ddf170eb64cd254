/** A separator from its description. Blocks form a forest, so their cuts add up to a cut that is as tight as they are. */
import { roundingOfSum } from "../../base/rounding.js";
import { termValue } from "../../model/submodular/term.js";
import type { Cut } from "../cut.js";
import { cycleEnvelope } from "../cycle.js";
import { convexEnvelope } from "../envelope.js";
import { prepareAll } from "../functions/prepare.js";
import { touchingCut } from "../minimize/minimize.js";
import type { Piece } from "../piece.js";
import { StalledError } from "../pieces/chain-simplex.js";
import { polynomial } from "../polynomial.js";
import type { CutWithSlopes } from "./ascent.js";
import { CutSum } from "./cut-sum.js";
import type { DisjunctionData, Guarded, NarrowData, SeparatorData } from "./description.js";
import { domainOf, type Domain } from "./domain.js";
import { budgetedCuts, termCuts, type AddCut } from "./inexact-cuts.js";
import { narrowCuts, narrowEnvelope, type WorkBudget } from "./narrow.js";
import { dataError, valueOfTerms, withMinima } from "./terms.js";
import { addProductCut, addSubmodularCut } from "./termwise.js";

export interface SeparatorCut extends Cut {
  /** Proven: `value` is the envelope at the point. Otherwise it is a bound on it. */
  exact: boolean;
}

/** Points, values and cuts are the user's: in the model's sense, with spins from −1 to 1. */
export interface Separator {
  evaluate(x: ArrayLike<number>): number;
  envelope(x: ArrayLike<number>): SeparatorCut;
  separate(x: ArrayLike<number>, mu: number, tolerance?: number): SeparatorCut | null;
}

/** An LP solver's usual tolerance for a row: it would not act on a smaller violation. */
const LEAST_VIOLATION = 1e-7;
const RELATIVE_VIOLATION = 1e-12;

/** Of ascent, where an exact method has no proof and the data give no number. */
const FALLBACK_STEPS = 500;

/** Hears of a block, by its variables, whose exact method has no proof at a point. */
type OnUnproven = (variables: readonly number[]) => void;

/** For the files that `dsc compile --emit ts` writes. */
export function createSeparator(data: SeparatorData): Separator {
  return watchedSeparator(data, () => {});
}

export function watchedSeparator(data: SeparatorData, onUnproven: OnUnproven): Separator {
  if (![1, 2].includes(data.format))
    throw new RangeError("this separator was written by a newer dsc: update dsc-compiler");
  const domain = domainOf(data);
  const sign = data.sense === "max" ? -1 : 1;
  let cutAt: ((point: Float64Array) => CutSum) | undefined;
  const canBeExact = [data.products, data.compounds, data.budgeted].every((part = []) => part.length === 0);
  let exact: boolean;

  function envelope(x: ArrayLike<number>): SeparatorCut {
    const point = domain.onLattice(x);
    cutAt ??= summedCuts(data, domain, (variables) => {
      exact = false;
      onUnproven(variables);
    });
    exact = canBeExact;
    const sum = cutAt(point);
    for (const spin of data.spins ?? []) sum.addConstant((sum.slopes[spin] /= 2));
    const constant = sign * sum.safeConstant() + 0;
    const coefficients = sum.slopes.map((slope) => sign * slope + 0);
    const cut = { constant, coefficients, value: affineValue(constant, coefficients, x), exact };
    // Programs written for 0.1.0 compare and serialise cuts, and must see the same three fields.
    return Object.defineProperty(cut, "exact", { enumerable: false });
  }

  return {
    evaluate: (x) => sign * valueOfTerms(data.objective, withMinima(domain.atVertex(x), data.minima ?? [])) + 0,
    envelope,
    separate(x, mu, tolerance) {
      if (typeof mu !== "number" || Number.isNaN(mu)) throw new RangeError(`mu is ${mu}, not a number`);
      if (tolerance !== undefined && !(tolerance >= 0)) throw new RangeError(`the tolerance cannot be ${tolerance}`);
      const cut = envelope(x);
      const allowed = tolerance ?? LEAST_VIOLATION + RELATIVE_VIOLATION * Math.abs(cut.value);
      return sign * (cut.value - mu) > allowed ? cut : null;
    },
  };
}

function summedCuts(data: SeparatorData, domain: Domain, onUnproven: OnUnproven): (point: Float64Array) => CutSum {
  const { linear = [], submodular = [], budgeted = [] } = data;
  const reach = domain.lower.map((lower, at) =>
    Math.max(1, ...[lower, domain.upper[at]].filter(Number.isFinite).map(Math.abs)),
  );
  const error = dataError(data, reach);
  const termwise = [linear, submodular];
  const inexact = [
    termCuts(data, data, domain),
    ...budgeted.map((block) => budgetedCuts(block, termCuts(block, data, domain), cutsWithSlopes(block))),
  ];
  const budget = { left: 0 };
  const blocks = blockEnvelopes(data, domain, budget, onUnproven);
  return (point) => {
    budget.left = data.narrowWork ?? Infinity;
    const sum = new CutSum(reach);
    sum.addError(error);
    for (const terms of termwise) for (const term of terms) addProductCut(sum, term, point);
    for (const term of data.submodularTerms ?? []) addSubmodularCut(sum, term, point, 1);
    for (const addCut of [...blocks, ...inexact]) addCut(sum, point);
    return sum;
  };
}

function blockEnvelopes(data: SeparatorData, domain: Domain, budget: WorkBudget, onUnproven: OnUnproven): AddCut[] {
  const { cycles = [], disjunctions = [], narrow = [], precedences = [] } = data;
  const depths = new Int32Array(data.variables.length);
  for (const [upper, lower] of precedences) depths[lower] = Math.max(depths[lower], depths[upper] + 1);
  const inBlock = (variables: readonly number[], point: Float64Array): Float64Array =>
    new Float64Array(variables.length).map((_, local) => point[variables[local]]);

  /** The proven cut, or else one that is only valid. */
  function guarded(
    block: (DisjunctionData | NarrowData) & Guarded,
    cutAt: (x: Float64Array) => Cut | undefined,
  ): AddCut {
    const { variables, fallback } = block;
    let addValidCut: AddCut | undefined;
    return (sum, point) => {
      const cut = cutAt(inBlock(variables, point));
      if (cut !== undefined) return sum.addCut(cut, variables);
      onUnproven(variables);
      addValidCut ??= budgetedCuts(
        { variables, steps: fallback?.steps ?? FALLBACK_STEPS },
        fallback && termCuts(fallback, data, domain),
        cutsWithSlopes(block),
      );
      addValidCut(sum, point);
    };
  }

  return [
    ...cycles.map(({ variables, weights }): AddCut => {
      const cutAt = cycleEnvelope(weights);
      return (sum, point) => sum.addCut(cutAt(inBlock(variables, point)), variables);
    }),
    ...disjunctions.map((block) => guarded(block, disjunctionEnvelope(block))),
    ...narrow.map((block) => guarded(block, narrowEnvelope(block, depths, budget))),
  ];
}

function disjunctionEnvelope(block: DisjunctionData): (x: Float64Array) => Cut | undefined {
  const cutAt = convexEnvelope(block.variables.length, piecesOf(block));
  return (x) => {
    try {
      return cutAt(x);
    } catch (error) {
      if (error instanceof StalledError) return undefined;
      throw error;
    }
  };
}

function cutsWithSlopes(block: DisjunctionData | NarrowData): CutWithSlopes {
  if ("bags" in block) return narrowCuts(block);
  const functions = prepareAll(block.variables.length, piecesOf(block));
  return (slopes, x) => touchingCut(functions, slopes, x);
}

function piecesOf({ precedences = [], pieces }: DisjunctionData): Piece[] {
  return pieces.flatMap(({ terms, submodularTerms = [], switched, faces }) => {
    const oracle = (x: Uint8Array): number =>
      submodularTerms.reduce((sum, term) => sum + termValue(term, x), valueOfTerms(terms, x));
    const piece = {
      f: submodularTerms.length > 0 ? oracle : polynomial(terms),
      switched,
      precedences: precedences.flat(),
    };
    return faces.map((face) => ({
      ...piece,
      ones: face.filter((factor) => factor >= 0),
      zeros: face.filter((factor) => factor < 0).map((factor) => ~factor),
    }));
  });
}

function affineValue(constant: number, coefficients: Float64Array, x: ArrayLike<number>): number {
  let [sum, residue] = [constant, 0];
  for (let at = 0; at < coefficients.length; at++) {
    residue += roundingOfSum(sum, coefficients[at] * x[at]);
    sum += coefficients[at] * x[at];
  }
  return sum + residue;
}
