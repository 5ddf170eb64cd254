/** The page's entry point: joins the documents, the editor, the settings and the results. */
import { asker, checker, TYPING_PAUSE } from "../language/services.js";
import { openDesk } from "./desk.js";
import { documentMenu } from "./document-menu.js";
import { element } from "./elements.js";
import { acceptFiles } from "./file-input.js";
import { startWorker, type CheckJob } from "./jobs.js";
import { resultPane } from "./result-pane.js";
import { settingsPane } from "./settings-pane.js";
import { offerSharing } from "./sharing.js";
import { sourcePane } from "./source-pane.js";
import { workspaceFrom } from "./workspace-json.js";
import type { Workspace } from "./workspace.js";

/** The build puts the examples here, as JSON; a new user sees the first. */
declare const EXAMPLES: readonly string[];

const examples = EXAMPLES.flatMap((json) => workspaceFrom(json) ?? []).map((workspace) => {
  const [{ name }] = workspace.files;
  return { id: `example/${name}`, name, editedAt: 0, workspace };
});

const desk = openDesk(examples, {
  onOpened(left) {
    source.opened();
    settings.offer(new Map());
    checks.check({ check: current() }, 0);
    results.opened(left.id, desk.current().id);
  },
  onEdited() {
    source.edited();
    settings.show(current());
    checks.check({ check: current() }, TYPING_PAUSE);
    results.edited(TYPING_PAUSE);
  },
  onListed: () => showMenu(),
  onStorage(failure) {
    element("storage").hidden = failure === undefined;
    element("storage").textContent =
      failure === undefined
        ? ""
        : `This browser cannot keep your work (${failure}). Save your files, or delete a document.`;
  },
});
const current = (): Workspace => desk.current().workspace;
const checks = checker<CheckJob>(startWorker, ({ problems, params }) => {
  source.report(problems);
  settings.offer(params, problems);
});
const showMenu = documentMenu(desk, examples);
const source = sourcePane(desk, { ask: asker(startWorker), checker: checks });
const settings = settingsPane(current, desk.edit);
const results = resultPane(current);

element("solve").addEventListener("click", results.solve);
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  results.solve();
});
await desk.start();
acceptFiles(desk, source.refuse);
await offerSharing(desk, source.refuse);
document.body.inert = false;
