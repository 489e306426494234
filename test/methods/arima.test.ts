import { describe, expect, test } from "vitest";
import { hasRootsBeyond, negated } from "../../src/algorithms/series/lags.ts";
import { seasonalStrength } from "../../src/algorithms/series/stl.ts";
import { kpssStatistic } from "../../src/algorithms/series/stationarity.ts";
import { Random } from "../../src/numeric/random.ts";
import { cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { forecast, months, R, run, seriesTable, summaryOf } from "../support/series.ts";
import { warningCodes } from "../support/tables.ts";

const AIR = R("AirPassengers");
const AIRLINE = { order: [0, 1, 1], seasonal: [0, 1, 1], period: 12 };
const pace = async () => {};

describe("reaches R's log-likelihood, less 0.01", () => {
  const pairs = R("likelihoods").map(([[name], order, seasonal, [period], [exact], [asTyped]]) => {
    return { name, order, seasonal, period, exact, asTyped };
  });

  test("on at least 30 pairs", () => expect(pairs.length).toBeGreaterThanOrEqual(30));

  test.each(pairs)("$name $order $seasonal", async ({ name, order, seasonal, period, exact, asTyped }) => {
    const { report, model } = await forecast("arima", R(name), { order, ...(period > 1 && { seasonal, period }) });
    expect(valuesAt(report, "fit.logLikelihood")[0]).toBeGreaterThan(Math.max(exact, asTyped) - 0.01);
    expect(warningCodes(report)).not.toContain("not-converged");
    const { ar, ma, seasonalAr, seasonalMa } = model.arima;
    for (const weights of [ar, negated(ma), seasonalAr, negated(seasonalMa)]) {
      expect(hasRootsBeyond(weights, 1 - 1e-6)).toBe(true);
    }
  });
});

describe("agrees with R's arima", () => {
  test.each([
    ["mean", "LakeHuron", { order: [1, 0, 1] }, ["AR 1", "MA 1", "Mean"]],
    ["drift", "BJsales", { order: [1, 1, 1] }, ["AR 1", "MA 1", "Drift"]],
    ["seasonal", "USAccDeaths", AIRLINE, ["MA 1", "Seasonal MA 1"]],
    [
      "seasonal drift",
      "UKDriverDeaths",
      { order: [1, 0, 0], seasonal: [1, 1, 0], period: 12 },
      ["AR 1", "Seasonal AR 1", "Drift"],
    ],
  ])("%s", async (name, series, options, terms) => {
    const { report } = await forecast("arima", R(series), { ...options, horizon: 14, confidence: 0.8 });
    expect(valuesAt(report, "coefficients.term")).toEqual(terms);
    expectClose(cellsAt(report, "coefficients", "estimate stdError"), R(`${name} coefficients`), 1e-3);
    expectClose(valuesAt(report, `covariance.term:${terms[0]}`), R(`${name} covariance`), 1e-2, 1e-6);
    expectClose(cellsAt(report, "fit", "logLikelihood sigma2 aic bic"), R(`${name} fit`), 1e-4);
    expectClose(cellsAt(report, "forecast", "forecast upper"), R(`${name} forecast`), 1e-4);
    const [, ...atLag24] = cellsAt(report, "ljungBox", "lag statistic df pValue").find(([lag]) => lag === 24);
    expectClose(atLag24, R(`${name} Ljung-Box`), 1e-3);
    expectClose(
      cellsAt(report, "residualCorrelations", "acf pacf").slice(0, 5),
      R(`${name} residual correlations`),
      0,
      1e-4,
    );
  });
});

describe("--order auto", () => {
  test.each(R("auto").map((row) => row.flat()))(
    "differences %s as auto.arima does, and fits as well",
    async (name, period, d, D, aicc) => {
      const { report, model } = await forecast("arima", R(name), period > 1 ? { period } : {});
      expect([model.arima.differences, model.arima.seasonalDifferences]).toEqual([d, D]);
      expect(valuesAt(report, "fit.aicc")[0]).toBeLessThan(aicc + 0.05);
      expect(cellsAt(report, "candidates", "aicc note")[0]).toEqual([valuesAt(report, "fit.aicc")[0], "chosen"]);
    },
  );

  test("a row of the list opens as that model", async () => {
    const { report } = await forecast("arima", R("WWWusage"));
    const { options } = report.sections.find(({ id }) => id === "candidates").reruns[2];
    const again = await forecast("arima", R("WWWusage"), { order: options.order, constant: options.constant });
    expectClose(valuesAt(again.report, "fit.aicc"), valuesAt(report, "candidates.aicc")[2], 1e-6);
  });

  test("measures the season and the level as R does", async () => {
    const strengths = [
      ["AirPassengers", 12],
      ["UKgas", 4],
      ["austres", 4],
    ].map(([name, period]) => seasonalStrength(new Float64Array(R(name)), period, pace));
    expectClose(await Promise.all(strengths), R("seasonal strength"), 0, 0.01);
    expectClose(await kpssStatistic(new Float64Array(R("Nile")), pace), R("kpss"));
  });

  test("keeps seasonal orders that are given, and leaves out a season that is too long for the series", async () => {
    const { report } = await forecast("arima", R("USAccDeaths"), { seasonal: [1, 1, 0], period: 12 });
    expect(valuesAt(report, "candidates.model").filter((name) => !name.includes("(1,1,0)[12]"))).toEqual([]);
    const short = await forecast("arima", AIR.slice(0, 24), { period: 12 });
    expect(warningText(short.report, "season-unused")).toContain("more than two seasons of 12");
  });
});

test.each([
  ["LakeHuron", { order: [1, 0, 1] }, "(1 - 0.7449 B)(y(t) - 579.055) = (1 + 0.3206 B) e(t)"],
  ["USAccDeaths", AIRLINE, "(1 - B)(1 - B^12) y(t) = (1 - 0.4303 B)(1 - 0.5527 B^12) e(t)"],
  ["BJsales", { order: [0, 1, 0] }, "(1 - B) y(t) - 0.420134 = e(t)"],
  ["BJsales", { order: [0, 2, 0] }, "(1 - B)^2 y(t) = e(t)"],
])("writes out the equation of %s %j", async (name, options, equation) => {
  const { report } = await forecast("arima", R(name), options);
  expect(report.sections.find(({ id }) => id === "equation").sentences).toEqual([equation]);
});

test.each([1e-9, 1e12])("the fit is the same in units of %d", async (unit) => {
  const [plain, scaled] = await Promise.all(
    [1, unit].map((one) =>
      forecast(
        "arima",
        R("lh").map((value) => value * one),
        { order: [1, 0, 1] },
      ),
    ),
  );
  const inUnits = cellsAt(plain.report, "coefficients", "estimate stdError").map((row, at) =>
    row.map((value) => (at === 2 ? value * unit : value)),
  );
  expectClose(cellsAt(scaled.report, "coefficients", "estimate stdError"), inUnits, 1e-4, 0);
});

test("recovers a weekly season", async () => {
  const random = new Random(7);
  const errors = Array.from({ length: 520 }, () => random.normal());
  const values = [];
  errors.forEach((error, at) => values.push(at < 52 ? 10 * error : values[at - 52] + error - 0.6 * errors[at - 52]));
  const { model } = await forecast("arima", values, { order: [0, 0, 0], seasonal: [0, 1, 1], period: 52 });
  expectClose(model.arima.seasonalMa, [-0.6], 0, 0.08);
});

test("a search can be cancelled while it runs", async () => {
  const stop = new AbortController();
  const onProgress = ({ done }) => done === null && stop.abort();
  const work = run(
    "forecast arima",
    seriesTable(R("co2")),
    { value: "y", period: 12 },
    { signal: stop.signal, onProgress },
  );
  await expect(work).rejects.toHaveProperty("name", "AbortError");
});

describe("names what is wrong", () => {
  test("a search that does not converge", async () => {
    const { report } = await forecast("arima", AIR, { order: [2, 1, 2], iterations: 2 });
    expect(warningText(report, "not-converged")).toMatch(/did not converge in 2 iterations.*Raise --iterations/);
  });

  test("one difference too many", async () => {
    const { report } = await forecast("arima", R("Nile"), { order: [0, 2, 1] });
    expect(warningText(report, "unit-root")).toContain("One difference (d)");
  });

  test("a season that the model misses", async () => {
    const { report } = await forecast("arima", seriesTable(AIR, months(144)), {
      time: "t",
      order: [1, 1, 0],
      period: 12,
    });
    expect(summaryOf(report)).toContain("try --seasonal 0,1,1 --period 12");
    expect(warningText(report, "option-unused")).toContain("--period has no effect");
  });

  test.each([
    [AIR.slice(0, 20), AIRLINE, /needs at least 26 values.*too short: it has 20\. Add rows, or lower the orders/],
    [AIR.map(() => 5), { order: [1, 0, 0] }, /is constant: every training value is 5/],
    [AIR.map(() => 5), {}, /is constant/],
    [AIR.map((_, at) => at / 10), {}, /constant once it is differenced.*double-exponential/],
    [AIR, { ...AIRLINE, period: undefined }, /Give --period/],
    [AIR, { ...AIRLINE, period: 1001 }, /at most 1,000 periods/],
    [AIR, { order: [1, 1] }, /--order must be three whole numbers/],
  ])("refusal %#", async (values, options, message) => {
    expect(await refusalOf(forecast("arima", values, options))).toMatch(message);
  });
});
