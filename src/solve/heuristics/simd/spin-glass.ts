/**
 * A quadratic on binaries as the energy Σ J_ij s_i s_j of spins s = 1 − 2x. The linear terms are couplings to one more
 * spin, the last, so that turning every spin changes nothing. A state holds 1 where a spin is −1.
 */
import { UnionFind } from "../../../base/union-find.js";
import { range } from "../../../base/vectors.js";
import { termCount, variableOf, type Polynomial } from "../../../model/polynomial.js";

export const REPLICAS = 16;

/** The arcs out of spin i are starts[i] .. starts[i+1]-1. Each coupling is two arcs. */
export interface SpinGlass {
  readonly size: number;
  readonly starts: Int32Array;
  readonly heads: Int32Array;
  readonly couplings: Float64Array;
}

/** With these couplings the energy is the objective, up to a constant. */
export function spinGlassOf(objective: Polynomial, variables: number): SpinGlass {
  const { coefficients, literals, starts: firsts } = objective;
  const fields = new Float64Array(variables);
  const starts = new Int32Array(variables + 2);
  for (let term = 0; term < termCount(objective); term++) {
    const degree = firsts[term + 1] - firsts[term];
    for (let at = firsts[term]; at < firsts[term + 1]; at++) {
      fields[variableOf(literals[at])] -= coefficients[term] / (2 * degree);
      starts[variableOf(literals[at]) + 1] += degree - 1;
    }
  }
  for (let spin = 0; spin < variables; spin++) {
    if (fields[spin] === 0) continue;
    starts[spin + 1]++;
    starts[variables + 1]++;
  }
  for (let spin = 0; spin <= variables; spin++) starts[spin + 1] += starts[spin];
  const next = starts.slice();
  const heads = new Int32Array(starts[variables + 1]);
  const couplings = new Float64Array(heads.length);
  function couple(a: number, b: number, coupling: number): void {
    couplings[next[a]] = couplings[next[b]] = coupling;
    heads[next[a]++] = b;
    heads[next[b]++] = a;
  }
  for (let term = 0; term < termCount(objective); term++) {
    const at = firsts[term];
    if (firsts[term + 1] === at + 2)
      couple(variableOf(literals[at]), variableOf(literals[at + 1]), coefficients[term] / 4);
  }
  for (let spin = 0; spin < variables; spin++) if (fields[spin] !== 0) couple(spin, variables, fields[spin]);
  return { size: variables + 1, starts, heads, couplings };
}

/** What flipping each spin alone adds to the energy. */
export function flipCosts({ size, starts, heads, couplings }: SpinGlass, state: Uint8Array): Float64Array {
  const costs = new Float64Array(size);
  for (let spin = 0; spin < size; spin++) {
    let field = 0;
    for (let arc = starts[spin]; arc < starts[spin + 1]; arc++) field += couplings[arc] * (1 - 2 * state[heads[arc]]);
    costs[spin] = (4 * state[spin] - 2) * field;
  }
  return costs;
}

/** The energy of each replica. Bit r of a spin's number in `replicas` is its value in replica r. */
export function energiesOf({ size, starts, heads, couplings }: SpinGlass, replicas: Uint16Array): number[] {
  // The arcs' couplings, summed by which of the first eight replicas have their ends differ, and which of the last eight.
  const sums = new Float64Array(2 * 256);
  for (let spin = 0; spin < size; spin++)
    for (let arc = starts[spin]; arc < starts[spin + 1]; arc++) {
      const differing = replicas[spin] ^ replicas[heads[arc]];
      sums[differing & 255] += couplings[arc];
      sums[256 + (differing >> 8)] += couplings[arc];
    }
  return range(REPLICAS).map((lane) => {
    let energy = 0;
    for (let bits = 0; bits < 256; bits++)
      energy += sums[256 * (lane >> 3) + bits] * (0.5 - ((bits >> (lane & 7)) & 1));
    return energy;
  });
}

/**
 * Partition crossover. The spins on which two states differ fall into connected regions. No coupling joins two of them,
 * so flipping in `state` each that gains makes it as good as both. The other state's mirror image gives more regions.
 */
