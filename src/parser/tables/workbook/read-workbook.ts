/** The rows of a sheet of an .xlsx workbook. A row's line is its number in the sheet. */
import { fail, type Diagnostic } from "../../../model/diagnostics.js";
import type { RowSource } from "../row-source.js";
import { chooseSheet, sheetRows, tidied, withCells, type SheetRow } from "../sheets.js";
import type { TableOptions } from "../table.js";
import { refuseDamaged, unpack, walkXml } from "./archive.js";
import { readDeclaredTable, withinTables } from "./declared-tables.js";
import { readStyles } from "./number-formats.js";
import { pathsOf, relationshipsOf } from "./relationships.js";
import { readSharedTexts, readSheet } from "./sheet.js";

/** For an archive that does not say where its workbook is. */
const USUAL_PATH = "xl/workbook.xml";

export interface Worksheet {
  /** Texts are as they were stored, with their spaces. */
  readonly rows: readonly SheetRow[];
  /** The first row is declared to be the header. */
  readonly hasHeader: boolean;
  readonly warnings: readonly Diagnostic[];
}

export function readWorkbook(bytes: Uint8Array, file: string, wanted?: TableOptions["sheet"]): RowSource {
  const { rows, hasHeader, warnings } = readWorksheet(bytes, file, wanted);
  const tidy = rows.flatMap((row) => withCells(row, (cell) => (typeof cell === "string" ? tidied(cell) : cell)));
  return { ...sheetRows(tidy), hasHeader, warnings };
}

export function readWorksheet(bytes: Uint8Array, file: string, wanted?: TableOptions["sheet"]): Worksheet {
  const [path = USUAL_PATH] = pathsOf(relationshipsOf(bytes, file, ""), "officeDocument");
  const { sheets, countsFrom1904, isUncalculated } = readContents(bytes, file, path);
  const related = relationshipsOf(bytes, file, path);
  const paths = new Map(related.filter(({ kind }) => kind === "worksheet").map(({ id, path }) => [id, path]));
  const worksheets = sheets.filter(({ id }) => paths.has(id));
  if (worksheets.length === 0) refuseDamaged(file, "it has no sheet");
  const { sheet, warnings } = chooseSheet(worksheets, wanted, file);

  const sheetPath = paths.get(sheet.id) ?? "";
  const [xml, texts, styles, ...tables] = unpack(bytes, file, [
    sheetPath,
    ...["sharedStrings", "styles"].map((kind) => pathsOf(related, kind).at(0)),
    ...pathsOf(relationshipsOf(bytes, file, sheetPath), "table"),
  ]);
  const { rows, subtotals } = readSheet(xml ?? refuseDamaged(file, "the sheet is missing"), {
    file,
    texts: readSharedTexts(texts, file),
    styles: readStyles(styles, file),
    countsFrom1904,
    isUncalculated,
  });
  const declared = tables.flatMap((table) => (table === undefined ? [] : [readDeclaredTable(table, file)]));
  const within = withinTables(rows, declared, file);
  const subtotal = within.rows.find(({ line }) => subtotals.has(line));
  const message = "this row is left out, as are any others that hold a SUBTOTAL of their own column";
  if (subtotal) warnings.push({ file, line: subtotal.line, column: 1, code: "row-left-out", message });
  return {
    rows: within.rows.filter(({ line }) => !subtotals.has(line)),
    hasHeader: within.hasHeader,
    warnings: [...warnings, ...within.warnings],
  };
}

interface Contents {
  readonly sheets: { readonly name: string; readonly id: string | undefined; readonly isHidden: boolean }[];
  countsFrom1904: boolean;
  isUncalculated: boolean;
}

function readContents(bytes: Uint8Array, file: string, path: string): Contents {
  const contents: Contents = { sheets: [], countsFrom1904: false, isUncalculated: false };
  let root: string | undefined;
  // The workbook of an .xlsb file is not XML.
  walkXml(path.endsWith(".bin") ? undefined : unpack(bytes, file, [path])[0], file, {
    open(name, attribute) {
      root ??= name;
      const isSet = (flag: string): boolean => ["1", "true"].includes(attribute(flag) ?? "");
      if (name === "workbookPr") contents.countsFrom1904 ||= isSet("date1904");
      if (name === "calcPr") contents.isUncalculated = isSet("fullCalcOnLoad");
      if (name !== "sheet") return;
      const isHidden = /hidden/i.test(attribute("state") ?? "");
      contents.sheets.push({ name: tidied(attribute("name") ?? ""), id: attribute("id"), isHidden });
    },
  });
  if (root === "workbook") return contents;
  const message = "this is a zip archive, but no .xlsx workbook";
  return fail("input", { file, code: "not-text", message, hint: "unpack it, or save the sheet as .xlsx or CSV" });
}
