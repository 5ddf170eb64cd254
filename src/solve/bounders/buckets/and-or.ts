/**
 * AND/OR search with cached subproblems and mini-bucket bounds, for networks that are too wide to eliminate but fall
 * apart at small separators. Side rows become chains of partial sums, which makes a sequence with cumulative rows a
 * dynamic program. Stage 0 plans. Each later one has larger tables, and has looked longer for a good order.
 */
import { planBuckets, type Schedule } from "../../../base/elimination/buckets.js";
import { variableCount } from "../../../model/model.js";
import { precisionOf, roundingOfSize } from "../../../model/precision.js";
import { conditioned } from "../../network/conditioned.js";
import { layoutOf } from "../../network/layout.js";
import { finiteCeilingOf, networkOf, workOfNetwork, type Network } from "../../network/network.js";
import { withPartialSums } from "../../network/partial-sums.js";
import { usefulGroupsOf } from "../../network/variables.js";
import { UNFINISHED, type Bounder, type Core, type Relaxation } from "../../search/bounder.js";
import { PseudoTree } from "./and-or-walk.js";
import { deepen, type Graph, type Warm } from "./deepening.js";
import { balance, ordersOf, scopesOf, workOfPlanning } from "./factors.js";
import { Levels } from "./levels.js";
import { GROWTH, MOST_ENTRIES, WIDTHS as NARROW_WIDTHS, withMessages, workOfMessages } from "./messages.js";
import { MOST_WIDTH, narrowOrder, type Ordered } from "./narrow-order.js";
import { workOfUsefulTables } from "./useful-tables.js";

/** A model whose tables look larger than this is not planned. The look can be off by a few variables either way,
 * so one that looks a little too wide is only planned later. */
const MOST_USEFUL_WORK = 2 ** 56;
/** Its bounds are of use only from the second or third stage, and a narrow network is eliminated sooner. */
const FIRST_STAGES = 2e8;
/** Beyond this width, min-fill costs more than planning counts, by the cube. */
const USUAL_WIDTH = 28;
/** One more than the plain search has, since with few values for each variable the last may be far from full. */
const WIDTHS = [...NARROW_WIDTHS, 23];

export const andOrSearch: Bounder<Warm> = {
  name: "AND/OR search",
  estimate(model) {
    const look = workOfUsefulTables(model, usefulGroupsOf(model));
    if (look > MOST_USEFUL_WORK) return Infinity;
    return (
      (look > 2 ** MOST_WIDTH ? 4 : 1) * FIRST_STAGES +
      10 * (workOfNetwork(model) + workOfPlanning(variableCount(model), 0))
    );
  },
  select: (model) => layoutOf(model, "groups and side rows"),
  open(core, stage) {
    const given = networkOf(core.model, "groups and side rows");
    const plan = plans.get(given) ?? planOf(given);
    plans.set(given, plan);
    const { network, ordered: first } = plan;
    if (network === undefined || first === undefined) return { work: plan.work };
    const [own, next] = [stage, stage + 1].map((number) => workOfStage(network, first, number));
    const ofOrdering = Math.max(1, (Math.log2(first.exact.entries) / USUAL_WIDTH) ** 3);
    const nextStageWork = next && next.filling + ofOrdering * next.ordering;
    if (own === undefined) return { work: plan.work, nextStageWork };
    const ordered = narrowOrder(network, own.ordering) ?? first;
    const schedule = scheduleOf(network, ordered, stage);
    if (schedule === undefined) return { work: ofOrdering * own.ordering };
    const relaxation = relaxationOf(core, network, ordered.exact, schedule);
    const work = relaxation.work + ofOrdering * own.ordering;
    return { ...relaxation, work, nextStageWork: schedule === ordered.exact ? undefined : nextStageWork };
  },
};

interface Plan {
  /** Missing if there is nothing to offer. */
  readonly network?: Network;
  readonly ordered?: Ordered;
  readonly work: number;
}

const plans = new WeakMap<Network, Plan>();

/** Chains that follow the tables' graph keep it narrow, so they are tried along a sweep of it, each way. */
function planOf(given: Network): Plan {
  const { sizes, tables, rows } = given;
  let work = given.work + workOfPlanning(sizes.length, tables.length);
  // Shared tables would have to be copied.
  if (tables.reduce((sum, { costs }) => sum + costs.length, 0) > MOST_ENTRIES) return { work };
  const orders = ordersOf(given);
  if (orders.length === 0) return { work };
  const [, declared, sweep] = orders;
  let best: Omit<Plan, "work"> = {};
  for (const order of rows.length > 0 ? [declared, sweep, sweep.toReversed()] : [declared]) {
    const chained = withPartialSums(given, order);
    work += chained === undefined ? given.work : 2 * workOfPlanning(chained.sizes.length, chained.tables.length);
    if (chained === undefined) break;
    const network = conditioned(chained);
    const ordered = narrowOrder(network, 0);
    if ((ordered?.exact.entries ?? Infinity) < (best.ordered?.exact.entries ?? 2 ** MOST_WIDTH))
      best = { network, ordered };
  }
  return { ...best, work };
}

/** In the first order. As much goes to finding a better one as to the tables, unless all of elimination would take less. */
function workOfStage(
  network: Network,
  first: Ordered,
  stage: number,
): { filling: number; ordering: number } | undefined {
  const schedule = scheduleOf(network, first, stage);
  const filling = schedule && workOfMessages(schedule, network.sizes);
  return filling === undefined ? undefined : { filling, ordering: Math.min(filling, first.exact.entries) };
}

/** The exact one if it is not much larger. Undefined for stage 0, past the last, and if the tables do not fit. */
function scheduleOf(network: Network, { order, exact }: Ordered, stage: number): Schedule | undefined {
  if (stage < 1 || stage > WIDTHS.length) return undefined;
  const split = planBuckets(scopesOf(network), order, { width: WIDTHS[stage - 1], split: true, sizes: network.sizes });
  if (split === undefined || split.entries > MOST_ENTRIES) return undefined;
  return exact.entries <= Math.min(MOST_ENTRIES, (GROWTH / 2) * split.entries) ? exact : split;
}

/** Both schedules have the same order. The tables are filled at the first node, which can say when to stop. */
export function relaxationOf({ model }: Core, network: Network, exact: Schedule, schedule: Schedule): Relaxation<Warm> {
  const { sizes } = network;
  const balanced = balance(network);
  const precision = precisionOf(model);
  // What is moved is added in one place and taken away in another.
  const rounding = precision.rounding + roundingOfSize(2 * balanced.moved);
  const ceiling = finiteCeilingOf(network, model) + rounding;
  const leastGain = Math.max(0, precision.step - 2 * rounding);
  let graph: Graph | undefined;
  return {
    work: balanced.work + workOfMessages(schedule, sizes),
    rounding,
    bound(node) {
      if (graph === undefined) {
        const all = withMessages(balanced.factors, schedule, sizes, node);
        if (all === undefined) return { bound: -Infinity, work: 0, children: UNFINISHED, warm: node.warm };
        const [tree, levels] = [new PseudoTree(exact, schedule, sizes), new Levels(network, schedule, all)];
        graph = { network, tree, levels, leastGain, ceiling };
      }
      return deepen(graph, node);
    },
  };
}
