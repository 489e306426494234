import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseTable, tableToRecords } from "../../src/index.ts";
import { writeTable } from "../../src/node/index.ts";
import { scratch, sheetminer } from "../support/command.ts";
import { expectClose } from "../support/reports.ts";
import { FORMULA, MARKUP } from "../support/sample-reports.ts";
import { columnValues, example, mapRecords } from "../support/tables.ts";
import {
  button,
  chooseFile,
  downloaded,
  expectAccessible,
  field,
  fromMenu,
  openExample,
  openWorkbench,
  paste,
  pickMethod,
  runForm,
  section,
  serve,
  settled,
  stepTitles,
} from "./workbench.ts";

test("open, clean, partition, fit, compare, score, download, reload", async () => {
  const cwd = scratch();
  const gappy = mapRecords(await example("cars"), (car, at) => ({ ...car, KM: at % 20 === 0 ? null : car.KM }));
  const fresh = mapRecords(await example("new-cars"), ({ Age, KM, ...car }, at) => ({
    ...car,
    Months: Age,
    KM: at === 0 ? null : KM,
  }));
  await writeTable(join(cwd, "cars.csv"), gappy);
  await writeTable(join(cwd, "new.csv"), fresh);
  const page = await openWorkbench();
  await expectAccessible(page);

  await chooseFile(page, button(page, "Open a file…").first(), join(cwd, "cars.csv"));
  await page.getByRole("columnheader").getByText("30 missing").waitFor();
  await expectAccessible(page);

  await pickMethod(page, "Transform", "Missing values");
  await page.getByLabel("Treatment 1: column").selectOption("KM");
  await page.getByLabel("Treatment 1", { exact: true }).fill("median");
  await runForm(page);
  await pickMethod(page, "Partition", "Standard partition");
  await runForm(page);

  await pickMethod(page, "Predict", "Linear regression");
  await button(page, "Run").click();
  await page.locator("#option-target-fault", { hasText: "Target is needed." }).waitFor();
  await field(page, "target").selectOption("Price");
  await runForm(page);
  await section(page, "summary").getByText("On 240 validation rows").waitFor();
  await section(page, "coefficients").getByRole("button", { name: "Estimate" }).click();
  await section(page, "coefficients").locator("tbody tr:last-child:not(.awaited)", { hasText: "Intercept" }).waitFor();
  await button(page, "Copy table: Performance").click();
  await page.getByText("Copied 2 rows").waitFor();
  expect(await page.evaluate("navigator.clipboard.readText()")).toMatch(
    /^Partition\tRows.*\r?\ntraining\t360\t\d+\.\d{4}/,
  );
  await button(page, "Dark theme").click();
  await expectAccessible(page);

  await pickMethod(page, "Predict", "Compare methods");
  await page.evaluate(`new MutationObserver(() => {
    window.leaderboard = document.querySelector(".toast.progress .interim tbody")?.textContent ?? window.leaderboard;
  }).observe(document.querySelector(".status"), { childList: true, subtree: true })`);
  await runForm(page);
  expect(await page.evaluate("window.leaderboard")).toMatch(/linear.*\d/i);
  await button(page, "Open tree as a model").click();
  await page.getByRole("heading", { name: "Regression tree of Price" }).waitFor();

  await pickMethod(page, "Score", "Score new records");
  await chooseFile(page, button(page, "File for Data"), join(cwd, "new.csv"));
  await page.locator(".pairings").getByLabel("Column for Age").selectOption("Months");
  await page.getByText("Every input has a column").waitFor();
  await expectAccessible(page);
  await runForm(page);
  await expectAccessible(page);
  const scored = await parseTable((await downloaded(page, "Download", "Data as CSV")).bytes);
  // The first car has no KM: the model carries the fill.
  expect(columnValues(scored, "Predicted Price").filter((price) => price > 0)).toHaveLength(12);

  const titles = await stepTitles(page);
  expect(titles).toHaveLength(8);
  for (const item of [
    "Save project, with its data",
    "Save recipe",
    "All steps as one workbook",
    "All steps as one web page",
  ]) {
    const { name, bytes } = await downloaded(page, "Project", item);
    writeFileSync(join(cwd, name), bytes);
  }
  for (const line of ["run cars-recipe.json --json", "run cars.sheetminer --json"]) {
    const { rows } = JSON.parse(sheetminer(line, { cwd }).stdout).sections.find(({ id }) => id === "score/records");
    expectClose(
      rows.map(({ predicted }) => predicted),
      columnValues(scored, "Predicted Price"),
    );
  }
  expect(sheetminer("inspect cars-report.xlsx", { cwd }).status).toBe(0);

  await page.getByText("Saved in this browser").waitFor();
  await page.reload();
  await section(page, "summary").getByText("scored 12 new records").waitFor();
  expect(await stepTitles(page)).toEqual(titles);

  await fromMenu(page, "Project", "New or recent project");
  await button(page, /^cars 8 steps/).waitFor();
  await chooseFile(page, button(page, "Open a file…").last(), join(cwd, "cars.sheetminer"));
  await section(page, "summary").getByText("scored 12 new records").waitFor();
  expect(await stepTitles(page)).toEqual(titles);
}, 600_000);

