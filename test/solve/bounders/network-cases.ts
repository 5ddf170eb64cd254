/** Random models of one-hot groups with their points listed, and the check of a bounder on them by enumeration. */
import { expect } from "vitest";
import type { Bounder } from "../../../src/solve/search/bounder.js";
import { dsmText, isFeasible, valueOf, type PlainModel, type PlainTerm } from "../../support/enumerator.js";
import { randomSource, type Random } from "../../support/random-models.js";
import { expectSolved, searchWith, withView } from "../../support/solving.js";

/** SEARCH_MODELS=5000 gives a long run. */
const SEEDS = Number(process.env.SEARCH_MODELS ?? 15);

/** `points` holds every feasible point. */
export interface Case {
  plain: PlainModel;
  points: number[][];
}

const upTo = (count: number) => [...Array(count).keys()];
const term = (coefficient: number, ...literals: number[]): PlainTerm => ({ coefficient, literals });
const sumOf = (binaries: number[]) => binaries.map((binary) => term(1, binary));

/** Groups of `labels` binaries. With `distinct`, the points give no label twice. */
function grouped(groups: number, labels: number, { mayBeEmpty = false, distinct = false } = {}) {
  const plain: PlainModel = {
    n: groups * labels,
    sense: "min",
    objective: [],
    precedences: [],
    fixings: [],
    constraints: [],
  };
  const x = (group: number, label: number) => group * labels + label + 1;
  let choices: number[][] = [[]];
  for (const group of upTo(groups)) {
    const terms = sumOf(upTo(labels).map((label) => x(group, label)));
    plain.constraints.push({ terms, relation: mayBeEmpty ? "<=" : "==", bound: 1 });
    choices = choices.flatMap((choice) =>
      upTo(labels + Number(mayBeEmpty))
        .filter((label) => !(distinct && choice.includes(label)))
        .map((label) => [...choice, label]),
    );
  }
  const points = choices.map((choice) => choice.flatMap((own) => upTo(labels).map((label) => Number(own === label))));
  const column = (label: number) => sumOf(upTo(groups).map((group) => x(group, label)));
  return { plain, points, x, column };
}

export function network(random: Random, hasSideRows: boolean): Case {
  const [groups, labels] = [random.int(4, 6), 3];
  const { plain, points, x, column } = grouped(groups, labels, { mayBeEmpty: groups < 6 && random.real() < 0.3 });
  const unit = random.pick([1, 0.01]);
  const members = (count: number) => random.sample(groups, count).map((group) => x(group - 1, random.int(0, 2)));
  for (let left = 12 * groups; left > 0; left--)
    plain.objective.push(term(unit * random.int(-9, 9), ...members(random.pick([1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2]))));
  if (random.real() < 0.4)
    plain.objective.push(term(random.int(-9, 9), ...members(4).map((binary) => random.sign() * binary)));
  for (let left = random.int(0, 15); left > 0; left--)
    plain.constraints.push({ terms: sumOf(members(2)), relation: "<=", bound: 1 });
  for (let left = hasSideRows ? random.int(0, 2) : 0; left > 0; left--) {
    const terms = [...column(0), ...column(2)].map(({ literals }) => term(random.int(-2, 5), ...literals));
    plain.constraints.push({ terms, relation: random.pick(["<=", ">=", "=="]), bound: random.int(2, 12) });
  }
  return { plain, points };
}

/** Some labels, or all, can be exchanged. */
export function partition(random: Random, hasSideRows: boolean): Case {
  const [groups, labels] = random.pick([
    [7, 3],
    [5, 4],
  ]);
  const { plain, points, x, column } = grouped(groups, labels);
  for (let left = 3 * groups; left > 0; left--) {
    const [[i, j], weight] = [random.sample(groups, 2), random.int(-9, 6)];
    for (const label of upTo(labels)) plain.objective.push(term(weight, x(i - 1, label), x(j - 1, label)));
  }
  if (random.real() < 0.4) plain.objective.push(term(random.int(-9, 9), x(random.int(0, groups - 1), 1)));
  for (const label of hasSideRows ? upTo(labels) : []) {
    const bound = Math.ceil(groups / labels) - (label === 2 && random.real() < 0.3 ? 1 : 0);
    plain.constraints.push({ terms: column(label), relation: "<=", bound });
  }
  return { plain, points };
}

export function placement(random: Random): Case {
  const groups = random.int(4, 5);
  const labels = groups + random.int(0, 1);
  const { plain, points, x, column } = grouped(groups, labels, { distinct: true });
  const unit = random.pick([1, 0.01]);
  const members = (count: number) =>
    random.sample(groups, count).map((group) => x(group - 1, random.int(0, labels - 1)));
  for (let left = 150; left > 0; left--)
    plain.objective.push(term(unit * random.int(-5, 9), ...members(left < 20 ? 1 : 2)));
  for (const label of upTo(labels))
    plain.constraints.push({ terms: column(label), relation: random.pick(["<=", "=="]), bound: 1 });
  for (let left = random.pick([0, 30]); left > 0; left--)
    plain.constraints.push({ terms: sumOf(members(2)), relation: "<=", bound: 1 });
  return { plain, points };
}

/** The case with one more row, which holds at one of its points. */
function withRow({ plain, points }: Case, terms: PlainTerm[], random: Random): Case {
  const bound = valueOf(terms, random.pick(points));
  const constraints = [...plain.constraints, { terms, relation: random.pick(["<=", ">=", "=="] as const), bound }];
  return { plain: { ...plain, constraints }, points };
}

