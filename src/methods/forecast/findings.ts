import { indexesWhere } from "../../base/arrays.ts";
import { msg, type Text } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { counted, percentage, roughly } from "../../base/words.ts";
import type { Backtest } from "../../forecasting/backtest.ts";
import { forecastChart, residualChart } from "../../forecasting/charts.ts";
import { errorsOf, performanceSection, zeroWarnings } from "../../forecasting/errors.ts";
import { constantText, timeColumn } from "../../forecasting/history.ts";
import type { ForecastSettings } from "../../forecasting/options.ts";
import { describeForecasts, forecastSection } from "../../forecasting/outlook.ts";
import type { Series, SeriesTable } from "../../forecasting/series.ts";
import { seriesSection } from "../../forecasting/series-section.ts";
import type { Findings } from "../../pipeline/findings.ts";
import type { Section } from "../../report/report.ts";
import { recordsSection, sharedColumn } from "../../report/sections.ts";
import { numberColumn, type ValueColumn } from "../../table/column.ts";
import { periodRecords, periodTable } from "./records.ts";
import { wideTable } from "./wide.ts";

function describeErrors({ training }: Series, { errors, outlook }: Backtest): string[] {
  const { name, actual, lower, upper, confidence } = outlook;
  const { partition, n, rmse, mape } = errors[Math.min(1, errors.length - 1)];
  if (n === 0) return [];
  const size = `typically off by ${roughly(rmse)} (RMSE)${Number.isFinite(mape) ? `, and by ${percentage(mape)} on average` : ""}`;
  if (partition === "training") {
    return [`On its own ${counted(n, "training period")}, the forecasts of ${name} one period ahead are ${size}.`];
  }
  const known = indexesWhere(actual.length, (at) => !Number.isNaN(actual[at])).subarray(0, n);
  const heldBack = actual.subarray(0, known[n - 1] + 1);
  const naive = errorsOf(heldBack, new Float64Array(heldBack.length).fill(training[training.length - 1]));
  const inside = known.filter((at) => actual[at] >= lower[at] && actual[at] <= upper[at]).length;
  return [
    `On ${counted(n, `${partition} period`)} that it had not seen, the forecasts of ${name} are ${size}.`,
    `Repeating the last training value ${naive.rmse < rmse ? "does better, at" : "gives"} ${roughly(naive.rmse)}.`,
    `The ${percentage(confidence)} intervals hold ${roughly(inside)} of the ${roughly(n)} actual values.`,
  ];
}

function describeFuture({ training, values }: Series, { outlook, seen }: Backtest): string[] {
  const heldBack = values.length - training.length;
  const sentences = describeForecasts(outlook, heldBack);
  if (sentences.length === 0) return [];
  if (seen < values.length)
    sentences.push("That is from the end of training: for the best forecast, fit again on all the rows.");
  return sentences;
}

export function fittedSection(time: ValueColumn, actual: Float64Array, fitted: Float64Array): Section {
  const section = recordsSection({ id: "fitted", title: "Fitted values and residuals" }, [
    sharedColumn("time", time, "given"),
    sharedColumn("actual", numberColumn("Actual", actual)),
    sharedColumn("fitted", numberColumn("Fitted", fitted)),
    sharedColumn(
      "residual",
      numberColumn(
        "Residual",
        actual.map((value, at) => value - fitted[at]),
      ),
    ),
  ]);
  return { ...section, appendix: true };
}

export function howJudged(isHeldBack: boolean, isComparison: boolean): string {
  if (isComparison)
    return "Training periods are forecast from the period before, and validation periods from the rolling origins.";
  return `Training periods are forecast from the period before${isHeldBack ? ", and later ones from the end of training" : ""}.`;
}

/** The times of the training periods that have a one-step forecast, with their actual values. */
export function fittedPeriods(series: Series, { predicted }: Backtest): { time: ValueColumn; actual: Float64Array } {
  const [first, end] = [series.training.length - predicted.length, series.training.length];
  return { time: timeColumn(series, series.times.subarray(first, end)), actual: series.actual.subarray(first, end) };
}

function constantWarnings(series: Series): Warning[] {
  const constant = constantText(series);
  if (!constant) return [];
  return [
    warning("constant-series", msg`${constant} So is its forecast, and the intervals have no width. Check --value.`),
  ];
}

export const logSentences = (log: boolean): Text[] =>
  log
    ? ["The logarithm was fitted, so each forecast is the middle of the likely values, and a little below their mean."]
    : [];

/** The report on a single series. */
export function seriesFindings(
  { source, warnings }: SeriesTable,
  series: Series,
  result: Backtest,
  settings: ForecastSettings & { readonly isComparison: boolean },
): Findings {
  const { outlook, errors, predicted, description } = result;
  const { times, training, name } = series;
  const { time, actual } = fittedPeriods(series, result);
  const residuals = { times: time.values, values: actual.map((value, at) => value - predicted[at]) };
  const own = description.sections ?? [];
  // A comparison's ranking and a decomposition's parts are what was asked for, so they come first.
  const isLeading = ({ id }: Section): boolean => description.leading?.includes(id) ?? false;
  return {
    title: description.title ?? `${result.name} of ${name}`,
    summary: [
      ...(settings.isComparison ? [] : describeErrors(series, result)),
      ...describeFuture(series, result),
      ...(description.summary ?? []),
      ...logSentences(settings.log),
    ],
    warnings: [
      ...warnings,
      ...series.warnings,
      ...constantWarnings(series),
      ...(description.warnings ?? []),
      ...zeroWarnings(source, series, training.length - predicted.length),
    ],
    sections: [
      seriesSection(series),
      ...own.filter(isLeading),
      performanceSection(errors, howJudged(errors.length > 1, settings.isComparison)),
      forecastChart(outlook, { times, values: series.actual }, { times: time.values, values: predicted }),
      ...(predicted.length > 0 ? [residualChart(time, residuals)] : []),
      forecastSection(outlook),
      ...own.filter((section) => !isLeading(section)),
      fittedSection(time, actual, predicted),
      ...(settings.detail ? [periodRecords(source.table, series, result)] : []),
    ],
    table: settings.wide
      ? wideTable([], [{ key: [], outlook, first: series.horizon > 0 ? times.length - training.length : 0 }])
      : periodTable(source.table, series, result),
  };
}
