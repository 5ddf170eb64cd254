/**
 * Squares P·(a·x − b)² with any whole a. Two variables p and t that lie in this square only, as its slack bits do, are
 * twins: their rows are 2P·a_p·a and 2P·a_t·a. So the row of p gives a, and R_pt / (a_t / a_p) = 2P·a_p² gives the scale.
 */
import type { VariableId } from "../../../model/polynomial.js";
import type { Meter } from "../../../base/meter.js";
import { nearMultiples, wholeMultiples } from "./multiples.js";
import { Row, type Block, type Residual } from "./residual.js";

/** How far the objective's own products may move an entry of a twin's row, as a share of it. */
const TOLERANCE = 0.02;
/** Within this share, only rounding has moved them. */
const EXACT = 1e-12;
/** The most that the pivot's own entry may be, if they are not exact. */
const MOST_UNITS = 4096;
const SAMPLED_ROWS = 4;
const ENTRY_WORK = 15;

/** Subtracts those with bits of a slack, whose entries double, or else any. Returns each with its pivot first. */
export function subtractWeightedBlocks(residual: Residual, needsBits: boolean): Block[] {
  const { size } = residual;
  const [row, other] = [new Row(size), new Row(size)];
  const [sums, squares, degrees] = [new Float64Array(size), new Float64Array(size), new Int32Array(size)];
  for (let variable = 0; variable < size; variable++) {
    const { values, columns, length } = residual.read(variable, row);
    degrees[variable] = length;
    for (let at = 0; at < length; at++) {
      sums[variable] += Math.abs(values[columns[at]]);
      squares[variable] += values[columns[at]] ** 2;
    }
  }
  residual.meter.work += ENTRY_WORK * residual.entryCount;

  /** By two norms of the rows, which costs no look at them. */
  function likelyTwin(pivot: VariableId): VariableId {
    const { values, columns, length } = residual.read(pivot, row);
    let [twin, least] = [-1, TOLERANCE];
    for (let at = 0; at < length; at++) {
      const own = columns[at];
      if (degrees[own] !== length) continue;
      const shared = Math.abs(values[own]);
      const ratio = (sums[own] - shared) / (sums[pivot] - shared);
      const misfit = Math.abs((squares[own] - shared ** 2) / (squares[pivot] - shared ** 2) / ratio ** 2 - 1);
      if (misfit >= least || (needsBits && !(Math.abs(ratio - 2) < TOLERANCE))) continue;
      twin = own;
      least = misfit;
    }
    return twin;
  }

  const pivots = Array.from(degrees.keys()).filter((variable) => degrees[variable] >= 2);
  pivots.sort((a, b) => degrees[a] - degrees[b] || sums[a] - sums[b]);
  const found: Block[] = [];
  const isChanged = new Uint8Array(size);
  for (const pivot of pivots) {
    if (residual.isSpent) break;
    const twin = isChanged[pivot] ? -1 : likelyTwin(pivot);
    if (twin < 0 || !mayBeClique(row, degrees)) continue;
    const block = blockOfTwins(pivot, twin, row, residual.read(twin, other), residual.meter);
    // Twins may also share two squares, as opposite arcs do. Bits seldom do, and squares that overlap them spoil a fit.
    if (block === undefined || !(needsBits || fits(block, residual, other))) continue;
    residual.subtract(block);
    found.push(block);
    for (const variable of block.variables) isChanged[variable] = 1;
  }
  return found;
}

/** Two hubs with the same leaves are twins too, and their square would fill a sparse matrix. */
function mayBeClique({ support, length }: Row, degrees: Int32Array): boolean {
  return 2 * support.reduce((sum, other) => sum + Math.min(length, degrees[other]), 0) >= length * length;
}

function blockOfTwins(pivot: VariableId, twin: VariableId, row: Row, ofTwin: Row, meter: Meter): Block | undefined {
  const others = row.support;
  let heaviest = others[others[0] === twin ? 1 : 0];
  for (const other of others)
    if (other !== twin && Math.abs(row.values[other]) > Math.abs(row.values[heaviest])) heaviest = other;
  const ratio = ofTwin.values[heaviest] / row.values[heaviest];
  const diagonal = row.values[twin] / ratio;
  const misfit = others.reduce(
    (most, other) =>
      other === twin ? most : Math.max(most, Math.abs(ofTwin.values[other] / row.values[other] / ratio - 1)),
    0,
  );
  if (!(diagonal > 0 && misfit < TOLERANCE)) return undefined;
  const exact = misfit < EXACT ? exactBlock(pivot, row, diagonal) : undefined;
  if (exact !== undefined) return exact;
  for (let own = 1; own <= MOST_UNITS; own++) {
    const entryOf = (other: VariableId): number => (own * row.values[other]) / diagonal;
    const isWhole = (other: VariableId): boolean =>
      Math.abs(entryOf(other) - Math.round(entryOf(other))) < TOLERANCE * Math.min(5, Math.abs(entryOf(other)));
    meter.work += 3 * ENTRY_WORK;
    if (!others.every(isWhole)) continue;
    const entries = [own, ...Array.from(others, (other) => Math.round(entryOf(other)))];
    return { level: diagonal / own ** 2, variables: [pivot, ...others], entries };
  }
  return undefined;
}

/** Where no other products lie on the twins' rows, the entries may be of any size. */
function exactBlock(pivot: VariableId, { support, values }: Row, diagonal: number): Block | undefined {
  const weights = Array.from(support, (other) => values[other]);
  const whole = nearMultiples(weights) ?? wholeMultiples(weights);
  if (whole === undefined) return undefined;
  const own = Math.round(diagonal / whole.unit);
  if (!(Math.abs((own * whole.unit) / diagonal - 1) < EXACT)) return undefined;
  return { level: whole.unit / own, variables: [pivot, ...support], entries: [own, ...whole.entries] };
}

/** Whether nearly all of the block is there, in a few of its variables' rows. Other squares may add to it. */
function fits({ level, variables, entries }: Block, residual: Residual, row: Row): boolean {
  let [weight, misfit] = [0, 0];
  for (let at = variables.length - 1; at > 0; at -= Math.ceil(variables.length / SAMPLED_ROWS)) {
    const { values } = residual.read(variables[at], row);
    variables.forEach((other, place) => {
      if (place === at) return;
      const own = level * entries[at] * entries[place];
      weight += Math.abs(own);
      misfit += Math.max(0, Math.sign(own) * (own - values[other]));
    });
  }
  // Entries of one size are left to the search for cliques, which goes by more than one row.
  return misfit < 0.1 * weight && entries.some((entry) => Math.abs(entry) !== entries[0]);
}
