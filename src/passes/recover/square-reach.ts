/** How far from 0 the root r = a·x − b of each square need go in an optimum. */
import { polynomialBounds } from "../../model/bounds.js";
import { evaluateObjective, findViolations } from "../../model/evaluate.js";
import { Slopes } from "../../model/flip-effects.js";
import { hasOnlyBinaries, variableCount, type Model } from "../../model/model.js";
import { complementOf, isComplemented, variableOf, type Literal, type Polynomial } from "../../model/polynomial.js";
import { roundingOf } from "../../model/precision.js";
import type { WholeSquare } from "./find-squares.js";
import { locksOf, slopeRanges, type Allowance } from "./flips.js";
import { pointWithin, type Window } from "./meet-squares.js";

const MOST_SWEEPS = 50;

export interface BoundedSquare extends WholeSquare {
  /** |r| ≤ reach, for all squares at once. */
  readonly reach: number;
  /** The places of the literals that occur nowhere else and can add up to any number from 0 to `room`, smallest first. */
  readonly slack: readonly number[];
  readonly room: number;
}

/** The objective is `rest` plus the squares. */
export function withReaches(
  model: Model,
  squares: readonly WholeSquare[],
  rest: Polynomial,
  { tie, error }: Allowance,
): BoundedSquare[] {
  const { least, most } = slopeRanges(model, rest);
  const locked = locksOf(model);
  const memberships = new Int32Array(variableCount(model));
  for (const { literals } of squares) for (const literal of literals) memberships[variableOf(literal)]++;
  const costOf = (literal: Literal): number =>
    locked[literal] ? Infinity : isComplemented(literal) ? -least[variableOf(literal)] : most[variableOf(literal)];

  // With its slack at its best, a square is P times the squared distance of its other terms from target − room .. target.
  const windows = squares.map(({ literals, sizes, target }) => {
    const [slack, items]: number[][] = [[], []];
    let [room, total] = [0, 0];
    for (const at of Array.from(sizes.keys()).sort((a, b) => sizes[a] - sizes[b])) {
      const isFree = costOf(literals[at]) === 0 && costOf(complementOf(literals[at])) === 0;
      const isSlack = isFree && memberships[variableOf(literals[at])] === 1 && sizes[at] <= room + 1;
      (isSlack ? slack : items).push(at);
      if (isSlack) room += sizes[at];
      else total += sizes[at];
    }
    return { slack, items, room, over: total - target, under: target - room };
  });
  /** For each literal, the number of squares that may rise when it becomes 1. */
  const harms = new Int32Array(locked.length);
  windows.forEach(({ items, over, under }, square) => {
    for (const literal of items.map((at) => squares[square].literals[at])) {
      if (over > 0) harms[literal]++;
      if (under > 0) harms[complementOf(literal)]++;
    }
  });

  const asWindows = squares.map(({ weight, literals, sizes, target }, square): Window => {
    const { items, under } = windows[square];
    const own = { literals: items.map((at) => literals[at]), sizes: items.map((at) => sizes[at]) };
    return { ...own, weight, lower: under, upper: target };
  });
  // No square of an optimum is larger than the gap between some solution and the least that the rest can be.
  const gap =
    valueOfSomeSolution(model, rest, asWindows) -
    polynomialBounds(model, rest).lower +
    tie +
    4 * error +
    (error > 0 ? roundingOf(model) : 0);
  return squares.map((square, number) => {
    const { weight, literals, sizes } = square;
    const { slack, items, room, over, under } = windows[number];
    /** At a distance e, a flip towards the window that does not jump it gains P·(2e − 1) or more. */
    const reachOn = (farthest: number, opposite: number, towards: (literal: Literal) => Literal): number => {
      const loss = items.reduce((worst, at) => {
        const flip = towards(literals[at]);
        const isSafe = opposite > 0 ? harms[flip] === 1 && sizes[at] <= room + 1 : harms[flip] === 0;
        return Math.max(worst, isSafe ? costOf(flip) - tie : Infinity);
      }, 0);
      return Math.max(0, Math.min(farthest, Math.ceil((loss / weight - 1) / 2)));
    };
    const byFlips = Math.max(
      reachOn(over, under, complementOf),
      reachOn(under, over, (literal) => literal),
    );
    return { ...square, slack, room, reach: Math.min(byFlips, Math.floor(Math.sqrt(gap / weight) + 1e-6)) };
  });
}

/** Infinity if none is found. The rest does not depend on the slack bits, and no row does. */
function valueOfSomeSolution(model: Model, rest: Polynomial, windows: readonly Window[]): number {
  if (!hasOnlyBinaries(model) || model.definedTerms.length > 0) return Infinity;
  const point = pointWithin(windows, variableCount(model));
  const isUsable = point !== undefined && findViolations(model, point).length === 0;
  return Math.min(isUsable ? evaluateObjective({ ...model, objective: rest }, point) : Infinity, valueByDescent(model));
}

/** By single flips, the steepest variables first. */
function valueByDescent(model: Model): number {
  const state = new Slopes(model.objective, variableCount(model));
  const { point, slopes } = state;
  const order = Array.from(slopes.keys()).sort((a, b) => slopes[a] - slopes[b]);
  for (let sweep = 0, flips = 1; flips > 0 && sweep < MOST_SWEEPS; sweep++) {
    flips = 0;
    for (const variable of order) {
      if ((point[variable] === 0 ? slopes[variable] : -slopes[variable]) >= 0) continue;
      state.flip(variable);
      flips++;
    }
  }
  return findViolations(model, point).length > 0 ? Infinity : evaluateObjective(model, point);
}
