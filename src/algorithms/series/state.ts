import { numbersFrom } from "../../base/arrays.ts";
import { normalCriticalValue, tCriticalValue } from "../../numeric/distributions.ts";
import { type Arima, type ArimaState, forecastArima, runArima } from "./arima.ts";
import { type Croston, forecastCroston, runCroston } from "./croston.ts";
import { rotated } from "./decomposition.ts";
import { type Ets, forecastEts, runEts } from "./ets.ts";
import type { FilterResult, ForecastPath } from "./forecast-path.ts";
import { forecastMovingAverage, runMovingAverage } from "./moving-average.ts";
import { lessEffects, type Regressors } from "./regressors.ts";
import { forecastSmoother, runSmoother, type Smoother } from "./smoothing.ts";
import { forecastRegression, runRegression, type TrendRegression } from "./trend-regression.ts";

/** One method with its parameters, where it stands in a series, and the variance of its error one period ahead. */
export type Filter = { readonly sigma2: number } & (
  | { readonly kind: "arima"; readonly arima: Arima; readonly state: ArimaState }
  | { readonly kind: "smoothing"; readonly smoother: Smoother }
  | { readonly kind: "moving-average"; readonly recent: readonly number[] }
  | { readonly kind: "ets"; readonly ets: Ets }
  | { readonly kind: "croston"; readonly croston: Croston }
  | { readonly kind: "regression"; readonly regression: TrendRegression }
);

/** How intervals are changed in the light of errors on periods that were not fitted. */
export interface Calibration {
  /** Multiplies each interval's reach. */
  readonly factor: number;
  /** The degrees of freedom of that estimate. */
  readonly df: number;
  /** The number of values fitted. The error in the parameters counts for more, the further ahead. */
  readonly fitted: number;
}

/** All that is needed to forecast a series, and to take in its next values. */
export type SeriesState =
  | Filter
  /** Of the logarithm. A later value below `least` is taken as that. */
  | { readonly kind: "log"; readonly least: number; readonly of: SeriesState }
  /** Of what is left without the regressors' effects and the seasons, each of which starts with the next period. */
  | {
      readonly kind: "adjusted";
      readonly effects: readonly number[];
      readonly seasons: readonly (readonly number[])[];
      readonly of: SeriesState;
    }
  | { readonly kind: "combination"; readonly parts: readonly { readonly weight: number; readonly of: SeriesState }[] }
  | ({ readonly kind: "calibrated"; readonly of: SeriesState } & Calibration)
  | { readonly kind: "not-negative"; readonly of: SeriesState };

type Adjusted = Extract<SeriesState, { kind: "adjusted" }>;

function offsetsOf({ effects, seasons }: Adjusted, count: number, regressors: Regressors): Float64Array {
  const ofSeasons = numbersFrom(count, (at) => seasons.reduce((total, one) => total + one[at % one.length], 0));
  return lessEffects(
    ofSeasons,
    regressors.slice(0, effects.length),
    effects.map((effect) => -effect),
  );
}

/** Of arrays that end together, as far back as they all reach. */
export function weightedSum(arrays: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const sums = new Float64Array(Math.min(...arrays.map(({ length }) => length)));
  arrays.forEach((values, which) => {
    const first = values.length - sums.length;
    for (let at = 0; at < sums.length; at++) sums[at] += weights[which] * values[first + at];
  });
  return sums;
}

/** The weighted mean of several fits. The weights add up to 1. */
export function combined(
  fits: readonly FilterResult<SeriesState>[],
  weights: readonly number[],
): FilterResult<SeriesState> {
  if (fits.length === 1) return { predicted: fits[0].predicted, state: fits[0].state };
  return {
    predicted: weightedSum(
      fits.map(({ predicted }) => predicted),
      weights,
    ),
    state: { kind: "combination", parts: fits.map(({ state }, at) => ({ weight: weights[at], of: state })) },
  };
}

function advanceFilter(from: Filter, values: Float64Array, regressors: Regressors): FilterResult<Filter> {
  const after = <State>(
    { predicted, state }: FilterResult<State>,
    put: (state: State) => Filter,
  ): FilterResult<Filter> => ({
    predicted,
    state: put(state),
  });
  if (from.kind === "arima") return after(runArima(from.arima, from.state, values), (state) => ({ ...from, state }));
  if (from.kind === "ets") return after(runEts(from.ets, values), (ets) => ({ ...from, ets }));
  if (from.kind === "croston") return after(runCroston(from.croston, values), (croston) => ({ ...from, croston }));
  if (from.kind === "smoothing")
    return after(runSmoother(from.smoother, values), (smoother) => ({ ...from, smoother }));
  if (from.kind === "regression")
    return after(runRegression(from.regression, values.length, regressors), (regression) => ({ ...from, regression }));
  return after(runMovingAverage(from.recent, values), (recent) => ({ ...from, recent }));
}

