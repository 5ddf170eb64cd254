import fc from "fast-check";
import { expect, it } from "vitest";
import { partsOf } from "../../../src/base/fraction.js";
import { findViolations } from "../../../src/model/evaluate.js";
import * as exact from "../../../src/parser/dsm/values/rational.js";
import { readModel } from "../../../src/parser/read-model.js";

type Pair = [bigint, bigint];

/** Decimals on both sides of 2^53, and their quotients by small numbers, each with its value as a plain pair. */
const numbers = fc
  .tuple(
    fc.oneof(fc.bigInt(-999n, 999n), fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.bigInt(2n ** 53n - 20n, 2n ** 53n + 20n)),
    fc.oneof(fc.nat(2), fc.nat(24)),
    fc.constantFrom(1, 1, 1, 3, -8),
  )
  .map(([digits, scale, divisor]) => ({
    value: exact.divide(exact.parseDecimal(`${digits}e-${scale}`), divisor),
    pair: [digits * BigInt(Math.sign(divisor)), 10n ** BigInt(scale) * BigInt(Math.abs(divisor))] as Pair,
  }));

function expectValue(value: exact.Rational, [numerator, denominator]: Pair): void {
  const [n, d] = partsOf(exact.toFraction(value));
  expect(n * denominator).toBe(numerator * d);
  expect(exact.isInteger(value)).toBe(numerator % denominator === 0n);
}

it("arithmetic agrees with cross-multiplied big integers", () => {
  const property = fc.property(numbers, numbers, ({ value: a, pair: [p, q] }, { value: b, pair: [r, s] }) => {
    expectValue(exact.add(a, b), [p * s + r * q, q * s]);
    expectValue(exact.multiply(a, b), [p * r, q * s]);
    if (r !== 0n) expectValue(exact.divide(a, b), [p * s, q * r]);
    expect(exact.compare(a, b)).toBe(Math.sign(Number(p * s - r * q)));
  });
  fc.assert(property, { seed: 5, numRuns: 1500 });
});

it("a double comes back unchanged", () => {
  const doubles = fc.oneof(
    fc.double({ noNaN: true }),
    fc.integer().map((cents) => cents / 100),
  );
  fc.assert(
    fc.property(doubles, (value) => exact.toDouble(exact.fromDouble(value)) === value),
    { seed: 6, numRuns: 1000 },
  );
});

it("a rounded number elsewhere in the model does not take a row's last digits", () => {
  // The two coefficients have one double, and only the second is too large.
  const text = `binary a, b, c
maximize a + 2*b + sqrt(2)*c
constraint a/3^25 + (1 + 1/10^19)*b/3^25 <= 1/3^25`;
  const model = readModel(text, { file: "m.dsm" });
  expect(findViolations(model, [1, 0, 1])).toEqual([]);
  expect(findViolations(model, [0, 1, 1])).toMatchObject([{ constraint: 0 }]);
});

it("long numbers cost steps by their length", () => {
  const text = "binary x\nparam long = 0.7^130\nminimize x*count(i for i in 1..1000000 if long/7 > i)";
  expect(() => readModel(text, { file: "m.dsm" })).toThrow(/steps of work/);
});
