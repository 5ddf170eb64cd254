/** Faults planted in real bounders, which would otherwise end in a wrong optimum that nothing notices. */
import { afterEach, expect, test, vi } from "vitest";
import { usefulLiterals } from "../../../src/solve/bounders/cycles/cut-problem.js";
import { CycleLp } from "../../../src/solve/bounders/cycles/cycle-lp.js";
import { byCycles } from "../../../src/solve/bounders/cycles/cycles.js";
import { byUpperPlanes } from "../../../src/solve/bounders/knapsack/knapsack.js";
import type { NodeView, Verdict } from "../../../src/solve/search/bounder.js";
import { fixBinary, holdAt } from "../../../src/solve/search/decisions.js";
import { optimaOf, read } from "../../fuzz/medium/checks.js";
import { cut, knapsack } from "../../fuzz/medium/families.js";
import { nameOf, textOf, type MediumModel } from "../../fuzz/medium/model.js";
import { optimumOf } from "../../fuzz/medium/optimum.js";
import { randomSource } from "../../support/random-models.js";
import { searchWith, withVerdicts } from "../../support/solving.js";

function known(own: MediumModel) {
  const optimum = optimumOf(own)!;
  const names = own.variables.map((_, at) => nameOf(at));
  const written = { text: textOf(own), format: "dsm", names } as const;
  const model = read(written);
  return { model, value: optimum.value, optima: optimaOf({ ...written, title: "", model: own, optimum }, model) };
}

afterEach(() => vi.restoreAllMocks());

const { model, value, optima } = known(knapsack(randomSource(1), 24, { fill: 0.15 }));
const [best] = optima.points;
const firstFree = ({ lower, upper }: NodeView) => lower.findIndex((least, at) => least < upper[at]);

test.each<[string, RegExp, (verdict: Verdict, node: NodeView) => Partial<Verdict>]>([
  [
    "fixing",
    /the fixing of v\d+ by the bounder/,
    (_, node) => ({ fixings: fixBinary([], firstFree(node), 1 - best[firstFree(node)]) }),
  ],
  ["pruned node", /the bound Infinity/, () => ({ bound: Infinity })],
  ["node with no children", /pruning a node/, () => ({ children: [] })],
  [
    "branch",
    /a branch/,
    ({ children }) => ({ children: children!.filter(({ decisions }) => !holdAt(decisions, best)) }),
  ],
  [
    "bound of a child",
    /the bound/,
    ({ children }) => ({ children: children!.map((own) => ({ ...own, bound: Infinity })) }),
  ],
])("the guard throws at the first wrong %s", async (_, message, fault) => {
  expect(optima.points).toHaveLength(1);
  /** The nodes that the bounder has been asked about since the fault; −1 before it. */
  let since = -1;
  const faulty = withVerdicts(byUpperPlanes, (node, bound) => {
    const verdict = bound(node);
    const holdsBest = best.every((own, at) => node.lower[at] <= own && own <= node.upper[at]);
    const isDue = since < 0 && holdsBest && !node.isRoot && verdict.children?.length === 2;
    if (isDue || since >= 0) since++;
    return isDue ? { ...verdict, ...fault(verdict, node) } : verdict;
  });
  await expect(searchWith(faulty, model, { optima })).rejects.toThrow(message);
  expect(since).toBe(0);

  since = -1;
  const unguarded = await searchWith(faulty, model);
  expect(unguarded.bound).toBe(unguarded.value);
  expect(unguarded.value).toBeGreaterThan(value);
  expect(await searchWith(byUpperPlanes, model, { optima })).toMatchObject({ value, bound: value });
});

// A cut is on columns that only its bounder knows, so the guard sees it in the first bound that it lifts too far.
test("the guard throws at the first node whose bound a wrong cut lifts past the optimum", async () => {
  const { model, value, optima } = known(cut(randomSource(1), 30, 10, 0.5));
  const { advance } = CycleLp.prototype;
  vi.spyOn(CycleLp.prototype, "advance").mockImplementation(function (this: CycleLp, idleRounds) {
    // An edge alone is no cycle.
    for (const literal of usefulLiterals(this.problem).slice(0, 20)) this.add(Int32Array.of(literal), 1);
    advance.call(this, idleRounds);
  });
  let wrongBounds = 0;
  const watched = withVerdicts(byCycles, (node, bound) => {
    const verdict = bound(node);
    if (node.isRoot && verdict.bound > value + 1e-6) wrongBounds++;
    return verdict;
  });
  await expect(searchWith(watched, model, { optima, mostWork: 5e8 })).rejects.toThrow(
    /guard: in branch and cut on cycles, the bound/,
  );
  expect(wrongBounds).toBe(1);
});
