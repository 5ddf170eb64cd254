/**
 * Depth-first search of a residual network, with soft arc consistency at each node. A branch gives a variable its best
 * value with those that act like it, or else the others. It goes to the variable with the strongest open tables for each
 * value left. Failures add to that only if they are sudden, with much of the root's gap still open. Those mark the core
 * of a hard network, and the others only where the gap happened to run out.
 */
import type { ExchangeableLabels } from "../../network/labels.js";
import type { Network } from "../../network/network.js";
import { assign, exclude, NONE, pointOf } from "../../network/variables.js";
import type { Child, NodeView, Verdict } from "../../search/bounder.js";
import type { Decisions } from "../../search/decisions.js";
import type { Frames } from "./frames.js";
import type { Likeness } from "./likeness.js";
import type { Residual } from "./residual.js";

/** With so many values left, a branch takes those that are nearer to the best than this share of the farthest. */
const SPLIT = { values: 8, nearness: 0.5 };
/** So many sudden failures double a variable's score. */
const FAILURES_TO_DOUBLE = 10;
const WORK = { node: 400, variable: 6, betweenChecks: 1e6 };

export interface Subtree {
  readonly network: Network;
  readonly frames: Frames;
  readonly likeness: Likeness;
  /** Missing where symmetry must not be used. */
  readonly labels: ExchangeableLabels | undefined;
  /** A value for each of the network's variables, right for those that are not free. It is overwritten. */
  readonly values: Int32Array;
  /** For each of the network's variables, its sudden failures. It is added to. */
  readonly failures: Float32Array;
  /** No point that costs more is wanted. */
  readonly ceiling: number;
  readonly rootBound: number;
}

interface Branch {
  readonly variable: number;
  /** The values of each child, in the order of search. The second may have none. */
  readonly sides: readonly (readonly number[])[];
  readonly live: readonly number[];
  /** The first child's part of the subtree. */
  readonly share: number;
  /** The label that each child uses, or −1. */
  readonly used: readonly number[];
  /** The frame of the node. The first child has the next one, and the second takes this over. */
  readonly frame: number;
  readonly bound: number;
  side: number;
  /** When the present child began. */
  work: number;
}

export class SubtreeSearch {
  private readonly frames: Frames;
  private readonly residual: Residual;
  private readonly path: Branch[] = [];
  /** How many branches on the path have given out each label. */
  private readonly uses: Int32Array;
  private limit = 0;
  private checkedAt = 0;
  /** It is branched on until it has a value that does not fail (Lecoutre, Saïs, Tabary and Vidal). */
  private lastConflict = -1;

  constructor(
    private readonly subtree: Subtree,
    private readonly node: NodeView,
  ) {
    this.frames = subtree.frames;
    this.residual = subtree.frames.residual;
    this.uses = new Int32Array(subtree.labels?.size ?? 0);
    this.updateLimit();
  }

  /** The verdict has no fixings and no warm start. */
  run(given: number): Verdict {
    const { frames, path, node } = this;
    frames.restart();
    let budget = given;
    let frame = 0;
    /** The last point that turned out to be worse than the residual says. */
    let misleading: Uint8Array | undefined;
    for (let isOpen = frames.propagate(0, this.limit, -1); ;) {
      const variable = isOpen ? this.chooseVariable(frame) : -1;
      if (variable >= 0) {
        path.push(this.branchOn(frame, variable));
        if (frames.work > 2 * budget || !frames.hasRoomAfter(frame)) return { ...this.handBack(), point: misleading };
        frames.copy(frame++);
      } else {
        if (isOpen) {
          const point = this.pointAt(frame);
          if (!node.settle(point)) return { bound: this.residual.base, point, work: frames.work };
          this.updateLimit();
          if (frames.boundOf(frame) <= this.limit) [misleading, budget] = [point, budget / 2];
        }
        const branch = this.backtrack();
        if (branch === undefined) return { bound: Infinity, work: frames.work };
        // Each open node costs a dual ascent, so the search ends where they are large: after a large subtree.
        const isSpent = frames.work > budget && (frames.work - branch.work > budget / 8 || frames.work > 2 * budget);
        if (isSpent || this.isOver()) return { ...this.handBack(), point: misleading };
        frame = branch.frame;
      }
      isOpen = this.enter(frame, path[path.length - 1]);
    }
  }

