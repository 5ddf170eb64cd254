/** Users' names as the report shows them: short but distinct, measured, and kept from reordering what is around them. */
import { commonEnds } from "../../base/common-ends.js";
import { markup, type Content } from "./markup.js";

/** Hebrew, Arabic and the other scripts that run from right to left. */
const RIGHT_TO_LEFT = String.raw`[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]`;
const RIGHT_TO_LEFT_WORDS = new RegExp(
  String.raw`(${RIGHT_TO_LEFT}+(?:[ _…'"\u200c\u200d\d.-]{1,2}${RIGHT_TO_LEFT}+)*)`,
  "u",
);
/** East Asian letters and emoji, which fill a square. */
const WIDE = /[\u1100-\u11ff\u2e80-\ud7ff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uff60\u{1f000}-\u{3ffff}]/u;
const LETTER = /\P{M}\p{M}*/gu;
/** A number, a word of a script that has spaces, or else one letter or sign. */
const WORD = new RegExp(String.raw`\d+|(?:(?!${WIDE.source})\p{L}\p{M}*)+|\P{M}\p{M}*|\p{M}+`, "gu");

/** Left alone, two right-to-left words would swap places, and take the signs and numbers between them along. */
export function isolated(text: string): Content {
  return text.split(RIGHT_TO_LEFT_WORDS).map((part, at) => (at % 2 === 1 ? markup`<bdi>${part}</bdi>` : part));
}

/** The same as plain text, for SVG: a left-to-right mark ends each such word. */
export function withDirectionMarks(text: string): string {
  return text.replace(new RegExp(RIGHT_TO_LEFT_WORDS, "gu"), "$1\u200e");
}

/** In units of the font's size, erring on the wide side. */
export function textWidth(text: string): number {
  return lettersOf(text).reduce((width, letter) => width + letterWidth(letter), 0);
}

function lettersOf(text: string): string[] {
  return text.match(LETTER) ?? [];
}

function letterWidth(letter: string): number {
  if (WIDE.test(letter) || /[MWmw…@%]/.test(letter)) return 1;
  return /[ iljtf.,:|[\]]/.test(letter) ? 0.4 : /\p{Lu}/u.test(letter) ? 0.75 : 0.64;
}

/**
 * Each name within about this width. A long one loses its middle; if that makes several alike, they keep the place
 * where they differ, and if even that is not enough, they are numbered.
 */
export function shortened(names: readonly string[], width: number): string[] {
  const short = names.map((name) => {
    if (name.length <= width || textWidth(name) <= width) return name;
    const letters = lettersOf(name);
    return `${fitting(letters, width / 2).join("")}…${fitting(letters.reverse(), width / 2 - 1)
      .reverse()
      .join("")}`;
  });
  if (short.every((name, at) => name === names[at])) return short;
  for (const alike of groupsAlike(short)) {
    const spelt = alike.map((at) => lettersOf(names[at]));
    const differsAt = spelt[0].findIndex((letter, place) => spelt.some((letters) => letters[place] !== letter));
    spelt.forEach((letters, member) => {
      const head = fitting(letters, width / 4);
      const from = Math.max(head.length, (differsAt < 0 ? spelt[0].length : differsAt) - 2);
      const middle = fitting(letters.slice(from), (3 * width) / 4 - 2);
      const ends = [from > head.length ? "…" : "", from + middle.length < letters.length ? "…" : ""];
      if (ends[1] !== "" && letters.at(-1) === "]") ends[1] += "]";
      short[alike[member]] = head.join("") + ends[0] + middle.join("") + ends[1];
    });
  }
  for (const alike of groupsAlike(short)) alike.forEach((at, member) => (short[at] += `#${member + 1}`));
  return short;
}

/** The words that all names begin or end with tell none from another, so they make way for "…". */
export function withoutSharedEnds(names: readonly string[]): readonly string[] {
  if (names.length < 2) return names;
  const spelt = names.map((name) => name.match(WORD) ?? [name]);
  let [head, tail] = [Infinity, Infinity];
  for (const words of spelt.slice(1)) {
    const shared = commonEnds(spelt[0], words);
    [head, tail] = [Math.min(head, shared.head), Math.min(tail, shared.tail)];
  }
  // Each name keeps a word of its own.
  head = spelt.reduce((most, words) => Math.min(most, words.length - 1), head);
  tail = spelt.reduce((most, words) => Math.min(most, words.length - head - 1), tail);
  const elided = (words: readonly string[]): string => (textWidth(words.join("")) > 2 ? "…" : words.join(""));
  return spelt.map((words) => {
    const end = words.length - tail;
    return elided(words.slice(0, head)) + words.slice(head, end).join("") + elided(words.slice(end));
  });
}

/** The first letters. */
function fitting(letters: readonly string[], width: number): string[] {
  let left = width;
  const end = letters.findIndex((letter) => (left -= letterWidth(letter)) < 0);
  return letters.slice(0, end < 0 ? undefined : end);
}

function groupsAlike(texts: readonly string[]): number[][] {
  const groups = new Map<string, number[]>();
  texts.forEach((text, at) => groups.get(text)?.push(at) ?? groups.set(text, [at]));
  return [...groups.values()].filter((group) => group.length > 1);
}
