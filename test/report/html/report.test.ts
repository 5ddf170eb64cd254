import { describe, expect, test } from "vitest";
import { planAndChoose } from "../../../src/api/analyze.js";
import { reportOn } from "../../../src/api/report.js";
import { readModel } from "../../../src/parser/read-model.js";
import { boundsSection } from "../../../src/report/html/bounds-section.js";
import { reportStructure } from "../../../src/report/html/report-page.js";
import { allPoints, dsmText, isFeasible, isOnLattice, optimumOf, valueOf } from "../../support/enumerator.js";
import { MARKUP_FILES } from "../../support/markup-names.js";
import { FAMILIES, randomModel } from "../../support/random-models.js";
import * as models from "./models.js";
import { figure, matches, textOf } from "./reading.js";

const TRIANGLE = "binary a, b, c maximize (a xor b) + (b xor c) + (a xor c)";

function planOf(text: string, options = {}) {
  return planAndChoose(readModel(text, { file: "m.dsm", readFile: () => MARKUP_FILES["ties.csv"] }), options);
}

function reportOf(text: string, options = {}) {
  const { plan, choice } = planOf(text, options);
  return reportOn(plan, choice, options);
}

function structureOf(text: string): string {
  const { plan, choice } = planOf(text);
  return reportStructure(plan, choice).html;
}

const graphOf = (html: string) => /<svg class="graph".*?<\/svg>/.exec(html)![0];

/** Reads a printed formula back, as a person would. */
function valueAsPrinted(html: string, x: number[]): number {
  const code = html
    .replace(/<[^>]*>/g, "")
    .replaceAll("\u202f", "*")
    .replaceAll("−", "-")
    .replace(/\b(min|max)\(/g, "Math.$1(");
  return new Function("x", `return ${code}`)([NaN, ...x]);
}

describe("the figures", () => {
  test("a triangle's cut: the textbook allows 3, and the optimum is 2", async () => {
    const { content } = await reportOf(TRIANGLE);
    expect(["Textbook bound", "dsc's bound", "Optimum"].map((title) => figure(content, title))).toEqual([3, 2, 2]);
    expect(textOf(content)).toContain("closes all");
  });

  test("the textbook formulation of a frustrated cycle is never called exact", async () => {
    const { content } = await reportOf(TRIANGLE, { formulation: "textbook" });
    expect(figure(content, "dsc's bound")).toBe(3);
    expect(content).not.toContain("badge exact");
  });

  test.each(FAMILIES)("%s: the bounds and the optimum agree with enumeration", async (family) => {
    for (let seed = 0; seed < 3; seed++) {
      const model = randomModel(seed, family);
      const { content } = await reportOf(dsmText(model));
      const optimum = optimumOf(model);
      if (optimum === null) {
        expect(figure(content, "Optimum") ?? figure(content, "Best value found")).toBeUndefined();
        continue;
      }
      expect(figure(content, "Optimum")).toBeCloseTo(optimum, 6);
      for (const title of ["Textbook bound", "dsc's bound"]) {
        expect((model.sense === "min" ? 1 : -1) * (optimum - figure(content, title)!)).toBeGreaterThan(-1e-6);
      }
    }
  });

  test.each([250000000, -0.1, 1e12, 1e14])(
    "the constant %s moves the values, and not the verdict",
    async (constant) => {
      const { content } = await reportOf(`${TRIANGLE} + (${constant})`);
      const shift = constant < 1e14 ? constant : 0;
      expect(["Textbook bound", "Optimum"].map((title) => figure(content, title))).toEqual([3 + shift, 2 + shift]);
      expect(textOf(content)).toContain("closes all");
      expect(content.includes("Add the objective")).toBe(shift === 0);
    },
  );

  test.each([
    ["binary a, b, c, z maximize (a xor b) + (b xor c) + (a xor c) + 25000000000*z", "closes all"],
    ["binary a, b, c maximize 1e-9*((a xor b) + (b xor c) + (a xor c)) + 5", "closes all"],
    ["binary a, b minimize a*b constraint a + b >= 3", "the model is infeasible"],
    ["binary a, b minimize a*b constraint 2*a + 2*b == 1", "the model is infeasible"],
    ["binary a, b continuous s maximize s + a*b", "the model is unbounded"],
    ["binary a, b, c maximize a + b + c + a*b constraint 2*a + 2*b + 2*c <= 3", "comes from the constraints"],
    ["binary a minimize a", "No product is left"],
    ["param n = 1", "no variables"],
  ])("%s: the report says %s", async (model, words) => {
    const { content } = await reportOf(model);
    expect(textOf(content)).toContain(words);
    expect(content).not.toMatch(/NaN|Infinity|undefined/);
  });
});

describe("only true digits are shown", () => {
  test("on a node", async () => {
    const { content } =
      await reportOf(`binary a integer k in [0, 1234567] continuous y in [0, 7654321.25], z in [0, 1/3]
      maximize a*k + a*y + a*z`);
    expect(matches(content, /data-solution="([^"]*)/g)).toEqual(["0=1 1=1234567 2=7654321 3=0.333333"]);
  });

  test.each([
    ["1000*log(3) - 1000*log(2)*max(a, b)", 1000 * Math.log(1.5)],
    ["1000*log(3) - log(2)*max(a, b)", 1000 * Math.log(3) - Math.log(2)],
    ["1000*log(3) - 1584*log(2)*max(a, b)", 1000 * Math.log(3) - 1584 * Math.log(2)],
  ])("in the bounds of %s", async (objective, optimum) => {
    const { content } = await reportOf(`binary a, b minimize ${objective}`);
    const shown = matches(content, /<td class="number">([^<]*)/g);
    expect(shown).toHaveLength(3);
    for (const text of shown) expect(text).toBe(optimum.toFixed(text.split(".")[1].length));
  });
});

