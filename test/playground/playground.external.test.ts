import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { quadratic } from "../relax/semidefinite/quadratics.js";
import { launchChromium, see, visit } from "../support/browser.js";
import { MARKUP_FILES, SCRIPT_NAME } from "../support/markup-names.js";
import { startPlayground } from "../support/playground-server.js";
import { CLI, folderWith, ROOT, runDsc } from "../support/run-dsc.js";
import { npy, workbookParts, zipped } from "../support/workbooks.js";
import released from "./fixtures/made-by-0.1.0.json" with { type: "json" };
import {
  answer,
  choose,
  documents,
  download,
  drop,
  fileNames,
  HARD,
  openDocument,
  ready,
  reload,
  shareLink,
  solveTo,
  TRIANGLE,
  write,
} from "./page.js";

let browser: Browser;
let server: Awaited<ReturnType<typeof startPlayground>>;
beforeAll(async () => void ([browser, server] = await Promise.all([launchChromium(), startPlayground(CLI)])));
afterAll(() => {
  server.stop();
  return browser.close();
});

/** A page with a storage of its own, which must end the test with no error on its console. */
async function newUser(url = server.url): Promise<Page> {
  const { page, faults } = await visit(browser, url);
  onTestFinished(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });
  await ready(page);
  return page;
}

async function newTab(beside: Page, url = server.url): Promise<Page> {
  const page = await beside.context().newPage();
  await page.goto(url);
  await ready(page);
  return page;
}

const marked = (page: Page) => page.locator(".cm-lintRange-error").allTextContents();
const text = async (page: Page, button?: string) => String(await download(page, button));
const SUM = 'table t = read("data.csv")\nbinary x\nmaximize sum(r.w*x for r in t)';

test("edit, see an error at its place, mend it, see the picture, solve, and download", async () => {
  const page = await newUser();
  const [name] = await fileNames(page);
  await write(page, TRIANGLE.replace("b xor c", "b xor cc"));
  await see(page, "#problems", `${name}:2:29: error`);
  expect(await marked(page)).toEqual(["cc"]);
  await page.click("#problems button");
  await page.keyboard.press("Delete");

  await see(page, ".bounds", /Textbook bound\s*3.*Optimum\s*2/);
  await expect.poll(() => page.locator("#problems button, .cm-lintRange-error").count()).toBe(0);
  expect(await page.locator(".graph .label").allTextContents()).toEqual(["a", "b", "c"]);

  await page.keyboard.press("ControlOrMeta+Enter");
  await see(page, "#solution", /Optimal\s*Objective \(max\)\s*2/);
  expect(await text(page)).toMatch(/^a,[01]$/m);

  const cwd = folderWith({ [name]: TRIANGLE });
  await choose(page, "LP file");
  await see(page, "#text", "Subject To");
  expect(await text(page)).toBe(runDsc(["compile", name, "-o", "-"], { cwd }).stdout);
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("ArrowRight");
  await see(page, "#text", "dsc-compiler/runtime");
  expect(await text(page)).toBe(runDsc(["compile", name, "--emit", "ts", "-o", "-"], { cwd }).stdout);
  await choose(page, "JSON file");
  await see(page, "#text", "opType");
  expect(await text(page)).toBe(runDsc(["compile", name, "--emit", "json", "-o", "-"], { cwd }).stdout);
});

