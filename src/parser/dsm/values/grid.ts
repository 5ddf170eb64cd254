/** A matrix as a value: a list of rows, which can also be reached by their labels, or dealt out to two sets. */
import { counted } from "../../../model/diagnostics.js";
import type { Matrix } from "../../tables/table.js";
import { SourceError } from "../source-error.js";
import { didYouMean } from "../suggestions.js";
import {
  areAutomatic,
  mayBePivotedPairs,
  PIVOTED_PAIRS,
  findMembers,
  ignoredLabels,
  orderByLabels,
  positionsOf,
  type Side,
} from "./labels.js";
import type { Rational } from "./rational.js";
import type { SetValue } from "./sets.js";
import { List, show, type Value } from "./value.js";

type Warn = (problem: SourceError) => void;

/** The rows of a matrix, or the cells of one row. */
export class LabelledList extends List {
  constructor(
    readonly axis: Axis,
    /** Leaves no trace of a use by position. */
    readonly item: (position: number) => Value,
  ) {
    super(axis.size, (position) => {
      axis.isCounted[position] = 1;
      return item(position);
    });
  }

  labelled(label: string): Value {
    return this.item(this.axis.positionOf(label));
  }

  /** An item for each member, by the labels if they name the members, and else in order. */
  itemsFor(set: SetValue, warn: Warn): Value[] {
    return (orderByLabels(this.axis, set) ?? inOrder(this.axis, set, warn)).map(this.item);
  }
}

export class Axis implements Side {
  /** The positions that the model has asked for by number. */
  readonly isCounted: Uint8Array;
  private positions: Map<string, number> | undefined;

  constructor(
    readonly file: string,
    readonly name: Side["name"],
    readonly size: number,
    readonly labels: readonly string[] | undefined,
    readonly mayBeRowNumbers = false,
  ) {
    this.isCounted = new Uint8Array(size);
  }

  positionOf(label: string): number {
    const { file, name, labels = [] } = this;
    const position = (this.positions ??= positionsOf(labels)).get(label);
    if (position !== undefined && position >= 0) return position;
    const message = `${file} has ${position ? "more than one" : "no"} ${name} with the label ${show(label)}`;
    throw new SourceError(
      "unknown-label",
      message,
      position ? undefined : didYouMean(label, labels.slice(0, 1000), '"'),
    );
  }
}

export class Grid extends LabelledList {
  readonly columns: Axis;
  readonly cell: (row: number, column: number) => Rational;
  /** Whether the columns had the rows' labels in another order, and were put in the rows' order. */
  readonly isAligned: boolean;

  constructor(
    file: string,
    readonly matrix: Matrix,
    valueAt: (index: number) => Rational,
  ) {
    const { rowCount, columnCount, rowLabels, columnLabels } = matrix;
    const order = alignment(matrix);
    const columns = new Axis(file, "column", columnCount, order ? rowLabels : columnLabels);
    const cell = (i: number, j: number): Rational => valueAt(i * columnCount + (order ? order[j] : j));
    const rows: LabelledList[] = [];
    const rowAt = (i: number): Value => (rows[i] ??= new LabelledList(columns, (j) => cell(i, j)));
    super(new Axis(file, "row", rowCount, rowLabels, matrix.mayBeRowNumbers), rowAt);
    this.columns = columns;
    this.cell = cell;
    this.isAligned = order !== undefined;
  }

  /** The cells for the product of two sets, the second running fastest. */
  cellsFor(down: SetValue, across: SetValue, warn: Warn): Value[] {
    const { rows, columns, top, left } = this.sidesFor(down, across);
    const fits = ({ labels }: Side, set: SetValue): boolean =>
      labels !== undefined && !findMembers(labels, set).includes(-1);
    const names = (side: Side, set: SetValue): boolean => fits(side, set) && !areAutomatic(side.labels ?? []);
    const showsTurn = names(columns, down) || (names(rows, across) && !fits(columns, across));
    const isTurned = showsTurn && !names(rows, down) && !names(columns, across);
    const [rowSet, columnSet] = isTurned ? [across, down] : [down, across];
    const plain = this.matrix.mayBeTitle && !names(columns, columnSet) ? { ...columns, labels: undefined } : columns;
    const [byRows, byColumns] = [orderByLabels(rows, rowSet), orderByLabels(plain, columnSet)];

    /** One side of a square may go without labels, since they are the other side's. */
    function following(side: Side, set: SetValue, other: number[] | undefined): number[] {
      if (other === undefined || rows.size !== columns.size || !haveSameMembers(down, across))
        return inOrder(side, set, warn);
      const isSorted =
        side.mayBeRowNumbers && side.labels?.some((label, at, all) => Number(label) < Number(all[at - 1]));
      if (isSorted || other.some((position, at) => position !== at)) {
        const message = `the ${side.name}s of ${side.file} are taken to be in the order of the other side's labels`;
        warn(new SourceError("labels-ignored", message, `label the ${side.name}s with the members too`));
      }
      return other;
    }
    if (!(byRows && byColumns) && haveSameMembers(down, across) && mayBePivotedPairs(this.matrix))
      warn(new SourceError("labels-ignored", `${rows.file}: ${PIVOTED_PAIRS.message}`, PIVOTED_PAIRS.hint));
    const rowOrder = byRows ?? following(rows, rowSet, byColumns);
    const columnOrder = byColumns ?? following(plain, columnSet, byRows);
    const cells: Value[] = [];
    for (const outer of isTurned ? columnOrder : rowOrder)
      for (const inner of isTurned ? rowOrder : columnOrder)
        cells.push(isTurned ? this.cell(top + inner, left + outer) : this.cell(top + outer, left + inner));
    return cells;
  }

