import { describe, expect, test } from "vitest";
import { Random } from "../../../src/base/random.js";
import { evaluateObjective, findViolations } from "../../../src/model/evaluate.js";
import { inUserSense, variableCount, type Model } from "../../../src/model/model.js";
import { hasTables } from "../../../src/model/tables.js";
import { minimumCutOf } from "../../../src/solve/heuristics/neighbourhoods/cut-move.js";
import { Diver } from "../../../src/solve/heuristics/neighbourhoods/dive.js";
import { diving } from "../../../src/solve/heuristics/neighbourhoods/diving.js";
import { FactorList, type FactorGraph } from "../../../src/solve/heuristics/neighbourhoods/factor-graph.js";
import { fusionOf } from "../../../src/solve/heuristics/neighbourhoods/fusion.js";
import { nextKind, withMove, type Merits } from "../../../src/solve/heuristics/neighbourhoods/merits.js";
import { minimiseOver } from "../../../src/solve/heuristics/neighbourhoods/narrow-move.js";
import { narrowPart } from "../../../src/solve/heuristics/neighbourhoods/narrow-part.js";
import { networkSearch } from "../../../src/solve/heuristics/neighbourhoods/network-search.js";
import { subModelSearch } from "../../../src/solve/heuristics/neighbourhoods/sub-model-search.js";
import { subModelOf } from "../../../src/solve/heuristics/neighbourhoods/sub-model.js";
import { Variation } from "../../../src/solve/heuristics/neighbourhoods/variation.js";
import { Windows } from "../../../src/solve/heuristics/neighbourhoods/windows.js";
import { BOUNDERS } from "../../../src/solve/bounders/index.js";
import { searchHere } from "../../../src/solve/host.js";
import type { Incumbent } from "../../../src/solve/incumbent.js";
import { solveWithin } from "../../../src/solve/solve-within.js";
import { allPoints, isFeasible, optimumOf, valueOf } from "../../support/enumerator.js";
import { randomModel, randomSource } from "../../support/random-models.js";
import { improveWith, modelFrom } from "../../support/solving.js";

const upTo = (count: number) => Array.from({ length: count }, (_, at) => at);
const meter = { work: 0 };

interface Plain {
  sizes: number[];
  unary: number[][];
  /** The first variable of a scope changes fastest. */
  factors: { scope: number[]; table: number[] }[];
}

function randomPlain(seed: number, { mostValues = 3, widest = 3, count = 7 } = {}): Plain {
  const random = randomSource(seed);
  const sizes = upTo(count).map(() => random.int(2, mostValues));
  const costs = (length: number) => upTo(length).map(() => random.int(-9, 9));
  const factors = upTo(2 * count).map(() => {
    const scope = random.sample(count, random.int(2, widest)).map((variable) => variable - 1);
    return { scope, table: costs(scope.reduce((entries, variable) => entries * sizes[variable], 1)) };
  });
  return { sizes, unary: sizes.map(costs), factors };
}

function graphFrom({ sizes, unary, factors }: Plain): FactorGraph {
  const list = new FactorList();
  for (const { scope, table } of factors) {
    scope.reduce((stride, variable) => (list.addSlot(variable, stride), stride * sizes[variable]), 1);
    const offset = list.allocate(table.length);
    list.costs.data.set(table, offset);
    list.endFactor(offset, 1);
  }
  const first = upTo(sizes.length + 1).map((end) => unary.slice(0, end).flat().length);
  return list.finish(Int32Array.from(sizes), Int32Array.from(first), Float64Array.from(unary.flat()));
}

function costOf({ sizes, unary, factors }: Plain, values: ArrayLike<number>): number {
  const entryOf = (scope: number[]) => scope.reduceRight((entry, own) => entry * sizes[own] + values[own], 0);
  const ofFactors = factors.reduce((sum, { scope, table }) => sum + table[entryOf(scope)], 0);
  return unary.reduce((sum, costs, variable) => sum + costs[values[variable]], ofFactors);
}

/** By enumerating the values that each variable may take. */
function leastCost(plain: Plain, allowed: (variable: number) => number[]): number {
  const points = plain.sizes.reduce(
    (heads: number[][], _, variable) => heads.flatMap((head) => allowed(variable).map((value) => [...head, value])),
    [[]],
  );
  return Math.min(...points.map((values) => costOf(plain, values)));
}

const anyValues = (graph: FactorGraph, random: Random) => graph.sizes.map((size) => random.below(size));

function minimumOf(graph: FactorGraph, random: Random): Int32Array {
  const values = new Int32Array(graph.sizes.length);
  minimiseOver(graph, narrowPart(graph, 20, random, meter), values, random, meter);
  return values;
}

