/** A quadratic on binaries with at most one linear row, as a dense matrix. The binaries of negative weight are complemented. */
import { toNumber } from "../../../base/fraction.js";
import { constraintBody, constraintCount, isLinear, variableCount, type Model } from "../../../model/model.js";
import { allLiterals, degreeOf, termCount, variableOf } from "../../../model/polynomial.js";
import { stepsIn } from "../../../model/precision.js";
import { roundUp } from "../../../relax/semidefinite/workspace.js";

/** Its matrix takes 144 MB. */
const LARGEST_SIZE = 6000;
/** The matrix may have so many entries for each term. With a row it may be emptier, since no sparse kernel takes rows. */
const ENTRIES_PER_TERM = { plain: 40, withRow: 1000 };

export interface DenseQuadratic {
  readonly size: number;
  /** The length of a line. */
  readonly stride: number;
  readonly isComplemented: Uint8Array;
  readonly linear: Float32Array;
  /** Symmetric, with 0 on the diagonal. */
  readonly products: Float32Array;
  /** least ≤ Σ weights · x ≤ most */
  readonly weights: Float32Array;
  readonly least: number;
  readonly most: number;
}

export function suitsDenseMatrix(model: Model): boolean {
  const [size, rows] = [variableCount(model), constraintCount(model)];
  if (size > LARGEST_SIZE || rows > 1 || model.definedTerms.length > 0) return false;
  const entries = (rows === 0 ? ENTRIES_PER_TERM.plain : ENTRIES_PER_TERM.withRow) * termCount(model.objective);
  return size ** 2 <= entries && degreeOf(model.objective) === 2 && isLinear(model.constraints.terms);
}

export function denseQuadraticOf(model: Model): DenseQuadratic {
  const size = variableCount(model);
  const stride = roundUp(size, 16);
  const row = rowOf(model, stride);
  const { isComplemented } = row;
  const linear = new Float64Array(stride);
  const products = new Float32Array(size * stride);
  const { coefficients, literals, starts } = model.objective;
  for (let term = 0; term < coefficients.length; term++) {
    const a = variableOf(literals[starts[term]]);
    const b = variableOf(literals[starts[term + 1] - 1]);
    // x = complemented + sign · y
    const [signOfA, signOfB] = [1 - 2 * isComplemented[a], 1 - 2 * isComplemented[b]];
    if (a === b) linear[a] += coefficients[term] * signOfA;
    else {
      products[a * stride + b] = products[b * stride + a] = coefficients[term] * signOfA * signOfB;
      linear[a] += coefficients[term] * signOfA * isComplemented[b];
      linear[b] += coefficients[term] * signOfB * isComplemented[a];
    }
  }
  return { size, stride, linear: Float32Array.from(linear), products, ...row };
}

function rowOf(model: Model, stride: number): Pick<DenseQuadratic, "isComplemented" | "weights" | "least" | "most"> {
  const isComplemented = new Uint8Array(stride);
  const weights = new Float32Array(stride);
  if (constraintCount(model) === 0) return { isComplemented, weights, least: -Infinity, most: Infinity };
  const body = constraintBody(model, 0);
  // Floats hold small whole numbers exactly, as an equation needs. Otherwise the range shrinks by their rounding.
  const step = stepsIn(model)(body);
  const isWhole =
    step !== undefined && body.coefficients.every((weight) => Math.abs(weight) < 2 ** 24 * toNumber(step));
  const unit = (isWhole && toNumber(step)) || 1;
  let [shift, margin] = [0, isWhole ? -1e-4 : 0];
  allLiterals(body).forEach((literal, term) => {
    const weight = body.coefficients[term] / unit;
    weights[variableOf(literal)] = Math.abs(weight);
    isComplemented[variableOf(literal)] = Number(weight < 0);
    shift -= Math.min(weight, 0);
    if (!isWhole) margin += Math.abs(weight) / 2 ** 24;
  });
  const { lower, upper } = model.constraints;
  return { isComplemented, weights, least: lower[0] / unit + shift + margin, most: upper[0] / unit + shift - margin };
}
