/** For a knapsack with products. A node takes a few steps on the upper planes, and fixes the items whose margins allow it. */
import { literalCount } from "../../../model/model.js";
import {
  UNFINISHED,
  type Bounder,
  type Core,
  type NodeView,
  type Relaxation,
  type Verdict,
} from "../../search/bounder.js";
import { fixBinary, type Decisions } from "../../search/decisions.js";
import { isMostlyKnapsack, knapsackOf, openAt, selectKnapsack, type Items, type Relaxed } from "./items.js";
import { stepWorkOf, upperPlanes, type Descent } from "./upper-planes.js";

/** The subgradient steps at the root, and at the other nodes. */
const AT_ROOT: Descent = { steps: 300, length: 1, decay: 0.99 };
const AT_NODE: Descent = { steps: 4, length: 1, decay: 0.9 };

/** The items of an ancestor, so that a node deep in the tree never looks at the pairs that are long decided. */
interface Warm {
  readonly items: Items;
  /** What is left of the steps at an unfinished node. */
  readonly descent?: Descent;
}

export const byUpperPlanes: Bounder<Warm> = {
  name: "knapsack search with upper planes",
  // The first tenth of the root's steps makes most of their gain.
  estimate: (model) => (isMostlyKnapsack(model) ? (AT_ROOT.steps / 10) * 20 * literalCount(model) : Infinity),
  select: selectKnapsack,
  open: relaxationOf,
};

function descend(items: Items, node: NodeView<Warm>): Relaxed & Pick<Warm, "descent"> {
  const descent = node.warm?.descent ?? (node.warm === undefined && node.isRoot ? AT_ROOT : AT_NODE);
  const steps = Math.min(descent.steps, Math.max(AT_NODE.steps, Math.floor(node.budget / stepWorkOf(items))));
  const { length, ...relaxed } = upperPlanes(items, -node.cutoff, { ...descent, steps });
  const left = items.ends.length > 0 ? descent.steps - steps : 0;
  return left > 0 ? { ...relaxed, descent: { ...descent, steps: left, length } } : relaxed;
}

function relaxationOf({ model, isWhole }: Core): Relaxation<Warm> {
  const work = 100 * literalCount(model);
  const knapsack = knapsackOf(model);
  if (knapsack === undefined) return { work };
  const { isComplement, rounding } = knapsack;

  function pointOf({ variables }: Items, taken: ArrayLike<number>, node: NodeView): Float64Array {
    const point = node.lower.slice();
    variables.forEach((variable, item) => (point[variable] = Math.abs(isComplement[variable] - taken[item])));
    return point;
  }

  const bound = (node: NodeView<Warm>): Verdict<Warm> => {
    const parent = node.warm?.items ?? knapsack.items;
    const items = openAt(parent, isComplement, node);
    let work = 2000 + 10 * (parent.ends.length + parent.weights.length);
    if (items.capacity < 0) return { bound: Infinity, work };
    const hadCutoff = node.cutoff < Infinity;
    const relaxed = descend(items, node);
    work += relaxed.work;
    if (-relaxed.bound > node.cutoff) return { bound: -relaxed.bound, work };

    const rounded = roundedChoice(items, relaxed.taken);
    work += 150 * items.weights.length + items.ends.length;
    if (rounded !== undefined && -rounded.gain <= node.cutoff) node.suggest(pointOf(items, rounded.taken, node));
    const point = isWhole ? undefined : pointOf(items, relaxed.taken, node);
    const { fixings, children } = decide(items, relaxed, isComplement, node.cutoff);
    // Steps need a cutoff to aim at, so the first one that is found starts them.
    const descent = !hadCutoff && node.cutoff < Infinity && node.isRoot ? AT_ROOT : relaxed.descent;
    const warm = { items, descent };
    return { bound: -relaxed.bound, work, fixings, point, warm, children: descent ? UNFINISHED : children };
  };
  return { work, rounding, bound };
}

/** Fixes the items whose margins exceed the gap, and branches on the most fractional of the others. */
function decide(
  { variables }: Items,
  { bound, taken, margins }: Relaxed,
  isComplement: Uint8Array,
  cutoff: number,
): Pick<Verdict, "fixings" | "children"> {
  const fix = (list: Decisions, item: number, isTaken: boolean): Decisions =>
    fixBinary(list, variables[item], Number(isTaken) ^ isComplement[variables[item]]);
  const fixings: Decisions = [];
  let [branch, highest] = [-1, -1];
  for (let item = 0; item < margins.length; item++) {
    const fractionality = Math.max(0, Math.min(taken[item], 1 - taken[item]));
    if (Math.abs(margins[item]) - bound > cutoff) fix(fixings, item, margins[item] > 0);
    else if (fractionality > highest) [branch, highest] = [item, fractionality];
  }
  if (branch < 0) return { fixings, children: UNFINISHED };
  const children = (taken[branch] < 0.5 ? [false, true] : [true, false]).map((isTaken) => ({
    decisions: fix([], branch, isTaken),
    bound: Math.max(0, isTaken ? -margins[branch] : margins[branch]) - bound,
  }));
  return { fixings, children };
}

/** Takes the items in the order of the relaxation, as far as they fit. Undefined if they weigh too little. */
function roundedChoice(items: Items, levels: Float64Array): { taken: Uint8Array; gain: number } | undefined {
  const { weights, gains, ends, pairGains } = items;
  const taken = new Uint8Array(levels.length);
  let [gain, weight] = [items.gained, 0];
  for (const item of [...levels.keys()].sort((a, b) => levels[b] - levels[a])) {
    if (weight + weights[item] > items.capacity || (levels[item] <= 0 && gains[item] < 0)) continue;
    taken[item] = 1;
    weight += weights[item];
    gain += gains[item];
  }
  for (let pair = 0; pair < pairGains.length; pair++)
    gain += pairGains[pair] * taken[ends[2 * pair]] * taken[ends[2 * pair + 1]];
  return weight >= items.least ? { taken, gain } : undefined;
}
