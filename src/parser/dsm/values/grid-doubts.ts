/** What may have gone wrong where a model counts the rows and columns of a matrix, and no sets say what they are. */
import { fail, type Diagnostic } from "../../../model/diagnostics.js";
import { isTotalLabel } from "../../tables/total-row.js";
import type { Axis, Grid } from "./grid.js";
import { mayBePivotedPairs, PIVOTED_PAIRS } from "./labels.js";
import { show } from "./value.js";

type Doubt = Pick<Diagnostic, "code" | "message" | "hint">;

const BY_LABELS = "to take cells by their labels, name the sets: param D[Rows, Columns] = matrix(…)";

/** Call it once the model is read. It fails where the first row is all but surely a header. */
export function doubtsAbout(grid: Grid): Diagnostic[] {
  const { axis: rows, columns, matrix } = grid;
  const place = { file: rows.file, line: matrix.line, column: 1 };
  const doubts: (Doubt | false | undefined)[] = [];
  if (rows.isCounted.includes(1)) {
    const top = Array.from({ length: columns.size }, (_, j) => grid.cell(0, j));
    const left = Array.from({ length: rows.size }, (_, i) => grid.cell(i, 0));
    const isSymmetric = top.length === left.length && top.every((value, at) => value === left[at]);
    doubts.push(
      matrix.isOpen?.top && !isSymmetric && numbersAsLabels(top, rows, place),
      matrix.isOpen?.left && !isSymmetric && numbersAsLabels(left, columns, place),
      mayBePivotedPairs(matrix) && { code: "labels-ignored", ...PIVOTED_PAIRS },
      matrix.isGuess && {
        code: "ambiguous-matrix",
        message: "the first row and column are taken for labels, since their corner is no number",
        hint: "if so, add header = true after the file's name; if not, put a number in the corner",
      },
    );
  }
  if (columns.isCounted.includes(1)) {
    const message = "the columns have the labels of the rows in another order, and are counted in the rows' order";
    doubts.push(grid.isAligned && { code: "labels-ignored", message, hint: BY_LABELS });
  }
  doubts.push(misleadingLabel(rows) ?? misleadingLabel(columns));
  return doubts.flatMap((doubt) => (doubt ? [{ ...place, ...doubt }] : []));
}

/** `first` is the first of the rows or columns that `axis` counts. */
function numbersAsLabels(first: readonly unknown[], axis: Axis, place: object): Doubt | undefined {
  if (!first.every((value) => typeof value === "number") || !axis.isCounted[0]) return undefined;
  const [start] = first;
  const isRun = first.every((value, at) => value === start + at);
  const isSquareWithout = axis.size === first.length + 1;
  const isLastUnread = isSquareWithout && axis.isCounted.indexOf(0) === axis.size - 1;
  const isNumbering = isRun && start === 0 && (first.length > 2 || isLastUnread);
  const isRising = first.length > 2 && first.every((value, at) => at === 0 || value > first[at - 1]);
  // A run of numbers beside a word, such as the years in `product,2024,2025`.
  const hasOwnLabels = axis.labels !== undefined && !axis.mayBeRowNumbers;
  const isHeading = isRun && axis.name === "row" && hasOwnLabels && first.length > (start >= 1900 ? 1 : 2);
  if (!isNumbering && !isHeading && !(isRising && isLastUnread)) return undefined;
  const [option, other] = axis.name === "row" ? ["header", "column"] : ["labels", "row"];
  const unread = isLastUnread ? `, and the model never reads the last ${axis.name}` : "";
  const doubt = {
    code: "ambiguous-matrix",
    message: `the first ${axis.name}, ${show([...first])}, may be data or ${other} labels${unread}`,
    hint: `after the file's name, add ${option} = true for labels, or ${option} = false for data`,
  };
  if (isNumbering && isLastUnread && axis.name === "row") fail("input", { ...place, ...doubt });
  return { ...doubt, message: `${doubt.message}; it is read as data` };
}

/** A label that is another position's number, or that heads sums. */
function misleadingLabel({ name, size, labels, isCounted }: Axis): Doubt | undefined {
  if (labels === undefined || !isCounted.includes(1)) return undefined;
  const last = labels[size - 1];
  if (size > 2 && isCounted[size - 1] && isTotalLabel(last))
    return { code: "labels-ignored", message: `the ${name} ${show(last)} is read as data`, hint: BY_LABELS };
  if (labels.every((label, at) => label === String(at))) return undefined;
  const label = labels.find((each, at) => /^[1-9]\d*$/.test(each) && Number(each) <= size && Number(each) !== at + 1);
  if (label === undefined) return undefined;
  const message = `subscripts count positions, so ${name} ${label} is not the one with the label ${label}`;
  return { code: "labels-ignored", message, hint: BY_LABELS };
}

/** For a subscript past the end. */
export function hintForPosition({ labels, size }: Axis, key: unknown): string | undefined {
  if (labels?.includes(String(key))) return `a number counts positions from 1; ${BY_LABELS}`;
  if (key !== size + 1) return undefined;
  return "if the file's first row or column holds labels, add header = true or labels = true after its name";
}