describe("work is kept", () => {
  test("beside a second tab and a shared link", async () => {
    const first = await newUser();
    await write(first, "binary linked");
    const link = await shareLink(first);
    await write(first, "binary first");
    await reload(first);
    const second = await newTab(first);
    await see(second, "#editor", "binary first");
    await write(second, "binary second");
    await reload(second);
    const third = await newTab(first, link);
    await see(third, "#editor", "binary linked");
    expect(third.url()).toBe(server.url);
    await reload(first);
    await see(first, "#editor", "binary first");
    await see(second, "#editor", "binary second");
    expect(await documents(first)).toHaveLength(3);

    await first.goto(link.slice(0, -40));
    await see(first, "#problems", "this link is damaged");
    await see(first, "#editor", "binary first");
  });

  test("over a reload at once, with a file of 6 MB and an edit in it", async () => {
    const page = await newUser();
    const rows = `note,w\n${`${"n".repeat(96)},1\n`.repeat(64_000)}`;
    await choose(page, "Solution");
    await write(page, SUM);
    await reload(page);
    await see(page, "#editor", "r.w*x");
    await drop(page, { "data.csv": rows });
    await see(page, "#files", "data.csv");
    await reload(page);
    await choose(page, "data.csv");
    await page.locator("#editor .cm-content").focus();
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.insertText("last,5");
    await reload(page);
    await solveTo(page, 64_005);
    expect(await page.evaluate("localStorage.length")).toBe(0);
  });

  test("when examples and drops take its place, and until it is deleted", async () => {
    const page = await newUser();
    await write(page, "binary one");
    await openDocument(page, "suppliers.dsm");
    await see(page, "#files", "suppliers.dsm");
    await write(page, "binary two");
    await drop(page, { "m.dsm": SUM, "data.csv": "w\n3\n" });
    await see(page, "#files", "m.dsm");
    await drop(page, { "data.csv": "w\n4\n" });
    await see(page, "#documents", "earlier data.csv");
    await solveTo(page, 4);
    await reload(page);
    await openDocument(page, "m.dsm with the earlier data.csv");
    await expect.poll(() => page.locator("#documents option:checked").textContent()).toMatch("earlier");
    await choose(page, "data.csv");
    await see(page, "#editor", "w3");
    await openDocument(page, "suppliers.dsm");
    await see(page, "#editor", "binary two");
    await page.click("#rename");
    await page.keyboard.insertText("Second try");
    await page.keyboard.press("Enter");
    await openDocument(page, "camps.dsm");
    await see(page, "#editor", "binary one");
    await page.click("#delete");
    await answer(page, "Delete");
    await see(page, "#editor", "binary two");
    await reload(page);
    expect(await documents(page)).toEqual(["m.dsm", "m.dsm with the earlier data.csv", "Second try"]);
  });

  test("when a .txt table, two models or a binary file are dropped", async () => {
    const page = await newUser();
    const binary = Buffer.from(zipped(workbookParts({ Gains: [["w"], [4], [8]] })));
    await drop(page, { "one.dsm": "binary one", "two.dsm": "binary two" });
    await see(page, "#editor", "binary one");
    await drop(page, { "table.txt": "w\n3\n", "book.xlsx": binary });
    await answer(page, "Add as data");
    await see(page, "#files", "book.xlsx");
    await reload(page);
    expect(await fileNames(page)).toEqual(["one.dsm", "table.txt", "book.xlsx"]);
    expect(await documents(page)).toEqual(["one.dsm", "two.dsm"]);
    await choose(page, "book.xlsx");
    await see(page, "#editor", "is not text");
    expect(await download(page, "#save")).toEqual(binary);
    await choose(page, "one.dsm");
    await write(page, SUM.replace("data.csv", "book.xlsx"));
    await solveTo(page, 12);
    await drop(page, { "q.npy": Buffer.from(npy("<f8", "(2, 2)", Float64Array.of(-1, -2, 0, 1))) });
    await see(page, "#files", "q.npy");
    await solveTo(page, -2);
  });

  test("in a draft, with a warning, if the browser's database fails", async () => {
    const page = await newUser();
    await page.evaluate(() => {
      IDBObjectStore.prototype.put = () => {
        throw new DOMException("the disk is full", "QuotaExceededError");
      };
    });
    await write(page, "binary kept");
    await see(page, "#storage", "cannot keep your work (the disk is full)");
    await reload(page);
    await see(page, "#editor", "binary kept");
  });

  test("from version 0.1.0: its links and its saved work open", async () => {
    const page = await newTab(await newUser(), server.url + released.withFormat.fragment);
    await solveTo(page, 9);
    await page.evaluate((saved) => void Object.assign(localStorage, saved), released.withData.localStorage);
    const later = await newTab(page);
    expect(await fileNames(later)).toEqual(["städte.dsm", "towns.csv"]);
    await solveTo(later, 11);
    await reload(later);
    expect(await documents(later)).toEqual(["path.txt", "städte.dsm"]);
  });

  test("when a solve is stopped, the model is edited, or another is opened and solved", async () => {
    const page = await newUser();
    const values = async () => (await text(page)).match(/^x\[\d+\],[01]$/gm);
    await drop(page, { "hard.dsm": HARD });
    await see(page, "#files", "hard.dsm");
    await page.click("#solve");
    await see(page, "#solution", /Solving.*Objective \(max\)/);
    expect(await page.isDisabled("#solve")).toBe(true);
    await page.click("#stop");
    await see(page, "#solution", /Feasible, not proven optimal.*interrupted/);
    await write(page, `${HARD} `);
    await see(page, "#status", "has changed");
    expect(await values()).toHaveLength(200);
    await write(page, HARD);
    expect(await page.textContent("#status")).toBe("");

    await page.click("#solve");
    await see(page, "#solution", /Solving.*Objective \(max\)/);
    await drop(page, { "easy.dsm": TRIANGLE });
    await see(page, "#status", "hard.dsm is still being solved");
    await solveTo(page, 2);
    await openDocument(page, "hard.dsm");
    await see(page, "#solution", "Feasible, not proven optimal");
    expect(await values()).toHaveLength(200);

    await page.getByLabel("Time limit").fill("0.3");
    await page.getByLabel("Threads").fill("1");
    await page.getByLabel("Seed").fill("7");
    await page.click("#solve");
    await see(page, "#solution", /time limit/);
  });
});

