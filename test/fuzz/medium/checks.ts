/** Solves a model whose optimum is known, under the guard and within a fixed amount of work, and judges every answer. */
import type { Model } from "../../../src/model/model.js";
import type { Bounder } from "../../../src/solve/search/bounder.js";
import type { KnownOptima } from "../../../src/solve/search/guard.js";
import { modelFrom, searchWith } from "../../support/solving.js";
import type { MediumCase } from "./generate.js";
import { nameOf, valueOf } from "./model.js";

/** How far a continuous variable may miss a row or a bound. */
const TOLERANCE = 1e-6;

export interface Answer {
  point: ArrayLike<number> | undefined;
  value: number;
  bound: number;
  refuted?: readonly string[];
}

/** In the order of the model as it was read. */
export function optimaOf({ optimum, model: own }: MediumCase, { variables }: Model): KnownOptima {
  const numbers = new Map(own.variables.map((_, at) => [nameOf(at), at]));
  const points = optimum.points.map((point) => Float64Array.from(variables.names, (name) => point[numbers.get(name)!]));
  return { points, isComplete: optimum.isAll };
}

/** Throws unless the point is feasible and has its value, the bound is one, and a closed gap is at the optimum. */
export function expectTrue(
  { model, optimum }: MediumCase,
  read: Model,
  { point, value, bound, refuted }: Answer,
): void {
  const unit = 10 ** (model.exponent ?? 0);
  const best = unit * optimum.value;
  const isContinuous = (variable: number) => model.variables[variable].kind === "continuous";
  const loose = model.objective.filter(({ factors }) => factors.some(isContinuous));
  const isExact = loose.length === 0 && !model.objective.some(({ of }) => of?.kind === "root");
  const rounding = (own: number) => (isExact ? 1e-15 : 1e-12) * Math.abs(own);
  // "Optimal" is promised to 10⁻⁶ where the values lie on no grid, and a point may gain from its rows' tolerance.
  const ofRows = unit * TOLERANCE * loose.reduce((sum, { coefficient }) => sum + 3 * Math.abs(coefficient), 0);
  const room = Number.isFinite(best) ? rounding(best) + (isExact ? 0 : TOLERANCE + ofRows) : 0;
  if (refuted) throw new Error(`a point refutes the bound of ${refuted}`);
  if (bound > best + room) throw new Error(`the bound ${bound} passes the optimum ${best}`);
  if (point === undefined) return;

  const values = model.variables.map((_, at) => point[read.variables.names.indexOf(nameOf(at))]);
  model.variables.forEach(({ values: domain }, at) => {
    const isNear = domain[0] - TOLERANCE <= values[at] && values[at] <= domain.at(-1)! + TOLERANCE;
    if (!(isContinuous(at) ? isNear : domain.includes(values[at]))) throw new Error(`${nameOf(at)} is ${values[at]}`);
  });
  model.rows.forEach(({ terms, lower, upper }, row) => {
    const activity = valueOf(terms, values);
    const slack = terms.some(({ factors }) => factors.some(isContinuous)) ? 1.001 * TOLERANCE : 0;
    if (activity < lower - slack || activity > upper + slack) throw new Error(`the point breaks row ${row + 1}`);
  });
  const worth = unit * valueOf(model.objective, values);
  if (Math.abs(worth - value) > rounding(worth) + ofRows)
    throw new Error(`it states ${value} for a point worth ${worth}`);
  if (worth < best - room) throw new Error(`a point worth ${worth} beats the known optimum ${best}`);
}

export interface Searched {
  isProven: boolean;
  nodes: number;
  pruned: number;
}

export async function checkAlone(
  bounder: Bounder,
  known: MediumCase,
  settings: { heuristics: boolean; mostWork: number },
): Promise<Searched> {
  const model = modelFrom(known.text);
  const { incumbent, nodes, pruned } = await searchWith(bounder, model, {
    ...settings,
    optima: optimaOf(known, model),
    onChange: (standing) => expectTrue(known, model, { ...standing, point: standing.best?.point }),
  });
  return { isProven: incumbent.isClosed, nodes, pruned };
}
