import { groupBy } from "../../base/arrays.ts";
import { msg, plainText, type Text } from "../../base/message.ts";
import { detailOf, type Warning, warning } from "../../base/problems.ts";
import { listed, quoted, roughly } from "../../base/words.ts";
import type { Backtest } from "../../forecasting/backtest.ts";
import { performanceSection } from "../../forecasting/errors.ts";
import { mergedWarnings, seriesList } from "../../forecasting/groups.ts";
import type { ForecastSettings } from "../../forecasting/options.ts";
import { forecastSection } from "../../forecasting/outlook.ts";
import type { RefusedSeries, Series, SeriesTable } from "../../forecasting/series.ts";
import { seriesSection } from "../../forecasting/series-section.ts";
import { seriesName } from "../../models/forecast-columns.ts";
import type { SeriesKey } from "../../models/forecast.ts";
import type { Findings } from "../../pipeline/findings.ts";
import type { Section } from "../../report/report.ts";
import { columnOf, field, sharedColumn, tableSection } from "../../report/sections.ts";
import { fittedPeriods, fittedSection, howJudged, logSentences } from "./findings.ts";
import { errorAgainst, overviewOf, type SeriesSummary, shortName } from "./overview.ts";
import { periodRecords, periodTable } from "./records.ts";
import { leftOutWarnings, seriesColumn, stackSections, stackTables } from "./stack.ts";
import { wideTable } from "./wide.ts";

export interface FittedSeries {
  readonly series: Series;
  readonly result: Backtest;
  /** Why it was not fitted as was asked. */
  readonly reason?: Text;
}

function summaryOf({ series, result, reason }: FittedSeries): SeriesSummary {
  const { key, times, values, actual, training, ends, horizon } = series;
  const first = horizon > 0 ? values.length - training.length : 0;
  const errors = result.errors[Math.min(1, result.errors.length - 1)];
  const end = errors.partition === "training" ? ends[0] : ends[1];
  return {
    key,
    outlook: result.outlook,
    first,
    method: shortName(result.name),
    past: { times, values: actual },
    latest: values[training.length + first - 1],
    error: errorAgainst(errors, actual.subarray(Math.max(0, end - (result.judged ?? errors.n)), end)),
    note: reason === undefined ? undefined : "Simpler method",
  };
}

/** Every series that was not handled as was asked, since a warning names only a few. */
export function exceptionsSection(
  refused: readonly RefusedSeries[],
  outcome: string,
  others: readonly { key: SeriesKey; outcome: string; reason: Text }[] = [],
): Section[] {
  const rows = [...refused.map(({ key, refusal }) => ({ key, outcome, reason: detailOf(refusal) })), ...others];
  if (rows.length === 0) return [];
  const section = tableSection({ id: "exceptions", title: "Exceptions" }, [
    sharedColumn("series", seriesColumn(rows.map(({ key }) => key)), "given"),
    columnOf(
      field("outcome", "Outcome"),
      rows.map((row) => row.outcome),
    ),
    {
      ...columnOf(
        field("reason", "Reason"),
        rows.map(({ reason }) => plainText(reason)),
      ),
      detail: rows.map(({ reason }) => reason),
    },
  ]);
  return [{ ...section, appendix: true }];
}

function fallbackWarnings(fallbacks: readonly { key: SeriesKey; reason: Text }[]): Warning[] {
  if (fallbacks.length === 0) return [];
  const names = fallbacks.map(({ key }) => seriesName(key));
  const message = msg`A simpler method was used for ${seriesList(names)}. In ${quoted(names[0])}: ${fallbacks[0].reason}`;
  return [warning("simpler-method", message)];
}

function describeMethods(all: readonly SeriesSummary[]): string[] {
  const groups = [...groupBy(all, ({ method }) => method)].toSorted(([, a], [, b]) => b.length - a.length);
  if (groups.length === 1) return [`The method is ${groups[0][0]} for all.`];
  return [
    `The methods are ${listed(
      groups.map(([method, those]) => `${method} (${roughly(those.length)})`),
      { most: 4 },
    )}.`,
  ];
}

/** The report on many series. */
export function manyFindings(
  { source: { table }, layout: { by, target }, refused, warnings }: SeriesTable,
  fitted: readonly FittedSeries[],
  settings: ForecastSettings & { readonly isComparison: boolean },
): Findings {
  const all = fitted.map(summaryOf);
  const isHeldBack = fitted.some(({ result }) => result.errors.length > 1);
  const errorWords = settings.isComparison
    ? "from rolling origins"
    : isHeldBack
      ? "on the validation periods"
      : "one period ahead in training, which flatters them";
  const overview = overviewOf(by, all, errorWords);
  const fallbacks = fitted.flatMap(({ series: { key }, result, reason }) =>
    reason === undefined ? [] : { key, outcome: result.name, reason },
  );
  const stacked = stackSections(
    fitted.map(({ series, result }) => {
      const { time, actual } = fittedPeriods(series, result);
      const sections = [
        forecastSection(result.outlook),
        performanceSection(result.errors, howJudged(isHeldBack, settings.isComparison)),
        seriesSection(series),
        ...(result.description.sections ?? []),
        fittedSection(time, actual, result.predicted),
        ...(settings.detail ? [periodRecords(table, series, result)] : []),
      ];
      return { key: series.key, sections };
    }),
  );
  const each = fitted.flatMap(({ series, result }) =>
    [...series.warnings, ...(result.description.warnings ?? [])].map((one) => ({
      series: seriesName(series.key),
      warning: one,
    })),
  );
  return {
    title: `Forecasts of ${target.name} by ${listed(by)}`,
    summary: [...overview.summary, ...describeMethods(all), ...logSentences(settings.log)],
    warnings: [...warnings, ...leftOutWarnings(refused), ...fallbackWarnings(fallbacks), ...mergedWarnings(each)],
    sections: [
      ...overview.sections,
      ...exceptionsSection(refused, "Left out", fallbacks),
      ...stacked.map((section) => Object.assign(section, { appendix: section.id !== "records" })),
    ],
    table: settings.wide
      ? wideTable(by, all)
      : stackTables(
          by,
          fitted.map(({ series, result }) => ({ key: series.key, table: periodTable(table, series, result) })),
        ),
  };
}
