/** Collects text as bytes, with no string made for a name, a whole number or a short decimal. */
import { formatNumber } from "./text-forms.js";

const CHUNK_BYTES = 1 << 18;
const [SPACE, PLUS, MINUS, ZERO] = [32, 43, 45, 48];
/** Decimals of up to this many places are written without a string. */
const SHORT_PLACES = 6;
const LARGEST_INT32 = 2 ** 31 - 1;

/** Names as bytes, end to end: name k is bytes[starts[k] .. starts[k+1]), or if that is empty, `prefix` and k + 1. */
export interface NamePool {
  readonly prefix: string;
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
}

export class ByteSink {
  private bytes = new Uint8Array(1024);
  length = 0;

  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  ascii(text: string): void {
    const bytes = this.reserve(text.length);
    let end = this.length;
    for (let at = 0; at < text.length; at++) bytes[end++] = text.charCodeAt(at);
    this.length = end;
  }

  /** " + " or " - ", which comes before every term. */
  sign(isNegative: boolean): void {
    const bytes = this.reserve(3);
    bytes[this.length] = bytes[this.length + 2] = SPACE;
    bytes[this.length + 1] = isNegative ? MINUS : PLUS;
    this.length += 3;
  }

  /** A line of any characters, as UTF-8. */
  line(text: string): void {
    const room = this.reserve(3 * text.length + 1).subarray(this.length);
    this.length += new TextEncoder().encodeInto(`${text}\n`, room).written;
  }

  name(pool: NamePool, index: number): void {
    const source = pool.bytes;
    const first = pool.starts[index];
    const last = pool.starts[index + 1];
    if (first === last) {
      this.ascii(pool.prefix);
      return this.digits(index + 1, 1);
    }
    const bytes = this.reserve(last - first);
    let end = this.length;
    for (let at = first; at < last; at++) bytes[end++] = source[at];
    this.length = end;
  }

  number(value: number): void {
    if (value === 0 || value === 1) return this.ascii(value === 0 ? "0" : "1");
    const size = Math.abs(value);
    for (let places = 0, scale = 1; places <= SHORT_PLACES && size * scale < LARGEST_INT32; places++, scale *= 10) {
      const digits = Math.round(size * scale);
      // Division rounds as reading a decimal does, so this proves that the digits read back unchanged.
      if (digits / scale !== size) continue;
      if (value < 0) this.ascii("-");
      if (places === 0) return this.digits(digits, 1);
      this.digits(Math.floor(digits / scale), 1);
      this.ascii(".");
      return this.digits(digits % scale, places);
    }
    this.ascii(formatNumber(value));
  }

  /** Hands over what has been written, and starts afresh. */
  take(): Uint8Array {
    const chunk = this.bytes.slice(0, this.length);
    this.length = 0;
    return chunk;
  }

  /** Calls `write` for 0 .. count-1, and yields a chunk whenever one is full. */
  *each(count: number, write: (index: number) => void): Generator<Uint8Array> {
    for (let next = 0; next < count;) {
      next = this.fill(next, count, write);
      if (this.isFull) yield this.take();
    }
  }

  /** Apart from `each`, since engines optimise a hot loop better outside a generator. */
  private fill(first: number, count: number, write: (index: number) => void): number {
    let next = first;
    while (next < count && this.length < CHUNK_BYTES) write(next++);
    return next;
  }

  private digits(whole: number, leastWidth: number): void {
    let rest = whole | 0;
    let width = 1;
    for (let power = 10; power <= rest; power *= 10) width++;
    width = Math.max(width, leastWidth);
    const bytes = this.reserve(width);
    for (let at = this.length + width - 1; at >= this.length; at--) {
      const tenth = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * tenth;
      rest = tenth;
    }
    this.length += width;
  }

  private reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + count));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return this.bytes;
  }
}

/** For ASCII names, any of which may be empty or missing. */
export function poolNames(count: number, nameOf: (index: number) => string | undefined, prefix: string): NamePool {
  const sink = new ByteSink();
  const starts = new Int32Array(count + 1);
  for (let index = 0; index < count; index++) {
    sink.ascii(nameOf(index) ?? "");
    starts[index + 1] = sink.length;
  }
  return { prefix, bytes: sink.take(), starts };
}
