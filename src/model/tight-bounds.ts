/** Tightens the bounds of continuous and integer variables from the linear constraints: they become big-M constants. */
import { definedTermBounds } from "./bounds.js";
import type { DefinedTerm } from "./defined-terms.js";
import { constraintBody, constraintCount, isBinary, isDefinedTerm, type Model, type Scope } from "./model.js";
import { allLiterals, degreeOf, variableOf, type Polynomial } from "./polynomial.js";

const PASSES = 8;

/** Bounds that hold at every feasible point. */
export function tightenedScope(model: Model): Scope {
  const variables = { ...model.variables, lower: model.variables.lower.slice(), upper: model.variables.upper.slice() };
  const { lower, upper, kinds } = variables;

  /** From sign · body ≤ bound. True if a bound moved. */
  function tighten(body: Polynomial, sign: 1 | -1, bound: number): boolean {
    const ids = Array.from(allLiterals(body), variableOf);
    const least = ids.map(
      (id, term) => sign * body.coefficients[term] * (sign * body.coefficients[term] > 0 ? lower[id] : upper[id]),
    );
    const unbounded = least.filter((value) => value === -Infinity).length;
    const finite = least.filter(Number.isFinite);
    const slack = finite.reduce((rest, value) => rest - value, bound);
    const noise = 4 * Number.EPSILON * finite.reduce((sum, value) => sum + Math.abs(value), Math.abs(bound));
    let moved = false;
    ids.forEach((id, term) => {
      if (isBinary(model, id) || unbounded > (least[term] === -Infinity ? 1 : 0)) return;
      const coefficient = sign * body.coefficients[term];
      const room = (slack + (unbounded === 0 ? least[term] : 0) + noise) / Math.abs(coefficient);
      const limit = kinds[id] === "integer" ? Math.floor(room + 1e-6) : roundUp(room, noise / Math.abs(coefficient));
      // Bounds that would cross mean infeasibility, which the row itself tells the solver.
      if (coefficient > 0 && limit < upper[id] && limit >= lower[id]) upper[id] = limit;
      else if (coefficient < 0 && -limit > lower[id] && -limit <= upper[id]) lower[id] = 0 - limit;
      else return;
      moved = true;
    });
    return moved;
  }

  for (let pass = 0, moved = true; moved && pass < PASSES; pass++) {
    moved = false;
    for (let constraint = 0; constraint < constraintCount(model); constraint++) {
      const body = constraintBody(model, constraint);
      const ids = allLiterals(body).map(variableOf);
      if (degreeOf(body) !== 1 || ids.some(isDefinedTerm) || ids.every((id) => isBinary(model, id))) continue;
      const [low, high] = [model.constraints.lower[constraint], model.constraints.upper[constraint]];
      if (high < Infinity && tighten(body, 1, high)) moved = true;
      if (low > -Infinity && tighten(body, -1, -low)) moved = true;
    }
  }

  const definedTerms: DefinedTerm[] = [];
  for (const term of model.definedTerms)
    definedTerms.push({ ...term, ...definedTermBounds({ variables, definedTerms }, term) });
  return { variables, definedTerms };
}

/** Up to three digits, so that a derived bound never sits a hair away from the row that it came from. */
function roundUp(value: number, noise: number): number {
  const whole = Math.round(value);
  if (Math.abs(value - whole) <= 2 * noise && noise < 1e-9) return whole;
  const rounded = Number(value.toPrecision(3));
  return rounded >= value + 1e-4 * Math.abs(value) ? rounded : Number((value + 0.01 * Math.abs(value)).toPrecision(3));
}
