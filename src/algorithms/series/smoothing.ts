import { numbersFrom } from "../../base/arrays.ts";
import type { Pace } from "../../base/task.ts";
import { minimizeShares } from "../../numeric/minimize.ts";
import { mean } from "../../numeric/statistics.ts";
import { classicalParts, rotated, type SeasonForm, straightLine } from "./decomposition.ts";
import type { ForecastPath, FilterResult } from "./forecast-path.ts";

/** The state of exponential smoothing: each component's latest value, with its smoothing constant. */
export interface Smoother {
  readonly level: { readonly alpha: number; readonly value: number };
  readonly trend?: { readonly beta: number; readonly value: number };
  readonly season?: {
    readonly gamma: number;
    readonly form: SeasonForm;
    /** One for each period of the season, starting with the next. */
    readonly values: readonly number[];
  };
}

export const STARTS = ["decomposition", "first-season"] as const;

export interface SmootherShape {
  readonly hasTrend: boolean;
  readonly season?: { readonly period: number; readonly form: SeasonForm; readonly start: (typeof STARTS)[number] };
}

export type SmoothingConstants = Readonly<Record<"alpha" | "beta" | "gamma", number>>;

export function constantsUsed({ hasTrend, season }: SmootherShape): (keyof SmoothingConstants)[] {
  return ["alpha", ...(hasTrend ? ["beta" as const] : []), ...(season ? ["gamma" as const] : [])];
}

/** How many values initialise the smoother, and so have no forecast. */
export function startingCount({ hasTrend, season }: SmootherShape): number {
  return season?.period ?? (hasTrend ? 2 : 1);
}

interface StartingValues {
  readonly level: number;
  readonly slope: number;
  readonly indexes: readonly number[];
}

/** A season looks at the first two seasons. */
export function startingValues(values: Float64Array, shape: SmootherShape): StartingValues {
  if (!shape.season) return { level: values[startingCount(shape) - 1], slope: values[1] - values[0], indexes: [] };
  const { period, form, start } = shape.season;
  if (start === "decomposition") {
    const { trend, indexes } = classicalParts(values.subarray(0, 2 * period), period, form);
    const { intercept, slope } = straightLine(trend);
    return { level: intercept, slope, indexes: Array.from(indexes) };
  }
  const first = values.subarray(0, period);
  const level = mean(first);
  return {
    level,
    slope: (mean(values.subarray(period, 2 * period)) - level) / period,
    indexes: Array.from(first, (value) => (form === "additive" ? value - level : value / level)),
  };
}

export function startSmoother(
  { level, slope, indexes }: StartingValues,
  { hasTrend, season }: SmootherShape,
  { alpha, beta, gamma }: SmoothingConstants,
): Smoother {
  return {
    level: { alpha, value: level },
    ...(hasTrend && { trend: { beta, value: slope } }),
    ...(season && { season: { gamma, form: season.form, values: indexes } }),
  };
}

export function runSmoother(from: Smoother, values: Float64Array): FilterResult<Smoother> {
  const [alpha, beta, gamma] = [from.level.alpha, from.trend?.beta ?? 0, from.season?.gamma ?? 0];
  const isRatio = from.season?.form === "multiplicative";
  const seasonals = new Float64Array(from.season?.values ?? [0]);
  let level = from.level.value;
  let trend = from.trend?.value ?? 0;
  const predicted = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    const place = at % seasonals.length;
    const seasonal = seasonals[place];
    const expected = level + trend;
    predicted[at] = isRatio ? expected * seasonal : expected + seasonal;
    const next = alpha * (isRatio ? value / seasonal : value - seasonal) + (1 - alpha) * expected;
    trend = beta * (next - level) + (1 - beta) * trend;
    if (gamma > 0) seasonals[place] = gamma * (isRatio ? value / next : value - next) + (1 - gamma) * seasonal;
    level = next;
  }
  const coming = rotated(seasonals, values.length);
  const state = {
    level: { alpha, value: level },
    ...(from.trend && { trend: { beta, value: trend } }),
    ...(from.season && { season: { ...from.season, values: coming } }),
  };
  return { predicted, state };
}

/**
 * An error j periods back has moved a forecast by alpha (1 + j beta), and by gamma (1 - alpha) more where j is a whole
 * number of seasons. Under a multiplicative season, that is scaled by the ratio of the two periods' factors (Chatfield
 * and Yar's approximation).
 */
export function forecastSmoother({ level, trend, season }: Smoother, count: number): ForecastPath {
  const [alpha, beta, gamma] = [level.alpha, trend?.beta ?? 0, season?.gamma ?? 0];
  const seasonals = season?.values ?? [0];
  const isRatio = season?.form === "multiplicative";
  const forecasts = numbersFrom(count, (at) => {
    const [base, seasonal] = [level.value + (at + 1) * (trend?.value ?? 0), seasonals[at % seasonals.length]];
    return isRatio ? base * seasonal : base + seasonal;
  });
  // Sums over the earlier errors of 1, j and j², each over its factor squared, so that a long horizon costs no more.
  let [ones, ages, squaredAges, seasonalShare] = [0, 0, 0, 0];
  const variances = numbersFrom(count, (at) => {
    const factor = isRatio ? seasonals[at % seasonals.length] ** 2 : 1;
    if (at > 0 && at % seasonals.length === 0) {
      seasonalShare += gamma * (1 - alpha) * (2 * alpha * (1 + at * beta) + gamma * (1 - alpha));
    }
    const variance = 1 + factor * alpha ** 2 * (ones + 2 * beta * ages + beta ** 2 * squaredAges) + seasonalShare;
    ones += 1 / factor;
    squaredAges += 2 * ages + ones;
    ages += ones;
    return variance;
  });
  return { forecasts, variances };
}

/** The constants with the `free` ones set for the least squared error of the one-step forecasts. */
export async function optimizeConstants(
  values: Float64Array,
  shape: SmootherShape,
  { constants, free }: { readonly constants: SmoothingConstants; readonly free: readonly (keyof SmoothingConstants)[] },
  pace: Pace,
): Promise<{ constants: SmoothingConstants; hasConverged: boolean }> {
  const [start, later] = [startingValues(values, shape), values.subarray(startingCount(shape))];
  const constantsAt = (point: Float64Array): SmoothingConstants => ({
    ...constants,
    ...Object.fromEntries(free.map((name, at) => [name, point[at]])),
  });
  const misfit = (point: Float64Array): number => {
    const { predicted } = runSmoother(startSmoother(start, shape, constantsAt(point)), later);
    let squares = Number.MIN_VALUE;
    for (let at = 0; at < later.length; at++) squares += (later[at] - predicted[at]) ** 2;
    // The logarithm makes the search the same in any units.
    return Math.log(squares);
  };
  const { point, hasConverged } = await minimizeShares(misfit, free.length, pace);
  return { constants: constantsAt(point), hasConverged };
}
