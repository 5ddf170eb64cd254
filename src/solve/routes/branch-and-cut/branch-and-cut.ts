/** The route that takes any model: rounds of cuts on its tight program, which then goes to a mixed-integer solver. */
import type { FormulationOptions } from "../../../analysis/choice/choice.js";
import { RELAXED } from "../../../codegen/curve-fitter.js";
import { largestExpanded } from "../../../model/coefficients.js";
import { LIMITS } from "../../../model/limits.js";
import type { Model } from "../../../model/model.js";
import { withConvexSquares } from "../../../passes/presolve.js";
import { CuttingLp } from "../../../relax/cutting-lp.js";
import { isPlainlyInfeasible } from "../../../relax/relaxation.js";
import { tightening } from "../../../relax/tight-program.js";
import { annealing } from "../../annealing.js";
import { isAutomatic, type Route, type RouteOptions } from "../../route.js";
import { BRANCHING, ESTIMATES } from "../../tuning.js";
import { boundedSearch } from "../exact-search/bounded-search.js";
import { isLeftToSemidefinite } from "../semidefinite.js";
import { branch, modelPoint } from "./branch.js";

const RELAXATION = "the linear relaxation";
const SUBMODULAR_SEARCH = "branch and bound with submodular cuts";

export const branchAndCut: Route = {
  name: "branch and cut",
  estimate: (model, options) => (canFormulate(model, options) ? ESTIMATES.cuts : Infinity),
  async *run(context) {
    const { incumbent, options } = context;
    const { model } = incumbent;
    const search = annealing(context);
    const onProgress = ({ stage }: { stage: string }): void => context.announce(stage);
    const convex = options.recover === false || !isAutomatic(options) ? model : withConvexSquares(model);
    const rounds = tightening(convex, {
      ...options,
      ...curveOptions(model, options),
      onProgress,
      bestValue: () => incumbent.value,
    });
    let next = await rounds.next();
    try {
      for (let round = 1; !next.done; round++, next = await rounds.next()) {
        const { bound, point, work } = next.value;
        context.announce(`cuts, round ${round}`);
        const rounded = modelPoint(model, point);
        if (!model.variables.kinds.includes("continuous")) incumbent.offer(rounded, RELAXATION);
        incumbent.raise(bound, RELAXATION);
        // Through minima, a polish takes as long as a round.
        const isDue = model.definedTerms.length === 0 || Number.isInteger(Math.log2(round));
        if (isDue && !incumbent.isClosed) search.polish(rounded);
        yield { work, estimate: ESTIMATES.cuts };
      }
    } finally {
      if (!next.done) await rounds.throw(new Error("no longer wanted")).catch(() => {});
    }
    const { program, error, source } = next.value;
    if (isPlainlyInfeasible(program)) return incumbent.raise(Infinity, "the range of each term");
    if (options.mostWork !== undefined && program.values.length > BRANCHING.smallProgram) return;
    if (error > 0) {
      // HiGHS takes no cuts during its search, and without them this program is not the model.
      const lp = await CuttingLp.open(source, () => incumbent.roughCutoff);
      return yield* boundedSearch(context, { name: SUBMODULAR_SEARCH, estimate: ESTIMATES.cuts }, program, lp);
    }
    // With its squares gone, a dense model is often a small program that a few nodes settle.
    if (convex !== model) await branch(program, { ...context, options: { ...options, mostWork: BRANCHING.leastWork } });
    yield { work: 0, estimate: ESTIMATES.branching };
    if (convex !== model || !isLeftToSemidefinite(incumbent)) await branch(program, context);
  },
};

/** A curve with many sums is solved sooner with cuts than with its envelope. An installed solver needs it exactly. */
function curveOptions({ definedTerms }: Model, options: RouteOptions): FormulationOptions {
  if (options.outsideSolver !== undefined) return { approximate: 0 };
  return isAutomatic(options) && definedTerms.some(({ kind }) => kind === "curve")
    ? { ...RELAXED, formulation: "cycles" }
    : RELAXED;
}

/** Whether an LP solver can take the objective's numbers, and is worth loading. */
export function canFormulate({ objective }: Model, { mostWork = Infinity }: RouteOptions): boolean {
  const fits = objective.unexpanded === undefined || largestExpanded(objective) < LIMITS.coefficient;
  return fits && mostWork >= BRANCHING.leastWork;
}