test("the preview changes how cells are read, and a warning offers its fix", async () => {
  const page = await openWorkbench();
  await paste(page, "Day\tZip\n01/02/2024\t1234\n05/03/2024\t5678\n07/08/2024\t910\n");
  await page.getByRole("gridcell", { name: "2024-01-02" }).waitFor();
  await button(page, "Fix it (Date order: dmy)").click();
  await page.getByRole("gridcell", { name: "2024-02-01" }).waitFor();
  await page.getByLabel("Type of Zip").selectOption("text");
  await page.getByRole("columnheader").getByText("3 distinct").waitFor();
  await field(page, "range").fill("A1:B3");
  await page.getByText("2 rows and 2 columns").waitFor();
  await field(page, "range").fill("nonsense");
  await page.locator("#option-range-fault", { hasText: "must be cells such as" }).waitFor();
});

test("steps can be edited, removed, undone and run on another file", async () => {
  const cwd = scratch();
  const page = await openWorkbench();
  await openExample(page, "customers");
  await pickMethod(page, "Classify", "Logistic regression");
  await field(page, "target").selectOption("Responded");
  await field(page, "split").fill("");
  await runForm(page);
  await button(page, "Fix it (Split: 60,40)").click();
  await section(page, "performance").getByText("validation").waitFor();
  await button(page, /^1 Example/).click();
  await pickMethod(page, "Transform", "Missing values");
  await page.getByLabel("Treatment 1", { exact: true }).fill("median,mode");
  await runForm(page);
  await button(page, /^2 Logistic/).click();
  await page.locator("#step-from").selectOption("missing");
  await runForm(page);
  await section(page, "summary").getByText("On 400 validation rows").waitFor();
  expect(await stepTitles(page)).toEqual(["Example: customers", "Missing values", "Logistic regression"]);

  await button(page, "Remove step 1").click({ force: true });
  await button(page, "Open a file…").last().waitFor();
  await page.keyboard.press("Control+z");
  await button(page, "Remove step 2").click({ force: true });
  expect(await stepTitles(page)).toEqual(["Example: customers", "Logistic regression"]);
  await button(page, "Undo").click();
  await button(page, "Redo").click();
  await button(page, "Undo").click();
  expect(await stepTitles(page)).toHaveLength(3);

  await writeTable(
    join(cwd, "half.csv"),
    mapRecords(await example("customers"), (one, at) => (at < 500 ? one : null)),
  );
  await button(page, /^1 Example/).click();
  await chooseFile(page, button(page, "Replace file…"), join(cwd, "half.csv"));
  await page.getByText("500 rows").waitFor();
  await button(page, /^3 Logistic/).click();
  await section(page, "summary").getByText("On 200 validation rows").waitFor();
});

