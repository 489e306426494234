import { concatenated, numbersFrom } from "../../base/arrays.ts";
import { commandName, msg, type Text } from "../../base/message.ts";
import { detailOf, Refusal } from "../../base/problems.ts";
import { paced, type Slices, startStep, withoutShare } from "../../base/task.ts";
import { counted, listed, roughly } from "../../base/words.ts";
import { unknowns } from "../../forecasting/backtest.ts";
import { forecastChart, type TimeLine } from "../../forecasting/charts.ts";
import { errorsOf, performanceSection, zeroWarnings } from "../../forecasting/errors.ts";
import { mergedWarnings } from "../../forecasting/groups.ts";
import { actualValues } from "../../forecasting/observations.ts";
import { DEFAULT_HORIZON, forecastOptions, seriesOptions } from "../../forecasting/options.ts";
import {
  describeForecasts,
  forecastColumns,
  forecastSection,
  futureTimes,
  type Outlook,
} from "../../forecasting/outlook.ts";
import { requirePlanned } from "../../forecasting/regressors.ts";
import { forEachSeries } from "../../forecasting/series.ts";
import { periodsIn, spanFrom } from "../../forecasting/spans.ts";
import { seriesName } from "../../models/forecast-columns.ts";
import { regressorsReadBy } from "../../models/forecast-states.ts";
import { modelTimeColumn, timeInWords } from "../../models/forecast-times.ts";
import {
  asSet,
  type ForecastModel,
  forecastsOf,
  isForecast,
  latestTime,
  plainestForm,
  type SeriesSet,
  type StoredSeries,
} from "../../models/forecast.ts";
import type { Model } from "../../models/model.ts";
import { tableColumns } from "../../models/outputs.ts";
import { normalCriticalValue } from "../../numeric/distributions.ts";
import { optional, required, type Resolved } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import type { Findings } from "../../pipeline/findings.ts";
import { defineMethod } from "../../pipeline/method.ts";
import type { ModelResult } from "../../pipeline/run.ts";
import { matchOptions, storedModel } from "../../pipeline/scoring/options.ts";
import type { Section } from "../../report/report.ts";
import { timeAfter } from "../../table/steps.ts";
import { addColumns, createTable, type Table } from "../../table/table.ts";
import { fittedSection } from "./findings.ts";
import { exceptionsSection } from "./many.ts";
import { takeIn, unchanged, type Update } from "./new-table.ts";
import { errorAgainst, overviewOf, shortName } from "./overview.ts";
import { leftOutWarnings, stackSections, stackTables } from "./stack.ts";
import type { UpdatedSeries } from "./update.ts";
import { wideTable } from "./wide.ts";

const group = "New observations";

const options = {
  model: required(storedModel, {
    group: "Forecast",
    help: "The model of an earlier forecast, as a model file or a report workbook.",
  }),
  horizon: optional(spanFrom(1), {
    group: "Forecast",
    isMain: true,
    label: forecastOptions.horizon.label,
    help: "How many periods to forecast beyond the latest observation, or how long a time, such as 6 months.",
    otherwise: `as far as any regressors are known, else ${DEFAULT_HORIZON}`,
  }),
  confidence: optional(values.innerShare, { ...forecastOptions.confidence, otherwise: "the model's own" }),
  wide: forecastOptions.wide,
  gaps: optional(seriesOptions.gaps.value, {
    group,
    help: seriesOptions.gaps.help,
    otherwise: "zero if the model was fitted so, else refuse",
  }),
  unfinished: optional(seriesOptions.unfinished.value, {
    group,
    label: seriesOptions.unfinished.label,
    help: seriesOptions.unfinished.help,
    otherwise: "the model's own",
  }),
  match: { ...matchOptions.match, group },
  map: { ...matchOptions.map, group },
};

type NextSettings = Resolved<typeof options>;

function forecastModel(model: Model): ForecastModel {
  if (isForecast(model)) return model;
  const message = msg`This model is from "${commandName(model.method)}", and does not forecast. Apply it with score, or give a model from a forecast command.`;
  throw new Refusal("wrong-model", message, "model");
}

const plannedCount = ({ planned, state }: StoredSeries): number =>
  regressorsReadBy(state) > 0 ? planned[0].length : Infinity;

function outlookMaker(model: SeriesSet, settings: NextSettings): (stored: StoredSeries) => Outlook {
  const [{ step, target, series }, { confidence = model.confidence }] = [model, settings];
  const planned = series.map(plannedCount).filter(Number.isFinite);
  const usual = planned.length > 0 ? planned.reduce((most, count) => Math.max(most, count), 1) : DEFAULT_HORIZON;
  const count = settings.horizon === undefined ? usual : periodsIn(settings.horizon, step, "horizon");
  return (stored) => {
    requirePlanned(plannedCount(stored), count);
    const time = modelTimeColumn(model, futureTimes(step, latestTime(stored), count));
    const regressors = stored.planned.map((column) => Float64Array.from(column));
    const forecasts = forecastsOf(stored.state, { count, confidence, regressors }, target.name);
    return { ...forecasts, name: target.name, time, confidence, actual: unknowns(count) };
  };
}

/** The values that the model keeps, or the new ones if those go further back. */
function pastOf({ step }: SeriesSet, { stored, periods }: UpdatedSeries): TimeLine {
  const known = concatenated(Float64Array.from(stored.earlier), Float64Array.of(stored.latest.value));
  if (periods.times.length >= known.length) return { times: periods.times, values: actualValues(periods) };
  return {
    times: numbersFrom(known.length, (at) => timeAfter(step, latestTime(stored), at + 1 - known.length)),
    values: known,
  };
}

