/**
 * The WebAssembly kernels, in AssemblyScript. They own no memory: arrays are addresses in the caller's workspace, and
 * strides and lengths are in bytes. Only instructions whose results the standard fixes are used, so every machine agrees.
 */
export { dot, factorise, solveLower } from "./cholesky";
export { improveClique, listPairs, penaliseCliques, violatedTriangles } from "./cliques";
export { addSymmetric, mirror, multiply, transpose } from "./matrices";
export { mix } from "./mixing";
export { penaliseRow } from "./rows";
export { combine, projectGradient, retract } from "./vectors";
