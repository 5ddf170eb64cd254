/** Models on which a solver, taken at its word, gives a false "unbounded", "infeasible" or "optimal". */
import { describe, expect, test } from "vitest";
import { bound, compile, solve } from "../../src/index.js";
import { Incumbent } from "../../src/solve/incumbent.js";
import { outcomeLines } from "../../src/solve/outcome-lines.js";
import { solveModel } from "../../src/solve/solve-model.js";
import { randomSource } from "../support/random-models.js";
import { modelFrom } from "../support/solving.js";

test("a model of binaries with weights near 1e9 is not unbounded", async () => {
  const text = `binary x[1..9]
    maximize 1e8*(20*x[1]*x[2] + x[1]*x[4] + 50*x[1]*x[5] - 10*x[1]*x[8] - 50*x[2]*x[3] + 5*x[2]*x[7] + 20*x[2]*x[8]
      + 5*x[3]*x[5] - 25*x[3]*x[8] + 5*x[4]*x[5] - 5*x[4]*x[7] + 20*x[4]*x[9] + x[5]*x[8] + 20*x[6]*x[8] + 5*x[6]*x[9]
      + 70*x[7]*x[8] - 20 - 50*x[1] - 30*x[2] + 30*x[4] + 50*x[5] + 40*x[6] + 20*x[7] - 30*x[8] - 30*x[9])
    constraint -2.5*x[5]*abs(2 - 4*x[1] + 2*x[2] - x[3] - 4*x[4] + 4*x[5] + 4*x[6] - 5*x[8] - 5*x[9] + 3*x[2]*x[6]*x[1]
      - 3*x[9]*x[4]) - x[9]*x[3] + 2*x[7]*x[8] + 3*x[1] - 5*x[2] + 3*x[4] - 3*x[5] - 5*x[6] + 3*x[7] - x[8] + 4*x[9] <= 3`;
  expect(await solve(text, { formulation: "hull" })).toMatchObject({ status: "optimal", objective: 187e8 });
});

test("a row of very unequal numbers does not make a model infeasible", async () => {
  const text = `binary x[1..5]
    continuous t in [0.3, inf]
    maximize -2 - t
    constraint -3 <= (1 - x[1])*x[4] + 1e-6*(1 - x[2])*(1 - x[1]) + 1e8*x[1]*x[3]*x[5]*(1 - x[4])
      + 1e-6*(1 - x[4])*x[5]*x[3]*x[1] + 3e6*x[1]*x[2]*x[5]*(1 - x[4]) - 1e5*(1 - x[1])*(1 - x[3])
      + 5000*(1 - x[1])*(1 - x[5]) + 2500*(1 - x[2])*(1 - x[3]) + 2e6*(1 - x[2])*x[4] + 1e6*(1 - x[3])*x[4]
      + 3*(1 - x[3])*(1 - x[5]) + 0.5*x[4]*(1 - x[5]) - 3000 + 5*x[1] - 5e6*x[2] - 1e-6*x[3] + 4*x[4] - 3e6*x[5]
      + 2e-6*t <= -0.5`;
  const { status, objective } = await solve(text, { formulation: "hull" });
  expect(status).toBe("optimal");
  expect(objective).toBeCloseTo(-244000002, 0);
});

