import { describe, expect, it } from "vitest";
import { cutAbove, cutBelow, type TermCut } from "../../src/model/submodular/cuts.js";
import { shapeOf } from "../../src/model/submodular/shape.js";
import { readModel } from "../../src/parser/read-model.js";
import { evaluatePolynomial } from "../../src/model/evaluate.js";
import { caseOf, settingOf, SUBMODULAR } from "../support/submodular-models.js";

describe.each(Object.entries(SUBMODULAR))("the cuts of %s", (_, make) => {
  it("hold at every 0-1 point, and touch at the one where they are taken", () => {
    for (let seed = 0; seed < 12; seed++) {
      const setting = settingOf(seed, 7, "switching");
      const { text, points, values } = caseOf(7, make(setting));
      const model = readModel(text, { file: "model.dsm" });
      if (model.definedTerms.length === 0) continue;
      const { term, linear, sign } = shapeOf(model, model.definedTerms[0])!;
      const [factor] = model.objective.coefficients;
      const truth = points.map(
        (x, at) => sign * ((values[at] - model.objective.constant) / factor - evaluatePolynomial(linear, x)),
      );
      const heightOf = ({ constant, slopes }: TermCut, x: number[]) =>
        term.literals.reduce((sum, literal, at) => sum + slopes[at] * (x[literal >> 1] ^ (literal & 1)), constant);
      for (let trial = 0; trial < 10; trial++) {
        const vertex = setting.random.int(0, points.length - 1);
        const point = trial % 2 === 0 ? points[vertex] : points[vertex].map(() => setting.random.real());
        const [below, above] = [cutBelow(term, point), cutAbove(term, point)];
        expect(Math.max(...points.map((x, at) => heightOf(below, x) - truth[at]))).toBeLessThan(1e-13);
        expect(Math.max(...points.map((x, at) => truth[at] - heightOf(above, x)))).toBeLessThan(1e-13);
        if (trial % 2 === 0)
          for (const cut of [below, above]) expect(heightOf(cut, point)).toBeCloseTo(truth[vertex], 8);
      }
    }
  });
});
