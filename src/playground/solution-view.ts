/** A solve as it runs and once it has ended: the verdict, the figures, the values and what else the answer holds. */
import type { SolveResult } from "../api/solve-result.js";
import { counted } from "../model/diagnostics.js";
import { numberText } from "../report/html/formula.js";
import { joined, markup, type Content } from "../report/html/markup.js";
import { isolated } from "../report/html/names.js";

const MOST_VALUES = 2000;
const MOST_ROWS = 200;
const MOST_CHANGES = 20;
/** Past this many variables, those at zero are counted instead of listed. */
const MOST_WITH_ZEROS = 60;

const VERDICTS: Record<SolveResult["status"], string> = {
  optimal: "Optimal",
  feasible: "Feasible, not proven optimal",
  infeasible: "Infeasible",
  unbounded: "Unbounded",
  unknown: "No solution found",
};

export function runningView(stage: string, result?: SolveResult): Content {
  return markup`<h2>Solving: ${stage}…</h2>${result && figureList(result)}`;
}

/** Stands above the result of an earlier solve. `answer` is this one's, if it ran to its end. */
export function keptNotice(hasFailed: boolean, answer: SolveResult | undefined): Content {
  const end = hasFailed ? "failed" : answer ? "found no solution" : "was stopped before it did better";
  return markup`${answer && summaryList(answer.summary)}<p class="kept">This solve ${end}, so the last result is kept.</p>`;
}

export function solutionView(result: SolveResult): Content {
  const { status, summary, values, lets = {} } = result;
  return markup`<h2 class="${status}">${VERDICTS[status]}</h2>${figureList(result)}${summaryList(summary)}
    ${valueList(values, "variable")}${solutionTable(result)}
    ${Object.keys(lets).length > 0 && markup`<h3>Named expressions</h3>${valueList(lets, "expression")}`}
    ${constraintTable(result)}`;
}

/** Indented lines, such as the constraints of a conflict, are a list under the line before them. */
function summaryList(lines: readonly string[]): Content {
  const groups: string[][] = [];
  for (const line of lines) {
    if (line.startsWith(" ") && groups.length > 0) groups[groups.length - 1].push(line.trim());
    else groups.push([line]);
  }
  const item = (line: string, below?: Content): Content => markup`<li>${isolated(line)}${below}</li>`;
  return markup`<ul class="methods">${groups.map(([line, ...under]) =>
    item(line, under.length > 0 && markup`<ul>${under.map((text) => item(text))}</ul>`),
  )}</ul>`;
}

function solutionTable({ solutions = [] }: SolveResult): Content {
  if (solutions.length < 2) return undefined;
  return table("Solutions", ["Rank", "Objective", "Differs from the first"], solutions, ({ objective, values }, at) => {
    const changed = Object.keys(values).filter((name) => values[name] !== solutions[0].values[name]);
    const changes = changed.slice(0, MOST_CHANGES).map((name) => isolated(`${name} = ${numberText(values[name])}`));
    if (changed.length > MOST_CHANGES) changes.push(counted(changed.length - MOST_CHANGES, "more value"));
    return [at + 1, numberText(objective ?? NaN), joined(changes, ", ")];
  });
}

function constraintTable({ constraints = {} }: SolveResult): Content {
  return table("Constraints", ["Constraint", "Activity", "Slack"], Object.entries(constraints), ([name, row]) => [
    isolated(name),
    numberText(row.activity),
    numberText(row.slack),
  ]);
}

function table<Item>(
  title: string,
  headings: readonly string[],
  items: readonly Item[],
  cellsOf: (item: Item, at: number) => Content[],
): Content {
  if (items.length === 0) return undefined;
  const rows = items
    .slice(0, MOST_ROWS)
    .map((item, at) => markup`<tr>${cellsOf(item, at).map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<h3>${title}</h3><table aria-label="${title}">
    <tr>${headings.map((heading) => markup`<th scope="col">${heading}</th>`)}</tr>${rows}</table>
    ${rows.length < items.length && markup`<p>${counted(items.length - rows.length, "more row")} in “Download JSON”.</p>`}`;
}

function figureList({ sense, objective, bound, relativeGap }: SolveResult): Content {
  const figure = (title: string, text: string): Content => markup`<div><dt>${title}</dt><dd>${text}</dd></div>`;
  return markup`<dl class="figures">${objective !== null && figure(`Objective (${sense})`, numberText(objective))}
    ${bound !== null && figure("Bound", numberText(bound))}
    ${relativeGap !== null && figure("Gap", `${Number((100 * relativeGap).toPrecision(3))}\u00a0%`)}</dl>`;
}

function valueList(values: SolveResult["values"], noun: string): Content {
  const all = Object.entries(values);
  const listed = all.length <= MOST_WITH_ZEROS ? all : all.filter(([, value]) => value !== 0);
  const rows = listed
    .slice(0, MOST_VALUES)
    .map(
      ([name, value]) =>
        markup`<div class="${value === 0 && "zero"}"><dt>${isolated(name)}</dt><dd>${numberText(value)}</dd></div>`,
    );
  const zeros = all.length - listed.length;
  return markup`<dl class="values">${rows}</dl>
    ${zeros > 0 && markup`<p>${counted(zeros, `${noun} is`, `${noun}s are`)} 0 and not shown.</p>`}
    ${rows.length < listed.length && markup`<p>${counted(listed.length - rows.length, "more value")} in “Download JSON”.</p>`}`;
}
