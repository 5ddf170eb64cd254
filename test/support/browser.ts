/** Browsers from PATH, and pages that note every console error and every request that leaves their own site. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Browser, type Page } from "playwright-core";

export function onPath(program: string): string {
  const found = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find((path) => existsSync(path));
  if (found === undefined) throw new Error(`${program} is not on PATH`);
  return found;
}

export function launchChromium(): Promise<Browser> {
  const offline = ["background-networking", "component-update", "sync", "quic"].map((name) => `--disable-${name}`);
  return chromium.launch({ executablePath: onPath("chromium"), args: ["--disable-gpu", "--no-first-run", ...offline] });
}

/** `faults` fills as the page is used. An outside request is noted and never sent. */
export async function visit(
  browser: Browser,
  url: string,
  viewport = { width: 1360, height: 860 },
): Promise<{ page: Page; faults: string[] }> {
  const context = await browser.newContext({ viewport });
  const faults: string[] = [];
  await context.route(
    ({ href }) => !href.startsWith(url),
    (route) => {
      faults.push(`request for ${route.request().url()}`);
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => {
    faults.push(`dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  await page.goto(url);
  return { page, faults };
}

/** Waits until an element holds the text. */
export async function see(page: Page, selector: string, text: string | RegExp): Promise<void> {
  await page.locator(selector).filter({ hasText: text }).first().waitFor({ timeout: 60_000 });
}
