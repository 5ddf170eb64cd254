/**
 * Products as a shaded matrix: a dense block, sorted, or the overview of a model too large to draw. Positive products
 * lie above the diagonal and negative ones below, so that colour only repeats the place.
 */
import type { Block, Plan } from "../../analysis/plan.js";
import { counted } from "../../model/diagnostics.js";
import { variableCount, type Model } from "../../model/model.js";
import { variableOf, type VariableId } from "../../model/polynomial.js";
import type { Drawing } from "./figure.js";
import { interactionsOf, termCode, type Interaction } from "./interactions.js";
import { labelsOf, LONGEST_TITLE } from "./labels.js";
import { clipped, markup, type Content, type Markup } from "./markup.js";
import { shortened, textWidth, withDirectionMarks } from "./names.js";

const MOST_ROWS = 64;
const SHADES = 6;
const CELL = 16;
const FONT = 12;
/** A cell with more terms does not follow the chosen case. */
const MOST_CELL_TERMS = 8;

/** `order` holds the block's variables. The first `hubs` have rows of their own, and so have all if they are few. */
export function sortedMatrix(
  plan: Plan,
  block: Block,
  order: readonly VariableId[],
  hubs: number,
): Drawing & { span: number } {
  const span = Math.max(1, Math.ceil((order.length - hubs) / MOST_ROWS));
  const named = order.slice(0, span === 1 ? undefined : hubs);
  const rowOf = new Map(
    order.map((variable, at) => [variable, at < hubs ? at : hubs + Math.floor((at - hubs) / span)]),
  );
  const rows = hubs + Math.ceil((order.length - hubs) / span);
  const drawn = new Set(named);
  const cells = cellShapes(plan.model, interactionsOf(plan, block), rows, (id) => rowOf.get(id) ?? 0, drawn);
  const { names } = plan.model.variables;
  // A row of several variables is named by its first, and only every few.
  const firsts = order.filter((_, at) => at >= named.length && (at - hubs) % (4 * span) === 0);
  const labels = labelsOf([...named, ...firsts].map((variable) => names[variable]));
  const font = span === 1 ? FONT : 2 * FONT;
  const left = Math.ceil(font * (1 + Math.max(...labels.map(textWidth))) + 2 * CELL);
  const middle = (variable: VariableId): number => CELL * ((rowOf.get(variable) ?? 0) + 0.5);
  const side = rows * CELL;
  const picture = markup`<svg class="matrix" viewBox="${-left} -8 ${left + side + 8} ${side + 16}" role="img"
    aria-label="The block's products as a sorted matrix"><g transform="scale(${CELL})">${cells}</g>${outline(side)}
    ${named.map(
      (
        variable,
        at,
      ) => markup`<g class="node" data-variables="${variable}" transform="translate(${-CELL} ${middle(variable)})">
        <title>${withDirectionMarks(clipped(names[variable], LONGEST_TITLE))}</title><circle class="ring" r="8"/>${at < hubs && markup`<rect class="branch" x="-7" y="-7" width="14" height="14"/>`}
        <text class="value" y="4"></text><text class="label" x="-14">${withDirectionMarks(labels[at])}</text></g>`,
    )}${firsts.map(
      (variable, at) =>
        markup`<text class="range" x="-8" y="${middle(variable) + FONT}">${withDirectionMarks(labels[named.length + at])}…</text>`,
    )}</svg>`;
  return { picture, legend: MATRIX_LEGEND, drawn, span };
}

