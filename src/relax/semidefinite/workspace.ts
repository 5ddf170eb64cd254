/** The kernels of this thread, compiled when first needed, and the memory that they work in. */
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

/** Their arguments are described in kernels/. An array is passed as its `byteOffset`. */
export type Kernels = Record<KernelName, (...values: (number | boolean)[]) => number>;

interface ArrayType<Typed> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): Typed;
}

const PAGE = 1 << 16;
const CACHE_LINE = 64;

let loaded: (Kernels & { memory: WebAssembly.Memory }) | undefined;

/** A thread has one memory, so a new workspace ends the one before it. */
export class Workspace {
  readonly kernels: Kernels;
  /** Counted by all who use it, in units of about a nanosecond. */
  work = 0;
  private readonly buffer: ArrayBuffer;
  private used = 0;

  /** Growing later would detach the arrays. Room that is never written costs nothing. */
  constructor(room: number) {
    loaded ??= new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))))
      .exports as typeof loaded & object;
    const missing = room - loaded.memory.buffer.byteLength;
    if (missing > 0) loaded.memory.grow(Math.ceil(missing / PAGE));
    this.kernels = loaded;
    this.buffer = loaded.memory.buffer;
  }

  /** Holds whatever was there before. */
  uncleared<Typed>(type: ArrayType<Typed>, length: number): Typed {
    const offset = this.used;
    this.used += roundUp(length * type.BYTES_PER_ELEMENT, CACHE_LINE);
    return new type(this.buffer, offset, length);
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
