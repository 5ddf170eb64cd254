/** A workbook is a zip archive of XML parts (ECMA-376). */
import { DscError, fail } from "../../../model/diagnostics.js";
import { failLimit, LIMITS } from "../../../model/limits.js";
import { decodeVerbatim } from "../../decode.js";
import { load } from "./libraries.cjs";

/** Deflate expands a thousandfold at most, so a slice overshoots the limit by little. */
const SLICE_BYTES = 1 << 14;

export function isArchive(content: string | Uint8Array): content is Uint8Array & { readonly 0: 0x50 } {
  return typeof content !== "string" && String.fromCharCode(...content.subarray(0, 4)) === "PK\x03\x04";
}

export function refuseDamaged(file: string, cause: string): never {
  const message = `the workbook is damaged or cut off: ${cause}`;
  return fail("input", { file, code: "bad-workbook", message, hint: "open it, and save it again" });
}

/** One spelling of a part's name, which is a URL in any letter case. `from` is the part that refers to it. */
export function partPath(name: string, from = ""): string {
  const base = `file:///${from}`;
  return URL.canParse(name, base) ? new URL(name, base).pathname.slice(1).toLowerCase() : "";
}

/** The text of each part that is there, by its `partPath`. Sizes are counted too, since an archive may misstate them. */
export function unpack(
  bytes: Uint8Array,
  file: string,
  paths: readonly (string | undefined)[],
): (string | undefined)[] {
  const { Unzip, UnzipInflate } = load();
  const parts = new Map<string | undefined, string>();
  let total = 0;
  function checkSize(size: number): void {
    if (size > LIMITS.fileBytes) failLimit("bytes after decompression", LIMITS.fileBytes, { file });
  }
  checkSize(bytes.length);
  if (!hasEnd(bytes)) refuseDamaged(file, "its end is missing");
  const unzip = new Unzip((entry) => {
    const path = partPath(entry.name);
    if (!paths.includes(path)) return;
    checkSize(total + (entry.originalSize ?? 0));
    const chunks: Uint8Array[] = [];
    entry.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      checkSize((total += chunk.length));
      chunks.push(chunk);
      if (isLast) parts.set(path, decodeVerbatim(joined(chunks), file));
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  try {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES)
      unzip.push(bytes.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= bytes.length);
  } catch (error) {
    if (error instanceof DscError) throw error;
    refuseDamaged(file, "its archive cannot be unpacked");
  }
  return paths.map((path) => parts.get(path));
}

/** An archive closes with a record of 22 bytes, and a comment of up to 65,535. */
function hasEnd(bytes: Uint8Array): boolean {
  const tail = bytes.subarray(-22 - 0xffff);
  return tail.some((byte, at) => byte === 0x50 && tail[at + 1] === 0x4b && tail[at + 2] === 5 && tail[at + 3] === 6);
}

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}

export type Attribute = (name: string) => string | undefined;

/** Names come without their prefixes. `close` gets the text since the last opening tag. */
export interface XmlVisitor {
  open?(name: string, attribute: Attribute): void;
  close?(name: string, text: string): void;
}

export function walkXml(xml: string | undefined, file: string, visitor: XmlVisitor): void {
  if (xml === undefined) return;
  const parser = new (load().Parser)();
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  let text = "";
  parser.on("openTag", (name, attributes, decode) => {
    text = "";
    visitor.open?.(local(name), (wanted) => {
      const all = attributes();
      const value =
        all[wanted] ?? (wanted === "id" ? all[Object.keys(all).find((key) => local(key) === "id") ?? ""] : undefined);
      return value && decode(value);
    });
  });
  // saxen cuts a character reference to 16 bits, which would spoil an emoji.
  const wide = (_: string, code: string): string => String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff));
  parser.on("text", (raw, decode) => (text += decode(raw.replace(/&#(\d{5,7}|x[\da-f]{5,6});/gi, wide))));
  parser.on("cdata", (raw) => (text += raw));
  parser.on("closeTag", (name) => visitor.close?.(local(name), text));
  parser.on("error", () => refuseDamaged(file, "a part of it is not XML"));
  parser.parse(xml);
}