/** Ranges of the model's variables, in their own order. */
export function overviewMatrix(plan: Plan): { picture: Markup; caption: string } {
  const { names } = plan.model.variables;
  const span = Math.ceil(variableCount(plan.model) / MOST_ROWS);
  const rows = Math.ceil(variableCount(plan.model) / span);
  function* all(): Generator<Interaction> {
    for (const block of plan.blocks) yield* interactionsOf(plan, block);
  }
  const cells = cellShapes(plan.model, all(), rows, (variable) => Math.floor(variable / span), new Set());
  const [first, last] = shortened([names[0], names[names.length - 1]], 15).map(withDirectionMarks);
  const side = 256;
  const picture = markup`<svg class="density" viewBox="-10 -26 ${side + 20} ${side + 52}" role="img"
    aria-label="Where the products lie, by ranges of variables">
    <g transform="scale(${(side / rows).toFixed(4)})">${cells}</g>${outline(side)}
    <text y="-8">${first}</text><text x="${side}" y="${side + 18}" text-anchor="end">${last}</text></svg>`;
  return { picture, caption: `Each row and column stands for ${counted(span, "variable")}, in order of declaration.` };
}

export const MATRIX_LEGEND = markup`<p class="note">Positive products lie above the diagonal, negative ones below, other
  terms in grey on both sides; a stronger shade means more weight.</p>`;

function outline(side: number): Markup {
  return markup`<path class="outline" d="M0 0h${side}v${side}H0zL${side} ${side}"/>`;
}

const LAYERS = ["mixed", "above", "below"] as const;

/** A cell in the row of a `drawn` variable knows its terms; the others are joined into one shape for each shade. */
function cellShapes(
  model: Model,
  terms: Iterable<Interaction>,
  rows: number,
  rowOf: (variable: VariableId) => number,
  drawn: ReadonlySet<VariableId>,
): Content {
  const weights = new Float64Array(LAYERS.length * rows * rows);
  const codes = new Map<number, Set<string>>();
  for (const term of terms) {
    if (term.kind === "precedence") continue;
    const layer = term.kind === "positive" ? 1 : term.kind === "negative" ? 2 : 0;
    const add = (a: VariableId, b: VariableId): void => {
      const cell = (layer * rows + Math.min(rowOf(a), rowOf(b))) * rows + Math.max(rowOf(a), rowOf(b));
      weights[cell] += term.weight;
      if (!drawn.has(a) && !drawn.has(b)) return;
      const known = codes.get(cell) ?? new Set();
      if (known.size > MOST_CELL_TERMS) return;
      codes.set(
        cell,
        known.add(term.literals.length > MOST_CELL_TERMS ? "?,?" : termCode(model, term, (id) => drawn.has(id))),
      );
    };
    // One variable stands for its row, so that a long term costs no more than the matrix has cells.
    const ends = [...new Map(term.literals.map(variableOf).map((variable) => [rowOf(variable), variable])).values()];
    if (ends.length === 1) add(ends[0], ends[0]);
    for (let at = 1; at < ends.length; at++) for (let other = 0; other < at; other++) add(ends[other], ends[at]);
  }
  const most = weights.reduce((largest, weight) => Math.max(largest, weight), 0);
  const paths = new Map<string, { attributes: Markup; path: string }>();
  weights.forEach((weight, cell) => {
    if (weight === 0) return;
    const [layer, low, high] = [LAYERS[Math.floor(cell / rows / rows)], Math.floor(cell / rows) % rows, cell % rows];
    const above = `M${high} ${low}${low < high ? "h1v1h-1z" : "h1v1z"}`;
    const below = `M${low} ${high}${low < high ? "h1v1h-1z" : "v1h1z"}`;
    const shade = (0.15 + (0.85 * Math.ceil(SHADES * Math.sqrt(weight / most))) / SHADES).toFixed(2);
    const known = [...(codes.get(cell) ?? [])];
    const follows = known.length > 0 && known.length <= MOST_CELL_TERMS;
    const attributes = markup`class="cell ${layer}" fill-opacity="${shade}" ${follows && markup`data-terms="${known.join(" ")}"`}`;
    const path = { mixed: above + below, above, below }[layer];
    paths.set(attributes.html, { attributes, path: (paths.get(attributes.html)?.path ?? "") + path });
  });
  return [...paths.values()].map(({ attributes, path }) => markup`<path ${attributes} d="${path}"/>`);
}
