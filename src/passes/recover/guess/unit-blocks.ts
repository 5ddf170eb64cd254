/**
 * Squares P·(a·x − b)² with entries ±1: counts, one-hot groups and balances of flow. Each is a clique of products
 * 2P·a_i·a_j, on which other squares and the objective's own products may lie. A clique grows from a variable's heaviest
 * product, by the common neighbours that have most weight among themselves.
 */
import { MinHeap } from "../../../base/min-heap.js";
import type { VariableId } from "../../../model/polynomial.js";
import { NOISE, Row, type Block, type Residual } from "./residual.js";

const FEWEST_VARIABLES = 3;
/** A variable's products with a clique have at least this share of its level, on average. */
const LEAST_FIT = 0.8;
/** Most products of a penalty are equal. Those of a clique this large, which is no accident, need only be near. */
const LARGE = { variables: 8, spread: 0.05 };
/** A clique that is lighter than this share of a square which it meets belongs to the objective. */
const LEAST_OF_EARLIER = 0.05;
/** The first product may lie in several squares at once. */
const LEAST_OF_FIRST = 0.3;
/** Any dense graph can be covered by cliques, but only by many at each variable. */
const MOST_BLOCKS_AT = 12;
/** So many pivots may fail, and more for each member of a clique that was found. A long failure counts as several. */
const TRIES = { first: 20, perMember: 4, work: 3e6 };
/** Of the search, for each entry of the matrix. */
const MOST_WORK = 1500;
const CANDIDATE_WORK = 20;

export function subtractUnitBlocks(residual: Residual): void {
  const { size, meter } = residual;
  const rows = [new Row(size), new Row(size)] as const;
  function heaviestAt(variable: VariableId): number {
    const row = residual.read(variable, rows[0]);
    return row.length > 0 ? Math.abs(row.values[heaviestIn(row)]) : 0;
  }
  // The heaviest product of all comes first. Else the objective's products form cliques with penalties that are still there.
  const pivots = new MinHeap();
  for (let variable = 0; variable < size; variable++) pivots.push(-heaviestAt(variable), variable);
  const end = meter.work + MOST_WORK * residual.entryCount;
  const leastLevels = new Float64Array(size);
  for (const { level, variables } of residual.blocks)
    for (const variable of variables) leastLevels[variable] = LEAST_OF_EARLIER * level;
  for (let tries = TRIES.first; pivots.size > 0 && tries > 0 && meter.work <= end && !residual.isSpent;) {
    const [expected, pivot] = [-pivots.leastKey, pivots.pop()];
    const weight = heaviestAt(pivot);
    if (weight < expected) {
      pivots.push(-weight, pivot);
      continue;
    }
    const before = meter.work;
    const block = cliqueAt(pivot, leastLevels[pivot], residual, rows);
    tries += block ? TRIES.perMember * block.variables.length : -1 - Math.floor((meter.work - before) / TRIES.work);
    if (block === undefined) continue;
    if (residual.blockCountAt(pivot) >= MOST_BLOCKS_AT) return;
    residual.subtract(block);
    for (const variable of block.variables) leastLevels[variable] ||= LEAST_OF_EARLIER * block.level;
    pivots.push(-weight, pivot);
  }
}

function heaviestIn({ values, columns, length }: Row): VariableId {
  let heaviest = columns[0];
  for (let at = 1; at < length; at++)
    if (Math.abs(values[columns[at]]) > Math.abs(values[heaviest])) heaviest = columns[at];
  return heaviest;
}

interface Candidate {
  readonly variable: VariableId;
  readonly sign: number;
  /** The lighter of its products with the first two, with the signs taken out. */
  readonly least: number;
  support: number;
  /** The sum of its products with the clique, each as a share of the level and at most 1. */
  fit: number;
}

function cliqueAt(
  pivot: VariableId,
  leastLevel: number,
  residual: Residual,
  [own, other]: readonly [Row, Row],
): Block | undefined {
  if (residual.read(pivot, own).length < FEWEST_VARIABLES - 1) return undefined;
  const second = heaviestIn(own);
  const first = own.values[second];
  if (Math.abs(first) < leastLevel) return undefined;
  const { values } = residual.read(second, other);
  const candidates: Candidate[] = [];
  for (const variable of own.support) {
    const sign = Math.sign(own.values[variable]);
    const least = Math.min(sign * own.values[variable], sign * Math.sign(first) * values[variable]);
    if (least >= Math.max(leastLevel, LEAST_OF_FIRST * Math.abs(first)))
      candidates.push({ variable, sign, least, support: least, fit: 0 });
  }
  if (candidates.length === 0) return undefined;
  // By their rows and not by pairs, since two hubs may have very many common neighbours.
  const byVariable = new Map(candidates.map((candidate) => [candidate.variable, candidate]));
  for (const candidate of candidates) {
    for (const variable of residual.read(candidate.variable, other).support) {
      const met = byVariable.get(variable);
      if (met) candidate.support += Math.min(met.sign * candidate.sign * values[variable], met.least, candidate.least);
    }
    residual.meter.work += CANDIDATE_WORK * other.length;
  }
  candidates.sort((a, b) => b.support - a.support);

  const [variables, entries] = [
    [pivot, second],
    [1, Math.sign(first)],
  ];
  const weights = [Math.abs(first)];
  const rough = candidates[0].least;
  for (const candidate of candidates) candidate.fit = 2 * Math.min(1, candidate.least / rough);
  for (const { variable, sign, fit } of candidates) {
    if (fit < LEAST_FIT * variables.length) continue;
    residual.read(variable, other);
    variables.forEach((member, at) => weights.push(sign * entries[at] * values[member]));
    variables.push(variable);
    entries.push(sign);
    for (const later of candidates) later.fit += Math.min(1, (sign * later.sign * values[later.variable]) / rough);
  }
  residual.meter.work += CANDIDATE_WORK * candidates.length * 3 * variables.length;
  const level = Float64Array.from(weights).sort()[(weights.length - 1) >> 1];
  const spread = (variables.length >= LARGE.variables ? LARGE.spread : NOISE) * level;
  const isEven = 2 * weights.filter((weight) => Math.abs(weight - level) <= spread).length > weights.length;
  return isEven ? { level, variables, entries } : undefined;
}
