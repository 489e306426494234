import { describe, expect, test } from "vitest";
import { classify, predict, score, sectionRows, tableFromRecords, tableToRecords } from "../../src/index.ts";
import { Random } from "../../src/numeric/random.ts";
import { answersOf, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { columnValues, example, firstRows, mapRecords } from "../support/tables.ts";

const R = answersOf("glm");
const [cars, loans, wine, iris] = await Promise.all(["cars", "loans", "wine", "iris"].map(example));
const price = (options, table = cars) =>
  predict.linear(table, { target: "Price", inputs: ["Age", "KM", "Fuel", "HP", "Doors"], ...options });
const defaults = (options, table = loans) =>
  classify.logistic(table, { target: "Default", inputs: ["Credit score", "Late payments", "Home", "Age"], ...options });
const cultivar = (options) => classify.logistic(wine, { target: "Cultivar", ...options });
const wide = (options) => predict.linear(firstRows(wine, 9), { target: "Alcohol", exclude: ["Cultivar"], ...options });

describe("agrees with R's glmnet", () => {
  test.each([
    ["lasso", price, { penalty: "lasso", lambda: 100 }],
    ["ridge", price, { penalty: "ridge", lambda: 500 }],
    ["elastic net", price, { penalty: "elastic-net", mix: 0.3, lambda: 300 }],
    ["weighted lasso", price, { penalty: "lasso", lambda: 100, weight: "Doors" }],
    ["no constant", price, { penalty: "elastic-net", lambda: 200, constant: false, inputs: ["Age", "KM", "HP"] }],
    ["lasso with terms", price, { penalty: "lasso", lambda: 20, inputs: ["Age", "Fuel"], terms: ["Age^2,Age*Fuel"] }],
    ["wide lasso", wide, { penalty: "lasso", lambda: 0.01 }],
    ["logistic lasso", defaults, { penalty: "lasso", lambda: 0.01 }],
    ["logistic ridge", defaults, { penalty: "ridge", lambda: 0.05 }],
    ["weighted logistic net", defaults, { penalty: "elastic-net", lambda: 0.02, weight: "Age" }],
    ["multinomial lasso", cultivar, { penalty: "lasso", lambda: 0.02 }],
    ["multinomial ridge", cultivar, { penalty: "ridge", lambda: 0.05 }],
  ])("%s", async (name, fit, options) => {
    const { report } = await fit(options);
    expectClose(valuesAt(report, "coefficients.estimate"), R(name), 1e-5, 0);
    expect(warningText(report, "not-converged")).toBe("");
  });

  test.each([
    ["curve", price, cars, [1000, 100, 10]],
    ["logistic curve", defaults, loans, [0.1, 0.01, 0.001]],
  ])("the %s of cv.glmnet, on the user's folds", async (name, fit, table, lambdas) => {
    const dealt = mapRecords(table, (record, index) => ({ ...record, Fold: index % 5 }));
    const { report } = await fit({ penalty: "lasso", foldColumn: "Fold" }, dealt);
    const path = sectionRows(report, "path");
    expectClose(
      lambdas.map((wanted) => path.find(({ lambda }) => lambda === wanted).deviance),
      R(name),
      1e-3,
    );
    expect(valuesAt(report, "fit.lambda")).toEqual([path.toSorted((a, b) => a.deviance - b.deviance)[0].lambda]);
  });
});

test.each([price, defaults, cultivar])("the lambda that was chosen gives the same model again", async (fit) => {
  const { report, model } = await fit({ penalty: "elastic-net" });
  expect((await fit({ penalty: "elastic-net", lambda: valuesAt(report, "fit.lambda")[0] })).model).toEqual(model);
  expect(report.sections.map(({ id }) => id)).toEqual(expect.arrayContaining(["pathChart", "lambdaChart"]));
});

test("it gives no tests or intervals, and scoring asks only for the inputs that were kept", async () => {
  const { report, model, table } = await price({ penalty: "lasso", lambda: 2000 });
  expect(Object.keys(sectionRows(report, "coefficients")[0])).toEqual(["term", "estimate", "standardized"]);
  expect([model.format, model.inputs.map(({ name }) => name)]).toEqual([2, ["Age", "KM"]]);
  const scored = await score(
    JSON.parse(JSON.stringify(model)),
    mapRecords(cars, ({ Age, KM }) => ({ Age, KM })),
  );
  expect(Object.keys(tableToRecords(scored.table)[0])).toEqual(["Age", "KM", "Predicted Price", "Note"]);
  expect(columnValues(scored.table, "Predicted Price")).toEqual(columnValues(table, "Predicted Price"));
});

test("a penalty that keeps nothing predicts the mean, and says so", async () => {
  const { report, model } = await price({ penalty: "lasso", lambda: 1e6 });
  expect(warningText(report, "no-terms-kept")).toContain("Lower --lambda");
  const mean = columnValues(cars, "Price").reduce((total, value) => total + value) / cars.rowCount;
  expectClose(columnValues((await score(model, firstRows(cars, 2))).table, "Predicted Price"), [mean, mean]);
});

describe.each(["lasso", "ridge", "elastic-net"])("%s fits what least squares cannot", (penalty) => {
  test("a column used twice, and a constant one", async () => {
    const twice = mapRecords(cars, (car) => ({ ...car, Months: car.Age, Wheels: 4 }));
    const { report, metrics } = await price({ penalty, inputs: ["Age", "Months", "Wheels", "KM"] }, twice);
    const plain = await price({ inputs: ["Age", "KM"] });
    expectClose(metrics.training.rmse, plain.metrics.training.rmse, 0.002);
    expect(warningText(report, "not-converged")).toBe("");
  });

  test("separated classes", async () => {
    for (const success of ["setosa", undefined]) {
      const { report, metrics } = await classify.logistic(iris, { target: "Species", success, penalty });
      expect(metrics.training.errorRate).toBeLessThan(0.03);
      expect(report.warnings.map(({ code }) => code)).not.toContain("not-converged");
    }
  });
});

test("among more inputs than rows, the lasso finds the few that matter", async () => {
  const random = new Random(3);
  const records = Array.from({ length: 60 }, () => {
    const inputs = Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`x${at}`, random.uniform()]));
    return { ...inputs, y: 5 * inputs.x3 - 4 * inputs.x70 + 0.2 * random.uniform() };
  });
  const { report } = await predict.linear(tableFromRecords(records), { target: "y", penalty: "lasso" });
  const large = sectionRows(report, "coefficients").filter(({ standardized }) => Math.abs(standardized) > 0.1);
  expect(large.map(({ term }) => term)).toEqual(["x3", "x70"]);
});

test("what does not hold under a penalty is refused, or pointed out", async () => {
  const { report } = await price({ penalty: "ridge", lambda: 1, confidence: 0.8 });
  expect(warningText(report, "option-unused")).toBe("--confidence has no effect with --penalty.");
  expect(await refusalOf(price({ penalty: "ridge", diagnostics: true }))).toContain("--diagnostics does not work with");
  expect(await refusalOf(price({ penalty: "ridge", subsets: "forward" }))).toContain("--subsets does not work with");
  expect(await refusalOf(price({ penalty: "ridge", lambda: 0 }))).toContain("a number above 0, or auto");
});
