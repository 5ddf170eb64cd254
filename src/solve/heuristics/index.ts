/** Every heuristic. A bounder's point is polished by the first that takes its core, so the most general comes last. */
import { annealing } from "./annealing.js";
import { exchanges } from "./exchanges.js";
import type { Heuristic } from "./heuristic.js";
import { valueMoves } from "./value-moves.js";

export const HEURISTICS: readonly Heuristic[] = [valueMoves, exchanges, annealing];
