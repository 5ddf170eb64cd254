/** A drawing in its frame, with its legend, and the controls above it. */
import type { VariableId } from "../../model/polynomial.js";
import { markup, type Content, type Markup } from "./markup.js";

export interface Drawing {
  readonly picture: Markup;
  readonly legend: Content;
  readonly caption?: string;
  /** The variables whose values it can show. */
  readonly drawn: ReadonlySet<VariableId>;
}

/** The script shows the open block's own figure if it has one, and otherwise the first. */
export function figure({ picture, legend, caption }: Drawing, position?: number, isHidden = false): Markup {
  return markup`<figure data-of="${position}" ${isHidden && "hidden"}>
    <div class="frame" tabindex="0" role="group" aria-label="Picture; the arrow keys scroll it when zoomed">${picture}</div>
    <figcaption>${caption && markup`<p class="note">${caption}</p>`}${legend}
    <p class="note zoom-hint" hidden>Zoom in to see every name and value.</p></figcaption></figure>`;
}

export function figureHeading(title: string): Markup {
  return markup`<div class="heading"><h2>${title}</h2>
    <label class="note" hidden><input type="checkbox" class="shows-solution" checked> Solution</label>
    <button type="button" data-zoom="0.5" aria-label="Zoom out">−</button>
    <button type="button" data-zoom="2" aria-label="Zoom in">+</button></div>`;
}
