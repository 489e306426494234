import { expect, test } from "vitest";
import { cycles } from "../support/series.ts";
import { button, chooseFile, field, openRecipe, pickMethod, runForm, saved, section, settled } from "./workbench.ts";

const cars = { id: "data", input: "example:cars" };
const linear = (id, from, options) => ({ id, method: "predict linear", from, options });

test("Run all runs the forms that were edited, and until then later results say that they are behind", async () => {
  const page = await openRecipe([
    cars,
    { id: "parts", method: "partition standard", from: "data", options: { split: [60, 40] } },
    linear("fit", "parts", { target: "Price" }),
  ]);
  await section(page, "summary").getByText("On 240 validation rows").waitFor();
  await button(page, /^2 Standard/).click();
  await field(page, "split").fill("80,20");
  await button(page, /^3 Linear/).click();
  await page.getByText("Step 2 has changes that have not been run").waitFor();
  await button(page, "Run all").click();
  await page.getByText("All 3 steps are up to date.").waitFor();
  await section(page, "summary").getByText("On 120 validation rows").waitFor();
  expect(await page.getByText(/not been run|not run/).count()).toBe(0);

  await pickMethod(page, "Predict", "Regression tree");
  await field(page, "target").selectOption("");
  await button(page, /^1 Example/).click();
  await button(page, "Run all").click();
  await page.getByText("Step 4 cannot run.").waitFor();
  await page.locator("#option-target-fault", { hasText: "Target" }).waitFor();
});

test("gaps are filled for clustering, with the mode in a column that a later step takes for codes", async () => {
  const codes = [101, 101, 101, 205, 310, 420, 999, ""];
  const rows = Array.from({ length: 80 }, (_, at) => [codes[at % 8], at % 11 === 0 ? "" : 50 + (at % 7), at % 13]);
  const page = await openRecipe(
    [
      { id: "data", input: "stores.csv" },
      { id: "groups", method: "cluster kmeans", from: "data", options: { inputs: ["Store", "Area"] } },
      linear("fit", "groups", { target: "Sales", categorical: ["Store"] }),
    ],
    { "stores.csv": [["Store", "Area", "Sales"], ...rows].join("\n") },
  );
  await button(page, /^2 k-means/).click();
  await button(page, /^Fill gaps/).click();
  await button(page, /^2 Missing values/).click();
  await section(page, "summary").getByText("10 cells of Store with the mode 101").waitFor();
  await button(page, /^3 k-means/).click();
  await section(page, "summary").getByText("80 r").first().waitFor();
  expect(await page.getByText("left out:").count()).toBe(0);
});

test("filling is not offered for rows that lack the target", async () => {
  const rows = Array.from({ length: 40 }, (_, at) => [at % 9, at % 5 === 0 ? "" : at % 4, at % 8 === 0 ? "" : at % 13]);
  const page = await openRecipe(
    [{ id: "data", input: "a.csv" }, linear("fit", "data", { target: "Sales", inputs: ["Area"] })],
    { "a.csv": [["Area", "Unused", "Sales"], ...rows].join("\n") },
  );
  await page.getByText("5 rows left out").waitFor();
  await settled(page);
  expect(await button(page, /^Fill gaps/).count()).toBe(0);
});

const scoring = (map) => [
  cars,
  linear("byKm", "data", { target: "Price", inputs: ["KM"] }),
  linear("byBoth", "data", { target: "Price", inputs: ["Age", "KM"] }),
  { id: "new", input: "new.csv" },
  { id: "score", method: "score", from: "new", options: { model: "byBoth", map } },
];
const NEW_CARS = { "new.csv": "Months,KM\n12,20000\n40,61000\n" };

test("Score drops the pairs that fit another model or file no longer", async () => {
  const page = await openRecipe(scoring(["Age=Months"]), NEW_CARS);
  await section(page, "summary").getByText("scored 2 new records").waitFor();
  await field(page, "model").selectOption("byKm");
  await page.getByLabel("Column for Age").waitFor({ state: "detached" });
  await page.getByLabel("Column for KM").waitFor({ state: "attached" });
  await runForm(page);

  await button(page, "Undo").click();
  await chooseFile(page, button(page, "File for Data"), saved("other.csv", "Age,KM\n1,2\n3,4\n5,6\n"));
  await page.getByLabel("Column for Age").getByText("✓ Age").waitFor({ state: "attached" });
  await runForm(page);
  await section(page, "summary").getByText("scored 3 new records").waitFor();
});

test("pairs that a replaced file leaves behind are shown, and can be cleared", async () => {
  const page = await openRecipe(scoring(["Age=Months"]), NEW_CARS);
  await button(page, /^4 new/).click();
  await chooseFile(page, button(page, "Replace file…"), saved("other.csv", "Age,KM\n1,2\n3,4\n5,6\n"));
  await page.getByText("3 rows and 2 columns").waitFor();
  await button(page, /^5 Score/).click();
  await page.getByText("These pairs fit no longer: Age=Months.").waitFor();
  await button(page, "Clear them").click();
  await button(page, "Run").click();
  await section(page, "summary").getByText("scored 3 new records").waitFor();
});

test("one column that feeds two inputs is pointed out", async () => {
  const page = await openRecipe(scoring(["Age=KM"]), NEW_CARS);
  await page.getByText('The column "KM" feeds 2 inputs: "Age" and "KM".').waitFor();
});

