import { expect, test } from "vitest";
import { bySemidefinite } from "../../../src/solve/bounders/semidefinite.js";
import { Host } from "../../../src/solve/host.js";
import { Incumbent } from "../../../src/solve/incumbent.js";
import type { Bounder } from "../../../src/solve/search/bounder.js";
import { fixBinary } from "../../../src/solve/search/decisions.js";
import { Tree } from "../../../src/solve/search/tree.js";
import { UNWATCHED } from "../../../src/solve/watcher.js";
import { quadratic } from "../../relax/semidefinite/quadratics.js";
import { searchWith } from "../../support/solving.js";

const { model } = quadratic(2, 80, "signs", "none", { isCut: true });
const newHost = () => new Host(model, { seed: 0, deadline: Infinity }, UNWATCHED);

/** Three batches of one node are under way at a time. */
async function search(memory: number, perform: (tasks) => Promise<unknown[]>) {
  const [tree, incumbent] = [new Tree(memory), new Incumbent(model)];
  const trace = { bounds: [] as number[], bytes: 0 };
  while (!tree.isDone) {
    const batches = [1, 2, 3].flatMap(() => tree.take(1, incumbent.cutoff) ?? []);
    const common = { kind: "nodes", bounder: bySemidefinite.name, stage: 0, enough: -Infinity, budget: 1, seed: 0 };
    const results = await perform(batches.map((batch) => ({ ...common, batch, standing: incumbent.standing })));
    results.forEach(({ standing, batch }, at) => {
      incumbent.merge(standing);
      tree.merge(batches[at], batch);
      trace.bounds.push(tree.bound);
      trace.bytes = Math.max(trace.bytes, tree.bytes);
    });
  }
  return { ...trace, best: incumbent.value, closedWeight: tree.closedWeight };
}

const inOrder = (host) => async (tasks) => Promise.all(tasks.map((task) => host.perform(task)));
const roomy = await search(Infinity, inOrder(newHost()));

test("a search is the same whatever a thread has worked on before, and on copies of its nodes", async () => {
  const backwards = async (tasks) => {
    const results = [];
    for (const task of tasks.toReversed())
      results.unshift(structuredClone(await newHost().perform(structuredClone(task))));
    return results;
  };
  expect(roomy.bounds.length).toBeGreaterThan(4);
  expect(await search(Infinity, backwards)).toEqual(roomy);
});

test("the weights of the closed nodes add up to the whole tree", () => {
  expect(roomy.closedWeight).toBeCloseTo(1, 9);
});

test("a tree with no memory for warm starts proves the same optimum", async () => {
  const tight = await search(1000, inOrder(newHost()));
  expect(tight.best).toBe(roomy.best);
  expect(tight.bytes).toBeLessThan(roomy.bytes);
});

test("an unfinished node keeps its warm start when memory is short, and its siblings lose theirs", () => {
  const tree = new Tree(0);
  const node = { trunkLength: 0, bound: 0, weight: 0.5, depth: 1, warm: "progress", warmBytes: 8 };
  const open = [[0, 0], []].map((decisions) => ({ ...node, decisions }));
  const counts = { begun: 1, unsettled: Infinity, closedWeight: 0, nodes: 1, pruned: 0, restartWork: 0 };
  tree.merge(tree.take(1, Infinity)!, { ...counts, trunk: [], open, learnt: undefined });
  expect(tree.take(2, Infinity)!.nodes.map(({ warm }) => warm)).toEqual(["progress", undefined]);
});

test("a node that is taken up from its decisions is no wider than its ancestors were", async () => {
  // One propagation of all the decisions would raise t more often than it may.
  const text = `binary x[1..30], y[1..30]
    continuous t in [0, 30]
    minimize t
    constraint peak[i in 1..30]: t >= i*x[i]
    constraint room[i in 1..30]: t + y[i] <= i + 0.5 + 30*(1 - y[i])`;
  const seen: { bound: number; isWider: boolean }[] = [];
  const diving: Bounder<Float64Array> = {
    name: "diving",
    estimate: () => 0,
    select: () => ({ takesRow: () => false, takesTerm: () => false }),
    open: () => ({
      work: 0,
      bound({ lower, upper, warm, bound, budget }) {
        seen.push({ bound, isWider: warm?.some((most, at) => upper[at] > most) ?? false });
        const next = lower.indexOf(0);
        const children = next < 30 ? [{ decisions: fixBinary([], next, 1) }] : [];
        return { bound: 0, work: next === 26 ? 2 * budget : 0, warm: upper.slice(), children };
      },
    }),
  };
  await searchWith(diving, text);
  expect(seen).toHaveLength(30);
  // The core's objective is 0. A bounder that kept a higher bound for its children would count t twice.
  expect(seen.filter(({ bound, isWider }) => bound > 0 || isWider)).toEqual([]);
});
