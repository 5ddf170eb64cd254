/** The kernels of this thread, compiled when first needed, and the memory that they work in. */
import { kernelsOf, makeRoom } from "../../../base/arena.js";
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

const CACHE_LINE = 64;

/** A thread has one memory, so a new heap ends the one before it. It starts at address 0. */
export class Heap {
  /** Their arguments are described in kernels/. */
  readonly kernels = kernelsOf<KernelName>(bytes);
  private used = 0;

  /** Returns the address. The room holds whatever was there before. */
  reserve(byteCount: number): number {
    const address = this.used;
    this.used += roundUp(byteCount, CACHE_LINE);
    makeRoom(this.kernels, this.used);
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
