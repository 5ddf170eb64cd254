/** What a solver's solution file says, before it is matched with a model. */

/** "unbounded" also stands for "infeasible or unbounded", which solvers often cannot tell apart. */
export type Claim = "optimal" | "feasible" | "infeasible" | "unbounded" | "unknown";

export interface SolutionFile {
  readonly solver: "HiGHS" | "CBC" | "GLPK" | "SCIP" | "Gurobi" | "javascript-lp-solver" | "QPLIB" | "dimod" | "dsc";
  readonly claim: Claim;
  /** As stated, in the sense of the file that the solver read. */
  readonly objective?: number;
  /** None if the file holds no solution. */
  readonly listing?: Listing;
}

export interface Listing {
  readonly entries: readonly Entry[];
  /**
   * "nonzeros in order" keeps the order of the columns, so that a later entry vouches for all before it.
   * "nonzero parts" has the names of `compile --emit json`, where a column may be written as two.
   */
  readonly lists: "all" | "all by position" | "nonzeros" | "nonzeros in order" | "nonzero parts";
  /** How many significant digits the values were printed with. */
  readonly digits: number;
  /** How many places they were rounded to before that. */
  readonly decimals?: number;
  /** True if slack in the added columns cannot explain a stated objective that is worse than the true one. */
  readonly rulesOutSlack?: boolean;
  /** A sampler's answers, in place of entries. */
  readonly samples?: Samples;
}

export interface Samples {
  readonly labels: readonly string[];
  /** By rising energy, with a value for each label; a spin's is 0 or 1. */
  readonly rows: readonly Float64Array[];
}

export interface Entry {
  /** "" in a file that goes by position. */
  readonly name: string;
  readonly value: number;
  readonly line?: number;
}

export const FULL_DIGITS = 15;

/** From a solver's own words for how it ended. */
export function claimOf(status: string, hasValues: boolean): Claim {
  if (/unbounded/i.test(status)) return "unbounded";
  // GLPK says so of the point at which it was stopped, not of the model.
  if (/intermediate/i.test(status)) return "unknown";
  if (/infeasible|empty/i.test(status)) return "infeasible";
  if (!hasValues) return "unknown";
  return /^(?:integer )?optimal(?! \()/i.test(status) ? "optimal" : "feasible";
}

/** Solvers also print the point at which they gave up, which is no solution. */
export function solutionFile(
  solver: SolutionFile["solver"],
  claim: Claim,
  objective: number | undefined,
  listing: Listing,
): SolutionFile {
  return claim === "optimal" || claim === "feasible" ? { solver, claim, objective, listing } : { solver, claim };
}
