import { expect, test } from "vitest";
import { bySubmodularCuts } from "../../../src/solve/bounders/simplex.js";
import { searchWith, withVerdicts } from "../../support/solving.js";

test("a root whose bound stands still just below the cutoff is branched on", async () => {
  const text = `binary a, b, c
    minimize 1000000*sqrt(2*a + 3*b + 5*c) - 900000*(a + b + c)
    constraint 2*a + 2*b + 2*c <= 3`;
  let [roots, reached] = [0, Infinity];
  const nearlyClosed = withVerdicts(bySubmodularCuts, (node, bound) => {
    if (!node.isRoot) return bound(node);
    roots++;
    const cutoff = reached + 1e-15 * Math.abs(reached);
    const verdict = bound(new Proxy(node, { get: (_, name) => (name === "cutoff" ? cutoff : node[name]) }));
    reached = verdict.bound;
    // With no cutoff yet, the root would be branched on at once.
    return roots === 1 ? { ...verdict, children: [{ decisions: [] }] } : verdict;
  });
  expect(await searchWith(nearlyClosed, text, { mostWork: 1e9 })).toMatchObject({ value: 0, bound: 0 });
  expect(roots).toBeLessThan(10);
});
