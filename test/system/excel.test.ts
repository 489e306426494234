import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, sheetminer } from "../support/command.ts";
import { customerRows, orderRows, salesBy } from "../support/orders.ts";
import { bookOf, entriesOf, exampleRows, sheetOf } from "../support/excel.ts";
import { excelScript } from "../support/office/load.ts";
import { servePane } from "../support/office/serve.ts";
import {
  button,
  downloaded,
  expectAccessible,
  field,
  labelled,
  openWorkbench,
  pickMethod,
  runForm,
  settled,
} from "./workbench.ts";

/** The real pane and the real office.js. A request to any third origin is stopped, and fails the test. */
async function openPane(first) {
  const { url, officeOrigin } = await servePane();
  let excel;
  const page = await openWorkbench(url, {
    viewport: { width: 350, height: 720 },
    ignoreHTTPSErrors: true,
    async before(context) {
      excel = await context.addInitScript(excelScript(first));
      // Unlike `fulfill`, this leaves the browser's checks of another origin's script in force.
      await context.route(`${officeOrigin}/**`, (route) => route.continue());
    },
  });
  const book = async () => JSON.parse(await page.evaluate("JSON.stringify(fakeExcel.book)"));
  return {
    page,
    book,
    sheet: async (name) => (await book()).sheets.find((sheet) => sheet.name === name),
    /** As a button of the ribbon does. */
    reopen: async (search = "", changes = {}) => {
      const script = excelScript({ ...(await book()), ...changes });
      await excel.dispose();
      excel = await page.context().addInitScript(script);
      await page.goto(url + search);
    },
  };
}

/** With PICTURES set to a folder, the pane's pictures are saved there. */
async function look(page, name) {
  await expectAccessible(page);
  expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth")).toBeLessThanOrEqual(0);
  if (process.env.PICTURES) await page.screenshot({ path: join(process.env.PICTURES, `excel-${name}.png`) });
}

async function choose(page, offer) {
  await page.getByRole("dialog").getByRole("button", { name: offer }).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await settled(page);
}

async function told(page, words) {
  const toast = page.locator(".toast:not(.progress)");
  expect(await toast.textContent()).toContain(words);
  await button(page, "Dismiss").click();
}

test("office.js loads from another origin, and labelled points are written through it", async () => {
  const { page, sheet } = await openPane(bookOf([sheetOf("Iris", await exampleRows("iris"))]));
  expect(await page.evaluate("typeof Office")).toBe("object");
  await button(page, "From Excel…").click();
  await choose(page, /^The region/);
  await pickMethod(page, "Transform", "Principal components");
  await runForm(page);
  await button(page, "Report to new sheets").click();
  await told(page, 'starting with "Summary"');
  expect(JSON.stringify((await sheet("Charts")).drawn)).toContain('"dataLabel":{"text":"Petal width"}');
});

test("data is read, a report with its model goes to sheets, and the model scores beside new records", async () => {
  const fresh = sheetOf("New cars", await exampleRows("new-cars"), { corner: "B3" });
  const { page, book, sheet, reopen } = await openPane(
    bookOf([sheetOf("Cars", await exampleRows("cars")), fresh], { name: "Cars.xlsx" }),
  );
  await button(page, "From Excel…").waitFor();
  await look(page, "welcome");
  await button(page, "From Excel…").click();
  await button(page, /^The region/).waitFor();
  await look(page, "choose");
  await choose(page, /^The region around the selection Cars!A1:\w601/);
  await page.getByText(/600 rows and .* of the sheet “Cars”/).waitFor();
  await look(page, "data");

  await page.getByText("Saved in this browser").waitFor();
  await reopen("?group=Predict");
  expect(await page.locator(".ribbon [aria-selected=true]").textContent()).toBe("Predict");
  await button(page.locator("#methods"), "Linear regression").click();
  await field(page, "target").selectOption("Price");
  await look(page, "form");
  await runForm(page);
  await look(page, "result");
  await button(page, "Report to new sheets").click();
  await told(page, 'starting with "Summary"');
  expect((await book()).selection.sheet).toBe("Summary");
  expect((await sheet("Charts")).drawn[0].series.items[0].y).toMatch(/^Chart data!/);
  expect(Object.values(entriesOf(await sheet("Summary")))).toContain("Cars.xlsx");

  await pickMethod(page, "Score", "Score new records");
  const fromExcel = (id) => button(page.locator(`.entry:has(#${id})`), "From Excel…").click();
  await fromExcel("option-model");
  await choose(page, "Model");
  await fromExcel("step-from");
  await page.evaluate("fakeExcel.book.selection = { sheet: 'New cars', address: 'C5' }; fakeExcel.onSelection()");
  await choose(page, /^The region around the selection New cars!B3/);
  await page.locator("#step-from option:checked", { hasText: "New cars" }).waitFor({ state: "attached" });
  await look(page, "score");
  await runForm(page);
  await button(page, "Write beside the data").click();
  await told(page, 'of the sheet "New cars"');

  // The project holds the cells, so the command line runs it to the same predictions.
  const cwd = scratch();
  writeFileSync(join(cwd, "cars.sheetminer"), (await downloaded(page, "Project", "Save project, with its data")).bytes);
  const { sections } = JSON.parse(sheetminer("run cars.sheetminer --json", { cwd }).stdout);
  const predicted = sections.findLast(({ id }) => id.endsWith("records")).rows.map((row) => row.predicted);
  const entries = entriesOf(await sheet("New cars"));
  expect(entries).toMatchObject(entriesOf(fresh));
  const added = Object.keys(entries).filter((address) => !fresh.cells[address]);
  const column = added.filter((address) => address[0] === added[0][0]).map((address) => entries[address]);
  expect(column).toEqual([expect.stringContaining("Predicted"), ...predicted.map((value) => expect.closeTo(value, 6))]);
});

