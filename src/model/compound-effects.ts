/** What flipping one binary does to the terms and rows that hold a minimum or a curve. Sums may drift by rounding. */
import { MinHeap } from "../base/min-heap.js";
import { ConstraintList } from "./constraint-list.js";
import { curveAt } from "./curve.js";
import { notTable, operandsOf } from "./defined-terms.js";
import { evaluatorAt } from "./evaluate.js";
import { constraintBody, constraintCount, FIRST_DEFINED, isDefinedTerm, variableCount, type Model } from "./model.js";
import { allLiterals, termCount, TermList, variableOf, type Polynomial } from "./polynomial.js";

/** The point starts at 0. An excess counts in units of the row's mean coefficient. */
export class CompoundEffects {
  /** The model without those terms and rows. */
  readonly plain: Model;
  broken = 0;
  private work = 0;
  /** The pieces of all minima, then the objective's compound terms, then the compound rows. */
  private readonly sums: Polynomial[] = [];
  private readonly totals: Float64Array;
  /** Minimum k owns the sums from firstPiece[k] on; the last entry is the objective's. */
  private readonly firstPiece: number[] = [];
  private readonly owners: number[] = [];
  private readonly rows: { lower: number; upper: number; unit: number }[] = [];
  /** Of the variables, then of the minima. */
  private readonly values: Float64Array;
  /** For each of those, pairs (sum, term). */
  private readonly uses: number[][];
  private readonly stale = new MinHeap();
  private readonly isStale: Uint8Array;
  private excess = 0;

  constructor(private readonly model: Model) {
    const { definedTerms, objective, constraints } = model;
    definedTerms.forEach((term, minimum) => {
      this.firstPiece.push(this.sums.length);
      for (const piece of operandsOf(notTable(term))) this.owners[this.sums.push(piece) - 1] = minimum;
    });
    const [plainTerms, compoundTerms, plainRows] = [new TermList(), new TermList(), new ConstraintList()];
    for (let term = 0; term < termCount(objective); term++) {
      const isCompound = isDefinedTerm(variableOf(objective.literals[objective.starts[term + 1] - 1]));
      (isCompound ? compoundTerms : plainTerms).pushTermOf(objective, term);
    }
    this.firstPiece.push(this.sums.push(compoundTerms.toPolynomial()) - 1);
    for (let row = 0; row < constraintCount(model); row++) {
      const [body, lower, upper] = [constraintBody(model, row), constraints.lower[row], constraints.upper[row]];
      if (allLiterals(body).some((literal) => isDefinedTerm(variableOf(literal)))) {
        const unit = body.coefficients.reduce((sum, value) => sum + Math.abs(value), 0) / termCount(body);
        this.sums.push(body);
        this.rows.push({ lower, upper, unit });
      } else {
        plainRows.terms.pushAll(body);
        plainRows.end(lower, upper, "", 0);
      }
    }
    this.plain = { ...model, definedTerms: [], objective: plainTerms.toPolynomial(), constraints: plainRows.finish() };

    this.values = new Float64Array(variableCount(model) + definedTerms.length);
    this.isStale = new Uint8Array(definedTerms.length);
    this.uses = Array.from(this.values, () => []);
    this.sums.forEach(({ starts, literals }, sum) => {
      for (let term = 0; term + 1 < starts.length; term++)
        for (let at = starts[term]; at < starts[term + 1]; at++) this.uses[this.placeOf(literals[at])].push(sum, term);
    });
    this.totals = Float64Array.from(this.sums, evaluatorAt(model, this.values));
    definedTerms.forEach((_, minimum) => (this.values[variableCount(model) + minimum] = this.valueOf(minimum)));
    this.rows.forEach((_, row) => this.countRow(this.firstPiece[definedTerms.length] + 1 + row, 1));
  }

  /** The compound terms of the objective. */
  get value(): number {
    return this.totals[this.firstPiece[this.model.definedTerms.length]];
  }

  /** Since the last call. */
  takeWork(): number {
    const { work } = this;
    this.work = 0;
    return work;
  }

  /** What a flip would add to the value, with each unit of excess at the penalty. */
  changeOf(variable: number, penalty: number): number {
    if (this.uses[variable].length === 0) return 0;
    const [value, excess] = [this.value, this.excess];
    this.flip(variable);
    const change = this.value - value + penalty * (this.excess - excess);
    this.flip(variable);
    return change;
  }

  flip(variable: number): void {
    this.set(variable, 1 - this.values[variable]);
    // In order, since a piece may use earlier minima.
    while (this.stale.size > 0) {
      const minimum = this.stale.pop();
      this.isStale[minimum] = 0;
      this.set(variableCount(this.model) + minimum, this.valueOf(minimum));
    }
  }

  private set(place: number, value: number): void {
    const { values, totals, owners } = this;
    const [uses, step] = [this.uses[place], value - values[place]];
    values[place] = value;
    for (let use = 0; use < uses.length && step !== 0; use += 2) {
      const [sum, term] = [uses[use], uses[use + 1]];
      const { coefficients, starts, literals } = this.sums[sum];
      let change = coefficients[term];
      for (let at = starts[term]; at < starts[term + 1]; at++) {
        const [other, isComplement] = [this.placeOf(literals[at]), literals[at] & 1];
        change *= other === place ? step * (1 - 2 * isComplement) : isComplement ? 1 - values[other] : values[other];
      }
      this.countRow(sum, -1);
      totals[sum] += change;
      this.countRow(sum, 1);
      if (sum < owners.length && this.isStale[owners[sum]] === 0) {
        this.isStale[owners[sum]] = 1;
        this.stale.push(owners[sum], owners[sum]);
      }
    }
    this.work += 20 * uses.length;
  }

  private valueOf(minimum: number): number {
    const term = this.model.definedTerms[minimum];
    let least = Infinity;
    for (let sum = this.firstPiece[minimum]; sum < this.firstPiece[minimum + 1]; sum++)
      least = Math.min(least, this.totals[sum]);
    this.work += this.firstPiece[minimum + 1] - this.firstPiece[minimum];
    if (term.kind !== "curve") return least;
    const { curve, lower, upper } = term;
    // Drift may take the argument out of the domain.
    return Math.max(lower, Math.min(upper, curveAt(curve, curve.kind === "exp" ? least : Math.max(0, least))));
  }

  /** Adds or takes away a row's part of the excess. Any other sum has none. */
  private countRow(sum: number, sign: 1 | -1): void {
    if (sum <= this.owners.length) return;
    const { lower, upper, unit } = this.rows[sum - this.owners.length - 1];
    const excess = Math.max(lower - this.totals[sum], this.totals[sum] - upper) / unit;
    if (excess <= 1e-9) return;
    this.excess += sign * excess;
    this.broken += sign;
  }

  private placeOf(literal: number): number {
    const id = variableOf(literal);
    return isDefinedTerm(id) ? variableCount(this.model) + id - FIRST_DEFINED : id;
  }
}
