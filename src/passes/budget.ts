/**
 * The work that a pass may do on one model, over all its turns. Work is counted and not timed, so the same model gets
 * the same presolve on any machine. A unit takes a nanosecond or two.
 */
import { operandsOf } from "../model/defined-terms.js";
import { literalCount, variableCount, type Model } from "../model/model.js";
import { allLiterals } from "../model/polynomial.js";

/** Together, about a second for a million products. */
const LEAST_WORK = 3e8;
const WORK_PER_FACTOR = 400;

export class Budget {
  spent = 0;

  constructor(
    readonly allowed: number,
    private readonly isRunOver: () => boolean = () => false,
  ) {}

  get left(): number {
    return this.allowed - this.spent;
  }

  spend(work: number): void {
    this.spent += work;
  }

  /** For work whose size is known ahead. False, with nothing spent, if it does not fit. */
  affords(work: number): boolean {
    if (this.spent + work > this.allowed) return false;
    this.spent += work;
    return true;
  }

  /** True once the work is spent, or the whole run has ended. */
  isOver(): boolean {
    return this.spent > this.allowed || this.isRunOver();
  }
}

/** The variables, and the factors of all terms. */
export function sizeOf(model: Model): number {
  const operands = new Set(model.definedTerms.flatMap(operandsOf));
  let size = variableCount(model) + literalCount(model);
  for (const operand of operands) size += allLiterals(operand).length;
  return size;
}

export function workAllowedFor(size: number): number {
  return LEAST_WORK + WORK_PER_FACTOR * size;
}
