import { startArima } from "../../algorithms/series/arima.ts";
import { advance } from "../../algorithms/series/forecaster.ts";
import { groupBy } from "../../base/arrays.ts";
import { commandName, joined, msg, optionName, plainText, type Text } from "../../base/message.ts";
import { detailOf, Refusal, type Warning, warning } from "../../base/problems.ts";
import type { RunControl } from "../../base/task.ts";
import { counted, listed, percentage, roughly } from "../../base/words.ts";
import { ownPartitionColumn } from "../../learning/partitions.ts";
import { ARIMA_LIMITS } from "../../models/forecast.ts";
import type { Resolved } from "../../options/option.ts";
import { defineMethod } from "../../pipeline/method.ts";
import type { ModelResult } from "../../pipeline/run.ts";
import type { Section } from "../../report/report.ts";
import { chartSection, columnsOf, tableSection } from "../../report/sections.ts";
import { usualSeason } from "../../table/steps.ts";
import { type Backtest, type SeriesFit, backtest } from "./backtest.ts";
import { lineOf, thinningNote, timeAxis } from "./charts.ts";
import { actualValues } from "./errors.ts";
import { backtestFindings } from "./findings.ts";
import { DEFAULT_ITERATIONS, fitArimaTo } from "./fit-arima.ts";
import { fitExponential, fitHoltWinters, fitMovingAverage, FORMS } from "./fit-smoothing.ts";
import { forecastOptions, periodOption, seriesOptions } from "./options.ts";
import { readSeries, requireValues, seasonOf, type Series } from "./series.ts";

const DEFAULT_SPLIT = [80, 20];
const PLAIN_WINDOW = 3;

const options = {
  ...seriesOptions,
  split: { ...seriesOptions.split, otherwise: `a column named Partition, or else ${DEFAULT_SPLIT.join()}` },
  period: periodOption,
  ...forecastOptions,
  horizon: { ...forecastOptions.horizon, otherwise: "0" },
};

type ForecastCompareSettings = Resolved<typeof options>;

interface ForecastCandidate {
  readonly method: string;
  /** The forecast command that fits it alone, with its options. */
  readonly command: string;
  readonly options: Readonly<Record<string, number | string | boolean | readonly number[]>>;
  readonly isBaseline?: boolean;
  readonly fit: () => SeriesFit | Promise<SeriesFit>;
}

type ForecastEntry = ForecastCandidate & { readonly result: Backtest };

/** Repeating the last season is the ARIMA model that has one seasonal difference and nothing else. */
function fitSeasonalNaive(series: Series, period: number): SeriesFit {
  const { training } = series;
  requireValues(series, period + 1, "Repeating the last season");
  const arima = {
    ar: [],
    ma: [],
    seasonalAr: [],
    seasonalMa: [],
    differences: 0,
    seasonalDifferences: 1,
    period,
    constant: 0,
  };
  return {
    ...advance({ kind: "arima", arima, state: startArima(arima, training) }, training.subarray(period)),
    command: "forecast arima",
    name: "Seasonal naive forecast",
    summary: [],
    warnings: [],
    sections: [],
  };
}

