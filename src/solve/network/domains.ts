/** The values that each variable has left at a node, as sparse sets. */
import type { NodeView } from "../search/bounder.js";
import type { Decisions } from "../search/decisions.js";
import { assign, exclude, NONE, type NetworkVariables } from "./variables.js";

export class Domains {
  readonly counts: Int32Array;
  /** Variable v has live[first[v] .. first[v] + counts[v]). The values removed since `load` come next. */
  readonly live: Int32Array;
  /** The counts at the last `load`. */
  readonly loaded: Int32Array;

  /** At first it has every value. */
  constructor(private readonly variables: NetworkVariables) {
    const { sizes, first, binaryOf } = variables;
    this.counts = sizes.slice();
    this.loaded = sizes.slice();
    this.live = new Int32Array(binaryOf.length);
    sizes.forEach((size, variable) => {
      for (let value = 0; value < size; value++) this.live[first[variable] + value] = value;
    });
  }

  /** Takes the values that the bounds on the binaries allow, in ascending order. False if a variable has none. */
  load({ lower, upper }: Pick<NodeView, "lower" | "upper">): boolean {
    const { counts, live } = this;
    const { first, binaryOf } = this.variables;
    for (let variable = 0; variable < counts.length; variable++) {
      const start = first[variable];
      let count = 0;
      for (let at = start; at < first[variable + 1]; at++) {
        const binary = binaryOf[at];
        if (binary !== NONE && upper[binary] === 0) continue;
        const isSet = binary !== NONE && lower[binary] === 1;
        if (isSet) count = 0;
        live[start + count++] = at - start;
        if (isSet) break;
      }
      if (count === 0) return false;
      this.loaded[variable] = counts[variable] = count;
    }
    return true;
  }

  /** Removes live[slot]. The variable's last value takes its place, so a loop that removes runs downwards. */
  removeAt(variable: number, slot: number): void {
    const { live } = this;
    const last = this.variables.first[variable] + --this.counts[variable];
    const value = live[slot];
    live[slot] = live[last];
    live[last] = value;
  }

  /** The first value that each variable has left. */
  firstValues(): Int32Array {
    return this.counts.map((_, variable) => this.live[this.variables.first[variable]]);
  }

  /** The removals since `load`. */
  fixings(): Decisions {
    const { counts, loaded, live, variables } = this;
    const list: Decisions = [];
    for (let variable = 0; variable < counts.length; variable++) {
      const start = variables.first[variable];
      if (counts[variable] === 1 && loaded[variable] > 1) assign(list, variables, variable, live[start]);
      else
        for (let slot = start + counts[variable]; slot < start + loaded[variable]; slot++)
          exclude(list, variables, variable, live[slot]);
    }
    return list;
  }
}
