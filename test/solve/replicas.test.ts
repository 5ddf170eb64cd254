import { expect, test } from "vitest";
import { withMember } from "../../src/solve/heuristics/elite.js";
import { NOTHING_KNOWN } from "../../src/solve/incumbent.js";
import { Replicas } from "../../src/solve/threads/replicas.js";

const common = { standing: NOTHING_KNOWN, enough: -Infinity, budget: 1e7, seed: 5 };
const leading = {
  ...common,
  kind: "heuristic",
  heuristic: "h",
  memory: "its own",
  pool: [],
  relaxed: [],
  isLeader: true,
};

test("idle threads repeat the leading heuristic, each with its own seeds and memory", () => {
  const replicas = new Replicas();
  expect(replicas.next(2, undefined)).toBeUndefined();
  replicas.note(leading);
  const [first, second, third] = [1, 2, 3].map(() => replicas.next(2, undefined));
  expect([first.task.memory, second.task.memory, third]).toEqual([undefined, undefined, undefined]);
  first.end({ standing: NOTHING_KNOWN, work: 1, memory: "the first's" });
  const again = replicas.next(2, undefined);
  expect(again.task).toMatchObject({ heuristic: "h", memory: "the first's" });
  expect(new Set([leading, first.task, second.task, again.task].map(({ seed }) => seed)).size).toBe(4);
});

test("there are no replicas once the proof has taken over", () => {
  const replicas = new Replicas();
  replicas.note(leading);
  replicas.note({ ...common, kind: "solver" });
  expect(replicas.next(1, undefined)).toBeUndefined();
});

test("the pool keeps the best points, and of two that are nearly the same only the better", () => {
  const member = (value: number, zeros: number[]) => ({
    value,
    point: Float64Array.from({ length: 200 }, (_, at) => +!zeros.includes(at)),
  });
  const apart = Array.from({ length: 12 }, (_, at) => member(20 - at, [10 * at, 10 * at + 1, 10 * at + 2]));
  const pool = apart.reduce(withMember, []);
  expect(pool.map(({ value }) => value)).toEqual([9, 10, 11, 12, 13, 14, 15, 16]);
  expect(withMember(pool, member(9.5, [110, 111]))).toBe(pool);
  expect(withMember(pool, member(8, [110, 111])).map(({ value }) => value)).toEqual([8, 10, 11, 12, 13, 14, 15, 16]);
});
