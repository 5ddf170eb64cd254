/**
 * What rows on two or three variables say about cuts. A triangle of vertices can be cut in four ways, and each way makes
 * one odd cycle of literals all 1, where the other three make just one of them 1. So if the rows exclude a way, its
 * literals sum to exactly 1. A conflict x + y ≤ 1 does that with vertex 0, and the transitivity of an order,
 * 0 ≤ x + y − w ≤ 1, without it (Buchheim, Wiegele and Zheng).
 */
import { constraintBody, constraintCount, isLinear, type Model } from "../../../model/model.js";
import { allLiterals, termCount, variableOf } from "../../../model/polynomial.js";

/** No feasible point gives these vertices these sides, or their complements. */
export interface Triangle {
  readonly vertices: readonly number[];
  readonly sides: readonly number[];
}

export interface RowsAsTriangles {
  readonly triangles: readonly Triangle[];
  /** The rows that say more than the triangles do. */
  readonly otherRows: readonly number[];
}

/** The rows on the same variables. Bit p of `excluded` stands for the point at which variable k has bit k of p. */
interface Group {
  readonly variables: readonly number[];
  readonly rows: number[];
  excluded: number;
}

/** A point is excluded only if it misses a side by this share of the row's size, far more than rounding explains. */
const CLEAR_MISS = 1e-6;
/** The triangles among three variables and vertex 0, which is at place 3. */
const PLACES = [
  [0, 1, 3],
  [0, 2, 3],
  [1, 2, 3],
  [0, 1, 2],
];

/** For a model of binaries. */
export function rowsAsTriangles(model: Model): RowsAsTriangles {
  const groups = new Map<string, Group>();
  const otherRows: number[] = [];
  for (let row = 0; row < constraintCount(model); row++) {
    const body = constraintBody(model, row);
    if (termCount(body) < 2 || termCount(body) > 3 || !isLinear(body)) {
      otherRows.push(row);
      continue;
    }
    const variables = Array.from(allLiterals(body), variableOf);
    const group = groups.get(variables.join()) ?? { variables, rows: [], excluded: 0 };
    groups.set(variables.join(), group);
    group.rows.push(row);
    group.excluded |= excludedBy(body.coefficients, model.constraints.lower[row], model.constraints.upper[row]);
  }
  const triangles: Triangle[] = [];
  for (const group of groups.values())
    if (addTriangles(group, triangles) !== group.excluded) otherRows.push(...group.rows);
  return { triangles, otherRows };
}

/** As points of three variables. */
function excludedBy(values: Float64Array, lower: number, upper: number): number {
  const room = CLEAR_MISS * values.reduce((sum, value) => sum + Math.abs(value), 0);
  let excluded = 0;
  for (let point = 0; point < 8; point++) {
    let sum = 0;
    for (let at = 0; at < values.length; at++) sum += ((point >> at) & 1) * values[at];
    if (sum < lower - room || sum > upper + room) excluded |= 1 << point;
  }
  return excluded;
}

/** Returns the points that they exclude. */
function addTriangles({ variables, excluded }: Group, triangles: Triangle[]): number {
  let covered = 0;
  for (const places of variables.length === 2 ? PLACES.slice(0, 1) : PLACES) {
    for (let way = 0; way < 4; way++) {
      let points = 0;
      for (let point = 0; point < 8; point++) {
        const sideAt = (at: number): number => (((point | 8) >> places[at]) ^ (way >> at)) & 1;
        if (sideAt(0) === sideAt(1) && sideAt(1) === sideAt(2)) points |= 1 << point;
      }
      if ((points & excluded) !== points) continue;
      covered |= points;
      const vertices = places.map((place) => (place === 3 ? 0 : variables[place] + 1));
      triangles.push({ vertices, sides: [way & 1, way >> 1, 0] });
    }
  }
  return covered;
}
