/**
 * A workspace as JSON, for links and the examples. Users hold links in this form, so it only ever gains fields:
 * `{ files: [{ name, text } | { name, base64 }], format?, options?, params?, name? }`, where the last is the document's.
 */
import { textFile, type Entries, type OpenFile, type Workspace } from "./workspace.js";

export function workspaceJson({ files, options: { format, ...options }, params }: Workspace, name?: string): string {
  return JSON.stringify({ files: files.map(fileJson), format, options, params, name });
}

function fileJson({ name, bytes }: OpenFile): object {
  try {
    return { name, text: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch {
    return { name, base64: toBase64(bytes) };
  }
}

/** Undefined unless the text holds a workspace. */
export function workspaceFrom(json: string): Workspace | undefined {
  try {
    const { files, format, options, params } = JSON.parse(json);
    if (files.length === 0) return undefined;
    return { files: files.map(fileFrom), options: entriesFrom({ ...options, format }), params: entriesFrom(params) };
  } catch {
    return undefined;
  }
}

/** Of a text that holds a workspace. */
export function documentNameIn(json: string): string | undefined {
  const { name } = JSON.parse(json);
  return typeof name === "string" && name.trim() !== "" ? name : undefined;
}

function fileFrom({ name, text, base64 }: Record<string, unknown>): OpenFile {
  if (typeof name === "string" && typeof text === "string") return textFile(name, text);
  if (typeof name === "string" && typeof base64 === "string") return { name, bytes: fromBase64(base64) };
  throw new TypeError("not a file");
}

function entriesFrom(value: object = {}): Entries {
  return Object.fromEntries(Object.entries(value).filter(([, text]) => typeof text === "string"));
}

export function toBase64(bytes: Uint8Array): string {
  const step = 1 << 14;
  let text = "";
  for (let at = 0; at < bytes.length; at += step) text += String.fromCharCode(...bytes.subarray(at, at + step));
  return btoa(text);
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}
