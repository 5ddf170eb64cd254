/** Scans the rows of a JSON file, token by token. JSON.parse would round long numbers, and knows no lines. */
import { createScanner, type JSONScanner } from "jsonc-parser";
import { fail, placeAt } from "../../model/diagnostics.js";
import { withJoinedAccents } from "../decode.js";
import { checkCellCount, numberCell, type Cell } from "./cells.js";

/** `keys` is given for an object. Null is an empty cell, true and false are 1 and 0, and anything nested is its text. */
export type VisitJsonRecord = (cells: readonly Cell[], line: number, keys?: readonly string[]) => void;

/** The library's `SyntaxKind` and `ScanError` are `const enum`s, which cannot be imported. */
const NUMBER_TOKEN = 11;
const CONTROL_CHARACTER_ERROR = 6;
const BAD_ESCAPE = ["this string has an escape that JSON does not know", "write a backslash as \\\\"] as const;
const SCAN_ERRORS: Readonly<Record<number, readonly [message: string, hint?: string] | undefined>> = {
  2: ["this string is not closed"],
  3: ["this number is cut off"],
  4: BAD_ESCAPE,
  5: BAD_ESCAPE,
};

const SPACE = 32;

/** Python writes NaN and Infinity. */
const WORDS = new Map<string, Cell>(Object.entries({ true: 1, false: 0, null: "", NaN: "", Infinity: "Infinity" }));

export function isJson(text: string, file: string): boolean {
  return /\.(?:json|jsonl|ndjson)(?:\.gz)?$/i.test(file) || /^\s*(?:\[\s*[[{\]]|\{\s*")/.test(text);
}

export class JsonScanner {
  /** Stands at the next token. */
  private readonly tokens: JSONScanner;

  constructor(
    private readonly text: string,
    readonly file: string,
    start = 0,
    private readonly firstLine = 1,
  ) {
    this.tokens = createScanner(text, true);
    this.tokens.setPosition(start);
    this.advance();
  }

  private get line(): number {
    return this.firstLine + this.tokens.getTokenStartLine();
  }

  /** Gives a new scanner at this place, as often as it is called. */
  bookmark(): () => JsonScanner {
    const [start, line] = [this.tokens.getTokenOffset(), this.line];
    return () => new JsonScanner(this.text, this.file, start, line);
  }

  checkCells(count: number): void {
    checkCellCount(count, { file: this.file });
  }

  /** The first character of the next token, or "" at the end. */
  peek(): string {
    return this.text.charAt(this.tokens.getTokenOffset());
  }

  items(open: string, close: string, readItem: () => void): void {
    this.take(open, `a list of rows, opened by ${open}`);
    for (let count = 0; this.peek() !== close; count++) {
      if (count > 0) this.take(",", `a comma or ${close}`);
      this.checkCells(count);
      readItem();
    }
    this.advance();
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
    if (this.tokens.getToken() === NUMBER_TOKEN) return numberCell(this.advance());
    if (this.text.startsWith("-Infinity", this.tokens.getTokenOffset())) return this.advance() + this.advance();
    const word = WORDS.get(this.tokens.getTokenValue()) ?? this.expected("a value");
    this.advance();
    return word;
  }

  end(): void {
    if (this.peek() !== "") this.expected("the end of the file");
  }

  fail(message: string, hint?: string): never {
    const place = placeAt(this.file, this.text, this.tokens.getTokenOffset());
    return fail("input", { ...place, code: "bad-json", message, hint });
  }

  private expected(what: string): never {
    return this.fail(this.peek() !== "" ? `expected ${what}` : `the file ends where ${what} should follow`);
  }

  /** Gives the value of the token that it passes. */
  private advance(): string {
    const problem = SCAN_ERRORS[this.tokens.getTokenError()];
    if (problem) this.fail(...problem);
    const value = this.tokens.getTokenValue();
    this.tokens.scan();
    // Any control character counts as a space, such as the one before each row from `jq --seq`.
    while (this.text.charCodeAt(this.tokens.getTokenOffset()) < SPACE) {
      this.tokens.setPosition(this.tokens.getTokenOffset() + 1);
      this.tokens.scan();
    }
    return value;
  }

  private take(character: string, what: string): void {
    if (this.peek() !== character) this.expected(what);
    this.advance();
  }

  private string(): string {
    // A raw tab is let through, but its error would hide that of a bad escape before it.
    const isUnchecked = this.tokens.getTokenError() === CONTROL_CHARACTER_ERROR;
    if (isUnchecked && this.text.slice(this.tokens.getTokenOffset(), this.tokens.getPosition()).includes("\\"))
      this.fail(...BAD_ESCAPE);
    return withJoinedAccents(this.advance()).trim();
  }

  private nested(): string {
    const start = this.tokens.getTokenOffset();
    for (let depth = 0; ;) {
      const [next, end] = [this.peek(), this.tokens.getPosition()];
      if (next === "") this.expected("a closing bracket");
      this.advance();
      if (next === "[" || next === "{") depth++;
      else if ((next === "]" || next === "}") && --depth === 0) return this.text.slice(start, end);
    }
  }
}
