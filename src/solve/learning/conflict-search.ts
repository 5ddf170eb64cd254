/**
 * Conflict-driven clause learning, for one round. A round starts from plain data and ends in plain data, which is also
 * when clauses are simplified and thinned, and when variables and rows may be added.
 *
 * Between thinnings it takes turns at two styles (Oh; Biere and Fleury). One restarts whenever the recent glues are worse
 * than usual, which suits proofs. The other keeps to the longest assignment that had no conflict, which suits solutions.
 */
import type { Literal } from "../../model/polynomial.js";
import { Activities } from "./activities.js";
import { Analysis } from "./analysis.js";
import { savedClauses, tagFor } from "./clause-store.js";
import { HEADER, SIZE, type ClauseList, type Rows } from "./formula.js";
import { DECIDED, FALSE, FREE, NO_CONFLICT, Propagation, TRUE } from "./propagation.js";

/** A round should be at least so many times as long as its start. */
export const ROUND_MULTIPLE = 8;
/** The conflicts between two thinnings, and so many more for the root of all conflicts so far. */
const THINNING = { least: 2000, perRoot: 10 };
/** The weights of a new glue in the two averages, and the ratio of those at which the search restarts. */
const RESTART = { fast: 1 / 32, slow: 1 / 4096, margin: 1.1, leastConflicts: 10 };
/** One stretch in so many is in the steady style. */
const STEADY_PERIOD = 3;
const WORK = { decision: 120, undone: 14, saved: 4 };

/** What a round hands on. */
export interface Knowledge {
  readonly variableCount: number;
  readonly clauses: readonly Int32Array[];
  /** The literals that are true for good. */
  readonly units: Int32Array;
  /** These two may lack the latest variables. A phase is the value that a variable had last. */
  readonly activities: Float32Array;
  readonly phases: Uint8Array;
  readonly conflicts: number;
  readonly thinnings: number;
  readonly nextThinning: number;
  readonly meanGlue: number;
}

export function firstKnowledge({ variableCount, words }: ClauseList): Knowledge {
  const nothing = { units: new Int32Array(0), activities: new Float32Array(0), phases: new Uint8Array(0) };
  const counts = { conflicts: 0, thinnings: 0, nextThinning: THINNING.least, meanGlue: 0 };
  return { variableCount, clauses: [words.view()], ...nothing, ...counts };
}

/** A solution, whose literals are then true; or a clause of assumptions' complements, which is empty if nothing is left. */
export type Outcome = { kind: "solution" } | { kind: "core"; literals: Literal[] } | { kind: "unknown" };

export class ConflictSearch {
  readonly state: Propagation;
  conflicts: number;
  private readonly activities: Activities;
  private readonly analysis: Analysis;
  private readonly phases: Uint8Array;
  private readonly isSteady: boolean;
  /** In the steady style, the length of the assignment that the phases come from. */
  private longest = 0;
  private meanGlue: number;

  constructor(
    private readonly known: Knowledge,
    rows: Rows,
  ) {
    const { variableCount } = known;
    const state = (this.state = new Propagation(variableCount, known.clauses, rows));
    for (const unit of known.units) state.addUnit(unit);
    state.propagate();
    this.activities = new Activities(variableCount, known.activities);
    for (let variable = 0; variable < variableCount; variable++)
      if (state.values[2 * variable] === FREE) this.activities.insert(variable);
    this.analysis = new Analysis(state, this.activities);
    this.phases = new Uint8Array(variableCount);
    this.phases.set(known.phases);
    ({ conflicts: this.conflicts, meanGlue: this.meanGlue } = known);
    this.isSteady = known.thinnings % STEADY_PERIOD === 1;
  }

  get isDueForThinning(): boolean {
    return this.conflicts >= this.known.nextThinning;
  }

  /**
   * Searches with these literals true, until the work or the conflicts in all reach their limits. The assumptions share
   * level 1, so that a restart keeps them, and they add only 1 to a glue.
   */
  solve(assumptions: readonly Literal[], mostWork: number, mostConflicts = this.known.nextThinning): Outcome {
    const { state, analysis } = this;
    this.backtrack(0);
    this.longest = 0;
    let [recentGlue, sinceRestart] = [0, 0];
    for (;;) {
      const conflict = state.propagate();
      if (state.isRefuted) return { kind: "core", literals: [] };
      if (conflict !== NO_CONFLICT) {
        if (state.level === 1) return this.coreOf(conflict);
        this.learnFrom(conflict);
        this.meanGlue += (analysis.glue - this.meanGlue) * Math.max(RESTART.slow, 1 / this.conflicts);
        recentGlue += (analysis.glue - recentGlue) * Math.max(RESTART.fast, 1 / ++sinceRestart);
      } else if (state.level === 0) {
        const core = this.assume(assumptions);
        if (core !== undefined) return core;
      } else if (sinceRestart > 0 && (state.work > mostWork || this.conflicts >= mostConflicts))
        return { kind: "unknown" };
      else if (
        !this.isSteady &&
        sinceRestart >= RESTART.leastConflicts &&
        recentGlue > RESTART.margin * this.meanGlue
      ) {
        this.backtrack(1);
        sinceRestart = 0;
      } else if (!this.decide()) return { kind: "solution" };
    }
  }

