import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { CompletionItem, Location, Range, WorkspaceEdit } from "vscode-languageserver-protocol";
import { TextDocument } from "vscode-languageserver-textdocument";
import { CLI, folderWith } from "../support/run-dsc.js";
import { range, startServer } from "./client.js";

const MODEL = `param n = 2 + 1
set V = 1..n
table items = read("items.csv")
binary x[V]
maximize gain: sum(t.unit_gain for t in items) * ((x[1] xor x[2]) + (x[2] xor x[3]) + (x[1] xor x[3]))
constraint sum(x[i] for i in V) <= n
`;
const ITEMS = "name,unit gain\nAnn,4\nBob,5\n";

async function started(files: Record<string, string> = { "items.csv": ITEMS }) {
  const folder = folderWith(files);
  return { folder, ...(await startServer([CLI, "lsp", "--stdio"], folder)) };
}

test("errors come as the model is typed, and as its data changes on disk or in the editor", async () => {
  const { folder, open, expectDiagnostics } = await started({});
  const model = open("m.dsm", MODEL);
  await expectDiagnostics("m.dsm", [{ code: "cannot-read", severity: 1 }]);
  writeFileSync(join(folder, "items.csv"), ITEMS.replace("5", "five"));
  await expectDiagnostics("items.csv", [{ code: "cell-not-a-number", range: range(2, 4, 8) }]);
  await expectDiagnostics("m.dsm", [{ range: range(2, 19, 30), message: expect.stringMatching(/^items.csv:3: /) }]);
  const data = open("items.csv", ITEMS);
  await expectDiagnostics("items.csv", []);

  model.replace("<= n", '<= count({"🙂"}) + nn');
  await expectDiagnostics("m.dsm", [
    { range: range(5, 51, 53), message: expect.stringMatching(/unknown name nn\nhint/) },
  ]);
  await data.close();
  await expectDiagnostics("items.csv", [{ code: "cell-not-a-number" }]);
  await model.close();
  await expectDiagnostics("items.csv", []);
  await expectDiagnostics("m.dsm", []);
});

test("hover, definition, references, rename, completion and formatting", async () => {
  const { open, expectDiagnostics } = await started();
  const model = open("m.dsm", MODEL);
  await expectDiagnostics("m.dsm", []);
  const expectHover = (part: string, text: RegExp) =>
    expect
      .poll(() => model.ask("hover", part), { timeout: 60_000 })
      .toMatchObject({ contents: { value: expect.stringMatching(text) } });
  await expectHover("x[2]", /binary x\[V\].*3 entries.*in a block of 3 variables: one frustrated cycle/s);
  await expectHover("V)", /set V = 1\.\.n.*3 members: \{1, 2, 3\}/s);
  await expectHover("n =", /param n = 2 \+ 1.*= 3/s);
  await expectHover("items)", /2 rows, with the columns name, unit gain/);
  await expectHover("maximize", /3 binaries, 3 products/);
  expect(await model.ask("hover", "sum")).toBeNull();

  expect(await model.ask("definition", "V)")).toEqual({ uri: model.uri, range: range(1, 4, 5) });
  expect(await model.ask("definition", "i]")).toEqual({ uri: model.uri, range: range(5, 24, 25) });
  const references = (includeDeclaration: boolean) =>
    model.ask("references", "n =", { context: { includeDeclaration } });
  expect(await references(false)).toMatchObject([{ range: range(1, 11, 12) }, { range: range(5, 35, 36) }]);
  expect(await references(true)).toHaveLength(3);

  expect(await model.ask("prepareRename", "V)")).toEqual(range(5, 29, 30));
  const { changes }: WorkspaceEdit = await model.ask("rename", "V)", { newName: "Towns" });
  expect(model.edited(changes![model.uri])).toBe(MODEL.replaceAll("V", "Towns"));
  await expect(model.ask("rename", "V)", { newName: "n" })).rejects.toThrow("n already has a meaning");

  model.replace("n = 2 + 1", "n=2+1;");
  const formatting = () => model.ask("formatting", "", { options: { tabSize: 2, insertSpaces: true } });
  expect(model.edited(await formatting())).toMatch(/^param n = 2 \+ 1\nset V/);

  const labels = async (part: string, shift: number) =>
    ((await model.ask("completion", part, {}, shift)) as CompletionItem[]).map(({ label }) => label);
  model.replace("t.unit_gain", "t.");
  expect(await labels("t. ", 2)).toEqual(["name", "unit_gain"]);
  model.replace("V) <= n", "V if ");
  expect((await labels("V if ", 5)).slice(0, 6)).toEqual(["i", "n", "V", "items", "x", "sum"]);
  expect(await formatting()).toEqual([]);
});

