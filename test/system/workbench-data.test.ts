import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, sheetminer } from "../support/command.ts";
import { workbook } from "../support/workbooks.ts";
import {
  button,
  chooseFile,
  expectAccessible,
  field,
  openExample,
  openWorkbench,
  paste,
  pickMethod,
  runForm,
  section,
  settled,
} from "./workbench.ts";

test("the command for pasted cells comes with the file that it reads", async () => {
  const cwd = scratch();
  const page = await openWorkbench();
  await paste(page, "Size\tPrice\n1\t3\n2\t5\n3\t8\n4\t9\n");
  await pickMethod(page, "Predict", "Linear regression");
  await field(page, "target").selectOption("Price");
  await field(page, "split").fill("");
  await runForm(page);
  await button(page, "Copy command").click();
  await button(page, "Save Pasted cells.txt").waitFor();
  await expectAccessible(page);
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save Pasted cells.txt").click()]);
  await download.saveAs(join(cwd, download.suggestedFilename()));
  const line = await page.evaluate("navigator.clipboard.readText()");
  expect(sheetminer(line.replace(/^sheetminer /, ""), { cwd }).stdout).toContain("Linear regression of Price");
});

test("a forecast starts with its table's one column of dates, and does without it if told to", async () => {
  const page = await openWorkbench();
  await openExample(page, "airline");
  await pickMethod(page, "Forecast", "Holt-Winters");
  await expect.poll(() => field(page, "time").inputValue(), { timeout: 90_000 }).toBe("Month");
  await field(page, "value").selectOption("Passengers");
  await runForm(page);
  await section(page, "forecast").getByText("1961-01-01").waitFor();

  await field(page, "time").selectOption("");
  await pickMethod(page, "Forecast", "Moving average");
  await settled(page);
  expect(await field(page, "time").inputValue()).toBe("");
});

test("of two columns of dates, a forecast starts with neither", async () => {
  const page = await openWorkbench();
  await paste(page, "Ordered\tSent\tUnits\n2024-01-01\t2024-01-05\t3\n2024-02-01\t2024-02-07\t4\n");
  await pickMethod(page, "Forecast", "Moving average");
  await field(page, "value").selectOption("Units");
  await settled(page);
  expect(await field(page, "time").inputValue()).toBe("");
});

test("another file is read whole, and without a sheet if it has none", async () => {
  const cwd = scratch();
  const rows = [["Size", "Price"], ...[1, 2, 3, 4].map((size) => [size, 2 * size])];
  writeFileSync(join(cwd, "march.xlsx"), workbook({ Costs: rows.slice(0, 2), Sales: rows.slice(0, 4) }));
  writeFileSync(join(cwd, "april.csv"), rows.join("\n"));
  const page = await openWorkbench();
  await chooseFile(page, button(page, "Open a file…").first(), join(cwd, "march.xlsx"));
  await page.locator("select#option-sheet").selectOption("Sales");
  await field(page, "range").fill("A1:B3");
  await page.getByText("2 rows and 2 columns").waitFor();
  await chooseFile(page, button(page, "Replace file…"), join(cwd, "april.csv"));
  await page.getByText("The range A1:B3 was cleared").waitFor();
  await page.getByText("4 rows and 2 columns").waitFor();
  expect(await field(page, "sheet").count()).toBe(0);
});
