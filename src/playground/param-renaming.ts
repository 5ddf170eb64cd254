/** A value in a Params field follows its param to a new name, whether that comes by F2, by typing or by undoing. */
import { NAME } from "../parser/dsm/syntax/spelling.js";
import { textOf, type Workspace } from "./workspace.js";

interface Declaration {
  readonly name: string;
  /** Its first word. */
  readonly value: string;
}

const DECLARATION = new RegExp(String.raw`\b(?:param|set)\s+(${NAME})\s*=\s*(\S*)`, "g");

/** For one document. The function takes the workspace before and after an edit, and returns the one to keep. */
export function paramFollower(): (before: Workspace, after: Workspace) => Workspace {
  /** From the last text that declared every param with a value: while a name is typed over, it may declare none. */
  let known: readonly Declaration[] = [];
  return (before, after) => {
    const { params } = after;
    const valued = Object.keys(params);
    if (valued.length === 0 || before.files[0] === after.files[0]) return after;
    const earlier = declarationsIn(before);
    if (known.length === 0 || valued.every((name) => earlier.some((own) => own.name === name))) known = earlier;
    const now = declarationsIn(after);
    const changed = known.flatMap((own, at) => (own.name === now.at(at)?.name ? [] : [at]));
    if (now.length !== known.length || changed.length !== 1) return after;
    const [from, to] = [known[changed[0]], now[changed[0]]];
    const isTaken = valued.includes(to.name) || known.some(({ name }) => name === to.name);
    if (from.value !== to.value || isTaken) return after;
    known = now;
    const entries = Object.entries(params).map(([name, value]) => [name === from.name ? to.name : name, value]);
    return { ...after, params: Object.fromEntries(entries) };
  };
}

function declarationsIn({ files: [model] }: Workspace): Declaration[] {
  const found = (textOf(model) ?? "").matchAll(DECLARATION);
  return Array.from(found, ([, name, value]) => ({ name: name.normalize(), value }));
}
