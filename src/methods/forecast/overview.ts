import { numbersFrom } from "../../base/arrays.ts";
import { counted, listed, percentage, quoted, roughly } from "../../base/words.ts";
import { forecastChart, lineOf, NO_LINE, timeAxis, type TimeLine } from "../../forecasting/charts.ts";
import type { Errors } from "../../forecasting/errors.ts";
import { seriesName } from "../../models/forecast-columns.ts";
import { timeInWords } from "../../models/forecast-times.ts";
import { mean, sum } from "../../numeric/statistics.ts";
import type { ChartSection, Section } from "../../report/report.ts";
import { chartSection, columnsOf, sharedColumn, tableSection } from "../../report/sections.ts";
import { seriesColumn } from "./stack.ts";
import { type SeriesOutlook, wideSection } from "./wide.ts";

/** One row of the overview. */
export interface SeriesSummary extends SeriesOutlook {
  readonly method: string;
  readonly past: TimeLine;
  /** The last value before the forecasts that are planned with. */
  readonly latest: number;
  /** The mean size of an error, and that of the values that it was measured on. */
  readonly error?: { readonly mad: number; readonly size: number };
  readonly note?: string;
}

export const shortName = (method: string): string => method.replace(/ (model|forecast)$/, "");

export function errorAgainst({ mad, n }: Errors, values: Float64Array): SeriesSummary["error"] {
  return n > 0 ? { mad, size: mean(values.filter((value) => !Number.isNaN(value)).map(Math.abs)) } : undefined;
}

const totalOf = ({ outlook, first }: SeriesSummary): number => sum(outlook.forecast.subarray(first));

function chartOf({ key, outlook, past, method }: SeriesSummary): ChartSection {
  const title = `${seriesName(key)}: ${outlook.name} and its forecast`;
  return { ...forecastChart(outlook, past, NO_LINE), title, caption: `Method: ${method}.` };
}

function overviewSection(by: readonly string[], all: readonly SeriesSummary[], errorWords: string): Section {
  const rows = all.map((one) => {
    const { outlook, first, latest, error } = one;
    const forecast = outlook.forecast.at(first);
    const change = ((forecast ?? NaN) - latest) / Math.abs(latest);
    return {
      ...one,
      forecast,
      change,
      total: forecast === undefined ? null : totalOf(one),
      error: error && error.mad / error.size,
    };
  });
  const fields = {
    forecast: "Next forecast",
    change: ["Change", "share"],
    error: ["Error", "share"],
    method: "Method",
    total: "Total ahead",
    latest: "Latest",
    note: "Note",
  } as const;
  const time = {
    ...all[0].outlook.time,
    name: "Next period",
    values: numbersFrom(all.length, (at) => all[at].outlook.time.values[all[at].first] ?? NaN),
  };
  const caption = `Change is from the latest value to the next forecast. Error is the mean size of an error as a share of the mean value, ${errorWords}.`;
  const section = tableSection({ id: "overview", title: "Overview", caption }, [
    { ...sharedColumn("series", seriesColumn(all.map(({ key }) => key)), "given"), label: by.join(" / ") },
    ...columnsOf(fields, rows),
    sharedColumn("time", time, "given"),
  ]);
  return { ...section, sortable: true, rowCharts: all.map(chartOf) };
}

function summed(lines: readonly TimeLine[]): TimeLine {
  const totals = new Map<number, number>();
  for (const { times, values } of lines)
    times.forEach((time, at) => totals.set(time, (totals.get(time) ?? 0) + values[at]));
  const times = Float64Array.from(totals.keys()).toSorted();
  return { times, values: times.map((time) => totals.get(time) ?? NaN) };
}

/** Only forecasts of the same periods can be added up. */
const areAligned = ([one, ...others]: readonly SeriesSummary[]): boolean =>
  others.every(({ outlook, first }) => outlook.time.values[first] === one.outlook.time.values[one.first]);

function totalChart(all: readonly SeriesSummary[]): Section {
  const { name, time } = all[0].outlook;
  const ahead = summed(
    all.map(({ outlook, first }) => ({
      times: outlook.time.values.subarray(first),
      values: outlook.forecast.subarray(first),
    })),
  );
  return chartSection(
    { id: "totalChart", title: `${name}, all series together` },
    {
      type: "xy",
      x: timeAxis(time),
      y: { title: name },
      series: [lineOf("Actual", 0, summed(all.map(({ past }) => past))), lineOf("Forecast", 1, ahead)],
    },
  );
}

/** What a report on many series opens with. `errorWords` says what the errors were measured on. */
export function overviewOf(
  by: readonly string[],
  all: readonly SeriesSummary[],
  errorWords: string,
): { summary: string[]; sections: Section[] } {
  const largest = all.reduce((most, one) => (Math.abs(totalOf(one)) > Math.abs(totalOf(most)) ? one : most));
  const { outlook, first } = largest;
  const count = outlook.forecast.length - first;
  const hasTotal = count > 0 && all.length > 1 && areAligned(all);
  const errors = all.flatMap(({ error }) => error ?? []);
  const share = sum(errors.map(({ mad }) => mad)) / sum(errors.map(({ size }) => size));
  const next = sum(all.map((one) => one.outlook.forecast[one.first]));
  const whole = count > 1 ? `, and ${roughly(sum(all.map(totalOf)))} over the ${counted(count, "period")}` : "";
  return {
    summary: [
      `${counted(all.length, "series", "series")} of ${outlook.name}, one for each ${listed(by)}${count > 0 ? `, forecast ${counted(count, "period")} ahead` : ""}.`,
      ...(hasTotal ? [`Together they come to ${roughly(next)} for ${timeInWords(outlook.time, first)}${whole}.`] : []),
      ...(count > 0 && !areAligned(all) ? ["They end at different times, and each is forecast from its own end."] : []),
      ...(Number.isFinite(share) ? [`The errors add up to ${percentage(share)} of the values, ${errorWords}.`] : []),
    ],
    sections: [
      overviewSection(by, all, errorWords),
      ...(hasTotal ? [totalChart(all)] : []),
      { ...chartOf(largest), title: `The largest series, ${quoted(seriesName(largest.key))}` },
      wideSection(by, all),
    ],
  };
}
