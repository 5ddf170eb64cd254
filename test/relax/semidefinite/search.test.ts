import { describe, expect, test } from "vitest";
import { readModel } from "../../../src/parser/read-model.js";
import { evaluateNode } from "../../../src/relax/semidefinite/evaluate-node.js";
import { joined, rootOf } from "../../../src/relax/semidefinite/node.js";
import { rootBound } from "../../../src/relax/semidefinite/root-bound.js";
import { spinProblemOf } from "../../../src/relax/semidefinite/spin-problem.js";
import { quadratic, ROWS, WEIGHTS } from "./quadratics.js";

const KINDS = Object.keys(WEIGHTS).flatMap((weights) => Object.keys(ROWS).map((rows) => [weights, rows]));
const least = (values) => values.reduce((a, b) => Math.min(a, b));
const boundOf = (text) => rootBound(spinProblemOf(readModel(text, { file: "model.dsm" })));

describe.each(KINDS)("%s weights, rows: %s", (weights, rows) => {
  const n = 13;
  const { model, allValues } = quadratic(
    KINDS.findIndex(([a, b]) => a === weights && b === rows),
    n,
    weights,
    rows,
  );
  const [problem, values] = [spinProblemOf(model), allValues()];

  test("the root's bound lies below every point", () => {
    expect(rootBound(problem)).toBeLessThanOrEqual(least(values));
  });

  // The cutoff never falls here, so no lucky point can hide a subtree that was wrongly dropped.
  test.each([0, 3])(
    "each node hands on every point up to a cutoff at the value of rank %i, above its bound",
    (rank) => {
      const cutoff = values.toSorted()[rank];
      const wanted = [...values.keys()].filter((bits) => values[bits] <= cutoff && values[bits] < Infinity);
      const holds = ({ image }, bits) => {
        const spins = new Map();
        return image.every((literal, vertex) => {
          const spin = (((2 * bits + 1) >> vertex) ^ literal) & 1;
          return spin === (spins.get(literal >> 1) ?? spins.set(literal >> 1, spin).get(literal >> 1));
        });
      };
      for (let open = [rootOf(problem)], seed = 0; open.length > 0; seed++) {
        const node = open.pop();
        const { node: bounded, implied = [], pair, points } = evaluateNode(problem, { node, cutoff, seed });
        const branches = pair ? [0, 1].map((flip) => [[pair[0], 2 * pair[1] + flip]]) : [[]];
        const children = bounded
          ? branches
              .map((own) => [...implied, ...own])
              .map((links) => (links.length > 0 ? joined(problem, bounded, new Map(links)) : bounded))
          : [];
        for (const bits of wanted.filter((bits) => holds(node, bits))) {
          const child = children.find((child) => holds(child, bits));
          if (child) expect(child.bound).toBeLessThanOrEqual(values[bits]);
          else expect(points.map((point) => point.reduce((sum, x, i) => sum + x * 2 ** i, 0))).toContain(bits);
        }
        open.push(...children);
      }
    },
  );
});

describe("the root's bound", () => {
  const cut = (n, edges) => `binary x[1..${n}]\nmaximize ${edges.map(([i, j]) => `(x[${i}] - x[${j}])^2`).join(" + ")}`;
  const complete = (n) => [...Array(n).keys()].flatMap((i) => [...Array(i).keys()].map((j) => [i + 1, j + 1]));

  test("has the triangles: a 5-cycle's cut is 4, where the plain relaxation gives 4.52", () => {
    expect(
      boundOf(
        cut(
          5,
          [1, 2, 3, 4, 5].map((i) => [i, (i % 5) + 1]),
        ),
      ),
    ).toBeCloseTo(-4, 1);
  });

  test("has the larger cliques: three separate K5 cut 18, where triangles give 18.75", () => {
    const edges = [0, 5, 10].flatMap((first) => complete(5).map(([i, j]) => [first + i, first + j]));
    expect(boundOf(cut(15, edges))).toBeCloseTo(-18, 1);
  });

  test("has the products of an equation: 4 of K12's nodes hold 6 edges", () => {
    const objective = complete(12)
      .map(([i, j]) => `x[${i}]*x[${j}]`)
      .join(" + ");
    expect(boundOf(`binary x[1..12]\nmaximize ${objective}\nconstraint sum(x[i] for i in 1..12) == 4`)).toBeCloseTo(
      -6,
      1,
    );
  });
});
