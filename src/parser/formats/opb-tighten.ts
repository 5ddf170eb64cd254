/**
 * Brings a pseudo-Boolean row Σ a·t ≥ b (or = b), with integers of any size and each t 0 or 1, to smaller numbers that
 * allow exactly the same points.
 */
import { gcd } from "../../base/fraction.js";

export interface WholeRow {
  readonly coefficients: readonly bigint[];
  readonly side: bigint;
}

export function tightenRow(row: WholeRow, isEquation: boolean): WholeRow {
  const { coefficients } = row;
  const none = coefficients.map(() => 0n);
  // In terms of 1 − t wherever a is negative, the row is Σ |a|·t' ≥ need.
  const need = row.side - lowestSum(coefficients);
  const total = coefficients.reduce((sum, coefficient) => sum + magnitude(coefficient), 0n);
  if (need > total || (isEquation && need < 0n)) return { coefficients: none, side: 1n };
  if (!isEquation && need <= 0n) return { coefficients: none, side: 0n };

  // One term of size `need` meets an inequality alone; one of size `need + 1` breaks an equation alone.
  const cap = isEquation ? need + 1n : need;
  const capped = coefficients.map((value) => (value > cap ? cap : value < -cap ? -cap : value));
  const divisor = capped.reduce(gcd, 0n) || 1n;
  if (isEquation && need % divisor !== 0n) return { coefficients: none, side: 1n };
  const divided = capped.map((value) => value / divisor);
  return { coefficients: divided, side: (need + divisor - 1n) / divisor + lowestSum(divided) };
}

function lowestSum(coefficients: readonly bigint[]): bigint {
  return coefficients.reduce((sum, coefficient) => (coefficient < 0n ? sum + coefficient : sum), 0n);
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}
