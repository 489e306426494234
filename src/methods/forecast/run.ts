import type { Regressors } from "../../algorithms/series/regressors.ts";
import { numbersFrom } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { detailOf, Refusal, type Warning, warning } from "../../base/problems.ts";
import { type RunControl, startStep, withoutShare } from "../../base/task.ts";
import { inParts, mostThreads, threadsFor } from "../../base/threads.ts";
import { counted } from "../../base/words.ts";
import { fitEachSeries, type SeriesTask } from "../../forecasters/fit-each.ts";
import { type Backtest, backtest } from "../../forecasting/backtest.ts";
import { type Forecaster, LOG_RULE } from "../../forecasting/forecaster.ts";
import type { History } from "../../forecasting/history.ts";
import { requirePositive, type SignRule } from "../../forecasting/observations.ts";
import { DEFAULT_HORIZON, type ForecastSettings } from "../../forecasting/options.ts";
import { requirePlanned } from "../../forecasting/regressors.ts";
import { readSeries, type Series, type SeriesTable } from "../../forecasting/series.ts";
import { periodsIn } from "../../forecasting/spans.ts";
import { type ForecastModel, latestOf, MOST_EARLIER, plainestForm, type StoredSeries } from "../../models/forecast.ts";
import { MODEL_STAMP } from "../../models/parts.ts";
import type { Findings } from "../../pipeline/findings.ts";
import type { Table } from "../../table/table.ts";
import { seriesFindings } from "./findings.ts";
import { type FittedSeries, manyFindings } from "./many.ts";

const plannedCount = ({ regressors, values }: History): number =>
  regressors.length > 0 ? regressors[0].length - values.length : Infinity;

function withHorizons({ series, layout }: SeriesTable, { horizon }: ForecastSettings, isComparison: boolean): Series[] {
  const isHeldBack = !isComparison && series.some(({ training, values }) => training.length < values.length);
  const planned = series.reduce((most, one) => Math.max(most, plannedCount(one)), 0);
  const usual = planned < Infinity ? planned : isHeldBack ? 0 : DEFAULT_HORIZON;
  const periods = horizon === undefined ? usual : periodsIn(horizon, layout.step, "horizon");
  requirePlanned(planned, periods);
  // Where an absent period counts as zero, a series needs rows only for the periods in which something is planned.
  const filled = ({ regressors, values }: Series): Regressors =>
    regressors.map((known, which) => {
      const rest = layout.regressors[which].restsAtZero ? 0 : known[known.length - 1];
      return numbersFrom(values.length + planned, (at) => known[at] ?? rest);
    });
  return series.map((one) => ({ ...one, horizon: periods, ...(layout.gaps && { regressors: filled(one) }) }));
}

function unplannedWarnings({ horizon, regressors, training, values }: Series, settings: ForecastSettings): Warning[] {
  if (regressors.length === 0 || horizon > 0 || settings.horizon !== undefined || training.length < values.length)
    return [];
  const message = msg`Nothing is forecast, since no future values of the --regressors are known. Add a row for each period ahead, with the regressors filled in and the value empty.`;
  return [warning("regressors-unknown", message)];
}

function requireSign({ source }: SeriesTable, series: Series, count: number, rule: SignRule | undefined): void {
  if (rule) requirePositive(source, { ...series, values: series.values.subarray(0, count) }, rule);
}

function refusalOf(check: () => void): Refusal | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** A series that cannot have the logarithm or the regressors goes without them. */
function taskFor(read: SeriesTable, series: Series, forecaster: Forecaster, settings: ForecastSettings): SeriesTask {
  const { warnings: _warnings, rows: _rows, key: _key, ...history } = series;
  const [ofLog, ofPlans, ofSign] = [
    () => requireSign(read, series, series.values.length, settings.log ? { ...LOG_RULE, advice: "" } : undefined),
    () => requirePlanned(plannedCount(series), series.horizon),
    () => requireSign(read, series, series.training.length, forecaster.signRule?.(settings)),
  ].map(refusalOf);
  const first = ofSign ?? ofPlans ?? ofLog;
  return {
    history: ofPlans ? { ...history, regressors: [], regressorNames: [] } : history,
    log: settings.log && !ofLog,
    isUnsuited: ofSign !== undefined,
    reason: first && detailOf(first),
  };
}

function storedSeries(series: Series, { name, state, seen }: Backtest): StoredSeries {
  const { key, step, times, values, regressors, unfinished } = series;
  return {
    key,
    method: name,
    latest: latestOf(step, times[seen - 1], values[seen - 1]),
    earlier: Array.from(values.subarray(0, seen - 1).subarray(-MOST_EARLIER)),
    state,
    planned: regressors.map((column) => Array.from(column.subarray(seen))),
    ...(unfinished !== undefined && seen === values.length && { unfinished }),
  };
}

/** Roughly, to decide whether threads are worth starting. */
const MILLISECONDS_A_SERIES = 5;

async function fitAll(
  forecaster: Forecaster,
  read: SeriesTable,
  settings: ForecastSettings,
  control: RunControl,
): Promise<{ fitted: FittedSeries[]; read: SeriesTable }> {
  const tasks = read.series.map((series) => taskFor(read, series, forecaster, settings));
  const threads = threadsFor(mostThreads(control), MILLISECONDS_A_SERIES * tasks.length);
  const pace = startStep(control, `Forecasting ${counted(tasks.length, "series", "series")}`);
  const fitted: FittedSeries[] = [];
  const refused = [...read.refused];
  let at = 0;
  const work = { name: forecaster.name, settings, tasks };
  for await (const { result, reason } of inParts(fitEachSeries, work, { count: tasks.length, threads }, pace)) {
    const series = read.series[at++];
    if (result) fitted.push({ series, result, reason });
    else refused.push({ key: series.key, refusal: new Refusal("unstable-model", reason ?? "") });
  }
  if (fitted.length === 0) throw refused[0].refusal;
  return { fitted, read: { ...read, refused } };
}

export async function runForecaster(
  forecaster: Forecaster,
  table: Table,
  settings: ForecastSettings,
  control: RunControl,
): Promise<Findings> {
  const isComparison = forecaster.isComparison ?? false;
  const given = await readSeries(table, settings, control);
  const all = withHorizons(given, settings, isComparison);
  const read = { ...given, series: all, warnings: [...given.warnings, ...unplannedWarnings(all[0], settings)] };
  const modelOf = (fitted: readonly FittedSeries[]): ForecastModel =>
    plainestForm({
      ...MODEL_STAMP,
      method: `forecast ${forecaster.name}`,
      kind: "forecast",
      ...read.layout,
      confidence: settings.confidence,
      series: fitted.map(({ series, result }) => storedSeries(series, result)),
    });
  if (settings.by) {
    const done = await fitAll(forecaster, read, settings, control);
    return { ...manyFindings(done.read, done.fitted, { ...settings, isComparison }), model: modelOf(done.fitted) };
  }
  const [series] = all;
  requireSign(read, series, series.values.length, settings.log ? LOG_RULE : undefined);
  requireSign(read, series, series.training.length, forecaster.signRule?.(settings));
  const pace = withoutShare(startStep(control, isComparison ? "Comparing the methods" : `Fitting ${forecaster.title}`));
  const result = await backtest(forecaster, series, settings, pace);
  return {
    ...seriesFindings(read, series, result, { ...settings, isComparison }),
    model: modelOf([{ series, result }]),
  };
}
