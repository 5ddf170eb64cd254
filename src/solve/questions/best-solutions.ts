/**
 * The K best solutions, given the best one x*. Flips fill the list, and its last value lies some Δ above the optimum.
 * If x* is still optimal when each change of a variable in F earns Δ, no listed solution changes any of them; a few
 * solves find such an F. What is left is enumerated by tables, or else by solving with the listed points cut off.
 */
import { decimalProduct } from "../../model/decimals.js";
import { Slopes } from "../../model/flip-effects.js";
import { isBinary, hasOnlyBinaries, literalCount, variableCount, type Model } from "../../model/model.js";
import { PolynomialBuilder } from "../../model/polynomial-builder.js";
import { isTooFineForDoubles, leastGain } from "../../model/precision.js";
import { miniBuckets } from "../bounders/buckets/mini-buckets.js";
import { searchHere } from "../host.js";
import { workOfNetwork } from "../network/network.js";
import type { Stop } from "../outcome.js";
import { UNWATCHED } from "../watcher.js";
import { addFixings, withConstraints, type Ask } from "./ask.js";
import { Ranking, type Ranked } from "./ranking.js";

const METHOD = "enumeration";
/** Points one flip from a listed one: enough to fill the list several times over. */
const OFFERS_PER_SOLUTION = 20;
/** Each round frees all the variables that one solve changes, so few are needed where this works at all. */
const PERSISTENCY_ROUNDS = 12;
/** Of the enumerations before and after those rounds; each also gets so much for each solution and factor of the model. */
const WORK = { first: 5e8, second: 3e9, perSolution: 1000 };

export interface BestSolutions {
  readonly solutions: readonly Ranked[];
  /** Why it is not proven that none is missing. */
  readonly stop: Stop | undefined;
}

/** `best` is a proven optimum. */
export async function findBestSolutions(
  model: Model,
  best: Ranked,
  count: number,
  ask: Ask,
  isOver: () => boolean,
): Promise<BestSolutions> {
  const ranking = new Ranking(model, count);
  const { solutions } = ranking;
  const isFilledWithOptima = (): boolean => ranking.cutoff < best.value;
  ranking.offer(best.point, METHOD);
  if (model.definedTerms.length === 0 && hasOnlyBinaries(model)) fillByFlips(ranking, count, isOver);
  if (isFilledWithOptima()) return { solutions, stop: undefined };

  if (await enumerate(model, ranking, count, WORK.first, isOver)) return { solutions, stop: undefined };
  const canFix = ranking.value < Infinity && !isTooFineForDoubles(ranking.precision);
  const fixed = canFix ? await persistent(ranking, best, ask) : new Float64Array(0);
  const narrowed = withConstraints(model, { add: (rows) => addFixings(rows, fixed) });
  if (await enumerate(narrowed, ranking, count, WORK.second, isOver)) return { solutions, stop: undefined };
  return { solutions, stop: await exclude(narrowed, best, ranking, ask) };
}

/** Offers the cheapest flips of each listed point in turn. */
function fillByFlips(ranking: Ranking, count: number, isOver: () => boolean): void {
  const state = new Slopes(ranking.model.objective, variableCount(ranking.model));
  const visited = new Set<Ranked>();
  for (let offers = 0; offers < OFFERS_PER_SOLUTION * count && !isOver();) {
    const next = ranking.solutions.find((solution) => !visited.has(solution));
    if (next === undefined) return;
    visited.add(next);
    next.point.forEach((value, variable) => value !== state.point[variable] && state.flip(variable));
    const changes = state.slopes.map((slope, variable) => (next.point[variable] === 0 ? slope : -slope));
    const cheapest = [...changes.keys()].filter((variable) => next.value + changes[variable] <= ranking.roughCutoff);
    for (const variable of cheapest.sort((a, b) => changes[a] - changes[b]).slice(0, count)) {
      if (next.value + changes[variable] > ranking.roughCutoff) break;
      ranking.offer(next.point.with(variable, 1 - next.point[variable]), METHOD);
      offers++;
    }
  }
}