  private isOver(): boolean {
    if (this.frames.work < this.checkedAt + WORK.betweenChecks) return false;
    this.checkedAt = this.frames.work;
    return this.node.isOver();
  }

  /** One unit more than the cutoff allows for the rounding of the subtraction. */
  private updateLimit(): void {
    const { base, unit } = this.residual;
    this.limit = Math.max(-1, Math.floor((Math.min(this.node.cutoff, this.subtree.ceiling) - base) / unit) + 1);
  }

  /** Goes to the branch's present child. False if that is closed. */
  private enter(frame: number, branch: Branch): boolean {
    const { frames } = this;
    const { variable, sides, live, used, side } = branch;
    const domain = frames.domainOf(frame, variable);
    const kept = sides[side];
    for (let at = 0, next = 0; at < live.length; at++) {
      if (next < kept.length && live[at] === kept[next]) next++;
      else frames.remove(domain, live[at]);
    }
    if (used[side] >= 0) this.uses[used[side]]++;
    branch.work = frames.work;
    frames.work += WORK.node;
    const isOpen = frames.propagate(frame, this.limit, variable);
    if (!isOpen) this.noteFailure(branch);
    else if (kept.length === 1 && variable === this.lastConflict) this.lastConflict = -1;
    return isOpen;
  }

  /** It counts for the variable of the branch, and for the one at which the bound passed the limit. */
  private noteFailure({ variable, bound, side }: Branch): void {
    const { failures, rootBound } = this.subtree;
    const { base, unit, variables } = this.residual;
    const { culprit } = this.frames;
    const open = (this.limit + 1 - bound) / (this.limit + 1 + Math.max(0, base - rootBound) / unit);
    if (!(open > 0)) return;
    failures[variables[variable].source] += open * open * open;
    if (culprit >= 0 && variables[culprit].source >= 0) failures[variables[culprit].source] += open * open * open;
    if (side === 0 && open > 0.5) this.lastConflict = variable;
  }

  /** Turns to the second child of the deepest branch that has one worth trying, and returns that branch. */
  private backtrack(): Branch | undefined {
    const { path } = this;
    for (; path.length > 0; path.pop()) {
      const branch = path[path.length - 1];
      if (branch.used[branch.side] >= 0) this.uses[branch.used[branch.side]]--;
      if (branch.side++ === 0 && branch.sides[1].length > 0 && branch.bound <= this.limit) return branch;
    }
    return undefined;
  }

  /** −1 if only hidden variables are free. */
  private chooseVariable(frame: number): number {
    const { frames, lastConflict } = this;
    const { failures } = this.subtree;
    const { variables } = this.residual;
    if (lastConflict >= 0 && frames.countOf(frames.domainOf(frame, lastConflict)) > 1) return lastConflict;
    let best = -1;
    let highest = -1;
    for (let variable = 0; variable < variables.length && variables[variable].source >= 0; variable++) {
      const domain = frames.domainOf(frame, variable);
      const count = frames.countOf(domain);
      if (count === 1) continue;
      const score =
        ((1 + frames.strengthOf(domain)) * (FAILURES_TO_DOUBLE + failures[variables[variable].source])) / count;
      if (score > highest) {
        best = variable;
        highest = score;
      }
    }
    frames.work += WORK.variable * variables.length;
    return best;
  }

