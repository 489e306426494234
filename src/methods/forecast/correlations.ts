import { withDifferences } from "../../algorithms/series/arima-fit.ts";
import { differencingReach } from "../../algorithms/series/arima.ts";
import { autocorrelations, partialAutocorrelations } from "../../algorithms/series/correlations.ts";
import { isFlat } from "../../algorithms/series/stationarity.ts";
import { numbersFrom } from "../../base/arrays.ts";
import { msg, optionName, type Text } from "../../base/message.ts";
import { Refusal, type Warning, warning } from "../../base/problems.ts";
import { type RunControl, startStep } from "../../base/task.ts";
import { capitalized, counted, listed, roughly } from "../../base/words.ts";
import { PARTITIONS } from "../../learning/partitions.ts";
import { ARIMA_LIMITS } from "../../models/forecast-states.ts";
import { tableColumns } from "../../models/outputs.ts";
import { defaulted, optional, type Resolved } from "../../options/option.ts";
import type { Findings } from "../../pipeline/findings.ts";
import { defineMethod } from "../../pipeline/method.ts";
import { sharedColumn, tableSection } from "../../report/sections.ts";
import { numberColumn } from "../../table/column.ts";
import { usualSeason } from "../../table/steps.ts";
import { createTable, type Table } from "../../table/table.ts";
import { type Correlogram, correlogramChart, noiseLimit } from "../../forecasting/charts.ts";
import { mergedWarnings } from "../../forecasting/groups.ts";
import { requireValues, seasonOf } from "../../forecasting/history.ts";
import { seriesName } from "../../models/forecast-columns.ts";
import { seriesSection } from "../../forecasting/series-section.ts";
import { leftOutWarnings, stackSections, stackTables } from "./stack.ts";
import { periodOption, seriesOptions } from "../../forecasting/options.ts";
import { readSeries, type Series } from "../../forecasting/series.ts";
import * as values from "../../options/values.ts";

const group = "Correlations";

const options = {
  ...seriesOptions,
  lags: optional(values.wholeNumber(1), {
    group,
    isMain: true,
    help: "The longest lag for the training rows: at most one less than their number.",
    otherwise: "10 log10(n), or two seasons if that is more",
  }),
  validationLags: optional(values.wholeNumber(1), {
    group,
    help: "The same for the validation rows.",
    otherwise: msg`as --lags, as far as the rows allow`,
  }),
  differences: defaulted(values.wholeNumber(0, ARIMA_LIMITS.differences), 0, {
    group,
    help: "How many times to take the change from the period before, which removes a trend.",
  }),
  seasonalDifferences: defaulted(values.wholeNumber(0, ARIMA_LIMITS.seasonalDifferences), 0, {
    group,
    help: "How many times to take the change from the season before.",
  }),
  period: { ...periodOption, group },
};

type CorrelogramSettings = Resolved<typeof options>;

const KINDS = {
  acf: { name: "Autocorrelation", firstLag: 0 },
  pacf: { name: "Partial autocorrelation", firstLag: 1 },
} as const;

/** The differenced values of the training and of the validation periods. */
function partsOf(series: Series, settings: CorrelogramSettings): { parts: Float64Array[]; sentences: Text[] } {
  const { differences, seasonalDifferences } = settings;
  const { period, sentences } =
    seasonalDifferences > 0 ? seasonOf(series, settings.period, "A seasonal difference") : { period: 1, sentences: [] };
  const differencing = { differences, seasonalDifferences, period };
  const lost = differencingReach(differencing);
  requireValues(series, lost + 2, "A correlation", lost > 0 ? "take fewer differences" : undefined);
  const changes = withDifferences(series.values, differencing);
  const [training, validation] = series.ends.map((end) => end - lost);
  return { parts: [changes.subarray(0, training), changes.subarray(training, validation)], sentences };
}

function checkedLags(
  option: "lags" | "validationLags",
  given: number | undefined,
  usual: number,
  count: number,
): number {
  if (given === undefined || given < count) return given ?? Math.min(usual, count - 1);
  const set = option === "lags" ? "training" : "validation";
  const message = msg`${optionName(option)} can be at most ${count - 1}, one less than the ${counted(count, `${set} value`)}. Lower it.`;
  throw new Refusal("bad-option", message, option);
}

function describe({ name, firstLag, values: all, count }: Correlogram, subject: string): string[] {
  const byLag = Array.from(all, (value, at) => ({ value, lag: firstLag + at })).filter(({ lag }) => lag > 0);
  const clear = byLag.filter(({ value }) => Math.abs(value) > noiseLimit(count));
  const limits = `the 95% limits of chance (±${roughly(noiseLimit(count))})`;
  const start = `The ${name.toLowerCase()} of ${subject}`;
  if (clear.length === 0) return [`${start} stays within ${limits} up to lag ${byLag.length}.`];
  const strongest = clear.toSorted((a, b) => Math.abs(b.value) - Math.abs(a.value)).slice(0, 3);
  return [
    `${start} is beyond ${limits} at ${clear.length} of ${counted(byLag.length, "lag")}.`,
    `It is strongest at ${listed(strongest.map(({ lag, value }) => `lag ${lag} (${roughly(value)})`))}.`,
  ];
}

