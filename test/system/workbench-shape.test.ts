import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { scratch, sheetminer } from "../support/command.ts";
import { customerRows, orderRows, salesBy } from "../support/orders.ts";
import { workbook } from "../support/workbooks.ts";
import {
  button,
  chooseFile,
  downloaded,
  expectAccessible,
  field,
  labelled,
  openRecipe,
  openWorkbench,
  pickMethod,
  reloadOnceSaved,
  runForm,
  saved,
  section,
  serve,
  settled,
  stepTitles,
} from "./workbench.ts";

const csv = (rows) => rows.join("\n");
const recordsOf = (text) => Papa.parse(String(text).trim(), { header: true, dynamicTyping: true }).data;
const shownRecords = async (page) => recordsOf((await downloaded(page, "Download", "Data as CSV")).bytes);
const pairsOf = (records, key, value) => Object.fromEntries(records.map((record) => [record[key], record[value]]));
const withOrders = (...steps) =>
  openRecipe([{ id: "data", input: "orders.csv" }, ...steps], { "orders.csv": csv(orderRows()) });

/** With PICTURES set to a folder, the screen is saved there at two widths, and in both themes. */
async function look(page, name) {
  await expectAccessible(page);
  expect(await page.locator("main").innerText()).not.toMatch(/--[a-z]|NAME=|LEFT=/);
  if (!process.env.PICTURES) return;
  for (const [width, colorScheme] of [
    [1024, "dark"],
    [1280, "light"],
  ]) {
    await page.setViewportSize({ width, height: 760 });
    await page.emulateMedia({ colorScheme });
    await expectAccessible(page);
    await page.screenshot({ path: join(process.env.PICTURES, `shape-${name}-${width}.png`) });
  }
}

async function openFile(path) {
  const page = await openWorkbench();
  await chooseFile(page, button(page, "Open a file…").first(), path);
  await page.getByRole("grid").waitFor();
  return page;
}

async function fromHeader(page, column, item) {
  await settled(page);
  await button(page, `Filter, sort or change ${column}`).click();
  await button(page, item).click();
}

async function dropCancelled(page) {
  await fromHeader(page, "Status", "Filter…");
  await labelled(page, "Condition 1: comparison").selectOption("is none of");
  await page.getByRole("checkbox", { name: /^Cancelled/ }).check();
  await page.getByText("320 of 360 rows pass").waitFor();
}

const replaceFile = async (page, step, path) => {
  await page
    .locator(".step")
    .nth(step - 1)
    .click();
  await chooseFile(page, button(page, "Replace file…"), path);
};

