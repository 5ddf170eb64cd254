/**
 * An interaction graph as SVG. Shape and dash carry every meaning; colour only repeats it.
 * `data-blocks`, `data-variables` and `data-terms` tell the page's script what each element stands for, and a
 * `view` where to look when a block is chosen.
 */
import type { Plan } from "../../analysis/plan.js";
import type { VariableId } from "../../model/polynomial.js";
import { evidenceOf } from "./evidence.js";
import type { Drawing } from "./figure.js";
import type { Bundle, InteractionGraph } from "./interaction-graph.js";
import { termCode } from "./interactions.js";
import { labelledLayout, LONGEST_TITLE, nodeLabels, type Box } from "./labels.js";
import { layOut, type Point } from "./layout.js";
import { arrow, junctionShape, legendOf, nodeShape, segment, type Mark } from "./marks.js";
import { clipped, markup, type Content } from "./markup.js";
import { textWidth, withDirectionMarks } from "./names.js";

const MARGIN = 20;
/** A tiny graph is not blown up to fill its frame. */
const LEAST_WIDTH = 380;

/** What is drawn and where; `used` collects the marks that the legend must explain. */
interface Canvas {
  readonly plan: Plan;
  readonly graph: InteractionGraph;
  readonly points: readonly Point[];
  /** For each node its own, and then those of a group's members. */
  readonly labels: readonly (readonly string[])[];
  readonly labelBoxes: readonly Box[];
  readonly used: Set<Mark>;
}

export function graphPicture(plan: Plan, graph: InteractionGraph, positions: readonly number[]): Drawing {
  const labels = nodeLabels(graph.nodes.map((members) => members.map((id) => plan.model.variables.names[id])));
  const widths = labels.map((texts) => Math.max(...texts.map(textWidth)));
  const { points, labelBoxes, fontSize } = labelledLayout(widths, layOut(graph.points, graph.edges), graph.edges);
  const canvas: Canvas = { plan, graph, points, labels, labelBoxes, used: new Set() };
  const views = positions.map((block) => {
    const own = graph.bundles.filter((bundle) => bundle.block === block);
    const nodes = new Set(own.flatMap(({ ends, junction }) => ends.concat(junction ?? [])));
    return nodes.size > 0 && markup`<view data-of="${block}" viewBox="${viewBox(canvas, [...nodes])}"/>`;
  });
  const box = viewBox(canvas, [...points.keys()]);
  const picture = markup`<svg class="graph" viewBox="${box}" style="--label:${fontSize}px" role="img" aria-label="Interaction graph">
    <view viewBox="${box}"/>${positions.length > 1 && views}
    ${positions.map((block) => cycleBand(canvas, block))}
    ${graph.bundles.map((bundle) => bundleShape(canvas, bundle))}${nodeShapes(canvas, positions)}</svg>`;
  return { picture, legend: legendOf(canvas.used), drawn: new Set(graph.nodeOf.keys()) };
}

/** Around these points and their labels. */
function viewBox({ points, labelBoxes }: Canvas, nodes: readonly number[]): string {
  const boxes = nodes.flatMap((node) => [{ ...points[node], width: 0, height: 0 }, labelBoxes[node] ?? []].flat());
  const xs = boxes.flatMap(({ x, width }) => [x - width / 2, x + width / 2]);
  const ys = boxes.flatMap(({ y, height }) => [y - height / 2, y + height / 2]);
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const width = Math.max(LEAST_WIDTH, right - left + 2 * MARGIN);
  return [(left + right - width) / 2, top - MARGIN, width, bottom - top + 2 * MARGIN].map(Math.round).join(" ");
}

function cycleBand({ plan, graph, points, used }: Canvas, position: number): Content {
  const block = plan.blocks[position];
  const nodes = evidenceOf(block).cycle.map((local) => graph.nodeOf.get(block.variables[local]));
  const steps = nodes.flatMap((node, at) => {
    const next = nodes[(at + 1) % nodes.length];
    return node === undefined || next === undefined ? [] : [segment(points[node], points[next])];
  });
  if (steps.length === 0) return undefined;
  used.add("frustrated");
  return markup`<path class="frustrated" data-blocks="${position}" d="${steps.join("")}"/>`;
}

function bundleShape({ plan, graph, points, used }: Canvas, { terms, ends, junction, block }: Bundle): Content {
  const { kind, symbol } = terms[0];
  used.add(kind);
  const codes = new Set(terms.map((term) => termCode(plan.model, term, (id) => graph.nodeOf.has(id))));
  const data = block !== undefined && markup`data-blocks="${block}" data-terms="${[...codes].join(" ")}"`;
  if (junction === undefined) {
    const path = (kind === "precedence" ? arrow : segment)(points[ends[0]], points[ends[1]]);
    return markup`<path class="link ${kind}" ${data} d="${path}"/>`;
  }
  if (symbol === undefined && kind !== "compound") used.add("junction");
  const spokes = ends.map((end, at) => {
    const path = (kind === "definition" && at === 0 ? arrow : segment)(points[junction], points[end]);
    const members = graph.nodes[end];
    return markup`<path class="link ${kind}" ${members.length === 1 && markup`data-variables="${members[0]}"`} d="${path}"/>`;
  });
  return markup`<g class="term" ${data}>${spokes}${junctionShape(points[junction], symbol)}</g>`;
}

/** A shared variable may be switched in one block and not in the next, so each block lays its own marks on it. */
function nodeShapes(canvas: Canvas, positions: readonly number[]): Content {
  const { plan, graph, points, labels, labelBoxes, used } = canvas;
  const owners = graph.nodes.map(() => new Set<number>());
  const marks = graph.nodes.map((): Content[] => []);
  for (const position of positions) {
    const block = plan.blocks[position];
    const nodesOf = (locals: Iterable<VariableId>): number[] =>
      [...locals].flatMap((local) => graph.nodeOf.get(block.variables[local]) ?? []);
    const { switched, branches } = evidenceOf(block);
    for (const node of nodesOf(block.variables.keys())) owners[node].add(position);
    for (const [mark, locals] of [["switched", switched] as const, ["branch", branches] as const]) {
      for (const node of nodesOf(locals).filter((node) => graph.nodes[node].length === 1)) {
        used.add(mark);
        marks[node].push(markup`<g data-blocks="${position}">${nodeShape(mark)}</g>`);
      }
    }
  }
  return graph.nodes.map((members, node) => {
    const mark = members.length > 1 ? "group" : "variable";
    used.add(mark);
    const texts = labels[node].map(withDirectionMarks);
    const title = clipped(members.map((id) => plan.model.variables.names[id]).join(", "), LONGEST_TITLE);
    return markup`<g class="node" data-blocks="${[...owners[node]].join(" ")}" data-variables="${members.join(" ")}"
      ${mark === "group" && markup`data-labels="${JSON.stringify(texts)}"`} transform="translate(${points[node].x} ${points[node].y})">
      <title>${withDirectionMarks(title)}</title><circle class="ring" r="15"/>${nodeShape(mark)}${marks[node]}
      <text class="value" y="4"></text><text class="label" x="${labelBoxes[node].x - points[node].x}"
      y="${labelBoxes[node].y - points[node].y}">${texts[0]}</text></g>`;
  });
}
