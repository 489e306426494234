import { describe, expect, test } from "vitest";
import { forecastSmoother } from "../../src/algorithms/series/smoothing.ts";
import { tableToRecords } from "../../src/index.ts";
import { cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { forecast, months, R, seriesTable, summaryOf } from "../support/series.ts";

const AIR = R("AirPassengers");

/** A form of Holt-Winters smoothing, started from its first season, or a command. */
const smooth = (name, values, { period, ...options }) =>
  name.includes("exponential")
    ? forecast(name, values, options)
    : forecast("holt-winters", values, { ...options, period, form: name, start: "first-season" });

describe("agrees with R's HoltWinters", () => {
  test.each(["exponential", "double-exponential", "multiplicative", "additive", "no-trend"])("%s", async (name) => {
    const { report } = await smooth(name, R("UKgas"), { period: 4, horizon: 26 });
    expectClose(valuesAt(report, "fitted.fitted"), R(`${name} fitted`));
    expectClose(valuesAt(report, "forecast.forecast"), R(`${name} forecast`));
    expectClose(cellsAt(report, "performance", "mse mad mape"), R(`${name} errors`));
  });

  test.each(["exponential", "double-exponential", "additive", "no-trend"])("intervals of %s", async (name) => {
    const { report } = await smooth(name, R("UKgas"), { period: 4, horizon: 26 });
    const reaches = cellsAt(report, "forecast", "forecast lower upper").map(([middle, lower, upper]) => [
      middle - lower,
      upper - middle,
    ]);
    expectClose(
      reaches,
      R(`${name} reach`).map((reach) => [reach, reach]),
    );
  });

  test.each([
    ["exponential", "Nile"],
    ["double-exponential", "BJsales"],
    ["multiplicative", "AirPassengers"],
    ["additive", "co2"],
  ])("--optimize does as well for %s", async (name, series) => {
    const { report } = await smooth(name, R(series), { period: 12, optimize: true });
    const ratio = valuesAt(report, "performance.mse")[0] / R(`least ${name}`)[0];
    expect(ratio).toBeLessThan(1 + 1e-8);
    expect(ratio).toBeGreaterThan(0.999);
  });
});

test("multiplicative intervals follow Chatfield and Yar's sum, term by term", () => {
  const [alpha, beta, gamma, factors] = [0.3, 0.2, 0.4, [0.7, 1.4, 0.9]];
  const season = { gamma, form: "multiplicative", values: factors };
  const { variances } = forecastSmoother({ level: { alpha, value: 50 }, trend: { beta, value: 1 }, season }, 10);
  const weight = (age) => (age === 0 ? 1 : alpha * (1 + age * beta) + (age % 3 === 0 ? gamma * (1 - alpha) : 0));
  const terms = (at) =>
    Array.from({ length: at + 1 }, (_, age) => ((weight(age) * factors[at % 3]) / factors[(at - age) % 3]) ** 2);
  expectClose(
    variances,
    Array.from(variances, (_, at) => terms(at).reduce((total, term) => total + term)),
  );
});

test("a moving average agrees with R's filter", async () => {
  const { report } = await forecast("moving-average", AIR, { window: 5, horizon: 2 });
  expectClose(valuesAt(report, "fitted.fitted"), R("moving average"));
  expectClose(valuesAt(report, "forecast.forecast"), [479.4, 479.4]);
});

test("--optimize reaches a bound, and keeps a constant that is given", async () => {
  const { report } = await forecast("exponential", R("austres"), { optimize: true });
  expect(valuesAt(report, "fit.alpha")).toEqual([1]);
  const partly = await forecast("double-exponential", R("BJsales"), { optimize: true, alpha: 0.5 });
  expect(valuesAt(partly.report, "fit.alpha")).toEqual([0.5]);
  expect(summaryOf(partly.report)).toContain("least with beta");
});

test("later rows are forecast from the end of training, and the horizon goes on from there", async () => {
  const table = seriesTable([10, 20, 30, 40, 50], [2001, 2002, 2003, 2004, 2005]);
  const options = { time: "t", split: [60, 20, 20], horizon: 1, detail: true };
  const result = await forecast("moving-average", table, options);
  expect(cellsAt(result.report, "forecast", "time forecast actual")).toEqual([
    [2004, 25, 40],
    [2005, 25, 50],
    [2006, 25, null],
  ]);
  expect(cellsAt(result.report, "performance", "partition n mse mape")).toEqual([
    ["training", 1, 225, 0.5],
    ["validation", 1, 225, 0.375],
    ["test", 1, 625, 0.5],
  ]);
  expect(valuesAt(result.report, "records.residual")).toEqual([null, null, 15, 15, 25]);
  expect(
    tableToRecords(result.table)
      .slice(2)
      .map((record) => [record.t, record["Forecast of y"], record.Partition]),
  ).toEqual([
    [2003, 15, "training"],
    [2004, 25, "validation"],
    [2005, 25, "test"],
    [2006, 25, null],
  ]);
});

test("the season comes from the step of the dates, and the summary says so", async () => {
  const { report } = await forecast("holt-winters", seriesTable(AIR, months(144)), { time: "t" });
  expect(valuesAt(report, "fit.period")).toEqual([12]);
  expect(summaryOf(report)).toContain("a season was taken to be 12 periods");
});

describe("names what is wrong", () => {
  test("a zero under MAPE", async () => {
    const { report } = await forecast("exponential", AIR.with(130, 0), { train: 120 });
    expect(valuesAt(report, "performance.mape")).toEqual([expect.any(Number), null]);
    expect(warningText(report, "mape-undefined")).toMatch(/record 131\. Go by MAD or RMSE/);
  });

  test("a constant series", async () => {
    const { report } = await forecast("double-exponential", [7, 7, 7, 7, 7], { optimize: true, horizon: 1 });
    expectClose(cellsAt(report, "forecast", "forecast lower upper"), [7, 7, 7]);
    expect(warningText(report, "constant-series")).toContain("every training value is 7");
  });

  test.each([
    ["holt-winters", AIR.with(30, 0), { period: 12 }, /zero or negative in record 31\. Use --form additive/],
    ["holt-winters", AIR, { period: 12, train: 23 }, /two whole seasons.*23 for training\. Train on more rows/],
    ["holt-winters", AIR, {}, /Give --period/],
    ["moving-average", [1, 2, 3], { window: 3 }, /at least 4 values.*lower --window/],
    ["exponential", [1], {}, /only one value/],
    ["exponential", AIR, { train: 145 }, /--train asks for 145 rows/],
    ["exponential", AIR, { train: 100, split: [60, 40] }, /either --split or --train/],
  ])("%s refusal %#", async (name, values, options, message) => {
    expect(await refusalOf(forecast(name, values, options))).toMatch(message);
  });
});