/** The simplest first, so that it wins a tie. */
function candidatesFor(series: Series, settings: ForecastCompareSettings, control: RunControl): ForecastCandidate[] {
  const period = settings.period ?? usualSeason(series.step);
  const givenPeriod: ForecastCandidate["options"] = settings.period === undefined ? {} : { period: settings.period };
  const tuning = { optimize: true };
  const search = { ...settings, order: "auto", constant: true, iterations: DEFAULT_ITERATIONS } as const;
  const average = (method: string, window: number): ForecastCandidate => ({
    method,
    command: "moving-average",
    options: { window },
    fit: () => fitMovingAverage(series, window),
  });
  const exponential = (method: string, hasTrend: boolean): ForecastCandidate => ({
    method,
    command: hasTrend ? "double-exponential" : "exponential",
    options: tuning,
    fit: () => fitExponential(series, hasTrend, tuning, control),
  });
  const seasonalNaive = (season: number): ForecastCandidate => ({
    method: "Seasonal naive",
    command: "arima",
    options: { order: [0, 0, 0], seasonal: [0, 1, 0], constant: false, ...givenPeriod },
    isBaseline: true,
    fit: () => fitSeasonalNaive(series, season),
  });
  const holtWinters = FORMS.map((form) => ({
    method: `Holt-Winters ${form.replace("-", " ")}`,
    command: "holt-winters",
    options: { form, ...tuning, ...givenPeriod },
    fit: () => fitHoltWinters(series, { ...tuning, form, period }, control),
  }));
  return [
    { ...average("Naive", 1), isBaseline: true },
    ...(period !== undefined && period <= ARIMA_LIMITS.period ? [seasonalNaive(period)] : []),
    average("Moving average", period !== undefined && period < series.training.length ? period : PLAIN_WINDOW),
    exponential("Exponential", false),
    exponential("Double exponential", true),
    ...(period === undefined ? [] : holtWinters),
    {
      method: "ARIMA",
      command: "arima",
      options: { order: "auto", ...givenPeriod },
      fit: () => fitArimaTo(series, search, control),
    },
  ];
}

const settingsOf = (candidate: ForecastCandidate): Text[] =>
  Object.entries(candidate.options).map(([option, value]) =>
    typeof value === "boolean" ? { phrases: [{ option, isOff: !value }] } : msg`${optionName(option)} ${String(value)}`,
  );

const commandLine = (candidate: ForecastCandidate): string =>
  plainText(joined([candidate.command, ...settingsOf(candidate)], " "));

/** The winner's own candidates are runs of its command, on the rows that the comparison held back. */
function withRerunsOf({ command }: ForecastCandidate, partition: object, section: Section): Section {
  if (section.kind !== "table" || !section.reruns) return section;
  const method = `forecast ${command}`;
  return {
    ...section,
    reruns: section.reruns.map((one) => one && { method, options: { ...partition, ...one.options } }),
  };
}

const validationError = ({ result }: ForecastEntry): number => result.errors[1].rmse;

/** `partition` holds the options that the other commands need to hold out the same rows. */
function leaderboardSection(
  ranked: readonly ForecastEntry[],
  partition: Pick<ForecastCompareSettings, "split">,
): Section {
  const fields = {
    method: "Method",
    validationError: "Validation RMSE",
    mad: "MAD",
    mape: ["MAPE", "share"],
    trainingError: "Training RMSE",
    testError: "Test RMSE",
    command: "Command",
  } as const;
  const rows = ranked.map((entry) => {
    const [method, command] = [entry.method, commandLine(entry)];
    const [training, { rmse, mad, mape }, test] = entry.result.errors;
    return { method, validationError: rmse, mad, mape, trainingError: training.rmse, testError: test?.rmse, command };
  });
  const caption =
    "MAD and MAPE are on the validation rows. Naive repeats the last training value, and seasonal naive the last season.";
  return {
    ...tableSection({ id: "leaderboard", title: "Leaderboard", caption }, columnsOf(fields, rows)),
    sortable: true,
    reruns: ranked.map((entry) => ({
      method: `forecast ${entry.command}`,
      options: { ...partition, ...entry.options },
    })),
  };
}

function comparisonChart(series: Series, ranked: readonly ForecastEntry[]): Section {
  const [start, end] = series.ends;
  // As many periods before the forecasts as there are of them.
  const from = Math.max(0, 2 * start - end);
  const actual = { times: series.times.subarray(from, end), values: actualValues(series).subarray(from, end) };
  const times = series.times.subarray(start, end);
  const lines = ranked.map(({ method, result }, at) =>
    lineOf(method, at + 1, { times, values: result.outlook.forecast }),
  );
  return chartSection(
    {
      id: "comparisonChart",
      title: "Forecasts of the validation rows",
      caption: `The legend lists the best first.${thinningNote(actual)}`,
    },
    {
      type: "xy",
      x: timeAxis(ranked[0].result.outlook.time),
      y: { title: series.value.name },
      series: [lineOf("Actual", 0, actual), ...lines],
    },
  );
}

