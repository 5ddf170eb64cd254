/**
 * Clause learning on the rows alone, until there is a point. It finds one where the rows leave so few that moves and
 * dives miss them all, as in a Latin square with holes, and it takes any objective.
 */
import { constraintCount } from "../../model/model.js";
import { ConflictSearch, firstKnowledge, ROUND_MULTIPLE, type Knowledge } from "../learning/conflict-search.js";
import { canEncode, Encoder, workOfEncoding } from "../learning/encoder.js";
import type { Heuristic } from "./heuristic.js";

export const firstSolution: Heuristic<Knowledge> = {
  name: "clause learning for a first solution",
  takesWholeModel: true,
  estimate: (model) => (constraintCount(model) > 0 && canEncode(model) ? workOfEncoding(model) : Infinity),
  open(model) {
    // Nearly every model has a point by the first turn, and so is never encoded.
    let encoder: Encoder | undefined;
    return {
      work: 0,
      improve({ pool, memory, budget, suggest }) {
        if (pool.length > 0) return { work: 0, isOver: true };
        const { clauses, rows, isTooWide } = (encoder ??= new Encoder(model));
        const opening = memory === undefined ? workOfEncoding(model) : 0;
        if (isTooWide) return { work: opening, isOver: true };
        const search = new ConflictSearch(memory ?? firstKnowledge(clauses), rows.finish());
        const { state } = search;
        const { kind } = search.solve([], Math.max(budget, ROUND_MULTIPLE * state.work));
        if (kind === "solution") suggest(encoder.pointAt(state.values));
        const knowledge = search.save();
        return { work: opening + state.work, memory: knowledge, isOver: kind !== "unknown" };
      },
    };
  },
};
