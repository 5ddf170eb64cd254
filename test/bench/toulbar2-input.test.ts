import { expect, test } from "vitest";
import { hasProductInRow, withComplementRows } from "../../bench/support/wcsp.js";

test("a row ties each complement to its variable, once, and the header counts those rows", () => {
  const body = "* x3 is ~x3\nmin: +2 x1 ~x2 +5 ~x12 ;\n+1 ~x2 +1 x3 >= 1 ;\n";
  expect(withComplementRows(`* #variable= 12 #constraint= 1\n${body}`)).toBe(
    `* #variable= 12 #constraint= 3\n${body}+1 x2 +1 ~x2 = 1 ;\n+1 x12 +1 ~x12 = 1 ;\n`,
  );
});

test.each([
  ["* x1 x2\nmin: +1 x1 x2 ;\n+1 x1 +1 ~x2 >= 1 ;\n", false],
  ["min: +1 x1 ;\n+1 x3 -2 x1 x2 >= 0 ;\n", true],
  ["min: +1 x1 ;\n-1 x1 ~x2 = 0 ;\n", true],
])("%j has a product in a row: %s", (opb, expected) => {
  expect(hasProductInRow(opb)).toBe(expected);
});
