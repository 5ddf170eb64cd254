/** WebAssembly kernels, compiled when first needed, and typed arrays in the memory that they work in. */

/** An array is passed as its `byteOffset`. */
export type Kernels<Name extends string> = Record<Name, (...values: (number | boolean)[]) => number> & {
  readonly memory: WebAssembly.Memory;
};

interface ArrayType<Typed> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): Typed;
}

const PAGE = 1 << 16;
const CACHE_LINE = 64;

const loaded = new Map<string, unknown>();

/** This thread's instance of a module, which is given in base 64. */
export function kernelsOf<Name extends string>(module: string): Kernels<Name> {
  if (!loaded.has(module)) {
    const bytes = Uint8Array.from(atob(module), (character) => character.charCodeAt(0));
    loaded.set(module, new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports);
  }
  return loaded.get(module) as Kernels<Name>;
}

/** Growing the memory detaches the arrays in it. */
export function makeRoom({ memory }: Pick<Kernels<never>, "memory">, byteCount: number): void {
  const missing = byteCount - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
}

/** A thread has one memory for each module, so a new arena ends the one before it. */
export class Arena<Name extends string> {
  readonly kernels: Kernels<Name>;
  private readonly buffer: ArrayBuffer;
  private used = 0;

  /** Growing later would detach the arrays, and room that is never written costs nothing. */
  constructor(module: string, room: number) {
    this.kernels = kernelsOf(module);
    makeRoom(this.kernels, room);
    this.buffer = this.kernels.memory.buffer;
  }

  /** Holds whatever was there before. */
  uncleared<Typed>(type: ArrayType<Typed>, length: number): Typed {
    const offset = this.used;
    this.used += CACHE_LINE * Math.ceil((length * type.BYTES_PER_ELEMENT) / CACHE_LINE);
    return new type(this.buffer, offset, length);
  }
}
