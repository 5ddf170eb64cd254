/** A float32 stands for the decimal that it prints as: 0.1, not 0.10000000149. */

const EXACT_WHOLE = 2 ** 24;

/** The shortest decimal that rounds to this float32; of two that are as near, the even one, as NumPy prints it. */
export function asPrinted(single: number): number {
  if (Number.isInteger(single) && Math.abs(single) <= EXACT_WHOLE) return single;
  for (let digits = 6; digits <= 9; digits++) {
    const decimal = Number(single.toPrecision(digits));
    if (Math.fround(decimal) !== single) continue;
    // toPrecision rounds a tie away from zero.
    const longer = single.toExponential(digits);
    return Number(longer) === single && /[02468]5e/.test(longer) ? Number(longer.replace("5e", "e")) : decimal;
  }
  return single;
}