test("orders and customers become segments, and again with next month's files", async () => {
  const page = await openFile(saved("orders.csv", csv(orderRows())));
  await dropCancelled(page);
  await look(page, "filter");
  await runForm(page);

  await pickMethod(page, "Shape", "New column");
  await labelled(page, "Column 1: name").fill("Amount");
  await labelled(page, "Column 1: formula").fill("[Units] * [Unit price]");
  await page.getByText(/^Gives 66 · 138 · 236/).waitFor();
  await runForm(page);
  await look(page, "computed");

  await fromHeader(page, "Customer", "Group by this…");
  await button(page, "Add a summary").click();
  await labelled(page, "Summary 2: column").selectOption("Amount");
  await button(page, "Add a summary").click();
  await labelled(page, "Summary 3: statistic").selectOption("A formula");
  await labelled(page, "Summary 3: formula").fill("DATE(2025, 3, 1) - MAX([Date])");
  await labelled(page, "Summary 3: name").fill("Days since");
  await page.locator(".first-rows th", { hasText: "Days since" }).waitFor();
  await look(page, "group");
  await runForm(page);

  await pickMethod(page, "Shape", "Look up");
  await chooseFile(
    page,
    page.getByRole("button", { name: "File for Look up in" }),
    saved("customers.csv", csv(customerRows())),
  );
  await page.getByText("40 of 42 rows find a match").waitFor();
  await page.locator(".tally", { hasText: /C41.*C42/ }).waitFor();
  await look(page, "join");
  await field(page, "keep").selectOption({ label: "Only rows with a match" });
  await runForm(page);

  await pickMethod(page, "Cluster", /^k-means/i);
  for (const name of ["Rows", "Sum of Amount", "Days since"])
    await field(page, "inputs").locator(`[value="${name}"]`).check();
  await field(page, "clusters").fill("3");
  await runForm(page);
  expect((await stepTitles(page)).slice(0, 6)).toEqual([
    "orders.csv",
    "Keep where Status is not Cancelled",
    "Compute Amount",
    "Group by Customer",
    "customers.csv",
    "Look up by Customer",
  ]);
  const expectSegments = (records, months, customers) => {
    const sales = Object.entries(salesBy(({ customer }) => customer, orderRows(months)));
    expect(pairsOf(records, "Customer", "Sum of Amount")).toEqual(
      Object.fromEntries(sales.filter(([id]) => id.slice(1) <= customers)),
    );
    expect(pairsOf(records, "Customer", "Region").C2).toBe("West");
    expect(new Set(records.map(({ Cluster }) => Cluster)).size).toBe(3);
  };
  expectSegments(await shownRecords(page), 36, 40);

  const cwd = scratch();
  writeFileSync(join(cwd, "recipe.json"), (await downloaded(page, "Project", "Save recipe")).bytes);
  writeFileSync(join(cwd, "next.csv"), csv(orderRows(37)));
  writeFileSync(join(cwd, "customers.csv"), csv(customerRows(42)));
  const { status, stderr } = sheetminer("run recipe.json next.csv --out segments.csv", { cwd });
  expect(status, stderr).toBe(0);
  expectSegments(recordsOf(readFileSync(join(cwd, "segments.csv"))), 37, 42);

  await reloadOnceSaved(page);
  await replaceFile(page, 1, join(cwd, "next.csv"));
  await page.getByText("370 rows and").waitFor();
  await replaceFile(page, 5, join(cwd, "customers.csv"));
  await page.getByText("42 rows and").waitFor();
  const project = await downloaded(page, "Project", "Save project, with its data");
  const reopened = await openWorkbench(await serve([saved(project.name, project.bytes)]));
  await section(reopened, "summary").waitFor();
  expectSegments(await shownRecords(reopened), 37, 42);
}, 300_000);

test("a workbook's orders become a monthly series and its forecast, with a second sheet that follows Replace file", async () => {
  const book = (name, months, customers) =>
    saved(name, workbook({ Orders: orderRows(months), Customers: customerRows(customers) }));
  const page = await openFile(book("december.xlsx", 36, 42));
  await dropCancelled(page);
  await runForm(page);
  await pickMethod(page, "Shape", "Look up");
  await button(page, "Another sheet, or an example").last().click();
  await button(page, "Sheet: Customers").click();
  await page.getByText("320 of 320 rows find a match").waitFor();
  await runForm(page);

  await fromHeader(page, "Date", "Group by month…");
  await labelled(page, "Summary 1: statistic").selectOption("A formula");
  await labelled(page, "Summary 1: formula").fill("SUM([Units] * [Unit price])");
  await labelled(page, "Summary 1: name").fill("Sales");
  await runForm(page);
  const monthly = (months) => salesBy(({ date }) => `${date.slice(0, 7)}-01`, orderRows(months));
  expect(pairsOf(await shownRecords(page), "Date", "Sales")).toEqual(monthly(36));

  await pickMethod(page, "Forecast", /^Compare/);
  await expect.poll(() => field(page, "value").inputValue(), { timeout: 90_000 }).toBe("Sales");
  await field(page, "horizon").fill("3");
  await runForm(page);
  await page
    .locator(".result")
    .getByRole("cell", { name: /^2025-03/ })
    .first()
    .waitFor();

  await replaceFile(page, 1, book("january.xlsx", 37, 43));
  await page.getByText("Step 3 read the same file, and now reads the new one too.").waitFor();
  await page.locator(".step", { hasText: "Group by month" }).click();
  await page.getByText("37 rows and").waitFor();
  expect(pairsOf(await shownRecords(page), "Date", "Sales")).toEqual(monthly(37));
}, 300_000);