test("long work shows progress, can be cancelled, and leaves its form", async () => {
  const page = await openWorkbench();
  await openExample(page, "loans");
  await pickMethod(page, "Classify", "Neural network");
  await field(page, "target").selectOption("Default");
  await page.locator("summary", { hasText: "Training" }).click();
  await field(page, "epochs").fill("100000");
  await button(page, "Run").click();
  await page.getByRole("progressbar", { name: "Training the network" }).waitFor();
  // Another method leaves it running.
  await pickMethod(page, "Classify", "Naive Bayes");
  await button(page, /^2 Neural network running/).click();
  await button(page, "Cancel").click();
  await settled(page);

  await page.getByText("Saved in this browser").waitFor();
  await page.reload();
  await page.locator("summary", { hasText: "Training" }).click();
  expect(await field(page, "epochs").inputValue()).toBe("100000");
  await field(page, "epochs").fill("2");
  await runForm(page);
});

test("markup and formulas in headers and cells stay text", async () => {
  const page = await openWorkbench();
  const image = '<img src=x onerror="document.title=1">';
  const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
  const rows = Array.from({ length: 40 }, (_, row) =>
    [quoted(row % 3 === 0 ? image : FORMULA), (row % 3) + row / 100, row % 5].join("\t"),
  );
  await paste(page, [[quoted(MARKUP), quoted(image), "__proto__"].join("\t"), ...rows].join("\n"));
  await page.getByRole("gridcell", { name: image }).first().waitFor();
  await button(page, /^Copy table/).click();
  await page.getByText("Copied 40 rows").waitFor();
  expect(await page.evaluate("navigator.clipboard.readText()")).toContain(`\t'${FORMULA}\t`);

  await pickMethod(page, "Classify", "Classification tree");
  await field(page, "target").selectOption(MARKUP);
  await runForm(page);
  await page.getByRole("heading", { name: `Classification tree of ${MARKUP}` }).waitFor();
  expect([await page.title(), await page.locator("#root script, img[onerror]").count()]).toEqual(["Sheetminer", 0]);
  const table = await parseTable((await downloaded(page, "Download", "Data as CSV")).bytes);
  expect(tableToRecords(table)[0][MARKUP]).toBe(image);
  expect((await downloaded(page, "Download", "Report as a workbook")).bytes.includes("media/image")).toBe(true);
});

test("the grid scrolls to the last of a million rows", async () => {
  const path = join(scratch(), "long.csv");
  writeFileSync(path, `n,half\n${Array.from({ length: 1e6 }, (_, row) => `${row * 3},${row % 2}`).join("\n")}`);
  const page = await openWorkbench(await serve([path]));
  await page.getByRole("gridcell", { name: "3", exact: true }).first().click();
  await page.keyboard.press("Control+End");
  await page.getByRole("gridcell", { name: "2999997" }).waitFor();
  expect(await page.getByRole("row").count()).toBeLessThan(50);
});

test("forms outlast fixes and undo, and give way to a partition", async () => {
  const page = await openWorkbench();
  await openExample(page, "cars");
  await pickMethod(page, "Partition", "Standard partition");
  await runForm(page);
  await pickMethod(page, "Cluster", "k-means");
  expect(await field(page, "normalize").isChecked()).toBe(true);
  await field(page, "normalize").uncheck();
  await runForm(page);
  await field(page, "clusters").fill("4");
  await button(page, "Fix it (Tick Normalize)").click();
  await section(page, "summary").getByText("into 4 clusters").waitFor();

  await button(page, /^1 Example/).click();
  await pickMethod(page, "Predict", "Linear regression");
  expect(await field(page, "split").inputValue()).toBe("60,40");
  await page.locator("#step-from").selectOption("standard");
  expect(await field(page, "split").inputValue()).toBe("");
  await button(page, "Undo").click();
  await button(page, "Undo").click();
  expect((await stepTitles(page)).slice(2).toSorted()).toEqual(["Linear regression", "k-means"]);
});
