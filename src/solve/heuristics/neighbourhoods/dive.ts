/**
 * Fixes and propagates, led by the rows. Each free whole variable stands at its rounded target. Of the rows that are
 * broken there, the one with the fewest ways to mend it, for each of its failures, has one variable moved. A choice that
 * propagation refutes is reversed. So the tightest rows come first, as the earliest due date does in a schedule.
 */
import { graphOf, type Graph } from "../../../base/graph.js";
import { IntList } from "../../../base/growable.js";
import { MinHeap } from "../../../base/min-heap.js";
import type { Random } from "../../../base/random.js";
import { constraintBody, constraintCount, isDefinedTerm, variableCount, type Model } from "../../../model/model.js";
import { allLiterals, isComplemented, termCount, termDegree, variableOf } from "../../../model/polynomial.js";
import { AT_LEAST, atLeast, atMost, type Decisions } from "../../search/decisions.js";
import { BY_BRANCH, Domains } from "../../search/domains.js";
import { Propagator } from "../../search/propagator.js";
import { Ranges, type Box } from "../../search/ranges.js";

/** After so many, a new dive does better, since it begins with the rows that have failed. */
const MOST_BACKTRACKS = 30;
const WORK = { variable: 40, row: 60, arc: 5, term: 15, choice: 500 };

export interface DiveOptions {
  /** Perhaps fractional. */
  readonly target: Float64Array;
  /** Of each row; the dive adds to them. */
  readonly failures: Int32Array;
  /** Of a dive that ran out of work, to go on from. */
  readonly path?: Decisions | undefined;
  readonly random: Random;
  readonly mostWork: number;
  isOver(): boolean;
}

export interface DiveResult {
  /** Its continuous variables are still to be solved for. */
  readonly point?: Float64Array;
  /** Set if it ran out of work. */
  readonly path?: Decisions;
  readonly work: number;
}

interface Choice {
  readonly decision: Decisions;
  /** That it mends; −1 if none. */
  readonly row: number;
  readonly mark: number;
  readonly isReversed: boolean;
}

export class Diver {
  readonly work: number;
  private readonly domains: Domains;
  private readonly propagator: Propagator;
  private readonly rootMark: number | undefined;
  private readonly rowsOf: Graph;
  private readonly hasCompoundRows: boolean;
  /** The objective's linear terms, scaled to at most 1 in size. */
  private readonly slopes: Float64Array;
  /** A whole variable has its one value, and a continuous one its domain. */
  private readonly box: Box;
  private readonly ranges: Ranges;
  private readonly broken = new MinHeap();
  /** A broken row's key in the heap; else NaN. */
  private readonly urgency: Float64Array;
  private readonly staleRows = new Set<number>();
  private ownWork = 0;

  constructor(private readonly model: Model) {
    const { objective, variables } = model;
    const rows = [...model.constraints.lower.keys()];
    this.domains = new Domains(variables);
    this.propagator = new Propagator(model, this.domains, rows);
    this.rootMark = this.propagator.propagateAll() ? this.domains.mark : undefined;
    const pairs = new IntList();
    for (const row of rows)
      for (const literal of allLiterals(constraintBody(model, row))) {
        if (isDefinedTerm(variableOf(literal))) continue;
        pairs.push(variableOf(literal));
        pairs.push(row);
      }
    this.rowsOf = graphOf(variableCount(model), pairs.view(), "forward");
    this.hasCompoundRows = pairs.length < 2 * allLiterals(model.constraints.terms).length;
    const slopes = new Float64Array(variableCount(model));
    for (let term = 0; term < termCount(objective); term++) {
      const id = variableOf(objective.literals[objective.starts[term]]);
      if (termDegree(objective, term) === 1 && !isDefinedTerm(id)) slopes[id] = objective.coefficients[term];
    }
    const steepest = slopes.reduce((most, slope) => Math.max(most, Math.abs(slope)), Number.MIN_VALUE);
    this.slopes = slopes.map((slope) => slope / steepest);
    this.box = { lower: variables.lower.slice(), upper: variables.upper.slice() };
    this.ranges = new Ranges(model, this.box);
    this.urgency = new Float64Array(constraintCount(model));
    this.work = this.propagator.work + WORK.variable * (pairs.length + slopes.length) + termCount(objective);
  }

