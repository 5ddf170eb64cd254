/**
 * The heuristics' WebAssembly kernels, in AssemblyScript. They own no memory: an array is an address in the caller's
 * heap. Only instructions whose results the standard fixes are used, so every machine agrees.
 */
export { packSpins, setLimits, sweep, unpackSpins } from "./spins";
export { leastCost, startSwaps, swapCost, sweepSwaps } from "./swaps";
export { bestOfTabu, startTabu, tabuMoves } from "./tabu";
