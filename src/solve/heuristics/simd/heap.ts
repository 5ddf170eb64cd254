/** The kernels of this thread, compiled when first needed, and the memory that they work in. */
import { exponentialQuantiles, Random } from "../../../base/random.js";
import { roundUp } from "../../../relax/semidefinite/workspace.js";
import bytes from "./kernel-bytes.js";

type KernelName =
  | "bestOfTabu"
  | "leastCost"
  | "startSwaps"
  | "startTabu"
  | "swapCost"
  | "sweepSwaps"
  | "tabuMoves"
  | "packSpins"
  | "setLimits"
  | "sweep"
  | "unpackSpins";

/** Their arguments are described in kernels/. */
type Kernels = Record<KernelName, (...values: number[]) => number> & { memory: WebAssembly.Memory };

const PAGE = 1 << 16;
const CACHE_LINE = 64;

let loaded: Kernels | undefined;

/** A thread has one memory, so a new heap ends the one before it. It starts at address 0. */
export class Heap {
  readonly kernels: Kernels;
  private used = 0;

  constructor() {
    loaded ??= new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))))
      .exports as Kernels;
    this.kernels = loaded;
  }

  /** Returns the address. The room holds whatever was there before. */
  reserve(byteCount: number): number {
    const address = this.used;
    this.used += roundUp(byteCount, CACHE_LINE);
    const missing = this.used - this.kernels.memory.buffer.byteLength;
    if (missing > 0) this.kernels.memory.grow(Math.ceil(missing / PAGE));
    return address;
  }

  /** Returns the address of the copy. */
  copy({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.reserve(byteLength);
    this.view(Uint8Array, address, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
    return address;
  }

  /** Valid until more is reserved. */
  view<Typed>(type: new (buffer: ArrayBuffer, at: number, length: number) => Typed, at: number, length: number): Typed {
    return new type(this.kernels.memory.buffer, at, length);
  }
}

/** The places that kernels/random.ts picks from, and as many more as one reading takes. */
export const TABLE_LENGTH = 4096 + 512;

let table: Float32Array | undefined;

/** The quantiles of −ln u in a random order. Metropolis' test accepts a cost of up to the temperature times one. */
export function exponentials(): Float32Array {
  return (table ??= new Random().shuffle(Float32Array.from(exponentialQuantiles(TABLE_LENGTH))));
}
