/** Documents in IndexedDB. The files' contents are stored apart, so that an edit rewrites only the file it is in. */
import { openDB, type DBSchema, type IDBPDatabase } from "idb";
import type { OpenFile, Workspace } from "../workspace.js";

export interface Heading {
  readonly id: string;
  readonly name: string;
  /** In milliseconds. It grows with every change to the document. */
  readonly editedAt: number;
}

export interface Work<File = OpenFile> extends Heading {
  readonly workspace: Workspace<File>;
}

type Bytes = OpenFile["bytes"];
export type ContentKey = [document: string, content: string];

interface Schema extends DBSchema {
  documents: { key: string; value: Work<{ name: string; content: string }> };
  contents: { key: ContentKey; value: Bytes };
}

let opened: Promise<IDBPDatabase<Schema>> | undefined;

async function database(): Promise<IDBPDatabase<Schema>> {
  return (opened ??= openDB<Schema>("dsc-playground", 1, {
    upgrade(created) {
      created.createObjectStore("documents", { keyPath: "id" });
      created.createObjectStore("contents");
    },
    terminated: () => (opened = undefined),
  }));
}

/** Not randomUUID, which a page without HTTPS lacks. */
export function newId(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}

const contentIds = new WeakMap<Bytes, string>();

export function contentId(bytes: Bytes): string {
  const id = contentIds.get(bytes) ?? newId();
  contentIds.set(bytes, id);
  return id;
}

const contentsOf = (id: string): IDBKeyRange => IDBKeyRange.bound([id], [id, []]);

/** With the names of their files, but not the contents. */
export async function storedHeadings(): Promise<Work<{ name: string }>[]> {
  return (await database()).getAll("documents");
}

export async function storedContent(key: ContentKey): Promise<Bytes | undefined> {
  return (await database()).get("contents", key);
}

export async function storedWork(id: string): Promise<Work | undefined> {
  const transaction = (await database()).transaction(["documents", "contents"]);
  const stored = await transaction.objectStore("documents").get(id);
  if (stored === undefined) return undefined;
  const files = stored.workspace.files.map(async ({ name, content }) => {
    const bytes = await transaction.objectStore("contents").get([id, content]);
    if (bytes === undefined) throw new Error(`the browser has lost ${name}`);
    contentIds.set(bytes, content);
    return { name, bytes };
  });
  return { ...stored, workspace: { ...stored.workspace, files: await Promise.all(files) } };
}

/** Whole or not at all, and never over a later version. */
export async function store(work: Work): Promise<void> {
  const { id, workspace } = work;
  const transaction = (await database()).transaction(["documents", "contents"], "readwrite");
  const [documents, contents] = [transaction.objectStore("documents"), transaction.objectStore("contents")];

  async function write(): Promise<unknown> {
    const [earlier, keys] = await Promise.all([documents.get(id), contents.getAllKeys(contentsOf(id))]);
    if (earlier !== undefined && earlier.editedAt > work.editedAt) return;
    const files = workspace.files.map(({ name, bytes }) => ({ name, content: contentId(bytes) }));
    // The version before stays for one more save, since a draft may be written against it while this one is under way.
    const needed = new Set([...files, ...(earlier?.workspace.files ?? [])].map(({ content }) => content));
    const lacking = workspace.files.filter(({ bytes }) => !keys.some(([, content]) => content === contentId(bytes)));
    return Promise.all([
      ...keys.filter(([, content]) => !needed.has(content)).map((key) => contents.delete(key)),
      ...lacking.map(({ bytes }) => contents.put(bytes, [id, contentId(bytes)])),
      documents.put({ ...work, workspace: { ...workspace, files } }),
    ]);
  }

  await Promise.all([write(), transaction.done]);
}

export async function unstore(id: string): Promise<void> {
  const transaction = (await database()).transaction(["documents", "contents"], "readwrite");
  await Promise.all([
    transaction.objectStore("documents").delete(id),
    transaction.objectStore("contents").delete(contentsOf(id)),
    transaction.done,
  ]);
}
