/** The left half of the page: the document's files as tabs, the editor, and the problems under it. */
import type { Problem } from "../language/check.js";
import type { Diagnostic } from "../model/diagnostics.js";
import type { Desk } from "./desk.js";
import { askText, choose } from "./dialog.js";
import type { Services } from "./editor-services.js";
import { createEditor } from "./editor.js";
import { download, element, fill } from "./elements.js";
import { paramFollower } from "./param-renaming.js";
import { errorList, problemList } from "./problems.js";
import { tabList } from "./tab-list.js";
import { withFile, workspaceOf, type OpenFile } from "./workspace.js";

export interface SourcePane {
  /** Another document is shown. */
  opened(): void;
  edited(): void;
  /** What is wrong with the model. */
  report(problems: readonly Problem[]): void;
  /** Why something that the user asked for was refused. It stays until the next edit, whatever is reported meanwhile. */
  refuse(diagnostics: readonly Diagnostic[]): void;
}

export function sourcePane(desk: Desk, services: Omit<Services, "onRefusal">): SourcePane {
  let shown = 0;
  let problems: readonly Problem[] = [];
  let refusals: readonly Diagnostic[] = [];
  let withParamsFollowing = paramFollower();
  const files = (): readonly OpenFile[] => desk.current().workspace.files;
  const showTabs = tabList(element("files"), (position) => {
    show(position);
    report(problems);
  });
  const editor = createEditor(element("editor"), { ...services, onRefusal: refuse }, (file) => {
    const { workspace } = desk.current();
    desk.edit(withParamsFollowing(workspace, withFile(workspace, file)));
  });

  function positionOf({ dataFile }: Problem): number {
    return dataFile === undefined ? 0 : files().findIndex(({ name }) => name === dataFile);
  }

  function show(position: number): void {
    shown = Math.max(0, Math.min(position, files().length - 1));
    showTabs(
      files().map(({ name }) => name),
      shown,
    );
    element("close-file").hidden = element("as-model").hidden = shown === 0;
    editor.show(files()[shown]);
  }

  function showProblems(): void {
    fill(element("problems"), [problemList(problems), errorList(refusals)]);
  }

  function report(found: readonly Problem[]): void {
    problems = found;
    showProblems();
    editor.mark(problems.filter((problem) => positionOf(problem) === shown));
  }

  function refuse(diagnostics: readonly Diagnostic[]): void {
    refusals = diagnostics;
    showProblems();
  }

  async function renameFile(): Promise<void> {
    const file = files()[shown];
    const name = await askText("The file's name, with a folder if the model has one", file.name);
    if (name === undefined || name === file.name) return;
    if (files().some((other) => other.name === name))
      refuse([{ code: "name-taken", message: `${name} is open already` }]);
    else desk.edit(withFile(desk.current().workspace, { ...file, name }, file.name));
  }

  async function closeFile(): Promise<void> {
    const file = files()[shown];
    if (!(await choose(`Close ${file.name}? The document will no longer hold it.`, ["Close"]))) return;
    desk.edit({ ...desk.current().workspace, files: files().filter((other) => other !== file) });
  }

  element("problems").addEventListener("click", ({ target }) => {
    const button = target instanceof Element ? target.closest("button") : null;
    if (button === null) return;
    const problem = problems[Number(button.value)];
    show(positionOf(problem));
    report(problems);
    editor.goTo(problem.mark);
  });
  element("save").addEventListener("click", () => download(files()[shown].name, new Blob([files()[shown].bytes])));
  element("rename-file").addEventListener("click", renameFile);
  element("close-file").addEventListener("click", closeFile);
  element("as-model").addEventListener("click", () => void desk.add([workspaceOf([files()[shown]])]));

  return {
    opened() {
      refusals = [];
      withParamsFollowing = paramFollower();
      show(0);
      report([]);
    },
    edited() {
      show(shown);
      if (refusals.length > 0) refuse([]);
    },
    report,
    refuse,
  };
}
