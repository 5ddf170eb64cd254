/** The table that `dsc solve` writes as CSV or as a workbook, also after a spreadsheet has saved it again. */
import Papa from "papaparse";
import { DscError, fail } from "../../model/diagnostics.js";
import { readTable } from "../tables/read-table.js";
import type { RowSource } from "../tables/row-source.js";
import type { SheetRow } from "../tables/sheets.js";
import { findColumn, notANumber, type Table } from "../tables/table.js";
import { readWorkbook, readWorksheet } from "../tables/workbook/read-workbook.js";
import { FULL_DIGITS, solutionFile, type Entry, type SolutionFile } from "./solution-file.js";

const HEADER = "variable,value";

/**
 * A CSV file exactly as dsc writes it, or none. Its names are taken character by character, where a table of data
 * would lose their spaces and join their accents.
 */
export function readUneditedCsv(text: string): SolutionFile | undefined {
  if (!text.startsWith(`${HEADER}\n`)) return undefined;
  const { data, errors } = Papa.parse<string[]>(text.replace(/\n$/, ""), { delimiter: ",", newline: "\n" });
  if (errors.length > 0) return undefined;
  const entries: Entry[] = [];
  let line = 2;
  for (const [name, spelled, ...rest] of data.slice(1)) {
    const value = Number(spelled);
    // dsc puts an apostrophe before = and #, so these open a formula or a comment.
    const isOwnName = name !== "" && !/^[=#]/.test(name);
    if (!isOwnName || rest.length > 0 || !Number.isFinite(value) || String(value) !== spelled) return undefined;
    entries.push({ name: withoutApostrophe(name), value, line });
    line += name.split("\n").length;
  }
  return solutionOf(entries);
}

export function readCsvSolution(text: string, file: string): SolutionFile {
  return solutionOf(entriesOf(text, file).map((entry) => ({ ...entry, name: withoutApostrophe(entry.name) })));
}

export function readWorkbookSolution(bytes: Uint8Array, file: string): SolutionFile {
  const [header, ...rows] = readWorksheet(bytes, file).rows;
  const entryOf = ({ cells: [name, value, ...rest], line }: SheetRow): Entry[] =>
    typeof name === "string" && typeof value === "number" && rest.length === 0 ? [{ name, value, line }] : [];
  const entries = rows.flatMap(entryOf);
  const isUnedited = header?.cells.join() === HEADER && entries.length === rows.length;
  return solutionOf(isUnedited ? entries : entriesOf(readWorkbook(bytes, file), file));
}

function entriesOf(content: string | RowSource, file: string): Entry[] {
  const refuse = (): never => fail("input", { file, code: "bad-solution", message: `expected the header ${HEADER}` });
  let table: Table;
  try {
    // A variable may be called Total.
    table = readTable(content, file, { text: ["variable"], keepsTotal: true });
  } catch (error) {
    if (error instanceof DscError && ["unknown-column", "no-header"].includes(error.diagnostics[0].code)) refuse();
    throw error;
  }
  const [names, values] = ["variable", "value"].map((name) => findColumn(table, name) ?? refuse());
  return Array.from(table.lines, (line, row) => {
    if (values.kind === "text" || Number.isNaN(values.values[row])) fail("input", notANumber(table, values, row));
    return { name: String(names.values[row]), value: values.values[row], line };
  });
}

/** It kept the name from being run as a formula. */
function withoutApostrophe(name: string): string {
  return name.replace(/^'/, "");
}

function solutionOf(entries: readonly Entry[]): SolutionFile {
  const claim = entries.length > 0 ? "feasible" : "unknown";
  return solutionFile("dsc", claim, undefined, { entries, lists: "all", digits: FULL_DIGITS });
}