  private branchOn(frame: number, variable: number): Branch {
    const { frames, uses } = this;
    const { network, labels } = this.subtree;
    const { source, values } = this.residual.variables[variable];
    const domain = frames.domainOf(frame, variable);
    const live: number[] = [];
    for (let at = 0; at < frames.countOf(domain); at++) live.push(frames.liveValue(domain, variable, at));
    const regretOf = (value: number): number => frames.regretOf(domain, variable, value);
    // No decision takes away NONE, so the branch is on another value.
    let [none, best] = [-1, -1];
    for (const value of live) {
      if (network.binaryOf[network.first[source] + values[value]] === NONE) none = value;
      else if (best < 0 || regretOf(value) < regretOf(best)) best = value;
    }

    const label = network.sizes[source] === labels?.size ? values[best] : -1;
    const taken = label < 0 && none < 0 && live.length >= SPLIT.values ? this.valuesLike(variable, best, live) : [best];
    // Of the labels that the path has not told apart, one stands for all.
    const isAlike = (other: number): boolean =>
      label >= 0 && uses[label] + uses[other] === 0 && labels?.classOf[other] === labels?.classOf[label];
    const others = live.filter((value) => !taken.includes(value) && !isAlike(values[value]));
    const isNoneFirst = none >= 0 && regretOf(none) < regretOf(best) && others.length > 0;
    const sides = isNoneFirst ? [others, taken] : [taken, others];
    const used = isNoneFirst ? [-1, label] : [label, -1];
    const bound = frames.boundOf(frame);
    // A value's subtree shrinks steeply with the part of the gap that it uses up.
    const sizeOf = (sum: number, value: number): number => {
      const left = Math.max(0.1, 1 - regretOf(value) / (this.limit + 1 - bound));
      return sum + left * left * left;
    };
    const first = sides[0].reduce(sizeOf, 0);
    const share = first / sides[1].reduce(sizeOf, first);
    return { variable, sides, live, share, used, frame, bound, side: 0, work: frames.work };
  }

  private valuesLike(variable: number, best: number, live: readonly number[]): number[] {
    const { network, likeness } = this.subtree;
    const { source, values } = this.residual.variables[variable];
    const distances = likeness.distancesOf(source);
    if (distances === undefined) return [best];
    const start = values[best] * network.sizes[source];
    const farthest = live.reduce((most, value) => Math.max(most, distances[start + values[value]]), 0);
    return live.filter((value) => value === best || distances[start + values[value]] < SPLIT.nearness * farthest);
  }

  private pointAt(frame: number): Uint8Array {
    const { frames } = this;
    const { network, values } = this.subtree;
    this.residual.variables.forEach(({ source, values: own }, variable) => {
      if (source >= 0) values[source] = own[frames.liveValue(frames.domainOf(frame, variable), variable, 0)];
    });
    frames.work += 10 * network.ownerOf.length;
    return pointOf(network, values);
  }

  /** The last branch's present child, and the second children beside the path, the deepest first. */
  private handBack(): Verdict {
    const { path, frames } = this;
    const { base, unit } = this.residual;
    const children: Child[] = [];
    const trunk: Decisions = [];
    let share = 1;
    for (const branch of path) {
      const bound = base + unit * branch.bound;
      if (branch.side === 0 && branch.sides[1].length > 0)
        children.push({ decisions: this.decide(trunk.slice(), branch, 1), bound, share: share * (1 - branch.share) });
      share *= branch.side === 0 ? branch.share : 1 - branch.share;
      this.decide(trunk, branch, branch.side);
      if (branch === path.at(-1)) children.push({ decisions: trunk, bound, share });
      frames.work += 200 + 5 * trunk.length;
    }
    return { bound: base + unit * path[0].bound, children: children.reverse(), work: frames.work };
  }

  private decide(list: Decisions, { variable, sides }: Branch, side: number): Decisions {
    const { network } = this.subtree;
    const { source, values } = this.residual.variables[variable];
    const kept = sides[side];
    if (kept.length === 1) return assign(list, network, source, values[kept[0]]);
    values.forEach((value, at) => kept.includes(at) || exclude(list, network, source, value));
    return list;
  }
}
