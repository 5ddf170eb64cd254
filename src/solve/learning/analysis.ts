/**
 * Resolves a conflict back to its first unique implication point (Marques-Silva and Sakallah), and drops the literals
 * that the others imply (Sörensson and Biere). A clause's glue is the number of levels in it (Audemard and Simon).
 */
import type { Literal } from "../../model/polynomial.js";
import type { Activities } from "./activities.js";
import { markUsed } from "./clause-store.js";
import { HEADER, SIZE } from "./formula.js";
import { DECIDED, type Propagation } from "./propagation.js";

/** Of a variable: its literal is in the clause, or is implied by those that are; or it is known not to be. */
const [SEEN, NEEDED] = [1, 2];
/** Longer rows are not explained just to shorten a clause. */
const LONGEST_ROW = 100;
const WORK = { conflict: 600, resolved: 50, member: 9 };

export class Analysis {
  /** The literal that it asserts comes first, and one of the next highest level second. */
  readonly learnt: Literal[] = [];
  glue = 0;
  private readonly marks: Uint8Array;
  private readonly marked: number[] = [];
  private readonly stack: number[] = [];
  /** For each level, the last conflict whose clause had it. */
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(
    private readonly state: Propagation,
    private readonly activities: Activities,
  ) {
    this.marks = new Uint8Array(state.variableCount);
    this.stamps = new Int32Array(state.variableCount + 2);
  }

  /** For a conflict at a level with one decision. Returns the level at which `learnt` asserts. */
  learnFrom(conflict: number): number {
    const { state, marks, marked, learnt, activities } = this;
    const { levels, trail, level } = state;
    const { data } = state.clauses;
    learnt.length = 1;
    let [open, place, work] = [0, state.trailLength, WORK.conflict];
    for (let clause = conflict; ; clause = state.explain(trail[place] >> 1)) {
      markUsed(data, clause);
      for (let at = clause + HEADER, end = at + data[clause + SIZE]; at < end; at++) {
        const variable = data[at] >> 1;
        if (marks[variable] !== 0 || levels[variable] === 0) continue;
        marks[variable] = SEEN;
        marked.push(variable);
        activities.bump(variable);
        if (levels[variable] === level) open++;
        else learnt.push(data[at]);
      }
      work += WORK.resolved + WORK.member * data[clause + SIZE];
      do place--;
      while (marks[trail[place] >> 1] === 0);
      if (--open === 0) break;
    }
    learnt[0] = trail[place] ^ 1;
    state.work += work + WORK.resolved * learnt.length;
    this.minimise();
    this.unmark();
    return learnt.length > 1 ? levels[learnt[1] >> 1] : 0;
  }

  /** The complements of the decisions from which these false literals follow. */
  decisionsBehind(falses: ArrayLike<Literal>): Literal[] {
    const { state, marks, marked } = this;
    const { data } = state.clauses;
    const found: Literal[] = [];
    const visit = (literal: Literal): void => {
      const variable = literal >> 1;
      if (marks[variable] !== 0 || state.levels[variable] === 0) return;
      marks[variable] = SEEN;
      marked.push(variable);
      if (state.reasons[variable] === DECIDED) found.push(literal);
    };
    for (let at = 0; at < falses.length; at++) visit(falses[at]);
    for (const variable of marked) {
      if (state.reasons[variable] === DECIDED) continue;
      const clause = state.explain(variable);
      for (let at = 0; at < data[clause + SIZE]; at++) visit(data[clause + HEADER + at]);
      state.work += WORK.resolved + WORK.member * data[clause + SIZE];
    }
    this.unmark();
    return found;
  }

  private minimise(): void {
    const { learnt, stamps } = this;
    const { levels } = this.state;
    const stamp = ++this.stamp;
    this.glue = 1;
    for (let at = 1; at < learnt.length; at++) {
      if (stamps[levels[learnt[at] >> 1]] !== stamp) this.glue++;
      stamps[levels[learnt[at] >> 1]] = stamp;
    }
    let size = 1;
    for (let at = 1; at < learnt.length; at++) {
      const literal = learnt[at];
      if (this.isImplied(literal >> 1)) continue;
      const isHighest = levels[literal >> 1] > levels[learnt[1] >> 1];
      learnt[size++] = isHighest ? learnt[1] : literal;
      if (isHighest || size === 2) learnt[1] = literal;
    }
    learnt.length = size;
  }

  /** Whether each chain of reasons from the variable ends in the clause. */
  private isImplied(first: number): boolean {
    const { state, marks, marked, stack, stamps, stamp } = this;
    const { levels } = state;
    const { data } = state.clauses;
    if (!this.canExplain(first)) return false;
    const known = marked.length;
    stack.length = 0;
    for (let next: number | undefined = first; next !== undefined; next = stack.pop()) {
      const clause = state.explain(next);
      state.work += WORK.resolved / 2 + (WORK.member * data[clause + SIZE]) / 2;
      for (let at = clause + HEADER, end = at + data[clause + SIZE]; at < end; at++) {
        const variable = data[at] >> 1;
        if (marks[variable] === SEEN || levels[variable] === 0) continue;
        if (marks[variable] === NEEDED || stamps[levels[variable]] !== stamp || !this.canExplain(variable)) {
          this.unmark(known);
          if (next !== first) {
            marks[next] = NEEDED;
            marked.push(next);
          }
          return false;
        }
        marks[variable] = SEEN;
        marked.push(variable);
        stack.push(variable);
      }
    }
    return true;
  }

  private canExplain(variable: number): boolean {
    return this.state.reasons[variable] !== DECIDED && this.state.rowLengthBehind(variable) <= LONGEST_ROW;
  }

  private unmark(kept = 0): void {
    const { marks, marked } = this;
    for (let at = kept; at < marked.length; at++) marks[marked[at]] = 0;
    marked.length = kept;
  }
}
