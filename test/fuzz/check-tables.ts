/** Models that are read as tables between one-hot groups, against the judge's products. */
import { checkAnswer } from "./check-answers.js";
import { DATA } from "./data.js";
import { repeat } from "./features.js";
import { fractionText, isDecimal, negated, ONE, times, ZERO, type Fraction } from "./fraction.js";
import { judge } from "./judge.js";
import { apply, scaled, use, type FuzzModel, type Variable } from "./tree.js";
import { roundingOf, type Trial, type Verdict } from "./trial.js";

type Matrix = Fraction[][];

function randomMatrix({ random }: Trial, size: number): Matrix {
  const data = random.pick(DATA);
  return repeat(size, () =>
    repeat(size, () => {
      const entry = data.size(random);
      return isDecimal(entry) ? random.pick([entry, entry, entry, negated(entry), ZERO]) : ZERO;
    }),
  );
}

/** Σ flows[i][j] · distances[k][l] · x[i,k] · x[j,l] over the permutations. */
function assignment(flows: Matrix, distances: Matrix, sense: FuzzModel["sense"]): FuzzModel {
  const variable = (i: number, k: number): Variable => ({
    name: `x[${i + 1},${k + 1}]`,
    kind: "binary",
    lower: ZERO,
    upper: ONE,
    planted: i === k ? ONE : ZERO,
  });
  const x = flows.map((_, i) => distances.map((_, k) => variable(i, k)));
  const cells = (matrix: Matrix) => matrix.flatMap((row, a) => row.map((value, b) => ({ a, b, value })));
  const terms = cells(flows).flatMap((flow) =>
    cells(distances).map(({ a, b, value }) => scaled(times(flow.value, value), use(x[flow.a][a]), use(x[flow.b][b]))),
  );
  const groups = [...x, ...distances.map((_, k) => x.map((row) => row[k]))];
  const rows = groups.map((group) => ({ body: apply("sum", ...group.map(use)), lower: ONE, upper: ONE }));
  return { variables: x.flat(), sense, objective: apply("sum", ...terms), rows };
}

export async function checkQaplib(trial: Trial): Promise<Verdict> {
  const { library, random, model } = trial;
  const size = random.pick([1, 2, 3, 3, 3]);
  const [flows, distances] = [randomMatrix(trial, size), randomMatrix(trial, size)];
  const text = [size, ...[...flows, ...distances].flat().map(fractionText)].join(" ");
  const result = await library.solve(text, { format: "qaplib", sense: model.sense });
  const judged = judge(assignment(flows, distances, model.sense));
  return checkAnswer(judged, result, roundingOf(judged.model.objective, judged.model));
}

/** Three groups of so many labels stand for more products than `solve` multiplies out. */
const LABELS = 340;
const OPEN_LABELS = 3;

/** Rows leave each group only its first few labels, so the judge can enumerate a model whose tables stay. */
export async function checkLargeTables(trial: Trial): Promise<Verdict> {
  const { library, random, model } = trial;
  const [flows, distances] = [randomMatrix(trial, 3), randomMatrix(trial, OPEN_LABELS)];
  const full = (matrix: Matrix) => matrix.map((row) => row.map((entry) => (entry.n === 0n ? ONE : entry)));
  const listed = (matrix: Matrix) => `[${matrix.map((row) => `[${row.map(fractionText).join(", ")}]`).join(", ")}]`;
  const hasCapacities = random.real() < 0.5;
  const text = `set V = 1..3
set L = 1..${LABELS}
param F = ${listed(full(flows))}
param near = ${listed(distances)}
binary x[V, L]
let D(k, l) = if k <= ${OPEN_LABELS} and l <= ${OPEN_LABELS} then near[k, l] else 1
${model.sense}imize sum(F[i, j]*D(k, l)*x[i, k]*x[j, l] for i in V, j in V, k in L, l in L if i != j)
constraint [i in V]: sum(x[i, k] for k in L) == 1
constraint sum(x[i, k] for i in V, k in L if k > ${OPEN_LABELS}) == 0
${hasCapacities ? "constraint [k in L]: sum(x[i, k] for i in V) <= 1" : ""}`;
  const result = await library.solve(text);

  const apart = full(flows).map((row, i) => row.with(i, ZERO));
  const square = assignment(apart, distances, model.sense);
  const judged = judge(hasCapacities ? square : { ...square, rows: square.rows.slice(0, 3) });
  const isOpen = ([name]: [string, number]) => square.variables.some((variable) => variable.name === name);
  const values = Object.fromEntries(Object.entries(result.values).filter(isOpen));
  return checkAnswer(judged, { ...result, values }, roundingOf(square.objective, square));
}
