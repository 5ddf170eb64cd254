/** Filled mini-buckets at a point that moves. Giving a variable a value raises the bound by its bucket's factors less its bucket's messages. */
import type { Schedule } from "../../../base/elimination/buckets.js";
import type { Factor } from "../../../base/elimination/tables.js";
import { Domains } from "../../network/domains.js";
import type { Network } from "../../network/network.js";
import type { NodeView } from "../../search/bounder.js";

interface Level {
  /** Pairs (factor, the variable's stride in it) for the bucket's factors. */
  readonly members: Int32Array;
  /** The bucket's messages are the factors firstMessage .. endMessage-1. */
  readonly firstMessage: number;
  readonly endMessage: number;
  /** Such pairs for all factors that hold the variable, whose index moves with it. */
  readonly dependants: Int32Array;
}

export class Levels {
  readonly rootBound: number;
  /** The variables in reverse order of elimination. */
  readonly order: Int32Array;
  readonly domains: Domains;
  /** Variables that are not on the path keep whatever value they had last. */
  readonly values: Int32Array;
  /** By the variable. */
  private readonly levels: readonly Level[];
  private readonly tables: readonly Float64Array[];
  /** The entry of each table at `values`. */
  private readonly indices: Int32Array;
  /** For each value: 0 if the node has it, and else Infinity. */
  private readonly barriers: Float64Array;

  /** `all` holds the factors, and then the schedule's messages. */
  constructor(
    private readonly network: Network,
    { buckets }: Schedule,
    all: readonly Factor[],
  ) {
    const { sizes, unary } = network;
    const holders = buckets.map((): [factor: number, stride: number][] => []);
    all.forEach(({ scope }, factor) => {
      let stride = 1;
      for (const variable of scope) {
        holders[variable].push([factor, stride]);
        stride *= sizes[variable];
      }
    });
    let endMessage = buckets.reduce((given, bucket) => given - bucket.length, all.length);
    const made = buckets.map((bucket) => {
      const variable = bucket[0].scope[0];
      const own = new Set(bucket.flatMap(({ members }) => members));
      const members = Int32Array.from(holders[variable].filter(([factor]) => own.has(factor)).flat());
      const firstMessage = endMessage;
      endMessage += bucket.length;
      return { variable, members, firstMessage, endMessage, dependants: Int32Array.from(holders[variable].flat()) };
    });
    this.order = Int32Array.from(made, ({ variable }) => variable).reverse();
    this.levels = made.sort((a, b) => a.variable - b.variable);
    this.tables = all.map(({ table }) => table);
    this.rootBound = all.reduce((sum, { scope, table }) => (scope.length === 0 ? sum + table[0] : sum), 0);
    this.domains = new Domains(network);
    this.indices = new Int32Array(all.length);
    this.values = new Int32Array(sizes.length);
    this.barriers = new Float64Array(unary.length);
  }

  /** False if the node has no point. */
  enter(node: NodeView): boolean {
    const { network, domains, barriers } = this;
    if (!domains.load(node)) return false;
    barriers.fill(Infinity);
    domains.counts.forEach((count, variable) => {
      const start = network.first[variable];
      for (let slot = start; slot < start + count; slot++) barriers[start + domains.live[slot]] = 0;
    });
    return true;
  }

  /** Writes, by the values' numbers, `above` plus what each value of the variable adds. Returns the work. */
  evaluate(variable: number, above: number, bounds: Float64Array): number {
    const { tables, indices, barriers } = this;
    const { members, firstMessage, endMessage } = this.levels[variable];
    const start = this.network.first[variable];
    const size = this.network.sizes[variable];
    const held = this.values[variable];
    let base = above;
    for (let message = firstMessage; message < endMessage; message++) base -= tables[message][indices[message]];
    // Two values at a time, which is all of a binary's.
    for (let value = 0; value < size; value += 2) {
      const next = value + 1 < size ? 1 : 0;
      let own = base + barriers[start + value];
      let other = base + barriers[start + value + next];
      for (let at = 0; at < members.length; at += 2) {
        const table = tables[members[at]];
        const index = indices[members[at]] + members[at + 1] * (value - held);
        own += table[index];
        other += table[index + members[at + 1] * next];
      }
      bounds[start + value] = own;
      bounds[start + value + next] = other;
    }
    return 60 + (8 + 1.5 * members.length) * (size + 1);
  }

  /** Returns the work. */
  move(variable: number, value: number): number {
    const { indices } = this;
    const { dependants } = this.levels[variable];
    const step = value - this.values[variable];
    this.values[variable] = value;
    if (step !== 0)
      for (let at = 0; at < dependants.length; at += 2) indices[dependants[at]] += step * dependants[at + 1];
    return 1.5 * dependants.length;
  }
}
