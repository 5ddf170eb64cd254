/**
 * The simplex method on the envelope's LP over all vertices of all pieces, generating columns as it needs them.
 *
 * By uncrossing, each piece's basic vertices can be kept a chain, and then only sets between neighbours in the chain
 * need pricing: one small submodular minimisation for each layer. A pivot splits a layer, moves the levels until the
 * cost stops falling, letting layers pass each other on the way, and merges the two that meet there.
 *
 * Kept beside the dense LP: 5.5 times as fast on 4 pieces of 40 variables (bench second-algorithms).
 */
import { addMultiple, addSparse, dot } from "../../base/vectors.js";
import { priceOf } from "../functions/poset.js";
import { minimizeMinor } from "../minimize/minimize.js";
import type { Chain, Column, Layer } from "./chain.js";

const PIVOT_TOLERANCE = 1e-9;
const BAR_DECAY = 0.8;
/** An edge's length is estimated from one layer in so many. */
const SAMPLING = 4;
const NEGLIGIBLE = 1e-13;
const PIVOTS_PER_REFINEMENT = 100;

/** Rounding has kept the method from an optimum. */
export class StalledError extends Error {}

export class ChainSimplex {
  /** (α, α₀). */
  readonly duals: Float64Array;
  /** The pivot at which each dual last changed. */
  private readonly changedAt: Int32Array;
  private pivots = 0;
  private bar = 0;
  private improvable = false;
  private tolerance = 0;

  /** The chains hold a feasible basis for `target`, which is (x, 1). `spread` is the size of the costs. */
  constructor(
    private readonly chains: readonly Chain[],
    private readonly target: Float64Array,
    private readonly spread: number,
  ) {
    this.duals = new Float64Array(target.length);
    this.changedAt = new Int32Array(target.length);
  }

  /** Also after a chain's constant has changed. */
  optimize(): void {
    const limit = this.pivots + 1000 * (this.target.length + this.chains.length);
    for (let start = -1; start < this.pivots;) {
      start = this.pivots;
      this.refine();
      for (const { layers } of this.chains) for (const layer of layers) layer.pricedAt = -1;
      while (this.sweep()) if (this.pivots > limit) throw new StalledError(`no optimum after ${this.pivots} pivots`);
    }
  }

  private sweep(): boolean {
    this.improvable = false;
    for (const chain of this.chains) {
      for (let position = 0; position < chain.layers.length; position++) this.price(chain, chain.layers[position]);
    }
    return this.improvable;
  }

  private price(chain: Chain, layer: Layer): void {
    const { position, members } = layer;
    const { poset } = chain.f;
    const isBasic = position + 1 < chain.layers.length;
    if (members.length + Number(position === 0) <= Number(isBasic) || this.isUnchanged(chain, layer)) return;
    const prices = members.map((element) => priceOf(poset, this.duals, element));
    const { chosen, value } = minimizeMinor(chain.f, { base: chain.before(position), members, prices });
    const reducedCost = value + (position === 0 ? chain.constant - times(this.duals, chain.column(0, [])) : 0);
    const isNew = !(isBasic && chosen.length === members.length) && (position === 0 || chosen.length > 0);
    if (reducedCost >= -this.tolerance || !isNew) layer.pricedAt = this.pivots;
    else if (this.isSteep(reducedCost, chain.column(position, chosen))) this.pivot(chain, layer, chosen, reducedCost);
  }

  /** Steepest-edge pricing without a full scan: the last edge taken sets a bar, which sinks with each one passed over. */
  private isSteep(reducedCost: number, column: Column): boolean {
    let length = 1;
    for (const { layers } of this.chains) {
      for (let at = 0; at < layers.length; at += SAMPLING) length += SAMPLING * times(layers[at].row, column) ** 2;
    }
    const steepness = -reducedCost / Math.sqrt(length);
    const taken = steepness >= this.bar;
    this.bar = taken ? steepness : this.bar * BAR_DECAY;
    this.improvable = true;
    return taken;
  }

  private isUnchanged(chain: Chain, { position, members, pricedAt }: Layer): boolean {
    return pricedAt >= 0 && chain.column(position, members).indices.every((at) => this.changedAt[at] <= pricedAt);
  }

