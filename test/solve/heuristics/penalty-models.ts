/** Penalty models as they are published, multiplied out, each with an optimum that is known without the solver. */
import { Random } from "../../../src/base/random.js";
import { range } from "../../../src/base/vectors.js";
import { dsmText, type PlainConstraint, type PlainTerm } from "../../support/enumerator.js";

export interface Known {
  readonly text: string;
  readonly optimum: number;
}

/** An objective to be minimised, on binaries that are numbered from 0. */
export class Objective {
  private readonly terms = new Map<string, PlainTerm>();

  constructor(public size: number) {}

  add(coefficient: number, ...variables: number[]): this {
    const literals = [...new Set(variables)].sort((a, b) => a - b).map((variable) => variable + 1);
    const key = literals.join();
    this.terms.set(key, { coefficient: coefficient + (this.terms.get(key)?.coefficient ?? 0), literals });
    return this;
  }

  /** weight · (Σ entries · variables − side)² */
  addSquare(weight: number, variables: number[], side: number, entries = variables.map(() => 1)): this {
    variables.forEach((a, i) => {
      this.add(weight * entries[i] * (entries[i] - 2 * side), a);
      for (let j = 0; j < i; j++) this.add(2 * weight * entries[i] * entries[j], a, variables[j]);
    });
    return this.add(weight * side * side);
  }

  /** The penalty for Σ entries · variables ≤ side, with new bits for its slack. */
  addAtMost(weight: number, variables: number[], side: number, entries = variables.map(() => 1)): this {
    const sizes: number[] = [];
    for (let left = side, size = 1; left > 0; left -= size, size *= 2) sizes.push(Math.min(size, left));
    return this.addSquare(weight, [...variables, ...sizes.map(() => this.size++)], side, [...entries, ...sizes]);
  }

