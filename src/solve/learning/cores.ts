/**
 * A rising lower bound from cores (OLL: Andres et al.; Morgado, Dodaro and Marques-Silva). A core is a set of soft
 * literals of which one must be true. With its least weight m,
 *   m·Σ literals = m + m·[at least 2 are true] + m·[at least 3] + …,
 * so m goes to the bound, and the counts are new soft literals. Each is made once the one before it has no weight left.
 * The heaviest literals are assumed false first (Ansótegui et al.), and counts wait for the next round (Berg and Järvisalo).
 */
import { complementOf, type Literal } from "../../model/polynomial.js";
import type { ConflictSearch, Outcome } from "./conflict-search.js";
import type { Sum } from "./encoder.js";
import type { ClauseList, Weighted } from "./formula.js";
import { FALSE, FREE, TRUE } from "./propagation.js";

/** For each try at dropping a literal from a core. */
const SHRINKING_CONFLICTS = 100;
const WORK_PER_SOFT = 15;

/** A totaliser (Bailleux and Boufkhad) as a heap: node 1 is the root, and the inputs are the last nodes. */
interface Counter {
  readonly inputs: Int32Array;
  /** Literal layers[k − 1] + 2·(node − 1) is true if at least k inputs below that node are. */
  readonly layers: readonly Literal[];
  readonly weight: number;
}

/** The objective is at least bound + Σ weights · literals, at every point up to the cutoff. */
export interface Reformulation {
  readonly bound: number;
  readonly literals: Int32Array;
  readonly weights: Float64Array;
  /** Those that may have further counts. */
  readonly counters: readonly Counter[];
  /** Literals of this weight or more are assumed false. */
  readonly stratum: number;
}

export function firstReformulation({ constant, terms }: Sum): Reformulation {
  return { bound: constant, ...columnsOf(terms), counters: [], stratum: (terms[0]?.weight ?? 0) / 2 };
}

export function termsOf({ literals, weights }: Reformulation): Weighted[] {
  return Array.from(literals, (literal, at) => ({ literal, weight: weights[at] }));
}

function columnsOf(terms: readonly Weighted[]): Pick<Reformulation, "literals" | "weights"> {
  const [literals, weights] = [new Int32Array(terms.length), new Float64Array(terms.length)];
  terms.forEach(({ literal, weight }, at) => ([literals[at], weights[at]] = [literal, weight]));
  return { literals, weights };
}

/** The cores of one round. */
export class CoreSearch {
  private bound: number;
  /** By literal. */
  private readonly weights: Float64Array;
  private readonly found: Counter[] = [];
  private isStratumDone = false;

  constructor(
    private readonly search: ConflictSearch,
    private readonly given: Reformulation,
  ) {
    this.bound = given.bound;
    this.weights = new Float64Array(search.state.values.length);
    given.literals.forEach((literal, at) => (this.weights[literal] = given.weights[at]));
  }

  /** Takes cores until the assumptions have a solution, the bound passes the limit, or the work is spent. */
  run(limit: number, mostWork: number): Outcome {
    const { search, weights, given } = this;
    for (;;) {
      this.harden(limit);
      if (this.bound > limit) return { kind: "core", literals: [] };
      const assumed = given.literals.filter((literal) => weights[literal] > 0 && weights[literal] >= given.stratum);
      const before = search.state.work;
      const outcome = search.solve(Array.from(assumed, complementOf), mostWork);
      // Also where the search gets nowhere, since more assumptions make cores easier to find.
      this.isStratumDone = outcome.kind !== "core" && this.bound === given.bound;
      if (outcome.kind !== "core" || outcome.literals.length === 0) return outcome;
      this.take(this.shrunk(outcome.literals, search.state.work + Math.max(mostWork / 4, search.state.work - before)));
      if (search.state.work > mostWork) return { kind: "unknown" };
    }
  }