  dive(options: DiveOptions): DiveResult {
    const spent = (): number => this.ownWork + this.propagator.work + this.ranges.work;
    const before = spent();
    const result = this.search(options, () => spent() - before > options.mostWork || options.isOver());
    return { ...result, work: spent() - before };
  }

  private search(options: DiveOptions, mustStop: () => boolean): Omit<DiveResult, "work"> {
    const { domains, propagator, rootMark, model } = this;
    const { path = [], failures } = options;
    if (rootMark === undefined) return {};
    domains.undoTo(rootMark);
    if (!domains.apply(path, BY_BRANCH) || !propagator.propagate(rootMark)) return {};
    this.broken.size = 0;
    for (let variable = 0; variable < variableCount(model); variable++) this.place(variable, options);
    // Their order decides the random draws, and must not depend on where the last dive ended.
    this.staleRows.clear();
    for (let row = 0; row < constraintCount(model); row++) this.staleRows.add(row);
    const unchecked = this.uncheckedVariables(options);

    const choices: Choice[] = [];
    for (let backtracks = 0, next = 0; ;) {
      if (choices.length > 0 && mustStop()) return { path: path.concat(choices.flatMap(({ decision }) => decision)) };
      let choice = this.mending(options);
      while (next < unchecked.length && !domains.isFree(unchecked[next])) next++;
      if (next < unchecked.length) choice ??= this.confirming(unchecked[next]);
      if (choice === undefined) return { point: this.pointNear(options.target) };
      while (!this.take(choice, options)) {
        if (choice.isReversed && choice.row >= 0) failures[choice.row]++;
        while (choice?.isReversed) choice = choices.pop();
        if (choice === undefined || (choice.mark < domains.mark && ++backtracks > MOST_BACKTRACKS)) return {};
        if (choice.mark < domains.mark) next = 0;
        this.undoTo(choice.mark, options);
        choice = { ...choice, decision: reversed(choice.decision), isReversed: true };
      }
      choices.push(choice);
    }
  }

  /** Ranges miss what rows do together through continuous variables and defined terms, so then all are fixed in turn. */
  private uncheckedVariables({ target, random }: DiveOptions): number[] {
    const { kinds } = this.model.variables;
    if (!this.hasCompoundRows && !kinds.includes("continuous")) return [];
    const fractionality = target.map((value) => Math.abs(value - Math.round(value)) + 0.01 * random.next());
    this.ownWork += 5 * WORK.variable * kinds.length;
    return [...kinds.keys()]
      .filter((variable) => kinds[variable] !== "continuous")
      .sort((a, b) => fractionality[a] - fractionality[b]);
  }

  /** One side of an integer's domain at a time. */
  private confirming(variable: number): Choice {
    const value = this.box.lower[variable];
    const decision = (value > this.domains.lower[variable] ? atLeast : atMost)([], variable, value);
    return { decision, row: -1, mark: this.domains.mark, isReversed: false };
  }

  /** Undefined if no move helps a broken row. */
  private mending({ failures, target, random }: DiveOptions): Choice | undefined {
    const { broken, urgency, staleRows, box, slopes } = this;
    if (this.hasCompoundRows) this.ranges.updateDefinedTerms();
    for (const row of staleRows) {
      let ways = 0;
      this.forEachMend(row, () => ways++);
      urgency[row] = ways > 0 ? (ways + random.next()) / (1 + failures[row]) : NaN;
      if (ways > 0) broken.push(urgency[row], row);
    }
    staleRows.clear();
    while (broken.size > 0) {
      const [key, row] = [broken.leastKey, broken.pop()];
      if (key !== urgency[row]) continue;
      let [decision, least]: [Decisions | undefined, number] = [undefined, Infinity];
      const chance = 0.2 * (1 + failures[row]);
      this.forEachMend(row, (variable, value) => {
        const sign = Math.sign(value - box.lower[variable]);
        // The target's fraction counts most, then the cost, and then chance.
        const price =
          sign * (10 * (box.lower[variable] - target[variable]) + slopes[variable]) + chance * random.next();
        if (price < least) [decision, least] = [(sign > 0 ? atLeast : atMost)([], variable, value), price];
      });
      if (decision !== undefined) return { decision, row, mark: this.domains.mark, isReversed: false };
    }
    return undefined;
  }