test("no flag shows in the refusal of an earlier step, or in a notice", async () => {
  const page = await openRecipe([
    cars,
    { id: "fill", method: "transform missing", from: "data", options: {} },
    linear("fit", "fill", { target: "Price" }),
  ]);
  await page.locator(".problem", { hasText: "Treatment or Missing code is needed" }).waitFor();
  await button(page, "Project").click();
  await button(page, "All steps as one web page").click();
  await page.locator(".toast.error", { hasText: "Treatment or Missing code is needed" }).waitFor();
  expect(await page.locator(".app").innerText()).not.toMatch(/--\w/);
});

test("a learner is offered the use of rows with gaps, in a warning and in a refusal", async () => {
  const rows = Array.from({ length: 60 }, (_, at) => [at % 2 ? at % 9 : "", at % 2 ? "" : at % 7, at % 13]);
  const page = await openRecipe(
    [
      { id: "data", input: "a.csv" },
      linear("some", "data", { target: "Sales", inputs: ["Area"], categorical: ["Area"] }),
      linear("none", "data", { target: "Sales" }),
    ],
    { "a.csv": [["Area", "Staff", "Sales"], ...rows].join("\n") },
  );
  const fix = "Fix it (Rows with gaps: use)";
  await button(page.locator(".problem"), fix).click();
  await section(page, "coefficients").waitFor();

  await button(page, /^2 Linear/).click();
  await page.locator(".warnings").getByText("30 rows left out").waitFor();
  expect(await button(page, /^Fill gaps/).count()).toBe(0);
  await button(page, fix).click();
  await page.locator(".warnings").getByText("30 rows left out").waitFor({ state: "detached" });

  // The model has two inputs of each column with gaps, and asks for the column once.
  await button(page, /^3 Linear/).click();
  await pickMethod(page, "Score", "Score new records");
  await page.locator("#step-from").selectOption("data");
  await page.getByText("Every input has a column").waitFor();
  expect(await page.locator(".pairings tbody th").allTextContents()).toEqual(["Area", "Staff"]);
});

test("Score asks only for the columns that a tree uses", async () => {
  const page = await openRecipe(
    [
      cars,
      { id: "new", input: "new.csv" },
      { id: "tree", method: "predict tree", from: "data", options: { target: "Price", maxDepth: 1 } },
    ],
    { "new.csv": "Age,Owner\n12,a\n40,b\n" },
  );
  await pickMethod(page, "Score", "Score new records");
  await page.getByText("Every input has a column").waitFor();
  expect(await page.locator(".pairings tbody th").allTextContents()).toEqual(["Age"]);
});

test("the rarer of two classes is proposed as the success, unless one is 1, yes or true", async () => {
  const rows = Array.from({ length: 40 }, (_, at) =>
    at % 4 ? ["good", 2, 1, "Yes", at % 3] : ["bad", 4, 2, "No", at % 3],
  );
  const page = await openRecipe([{ id: "data", input: "a.csv" }], {
    "a.csv": [["Status", "Grade", "Code", "Paid", "Three"], ...rows].join("\n"),
  });
  await pickMethod(page, "Classify", "Classification tree");
  for (const [target, success] of Object.entries({ Status: "bad", Code: "", Grade: "4", Paid: "", Three: "" })) {
    await field(page, "target").selectOption(target);
    expect([target, await field(page, "success").inputValue()]).toEqual([target, success]);
    expect(await field(page, "success").isVisible()).toBe(target !== "Three");
  }
});

test.each([
  ["predict compare", "example:cars", { target: "Price", inputs: ["Age", "KM"], split: [60, 40] }, "Max depth: "],
  ["forecast compare", "example:airline", { value: "Passengers", period: 2, train: 30 }, "Window: 1"],
])("the leaderboard of %s names settings by their fields", async (method, input, options, setting) => {
  const page = await openRecipe([
    { id: "data", input },
    { id: "compare", method, from: "data", options },
  ]);
  await section(page, "leaderboard").getByText(setting).first().waitFor();
  expect(await section(page, "leaderboard").innerText()).not.toMatch(/--\w/);
});

test("an opened subset keeps its terms when the search lists others", async () => {
  const options = { target: "Price", inputs: ["Age", "KM", "HP"], subsets: "exhaustive" };
  const page = await openRecipe([cars, linear("fit", "data", options)]);
  await button(section(page, "subsets"), "Open 2 as a model").click();
  await section(page, "summary").getByText("is subset 2").waitFor();
  const coefficients = await section(page, "coefficients").innerText();
  await page.locator("summary", { hasText: "Subsets" }).click();
  await field(page, "best").fill("3");
  await runForm(page);
  await section(page, "summary").getByText("is subset 4").waitFor();
  expect(await section(page, "coefficients").innerText()).toBe(coefficients);
});

test("a model that a forecast comparison's winner tried opens on the same partition", async () => {
  const page = await openRecipe(
    [
      { id: "data", input: "a.csv" },
      {
        id: "compare",
        method: "forecast compare",
        from: "data",
        options: { value: "Level", holdBack: 75, horizon: 1 },
      },
    ],
    { "a.csv": ["Level", ...cycles()].join("\n") },
  );
  await section(page, "candidates").waitFor();
  expect(await page.locator(".results").innerText()).not.toMatch(/--\w/);
  await button(section(page, "candidates"), /^Open/).first().click();
  await button(page, /^3 ARIMA Level/).waitFor();
  expect(await field(page, "holdBack").inputValue()).toBe("75");
});