describe("an unfinished bound", () => {
  const { plan, choice } = planOf(TRIANGLE);
  const chart = (textbook: [number, boolean], chosen: [number, boolean], semidefiniteBound?: number) => {
    const of = ([bound, isSolved]: [number, boolean]) => ({ rows: 1, columns: 1, nonzeros: 1, bound, isSolved });
    const rest = { model: plan.model, constant: 0, best: -2, point: undefined, isProven: true, cuts: 0 };
    const { html } = boundsSection(choice, { ...rest, textbook: of(textbook), chosen: of(chosen), semidefiniteBound });
    return { drawn: matches(html, /"row">([^<]*)<\/th><td class="number">/g), text: textOf(html) };
  };

  test("is not drawn behind one that it may pass", () => {
    const { drawn, text } = chart([-3, true], [-9, false]);
    expect(drawn).toEqual(["Textbook bound", "Optimum"]);
    expect(text).toMatch(/dsc's boundunfinished: at most 9\*.*not compared/);
    expect(chart([-9, false], [-3, true]).drawn).toEqual(["dsc's bound", "Optimum"]);
    expect(chart([-9, false], [-3, false]).drawn).toEqual(["dsc's bound", "Optimum"]);
    expect(chart([-9, true], [-4, false], -3).drawn).toEqual(["Textbook bound", "Semidefinite bound", "Optimum"]);
  });

  test("is drawn where it is ahead already", () => {
    expect(chart([-4, true], [-3, false]).text).toContain("closes at least 50 %");
    expect(chart([-4, true], [-3, false]).drawn).toHaveLength(3);
  });
});

test("groups from rows are listed, and a fixing from symmetry says so", () => {
  expect(textOf(structureOf(models.COLOURING))).toContain("5 one-hot groups from rowsx[1,red] + x[1,blue] == 1");
  const tour = textOf(structureOf(models.PENALTY_TOUR));
  expect(tour).toMatch(/From symmetry, in some optimum Fixedx\[\d+\] = 1/);
  expect(tour).not.toContain("From the constraints");
});

describe("the mathematics", () => {
  test("the printed functions add up to the objective, but for linear terms, and the cases to the function", () => {
    const checked = { objectives: 0, disjunctions: 0 };
    for (let seed = 0; seed < 12 * FAMILIES.length; seed++) {
      const model = randomModel(seed, undefined, 4);
      const html = structureOf(dsmText(model));
      const points = allPoints(model.n).filter((x) => isOnLattice(model, x));
      if (/class="more">[^<]*more (term|case)|…|⋯/.test(html) || points.length === 0) continue;
      const panels = matches(html, /<details(.*?)<\/details>/g);
      const functions = panels.map((panel) => /<var>f<\/var> = (.*?)<\/p>/.exec(panel)![1]);

      if (points.length === 2 ** model.n && model.constraints.length === 0) {
        const rest = (x: number[]) =>
          functions.reduce((sum, f) => sum - valueAsPrinted(f, x), valueOf(model.objective, x));
        const origin = rest(points[0]);
        for (const x of points) {
          const linear = x.reduce((sum, value, at) => sum + value * (rest(points[2 ** at]) - origin), origin);
          expect(rest(x)).toBeCloseTo(linear, 7);
        }
        checked.objectives++;
      }

      panels.forEach((panel, block) => {
        const cases = matches(panel, /<button type="button" class="case"(.*?)<\/button>/g);
        if (cases.length === 0) return;
        for (const x of points.filter((point) => isFeasible(model, point))) {
          const holds = (item: string) =>
            [...textOf(item.split("<var>μ")[0]).matchAll(/x\[(\d+)\] = (\d)/g)].every(
              ([, at, value]) => x[+at - 1] === +value,
            );
          const values = cases.filter(holds).map((item) => valueAsPrinted(item.split(/[≤≥] /)[1], x));
          expect(Math[model.sense](...values)).toBeCloseTo(valueAsPrinted(functions[block], x), 7);
        }
        checked.disjunctions++;
      });
    }
    expect(checked.objectives).toBeGreaterThan(50);
    expect(checked.disjunctions).toBeGreaterThan(10);
  });

  test.each([
    ["m*n", (m: number, n: number) => m * n],
    ["-3*m*n", (m: number, n: number) => -3 * m * n],
    ["-2*(m + 2*n >= 5)", (m: number, n: number) => -2 * Number(m + 2 * n >= 5)],
  ])("%s is printed with comparisons, and has its value", (objective, expected) => {
    for (const sense of ["minimize", "maximize"]) {
      const html = structureOf(`integer m, n in [0, 3] ${sense} ${objective}`);
      const [formula] = matches(html, /<var>f<\/var> = (.*?)<\/p>/g);
      expect(formula).not.toMatch(/min|max/);
      const code = formula.replaceAll("[", "(").replaceAll("]", ")").replaceAll("≥", ">=");
      const printed = code.replaceAll("<var>m<", "<var>x[1]<").replaceAll("<var>n<", "<var>x[2]<");
      for (let point = 0; point < 16; point++)
        expect(valueAsPrinted(printed, [point >> 2, point & 3])).toBeCloseTo(expected(point >> 2, point & 3));
    }
  });

  test("a frustrated cycle's inequality has a complement for each product that pushes apart", () => {
    expect(textOf(structureOf("binary a, b, c minimize a*b - b*c - a*c"))).toContain(
      "(1 − d(a, b)) + d(b, c) + d(a, c) ≥ 1",
    );
  });
});

describe("the faces that are listed", () => {
  const facesIn = (html: string) =>
    matches(html, /class="case"[^>]*data-fixed="([^"]*)/g).map((face) => face.replace(/\d+=| /g, ""));

  test.each([
    ["sum(h[k] for k in 1..7) == 1", (h: number[]) => h.filter(Boolean).length === 1],
    ["sum(k*h[k] for k in 1..7) <= 6", (h: number[]) => h.reduce((sum, on, k) => sum + (k + 1) * on, 0) <= 6],
    [
      "sum(h[k] for k in 1..6) + spare >= 5.5 constraint h[7] + other == 1 constraint other + h[1] <= 1",
      (h: number[]) => h.slice(0, 6).filter(Boolean).length >= 5 && h[7 - 1] >= h[0],
    ],
  ])("under %s are the possible ones", (constraint, isPossible) => {
    const html = structureOf(`binary other continuous spare in [0, 0.7] ${models.MANY_FACES} constraint ${constraint}`);
    const possible = allPoints(7).filter(isPossible);
    expect(facesIn(html).sort()).toEqual(possible.map((h) => h.join("")).sort());
    expect(textOf(html)).toContain(`rule out ${128 - possible.length} of the 128 cases`);
  });

  test("are counted past the list, and may be none", () => {
    const under = (constraint: string) => textOf(structureOf(`${models.MANY_FACES} constraint ${constraint}`));
    expect(under("sum(h[k] for k in 1..7) <= 5")).toMatch(/rule out 8 of the 128.*∨56 more cases/);
    expect(under("sum(2*h[k] for k in 1..7) == 7")).toContain("rule out each of its 128 cases");
  });
});