const notNegative = (value: number): number => Math.max(0, value);

/** Takes in further values, without fitting again. */
export function advance(from: SeriesState, values: Float64Array, regressors: Regressors): FilterResult<SeriesState> {
  if ("sigma2" in from) return advanceFilter(from, values, regressors);
  if (from.kind === "combination") {
    return combined(
      from.parts.map(({ of }) => advance(of, values, regressors)),
      from.parts.map(({ weight }) => weight),
    );
  }
  if (from.kind === "log") {
    const logs = values.map((value) => Math.log(value > 0 ? value : from.least));
    const { predicted, state } = advance(from.of, logs, regressors);
    return { predicted: predicted.map(Math.exp), state: { ...from, of: state } };
  }
  if (from.kind === "adjusted") {
    const offsets = offsetsOf(from, values.length, regressors);
    const { predicted, state } = advance(from.of, weightedSum([values, offsets], [1, -1]), regressors);
    const seasons = from.seasons.map((season) => rotated(season, values.length));
    return { predicted: weightedSum([predicted, offsets], [1, 1]), state: { ...from, seasons, of: state } };
  }
  const { predicted, state } = advance(from.of, values, regressors);
  return {
    predicted: from.kind === "calibrated" ? predicted : predicted.map(notNegative),
    state: { ...from, of: state },
  };
}

/** One entry for each period ahead. */
export type Forecasts = Readonly<Record<"forecast" | "lower" | "upper", Float64Array>>;

export const eachOfForecasts = (make: (key: keyof Forecasts) => Float64Array): Forecasts => ({
  forecast: make("forecast"),
  lower: make("lower"),
  upper: make("upper"),
});

export function meanOfForecasts(parts: readonly Forecasts[], weights: readonly number[]): Forecasts {
  return eachOfForecasts((key) =>
    weightedSum(
      parts.map((part) => part[key]),
      weights,
    ),
  );
}

export interface Ahead {
  readonly count: number;
  readonly confidence: number;
  readonly regressors: Regressors;
}

function pathOf(from: Filter, { count, regressors }: Ahead): ForecastPath {
  if (from.kind === "arima") return forecastArima(from.arima, from.state, count);
  if (from.kind === "ets") return forecastEts(from.ets, count, from.sigma2);
  if (from.kind === "croston") return forecastCroston(from.croston, count);
  if (from.kind === "regression") return forecastRegression(from.regression, count, regressors);
  return from.kind === "smoothing" ? forecastSmoother(from.smoother, count) : forecastMovingAverage(from.recent, count);
}

export function widened(forecasts: Forecasts, { factor, df, fitted }: Calibration, confidence: number): Forecasts {
  const widening = (factor * tCriticalValue(confidence, df)) / normalCriticalValue(confidence);
  return eachOfForecasts((key) =>
    forecasts.forecast.map(
      (center, at) => center + (forecasts[key][at] - center) * widening * Math.sqrt(1 + at / fitted),
    ),
  );
}

export function forecastAhead(from: SeriesState, ahead: Ahead): Forecasts {
  const { count, confidence, regressors } = ahead;
  if ("sigma2" in from) {
    const { forecasts, variances } = pathOf(from, ahead);
    const critical =
      from.kind === "regression" ? tCriticalValue(confidence, from.regression.df) : normalCriticalValue(confidence);
    const reach = critical * Math.sqrt(from.sigma2);
    const bound = (side: number): Float64Array =>
      numbersFrom(count, (at) => forecasts[at] + side * Math.sqrt(variances[at]));
    return { forecast: forecasts, lower: bound(-reach), upper: bound(reach) };
  }
  if (from.kind === "combination") {
    return meanOfForecasts(
      from.parts.map(({ of }) => forecastAhead(of, ahead)),
      from.parts.map(({ weight }) => weight),
    );
  }
  const inner = forecastAhead(from.of, ahead);
  if (from.kind === "calibrated") return widened(inner, from, confidence);
  if (from.kind !== "adjusted")
    return eachOfForecasts((key) => inner[key].map(from.kind === "log" ? Math.exp : notNegative));
  const offsets = offsetsOf(from, count, regressors);
  return eachOfForecasts((key) => weightedSum([inner[key], offsets], [1, 1]));
}
