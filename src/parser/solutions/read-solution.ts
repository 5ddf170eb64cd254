/** Tells by its opening which solver wrote a solution file, and reads it. */
import { fail } from "../../model/diagnostics.js";
import { decodeText, decodeVerbatim } from "../decode.js";
import { isArchive } from "../tables/workbook/archive.js";
import { readCbc } from "./read-cbc.js";
import { readCsvSolution, readUneditedCsv, readWorkbookSolution } from "./read-csv-solution.js";
import { readGlpkPlain, readGlpkReport } from "./read-glpk.js";
import { readHighsOldRaw, readHighsPretty, readHighsRaw } from "./read-highs.js";
import { readJsonSolution } from "./read-json-solution.js";
import { readNameValues } from "./read-name-values.js";
import { readScip } from "./read-scip.js";
import type { SolutionFile } from "./solution-file.js";
import { SolutionLines } from "./solution-lines.js";

const OPENING_CHARACTERS = 2048;

const hasCell = (word: string): string => String.raw`(?=(?:.*[,;\t])?[ "]*${word}[ "]*(?:[,;\t]|$))`;
const CSV_HEADER = new RegExp(`^${hasCell("variable")}${hasCell("value")}`, "im");

const READERS: readonly [opening: RegExp, read: (lines: SolutionLines) => SolutionFile][] = [
  [/^Model status/, readHighsRaw],
  [/^\d+ \d+ : Number of columns and rows/, readHighsOldRaw],
  [/^Columns\s+Index/, readHighsPretty],
  [/^.* - objective value/, readCbc],
  [/^Problem:/, readGlpkReport],
  [/^(?:c Problem:|(?:c.*\n)*s (?:mip|bas|ipt) )/, readGlpkPlain],
  [/^(?:solution status:|objective value:|=obj=|=infeas=|no solution available|\[ Final Solution)/, readScip],
  [/^(?:#|\S+[ \t]+[+-]?\.?\d\S*[ \t]*(?:\n|$))/, readNameValues],
];

export function readSolution(content: string | Uint8Array, file: string): SolutionFile {
  if (isArchive(content)) return readWorkbookSolution(content, file);
  const verbatim = decodeVerbatim(content, file);
  if (verbatim.trimStart().startsWith("{")) return readJsonSolution(verbatim, file);
  return readUneditedCsv(verbatim) ?? readSolutionText(decodeText(verbatim, file), file);
}

function readSolutionText(text: string, file: string): SolutionFile {
  const opening = text.trimStart().slice(0, OPENING_CHARACTERS);
  if (CSV_HEADER.test(opening)) return readCsvSolution(text, file);
  const reader = READERS.find(([pattern]) => pattern.test(opening));
  if (reader) return reader[1](new SolutionLines(text, file));
  return fail("input", {
    file,
    line: 1,
    column: 1,
    code: "unknown-solution-format",
    message: opening === "" ? "the file is empty" : "this is no solution file of HiGHS, CBC, GLPK, SCIP, Gurobi or dsc",
    hint: "give the file that the solver wrote its solution to, not its log; dsc solution --help has the commands",
  });
}