  /** The sets tell what the file alone cannot: a first row or column too many, which counts or names the members. */
  private sidesFor(down: SetValue, across: SetValue): { rows: Side; columns: Side; top: number; left: number } {
    const { axis: rows, columns, cell } = this;
    const { isOpen } = this.matrix;
    const isSpare = (side: Side, set: SetValue): boolean =>
      side.size === set.size + 1 && (!side.labels || !findMembers(side.labels, set).includes(0));
    const [mayTop, mayLeft] = [!!isOpen?.top && isSpare(rows, down), !!isOpen?.left && isSpare(columns, across)];
    const line = (size: number, skip: boolean, at: (position: number) => Rational): string[] =>
      Array.from({ length: size }, (_, position) => show(at(position))).slice(Number(skip));
    const ifLabels = (labels: string[], set: SetValue): string[] | undefined =>
      areAutomatic(labels) || !findMembers(labels, set).includes(-1) ? labels : undefined;
    const first = { row: (j: number) => cell(0, j), column: (i: number) => cell(i, 0) };
    const topLabels = mayTop ? ifLabels(line(columns.size, mayLeft, first.row), across) : undefined;
    const leftLabels = mayLeft ? ifLabels(line(rows.size, mayTop, first.column), down) : undefined;
    const [top, left] = [topLabels ? 1 : 0, leftLabels ? 1 : 0];
    const without = (side: Side, skipped: number, found: string[] | undefined): Side => {
      const { file, name, labels, mayBeRowNumbers } = side;
      const size = side.size - skipped;
      if (found?.length === size) return { file, name, size, labels: found };
      // A frame's row numbers have counted the row of labels too.
      return {
        file,
        name,
        size,
        labels: mayBeRowNumbers && skipped ? undefined : labels?.slice(skipped),
        mayBeRowNumbers,
      };
    };
    return { rows: without(rows, top, leftLabels), columns: without(columns, left, topLabels), top, left };
  }
}

function inOrder(side: Side, set: SetValue, warn: Warn): number[] {
  if (side.size !== set.size) {
    const message = `${side.file} has ${counted(side.size, side.name)}, but the set has ${counted(set.size, "member")}`;
    const option = side.name === "row" ? "header" : "labels";
    const hint = `if the first ${side.name} holds labels, add ${option} = true after the file's name`;
    throw new SourceError("wrong-length", message, side.size === set.size + 1 ? hint : undefined);
  }
  const ignored = ignoredLabels(side, set);
  if (ignored) warn(ignored);
  return Array.from({ length: side.size }, (_, at) => at);
}

function haveSameMembers(a: SetValue, b: SetValue): boolean {
  if (a === b) return true;
  return a.size === b.size && Array.from({ length: a.size }, (_, at) => a.at(at) === b.at(at)).every(Boolean);
}

/** For each row, the column with its label, if that is another order of all the columns. */
function alignment({ rowLabels, columnLabels, mayBeRowNumbers }: Matrix): number[] | undefined {
  if (!rowLabels || rowLabels.length !== columnLabels?.length) return undefined;
  // Sorting the rows of a frame that happens to be square does not move its columns.
  if (mayBeRowNumbers && areAutomatic(columnLabels)) return undefined;
  const positions = positionsOf(columnLabels);
  const order = rowLabels.map((label) => positions.get(label) ?? -1);
  const isPermutation = !order.includes(-1) && new Set(order).size === order.length;
  return isPermutation && order.some((position, at) => position !== at) ? order : undefined;
}