describe("moves on a factor graph", () => {
  test("a narrow move gives its part the best values and leaves the rest", () => {
    const fixedCounts = new Set<number>();
    for (let seed = 0; seed < 60; seed++) {
      const [plain, random] = [randomPlain(seed), new Random(seed)];
      const graph = graphFrom(plain);
      const start = anyValues(graph, random);
      const [values, part] = [start.slice(), narrowPart(graph, seed % 12, random, meter)];
      minimiseOver(graph, part, values, random, meter);
      const allowed = (variable: number) => (part.isFixed[variable] ? [start[variable]] : upTo(plain.sizes[variable]));
      expect(values.every((value, variable) => allowed(variable).includes(value))).toBe(true);
      expect(costOf(plain, values)).toBe(leastCost(plain, allowed));
      fixedCounts.add(start.length - part.order.length);
    }
    expect([...fixedCounts]).toEqual(expect.arrayContaining([0, 1, 2, 3]));
  });

  test("a tree is narrow as a whole, however many neighbours a variable has", () => {
    const factors = upTo(999).map((at) => ({ scope: [at + 1, Math.floor(at / 200)], table: [0, 1, 1, 0] }));
    const graph = graphFrom({ sizes: upTo(1000).map(() => 2), unary: upTo(1000).map(() => [0, 0]), factors });
    expect(narrowPart(graph, 2, new Random(), meter).order).toHaveLength(1000);
  });

  test("a fusion holds every mixture of its points, and with blocks no worse than the best of them", () => {
    for (let seed = 0; seed < 60; seed++) {
      const [plain, random] = [randomPlain(seed, { mostValues: 4 }), new Random(seed)];
      const graph = graphFrom(plain);
      const points = upTo(1 + (seed % 3)).map(() => anyValues(graph, random));
      const [mixed, joined] = [false, true].map((joins) => {
        const fusion = fusionOf(graph, points, joins, meter);
        return costOf(plain, fusion.valuesAt(minimumOf(fusion.graph, random)));
      });
      expect(mixed).toBe(leastCost(plain, (variable) => points.map((values) => values[variable])));
      expect(joined).toBeGreaterThanOrEqual(mixed);
      expect(joined).toBeLessThanOrEqual(Math.min(...points.map((values) => costOf(plain, values))));
    }
  });

  test("two cuts of a path that are each wrong in one place fuse to the best, though one is flipped", () => {
    const factors = upTo(5).map((at) => ({ scope: [at, at + 1], table: [0, 1, 1, 0] }));
    const plain = { sizes: upTo(6).map(() => 2), unary: upTo(6).map(() => [0, 0]), factors };
    const points = [
      [0, 1, 0, 0, 0, 0],
      [1, 1, 1, 1, 0, 1],
      [1, 0, 1, 1, 1, 1],
    ].map((values) => Int32Array.from(values));
    const fusion = fusionOf(graphFrom(plain), points, true, meter);
    expect(costOf(plain, fusion.valuesAt(minimumOf(fusion.graph, new Random())))).toBe(0);
  });

  test("a cut is the minimum of submodular pairs, and never worse than all zeros", () => {
    for (let seed = 0; seed < 60; seed++) {
      const plain = randomPlain(seed, { mostValues: 2, widest: 2 });
      const costOfCut = () => costOf(plain, minimumCutOf(graphFrom(plain), new Random(seed), meter));
      expect(costOfCut()).toBeLessThanOrEqual(leastCost(plain, () => [0]));
      for (const { table } of plain.factors) table[3] = Math.min(table[3], table[1] + table[2] - table[0]);
      expect(costOfCut()).toBe(leastCost(plain, () => [0, 1]));
    }
  });

  test("no single change improves a variant that has cooled", () => {
    for (let seed = 0; seed < 30; seed++) {
      const [plain, random] = [randomPlain(seed), new Random(seed)];
      const graph = graphFrom(plain);
      const values = new Variation(graph).variantOf(anyValues(graph, random), 0, 20, random, meter);
      for (const changed of values.keys())
        expect(leastCost(plain, (own) => (own === changed ? upTo(plain.sizes[own]) : [values[own]]))).toBe(
          costOf(plain, values),
        );
    }
  });
});

