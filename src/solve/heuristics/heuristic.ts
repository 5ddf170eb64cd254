/** A search for good points that proves nothing. It works on the model's binary part, and the kernel completes its points. */
import type { Model } from "../../model/model.js";

export const LOCAL_SEARCH = "local search";

export interface Heuristic {
  /** Distinct. */
  readonly name: string;
  /** The work of its shortest useful run; Infinity if it cannot take the model. Cheap to ask. */
  estimate(model: Model): number;
  /** Each task opens its own, so what it finds follows from the seed alone. Undefined if a closer look finds it of no use. */
  open(model: Model, context: HeuristicContext): LocalSearch | undefined;
}

export interface HeuristicContext {
  readonly seed: number;
  /** Only points up to this value are wanted. */
  readonly cutoff: number;
  /** It is checked exactly, so pass only the best of a run. */
  suggest(point: ArrayLike<number>): void;
  isOver(): boolean;
}

export interface LocalSearch {
  /** So far, opening included, in steps of about a nanosecond. */
  readonly work: number;
  /** Goes on for about so much more work, and for at least one run. */
  improve(work: number): void;
  /** Looks near a 0-1 point, which need not be feasible. */
  polish(point: ArrayLike<number>): void;
}
