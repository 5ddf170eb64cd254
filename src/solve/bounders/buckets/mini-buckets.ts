/**
 * Mini-bucket elimination (Dechter and Rish) on binaries and labels alike. Stage 0 plans. Each later one has larger
 * tables, the last perhaps exact ones, and searches whole subtrees with them.
 */
import { planBuckets, type Schedule } from "../../../base/elimination/buckets.js";
import { entriesOf } from "../../../base/elimination/tables.js";
import type { Model } from "../../../model/model.js";
import { precisionOf, roundingOfSize } from "../../../model/precision.js";
import { conditioned } from "../../network/conditioned.js";
import { exchangeableLabels } from "../../network/labels.js";
import { layoutOf, type Form } from "../../network/layout.js";
import { networkOf, workOfNetwork, type Network } from "../../network/network.js";
import { usefulGroupsOf } from "../../network/variables.js";
import { UNFINISHED, type Bounder, type Core, type Relaxation } from "../../search/bounder.js";
import { BucketSearch } from "./bucket-search.js";
import { balance, estimateOnBinaries, ordersOf, scopesOf, workOfPlanning, type Balanced } from "./factors.js";
import { Levels } from "./levels.js";
import { GROWTH, MOST_ENTRIES, WIDTHS, withMessages, workOfMessages } from "./messages.js";
import { workOfUsefulTables } from "./useful-tables.js";

interface Stage {
  readonly schedule: Schedule;
  /** Of filling it. */
  readonly work: number;
}

export const miniBuckets: Bounder = {
  name: "search with mini-bucket bounds",
  estimate(model) {
    const groups = usefulGroupsOf(model);
    return groups ? 10 * workOfNetwork(model) + workOfUsefulTables(model, groups) : estimateOnBinaries(model);
  },
  select: (model) => layoutOf(model, formFor(model)),
  open(core, stage) {
    const network = conditioned(networkOf(core.model, formFor(core.model)));
    const plan = plans.get(network) ?? new Plan(network);
    plans.set(network, plan);
    const [own, next] = [plan.stage(stage), plan.stage(stage + 1)];
    const work = network.work + workOfPlanning(network.sizes.length, network.tables.length);
    if (own === undefined) return { work, nextStageWork: next?.work };
    const relaxation = relaxationOf(core, network, plan.balanced(), own.schedule);
    return { ...relaxation, work: work + relaxation.work + own.work, nextStageWork: next?.work };
  },
};

function formFor(model: Model): Form {
  return usefulGroupsOf(model) ? "groups" : "binaries";
}

/** The tables are filled at the first node, which can say when to stop. Its `work` leaves that out. */
export function relaxationOf(core: Core, network: Network, balanced: Balanced, schedule: Schedule): Relaxation {
  const precision = precisionOf(core.model);
  // What is moved is added in one place and taken away in another.
  const rounding = precision.rounding + roundingOfSize(2 * balanced.moved);
  const isWhole = core.isWhole && network.isWhole;
  const labels = isWhole ? exchangeableLabels(network, precision) : undefined;
  const terms = { ceiling: network.ceiling + rounding, labels, isWhole };
  let search: BucketSearch | undefined;
  return {
    work: balanced.work,
    rounding,
    bound(node) {
      if (search === undefined) {
        const all = withMessages(balanced.factors, schedule, network.sizes, node);
        if (all === undefined) return { bound: -Infinity, work: 0, children: UNFINISHED };
        search = new BucketSearch(network, new Levels(network, schedule, all), terms);
      }
      return search.bound(node);
    },
  };
}

const plans = new WeakMap<Network, Plan>();

/** What the stages share. Each part is made when it is first needed. */
class Plan {
  private readonly scopes: (readonly number[])[];
  private readonly orders: Int32Array[];
  private readonly exact: Stage | undefined;
  private readonly stages: Stage[] = [];
  private readonly widths = [...WIDTHS];
  private factors: Balanced | undefined;

  constructor(private readonly network: Network) {
    this.scopes = scopesOf(network);
    // Shared tables would have to be copied.
    const entries = this.scopes.reduce((sum, scope) => sum + entriesOf(scope, network.sizes), 0);
    this.orders = entries > MOST_ENTRIES ? [] : ordersOf(network);
    this.exact = this.planned(this.orders, Math.log2(MOST_ENTRIES), false).sort((a, b) => a.work - b.work)[0];
  }

  /** Undefined for stage 0, and past the last. */
  stage(number: number): Stage | undefined {
    const { stages, widths, exact } = this;
    for (let width; stages.length < number && (width = widths.shift());) {
      // The first order is by min-fill, whose mini-buckets lose least.
      const best = this.planned(this.orders.slice(0, 1), width, true).at(0);
      if (best === undefined || GROWTH * best.work > (exact?.work ?? Infinity)) widths.length = 0;
      else stages.push(best);
    }
    return number === stages.length + 1 ? exact : stages[number - 1];
  }

  balanced(): Balanced {
    return (this.factors ??= balance(this.network));
  }

  private planned(orders: readonly Int32Array[], width: number, split: boolean): Stage[] {
    const { sizes } = this.network;
    return orders
      .flatMap((order) => planBuckets(this.scopes, order, { width, split, sizes }) ?? [])
      .filter(({ entries }) => entries <= MOST_ENTRIES)
      .map((schedule) => ({ schedule, work: workOfMessages(schedule, sizes) }));
  }
}
