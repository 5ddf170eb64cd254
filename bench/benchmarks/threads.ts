import { randomSource } from "../../test/support/random-models.js";
import type { Benchmark, Contender, Model } from "../support/benchmark.js";
import { bestValue, outcome, ratio } from "../support/columns.js";
import { generated } from "../support/models.js";
import { solveByDsc } from "../support/solvers.js";
import { specialistModels } from "../support/specialist-models.js";

const BLOCK_SIZE = 20;

export const threads: Benchmark = {
  name: "threads",
  title: "Independent blocks on two threads",
  method: `Wall-clock seconds of \`dsc solve\` on independent blocks, each a complete graph of ${BLOCK_SIZE} nodes with random weights of
both signs. It needs two idle cores. The target is a speed-up of 1.6, with the same answer.`,
  models: { standard: () => [blocks(1000)], quick: () => [blocks(100)] },
  isWallClock: true,
  contenders: [onThreads(1), onThreads(2)],
  columns: {
    Optimum: bestValue,
    "One thread": outcome("--threads 1"),
    "Two threads": outcome("--threads 2"),
    "Speed-up": ratio("--threads 1", "--threads 2"),
    "Same point": ({ results: { "--threads 1": one, "--threads 2": two } }) =>
      one?.pointHash === undefined || two?.pointHash === undefined
        ? ""
        : one.pointHash === two.pointHash
          ? "yes"
          : "no",
  },
};

export const searchThreads: Benchmark = {
  ...threads,
  name: "search-threads",
  title: "One search on two threads",
  method: `Wall-clock seconds of \`dsc solve\`, start-up and presolve included, on a generated model of each bounder's kind, though the portfolio may prove
it by another. It needs two idle cores. The target is a speed-up of 1.7 on searches of over 10 s, with the same answer. Node compiles
on the second core, also when dsc has one thread.`,
  models: { standard: () => specialistModels("long"), quick: () => specialistModels("short") },
};

function onThreads(count: number): Contender {
  return {
    name: `--threads ${count}`,
    async run(trial) {
      const result = await solveByDsc(trial, "--threads", String(count));
      return { ...result, seconds: result.wallSeconds };
    },
  };
}

function blocks(count: number): Model {
  function text(): string {
    const random = randomSource(count);
    const edges: string[] = [];
    for (let i = 0; i < count * BLOCK_SIZE; i++) {
      for (let j = i + 1; j % BLOCK_SIZE !== 0; j++)
        edges.push(`${i + 1} ${j + 1} ${random.sign() * random.int(1, 100)}`);
    }
    return `${count * BLOCK_SIZE} ${edges.length}\n${edges.join("\n")}\n`;
  }
  return { ...generated(`${count} blocks`, "maxcut", text), sense: "max" };
}