test.each([
  ["a big row", "binary x\ninteger k in [0, 4]\nminimize 7*x + 3*k\nconstraint 11*x + 5000000000*k >= 10000000002", 9],
  ["a tie-breaker inside a penalty's term", "binary a, b\nmaximize -0.00000002*a - 10000000000*((1 - b) xor a)", 0],
  ["a budget in cents", "integer k in [0, 9]\nmaximize k\nconstraint 7000000.01*k <= 21000000.02", 2],
  [
    "an equation in cents beside billions",
    "binary a, b\ninteger k in [0, 5]\nmaximize 9*b + a\nconstraint 0.17*a + 55*b + 83000000000*k == 83000000000.17",
    1,
  ],
  [
    "a penalty beside cents",
    "binary a, b, c\nminimize 5.07*a + 2.11*b + 8.02*c + 10^12*(17*a + 13*b + 30*c - 30)^2",
    7.18,
  ],
  [
    "a penalty that must be paid",
    "binary a, b\nminimize 0.01*a + 0.02*b + 10^12*(2*a + 2*b - 1)^2 - a",
    999999999999.01,
  ],
  [
    "a large product beside small ones",
    "binary a, b, c, d\ninteger k in [0, 1]\nmaximize a*c + c*d + b*d - 7000000000*a*b + a*d\nconstraint (a xor b) >= -1",
    3,
  ],
  [
    "a penalty and a row that ends in a billionth",
    `binary a, b
     integer k in [-5, -3]
     minimize -3*k + 5000000000000*(a + b - 1)^2
     constraint b >= a
     constraint 9*b + 8*k - a <= -23.000000001`,
    15,
  ],
  [
    "a row that spans 1e15",
    "binary a, b, c\ninteger k in [0, 9]\nmaximize 3*a + 2*b + 2*c + k\nconstraint 1e9*a + 1e9*b + 1e9*c + 1e-6*k <= 2.5e9",
    14,
  ],
  [
    "a cent beside a continuous variable",
    "integer k in [0, 9]\ncontinuous s in [0, 5]\nmaximize 100*k + s\nconstraint 70000000.01*k + s <= 210000000.02",
    205,
  ],
  [
    "amounts that split evenly",
    "spin s[1..4]\nminimize (3141592.65*s[1] + 2718281.83*s[2] + 5000000.01*s[3] + 859874.47*s[4])^2",
    0,
  ],
])("%s is solved exactly in every formulation", async (_, text, objective) => {
  for (const formulation of ["auto", "textbook", "cycles"] as const)
    expect(await solve(text, { formulation })).toMatchObject({ status: "optimal", objective, bound: objective });
});

test("seven-digit numbers are split as evenly as enumeration does, though no file can hold their square", async () => {
  const random = randomSource(3);
  const numbers = Array.from({ length: 18 }, () => random.int(1_000_000, 9_999_999));
  const differences = numbers.reduce((sums, number) => sums.flatMap((sum) => [sum + number, sum - number]), [0]);
  const least = differences.reduce((best, difference) => Math.min(best, Math.abs(difference)), Infinity);
  const text = `spin s[0..17]\nminimize (${numbers.map((number, at) => `${number}*s[${at}]`).join(" + ")})^2`;
  expect(await solve(text)).toMatchObject({ status: "optimal", objective: least ** 2 });
  await expect(compile(text)).rejects.toThrow(/squares multiplied out/);
});

test("a knapsack of 60 items in cents, with a budget one cent short of the best set, agrees with dynamic programming", async () => {
  const random = randomSource(5);
  const items = Array.from({ length: 60 }, () => ({ cents: random.int(1e8, 9e8), worth: random.int(10, 99) }));
  // The least cost of each total worth.
  let costs = [0];
  for (const { cents, worth } of items)
    costs = Array.from({ length: costs.length + worth }, (_, total) =>
      Math.min(costs[total] ?? Infinity, (costs[total - worth] ?? Infinity) + cents),
    );
  const budget = costs[2000] - 1;
  const sum = (of: (item: (typeof items)[0]) => number) => items.map((item, at) => `${of(item)}*x[${at}]`).join(" + ");
  const text = `binary x[0..59]\nmaximize ${sum(({ worth }) => worth)}\nconstraint ${sum(({ cents }) => cents / 100)} <= ${budget / 100}`;
  expect(await solve(text)).toMatchObject({
    status: "optimal",
    objective: costs.findLastIndex((cost) => cost <= budget),
  });
});

test("an assignment with penalties of 1e12 has the optimum of its constrained form", async () => {
  const start = "binary x[1..9, 1..9]\nlet cost = sum(((i*37 + j*11)^2 mod 1009)/100*x[i,j] for i in 1..9, j in 1..9)";
  const [row, column] = ["sum(x[i,j] for j in 1..9)", "sum(x[j,i] for j in 1..9)"];
  const constrained = await solve(
    `${start}\nminimize cost\nconstraint once[i in 1..9]: ${row} == 1 and ${column} == 1`,
  );
  const penalised = await solve(
    `${start}\nminimize cost + 10^12*sum((${row} - 1)^2 + (${column} - 1)^2 for i in 1..9)`,
  );
  expect(penalised).toMatchObject({ status: "optimal", objective: constrained.objective });
});

