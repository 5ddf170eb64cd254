/** Small models with binaries, two integers and rows of every kind, each with all its points as the test works them out. */
import { randomSource } from "../../support/random-models.js";

type Term = { weight: number; factors: number[] };
const BINARIES = 7;
const NAMES = [...Array.from({ length: BINARIES }, (_, at) => `x[${at}]`), "k", "m"];
/** The first integer is small enough for steps, and the second is not. */
const RANGES = [
  [-1, 2],
  [0, 17],
];

const valueOf = (terms: Term[], point: number[]) =>
  terms.reduce((sum, { weight, factors }) => sum + factors.reduce((product, at) => product * point[at], weight), 0);

export function mixedModel(seed: number) {
  const random = randomSource(seed);
  const unit = random.pick([1, 10]);
  const term = (degree: number): Term => {
    const factors = random.sample(BINARIES, degree).map((at) => at - 1);
    if (random.real() < 0.15) factors[0] = BINARIES + random.int(0, 1);
    return { weight: random.sign() * random.int(1, 9), factors };
  };
  const terms = (count: number, degrees: number[]) => Array.from({ length: count }, () => term(random.pick(degrees)));
  const spelt = (list: Term[]) =>
    list.map(({ weight, factors }) => [`(${weight / unit})`, ...factors.map((at) => NAMES[at])].join("*")).join(" + ");

  let points: number[][] = [[]];
  for (const [low, high] of [...Array(BINARIES).fill([0, 1]), ...RANGES])
    points = points.flatMap((point) => Array.from({ length: high - low + 1 }, (_, step) => [...point, low + step]));
  const planted = random.pick(points);
  const objective = terms(24, [1, 2, 2, 2, 2]);
  const rows = Array.from({ length: random.int(1, 3) }, () => {
    const body = terms(random.pick([3, 5, 18]), random.pick([[1], [1, 2, 3]]));
    return { body, relation: random.pick(["<=", ">=", "<=", ">=", "=="]), side: valueOf(body, planted) };
  });
  const feasible = points.filter((point) =>
    rows.every(({ body, relation, side }) => {
      const excess = valueOf(body, point) - side;
      return (relation === ">=" || excess <= 0) && (relation === "<=" || excess >= 0);
    }),
  );
  const least = Math.min(...feasible.map((point) => valueOf(objective, point)));
  const text = [
    `binary x[0..${BINARIES - 1}]\ninteger k in [${RANGES[0]}]\ninteger m in [${RANGES[1]}]\nminimize ${spelt(objective)}`,
    ...rows.map(({ body, relation, side }) => `constraint ${spelt(body)} ${relation} ${side / unit}`),
  ].join("\n");
  const optima = feasible.filter((point) => valueOf(objective, point) === least);
  return {
    text,
    feasible,
    optima,
    optimum: least / unit + 0,
    valueAt: (point) => valueOf(objective, point) / unit,
    random,
  };
}
