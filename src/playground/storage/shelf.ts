/** All of the user's documents. A change stays in memory until it is stored, so a full storage loses nothing yet. */
import { isSameWorkspace, type Workspace } from "../workspace.js";
import { store, storedHeadings, storedWork, unstore, type Heading, type Work } from "./database.js";
import { dropDraft, leaveDraft, recoverDrafts } from "./drafts.js";

export interface Shelf {
  /** Takes in what closed pages have left, and what other tabs have stored. */
  refresh(): Promise<void>;
  headings(): Heading[];
  get(id: string): Promise<Work | undefined>;
  /** The documents with just these files and settings. */
  holding(workspace: Workspace): Promise<Heading[]>;
  /** Stores it soon. `origin` is the id of the document that a new one is a copy of. */
  put(work: Work, origin?: string): void;
  remove(id: string): Promise<void>;
  /** Stores all changes now. */
  flush(): Promise<void>;
  isUnsaved(id: string): boolean;
}

/** Milliseconds by which a change may wait for more. */
const DELAY = 300;

/** `onSaved` gets the cause if saving failed. */
export function openShelf(onSaved: (failure?: string) => void): Shelf {
  const unsaved = new Map<string, Work>();
  /** For each document in use, the stored version that its draft is written against. */
  const bases = new Map<string, Work | undefined>();
  let headings = new Map<string, Heading>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let turn = Promise.resolve();

  /** One after another, so that a list or a deletion never crosses a save. */
  function inTurn(action: () => Promise<void>): Promise<void> {
    return (turn = turn.then(action).catch((error: Error) => onSaved(error.message || error.name)));
  }

  function note({ id, name, editedAt }: Heading): void {
    headings.set(id, { id, name, editedAt });
  }

  function put(work: Work, origin = work.id): void {
    unsaved.set(work.id, work);
    bases.set(work.id, bases.get(origin));
    note(work);
    timer ??= setTimeout(flush, DELAY);
  }

  async function save(work: Work): Promise<void> {
    await store(work);
    bases.set(work.id, work);
    if (unsaved.get(work.id) === work) unsaved.delete(work.id);
    dropDraft(work.id, work.editedAt);
  }

  function flush(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    return inTurn(async () => {
      // A document that does not fit must not hold up the others.
      const results = await Promise.allSettled([...unsaved.values()].map(save));
      for (const result of results) if (result.status === "rejected") throw result.reason;
      onSaved();
    });
  }

  async function recover(work: Work): Promise<boolean> {
    try {
      await store(work);
      return true;
    } catch {
      if (!unsaved.has(work.id)) put(work);
      return false;
    }
  }

  /** Whether every change is safe. */
  function leaveDrafts(): boolean {
    const isSafe = [...unsaved.values()].map((work) => leaveDraft(work, bases.get(work.id))).every(Boolean);
    if (unsaved.size > 0) void flush();
    return isSafe;
  }

  addEventListener("beforeunload", (event) => void (leaveDrafts() || event.preventDefault()));
  // A phone may end a hidden page with no further event.
  document.addEventListener("visibilitychange", () => void (document.hidden && leaveDrafts()));

  return {
    refresh: () =>
      inTurn(async () => {
        await recoverDrafts(recover);
        const stored = await storedHeadings();
        headings = new Map();
        [...stored, ...unsaved.values()].forEach(note);
      }),
    headings: () => [...headings.values()],
    async get(id) {
      if (unsaved.has(id)) return unsaved.get(id);
      const work = await storedWork(id);
      for (const other of bases.keys()) if (!unsaved.has(other)) bases.delete(other);
      bases.set(id, work);
      return work;
    },
    async holding(workspace) {
      const namesOf = ({ files }: Workspace<{ name: string }>): string => JSON.stringify(files.map(({ name }) => name));
      const same = [...unsaved.values()].filter((work) => isSameWorkspace(work.workspace, workspace));
      await inTurn(async () => {
        for (const stored of await storedHeadings()) {
          if (unsaved.has(stored.id) || namesOf(stored.workspace) !== namesOf(workspace)) continue;
          const work = await storedWork(stored.id);
          if (work !== undefined && isSameWorkspace(work.workspace, workspace)) same.push(work);
        }
      });
      return same;
    },
    put,
    remove(id) {
      unsaved.delete(id);
      headings.delete(id);
      dropDraft(id, Infinity);
      return inTurn(() => unstore(id));
    },
    flush,
    isUnsaved: (id) => unsaved.has(id),
  };
}
