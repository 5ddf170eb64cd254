/**
 * Chooses a large part of a factor graph that elimination can solve with small tables. The variable with the smallest
 * bucket is eliminated next. If even that bucket is too large, variables in it are fixed until it fits. With the
 * smallest tables the part is a forest, as with Hamze and de Freitas; with larger ones it is made of patches of a grid.
 */
import { IntList } from "../../../base/growable.js";
import type { Random } from "../../../base/random.js";
import type { Meter } from "../../../base/meter.js";
import type { FactorGraph } from "./factor-graph.js";

/** Bucket k eliminates order[k] from its members, and leaves a message. That is the k-th factor after the graph's own. */
export interface NarrowPart {
  readonly order: Int32Array;
  readonly isFixed: Uint8Array;
  readonly memberStarts: Int32Array;
  readonly members: Int32Array;
  /** The graph's, and then the messages'. These may hold variables that were fixed later. */
  readonly starts: Int32Array;
  readonly scopes: Int32Array;
}

/** A table's width is the logarithm of its entries, counted in so many steps for each doubling. */
const STEPS = 4;
const WIDEST = 255 * STEPS;
/** All messages are kept until the end. Beyond so many entries in all, the rest of the part gets smaller tables. */
const MOST_ENTRIES = 2 ** 23;
const WORK = { variable: 150, slot: 22 };
const END = -1;

/** No bucket has more than about 2^bits entries, unless it has one variable alone. */
export function narrowPart(graph: FactorGraph, bits: number, random: Random, meter: Meter): NarrowPart {
  const planner = new Planner(graph, random);
  const part = planner.plan(STEPS * bits);
  meter.work += WORK.variable * graph.sizes.length + WORK.slot * planner.slotsRead;
  return part;
}

class Planner {
  slotsRead = 0;
  private readonly widths: Int32Array;
  private readonly isDone: Uint8Array;
  private readonly isUsed: Uint8Array;
  private readonly starts = new IntList();
  private readonly scopes = new IntList();
  /** Each variable's slots are a linked list, from which those of used factors drop out. */
  private readonly firstSlot: Int32Array;
  private readonly nextSlot = new IntList();
  private readonly factorOf = new IntList();
  /** At most the width of each variable's bucket. The true width is worked out only when its turn comes. */
  private readonly keys: Int32Array;
  /** The variables with one key are a doubly linked ring through the node `variables + key`. */
  private readonly before: Int32Array;
  private readonly after: Int32Array;
  private leastKey = 0;
  /** The variable that was last scanned, and then its neighbours. */
  private readonly bucket: Int32Array;
  private bucketSize = 0;
  private readonly seenAt: Int32Array;
  private scans = 0;

  constructor(
    { sizes, starts, scopes }: FactorGraph,
    private readonly random: Random,
  ) {
    const count = sizes.length;
    this.widths = new Int32Array(count);
    this.isDone = new Uint8Array(count);
    this.isUsed = new Uint8Array(starts.length + count);
    this.firstSlot = new Int32Array(count).fill(END);
    this.keys = new Int32Array(count);
    this.bucket = new Int32Array(count);
    this.seenAt = new Int32Array(count);
    this.before = new Int32Array(count + WIDEST + 1);
    for (let node = 0; node < this.before.length; node++) this.before[node] = node;
    this.after = this.before.slice();
    for (const list of [this.scopes, this.nextSlot, this.factorOf]) list.reserve(3 * scopes.length);
    this.starts.reserve(starts.length + count);
    this.starts.push(0);
    for (let factor = 1; factor < starts.length; factor++) this.addFactor(scopes, starts[factor - 1], starts[factor]);
    const shuffled = this.bucket;
    for (let variable = 0; variable < count; variable++) {
      this.widths[variable] = sizes[variable] === 2 ? STEPS : Math.round(STEPS * Math.log2(sizes[variable]));
      const at = random.below(variable + 1);
      shuffled[variable] = shuffled[at];
      shuffled[at] = variable;
    }
    for (let at = 0; at < count; at++) this.setKey(shuffled[at], 0);
  }

