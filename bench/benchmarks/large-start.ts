import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Benchmark, Model } from "../support/benchmark.js";
import { figure, megabytes } from "../support/columns.js";
import { succeeded } from "../support/measure.js";
import { generated } from "../support/models.js";

/** Prints when the model was read, had a solution, and went to the search. It stops there. */
const SCRIPT = `
  import { readFileSync } from "node:fs";
  import { dirname, join } from "node:path";
  const [library, file, format] = process.argv.slice(1);
  const { parse, solve } = await import(library);
  const model = parse(readFileSync(file), { file, format, readFile: (name) => readFileSync(join(dirname(file), name)) });
  const figures = { read: process.uptime() };
  const stop = new AbortController();
  function onProgress({ stage, objective }) {
    if (objective !== undefined) figures.solution ??= process.uptime();
    if (stage !== "presolving") figures.search ??= process.uptime();
    if (figures.solution && figures.search) stop.abort();
  }
  await solve(model, { threads: 1, timeLimit: 60, signal: stop.signal, onProgress });
  console.log(JSON.stringify(figures));`;

export const largeStart: Benchmark = {
  name: "large-start",
  title: "The start of a large solve",
  method:
    "Wall-clock seconds from the start of the process, through the library on one thread: until the model is read, " +
    "until it has a solution, and until presolve is done and the search begins. The memory is the peak until then.",
  models: { standard: () => largeModels(2000), quick: () => largeModels(500) },
  repeats: 3,
  isWallClock: true,
  contenders: [
    {
      name: "dsc",
      isCompared: true,
      async run({ cli, file, run }) {
        const library = pathToFileURL(join(dirname(cli), "index.js")).href;
        const command = [process.execPath, "--input-type=module", "-e", SCRIPT, library, file.path, file.format];
        const { stdout, megabytes } = succeeded(await run(...command));
        const figures: Record<string, number> = JSON.parse(stdout);
        return { seconds: figures.solution, megabytes, figures };
      },
    },
  ],
  columns: {
    Read: figure("dsc", ({ figures }) => figures?.read, 2),
    "First solution": figure("dsc", ({ figures }) => figures?.solution, 2),
    "Search begins": figure("dsc", ({ figures }) => figures?.search, 2),
    MB: megabytes("dsc"),
  },
};

function largeModels(size: number): Model[] {
  const pairs = (size * (size - 1)) / 2;
  const products = "sum(Q[i, j]*x[i]*x[j] for i in V, j in V if i < j)";
  const choice = `maximize ${products}\nconstraint sum(x[i] for i in V) == ${size / 10}`;
  const dense = `${pairs.toLocaleString("en")} products`;
  return [
    fromMatrix(`CSV of whole numbers, ${dense}`, size, (share) => `${signed(share)}`, `minimize ${products}`),
    fromMatrix(`CSV of cents, ${dense} and a count`, size, (share) => (100 * share).toFixed(2), choice),
    fromMatrix(`CSV of 17 digits, ${dense} and a count`, size, String, choice),
    generated(`Max-cut file, ${dense}`, "maxcut", () => {
      const next = randomShares();
      const rows = upTo(size).flatMap((i) => upTo(size - i).map((step) => `${i} ${i + step} ${signed(next())}`));
      return [`${size} ${pairs}`, ...rows, ""].join("\n");
    }),
    generated(`Max-cut file, ${(size ** 2 / 4).toLocaleString("en")} random edges`, "maxcut", () => {
      const [next, edges, nodes] = [randomShares(), size ** 2 / 4, size ** 2 / 20];
      const rows = upTo(edges).map(() => {
        const from = Math.floor(nodes * next());
        return `${from + 1} ${((from + Math.ceil((nodes - 1) * next())) % nodes) + 1} ${signed(next())}`;
      });
      return [`${nodes} ${edges}`, ...rows, ""].join("\n");
    }),
  ];
}

function fromMatrix(name: string, size: number, cell: (share: number) => string, goal: string): Model {
  const model = generated(name, "dsm", () => `set V = 1..${size}\nparam Q = matrix("q.csv")\nbinary x[V]\n${goal}\n`);
  return {
    name,
    prepare(folder) {
      const next = randomShares();
      const rows = upTo(size).map(() => upTo(size).map(() => cell(next())));
      writeFileSync(join(folder, "q.csv"), rows.join("\n"));
      return model.prepare(folder);
    },
  };
}

/** Park and Miller's generator, so that each run reads the same files. */
function randomShares(): () => number {
  let state = 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** From −100 to 100, and never 0. */
function signed(share: number): number {
  return Math.floor(200 * share) - (share < 0.5 ? 100 : 99);
}

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, at) => at + 1);
}
