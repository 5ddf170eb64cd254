/**
 * The document that this tab shows. Nothing ever replaces a document: what is opened is a document of its own, and a
 * change to an example, or to a document that another tab is working on, goes to a copy.
 */
import { newId, type Heading, type Work } from "./storage/database.js";
import { openShelf } from "./storage/shelf.js";
import { claim, claimNew, lastShown, mayWrite, noteShown, releaseAllBut } from "./storage/tab.js";
import { freeName, isSameFile, isSameWorkspace, type Workspace } from "./workspace.js";

export interface Desk {
  current(): Work;
  /** The user's own. */
  documents(): Heading[];
  /** Shows what this tab showed last, or else the latest document, or else the first example. */
  start(): Promise<void>;
  open(id: string): Promise<void>;
  /** Makes each a document, and shows the first. */
  add(workspaces: readonly Workspace[]): Promise<void>;
  /** Shows the document that holds just this, best one of that name. Only if there is none is one made. */
  receive(name: string, workspace: Workspace): Promise<void>;
  edit(workspace: Workspace): void;
  /** As `edit`, but if a file is replaced, the version before is kept as a document. */
  replace(workspace: Workspace): Promise<void>;
  rename(name: string): void;
  remove(): Promise<void>;
}

export interface DeskListeners {
  /** `left` is the document shown before. */
  onOpened(left: Work): void;
  onEdited(): void;
  /** The list of documents may have changed. */
  onListed(): void;
  /** With the cause, if the browser could not store or load the work. */
  onStorage(failure?: string): void;
}

export function openDesk(examples: readonly Work[], { onOpened, onEdited, onListed, onStorage }: DeskListeners): Desk {
  let current = examples[0];
  /** The document that is being loaded. Of several that are asked for, the last is shown. */
  let wanted = current.id;
  const shelf = openShelf((failure) => {
    releaseAllBut((id) => id === current.id || id === wanted || shelf.isUnsaved(id));
    onStorage(failure);
  });

  function show(work: Work): void {
    const left = current;
    current = work;
    wanted = work.id;
    noteShown(work.id);
    void shelf.flush();
    onListed();
    onOpened(left);
  }

  function created(name: string, workspace: Workspace, origin?: string): Work {
    const work = { id: newId(), name: freeName(name, shelf.headings()), editedAt: Date.now(), workspace };
    claimNew(work.id);
    shelf.put(work, origin);
    return work;
  }

  function change(name: string, workspace: Workspace): void {
    const before = current;
    if (mayWrite(before.id)) {
      current = { ...before, name, workspace, editedAt: Math.max(Date.now(), before.editedAt + 1) };
      shelf.put(current);
    } else {
      current = created(name, workspace, before.id);
      if (wanted === before.id) wanted = current.id;
      noteShown(current.id);
    }
    if (current.id !== before.id || name !== before.name) onListed();
  }

  async function load(id: string): Promise<Work | undefined> {
    const example = examples.find((work) => work.id === id);
    if (example !== undefined) return example;
    // The right comes first, so that no other tab writes after the reading.
    await claim(id);
    await shelf.refresh();
    return shelf.get(id).catch((error: Error) => void onStorage(error.message));
  }

  async function open(id: string): Promise<void> {
    wanted = id;
    // The document in view may be edited meanwhile, so it is not read again.
    if (id === current.id) return;
    const work = await load(id);
    if (wanted !== id) return;
    if (work !== undefined) return show(work);
    wanted = current.id;
    onListed();
  }

  async function openFirstOf(ids: readonly string[]): Promise<void> {
    const latest = shelf.headings().sort((a, b) => b.editedAt - a.editedAt);
    for (const id of [...ids, ...latest.map((heading) => heading.id), examples[0].id]) {
      const work = await load((wanted = id));
      if (work !== undefined) return show(work);
    }
  }

  async function showNew([first]: readonly Work[]): Promise<void> {
    noteShown((wanted = first.id));
    // Files may be too large for a draft, so they are stored before they are shown.
    await shelf.flush();
    show(first);
  }

  addEventListener("focus", () => void shelf.refresh().then(onListed));

  return {
    current: () => current,
    documents: shelf.headings,
    async start() {
      await shelf.refresh();
      await openFirstOf([lastShown() ?? []].flat());
    },
    open,
    add: (workspaces) => showNew(workspaces.map((workspace) => created(workspace.files[0].name, workspace))),
    async receive(name, workspace) {
      await shelf.refresh();
      const same = [
        ...(await shelf.holding(workspace)),
        ...examples.filter((own) => own.name === name && isSameWorkspace(own.workspace, workspace)),
      ];
      const known = same.find((own) => own.name === name) ?? same.at(0);
      await (known === undefined ? showNew([created(name, workspace)]) : open(known.id));
    },
    edit(workspace) {
      change(current.name, workspace);
      onEdited();
    },
    async replace(workspace) {
      const lost = current.workspace.files.find((file) => !workspace.files.some((other) => isSameFile(file, other)));
      if (lost && mayWrite(current.id)) created(`${current.name} with the earlier ${lost.name}`, current.workspace);
      change(current.name, workspace);
      await shelf.flush();
      onListed();
      onEdited();
    },
    rename(name) {
      const others = shelf.headings().filter(({ id }) => id !== current.id);
      change(freeName(name, others), current.workspace);
    },
    async remove() {
      await shelf.remove(current.id);
      await openFirstOf([]);
    },
  };
}