test("one file never stands for two paths; data files can be renamed and closed", async () => {
  const page = await newUser();
  const model = `table a = read("a/data.csv") table b = read("b/data.csv")
    binary x maximize (sum(r.w for r in a) - sum(r.w for r in b))*x`;
  await drop(page, { "m.dsm": SUM, "data.csv": "w\n10\n" });
  await see(page, "#files", "m.dsm");
  await write(page, model);
  await see(page, "#problems", "cannot read b/data.csv: the open file data.csv already stands for a/data.csv");
  await page.click("#solve");
  await see(page, "#solution", "already stands for");
  await choose(page, "data.csv");
  await page.click("#rename-file");
  await page.keyboard.insertText("a/data.csv");
  await page.keyboard.press("Enter");
  await drop(page, { "data.csv": "w\n4\n" });
  await answer(page, "b/data.csv");
  await see(page, "#files", "b/data.csv");
  await solveTo(page, 6);
  await page.click("#close-file");
  await answer(page, "Close");
  await see(page, "#problems", "cannot read a/data.csv");
  expect(await fileNames(page)).toEqual(["m.dsm", "b/data.csv"]);
});

test("params, format, sense and instance have controls, which hints name and links hold", async () => {
  const page = await newUser();
  await write(page, "param n = 3\nbinary x[1..n]\nmaximize sum(x[i] for i in 1..n)");
  await page.getByLabel("n", { exact: true }).fill("5");
  await solveTo(page, 5);
  await solveTo(await newTab(page, await shareLink(page)), 5);
  await page.getByLabel("Sense").selectOption("min");
  await see(page, "#problems", /“Sense: min” contradicts the file.*“Sense” is for files/);

  await drop(page, { "path.txt.gz": gzipSync("3 2\n1 2 4\n2 3 5\n") });
  await answer(page, "Open as a model");
  await see(page, "#problems", "add “Read as: maxcut” to maximise the cut");
  await page.getByLabel("Read as").selectOption("maxcut");
  await solveTo(page, 9);

  await drop(page, { "two.sparse": "2\n1 1\n1 1 3\n1 1\n1 1 8\n" });
  await see(page, "#files", "two.sparse");
  await page.getByLabel("Sense").selectOption("max");
  await page.getByLabel("Instance").fill("0");
  await see(page, "#problems", "“Instance” is 0");
  await page.getByLabel("Instance").fill("2");
  await solveTo(page, 8);
});

test("the best solutions, the details and a conflict are shown, and the picture has the solution", async () => {
  const page = await newUser();
  const model = "binary a, b let both = a*b maximize 3*a + 2*b - both constraint room: a + b <= 2";
  await write(page, model);
  await see(page, ".graph .node.on .label", /^b$/);
  await page.getByLabel("Solutions", { exact: true }).fill("3");
  await solveTo(page, 4);
  const cells = (name: string) => page.getByRole("table", { name }).locator("td").allTextContents();
  expect(await cells("Solutions")).toEqual(["1", "4", "", "2", "3", "b = 0", "3", "2", "a = 0"]);
  expect(await cells("Constraints")).toEqual(["room", "2", "0"]);
  await see(page, "#solution .values", /both\s*1/);
  await write(page, `${model} constraint off: a <= 0 constraint on: a + b >= 2`);
  await page.click("#solve");
  await see(page, "#solution .methods ul", /off.*on/);
});

test("files of dimod, toulbar2 and QAPLIB, and a UAI file with three values, are solved", async () => {
  const page = await newUser();
  const spins = { variable_labels: ["a", "b"], variable_type: "SPIN", linear_biases: [1, 0], offset: 0 };
  const pair = { quadratic_biases: [3], quadratic_head: [0], quadratic_tail: [1] };
  const files = [
    ["costs.wcsp", "costs 1 3 1 9\n3\n1 0 7 1\n2 5\n", 5],
    ["rooms.qaplib", "2\n0 2\n3 0\n0 7\n11 0\n", 2 * 11 + 3 * 7],
    ["colours.uai", "MARKOV\n1\n3\n1\n1 0\n3\n0.5 0.25 1\n", 0],
    ["spins.json", JSON.stringify({ type: "BinaryQuadraticModel", ...spins, ...pair }), -4],
  ] as const;
  for (const [name, text, optimum] of files) {
    await drop(page, { [name]: text });
    await see(page, "#files", name);
    await solveTo(page, optimum);
  }
});

