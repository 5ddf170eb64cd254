/** Every bounder. Being listed here puts one in the portfolio, the conformance suite and the fuzzer. */
import type { Bounder } from "../search/bounder.js";
import { byCycles } from "./cycles.js";
import { byRanges } from "./ranges.js";
import { bySemidefinite } from "./semidefinite.js";
import { bySimplex, bySubmodularCuts } from "./simplex.js";

export const BOUNDERS: readonly Bounder[] = [byRanges, bySemidefinite, byCycles, bySimplex, bySubmodularCuts];