function describeRanking(series: Series, ranked: readonly ForecastEntry[], period: number | undefined): Text[] {
  const [winner] = ranked;
  const baseline = ranked.find(({ isBaseline }) => isBaseline) ?? winner;
  const [least, plain] = [validationError(winner), validationError(baseline)];
  const isSeasonal = (period ?? usualSeason(series.step)) !== undefined;
  return [
    `Of ${counted(ranked.length, "method")}, ${winner.method} forecasts ${series.value.name} best on the ${counted(winner.result.errors[1].n, "validation period")}: it is typically off by ${roughly(least)} (RMSE).`,
    winner === baseline
      ? "No model beats that plain baseline."
      : `That is ${percentage(1 - least / plain)} less than the best baseline, ${baseline.method}, at ${roughly(plain)}.`,
    ...(isSeasonal
      ? seasonOf(series, period, "A seasonal method").sentences
      : [msg`Seasonal methods were not tried: give --period if the series has a season.`]),
  ];
}

/** `canFix` is false if the partition is a column of the table. */
function futureWarning(winner: ForecastEntry, canFix: boolean): Warning {
  const method = `forecast ${winner.command}`;
  const message = msg`These forecasts start where the training rows end. To forecast what follows the data, fit the winner to all rows: ${joined([commandName(method), ...settingsOf(winner)], " ")}, without a partition.`;
  const changes = { ...winner.options, split: null, train: null, partitionColumn: null };
  return warning("forecast-from-training", message, canFix ? { method, options: changes } : undefined);
}

export const compare = defineMethod<typeof options, ModelResult>({
  command: "forecast compare",
  title: "Compare methods",
  keywords: "time series",
  purpose: "Try every method on the same validation rows, and keep the best",
  examples: ["forecast compare example:airline --value Passengers --time Month --train 120"],
  makesModel: true,
  rows: "new",
  options,
  async run(table, settings, control) {
    const series = await readSeries(table, settings, control, DEFAULT_SPLIT);
    if (series.ends[0] === series.ends[1]) {
      const message = msg`Methods are compared on validation rows, and there are none. Hold some back, as with --split 80,20.`;
      throw new Refusal("too-few-rows", message, "split");
    }
    const [entries, skipped]: [ForecastEntry[], { method: string; reason: Text }[]] = [[], []];
    for (const candidate of candidatesFor(series, settings, control)) {
      try {
        entries.push({ ...candidate, result: backtest(series, await candidate.fit(), settings) });
      } catch (error) {
        // If even the naive forecast is refused, no method can be fitted.
        if (!(error instanceof Refusal) || entries.length === 0) throw error;
        skipped.push({ method: candidate.method, reason: detailOf(error) });
      }
    }
    const ranked = entries.toSorted((a, b) => validationError(a) - validationError(b));
    const winner = backtestFindings(series, ranked[0].result, settings);
    const isDivided =
      (settings.split ?? settings.train ?? settings.partitionColumn ?? ownPartitionColumn(table)) !== undefined;
    const partition = isDivided ? {} : { split: DEFAULT_SPLIT };
    const [about, ...details] = winner.sections;
    const leftOut = Array.from(groupBy(skipped, ({ reason }) => plainText(reason)).values(), (those) =>
      warning("method-skipped", msg`Left out: ${listed(those.map(({ method }) => method))}. ${those[0].reason}`),
    );
    return {
      ...winner,
      title: `Forecasts of ${series.value.name} compared`,
      summary: [
        ...describeRanking(series, ranked, settings.period),
        `The rest of the report is on the winner: ${ranked[0].result.fit.name}.`,
      ],
      warnings: [futureWarning(ranked[0], !ownPartitionColumn(table)), ...winner.warnings, ...leftOut],
      sections: [
        about,
        leaderboardSection(ranked, partition),
        comparisonChart(series, ranked),
        ...details.map((section) => withRerunsOf(ranked[0], partition, section)),
      ],
    };
  },
});