test("a dense max-cut is proven by the semidefinite kernels", async () => {
  const page = await newUser();
  const { text } = quadratic(2, 80, "signs", "none", { isCut: true });
  const { objective } = JSON.parse(runDsc(["solve", "-", "--json"], { input: text }).stdout);
  await drop(page, { "dense.dsm": text });
  await see(page, "#files", "dense.dsm");
  await page.getByLabel("Threads").fill("2");
  await page.getByLabel("Seed").fill("7");
  await solveTo(page, objective);
  await see(page, "#solution", "semidefinite branch and cut");
});

test("markup stays text, and an error in the data is marked there", async () => {
  const page = await newUser();
  await drop(page, MARKUP_FILES);
  await see(page, ".graph .label", SCRIPT_NAME);
  await page.click("#solve");
  await see(page, ".values dt", SCRIPT_NAME);
  expect(await page.locator("main script, main img:not(.cm-widgetBuffer)").count()).toBe(0);

  await drop(page, { "m.dsm": SUM, "data.csv": 'name;note;w\nAnn;x;1\nBob;"a;b";lots\n' });
  await see(page, "#problems", "data.csv:3");
  await page.click("#problems button");
  expect(await marked(page)).toEqual(["lots"]);
});

test("the editor completes, explains, finds, renames and lays out", async () => {
  const page = await newUser();
  await write(page, "set Towns = 1..4\nbinary x[Towns]\nminimize   sum(x[t] for t in ");
  await page.keyboard.type("Tow");
  await page.getByRole("option", { name: "Towns" }).click();
  await page.keyboard.type(")");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("F2");
  await page.getByRole("textbox", { name: "A new name for Towns" }).fill("V");
  await page.keyboard.press("Enter");
  await see(page, "#editor", "x[V]");
  await page.keyboard.press("Shift+Alt+F");
  await expect.poll(() => page.locator(".cm-line").nth(2).textContent(), { timeout: 30_000 }).toMatch("minimize sum");
  expect(await text(page, "#save")).toBe("set V = 1..4\nbinary x[V]\nminimize sum(x[t] for t in V)\n");
  await page.locator("#editor .cm-content").press("ControlOrMeta+Home");
  for (let step = 0; step < "set V".length; step++) await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Shift+F12");
  await expect.poll(() => page.locator(".cm-selectionBackground").count(), { timeout: 30_000 }).toBe(3);
  async function hoverText(): Promise<string | null> {
    await page.hover("h1");
    await page.hover("#editor .cm-line", { position: { x: 42, y: 10 } });
    return page.textContent(".hover", { timeout: 5000 });
  }
  await expect.poll(hoverText, { timeout: 60_000 }).toMatch(/set V = 1\.\.4.*4 members/);
});

test("the arrow keys go through the menu, and every example opens with its data", async () => {
  const page = await newUser();
  const paths = readdirSync(join(ROOT, "examples"), { recursive: true, encoding: "utf8" });
  const names = await page.locator("#documents option").allTextContents();
  expect(names.toSorted()).toEqual(paths.flatMap((path) => (path.endsWith(".dsm") ? basename(path) : [])).sort());
  await page.focus("#documents");
  for (const name of names) {
    await see(page, ".report h1", name);
    await page.keyboard.press("ArrowDown");
  }
  expect(await documents(page)).toEqual([]);
});

test("an accessibility checker finds nothing serious, and the page fits a narrow screen", async () => {
  const page = await newUser();
  await page.evaluate(axe.source);
  async function expectNothingSerious(): Promise<void> {
    const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  }
  await write(page, `param n = 1\n${TRIANGLE}`);
  await see(page, ".bounds", /Optimum\s*2/);
  await expectNothingSerious();
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 320, height: 640 });
  await solveTo(page, 2);
  await write(page, "binary a minimize b");
  await see(page, "#problems", "unknown name");
  await expectNothingSerious();
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
  await page.click("#rename");
  await expectNothingSerious();
});

test("the written site works on a plain host, under a path", async () => {
  const site = folderWith();
  expect(runDsc(["playground", "-o", site]).status).toBe(0);
  const types: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const host = createServer(({ url = "" }, response) => {
    const path = join(site, url.replace(/^\/some\/path\//, "") || "index.html");
    if (!url.startsWith("/some/path/") || !existsSync(path)) response.writeHead(404).end();
    else
      response.writeHead(200, { "Content-Type": types[extname(path)] ?? "application/wasm" }).end(readFileSync(path));
  });
  await once(host.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void host.close());
  const page = await newUser(`http://127.0.0.1:${(host.address() as AddressInfo).port}/some/path/`);
  await see(page, ".bounds", /Textbook bound\s*0.*Optimum\s*4/);
});
