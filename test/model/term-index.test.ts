import { expect, test } from "vitest";
import { TermIndex } from "../../src/model/term-index.js";
import { randomSource } from "../support/random-models.js";

test("terms are numbered as a Map numbers them, however long their pairs ascend", () => {
  const index = new TermIndex();
  for (let seed = 0; seed < 40; seed++, index.clear()) {
    const random = randomSource(seed);
    const numbers = new Map<string, number>();
    for (let step = 0; step < 400; step++) {
      const isInOrder = step < 10 * seed;
      const length = random.pick([0, 1, 2, 2, 2, 3]);
      const term = isInOrder && length === 2 ? [step >> 4, step & 15] : Array.from({ length }, () => random.int(0, 15));
      if (!isInOrder && seed % 2 === 0) expect(index.find(term)).toBe(numbers.get(term.join()) ?? -1);
      if (!numbers.has(term.join())) numbers.set(term.join(), numbers.size);
      expect(index.intern(term)).toBe(numbers.get(term.join()));
    }
  }
});
