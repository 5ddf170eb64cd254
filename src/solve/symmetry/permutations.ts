/**
 * A stock of a group's elements, such that those which keep a node generate most of its stabiliser. A small group is
 * listed in full. Of a large one, the stock has the generators and their conjugates: for labels that can be exchanged,
 * those are all the exchanges of two, which generate the stabiliser of any set of labels.
 */
import { graphOf, type Graph } from "../../base/graph.js";
import { IntList } from "../../base/growable.js";
import { mixed } from "./partition.js";

/** It takes from[k] to to[k], and leaves the other variables in place. */
export interface Permutation {
  readonly from: Int32Array;
  readonly to: Int32Array;
}

const SMALL_GROUP = 200;
/** Of the stock: its permutations, and the variables that they move. */
const MOST = { permutations: 5000, moves: 4e5 };
const WORK = { trial: 30, move: 4, kept: 500 };

export function stockOf(
  generators: readonly Permutation[],
  order: number,
  size: number,
  budget: number,
): { permutations: Permutation[]; work: number } {
  const permutations = generators.slice();
  // Two permutations with one hash only cost the stock an element.
  const known = new Set([0, ...generators.map(({ from, to }) => hashOf(from, to, from.length))]);
  const image = new Int32Array(size).map((_, variable) => variable);
  const [from, to] = [new Int32Array(size), new Int32Array(size)];
  let moves = generators.reduce((sum, own) => sum + own.from.length, 0);
  let work = 0;

  /** Both write their result to `from` and `to`, and return its length. The generator is in `image`. */
  function conjugate(other: Permutation): number {
    let isChanged = false;
    for (let at = 0; at < other.from.length; at++) {
      from[at] = image[other.from[at]];
      to[at] = image[other.to[at]];
      isChanged ||= from[at] !== other.from[at];
    }
    return isChanged ? other.from.length : 0;
  }
  function multiply(other: Permutation): number {
    to.set(image);
    for (let at = 0; at < other.from.length; at++) to[other.from[at]] = image[other.to[at]];
    let length = 0;
    for (let variable = 0; variable < size; variable++) {
      if (to[variable] === variable) continue;
      from[length] = variable;
      to[length++] = to[variable];
    }
    work += WORK.move * size;
    return length;
  }

  const combine = order <= SMALL_GROUP ? multiply : conjugate;
  const hasRoom = (): boolean => permutations.length < MOST.permutations && moves < MOST.moves && work < budget;
  for (let first = 0, end; first < (end = permutations.length) && hasRoom(); first = end)
    for (const generator of generators) {
      generator.from.forEach((variable, at) => (image[variable] = generator.to[at]));
      for (let at = first; at < end && hasRoom(); at++) {
        const length = combine(permutations[at]);
        const hash = hashOf(from, to, length);
        work += WORK.trial + WORK.move * (permutations[at].from.length + length);
        if (known.has(hash)) continue;
        known.add(hash);
        permutations.push({ from: from.slice(0, length), to: to.slice(0, length) });
        moves += length;
        work += WORK.kept;
      }
      for (const variable of generator.from) image[variable] = variable;
    }
  return { permutations, work };
}

/** Arcs from each variable to its images. An arc's edge is the number of its permutation. */
export function movesOf(permutations: readonly Permutation[], size: number): Graph {
  const [pairs, owners] = [new IntList(), new IntList()];
  permutations.forEach(({ from, to }, owner) => {
    for (let at = 0; at < from.length; at++) {
      pairs.push(from[at]);
      pairs.push(to[at]);
      owners.push(owner);
    }
  });
  const graph = graphOf(size, pairs.view(), "forward");
  return { ...graph, edges: graph.edges.map((pair) => owners.data[pair]) };
}

/** The same in any order of the moves, and 0 for none. */
function hashOf(from: Int32Array, to: Int32Array, length: number): number {
  let hash = 0;
  for (let at = 0; at < length; at++) hash = (hash + mixed(Math.imul(from[at], 0x9e3779b1) ^ to[at])) | 0;
  return hash;
}
