import { describe, expect, test } from "vitest";
import { classify, score } from "../../src/index.ts";
import { answersOf, cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { example, inSets, mapRecords } from "../support/tables.ts";

const R = answersOf("regression");
const byRow = (name) => R(name)[0].map((_, column) => R(name).map((row) => row[column]));
const [loans, iris] = [inSets(await example("loans")), await example("iris")];
const fit = (options, table = loans) => classify.logistic(table, { target: "Default", ...options });
const changed = (change) => mapRecords(loans, (loan, index) => ({ ...loan, ...change(loan, index) }));

describe("agrees with R's glm", () => {
  test.each([
    ["logistic", {}],
    ["weighted logistic", { weight: "Age" }],
    ["logistic with no constant", { constant: false }],
  ])("%s", async (name, options) => {
    const { report } = await fit({ ...options, diagnostics: true });
    expectClose(
      cellsAt(report, "coefficients", "estimate stdError statistic pValue lower upper oddsRatio"),
      byRow(`${name} coefficients`),
      1e-7,
      0,
    );
    expectClose(cellsAt(report, "fit", "deviance nullDeviance rSquared residualDf"), R(`${name} fit`));
    const influence = cellsAt(
      report,
      "influence",
      "residual pearsonResidual devianceResidual standardized leverage cooksDistance",
    );
    expectClose(
      [0, 1, 49, 199, 359].map((row) => influence[row]),
      byRow(`${name} influence`),
      1e-8,
    );
  });

  test("errors at a cutoff, and pROC's area", async () => {
    const { report } = await fit({ cutoff: 0.3 });
    expectClose(cellsAt(report, "performance", "n errors sensitivity specificity precision auc"), byRow("classes"));
  });

  test.each([
    ["probabilities", {}],
    ["corrected", { originalRate: 0.02 }],
  ])("%s of new records", async (name, options) => {
    const { report } = await score((await fit(options)).model, await example("new-loans"));
    expectClose(valuesAt(report, "records.probability"), R(name), 1e-8);
    expectClose(
      valuesAt(report, "records.logOdds"),
      R(name).map((p) => Math.log(p / (1 - p))),
      1e-8,
    );
  });

  test.each(["exhaustive", "replacement"])("%s subsets", async (subsets) => {
    const { report } = await fit({ subsets, inputs: ["Age", "Income", "Amount", "Credit score", "Late payments"] });
    expectClose(cellsAt(report, "subsets", "deviance rss cp probability"), byRow("logistic subsets"), 1e-7, 0);
  });
});

describe("separation", () => {
  test("a category with one class only is named, and has no p-value", async () => {
    const { report } = await fit(
      { inputs: ["Age", "Fraud"] },
      changed((loan, index) => ({ Fraud: loan.Default && index % 4 === 0 })),
    );
    expect(warningText(report, "separation")).toMatch(/^Partial .*Fraud/);
    expect(valuesAt(report, "coefficients.pValue").map((p) => p === null)).toEqual([false, false, true]);
  });

  test("so is an input that divides the classes", async () => {
    const { report } = await fit({ target: "Species", success: "setosa", inputs: ["Petal length"] }, iris);
    expect([warningText(report, "separation"), valuesAt(report, "performance.errors")]).toEqual([
      expect.stringMatching(/^Complete .*Petal length/),
      [0],
    ]);
  });

  test("classes that nearly divide give no such warning", async () => {
    expect(warningText((await fit({ target: "Species", success: "virginica" }, iris)).report, "separation")).toBe("");
  });
});

test("a class keeps its cell's type, and the misclassified are marked", async () => {
  const { report } = await fit(
    { detail: true },
    changed((loan) => ({ Default: Number(loan.Default) })),
  );
  const records = cellsAt(report, "records", "actual predicted misclassified");
  expect(new Set(records.flatMap(([actual, predicted]) => [actual, predicted]))).toEqual(new Set([0, 1]));
  expect(records.filter(([actual, predicted, isMarked]) => isMarked !== (actual !== predicted))).toEqual([]);
});

test("a class that training lacks counts as errors", async () => {
  const { report } = await fit(
    {},
    changed((loan, index) => ({ Default: index === 3 ? "lost" : loan.Default ? "bad" : "good" })),
  );
  expect(warningText(report, "class-not-in-training")).toContain('"lost"');
  expect(cellsAt(report, "confusion", "partition actual errors")).toContainEqual(["validation", "lost", 1]);
});

test("a fit that is cut short says so", async () => {
  expect(warningText((await fit({ iterations: 2 })).report, "not-converged")).toContain("--iterations");
});

test("one class and an unknown class are refused", async () => {
  expect(
    await refusalOf(
      fit(
        {},
        changed(() => ({ Default: "no" })),
      ),
    ),
  ).toContain("only one class");
  expect(await refusalOf(fit({ target: "Species", success: "setsa" }, iris))).toContain('Did you mean "setosa"');
});
