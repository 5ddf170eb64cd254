/**
 * The square level/2 · (a·x − b)² gives x_i the linear term level·a_i·(a_i/2 − b), so the targets b are those that leave
 * least of the linear terms. A target k + 1/2 means that k and k + 1 cost the same: conflicts within a clique have 1/2.
 */
import { Row, type Block, type Residual } from "./residual.js";

const MOST_SWEEPS = 60;
const ENTRY_WORK = 15;

export interface Square extends Block {
  readonly target: number;
  /** False if it is too weak to hold against the slopes that are left, and so is no penalty. */
  readonly holds: boolean;
}

/** The first variable of a block in `byPivot` is in no other, and tells the target best. One with slack bits always holds. */
export function withTargets(residual: Residual, withBits: ReadonlySet<Block>, byPivot: ReadonlySet<Block>): Square[] {
  // An objective's own slopes are small at 0 if it is made of costs, and at the centre if it is a cut or made of spins.
  const row = new Row(residual.size);
  const central = residual.linear.map((slope, variable) => {
    const { values, support } = residual.read(variable, row);
    return support.reduce((sum, other) => sum + values[other] / 2, slope);
  });
  const [atZero, atCentre] = [residual.linear.slice(), central].map((slopes) => fitted(residual, byPivot, slopes));
  const sizeOf = (slopes: Float64Array): number => slopes.reduce((sum, slope) => sum + Math.abs(slope), 0);
  const { targets, left } = sizeOf(atCentre.left) < sizeOf(atZero.left) ? atCentre : atZero;
  return residual.blocks.map((block, index) => {
    const { level, variables, entries } = block;
    const pull = variables.reduce((sum, variable, at) => sum + Math.abs(left[variable] / entries[at]), 0);
    return { ...block, target: targets[index], holds: withBits.has(block) || pull < level * variables.length };
  });
}

/**
 * Least squares on the grid of halves, by one block at a time. Each takes half of its best step, so that blocks which
 * could explain the same terms, as the rows and the columns of an assignment, share them.
 */
function fitted(
  { blocks, meter }: Residual,
  byPivot: ReadonlySet<Block>,
  left: Float64Array,
): { targets: number[]; left: Float64Array } {
  const targets = blocks.map(() => 0);
  function raise(index: number, step: number): void {
    const { level, variables, entries } = blocks[index];
    targets[index] += step;
    for (let at = 0; at < variables.length; at++) left[variables[at]] += level * entries[at] * step;
  }
  for (const { level, variables, entries } of blocks)
    variables.forEach((variable, at) => (left[variable] -= (level * entries[at] ** 2) / 2));
  blocks.forEach((block, index) => {
    const { level, variables, entries } = block;
    if (byPivot.has(block)) raise(index, Math.round((-2 * left[variables[0]]) / (level * entries[0])) / 2);
    else if (entries.every((entry) => entry > 0)) raise(index, 1 / 2);
  });

  const open = [...blocks.keys()].filter((index) => !byPivot.has(blocks[index]));
  open.sort((a, b) => blocks[b].variables.length - blocks[a].variables.length);
  for (let sweep = 0, hasMoved = true; hasMoved && sweep < MOST_SWEEPS; sweep++) {
    hasMoved = false;
    for (const index of open) {
      const { level, variables, entries } = blocks[index];
      let [along, norm] = [0, 0];
      for (let at = 0; at < variables.length; at++) {
        along -= left[variables[at]] * entries[at];
        norm += level * entries[at] ** 2;
      }
      meter.work += ENTRY_WORK * variables.length;
      const halves = Math.round(Math.abs((2 * along) / norm) - 1e-6);
      if (halves === 0) continue;
      raise(index, (Math.sign(along) * Math.max(1, Math.floor(halves / 2))) / 2);
      hasMoved = true;
    }
  }
  return { targets, left };
}
