/**
 * A binary for each pair of items, with rows that make "in one cluster" transitive, describes a partition. Block r then
 * chooses the cluster whose first item is r, or nothing, and each item is in one. A row on the pairs of r alone is a row
 * of that block. Branching on a pair is the rule of Ryan and Foster.
 */
import { range } from "../../../base/vectors.js";
import { constraintBody, constraintCount, isLinear, variableCount, type Model } from "../../../model/model.js";
import { allLiterals, termCount, variableOf } from "../../../model/polynomial.js";
import type { Box } from "../../search/ranges.js";
import {
  addProduct,
  FREE,
  MOST,
  formsOfRow,
  zeroForm,
  type Block,
  type Decomposition,
  type Group,
  type Image,
} from "./decomposition.js";

export interface Partition {
  /** The variable of each two items. */
  readonly pairs: readonly (readonly number[])[];
  /** The items of each such variable, ascending. */
  readonly ends: ReadonlyMap<number, readonly [number, number]>;
  /** The value that says "together". */
  readonly same: number;
  readonly transitiveRows: ReadonlySet<number>;
}

export function findPartition(model: Model): Partition | undefined {
  return partitionWith(model, 1) ?? partitionWith(model, 0);
}

function partitionWith(model: Model, same: number): Partition | undefined {
  const size = variableCount(model);
  /** For two variables that together imply a third. */
  const implied = new Map<number, number>();
  const transitiveRows = new Set<number>();
  for (let row = 0; row < constraintCount(model); row++) {
    const [a, b, c] = implicationOf(model, row, same) ?? [];
    if (c === undefined) continue;
    implied.set(a * size + b, c).set(b * size + a, c);
    transitiveRows.add(row);
  }
  const [key] = implied.keys();
  if (key === undefined) return undefined;
  // The first two variables are the pairs (0, 1) and (0, 2). Those that meet both, apart from (1, 2), have item 0 too.
  const [first, second] = [Math.floor(key / size), key % size];
  const meets = (a: number, b: number): boolean => implied.has(a * size + b);
  const star = [first, second, ...range(size).filter((own) => meets(own, first) && meets(own, second))].filter(
    (own) => own !== implied.get(key),
  );
  const items = range(star.length + 1);
  if (items.length > MOST.items || implied.size !== items.length * star.length * (star.length - 1)) return undefined;
  const pairs = items.map((i) =>
    items.map((j) => (i * j === 0 ? star[i + j - 1] : implied.get(star[i - 1] * size + star[j - 1])) ?? -1),
  );
  const ends = new Map(items.flatMap((j) => range(j).map((i) => [pairs[i][j], [i, j] as const] as const)));
  const isClosed = ([i, j]: readonly [number, number]): boolean =>
    items.every((k) => k === i || k === j || implied.get(pairs[k][i] * size + pairs[k][j]) === pairs[i][j]);
  const isWhole = 2 * ends.size === items.length * star.length && !ends.has(-1) && [...ends.values()].every(isClosed);
  return isWhole ? { pairs, ends, same, transitiveRows } : undefined;
}

/** For a + b − c ≤ 1, or with `same` 0 for a + b − c ≥ 0, in any multiple: a, b and c. */
function implicationOf(model: Model, row: number, same: number): number[] | undefined {
  const { firstTerm, lower, upper, terms, exactSides } = model.constraints;
  if (firstTerm[row + 1] - firstTerm[row] !== 3 || terms.exact?.size || exactSides?.size) return undefined;
  const body = constraintBody(model, row);
  const unit = body.coefficients.reduce((sum, value) => sum + value);
  const withSign = (sign: number): number[] =>
    [...allLiterals(body)].filter((_, term) => body.coefficients[term] === sign * unit).map(variableOf);
  const [least, most] = [lower[row] / unit, upper[row] / unit].sort((a, b) => a - b);
  const says = same === 1 ? most === 1 && least <= -1 : least === 0 && most >= 2;
  const [given, result] = [withSign(1), withSign(-1)];
  return says && isLinear(body) && given.length === 2 && result.length === 1 ? [...given, ...result] : undefined;
}

