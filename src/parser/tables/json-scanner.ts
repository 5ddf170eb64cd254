/** Scans the rows of a JSON file. JSON.parse would round long numbers, and knows no lines. */
import { fail, placeAt } from "../../model/diagnostics.js";
import { withJoinedAccents } from "../decode.js";
import { checkCellCount, numberCell, type Cell } from "./cells.js";

/** `keys` is given for an object. Null is an empty cell, true and false are 1 and 0, and anything nested is its text. */
export type VisitJsonRecord = (cells: readonly Cell[], line: number, keys?: readonly string[]) => void;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
/** Python writes NaN and Infinity. */
const WORD = /true|false|null|NaN|-?Infinity/y;
const WORD_CELLS: Readonly<Record<string, Cell>> = { true: 1, false: 0, null: "", NaN: "" };

export function isJson(text: string, file: string): boolean {
  return /\.(?:json|jsonl|ndjson)(?:\.gz)?$/i.test(file) || /^\s*(?:\[\s*[[{\]]|\{\s*")/.test(text);
}

export class JsonScanner {
  private at = 0;
  private line = 1;

  constructor(
    private readonly text: string,
    readonly file: string,
  ) {}

  /** Another scanner at the same place. */
  copy(): JsonScanner {
    const copy = new JsonScanner(this.text, this.file);
    copy.at = this.at;
    copy.line = this.line;
    return copy;
  }

  checkCells(count: number): void {
    checkCellCount(count, { file: this.file });
  }

  /** The next character that is not blank, or "" at the end. */
  peek(): string {
    for (; this.text.charCodeAt(this.at) <= 32; this.at++) if (this.text[this.at] === "\n") this.line++;
    return this.text.charAt(this.at);
  }

  items(open: string, close: string, readItem: () => void): void {
    this.take(open, `a list of rows, opened by ${open}`);
    for (let count = 0; this.peek() !== close; count++) {
      if (count > 0) this.take(",", `a comma or ${close}`);
      this.checkCells(count);
      readItem();
    }
    this.at++;
  }

  /** A lone value is a row of one cell. */
  row(visit: VisitJsonRecord): void {
    const opening = this.peek();
    const { line } = this;
    const cells: Cell[] = [];
    const keys: string[] = [];
    if (opening === "[") this.items("[", "]", () => cells.push(this.cell()));
    else if (opening !== "{") cells.push(this.cell());
    else {
      this.items("{", "}", () => {
        keys.push(this.key());
        cells.push(this.cell());
      });
    }
    visit(cells, line, opening === "{" ? keys : undefined);
  }

  key(): string {
    if (this.peek() !== '"') this.expected("a name in double quotes");
    const key = this.string();
    this.take(":", "a colon");
    return key;
  }

  cell(): Cell {
    const opening = this.peek();
    if (opening === '"') return this.string();
    if (opening === "[" || opening === "{") return this.nested();
    const number = this.token(NUMBER);
    if (number !== undefined) return numberCell(number);
    const word = this.token(WORD) ?? this.expected("a value");
    return WORD_CELLS[word] ?? word;
  }

  end(): void {
    if (this.peek() !== "") this.expected("the end of the file");
  }

  private expected(what: string): never {
    return this.fail(this.at < this.text.length ? `expected ${what}` : `the file ends where ${what} should follow`);
  }

  fail(message: string, hint?: string): never {
    return fail("input", { ...placeAt(this.file, this.text, this.at), code: "bad-json", message, hint });
  }

  private take(character: string, what: string): void {
    if (this.peek() !== character) this.expected(what);
    this.at++;
  }

  private token(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(this.at, (this.at = pattern.lastIndex));
  }

  private string(): string {
    const { text } = this;
    let end = this.at + 1;
    for (; text[end] !== '"'; end += text[end] === "\\" ? 2 : 1) {
      if (end >= text.length || text[end] === "\n") this.fail("this string is not closed");
    }
    let value = text.slice(this.at + 1, end);
    try {
      if (value.includes("\\")) value = withJoinedAccents(JSON.parse(`"${value}"`));
    } catch {
      this.fail("this string has an escape that JSON does not know", "write a backslash as \\\\");
    }
    this.at = end + 1;
    return value.trim();
  }

  private nested(): string {
    const start = this.at;
    let depth = 0;
    do {
      const next = this.peek();
      if (next === "") this.expected("a closing bracket");
      if (next === '"') this.string();
      else this.at++;
      if (next === "[" || next === "{") depth++;
      else if (next === "]" || next === "}") depth--;
    } while (depth > 0);
    return this.text.slice(start, this.at);
  }
}
