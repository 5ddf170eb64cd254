/**
 * Simulated annealing that moves within a network's constraints. A variable changes its value, which keeps its group;
 * if that breaks a side row, a second variable changes to repair it. In an assignment or a partition that is a swap.
 */
import { Random } from "../../base/random.js";
import { networkOf, workOfNetwork, type Network } from "../network/network.js";
import { NONE, pointOf, usefulGroupsOf } from "../network/variables.js";
import type { Caller, Heuristic } from "./heuristic.js";
import { restarted, type OneRun } from "./restarted.js";
import { ValueState } from "./value-state.js";

/** The first temperature and the first penalty, in units of what a move changes on average. */
const [TEMPERATURE, PENALTY] = [0.2, 4];
/** The temperature steers the share of the moves that go uphill, which falls from the first of these to the second in a run. */
const [HOT, COLD] = [0.04, 0.001];
/** The sweeps of a descent, and of the first run. */
const FEW_SWEEPS = 2;

export const valueMoves: Heuristic = {
  name: "moves between values",
  estimate: (model) => (usefulGroupsOf(model) ? 2 * workOfNetwork(model) : Infinity),
  open: (model) => restarted((caller) => new ValueMoves(networkOf(model, "groups and side rows"), caller)),
};

class ValueMoves implements OneRun {
  private readonly random: Random;
  private readonly state: ValueState;
  private readonly scale: number;
  private penalty: number;
  /** At which the last run was hot. */
  private temperature: number;
  private sweeps = FEW_SWEEPS;

  constructor(
    private readonly network: Network,
    private readonly context: Caller,
  ) {
    const { sizes } = network;
    this.random = new Random(context.seed);
    const state = (this.state = new ValueState(network));
    state.moveTo(sizes.map((size) => this.random.below(size)));
    let changes = 0;
    sizes.forEach((size, variable) => {
      const before = state.cost;
      state.change(variable, (state.values[variable] + 1) % size);
      changes += Math.abs(state.cost - before);
    });
    this.scale = changes / sizes.length || 1;
    this.temperature = TEMPERATURE * this.scale;
    this.penalty = PENALTY * this.scale;
  }

  get work(): number {
    return this.state.work;
  }

  /** Each run is twice as long as the last, and the final one takes all that is left. */
  improve(work: number): void {
    const end = this.work + work;
    do {
      const before = this.work;
      this.anneal(this.sweeps, this.temperature);
      this.penalty = this.state.broken > 0 ? Math.min(2 * this.penalty, 1e6 * this.scale) : 0.9 * this.penalty;
      const affordable = ((end - this.work) * this.sweeps) / (this.work - before);
      if (affordable < this.sweeps / 2) return;
      this.sweeps = affordable < 6 * this.sweeps ? Math.ceil(affordable) : 2 * this.sweeps;
    } while (!this.context.isOver());
  }

  /** Each variable starts at the value whose binary is highest. */
  polish(point: ArrayLike<number>): void {
    const { sizes, first, binaryOf } = this.network;
    const heightOf = (at: number): number => (binaryOf[at] === NONE ? 0.5 : point[binaryOf[at]]);
    const values = sizes.map((size, variable) => {
      let best = first[variable];
      for (let at = best + 1; at < first[variable] + size; at++) if (heightOf(at) > heightOf(best)) best = at;
      return best - first[variable];
    });
    this.state.moveTo(values);
    this.anneal(FEW_SWEEPS, 0);
  }