  private pivot(chain: Chain, layer: Layer, chosen: number[], reducedCost: number): void {
    this.pivots++;
    const column = chain.column(layer.position, chosen);
    const entering = chain.split(layer, chosen);
    const moving: Layer[] = [];
    for (const { layers } of this.chains) {
      for (const other of layers) {
        other.rate = Number(other === entering) - times(other.row, column);
        if (Math.abs(other.rate) > NEGLIGIBLE) moving.push(other);
        else other.rate = 0;
      }
    }
    for (let slope = reducedCost; ;) {
      const { chain: owner, position } = this.nextMeeting();
      const upper = owner.layers[position];
      const lower = owner.layers[position + 1];
      const interaction = owner.interaction(position);
      const slopeBeyond = slope + interaction * (lower.rate - upper.rate);
      if (slopeBeyond >= -this.tolerance) {
        this.eliminate(upper, lower, moving, slope);
        owner.merge(position);
        break;
      }
      owner.swap(position);
      slope = slopeBeyond;
      if (interaction === 0) continue;
      upper.pricedAt = lower.pricedAt = -1;
      this.passCost(interaction, upper.row, lower.row);
    }
    if (this.pivots % PIVOTS_PER_REFINEMENT === 0) this.refine();
  }

  /** The neighbours whose levels meet first. */
  private nextMeeting(): { chain: Chain; position: number } {
    let meeting: { chain: Chain; position: number } | undefined;
    let soonest = Infinity;
    for (const chain of this.chains) {
      const { layers } = chain;
      for (let position = 0; position + 1 < layers.length; position++) {
        const closing = layers[position + 1].rate - layers[position].rate;
        const distance = layers[position].level - layers[position + 1].level;
        if (distance >= soonest * closing || closing <= PIVOT_TOLERANCE) continue;
        soonest = distance / closing;
        meeting = { chain, position };
      }
    }
    if (!meeting) throw new StalledError("the basis has become singular through rounding");
    return meeting;
  }

  /** Steps to where the two levels are equal, and updates the inverse so that they stay so. */
  private eliminate(upper: Layer, lower: Layer, moving: Layer[], slope: number): void {
    const closing = lower.rate - upper.rate;
    const step = (upper.level - lower.level) / closing;
    const indices: number[] = [];
    const entries: number[] = [];
    for (let at = 0; at < this.duals.length; at++) {
      const entry = (upper.row[at] - lower.row[at]) / closing;
      if (Math.abs(entry) <= NEGLIGIBLE) continue;
      indices.push(at);
      entries.push(entry);
      this.addToDual(at, slope * entry);
    }
    const [where, what] = [Int32Array.from(indices), Float64Array.from(entries)];
    for (const layer of moving) {
      layer.level += step * layer.rate;
      addSparse(layer.row, layer.rate, where, what);
    }
  }

  private passCost(amount: number, from: Float64Array, to: Float64Array): void {
    for (let at = 0; at < from.length; at++) if (from[at] !== to[at]) this.addToDual(at, amount * (to[at] - from[at]));
  }

  private addToDual(at: number, amount: number): void {
    this.duals[at] += amount;
    if (amount !== 0) this.changedAt[at] = this.pivots;
  }

  /** A step of iterative refinement on the inverse, the levels and the duals, so that rounding does not pile up. */
  private refine(): void {
    const basis = this.chains.flatMap((chain) =>
      chain.layers.slice(0, -1).map((layer) => ({ chain, layer, column: chain.column(layer.position, layer.members) })),
    );
    if (this.pivots > 0 && this.pivots % (10 * PIVOTS_PER_REFINEMENT) === 0) {
      for (const { layer } of basis) {
        for (const other of basis) {
          const error = Number(other.layer === layer) - times(layer.row, other.column);
          if (Math.abs(error) > NEGLIGIBLE / 10) addMultiple(layer.row, error, other.layer.row);
        }
      }
    }
    for (const { chain, layer, column } of basis) {
      layer.level = dot(layer.row, this.target);
      addMultiple(this.duals, chain.cost(layer) - times(this.duals, column), layer.row);
    }
    this.tolerance = NEGLIGIBLE * this.duals.reduce((most, dual) => Math.max(most, Math.abs(dual)), this.spread);
  }
}

function times(dense: Float64Array, { indices, signs }: Column): number {
  let sum = 0;
  for (let at = 0; at < indices.length; at++) sum += signs[at] * dense[indices[at]];
  return sum;
}