  /** If the row is broken, visits each variable that can move it the right way, with the value that it should take. */
  private forEachMend(row: number, visit: (variable: number, value: number) => void): void {
    const { ranges, domains, box, model } = this;
    const { terms, firstTerm, lower, upper } = model.constraints;
    ranges.ofTerms(terms, firstTerm[row], firstTerm[row + 1]);
    const change = Math.max(0, lower[row] - ranges.high) + Math.min(0, upper[row] - ranges.low);
    this.ownWork += WORK.row + (change === 0 ? 0 : WORK.term * (firstTerm[row + 1] - firstTerm[row]));
    for (let term = firstTerm[row]; change !== 0 && term < firstTerm[row + 1]; term++) {
      const steps = change / terms.coefficients[term];
      for (let at = terms.starts[term]; at < terms.starts[term + 1]; at++) {
        const variable = variableOf(terms.literals[at]);
        if (isDefinedTerm(variable) || model.variables.kinds[variable] === "continuous") continue;
        const move = Math.sign(steps) * Math.ceil(Math.abs(steps)) * (isComplemented(terms.literals[at]) ? -1 : 1);
        const value = Math.max(domains.lower[variable], Math.min(domains.upper[variable], box.lower[variable] + move));
        if (value !== box.lower[variable] && Number.isSafeInteger(value)) visit(variable, value);
      }
    }
  }

  /** False, with nothing changed, if propagation refutes it. */
  private take({ decision, mark }: Choice, options: DiveOptions): boolean {
    const { domains } = this;
    const holds = domains.apply(decision, BY_BRANCH) && this.propagator.propagate(mark);
    this.ownWork += WORK.choice;
    if (!holds) domains.undoTo(mark);
    for (let at = mark; at < domains.mark; at++) this.place(domains.changes[at] >> 1, options);
    return holds;
  }

  private undoTo(mark: number, options: DiveOptions): void {
    const { domains } = this;
    const end = domains.mark;
    domains.undoTo(mark);
    for (let at = mark; at < end; at++) this.place(domains.changes[at] >> 1, options);
  }

  /** After its domain has changed. */
  private place(variable: number, { target }: DiveOptions): void {
    const { box, rowsOf, domains, urgency } = this;
    const isWhole = this.model.variables.kinds[variable] !== "continuous";
    const value = Math.max(domains.lower[variable], Math.min(domains.upper[variable], Math.round(target[variable])));
    const hasMoved = !isWhole || value !== box.lower[variable];
    box.lower[variable] = isWhole ? value : domains.lower[variable];
    box.upper[variable] = isWhole ? value : domains.upper[variable];
    for (let arc = rowsOf.starts[variable]; arc < rowsOf.starts[variable + 1]; arc++)
      if (hasMoved || urgency[rowsOf.heads[arc]] > 0) this.staleRows.add(rowsOf.heads[arc]);
    this.ownWork += WORK.variable + WORK.arc * (rowsOf.starts[variable + 1] - rowsOf.starts[variable]);
  }

  private pointNear(target: Float64Array): Float64Array {
    const { lower, upper } = this.box;
    return target.map((value, variable) => Math.max(lower[variable], Math.min(upper[variable], value)) + 0);
  }
}

function reversed([code, value]: Decisions): Decisions {
  return (code & 3) === AT_LEAST ? atMost([], code >> 2, value - 1) : atLeast([], code >> 2, value + 1);
}
