import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { collectBytes } from "../../src/formats/source.ts";
import { projectPieces } from "../../src/recipes/project.ts";
import { scratch, serve } from "../support/command.ts";
import { recipeOf, textSource } from "../support/recipes.ts";
import { programPath } from "./programs.ts";

let browser;
afterAll(async () => (await browser)?.close());

export { serve };

/** The workbench at laptop size. The test fails on any error in the page, and on any request to another origin. */
export async function openWorkbench(url, { before, ...options } = {}) {
  url ??= await serve();
  browser ??= chromium.launch({
    executablePath: programPath("chromium", "chromium"),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const context = await (
    await browser
  ).newContext({
    viewport: { width: 1366, height: 700 },
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const faults = [];
  context.on("weberror", (error) => faults.push(error.error().stack));
  context.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  await context.route(
    ({ origin }) => origin !== new URL(url).origin,
    (route) => (faults.push(route.request().url()), route.abort()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  context.setDefaultTimeout(90_000);
  await before?.(context);
  const page = await context.newPage();
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto(url);
  return page;
}

/** The path of a new file. */
export function saved(name, content) {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

/** The workbench, opened on the last of these steps. `texts` are their files, by name. */
export async function openRecipe(steps, texts = {}) {
  const files = new Map(Object.entries(texts).map(([name, text]) => [name, textSource(name, text)]));
  const bytes = await collectBytes(projectPieces({ name: "Test", recipe: recipeOf(...steps), files }));
  return openWorkbench(await serve([saved("test.sheetminer", bytes)]));
}

export async function reloadOnceSaved(page) {
  await page.getByText("Saved in this browser").waitFor();
  await page.reload();
}

export const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });
export const field = (page, key) => page.locator(`#option-${key}`);
export const section = (page, id) => page.locator(`[data-section="${id}"]`);
export const labelled = (page, label) => page.getByLabel(label, { exact: true });

/** Waits until nothing is being worked on. */
export async function settled(page) {
  await page.locator(".toast.progress, [aria-busy=true]").first().waitFor({ state: "detached" });
}

export async function openExample(page, name) {
  await button(page, new RegExp(`^${name}`)).click();
  await page.getByRole("grid").waitFor();
}

export async function chooseFile(page, control, path) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), control.click()]);
  await chooser.setFiles(path);
}

export async function pickMethod(page, group, title) {
  await page.getByRole("tab", { name: group, exact: true }).click();
  await button(page.locator("#methods"), title).click();
}

/** Runs the open form, and waits for its step to be in the recipe, with its result on show. */
export async function runForm(page) {
  await page.locator(".form-foot .primary").click();
  const refused = page.locator(".fault:not(:empty), .problem");
  await page
    .locator(".app:not(:has([aria-current=step] small:text-matches('not run|running'))) .result")
    .or(refused)
    .first()
    .waitFor();
  await settled(page);
  expect(await refused.allTextContents()).toEqual([]);
}

export async function fromMenu(page, menu, item) {
  await button(page, menu).click();
  await button(page, item).click();
}

/** Gives the name and the bytes of what a menu's item downloads. */
export async function downloaded(page, menu, item) {
  const [download] = await Promise.all([page.waitForEvent("download"), fromMenu(page, menu, item)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export async function expectAccessible(page) {
  await settled(page);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run()");
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`)).toEqual(
    [],
  );
}

export async function paste(page, text) {
  await button(page, /^cars/).waitFor();
  await page.evaluate((cells) => navigator.clipboard.writeText(cells), text);
  await page.keyboard.press("Control+v");
  await page.getByRole("grid").waitFor();
}

export const stepTitles = (page) => page.locator(".steps .title").allTextContents();
