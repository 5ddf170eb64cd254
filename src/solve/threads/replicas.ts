/**
 * Work for threads that would stand idle while the heuristics have most of it: further runs of the best one, with other
 * seeds. The portfolio never hears of them, so that a proof is the same on any number of threads. Their points count
 * only if the solve is cut short.
 */
import type { Standing } from "../incumbent.js";
import type { Task, TaskResult } from "../task.js";

/** Short, since a task of the portfolio may be waiting for the thread. */
const MOST_BUDGET = 5e7;

interface Replica {
  /** By heuristic. */
  readonly memories: Map<string, unknown>;
  turns: number;
  isUnderWay: boolean;
}

export class Replicas {
  private readonly replicas: Replica[] = [];
  private original: (Task & { kind: "heuristic" }) | undefined;
  private untilWork = 0;
  private work = 0;

  /** Sees each of the portfolio's tasks. */
  note(task: Task): void {
    this.work += task.budget;
    if (task.kind !== "heuristic" || !task.isLeader) return;
    this.original = task;
    this.untilWork = 1.5 * this.work;
  }

  /** Undefined if no heuristic has led lately, or `most` are under way. `end` takes the task's result. */
  next(
    most: number,
    latest: Standing | undefined,
  ): { task: Task; end: (result: TaskResult | undefined) => void } | undefined {
    const { original, replicas } = this;
    if (original === undefined || this.work > this.untilWork) return undefined;
    if (replicas.length < most) replicas.push({ memories: new Map(), turns: 0, isUnderWay: false });
    const replica = replicas.find(({ isUnderWay }) => !isUnderWay);
    if (replica === undefined) return undefined;
    replica.isUnderWay = true;
    const { heuristic } = original;
    const standing = latest?.best && latest.value < original.standing.value ? latest : original.standing;
    const ahead = standing !== original.standing && standing.best ? [{ ...standing.best, value: standing.value }] : [];
    const task = {
      ...original,
      standing,
      pool: [...ahead, ...original.pool],
      memory: replica.memories.get(heuristic),
      budget: Math.max(original.budget / 4, Math.min(original.budget, MOST_BUDGET)),
      seed: original.seed + 1 + replicas.indexOf(replica) + 2 ** 32 * ++replica.turns,
    };
    // One that is lost is not run again.
    const end = (result: TaskResult | undefined): void => {
      replica.isUnderWay = result === undefined;
      replica.memories.set(heuristic, result?.memory);
    };
    return { task, end };
  }
}
