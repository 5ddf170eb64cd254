/**
 * Tabu search on a polynomial of degree 3 or 4 that is shorter in spins s = 2x − 1 than in binaries, as autocorrelations and
 * parities are. Such a landscape is too rough for annealing. A flip changes the sign of each term that holds the spin, so it
 * changes the value by −2 times their sum, which is kept for every spin. Each step takes the best flip that is not tabu.
 */
import { Random } from "../../base/random.js";
import { constraintCount, variableCount } from "../../model/model.js";
import { PolynomialBuilder } from "../../model/polynomial-builder.js";
import { allLiterals, degreeOf, isComplemented, literalOf, termCount, variableOf } from "../../model/polynomial.js";
import type { Literal, Polynomial } from "../../model/polynomial.js";
import type { Heuristic, Turn, TurnResult } from "./heuristic.js";

/** Each step looks at every spin. */
const MOST_SPINS = 1000;
/** Each may give fifteen terms in spins, before it shows whether they cancel. */
const MOST_TERMS = 1e6;
const WORK = { term: 2000, step: 40, spin: 4, entry: 8 };
/** A flipped spin is tabu for so many steps, and at random for up to this share of the spins more. */
const TENURE = { least: 2, share: 0.15 };
/** For each spin: the steps of a walk. The next starts at the best point of this turn, with a share of its spins drawn anew. */
const WALK = { steps: 100, redrawn: 0.5 };

/** The terms at spin i are starts[i] .. starts[i+1]-1. Each has three other spins; a last spin, always 1, fills up. */
interface SpinTerms {
  readonly size: number;
  readonly starts: Int32Array;
  readonly coefficients: Float64Array;
  readonly others: Int32Array;
}

export const spinTabu: Heuristic = {
  name: "tabu search on spins",
  estimate(model) {
    const isPlain = constraintCount(model) === 0 && model.definedTerms.length === 0;
    const fits = variableCount(model) <= MOST_SPINS && termCount(model.objective) <= MOST_TERMS;
    const degree = isPlain && fits ? degreeOf(model.objective) : 0;
    return degree === 3 || degree === 4 ? WORK.term * termCount(model.objective) : Infinity;
  },
  open(model) {
    const spins = inSpins(model.objective);
    if (termCount(spins) > termCount(model.objective)) return undefined;
    const terms = bySpin(spins, variableCount(model));
    return { work: WORK.term * termCount(model.objective), improve: (turn) => search(terms, turn) };
  },
};

/** Puts in x = (1 + s) / 2. The result's literals stand for spins. */
function inSpins({ coefficients, starts, literals }: Polynomial): Polynomial {
  const sum = new PolynomialBuilder();
  const chosen = new Int32Array(4);
  for (let term = 0; term < coefficients.length; term++) {
    const degree = starts[term + 1] - starts[term];
    for (let subset = 1; subset < 1 << degree; subset++) {
      let [count, coefficient] = [0, coefficients[term] / (1 << degree)];
      for (let at = 0; at < degree; at++) {
        const literal: Literal = literals[starts[term] + at];
        if (((subset >> at) & 1) === 0) continue;
        chosen[count++] = literalOf(variableOf(literal));
        if (isComplemented(literal)) coefficient = -coefficient;
      }
      sum.add(coefficient, chosen, 0, count);
    }
  }
  return sum.finish();
}

function bySpin(spins: Polynomial, size: number): SpinTerms {
  const starts = new Int32Array(size + 1);
  for (const literal of allLiterals(spins)) starts[variableOf(literal) + 1]++;
  for (let spin = 0; spin < size; spin++) starts[spin + 1] += starts[spin];
  const [coefficients, others] = [new Float64Array(starts[size]), new Int32Array(3 * starts[size]).fill(size)];
  const next = starts.slice();
  spins.coefficients.forEach((coefficient, term) => {
    const [first, end] = [spins.starts[term], spins.starts[term + 1]];
    for (let own = first; own < end; own++) {
      const entry = next[variableOf(spins.literals[own])]++;
      coefficients[entry] = coefficient;
      for (let at = first, place = 3 * entry; at < end; at++)
        if (at !== own) others[place++] = variableOf(spins.literals[at]);
    }
  });
  return { size, starts, coefficients, others };
}

function search(terms: SpinTerms, turn: Turn): TurnResult {
  const { size } = terms;
  const random = new Random(turn.seed);
  const walk = new Walk(terms);
  const best = { spins: walk.spins.slice(), value: Infinity };
  const tabuUntil = new Int32Array(size);
  if (turn.pool.length > 0) turn.pool[0].forEach((value, spin) => (best.spins[spin] = 2 * value - 1));
  do {
    for (let spin = 0; spin < size; spin++) {
      const wanted = random.next() < WALK.redrawn ? 2 * random.below(2) - 1 : best.spins[spin];
      if (walk.spins[spin] !== wanted) walk.flip(spin);
    }
    tabuUntil.fill(0);
    for (let step = 1; step <= WALK.steps * size && (step <= size || walk.work < turn.budget); step++) {
      const spin = walk.bestFlip(tabuUntil, step, best.value, random.below(size));
      walk.flip(spin);
      tabuUntil[spin] = step + TENURE.least + random.below(TENURE.share * size + 2);
      if (walk.value >= best.value) continue;
      best.value = walk.value;
      best.spins.set(walk.spins);
    }
  } while (walk.work < turn.budget && !turn.isOver());
  turn.suggest(best.spins.subarray(0, size).map((spin) => (spin + 1) / 2));
  return { work: walk.work };
}

class Walk {
  work = 0;
  /** Less the value at the start, where every spin is 1. */
  value = 0;
  readonly spins: Int32Array;
  /** The sum of the terms at each spin. */
  private readonly sums: Float64Array;

  constructor(private readonly terms: SpinTerms) {
    const { size, starts, coefficients } = terms;
    this.spins = new Int32Array(size + 1).fill(1);
    this.sums = new Float64Array(size + 1);
    for (let spin = 0; spin < size; spin++)
      for (let entry = starts[spin]; entry < starts[spin + 1]; entry++) this.sums[spin] += coefficients[entry];
    this.work += WORK.spin * coefficients.length;
  }

  /** A tabu flip is allowed if it leads below the record. Of equal flips, the first from `first` on wins. */
  bestFlip(tabuUntil: Int32Array, step: number, record: number, first: number): number {
    const { sums } = this;
    const { size } = this.terms;
    const needed = (this.value - record) / 2 + 1e-9 * Math.abs(this.value);
    let [best, most] = [first, -Infinity];
    for (let count = 0, spin = first; count < size; count++, spin = spin + 1 === size ? 0 : spin + 1) {
      if (sums[spin] <= most || (tabuUntil[spin] > step && sums[spin] <= needed)) continue;
      best = spin;
      most = sums[spin];
    }
    this.work += WORK.step + WORK.spin * size;
    return best;
  }

  flip(spin: number): void {
    const { spins, sums } = this;
    const { starts, coefficients, others } = this.terms;
    this.value -= 2 * sums[spin];
    sums[spin] = -sums[spin];
    spins[spin] = -spins[spin];
    const twice = 2 * spins[spin];
    for (let entry = starts[spin], end = starts[spin + 1]; entry < end; entry++) {
      const a = others[3 * entry];
      const b = others[3 * entry + 1];
      const c = others[3 * entry + 2];
      const change = coefficients[entry] * (twice * spins[a] * spins[b] * spins[c]);
      sums[a] += change;
      sums[b] += change;
      sums[c] += change;
    }
    this.work += WORK.entry * (starts[spin + 1] - starts[spin]);
  }
}
