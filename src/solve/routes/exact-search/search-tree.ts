/**
 * A depth-first branch and bound over boxes of the whole variables that takes nobody's word: a box is dropped only by a
 * bound that allows for rounding, and each point is checked and valued exactly.
 */
import { operandsOf } from "../../../model/defined-terms.js";
import {
  constraintCount,
  isDefinedTerm,
  FIRST_DEFINED,
  literalCount,
  variableCount,
  type Model,
} from "../../../model/model.js";
import { termCount, variableOf, type Polynomial } from "../../../model/polynomial.js";
import type { Incumbent } from "../../incumbent.js";
import type { RouteOptions } from "../../route.js";
import { EXACT_SEARCH, SHORTEST_ROUND } from "../../tuning.js";
import { bestCompletion } from "./continuous-rest.js";
import { Intervals, wholeBox, type Box } from "./intervals.js";

const WORK = { node: 100, literal: 10, point: 2000 };
export const STEP_WORK = SHORTEST_ROUND / 10;

export function mostWork({ deadline }: RouteOptions): number {
  return deadline === Infinity ? EXACT_SEARCH.work : Infinity;
}

export interface Node {
  readonly box: Box;
  bound: number;
}

/** The lower child has the variable at most `at`, and the upper one above it. */
export interface Branching {
  readonly variable: number;
  readonly at: number;
  /** Which is searched first. By default, the one with the better value at its middle. */
  readonly first?: "lower" | "upper";
}

/** May raise the node's bound and shrink its box. */
export type Strengthen = (node: Node) => Branching | undefined;

export class SearchTree {
  work = 0;
  /** How much each variable moves the rows and the objective, by the unit; 0 for a continuous one. */
  readonly influence: Float64Array;
  private readonly size: number;
  private readonly intervals: Intervals;
  private readonly nodeWork: number;
  private readonly hasContinuous: boolean;
  private readonly open: Node[] = [];
  /** Typed arrays are slow to make. */
  private readonly spare: Box[] = [];
  /** The least bound of the leaves that could not be settled. */
  private unsettled = Infinity;

  constructor(
    private readonly incumbent: Incumbent,
    private readonly name: string,
  ) {
    const { model } = incumbent;
    this.size = variableCount(model);
    this.intervals = new Intervals(model);
    this.influence = influenceIn(model);
    this.nodeWork = nodeWorkOf(model);
    this.hasContinuous = model.variables.kinds.includes("continuous");
    const box = wholeBox(model);
    this.open.push({ box, bound: this.intervals.bound(box) });
  }

  /** Searches for about this much more work, and gives the incumbent its bound. False once nothing is left. */
  advance(work: number, strengthen?: Strengthen): boolean {
    const { incumbent, open } = this;
    for (const end = this.work + work; this.work < end && !incumbent.isClosed;) {
      const node = open.pop();
      if (node === undefined) break;
      const suggestion = this.isPromising(node) ? strengthen?.(node) : undefined;
      if (this.isPromising(node)) this.expand(node, suggestion ?? this.widest(node.box));
      this.spare.push(node.box);
    }
    const bound = open.reduce((least, node) => Math.min(least, node.bound), this.unsettled);
    if (bound === Infinity || bound > incumbent.cutoff) incumbent.prove(this.name);
    else incumbent.raiseExactly(bound, this.name);
    return open.length > 0 && !incumbent.isClosed;
  }

  /** Offers the best point with these whole values. False if it cannot be found. */
  tryPoint(point: Float64Array): boolean {
    const { incumbent, name } = this;
    this.work += WORK.point + 5 * this.nodeWork;
    const { completion, work = 0 } = this.hasContinuous
      ? bestCompletion(incumbent.model, point, EXACT_SEARCH.restWork)
      : {};
    this.work += work;
    if (completion === undefined) {
      incumbent.offer(point, name);
      return !this.hasContinuous;
    }
    if (completion.status === "infeasible") return true;
    if (incumbent.offer(completion.point, name) === Infinity) return false;
    if (completion.status === "unbounded") incumbent.proveUnbounded(name);
    return true;
  }

  private isPromising({ bound }: Node): boolean {
    return bound < Infinity && !(bound > this.incumbent.cutoff);
  }

