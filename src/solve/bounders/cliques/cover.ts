/** A cover of the free vertices by cliques. An independent set has at most one vertex of each, which bounds its weight. */
import { powerOfTwoAbove } from "../../../relax/semidefinite/spin-problem.js";

/** What is open after so many vertices have been taken. */
export interface Level {
  /** A bit for each vertex that can still be taken. */
  readonly free: Int32Array;
  /** What each would add to the weight. */
  readonly gains: Float64Array;
  /** The vertices to branch on, last first, each with the most that a set of it and those before it can weigh. */
  readonly vertices: Int32Array;
  readonly bounds: Float64Array;
  /** How many there are, and how many of them are yet to be begun. */
  branches: number;
  count: number;
  weight: number;
}

/** Lists the vertices that a cover of less than `gap` leaves out, and returns the work. */
export type Cover = (level: Level, gap: number) => number;

export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** For weights on vertices alone. Each clique takes off the least weight that any of its vertices has left. */
export function splittingCover(size: number, neighbours: Int32Array): Cover {
  const words = (size + 31) >> 5;
  const [uncovered, joinable] = [new Int32Array(words), new Int32Array(words)];
  const [clique, rests] = [new Int32Array(size), new Float64Array(size)];
  return (level, gap) => {
    for (let word = 0; word < words; word++) {
      uncovered[word] = level.free[word];
      for (let bits = uncovered[word]; bits !== 0; bits &= bits - 1) {
        const vertex = 32 * word + lowestBit(bits);
        rests[vertex] = level.gains[vertex];
      }
    }
    let total = 0;
    let visits = 4;
    for (let first = 0; first < words;) {
      if (uncovered[first] === 0) {
        first++;
        continue;
      }
      let members = 0;
      let least = Infinity;
      for (let word = first; word < words; word++) joinable[word] = uncovered[word];
      for (let word = first; word < words; word++) {
        while (joinable[word] !== 0) {
          const vertex = (clique[members++] = 32 * word + lowestBit(joinable[word]));
          least = Math.min(least, rests[vertex]);
          for (let later = word; later < words; later++) joinable[later] &= neighbours[vertex * words + later];
        }
      }
      total += least;
      visits += members;
      for (let at = 0; at < members; at++) {
        const vertex = clique[at];
        if ((rests[vertex] -= least) > 0) continue;
        uncovered[vertex >> 5] &= ~(1 << vertex);
        if (total < gap) continue;
        level.vertices[level.count] = vertex;
        level.bounds[level.count++] = total;
      }
    }
    return visits * (15 + 2 * words);
  };
}

/**
 * For weights on pairs too, in a full matrix that has −∞ for neighbours. Each vertex is credited with its best pair into
 * each earlier clique, and a clique weighs as much as its heaviest vertex (Shimizu, Yamaguchi and Masuda).
 */
export function pairCover(size: number, pairs: Float64Array): Cover {
  // Rounded up to whole units, their maxima need no branches.
  const unit = powerOfTwoAbove(pairs.reduce((most, gain) => Math.max(most, gain), 0)) / 2 ** 28;
  const units = new Int32Array(pairs.map((gain) => (gain === -Infinity ? -1 : Math.max(0, Math.ceil(gain / unit)))));
  const [uncovered, bestPairs, credits] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
  return (level, gap) => {
    const { free, gains } = level;
    let left = 0;
    for (let word = 0; word < free.length; word++) {
      for (let bits = free[word]; bits !== 0; bits &= bits - 1) {
        credits[left] = gains[(uncovered[left] = 32 * word + lowestBit(bits))];
        bestPairs[left++] = 0;
      }
    }
    const work = 60 + left * (40 + 2.5 * left);
    for (let total = 0; left > 0;) {
      // Light vertices go first, so that many fit within the gap, and the cliques' members weigh alike.
      let next = 0;
      for (let at = 0; at < left; at++) {
        const best = bestPairs[at];
        credits[at] += unit * (best & ~(best >> 31));
        bestPairs[at] = -1;
        if (credits[at] < credits[next]) next = at;
      }
      const room = credits[next] < gap - total ? gap - total : Infinity;
      let heaviest = 0;
      while (next >= 0) {
        const vertex = uncovered[next];
        heaviest = Math.max(heaviest, credits[next]);
        if (total + heaviest >= gap) {
          level.vertices[level.count] = vertex;
          level.bounds[level.count++] = total + heaviest;
        }
        uncovered[next] = uncovered[--left];
        credits[next] = credits[left];
        bestPairs[next] = bestPairs[left];
        next = -1;
        for (let at = 0, line = vertex * size, lightest = room; at < left; at++) {
          const lead = bestPairs[at] - units[line + uncovered[at]];
          const best = (bestPairs[at] -= lead & (lead >> 31));
          if (best < 0 && credits[at] < lightest) lightest = credits[(next = at)];
        }
      }
      total += heaviest;
    }
    return work;
  };
}