describe("the search on a network", () => {
  /** Each square of a chessboard's colour has one frustrated edge at most, and no point does better on any of them. */
  function plantedGrid(side: number): { text: string; optimum: number } {
    const random = randomSource(1);
    const signs = upTo(side * side).map(() => random.sign());
    const terms: string[] = [];
    for (const row of upTo(side))
      for (const column of upTo(side).filter((own) => (row + own) % 2 === 0)) {
        const at = (down: number, right: number) => ((row + down) % side) * side + ((column + right) % side);
        const [corners, frustrated] = [[at(0, 0), at(0, 1), at(1, 1), at(1, 0)], random.int(0, 3)];
        corners.forEach((a, edge) => {
          const b = corners[(edge + 1) % 4];
          const weight = edge === frustrated ? 1 : edge === (frustrated + 1) % 4 ? -1 : -2;
          terms.push(`(${weight * signs[a] * signs[b]})*s[${a + 1}]*s[${b + 1}]`);
        });
      }
    return { text: `spin s[1..${side * side}]\nminimize ${terms.join(" + ")}`, optimum: -2 * side * side };
  }

  test("finds the planted ground state of a torus that is too wide to eliminate", async () => {
    const { text, optimum } = plantedGrid(24);
    expect((await improveWith(networkSearch, text, 3e8)).value).toBe(optimum);
  });

  test("keeps to rows that are tables, and to a long row that is none", async () => {
    const text = `binary x[1..200]
      maximize sum(x[i] for i in 1..200)
      constraint apart[i in 1..199]: x[i] + x[i + 1] <= 1
      constraint none: sum(x[i] for i in 1..40) <= 0`;
    const start = new Float64Array(200);
    expect((await improveWith(networkSearch, text, 1e7, { start })).value).toBe(-80);
  });

  test("leaves a dense model alone", () => {
    const text = "binary x[1..80]\nminimize sum(((i*j) mod 7 - 3.5)*x[i]*x[j] for i in 1..80, j in 1..80 if i < j)";
    expect(networkSearch.open(modelFrom(text))).toBeUndefined();
  });
});

describe("diving", () => {
  const diveIn = (model: Model, target: Float64Array, settings = {}) =>
    new Diver(model).dive({
      target,
      failures: new Int32Array(model.constraints.lower.length),
      random: new Random(),
      mostWork: Infinity,
      isOver: () => false,
      ...settings,
    });

  /** Every day is needed, and each product is due on the days that one schedule makes it. */
  const FULL_LINE = `binary makes[1..5, 1..40]
    minimize sum(makes[p, d]*((p*d) mod 7) for p in 1..5, d in 1..40)
    constraint one[d in 1..40]: sum(makes[p, d] for p in 1..5) <= 1
    constraint due[p in 1..5, d in 1..40]:
      sum(makes[p, e] for e in 1..d) >= sum(1 for e in 1..d if (e*e + floor(e/3)) mod 5 + 1 == p)`;

  test("finds a point of a small model if there is one", async () => {
    for (let seed = 0; seed < 100; seed++) {
      const plain = randomModel(seed);
      const model = modelFrom(plain);
      const { point } = diveIn(model, new Float64Array(plain.n).fill(0.4));
      expect(point !== undefined && isFeasible(plain, point), `seed ${seed}`).toBe(optimumOf(plain) !== null);
    }
  });

  test("follows the target's fractions, and meets rows on integers", () => {
    const model = modelFrom(`binary x[1..3]
      integer k in [0, 100]
      minimize x[2] + k
      constraint x[1] + x[2] + x[3] == 1
      constraint 3*k >= 50*x[2]`);
    expect([...diveIn(model, Float64Array.of(0.25, 0.45, 0.3, 7.5)).point!]).toEqual([0, 1, 0, 17]);
  });

  test("fills a line with no day to spare", async () => {
    expect((await improveWith(diving, FULL_LINE, 1e8)).point).toBeDefined();
  });

  test("goes on from where its work ran out", () => {
    const model = modelFrom(`binary x[1..9, 1..3]
      minimize x[1, 1]
      constraint one[i in 1..9]: sum(x[i, a] for a in 1..3) == 1`);
    const target = new Float64Array(27);
    let [result, dives] = [diveIn(model, target, { mostWork: 0 }), 1];
    for (; result.path; dives++) result = diveIn(model, target, { mostWork: 0, path: result.path });
    expect([findViolations(model, result.point!), dives > 5]).toEqual([[], true]);
  });
});

