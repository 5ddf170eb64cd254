/** Predicts the work that a proof still needs, on the rule that each doubling of the work raises the bound by as much. */

export class BoundTrend {
  /** At about each fourth root of 2 in work. */
  private readonly marks: { work: number; bound: number }[] = [];
  private last = { work: 0, bound: -Infinity };

  get bound(): number {
    return this.last.bound;
  }

  note(work: number, bound: number): void {
    this.last = { work, bound: Math.max(bound, this.bound) };
    if (this.bound > -Infinity && work >= 2 ** 0.25 * (this.marks.at(-1)?.work ?? 0)) this.marks.push(this.last);
  }

  /** Before there is a trend, a gap k times the best one is taken to need k doublings. */
  remaining(cutoff: number, bestBound: number): number {
    const { work, bound } = this.last;
    const gap = cutoff - bound;
    if (!(gap < Infinity)) return Infinity;
    if (gap <= 0) return 0;
    const earlier = this.marks.findLast((mark) => mark.work <= work / 2);
    const gainPerDoubling = earlier ? (bound - earlier.bound) / Math.log2(work / earlier.work) : cutoff - bestBound;
    return work * (2 ** (gap / Math.max(0, gainPerDoubling)) - 1);
  }
}
