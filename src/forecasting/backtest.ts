import { regressorsFrom } from "../algorithms/series/regressors.ts";
import { eachOfForecasts, type Forecasts, type SeriesState } from "../algorithms/series/state.ts";
import { concatenated } from "../base/arrays.ts";
import { Refusal, type Warning } from "../base/problems.ts";
import type { Pace } from "../base/task.ts";
import { listed, quoted } from "../base/words.ts";
import { PARTITIONS } from "../learning/partitions.ts";
import { forecastsOf } from "../models/forecast.ts";
import type { Options, Resolved } from "../options/option.ts";
import type { Section } from "../report/report.ts";
import { columnOf, field, tableSection } from "../report/sections.ts";
import { errorsOf, type PartitionErrors } from "./errors.ts";
import { type FitDescription, fitWhole, type Forecaster, type SharedSettings } from "./forecaster.ts";
import { type History, timeColumn } from "./history.ts";
import { futureTimes, type Outlook } from "./outlook.ts";

/** A fit, with its forecasts from the end of training and their errors. It is plain data. */
export interface Backtest {
  readonly name: string;
  /** The one-step forecasts of the last training values. */
  readonly predicted: Float64Array;
  /** The state to store, and how many of the values it has seen. */
  readonly state: SeriesState;
  readonly seen: number;
  readonly outlook: Outlook;
  /** For each partition that has rows, training first. */
  readonly errors: readonly PartitionErrors[];
  /** How many periods the validation errors come from, where rolling origins make those overlap. */
  readonly judged?: number;
  readonly description: FitDescription;
}

export const unknowns = (count: number): Float64Array => new Float64Array(count).fill(NaN);

export function effectsSection({ regressorNames }: History, effects: readonly number[], isLog: boolean): Section[] {
  if (effects.length === 0) return [];
  const caption = `What one unit of each adds to the ${isLog ? "logarithm of the " : ""}series. It is 0 where the data cannot tell.`;
  return [
    tableSection({ id: "effects", title: "Effects of the regressors", caption }, [
      columnOf(field("term", "Regressor"), regressorNames),
      columnOf(field("estimate", "Effect"), effects),
    ]),
  ];
}

/** A promotion that a series has never had changes nothing in its forecast, whatever the method. */
function steadyRegressorWarnings({ regressorNames, regressors }: History, seen: number): Warning[] {
  const steady = regressorNames.filter((_, at) =>
    regressors[at].subarray(0, seen).every((value) => value === regressors[at][0]),
  );
  const message = `Left out: ${listed(steady.map(quoted))}. A regressor's effect cannot be found if it never changes in the periods that are fitted.`;
  return steady.length > 0 ? [{ code: "regressor-unused", message }] : [];
}

export async function backtest(
  forecaster: Forecaster,
  history: History,
  settings: Resolved<Options> & SharedSettings,
  pace: Pace,
): Promise<Backtest> {
  const { name, step, times, actual, training, ends, horizon } = history;
  const { confidence } = settings;
  const fit = await fitWhole(forecaster, history, settings, pace);
  const [end, count] = [training.length, times.length];
  const inTraining = errorsOf(actual.subarray(end - fit.predicted.length, end), fit.predicted);
  if (inTraining.n > 0 && !Number.isFinite(inTraining.mse)) {
    const message = `${fit.name} is unstable on ${quoted(name)}: its errors grow beyond all bounds. Fit a simpler model, or one with smaller smoothing constants.`;
    throw new Refusal("unstable-model", message);
  }
  const time = timeColumn(history, concatenated(times.subarray(end), futureTimes(step, times[count - 1], horizon)));
  const ahead = (state: SeriesState, from: number, to: number): Forecasts =>
    forecastsOf(state, { count: to - from, confidence, regressors: regressorsFrom(history.regressors, from) }, name);
  const parts = fit.refit
    ? [ahead(fit.state, end, count), ahead(fit.refit.state, count, count + horizon)]
    : [ahead(fit.state, end, count + horizon)];
  const forecasts = eachOfForecasts((key) => concatenated(...parts.map((part) => part[key])));
  const later = PARTITIONS.slice(1).flatMap((partition, at) => {
    const [from, to] = ends.slice(at);
    return from < to
      ? { partition, ...errorsOf(actual.subarray(from, to), forecasts.forecast.subarray(from - end)) }
      : [];
  });
  const description = await fit.describe(pace);
  const [seen, warnings] = [fit.refit ? count : end, description.warnings ?? []];
  const namesUnused = warnings.some(({ code }) => code === "regressor-unused");
  return {
    name: fit.name,
    predicted: fit.predicted,
    state: (fit.refit ?? fit).state,
    seen,
    outlook: { ...forecasts, name, time, confidence, actual: concatenated(actual.subarray(end), unknowns(horizon)) },
    errors: [{ partition: "training", ...inTraining }, ...(fit.refit?.errors ?? later)],
    judged: fit.refit?.judged,
    description: {
      ...description,
      warnings: [...warnings, ...(namesUnused ? [] : steadyRegressorWarnings(history, seen))],
      sections: [...effectsSection(history, fit.effects, settings.log), ...(description.sections ?? [])],
    },
  };
}
