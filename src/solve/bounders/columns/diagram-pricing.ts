/** The columns of least cost less prices, as shortest paths in a block's diagram. */
import type { Block, Group } from "./decomposition.js";
import type { Diagram } from "./diagram.js";
import type { Pricer, Query } from "./pricing.js";

/** One for each diagram, which its blocks use in turn. */
const rooms = new WeakMap<Diagram, Float64Array>();

export function diagramPricer(diagram: Diagram, { cost: { linear } }: Block, { states }: Group): Pricer {
  const { ends, children, costs } = diagram;
  const distances = rooms.get(diagram) ?? new Float64Array(ends[0]);
  rooms.set(diagram, distances);
  const pricer = { work: 0, search };
  return pricer;

  function search(query: Query): void {
    const without = Float64Array.from(states, (state) => (state === 1 ? Infinity : 0));
    const within = linear.map((cost, item) => (states[item] === 0 ? Infinity : cost - query.prices[item]));
    [distances[0], distances[1]] = [Infinity, 0];
    for (let item = states.length - 1; item >= 0; item--) {
      const [left, taken] = [without[item], within[item]];
      for (let node = ends[item + 1], end = ends[item]; node < end; node++) {
        const first = left + costs[2 * node] + distances[children[2 * node]];
        const second = taken + costs[2 * node + 1] + distances[children[2 * node + 1]];
        distances[node] = first < second ? first : second;
      }
    }
    pricer.work += 2000 + 5 * ends[0];
    const items: number[] = [];
    function visit(node: number, item: number, value: number): void {
      if (node === 1) return query.found(items, value);
      pricer.work += 40;
      const sums = [value + without[item] + costs[2 * node], value + within[item] + costs[2 * node + 1]];
      const bounds = sums.map((sum, arc) => sum + distances[children[2 * node + arc]]);
      for (const arc of bounds[1] < bounds[0] ? [1, 0] : [0, 1]) {
        if (!(bounds[arc] <= query.threshold && bounds[arc] < Infinity)) continue;
        if (arc === 1) items.push(item);
        visit(children[2 * node + arc], item + 1, sums[arc]);
        if (arc === 1) items.pop();
      }
    }
    if (ends[0] > ends[1]) visit(ends[0] - 1, 0, 0);
  }
}