describe("sub-models", () => {
  /** At each 0-1 point of the free variables, the sub-model and the model differ by one constant and agree on feasibility. */
  function expectSame(model: Model, point: Float64Array, free: Int32Array, judge: (whole: Float64Array) => number) {
    const subModel = subModelOf(model, point, free, meter);
    const differences = allPoints(free.length).flatMap((own) => {
      const whole = point.slice();
      own.forEach((value, at) => (whole[free[at]] = value));
      const value = judge(whole);
      expect(findViolations(subModel, own).length === 0).toBe(value < Infinity);
      return value < Infinity ? [value - evaluateObjective(subModel, own)] : [];
    });
    for (const difference of differences) expect(difference).toBeCloseTo(differences[0], 8);
  }

  test("a sub-model is the model with the other variables fixed", () => {
    for (let seed = 0; seed < 100; seed++) {
      const plain = randomModel(seed);
      const point = allPoints(plain.n).find((own) => isFeasible(plain, own));
      const free = Int32Array.from(randomSource(seed).sample(plain.n, 3), (variable) => variable - 1).sort();
      const judge = (whole: Float64Array) =>
        isFeasible(plain, whole) ? inUserSense(plain, valueOf(plain.objective, whole)) : Infinity;
      if (point) expectSame(modelFrom(plain), Float64Array.from(point), free, judge);
    }
  });

  const judgeOf = (model: Model) => (whole: Float64Array) =>
    findViolations(model, whole).length === 0 ? evaluateObjective(model, whole) : Infinity;

  test("so it is with curves and integers", () => {
    const model = modelFrom(`binary x[1..2], y[1..3]
      integer k in [0, 9]
      minimize 3*x[1]*x[2] + sqrt(y[1] + 3*y[2]) + sqrt(y[2] + 2*y[3]) - k*y[1]
      constraint k + 4*y[1] <= 9 + x[2]`);
    expectSame(model, Float64Array.of(1, 0, 0, 1, 0, 6), Int32Array.of(0, 1, 2), judgeOf(model));
  });

  test("so it is with tables", () => {
    // The reader multiplies smaller ones out.
    const model = modelFrom(`set I = 1..12 set A = 1..80 binary x[I, A]
      param d = ${JSON.stringify(upTo(80).map((a) => upTo(80).map((b) => 1 + ((a * a + 3 * b) % 7))))}
      minimize sum((i + j)*d[a, b]*x[i, a]*x[j, b] for i in I, j in I, a in A, b in A if i < j)
      constraint one[i in I]: sum(x[i, a] for a in A) == 1`);
    const point = new Float64Array(variableCount(model)).map((_, at) => Number(at % 81 === 0));
    expect(hasTables(model)).toBe(true);
    expectSame(model, point, Int32Array.of(0, 1, 2, 80, 81, 83), judgeOf(model));
  });

  test("a sub-model is solved through its presolve and its components", async () => {
    const search = async (incumbent: Incumbent, mostWork: number) =>
      (await searchHere(incumbent, { seed: 0, deadline: Infinity, mostWork }, { bounders: BOUNDERS })).work;
    for (let seed = 0; seed < 40; seed++) {
      const plain = randomModel(seed);
      const { point, isProven } = await solveWithin(modelFrom(plain), undefined, 1e8, { search, isOver: () => false });
      expect(isProven).toBe(true);
      if (point) expect(valueOf(plain.objective, point)).toBeCloseTo(optimumOf(plain)!, 8);
      else expect(optimumOf(plain)).toBeNull();
    }
  });

  const STOCK = modelFrom(`binary runs[1..30]
    continuous made[1..30] in [0, 30], stock[0..30] in [0, 30]
    minimize sum(50*runs[t] + 2*stock[t] for t in 1..30)
    constraint stock[0] == 0
    constraint balance[t in 1..30]: stock[t] == stock[t - 1] + made[t] - 10
    constraint needs[t in 1..30]: made[t] <= 30*runs[t]`);

  test("a window of a schedule is a stretch of time, with its continuous variables", () => {
    const windows = new Windows(STOCK);
    const chosen = windows.around([], 8, new Random(3), meter);
    expect(Math.max(...chosen) - Math.min(...chosen)).toBeLessThan(10);
    const free = windows.completed(chosen, new Float64Array(variableCount(STOCK)), meter);
    expect([...free]).toEqual(expect.arrayContaining(chosen.map((period) => 30 + period)));
    expect(free.length).toBeLessThan(30);
  });

  test("lot sizing gets a solution by diving, and its optimum by windows", async () => {
    const { point: start } = await improveWith(diving, STOCK, 1e6);
    // A run every second day costs 70, and one every third day 110, which is more for each day.
    expect(start).toBeDefined();
    expect((await improveWith(subModelSearch, STOCK, 1.5e9, { start })).value).toBe(15 * 70);
  });
});

test("the kind of move that gains gets most of the work, and the other still some", () => {
  let merits: Merits = {};
  for (let move = 0; move < 200; move++) {
    const kind = nextKind(merits, ["idle", "gaining"]);
    merits = withMove(merits, kind, kind === "gaining" ? 1 : 0, 10);
  }
  expect(merits.idle!.allWork).toBeGreaterThan(100);
  expect(merits.idle!.allWork).toBeLessThan(300);
});