  private expand(node: Node, branching: Branching | undefined): void {
    const { size } = this;
    if (branching === undefined || !Number.isSafeInteger(branching.at + 1)) {
      const point = node.box.slice(0, size).map((least, at) => Math.min(Math.max(least, 0), node.box[size + at]));
      if (!this.tryPoint(point) || branching !== undefined) this.unsettled = Math.min(this.unsettled, node.bound);
      return;
    }
    const { variable, at, first } = branching;
    const lower = this.child(node, size + variable, at);
    const lowerGuess = this.intervals.guess;
    const upper = this.child(node, variable, at + 1);
    const isLowerFirst = first === undefined ? !(this.intervals.guess < lowerGuess) : first === "lower";
    this.open.push(isLowerFirst ? upper : lower, isLowerFirst ? lower : upper);
  }

  private child(parent: Node, end: number, value: number): Node {
    const box = this.spare.pop() ?? new Float64Array(2 * this.size);
    box.set(parent.box);
    box[end] = value;
    this.work += this.nodeWork;
    return { box, bound: Math.max(parent.bound, this.intervals.bound(box)) };
  }

  /** Halves the variable that matters most. An endless range gives up a finite part, which goes first. */
  private widest(box: Box): Branching | undefined {
    const { size, influence } = this;
    let [variable, most] = [-1, 0];
    for (let other = 0; other < size; other++) {
      const stake = influence[other] * Math.min(box[size + other] - box[other], Number.MAX_SAFE_INTEGER);
      if (stake > most) [variable, most] = [other, stake];
    }
    if (variable < 0) return undefined;
    const [low, high] = [box[variable], box[size + variable]];
    if (low === -Infinity) return { variable, at: high === Infinity ? -1 : high - 1 - Math.abs(high), first: "upper" };
    if (high === Infinity) return { variable, at: low + Math.abs(low), first: "lower" };
    return { variable, at: Math.floor((low + high) / 2) };
  }
}

export function literalCountWithPieces(model: Model): number {
  return model.definedTerms.flatMap(operandsOf).reduce((sum, own) => sum + termCount(own), literalCount(model));
}

export function nodeWorkOf(model: Model): number {
  const { rest, squares = [] } = model.objective.unexpanded ?? {};
  const pieces = [...squares.map(({ sum }) => sum), ...model.definedTerms.flatMap(operandsOf)];
  const literals = literalCount(rest ? { ...model, objective: rest } : model);
  return (
    WORK.node +
    WORK.literal * pieces.reduce((count, piece) => count + termCount(piece), literals + variableCount(model))
  );
}

/** Each row, each square and the rest of the objective share out one unit among their variables. */
function influenceIn(model: Model): Float64Array {
  const { objective, constraints, definedTerms, variables } = model;
  const influence = new Float64Array(variableCount(model) + definedTerms.length);
  function share({ coefficients, starts, literals }: Polynomial, first: number, end: number, amount: number): void {
    const total = coefficients.subarray(first, end).reduce((sum, value) => sum + Math.abs(value), 0);
    for (let term = first; term < end; term++) {
      for (let at = starts[term]; at < starts[term + 1]; at++) {
        const id = variableOf(literals[at]);
        influence[isDefinedTerm(id) ? variableCount(model) + id - FIRST_DEFINED : id] +=
          (amount * Math.abs(coefficients[term])) / total;
      }
    }
  }
  const { rest = objective, squares = [] } = objective.unexpanded ?? {};
  share(rest, 0, termCount(rest), 1);
  for (const { sum } of squares) share(sum, 0, termCount(sum), 1);
  for (let row = 0; row < constraintCount(model); row++)
    share(constraints.terms, constraints.firstTerm[row], constraints.firstTerm[row + 1], 1);
  for (let at = definedTerms.length - 1; at >= 0; at--)
    for (const piece of operandsOf(definedTerms[at]))
      share(piece, 0, termCount(piece), influence[variableCount(model) + at]);
  // A variable that occurs nowhere is never branched on.
  return influence
    .slice(0, variableCount(model))
    .map((value, at) => (variables.kinds[at] === "continuous" ? 0 : value));
}