export function crossOver(glass: SpinGlass, state: Uint8Array, other: Uint8Array): void {
  const differs = state.map((own, spin) => own ^ other[spin]);
  flipRegions(glass, state, differs);
  flipRegions(
    glass,
    state,
    differs.map((own) => 1 - own),
  );
}

function flipRegions({ size, starts, heads, couplings }: SpinGlass, state: Uint8Array, isInside: Uint8Array): void {
  const isWaiting = isInside.slice();
  const region = new Int32Array(size + 1);
  for (let seed = 0; seed < size; seed++) {
    if (isWaiting[seed] === 0) continue;
    isWaiting[seed] = 0;
    region[0] = seed;
    let count = 1;
    let border = 0;
    for (let at = 0; at < count; at++) {
      const spin = region[at];
      for (let arc = starts[spin]; arc < starts[spin + 1]; arc++) {
        const head = heads[arc];
        border += couplings[arc] * ((1 - isInside[head]) * (1 - 2 * (state[spin] ^ state[head])));
        // No branch, since it could not be predicted.
        region[count] = head;
        count += isWaiting[head];
        isWaiting[head] = 0;
      }
    }
    if (border > 0) for (let at = 0; at < count; at++) state[region[at]] ^= 1;
  }
}

/** Each spin's cluster, numbered from 0. */
export interface Clusters {
  readonly labels: Int32Array;
  readonly count: number;
}

/**
 * Ties the neighbours that all replicas align as `state` does. Then it ties those on which the fewest dissent, until at
 * most half as many clusters as spins are left.
 */
export function consensus({ size, starts, heads }: SpinGlass, state: Uint8Array, replicas: Uint16Array): Clusters {
  const changes = replicas.map((bits, spin) => bits ^ -state[spin]);
  const dissents = new Uint8Array(heads.length);
  for (let spin = 0; spin < size; spin++)
    for (let arc = starts[spin]; arc < starts[spin + 1]; arc++)
      dissents[arc] = bitCount(changes[spin] ^ changes[heads[arc]]);
  const sets = new UnionFind(size);
  for (let dissent = 0, count = size; dissent <= REPLICAS && count > size / 2; dissent++)
    for (let spin = 0; spin < size && (dissent === 0 || count > size / 2); spin++)
      for (let arc = starts[spin]; arc < starts[spin + 1]; arc++)
        if (dissents[arc] === dissent && heads[arc] < spin && sets.join(spin, heads[arc])) count--;
  return sets.labels();
}

/** Of 16 bits. */
function bitCount(bits: number): number {
  const pairs = bits - ((bits >> 1) & 0x5555);
  const fours = (pairs & 0x3333) + ((pairs >> 2) & 0x3333);
  const eights = (fours + (fours >> 4)) & 0x0f0f;
  return (eights + (eights >> 8)) & 0x1f;
}

/** The glass whose spins are clusters, each of which flips as one. Its state of all 0 stands for `state`. */
export function contracted(glass: SpinGlass, state: Uint8Array, clusters: Clusters): SpinGlass {
  const { labels: clusterOf, count: size } = clusters;
  const firstMember = new Int32Array(size).fill(-1);
  const nextMember = new Int32Array(glass.size);
  clusterOf.forEach((cluster, spin) => {
    nextMember[spin] = firstMember[cluster];
    firstMember[cluster] = spin;
  });
  const starts = new Int32Array(size + 1);
  const heads = new Int32Array(glass.heads.length);
  const couplings = new Float64Array(heads.length);
  const arcTo = new Int32Array(size).fill(-1);
  for (let cluster = 0, end = 0; cluster < size; starts[++cluster] = end)
    for (let spin = firstMember[cluster]; spin >= 0; spin = nextMember[spin])
      for (let arc = glass.starts[spin]; arc < glass.starts[spin + 1]; arc++) {
        const head = clusterOf[glass.heads[arc]];
        if (head === cluster) continue;
        if (arcTo[head] < starts[cluster]) heads[(arcTo[head] = end++)] = head;
        couplings[arcTo[head]] += glass.couplings[arc] * (1 - 2 * (state[spin] ^ state[glass.heads[arc]]));
      }
  return { size, starts, heads: heads.subarray(0, starts[size]), couplings: couplings.subarray(0, starts[size]) };
}
