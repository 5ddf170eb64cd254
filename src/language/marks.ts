/** The characters that an editor underlines for a diagnostic. */
import type { Diagnostic } from "../model/diagnostics.js";
import type { Span } from "../parser/dsm/source-error.js";
import { isJson } from "../parser/tables/json-scanner.js";
import { cellSpan } from "../parser/tables/records.js";
import type { AlignedText } from "./aligned-text.js";

/** The document's own line and UTF-16 units, from 0. `to` may lie past the end of the line. */
export interface Mark {
  readonly line: number;
  readonly from: number;
  readonly to: number;
}

/** The largest position that the language server protocol allows. */
const LINE_END = 2 ** 31 - 1;

/** A place that names no characters is its whole line. `text` is that of the place's file. */
export function markOf(diagnostic: Diagnostic, text: AlignedText): Mark | undefined {
  if (diagnostic.line === undefined) return undefined;
  const lineStart = startOfLine(text.decoded, diagnostic.line);
  // A workbook has rows, but no text.
  if (lineStart === undefined) return { line: diagnostic.line - 1, from: 0, to: LINE_END };
  const span = spanOf(diagnostic, text.decoded, lineStart);
  const start = text.toDocument(span?.start ?? lineStart);
  let [line, first] = [0, 0];
  for (const { 0: lineEnd, index } of text.document.slice(0, start).matchAll(/\r\n?|\n/g))
    [line, first] = [line + 1, index + lineEnd.length];
  return span ? { line, from: start - first, to: text.toDocument(span.end) - first } : { line, from: 0, to: LINE_END };
}

function startOfLine(text: string, line: number): number | undefined {
  let start = 0;
  for (let passed = 1; passed < line; passed++) {
    start = text.indexOf("\n", start) + 1;
    if (start === 0) return undefined;
  }
  return start;
}

function spanOf(
  { file = "", column = 1, length, cell }: Diagnostic,
  text: string,
  lineStart: number,
): Span | undefined {
  if (cell !== undefined)
    return text === "" || isJson(text, file) ? undefined : cellSpan(text, lineStart, cell.separator, cell.index);
  if (column === 1 && length === undefined) return undefined;
  const start = lineStart + column - 1;
  return { start, end: start + (length ?? 1) };
}
