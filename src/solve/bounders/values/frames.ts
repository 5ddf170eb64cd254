/** A residual network in the memory of the kernels, with a stack of frames, each a node. kernels/records.ts has the layout. */
import { kernelsOf, makeRoom } from "../../../base/arena.js";
import bytes from "./kernel-bytes.js";
import { MOST_GAP, type Residual, type WholeRow } from "./residual.js";

type KernelName = "open" | "propagate" | "lastWork" | "lastCulprit";

/** In words of 32 bits, as is every place here. The kernels get bytes. */
const WORDS = { block: 8, header: 8, variable: 6, arc: 7, row: 6, member: 6 };
const [COUNT, DEGREE, STRENGTH] = [0, 3, 4];
const [FIRST_ARC, IS_IN_ROW] = [2, 5];
const DEAD = 2 ** 29;
/** A step of the kernels takes twice as long once the tables have outgrown the processor's cache. */
const STEP = { work: 1.3, cachedWords: 2 ** 19 };
/** 128 MB. */
const MOST_WORDS = 2 ** 25;
/** The share of the tables' strength that the rows get, to be divided by their members' weights. */
const STRENGTH_OF_ROWS = 0.3;

/** A thread has one memory, so a new stack ends the one before it. */
export class Frames {
  work = 0;
  private readonly frameWords: number;
  private readonly kernels = kernelsOf<KernelName>(bytes);
  private words: Int32Array;
  private used = 0;
  /** For each variable: the length of its lines, and the place of its domain in a frame. */
  private readonly lines: Int32Array;
  private readonly domains: Int32Array;
  /** Where frame 0 begins. */
  private readonly first: number;
  /** Frame 0 before any propagation. */
  private readonly start: Int32Array;

  constructor(readonly residual: Residual) {
    this.words = new Int32Array(this.kernels.memory.buffer);
    const { variables, pairs, rows } = residual;
    const lines = (this.lines = Int32Array.from(variables, ({ values }) => inBlocks(values.length)));
    let size = WORDS.header;
    const place = (count: number): number => (size += count) - count;
    this.domains = lines.map((line) => place(WORDS.header + 3 * line));
    const messages = pairs.map(({ earlier, later }) => place(lines[earlier] + lines[later]));
    const multipliers = place(inBlocks(rows.length));
    this.frameWords = size;

    const start = (this.start = new Int32Array(size));
    const records = this.reserve(WORDS.variable * variables.length);
    this.writeVariables(records, start);
    this.writeArcs(records, start, messages);
    const rowRecords = this.reserve(WORDS.row * rows.length);
    rows.forEach((row, at) => {
      this.writeRow(row, rowRecords + WORDS.row * at, records, multipliers + at);
      start[multipliers + at] = row.multiplier;
    });
    this.addStrengthOfRows(start);
    const scratch = this.reserve(2 * variables.length + 2);
    this.first = this.reserve(size);
    this.kernels.open(4 * records, variables.length, 4 * rowRecords, rows.length, 4 * scratch);
  }

  /** Begins a search, with no work done. */
  restart(): void {
    this.words.set(this.start, this.first);
    this.work = 0;
  }

  hasRoomAfter(frame: number): boolean {
    return this.first + (frame + 2) * this.frameWords <= MOST_WORDS;
  }

  /** Makes the next frame a copy of this one. */
  copy(frame: number): void {
    const { frameWords } = this;
    const start = this.first + frame * frameWords;
    if (start + frameWords === this.used) this.reserve(frameWords);
    this.words.copyWithin(start + frameWords, start, start + frameWords);
    this.work += 30 + frameWords / 8;
  }

  /** `changed` has lost values, or is −1. False if the bound passes the limit. */
  propagate(frame: number, limit: number, changed: number): boolean {
    const isOpen = this.kernels.propagate(4 * (this.first + frame * this.frameWords), limit, changed);
    this.work += (this.first > STEP.cachedWords ? 2 : 1) * STEP.work * this.kernels.lastWork();
    return isOpen !== 0;
  }

  /** The variable at which `propagate` has closed the node, or −1. */
  get culprit(): number {
    return this.kernels.lastCulprit();
  }

  /** Of a frame that is open. */
  boundOf(frame: number): number {
    return this.words[this.first + frame * this.frameWords];
  }

  /** The place that the functions below take. */
  domainOf(frame: number, variable: number): number {
    return this.first + frame * this.frameWords + this.domains[variable];
  }

  countOf(domain: number): number {
    return this.words[domain + COUNT];
  }

  /** The summed mean costs of the tables that join it to free variables, and its part in the rows. */
  strengthOf(domain: number): number {
    return this.words[domain + STRENGTH];
  }

  liveValue(domain: number, variable: number, at: number): number {
    return this.words[domain + WORDS.header + 2 * this.lines[variable] + at];
  }

  /** What taking the value would have added to the bound, at the variable's last visit. */
  regretOf(domain: number, variable: number, value: number): number {
    return this.words[domain + WORDS.header + this.lines[variable] + value];
  }

  remove(domain: number, value: number): void {
    this.words[domain + WORDS.header + value] = DEAD;
  }