  /** At the end of a round. The counts' clauses go to the list. */
  save(clauses: ClauseList): Reformulation {
    const { weights, given, search } = this;
    this.harden(Infinity);
    const { values } = search.state;
    const isOpen = (literal: Literal): boolean => weights[literal] > 0 && values[literal] === FREE;
    const terms = Array.from(given.literals.filter(isOpen), (literal) => ({ literal, weight: weights[literal] }));
    const counters: Counter[] = [];
    const extend = (old: Counter): void => {
      const counter = withLayer(old, clauses);
      counters.push(counter);
      terms.push({ literal: counter.layers[old.layers.length], weight: counter.weight });
    };
    for (const counter of given.counters) {
      const last = counter.layers[counter.layers.length - 1];
      if (isOpen(last)) counters.push(counter);
      else if (values[last] !== FALSE && counter.layers.length < counter.inputs.length) extend(counter);
    }
    for (const counter of this.found) {
      clauses.add(counter.inputs);
      extend(withLayer(counter, clauses));
    }
    terms.sort((a, b) => b.weight - a.weight);
    const next = terms.find(({ weight }) => weight < given.stratum)?.weight ?? 0;
    return { bound: this.bound, ...columnsOf(terms), counters, stratum: this.isStratumDone ? next / 2 : given.stratum };
  }

  /** A soft literal that is true is a core by itself, and one that the gap cannot pay for is false. */
  private harden(limit: number): void {
    const { search, weights } = this;
    const { literals } = this.given;
    search.addUnits([]);
    for (const literal of literals)
      if (search.state.values[literal] === TRUE) [this.bound, weights[literal]] = [this.bound + weights[literal], 0];
    search.addUnits(literals.filter((literal) => weights[literal] > limit - this.bound).map(complementOf));
    search.state.work += WORK_PER_SOFT * literals.length;
  }

  /** Drops the literals that a short search can do without, the lightest first. */
  private shrunk(core: readonly Literal[], mostWork: number): readonly Literal[] {
    const { search, weights } = this;
    const needed: Literal[] = [];
    let untried = core.toSorted((a, b) => weights[b] - weights[a]);
    while (untried.length > 0 && needed.length + untried.length > 1 && search.state.work < mostWork) {
      const [literal] = untried.splice(-1);
      const rest = [...needed, ...untried].map(complementOf);
      const outcome = search.solve(rest, mostWork, search.conflicts + SHRINKING_CONFLICTS);
      const smaller = outcome.kind === "core" ? new Set(outcome.literals) : undefined;
      if (smaller === undefined) needed.push(literal);
      else untried = untried.filter((own) => smaller.has(own));
    }
    return [...needed, ...untried];
  }

  private take(core: readonly Literal[]): void {
    const { weights } = this;
    if (core.length <= 1) return this.search.addUnits(core);
    const weight = core.reduce((least, literal) => Math.min(least, weights[literal]), Infinity);
    for (const literal of core) weights[literal] -= weight;
    this.bound += weight;
    this.found.push({ inputs: Int32Array.from(core), layers: [], weight });
  }
}

/** Adds the next count, at every node. */
function withLayer(counter: Counter, clauses: ClauseList): Counter {
  const { inputs } = counter;
  const layers = [...counter.layers, 2 * clauses.variableCount];
  const count = layers.length;
  clauses.variableCount += inputs.length - 1;
  const sizes = new Int32Array(2 * inputs.length).fill(1);
  const atLeast = (node: number, least: number): Literal =>
    node < inputs.length ? layers[least - 1] + 2 * (node - 1) : inputs[node - inputs.length];
  const fewerThan = (node: number, least: number): Literal[] => (least > 0 ? [complementOf(atLeast(node, least))] : []);
  for (let node = inputs.length - 1; node > 0; node--) {
    const [left, right] = [2 * node, 2 * node + 1];
    sizes[node] = sizes[left] + sizes[right];
    if (sizes[node] < count) clauses.add(fewerThan(node, count));
    for (let own = Math.max(0, count - sizes[right]); own <= Math.min(count, sizes[left]); own++)
      clauses.add([...fewerThan(left, own), ...fewerThan(right, count - own), atLeast(node, count)]);
  }
  return { ...counter, layers };
}
