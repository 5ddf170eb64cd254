/**
 * A partial assignment with its trail, and unit propagation: two watched literals for a clause (Moskewicz et al.), and a
 * running slack for a row. A row's deduction is put as a clause only when the analysis of a conflict asks for it.
 */
import { graphOf, type Graph } from "../../base/graph.js";
import { IntList } from "../../base/growable.js";
import type { Literal } from "../../model/polynomial.js";
import { HEADER, SIZE, TAG, type Rows } from "./formula.js";

export const [TRUE, FALSE, FREE] = [1, -1, 0];
/** Other reasons are the place of a clause, `byLiteral` or `byRow`. */
export const DECIDED = -1;
export const NO_CONFLICT = -1;
const byLiteral = (falseLiteral: Literal): number => -2 - 2 * falseLiteral;
const byRow = (row: number): number => -3 - 2 * row;
/** In a watch, in place of a clause of two literals. */
const BINARY = -1;
/** The place among the clauses of the one that was last explained. */
const EXPLAINED = 0;
const WORK = { literal: 40, watch: 6, clause: 25, member: 3, occurrence: 8, loaded: 15 };

export class Propagation {
  /** By literal. */
  readonly values: Int8Array;
  /** By variable. */
  readonly levels: Int32Array;
  readonly reasons: Int32Array;
  readonly trail: Int32Array;
  trailLength = 0;
  /** Where each level above 0 starts on the trail. */
  readonly levelStarts: number[] = [];
  /** Room for an explanation, and from `firstClause` on the clauses. */
  readonly clauses = new IntList();
  readonly firstClause: number;
  /** Set once a conflict needs no decision. */
  isRefuted = false;
  work = 0;
  /** The trail up to here has been propagated. */
  private head = 0;
  private readonly places: Int32Array;
  /** For each literal, a range of `watches`: pairs of a clause to visit once it is false, and a literal that spares the visit. */
  private watches: Int32Array;
  private watchesEnd = 0;
  private readonly watchStarts: Int32Array;
  private readonly watchEnds: Int32Array;
  private readonly watchLimits: Int32Array;
  /** From each literal to its rows. An edge is a place among the rows' terms. */
  private readonly occurrences: Graph;
  private readonly slacks: Float64Array;
  /** The weight of a variable in the row that forced it. */
  private readonly forcedWeights: Float64Array;

  constructor(
    readonly variableCount: number,
    clauses: readonly Int32Array[],
    private readonly rows: Rows,
  ) {
    const vector = (length: number): Int32Array => new Int32Array(length);
    this.values = new Int8Array(2 * variableCount);
    [this.levels, this.reasons, this.trail, this.places] = Array<number>(4).fill(variableCount).map(vector);
    [this.watchStarts, this.watchEnds, this.watchLimits] = Array<number>(3)
      .fill(2 * variableCount)
      .map(vector);
    this.forcedWeights = new Float64Array(variableCount);
    this.slacks = rows.limits.slice();
    this.occurrences = occurrencesIn(rows, variableCount);
    this.firstClause = HEADER + variableCount + 1;
    const words = clauses.reduce((sum, { length }) => sum + length, this.firstClause);
    this.clauses.reserve(Math.ceil(1.25 * words));
    this.clauses.length = this.firstClause;
    for (const list of clauses) {
      this.clauses.data.set(list, this.clauses.length);
      this.clauses.length += list.length;
    }
    this.watches = vector(2 * this.layOutWatches());
    for (let clause = this.firstClause; clause < words; clause += HEADER + this.clauses.data[clause])
      this.attach(clause);
    for (let row = 0; row < rows.limits.length; row++) {
      if (rows.limits[row] < 0) this.isRefuted = true;
      else this.force(row);
    }
    this.work += WORK.loaded * (words + 2 * rows.literals.length + 6 * variableCount);
  }

  get level(): number {
    return this.levelStarts.length;
  }

  openLevel(): void {
    this.levelStarts.push(this.trailLength);
  }

  assign(literal: Literal, reason: number): void {
    const variable = literal >> 1;
    this.values[literal] = TRUE;
    this.values[literal ^ 1] = FALSE;
    this.levels[variable] = this.levelStarts.length;
    this.reasons[variable] = reason;
    this.places[variable] = this.trailLength;
    this.trail[this.trailLength++] = literal;
  }

  /** At level 0. */
  addUnit(literal: Literal): void {
    if (this.values[literal] === FALSE) this.isRefuted = true;
    else if (this.values[literal] === FREE) this.assign(literal, DECIDED);
  }

