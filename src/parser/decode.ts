/** Turns a file's bytes into text with "\n" line ends, whichever way an editor or a spreadsheet saved it. */
import { fail, placeAt } from "../model/diagnostics.js";
import { failLimit, LIMITS } from "../model/limits.js";

/** macOS stores `ü` as two characters, which must name the same thing as the one. */
const COMBINING = /[\u0300-\u036f]|[\u1161-\u11c2]|[\u3099\u309a]/;

const CR = 13;
const LF = 10;

const PACKED_FILES = [
  { magic: "PK\x03\x04", what: "a zip archive or a workbook", hint: "unpack it, or save the sheet as CSV" },
  { magic: "\xD0\xCF\x11\xE0", what: "an Excel workbook, old or encrypted", hint: "save it as plain .xlsx or CSV" },
  { magic: "\x1F\x8B", what: "compressed with gzip", hint: "unpack it first" },
  { magic: "\xFD7zXZ", what: "compressed with xz", hint: "unpack it first" },
  { magic: "BZh91AY", what: "compressed with bzip2", hint: "unpack it first" },
  { magic: "\xFF\xFE\0\0", what: "encoded as UTF-32", hint: "save it as UTF-8" },
  { magic: "\0\0\xFE\xFF", what: "encoded as UTF-32", hint: "save it as UTF-8" },
];

export function decodeText(source: string | Uint8Array, file: string): string {
  let text = decodeVerbatim(source, file);
  if (text.includes("\r")) text = withLineFeeds(text);
  const zero = text.indexOf("\0");
  if (zero !== -1) {
    const { line, column } = placeAt(file, text, zero);
    fail("input", { file, line, column, code: "not-text", message: "this is not a text file: it holds a zero byte" });
  }
  return withJoinedAccents(text);
}

/** Every character as it was written, without a byte-order mark or the Ctrl-Z with which DOS tools end a file. */
export function decodeVerbatim(source: string | Uint8Array, file: string): string {
  if (source.length > LIMITS.fileBytes) failLimit("bytes in one file", LIMITS.fileBytes, { file });
  const text = (typeof source === "string" ? source : decodeBytes(source, file)).replace(/^\uFEFF+/, "");
  return text.endsWith("\x1A") ? text.slice(0, -1) : text;
}

export function withJoinedAccents(text: string): string {
  return COMBINING.test(text) ? text.normalize() : text;
}

export function decodeBytes(bytes: Uint8Array, file: string): string {
  const opening = String.fromCharCode(...bytes.subarray(0, 8));
  const packed = PACKED_FILES.find(({ magic }) => opening.startsWith(magic));
  if (packed) fail("input", { file, code: "not-text", message: `this file is ${packed.what}`, hint: packed.hint });
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const body = opening.startsWith("\xEF\xBB\xBF") ? bytes.subarray(3) : bytes;
    // Without `stream`, some releases of Node read Windows-1252 as Latin-1, and lose the euro sign.
    return new TextDecoder("windows-1252").decode(body, { stream: true });
  }
}

/** CR, CR LF and CR CR LF become LF. On bytes, since a regular expression would hold all its matches at once. */
function withLineFeeds(text: string): string {
  const bytes = new TextEncoder().encode(text);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== CR) bytes[length++] = bytes[at];
    else if (bytes[at + 1] !== LF && !(bytes[at + 1] === CR && bytes[at + 2] === LF)) bytes[length++] = LF;
  }
  return new TextDecoder().decode(bytes.subarray(0, length));
}

/** By the byte-order mark, or else by the zeros that fill every other byte of mostly Latin text. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const pairs = Math.min(bytes.length >> 1, 512);
  const zeros = [0, 0];
  for (let at = 0; at < 2 * pairs; at++) if (bytes[at] === 0) zeros[at & 1]++;
  if (2 * zeros[1] > pairs && 8 * zeros[0] < pairs) return "utf-16le";
  if (2 * zeros[0] > pairs && 8 * zeros[1] < pairs) return "utf-16be";
  return undefined;
}
