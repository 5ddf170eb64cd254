/** Finds the members of a set among the labels along one side of a matrix. */
import { countsUp } from "../../tables/matrix-layout.js";
import type { Matrix } from "../../tables/table.js";
import { SourceError } from "../source-error.js";
import { didYouMean } from "../suggestions.js";
import { isRational, showRational } from "./rational.js";
import { Range, type SetValue } from "./sets.js";
import { show, type Value } from "./value.js";

export interface Side {
  readonly file: string;
  readonly name: "row" | "column";
  readonly size: number;
  readonly labels: readonly string[] | undefined;
  /** As for a `Matrix`. */
  readonly mayBeRowNumbers?: boolean;
}

/** What R and pandas make of names: `New.York`, `new_york`, `1.0`. */
function loosely(label: string): string {
  const number = Number(label);
  return label !== "" && Math.abs(number) < 2 ** 53 ? `#${number}` : label.toLowerCase().replace(/[\s._-]+/g, "");
}

function nameOf(member: Value): string | undefined {
  return typeof member === "string" ? member : isRational(member) ? showRational(member) : undefined;
}

/** Each label's position; −1 for one that is repeated. */
export function positionsOf(labels: readonly string[]): Map<string, number> {
  const positions = new Map<string, number>();
  labels.forEach((label, at) => positions.set(label, positions.has(label) ? -1 : at));
  return positions;
}

/** For each member the position of its label, or −1. A spelling that is nearly the same will do, if it is free. */
export function findMembers(labels: readonly string[], set: SetValue): number[] {
  const exact = positionsOf(labels);
  const names = Array.from({ length: set.size }, (_, at) => nameOf(set.at(at)));
  const found = names.map((name) => (name === undefined ? -1 : (exact.get(name) ?? -1)));
  if (!found.includes(-1)) return found;
  const near = positionsOf(labels.map(loosely));
  const taken = new Set(found);
  return names.map((name, at) => {
    const position = found[at] !== -1 || name === undefined ? -1 : (near.get(loosely(name)) ?? -1);
    if (position === -1 || taken.has(position)) return found[at];
    taken.add(position);
    return position;
  });
}

/** Labels that a program made up, and that say no more than the order does. */
export function areAutomatic(labels: readonly string[]): boolean {
  return countsUp(labels.map((label) => label.replace(/^(?:V|X|Var|Column)(?=\d)/, "")));
}

export const PIVOTED_PAIRS = {
  message: "the rows count from 0 and the columns from 1, as in a pivoted list of pairs, but cells are taken in order",
  hint: "if these are pairs, give both sides every label, or read the list itself as a table",
};

/** Pairs i < j, pivoted, leave out the last row and the first column. Each side alone looks automatic. */
export function mayBePivotedPairs({ hasNamedRows, rowLabels = [], columnLabels = [] }: Matrix): boolean {
  const isShifted = rowLabels.length === columnLabels.length && rowLabels[0] === "0" && columnLabels[0] === "1";
  return hasNamedRows === true && isShifted && countsUp(rowLabels) && countsUp(columnLabels);
}

/** The position of each member's row or column, or undefined if the labels say nothing about these members. */
export function orderByLabels(side: Side, set: SetValue): number[] | undefined {
  const { file, name, size, labels, mayBeRowNumbers } = side;
  if (labels === undefined) return undefined;
  const found = findMembers(labels, set);
  const missing = found.indexOf(-1);
  if (missing === -1) return found;
  const isInPlace = size === set.size && found.every((position, at) => position === -1 || position === at);
  if (isInPlace || areAutomatic(labels) || found.every((position) => position === -1)) return undefined;
  // 1..n over a frame that was filtered or sorted counts its rows, and `ignoredLabels` says so.
  if (mayBeRowNumbers && set instanceof Range && size === set.size) return undefined;
  const member = set.at(missing);
  const text = nameOf(member) ?? "";
  const taken = new Set(found);
  const unused = labels.filter((_, at) => !taken.has(at));
  const message = `${file} has ${labels.includes(text) ? "more than one" : "no"} ${name} with the label ${show(member)}`;
  const guess = labels.includes(text) ? undefined : didYouMean(text, unused.slice(0, 1000), '"');
  throw new SourceError("unknown-label", message, guess ?? "cells go by their labels, so each member needs its own");
}

/** For labels that `orderByLabels` had no use for. Under a range, words are only captions. */
export function ignoredLabels({ file, name, labels }: Side, set: SetValue): SourceError | undefined {
  if (labels === undefined || areAutomatic(labels)) return undefined;
  if (set instanceof Range && labels.every((label) => Number.isNaN(Number(label)))) return undefined;
  const at = Math.max(0, findMembers(labels, set).indexOf(-1));
  const pair = `${show(set.at(at))} gets the ${name} ${show(labels[at])}`;
  const message = `the ${name} labels of ${file} are not the members of the set, so they are taken in order: ${pair}`;
  return new SourceError("labels-ignored", message, "spell the labels as the members, and cells go by their labels");
}
