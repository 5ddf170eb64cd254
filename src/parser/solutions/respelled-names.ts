/** Finds the variable of a name that was changed on its way through a spreadsheet or an editor. */
import { tidied } from "../tables/sheets.js";
import { asName } from "../tables/table.js";

/** What is left of a name in any table: UTF-8 holds no lone surrogate, and cells are trimmed. */
function keyOf(name: string): string {
  return asName(tidied(name.replace(/\p{Cs}/gu, "\uFFFD")));
}

/** Gives the position of the only name that has the same key. The names are indexed on first use. */
export function respelledNames(names: readonly string[]): (name: string) => number | undefined {
  let positions: Map<string, number | undefined> | undefined;
  return (name) => {
    positions ??= names.reduce((found, each, at) => {
      const key = keyOf(each);
      return found.set(key, found.has(key) ? undefined : at);
    }, new Map<string, number | undefined>());
    return positions.get(keyOf(name));
  };
}
