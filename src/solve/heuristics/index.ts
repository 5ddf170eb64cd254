/** Every heuristic. The first finds the first solution, and a bounder's point goes to the first that can polish it. */
import type { Heuristic } from "./heuristic.js";
import { moveEngine } from "./moves/engine.js";
import { denseTabu } from "./simd/dense-tabu.js";
import { permutationAnnealing } from "./simd/permutations.js";
import { replicaAnnealing } from "./simd/replicas.js";

export const HEURISTICS: readonly Heuristic[] = [moveEngine, replicaAnnealing, denseTabu, permutationAnnealing];