  /** Its first literal is free and becomes true. The others are false, and the second is of the present level. */
  addAsserting(literals: readonly Literal[], tag: number): void {
    const { clauses } = this;
    const clause = clauses.length;
    clauses.push(literals.length);
    clauses.push(tag);
    for (const literal of literals) clauses.push(literal);
    this.attach(clause);
    if (literals.length > 1) this.assign(literals[0], clause);
  }

  backtrack(level: number): void {
    if (level >= this.level) return;
    const { trail, values, slacks, head } = this;
    const { starts, heads, edges } = this.occurrences;
    const { weights } = this.rows;
    const start = this.levelStarts[level];
    for (let at = this.trailLength - 1; at >= start; at--) {
      const literal = trail[at];
      values[literal] = values[literal ^ 1] = FREE;
      if (at < head)
        for (let arc = starts[literal]; arc < starts[literal + 1]; arc++) slacks[heads[arc]] += weights[edges[arc]];
    }
    this.trailLength = start;
    this.head = Math.min(head, start);
    this.levelStarts.length = level;
  }

  /** Returns the place of a clause whose literals are all false, or NO_CONFLICT. */
  propagate(): number {
    let conflict = NO_CONFLICT;
    while (conflict === NO_CONFLICT && this.head < this.trailLength) {
      const literal = this.trail[this.head++];
      conflict = this.visitRows(literal);
      if (conflict === NO_CONFLICT) conflict = this.visitClauses(literal ^ 1);
    }
    if (conflict !== NO_CONFLICT && this.levelStarts.length === 0) this.isRefuted = true;
    return conflict;
  }

  /** The place of a clause that forced the variable, which it may or may not list. It lasts until the next call. */
  explain(variable: number): number {
    const reason = this.reasons[variable];
    if (reason >= 0) return reason;
    if ((reason & 1) === 1)
      return this.explainRow((-3 - reason) >> 1, this.forcedWeights[variable], this.places[variable]);
    const { data } = this.clauses;
    data[EXPLAINED + SIZE] = 1;
    data[EXPLAINED + HEADER] = (-2 - reason) >> 1;
    return EXPLAINED;
  }

  /** The number of terms that `explain` may have to read beyond a clause. */
  rowLengthBehind(variable: number): number {
    const reason = this.reasons[variable];
    const row = (-3 - reason) >> 1;
    return reason < DECIDED && (reason & 1) === 1 ? this.rows.starts[row + 1] - this.rows.starts[row] : 0;
  }

  private visitRows(literal: Literal): number {
    const { starts, heads, edges } = this.occurrences;
    const { slacks, rows } = this;
    let broken = -1;
    for (let arc = starts[literal]; arc < starts[literal + 1]; arc++) {
      const row = heads[arc];
      const slack = (slacks[row] -= rows.weights[edges[arc]]);
      if (slack < 0) broken = row;
      else if (broken < 0 && slack < rows.weights[rows.starts[row]]) this.force(row, literal, rows.weights[edges[arc]]);
    }
    this.work += WORK.literal + WORK.occurrence * (starts[literal + 1] - starts[literal]);
    return broken < 0 ? NO_CONFLICT : this.explainRow(broken, 0, this.trailLength);
  }

  /** Makes the literals false that no longer fit. The one that has just become true may be reason enough. */
  private force(row: number, cause = -1, causeWeight = 0): void {
    const { starts, literals, weights, limits } = this.rows;
    const slack = this.slacks[row];
    let at = starts[row];
    for (; at < starts[row + 1] && weights[at] > slack; at++) {
      if (this.values[literals[at]] !== FREE) continue;
      this.forcedWeights[literals[at] >> 1] = weights[at];
      this.assign(
        literals[at] ^ 1,
        cause >= 0 && causeWeight + weights[at] > limits[row] ? byLiteral(cause ^ 1) : byRow(row),
      );
    }
    this.work += WORK.member * (at - starts[row]);
  }

  /** The heaviest literals that were true before a place on the trail, until they pass the limit with one more weight. */
  private explainRow(row: number, weight: number, before: number): number {
    const { starts, literals, weights, limits } = this.rows;
    const { values, places } = this;
    const { data } = this.clauses;
    let [at, size] = [starts[row], 0];
    for (let room = limits[row] - weight; room >= 0; at++) {
      const literal = literals[at];
      if (values[literal] !== TRUE || places[literal >> 1] >= before) continue;
      data[EXPLAINED + HEADER + size++] = literal ^ 1;
      room -= weights[at];
    }
    data[EXPLAINED + SIZE] = size;
    this.work += WORK.clause + WORK.member * (at - starts[row]);
    return EXPLAINED;
  }