/** The items that all the row's variables share. */
export function centresOf(model: Model, row: number, { ends }: Partition): readonly number[] {
  const [first = [], ...others] = Array.from(
    allLiterals(constraintBody(model, row)),
    (own) => ends.get(variableOf(own)) ?? [],
  );
  return [...first].filter((item) => others.every((own: readonly number[]) => own.includes(item)));
}

/** The objective is linear in the pairs, and the rows are of degree 2 at most. Item k of block r is item r + k. */
export function clusters(model: Model, partition: Partition): Decomposition {
  const { pairs, ends, same, transitiveRows } = partition;
  const [offset, sign] = [1 - same, 2 * same - 1];
  const { objective } = model;
  const kinds = pairs.map((_, anchor) => unconstrainedBlock(anchor, pairs.length - anchor));
  let { constant } = objective;
  for (let term = 0; term < termCount(objective); term++) {
    const [i, j] = ends.get(variableOf(objective.literals[objective.starts[term]])) ?? [];
    if (i === undefined || j === undefined) continue;
    constant += offset * objective.coefficients[term];
    for (let anchor = 0; anchor <= i; anchor++)
      addProduct(kinds[anchor].cost, sign * objective.coefficients[term], i - anchor, j - anchor);
  }
  for (let row = 0; row < constraintCount(model); row++) {
    for (const anchor of transitiveRows.has(row) ? [] : centresOf(model, row, partition)) {
      const imageOf = (variable: number): Image => {
        const item = pairs[anchor].indexOf(variable) - anchor;
        return item > 0 ? [offset, sign, item] : [offset, 0, 0];
      };
      // The constant goes to the anchor, so that the empty column meets the row.
      for (const side of formsOfRow(model, row, pairs.length - anchor, imageOf)) {
        side.linear[0] = side.constant;
        kinds[anchor].sides.push({ ...side, constant: 0 });
      }
    }
  }
  return {
    restrictsPairs: true,
    constant,
    kinds,
    kindOf: range(kinds.length),
    links: pairs.map(() => ({ lower: 1, upper: 1 })),
    groupsAt: (node) => groupsAt(partition, node),
    fix({ group, items }, { lower, upper }) {
      for (const item of items)
        pairs[group.kind + item].forEach((own, other) => {
          if (own >= 0) lower[own] = upper[own] = items.includes(other - group.kind) ? same : 1 - same;
        });
    },
    pointOf(shares, { lower }) {
      const point = lower.slice();
      for (const variable of ends.keys()) point[variable] = offset;
      for (const { group, items, weight } of shares)
        for (const k of items)
          for (const l of items) if (k < l) point[pairs[group.kind + k][group.kind + l]] += sign * weight;
      return point;
    },
  };
}

function unconstrainedBlock(anchor: number, size: number): Block & { sides: Block["cost"][] } {
  const needsAnchor = zeroForm(size);
  needsAnchor.linear.fill(1)[0] = 1 - size;
  return {
    cost: zeroForm(size),
    products: [],
    sides: [needsAnchor],
    links: range(size).map((item) => [[anchor + item, 1]]),
  };
}

/** The kernel has closed the node's pairs under transitivity, so each item needs only its first partner. */
function groupsAt({ pairs, same }: Partition, { lower, upper }: Box): Group[] {
  const is = (i: number, j: number, value: number): boolean =>
    i !== j && lower[pairs[i][j]] === value && upper[pairs[i][j]] === value;
  const items = range(pairs.length);
  const leaders = items.map((item) => items.findIndex((other) => other === item || is(item, other, same)));
  const together = items.filter((item) => leaders[item] < item).map((item) => [leaders[item], item]);
  const apart = items.flatMap((j) => range(j).flatMap((i) => (is(i, j, 1 - same) ? [[i, j]] : [])));
  return items.map((anchor) => {
    const isOut = (item: number): boolean =>
      Math.min(leaders[item], leaders[anchor]) < anchor || is(anchor, item, 1 - same);
    const states = Uint8Array.from(items.slice(anchor), (item) => (isOut(item) ? 0 : FREE));
    const within = (list: number[][]): [number, number][] =>
      list.filter(([i]) => i >= anchor).map(([i, j]) => [i - anchor, j - anchor]);
    return { kind: anchor, blocks: [anchor], states, together: within(together), apart: within(apart) };
  });
}
