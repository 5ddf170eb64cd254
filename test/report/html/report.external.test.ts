import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { planAndChoose } from "../../../src/api/analyze.js";
import { reportOn } from "../../../src/api/report.js";
import { readModel } from "../../../src/parser/read-model.js";
import { launchChromium, see, visit } from "../../support/browser.js";
import { MARKUP_FILES, SCRIPT_NAME } from "../../support/markup-names.js";
import * as models from "./models.js";

let browser: Browser;
let page: Page;
let faults: string[];
let opened = 0;
const folder = mkdtempSync(join(tmpdir(), "dsc-report-"));

beforeAll(async () => {
  browser = await launchChromium();
  ({ page, faults } = await visit(browser, `${pathToFileURL(folder).href}/`));
});
afterEach(() => expect(faults.splice(0)).toEqual([]));
afterAll(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Returns the file's size. */
async function open(text: string, width = 1360, height = 860): Promise<number> {
  const { plan, choice } = planAndChoose(
    readModel(text, { file: "m.dsm", readFile: () => MARKUP_FILES["ties.csv"] }),
    {},
  );
  const path = join(folder, `${opened++}.html`);
  writeFileSync(path, (await reportOn(plan, choice, {})).page);
  await page.setViewportSize({ width, height });
  await page.goto(pathToFileURL(path).href);
  return statSync(path).size;
}

const count = (selector: string) => page.locator(selector).count();
const texts = (selector: string) => page.locator(selector).allTextContents();
const boxes = (selector: string) =>
  page.locator(selector).evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON() as DOMRect));
const overlap = (a: DOMRect, b: DOMRect) =>
  Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
  Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;

test("a block and a face are chosen by keyboard, and highlighted", async () => {
  await open(models.TWO_BLOCKS);
  const lit = page.locator(".node:not(.faded) .label");
  expect(await lit.count()).toBe(15);

  await page.locator("summary", { hasText: "faces of hub" }).focus();
  await page.keyboard.press("Enter");
  await see(page, ".node.faded .label", /^a$/);
  expect(await lit.count()).toBe(13);
  for (const key of ["Tab", "Tab", "Space"]) await page.keyboard.press(key);
  expect(await texts(".node.fixed text")).toEqual(["1", "hub"]);
  expect(await count(".link.fixed")).toBe(8);
  await page.keyboard.press("Escape");
  expect(await count(".fixed")).toBe(0);
  await page.keyboard.press("Escape");
  await expect.poll(() => lit.count()).toBe(15);
});

test("a block that is picked under the zoom is in view", async () => {
  await open(models.TWO_BLOCKS);
  const [before] = await boxes(".graph");
  for (let step = 0; step < 4; step++) await page.getByRole("button", { name: "Zoom in" }).click();
  expect((await boxes(".graph"))[0].width).toBeGreaterThan(15 * before.width);
  await page.locator("summary", { hasText: "frustrated cycle" }).click();
  await expect.poll(() => texts(".node:not(.faded) .label")).toEqual(["x[1]", "a", "b"]);
  const [frame] = await boxes(".frame");
  expect((await boxes(".node:not(.faded) .variable")).map((node) => overlap(node, frame))).toEqual([true, true, true]);
});

test("markup in a CSV file shows as text", async () => {
  await open(MARKUP_FILES["markup.dsm"]);
  await see(page, ".label", SCRIPT_NAME);
  await see(page, ".formula", SCRIPT_NAME);
  expect(await count("main script, img")).toBe(0);
});

test.each([
  ["binary a, b, c maximize (a xor b) + (b xor c) + (a xor c) + 250000000", /250000003.*250000002.*closes all/],
  ["binary a, b continuous s maximize s + a*b", /the model is unbounded/],
  ["binary a, b minimize a*b constraint 2*a + 2*b == 1", /the model is infeasible/],
])("%s has a true verdict", async (model, verdict) => {
  await open(model);
  await see(page, ".figures", verdict);
});

test("a written hull has one size, the table's", async () => {
  await open(models.CUBIC_FACES);
  await see(page, ".block", /Written as\s*hull/);
  expect(await page.textContent(".blocks")).not.toContain("non-zeros");
  await see(page, ".sizes", /Non-zeros\s*\d/);
});

test("a torus past the size that is solved shows what the cuts prove", async () => {
  await open(`binary x[0..59, 0..59] let s(i, j, k) = 2*((i*i*31 + j*j*17 + i*j*7 + k*53) mod 101 mod 2) - 1
    maximize sum(s(i,j,0)*(x[i,j] xor x[(i+1) mod 60,j]) + s(i,j,1)*(x[i,j] xor x[i,(j+1) mod 60]) for i in 0..59, j in 0..59)`);
  const [textbook, proven, best] = (await texts(".bounds .number")).map(parseFloat);
  expect(proven).toBeGreaterThanOrEqual(best);
  expect(proven - best).toBeLessThan((textbook - best) / 2);
  await see(page, ".verdict", /closes at least.*marked \* is proven/);
});

