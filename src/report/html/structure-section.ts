/** The picture and the list of blocks. A small model is drawn whole; else a sample of blocks is, each by itself. */
import type { Choice } from "../../analysis/choice/choice.js";
import type { Plan } from "../../analysis/plan.js";
import { counted, withCommas } from "../../model/diagnostics.js";
import { groupByKind, groupFinding, groupSize } from "../findings.js";
import { blockPanel, LONGEST_FINDING } from "./block-panel.js";
import { clusteredOrder, isDense } from "./dense-block.js";
import { evidenceOf } from "./evidence.js";
import { figure, figureHeading, type Drawing } from "./figure.js";
import { inModelNumbers } from "./formula.js";
import { graphPicture } from "./graph-picture.js";
import { blockGraph, excerptOf, type Grouping } from "./interaction-graph.js";
import { clipped, markup, type Markup, type Section } from "./markup.js";
import { MATRIX_LEGEND, overviewMatrix, sortedMatrix } from "./matrix-picture.js";
import { isolated } from "./names.js";

/** Of a large model, this many blocks are shown: the largest of each kind. */
const MOST_BLOCKS = 16;
/** Past this many blocks, the list opens with a count by kind. */
const FEW_BLOCKS = 6;

/** `named` is the plan with the names that text shows. */
export function structureSection(plan: Plan, named: Plan, choice: Choice, grouping: Grouping): Section {
  const { blocks } = plan;
  if (blocks.length === 0)
    return { ...markup`<p class="card">No product is left in the objective, so it has no graph.</p>`, drawn: [] };
  const all = [...blocks.keys()];
  const graph = blockGraph(plan, grouping, all);
  const isSmall = graph.isWhole && !blocks.some((block) => isDense(plan, grouping, block));
  const whole = isSmall ? graphPicture(plan, graph, all) : undefined;
  const positions = isSmall ? all : sampleOf(plan);
  const own = isSmall ? [] : positions.map((position) => blockDrawing(plan, grouping, position));
  const figures = own.map((drawing, at) => figure(drawing, positions[at], at > 0));
  const panels = positions.map((position, at) => {
    const { drawn } = whole ?? own[at];
    const view = { plan: named, block: blocks[position], isDrawn: (variable: number) => drawn.has(variable) };
    return blockPanel(view, position, choice.blocks[position], isSmall ? blocks.length === 1 : at === 0);
  });
  const hasOverview = panels.length < blocks.length || own.some(({ isExcerpt }) => isExcerpt);
  const hasSteps = plan.definedTerms.some((term) => term.kind === "minimum" && term.step !== undefined);
  const hasSpins = plan.model.variables.kinds.includes("spin");
  const { html } = markup`${hasOverview && overview(named)}<div class="structure">
    <section class="card picture">${figureHeading("Interactions")}${whole ? figure(whole) : figures}</section>
    <section class="card blocks"><h2>${counted(blocks.length, "block")}</h2>
      ${!hasOverview && blocks.length > FEW_BLOCKS && kindList(named)}
      ${panels.length < blocks.length && markup`<p class="note">The largest of each kind follow; <code>dsc explain --json</code> lists all.</p>`}
      ${panels}
      <p class="note">A block's <var>f</var> holds its products, and <var>μ</var> stands for its value in the LP; linear
      terms are kept apart. To switch <var>x</var> is to
      replace it by 1 − <var>x</var>.${hasSteps && " A comparison in square brackets is 1 if it holds, else 0."}${hasSpins && markup` For a spin <var>s</var>, <var>s</var>⁺ is (1 + <var>s</var>) / 2.`}</p>
    </section></div>`;
  return { html, drawn: (whole ? [whole] : own).flatMap(({ drawn }) => [...drawn]) };
}

function blockDrawing(plan: Plan, grouping: Grouping, position: number): Drawing & { isExcerpt?: boolean } {
  const block = plan.blocks[position];
  const title = `Block ${position + 1}`;
  const { branches, cycle } = evidenceOf(block);
  const hubs = inModelNumbers(block, branches);
  if (isDense(plan, grouping, block)) {
    const matrix = sortedMatrix(plan, block, clusteredOrder(plan, block, hubs), hubs.length);
    const rows = matrix.span > 1 ? ` A row stands for ${counted(matrix.span, "variable")}.` : "";
    const caption = `${title}, sorted so that variables which gain by agreeing lie together.${rows}`;
    return { ...matrix, caption };
  }
  const graph = blockGraph(plan, grouping, [position]);
  if (graph.isWhole) return { ...graphPicture(plan, graph, [position]), caption: `${title}.` };
  const excerpt = blockGraph(plan, grouping, [position], excerptOf(plan, block, hubs, inModelNumbers(block, cycle)));
  const count = block.variables.filter((variable) => excerpt.nodeOf.has(variable)).length;
  const caption = `${title}, an excerpt: ${withCommas(count)} of its ${counted(block.variables.length, "variable")}.`;
  return { ...graphPicture(plan, excerpt, [position]), caption, isExcerpt: true };
}

function sampleOf({ blocks }: Plan): number[] {
  const groups = groupByKind(blocks.map(({ structure, variables }, position) => ({ structure, variables, position })));
  const each = blocks.length <= MOST_BLOCKS ? MOST_BLOCKS : Math.floor(MOST_BLOCKS / groups.length);
  return groups
    .flatMap((group) => group.sort((a, b) => b.variables.length - a.variables.length).slice(0, each))
    .sort((a, b) => b.variables.length - a.variables.length)
    .map(({ position }) => position);
}

function overview(plan: Plan): Markup {
  const { picture, caption } = overviewMatrix(plan);
  return markup`<section class="card overview"><div><h2>Overview</h2>${kindList(plan)}
    <p class="note">The model is too large to draw whole, so the square shows where its terms lie. ${caption}</p>
    ${MATRIX_LEGEND}</div>${picture}</section>`;
}

function kindList(plan: Plan): Markup {
  const items = groupByKind(plan.blocks).map(
    (group) =>
      markup`<li><b>${groupSize(group)}:</b> ${isolated(clipped(groupFinding(plan, group), LONGEST_FINDING))}</li>`,
  );
  return markup`<ul class="kinds">${items}</ul>`;
}
