import { numbersFrom } from "../../base/arrays.ts";
import type { Pace } from "../../base/task.ts";
import { standardDeviation } from "../../numeric/statistics.ts";
import type { FilterResult } from "./forecast-path.ts";
import { runningMeans } from "./moving-average.ts";
import { type SeriesState, weightedSum } from "./state.ts";

/** Loess of degree 0 or 1 at one position, on the nearest `window` values with tricube weights. */
function loessAt(values: Float64Array, position: number, window: number, isLine: boolean): number {
  const count = values.length;
  const first = Math.max(0, Math.min(position - (window - 1) / 2, count - window));
  const last = Math.min(count, first + window) - 1;
  const reach = Math.max(position - first, last - position) + Math.floor(Math.max(0, window - count) / 2);
  let [weights, offsets, squares, total, products] = [0, 0, 0, 0, 0];
  for (let at = first; at <= last; at++) {
    const offset = at - position;
    const distance = Math.abs(offset) / reach;
    const nearness = 1 - distance * distance * distance;
    const weight = nearness * nearness * nearness;
    weights += weight;
    offsets += weight * offset;
    squares += weight * offset * offset;
    total += weight * values[at];
    products += weight * offset * values[at];
  }
  const determinant = weights * squares - offsets * offsets;
  return isLine && determinant > 0 ? (squares * total - offsets * products) / determinant : total / weights;
}

/** As in R, the loess is worked out at every tenth of its window, and joined by straight lines. */
function loess(values: Float64Array, window: number, isLine: boolean): Float64Array {
  const smooth = new Float64Array(values.length);
  const jump = Math.ceil(window / 10);
  smooth[0] = loessAt(values, 0, window, isLine);
  for (let from = 0; from < values.length - 1; from += jump) {
    const to = Math.min(from + jump, values.length - 1);
    const rise = (loessAt(values, to, window, isLine) - smooth[from]) / (to - from);
    for (let at = from + 1; at <= to; at++) smooth[at] = smooth[from] + rise * (at - from);
  }
  return smooth;
}

export const SEASONAL_WINDOW = 11;
const PASSES = 2;

const oddFrom = (least: number): number => Math.ceil(least) | 1;

/** Smooths each cycle-subseries, and extends it by one season at both ends. */
function smoothSeasons(values: Float64Array, period: number, window: number): Float64Array {
  const smooth = new Float64Array(values.length + 2 * period);
  for (let place = 0; place < period; place++) {
    const years = numbersFrom(Math.ceil((values.length - place) / period), (year) => values[year * period + place]);
    loess(years, window, false).forEach((value, year) => (smooth[(year + 1) * period + place] = value));
    for (const year of [-1, years.length]) smooth[(year + 1) * period + place] = loessAt(years, year, window, false);
  }
  return smooth;
}

const less = (values: Float64Array, part: Float64Array): Float64Array =>
  numbersFrom(values.length, (at) => values[at] - part[at]);

async function stl(
  values: Float64Array,
  period: number,
  window: number,
  pace: Pace,
): Promise<{ trend: Float64Array; season: Float64Array }> {
  const trendWindow = oddFrom((1.5 * period) / (1 - 1.5 / window));
  let trend: Float64Array = new Float64Array(values.length);
  let season = trend;
  for (let pass = 0; pass < PASSES; pass++) {
    const cycles = smoothSeasons(less(values, trend), period, window);
    const drift = loess([period, period, 3].reduce(runningMeans, cycles), oddFrom(period), true);
    season = less(cycles.subarray(period, -period), drift);
    trend = loess(less(values, season), trendWindow, true);
    await pace();
  }
  return { trend, season };
}

/** Parts that add up to the values. */
export interface StlParts {
  readonly trend: Float64Array;
  /** One for each period that was given. */
  readonly seasons: readonly Float64Array[];
  readonly remainder: Float64Array;
}

/**
 * Cleveland's STL, for one season or, as R's `mstl`, for several of rising length, each with a window wider by 4. It
 * needs two of the longest.
 */
export async function stlParts(
  values: Float64Array,
  periods: readonly number[],
  window: number,
  pace: Pace,
): Promise<StlParts> {
  const seasons = periods.map((): Float64Array => new Float64Array(values.length));
  let [adjusted, trend] = [values, values];
  for (let round = 0; round < Math.min(PASSES, periods.length); round++) {
    for (const [which, period] of periods.entries()) {
      const withSeason = adjusted.map((value, at) => value + seasons[which][at]);
      ({ trend, season: seasons[which] } = await stl(withSeason, period, window + 4 * which, pace));
      adjusted = less(withSeason, seasons[which]);
    }
  }
  return { trend, seasons, remainder: less(adjusted, trend) };
}

/** From 0 to 1: the share of the variation in a part and the remainder together that is the part's. */
export function strengthOf(part: Float64Array, remainder: Float64Array): number {
  const both = part.map((value, at) => value + remainder[at]);
  const strength = 1 - (standardDeviation(remainder) / standardDeviation(both)) ** 2;
  return strength > 0 ? strength : 0;
}

export async function seasonalStrength(values: Float64Array, period: number, pace: Pace): Promise<number> {
  const { seasons, remainder } = await stlParts(values, [period], SEASONAL_WINDOW, pace);
  return strengthOf(seasons[0], remainder);
}

/** A fit to the seasonally adjusted values, with the seasons put back. Each goes on as in its last cycle. */
export function withSeasons(
  { predicted, state }: FilterResult<SeriesState>,
  parts: readonly Float64Array[],
  periods: readonly number[],
): FilterResult<SeriesState> {
  const seasons = parts.map((part, which) => Array.from(part.subarray(-periods[which])));
  return {
    predicted: weightedSum([predicted, ...parts], [1, ...parts.map(() => 1)]),
    state: { kind: "adjusted", effects: [], seasons, of: state },
  };
}