test("fixed charges with a big M of 1e9 have the optimum that enumerating the open sites gives", async () => {
  const [charge, cost, demand] = [
    "50000.37 + (i*7919 mod 1009)*31.01",
    "((i*37 + j*j*11)^2 mod 1009)/10",
    "100 + 7.5*j",
  ];
  const flows = await solve(`binary open[1..10]
    continuous flow[1..10, 1..25] in [0, inf]
    minimize sum((${charge})*open[i] for i in 1..10) + sum(${cost}*flow[i,j] for i in 1..10, j in 1..25)
    constraint met[j in 1..25]: sum(flow[i,j] for i in 1..10) >= ${demand}
    constraint link[i in 1..10]: sum(flow[i,j] for j in 1..25) <= 1e9*open[i]`);
  const numbers = (count: number) => Array.from({ length: count }, (_, at) => at + 1);
  const totals = numbers(1023).map((set) => {
    const sites = numbers(10).filter((i) => (set >> (i - 1)) & 1);
    const served = numbers(25).map(
      (j) => (100 + 7.5 * j) * Math.min(...sites.map((i) => ((i * 37 + j * j * 11) ** 2 % 1009) / 10)),
    );
    return [...served, ...sites.map((i) => 50000.37 + ((i * 7919) % 1009) * 31.01)].reduce((a, b) => a + b);
  });
  expect(flows).toMatchObject({ status: "optimal", objective: expect.closeTo(Math.min(...totals), 5) });
});

describe("an installed solver's claim", () => {
  const model = modelFrom("binary a, b\nminimize -2*a - 3*b\nconstraint a + b <= 1");
  const claiming = (source, answer) =>
    solveModel(source, { outsideSolver: { name: "it", run: async (program) => answer(program) } });
  const optimal = (point: number[], bound: number) => () => ({
    status: "optimal",
    point: Float64Array.from(point),
    bound,
  });

  test("counts if its point bears it out", async () => {
    expect(await claiming(model, optimal([0, 1], -3))).toMatchObject({ status: "optimal", value: -3, boundBy: "it" });
  });

  test.each([
    ["a point of another value", optimal([1, 0], -3)],
    ["only points that break a row", optimal([1, 1], -5)],
    ["a ray that is not there", () => ({ status: "unbounded", point: undefined, bound: -Infinity })],
  ])("with %s is finished by dsc's own search", async (_, answer) => {
    expect(await claiming(model, answer)).toMatchObject({ status: "optimal", value: -3, refuted: [] });
  });

  test("that its own point refutes is reported as a fault", async () => {
    const outcome = await claiming(model, optimal([0, 1], -2));
    expect(outcome).toMatchObject({ status: "optimal", value: -3, refuted: ["it"] });
    expect(outcomeLines(outcome).at(-1)).toMatch(/^fault: .* from it/);
  });

  test("is not taken where a continuous variable shares a row with very large numbers", async () => {
    const wide = modelFrom("binary a\ncontinuous y in [0, 1e10]\nminimize 5*a - y/1e9\nconstraint y <= 1e10*a");
    const answer = () => ({ status: "infeasible", point: undefined, bound: Infinity });
    expect(await claiming(wide, answer)).toMatchObject({ status: "optimal", value: -5, refuted: [] });
  });

  test.each([
    ["continuous y, z\nmaximize y\nconstraint y + z <= 5", "optimal"],
    ["continuous y, z\nmaximize y\nconstraint 1e-6*y - 1e6*z <= 5", "unbounded"],
  ])("that %j is unbounded ends as %s", async (text, status) => {
    const answer = () => ({ status: "unbounded", point: undefined, bound: -Infinity });
    expect((await claiming(modelFrom(text), answer)).status).toBe(status);
  });
});

