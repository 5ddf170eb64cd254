/** The kernels of this thread, compiled when first needed, and the memory that they work in. */
import { Arena } from "../../base/arena.js";
import bytes from "./kernel-bytes.js";

type KernelName =
  | "addSymmetric"
  | "combine"
  | "dot"
  | "factorise"
  | "improveClique"
  | "listPairs"
  | "mirror"
  | "mix"
  | "multiply"
  | "penaliseCliques"
  | "penaliseRow"
  | "projectGradient"
  | "retract"
  | "solveLower"
  | "transpose"
  | "violatedTriangles";

/** The kernels' arguments are described in kernels/. */
export class Workspace extends Arena<KernelName> {
  /** Counted by all who use it, in units of about a nanosecond. */
  work = 0;

  constructor(room: number) {
    super(bytes, room);
  }

  zeros(length: number): Float32Array {
    return this.uncleared(Float32Array, length).fill(0);
  }
}

export function roundUp(count: number, multiple: number): number {
  return multiple * Math.ceil(count / multiple);
}

/** The padded length of a square matrix's lines: an odd multiple of 8, so that a column spreads over the cache. */
export function lineLength(size: number): number {
  return roundUp(size, 8) | 8;
}
