/** An open node as plain data, which any thread can take up, and the batches in which nodes go there and come back. */
import type { History } from "./branching.js";
import type { Decisions } from "./decisions.js";

export interface OpenNode {
  /** Those that lead to it from the root. */
  readonly decisions: Decisions;
  /** Proven, for its points up to the cutoff. */
  readonly bound: number;
  /** Its share of the whole tree, if the children of each node were equally large. */
  readonly weight: number;
  /** The number of branches above it. */
  readonly depth: number;
  /** The bounder's, which may be dropped. */
  readonly warm?: unknown;
}

/** A node that a dive has left open. Its decisions go on from the first so many lists of the dive's trunk. */
export interface SideNode extends OpenNode {
  readonly trunkLength: number;
  /** What it takes to keep the warm start. */
  readonly warmBytes: number;
}

export interface Batch {
  /** Each is searched depth first, in turn, until the budget is spent. With none, the stage is only opened. */
  readonly nodes: readonly OpenNode[];
  readonly history: History | undefined;
  /** What the roots of all trees have proven of the optima up to the cutoff. */
  readonly rootFixings?: Decisions;
}

export interface BatchResult {
  /** How many of the nodes were begun. The others are still open as they were. */
  readonly begun: number;
  /** The decisions of the last dive, from the last node begun, and what is left beside them, to be searched last first. */
  readonly trunk: readonly Decisions[];
  readonly open: readonly SideNode[];
  /** The least bound of the leaves that could not be settled. */
  readonly unsettled: number;
  readonly closedWeight: number;
  readonly learnt: History | undefined;
  /** The relaxation's solution at the first node that had one, in the model's variables. */
  readonly relaxed: Float64Array | undefined;
  /** To add to those of later batches, in any tree. */
  readonly rootFixings?: Decisions;
  readonly nodes: number;
  /** The nodes that the bounder closed, or cut parts from. */
  readonly pruned: number;
  /** The work that the next batch will have to do again before it gets anywhere. */
  readonly restartWork: number;
}

/** Of plain data. */
export function bytesOf(value: unknown): number {
  if (typeof value !== "object" || value === null) return 8;
  if (ArrayBuffer.isView(value)) return 200 + value.byteLength;
  return Object.values(value).reduce((sum: number, own) => sum + bytesOf(own), 32);
}
