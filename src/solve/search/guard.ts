/**
 * Checks each deduction against known optima, as SCIP's debug solution does. It throws at the first fixing, bound,
 * cut, branch or pruned node that excludes the last of them from a node, while the cutoff still wants them.
 */
import { evaluateObjective, FEASIBILITY_TOLERANCE } from "../../model/evaluate.js";
import { constraintTitle, type Model } from "../../model/model.js";
import type { Incumbent } from "../incumbent.js";
import type { Child } from "./bounder.js";
import type { SplitCore } from "./core.js";
import { holdAt, type Decisions } from "./decisions.js";
import { NEW_LINK, type Domains } from "./domains.js";

/** Plain data, for tests. */
export interface KnownOptima {
  /** Of the model that is searched. */
  readonly points: readonly Float64Array[];
  /** True if there is no other. Otherwise symmetry and dominance may exclude them all. */
  readonly isComplete: boolean;
}

export class Guard {
  /** The optima that the present node holds, in the kernel's variables. */
  private held: readonly Float64Array[] = [];
  private readonly points: readonly Float64Array[];
  private readonly value: number;
  private readonly model: Model;

  constructor(
    private readonly optima: KnownOptima,
    { extended, steps }: SplitCore,
    private readonly domains: Domains,
    private readonly incumbent: Incumbent,
    private readonly method: string,
  ) {
    this.model = extended;
    const values = optima.points.map((point) => evaluateObjective(incumbent.model, point));
    this.value = values.reduce((most, value) => Math.max(most, value), -Infinity);
    this.points = optima.points.map((point) => {
      const whole = new Float64Array(extended.variables.lower.length);
      whole.set(point);
      for (const [integer, own] of steps)
        own.forEach((step, at) => (whole[step] = Number(point[integer] > extended.variables.lower[integer] + at)));
      return whole;
    });
  }

  /** A node begins: the present domains, with these decisions. */
  enter(decisions: Decisions): void {
    this.held = this.points.filter((point) => this.isInside(point) && holdAt(decisions, point));
  }

  /** Nothing more is claimed of the node. */
  leave(): void {
    this.held = [];
  }

  allowDominance(): void {
    if (!this.optima.isComplete) this.leave();
  }

  /**
   * After fixings and their propagation. `isFeasible` is false if those left no point. Fixings that claim no dominance
   * must keep every optimum, since they are spread over orbits and shared between trees.
   */
  checkDomains(isFeasible: boolean, keepsAllOptima: boolean): void {
    const isLeft = (point: Float64Array): boolean => isFeasible && this.isInside(point);
    const lost = this.held.find((point) => !isLeft(point));
    if (lost === undefined) return;
    this.keep(
      (point) => !keepsAllOptima && isLeft(point),
      () => this.firstChangeAgainst(lost),
    );
  }

  checkBound(bound: number): void {
    const room = FEASIBILITY_TOLERANCE * Number(this.model.variables.kinds.includes("continuous"));
    this.keep(
      () => bound <= this.value + (room + 4 * Number.EPSILON) * Math.max(1, Math.abs(this.value)),
      () => `the bound ${bound}`,
    );
  }

  /** With no children, the node is done with. */
  checkChildren(children: readonly Child[]): void {
    const holder = children.find(({ decisions }) => this.held.some((point) => holdAt(decisions, point)));
    this.keep(
      () => holder !== undefined,
      () => (children.length === 0 ? "pruning a node" : "a branch"),
    );
    if (holder?.bound !== undefined) this.checkBound(holder.bound);
  }

  private keep(isKept: (point: Float64Array) => boolean, deduction: () => string): void {
    const kept = this.held.filter(isKept);
    if (this.held.length > 0 && kept.length === 0 && this.value <= this.incumbent.cutoff)
      throw new Error(`guard: in ${this.method}, ${deduction()} excludes the known optimum ${this.value}`);
    this.held = kept;
  }

  private isInside(point: Float64Array): boolean {
    const isLinked = this.domains.links.every(
      ({ variable, other, isOpposite }) => (point[variable] !== point[other]) === isOpposite,
    );
    return isLinked && point.every((_, variable) => this.allows(point, variable));
  }

  private allows(point: Float64Array, variable: number): boolean {
    const value = point[variable];
    const isContinuous = this.model.variables.kinds[variable] === "continuous";
    const room = isContinuous ? FEASIBILITY_TOLERANCE * Math.max(1, Math.abs(value)) : 0;
    return this.domains.lower[variable] - room <= value && value <= this.domains.upper[variable] + room;
  }

  private firstChangeAgainst(point: Float64Array): string {
    const { changes, reasons, mark } = this.domains;
    const at = changes.slice(0, mark).findIndex((change) => change !== NEW_LINK && !this.allows(point, change >> 1));
    if (at < 0) return "a fixing";
    const source = reasons[at] >= 0 ? constraintTitle(this.model, reasons[at]) : "the bounder";
    return `the fixing of ${this.model.variables.names[changes[at] >> 1]} by ${source}`;
  }
}
