/** Splits delimited text into records of trimmed cells. Empty rows and comment lines are left out. */
import Papa from "papaparse";
import { fail } from "../../model/diagnostics.js";
import { checkCellCount, TABLE_LIMITS, type Cell } from "./cells.js";

/** Runs of spaces and tabs. */
export const BLANKS = " ";
/** For a file of one column: decoded text never holds this character. */
export const NO_SEPARATOR = "\0";

export interface Source {
  readonly file: string;
  readonly text: string;
  /** The file's line on which `text` starts. */
  readonly firstLine: number;
}

type VisitRecord = (cells: string[], line: number) => void;

const NEWLINE = 10;
const QUOTED = '"[^"]*(?:""[^"]*)*"';
const BLANK_SEPARATED = new RegExp(`${QUOTED}(?!\\S)|\\S+`, "g");

export function forEachRecord(source: Source, separator: string, visit: VisitRecord): void {
  checkSize(source.text, separator, source.file);
  split(source, separator, visit, (line) => {
    const message = "a quoted cell in this row is not closed, or has text after its closing quote";
    const hint = 'inside a quoted cell, write a quote as ""';
    fail("input", { file: source.file, line, column: 1, code: "bad-quotes", message, hint });
  });
}

/** For trying a separator on the opening of a file: faulty quotes are no error yet. */
export function forEachTrialRecord(source: Source, separator: string, visit: VisitRecord): void {
  split(source, separator, visit, () => {});
}

/** The number of cells up to the last that is not empty, which leaves out trailing separators. */
export function extentOf(cells: readonly Cell[]): number {
  let extent = cells.length;
  while (extent > 0 && cells[extent - 1] === "") extent--;
  return extent;
}

/** Where a cell of the row at `rowStart` lies in the text, without its padding. A cell past the row's end is empty. */
export function cellSpan(
  text: string,
  rowStart: number,
  separator: string,
  index: number,
): { start: number; end: number } {
  const mark = separator === BLANKS ? "\\s" : `\\u${separator.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const padding = separator === "\t" ? " *" : "[ \\t]*";
  const cell = new RegExp(`(${padding})((?:${QUOTED})?[^${mark}\\n]*)(?:(?!\\n)${mark})?`, "y");
  cell.lastIndex = rowStart;
  for (let passed = 0; passed < index; passed++) cell.test(text);
  const at = cell.lastIndex;
  const [, before = "", content = ""] = cell.exec(text) ?? [];
  return { start: at + before.length, end: at + before.length + content.trimEnd().length };
}

function split(source: Source, separator: string, visit: VisitRecord, onBadQuotes: (line: number) => void): void {
  if (separator === BLANKS) return splitAtBlanks(source, visit);
  const hasQuotes = source.text.includes('"');
  const needsTrimming = hasQuotes || /[^\S\n]/.test(source.text);
  let line = source.firstLine;
  let width = 0;
  Papa.parse<string[]>(hasQuotes ? tightenQuotes(source.text, separator) : source.text, {
    delimiter: separator,
    newline: "\n",
    // The fast mode holds every line at once.
    fastMode: false,
    step({ data: cells, errors }) {
      const start = line++;
      if (errors.length > 0) onBadQuotes(start);
      for (let at = 0; at < cells.length && needsTrimming; at++) {
        if (hasQuotes && cells[at].includes("\n")) line += cells[at].split("\n").length - 1;
        cells[at] = hasQuotes ? withoutFormula(cells[at].trim()) : cells[at].trim();
      }
      if (extentOf(cells) === 0 || isComment(cells, width)) return;
      width = cells.length;
      visit(cells, start);
    },
  });
}

/** `# note` is a comment. `#7` or `#N/A` is a cell, if its row is as wide as the one before. */
function isComment(cells: readonly string[], width: number): boolean {
  const [first] = cells;
  // The fence around a table that was copied from Markdown.
  if (first === "```") return true;
  return first[0] === "#" && (first[1] === " " || (cells.length === 1 && width > 1));
}

/** Exports write ="007" to keep a spreadsheet from dropping the zeros. */
function withoutFormula(cell: string): string {
  return cell[0] === "=" && /^="[^"]*"$/.test(cell) ? cell.slice(2, -1) : cell;
}

/** Papa Parse sees a quote only at the very start of a cell, and would see one in a comment. */
function tightenQuotes(text: string, separator: string): string {
  const opening = `(^|[\\n\\u${separator.charCodeAt(0).toString(16).padStart(4, "0")}])`;
  const padding = separator === "\t" ? " " : "[ \\t]";
  if (!new RegExp(`${opening}${padding}+"|(?:^|\\n)# `).test(text)) return text.trimEnd();
  const quotedOrComment = new RegExp(`${opening}${padding}*(${QUOTED})|(^|\\n)# .*`, "g");
  return text.replace(quotedOrComment, "$1$2$3").trimEnd();
}

function splitAtBlanks({ text, firstLine }: Source, visit: VisitRecord): void {
  for (let start = 0, line = firstLine; start < text.length; line++) {
    const found = text.indexOf("\n", start);
    const end = found === -1 ? text.length : found;
    const words: string[] = text.slice(start, end).match(BLANK_SEPARATED) ?? [];
    start = end + 1;
    const comment = words.findIndex((word, at) => word === "#" || (at === 0 && word[0] === "#"));
    if (comment !== -1) words.length = comment;
    if (words.length > 0) visit(words.map(unquoted), line);
  }
}

function unquoted(word: string): string {
  return word.length > 1 && word[0] === '"' && word.endsWith('"') ? word.slice(1, -1).replaceAll('""', '"') : word;
}

/** Before anything is split, since one endless row would fill the memory. */
export function checkSize(text: string, separator: string, file: string): void {
  if (text.length <= TABLE_LIMITS.cells) return;
  const code = separator.charCodeAt(0);
  let count = 0;
  for (let at = 0, previous = 0; at < text.length && count <= TABLE_LIMITS.cells; at++) {
    const next = text.charCodeAt(at);
    if (separator === BLANKS ? next > code && previous <= code : next === code || next === NEWLINE) count++;
    previous = next;
  }
  checkCellCount(count, { file });
}
