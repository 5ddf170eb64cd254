/** The names beside a graph's nodes, each on the side where it hides the least. */
import type { Pair, Point } from "./layout.js";
import { shortened, textWidth, withoutSharedEnds } from "./names.js";

/** By its middle. */
export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** In units of the font's size. Many labels share the room that a few would have. */
const LABEL_WIDTH = { least: 9, most: 15, ofAll: 300 };
/** Of the tooltip that gives a node's names in full. */
export const LONGEST_TITLE = 300;
/** A large graph is shown shrunk, so its labels grow, as far as they fit between two nodes. */
const FONT = { least: 12, most: 20, perExtent: 1 / 45, room: 52 };
/** A drawing is spread by the first of these factors that lets no label cover another or a node. */
const SPREADS = [1, 1.2, 1.5, 2, 2.6, 3.4];
const NODE_SIDE = 24;
/** The first wins a tie. */
const SIDES = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [0.8, 0.8],
  [-0.8, 0.8],
  [0.8, -0.8],
  [-0.8, -0.8],
];
/** To cover a node or a label is as bad as to cover this many edges. */
const COVER_COST = 100;

/** Where all names are `x[…]` with one x, the subscripts are enough. `shown` of them are in view at once. */
export function labelsOf(names: readonly string[], shown = names.length): string[] {
  if (names.length === 0) return [];
  const stem = names[0].slice(0, names[0].indexOf("[") + 1);
  const isShared = stem !== "" && names.every((name) => name.startsWith(stem) && name.endsWith("]"));
  const own = isShared ? names.map((name) => name.slice(stem.length, -1)) : names;
  const width = Math.min(LABEL_WIDTH.most, Math.max(LABEL_WIDTH.least, LABEL_WIDTH.ofAll / shown));
  return shortened(own.some((name) => textWidth(name) > width) ? withoutSharedEnds(own) : own, width);
}

/** For each node, given its variables' names: its label, and for a group then the label of each member. */
export function nodeLabels(nodes: readonly (readonly string[])[]): string[][] {
  const patterns = nodes.map((members) => (members.length === 1 ? members[0] : groupName(members, () => "*")));
  const names = nodes.map((members, node) => {
    if (members.length === 1) return members;
    const isShared = patterns.indexOf(patterns[node]) !== patterns.lastIndexOf(patterns[node]);
    return [isShared ? groupName(members, someOf) : patterns[node], ...members];
  });
  const labels = labelsOf(names.flat(), nodes.length);
  return names.map(({ length }) => labels.splice(0, length));
}

/** For x[3,red], x[3,green] and x[3,blue] it is `x[3,…]`, with the colours in short. Other members are listed. */
function groupName(members: readonly string[], inShort: (subscripts: readonly string[]) => string): string {
  const parts = members.map((name) => name.split(/([[\],])/));
  const [first] = parts;
  if (first.length === 1 || parts.some((own) => own.length !== first.length || own[0] !== first[0]))
    return someOf(members);
  return first
    .map((part, at) => (parts.every((own) => own[at] === part) ? part : inShort(parts.map((own) => own[at]))))
    .join("");
}

/** No two groups share a member, so the first tells them apart. */
function someOf(texts: readonly string[]): string {
  return (texts.length > 3 ? [texts[0], "…", texts[texts.length - 1]] : texts).join("|");
}

/** `widths` are in units of the font's size, and the k-th belongs to point k. */
export function labelledLayout(
  widths: readonly number[],
  given: readonly Point[],
  edges: readonly Pair[],
): { points: Point[]; labelBoxes: Box[]; fontSize: number } {
  const extent = Math.max(...given.flatMap(({ x, y }) => [x, y]));
  const fitting = Math.min(FONT.most, FONT.perExtent * extent, FONT.room / Math.max(...widths));
  const fontSize = Math.round(Math.max(FONT.least, fitting));
  for (let at = 0; ; at++) {
    const points = given.map(({ x, y }) => ({ x: Math.round(SPREADS[at] * x), y: Math.round(SPREADS[at] * y) }));
    const labelBoxes = placeLabels(widths, fontSize, points, edges);
    const isClear = labelBoxes.every(
      (box, node) =>
        !labelBoxes.some((other) => other !== box && overlaps(box, other)) &&
        !points.some((point, other) => other !== node && overlaps(box, boxOf(point))),
    );
    if (isClear || at === SPREADS.length - 1) return { points, labelBoxes, fontSize };
  }
}

function boxOf({ x, y }: Point): Box {
  return { x, y, width: NODE_SIDE, height: NODE_SIDE };
}

function placeLabels(
  widths: readonly number[],
  fontSize: number,
  points: readonly Point[],
  edges: readonly Pair[],
): Box[] {
  const taken = points.map(boxOf);
  return widths.map((letters, node) => {
    const [width, height] = [fontSize * letters, 1.2 * fontSize];
    const boxes = SIDES.map(([right, down]) => ({
      x: Math.round(points[node].x + (right * (NODE_SIDE + width + 2)) / 2),
      y: Math.round(points[node].y + (down * (NODE_SIDE + height + 2)) / 2),
      width,
      height,
    }));
    const costs = boxes.map(
      (box) =>
        COVER_COST * taken.filter((other, at) => at !== node && overlaps(box, other)).length +
        edges.filter(([from, to]) => isCrossed(box, points[from], points[to])).length,
    );
    const best = boxes[costs.indexOf(Math.min(...costs))];
    taken.push(best);
    return best;
  });
}

function overlaps(a: Box, b: Box): boolean {
  return 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
}

/** Neither an axis nor the segment's own line separates them. */
function isCrossed(box: Box, from: Point, to: Point): boolean {
  const [right, down] = [to.x - from.x, to.y - from.y];
  const around = { x: from.x + right / 2, y: from.y + down / 2, width: Math.abs(right), height: Math.abs(down) };
  const aside = Math.abs(right * (box.y - from.y) - down * (box.x - from.x));
  return overlaps(box, around) && 2 * aside < around.width * box.height + around.height * box.width;
}
