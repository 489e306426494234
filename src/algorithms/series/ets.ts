import { rotated, type SeasonForm } from "./decomposition.ts";
import type { FilterResult, ForecastPath } from "./forecast-path.ts";

/** An exponential smoothing state-space model, with the constants as in Hyndman, Koehler, Ord and Snyder's book. */
export interface Ets {
  /** Whether errors have one size, or one size relative to the forecast. */
  readonly error: SeasonForm;
  readonly level: { readonly alpha: number; readonly value: number };
  /** `phi` is 1 where the trend is not damped. */
  readonly trend?: { readonly beta: number; readonly phi: number; readonly value: number };
  /** The values start with the next period's. */
  readonly season?: { readonly gamma: number; readonly form: SeasonForm; readonly values: readonly number[] };
}

export function runEts(from: Ets, values: Float64Array): FilterResult<Ets> {
  const [alpha, beta, gamma] = [from.level.alpha, from.trend?.beta ?? 0, from.season?.gamma ?? 0];
  const phi = from.trend?.phi ?? 1;
  const isRatio = from.season?.form === "multiplicative";
  const seasonals = [...(from.season?.values ?? [0])];
  let [level, trend] = [from.level.value, from.trend?.value ?? 0];
  const predicted = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const place = at % seasonals.length;
    const base = level + phi * trend;
    predicted[at] = isRatio ? base * seasonals[place] : base + seasonals[place];
    const error = values[at] - predicted[at];
    const adjusted = isRatio ? error / seasonals[place] : error;
    level = base + alpha * adjusted;
    trend = phi * trend + beta * adjusted;
    if (!isRatio || base > 0) seasonals[place] += gamma * (isRatio ? error / base : error);
  }
  const state = {
    error: from.error,
    level: { alpha, value: level },
    ...(from.trend && { trend: { beta, phi, value: trend } }),
    ...(from.season && { season: { ...from.season, values: rotated(seasonals, values.length) } }),
  };
  return { predicted, state };
}

/**
 * The variances come from carrying the covariances of the state forward. They are exact but for a multiplicative
 * season, which takes the book's approximation. With multiplicative errors, `sigma2` is that of the relative error.
 */
export function forecastEts({ error, level, trend, season }: Ets, count: number, sigma2: number): ForecastPath {
  const [alpha, beta, gamma, phi] = [level.alpha, trend?.beta ?? 0, season?.gamma ?? 0, trend?.phi ?? 1];
  const seasonals = season?.values ?? [0];
  const isRatio = season?.form === "multiplicative";
  const [forecasts, variances] = [new Float64Array(count), new Float64Array(count)];
  // All in units of sigma2. The arrays are for each index of an additive season.
  let [ofLevel, ofBoth, ofTrend] = [0, 0, 0];
  const [ofIndex, withLevel, withTrend] = [0, 0, 0].map(() => seasonals.map(() => 0));
  let [base, slope] = [level.value, trend?.value ?? 0];
  for (let at = 0; at < count; at++) {
    const place = at % seasonals.length;
    base += slope *= phi;
    ofTrend *= phi * phi;
    ofLevel += 2 * phi * ofBoth + ofTrend;
    ofBoth = phi * ofBoth + ofTrend;
    for (let other = 0; other < seasonals.length; other++) withLevel[other] += withTrend[other] *= phi;
    const center = isRatio ? base : base + seasonals[place];
    const ofState = ofLevel + 2 * withLevel[place] + ofIndex[place];
    const ofError = error === "additive" ? 1 : center * center + sigma2 * ofState;
    forecasts[at] = isRatio ? base * seasonals[place] : center;
    variances[at] = ofState + ofError;
    ofLevel += alpha * alpha * ofError;
    ofBoth += alpha * beta * ofError;
    ofTrend += beta * beta * ofError;
    if (isRatio) {
      const ofIndexes = Math.floor(at / seasonals.length) * gamma * gamma * (center * center + sigma2 * variances[at]);
      variances[at] = seasonals[place] ** 2 * (variances[at] + ofIndexes);
      continue;
    }
    ofIndex[place] += gamma * gamma * ofError;
    withLevel[place] += gamma * alpha * ofError;
    withTrend[place] += gamma * beta * ofError;
  }
  return { forecasts, variances };
}
