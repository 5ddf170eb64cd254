/**
 * Simulated annealing on flips, for binaries and any degree, restarted with ever longer schedules.
 * A broken constraint costs its excess times a penalty, which rises after a run that ends infeasible and falls otherwise.
 */
import { Random } from "../../base/random.js";
import { CompoundEffects } from "../../model/compound-effects.js";
import { evaluatorAt } from "../../model/evaluate.js";
import { constraintCount, variableCount, type Model } from "../../model/model.js";
import { Rows, Slopes } from "../../model/flip-effects.js";
import { literalCountWithOperands } from "../size.js";
import type { Caller, Heuristic } from "./heuristic.js";
import { restarted } from "./restarted.js";

/** For each factor of the model: setting up, and the shortest run. */
const WORK_PER_LITERAL = 60;
const LEAST_SWEEPS = 4;
const SWEEPS_PER_EXCHANGE = 4;
const PARTNERS = 12;
/** Cool enough to keep the shape of a good point. */
const POLISH = { sweeps: 40, heat: 0.3 };

export const annealing: Heuristic = {
  name: "annealing on flips",
  estimate: (model) =>
    model.definedTerms.some(({ kind }) => kind === "table")
      ? Infinity
      : 2 * WORK_PER_LITERAL * literalCountWithOperands(model),
  open: (model) =>
    restarted((context) => {
      const walker = new Walker(model, new Random(context.seed));
      const openingWork = WORK_PER_LITERAL * literalCountWithOperands(model);
      function offer(point: Uint8Array | undefined): void {
        if (point !== undefined && evaluatorAt(model, point)(model.objective) <= context.cutoff) context.suggest(point);
      }
      return {
        get work() {
          return openingWork + walker.work;
        },
        // Short runs go first, until they have raised the penalty far enough. Then each is twice as long as the last.
        improve(work) {
          const end = walker.work + work;
          for (let sweeps = LEAST_SWEEPS; sweeps >= LEAST_SWEEPS && !context.isOver();) {
            const before = walker.work;
            const point = walker.anneal(sweeps, context);
            offer(point);
            const affordable = Math.floor(((sweeps + 2) * (end - walker.work)) / (walker.work - before));
            sweeps = Math.min(affordable, Math.ceil(sweeps * (point === undefined ? 1.25 : 2)));
          }
        },
        polish(point) {
          walker.moveTo(point);
          offer(walker.anneal(POLISH.sweeps, context, POLISH.heat));
        },
      };
    }),
};

class Walker {
  work = 0;
  private readonly state: Slopes;
  private readonly rows: Rows | undefined;
  private readonly compounds: CompoundEffects | undefined;
  /** The typical size of a slope at a random point. */
  private readonly scale: number;
  private penalty: number;
  /** The objective, up to a constant. */
  private value = 0;

  constructor(
    model: Model,
    private readonly random: Random,
  ) {
    const size = variableCount(model);
    this.compounds = model.definedTerms.length > 0 ? new CompoundEffects(model) : undefined;
    const plain = this.compounds?.plain ?? model;
    this.state = new Slopes(plain.objective, size);
    this.rows = constraintCount(plain) > 0 ? new Rows(plain) : undefined;
    for (let variable = 0; variable < size; variable++) if (this.random.next() < 0.5) this.flip(variable);
    const typical =
      this.state.slopes.reduce((sum, _, variable) => sum + Math.abs(this.changeOf(variable, 0)), 0) / size;
    this.penalty = this.scale = typical || 1;
  }

  moveTo(point: ArrayLike<number>): void {
    this.state.point.forEach((value, variable) => value !== point[variable] && this.flip(variable));
  }

  /** Cools from `heat` typical slopes to a small share of that. Returns the best feasible point of the run. */
  anneal(sweeps: number, run: Caller, heat = 0.2 + this.random.next()): Uint8Array | undefined {
    const hot = this.scale * heat;
    const best = { value: Infinity, point: this.state.point.slice() };
    const keepIfBest = (): void => {
      const value = this.value + (this.compounds?.value ?? 0);
      if (value >= best.value || this.isBroken) return;
      best.value = value;
      best.point.set(this.state.point);
    };
    for (let sweep = 0; sweep < sweeps + 2 && (sweep % 16 !== 15 || !run.isOver()); sweep++) {
      const temperature = sweep < sweeps ? hot * 0.04 ** (sweep / sweeps) : 0;
      this.sweep(temperature);
      keepIfBest();
      if (this.rows === undefined || sweep % SWEEPS_PER_EXCHANGE !== 1) continue;
      this.exchange(this.rows, temperature / 2);
      keepIfBest();
    }
    this.penalty *= this.isBroken ? 2 : 0.8;
    return best.value < Infinity ? best.point : undefined;
  }

  private get isBroken(): boolean {
    return (this.rows?.broken ?? 0) + (this.compounds?.broken ?? 0) > 0;
  }

  /** What a flip does, but for the plain rows. */
  private changeOf(variable: number, penalty = this.penalty): number {
    const { point, slopes } = this.state;
    const change = point[variable] === 0 ? slopes[variable] : -slopes[variable];
    return this.compounds === undefined ? change : change + this.compounds.changeOf(variable, penalty);
  }

  private sweep(temperature: number): void {
    const { point } = this.state;
    const { rows } = this;
    for (let variable = 0; variable < point.length; variable++) {
      let change = this.changeOf(variable);
      if (rows !== undefined) change += this.penalty * rows.move(variable, 1 - point[variable], false);
      if (change > 12 * temperature) continue;
      if (change <= 0 || this.random.next() < Math.exp(-change / temperature)) this.flip(variable);
    }
    this.work += 12 * (point.length + (rows?.occurrences.terms.length ?? 0)) + 3 * (this.compounds?.takeWork() ?? 0);
  }

  /** Pairs each flip that breaks a row with the best second flip in such a row: a tight row allows no single one. */
  private exchange(rows: Rows, temperature: number): void {
    const { point } = this.state;
    const changeOf = (variable: number, excess: number): number => this.changeOf(variable) + this.penalty * excess;
    for (let variable = 0; variable < point.length; variable++) {
      const excess = rows.move(variable, 1 - point[variable], false);
      if (excess <= 0) continue;
      const first = changeOf(variable, excess);
      this.flip(variable);
      const [rowShare, offset] = [this.random.next(), Math.floor(this.random.next() * 2 ** 20)];
      // Flipping it back is one of the choices, at a price that makes the pair a Metropolis move.
      let partner = variable;
      let least = -temperature * Math.log(this.random.next());
      for (let place = offset; place < offset + PARTNERS; place++) {
        const other = rows.partnerOf(variable, rowShare, place);
        const change =
          other === variable ? Infinity : first + changeOf(other, rows.move(other, 1 - point[other], false));
        if (change < least) [partner, least] = [other, change];
      }
      this.flip(partner);
    }
    this.work += 10 * PARTNERS * rows.occurrences.terms.length;
  }

  private flip(variable: number): void {
    const { point, slopes, occurrences } = this.state;
    this.value += point[variable] === 0 ? slopes[variable] : -slopes[variable];
    this.state.flip(variable);
    this.compounds?.flip(variable);
    this.rows?.move(variable, point[variable], true);
    this.work += 25 + 2 * (occurrences.first[variable + 1] - occurrences.first[variable]);
  }
}
