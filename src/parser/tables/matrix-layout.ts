/** Tells a matrix's numbers from the titles above them and the labels along their top and left. */
import { textOf } from "./cells.js";
import type { Opening, SampleRecord } from "./dialect.js";
import { mayBeRowNumbers, type Frame } from "./frame.js";
import { countTitles, usualExtent } from "./header.js";
import { isWord, looksNumeric } from "./notation.js";
import { BLANKS, extentOf } from "./records.js";
import { asName, type Matrix, type MatrixOptions } from "./table.js";
import { isTotalLabel } from "./total-row.js";

export interface Layout extends Pick<Matrix, "isGuess" | "mayBeTitle" | "mayBeRowNumbers"> {
  /** How many records stand above the numbers. */
  readonly skipped: number;
  /** The record of column labels, which may open with a corner above the rows' labels. */
  readonly top: readonly string[] | undefined;
  readonly hasRowLabels: boolean;
  /** Labels that a frame keeps apart from its records. */
  readonly index?: readonly string[];
  readonly numberedColumns?: readonly string[];
}

/** What pandas and spreadsheets call a column of row labels that had no name. */
export const UNNAMED = /^(?:|Unnamed: 0|\.\.\.1)$/;

const filled = ({ cells }: SampleRecord): readonly string[] => [cells.at(0) ?? "", ...cells.slice(1, extentOf(cells))];

/** A column of numbers prints its label 101 as 101.0 or 1.01E+02, and the top row does not. */
export function asLabel(cell: string): string {
  const isWhole = /^[1-9]\d*\.0+$|^0\.0+$|^\d(?:\.\d+)?e\+\d+$/i.test(cell) && Number.isSafeInteger(Number(cell));
  return isWhole ? String(Number(cell)) : asName(cell);
}

/** A frame's own labels hold. Where they only number a side, its records may hold labels too, which then come first. */
export function frameLayout(frame: Frame, opening: Opening, options: MatrixOptions): Layout {
  const { columns, rows } = frame;
  const isNumbered = mayBeRowNumbers(frame);
  const own = {
    index: options.labels === false ? undefined : rows.map((_, at) => asLabel(textOf(frame.index?.[at] ?? at))),
    mayBeRowNumbers: isNumbered,
  };
  if (columns === undefined) {
    const found = findLayout(opening, options);
    if (found.skipped > 0 || found.hasRowLabels) return found;
    const numberedColumns = options.header === false ? undefined : rows.at(0)?.cells.map((_, at) => String(at));
    return { ...found, ...own, numberedColumns };
  }
  const left = opening.sample.map(({ cells }) => asLabel(cells.at(0) ?? ""));
  const [corner = "", ...across] = columns.map(asLabel);
  const opensWithLabels =
    across.length > 0 &&
    (UNNAMED.test(corner) ||
      left.every((cell) => cell !== "" && !looksNumeric(cell)) ||
      (isWord(corner) && areAlike(across, left)));
  const hasRowLabels = options.labels !== false && (frame.isKeyed || (isNumbered && opensWithLabels));
  return { skipped: 0, top: options.header === false ? undefined : columns, hasRowLabels, ...(!hasRowLabels && own) };
}