const ACCENTED = `set Cafés = {"thé", "한글", "\u0958🙂"}; table menú = read('menú.csv') # é
binary día[Cafés]
maximize count({"é"}) * sum(día[c] for c in Cafés if c ≠ "é") + sum(plát.price for plát in menú) + oops
`;

test.each([
  ["decomposed accents", ACCENTED.normalize("NFD")],
  ["some decomposed accents", ACCENTED.replace("thé", "the\u0301").replace("día[c]", "di\u0301a[c]")],
  ["a byte-order mark and CR LF", `\uFEFF${ACCENTED.normalize("NFD").replaceAll("\n", "\r\n")}`],
  ["CR alone", ACCENTED.normalize("NFD").replaceAll("\n", "\r")],
  ["CR CR LF", ACCENTED.replaceAll("\n", "\r\r\n")],
])("positions count the document's own units, with %s", async (_, text) => {
  const data = "name,price\r\ncre\u0300me,2\r\npa\u0302te\u0301,dear\r\n";
  const { folder, open, expectDiagnostics, published } = await started({ "menú.csv": `\uFEFF${data}` });
  const model = open("m.dsm", text);
  const document = TextDocument.create("", "dsm", 1, text);
  const shown = (found: { range: Range }) => document.getText(found.range).normalize();
  const spelt = (part: string) => (text.includes(part) ? part : part.normalize("NFD"));
  const marked = () => published.findLast(({ uri }) => uri === model.uri)?.diagnostics.map(shown);

  await expect.poll(marked, { timeout: 60_000 }).toEqual(["oops"]);
  const use = spelt("Cafés if");
  expect(shown(await model.ask("hover", use, {}, use.indexOf(" ")))).toBe("Cafés");
  expect(await model.ask("definition", use)).toMatchObject({
    range: { start: document.positionAt(text.indexOf("Caf")) },
  });
  const references: Location[] = await model.ask("references", use, { context: { includeDeclaration: true } });
  expect(references.map(shown)).toEqual(["Cafés", "Cafés", "Cafés"]);
  expect(shown({ range: await model.ask("prepareRename", "[c]") })).toBe("día");
  const { changes }: WorkspaceEdit = await model.ask("rename", "[c]", { newName: "day" });
  expect(model.edited(changes![model.uri])).toBe(text.replace(/día|di\u0301a/g, "day"));
  const fields: CompletionItem[] = await model.ask("completion", ".price", {}, 1);
  expect(fields.map(({ label }) => label)).toEqual(["name", "price"]);

  model.replace("oops", "0");
  await expectDiagnostics("menú.csv", [{ range: range(2, 7, 11) }]);
  await expect.poll(marked, { timeout: 60_000 }).toEqual(["'menú.csv'"]);
  writeFileSync(join(folder, "menú.csv"), data.replace("dear", "3"));
  await expectDiagnostics("m.dsm", []);
  const formatted = model.edited(await model.ask("formatting", "", { options: { tabSize: 2, insertSpaces: true } }));
  expect(formatted).toContain(`${spelt("thé")}", "${spelt("한글")}`);
  expect(formatted).toMatch(new RegExp(`}${/\r\n?|\n/.exec(text)![0]}table`));
});

test("while a model of a million terms is checked, requests are answered and an edit takes over", async () => {
  const { open, expectDiagnostics, published } = await started();
  const model = open("m.dsm", "param n = 3\nbinary x[1..n]\nminimize sum(x[i]*x[j] for i in 1..n, j in 1..n if i < j)");
  const ask = () => model.ask("definition", "x[j]");
  await Promise.all([expectDiagnostics("m.dsm", []), ask()]);

  model.replace("n = 3", "n = 1415");
  let answers = 0;
  // Long enough for the check to start. A server that checked on its main thread would then answer nothing.
  await new Promise((resolve) => setTimeout(resolve, 400));
  for (; !published.some(({ version }) => version === 2); answers++) {
    expect(await ask()).toMatchObject({ range: range(1, 7, 8) });
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  expect(answers).toBeGreaterThan(2);

  model.replace("1415", "2500");
  await new Promise((resolve) => setTimeout(resolve, 400));
  model.replace("2500", "oops");
  await expectDiagnostics("m.dsm", [{ code: "unknown-name" }]);
  expect(published.map(({ version }) => version)).toEqual([1, 2, 4]);
});

test("the other commands do not load the protocol", () => {
  const protocol = "textDocument/publishDiagnostics";
  expect(readFileSync(join(CLI, "../lsp-server.cjs"), "utf8").includes(protocol)).toBe(true);
  expect(readFileSync(CLI, "utf8").includes(protocol)).toBe(false);
});
