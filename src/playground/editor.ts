/** CodeMirror: the editor for the workspace's files, with problems marked at their places, and a viewer for results. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Problem } from "../language/check.js";
import type { Mark } from "../language/marks.js";
import { counted } from "../model/diagnostics.js";
import { editorServices, type Services } from "./editor-services.js";
import { highlighting, type Syntax } from "./highlighting.js";
import { readsData } from "./placing.js";
import { worded } from "./problems.js";
import { textFile, textOf, type OpenFile } from "./workspace.js";

export interface Editor {
  /** A file that was shown before, and has not changed since, keeps its cursor and its undo history. */
  show(file: OpenFile): void;
  /** The problems of the file that is shown. */
  mark(problems: readonly Problem[]): void;
  goTo(mark: Mark | undefined): void;
}

const LOOK = EditorView.theme({
  "&": { height: "100%", fontSize: "13.5px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--code)", lineHeight: "1.55" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-cursor": { borderLeftColor: "var(--ink)" },
  ".cm-selectionBackground": { background: "color-mix(in srgb, var(--accent) 25%, transparent) !important" },
  ".cm-gutters": { background: "var(--card)", color: "var(--soft)", border: "none" },
  ".cm-placeholder": { color: "var(--soft)" },
  ".cm-activeLine": { background: "none" },
  "&.cm-focused .cm-activeLine": { background: "color-mix(in srgb, var(--accent) 7%, transparent)" },
  ".cm-tooltip": { background: "var(--card)", border: "1px solid var(--rule)", borderRadius: "6px" },
  ".cm-completionDetail": { color: "var(--soft)", fontStyle: "normal", marginLeft: "1.5em" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--wash)", color: "var(--ink)" },
});

function basics(syntax: Syntax, label: string): Extension {
  const attributes = EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" });
  return [LOOK, lineNumbers(), highlighting(syntax), attributes];
}

export function createEditor(parent: HTMLElement, services: Services, onEdit: (file: OpenFile) => void): Editor {
  const view = new EditorView({ parent });
  const states = new WeakMap<OpenFile, EditorState>();
  let shown: OpenFile | undefined;

  function freshState(file: OpenFile): EditorState {
    const { name, bytes } = file;
    const doc = textOf(file);
    const size = counted(bytes.length, "byte");
    const extensions = [
      lintGutter(),
      basics(readsData(file) ? "dsm" : /\.(lp|pip)$/i.test(name) ? "lp" : "plain", name),
      readsData(file) ? editorServices(name, services) : [],
      doc === undefined ? [EditorState.readOnly.of(true), placeholder(`This file of ${size} is not text.`)] : [],
      history(),
      bracketMatching(),
      highlightActiveLine(),
      EditorView.lineWrapping,
      // Ctrl+Enter solves, and Tab, unless it completes, leaves the editor.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onEdit((shown = textFile(name, state.doc.toString())));
      }),
    ];
    return EditorState.create({ doc, extensions });
  }

  return {
    show(file) {
      if (file === shown) return;
      if (shown !== undefined) states.set(shown, view.state);
      shown = file;
      view.setState(states.get(file) ?? freshState(file));
    },
    mark(problems) {
      const marks = problems.flatMap(({ mark, severity, message }) =>
        mark === undefined ? [] : { ...rangeOf(view.state.doc, mark), severity, message: worded(message) },
      );
      view.dispatch(setDiagnostics(view.state, marks));
    },
    goTo(mark) {
      if (mark) view.dispatch({ selection: { anchor: rangeOf(view.state.doc, mark).from }, scrollIntoView: true });
      view.focus();
    },
  };
}

function rangeOf(text: Text, mark: Mark): { from: number; to: number } {
  const { from, to } = text.line(Math.min(mark.line + 1, text.lines));
  return { from: Math.min(from + mark.from, to), to: Math.min(from + mark.to, to) };
}

export function createViewer(parent: HTMLElement): (text: string, syntax: Syntax) => void {
  const view = new EditorView({ parent });
  return (doc, syntax) => {
    const extensions = [basics(syntax, "Generated file"), EditorState.readOnly.of(true)];
    view.setState(EditorState.create({ doc, extensions }));
  };
}