export function findLayout(
  { sample, separator, lastComment, hasQuotedNames, hasHeader }: Opening,
  { header, labels }: MatrixOptions,
): Layout {
  if (hasHeader && header !== false && sample.length > 1) {
    const [top, ...rows] = sample.map(filled);
    const hasRowLabels = labels ?? (evidenceOfLabels(top, rows) !== "none" || showsRowLabels(top, rows, false));
    return { skipped: 1, top, hasRowLabels };
  }
  const records = sample.map(filled);
  const setApart = countTitles(sample, usualExtent(sample));
  // An empty row under `id,1,2` does not make a title of it.
  const endsWithLabels = setApart > 0 && evidenceOfLabels(records[setApart - 1], records.slice(setApart)) !== "none";
  const titles = endsWithLabels ? setApart - 1 : setApart;
  const firstNumeric = sample.findIndex(
    ({ cells }, at) => at >= titles && (!cells.some(isWord) || cells.some(looksNumeric)),
  );
  const start = Math.max(titles, firstNumeric);
  if (start >= records.length) return { skipped: 0, top: undefined, hasRowLabels: false };

  const [first, ...rest] = records.slice(start);
  const width = (rest.at(0) ?? first).length;
  const fits = (cells: readonly string[]): boolean => cells.length === width || cells.length === width - 1;
  // Under the labels pandas may print a line with the name of the index alone.
  const above = records.slice(0, start).findLast((cells) => fits(cells) && (cells.length > 1 || width <= 2));
  const wordy = above && (above.length === width || above.length > 1 || header) ? above : undefined;

  if (header !== false && rest.length > 0 && (!wordy || UNNAMED.test(first[0]))) {
    const evidence = evidenceOfLabels(first, rest);
    if (evidence !== "none" || (header && !wordy)) {
      const hasRowLabels = labels ?? (evidence !== "none" || showsRowLabels(first, rest, false));
      return { skipped: start + 1, top: first, hasRowLabels, isGuess: evidence === "corner" && !header && !labels };
    }
  }
  const top = header === false ? undefined : (wordy ?? (lastComment && filled(lastComment)));
  const mayBeTitle =
    !header && (!wordy || (separator === BLANKS && !hasQuotedNames && !wordy.every((cell) => /\d$/.test(cell))));
  const hasRowLabels = labels ?? showsRowLabels(top, [first, ...rest], mayBeTitle);
  return { skipped: start, top, hasRowLabels, mayBeTitle };
}

/** Whether a top row that holds numbers is one of labels, with more labels down the left. */
function evidenceOfLabels(top: readonly string[], rows: readonly (readonly string[])[]): "sure" | "corner" | "none" {
  const left = rows.map((cells) => asLabel(cells[0]));
  const width = rows[0].length;
  if (top.length === width - 1) return areAlike(top, left) || (countsUp(top) && countsUp(left)) ? "sure" : "none";
  const [corner, ...across] = top.map(asLabel);
  const isEmpty = UNNAMED.test(corner);
  if (top.length !== width || !(isEmpty || isWord(corner)) || !areDistinct(across)) return "none";
  if (across.length > 1 && areAlike(across, left)) return "sure";
  if (isEmpty && (across.some(isWord) || left.some(isWord))) return "sure";
  if (left.some(isWord)) return across.some(isWord) && areDistinct(left) && across.length > 1 ? "corner" : "none";
  if (countsUp(across) && (isEmpty ? across.length > 1 || countsUp(left) : across.length > 1)) return "sure";
  const areWhole = [...across, ...left].every((cell) => /^\d+$/.test(cell));
  return areWhole && areDistinct(left) && across.length > 1 && left.length > 1 ? "corner" : "none";
}

function showsRowLabels(
  top: readonly string[] | undefined,
  rows: readonly (readonly string[])[],
  mayBeTitle: boolean,
): boolean {
  const left = rows.map((cells) => asLabel(cells[0]));
  const width = rows[0].length;
  if (rows.every((cells) => isWord(cells[0]) && cells.length > 1) && (rows.length > 1 || top)) return true;
  if (top?.length === width) return UNNAMED.test(top[0]) || (width > 2 && areAlike(top.slice(1), left));
  // R's write.table leaves the corner out.
  return top?.length === width - 1 && (areAlike(top, left) || (!mayBeTitle && left.length > 1 && countsUp(left)));
}

/** The sample may end before the rows do. */
function areAlike(across: readonly string[], left: readonly string[]): boolean {
  const known = new Set(across);
  const isKnown = (label: string, at: number): boolean => known.has(label) || (at > 1 && isTotalLabel(label));
  return left.length > 1 && areDistinct(across) && areDistinct(left) && left.every(isKnown);
}

function areDistinct(labels: readonly string[]): boolean {
  return !labels.includes("") && new Set(labels).size === labels.length;
}

/** 0, 1, 2, … as pandas numbers what has no names, or 1, 2, 3, … as R does. */
export function countsUp(labels: readonly string[]): boolean {
  return /^[01]$/.test(labels[0]) && labels.every((label, at) => label === String(Number(labels[0]) + at));
}
