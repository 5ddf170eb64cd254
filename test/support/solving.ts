/** What the solver's tests share: models as the solver takes them, and the check of an answer by the enumerator. */
import { expect } from "vitest";
import { findLattice } from "../../src/analysis/lattice/lattice.js";
import { inUserSense, type Model } from "../../src/model/model.js";
import { Budget } from "../../src/passes/budget.js";
import { readModel } from "../../src/parser/read-model.js";
import type { OrderedModel } from "../../src/passes/ordered.js";
import type { Heuristic } from "../../src/solve/heuristics/heuristic.js";
import { HEURISTICS } from "../../src/solve/heuristics/index.js";
import { searchHere } from "../../src/solve/host.js";
import { Incumbent, type Standing } from "../../src/solve/incumbent.js";
import type { Bounder, Core, NodeView, Relaxation, Verdict } from "../../src/solve/search/bounder.js";
import type { KnownOptima } from "../../src/solve/search/guard.js";
import { dsmText, isFeasible, optimumOf, valueOf, type PlainModel } from "./enumerator.js";

export function modelFrom(source: PlainModel | string): Model {
  return readModel(typeof source === "string" ? source : dsmText(source), { file: "test.dsm" });
}

export const NEVER_OVER = new Budget(Infinity);

interface SearchSettings {
  start?: ArrayLike<number>;
  /** Off by default, since an optimum that is found early hides wrong pruning. */
  heuristics?: boolean;
  /** For the guard. A plain list is taken to hold every optimum. */
  optima?: KnownOptima | readonly ArrayLike<number>[];
  mostWork?: number;
  seed?: number;
  /** Sees each gain. */
  onChange?: (standing: Standing) => void;
}

/** Runs one bounder by itself. `isTaken` is false if it has nothing to offer. */
export async function searchWith(bounder: Bounder, source: Model | PlainModel | string, settings: SearchSettings = {}) {
  const { start, heuristics = false, optima: given, mostWork, seed = 0, onChange } = settings;
  const model = typeof source !== "string" && "variables" in source ? source : modelFrom(source);
  const incumbent = new Incumbent(model, undefined, onChange);
  if (start) incumbent.offer(start, "a start");
  const optima =
    given && ("points" in given ? given : { points: given.map((own) => Float64Array.from(own)), isComplete: true });
  const options = { seed, deadline: Infinity, heuristics, optima, mostWork };
  const { searches, work } = await searchHere(incumbent, options, { bounders: [bounder], heuristics: HEURISTICS });
  const counts = searches[0]?.counts ?? { nodes: 0, pruned: 0 };
  return { incumbent, point: incumbent.point, ...incumbent.standing, ...counts, work, isTaken: searches.length > 0 };
}

/** The same bounder, shown other things at each node. */
export function withView(bounder: Bounder, changes: (node: NodeView) => Partial<NodeView>): Bounder {
  return withVerdicts(bounder, (node, bound) => {
    const own = changes(node);
    return bound(new Proxy(node, { get: (_, name) => (name in own ? own[name] : node[name]) }));
  });
}

/** The same bounder, with something between it and the kernel. */
export function withVerdicts(
  bounder: Bounder,
  between: (node: NodeView, bound: (node: NodeView) => Verdict) => Verdict,
): Bounder {
  async function open(core: Core, stage: number): Promise<Relaxation> {
    const relaxation = await bounder.open(core, stage);
    const { work, nextStageWork, rounding } = relaxation;
    const [bound, restart, dispose] = (["bound", "restart", "dispose"] as const).map((name) =>
      relaxation[name]?.bind(relaxation),
    );
    return { work, nextStageWork, rounding, restart, dispose, bound: bound && ((node) => between(node, bound)) };
  }
  return { ...bounder, open };
}

/** What a heuristic finds by itself. */
export async function improveWith(
  heuristic: Heuristic,
  source: Model | PlainModel | string,
  mostWork: number,
  { seed = 0, start }: Pick<SearchSettings, "seed" | "start"> = {},
): Promise<Incumbent> {
  const incumbent = new Incumbent(typeof source !== "string" && "variables" in source ? source : modelFrom(source));
  if (start) incumbent.offer(start, "a start");
  await searchHere(incumbent, { seed, deadline: Infinity, mostWork }, { heuristics: [heuristic] });
  return incumbent;
}

/** For a model with no fixing, no minimum and no cycle of precedences. */
export function orderedOf(model: Model): OrderedModel {
  return {
    size: model.variables.names.length,
    objective: model.objective,
    precedences: findLattice(model).precedences,
  };
}

/** The minimised value and bound both equal the optimum by enumeration, and the point is feasible and attains it. */
export function expectSolved(
  plain: PlainModel,
  answer: { point: ArrayLike<number> | undefined; value: number; bound: number },
  optimum = optimumOf(plain),
): void {
  const text = dsmText(plain);
  if (optimum === null) return expect([answer.point, answer.bound], text).toEqual([undefined, Infinity]);
  expect(inUserSense(plain, answer.value), text).toBeCloseTo(optimum, 8);
  expect(inUserSense(plain, answer.bound), text).toBeCloseTo(optimum, 8);
  expect(isFeasible(plain, answer.point!), text).toBe(true);
  expect(valueOf(plain.objective, answer.point!), text).toBeCloseTo(optimum, 8);
}
