/**
 * Roof duality (Hammer, Hansen and Simeone) for a quadratic. With a copy x′ of x, a positive product becomes
 * (x_i·x′_j + x′_i·x_j)/2 and a negative one (x_i·x_j + x′_i·x′_j)/2, which is submodular once x′ is switched.
 * Its minimum is a lower bound, and some optimum takes the value of each variable that agrees with its copy.
 */
import { cutNetworkOf } from "../analysis/submodular/cut-network.js";
import { degreeOf, literalOf, TermList, variableOf } from "../model/polynomial.js";
import { roundingOf } from "../model/precision.js";
import { asOrdered, nothingFixed, restricted, type OrderedModel } from "./ordered.js";
import type { Pass } from "./pass.js";

/** For each node or arc that the flow visits. A network that is used once is not in the cache. */
const STEP_WORK = 20;

export const roofDuality: Pass<Int8Array> = {
  name: "roof duality",
  keeps: "an optimum",
  apply(model, budget) {
    const ordered = asOrdered(model);
    if (ordered === undefined || degreeOf(ordered.objective) > 2) return undefined;
    const { size } = ordered;
    const network = cutNetworkOf(doubled(ordered), new Uint8Array(2 * size).fill(1, size));
    if (network === undefined) return undefined;
    const bound = network.solve(budget.left / STEP_WORK);
    budget.spend(STEP_WORK * network.takeSteps());
    if (Number.isNaN(bound)) return undefined;
    const point = network.minimiser();
    const fixed = nothingFixed(size).map((free, variable) =>
      point[variable] === point[size + variable] ? point[variable] : free,
    );
    return { model, error: roundingOf(model), ...restricted(model, ordered, fixed, fixed), bound };
  },
  undo: (fixed, point) => fixed.forEach((value, variable) => value === 1 && (point[variable] = 1)),
};

function doubled({ size, objective, precedences }: OrderedModel): OrderedModel {
  const { coefficients, starts, literals } = objective;
  const terms = new TermList();
  const copy = (literal: number): number => literalOf(size + variableOf(literal));
  coefficients.forEach((coefficient, term) => {
    const [u, v] = [literals[starts[term]], literals[starts[term + 1] - 1]];
    terms.push(coefficient / 2, u === v ? [u] : coefficient < 0 ? [u, v] : [u, copy(v)]);
    terms.push(coefficient / 2, u === v ? [copy(u)] : coefficient < 0 ? [copy(u), copy(v)] : [v, copy(u)]);
  });
  return {
    size: 2 * size,
    objective: terms.toPolynomial(objective.constant),
    precedences: Int32Array.from([...precedences, ...precedences.map((variable) => size + variable)]),
  };
}
