import { expect, test } from "vitest";
import { fraction, Fraction, fromNumber, toNumber } from "../../src/base/fraction.js";
import { solveExactLp } from "../../src/relax/exact-lp.js";
import { solveExactly } from "../../src/relax/exact-relaxation.js";
import { hasImprovingRay } from "../../src/relax/improving-ray.js";
import { leastOverVertices, randomLp } from "./random-lps.js";

test("the exact simplex method agrees with the vertices on the value, on infeasibility and on rays", async () => {
  const seen = new Set<string>();
  for (let seed = 0; seed < 200; seed++) {
    const lp = randomLp(seed, { spread: seed % 2 === 0 ? 0 : 10, hasOpenBounds: true });
    const least = leastOverVertices(lp);
    const status = least === undefined ? "infeasible" : toNumber(least) < -1e40 ? "unbounded" : "optimal";
    expect(solveExactly(lp), `seed ${seed}`).toMatchObject(
      status === "optimal" ? { status, value: least } : { status },
    );
    if (least !== undefined) expect(await hasImprovingRay(lp), `seed ${seed}`).toBe(status === "unbounded");
    seen.add(status);
  }
  expect(seen.size).toBe(3);
});

const BEALE = {
  cost: [-0.75, 150, -0.02, 6].map(fromNumber),
  lower: [Fraction.ZERO, Fraction.ZERO, Fraction.ZERO, Fraction.ZERO],
  upper: [undefined, undefined, Fraction.ONE, undefined],
  rows: [
    { columns: [0, 1, 2, 3], values: [0.25, -60, -0.04, 9].map(fromNumber), upper: Fraction.ZERO },
    { columns: [0, 1, 2, 3], values: [0.5, -90, -0.02, 3].map(fromNumber), upper: Fraction.ZERO },
  ],
};

test("Beale's program, on which the steepest slope cycles, has the optimum −1/20", () => {
  expect(solveExactLp(BEALE, 1e8)).toMatchObject({ status: "optimal", value: fraction(-1n, 20n) });
});

test("with too little work there is no answer", () => {
  expect(solveExactLp(BEALE, 500)).toBeUndefined();
});
