/** Tells the header of a delimited file from the titles above it and the data below it. */
import { modeOf, type Opening, type SampleRecord } from "./dialect.js";
import { isWord, looksNumeric } from "./notation.js";
import { BLANKS, extentOf } from "./records.js";
import { headerKey } from "./table.js";

/** How many records a block of titles may have. */
const MOST_TITLES = 20;

/** For a file that should have a header. The caller refuses one that is all numbers. */
export function findHeader({ sample, separator, lastComment, hasHeader }: Opening): SampleRecord | undefined {
  if (hasHeader) return sample.at(0);
  const width = usualExtent(sample);
  const isWideEnough = ({ cells }: SampleRecord): boolean =>
    (separator === BLANKS ? cells.length === width : extentOf(cells) >= width) && 2 * filledCount(cells) >= width;
  const first = sample.findIndex(isWideEnough);
  if (first === -1) return sample.at(0);
  for (let at = first + 1; at < Math.min(sample.length, MOST_TITLES); at++) {
    const above = sample.slice(first, at);
    if (above.some(({ cells }) => cells.some(looksNumeric) && !isCaption(cells))) break;
    const isSetApart = isBlankAfter(sample, at - 1) || above.every(({ cells }) => isCaption(cells));
    if (isSetApart && isWideEnough(sample[at]) && headsNumbers(sample, at) > 0) return sample[at];
  }
  if (!sample[first].cells.some(looksNumeric)) return sample[first];
  // The numbers may be data already: under a header that lacks a name, or under one written as a comment.
  const before = first > 0 ? sample[first - 1] : lastComment;
  const fits =
    before && (first > 0 ? filledCount(before.cells) > 1 && !isBlankAfter(sample, first - 1) : isWideEnough(before));
  return fits && isAllWords(before.cells) ? before : sample[first];
}

/**
 * For a file whose columns the model names: a header that is there all the same, the full rows that are taken for
 * titles, and the first line of data.
 */
export function findHeaderlessStart(
  { sample, hasHeader }: Opening,
  names: readonly string[],
): { header?: SampleRecord; leftOut: SampleRecord[]; firstLine: number } {
  const header = sample.slice(0, MOST_TITLES).find(({ cells }) => holdsNames(cells, names));
  if (header) return { header, leftOut: [], firstLine: header.line + 1 };
  if (hasHeader && sample.length > 0) return { leftOut: [sample[0]], firstLine: sample[0].line + 1 };
  const first = countTitles(sample, names.length);
  // One word above numbers may be a slip in the first row; two are a header with other names.
  const start = first < sample.length && headsNumbers(sample, first) > 1 ? first + 1 : first;
  const leftOut = sample.slice(0, start).filter(({ cells }) => extentOf(cells) === names.length);
  return { leftOut, firstLine: sample.at(start)?.line ?? 0 };
}

export function holdsNames(cells: readonly string[], names: readonly string[]): boolean {
  const keys = new Set(cells.map(headerKey));
  return names.every((name) => keys.has(headerKey(name)));
}

/** Leading records that open with a word and cannot be rows of the given width. */
export function countTitles(sample: readonly SampleRecord[], width: number): number {
  const rowsOpenWithNumbers = looksNumeric(sample.at(-1)?.cells[0] ?? "");
  const isTitle = ({ cells }: SampleRecord, at: number): boolean => {
    if (!isWord(cells[0])) return false;
    if (extentOf(cells) === width) return rowsOpenWithNumbers && isBlankAfter(sample, at);
    return rowsOpenWithNumbers || isBlankAfter(sample, at) || (extentOf(cells) === 1 && width > 2);
  };
  return Math.max(
    0,
    sample.findIndex((record, at) => !isTitle(record, at)),
  );
}

export function usualExtent(sample: readonly SampleRecord[]): number {
  const extents = sample.map(({ cells }) => extentOf(cells));
  // In a short table, lines of titles can outnumber the rows.
  const wide = extents.filter((extent) => extent > 1);
  return modeOf(wide.length > 1 ? wide : extents);
}

/** How many columns of numbers start right under a record of words; none if it has anything but words. */
function headsNumbers(sample: readonly SampleRecord[], at: number): number {
  const { cells } = sample[at];
  if (!isAllWords(cells) || at + 1 === sample.length) return 0;
  return cells.filter((cell, column) => cell !== "" && looksNumeric(sample[at + 1].cells[column] ?? "")).length;
}

/** Such as `Exported:,today` or `Budget, 2024`. */
function isCaption(cells: readonly string[]): boolean {
  return cells[0].endsWith(":") || (isWord(cells[0]) && extentOf(cells) === 2 && /^(?:19|20)\d\d\b/.test(cells[1]));
}

function isAllWords(cells: readonly string[]): boolean {
  return cells.slice(cells[0] === "" ? 1 : 0, extentOf(cells)).every(isWord);
}

function isBlankAfter(sample: readonly SampleRecord[], at: number): boolean {
  return at + 1 < sample.length && sample[at + 1].line > sample[at].line + 1;
}

function filledCount(cells: readonly string[]): number {
  return cells.filter((cell) => cell !== "").length;
}