test("gaps are filled only when asked and while the sheet is as it was read, and a closed pane leaves no half report", async () => {
  const rows = [
    ["Name", "Age"],
    ["=a", 30],
    ["b", null],
    ["c", 50],
    ["d", { value: "#N/A", formula: "=NA()", isError: true }],
  ];
  const people = sheetOf("People", rows, { tables: [{ name: "Staff", address: "A1:B5" }] });
  const { page, book, sheet, reopen } = await openPane(bookOf([people]));
  await button(page, "From Excel…").click();
  await choose(page, /^The table Staff/);
  await pickMethod(page, "Transform", "Missing values");
  await page.locator(".field:has(#option-treat)").locator("input").first().fill("mean");
  await runForm(page);

  const fill = async (answer) => {
    await button(page, "Fill the gaps in place…").click();
    await page.getByText('Fill 2 cells of the sheet "People" (B3 and B5)? That replaces 1 formula.').waitFor();
    if (answer === "Cancel") await look(page, "fill");
    await choose(page, answer);
  };
  await fill("Cancel");
  await page.evaluate("fakeExcel.book.sheets[0].cells.B4.value = 51");
  await fill("Fill them");
  await told(page, "has changed since it was read, first in B4");
  await page.evaluate("fakeExcel.book.sheets[0].cells.B4.value = 50");
  expect(entriesOf(await sheet("People"))).toEqual(entriesOf(people));
  await fill("Fill them");
  await told(page, "Filled 2 cells");
  expect(entriesOf(await sheet("People"))).toEqual({ ...entriesOf(people), B3: 40, B5: 40 });

  await page.evaluate(
    "fakeExcel.beforeSync = () => fakeExcel.book.sheets.length > 2 && new Promise(() => (window.isStuck = true)); 0",
  );
  await button(page, "Report to new sheets").click();
  await expect.poll(() => page.evaluate("window.isStuck"), { timeout: 90_000 }).toBe(true);
  await reopen();
  await page.getByText('Remove the unfinished sheets "Summary" and').waitFor();
  await choose(page, "Remove");
  expect((await book()).sheets.map(({ name }) => name)).toEqual(["People"]);

  await reopen("", { api: 8 });
  await page.getByText("This Excel is too old").waitFor();
  // office.js remembers its host for the session.
  await page.evaluate("sessionStorage.clear()");
  await reopen("", { isOutsideExcel: true });
  await page.getByText("works only inside Excel").waitFor();
  await page.addInitScript("CSS.supports = () => false");
  await reopen("", { isOutsideExcel: false, api: 13 });
  await page.getByText("update Microsoft Edge WebView2").waitFor();
});

test("another sheet is joined, and the shaped table goes to a sheet of its own", async () => {
  const { page, book, sheet } = await openPane(
    bookOf([sheetOf("Orders", orderRows()), sheetOf("Customers", customerRows(42))]),
  );
  await button(page, "From Excel…").click();
  await choose(page, /^The region/);
  await button(page, "Filter, sort or change Order").click();
  await look(page, "shape-menu");
  await button(page, "Filter…").click();
  await labelled(page, "Condition 1: column").selectOption("Status");
  await labelled(page, "Condition 1: comparison").selectOption("is none of");
  await page.getByRole("checkbox", { name: /^Cancelled/ }).check();
  await page.getByText("320 of 360 rows pass").scrollIntoViewIfNeeded();
  await look(page, "shape-filter");
  await runForm(page);

  await pickMethod(page, "Shape", "Look up");
  await button(page.locator(".entry:has(#option-with)"), "From Excel…").click();
  await choose(page, /^The sheet Customers/);
  await page.getByText("320 of 320 rows find a match").scrollIntoViewIfNeeded();
  await look(page, "shape-join");
  await runForm(page);
  await button(page, "Write beside the data").click();
  await told(page, "Wrote Region in G1:G361");
  const beside = entriesOf(await sheet("Orders"));
  expect([beside.G2, beside.C3, beside.G3]).toEqual([undefined, "C12", "North"]);

  await pickMethod(page, "Shape", /^Group/);
  await field(page, "by").locator("select").selectOption("Region");
  await labelled(page, "Summary 1: statistic").selectOption("A formula");
  await labelled(page, "Summary 1: name").fill("Sales");
  await labelled(page, "Summary 1: formula").clear();
  await labelled(page, "Summary 1: formula").pressSequentially("SUM([Units] * [pr");
  await page
    .getByRole("listbox")
    .getByRole("option", { name: /^Unit price/ })
    .waitFor();
  await look(page, "shape-formula");
  await page.keyboard.press("Tab");
  await page.keyboard.type(")");
  await runForm(page);
  await look(page, "shape-result");
  expect(await button(page, "Write beside the data").count()).toBe(0);
  await button(page, "Table to a new sheet").click();
  await told(page, '"Group by Region"');
  const regions = new Map(customerRows(42).map(([region, id]) => [id, region]));
  const { East, North, West } = salesBy(({ customer }) => regions.get(customer), orderRows());
  expect(Object.values(entriesOf(await sheet("Group by Region")))).toEqual([
    "Region",
    "Sales",
    "East",
    East,
    "North",
    North,
    "West",
    West,
  ]);
  expect((await book()).sheets).toHaveLength(3);
});
