/**
 * Minimises a polynomial that is submodular, after switching, on each face that fixes the branch variables.
 * Where those meet the others only in terms H·y, with H a product of branch variables, the faces share one network and
 * differ in its linear costs, so each starts from the last one's flow. While H is undecided,
 *   c·H·y ≥ (c/2)·H + (c/2)·y − c/4 − |c|/4
 * bounds all the faces below it by one cut.
 */
import { facesOf } from "../../analysis/submodular/faces.js";
import { FREE, type Part } from "../../analysis/plan.js";
import {
  isComplemented,
  termCount,
  TermList,
  variableOf,
  type Literal,
  type Polynomial,
} from "../../model/polynomial.js";
import { TermIndex } from "../../model/term-index.js";
import { Budget } from "../budget.js";
import { nothingFixed, substitute, type Optimum, type OrderedModel } from "../ordered.js";
import { cutNetworkOf, type CutNetwork } from "../../analysis/submodular/cut-network.js";

/** For each node and term of a network that is built, and for each step of a flow. */
const BUILD_WORK = 200;
const STEP_WORK = 10;

/** H · (alone + Σ coefficients[k] · x[variables[k]]). */
interface Link {
  readonly product: readonly Literal[];
  alone: number;
  readonly variables: number[];
  readonly coefficients: number[];
  /** The value of H that the network holds: 0, 1, or ½ for undecided. */
  level: number;
  /** What the link adds to the cut's value at level ½. */
  undecided: number;
}

/**
 * The better of `best` and the problem's optimum. Undefined if the budget is over first, or if a face is no cut problem.
 */
export function searchFaces(
  ordered: OrderedModel,
  part: Pick<Part, "branchVariables" | "switched">,
  best: Optimum,
  budget: Budget,
): Optimum | undefined {
  const switched = new Uint8Array(ordered.size);
  for (const variable of part.switched) switched[variable] = 1;
  const entangled = entangledAmong(ordered, part.branchVariables);
  const faces =
    entangled.length === 0 ? [undefined] : facesOf({ ...ordered, variables: new Int32Array(ordered.size) }, entangled);

  for (const face of faces) {
    if (!budget.affords(BUILD_WORK * (ordered.size + termCount(ordered.objective)))) return undefined;
    const fixed = face ?? nothingFixed(ordered.size);
    const onFace = face === undefined ? ordered : substitute(ordered, face);
    const branches = part.branchVariables.filter((variable) => fixed[variable] === FREE);
    const { rest, links } = splitLinks(onFace, branches);
    const network = cutNetworkOf({ ...onFace, objective: rest }, switched);
    if (network === undefined) return undefined;
    const found = searchShared(network, links, branches, fixed, best, budget);
    if (found === undefined) return undefined;
    best = found;
  }
  return best;
}

/** Depth first. The recursion is as deep as there are branch variables, at most twenty. */
function searchShared(
  network: CutNetwork,
  links: readonly Link[],
  branches: readonly number[],
  fixed: Int8Array,
  best: Optimum,
  budget: Budget,
): Optimum | undefined {
  /** NaN, with the budget spent, if the flow needs more than is left. */
  function bound(): number {
    let constant = 0;
    for (const link of links) {
      const level = levelOf(link.product, fixed);
      const change = level - link.level;
      if (change !== 0) {
        link.variables.forEach((variable, at) => network.addLinear(variable, change * link.coefficients[at]));
        budget.spend(STEP_WORK * link.variables.length);
      }
      link.level = level;
      constant += level === 0.5 ? link.undecided : level * link.alone;
    }
    const value = constant + network.solve(budget.left / STEP_WORK);
    budget.spend(STEP_WORK * (links.length + network.takeSteps()));
    return value;
  }

  /** False if the budget is over first. */
  function visit(depth: number): boolean {
    if (budget.isOver()) return false;
    if (depth === branches.length) {
      const value = bound();
      if (Number.isNaN(value)) return false;
      if (value < best.value)
        best = { value, point: network.minimiser().map((side, at) => (fixed[at] === FREE ? side : fixed[at])) };
      return true;
    }
    // A bound costs as much as a face, so it is worth trying above four faces or more.
    if (best.value < Infinity && branches.length - depth >= 2 && bound() >= best.value) return true;
    for (const value of [0, 1]) {
      fixed[branches[depth]] = value;
      if (!visit(depth + 1)) return false;
    }
    fixed[branches[depth]] = FREE;
    return true;
  }

  return visit(0) ? best : undefined;
}

function levelOf(product: readonly Literal[], fixed: Int8Array): number {
  if (product.some((literal) => fixed[variableOf(literal)] === Number(isComplemented(literal)))) return 0;
  return product.some((literal) => fixed[variableOf(literal)] === FREE) ? 0.5 : 1;
}

/** The branch variables whose value changes the network's arcs: each face of these needs a network of its own. */
function entangledAmong({ size, objective, precedences }: OrderedModel, branches: readonly number[]): number[] {
  const isBranch = new Uint8Array(size);
  for (const variable of branches) isBranch[variable] = 1;
  const isEntangled = new Uint8Array(size);
  for (const variable of precedences) isEntangled[variable] = 1;
  const { starts, literals } = objective;
  for (let term = 0; term < termCount(objective); term++) {
    let others = 0;
    for (let at = starts[term]; at < starts[term + 1]; at++) others += 1 - isBranch[variableOf(literals[at])];
    for (let at = starts[term]; others > 1 && at < starts[term + 1]; at++) isEntangled[variableOf(literals[at])] = 1;
  }
  return branches.filter((variable) => isEntangled[variable]);
}

function splitLinks(
  { size, objective }: OrderedModel,
  branches: readonly number[],
): { rest: Polynomial; links: Link[] } {
  const links: Link[] = [];
  if (branches.length === 0) return { rest: objective, links };
  const isBranch = new Uint8Array(size);
  for (const variable of branches) isBranch[variable] = 1;
  const rest = new TermList();
  const products = new TermIndex();
  const { coefficients, starts, literals } = objective;
  for (let term = 0; term < termCount(objective); term++) {
    const product: Literal[] = [];
    let other: Literal | undefined;
    for (let at = starts[term]; at < starts[term + 1]; at++) {
      if (isBranch[variableOf(literals[at])]) product.push(literals[at]);
      else other = literals[at];
    }
    if (product.length === 0) {
      rest.pushTermOf(objective, term);
      continue;
    }
    const link = (links[products.intern(product)] ??= {
      product,
      alone: 0,
      variables: [],
      coefficients: [],
      level: 0,
      undecided: 0,
    });
    if (other === undefined || isComplemented(other)) link.alone += coefficients[term];
    if (other === undefined) continue;
    link.variables.push(variableOf(other));
    link.coefficients.push(isComplemented(other) ? -coefficients[term] : coefficients[term]);
  }
  for (const link of links) {
    const sum = link.coefficients.reduce((total, coefficient) => total + coefficient, 0);
    const positive = link.coefficients.reduce((total, coefficient) => total + Math.max(0, coefficient), 0);
    link.undecided = Math.min(0, link.alone + sum / 2) - positive / 2;
  }
  return { rest: rest.toPolynomial(objective.constant), links };
}
