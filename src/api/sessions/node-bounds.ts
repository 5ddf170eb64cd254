/** The semidefinite bound at the nodes of an outside solver's tree, for dense models, where linear cuts stay weak. */
import { variableCount, type Model } from "../../model/model.js";
import { precisionOf } from "../../model/precision.js";
import { evaluateNode } from "../../relax/semidefinite/evaluate-node.js";
import { joined, rootOf, type Links, type SearchNode } from "../../relax/semidefinite/node.js";
import { isDenseQuadratic, spinProblemOf } from "../../relax/semidefinite/spin-problem.js";

/** For each variable 0 or 1, or null if it is free. */
export type Fixings = readonly (number | null)[];

/** Past this, a node takes seconds, and the tree is too large to be finished. */
const MOST_VARIABLES = 250;
/** The latest nodes are kept, for their descendants to start from. */
const KEPT_NODES = 200;
/** SCIP's tolerance between two values of the objective. */
const RELATIVE_TOLERANCE = 1e-9;

export function hasNodeBounds(model: Model): boolean {
  return variableCount(model) <= MOST_VARIABLES && isDenseQuadratic(model);
}

/** The function gives true only if no solution with those fixings is better than the minimised value. */
export function nodeBounds(model: Model): (fixings: Fixings, value: number) => boolean {
  const problem = spinProblemOf(model);
  const kept: { fixings: Fixings; node: SearchNode }[] = [];
  return (fixings, value) => {
    const ancestor = kept.findLast((other) => other.fixings.every((bit, at) => bit === null || bit === fixings[at]));
    const start = ancestor?.node ?? rootOf(problem);
    // An ancestor's bound rests on its cutoff, which was lower if the user has added rows since.
    let node = { ...joined(problem, start, linksOf(start, fixings)), bound: -Infinity };
    const cutoff = cutoffBelow(model, value);
    for (;;) {
      const result = evaluateNode(problem, { node, cutoff, seed: 0 });
      if (result.node === undefined) return result.points.length === 0;
      node = result.node;
      const isPaused = result.implied === undefined;
      if (!isPaused) break;
    }
    if (kept.push({ fixings, node }) > KEPT_NODES) kept.shift();
    return false;
  };
}

/** Vertex v + 1 is variable v, and vertex 0 stands for the value 1. */
function linksOf({ image }: SearchNode, fixings: Fixings): Links {
  const links: Links = new Map();
  fixings.forEach((bit, variable) => {
    const literal = image[variable + 1];
    if (bit !== null && literal >> 1 > 0) links.set(literal >> 1, (literal & 1) ^ (1 - bit));
  });
  return links;
}

/** A solver's value may lie between the objective's steps, since its solution can leave slack in the added columns. */
function cutoffBelow(model: Model, value: number): number {
  const { step, tolerance, rounding } = precisionOf(model);
  const { constant } = model.objective;
  const better = value - tolerance - RELATIVE_TOLERANCE * Math.abs(value);
  if (step === 0) return better;
  return Math.min(better, constant + step * Math.floor((better - constant) / step) + 2 * rounding);
}
