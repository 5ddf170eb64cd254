/** Reads a report's markup as a person would. */

export const textOf = (html: string) =>
  html
    .replace(/<[^>]*>/g, "")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, " ");

export const matches = (html: string, pattern: RegExp) => [...html.matchAll(pattern)].map((match) => match[1]);

/** A number in the chart of bounds. */
export function figure(html: string, title: string): number | undefined {
  const shown = new RegExp(`${title}</th><td class="number">([^<]*)`).exec(html)?.[1];
  return shown === undefined ? undefined : Number(shown.replace("−", "-"));
}
