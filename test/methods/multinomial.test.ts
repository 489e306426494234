import { describe, expect, test } from "vitest";
import { classify, score, tableToRecords } from "../../src/index.ts";
import { answersOf, cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { example, mapRecords } from "../support/tables.ts";

const R = answersOf("glm");
const byRow = (name) => R(name)[0].map((_, column) => R(name).map((row) => row[column]));
const [wine, loans, iris] = await Promise.all(["wine", "loans", "iris"].map(example));
const fit = (options, table = wine) =>
  classify.logistic(table, { target: "Cultivar", inputs: ["Alcohol", "Ash"], ...options });

describe("agrees with R's multinom", () => {
  const homes = {
    target: "Home",
    inputs: ["Default", "Late payments"],
    terms: ["Default*Late payments"],
    weight: "Age",
  };
  test.each([
    ["multinomial", {}, wine],
    ["weighted multinomial", homes, loans],
    ["multinomial without a constant", { inputs: ["Hue", "Ash"], constant: false }, wine],
  ])("%s", async (name, options, table) => {
    const { report } = await fit(options, table);
    expectClose(cellsAt(report, "coefficients", "estimate stdError"), byRow(name), 1e-5, 0);
    expect(warningText(report, "separation")).toBe("");
  });

  test("deviances, and a stored model's probabilities", async () => {
    const { report, model } = await fit();
    expectClose(cellsAt(report, "fit", "deviance nullDeviance"), R("multinomial deviances"));
    expect(valuesAt(report, "coefficients.class").join("")).toBe("BBBCCC");
    const scored = tableToRecords((await score(JSON.parse(JSON.stringify(model)), wine)).table);
    const probabilities = [0, 69, 149].map((row) =>
      ["A", "B", "C"].map((label) => scored[row][`Probability of ${label}`]),
    );
    expectClose(probabilities, byRow("multinomial probabilities"), 1e-5);
  });
});

test("a success class is set against the rest", async () => {
  const { model } = await fit({ success: "B" });
  expect([model.kind, model.target.classes.levels]).toEqual(["logistic", ["not B", "B"]]);
});

test("a dependent term keeps an empty row in each class", async () => {
  const { report } = await fit(
    { inputs: ["Alcohol", "Twice", "Ash"] },
    mapRecords(wine, (one) => ({ ...one, Twice: 2 * one.Alcohol })),
  );
  const estimates = valuesAt(report, "coefficients.estimate");
  expect([estimates[2], estimates[6]]).toEqual([null, null]);
  expectClose(estimates.filter(Boolean), R("multinomial")[0], 1e-5);
});

describe("separation is warned of", () => {
  test("a class that a number sets apart", async () => {
    const { report } = await classify.logistic(iris, { target: "Species" });
    expect(warningText(report, "separation")).toMatch(/^Partial separation.*Petal/);
    // The other two classes overlap, and R's glm of them alone has this deviance.
    expectClose(valuesAt(report, "fit.deviance"), R("overlapping species"), 1e-6);
  });

  test("all classes", async () => {
    expect(warningText((await fit({ inputs: undefined })).report, "separation")).toMatch(/^Complete separation/);
  });

  test("a category that lacks a class, whose other terms keep their tests", async () => {
    const shops = mapRecords(wine, (one, index) => ({
      ...one,
      Shop: index % 4 === 0 && one.Cultivar !== "C" ? "y" : "x",
    }));
    const { report } = await fit({ inputs: ["Alcohol", "Shop"] }, shops);
    expect(warningText(report, "separation")).toMatch(/Shop \(at y\).*for Shop_y \(C\)\./);
    expect(valuesAt(report, "coefficients.pValue").map((value) => value === null)).toEqual([
      false,
      false,
      false,
      false,
      false,
      true,
    ]);
  });
});

test("what needs two classes is refused", async () => {
  expect(await refusalOf(fit({ subsets: "forward" }))).toContain('--subsets needs two classes, and "Cultivar" has 3');
  expect(await refusalOf(fit({ diagnostics: true }))).toContain("Name one with --success");
});

test("an amount is not taken for classes", async () => {
  expect(await refusalOf(fit({ target: "Proline" }))).toMatch(/121 classes.*use one of the predict commands/);
});