  /** Makes a literal false if it leads to a conflict, and whatever both of its values imply true. */
  probe(variable: number): void {
    const { state } = this;
    this.backtrack(0);
    let implied: Int32Array | undefined;
    for (const literal of [2 * variable, 2 * variable + 1]) {
      if (state.values[literal] !== FREE || state.isRefuted) return;
      state.openLevel();
      state.assign(literal, DECIDED);
      const conflict = state.propagate();
      if (conflict !== NO_CONFLICT) this.analysis.learnFrom(conflict);
      const units =
        conflict === NO_CONFLICT ? implied?.filter((own) => state.values[own] === TRUE) : [this.analysis.learnt[0]];
      implied = conflict === NO_CONFLICT ? state.trail.slice(state.levelStarts[0], state.trailLength) : undefined;
      state.backtrack(0);
      state.work += WORK.decision;
      for (const unit of units ?? []) state.addUnit(unit);
      state.propagate();
    }
  }

  /** Back to level 0, with these literals true. */
  addUnits(units: Iterable<Literal>): void {
    this.backtrack(0);
    for (const unit of units) this.state.addUnit(unit);
    this.state.propagate();
  }

  /** It ends the round. */
  save(): Knowledge {
    const { state, known, conflicts, isDueForThinning } = this;
    this.addUnits([]);
    state.work += WORK.saved * (state.clauses.length + 2 * state.variableCount);
    const nextThinning = conflicts + THINNING.least + THINNING.perRoot * Math.sqrt(conflicts);
    return {
      ...known,
      ...(isDueForThinning && { thinnings: known.thinnings + 1, nextThinning }),
      clauses: [savedClauses(state, isDueForThinning)],
      units: state.trail.slice(0, state.trailLength),
      activities: this.activities.save(),
      phases: this.phases,
      conflicts,
      meanGlue: this.meanGlue,
    };
  }

  private assume(assumptions: readonly Literal[]): Outcome | undefined {
    const { state } = this;
    state.openLevel();
    state.work += WORK.saved * assumptions.length;
    for (const literal of assumptions) {
      if (state.values[literal] === TRUE) continue;
      if (state.values[literal] === FALSE)
        return { kind: "core", literals: [...this.analysis.decisionsBehind([literal]), literal ^ 1] };
      state.assign(literal, DECIDED);
      const conflict = state.propagate();
      if (conflict !== NO_CONFLICT) return this.coreOf(conflict);
    }
    return undefined;
  }

  private coreOf(conflict: number): Outcome {
    const { data } = this.state.clauses;
    const falses = data.slice(conflict + HEADER, conflict + HEADER + data[conflict + SIZE]);
    return { kind: "core", literals: this.analysis.decisionsBehind(falses) };
  }

  private learnFrom(conflict: number): void {
    const { state, analysis } = this;
    this.conflicts++;
    const consistent = state.levelStarts[state.level - 1];
    if (this.isSteady && consistent > this.longest) {
      this.longest = consistent;
      this.savePhases(state.levelStarts[0], consistent);
    }
    this.backtrack(analysis.learnFrom(conflict));
    state.addAsserting(analysis.learnt, tagFor(analysis.glue));
    this.activities.decay();
  }

  /** False if no variable is free. */
  private decide(): boolean {
    const { state } = this;
    for (let variable; (variable = this.activities.pop()) >= 0;) {
      state.work += WORK.decision;
      if (state.values[2 * variable] !== FREE) continue;
      state.openLevel();
      state.assign(2 * variable + 1 - this.phases[variable], DECIDED);
      return true;
    }
    this.savePhases(0, state.trailLength);
    return false;
  }

  private backtrack(level: number): void {
    const { state, activities } = this;
    if (level >= state.level) return;
    const start = state.levelStarts[level];
    if (!this.isSteady) this.savePhases(start, state.trailLength);
    for (let at = start; at < state.trailLength; at++) activities.insert(state.trail[at] >> 1);
    state.work += WORK.undone * (state.trailLength - start);
    state.backtrack(level);
  }

  private savePhases(from: number, to: number): void {
    const { trail } = this.state;
    for (let at = from; at < to; at++) this.phases[trail[at] >> 1] = 1 - (trail[at] & 1);
  }
}
