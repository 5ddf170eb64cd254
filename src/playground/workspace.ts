/** What a document of the playground holds: one model, the data files that it may read, and its settings. */
import { commonEnds } from "../base/common-ends.js";
import { editableText } from "../language/aligned-text.js";

export interface OpenFile {
  readonly name: string;
  /** Never changed in place. */
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** By name, as typed. One that is left at its default has no entry. */
export type Entries = Readonly<Record<string, string>>;

export interface Workspace<File = OpenFile> {
  /** The model comes first. */
  readonly files: readonly File[];
  readonly options: Entries;
  readonly params: Entries;
}

export function workspaceOf(files: readonly OpenFile[]): Workspace {
  return { files, options: {}, params: {} };
}

export function textFile(name: string, text: string): OpenFile {
  return { name, bytes: new TextEncoder().encode(text) };
}

export function textOf({ name, bytes }: OpenFile): string | undefined {
  return editableText(bytes, name);
}

/** Replaces the file of that name, or else adds one. */
export function withFile(workspace: Workspace, file: OpenFile, name = file.name): Workspace {
  const at = workspace.files.findIndex((other) => other.name === name);
  return { ...workspace, files: at === -1 ? [...workspace.files, file] : workspace.files.with(at, file) };
}

export function withEntry(entries: Entries, name: string, value: string): Entries {
  return Object.fromEntries(Object.entries({ ...entries, [name]: value }).filter(([, text]) => text.trim() !== ""));
}

export function isSameFile(a: OpenFile, b: OpenFile): boolean {
  if (a.name !== b.name || a.bytes.length !== b.bytes.length) return false;
  return a.bytes === b.bytes || commonEnds(a.bytes, b.bytes).head === a.bytes.length;
}

export function isSameWorkspace(a: Workspace, b: Workspace): boolean {
  const settingsOf = ({ options, params }: Workspace): string =>
    JSON.stringify([options, params].map((entries) => Object.entries(entries).sort()));
  const hasSameFiles = a.files.length === b.files.length && a.files.every((file, at) => isSameFile(file, b.files[at]));
  return hasSameFiles && settingsOf(a) === settingsOf(b);
}

/** "cut.dsm", or else "cut (2).dsm", "cut (3).dsm" and so on. */
export function freeName(name: string, taken: readonly { readonly name: string }[]): string {
  const [, stem, ending = ""] = /^(.*?)(?: \(\d+\))?(\.\w+)?$/s.exec(name) ?? [];
  let free = name;
  for (let number = 2; taken.some((other) => other.name === free); number++) free = `${stem} (${number})${ending}`;
  return free;
}

/** "cut.dsm" and ".lp" give "cut.lp". As in the command, a result never takes the model's own name. */
export function resultName({ files: [model] }: Workspace, ending: string): string {
  const stem = model.name.replace(/\.[^.]*$/, "");
  return stem + ending === model.name ? `${stem}.dsc${ending}` : stem + ending;
}
