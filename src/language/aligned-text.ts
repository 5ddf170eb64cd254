/**
 * A document beside the text that the compiler reads, which has no byte-order mark, one line feed for each line end, and
 * composed accents. Offsets into both count UTF-16 units.
 */
import { DscError } from "../model/diagnostics.js";
import { decodeBytes, decodeText } from "../parser/decode.js";

export interface AlignedText {
  readonly document: string;
  readonly decoded: string;
  readonly toDecoded: (offset: number) => number;
  readonly toDocument: (offset: number) => number;
}

/** What decoding may change: marks at the start, a line end, a letter with its accents or jamo, and any other sign. */
const CHANGEABLE = /^\uFEFF+|\r\r?\n|\r|[^\n][\p{M}\u1161-\u11ff]+|[^\0-\x7f]/gu;

/** Undefined for a file that is not text, such as a workbook. */
export function editableText(content: string | Uint8Array, file: string): string | undefined {
  try {
    return decodeText(content, file);
  } catch (error) {
    if (error instanceof DscError) return undefined;
    throw error;
  }
}

/** Bytes stand for the document that an editor would make of them. A string that is no text stands for itself. */
export function alignedText(content: string | Uint8Array): AlignedText {
  const text = editableText(content, "");
  const document = typeof content === "string" ? content : text === undefined ? "" : decodeBytes(content, "");
  const decoded = text ?? document;
  // Where each piece ends whose length has changed.
  const [inDocument, inDecoded] = [[0], [0]];
  let shift = 0;
  for (const { 0: piece, index } of decoded === document ? [] : document.matchAll(CHANGEABLE)) {
    if (decoded.startsWith(piece, index + shift)) continue;
    const length = piece[0] === "\r" ? 1 : piece[0] === "\uFEFF" && index === 0 ? 0 : piece.normalize().length;
    shift += length - piece.length;
    inDocument.push(index + piece.length);
    inDecoded.push(index + piece.length + shift);
  }
  return {
    document,
    decoded,
    toDecoded: (offset) => Math.min(translated(offset, inDocument, inDecoded), decoded.length),
    toDocument: (offset) => translated(offset, inDecoded, inDocument),
  };
}

/** An offset within a piece stays within it. */
function translated(offset: number, from: readonly number[], to: readonly number[]): number {
  let [last, past] = [0, from.length];
  while (past - last > 1) {
    const middle = (last + past) >> 1;
    if (from[middle] <= offset) last = middle;
    else past = middle;
  }
  return Math.min(to[last] + offset - from[last], to.at(last + 1) ?? Infinity);
}