  /** Returns the place, which holds whatever was there before. */
  private reserve(count: number): number {
    const place = this.used;
    this.used += inBlocks(count);
    if (this.used > this.words.length) {
      makeRoom(this.kernels, 1.5 * this.used * Int32Array.BYTES_PER_ELEMENT);
      this.words = new Int32Array(this.kernels.memory.buffer);
    }
    return place;
  }

  private writeVariables(records: number, start: Int32Array): void {
    this.residual.variables.forEach(({ costs }, variable) => {
      const [domain, line] = [this.domains[variable], this.lines[variable]];
      this.words.set([4 * domain, 4 * line, 0, 0, 0, 0], records + WORDS.variable * variable);
      start[domain + COUNT] = costs.length;
      start.fill(DEAD, domain + WORDS.header, domain + WORDS.header + line).set(costs, domain + WORDS.header);
      for (let value = 0; value < costs.length; value++) start[domain + WORDS.header + 2 * line + value] = value;
    });
  }

  private writeArcs(records: number, start: Int32Array, messages: readonly number[]): void {
    const { lines, domains } = this;
    const { variables, pairs } = this.residual;
    // The next free arc of each variable, to an earlier and to a later one.
    const [backward, forward] = [new Int32Array(lines.length), new Int32Array(lines.length)];
    for (const { earlier, later } of pairs) {
      forward[earlier]++;
      backward[later]++;
    }
    let next = this.reserve(2 * WORDS.arc * pairs.length);
    domains.forEach((domain, variable) => {
      start[domain + DEGREE] = backward[variable] + forward[variable];
      const middle = next + WORDS.arc * backward[variable];
      const end = middle + WORDS.arc * forward[variable];
      this.words.set([4 * next, 4 * middle, 4 * end], records + WORDS.variable * variable + FIRST_ARC);
      [backward[variable], forward[variable], next] = [next, middle, end];
    });
    pairs.forEach(({ earlier, later, costs }, at) => {
      const [height, width] = [variables[earlier].values.length, variables[later].values.length];
      const [across, down] = [this.reserve(width * lines[earlier]), this.reserve(height * lines[later])];
      const { words } = this;
      words.fill(0, across, this.used);
      let sum = 0;
      for (let a = 0; a < height; a++)
        for (let b = 0; b < width; b++) {
          const cost =
            (words[across + b * lines[earlier] + a] =
            words[down + a * lines[later] + b] =
              costs[a * width + b]);
          sum += Math.min(cost, MOST_GAP / 2);
        }
      const strength = Math.ceil(sum / costs.length / 2 ** 10);
      const write = (arc: number, other: number, own: number, theirs: number, table: number, twin: number): void => {
        const places = [records + WORDS.variable * other, domains[other], own, theirs, table, twin];
        for (let field = 0; field < places.length; field++) words[arc + field] = 4 * places[field];
        words[arc + places.length] = strength;
        start[domains[other] + STRENGTH] += strength;
      };
      const [toEarlier, toLater] = [messages[at], messages[at] + lines[earlier]];
      write(forward[earlier], later, toEarlier, toLater, across, backward[later]);
      write(backward[later], earlier, toLater, toEarlier, down, forward[earlier]);
      forward[earlier] += WORDS.arc;
      backward[later] += WORDS.arc;
    });
  }

  private addStrengthOfRows(start: Int32Array): void {
    const { domains } = this;
    const ranges = new Float64Array(domains.length);
    for (const { members, weights } of this.residual.rows)
      weights.forEach((own, at) => (ranges[members[at]] += highestOf(own) + highestOf(own.map((weight) => -weight))));
    const ofTables = domains.reduce((sum, domain) => sum + start[domain + STRENGTH], 0);
    const perWeight = (STRENGTH_OF_ROWS * Math.max(ofTables, 2 ** 10)) / ranges.reduce((sum, range) => sum + range, 1);
    domains.forEach((domain, variable) => (start[domain + STRENGTH] += perWeight * ranges[variable]));
  }

  private writeRow(
    { members, weights, lower, upper }: WholeRow,
    row: number,
    records: number,
    multiplier: number,
  ): void {
    const first = this.reserve(WORDS.member * members.length);
    let heaviest = 1;
    members.forEach((variable, at) => {
      const own = weights[at];
      const [record, line] = [records + WORDS.variable * variable, this.reserve(own.length)];
      const from = Math.max(0, own.findIndex(Boolean));
      const to = own.findLastIndex(Boolean) + 1;
      this.words.set(own, line);
      this.words.set(
        [4 * record, 4 * this.domains[variable], 4 * line, from, to, own.length],
        first + WORDS.member * at,
      );
      this.words[record + IS_IN_ROW] = 1;
      for (const weight of own) heaviest = Math.max(heaviest, Math.abs(weight));
    });
    const end = first + WORDS.member * members.length;
    this.words.set([lower, upper, 4 * first, 4 * end, 4 * multiplier, MOST_GAP / heaviest], row);
  }
}

function highestOf(numbers: Int32Array): number {
  return numbers.reduce((most, own) => Math.max(most, own));
}

function inBlocks(count: number): number {
  return WORDS.block * Math.ceil(count / WORDS.block);
}
