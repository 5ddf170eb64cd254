/** QAPLIB's assignments: `n`, then two n × n matrices. A permutation p costs Σ A[i,j] · B[p(i),p(j)], over all i and j. */
import { FloatList } from "../../base/growable.js";
import { decimalProduct } from "../../model/decimals.js";
import { LIMITS } from "../../model/limits.js";
import { ModelBuilder } from "../../model/model-builder.js";
import type { Model } from "../../model/model.js";
import { PolynomialBuilder } from "../../model/polynomial-builder.js";
import type { ReadOptions } from "../read-options.js";
import { verbOf } from "./numbered.js";
import { Scanner } from "./scanner.js";

export function readQaplib(text: string, { file, sense = "min" }: ReadOptions): Model {
  const scanner = new Scanner(text, file, "#%");
  scanner.peek();
  const { count: size, line } = scanner.claim(Math.floor(Math.sqrt(LIMITS.variables)), "facility", "facilities");
  const entries = { count: 2 * size * size, line, singular: "entry", plural: "entries" };
  const [flows, distances] = [0, size * size].map((before) => {
    const matrix = new FloatList();
    for (let at = 0; at < size * size; at++) {
      scanner.nextEntry(entries, before + at);
      matrix.push(scanner.coefficient("an entry of a matrix"));
    }
    return matrix.view();
  });
  scanner.endFile(entries);

  const builder = new ModelBuilder(file);
  for (let at = 0; at < size * size; at++)
    builder.addVariable(`x[${Math.floor(at / size) + 1},${(at % size) + 1}]`, "binary");
  const sum = new PolynomialBuilder();
  for (const [name, outer, inner] of [["facility", size, 1] as const, ["location", 1, size] as const])
    for (let own = 0; own < size; own++) {
      for (let other = 0; other < size; other++) sum.addLinear(1, own * outer + other * inner);
      builder.addConstraint(sum, 1, 1, `${name}[${own + 1}]`);
    }

  for (let facility = 0; facility < size; facility++)
    for (let location = 0; location < size; location++) {
      const cost = decimalProduct(flows[facility * (size + 1)], distances[location * (size + 1)]);
      sum.addLinear(cost, facility * size + location);
    }
  // Two facilities are never at one location, so every pair of them shares the distances off the diagonal.
  const apart = distances.map((distance, at) => (at % (size + 1) === 0 ? 0 : distance));
  const groups = Array.from({ length: size }, (_, facility) =>
    Int32Array.from({ length: size }, (_, location) => facility * size + location),
  );
  const place = { file };
  if (apart.some((distance) => distance !== 0))
    flows.forEach((flow, at) => {
      const [rows, columns] = [groups[Math.floor(at / size)], groups[at % size]];
      if (flow !== 0 && rows !== columns)
        sum.addLinear(flow, builder.define({ kind: "table", rows, columns, entries: apart, place }));
    });
  builder.setObjective(sense, sum.finish(), "cost");
  return builder.finish(`qaplib (quadratic assignment; ${verbOf(sense)} the cost)`);
}
