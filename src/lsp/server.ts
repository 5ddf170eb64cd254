/** The language server's entry point: puts the language services into the protocol's terms. */
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  CompletionItemKind,
  createConnection,
  LSPErrorCodes,
  PositionEncodingKind,
  Range,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type Position,
  type TextDocumentIdentifier,
  type TextEdit,
} from "vscode-languageserver/node";
import manifest from "../../package.json" with { type: "json" };
import { alignedText, type AlignedText } from "../language/aligned-text.js";
import type { Completion } from "../language/completion.js";
import type { Edit } from "../language/edits.js";
import { asker, factsToComplete } from "../language/services.js";
import { DscError } from "../model/diagnostics.js";
import type { Span } from "../parser/dsm/source-error.js";
import { openModels, type OpenModel } from "./models.js";
import { startThread } from "./threads.js";

const COMPLETION_KINDS: Record<Completion["kind"], CompletionItemKind> = {
  variable: CompletionItemKind.Variable,
  constant: CompletionItemKind.Constant,
  function: CompletionItemKind.Function,
  property: CompletionItemKind.Property,
  keyword: CompletionItemKind.Keyword,
};

const connection = createConnection(process.stdin, process.stdout);
const documents = new TextDocuments(TextDocument);
const models = openModels(connection, documents);
const ask = asker(startThread);

/** A model as it was when a request came. Offsets and spans are in `text`, and ranges in the editor's document. */
interface Snapshot extends Pick<OpenModel, "checker"> {
  readonly uri: string;
  readonly text: string;
  readonly offset: number;
  rangeOf(span: Span): Range;
  editsOf(edits: readonly Edit[]): TextEdit[];
}

/** A handler that answers null for a document that is no open model, and never answers about an earlier text. */
function onModel<Params extends { textDocument: TextDocumentIdentifier; position?: Position }, Result>(
  answer: (snapshot: Snapshot, params: Params) => Promise<Result | undefined>,
  read: (document: string) => AlignedText = alignedText,
): (params: Params) => Promise<Result | null> {
  return async (params) => {
    const model = models.get(params.textDocument.uri);
    if (model === undefined) return null;
    const { document, checker } = model;
    const { uri, version } = document;
    const { decoded: text, toDecoded, toDocument } = read(document.getText());
    const rangeOf = ({ start, end }: Span): Range =>
      Range.create(document.positionAt(toDocument(start)), document.positionAt(toDocument(end)));
    const editsOf = (edits: readonly Edit[]): TextEdit[] =>
      edits.map((edit) => ({ range: rangeOf(edit), newText: edit.text }));
    const offset = params.position === undefined ? 0 : toDecoded(document.offsetAt(params.position));
    const result = await answer({ uri, text, offset, checker, rangeOf, editsOf }, params).catch(refuse);
    if (document.version === version) return result ?? null;
    throw new ResponseError(LSPErrorCodes.ContentModified, "the model has changed meanwhile");
  };
}

/** For an edit that must keep the document's own accents and line ends. */
function verbatim(document: string): AlignedText {
  return { document, decoded: document, toDecoded: (offset) => offset, toDocument: (offset) => offset };
}

function refuse(error: unknown): never {
  throw error instanceof DscError
    ? new ResponseError(LSPErrorCodes.RequestFailed, error.diagnostics[0].message)
    : error;
}

/** Users' text stays text in Markdown. */
function plainMarkdown(line: string): string {
  return line.replace(/[\\`*_[\]<>&!#~|$]/g, "\\$&");
}

connection.onInitialize(() => ({
  serverInfo: { name: "dsc", version: manifest.version },
  capabilities: {
    positionEncoding: PositionEncodingKind.UTF16,
    textDocumentSync: TextDocumentSyncKind.Incremental,
    hoverProvider: true,
    completionProvider: { triggerCharacters: ["."] },
    definitionProvider: true,
    referencesProvider: true,
    renameProvider: { prepareProvider: true },
    documentFormattingProvider: true,
  },
}));
connection.onHover(
  onModel(async ({ text, offset, checker, rangeOf }) => {
    const found = await ask("hover", text, offset, await checker.currentFacts());
    if (found === undefined) return undefined;
    const value = [`\`\`\`dsm\n${found.declaration}\n\`\`\``, ...found.lines.map(plainMarkdown)].join("\n\n");
    return { range: rangeOf(found), contents: { kind: "markdown", value } };
  }),
);
connection.onCompletion(
  onModel(async ({ text, offset, checker }) => {
    const found = await ask("complete", text, offset, await factsToComplete(checker, text, offset));
    return found?.completions.map(({ label, kind, detail }) => ({ label, kind: COMPLETION_KINDS[kind], detail }));
  }),
);
connection.onDefinition(
  onModel(async ({ uri, text, offset, rangeOf }) => {
    const symbol = await ask("declarationAt", text, offset);
    return symbol && { uri, range: rangeOf(symbol.declaration) };
  }),
);
connection.onReferences(
  onModel(async ({ uri, text, offset, rangeOf }, { context }) => {
    const symbol = await ask("symbolAt", text, offset);
    return symbol?.occurrences
      .filter(({ start }) => context.includeDeclaration || start !== symbol.declaration.start)
      .map((span) => ({ uri, range: rangeOf(span) }));
  }),
);
connection.onPrepareRename(
  onModel(async ({ text, offset, rangeOf }) => {
    const here = (await ask("symbolAt", text, offset))?.occurrences.find(({ end }) => end >= offset);
    return here && rangeOf(here);
  }),
);
connection.onRenameRequest(
  onModel(async ({ uri, text, offset, editsOf }, { newName }) => {
    const edits = await ask("rename", text, offset, newName);
    return edits && { changes: { [uri]: editsOf(edits) } };
  }),
);
connection.onDocumentFormatting(
  // Syntax errors are marked already, and an editor that formats on saving would complain of them each time.
  onModel(
    async ({ uri, text, editsOf }) => editsOf((await ask("format", text, uri).catch(() => undefined)) ?? []),
    verbatim,
  ),
);
documents.listen(connection);
connection.listen();