export function withLinearRow(given: Case, random: Random): Case {
  return withRow(
    given,
    upTo(given.plain.n).map((at) => term(random.int(-3, 9), at + 1)),
    random,
  );
}

/** Its weights are large, or have decimals. */
export function withFineRow(given: Case, random: Random): Case {
  const unit = random.pick([1, 1 / 64]);
  const terms = upTo(given.plain.n).map((at) => term(unit * random.int(-30_000, 90_000), at + 1));
  return withRow(given, terms, random);
}

/** Rows on ever more of the binaries, each with the weights of the one before. */
export function withNestedRows({ plain, points }: Case, random: Random): Case {
  const terms = random.sample(plain.n, plain.n).map((binary) => term(random.pick([-1, 1, 1, 2]), binary));
  const point = random.pick(points);
  const rows = random.sample(plain.n - 5, 3).map((extra) => {
    const own = terms.slice(0, 5 + extra);
    return { terms: own, relation: random.pick(["<=", ">=", ">=", "=="] as const), bound: valueOf(own, point) };
  });
  return { plain: { ...plain, constraints: [...plain.constraints, ...rows] }, points };
}

/** Three groups of nine labels, which cost more the nearer they are. */
export function channels(random: Random): Case {
  const { plain, points, x } = grouped(3, 9, { mayBeEmpty: random.real() < 0.2 });
  for (const group of upTo(3)) {
    const [weight, reach] = [random.int(1, 9), random.int(4, 8)];
    for (const label of upTo(9)) {
      plain.objective.push(term(random.int(-40, -35), x(group, label)));
      for (const other of upTo(9).filter((own) => Math.abs(own - label) < reach))
        plain.objective.push(
          term(weight * (reach - Math.abs(other - label)), x(group, label), x((group + 1) % 3, other)),
        );
    }
  }
  return { plain, points };
}

export function withProductRow(given: Case, random: Random): Case {
  const terms = upTo(random.pick([2, 5, 30])).map(() => term(random.int(1, 5), ...random.sample(given.plain.n, 2)));
  return withRow(given, terms, random);
}

/** Without a start, and from the second best point, where the cutoff is as tight as it can be without being right. */
export async function expectOptimum(bounder: Bounder, { plain, points }: Case): Promise<number> {
  const feasible = points.filter((point) => isFeasible(plain, point));
  const values = feasible.map((point) => valueOf(plain.objective, point));
  const optimum = values.length === 0 ? null : Math.min(...values);
  const second = Math.min(...values.filter((value) => value > (optimum ?? 0) + 1e-6));
  const optima = feasible.filter((_, at) => values[at] < (optimum ?? 0) + 1e-6);
  let pruned = 0;
  for (const start of [undefined, feasible[values.indexOf(second)]]) {
    const answer = await searchWith(bounder, plain, { start, optima });
    expect([answer.isTaken, answer.refuted], dsmText(plain)).toEqual([true, undefined]);
    expectSolved(plain, answer, optimum);
    pruned += answer.pruned;
  }
  return pruned;
}

/** On a share of the seeds. */
export async function expectOptima(bounder: Bounder, make: (random: Random) => Case, share = 1): Promise<void> {
  let pruned = 0;
  for (const seed of upTo(Math.ceil(share * SEEDS))) pruned += await expectOptimum(bounder, make(randomSource(seed)));
  expect(pruned).toBeGreaterThan(0);
}

/**
 * Adds a variable z in 0..3 that costs or earns something, more so with the first binary, and that loosens a row on the
 * binaries. At each point the best z is at an end of what the row allows.
 */
export async function expectOptimaWith(
  kind: "integer" | "continuous",
  bounder: Bounder,
  make: (random: Random) => Case,
) {
  for (const seed of upTo(SEEDS / 3)) {
    const random = randomSource(seed);
    const { plain, points } = make(random);
    const row = random.sample(plain.n, random.pick([3, plain.n])).map((binary) => term(random.int(1, 3), binary));
    const [side, cost, extra] = [valueOf(row, random.pick(points)) - 2, random.int(-2, 6), random.int(-4, 4)];
    const values = points
      .filter((point) => isFeasible(plain, point))
      .flatMap((point) => {
        const needed = Math.max(0, (valueOf(row, point) - side) / 2);
        const ends = needed > 3 ? [] : [kind === "integer" ? Math.ceil(needed) : needed, 3];
        return ends.map((z) => valueOf(plain.objective, point) + z * (cost + extra * point[0]));
      });
    const sum = row.map(({ coefficient, literals }) => `${coefficient}*x[${literals[0]}]`).join(" + ");
    const text = dsmText(plain).replace("minimize", `${kind} z in [0, 3]\nminimize ${cost}*z + ${extra}*z*x[1] +`);
    const { value, bound, isTaken } = await searchWith(bounder, `${text}\nconstraint ${sum} - 2*z <= ${side}`);
    const optimum = Math.min(...values);
    expect(isTaken).toBe(true);
    for (const own of [value, bound]) expect(own, text).toBeCloseTo(optimum, 6);
  }
}

/** The bounder with no warm start, as when memory is short. */
export function withoutWarmStarts(bounder: Bounder): Bounder {
  return withView(bounder, () => ({ warm: undefined }));
}

/** The bounder with no budget, so that it hands back what it can as soon as it can. */
export function withoutBudget(bounder: Bounder): Bounder {
  return withView(bounder, () => ({ budget: 0 }));
}