async function correlateOne(
  kind: keyof typeof KINDS,
  series: Series,
  settings: CorrelogramSettings,
  control: RunControl,
): Promise<Findings> {
  const { name, firstLag } = KINDS[kind];
  const { parts, sentences } = partsOf(series, settings);
  const [training, validation] = parts;
  const once = settings.differences + settings.seasonalDifferences > 0 ? " after differencing" : "";
  const { place } = series;
  if (isFlat(training, series.training)) {
    const message = msg`${place} is constant${once}, so it has no correlations. ${once ? "Take fewer differences" : msg`Check --value`}.`;
    throw new Refusal("constant-series", message, "value");
  }
  const season = settings.period ?? usualSeason(series.step) ?? 0;
  const usual = Math.max(Math.floor(10 * Math.log10(training.length)), 2 * season);
  const lags = [checkedLags("lags", settings.lags, usual, training.length)];
  const warnings: Warning[] = [...series.warnings];
  if (validation.length === 0) {
    const message = msg`--validation-lags has no effect without validation rows. Add --split or --train.`;
    if (settings.validationLags !== undefined) warnings.push(warning("option-unused", message));
  } else if (isFlat(validation, series.values)) {
    const message = `${place} does not vary in the validation rows${once}, so they have no correlations. Hold back more rows.`;
    warnings.push({ code: "constant-series", message });
  } else lags.push(checkedLags("validationLags", settings.validationLags, lags[0], validation.length));

  const found: Correlogram[] = [];
  for (const [set, most] of lags.entries()) {
    const pace = startStep(control, `Correlating the ${PARTITIONS[set]} rows`);
    const plain = await autocorrelations(parts[set], most, pace);
    const correlations = kind === "acf" ? plain : await partialAutocorrelations(plain, pace);
    found.push({ name, firstLag, values: correlations, count: parts[set].length });
  }
  const rowCount = Math.max(...lags) - firstLag + 1;
  const columns = [
    sharedColumn(
      "lag",
      numberColumn(
        "Lag",
        numbersFrom(rowCount, (at) => firstLag + at),
      ),
      "count",
    ),
    ...PARTITIONS.slice(0, 2).map((partition, set) => {
      const cells = numbersFrom(rowCount, (at) => found[set]?.values[at] ?? NaN);
      return sharedColumn(partition, numberColumn(capitalized(partition), cells), "probability");
    }),
  ];
  const limits = found.map(({ count }, set) => `±${roughly(noiseLimit(count))} for ${PARTITIONS[set]}`);
  return {
    title: `${name} of ${series.name}`,
    summary: [
      ...describe(found[0], `${series.name}${once}${validation.length > 0 ? " in the training rows" : ""}`),
      ...sentences,
    ],
    warnings,
    sections: [
      seriesSection(series),
      tableSection(
        { id: "correlations", title: `${name}s`, caption: `The 95% limits are ${listed(limits)}.` },
        columns,
      ),
      ...found.map((one, set) =>
        correlogramChart(
          { id: `${PARTITIONS[set]}Chart`, title: `${kind.toUpperCase()} of the ${PARTITIONS[set]} rows` },
          one,
          set,
        ),
      ),
    ],
    table: createTable(tableColumns(columns.slice(0, found.length + 1)), rowCount),
  };
}

async function correlate(
  kind: keyof typeof KINDS,
  table: Table,
  settings: CorrelogramSettings,
  control: RunControl,
): Promise<Findings> {
  const read = await readSeries(table, settings, control);
  if (!settings.by) {
    const findings = await correlateOne(kind, read.series[0], settings, control);
    return { ...findings, warnings: [...read.warnings, ...findings.warnings] };
  }
  const done: (Findings & Pick<Series, "key">)[] = [];
  const refused = [...read.refused];
  for (const series of read.series) {
    try {
      done.push({ ...(await correlateOne(kind, series, settings, control)), key: series.key });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refused.push({ key: series.key, refusal: error });
    }
  }
  if (done.length === 0) throw refused[0].refusal;
  const each = done.flatMap(({ key, warnings }) => warnings.map((one) => ({ series: seriesName(key), warning: one })));
  return {
    title: done[0].title,
    summary: [`${counted(done.length, "series", "series")}, one for each ${listed(settings.by)}.`],
    warnings: [...read.warnings, ...leftOutWarnings(refused), ...mergedWarnings(each)],
    sections: stackSections(done),
    table: stackTables(settings.by, done),
  };
}

export const acf = defineMethod({
  command: "forecast acf",
  title: "Autocorrelation",
  purpose: "How a series correlates with its own past",
  examples: ["forecast acf example:airline --value Passengers --time Month --split 60,40"],
  makesModel: false,
  rows: "new",
  options,
  run: (table, settings, control) => correlate("acf", table, settings, control),
});

export const pacf = defineMethod({
  command: "forecast pacf",
  title: "Partial autocorrelation",
  purpose: "What each lag adds to the shorter ones",
  examples: ["forecast pacf example:airline --value Passengers --time Month --differences 1 --lags 24"],
  makesModel: false,
  rows: "new",
  options,
  run: (table, settings, control) => correlate("pacf", table, settings, control),
});
