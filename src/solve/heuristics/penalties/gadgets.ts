/**
 * Rosenberg's penalty P·(ab − 2ay − 2by + 3y) says y = a·b. It shows as a variable y with two products that are about
 * equal and outweigh its others, and whose slope c + q_a·a + q_b·b has one sign at one of the four values of (a, b) and
 * the other sign at the rest. That function of a and b takes y's place, and the penalty cancels.
 */
import { variableCount, type Model } from "../../../model/model.js";
import { PolynomialBuilder } from "../../../model/polynomial-builder.js";
import {
  allLiterals,
  complementOf,
  isComplemented,
  literalOf,
  termCount,
  variableOf,
  type Literal,
  type Polynomial,
  type VariableId,
} from "../../../model/polynomial.js";
import type { Meter } from "../meter.js";
import type { Rewrite } from "./rewrite.js";

/** Of the summed squares of all products' weights. A few variables of any sparse model look like gadgets. */
const LEAST_SHARE = 0.3;
/** Of the number of terms, before they are added up. No objective of degree 2 has more. */
const MOST_GROWTH = 4;
/** For each term. */
const WORK = { look: 40, substitute: 900 };

/** The literal is 1 just when both factors are. */
interface Gadget {
  readonly literal: Literal;
  readonly factors: readonly [Literal, Literal];
}

/** Takes off one layer: a gadget on another's variable hides that one. */
export function withoutGadgets(model: Model, meter: Meter): Rewrite | undefined {
  meter.work += WORK.look * termCount(model.objective);
  const gadgets = findGadgets(model);
  if (gadgets.size === 0) return undefined;
  const terms = termsAfter(model.objective, gadgets);
  if (terms > MOST_GROWTH * termCount(model.objective)) return undefined;
  meter.work += WORK.substitute * terms;
  return {
    model: { ...model, objective: substituted(model.objective, gadgets) },
    dropped: [...gadgets.keys()],
    fill(point) {
      const isOn = (literal: Literal): boolean => point[variableOf(literal)] === Number(!isComplemented(literal));
      for (const [y, { literal, factors }] of gadgets)
        point[y] = Number(factors.every(isOn) !== isComplemented(literal));
    },
  };
}

function findGadgets(model: Model): Map<VariableId, Gadget> {
  const { coefficients, starts, literals } = model.objective;
  const size = variableCount(model);
  const [linear, squares] = [new Float64Array(size), new Float64Array(size)];
  /** The two heaviest products of two at each variable, and their other factors. */
  const [weights, partners] = [new Float64Array(2 * size), new Int32Array(2 * size)];
  let total = 0;
  for (let term = 0; term < coefficients.length; term++) {
    const weight = coefficients[term];
    const degree = starts[term + 1] - starts[term];
    if (degree === 1) linear[variableOf(literals[starts[term]])] = weight;
    else total += weight * weight;
    for (let at = starts[term]; at < starts[term + 1] && degree > 1; at++) {
      const y = variableOf(literals[at]);
      squares[y] += weight * weight;
      const lighter = 2 * y + Number(Math.abs(weights[2 * y + 1]) < Math.abs(weights[2 * y]));
      if (degree > 2 || Math.abs(weight) <= Math.abs(weights[lighter])) continue;
      weights[lighter] = weight;
      partners[lighter] = variableOf(literals[at === starts[term] ? at + 1 : at - 1]);
    }
  }

  const mustStay = new Uint8Array(size);
  for (const literal of allLiterals(model.constraints.terms)) mustStay[variableOf(literal)] = 1;
  const gadgets = new Map<VariableId, Gadget>();
  let explained = 0;
  // Auxiliary variables usually come last, and a factor that is used once can look like one.
  for (let y = size - 1; y >= 0; y--) {
    const [a, b, ofA, ofB] = [partners[2 * y], partners[2 * y + 1], weights[2 * y], weights[2 * y + 1]];
    const [lighter, own] = [Math.min(Math.abs(ofA), Math.abs(ofB)), ofA * ofA + ofB * ofB];
    const isDominant = lighter > 0.75 * Math.max(Math.abs(ofA), Math.abs(ofB)) && squares[y] - own < lighter ** 2;
    if (!isDominant || mustStay[y] || gadgets.has(a) || gadgets.has(b)) continue;
    const slopes = [linear[y], linear[y] + ofA, linear[y] + ofB, linear[y] + ofA + ofB];
    const falling = slopes.filter((slope) => slope < 0).length;
    if (falling % 2 === 0 || slopes.some((slope) => Math.abs(slope) < lighter / 8)) continue;
    const odd = slopes.findIndex((slope) => slope < 0 === (falling === 1));
    const factors = [literalOf(a, (odd & 1) === 0), literalOf(b, (odd & 2) === 0)] as const;
    gadgets.set(y, { literal: literalOf(y, falling === 3), factors });
    mustStay[a] = mustStay[b] = 1;
    explained += own;
  }
  return explained >= LEAST_SHARE * total ? gadgets : new Map();
}

/** Each complement of a gadget's literal doubles its term. */
function termsAfter({ starts, literals }: Polynomial, gadgets: ReadonlyMap<VariableId, Gadget>): number {
  let count = 0;
  for (let term = 0; term + 1 < starts.length; term++) {
    let copies = 1;
    for (let at = starts[term]; at < starts[term + 1]; at++)
      if (gadgets.get(variableOf(literals[at]))?.literal === complementOf(literals[at])) copies *= 2;
    count += copies;
  }
  return count;
}

function substituted(polynomial: Polynomial, gadgets: ReadonlyMap<VariableId, Gadget>): Polynomial {
  const { coefficients, starts, literals } = polynomial;
  const sum = new PolynomialBuilder().addConstant(polynomial.constant);
  for (let term = 0; term < coefficients.length; term++) {
    const copies = [{ coefficient: coefficients[term], product: [] as Literal[] }];
    for (let at = starts[term]; at < starts[term + 1]; at++) {
      const gadget = gadgets.get(variableOf(literals[at]));
      if (gadget === undefined) for (const { product } of copies) product.push(literals[at]);
      else if (gadget.literal === literals[at]) for (const { product } of copies) product.push(...gadget.factors);
      else
        for (const { coefficient, product } of copies.slice())
          copies.push({ coefficient: -coefficient, product: [...product, ...gadget.factors] });
    }
    for (const { coefficient, product } of copies) sum.add(coefficient, product);
  }
  return sum.finish();
}
