import { expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { predict, score, tableFromRecords } from "../../src/index.ts";
import { Random } from "../../src/numeric/random.ts";
import { answersOf, cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { columnValues, csv, example, mapRecords, warningCodes } from "../support/tables.ts";

const R = answersOf("folds");
const cars = mapRecords(await example("cars"), (car, at) => ({ ...car, Fold: at % 4 }));
const options = { target: "Price", inputs: ["Age", "KM"], logTarget: true };

test("a linear model has R's coefficients, and predictions, bounds and errors in the original units", async () => {
  const fit = await predict.linear(cars, { ...options, detail: true, foldColumn: "Fold" });
  const firstRows = (keys) => cellsAt(fit.report, "records", keys).slice(0, 3);
  expectClose(fit.model.target.log.smearing, R("smearing"));
  expectClose(valuesAt(fit.report, "coefficients.estimate"), R("log coefficients"));
  expectClose(fit.metrics.training.rmse, R("log rmse"));
  expectClose(firstRows("predictionLower predictionUpper"), R("log prediction bounds"));
  expectClose(firstRows("confidenceLower confidenceUpper"), R("log confidence bounds"));
  expectClose(valuesAt(fit.report, "crossValidation.rmse"), R("log folds"));
  expect(fit.report.title).toBe("Linear regression of log(Price)");
  const marked = fit.report.sections.filter(({ caption }) => caption?.includes("log(Price)")).map(({ id }) => id);
  expect(marked).toContain("coefficients");
  expect(marked).not.toContain("performance");
});

test.each(["linear", "tree", "forest", "knn"])("a stored %s model scores as its report predicts", async (name) => {
  const { model, table } = await predict[name](cars, options);
  expect(model).toMatchObject({ format: 2, target: { name: "Price" } });
  const scored = await score(JSON.parse(JSON.stringify(model)), cars);
  expect(columnValues(scored.table, "Predicted Price")).toEqual(columnValues(table, "Predicted Price"));
});

test("a model that fits its own rows exactly gets its smearing factor from held-out ones", async () => {
  const random = new Random(3);
  const table = tableFromRecords(range(1500).map(() => ({ x: random.uniform(), y: Math.exp(0.5 * random.normal()) })));
  const { model } = await predict.knn(table, { target: "y", k: 1, logTarget: true });
  // Two rows' logarithms differ with a variance of 0.5, and the mean of e to such a normal value is e^0.25.
  expectClose(model.target.log.smearing, Math.exp(0.25), 0.08);
});

test("a target of zero or less is refused, with its cells", async () => {
  const table = await csv("x,y", "1,5", "2,0", "3,7", "4,-1", "5,9");
  expect(await refusalOf(predict.linear(table, { target: "y", logTarget: true }))).toMatch(
    /"y" is zero or negative in B3 and B5/,
  );
});

test("negative predictions get a warning only where the target is always positive", async () => {
  const fit = async (shift) => {
    const table = tableFromRecords(range(40).map((at) => ({ x: at % 20, y: 1.5 ** (at % 20) - shift })));
    return (await predict.linear(table, { target: "y" })).report;
  };
  expect(warningText(await fit(0), "negative-predictions")).toMatch(/negative value for \d+ rows.*--log-target/);
  expect(warningCodes(await fit(1))).not.toContain("negative-predictions");
});