test("30,000 variables in 9,999 blocks give a small page whose blocks can be chosen", async () => {
  const bytes = await open(`binary x[1..30000]
    minimize sum(x[i]*x[i+1] + x[i+1]*x[i+2] + x[i+2]*x[i+3] - x[i]*x[i+3] - x[i+1] for i in 1..29997 if i mod 3 == 1)`);
  expect(bytes).toBeLessThan(1e6);
  await see(page, ".overview", "9,999 blocks of 4 variables");
  await see(page, ".bounds", /Textbook bound\s*unfinished: at least −\d+.*dsc's bound\s*−9999.*Optimum\s*−9999/);
  // An unfinished bound is not drawn behind another.
  expect([await count(".textbook .dot"), await count(".chosen .dot")]).toEqual([0, 1]);
  await page.locator("summary").nth(2).click();
  await see(page, "figure:not([hidden])", "Block 3.");
  expect(await texts("figure:not([hidden]) .label")).toEqual(["7", "8", "9", "10"]);
});

test("products inside a minimum shade the overview", async () => {
  await open("binary x[1..402] minimize sum(min(x[i]*x[i+1], 1 - x[i+1]*x[i+2]) for i in 1..400)");
  for (const side of ["above", "below"]) expect((await boxes(`.density .${side}`))[0].width).toBeGreaterThan(0);
});

test("a cubic term vanishes on one face, and is a product of two on the other", async () => {
  await open(models.CUBIC_FACES);
  await page.locator(".case").nth(0).click();
  expect([await count(".term.fixed"), await count(".term:not(.fixed)")]).toEqual([1, 1]);
  await page.locator(".case").nth(1).click();
  expect([await count(".term.fixed"), await count(".term .link.fixed")]).toEqual([0, 1]);
});

test("every bag can be picked, and keeps only the cubic terms within it", async () => {
  await open(models.CUBIC_CHAIN);
  await see(page, ".block", `one of ${await count(".bag")} bags`);
  const bag = page.locator(".bag", { hasText: /\[20\].*\[21\].*\[22\]/ });
  await bag.click();
  expect(await texts(".node:not(.outside) .label")).toEqual(["20", "21", "22"]);
  expect([await count(".term:not(.outside)"), await count(".term.outside")]).toEqual([1, 27]);
});

test("any of 128 faces can be picked, and the matrix follows", async () => {
  await open(models.MANY_FACES);
  // The textbook bound is the optimum, so a looser semidefinite one would only stretch the axis.
  expect(await texts(".bounds .number")).toEqual(["−278", "−278", "−278"]);
  await page.locator(".case").nth(63).click();
  expect((await texts(".node.fixed .value")).join("")).toBe("0111111");
  for (const select of await page.locator("select").all()) await select.selectOption({ label: "1" });
  expect((await texts(".node.fixed .value")).join("")).toBe("1111111");
  expect([await count("[aria-pressed=true]"), await count(".cell.fixed")]).toEqual([0, 7 * 24]);
});

test("a dense block is a matrix, sorted into its camps", async () => {
  await open(models.TWO_CAMPS);
  expect((await texts(".matrix .label")).map((label) => Number(label) % 2).join("")).toBe(
    "1".repeat(10) + "0".repeat(10),
  );
  expect((await texts(".matrix .value")).join("")).toMatch(/^(0{10}1{10}|1{10}0{10})$/);
});

test("one-hot groups are single nodes, which name their member in the solution", async () => {
  await open(models.COLOURING);
  const colours = (await texts(".graph .label")).map((label) => label.split(",")[1]);
  expect(colours.filter((colour, at) => colour === colours[(at + 1) % 5])).toHaveLength(1);
  await page.getByRole("checkbox", { name: "Solution" }).uncheck();
  expect(await texts(".graph .label")).toEqual(["1,*", "2,*", "3,*", "4,*", "5,*"]);
});

test("groups from penalties and products from rows are listed and drawn", async () => {
  await open(models.PENALTIES);
  await see(page, ".recovered", "8 one-hot groups from penalties");
  expect(await count(".recovered .graph .group")).toBe(8);
  await open(models.LINEARISED);
  await see(page, ".recovered", "153 products from rows");
  expect(new Set(await texts(".recovered .graph .symbol"))).toEqual(new Set(["×"]));
  expect(await texts(".badge")).toEqual(["valid", "valid"]);
  expect(await page.textContent(".verdict")).not.toContain("from the constraints");
});

test("long terms shade every pair of their variables", async () => {
  await open("binary x[1..20] maximize sum(max((1 + (i*i*k + k) mod 23)*x[i] for i in 1..20) for k in 1..9)");
  const path = await page.locator(".matrix .mixed").evaluateAll((all) => all.map((one) => one.getAttribute("d")));
  expect(path.join("").match(/M/g)).toHaveLength(20 * 19);
});

test.each([
  ["long", models.LONG_NAMES],
  ["Chinese", models.CHINESE_NAMES],
])("%s names stay distinct and apart", async (_, names) => {
  await open(models.ringOf(names));
  expect(new Set(await texts(".graph .label")).size).toBe(names.length);
  expect(new Set(await texts(".blocks .math sub:has(i)")).size).toBeGreaterThan(4);
  const labels = await boxes(".graph .label");
  expect(labels.filter((a) => labels.some((b) => a !== b && overlap(a, b)))).toEqual([]);
});

test("right-to-left names leave a formula in its order", async () => {
  await open(`set N = {"אבי", "בני", "سلمى"} binary x[N, N]
    minimize 2*x["אבי","בני"]*x["בני","سلمى"] + 3*x["בני","سلمى"]*x["سلمى","אבי"] + 4*x["אבי","בני"]*x["سلمى","אבי"]`);
  for (const selector of [".formula", ".finding", ".graph .label"]) {
    const words = await page
      .locator(selector)
      .first()
      .evaluate((element) => {
        const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
        const found: DOMRect[] = [];
        for (let node = walker.nextNode(); node !== null; node = walker.nextNode()) {
          for (const { index, 0: word } of node.textContent!.matchAll(/[\p{L}\d]+/gu)) {
            const range = new Range();
            range.setStart(node, index);
            range.setEnd(node, index + word.length);
            found.push(range.getBoundingClientRect().toJSON());
          }
        }
        return found;
      });
    expect(words.length).toBeGreaterThan(1);
    const isOnNextLine = (at: number) =>
      words[at].top > words[at - 1].top + 8 && words[at].left < words[at - 1].left - 100;
    expect(words.filter((word, at) => at > 0 && word.left < words[at - 1].left && !isOnNextLine(at))).toEqual([]);
  }
});

test("at 320 px the bounds keep their bars, and a block opens below the pinned picture", async () => {
  await open(`${models.MANY_TRIANGLES} + 250000000`, 320, 760);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
  for (const track of await boxes(".track div")) expect(track.width).toBeGreaterThan(200);
  await page.locator("summary").nth(1).click();
  const next = page.locator("summary").nth(2);
  await page.evaluate(() => {
    const [summary, frame] = [document.querySelectorAll("summary")[2], document.querySelector(".frame")!];
    scrollBy(0, summary.getBoundingClientRect().top - frame.clientHeight - 66);
  });
  await next.click();
  await expect
    .poll(async () => (await boxes("[open] summary"))[0].top - (await boxes(".frame"))[0].bottom)
    .toBeGreaterThanOrEqual(0);
});

test("the header counts the user's constraints, and the groups that they state are listed", async () => {
  await open(models.THREE_COLOURS);
  await see(page, "header", /5 constraints;.*Textbook bound\s*0/);
  await see(page, ".kinds", "5 one-hot groups from rows");
});

test("numbered groups are told apart, and a fixing names its source", async () => {
  await open(models.PENALTY_TOUR);
  await page.getByRole("checkbox", { name: "Solution" }).first().uncheck();
  expect(new Set(await texts(".picture .label")).size).toBe(5);
  expect((await texts("h2")).filter((title) => title.startsWith("From"))).toEqual(["From symmetry, in some optimum"]);
});

test("a large integer keeps its digits", async () => {
  await open("binary a integer k in [0, 1234567] maximize a*k");
  expect(await texts(".graph .value")).toEqual(["1", "1234567"]);
});

test("a click on a lit edge or node leaves the open block open", async () => {
  await open(models.THREE_COLOURS);
  for (const block of ["0", "1", "2"]) {
    await page.click(`[data-block="${block}"] summary`);
    await expect.poll(() => count(`.graph .link:not(.faded):not([data-blocks="${block}"])`)).toBe(0);
    for (const { x, y, width, height } of await boxes(".graph :is(.link:not(.faded), .group)")) {
      await page.mouse.click(x + width / 2, y + height / 2);
      expect(await page.getAttribute(".block[open]", "data-block")).toBe(block);
    }
  }
});

test("a click on a faded edge opens its block", async () => {
  await open(models.TWO_BLOCKS);
  await page.locator("summary", { hasText: "faces of hub" }).click();
  await expect.poll(() => count(".link.faded")).toBe(3);
  const [{ x, y, width, height }] = (await boxes(".link.faded")).slice(-1);
  await page.mouse.click(x + width / 2, y + height / 2);
  await see(page, ".block[open] summary", "frustrated cycle");
});

test.each([
  ["ROOMS", 5],
  ["THREE_COLOURS", 4],
] as const)("each face of %s is possible, and has a picture of its own", async (name, faces) => {
  await open(models[name]);
  await page
    .locator(".block")
    .first()
    .evaluate((block: HTMLDetailsElement) => (block.open = true));
  const pictures = new Set<string>();
  for (const face of await page.locator(".block[open] .case").all()) {
    await face.click();
    pictures.add((await texts(".picture .node.fixed text")).join());
  }
  expect([await count(".block[open] .case"), pictures.size]).toEqual([faces, faces]);
});

test("no impossible face can be chosen by its values", async () => {
  await open(`${models.MANY_FACES} constraint sum(h[k] for k in 1..7) == 2`);
  const selects = await page.locator("select").all();
  for (const [label, values] of [
    ["1", "11"],
    ["0", "00000"],
  ]) {
    await page.keyboard.press("Escape");
    await page.locator(".block").evaluate((block: HTMLDetailsElement) => (block.open = true));
    for (const select of selects) await select.selectOption({ label });
    expect((await texts(".node.fixed .value")).join("")).toBe(values);
  }
});

test("a face's line is cut short only between terms", async () => {
  await open(models.ROOMS, 400);
  const line = page.locator(".case > span + span").first();
  expect(await line.evaluate((element) => element.scrollWidth > element.clientWidth)).toBe(true);
  // An ellipsis hides an inline block whole.
  const displays = await line.evaluate((element) =>
    [...element.children].slice(1).map((term) => getComputedStyle(term).display),
  );
  expect(new Set(displays)).toEqual(new Set(["inline-block"]));
});

test.each([
  ["CUBIC_FACES", 320, 480],
  ["MANY_FACES", 320, 568],
  ["ROOMS", 568, 320],
] as const)("the picture of %s is in view when a face is tapped, at %i by %i px", async (name, width, height) => {
  await open(models[name], width, height);
  await page.locator(".case").last().click();
  const [frame] = await boxes(".frame");
  expect(frame.top).toBeGreaterThanOrEqual(0);
  expect(frame.bottom).toBeLessThan(0.55 * height);
  for (const node of await boxes(".node.fixed")) expect(overlap(node, frame)).toBe(true);
});

/** Those that are shown, with their size on the screen. */
const shownLabels = () =>
  page.locator(".picture .label").evaluateAll((all: SVGTextElement[]) =>
    all
      .filter((label) => getComputedStyle(label).visibility === "visible")
      .map((label) => ({
        box: label.getBoundingClientRect().toJSON() as DOMRect,
        size: parseFloat(getComputedStyle(label).fontSize) * label.getScreenCTM()!.a,
      })),
  );

test.each([
  ["a graph", 1360, 38, models.ringOf(models.MANY_LONG_NAMES)],
  ["a graph", 320, 8, models.ringOf(models.MANY_LONG_NAMES)],
  [
    "a matrix",
    320,
    10,
    `set N = {"${models.MANY_LONG_NAMES.join('", "')}"} binary x[N] maximize sum(x[n] for n in N)^2`,
  ],
])("40 long names in %s at %i px can be read, and the zoom shows the rest", async (_, width, least, model) => {
  await open(model, width, 700);
  await expect.poll(async () => Math.min(...(await shownLabels()).map(({ size }) => size))).toBeGreaterThan(9.9);
  const [labels, [frame]] = [(await shownLabels()).map(({ box }) => box), await boxes(".frame")];
  expect(labels.length).toBeGreaterThanOrEqual(least);
  expect(labels.filter((a) => labels.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  expect(labels.filter(({ left, right }) => left < frame.left - 1 || right > frame.right + 1)).toEqual([]);
  if (labels.length < 40) expect(await page.locator(".picture .zoom-hint").isVisible()).toBe(true);
  for (let step = 0; step < 3; step++) await page.getByRole("button", { name: "Zoom in" }).first().click();
  await expect.poll(async () => (await shownLabels()).length).toBe(40);
});

test.each([
  ["MANY_FACES", 1440, "dark"],
  ["PENALTIES", 320, "light"],
  ["CUBIC_CHAIN", 768, "dark"],
] as const)("an accessibility checker finds nothing serious in %s at %i px, %s", async (name, width, colorScheme) => {
  await page.emulateMedia({ colorScheme });
  await open(models[name], width);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
});
