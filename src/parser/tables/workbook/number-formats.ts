/** A workbook stores dates and padded identifiers as numbers. Only the cell's format tells what its user sees. */
import { EXACT_DIGITS, type Cell } from "../cells.js";
import { walkXml } from "./archive.js";

export type Style = { readonly kind: "plain" | "date" | "time" } | { readonly kind: "padded"; readonly width: number };

export const PLAIN: Style = { kind: "plain" };

/** The formats that a workbook need not spell out, by ECMA-376 part 1, 18.8.30; from 27 on, East Asian ones. */
function builtInFormat(id: number): string {
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id === 32 || id === 33) return "h";
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "d" : "";
}

const DAY_SECONDS = 86_400;
const LAST_DAY = 2_958_465;
const ISO_MOMENT = /^(\d{4}-\d\d-\d\d)?(?:[T ]?(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?)?(?:Z|[-+]\d\d:?\d\d)?$/;

/** For each style of cell. */
export function readStyles(xml: string | undefined, file: string): Style[] {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let section = "";
  walkXml(xml, file, {
    open(name, attribute) {
      if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(name)) section = name;
      const id = Number(attribute("numFmtId") ?? 0);
      if (name === "numFmt" && section === "numFmts") codes.set(id, attribute("formatCode") ?? "");
      if (name === "xf" && section === "cellXfs") ids.push(id);
    },
  });
  return ids.map((id) => styleOf(codes.get(id) ?? builtInFormat(id)));
}

function styleOf(code: string): Style {
  if (/^0{2,30}$/.test(code)) return { kind: "padded", width: code.length };
  const letters = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General/gi, "");
  if (!/[ymdhs]/i.test(letters)) return PLAIN;
  return { kind: /[yd]/i.test(letters) || !/[hs]/i.test(letters) ? "date" : "time" };
}

/** A cell that is stored as a number. It stays one, unless it is a date, a time or a padded identifier. */
export function shownNumber(value: number, style: Style, countsFrom1904: boolean): Cell {
  if (style.kind === "padded" && Number.isSafeInteger(value) && value >= 0)
    return String(value).padStart(style.width, "0");
  if ((style.kind === "date" || style.kind === "time") && value >= 0 && value < LAST_DAY + 1) {
    const seconds = Math.round(value * DAY_SECONDS);
    return style.kind === "time" ? clock(seconds) : moment(dayZero(countsFrom1904, value < 61) + seconds);
  }
  // Spreadsheets show 15 digits, so 0.1 + 0.2 is 0.3.
  return Number.isSafeInteger(value) ? value : Number(value.toPrecision(EXACT_DIGITS));
}

/** A cell that is stored as an ISO 8601 date, as it would show if it were stored as a number. */
export function shownDate(text: string, style: Style, countsFrom1904: boolean): string {
  const match = ISO_MOMENT.exec(text.trim());
  if (!match?.[0]) return text;
  const [, date, hours = 0, minutes = 0, rest = 0] = match;
  const time = Math.round(3600 * Number(hours) + 60 * Number(minutes) + Number(rest));
  if (date === undefined) return clock(time);
  const day = Date.parse(date) / 1000;
  if (Number.isNaN(day)) return text;
  if (style.kind !== "time") return moment(day + time);
  return clock(Math.max(0, day - dayZero(countsFrom1904, date < "1900-03-01")) + time);
}

/** In seconds since 1970. Excel counts a 29 February 1900, which never was. */
function dayZero(countsFrom1904: boolean, isBeforeMarch1900: boolean): number {
  return (countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, isBeforeMarch1900 ? 31 : 30)) / 1000;
}

/** From seconds since 1970. */
function moment(seconds: number): string {
  const date = new Date(1000 * seconds).toISOString().slice(0, 10);
  const time = seconds - DAY_SECONDS * Math.floor(seconds / DAY_SECONDS);
  return time === 0 ? date : `${date} ${clock(time)}`;
}

function clock(seconds: number): string {
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts
    .slice(0, parts[2] === 0 ? 2 : 3)
    .map((part) => String(part).padStart(2, "0"))
    .join(":");
}
