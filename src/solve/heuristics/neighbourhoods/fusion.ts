/**
 * The fusion of several points: each variable may take its value from any of them (Lempitsky, Rother, Roth and Blake).
 * That is a factor graph again, with fewer values and without the variables on which all agree.
 *
 * Neighbours on which the same points agree may also be joined into a block, which takes all its values from one point
 * (Houdayer and Martin). With two points the blocks are the components of their difference. A block of binaries is the
 * same whichever way a point is flipped, so a flip symmetry needs no aligning.
 */
import { IntList } from "../../../base/growable.js";
import { UnionFind } from "../../../base/union-find.js";
import { TermIndex } from "../../../model/term-index.js";
import type { Meter } from "../../../base/meter.js";
import { FactorList, type FactorGraph } from "./factor-graph.js";

const WORK = { value: 25, slot: 40, entry: 12 };
const SETTLED = -1;

export interface Fusion {
  /** Its variables are the blocks. With all of them at 0 it stands for the first point. Costs differ by a constant. */
  readonly graph: FactorGraph;
  valuesAt(choices: Int32Array): Int32Array;
}

/** For at most 16 points. */
export function fusionOf(whole: FactorGraph, points: readonly Int32Array[], joins: boolean, meter: Meter): Fusion {
  const { options, optionStarts, patterns } = optionsOf(points);
  const count = patterns.length;
  const optionCount = (variable: number): number => optionStarts[variable + 1] - optionStarts[variable];
  const sets = new UnionFind(count);
  const { starts, scopes } = whole;
  for (let factor = 0; joins && factor < whole.offsets.length; factor++)
    for (let slot = starts[factor] + 1; slot < starts[factor + 1]; slot++)
      for (let other = starts[factor]; other < slot; other++)
        if (patterns[scopes[slot]] === patterns[scopes[other]]) sets.join(scopes[slot], scopes[other]);

  const blockOf = new Int32Array(count).fill(SETTLED);
  const [sizes, first] = [new IntList(), new IntList()];
  first.push(0);
  for (let variable = 0; variable < count; variable++) {
    if (optionCount(variable) === 1) continue;
    const leader = sets.rootOf(variable);
    if (blockOf[leader] === SETTLED) {
      blockOf[leader] = sizes.length;
      first.push(first.data[sizes.length] + optionCount(variable));
      sizes.push(optionCount(variable));
    }
    blockOf[variable] = blockOf[leader];
  }
  meter.work += WORK.value * count * (points.length + 2) + WORK.slot * scopes.length;
  const blocks = { blockOf, sizes: sizes.view(), first: first.view(), options, optionStarts };
  return {
    graph: graphOnBlocks(whole, blocks, meter),
    valuesAt(choices) {
      const values = points[0].slice();
      for (let variable = 0; variable < count; variable++)
        if (blockOf[variable] !== SETTLED)
          values[variable] = options[optionStarts[variable] + choices[blockOf[variable]]];
      return values;
    },
  };
}

/** Each variable's distinct values, in the points' order. Its pattern numbers the way in which the points agree. */
function optionsOf(
  points: readonly Int32Array[],
): Pick<Blocks, "options" | "optionStarts"> & { patterns: Float64Array } {
  const count = points[0].length;
  const options = new Int32Array(count * points.length);
  const optionStarts = new Int32Array(count + 1);
  const patterns = new Float64Array(count);
  for (let variable = 0, end = 0; variable < count; variable++) {
    const start = end;
    for (let point = 0; point < points.length; point++) {
      const value = points[point][variable];
      let at = start;
      while (at < end && options[at] !== value) at++;
      if (at === end) options[end++] = value;
      patterns[variable] = patterns[variable] * (point + 1) + (at - start);
    }
    optionStarts[variable + 1] = end;
  }
  return { options, optionStarts, patterns };
}

/** At value a of its block, variable v has the value options[optionStarts[v] + a]. */
interface Blocks {
  readonly blockOf: Int32Array;
  readonly sizes: Int32Array;
  readonly first: Int32Array;
  readonly options: Int32Array;
  readonly optionStarts: Int32Array;
}

/** Factors on the same blocks are added up. */
function graphOnBlocks(whole: FactorGraph, blocks: Blocks, meter: Meter): FactorGraph {
  const { blockOf, sizes, first, options, optionStarts } = blocks;
  const { starts, scopes, strides, offsets, weights, costs } = whole;
  const unary = new Float64Array(first[sizes.length]);
  for (let variable = 0; variable < blockOf.length; variable++) {
    const block = blockOf[variable];
    for (let value = 0; block !== SETTLED && value < sizes[block]; value++)
      unary[first[block] + value] += whole.unary[whole.first[variable] + options[optionStarts[variable] + value]];
  }

  const list = new FactorList();
  const known = new TermIndex();
  const scope = new Int32Array(sizes.length);
  const choices = new Int32Array(sizes.length);
  for (let factor = 0; factor < offsets.length; factor++) {
    let arity = 0;
    let entries = 1;
    for (let slot = starts[factor]; slot < starts[factor + 1]; slot++) {
      const block = blockOf[scopes[slot]];
      let at = 0;
      while (at < arity && scope[at] < block) at++;
      if (block === SETTLED || (at < arity && scope[at] === block)) continue;
      for (let later = arity++; later > at; later--) scope[later] = scope[later - 1];
      scope[at] = block;
      entries *= sizes[block];
    }
    if (arity === 0) continue;
    const place = arity > 1 ? known.intern(scope, 0, arity) : -1;
    if (place === list.offsets.length) {
      for (let at = 0, stride = 1; at < arity; stride *= sizes[scope[at++]]) list.addSlot(scope[at], stride);
      list.endFactor(list.allocate(entries), 1);
    }
    const table = arity > 1 ? list.costs.data : unary;
    const offset = arity > 1 ? list.offsets.data[place] : first[scope[0]];
    for (let entry = 0; entry < entries; entry++) {
      let source = offsets[factor];
      for (let slot = starts[factor]; slot < starts[factor + 1]; slot++) {
        const block = blockOf[scopes[slot]];
        source += strides[slot] * options[optionStarts[scopes[slot]] + (block === SETTLED ? 0 : choices[block])];
      }
      table[offset + entry] += weights[factor] * costs[source];
      for (let at = 0; at < arity && ++choices[scope[at]] === sizes[scope[at]]; at++) choices[scope[at]] = 0;
    }
    meter.work += (arity > 1 ? 4 * WORK.slot : 0) + WORK.entry * entries * (starts[factor + 1] - starts[factor]);
  }
  return list.finish(sizes, first, unary);
}