test("a formula is completed, explained, marked and previewed by keyboard", async () => {
  const page = await withOrders();
  await fromHeader(page, "Units", "New column from this…");
  const formula = labelled(page, "Column 1: formula");
  await formula.and(page.locator(":focus")).waitFor();
  await page.keyboard.type(" * rou");
  await page.getByRole("option", { name: /^ROUNDUP/ }).waitFor();
  await look(page, "completion");
  await page.keyboard.press("Tab");
  await page.keyboard.type("[pri");
  await page.getByRole("option", { name: /^Unit price/, selected: true }).waitFor();
  await page.keyboard.press("Enter");
  await page.keyboard.type(", ");
  expect(await page.locator(".signature mark").textContent()).toMatch(/digits/);
  await look(page, "signature");

  await page.keyboard.type("-1) + [Unitz]");
  await page.locator(".formula-note .fault", { hasText: 'Did you mean "Units"?' }).waitFor();
  expect(await page.locator(".mistake").allTextContents()).toEqual(["[Unitz]"]);
  expect(await formula.getAttribute("aria-invalid")).toBe("true");
  await look(page, "mistake");
  for (const _ of " + [Unitz]") await page.keyboard.press("Backspace");
  await page.getByText(/^Gives 20 · 60 · 150 · 240/).waitFor();
  await page.keyboard.press("Enter");
  await page.getByText("360 rows and 7 columns").waitFor();

  // In the field, Undo is the formula's own.
  await page.keyboard.type("+1");
  await page.keyboard.press("Control+z");
  expect(await stepTitles(page)).toEqual(["orders.csv", "Compute New column"]);
  await formula.fill("SUM([Units])");
  await page.locator(".formula-note .fault", { hasText: "many rows" }).waitFor();
  await look(page, "aggregate");
  await button(page, "Discard changes").click();
  expect(await formula.textContent()).toBe("[Units] * ROUND([Unit price], -1)");
});

test("a header sorts, renames and drops by keyboard, each in a step that can be undone", async () => {
  const page = await withOrders();
  await page.getByRole("gridcell", { name: "1001", exact: true }).click();
  for (const key of ["ArrowUp", "Enter"]) await page.keyboard.press(key);
  await button(page, "Filter…").and(page.locator(":focus")).waitFor();
  await look(page, "menu");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  await labelled(page, "Type of Order").and(page.locator(":focus")).waitFor();
  await button(page, "Filter, sort or change Order").press("Alt+ArrowDown");
  await button(page, "Filter…").and(page.locator(":focus")).waitFor();
  for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await page.locator(".step", { hasText: "Sort by Order" }).waitFor();
  await page.getByRole("gridcell", { name: "1360", exact: true }).waitFor();
  await look(page, "sort");

  await fromHeader(page, "Units", "Rename…");
  await page.keyboard.type("status");
  await page.getByText("Another column has that name.").waitFor();
  await look(page, "rename");
  await labelled(page, "New name").fill("Count = n");
  await page.keyboard.press("Enter");
  await page.getByRole("columnheader", { name: /^Count = n/ }).waitFor();
  await look(page, "columns");
  await fromHeader(page, "Date", "Drop");
  await page.getByText("360 rows and 5 columns").waitFor();
  await fromHeader(page, "Customer", "Drop");
  await page.getByText("360 rows and 4 columns").waitFor();
  const titles = ["orders.csv", "Sort by Order", "Rename Units"];
  expect(await stepTitles(page)).toEqual([...titles, "Drop Date and Customer"]);
  await button(page, "Undo").click();
  await button(page, "Undo").click();
  expect(await stepTitles(page)).toEqual(titles);
});

test("a filter's formula is shown as lists where they can express it", async () => {
  const where = "OR([Units] >= 7, AND([Date] >= DATE(2024,1,1), INT([Date]) <= DATE(2024,1,31)))";
  const page = await withOrders({ id: "filter", method: "shape filter", from: "data", options: { where } });
  expect(await labelled(page, "Condition 2: to").inputValue()).toBe("2024-01-31");
  await page.getByText("60 of 360 rows pass").waitFor();
  await look(page, "conditions");
  await labelled(page, "Conditions to meet").selectOption({ label: "All of these hold" });
  await page.getByText("1 of 360 rows passes").waitFor();
  await button(page, "Write it as a formula").click();
  const formula = labelled(page, "Formula of the filter");
  expect(await formula.textContent()).toMatch(/^AND\(\[Units\] >= 7, AND/);
  await formula.fill("[Units] * 2 > 12");
  await page.getByText("51 of 360 rows pass").waitFor();
  await look(page, "filter-formula");
  await button(page, "Clear it, and choose from lists").click();
  expect(await labelled(page, "Condition 1: column").inputValue()).toBe("");
});
