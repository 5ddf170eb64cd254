/** Models with symmetry, and models whose difficulty lies in their conflicts. Groups meet only within `band` places. */
import type { Random } from "../../support/random-models.js";
import { some, sumOf, term, upTo, type MediumModel, type Row, type Term, type Variable } from "./model.js";

const binary = (planted = 0): Variable => ({ kind: "binary", values: [0, 1], planted });
const atMost = (terms: Term[], upper: number): Row => ({ terms, lower: -Infinity, upper });

function permutationsOf(items: number[]): number[][] {
  if (items.length <= 1) return [items];
  return items.flatMap((first, at) => permutationsOf(items.toSpliced(at, 1)).map((rest) => [first, ...rest]));
}

/**
 * Random terms and rows on a grid of groups and labels, with all their images. The labels may be put in any order, turned
 * or mirrored, and two neighbouring groups may be twins. The terms and the rows are shuffled.
 */
export function symmetric(random: Random, groups: number, labels: number, band: number): MediumModel {
  const all = upTo(labels);
  const turns = all.map((step) => all.map((label) => (label + step) % labels));
  const orders = random.pick([permutationsOf(all), permutationsOf(all), turns, [all, all.toReversed()]]);
  const twin = random.int(-groups, groups - 2);
  const exchanged = (group: number) =>
    twin < 0 ? group : group === twin ? twin + 1 : group === twin + 1 ? twin : group;
  const symmetries = orders.flatMap((order) =>
    [(group: number) => group, exchanged].map(
      (move) => (variable: number) => labels * move(Math.floor(variable / labels)) + order[variable % labels],
    ),
  );
  const ofGroup = (group: number) => all.map((label) => labels * group + label);
  const near = () => {
    const first = random.int(0, groups - 1 - band);
    return upTo(band + 1).flatMap((step) => ofGroup(first + step));
  };
  const imageOf = ({ coefficient, factors, of }: Term, move: (variable: number) => number): Term => ({
    coefficient,
    factors: factors.map(move).sort((a, b) => a - b),
    of: of && { ...of, variables: of.variables.map(move) },
  });
  const distinct = <T>(items: T[]) => [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
  const weight = () => random.sign() * random.int(1, random.pick([2, 9]));

  const isOneHot = random.real() < 0.6;
  const variables = upTo(groups * labels).map((at) => binary(Number(isOneHot && at % labels === 0)));
  const rows = isOneHot ? upTo(groups).map((group): Row => ({ terms: sumOf(ofGroup(group)), lower: 1, upper: 1 })) : [];
  const degree = random.pick([2, 2, 2, 3]);
  const terms = upTo(3 * groups).map(() => term(weight(), ...some(random, near(), random.int(1, degree))));
  if (random.real() < 0.3) {
    const kind = random.pick(["root", "capped", "largest"] as const);
    terms.push({ ...term(weight()), of: { kind, variables: some(random, near(), 3), weights: [7, 9, 12] } });
  }
  for (let left = random.int(0, 3); left > 0; left--) {
    const body = some(random, near(), 3).map((variable) => term(random.pick([1, 1, 2, -1]), variable));
    rows.push(
      ...distinct(
        symmetries.map((move) =>
          atMost(
            body.map((own) => imageOf(own, move)),
            2,
          ),
        ),
      ),
    );
  }
  if (isOneHot && random.real() < 0.4) {
    const loads = upTo(groups).map(() => random.int(1, 2));
    if (twin >= 0) loads[twin] = loads[twin + 1];
    const capacity = Math.ceil(loads.reduce((sum, load) => sum + load) / labels) + random.int(0, 1);
    for (const label of all)
      rows.push(
        atMost(
          loads.map((load, group) => term(load, ofGroup(group)[label])),
          capacity,
        ),
      );
  }
  const objective = terms.flatMap((own) => distinct(symmetries.map((move) => imageOf(own, move))));
  return { variables, objective: some(random, objective, Infinity), rows: some(random, rows, Infinity) };
}

/** The fewest colours, of which there may be too few. */
export function colouring(random: Random, vertices: number, colours: number, band: number): MediumModel {
  const x = (vertex: number, colour: number) => colours * (vertex + 1) + colour;
  const all = upTo(colours);
  const variables = upTo(colours * (vertices + 1)).map(() => binary());
  const rows: Row[] = [];
  for (const vertex of upTo(vertices)) {
    variables[x(vertex, vertex % colours)].planted = variables[vertex % colours].planted = 1;
    rows.push({ terms: sumOf(all.map((colour) => x(vertex, colour))), lower: 1, upper: 1 });
    for (const other of upTo(vertex).filter((own) => vertex - own <= band && random.real() < 0.6))
      rows.push(...all.map((colour) => atMost([...sumOf([x(vertex, colour), x(other, colour)]), term(-1, colour)], 0)));
  }
  return { variables, objective: sumOf(all), rows: some(random, rows, Infinity) };
}

/** Pairs of values that are forbidden, or that cost a little. */
export function softConflicts(random: Random, groups: number, labels: number, band: number): MediumModel {
  const variables = upTo(groups * labels).map((at) => binary(Number(at % labels === 0)));
  const model: MediumModel = { variables, objective: [], rows: [] };
  const heaviest = random.pick([1, 1, 4]);
  for (const group of upTo(groups))
    model.rows.push({ terms: sumOf(upTo(labels).map((label) => labels * group + label)), lower: 1, upper: 1 });
  for (const a of upTo(variables.length))
    for (const b of upTo(a - (a % labels)).slice(-band * labels)) {
      const draw = random.real();
      if (draw < 0.25) model.objective.push(term(random.int(1, heaviest), a, b));
      else if (draw < 0.3 && a % labels > 0) model.rows.push(atMost(sumOf([a, b]), 1));
    }
  return model;
}
