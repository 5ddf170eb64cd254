/** A node of the search, as plain data. Branching and fixing both join vertices, by s_i = ±s_j, so a node is a smaller problem. */
import type { Literal } from "../../model/polynomial.js";
import { signOf, type SpinProblem } from "./spin-problem.js";

/** Cliques of one size, as lists of literals. */
export interface SavedCliques {
  readonly literals: Uint16Array;
  readonly multipliers: Float32Array;
}

/** Where the relaxation of a node's parent ended. */
export interface WarmStart {
  /** One vector for each vertex. */
  readonly vectors: Float32Array;
  /** Of 3, 5, 7, … literals. */
  readonly cliques: readonly SavedCliques[];
  /** Two lines of one number a vertex, for each row: see kernels/rows.ts. */
  readonly rowMultipliers: Float32Array;
  readonly quadraticMultipliers: Float32Array;
  /** The factor on the objective that the multipliers belong to. */
  readonly scale: number;
}

export interface SearchNode {
  readonly size: number;
  /** The literal that stands for each vertex of the whole problem. Vertex 0 stays vertex 0. */
  readonly image: Uint16Array;
  /** Proven, for the points of this node that lie below the cutoff. */
  readonly bound: number;
  /** The rounds spent on it so far, if it was put aside unfinished. */
  readonly rounds: number;
  readonly start?: WarmStart;
}

/** Says that a vertex equals a literal of an earlier vertex. */
export type Links = Map<number, Literal>;

export function rootOf({ size }: SpinProblem): SearchNode {
  return { size, image: Uint16Array.from({ length: size }, (_, vertex) => 2 * vertex), bound: -Infinity, rounds: 0 };
}

/** The values of the model's variables. */
export function pointOf({ image }: SearchNode, spins: Int8Array): Float64Array {
  return Float64Array.from(image.subarray(1), (literal) => (1 + signOf(literal) * spins[literal >> 1]) / 2);
}

export function joined(problem: SpinProblem, node: SearchNode, links: Links): SearchNode {
  const renamed = new Uint16Array(node.size);
  let size = 0;
  for (let vertex = 0; vertex < node.size; vertex++) {
    const link = links.get(vertex);
    renamed[vertex] = link === undefined ? 2 * size++ : renamed[link >> 1] ^ (link & 1);
  }
  const image = node.image.map((literal) => renamed[literal >> 1] ^ (literal & 1));
  const start = node.start && {
    ...node.start,
    vectors: joinedVectors(node.start.vectors, renamed, size),
    cliques: joinedCliques(node.start.cliques, renamed),
    rowMultipliers: joinedMultipliers(problem, node.start.rowMultipliers, renamed, size),
  };
  return { size, image, bound: node.bound, rounds: 0, start };
}

/** Sums; the relaxation normalises them. */
function joinedVectors(vectors: Float32Array, renamed: Uint16Array, size: number): Float32Array {
  const rank = vectors.length / renamed.length;
  const sums = new Float32Array(size * rank);
  renamed.forEach((literal, vertex) => {
    const [sign, to, from] = [signOf(literal), (literal >> 1) * rank, vertex * rank];
    for (let k = 0; k < rank; k++) sums[to + k] += sign * vectors[from + k];
  });
  return sums;
}

/** Opposite literals cancel, which leaves a smaller clique. Equal ones stay: any odd list of literals is valid. */
function joinedCliques(lists: readonly SavedCliques[], renamed: Uint16Array): SavedCliques[] {
  const results = lists.map(() => ({ literals: [] as number[], multipliers: [] as number[] }));
  const kept = new Uint16Array(2 * lists.length + 1);
  lists.forEach(({ literals, multipliers }, family) => {
    for (let clique = 0, at = 0; clique < multipliers.length; clique++) {
      let count = 0;
      for (const end = at + 2 * family + 3; at < end; at++) {
        const literal = renamed[literals[at] >> 1] ^ (literals[at] & 1);
        let opposite = 0;
        while (opposite < count && kept[opposite] !== (literal ^ 1)) opposite++;
        if (opposite < count) kept[opposite] = kept[--count];
        else kept[count++] = literal;
      }
      if (count < 3) continue;
      const result = results[(count - 3) >> 1];
      for (let p = 0; p < count; p++) result.literals.push(kept[p]);
      result.multipliers.push(multipliers[clique]);
    }
  });
  return results.map(({ literals, multipliers }) => ({
    literals: new Uint16Array(literals),
    multipliers: new Float32Array(multipliers),
  }));
}

function joinedMultipliers({ rows }: SpinProblem, old: Float32Array, renamed: Uint16Array, size: number): Float32Array {
  const sums = new Float32Array(2 * rows.length * size);
  for (let line = 0; line < 2 * rows.length; line++) {
    const { isEquation } = rows[line >> 1];
    renamed.forEach((literal, vertex) => {
      const value = old[line * renamed.length + vertex];
      if (isEquation) sums[line * size + (literal >> 1)] += signOf(literal) * value;
      else sums[(line ^ (literal & 1)) * size + (literal >> 1)] += value;
    });
  }
  return sums;
}

/** The spins that the rows force, or undefined if a row cannot hold. */
export function forcedByRows({ rows }: SpinProblem): Links | undefined {
  const links: Links = new Map();
  for (const { vertices, coefficients, isEquation, room } of rows) {
    for (const sign of isEquation ? [1, -1] : [1]) {
      const most = coefficients.reduce((sum, a, at) => sum + (vertices[at] === 0 ? sign * a : Math.abs(a)), 0);
      if (most < -room) return undefined;
      coefficients.forEach((a, at) => {
        // Rows that disagree are found broken in the next pass.
        if (vertices[at] > 0 && most - 2 * Math.abs(a) < -room) links.set(vertices[at], sign * a > 0 ? 0 : 1);
      });
    }
  }
  return links;
}
