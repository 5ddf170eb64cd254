/** Moves a model's large arrays into shared memory, so that sending it to a thread copies none of them. No code changes a model. */
import { withOperands, type DefinedTerm } from "../../model/defined-terms.js";
import type { Model } from "../../model/model.js";
import type { Polynomial } from "../../model/polynomial.js";
import { keepsSquares, withWrittenForm, writtenForm } from "../../model/squares.js";
import type { Split } from "../parts.js";

/** Below this, a copy costs less than a block of shared memory does. */
const LEAST_BYTES = 1 << 16;

type Numbers = Float64Array | Int32Array;

/** Terms and models have arrays in common, and so must their copies. */
const copies = new WeakMap<Numbers, Numbers>();

/** A page has shared memory only if it is isolated from other origins. */
export function hasSharedMemory(): boolean {
  return typeof SharedArrayBuffer !== "undefined";
}

export function sharedModel(model: Model): Model {
  if (!hasSharedMemory()) return model;
  const { variables, constraints } = model;
  return {
    ...model,
    variables: { ...variables, lower: shared(variables.lower), upper: shared(variables.upper) },
    definedTerms: model.definedTerms.map(sharedTerm),
    objective: sharedPolynomial(model.objective),
    constraints: {
      ...constraints,
      terms: sharedPolynomial(constraints.terms),
      firstTerm: shared(constraints.firstTerm),
      lower: shared(constraints.lower),
      upper: shared(constraints.upper),
      lines: shared(constraints.lines),
    },
  };
}

export function sharedSplit(split: Split): Split {
  const parts = split.parts.map((part) => ({
    ...part,
    model: part.model && sharedModel(part.model),
    split: part.split && sharedSplit(part.split),
  }));
  return { ...split, parts };
}

function sharedTerm(term: DefinedTerm): DefinedTerm {
  return term.kind === "table" ? { ...term, entries: shared(term.entries) } : withOperands(term, sharedPolynomial);
}

function sharedPolynomial(polynomial: Polynomial): Polynomial {
  const { coefficients, starts, literals } = polynomial;
  const terms = {
    ...polynomial,
    coefficients: shared(coefficients),
    starts: shared(starts),
    literals: shared(literals),
  };
  if (!keepsSquares(polynomial)) return terms;
  const { rest, squares } = writtenForm(polynomial);
  return withWrittenForm(terms, { rest: sharedPolynomial(rest), squares });
}

function shared<Kind extends Numbers>(array: Kind): Kind {
  if (array.byteLength < LEAST_BYTES || array.buffer instanceof SharedArrayBuffer) return array;
  let copy = copies.get(array);
  if (copy === undefined) {
    const buffer = new SharedArrayBuffer(array.byteLength);
    copy = array instanceof Float64Array ? new Float64Array(buffer) : new Int32Array(buffer);
    copy.set(array);
    copies.set(array, copy);
  }
  return copy as Kind;
}
