/**
 * Orders each block's variables by the linking rows, so that like blocks look alike however the file lists them. Where a
 * block has short rows, an order that keeps their variables closer together wins, since it gives a smaller diagram.
 */
import { constraintBody, constraintCount, type Model } from "../../../model/model.js";
import { allLiterals, variableOf } from "../../../model/polynomial.js";
import type { Layout } from "./layout.js";

const SWEEPS = 30;

export function orderedBlocks(model: Model, { blocks, blockOf, linking }: Layout): number[][] {
  const membersOf = (row: number): number[] => Array.from(allLiterals(constraintBody(model, row)), variableOf);
  const firstLink = new Int32Array(blockOf.length).fill(-1);
  for (const row of linking.toReversed()) for (const variable of membersOf(row)) firstLink[variable] = row;
  const shortRows = blocks.map((): number[][] => []);
  for (let row = 0; row < constraintCount(model); row++) {
    const members = linking.includes(row) ? [] : membersOf(row);
    const block = blockOf[members[0]];
    if (members.length > 1 && 2 * members.length <= blocks[block].length) shortRows[block].push(members);
  }
  const places = new Float64Array(blockOf.length);
  function spanOf(order: readonly number[], rows: readonly number[][]): number {
    order.forEach((variable, place) => (places[variable] = place));
    const spans = rows
      .map((members) => members.map((own) => places[own]))
      .map((own) => Math.max(...own) - Math.min(...own));
    return spans.reduce((sum, span) => sum + span, 0);
  }
  return blocks.map((declared, block) => {
    const rows = shortRows[block];
    const orders = [declared.toSorted((a, b) => firstLink[a] - firstLink[b])];
    for (let sweep = 0; sweep < SWEEPS && rows.length > 0; sweep++) orders.push(towardsCentres(orders[sweep], rows));
    orders.push(declared);
    const spans = orders.map((order) => spanOf(order, rows));
    return orders[spans.indexOf(Math.min(...spans))];
  });
}

/** Each variable moves to the mean of its rows' centres. */
function towardsCentres(order: readonly number[], rows: readonly number[][]): number[] {
  const places = new Map(order.map((variable, place) => [variable, place]));
  const [sums, counts] = [new Float64Array(order.length), new Float64Array(order.length)];
  for (const members of rows) {
    const own = members.map((variable) => places.get(variable) ?? 0);
    const centre = own.reduce((sum, place) => sum + place) / own.length;
    for (const place of own) [sums[place], counts[place]] = [sums[place] + centre, counts[place] + 1];
  }
  const targets = sums.map((sum, place) => (counts[place] > 0 ? sum / counts[place] : place));
  return [...order.keys()].sort((a, b) => targets[a] - targets[b]).map((place) => order[place]);
}