  plan(widest: number): NarrowPart {
    const { keys, widths, bucket, isUsed, after } = this;
    const count = keys.length;
    const isFixed = new Uint8Array(count);
    const [order, members, memberStarts] = [new IntList(), new IntList(), new IntList()];
    memberStarts.push(0);
    for (let left = count, entries = 0; left > 0;) {
      while (after[count + this.leastKey] >= count) this.leastKey++;
      let variable = after[count + this.leastKey];
      let width = this.scan(variable);
      if (width > keys[variable]) {
        this.setKey(variable, width);
        continue;
      }
      if (width > widest && this.bucketSize > 1) {
        variable = this.variableToFix();
        isFixed[variable] = 1;
        this.scan(variable);
        width = 0;
      } else {
        for (let slot = this.firstSlot[variable]; slot !== END; slot = this.nextSlot.data[slot]) {
          members.push(this.factorOf.data[slot]);
          isUsed[this.factorOf.data[slot]] = 1;
        }
        memberStarts.push(members.length);
        order.push(variable);
        this.addFactor(bucket, 1, this.bucketSize);
        entries += 1 << Math.ceil((width - widths[variable]) / STEPS);
        if (entries > MOST_ENTRIES) [entries, widest] = [entries / 2, widest / 2];
      }
      for (let at = 1; at < this.bucketSize; at++)
        this.setKey(bucket[at], Math.max(0, Math.max(keys[bucket[at]], width) - widths[variable]));
      this.unlink(variable);
      this.isDone[variable] = 1;
      left--;
    }
    const [starts, scopes] = [this.starts.view(), this.scopes.view()];
    return { order: order.view(), isFixed, memberStarts: memberStarts.view(), members: members.view(), starts, scopes };
  }

  /** Fixing a variable with many neighbours frees the most, but each must have its chance to move. */
  private variableToFix(): number {
    const { bucket, keys, random } = this;
    const one = bucket[random.below(this.bucketSize)];
    const other = bucket[random.below(this.bucketSize)];
    return keys[other] > keys[one] ? other : one;
  }

  /** Fills `bucket`, and returns its width. */
  private scan(variable: number): number {
    const { bucket, seenAt, isDone, isUsed, widths, firstSlot } = this;
    const starts = this.starts.data;
    const scopes = this.scopes.data;
    const nextSlot = this.nextSlot.data;
    const factorOf = this.factorOf.data;
    const scan = (seenAt[variable] = ++this.scans);
    let size = 1;
    let width = widths[variable];
    bucket[0] = variable;
    for (let slot = firstSlot[variable], last = END; slot !== END; slot = nextSlot[slot]) {
      const factor = factorOf[slot];
      if (isUsed[factor] === 1) {
        if (last === END) firstSlot[variable] = nextSlot[slot];
        else nextSlot[last] = nextSlot[slot];
        continue;
      }
      last = slot;
      this.slotsRead += starts[factor + 1] - starts[factor];
      for (let at = starts[factor]; at < starts[factor + 1]; at++) {
        const other = scopes[at];
        if (seenAt[other] === scan || isDone[other] === 1) continue;
        seenAt[other] = scan;
        bucket[size++] = other;
        width += widths[other];
      }
    }
    this.bucketSize = size;
    return Math.min(width, WIDEST);
  }

  private addFactor(variables: Int32Array, start: number, end: number): void {
    const { scopes, starts, firstSlot } = this;
    for (let at = start; at < end; at++) {
      this.nextSlot.push(firstSlot[variables[at]]);
      firstSlot[variables[at]] = scopes.length;
      scopes.push(variables[at]);
      this.factorOf.push(starts.length - 1);
    }
    starts.push(scopes.length);
    this.slotsRead += end - start;
  }

  private setKey(variable: number, key: number): void {
    const { before, after } = this;
    const ring = this.keys.length + key;
    this.unlink(variable);
    after[variable] = after[ring];
    before[variable] = ring;
    before[after[ring]] = variable;
    after[ring] = variable;
    this.keys[variable] = key;
    if (key < this.leastKey) this.leastKey = key;
  }

  private unlink(variable: number): void {
    const { before, after } = this;
    after[before[variable]] = after[variable];
    before[after[variable]] = before[variable];
  }
}
