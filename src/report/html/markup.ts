/** HTML built from templates that escape whatever is put into them, so that users' text stays text. */
import { printable } from "../diagnostic-text.js";

export interface Markup {
  readonly html: string;
}

/** A part of the report, with the model's variables whose values its pictures can show. */
export interface Section extends Markup {
  readonly drawn: readonly number[];
}

/** `false` and `undefined` leave nothing, for parts under a condition. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Attribute values must stand in double quotes. A line break in the template becomes one space. */
export function markup(template: TemplateStringsArray, ...contents: Content[]): Markup {
  return { html: template.map((text, index) => text.replace(/\n\s*/g, " ") + htmlOf(contents[index])).join("") };
}

function htmlOf(content: Content): string {
  if (content === false || content === undefined) return "";
  if (typeof content !== "object") {
    return printable(String(content)).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  }
  return "html" in content ? content.html : content.map(htmlOf).join("");
}

export function joined(contents: readonly Content[], separator: Content): Content[] {
  return contents.map((content, index) => (index === 0 ? content : [separator, content]));
}

/** For text that lists any number of names. It ends after a whole item, unless the first is already too long. */
export function clipped(text: string, most: number): string {
  if (text.length <= most) return text;
  const end = text.lastIndexOf(", ", most - 3);
  return end > 0 ? `${text.slice(0, end)}, …` : `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}
