/** Finds out from the opening of a delimited file where its comments end and what separates its cells. */
import { isWord, looksNumeric } from "./notation.js";
import { BLANKS, checkSize, extentOf, forEachTrialRecord, NO_SEPARATOR, type Source } from "./records.js";

/** On a tie the earlier one wins: a file with semicolons may have decimal commas, but hardly the reverse. */
const SEPARATORS = ["\t", ";", ",", "|", BLANKS];
export const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 1 << 20;
const LEADING_COMMENT = /^"?(?:#(?![,;\t"])|%(?![,;\t"])|\/\/|```)/;
const DECLARED_SEPARATOR = /^"?sep=(.)"?[,;\t ]*$/i;

export interface SampleRecord {
  readonly cells: readonly string[];
  readonly line: number;
}

export interface Opening {
  readonly separator: string;
  /** The first records. */
  readonly sample: readonly SampleRecord[];
  /** The last leading comment as a record, since some tools write their header so. */
  readonly lastComment: SampleRecord | undefined;
  /** Whether it opens with two quoted cells, as R writes a header and nobody a title. */
  readonly hasQuotedNames?: boolean;
  /** The file declares its first record to be the header. */
  readonly hasHeader?: boolean;
}

export interface Dialect extends Opening {
  /** The text after the leading comments. */
  readonly source: Source;
}

/** What is known beforehand: that there is a header, or how many columns there are, or neither. */
export type Expected = "header" | "grid" | number;

export function findDialect(text: string, file: string, expected: Expected): Dialect {
  // No separator occurs, so this counts the lines.
  checkSize(text, NO_SEPARATOR, file);
  const { source, declared, comment } = skipComments(text, file);
  const opening = { ...source, text: openingOf(source.text) };
  const separator = declared ?? chooseSeparator(opening, expected);
  const lastComment = comment && recordsOf(comment, separator).at(0);
  return {
    source,
    separator,
    sample: recordsOf(opening, separator),
    lastComment,
    hasQuotedNames: /^"[^"]*" +"/.test(opening.text),
  };
}

/** The most frequent value, and the largest of those that tie. */
export function modeOf(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]).at(0)?.[0] ?? 0;
}

function skipComments(text: string, file: string): { source: Source; declared?: string; comment?: Source } {
  let declared: string | undefined;
  let comment: Source | undefined;
  let start = 0;
  let firstLine = 1;
  for (; start < text.length; firstLine++) {
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    const line = text.slice(start, end - 1);
    const separator = DECLARED_SEPARATOR.exec(line)?.[1];
    if (separator !== undefined) declared = separator;
    else if (isLeadingComment(line.trimStart())) {
      comment = { file, firstLine, text: line.slice(0, SAMPLE_CHARACTERS).replace(/^[\s#%/]+/, "") };
    } else if (/[^\s,;]/.test(line)) break;
    start = end;
  }
  return { source: { file, text: text.slice(start), firstLine }, declared, comment };
}

/** `#7,12` and `#N/A,12` are rows, at the top as anywhere else. */
function isLeadingComment(line: string): boolean {
  if (!LEADING_COMMENT.test(line)) return false;
  return (
    !/^"?#(?!\s|#+\s)/.test(line) ||
    !line
      .split(/[,;\t]/, SAMPLE_LINES)
      .slice(1)
      .some((cell) => looksNumeric(cell.trim()))
  );
}

/** Whole lines, unless the first alone is too long. */
function openingOf(text: string): string {
  const head = text.slice(0, SAMPLE_CHARACTERS);
  const lines = head.split("\n", SAMPLE_LINES);
  if (head.length < text.length && lines.length > 1) lines.pop();
  return lines.join("\n");
}

function recordsOf(source: Source, separator: string): SampleRecord[] {
  const records: SampleRecord[] = [];
  forEachTrialRecord(source, separator, (cells, line) => records.push({ cells, line }));
  return records;
}

function chooseSeparator(opening: Source, expected: Expected): string {
  const lines = recordsOf(opening, NO_SEPARATOR).map(({ cells }) => cells[0]);
  const isNumberColumn = lines.length > 0 && lines.slice(1).every(looksNumeric);
  if (expected === 1 && isNumberColumn && looksNumeric(lines[0])) return NO_SEPARATOR;
  // One column of decimal commas, under its name.
  if (expected === "header" && isNumberColumn && !/[,;\t|]/.test(lines[0]) && lines.length > 1) return NO_SEPARATOR;
  let best = { separator: NO_SEPARATOR, score: 0 };
  for (const separator of SEPARATORS) {
    const records = recordsOf(opening, separator).map(({ cells }) => cells);
    if (separator === BLANKS && !mayBeBlankSeparated(records, expected)) continue;
    const score = scoreOf(records, expected);
    if (score > best.score) best = { separator, score };
  }
  return best.separator;
}

/** A single column of names such as "New York" must not fall apart, nor a quoted cell of several lines. */
function mayBeBlankSeparated(records: readonly (readonly string[])[], expected: Expected): boolean {
  if (records.some((cells) => cells.some((cell) => cell.includes('"')))) return false;
  if (expected !== "header") return expected !== 1;
  const width = modeOf(records.map((cells) => cells.length));
  const first = records.findIndex((cells) => cells.length === width);
  const rest = records.slice(first + 1);
  if (first === 0)
    return rest.every((cells) => cells.length === width) || rest.some((cells) => cells.some(looksNumeric));
  return first > 0 && records[first].every(isWord) && rest.some((cells) => cells.some(looksNumeric));
}

/** Rewards records that split, that split alike, and whose cells show no sign of another separator. */
function scoreOf(records: readonly (readonly string[])[], expected: Expected): number {
  const split = records.filter((cells) => cells.length > 1);
  if (2 * split.length < records.length && (split.length < 2 || split.at(-1) !== records.at(-1))) return 0;
  const width = modeOf(split.map((cells) => cells.length));
  const isClean = (cell: string): boolean => !/[\t;,|]|^[-+\d.]+ +[-+\d.]/.test(cell) || looksNumeric(cell);
  let score = 0;
  for (const cells of split) {
    score += 2 + Number(cells.length === width) + Number(cells.every(isClean));
    if (extentOf(cells) === expected) score += 0.5;
  }
  return score / Math.max(1, records.length);
}
