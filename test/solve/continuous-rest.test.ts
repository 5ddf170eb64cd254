import { expect, test } from "vitest";
import { bestCompletion } from "../../src/solve/search/continuous-rest.js";
import { modelFrom } from "../support/solving.js";

const model = modelFrom(`binary x[1..60]
  continuous s in [0, 9]
  minimize s - sum(max(i*x[i], x[i + 1], 2*x[i + 2]) for i in 1..58)
  constraint 2*s >= max(3*x[1], 5*x[30], x[60])
  constraint apart[i in 2..60, j in 2..60 if i < j]: x[i] + x[j] <= 1`);
const withOnes = (...ones: number[]) => new Float64Array(61).map((_, at) => Number(ones.includes(at + 1)));

test("terms and rows that the binaries decide stay out of the linear program", () => {
  const { completion } = bestCompletion(model, withOnes(1, 30), 1e7);
  expect(completion).toEqual({ status: "optimal", point: withOnes(1, 30).with(60, 2.5) });
  expect(bestCompletion(model, withOnes(2, 30), 1e7).completion).toEqual({ status: "infeasible" });
});
