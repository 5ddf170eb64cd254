/** A good 0-1 point near a given one, to measure the gap by: descent, and then the best flip that is not a recent one. */
import { Random } from "../../base/random.js";
import { evaluateObjective, findViolations } from "../../model/evaluate.js";
import { Rows, Slopes } from "../../model/flip-effects.js";
import { constraintCount, literalCount, variableCount, type Model } from "../../model/model.js";

/** A flip is not undone for this many moves, plus a random number of them up to a share of the variables. */
const TENURE = { least: 3, share: 0.15 };
/** The price of broken rows rises by this factor at each infeasible point, and falls by it at each feasible one. */
const PRICE_FACTOR = 1.1;
/** A move looks at so many variables, so that a large model gets many moves for each of its own. */
const CANDIDATES = 128;
/** The work that finds the optima of the benchmarks with a few hundred variables. */
const SEARCH = { perLiteral: 2000, most: 2e7 };

export function searchWork(model: Model, most = SEARCH.most): number {
  return Math.min(SEARCH.perLiteral * literalCount(model), most);
}

interface Limits {
  readonly work: number;
  /** The search ends at this value. */
  readonly wanted: number;
}

/**
 * The least value at a feasible point that it meets, or Infinity. The model has only binaries. Flips cannot follow minima;
 * without them, `bestPoint` gets that point.
 */
export function tabuSearch(
  model: Model,
  start: Float64Array,
  { work, wanted }: Limits,
  bestPoint?: Float64Array,
): number {
  const size = variableCount(model);
  if (model.definedTerms.length > 0) {
    const rounded = start.slice(0, size).map(Math.round);
    return findViolations(model, rounded).length === 0 ? evaluateObjective(model, rounded) : Infinity;
  }
  const { lower, upper } = model.variables;
  const effects = new Slopes(model.objective, size);
  const { point, slopes } = effects;
  const rows = constraintCount(model) > 0 ? new Rows(model) : undefined;
  const typical = model.objective.coefficients.reduce((sum, value) => sum + Math.abs(value), 0) / size || 1;
  let [value, best, price] = [evaluateObjective(model, point), Infinity, typical];

  const changeOf = (variable: number): number =>
    (1 - 2 * point[variable]) * slopes[variable] + (rows ? price * rows.move(variable, 1 - point[variable], false) : 0);
  function flip(variable: number): void {
    value += (1 - 2 * point[variable]) * slopes[variable];
    rows?.move(variable, 1 - point[variable], true);
    effects.flip(variable);
  }
  function record(): void {
    if (rows?.broken || !(value < best)) return;
    best = value;
    bestPoint?.set(point);
  }

  for (let variable = 0; variable < size; variable++)
    if (Math.min(Math.max(start[variable], lower[variable]), upper[variable]) > 0.5) flip(variable);
  record();
  const free = Int32Array.from(point.keys()).filter((variable) => lower[variable] < upper[variable]);
  const workOfPass = 1 + size + 4 * (rows?.occurrences.terms.length ?? 0);
  let passes = work / workOfPass;
  for (let isFalling = true; isFalling && passes > 0; passes--) {
    const before = value;
    for (const variable of free) if (changeOf(variable) < 0) flip(variable);
    isFalling = value < before;
    record();
  }

  const random = new Random();
  const freeAt = new Int32Array(size);
  const candidates = Math.min(free.length, CANDIDATES);
  const moves = (passes * workOfPass * size) / (candidates * workOfPass + effects.occurrences.terms.length);
  for (let move = 0; move < moves && best > wanted; move++) {
    let [chosen, least] = [free[random.below(free.length)], Infinity];
    for (let at = 0, place = random.below(free.length); at < candidates; at++, place++) {
      const variable = free[place < free.length ? place : place - free.length];
      if (freeAt[variable] > move) continue;
      const change = changeOf(variable);
      if (change < least) [chosen, least] = [variable, change];
    }
    flip(chosen);
    record();
    freeAt[chosen] = move + TENURE.least + random.below(1 + TENURE.share * free.length);
    price = rows?.broken
      ? Math.min(price * PRICE_FACTOR, 1e6 * typical)
      : Math.max(price / PRICE_FACTOR, 1e-3 * typical);
  }
  return best;
}
