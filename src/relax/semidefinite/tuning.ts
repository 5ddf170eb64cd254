/**
 * The constants of the semidefinite bound. None affects whether a bound is valid. They were tuned by counted work on
 * max-cut, QUBO and densest-subgraph models of 80 to 250 variables. Penalties are for couplings of size 1, and a `unit`
 * is one such coupling for each vertex.
 */
export const TUNING = {
  /** Of V, a multiple of 8. Below the rank of the optimal X the proof lags far behind the estimate. */
  rank: 48,
  /** The spread of the random numbers added to V at the start of a node. */
  noise: 0.1,

  /** For a triangle. A clique with p pairs has it divided by (p/3)^penaltyPower. */
  penalty: 0.45,
  penaltyPower: 0.3,
  /** For the products of a row of length 1, all together. */
  equationPenalty: 60,
  inequalityPenalty: 5,
  /** For a row with products, of length 1. */
  quadraticPenalty: 15,
  /** The multiple of an equation's square that its multipliers start as. They would take long to grow to it. */
  square: 25,
  /** The factor on all penalties while a node settles. */
  soft: 0.1,

  /** The secants that L-BFGS keeps. */
  history: 4,
  /** The most that a step moves a unit vector. */
  longestMove: 0.5,
  /** A step is shortened if it passes the minimum along its line by this factor. */
  overshoot: 2,
  /** In the preconditioner: the share of the penalties that counts, and of the mean curvature that every vertex gets. */
  curvature: 0.15,
  flat: 0.1,

  /** A round has so many updates of the multipliers, each after so many steps. */
  updates: 3,
  steps: 4,
  firstSteps: 10,
  /** Steps between two tries of the proof, and the most tries: when the estimate has passed the cutoff, and otherwise. */
  settlingSteps: 10,
  settles: 9,
  briefSettles: 5,
  /** By how many units the estimate must pass the cutoff before the node settles. */
  margin: 0.02,

  cliqueSizes: [3, 5, 7],
  leastViolation: 0.05,
  /** For each vertex: the cliques of each size that are held, those added in a round, and the local searches for them. */
  mostCliques: 40,
  newTriangles: 4,
  newLarger: 2,
  trials: [0, 2, 0.5],

  /** Progress is judged after `leastRounds`, over the last `window` of them. */
  leastRounds: 2,
  window: 2,
  /** A node branches once it would take `patience` rounds to reach the cutoff, and a round gains under `worth` units. */
  patience: 6,
  worth: 0.03,
  mostRounds: 60,
  /** After this much work, or n³ if that is more, a node is put aside with the bound that it has. */
  slice: 2e8,
  /** What any node costs, in setting up and saving. */
  nodeWork: 3e5,
  /** Nodes with at most this many vertices are enumerated. */
  leafSize: 7,

  /** Pairs with |X_ij| above this are tested for being decided. */
  parallel: 0.9,
  /** The test gives up this share of the gap, for a matrix further from singular. */
  fixShift: 0.3,
  /** A node that loses this share of its vertices is solved again instead of branched on. */
  fixShare: 0.1,

  /** Roundings at the root, and the tabu moves after each, for each vertex. */
  rootTries: 6,
  tabuMoves: 2,

  /** For the root's bound alone: passes of so many rounds, until one gains under `tail` units or the work is used up. */
  root: { rounds: 25, settles: 12, tail: 0.002, work: 1e10 },
};
