/** The portfolio on simulated searches, each of which closes its tree at a steady pace. */
import { expect, test } from "vitest";
import { solverOutlook } from "../../src/solve/solver/branch-and-cut.js";
import { Incumbent, NOTHING_KNOWN } from "../../src/solve/incumbent.js";
import { Portfolio } from "../../src/solve/portfolio.js";
import type { Focus } from "../../src/solve/task.js";
import { modelFrom } from "../support/solving.js";

/**
 * Each search is [the work that it expects, the work that it needs, its bound]. The heuristic "gaining" improves the
 * solution in every turn. Returns the work that each method got.
 */
async function race(searches: Record<string, number[]>, heuristics: string[] = [], focus?: Focus) {
  const incumbent = new Incumbent(modelFrom("integer a in [0, 1000000]\nminimize a"));
  incumbent.offer([1e6], "a start");
  const work = Object.fromEntries([...Object.keys(searches), ...heuristics].map((name) => [name, 0]));
  const perform = ({ kind, bounder, heuristic, budget, batch }) => {
    work[bounder ?? heuristic] += budget;
    if (heuristic === "gaining") {
      const own = new Incumbent(incumbent.model);
      own.offer([incumbent.value - 1], heuristic);
      return { standing: own.standing, work: budget };
    }
    if (kind === "heuristic") return { standing: NOTHING_KNOWN, work: budget };
    const [node] = batch.nodes;
    const [, needed, bound = 999_000] = searches[bounder];
    const closedWeight = budget / needed;
    const open =
      closedWeight < node.weight
        ? [{ ...node, bound, weight: node.weight - closedWeight, trunkLength: 0, warmBytes: 0 }]
        : [];
    const counts = { unsettled: Infinity, nodes: 1, pruned: 0, restartWork: 0 };
    return { standing: NOTHING_KNOWN, work: budget, batch: { ...counts, begun: 1, trunk: [], open, closedWeight } };
  };
  const estimates = [
    ...Object.entries(searches).map(([name, [guess]]) => ({ kind: "nodes" as const, name, work: guess })),
    ...heuristics.map((name) => ({ kind: "heuristic" as const, name, work: 1e6 })),
  ];
  const executor = { submit: (task) => async () => perform(task) };
  await new Portfolio(incumbent, estimates, executor, { seed: 0, deadline: Infinity, focus }).run(() => false);
  expect(incumbent.isClosed).toBe(true);
  return work;
}

test("a search that promises much and closes little gets only its floor", async () => {
  const { boastful, honest } = await race({ boastful: [1, 1e20], honest: [1e9, 1e10] });
  expect(boastful / honest).toBeGreaterThan(0.005);
  expect(boastful / honest).toBeLessThan(0.15);
});

test("of two searches that make progress, the quicker gets most of the work, whichever began", async () => {
  const { slow, quick } = await race({ slow: [1e6, 1e12], quick: [1e8, 1e10] });
  expect(slow / quick).toBeLessThan(0.15);
});

test("a search that has no bound gets only its floor, however its tree shrinks", async () => {
  const { endless, bounded } = await race({ endless: [1e6, 1e9, -Infinity], bounded: [1e8, 1e10] });
  expect(endless / bounded).toBeLessThan(0.05);
});

test("a heuristic that finds nothing gets little work, but never none", async () => {
  const short = await race({ search: [1e6, 1e9] }, ["idle"]);
  const long = await race({ search: [1e6, 1e11] }, ["idle"]);
  expect(long.idle).toBeGreaterThan(10 * short.idle);
  expect(long.idle / long.search).toBeLessThan(0.1);
});

test("while the gap is wide and the proof far off, a heuristic gets more, though it finds nothing", async () => {
  const [narrow, wide] = await Promise.all([999_000, 0].map((bound) => race({ search: [1e6, 1e11, bound] }, ["idle"])));
  expect(wide.idle).toBeGreaterThan(2 * narrow.idle);
});

test("a heuristic that keeps gaining gets a good part of the work, and most of the heuristics' part", async () => {
  const { search, idle, gaining } = await race({ search: [1e6, 1e10, 990_000] }, ["idle", "gaining"]);
  expect(gaining / search).toBeGreaterThan(0.4);
  expect(idle / gaining).toBeLessThan(0.2);
});

test("the focus moves the work to the solutions or to the proof, and starves neither", async () => {
  const forSolutions = await race({ search: [1e6, 1e9] }, ["idle"], "solutions");
  const forProof = await race({ search: [1e6, 1e10, 990_000] }, ["gaining"], "proof");
  expect(forSolutions.idle / forSolutions.search).toBeGreaterThan(8);
  expect(forProof.gaining / forProof.search).toBeLessThan(0.2);
  expect(forProof.gaining / forProof.search).toBeGreaterThan(0.02);
});

test("a convex square counts as one product in the solver's outlook, and a concave one as all of its pairs", () => {
  const outlookFor = (sense: string) =>
    solverOutlook(
      modelFrom(`binary x[1..4, 1..20]
        ${sense} sum(sum(i*x[link, i] for i in 1..20)^2 for link in 1..4)
        constraint one[i in 1..20]: sum(x[link, i] for link in 1..4) == 1`),
    );
  expect(["minimize", "maximize"].map((sense) => outlookFor(sense).isNearlyLinear)).toEqual([true, false]);
});
