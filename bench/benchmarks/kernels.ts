/** The heuristics' SIMD kernels beside plain loops. Both are timed inside one process of support/kernel-trial.ts. */
import { fileURLToPath } from "node:url";
import type { Benchmark, Result } from "../support/benchmark.js";
import { figure } from "../support/columns.js";
import type { KernelTask } from "../support/kernel-trial.js";
import { succeeded } from "../support/measure.js";
import { generated } from "../support/models.js";

const TRIAL = fileURLToPath(new URL("../support/kernel-trial.ts", import.meta.url));

const QUICK: Record<string, KernelTask> = {
  "Replicas: 2,000 spins of degree 20, weights ±1": { kind: "replicas", size: 2000, degree: 20, largest: 1 },
  "Tabu: 500 binaries, of which 50 are 1": { kind: "tabu", size: 500, ones: 50 },
  "Swaps: 30 places": { kind: "swaps", size: 30 },
};
const STANDARD: Record<string, KernelTask> = {
  ...QUICK,
  "Replicas: 20,000 spins of degree 4, weights ±1": { kind: "replicas", size: 20_000, degree: 4, largest: 1 },
  "Replicas: 5,000 spins of degree 6, weights up to 1,000": { kind: "replicas", size: 5000, degree: 6, largest: 1000 },
  "Replicas: 5,000 spins of degree 6, weights up to 10⁶": { kind: "replicas", size: 5000, degree: 6, largest: 1e6 },
  "Tabu: 500 binaries": { kind: "tabu", size: 500 },
  "Tabu: 2,000 binaries": { kind: "tabu", size: 2000 },
  "Swaps: 100 places": { kind: "swaps", size: 100 },
};

const models = (tasks: Record<string, KernelTask>) => () =>
  Object.keys(tasks)
    .sort()
    .map((name) => generated(name, "json", () => JSON.stringify(tasks[name])));

const speedUp = ({ figures }: Result): number | undefined => figures && figures.kernel / figures.plain;

export const kernels: Benchmark = {
  name: "kernels",
  title: "The heuristics' kernels beside plain loops",
  method: `Millions of moves a CPU second, on random models. An annealer's move is a flip or swap that it tries, in any replica, in the middle
of its range of temperatures. A tabu move is a flip that is chosen from all and made. The plain loops are JavaScript on typed arrays: they keep
the slopes of flips up to date, and work out a swap's cost from the two matrices.`,
  models: { standard: models(STANDARD), quick: models(QUICK) },
  contenders: [
    {
      name: "dsc",
      run: async ({ file, run }) =>
        JSON.parse(
          succeeded(await run(process.execPath, "--import", import.meta.resolve("tsx"), TRIAL, file.path)).stdout,
        ),
    },
  ],
  columns: {
    Kernel: figure("dsc", ({ figures }) => figures?.kernel, 2),
    "Plain loop": figure("dsc", ({ figures }) => figures?.plain, 2),
    "Speed-up": figure("dsc", speedUp, 1),
  },
};
