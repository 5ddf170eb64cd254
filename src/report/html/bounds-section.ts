/** The two bounds and the best value found on one axis, and the sizes of both formulations. */
import type { Choice } from "../../analysis/choice/choice.js";
import { withCommas } from "../../model/diagnostics.js";
import { inUserSense, type Model } from "../../model/model.js";
import { shortNumber } from "../wording.js";
import { differ, isComparable, isFiniteNumber, verdicts, type Figures, type FormulationFigures } from "./figures.js";
import { markup, type Content, type Markup } from "./markup.js";

const SIZES = [
  ["Rows", "rows"],
  ["Columns", "columns"],
  ["Non-zeros", "nonzeros"],
] as const;
/** A constant so many times the differences between the values would round them away. */
const MOST_CONSTANT = 1e13;

export function boundsSection(choice: Choice, figures: Figures): Markup {
  return markup`<div class="figures">
    <section class="card"><h2>${figures.model.sense === "max" ? "Upper" : "Lower"} bounds</h2>
      ${boundChart(figures)}<p class="note verdict">${verdicts(choice, figures).join(" ")}</p></section>
    <section class="card"><h2>Sizes</h2>${sizeTable(choice, figures)}</section></div>`;
}

/** A bound's bar is its gap: it reaches from the bound to the best value. */
function boundChart(figures: Figures): Markup {
  const { model, constant, textbook, chosen, semidefiniteBound, best, isProven } = figures;
  const drawn = [textbook, chosen].filter((own) => isComparable(figures, own));
  const known = [...drawn.map(({ bound }) => bound), semidefiniteBound, best]
    .filter(isFiniteNumber)
    .map((value) => inUserSense(model, value));
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const isSpread = known.length > 1 && differ(model, low, high);
  const isApart = known.length > 0 && Math.abs(constant) > MOST_CONSTANT * (isSpread ? high - low : Math.abs(low) || 1);
  const share = (value: number): number => (isSpread ? (100 * (inUserSense(model, value) - low)) / (high - low) : 50);
  const textOf = (value: number): string => valueText(model, value, isApart ? 0 : constant);
  const wordRow = (title: string, word: Content): Markup =>
    markup`<tr><th scope="row">${title}</th><td class="note" colspan="2">${word}</td></tr>`;
  const row = (title: string, kind: string, value: number, shown = value, mark = ""): Markup => {
    const number = markup`<th scope="row">${title}</th><td class="number">${textOf(shown)}${mark && markup`<sup>${mark}</sup>`}</td>`;
    if (known.length === 1) return markup`<tr>${number}<td class="track"></td></tr>`;
    const ends = [share(value), share(Number.isFinite(best) ? best : value)];
    return markup`<tr>${number}
      <td class="track ${kind}"><div><span class="bar" style="left:${percent(Math.min(...ends))};width:${percent(Math.abs(ends[0] - ends[1]))}"></span>
      <span class="dot" style="left:${percent(ends[0])}"></span></div></td></tr>`;
  };
  const boundRow = (title: string, kind: string, own: FormulationFigures): Markup => {
    const { bound } = own;
    if (!isFiniteNumber(bound))
      return wordRow(title, bound === undefined ? "none proven" : bound > 0 ? "infeasible" : "unbounded");
    if (own.isSolved) return row(title, kind, bound);
    if (drawn.includes(own)) return row(title, kind, bound, roundedDown(bound), "*");
    const side = model.sense === "max" ? "at most" : "at least";
    return wordRow(title, markup`unfinished: ${side} ${textOf(roundedDown(bound))}<sup>*</sup>`);
  };
  const bestTitle = isProven ? "Optimum" : "Best value found";
  return markup`<table class="bounds">${boundRow("Textbook bound", "textbook", textbook)}
    ${boundRow("dsc's bound", "chosen", chosen)}
    ${isFiniteNumber(semidefiniteBound) && row("Semidefinite bound", "chosen", semidefiniteBound, roundedDown(semidefiniteBound))}
    ${Number.isFinite(best) ? row(bestTitle, "best", best) : wordRow(bestTitle, best < 0 ? "unbounded" : "none")}</table>
    ${isApart && markup`<p class="note">Add the objective's constant, ${valueText(model, 0, constant)}, to each.</p>`}`;
}

/** In the user's sense. The solver's 1e-15 is 0, and the sum has no decimal place that the value does not vouch for. */
function valueText(model: Model, value: number, constant: number): string {
  const own = differ(model, value, 0) ? value : 0;
  const sum = constant + own;
  const orderOf = (number: number): number => Math.floor(Math.log10(Math.abs(number) || 1));
  const digits = own === 0 ? 15 : Math.min(15, (Math.abs(own) < 1e7 ? 10 : 13) + orderOf(sum) - orderOf(own));
  return digits < 1 ? "0" : shortNumber(inUserSense(model, sum), digits).replace(/^-/, "−");
}

/** To seven digits, or to a whole number, so that it is still a bound. */
function roundedDown(value: number): number {
  const scale = 10 ** Math.max(0, 6 - Math.floor(Math.log10(Math.abs(value) || 1)));
  return Math.floor(value * scale) / scale;
}

function sizeTable(choice: Choice, { textbook, chosen }: Figures): Markup {
  const cell = (kind: string, size: number, most: number): Content =>
    markup`<td class="number ${kind}">${withCommas(size)}<span class="bar" style="width:${percent((100 * size) / (most || 1))}"></span></td>`;
  const rows = SIZES.map(([title, key]) => {
    const most = Math.max(textbook[key], chosen[key]);
    return markup`<tr><th scope="row">${title}</th>${cell("textbook", textbook[key], most)}${cell("chosen", chosen[key], most)}</tr>`;
  });
  return markup`<table class="sizes"><tr><td></td><th scope="col">Textbook</th>
    <th scope="col">dsc (${choice.formulation})</th></tr>${rows}</table>`;
}

function percent(value: number): string {
  return `${value.toFixed(1)}%`;
}
