/** Renaming and formatting, as changes to a text. */
import { commonEnds } from "../base/common-ends.js";
import { fail } from "../model/diagnostics.js";
import type { Span } from "../parser/dsm/source-error.js";
import { NAME } from "../parser/dsm/syntax/spelling.js";
import { RESERVED_WORDS } from "../parser/dsm/syntax/tokens.js";
import { sectionsOf } from "./outline.js";
import { symbolAt } from "./symbols.js";

/** A list of them is in the order of the text, and all its offsets are into the text before any change. */
export interface Edit extends Span {
  readonly text: string;
}

/** Refuses a name that would change what the model means. */
export function rename(text: string, offset: number, name: string): Edit[] {
  if (!new RegExp(`^${NAME}$`).test(name)) refuse(`${JSON.stringify(name)} is not a name`);
  if (RESERVED_WORDS.includes(name)) refuse(`${name} is a reserved word`);
  const { occurrences } = symbolAt(text, offset) ?? refuse("there is no name of the model's here");
  for (const { kind } of sectionsOf(text)) if (kind === "unparsed") refuse("mend the syntax errors first");
  const kept = [0, ...occurrences.map(({ end }) => end)].map((from, at) => text.slice(from, occurrences.at(at)?.start));
  const after = symbolAt(kept.join(name), occurrences[0].start)?.occurrences ?? [];
  let start = -name.length;
  const isSame = after.every((span, at) => span.start === (start += name.length + kept[at].length));
  if (after.length !== occurrences.length || !isSame) refuse(`${name} already has a meaning there`);
  return occurrences.map((span) => ({ ...span, text: name }));
}

function refuse(cause: string): never {
  return fail("input", { code: "cannot-rename", message: `cannot rename: ${cause}` });
}

/** As `dsc fmt` does, but the line ends and the form of accents stay. The edit spans only the lines from the first change to the last. */
export async function format(text: string, file: string): Promise<Edit[]> {
  const { formatDsm } = await import("../parser/dsm/format/format-dsm.js");
  // Decomposed, ≠ and ∉ are no longer signs.
  const parsable = text.replace(/[=∈]\u0338/g, (sign) => sign.normalize());
  const next = (await formatDsm(parsable, file)).replaceAll("\n", /\r\n?/.exec(text)?.[0] ?? "\n");
  if (next === text) return [];
  const [lines, nextLines] = [text, next].map((whole) => whole.split(/(?<=\n|\r(?!\n))/));
  const { head, tail } = commonEnds(lines, nextLines);
  const [start, rest] = [lines.slice(0, head), lines.slice(lines.length - tail)].map((part) => part.join("").length);
  return [{ start, end: text.length - rest, text: next.slice(start, next.length - rest) }];
}