/** The values that every solution better than the last listed one has; NaN elsewhere. */
async function persistent(ranking: Ranking, best: Ranked, ask: Ask): Promise<Float64Array> {
  const { model, precision } = ranking;
  const gain = leastGain(precision, best.value);
  const fixed = best.point.map((value, variable) => (isBinary(model, variable) ? value : NaN));
  for (let round = 0; round < PERSISTENCY_ROUNDS; round++) {
    const spread = ranking.value - best.value;
    const reward = precision.isExact ? decimalProduct(Math.round(spread / gain), gain) : spread + 2 * gain;
    for (const { point } of ranking.solutions) releaseChanged(fixed, point);
    const objective = new PolynomialBuilder().addPolynomial(model.objective);
    fixed.forEach((value, variable) => {
      if (!Number.isNaN(value))
        objective.addLinear(value === 1 ? reward : -reward, variable).addConstant(-value * reward);
    });
    const { point, bound, status } = await ask({ ...model, objective: objective.finish() });
    if (point === undefined || status !== "optimal") break;
    if (bound - precision.rounding > best.value - gain / 2) return fixed;
    ranking.offer(point, METHOD);
    releaseChanged(fixed, point);
  }
  return fixed.fill(NaN);
}

function releaseChanged(fixed: Float64Array, point: Float64Array): void {
  point.forEach((value, variable) => value !== fixed[variable] && (fixed[variable] = NaN));
}

/** True if a search with mini-buckets has seen, within this work, every point of the model that could be listed. */
async function enumerate(
  model: Model,
  ranking: Ranking,
  count: number,
  work: number,
  isOver: () => boolean,
): Promise<boolean> {
  if (!hasOnlyBinaries(model)) return false;
  const own = new Ranking(model, count);
  for (const { point } of ranking.solutions) own.offer(point, METHOD);
  const mostWork = work + WORK.perSolution * literalCount(model) * count;
  const options = { seed: 0, deadline: Infinity, heuristics: false, keepsAllOptima: true, mostWork };
  // Fixings make a dense model narrow, which its estimate does not see.
  const bounder = { ...miniBuckets, estimate: workOfNetwork };
  await searchHere(own, options, { bounders: [bounder] }, { ...UNWATCHED, isOver });
  for (const { point } of own.solutions) ranking.offer(point, METHOD);
  return own.isClosed;
}

/**
 * Solves box after box of the integers, the one with the least bound first (Lawler). Once a box holds one value of
 * each, the listed points in it are cut off by a row on the binaries.
 */
async function exclude(model: Model, best: Ranked, ranking: Ranking, ask: Ask): Promise<Stop | undefined> {
  const { variables } = model;
  const binaries = [...variables.kinds.keys()].filter((variable) => isBinary(model, variable));
  const integers = [...variables.kinds.keys()].filter((variable) => variables.kinds[variable] === "integer");
  const boxes = [{ lower: variables.lower, upper: variables.upper, bound: best.value }];
  const seen = ranking.solutions.map(({ point }) => point);

  for (let box = boxes.pop(); box !== undefined && !(box.bound > ranking.cutoff); box = boxes.pop()) {
    const [lower, upper] = [box.lower.slice(), box.upper.slice()];
    const inside = seen.filter((point) => integers.every((at) => lower[at] === point[at] && point[at] === upper[at]));
    const { point, value, stop } = await ask(
      withConstraints(
        { ...model, variables: { ...variables, lower, upper } },
        {
          add(rows) {
            for (const listed of inside) {
              for (const variable of binaries) rows.terms.pushLinear(1 - 2 * listed[variable], variable);
              rows.end(
                binaries.reduce((side, variable) => side - listed[variable], 1),
                Infinity,
              );
            }
          },
        },
      ),
    );
    if (point !== undefined) ranking.offer(point, METHOD);
    if (stop !== undefined) return stop;
    if (point === undefined) continue;
    seen.push(point);
    for (const at of integers) {
      if (lower[at] < point[at])
        boxes.push({ lower: lower.slice(), upper: upper.with(at, point[at] - 1), bound: value });
      if (point[at] < upper[at])
        boxes.push({ lower: lower.with(at, point[at] + 1), upper: upper.slice(), bound: value });
      lower[at] = upper[at] = point[at];
    }
    boxes.push({ lower, upper, bound: value });
    boxes.sort((a, b) => b.bound - a.bound);
  }
  return undefined;
}
