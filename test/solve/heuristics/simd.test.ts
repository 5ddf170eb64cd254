import { describe, expect, test } from "vitest";
import { Random } from "../../../src/base/random.js";
import { range } from "../../../src/base/vectors.js";
import { evaluateObjective } from "../../../src/model/evaluate.js";
import { inUserSense, type Model } from "../../../src/model/model.js";
import { withProducts } from "../../../src/model/multiply-tables.js";
import { readModel } from "../../../src/parser/read-model.js";
import type { Heuristic } from "../../../src/solve/heuristics/heuristic.js";
import { denseTabu } from "../../../src/solve/heuristics/simd/dense-tabu.js";
import { Lanes, randomReplicas, rowsOf, stateIn } from "../../../src/solve/heuristics/simd/lanes.js";
import { permutationCostsOf } from "../../../src/solve/heuristics/simd/permutation-costs.js";
import { permutationAnnealing } from "../../../src/solve/heuristics/simd/permutations.js";
import { replicaAnnealing } from "../../../src/solve/heuristics/simd/replicas.js";
import {
  consensus,
  contracted,
  crossOver,
  energiesOf,
  REPLICAS,
  spinGlassOf,
  type SpinGlass,
} from "../../../src/solve/heuristics/simd/spin-glass.js";
import { Swaps } from "../../../src/solve/heuristics/simd/swaps.js";
import { allPoints, optimumOf, valueOf, type PlainConstraint, type PlainModel } from "../../support/enumerator.js";
import { improveWith, modelFrom } from "../../support/solving.js";

const energyOf = (glass: SpinGlass, state: Uint8Array): number => energiesOf(glass, Uint16Array.from(state))[0];
const signed = (random: Random, largest: number): number => random.below(2 * largest + 1) - largest;

function quadratic(
  random: Random,
  n: number,
  density: number,
  largest: number,
  constraints: PlainConstraint[] = [],
): PlainModel {
  const pairs = range(n).flatMap((a) => range(a + 1).map((b) => (a === b ? [a + 1] : [b + 1, a + 1])));
  const objective = pairs
    .filter(() => random.next() < density)
    .map((literals) => ({ coefficient: signed(random, largest), literals }));
  return { n, sense: "min", objective, precedences: [], fixings: [], constraints };
}

async function valueBy(heuristic: Heuristic, model: Model, work: number): Promise<number> {
  return inUserSense(model, (await improveWith(heuristic, model, work)).value);
}

function assignment(
  random: Random,
  size: number,
  isSymmetric: boolean,
): { model: Model; costOf(places: ArrayLike<number>): number } {
  const [flows, distances] = [0, 1].map(() => {
    const matrix = range(size).map(() => range(size).map(() => random.below(20)));
    return matrix.map((line, a) => line.map((entry, b) => (isSymmetric && b < a ? matrix[b][a] : entry)));
  });
  return {
    model: readModel([size, flows, distances].flat(2).join(" "), { file: "test", format: "qaplib" }),
    costOf: (places) =>
      flows.reduce(
        (sum, line, a) => line.reduce((own, flow, b) => own + flow * distances[places[a]][places[b]], sum),
        0,
      ),
  };
}

describe("replicas in lanes", () => {
  test.each([
    [8, 3],
    [16, 1000],
    [32, 1_000_000],
  ])("lanes of %i bits sample Boltzmann's distribution", (bits, largest) => {
    const random = new Random(bits);
    const plain = quadratic(random, 6, 1, largest);
    const temperature = largest / 2;
    const values = allPoints(6).map((point) => valueOf(plain.objective, point));
    const weights = values.map((value) => Math.exp(-value / temperature));
    const mean = values.reduce((sum, value, at) => sum + value * weights[at], 0) / weights.reduce((a, b) => a + b);

    const rows = rowsOf(spinGlassOf(modelFrom(plain).objective, 6), 0);
    const width = Math.log2(bits / 8);
    expect(rows.parts[width + 1] - rows.parts[width]).toBe(rows.words.length);
    const lanes = new Lanes(rows, randomReplicas(7, random));
    const samples = range(500).flatMap(() => {
      lanes.sweep(temperature, 5, random.below(2 ** 31));
      const states = range(REPLICAS).map((lane) => stateIn(lanes.replicas(), lane));
      return states.map((state) =>
        valueOf(
          plain.objective,
          state.map((own) => own ^ state[6]),
        ),
      );
    });
    expect(Math.abs(samples.reduce((a, b) => a + b) / samples.length - mean)).toBeLessThan(0.06 * temperature);
  });

  test("a crossover is as good as both states, and clusters keep the differences of energy", () => {
    for (const random of range(20).map((seed) => new Random(seed))) {
      const glass = spinGlassOf(modelFrom(quadratic(random, 40, 0.08, 9)).objective, 40);
      const replicas = randomReplicas(glass.size, random);
      const [state, other] = [stateIn(replicas, 0), stateIn(replicas, 1)];
      const better = Math.min(energyOf(glass, state), energyOf(glass, other));
      crossOver(glass, state, other);
      expect(energyOf(glass, state)).toBeLessThanOrEqual(better);

      const clusters = consensus(glass, state, replicas);
      const coarse = contracted(glass, state, clusters);
      const flips = stateIn(randomReplicas(coarse.size, random), 0);
      const flipped = state.map((own, spin) => own ^ flips[clusters.labels[spin]]);
      const change = energyOf(coarse, flips) - energyOf(coarse, new Uint8Array(coarse.size));
      expect(change).toBe(energyOf(glass, flipped) - energyOf(glass, state));
    }
  });

  test("they reach the planted ground state of a frustrated torus", async () => {
    // Each black square of the board has one weak bond that the planted state breaks, and no state does better there.
    const [random, side] = [new Random(1), 40];
    const planted = range(side * side).map(() => random.below(2));
    const edges: string[] = [];
    let cut = 0;
    for (const corner of range(side * side).filter((at) => (at + Math.floor(at / side)) % 2 === 0)) {
      const ring = [0, 1, 2, 3].map(
        (turn) =>
          ((Math.floor(corner / side) + (turn >> 1)) % side) * side + ((corner + ((turn ^ (turn >> 1)) & 1)) % side),
      );
      const broken = random.below(4);
      ring.forEach((a, turn) => {
        const b = ring[(turn + 1) % 4];
        const isCut = planted[a] !== planted[b];
        const weight = (turn === broken ? -1 : 1 + random.below(2)) * (isCut ? 1 : -1);
        edges.push(`${a + 1} ${b + 1} ${weight}`);
        if (isCut) cut += weight;
      });
    }
    const model = readModel(`${side * side} ${edges.length}\n${edges.join("\n")}\n`, {
      file: "test",
      format: "maxcut",
    });
    expect(await valueBy(replicaAnnealing, model, 1e8)).toBe(cut);
  });
});

