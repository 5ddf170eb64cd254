/** One row of the kernels' benchmark. It takes a file with the task, and prints the result. */
import { readFileSync } from "node:fs";
import { Random } from "../../src/base/random.js";
import { range } from "../../src/base/vectors.js";
import { PolynomialBuilder } from "../../src/model/polynomial-builder.js";
import { literalOf } from "../../src/model/polynomial.js";
import { readModel } from "../../src/parser/read-model.js";
import { roundUp } from "../../src/relax/semidefinite/workspace.js";
import { Lanes, randomReplicas, rowsOf } from "../../src/solve/heuristics/simd/lanes.js";
import { permutationCostsOf } from "../../src/solve/heuristics/simd/permutation-costs.js";
import { REPLICAS, spinGlassOf } from "../../src/solve/heuristics/simd/spin-glass.js";
import { Swaps } from "../../src/solve/heuristics/simd/swaps.js";
import { TabuWalk } from "../../src/solve/heuristics/simd/tabu-walk.js";
import type { Result } from "./benchmark.js";

export type KernelTask =
  | { kind: "replicas"; size: number; degree: number; largest: number }
  | { kind: "tabu"; size: number; ones?: number }
  | { kind: "swaps"; size: number };

/** Each call makes some moves, and returns how many. */
type Loops = Record<"kernel" | "plain", () => number>;

const SECONDS = { warming: 0.2, timed: 0.6 };
const random = new Random(1);
const seed = (): number => random.below(2 ** 31);

function accepts(cost: number, temperature: number): boolean {
  return cost <= 0 || (cost < 12 * temperature && random.next() < Math.exp(-cost / temperature));
}

function replicaLoops(size: number, degree: number, largest: number): Loops {
  const cut = new PolynomialBuilder();
  for (let edge = 0; edge < (size * degree) / 2; edge++) {
    const a = edge % size;
    const b = (a + 1 + random.below(size - 1)) % size;
    const weight = (1 + random.below(largest)) * (2 * random.below(2) - 1);
    cut.add(4 * weight, [literalOf(a), literalOf(b)]);
    for (const end of [a, b]) cut.addLinear(-2 * weight, end);
  }
  const glass = spinGlassOf(cut.finish(), size);
  const { starts, heads, couplings } = glass;
  const temperature = 0.5 * Math.sqrt(couplings.reduce((sum, coupling) => sum + coupling ** 2, 0) / size);
  const lanes = new Lanes(rowsOf(glass, 0), randomReplicas(glass.size, random));
  const spins = new Int8Array(size).fill(1);
  const fields = Float64Array.from(spins, (_, at) =>
    couplings.subarray(starts[at], starts[at + 1]).reduce((a, b) => a + b, 0),
  );
  return {
    kernel() {
      lanes.sweep(temperature, 10, seed());
      return 10 * REPLICAS * size;
    },
    plain() {
      for (let spin = 0; spin < size; spin++) {
        if (!accepts(-2 * spins[spin] * fields[spin], temperature)) continue;
        const change = 2 * (spins[spin] = -spins[spin]);
        for (let arc = starts[spin]; arc < starts[spin + 1]; arc++) fields[heads[arc]] += change * couplings[arc];
      }
      return size;
    },
  };
}

function tabuLoops(size: number, ones: number | undefined): Loops {
  const stride = roundUp(size, 16);
  const products = new Float32Array(size * stride);
  for (let a = 0; a < size; a++)
    for (let b = 0; b < a; b++) products[a * stride + b] = products[b * stride + a] = random.below(201) - 100;
  const [least, most] = [ones ?? -Infinity, ones ?? Infinity];
  const weights = new Float32Array(stride).fill(ones ? 1 : 0, 0, size);
  const [linear, zeros] = [new Float32Array(stride), new Uint8Array(size)];
  const walk = new TabuWalk({ size, stride, isComplemented: zeros, linear, products, weights, least, most });
  const manner = { tenureAtOne: 10, tenureAtZero: 30, isByRatio: true };
  walk.start(zeros, Infinity, manner);
  const [slopes, signs, tabuUntil] = [new Float64Array(size), new Int8Array(size).fill(1), new Int32Array(size)];
  let [move, count] = [0, 0];
  return {
    kernel() {
      walk.move(size, manner, seed());
      return size;
    },
    plain() {
      for (const end = move + size; move < end; move++) {
        const barred = count > most ? 1 : count < least ? -1 : 0;
        let [chosen, cheapest] = [0, Infinity];
        for (let at = 0; at < size; at++) {
          if (signs[at] * slopes[at] >= cheapest || tabuUntil[at] > move || signs[at] === barred) continue;
          chosen = at;
          cheapest = signs[at] * slopes[at];
        }
        const sign = signs[chosen];
        for (let at = 0; at < size; at++) slopes[at] += sign * products[chosen * stride + at];
        count += sign;
        signs[chosen] = -sign;
        tabuUntil[chosen] = move + 10 + random.below(20);
      }
      return size;
    },
  };
}

function swapLoops(size: number): Loops {
  const [flows, distances] = [0, 1].map(() => {
    const matrix = new Float64Array(size * size);
    for (let a = 0; a < size; a++)
      for (let b = 0; b < a; b++) matrix[a * size + b] = matrix[b * size + a] = random.below(100);
    return matrix;
  });
  const text = `${size}\n${flows.join(" ")}\n${distances.join(" ")}\n`;
  const costs = permutationCostsOf(readModel(text, { file: "random", format: "qaplib" }));
  if (costs === undefined) throw new Error("the assignment was not recognised");
  const temperature = 500 * Math.sqrt(size);
  const places = Int32Array.from(range(size));
  const swaps = new Swaps(costs);
  swaps.start(places);
  const pairs = (size * (size - 1)) / 2;
  return {
    kernel() {
      for (let sweep = 0; sweep < 10; sweep++) swaps.sweep(temperature, 0, seed());
      return 10 * pairs;
    },
    plain() {
      for (let r = 0; r < size; r++)
        for (let s = r + 1; s < size; s++) {
          const [from, to] = [places[r], places[s]];
          let cost = 2 * flows[r * size + s] * distances[from * size + to];
          for (let k = 0; k < size; k++)
            cost +=
              (flows[r * size + k] - flows[s * size + k]) *
              (distances[to * size + places[k]] - distances[from * size + places[k]]);
          if (accepts(2 * cost, temperature)) [places[r], places[s]] = [to, from];
        }
      return pairs;
    },
  };
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function millionsPerSecond(loop: () => number, seconds: number): number {
  const start = cpuSeconds();
  let moves = 0;
  for (let calls = 1; cpuSeconds() < start + seconds; calls++) for (let call = 0; call < calls; call++) moves += loop();
  return moves / (cpuSeconds() - start) / 1e6;
}

const task: KernelTask = JSON.parse(readFileSync(process.argv[2], "utf8"));
const loops =
  task.kind === "replicas"
    ? replicaLoops(task.size, task.degree, task.largest)
    : task.kind === "tabu"
      ? tabuLoops(task.size, task.ones)
      : swapLoops(task.size);
const [kernel, plain] = [loops.kernel, loops.plain].map((loop) => {
  millionsPerSecond(loop, SECONDS.warming);
  return millionsPerSecond(loop, SECONDS.timed);
});
const result: Result = { seconds: cpuSeconds(), figures: { kernel, plain } };
console.log(JSON.stringify(result));