function newPeriodSections(model: SeriesSet, { periods, predicted }: UpdatedSeries): Section[] {
  if (predicted.length === 0) return [];
  const actual = actualValues(periods);
  return [
    performanceSection(
      [{ partition: "new", ...errorsOf(actual, predicted) }],
      "Each new period is forecast from the period before.",
    ),
    fittedSection(modelTimeColumn(model, periods.times), actual, predicted),
  ];
}

const outlookTable = (outlook: Outlook): Table =>
  addColumns(createTable([], outlook.forecast.length), tableColumns(forecastColumns(outlook)));

function describeLatest(model: SeriesSet): Text {
  const last = model.series.reduce((most, stored) => Math.max(most, latestTime(stored)), -Infinity);
  return msg`The "${commandName(model.method)}" model knows the series up to ${timeInWords(modelTimeColumn(model, Float64Array.of(last)), 0)}.`;
}

function oneSeries({ model, series: [updated], source, ...update }: Update, settings: NextSettings): Findings {
  const { stored, periods, predicted } = updated;
  const outlook = outlookMaker(model, settings)(stored);
  const { n, rmse } = errorsOf(actualValues(periods), predicted);
  const assumed = (outlook.upper[0] - outlook.lower[0]) / 2 / normalCriticalValue(outlook.confidence);
  const taken = [
    `It took in ${counted(n, "new observation")}, and was not fitted again.`,
    `One period ahead, it was typically off by ${roughly(rmse)} (RMSE) on those; its intervals assume ${roughly(assumed)}.`,
  ];
  return {
    title: `Forecast of ${outlook.name}`,
    summary: [...describeForecasts(outlook, 0), describeLatest(model), ...(n > 0 ? taken : [])],
    warnings: [...periods.warnings, ...update.warnings, ...(source ? zeroWarnings(source, periods, 0) : [])],
    sections: [
      forecastSection(outlook),
      forecastChart(outlook, pastOf(model, updated), { times: periods.times, values: predicted }),
      ...update.sections,
      ...newPeriodSections(model, updated),
    ],
    table: settings.wide ? wideTable([], [{ key: [], outlook, first: 0 }]) : outlookTable(outlook),
  };
}

function* manySeries({ model, series, ...update }: Update, settings: NextSettings): Slices<Findings> {
  const outlookOf = outlookMaker(model, settings);
  const keyed = series.map((updated) => ({ key: updated.stored.key, updated }));
  const { results: all, refused } = yield* forEachSeries(keyed, ({ key, updated }) => {
    const { stored, periods, predicted } = updated;
    const actual = actualValues(periods);
    const error = errorAgainst(errorsOf(actual, predicted), actual);
    const method = shortName(stored.method);
    return {
      key,
      updated,
      outlook: outlookOf(stored),
      first: 0,
      method,
      past: pastOf(model, updated),
      latest: stored.latest.value,
      error,
    };
  });
  const overview = overviewOf(model.by, all, "one period ahead on the new periods");
  const moved = series.filter(({ predicted }) => predicted.length > 0).length;
  const stacked = stackSections(
    all.map(({ key, outlook, updated }) => ({
      key,
      sections: [forecastSection(outlook), ...newPeriodSections(model, updated)],
    })),
  );
  const each = keyed.flatMap(({ key, updated }) =>
    updated.periods.warnings.map((warning) => ({ series: seriesName(key), warning })),
  );
  const unforecast = refused.map(({ key, refusal }) => ({ key, outcome: "Not forecast", reason: detailOf(refusal) }));
  return {
    title: `Forecasts of ${model.target.name} by ${listed(model.by)}`,
    summary: [
      ...overview.summary,
      describeLatest(model),
      ...(moved > 0
        ? [`It took in new periods of ${counted(moved, "series", "series")}, and was not fitted again.`]
        : []),
    ],
    warnings: [
      ...update.warnings,
      ...leftOutWarnings(update.refused, "Not brought up to date:"),
      ...leftOutWarnings(refused, "Not forecast:"),
      ...mergedWarnings(each),
    ],
    sections: [
      ...overview.sections,
      ...exceptionsSection(update.refused, "Not brought up to date", unforecast),
      ...update.sections,
      ...stacked.map((section) => Object.assign(section, { appendix: true })),
    ],
    table: settings.wide
      ? wideTable(model.by, all)
      : stackTables(
          model.by,
          all.map(({ key, outlook }) => ({ key, table: outlookTable(outlook) })),
        ),
  };
}

export const next = defineMethod<typeof options, ModelResult>({
  command: "forecast next",
  title: "Forecast again",
  purpose: "Forecast again from a stored model, with any newer observations",
  examples: [
    "forecast holt-winters example:airline --value Passengers --time Month --train 132 --save-model air.json",
    "forecast next air.json --horizon 6",
    "forecast next air.json example:airline --save-model air-1960.json",
  ],
  makesModel: true,
  rows: "new",
  mayLackInput: true,
  options,
  async run(table, settings, control) {
    const pace = withoutShare(startStep(control, "Bringing the model up to date"));
    const stored = asSet(forecastModel(settings.model));
    const update = table.columns.length > 0 ? await paced(takeIn(stored, table, settings), pace) : unchanged(stored);
    const findings =
      stored.by.length > 0 ? await paced(manySeries(update, settings), pace) : oneSeries(update, settings);
    return { ...findings, dismissedWarnings: update.dismissed, model: plainestForm(update.model) };
  },
});

/** In the library the model is an argument of its own. */
export type NextOptions = Omit<Parameters<typeof next.call>[1], "model">;
