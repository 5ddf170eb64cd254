/** Fractions in all their forms, against pairs of big integers. */
import fc from "fast-check";
import { expect, it } from "vitest";
import * as exact from "../../src/base/fraction.js";

const digits = fc.oneof(
  fc.bigInt(-99n, 99n),
  fc.bigInt(-(10n ** 25n), 10n ** 25n),
  fc.bigInt(2n ** 53n - 20n, 2n ** 53n + 20n),
);
const numbers = fc.oneof(
  fc.tuple(digits, fc.nat(30)).map(([n, scale]) => ({ value: exact.decimal(n, scale), n, d: 10n ** BigInt(scale) })),
  fc.tuple(digits, fc.bigInt(1n, 400n)).map(([n, d]) => ({ value: exact.fraction(-n, -d), n, d })),
);

function expectValue(value, numerator, denominator) {
  const [n, d] = exact.lowestTermsOf(value);
  expect(n * denominator).toBe(numerator * d);
  expect([d > 0n, exact.gcd(n, d)]).toEqual([true, 1n]);
  expect(exact.isWhole(value)).toBe(d === 1n);
}

it("adds, multiplies, divides, compares and rounds down, also after the trip to a thread", () => {
  const property = fc.property(numbers, numbers, ({ value: a, n: p, d: q }, { value, n: r, d: s }) => {
    const b = structuredClone(value);
    expectValue(exact.plus(a, b), p * s + r * q, q * s);
    expectValue(exact.minus(a, b), p * s - r * q, q * s);
    expectValue(exact.times(a, b), p * r, q * s);
    if (r !== 0n) expectValue(exact.over(a, b), p * s, q * r);
    expectValue(exact.commonStep(a, b), exact.gcd(p * s, r * q), q * s);
    expect(exact.compare(a, b)).toBe(Math.sign(Number(p * s - r * q)));
    expect(exact.fractionText(a) === exact.fractionText(b)).toBe(p * s === r * q);
    expect(exact.fractionText(exact.fraction(p, q))).toBe(exact.fractionText(a));
    const rest = p - exact.floor(a) * q;
    expect(rest >= 0n && rest < q).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it("reads a double as the decimal that it prints as", () => {
  const doubles = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.tuple(fc.integer(), fc.nat(20)).map(([whole, places]) => Number(`${whole}e-${places}`)),
  );
  const property = fc.property(doubles, (value) => {
    const [mantissa, exponent] = value.toExponential().split("e");
    const shift = BigInt(exponent) - BigInt(mantissa.split(".")[1]?.length ?? 0);
    const whole = BigInt(mantissa.replace(".", ""));
    expectValue(exact.fromNumber(value), whole * 10n ** (shift > 0n ? shift : 0n), 10n ** (shift < 0n ? -shift : 0n));
    expect(exact.toNumber(exact.fromNumber(value))).toBe(value + 0);
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

it("passes the mark of a rounded number on to all that is worked out from it", () => {
  const [root, third] = [exact.asRounded(exact.fromNumber(Math.SQRT2)), exact.fraction(1n, 3n)];
  for (const operation of [exact.plus, exact.minus, exact.times, exact.over]) {
    const results = [operation(root, third), operation(third, root), operation(third, third)];
    expect(results.map(({ isRounded }) => isRounded)).toEqual([true, true, false]);
  }
});
