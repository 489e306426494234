import { describe, expect, test } from "vitest";
import { etsMisfit } from "../../src/algorithms/series/ets-likelihood.ts";
import { etsShapes } from "../../src/algorithms/series/ets-fit.ts";
import { advance, forecastAhead } from "../../src/algorithms/series/state.ts";
import { score, tableFromRecords, tableToRecords } from "../../src/index.ts";
import { answersOf, cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { forecast, forecastNext, months, R, seriesTable, summaryOf } from "../support/series.ts";

const answer = answersOf("forecasters");
const AIR = R("AirPassengers");
const forecastsIn = ({ report }) => valuesAt(report, "forecast.forecast");
const seasonal = (period) => (period > 1 ? { period } : {});

describe("Holt-Winters", () => {
  test.each(["additive", "multiplicative"])("starts as R's %s HoltWinters does", async (form) => {
    const result = await forecast("holt-winters", R("UKgas"), { period: 4, form, horizon: 9 });
    expectClose([valuesAt(result.report, "fitted.fitted"), forecastsIn(result)], answer(`Holt-Winters ${form}`));
  });

  test("and so for a season of odd length", async () => {
    const result = await forecast("holt-winters", R("UKgas"), { period: 7, form: "additive", horizon: 9 });
    expectClose(forecastsIn(result), answer("Holt-Winters odd period"));
  });

  test("does not read a trend as season, and warns of the start that does", async () => {
    const truth = (at) => 100 + at / 2 + 10 * Math.sin((2 * Math.PI * at) / 52);
    const [values, options] = [Array.from({ length: 156 }, (_, at) => truth(at)), { period: 52, form: "additive" }];
    const { report } = await forecast("holt-winters", values, options);
    expectClose(valuesAt(report, "forecast.forecast")[0], truth(156), 0.02);
    const old = await forecast("holt-winters", values, { ...options, start: "first-season" });
    expect(warningText(old.report, "trend-read-as-season")).toContain("--start decomposition");
  });
});

describe("ETS", () => {
  test.each(answer("ets"))(
    "fits %s as well as R's ets, with like forecasts",
    async ([name], [period], _, [aicc], wanted) => {
      const result = await forecast("ets", R(name), { ...seasonal(period), horizon: 4 });
      const [own] = valuesAt(result.report, "fit.aicc");
      expect(own).toBeLessThan(aicc + 0.01);
      // R's simplex stops short of the peak where there are many seasonal indexes.
      expect(own).toBeGreaterThan(aicc - (period > 1 ? 15 : 2.5));
      expectClose(forecastsIn(result), wanted, 0.06);
    },
  );

  test.each([
    ["ETS(A,Ad,A)", "additive", 0.9, "additive", 1e-9],
    ["ETS(M,A,A)", "multiplicative", 1, "additive", 1e-9],
    ["ETS(M,A,M)", "multiplicative", 1, "multiplicative", 0.01],
  ])("%s filters and forecasts from R's state as R does", (name, error, phi, form, tolerance) => {
    const [[level, trend, ...values], [sigma2], fitted, means, upper] = answer(name);
    const ets = {
      error,
      level: { alpha: 0.4, value: level },
      trend: { beta: 0.1, phi, value: trend },
      season: { gamma: 0.2, form, values },
    };
    const { predicted, state } = advance({ kind: "ets", ets, sigma2 }, Float64Array.from(R("USAccDeaths")), []);
    expectClose(predicted, fitted);
    const ahead = forecastAhead(state, { count: 30, confidence: 0.95, regressors: [] });
    expectClose(ahead.forecast, means, tolerance);
    expectClose(ahead.upper, upper, Math.max(tolerance, 1e-6));
  });

  test.each(etsShapes(4, true))("the gradient for $error, $trend, $season is that of the likelihood", (shape) => {
    const misfit = etsMisfit(
      Float64Array.from(R("UKgas").slice(0, 30), (value) => value / 100),
      shape,
    );
    const indexes = { none: [0], additive: [0.3, 0, -0.4, 0.1], multiplicative: [1.3, 1, 0.6, 1.1] }[shape.season];
    const point = Float64Array.of(0.3, 0.1, 0.2, 0.9, 1.2, 0.01, ...indexes);
    const [gradient, unused] = [point.slice(), point.slice()];
    misfit(point, gradient);
    const shifted = (at, by) => misfit(point.with(at, point[at] + by), unused);
    expectClose(
      gradient,
      Array.from(point, (_, at) => (shifted(at, 1e-6) - shifted(at, -1e-6)) / 2e-6),
      1e-5,
      1e-7,
    );
  });

  test("takes a long season out first", async () => {
    const truth = (at) => 50 + at / 10 + 10 * Math.sin((2 * Math.PI * at) / 52);
    const values = Array.from({ length: 208 }, (_, at) => truth(at) + ((at * 37) % 11) / 20);
    const result = await forecast("ets", values, { period: 52, horizon: 26 });
    expectClose(
      forecastsIn(result),
      Array.from({ length: 26 }, (_, at) => truth(208 + at)),
      0.02,
    );
    expect(summaryOf(result.report)).toContain("taken out by STL");
  });

  test("a model that is named is fitted alone", async () => {
    const named = await forecast("ets", R("Nile"), { error: "additive", trend: "damped" });
    expect(valuesAt(named.report, "fit.model")).toEqual(["ETS(A,Ad,N)"]);
  });
});

test.each(answer("theta"))("Theta agrees with R's thetaf on %s", async ([name], [period], wanted) => {
  expectClose(forecastsIn(await forecast("theta", R(name), { ...seasonal(period), horizon: 14 })), wanted, 2e-3);
});

describe("Croston", () => {
  test("agrees with R's croston", async () => {
    const result = await forecast("croston", answer("demand"), { alpha: 0.2, horizon: 1 });
    expectClose([valuesAt(result.report, "fitted.fitted"), forecastsIn(result)], answer("croston"));
    expect(valuesAt(result.report, "forecast.lower")).toEqual([0]);
  });

  test("SBA is lower by half of alpha, and TSB fades while there is no demand", async () => {
    const next = async (variant, values) => forecastsIn(await forecast("croston", values, { variant, horizon: 1 }))[0];
    expectClose(await next("sba", [0, 4, 0, 0]), 0.95 * 2);
    expectClose(await next("tsb", [0, 4, 0, 0]), 0.81 * 2);
  });
});

describe("a decomposition", () => {
  test("agrees with R's stl, and its parts are in the table", async () => {
    const { report, table } = await forecast("decompose", AIR, { period: 12 });
    expectClose(cellsAt(report, "data", "Trend Season Remainder"), answer("stl"), 1e-9, 1e-9);
    expect(tableToRecords(table)[5].Trend).toBe(valuesAt(report, "data.Trend")[5]);
  });

  test("of two seasons agrees with R's mstl", async () => {
    const { table } = await forecast("decompose", R("co2"), { period: 12, longPeriod: 60, horizon: 0 });
    const parts = tableToRecords(table).map((row) => [row.Trend, row["Season 12"], row["Season 60"], row.Remainder]);
    expectClose(parts, answer("mstl"), 1e-8, 1e-8);
  });

  test("forecasts as R's stlf does", async () => {
    expectClose(
      forecastsIn(await forecast("decompose", R("USAccDeaths"), { period: 12, horizon: 14 })),
      answer("stlf"),
      0.02,
    );
  });

  test("finds the day and the week in hourly data", async () => {
    const times = Array.from({ length: 24 * 22 }, (_, at) =>
      new Date(Date.UTC(2024, 0, 1, at)).toISOString().slice(0, 19),
    );
    const values = times.map((_, at) => 9 + Math.sin(at / 3.82) + (at % 168 >= 120 ? -3 : 0));
    const { report } = await forecast("decompose", seriesTable(values, times), { time: "t" });
    expect(valuesAt(report, "strengths.part")).toEqual(["Trend", "Season 24", "Season 168"]);
  });
});

describe("with regressors", () => {
  const [cells, times] = [answer("seat belts"), months(192)];
  const records = times.map((t, at) => ({
    t,
    y: at < 180 ? cells[3 * at] : null,
    price: cells[3 * at + 1],
    law: cells[3 * at + 2],
  }));
  const [belts, options] = [tableFromRecords(records), { time: "t", regressors: ["price", "law"] }];

  test("a regression agrees with R's lm, and its trailing rows are the horizon", async () => {
    const { report } = await forecast("regression", belts, { ...options, trend: "quadratic" });
    expectClose(cellsAt(report, "coefficients", "estimate stdError pValue"), answer("regression coefficients"), 1e-7);
    expectClose(cellsAt(report, "forecast", "forecast lower upper"), answer("regression forecast"));
    expect(valuesAt(report, "coefficients.term").slice(2, 4)).toEqual(["Time squared", "February"]);
    expect(report.warnings).toEqual([]);
  });

  test("an exponential trend is a line in the logarithm", async () => {
    const { report } = await forecast("regression", belts, { time: "t", trend: "exponential" });
    expectClose(cellsAt(report, "forecast", "forecast lower upper"), answer("exponential trend"));
  });

  test("ARIMA agrees with R's arima", async () => {
    const { report } = await forecast("arima", belts, { ...options, order: [1, 0, 0], seasonal: [1, 0, 0] });
    expectClose(cellsAt(report, "coefficients", "estimate stdError"), answer("arima coefficients"), 5e-3);
    expectClose(cellsAt(report, "forecast", "forecast upper"), answer("arima forecast"), 1e-4);
  });

  test.each(["regression", "arima", "ets", "theta", "decompose", "compare"])(
    "%s finds a promotion's effect, and its model answers what-if rows",
    async (name) => {
      const isOn = (at) => (at * at) % 11 === 3 || at === 74;
      const rows = months(78).map((t, at) => {
        const y = 200 + at + 20 * Math.sin((at * Math.PI) / 6) + ((at * 37) % 7) + (isOn(at) ? 50 : 0);
        return { t, y: at < 72 ? y : null, offer: isOn(at) ? "Flyer" : null };
      });
      const result = await forecast(name, tableFromRecords(rows), { time: "t", regressors: ["offer"] });
      const model = JSON.parse(JSON.stringify(result.model));
      expectClose(forecastsIn(await forecastNext(model)), forecastsIn(result));
      const asked = ["Flyer", null, "Radio"].map((offer) => ({ t: rows[74].t, offer }));
      const [on, off, unknown] = valuesAt((await score(model, tableFromRecords(asked))).report, "records.predicted");
      expectClose([on, unknown], [forecastsIn(result)[2], null]);
      expectClose(on - off, 50, 0.12);
    },
  );

  test("new rows bring their regressors, or take those that were planned", async () => {
    const { model, report } = await forecast("regression", belts, options);
    const known = records.slice(180, 183).map((record) => ({ ...record, y: 1500 }));
    for (const rows of [known, known.map((record) => ({ ...record, price: null }))]) {
      const next = await forecastNext(model, tableFromRecords(rows));
      expectClose([valuesAt(next.report, "fitted.fitted"), forecastsIn(next)], valuesAt(report, "forecast.forecast"));
    }
  });

  test("what is missing is named", async () => {
    expect(await refusalOf(forecast("regression", belts, { ...options, horizon: 13 }))).toContain(
      "known for 12 periods",
    );
    const holed = tableFromRecords(records.with(4, { ...records[4], price: null }));
    expect(await refusalOf(forecast("regression", holed, options))).toMatch(/"price".*record 5, for 1949-05-01/);
    const unplanned = await forecast("regression", tableFromRecords(records.slice(0, 100)), options);
    expect(warningText(unplanned.report, "regressors-unknown")).toContain("Nothing is forecast");
    expect(warningText(unplanned.report, "regressor-unused")).toContain('"law"');
  });
});

test("--log forecasts the logarithm in the original units, and the model carries it", async () => {
  const options = { time: "t", order: [0, 1, 1], seasonal: [0, 1, 1], log: true };
  const { report, model } = await forecast("arima", seriesTable(AIR, months(144)), options);
  expectClose(cellsAt(report, "forecast", "forecast lower"), answer("logarithm"), 2e-4);
  expectClose(forecastsIn(await forecastNext(model)), valuesAt(report, "forecast.forecast"));
  const { report: zero } = await forecastNext(model, seriesTable([0], ["1961-01-01"]));
  expect(warningText(zero, "not-positive")).toContain("taken as 52");
  expect(await refusalOf(forecast("theta", AIR.with(3, 0), { log: true }))).toMatch(/record 4\. Leave --log out/);
});

test("periods are held back and forecast by their number, or by a length of time", async () => {
  const table = seriesTable(AIR, months(144));
  const [byRows, ...others] = await Promise.all(
    [
      { train: 120, horizon: 6 },
      { holdBack: 24, horizon: 6 },
      { holdBack: "2 years", horizon: "2 quarters" },
    ].map(async (options) =>
      cellsAt((await forecast("theta", table, { time: "t", ...options })).report, "forecast", "time forecast actual"),
    ),
  );
  expect([byRows.length, ...others]).toEqual([30, byRows, byRows]);
  expect(await refusalOf(forecast("theta", AIR, { horizon: "1 year" }))).toContain("only where --time holds dates");
  expect(await refusalOf(forecast("theta", AIR, { holdBack: 144 }))).toContain("has only 144 periods");
});