test("a bound far below a huge value is rounded to the grid without passing the optimum", () => {
  const incumbent = new Incumbent(modelFrom("binary a, b\nminimize 160000000.07*a - 235.26*b"));
  incumbent.offer([1, 0], "a guess");
  incumbent.raiseExactly(-235.263, "a guess");
  expect(incumbent.standing.bound).toBe(-235.26);
});

test("a relaxation's bound allows for the digits that a square's constant has rounded away", async () => {
  const bounds = await bound("binary a\nminimize (9828673*a - 9828673)^2 - 0.0000014");
  expect(Math.max(bounds.bound!, bounds.textbookBound!)).toBeLessThanOrEqual(-0.0000014);
});

test("a comparison of thirds inside a maximum is a truth value", async () => {
  const text =
    "binary a, b, c, d\ninteger k in [0, 3]\nmaximize (a implies (b + c + d + max(k/3, 2*a/7) >= 10/3)) + a - k";
  expect(await solve(text)).toMatchObject({ status: "optimal", objective: 1 });
});

test.each(["auto", "textbook"] as const)(
  "a penalty's constant does not widen the tolerance, with %s",
  async (formulation) => {
    const text = "binary a, b, c\nminimize exp(-a) + 0.00005*b + 1000000000000*(c xor (1 - b))";
    const { status, objective } = await solve(text, { formulation });
    expect([status, objective]).toEqual(["optimal", expect.closeTo(Math.exp(-1), 9)]);
  },
);

test("a tiny square still decides between equal points", async () => {
  const table = "[0, 6, -3, 7, 0, 0, 0, -1, 8][1 + k + b]";
  const text = `binary a, b\ninteger k in [6, 7]\nminimize ${table} + 0.0000000005*(a + b - 6)^2`;
  expect(await solve(text)).toMatchObject({ status: "optimal", objective: -0.999999992 });
});

test("a small coefficient still decides once presolve has added it to a large one", async () => {
  const text = "binary a, b\nmaximize 0.0000005*b + (a xor b) - 500000000000*(a + b - 1)^2";
  expect(await solve(text, { start: { a: 1, b: 0 } })).toMatchObject({ status: "optimal", objective: 1.0000005 });
});

test("HiGHS is not given a small program that it could not prove, since it hangs on this one", async () => {
  const text = `binary a, b, c, d, e
maximize 4*min([2, -8, 1, -9100000000, -7, -9, 4, 9800000000][1 + a + d + c + e], -b*d)
  + 33*min(79000000000*d, 0, 8, 270000000000*a, 120000000000*e)
  + 3*b*[-6100000000, -4, 3, -4, 69000000000, -6, 4, 7500000000, 1, 800000000][1 + e + d + c + b + a]
constraint abs(3*b + 9) == 12
constraint -7*b - 410000000*a == -410000007`;
  const result = await solve(text, { formulation: "cycles", timeLimit: 20 });
  // With a = b = 1 and two of the others, the terms are −4 · 9100000000, 0 and 3 · 69000000000.
  expect(result).toMatchObject({ status: "optimal", objective: 170_600_000_000 });
});

test("terms of a continuous variable that cancel do not widen a row's tolerance", async () => {
  const text = `binary a, b
    continuous y in [6, 7]
    minimize b - a
    constraint -30*min(1 + b, 6000000*(1 - a)*y) >= 0.125`;
  // Neither piece is ever negative. At a = 1 the row is missed by 0.125, beside two terms of a billion.
  expect(new Incumbent(modelFrom(text)).offer([1, 0, 6.5], "a guess")).toBe(Infinity);
  expect(await solve(text)).toMatchObject({ status: "infeasible" });
});

test("HiGHS's word is not taken where a minimum is narrower than its tolerance", async () => {
  const text = `binary a, b, c
    minimize -b
    constraint min(0.0000007, b + c + 0.0000007*(1 - a)) <= 1`;
  const result = await solve(text, { formulation: "cycles" });
  expect(result).toMatchObject({ status: "optimal", objective: -1 });
  expect(result.summary.join()).not.toContain("refutes");
});
