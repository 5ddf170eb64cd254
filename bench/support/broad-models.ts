/** The everyday models and the broad collection, which are judged by their solutions, and the distance from the best known. */
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Improvement, Model } from "./benchmark.js";
import { prepared } from "./instances.js";
import { slackOf } from "./judge.js";
import { listed } from "./models.js";

export const smallEveryday = (): Model[] => listed("everyday", /^(?!large-)/);
export const largeEveryday = (): Model[] => listed("everyday", /^large-/);

/** Each is unpacked, for the programs that cannot read gzip, and stays in its published format. */
export function broad(folder: "large" | "prove"): Model[] {
  return listed("broad", new RegExp(`^${folder}/`)).map((model) => ({
    ...model,
    prepare(scratch) {
      const { path = "", format = "" } = model;
      const unpacked = join(scratch, basename(path, ".gz"));
      writeFileSync(unpacked, gunzipSync(readFileSync(path)));
      return prepared(unpacked, format);
    },
  }));
}

export const bestKnown = (model: Model): number => Number(model.optimum);

export const signOf = ({ sense }: Model): number => (sense === "max" ? -1 : 1);

/** The worst value that still counts as the best known one, which may be rounded. */
export function targetOf(model: Model): number {
  return bestKnown(model) + signOf(model) * slackOf(model, bestKnown(model));
}

/** How much worse than the best known a value is: 0 within its rounding, negative if better, and Infinity for none. */
export function shortfall(model: Model, value: number | null | undefined): number {
  if (typeof value !== "number") return Infinity;
  const difference = signOf(model) * (value - bestKnown(model));
  return Math.abs(difference) <= slackOf(model, bestKnown(model)) ? 0 : difference;
}

/** The shortfall of the best value that a run had by then. */
export function shortfallAfter(model: Model, improvements: readonly Improvement[], seconds: number): number {
  return Math.min(...improvements.filter(([at]) => at <= seconds).map(([, value]) => shortfall(model, value)));
}

/** As a percentage of the best known value. Nothing else is near a best known value of 0. */
export function percentOff(model: Model, difference: number): number {
  return difference === 0 ? 0 : (100 * difference) / Math.abs(bestKnown(model));
}