describe("small models reach the enumerated optimum", () => {
  test.each([replicaAnnealing, denseTabu])("$name, on any scale", async (heuristic) => {
    for (const [seed, scale] of [1, 1, 1 / 64, 1e3, 1e9].entries()) {
      const plain = quadratic(new Random(seed), 11, 0.7, 50);
      for (const term of plain.objective) term.coefficient *= scale;
      expect(await valueBy(heuristic, modelFrom(plain), 3e6)).toBe(optimumOf(plain));
    }
  });

  test.each<[string, (random: Random) => number, PlainConstraint["relation"], number]>([
    ["a count", () => 1, "==", 4],
    ["a count of some variables", (random) => random.below(2) / 4, "==", 0.5],
    ["a knapsack", (random) => 1 + random.below(30), "<=", 45],
    ["a cover", (random) => 1 + random.below(30), ">=", 120],
    ["an equation with both signs", (random) => signed(random, 5), "==", 3],
  ])("tabu search with %s", async (_, weight, relation, bound) => {
    for (const random of range(4).map((seed) => new Random(seed))) {
      const terms = range(11).map((at) => ({ coefficient: weight(random), literals: [at + 1] }));
      const plain = quadratic(random, 11, 0.7, 50, [{ terms, relation, bound }]);
      expect(await valueBy(denseTabu, modelFrom(plain), 3e6)).toBe(optimumOf(plain) ?? Infinity);
    }
  });

  test.each<[PlainConstraint["relation"], PlainConstraint["relation"], number]>([
    ["==", "==", 3],
    ["==", "<=", 4],
    ["<=", "<=", 4],
    ["<=", "==", 3],
  ])("swaps, with any products, rows %s 1 and columns %s 1", async (ofItems, ofPlaces, places) => {
    for (const random of range(3).map((seed) => new Random(seed))) {
      const cells = range(3 * places);
      const row = (relation: PlainConstraint["relation"], isIn: (cell: number) => boolean): PlainConstraint => ({
        terms: cells.filter(isIn).map((cell) => ({ coefficient: 1, literals: [cell + 1] })),
        relation,
        bound: 1,
      });
      const plain = quadratic(random, cells.length, 0.8, 50, [
        ...range(3).map((item) => row(ofItems, (cell) => Math.floor(cell / places) === item)),
        ...range(places).map((place) => row(ofPlaces, (cell) => cell % places === place)),
      ]);
      expect(await valueBy(permutationAnnealing, modelFrom(plain), 1e6)).toBe(optimumOf(plain));
    }
  });
});

describe("permutations", () => {
  test.each([true, false])("the cost that swaps keep up is the true one (symmetric: %s)", (isSymmetric) => {
    const random = new Random(3);
    const { model, costOf } = assignment(random, 13, isSymmetric);
    for (const form of [model, withProducts(model)]) {
      const swaps = new Swaps(permutationCostsOf(form)!);
      const start = random.shuffle(Int32Array.from({ length: 13 }, (_, at) => at));
      swaps.start(start);
      swaps.sweep(100, 1e5, 1);
      const { best } = swaps.read();
      expect(costOf(best.places)).toBeLessThan(costOf(start));
      expect(best.cost).toBeCloseTo(costOf(best.places), 0);
    }
  });

  test("products of flows and distances share one table", () => {
    const { model } = assignment(new Random(4), 9, true);
    expect(permutationCostsOf(withProducts(model))!.tables).toHaveLength(1);
  });
});

test.each<[Heuristic, Model]>([
  [replicaAnnealing, modelFrom(quadratic(new Random(5), 200, 0.03, 9))],
  [denseTabu, modelFrom(quadratic(new Random(5), 60, 0.5, 9))],
  [permutationAnnealing, assignment(new Random(5), 15, false).model],
])("a turn follows from its arguments, whichever search takes it (%#)", async (heuristic, model) => {
  async function turnsOf(searchFor: () => ReturnType<Heuristic["open"]>): Promise<number[]> {
    const record: number[] = [];
    let memory: unknown;
    for (const seed of range(40)) {
      const result = await searchFor()!.improve({
        seed,
        budget: 2e5,
        memory,
        pool: [],
        relaxed: [],
        cutoff: Infinity,
        suggest: (point) => record.push(evaluateObjective(model, point)),
        solve: () => Promise.reject(new Error("not used")),
        isOver: () => false,
      });
      record.push(result.work);
      memory = structuredClone(result.memory);
    }
    return record;
  }
  const kept = heuristic.open(model);
  expect(await turnsOf(() => heuristic.open(model))).toEqual(await turnsOf(() => kept));
});
