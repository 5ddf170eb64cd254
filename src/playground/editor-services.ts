/** The language services in CodeMirror: completion, hover, and keys for definition, references, renaming and layout. */
import {
  acceptCompletion,
  autocompletion,
  currentCompletions,
  moveCompletionSelection,
  selectedCompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { EditorSelection, EditorState, type Extension } from "@codemirror/state";
import { drawSelection, hoverTooltip, keymap, type Command, type EditorView, type Tooltip } from "@codemirror/view";
import type { Edit } from "../language/edits.js";
import { factsToComplete, type Ask, type Checker } from "../language/services.js";
import type { Diagnostic } from "../model/diagnostics.js";
import type { Span } from "../parser/dsm/source-error.js";
import { NAME } from "../parser/dsm/syntax/spelling.js";
import { markup } from "../report/html/markup.js";
import { askText } from "./dialog.js";
import { fill } from "./elements.js";
import type { CheckJob } from "./jobs.js";
import { reportingFailures } from "./problems.js";

export interface Services {
  readonly ask: Ask;
  readonly checker: Checker<CheckJob>;
  readonly onRefusal: (diagnostics: readonly Diagnostic[]) => void;
}

const WORD_OR_DOT = new RegExp(`(?:${NAME}|\\.)$`);

export function editorServices(file: string, { ask, checker, onRefusal }: Services): Extension {
  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && context.matchBefore(WORD_OR_DOT) === null) return null;
    const text = context.state.doc.toString();
    const found = await ask("complete", text, context.pos, await factsToComplete(checker, text, context.pos));
    if (found === undefined) return null;
    const options = found.completions.map(({ label, kind, detail }) => ({ label, type: kind, detail }));
    return { from: found.start, options, validFor: new RegExp(`^${NAME}$`) };
  }

  async function hover({ state }: EditorView, offset: number): Promise<Tooltip | null> {
    const found = await ask("hover", state.doc.toString(), offset, await checker.currentFacts());
    if (found === undefined) return null;
    const dom = Object.assign(document.createElement("div"), { className: "hover" });
    fill(dom, [markup`<code>${found.declaration}</code>`, found.lines.map((line) => markup`<p>${line}</p>`)]);
    return { pos: found.start, end: found.end, above: true, create: () => ({ dom }) };
  }

  /** The answer is dropped if the text has changed meanwhile. */
  function command<Answer>(
    find: (text: string, offset: number) => Promise<Answer | undefined>,
    apply: (view: EditorView, answer: Answer) => void,
  ): Command {
    return (view) => {
      const { doc, selection } = view.state;
      void reportingFailures(async () => {
        const answer = await find(doc.toString(), selection.main.head);
        if (answer !== undefined && view.state.doc === doc) apply(view, answer);
      }, onRefusal);
      return true;
    };
  }

  async function rename(text: string, offset: number): Promise<Edit[] | undefined> {
    const symbol = await ask("declarationAt", text, offset);
    const name = symbol && (await askText(`A new name for ${symbol.name}`, symbol.name));
    return name === undefined ? undefined : ask("rename", text, offset, name);
  }

  return [
    // Nothing is chosen until an arrow key is pressed, so that Enter after a whole name still starts a line.
    autocompletion({ override: [complete], selectOnOpen: false, interactionDelay: 0, icons: false }),
    hoverTooltip(hover, { hideOnChange: true }),
    EditorState.allowMultipleSelections.of(true),
    drawSelection(),
    keymap.of([
      { key: "Tab", run: acceptFirstOrChosen },
      {
        key: "F12",
        run: command(
          (text, offset) => ask("declarationAt", text, offset),
          (view, { declaration }) => select(view, [declaration]),
        ),
      },
      {
        key: "Shift-F12",
        run: command(
          (text, offset) => ask("symbolAt", text, offset),
          (view, { occurrences }) => select(view, occurrences),
        ),
      },
      { key: "F2", run: command(rename, applyEdits) },
      { key: "Shift-Alt-f", run: command((text) => ask("format", text, file), applyEdits) },
    ]),
  ];
}

/** With no list open, Tab leaves the editor. */
function acceptFirstOrChosen(view: EditorView): boolean {
  if (currentCompletions(view.state).length === 0) return false;
  if (selectedCompletion(view.state) === null) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

function select(view: EditorView, spans: readonly Span[]): void {
  const selection = EditorSelection.create(spans.map(({ start, end }) => EditorSelection.range(start, end)));
  view.dispatch({ selection, scrollIntoView: true });
}

function applyEdits(view: EditorView, edits: readonly Edit[]): void {
  view.dispatch({ changes: edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text })) });
}
