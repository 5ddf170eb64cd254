/** What one thread keeps for a search between its batches: the core, the bounder's relaxation, and the propagated root. */
import { constraintBody, isLinear, variableCount, type Model } from "../../model/model.js";
import { ZERO } from "../../model/polynomial.js";
import { precisionOf } from "../../model/precision.js";
import { ASYMMETRIC, symmetryOf, type Symmetry } from "../symmetry/symmetry.js";
import type { Relaxation } from "./bounder.js";
import { influenceIn } from "./branching.js";
import { branchedRows, coupledVariables, hasCompoundRest, isShortRow, leastOfRest, type SplitCore } from "./core.js";
import { atLeast, atMost, type Decisions, type Link } from "./decisions.js";
import { BY_BRANCH, Domains, NEW_LINK } from "./domains.js";
import { Orbits } from "./orbits.js";
import { Propagator } from "./propagator.js";
import type { Box } from "./ranges.js";

export class Kernel {
  readonly domains: Domains;
  readonly propagator: Propagator;
  readonly influence: Float64Array;
  /** How far the relaxation's bounds may be too high. */
  readonly rounding: number;
  /** The domains in the core's variables. */
  readonly coreBox: Box;
  private readonly isCompound: boolean;
  /** The core's variables that its foreign parts depend on, and the rows among those parts that are branched on. */
  private readonly coupled: readonly number[];
  private readonly foreign: Propagator | undefined;
  /** The core's number for each of the kernel's variables, where they differ. */
  private readonly numbers: Map<number, number> | undefined;
  private knownOrbits: Orbits | undefined;

  constructor(
    model: Model,
    readonly core: SplitCore,
    readonly relaxation: Relaxation,
    isOnBinaries: boolean,
    private readonly usesSymmetry: boolean,
  ) {
    const { extended, variables, foreignRows } = core;
    this.domains = new Domains(extended.variables);
    const foreign = new Set(foreignRows);
    // A bounder that has taken a long row with products does better with it than ranges can.
    const rows = [...extended.constraints.lower.keys()].filter(
      (row) =>
        !isOnBinaries || foreign.has(row) || isShortRow(extended, row) || isLinear(constraintBody(extended, row)),
    );
    this.propagator = new Propagator(extended, this.domains, rows);
    this.influence = influenceIn(extended);
    this.rounding = relaxation.rounding ?? precisionOf(core.model).rounding;
    this.isCompound = hasCompoundRest(core);
    const coupled = coupledVariables(core, model);
    this.coupled = [...core.model.variables.kinds.keys()].filter((at) => coupled.has(this.variableAt(at)));
    if (this.coupled.length > 0) this.foreign = new Propagator(extended, this.domains, branchedRows(core, model));
    this.numbers = variables && new Map(Array.from(variables, (variable, at) => [variable, at]));
    const size = variableCount(core.model);
    this.coreBox = variables ? { lower: new Float64Array(size), upper: new Float64Array(size) } : this.domains;
  }

  get work(): number {
    return this.propagator.work + (this.foreign?.work ?? 0) + (this.knownOrbits?.work ?? 0);
  }

  /** Of the kernel's own model, so it holds whatever the core lacks. It is sought when first asked for. */
  get symmetry(): Symmetry {
    return this.usesSymmetry ? symmetryOf(this.core.extended) : ASYMMETRIC;
  }

  get orbits(): Orbits {
    return (this.knownOrbits ??= new Orbits(this.symmetry, this.domains, this.core.extended.variables.kinds));
  }

  /** The kernel's number for a variable of the core. */
  variableAt(inCore: number): number {
    return this.core.variables?.[inCore] ?? inCore;
  }

  /** A relaxation is still of use with only continuous ones. */
  hasFreeCoreVariable(): boolean {
    const size = variableCount(this.core.model);
    for (let at = 0; at < size; at++) if (this.domains.isFree(this.variableAt(at))) return true;
    return false;
  }

  /**
   * The bounds that have moved since a mark, of the variables that the core lacks. Propagation takes only so many steps
   * on those, so without them a node that is made again from its decisions could be wider than its ancestors were.
   * Their warm starts, and the part of their bounds that is due to the rest, would then not hold for it.
   */
  wideBoundsSince(mark: number): Decisions {
    const { numbers } = this;
    return numbers === undefined ? [] : this.boundsSince(mark, (variable) => !numbers.has(variable));
  }

  /** The bounds that have moved since a mark, of the variables that are wanted. */
  boundsSince(mark: number, isWanted: (variable: number) => boolean): Decisions {
    const { domains } = this;
    const list: Decisions = [];
    for (const change of new Set(domains.changes.slice(mark, domains.mark))) {
      const variable = change >> 1;
      if (change === NEW_LINK || !isWanted(variable)) continue;
      if ((change & 1) === 0) atLeast(list, variable, domains.lower[variable]);
      else atMost(list, variable, domains.upper[variable]);
    }
    return list;
  }

  /** Brings `coreBox` up to date, and returns the links in the core's variables. */
  updateCoreBox(): readonly Link[] {
    const { domains, coreBox, numbers } = this;
    if (numbers === undefined) return domains.links;
    this.core.variables?.forEach((variable, at) => {
      coreBox.lower[at] = domains.lower[variable];
      coreBox.upper[at] = domains.upper[variable];
    });
    return domains.links.map(({ variable, other, isOpposite }) => ({
      variable: numbers.get(variable) ?? 0,
      other: numbers.get(other) ?? 0,
      isOpposite,
    }));
  }

  /** The least that the objective exceeds the core's within the present domains. */
  restBound(): number {
    return this.core.rest === ZERO ? 0 : leastOfRest(this.core, this.propagator.ranges, this.isCompound);
  }

  /**
   * A free variable at which the rounded point breaks a short foreign row, or makes the rest cost more than `tolerated`
   * beyond its bound. The bounder sees neither, so its own branches would be slow to put them right.
   */
  culpritAt(point: ArrayLike<number>, tolerated: number): number | undefined {
    const { domains, foreign } = this;
    if (foreign === undefined) return undefined;
    const free = this.coupled.filter((at) => domains.isFree(this.variableAt(at)));
    const most = this.restBound() + tolerated;
    const isAcceptable = (count: number): boolean => {
      const { mark } = domains;
      const fix = (at: number): boolean =>
        domains.fix(this.variableAt(at), Math.round(point[at]) > 0 ? 1 : 0, BY_BRANCH);
      const holds = free.slice(0, count).every(fix) && foreign.propagate(mark) && !(this.restBound() > most);
      domains.undoTo(mark);
      return holds;
    };
    if (free.length === 0 || isAcceptable(free.length)) return undefined;
    let [good, bad] = [0, free.length];
    while (bad - good > 1) {
      const middle = (good + bad) >> 1;
      if (isAcceptable(middle)) good = middle;
      else bad = middle;
    }
    return free[good];
  }
}
