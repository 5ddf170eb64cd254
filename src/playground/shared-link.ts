/** A document in the part of an address after `#`, which a browser sends to no server. */
import { fail } from "../model/diagnostics.js";
import { failLimit } from "../model/limits.js";
import { readPicked } from "./picked-file.js";
import { documentNameIn, fromBase64, toBase64, workspaceFrom, workspaceJson } from "./workspace-json.js";
import type { Workspace } from "./workspace.js";

const PREFIX = "#files=";
/** Of the compressed files. Mail and chat programs cut longer links. */
const MOST_BYTES = 48_000;

export interface Shared {
  readonly name: string;
  readonly workspace: Workspace;
}

export async function fragmentOf({ name, workspace }: Shared): Promise<string> {
  const packed = new Blob([workspaceJson(workspace, name)]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  if (bytes.length > MOST_BYTES) failLimit("compressed bytes in a link", MOST_BYTES, { file: workspace.files[0].name });
  return PREFIX + toBase64(bytes);
}

/** Undefined if the fragment is not one of ours. */
export async function documentIn(fragment: string): Promise<Shared | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const json = await unpack(fragment.slice(PREFIX.length)).catch(() => "");
  const workspace =
    workspaceFrom(json) ?? fail("input", { code: "bad-link", message: "this link is damaged, or was cut short" });
  return { name: documentNameIn(json) ?? workspace.files[0].name, workspace };
}

async function unpack(base64: string): Promise<string> {
  const { bytes } = await readPicked(new File([fromBase64(decodeURIComponent(base64))], "link"));
  return new TextDecoder().decode(bytes);
}
