import { describe, expect, it } from "vitest";
import { decodeText } from "../../src/parser/decode.js";

const TEXT = "city,cost\nZürich,5 €\n";
const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");

describe("decodeText", () => {
  it.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
    ["a string with a mark", `\uFEFF${TEXT}`],
    ["UTF-16LE", utf16(`\uFEFF${TEXT}`)],
    ["UTF-16BE", utf16(`\uFEFF${TEXT}`).swap16()],
    ["UTF-16LE with no mark", utf16(TEXT)],
    ["UTF-16BE with no mark", utf16(TEXT).swap16()],
    ["Windows-1252", Buffer.from(TEXT.replace("€", "\x80"), "latin1")],
    ["Windows-1252 after a UTF-8 mark", Buffer.from(`\xEF\xBB\xBF${TEXT.replace("€", "\x80")}`, "latin1")],
    ["CRLF", TEXT.replaceAll("\n", "\r\n")],
    ["CR", TEXT.replaceAll("\n", "\r")],
    ["CRLF converted twice", TEXT.replaceAll("\n", "\r\r\n")],
    ["a closing Ctrl-Z", `${TEXT}\x1A`],
  ])("reads %s", (_, source) => {
    expect(decodeText(source, "t.csv")).toBe(TEXT);
  });

  it("names a workbook, and the place of a zero byte", () => {
    expect(() => decodeText(Buffer.from("PK\x03\x04...."), "t.xlsx")).toThrow(/t.xlsx: .*workbook/);
    expect(() => decodeText(Buffer.from("first line\nab\0cdefghijkl"), "t.bin")).toThrow(
      /t.bin:2:3: .*not a text file/,
    );
  });
});

it("joins letters and their separate accents", () => {
  expect(decodeText("Zu\u0308rich", "f")).toBe("Z\u00fcrich");
});