  /** It ends with a sweep at temperature 0. */
  private anneal(sweeps: number, hot: number): void {
    const { state, network, random, context } = this;
    const { values } = state;
    state.moveTo(values);
    let best: Int32Array | undefined;
    let least = context.cutoff;
    let temperature = hot;
    const moves = network.unary.length - values.length;
    let [nextCopy, nextQuestion] = [0, state.work + 1e6];
    for (let sweep = 0; sweep <= sweeps; sweep++) {
      if (sweep === sweeps) temperature = 0;
      let uphill = 0;
      for (let variable = 0; variable < values.length; variable++) {
        const size = network.sizes[variable];
        for (let tried = 0, offset = random.below(size); tried < size; tried++)
          if (this.tryMove(variable, (offset + tried) % size, temperature) > 0) uphill++;
        // A copy after each variable would cost too much in a large network.
        const isDue = state.work >= nextCopy || variable === values.length - 1;
        if (isDue && state.broken === 0 && state.cost <= least)
          [best, least, nextCopy] = [values.slice(), state.cost, state.work + 10 * values.length];
      }
      const wanted = moves * HOT * (COLD / HOT) ** (sweep / sweeps);
      // The steps are small enough to smooth out chance, and can still change the temperature e^20-fold in a run.
      temperature *= Math.exp(Math.min(0.5, 20 / sweeps) * Math.max(-1, (wanted - uphill) / (wanted + 1)));
      if (hot > 0 && 8 * sweep < sweeps) this.temperature = Math.min(temperature, this.penalty);
      if (state.work < nextQuestion) continue;
      nextQuestion = state.work + 1e6;
      if (context.isOver()) break;
    }
    if (best !== undefined) context.suggest(pointOf(network, best));
  }

  /** Returns the rise in the penalised cost, which is 0 if the move is refused. */
  private tryMove(variable: number, value: number, temperature: number): number {
    const { state } = this;
    const { values, cost, excess, broken } = state;
    const old = values[variable];
    if (value === old) return 0;
    state.change(variable, value);
    const row = state.excess > excess ? state.brokenRowOf(variable, value, old) : -1;
    const partner = row < 0 ? -1 : this.partnerIn(row, variable);
    const partnerOld = partner < 0 ? 0 : values[partner];
    if (partner >= 0) state.change(partner, this.repairOf(partner, old, excess - state.excess));
    const rise = state.cost - cost + this.penalty * (state.excess - excess);
    // A rise of 12 temperatures is accepted once in 160,000 times.
    if (rise <= 0 || (rise < 12 * temperature && this.random.next() < Math.exp(-rise / temperature))) return rise;
    if (partner >= 0) state.changeInRows(partner, partnerOld);
    state.changeInRows(variable, old);
    state.cost = cost;
    state.excess = excess;
    state.broken = broken;
    return 0;
  }

  /** Another member that can move the row's activity back; −1 if there is none. */
  private partnerIn(row: number, variable: number): number {
    const { state } = this;
    const { members, weights, upper } = this.network.rows[row];
    const isAbove = state.activities[row] > upper;
    const rival = isAbove ? state.onlyRivalIn(row, variable) : -1;
    if (rival >= 0) return rival;
    const ends = (isAbove ? state.leastWeights : state.mostWeights)[row];
    for (let tried = 0, at = this.random.below(members.length); tried < members.length; tried++, at++) {
      if (at === members.length) at = 0;
      if (weights[at][state.values[members[at]]] === ends[at] || members[at] === variable) continue;
      state.work += 8 * tried;
      return members[at];
    }
    state.work += 8 * members.length;
    return -1;
  }

  /** The value that the first variable has left, if that changes the rows' excess as wanted; else the one that does them most good. */
  private repairOf(variable: number, vacated: number, wanted: number): number {
    const { state } = this;
    const size = this.network.sizes[variable];
    const old = state.values[variable];
    const { excess, broken } = state;
    let best = vacated;
    state.weigh(variable, old, -1);
    if (vacated >= size || vacated === old || state.excess - excess + state.excessAdded(variable, vacated) > wanted) {
      let least = Infinity;
      best = old;
      for (let tried = 0, offset = this.random.below(size); tried < size; tried++) {
        const value = (offset + tried) % size;
        const rise = value === old ? Infinity : state.excessAdded(variable, value);
        if (rise >= least) continue;
        best = value;
        least = rise;
      }
    }
    state.weigh(variable, old, 1);
    state.excess = excess;
    state.broken = broken;
    return best;
  }
}