  text(constraints: PlainConstraint[] = []): string {
    const objective = [...this.terms.values()].filter(({ coefficient }) => coefficient !== 0);
    return dsmText({ n: this.size, sense: "min", objective, precedences: [], fixings: [], constraints });
  }
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const pairsOf = (count: number): number[][] => range(count).flatMap((b) => range(b).map((a) => [a, b]));

function row(variables: number[], relation: PlainConstraint["relation"], side: number, entries?: number[]) {
  const terms = variables.map((variable, at) => ({ coefficient: entries?.[at] ?? 1, literals: [variable + 1] }));
  return { terms, relation, bound: side };
}

export const GRAPH_FORMS = ["set as QUBO", "set as rows", "cover as QUBO", "cover as rows"] as const;

/** Cliques of five with edges between them. The heaviest nodes of the cliques have none, and so are a best set. */
export function independentSet(form: (typeof GRAPH_FORMS)[number], cliques: number, heaviest: number): Known {
  const random = new Random(cliques);
  const planted = range(cliques).map((clique) => 5 * clique + random.below(5));
  const tops = planted.map(() => 1 + random.below(heaviest));
  const cliqueOf = (node: number): number => Math.floor(node / 5);
  const isPlanted = (node: number): boolean => planted[cliqueOf(node)] === node;
  const weights = range(5 * cliques).map((node) =>
    isPlanted(node) ? tops[cliqueOf(node)] : Math.max(1, tops[cliqueOf(node)] - random.below(3)),
  );
  const edges = pairsOf(weights.length).filter(
    ([a, b]) => cliqueOf(a) === cliqueOf(b) || (random.next() < 2 / cliques && !(isPlanted(a) && isPlanted(b))),
  );
  const [isCover, objective] = [form.startsWith("cover"), new Objective(weights.length)];
  weights.forEach((weight, node) => objective.add(isCover ? weight : -weight, node));
  const optimum = (isCover ? sum(weights) : 0) - sum(tops);
  if (form.endsWith("rows"))
    return { text: objective.text(edges.map((edge) => row(edge, isCover ? ">=" : "<=", 1))), optimum };
  for (const [a, b] of edges) {
    // The least that is enough.
    const penalty = Math.min(weights[a], weights[b]);
    objective.add(penalty, a, b);
    if (isCover) objective.add(penalty).add(-penalty, a).add(-penalty, b);
  }
  return { text: objective.text(), optimum };
}

/** The optimum is by dynamic programming, and the penalty is just above what one more unit of room can gain. */
export function knapsack(count: number): Known {
  const random = new Random(count);
  const sizes = range(count).map(() => 5 + random.below(40));
  const values = sizes.map((size) => size + random.below(20));
  const room = Math.floor(sum(sizes) / 3);
  const best = new Array<number>(sum(sizes) + 1).fill(0);
  sizes.forEach((size, item) => {
    for (let own = best.length - 1; own >= size; own--)
      best[own] = Math.max(best[own], best[own - size] + values[item]);
  });
  const needed = Math.max(...best.slice(room + 1).map((value, at) => (value - best[room]) / (at + 1) ** 2));
  const objective = new Objective(count).addAtMost(Math.floor(needed) + 1, range(count), room, sizes);
  values.forEach((value, item) => objective.add(-value, item));
  return { text: objective.text(), optimum: -best[room] };
}

/** Exactly four assets, with risks between them. The optimum is by enumeration. */
export function portfolio(count: number): Known {
  const random = new Random(count);
  const risks = range(count).map((b) => range(b + 1).map(() => random.below(21) - 10));
  const objective = new Objective(count).addSquare(200, range(count), 4);
  risks.forEach((line, b) => line.forEach((risk, a) => objective.add(risk, a, b)));
  const least = (chosen: number[]): number =>
    chosen.length === 4
      ? sum(chosen.flatMap((b, at) => chosen.slice(at).map((a) => risks[b][a])))
      : Math.min(...range(chosen.at(-1) ?? count).map((next) => least([...chosen, next])));
  return { text: objective.text(), optimum: least([]) };
}

/** Cities on a ring road, so that the best tour is once round it. The penalty is a multiple of the longest distance. */
export function tour(count: number, multiple: number): Known {
  const random = new Random(count);
  const length = 10 * count;
  const places = random.shuffle(range(count).map((city) => 10 * city + random.below(8)));
  const objective = new Objective(count * count);
  const at = (city: number, step: number): number => city * count + (step % count);
  for (const [a, b] of pairsOf(count)) {
    const distance = Math.min(Math.abs(places[a] - places[b]), length - Math.abs(places[a] - places[b]));
    for (const step of range(count))
      objective.add(distance, at(a, step), at(b, step + 1)).add(distance, at(b, step), at(a, step + 1));
  }
  return { text: withPermutation(objective, count, (multiple * length) / 2).text(), optimum: length };
}

/** Items with small whole flows between them, on a grid. So many costs are equal that some look like penalties. */
export function assignment(count: number, penalty: number): string {
  const random = new Random(count);
  const objective = new Objective(count * count);
  for (const [a, b] of pairsOf(count)) {
    const flow = random.below(6);
    for (const [p, q] of pairsOf(count)) {
      const cost = flow * (Math.abs((p % 4) - (q % 4)) + Math.abs((p >> 2) - (q >> 2)));
      objective.add(cost, a * count + p, b * count + q).add(cost, a * count + q, b * count + p);
    }
  }
  return withPermutation(objective, count, penalty).text();
}

function withPermutation(objective: Objective, count: number, penalty: number): Objective {
  for (const own of range(count))
    for (const line of [range(count).map((at) => own * count + at), range(count).map((at) => at * count + own)])
      objective.addSquare(penalty, line, 1);
  return objective;
}

/** No edge joins two nodes of one planted colour. */
export function colouring(nodes: number, colours: number, penalty: number): Known {
  const random = new Random(nodes);
  const objective = new Objective(nodes * colours);
  const coloursOf = (node: number): number[] => range(colours).map((colour) => node * colours + colour);
  for (const node of range(nodes)) objective.addSquare(penalty, coloursOf(node), 1);
  for (const [a, b] of pairsOf(nodes))
    if (a % colours !== b % colours && random.next() < (2 * colours) / nodes)
      for (const colour of range(colours)) objective.add(1, coloursOf(a)[colour], coloursOf(b)[colour]);
  return { text: objective.text(), optimum: 0 };
}

/** The least energies of sequences with low autocorrelation, by their length (Mertens, 1996). */
const LEAST_ENERGIES = { 13: 6, 16: 24, 20: 26 };

/** With a penalty, each product of two is a variable of its own, which Rosenberg's gadget ties to them. */
export function sequence(length: keyof typeof LEAST_ENERGIES, penalty?: number): Known {
  const objective = new Objective(length);
  for (let shift = 1; shift < length; shift++) {
    // Two spins have the product 4ab − 2a − 2b + 1.
    const terms = range(length - shift).flatMap((a): [number, number[]][] => {
      const b = a + shift;
      const product = penalty ? [objective.size++] : [a, b];
      if (penalty) {
        objective.add(penalty, a, b).add(3 * penalty, ...product);
        for (const factor of [a, b]) objective.add(-2 * penalty, factor, ...product);
      }
      return [
        [4, product],
        [-2, [a]],
        [-2, [b]],
        [1, []],
      ];
    });
    for (const [p, first] of terms) for (const [q, second] of terms) objective.add(p * q, ...first, ...second);
  }
  return { text: objective.text(), optimum: LEAST_ENERGIES[length] };
}

/** Cornuéjols and Dawande's equations, with sides that a planted point meets. */
export function marketSplit(form: "rows" | "QUBO", equations: number, count = 10 * (equations - 1)): Known {
  const random = new Random(equations);
  const planted = range(count).map(() => random.below(2));
  const objective = new Objective(count);
  const rows = range(equations).flatMap(() => {
    const entries = range(count).map(() => 1 + random.below(99));
    const side = sum(entries.filter((_, at) => planted[at] === 1));
    if (form === "rows") return [row(range(count), "==", side, entries)];
    objective.addSquare(1, range(count), side, entries);
    return [];
  });
  return { text: objective.text(rows), optimum: 0 };
}
