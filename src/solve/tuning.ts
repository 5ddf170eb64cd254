/**
 * What decides the order and the share of the routes, in one place. None of it affects whether an answer is right.
 * Work is counted in steps of an inner loop, each about a nanosecond, and never timed.
 */

/** A round lasts at least this long, so that the messages between threads cost little beside it. */
export const SHORTEST_ROUND = 2e6;
/** Later rounds last this share of all work so far: a route that is about to finish waits no longer than that. */
export const ROUND_SHARE = 0.25;

/**
 * The estimates that routes give where they cannot tell. They are set so that the usual order is: small tables, a
 * short local search, cuts, large tables, a longer local search, branch and bound, and last dsc's own exact search.
 */
export const ESTIMATES = {
  /** Tables of 2^26 entries take about as long as the loop of cuts, and always finish. */
  cuts: 3.4e8,
  /** Before the cuts, which stop sooner when they know a good point. */
  firstSearch: 3e8,
  secondSearch: 1.9e10,
  /** HiGHS cannot be paused, so whatever else may prove the optimum goes first. */
  branching: 2e10,
  /** Far slower than HiGHS wherever its answer can be used. */
  exactSearch: 4e10,
};

/** Components with at most this many factors are tried at once, with this much work, by the thread that found them. */
export const TINY = { literals: 200, work: 1e6 };
/** A piece with so many factors gets a search before its presolve, if one suits it. */
export const AS_WRITTEN = { leastLiterals: 2000, workPerLiteral: 600 };
/** Steps of local search for each factor, to give every component a first point. */
export const FIRST_POINT_WORK = 20;
/** From this many terms, the presolve takes long enough that a first point is wanted before it. */
export const SLOW_PRESOLVE_TERMS = 50_000;

/** Steps of local search, for each factor of the model and at most: before the cuts, and before branching. */
export const SEARCHES = [
  { perLiteral: 1000, most: 1e8, estimate: ESTIMATES.firstSearch },
  { perLiteral: 5000, most: 4e8, estimate: ESTIMATES.secondSearch },
];

export const SEMIDEFINITE = {
  /** The root's work: to warm up the code, and for each entry of the matrix. */
  startWork: 3e7,
  workPerEntry: 4000,
  /** From this many products a variable, linear bounds are too weak to try first. Below the other, they go first. */
  denseDegree: 16,
  leastDegree: 5.5,
  /** Even a large dense model gets this bound before the cuts. */
  denseEstimate: 2e8,
  /** The share of its work that the route is charged for; on a large model, a number over its variables. */
  charges: { dense: 1 / 16, largeDense: 16, denseWithRows: 1 / 4 },
  /** Its estimate is at most this many times its work. */
  patience: 9,
  /** The estimate once another bound has proven better. */
  outdone: 3e10,
  /** Nodes under way, which is twice the most threads by default; fewer where their matrices have more entries than this. */
  nodesAtOnce: 16,
  entriesAtOnce: 2e6,
  /** Bytes of open nodes, from which the search goes depth first. */
  memory: 2 ** 26,
  /** Above this size, local search gets a share of the work. */
  provableSize: 300,
  searchShare: 0.03,
};

export const BRANCHING = {
  /** With less work than this in all, HiGHS is not worth loading. */
  leastWork: 1e7,
  /** Where only its points are of use, or the work is limited, it gets this many nodes, and then only small programs. */
  fewNodes: 100,
  smallProgram: 4000,
  /** Each point that a coarser row lets through costs a new search. */
  exclusions: 20,
  /** HiGHS counts as hung after this long without a callback. The root LP of a large program gives none. */
  silence: { milliseconds: 30_000, perNonzero: 10 },
};

export const EXACT_SEARCH = {
  /** Before it gives way to HiGHS: as long as that takes to load, as long as the cuts, or seconds where no other can prove. */
  firstTry: { small: 2e7, badlyScaled: ESTIMATES.cuts, tooFine: 5e9 },
  /** With no time limit each search gives up after this, about half a minute. */
  work: 3e10,
  /** For the continuous variables at one leaf: a few dozen of them. */
  restWork: 2e8,
};

/** A second thread is started once a solve has lasted this long, since starting one takes about as long. */
export const SECOND_THREAD_MILLISECONDS = 100;
/** How long after the deadline a route may take to stop by itself, and to check an installed solver's last answer. */
export const GRACE_MILLISECONDS = 300;

/** Repairing a start and finding a conflict get this long, and the conflict also as long as so many solves took. */
export const SIDE_QUESTIONS = { milliseconds: 5000, solves: 10 };

export const CUTS_AT_NODES = {
  /** Cycles bound denser graphs poorly, and each open node of a larger one keeps megabytes. */
  termsPerVariable: 6,
  terms: 50_000,
  /** Once the cuts at the root have had all their work. */
  estimate: 6.5e9,
  root: { rounds: 400, work: 3e9, stallRounds: 4, leastGain: 0 },
  /** Branching gains more than further rounds do. */
  node: { rounds: 12, work: 1e9, stallRounds: 2, leastGain: 0 },
  /** The share of its work that the route is charged for: it stays ahead of HiGHS, which separates no cycles, for minutes. */
  charge: 0.05,
};

/** A search with an allowance runs alone for this share of it. From then on the others catch up. */
export const HEAD_START = 0.2;