describe("the picture", () => {
  test("groups of variables that are only numbered have distinct labels", () => {
    const labels = matches(graphOf(structureOf(models.PENALTY_TOUR)), /class="label"[^>]*>([^<]*)/g);
    expect(labels.sort()).toEqual(["0|…|4", "10|…|14", "15|…|19", "20|…|24", "5|…|9"]);
  });

  test("edges carry the signs that the user wrote, in either sense", () => {
    for (const sense of ["minimize", "maximize"]) {
      const graph = graphOf(structureOf(`binary a, b, c ${sense} 2*a*b - b*c`));
      expect(
        matches(graph, /class="link (\w+" [^>]*data-terms="[^"]*)/g).map((link) => link.replace(/".*"/, " ")),
      ).toEqual(["positive 0=0,1=0", "negative 1=0,2=0"]);
    }
  });

  test("marks the evidence, precedences and longer terms, and explains only the marks in use", () => {
    const html = structureOf("binary a, b, c, d, e minimize a*b - b*c - a*c - c*d*e constraint d >= a");
    expect(matches(graphOf(html), /class="(junction|link precedence|frustrated)"/g).sort()).toEqual([
      "frustrated",
      "junction",
      "link precedence",
    ]);
    expect(textOf(html)).toContain("d ≥ a");
    expect(textOf(structureOf("binary a, b minimize -a*b"))).not.toMatch(/frustrated|positive product/);
  });

  test("the products inside a minimum are drawn, and a piece points at its own", () => {
    const html = structureOf("binary a, b, c, d maximize -min(a + d - 3*a*b, c + d - 3*c*b)");
    expect(matches(graphOf(html), /class="link positive" [^>]*data-terms="([^"]*)/g)).toEqual(["0=0,1=0", "1=0,2=0"]);
    expect(matches(html, /data-focus="([^"]*)/g)).toEqual(["0 1", "1 2"]);
  });

  test("the bags that are offered can be seen in the excerpt", () => {
    const html = structureOf(`binary x[0..599] let at(i) = x[(i + 300) mod 600]
      minimize sum(at(i)*at(i+1) + at(i)*at(i+2) for i in 1..598)`);
    const sizes = matches(html, /class="bag"[^>]*data-focus="([^"]*)/g).map((focus) => focus.split(" ").length);
    expect(sizes.length).toBeGreaterThan(70);
    expect(new Set(sizes)).toEqual(new Set([3]));
  });

  test("users' names stay text", async () => {
    const { page } = await reportOf(MARKUP_FILES["markup.dsm"]);
    expect(page).toContain("&#60;script&#62;alert(1)");
    expect(page.match(/<script|<img/g)).toEqual(["<script"]);
  });

  test.each([
    ["a cactus", "sum(x[i]*x[i+1] + x[i+1]*x[i+2] + x[i]*x[i+2] for i in 1..2997 if i mod 2 == 1)", "1,499 blocks"],
    ["a star of hubs", "sum(x[1]*x[i] - x[2]*x[i] - x[i]*x[i+1] for i in 3..2999)", "an excerpt"],
    ["one long product", "-prod(x[i] for i in 1..3000)", "an excerpt"],
    ["one wide minimum", "min(x[i] - x[i+1] for i in 1..2999)", "an excerpt"],
  ])("%s of 3,000 variables gets an overview of bounded size", (_, objective, words) => {
    const html = structureOf(`binary x[1..3000] minimize ${objective}`);
    expect(textOf(html)).toContain("Overview");
    expect(textOf(html)).toContain(words);
    expect(html).not.toMatch(/NaN|Infinity|undefined/);
    expect(html.length).toBeLessThan(200_000);
  });
});

test("a dense model's report has the semidefinite bound, and a sparse one's has not", async () => {
  const { content } = await reportOf(
    "binary x[1..18] maximize 5 + sum((1 + (i*i*j + j*j) mod 7)*(x[i] xor x[j]) for i in 1..18, j in 1..18 if i < j)",
  );
  const [bound, optimum] = ["Semidefinite bound", "Optimum"].map((title) => figure(content, title)!);
  expect(bound).toBeGreaterThanOrEqual(optimum);
  expect(bound).toBeLessThan(1.01 * optimum);
  expect((await reportOf(TRIANGLE)).content).not.toContain("Semidefinite");
});
