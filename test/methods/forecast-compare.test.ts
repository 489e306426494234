import { expect, test } from "vitest";
import { sectionRows, tableFromRecords } from "../../src/index.ts";
import { Random } from "../../src/numeric/random.ts";
import { cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { cycles, forecast, forecastNext, months, R, run, seriesTable, summaryOf } from "../support/series.ts";

const DEATHS = R("USAccDeaths");
const monthly = (values) => seriesTable(values, months(values.length));
const forecastsIn = ({ report }) => valuesAt(report, "forecast.forecast");
const chosenIn = (report) => sectionRows(report, "leaderboard").find(({ chosen }) => chosen).method;

test("the forecast is the weighted mean of what the members' commands give on all the rows, and is stored", async () => {
  const [table, shared] = [monthly(DEATHS), { value: "y", time: "t", horizon: 6 }];
  const result = await forecast("compare", table, shared);
  const { report } = result;
  const errors = valuesAt(report, "leaderboard.validationError");
  expect(errors).toEqual(errors.toSorted((a, b) => a - b));
  expect(chosenIn(report)).toBe("Combination");
  const { reruns } = report.sections.find(({ id }) => id === "leaderboard");
  let sums = [0, 0, 0, 0, 0, 0];
  for (const [row, weight] of valuesAt(report, "leaderboard.weight").entries()) {
    if (weight === null) continue;
    const alone = forecastsIn(await run(reruns[row].method, table, { ...shared, ...reruns[row].options }));
    sums = sums.map((total, at) => total + weight * alone[at]);
  }
  expectClose(forecastsIn(result), sums);
  expect(valuesAt(report, "leaderboard.command")).toContain("arima --order 0,0,0 --seasonal 0,1,0 --no-constant");
  expect(forecastsIn(await forecastNext(result.model, undefined, { horizon: 6 }))).toEqual(forecastsIn(result));
  expect(summaryOf(report)).toMatch(/^The forecast of y is [\d,]+ for 1955-01-01/);
});

test("the validation error is that of forecasts from each origin", async () => {
  const { report } = await forecast("compare", DEATHS, { holdBack: 4, horizon: 2 });
  const misses = [
    [68, 68],
    [68, 69],
    [69, 69],
    [69, 70],
    [70, 70],
    [70, 71],
    [71, 71],
  ].map(([origin, at]) => DEATHS[at] - DEATHS[origin - 1]);
  const naive = sectionRows(report, "leaderboard").find(({ method }) => method === "Naive");
  expectClose(naive.validationError, Math.hypot(...misses) / Math.sqrt(7));
  expect(valuesAt(report, "forecast.actual")).toEqual([...DEATHS.slice(68), null, null]);
});

test.each([{}, { split: [80, 20] }, { split: [60, 20, 20] }])(
  "it forecasts from the newest rows with %j",
  async (partition) => {
    const stepped = Array.from({ length: 40 }, (_, at) => (at < 33 ? 100 : 200) + (at % 3));
    const result = await forecast("compare", stepped, { ...partition, horizon: 1 });
    expectClose(forecastsIn(result).at(-1), 201, 0.05);
    expect(result.model.series[0].latest.time).toBe(40);
  },
);

test("test rows play no part in the choice", async () => {
  const [plain, changed] = await Promise.all(
    [DEATHS, DEATHS.with(70, 20_000)].map((values) => forecast("compare", values, { period: 12, split: [70, 20, 10] })),
  );
  const keys = "method validationError weight chosen";
  expect(cellsAt(changed.report, "leaderboard", keys)).toEqual(cellsAt(plain.report, "leaderboard", keys));
  expect(valuesAt(changed.report, "leaderboard.testError")).not.toEqual(
    valuesAt(plain.report, "leaderboard.testError"),
  );
});

test("a method that is clearly better wins alone", async () => {
  const { report } = await forecast("compare", cycles(), { holdBack: 75, horizon: 1 });
  expect(chosenIn(report)).toBe("ARIMA");
  expect(valuesAt(report, "coefficients.term")).toContain("AR 2");
});

test.each([
  [Array.from({ length: 24 }, (_, at) => [5, 9, 2, 7][at % 4]), [5, 9, 2, 7, 5]],
  [Array.from({ length: 24 }, (_, at) => 3 * at - 10), [62, 65, 68, 71, 74]],
  [Array.from({ length: 24 }, () => 0), [0, 0, 0, 0, 0]],
  [
    [4, 6],
    [6, 6, 6, 6, 6],
  ],
])("a series that follows a rule goes on with it (%#)", async (values, wanted) => {
  expectClose(forecastsIn(await forecast("compare", values, { period: 4, horizon: 5 })), wanted, 1e-5, 1e-5);
});

test("intermittent demand gets Croston's methods, and no forecast below zero", async () => {
  const random = new Random(3);
  const demand = Array.from({ length: 60 }, () => (random.uniform() < 0.3 ? 1 + Math.floor(5 * random.uniform()) : 0));
  const { report } = await forecast("compare", monthly(demand), { time: "t" });
  expect(sectionRows(report, "leaderboard").find(({ method }) => method === "Croston (SBA)").weight).toBeGreaterThan(
    0.1,
  );
  expect(Math.min(...valuesAt(report, "forecast.lower"))).toBe(0);
});

test("the intervals hold about as often as they say, on random walks", async () => {
  const random = new Random(1);
  const walks = Array.from({ length: 80 }, () => {
    let level = 100;
    return Array.from({ length: 28 }, () => (level += 0.5 + 4 * (random.uniform() + random.uniform() - 1)));
  });
  const records = walks.flatMap((walk, id) => walk.slice(0, 24).map((y) => ({ id, y })));
  const { report } = await forecast("compare", tableFromRecords(records), { by: ["id"], horizon: 4, confidence: 0.8 });
  const held = sectionRows(report, "forecast").filter(({ series, time, lower, upper }) => {
    const actual = walks[series][time - 1];
    return lower <= actual && actual <= upper;
  });
  expectClose(held.length / 320, 0.8, 0.12);
});

test("a method that does not apply is named, with the reason", async () => {
  const { report } = await forecast("compare", monthly(DEATHS.with(3, 0)), { time: "t" });
  expect(warningText(report, "method-skipped")).toMatch(/^Left out: Holt-Winters multiplicative.*above zero/);
});

test("test rows need validation rows", async () => {
  expect(await refusalOf(forecast("compare", DEATHS, { split: [80, 0, 20] }))).toContain("--hold-back");
});
