/** An LP is the address of these whole numbers. The first three are counts, and the others are addresses of arrays. */
export enum Field {
  edges,
  cycles,
  rows,
  unclipped,
  centre,
  steps,
  starts,
  literals,
  multipliers,
  cycleSteps,
  rowStarts,
  rowEdges,
  rowValues,
  rowMultipliers,
  /** Three doubles for each row: its sides and its step. */
  rowHeads,
}

export function fieldOf(lp: i32, field: Field): i32 {
  return load<i32>(lp + 4 * field);
}
