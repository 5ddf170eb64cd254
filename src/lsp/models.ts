/** Keeps each open model checked, as it or its data changes, and publishes the problems. */
import { unwatchFile, watchFile } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { DiagnosticSeverity, Range, type Connection, type Diagnostic, type TextDocuments } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { alignedText, type AlignedText } from "../language/aligned-text.js";
import type { Findings, Problem } from "../language/check.js";
import { checker, TYPING_PAUSE, type Checker } from "../language/services.js";
import { TEXT, textOf } from "../parser/dsm/syntax/spelling.js";
import { startThread, type CheckJob } from "./threads.js";

export interface OpenModel {
  readonly document: TextDocument;
  readonly checker: Checker<CheckJob>;
  readonly recheck: () => void;
  dataFiles: readonly string[];
  /** By URI: those of the model, and of its data files. */
  diagnostics: ReadonlyMap<string, readonly Diagnostic[]>;
}

/** Polling also sees a file that appears, or that is replaced by a rename, whatever the editor can watch. */
const WATCH = { interval: 400, persistent: false };

/** The map is by URI, and stays up to date. */
export function openModels(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
): ReadonlyMap<string, OpenModel> {
  const models = new Map<string, OpenModel>();

  function open(document: TextDocument): OpenModel {
    const model: OpenModel = {
      document,
      checker: checker(startThread, (findings) => publish(model, findings)),
      recheck() {
        const data = documents.all().filter((other) => !isModel(other));
        const openData = new Map(data.map((other) => [pathOf(other), other.getText()]));
        model.checker.check({ path: pathOf(document), text: document.getText(), openData }, TYPING_PAUSE);
      },
      dataFiles: [],
      diagnostics: new Map(),
    };
    models.set(document.uri, model);
    return model;
  }

  function uriOf(path: string): string {
    return documents.all().find((document) => pathOf(document) === path)?.uri ?? pathToFileURL(path).href;
  }

  function publish(model: OpenModel, { problems, dataFiles }: Pick<Findings, "problems" | "dataFiles">): void {
    for (const file of model.dataFiles) if (!dataFiles.includes(file)) unwatchFile(file, model.recheck);
    for (const file of dataFiles) if (!model.dataFiles.includes(file)) watchFile(file, WATCH, model.recheck);
    model.dataFiles = dataFiles;
    const earlier = model.diagnostics.keys();
    model.diagnostics = diagnosticsByUri(model.document, problems, uriOf);
    for (const uri of new Set([...earlier, ...model.diagnostics.keys()])) {
      // Two models may read one file.
      const all = [...models.values()].flatMap(({ diagnostics }) => diagnostics.get(uri) ?? []);
      const diagnostics = [...new Map(all.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
      void connection.sendDiagnostics({ uri, version: models.get(uri)?.document.version, diagnostics });
    }
  }

  function recheckReadersOf(document: TextDocument): void {
    for (const model of models.values()) if (model.dataFiles.includes(pathOf(document))) model.recheck();
  }

  documents.onDidChangeContent(({ document }) => {
    if (isModel(document)) (models.get(document.uri) ?? open(document)).recheck();
    else recheckReadersOf(document);
  });
  documents.onDidClose(({ document }) => {
    const model = models.get(document.uri);
    if (model === undefined) return recheckReadersOf(document);
    models.delete(document.uri);
    model.checker.close();
    publish(model, { problems: [], dataFiles: [] });
  });
  return models;
}

function isModel({ languageId, uri }: TextDocument): boolean {
  return languageId === "dsm" || /\.dsm$/i.test(uri);
}

/** A document that is no file reads its data from the working folder. */
function pathOf({ uri }: TextDocument): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return resolve("untitled.dsm");
  }
}

/** A problem in a data file is also shown in the model, since that file may not be open, or not be text. */
function diagnosticsByUri(
  model: TextDocument,
  problems: readonly Problem[],
  uriOf: (path: string) => string,
): Map<string, Diagnostic[]> {
  const inModel: Diagnostic[] = [];
  const byUri = new Map([[model.uri, inModel]]);
  let text: AlignedText | undefined;
  for (const problem of problems) {
    const diagnostic = diagnosticOf(problem);
    const { dataFile, file = "", line } = problem;
    if (dataFile === undefined) {
      inModel.push(diagnostic);
      continue;
    }
    const uri = uriOf(dataFile);
    byUri.set(uri, [...(byUri.get(uri) ?? []), diagnostic]);
    text ??= alignedText(model.getText());
    const [start, end] = quotedIn(text.decoded, file).map(text.toDocument);
    inModel.push({
      ...diagnostic,
      range: Range.create(model.positionAt(start), model.positionAt(end)),
      message: `${file}${line === undefined ? "" : `:${line}`}: ${diagnostic.message}`,
      relatedInformation: [{ location: { uri, range: diagnostic.range }, message: problem.message }],
    });
  }
  return byUri;
}

/** Where the path stands with its quotes, or else the first character. */
function quotedIn(text: string, path: string): [start: number, end: number] {
  for (const { 0: literal, index } of text.matchAll(new RegExp(`${TEXT}|#.*`, "g")))
    if (literal[0] !== "#" && textOf(literal) === path) return [index, index + literal.length];
  return [0, 1];
}

function diagnosticOf({ code, message, context, hint, severity, mark }: Problem): Diagnostic {
  const { line, from, to } = mark ?? { line: 0, from: 0, to: 1 };
  return {
    range: Range.create(line, from, line, to),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: "dsc",
    code,
    message: message + (context === undefined ? "" : ` (${context})`) + (hint === undefined ? "" : `\nhint: ${hint}`),
  };
}
