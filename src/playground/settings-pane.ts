/** The controls for the options, and for the params of the model. */
import type { Problem } from "../language/check.js";
import { markup, type Content } from "../report/html/markup.js";
import { element, fill } from "./elements.js";
import { paramsAtFault } from "./param-faults.js";
import { CONTROLS, fieldText, storedValue, type Control } from "./settings.js";
import { withEntry, type Entries, type Workspace } from "./workspace.js";

export interface SettingsPane {
  show(workspace: Workspace): void;
  /** The params that the model has, each with its own value, and what is wrong with it. */
  offer(params: ReadonlyMap<string, string>, problems?: readonly Problem[]): void;
}

const MOST_PARAMS = 100;

export function settingsPane(current: () => Workspace, onChange: (workspace: Workspace) => void): SettingsPane {
  let offered: ReadonlyMap<string, string> = new Map();
  let atFault: readonly string[] = [];
  let drawnNames = "";
  fill(element("options"), CONTROLS.map(controlView));
  element<HTMLDetailsElement>("settings").open = matchMedia("(min-width: 801px)").matches;
  for (const group of ["options", "params"] as const) {
    element(group).addEventListener("input", ({ target }) => {
      const { name, value } = target as HTMLInputElement;
      const stored = group === "options" ? storedValue(name, value) : value;
      onChange({ ...current(), [group]: withEntry(current()[group], name, stored) });
    });
  }

  function show({ options, params }: Workspace): void {
    // A value for a param that is gone stays in view, so that it can be cleared.
    const names = [...new Set([...[...offered.keys()].slice(0, MOST_PARAMS), ...Object.keys(params)])];
    // Drawn only if they change, or a field would lose the cursor.
    if (drawnNames !== (drawnNames = JSON.stringify(names))) {
      fill(
        element("params"),
        names.map((name) => markup`<label>${name} <input name="${name}" autocomplete="off" /></label>`),
      );
    }
    element("param-row").hidden = names.length === 0;
    for (const field of fieldsOf("params")) {
      field.placeholder = offered.get(field.name) ?? "";
      field.setAttribute("aria-invalid", String(atFault.includes(field.name)));
      if (field.value !== entryOf(params, field.name)) field.value = entryOf(params, field.name);
    }
    for (const field of fieldsOf("options")) {
      const stored = entryOf(options, field.name);
      // "1." and "0.0" stay as they are typed.
      if (storedValue(field.name, field.value) !== stored) field.value = fieldText(field.name, stored);
    }
    const chosen = CONTROLS.filter(({ name }) => name in options).map(
      ({ name, label }) => `${label}: ${fieldText(name, options[name])}`,
    );
    element("chosen").textContent = chosen.join(" · ");
  }

  return {
    show,
    offer(params, problems = []) {
      // An error ends the reading, so the params after it are not gone.
      const isCutShort = problems.some(({ severity }) => severity === "error");
      if (!isCutShort || [...params.keys()].some((name) => !offered.has(name))) offered = params;
      atFault = problems.flatMap(paramsAtFault);
      show(current());
    },
  };
}

function controlView({ name, label, blank, choices }: Control): Content {
  if (choices === undefined)
    return markup`<label>${label} <input name="${name}" placeholder="${blank}" size="${Math.max(2, blank.length - 2)}" inputmode="decimal" autocomplete="off" /></label>`;
  const others = choices.filter((choice) => choice !== blank).map((choice) => markup`<option>${choice}</option>`);
  return markup`<label>${label} <select name="${name}"><option value="">${blank}</option>${others}</select></label>`;
}

function fieldsOf(group: string): NodeListOf<HTMLInputElement> {
  return element(group).querySelectorAll("[name]");
}

function entryOf(entries: Entries, name: string): string {
  return Object.hasOwn(entries, name) ? entries[name] : "";
}