  private visitClauses(falsified: Literal): number {
    const { values } = this;
    const { data } = this.clauses;
    let { watches } = this;
    const start = this.watchStarts[falsified];
    const end = this.watchEnds[falsified];
    let conflict = NO_CONFLICT;
    let kept = start;
    let at = start;
    let work = 0;
    while (at < end && conflict === NO_CONFLICT) {
      const clause = (watches[kept++] = watches[at++]);
      const blocker = (watches[kept++] = watches[at++]);
      if (values[blocker] === TRUE) continue;
      if (clause === BINARY) {
        if (values[blocker] === FREE) this.assign(blocker, byLiteral(falsified));
        else conflict = this.explainPair(blocker, falsified);
        continue;
      }
      const first = clause + HEADER;
      const other = data[first] ^ data[first + 1] ^ falsified;
      watches[kept - 1] = other;
      work += WORK.clause;
      if (values[other] === TRUE) continue;
      const last = first + data[clause + SIZE];
      let next = first + 2;
      while (next < last && values[data[next]] === FALSE) next++;
      work += WORK.member * (next - first);
      if (next < last) {
        const watched = data[next];
        data[first] = other;
        data[first + 1] = watched;
        data[next] = falsified;
        kept -= 2;
        this.watch(watched, clause, other);
        watches = this.watches;
      } else if (values[other] === FREE) this.assign(other, clause);
      else conflict = clause;
    }
    this.work += work + WORK.watch * ((at - start) >> 1);
    while (at < end) watches[kept++] = watches[at++];
    this.watchEnds[falsified] = kept;
    return conflict;
  }

  private explainPair(first: Literal, second: Literal): number {
    const { data } = this.clauses;
    data[EXPLAINED + SIZE] = 2;
    data[EXPLAINED + TAG] = 0;
    data[EXPLAINED + HEADER] = first;
    data[EXPLAINED + HEADER + 1] = second;
    return EXPLAINED;
  }

  /** Gives each literal room for half as many watches again as it starts with. Returns the room in all. */
  private layOutWatches(): number {
    const { watchStarts, watchEnds, watchLimits } = this;
    const { data, length } = this.clauses;
    for (let clause = this.firstClause; clause < length; clause += HEADER + data[clause])
      for (let at = 0; at < 2 && data[clause + SIZE] > 1; at++) watchLimits[data[clause + HEADER + at]]++;
    for (let literal = 0; literal < watchLimits.length; literal++) {
      watchStarts[literal] = watchEnds[literal] = this.watchesEnd;
      watchLimits[literal] = this.watchesEnd += 2 * (watchLimits[literal] + (watchLimits[literal] >> 1));
    }
    return this.watchesEnd;
  }

  private attach(clause: number): void {
    const { data } = this.clauses;
    const size = data[clause + SIZE];
    if (size === 0) this.isRefuted = true;
    else if (size === 1) this.addUnit(data[clause + HEADER]);
    else {
      this.watch(data[clause + HEADER], size === 2 ? BINARY : clause, data[clause + HEADER + 1]);
      this.watch(data[clause + HEADER + 1], size === 2 ? BINARY : clause, data[clause + HEADER]);
    }
  }

  private watch(literal: Literal, clause: number, blocker: Literal): void {
    if (this.watchEnds[literal] === this.watchLimits[literal]) this.enlargeWatches(literal);
    const end = this.watchEnds[literal];
    this.watches[end] = clause;
    this.watches[end + 1] = blocker;
    this.watchEnds[literal] = end + 2;
  }

  /** Moves a literal's range to the end, with twice the room. */
  private enlargeWatches(literal: Literal): void {
    const start = this.watchStarts[literal];
    const length = this.watchEnds[literal] - start;
    const moved = this.watchesEnd;
    this.watchLimits[literal] = this.watchesEnd += 2 * length + 8;
    if (this.watchesEnd > this.watches.length) {
      const larger = new Int32Array(2 * this.watchesEnd);
      larger.set(this.watches);
      this.watches = larger;
    }
    this.watches.copyWithin(moved, start, start + length);
    this.watchStarts[literal] = moved;
    this.watchEnds[literal] = moved + length;
  }
}

function occurrencesIn({ starts, literals, limits }: Rows, variableCount: number): Graph {
  const pairs = new Int32Array(2 * literals.length);
  for (let row = 0; row < limits.length; row++)
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      pairs[2 * at] = literals[at];
      pairs[2 * at + 1] = row;
    }
  return graphOf(2 * variableCount, pairs, "forward");
}
