/** For a quadratic with linear and quadratic rows: the semidefinite bound with its cuts. It branches on x = y and x ≠ y. */
import { UnionFind } from "../../base/union-find.js";
import { constraintBody, constraintCount, variableCount } from "../../model/model.js";
import { allLiterals, degreeOf, termLiterals, type Literal, type Polynomial } from "../../model/polynomial.js";
import { evaluateNode } from "../../relax/semidefinite/evaluate-node.js";
import { joined, rootOf, type Links, type SearchNode } from "../../relax/semidefinite/node.js";
import {
  MOST_ROW_PRODUCTS,
  MOST_VARIABLES,
  spinProblemOf,
  type SpinProblem,
} from "../../relax/semidefinite/spin-problem.js";
import { UNFINISHED, type Bounder, type NodeView, type Verdict } from "../search/bounder.js";
import { fixBinary, link, type Decisions } from "../search/decisions.js";
import { pricedPairCount, quadraticSelection } from "./quadratic.js";

/** The root's: to warm up the code, and for each entry of the matrix. */
const WORK = { start: 3e7, perEntry: 4000, toOpen: 20 };

export const bySemidefinite: Bounder<SearchNode> = {
  name: "semidefinite branch and cut",
  estimate(model) {
    const size = variableCount(model);
    if (size > MOST_VARIABLES || pricedPairCount(model) === 0) return Infinity;
    const rows =
      constraintCount(model) + Math.min(size * constraintCount(model), allLiterals(model.constraints.terms).length) / 4;
    return WORK.start + WORK.perEntry * size * (size + rows);
  },
  select(model) {
    const { takesRow, takesTerm } = quadraticSelection(model, MOST_ROW_PRODUCTS / variableCount(model));
    const isQuadratic = (body: Polynomial): boolean =>
      degreeOf(body) === 2 && body.coefficients.every((_, term) => takesTerm(termLiterals(body, term)));
    return { takesRow: (row) => takesRow(row) || isQuadratic(constraintBody(model, row)), takesTerm };
  },
  open({ model }) {
    const problem = spinProblemOf(model);
    return { work: WORK.toOpen * problem.size ** 2, bound: (view) => verdictOf(problem, view) };
  },
};

function verdictOf(problem: SpinProblem, view: NodeView<SearchNode>): Verdict<SearchNode> {
  const start = view.warm ?? rootOf(problem);
  const links = linksWithin(start, view);
  if (links === undefined) return { bound: Infinity, work: problem.size };
  const given = links.size > 0 ? joined(problem, start, links) : start;
  const task = { node: { ...given, bound: Math.max(given.bound, view.bound) }, cutoff: view.cutoff, seed: view.seed };
  const { node, implied = new Map<number, Literal>(), pair, points, rounded, work } = evaluateNode(problem, task);
  if (node === undefined) {
    const point = points.find((own) => !view.settle(own));
    return point ? { bound: view.bound, work, point, warm: given } : { bound: Infinity, work };
  }
  for (const point of points) view.suggest(point);
  const fixings: Decisions = [];
  for (const [vertex, literal] of implied) join(fixings, node, vertex, literal);
  const children = pair && [0, 1].map((flip) => ({ decisions: join([], node, pair[0], 2 * pair[1] + flip) }));
  return { bound: node.bound, work, fixings, point: rounded, warm: node, children: children ?? UNFINISHED };
}

/** What the domains say of a node's vertices that it does not know yet; undefined if they leave it no point. */
function linksWithin({ size, image }: SearchNode, { lower, upper, links }: NodeView): Links | undefined {
  const sets = new UnionFind(size);
  /** Vertex v + 1 is variable v, and vertex 0 stands for the value 1. */
  function agree(first: number, second: number, isOpposite: boolean): boolean {
    const [a, b, parity] = [
      image[first] >> 1,
      image[second] >> 1,
      ((image[first] ^ image[second]) & 1) ^ Number(isOpposite),
    ];
    sets.join(a, b, parity);
    return (sets.parityOf(a) ^ sets.parityOf(b)) === parity;
  }
  if (!lower.every((least, variable) => least < upper[variable] || agree(variable + 1, 0, least === 0)))
    return undefined;
  if (!links.every(({ variable, other, isOpposite }) => agree(variable + 1, other + 1, isOpposite))) return undefined;
  const result: Links = new Map();
  for (let vertex = 0; vertex < size; vertex++)
    if (sets.rootOf(vertex) !== vertex) result.set(vertex, 2 * sets.rootOf(vertex) + sets.parityOf(vertex));
  return result;
}

/** Says of the model's variables that a node's vertex equals a literal of an earlier one. */
function join(list: Decisions, { image }: SearchNode, vertex: number, literal: Literal): Decisions {
  const [own, other] = [vertex, literal >> 1].map((one) => image.findIndex((each) => each >> 1 === one));
  const isOpposite = ((image[own] ^ image[other] ^ literal) & 1) === 1;
  if (other === 0) return fixBinary(list, own - 1, isOpposite ? 0 : 1);
  return link(list, { variable: own - 1, other: other - 1, isOpposite });
}
