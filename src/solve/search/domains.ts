/** The bounds that each variable has left and the links between binaries, with a trail that undoes them and says why. */
import type { Variables } from "../../model/model.js";
import { AT_LEAST, AT_MOST, OPPOSITE, type Decisions, type Link } from "./decisions.js";
import type { Box } from "./ranges.js";

/** The number of the row that forced a change, or one of the constants below. */
export type Reason = number;
export const [BY_BRANCH, BY_BOUNDER, BY_LINK]: readonly Reason[] = [-1, -2, -3];

/** In place of a change on the trail. */
export const NEW_LINK = -1;

export class Domains implements Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly links: Link[] = [];
  /** The trail: 2·variable where its lower bound rose, one more where its upper bound fell, or NEW_LINK. */
  readonly changes: number[] = [];
  readonly reasons: Reason[] = [];
  /** The length of the trail. The arrays keep what lies beyond it. */
  mark = 0;
  private readonly oldBounds: number[] = [];
  private readonly linksOf = new Map<number, Link[]>();

  constructor({ lower, upper }: Variables) {
    this.lower = lower.slice();
    this.upper = upper.slice();
  }

  isFree(variable: number): boolean {
    return this.lower[variable] < this.upper[variable];
  }

  /** Like all that narrow a domain, it returns false if no value would be left. */
  raiseLower(variable: number, value: number, reason: Reason): boolean {
    if (!(value > this.lower[variable])) return true;
    if (value > this.upper[variable]) return false;
    this.record(2 * variable, this.lower[variable], reason);
    this.lower[variable] = value;
    return this.links.length === 0 || this.followLinks(variable);
  }

  reduceUpper(variable: number, value: number, reason: Reason): boolean {
    if (!(value < this.upper[variable])) return true;
    if (value < this.lower[variable]) return false;
    this.record(2 * variable + 1, this.upper[variable], reason);
    this.upper[variable] = value;
    return this.links.length === 0 || this.followLinks(variable);
  }

  fix(variable: number, value: number, reason: Reason): boolean {
    return this.raiseLower(variable, value, reason) && this.reduceUpper(variable, value, reason);
  }

  apply(decisions: Decisions, reason: Reason): boolean {
    for (let at = 0; at < decisions.length; at += 2) {
      const kind = decisions[at] & 3;
      const variable = decisions[at] >> 2;
      const operand = decisions[at + 1];
      let holds: boolean;
      if (kind === AT_MOST) holds = this.reduceUpper(variable, operand, reason);
      else if (kind === AT_LEAST) holds = this.raiseLower(variable, operand, reason);
      else holds = this.addLink({ variable, other: operand, isOpposite: kind === OPPOSITE }, reason);
      if (!holds) return false;
    }
    return true;
  }

  undoTo(mark: number): void {
    const { changes, oldBounds } = this;
    while (this.mark > mark) {
      const change = changes[--this.mark];
      if (change === NEW_LINK) this.removeLastLink();
      else ((change & 1) === 0 ? this.lower : this.upper)[change >> 1] = oldBounds[this.mark];
    }
  }

  private record(change: number, oldBound: number, reason: Reason): void {
    this.changes[this.mark] = change;
    this.oldBounds[this.mark] = oldBound;
    this.reasons[this.mark++] = reason;
  }

  private addLink(link: Link, reason: Reason): boolean {
    this.record(NEW_LINK, 0, reason);
    this.links.push(link);
    const ends = [link.variable, link.other];
    for (const end of ends) this.linksOf.set(end, [...(this.linksOf.get(end) ?? []), link]);
    return ends.every((end) => this.isFree(end) || this.followLinks(end));
  }

  private removeLastLink(): void {
    const [{ variable, other }] = this.links.splice(-1);
    for (const end of [variable, other]) this.linksOf.get(end)?.pop();
  }

  /** Fixes all that is linked to a fixed binary. */
  private followLinks(first: number): boolean {
    const { lower, upper } = this;
    for (let pending = [first], fixed; (fixed = pending.pop()) !== undefined;) {
      for (const link of this.linksOf.get(fixed) ?? []) {
        const other = link.variable + link.other - fixed;
        const value = link.isOpposite ? 1 - lower[fixed] : lower[fixed];
        if (this.isFree(other)) {
          this.record(2 * other + 1 - value, 1 - value, BY_LINK);
          lower[other] = upper[other] = value;
          pending.push(other);
        } else if (lower[other] !== value) return false;
      }
    }
    return true;
  }
}
