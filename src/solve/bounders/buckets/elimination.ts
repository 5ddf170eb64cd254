/** Exact elimination of binaries. It keeps only one bit for each entry, so it reaches widths that mini-buckets cannot. Stage 0 plans. */
import { planBuckets, type Schedule } from "../../../base/elimination/buckets.js";
import { eliminate } from "../../../base/elimination/eliminate.js";
import { layoutOf } from "../../network/layout.js";
import { networkOf, type Network } from "../../network/network.js";
import { UNFINISHED, type Bounder, type NodeView, type Verdict } from "../../search/bounder.js";
import { variableCount } from "../../../model/model.js";
import { usefulGroupsOf } from "../../network/variables.js";
import { estimateOnBinaries, factorsOf, ordersOf, scopesOf, workOfPlanning } from "./factors.js";

/** At most about ten seconds, and 400 MB. */
const LIMITS = { width: 24, entries: 2 ** 31, peak: 3 * 2 ** 24 };

/** Of an ancestor. It is also the optimum of each node that still holds its point. */
interface Optimum {
  readonly value: number;
  readonly point: Uint8Array;
}

export const elimination: Bounder<Optimum> = {
  name: "variable elimination",
  // Tables on labels are far smaller than those on their binaries, and mini-buckets end with exact ones.
  estimate: (model) =>
    usefulGroupsOf(model) && variableCount(model) > LIMITS.width ? Infinity : estimateOnBinaries(model),
  select: (model) => layoutOf(model, "binaries"),
  open({ model }, stage) {
    const network = networkOf(model, "binaries");
    const work = network.work + workOfPlanning(network.sizes.length, network.tables.length);
    if (!schedules.has(network)) schedules.set(network, cheapestSchedule(network));
    const schedule = schedules.get(network);
    if (schedule === undefined) return { work };
    if (stage === 0) return { work, nextStageWork: workOf(network, schedule) };
    return { work, bound: (node) => boundAt(node, network, schedule) };
  },
};

const schedules = new WeakMap<Network, Schedule | undefined>();

function cheapestSchedule(network: Network): Schedule | undefined {
  const scopes = scopesOf(network);
  return ordersOf(network)
    .flatMap((order) => planBuckets(scopes, order, { width: LIMITS.width, split: false }) ?? [])
    .filter(({ entries, peak }) => entries <= LIMITS.entries && peak <= LIMITS.peak)
    .sort((a, b) => a.entries - b.entries)[0];
}

function workOf({ sizes, tables }: Network, { entries }: Schedule): number {
  return 4000 * (sizes.length + tables.length) + 10 * entries;
}

function boundAt(node: NodeView<Optimum>, network: Network, schedule: Schedule): Verdict<Optimum> {
  const { warm, lower, upper } = node;
  if (warm?.point.every((value, binary) => lower[binary] <= value && value <= upper[binary]))
    return { bound: warm.value, work: 5 * lower.length, point: warm.point, warm };
  const unary = network.unary.map((cost, at) => {
    const [binary, value] = [at >> 1, at & 1];
    return value < lower[binary] || value > upper[binary] ? Infinity : cost;
  });
  const optimum = eliminate(factorsOf({ ...network, unary }), schedule, node);
  const work = workOf(network, schedule);
  if (optimum === undefined) return { bound: -Infinity, work, children: UNFINISHED };
  const { value, point } = optimum;
  if (value === Infinity || value > node.cutoff) return { bound: value, work };
  // If the point is as good as the tables say, the cutoff now falls below the bound.
  node.settle(point);
  return { bound: value, work, point, warm: optimum };
}
