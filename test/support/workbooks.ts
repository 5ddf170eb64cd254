/** Binary data files, built by hand from their formats' descriptions. */
import { strToU8, zipSync } from "fflate";

/** A cell in XML: what follows `<c r="…"`. */
export type Cell = string | number | null | { xml: string };

/** Styles 1 to 5: a date, a padded code, hours, a unit in quotes, a percentage. */
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/>
  <numFmt numFmtId="165" formatCode="[Red]0.0&quot; days&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
  <cellXfs>${[0, 14, 164, 46, 165, 9].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`;

export function workbookParts(
  sheets: Record<string, Cell[][]>,
  { inBook = "", inSheet = "", tables = [] as string[] } = {},
): Record<string, string> {
  const texts: string[] = [];
  const cellXml = (cell: NonNullable<Cell>) => {
    if (typeof cell === "string") return ` t="s"><v>${texts.push(cell) - 1}</v>`;
    return typeof cell === "number" ? `><v>${cell}</v>` : cell.xml;
  };
  const rowXml = (cells: Cell[], i: number) =>
    `<row r="${i + 1}">${cells.map((cell, j) => (cell === null ? "" : `<c r="${"ABCDEFGH"[j]}${i + 1}"${cellXml(cell)}</c>`)).join("")}</row>`;
  const names = Object.keys(sheets);
  const link = (id: string, kind: string) => `<Relationship Id="${id}" Type="x/${kind}" Target="${id}.xml"/>`;
  const entry = (name: string, at: number) =>
    `<sheet name="${name}" r:id="s${at}"${name === "Hidden" ? ' state="hidden"' : ""}/>`;
  const parts = names.map((name, at) => [
    `xl/s${at}.xml`,
    `<worksheet><sheetData>${sheets[name].map(rowXml).join("")}</sheetData>${inSheet}</worksheet>`,
  ]);
  // Each of `tables` is the attributes of a table of the first sheet.
  const tableLinks = tables.map((_, at) => link(`t${at}`, "table")).join("");
  const tableParts = tables.map((table, at) => [`xl/t${at}.xml`, `<table ${table}><autoFilter ref="A1"/></table>`]);
  if (tables.length > 0)
    parts.push(["xl/_rels/s0.xml.rels", `<Relationships>${tableLinks}</Relationships>`], ...tableParts);
  return {
    "xl/workbook.xml": `<workbook>${inBook}<sheets>${names.map(entry).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, at) => link(`s${at}`, "worksheet")).join("")}
      ${link("texts", "sharedStrings")}${link("styles", "styles")}</Relationships>`,
    ...Object.fromEntries(parts),
    "xl/texts.xml": `<sst>${texts.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
    "xl/styles.xml": STYLES,
  };
}

export function zipped(parts: Record<string, string>): Uint8Array {
  const files = Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]);
  return zipSync(Object.fromEntries(files), { mtime: new Date(2000, 0, 1) });
}

export function npy(type: string, shape: string, data: ArrayBufferView, byColumns = false): Uint8Array {
  const header = `{'descr': '${type}', 'fortran_order': ${byColumns ? "True" : "False"}, 'shape': ${shape}, }`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\0\x76\0${header.padEnd(117)}\n`, "latin1"),
    new Uint8Array(data.buffer),
  ]);
}
