import { regressorsFrom } from "../../algorithms/series/regressors.ts";
import {
  advance,
  type Calibration,
  eachOfForecasts,
  forecastAhead,
  type Forecasts,
  type SeriesState,
} from "../../algorithms/series/state.ts";
import { concatenated, spreadIndexes } from "../../base/arrays.ts";
import { type History } from "../../forecasting/history.ts";
import { DEFAULT_HORIZON } from "../../forecasting/options.ts";
import { normalCriticalValue } from "../../numeric/distributions.ts";

/** Where methods are judged. Each is fitted once, up to the first origin, and then takes in the values up to the next. */
export interface Origins {
  /** How many values each origin has behind it, rising. */
  readonly starts: readonly number[];
  /** The end of the values that judge. Test rows lie beyond it. */
  readonly end: number;
  /** How far each forecasts, unless it meets the end. */
  readonly reach: number;
}

const [LEAST_JUDGED, FEWEST_ORIGINS, FEWEST_ERRORS] = [12, 8, 48];

/** The validation rows if there are any. Else twice the horizon, but at most a third, and so as to leave two seasons. */
export function originsFor({ ends: [training, end], horizon }: History, period: number): Origins {
  const reach = horizon || end - training || DEFAULT_HORIZON;
  const usual = Math.max(
    1,
    Math.min(Math.floor(end / 3), Math.max(2 * reach, period, LEAST_JUDGED, Math.floor(end / 5))),
  );
  const spare = end - 2 * period - 1;
  const judged = end - training || (period > 1 && spare >= 3 ? Math.min(usual, spare) : usual);
  const count = Math.max(FEWEST_ORIGINS, Math.ceil(FEWEST_ERRORS / reach));
  return { starts: spreadIndexes(judged, count).map((at) => end - judged + at), end, reach };
}

/** Each origin's periods, one origin after another. */
export function alongOrigins({ starts, end, reach }: Origins, values: Float64Array): Float64Array {
  return concatenated(...starts.map((start) => values.subarray(start, Math.min(end, start + reach))));
}

/** The intervals are judged at one level, whichever is reported. */
const JUDGED_LEVEL = 0.95;

/** The forecasts from each origin, in the order of `alongOrigins`, and the state at the end. */
export function roll(
  from: SeriesState,
  { values, regressors }: History,
  origins: Origins,
): Forecasts & { state: SeriesState } {
  const { starts, end, reach } = origins;
  let state = from;
  const paths = starts.map((start, at) => {
    const own = regressorsFrom(regressors, start);
    const path = forecastAhead(state, {
      count: Math.min(reach, end - start),
      confidence: JUDGED_LEVEL,
      regressors: own,
    });
    ({ state } = advance(state, values.subarray(start, starts[at + 1] ?? end), own));
    return path;
  });
  return { ...eachOfForecasts((key) => concatenated(...paths.map((path) => path[key]))), state };
}

/** About how many of the errors are independent: those of one forecast, and of forecasts that overlap, go together. */
export function evidenceIn({ starts, end, reach }: Origins): number {
  const judged = end - starts[0];
  return Math.min(judged / Math.min(reach, judged), starts.length) * Math.sqrt(Math.min(reach, judged));
}

/** A model's own intervals count for as much as this many errors. */
const PRIOR_ERRORS = 6;
/** One wild error says little of the others. */
const LARGEST_SCORE = 8;

/**
 * Compares the errors with the intervals that came with them. Models are surer than they should be, since they leave out
 * that they may be wrong, so intervals are widened at once, and narrowed only on much evidence.
 */
export function calibrate(rolled: Forecasts, actual: Float64Array, origins: Origins, fitted: number): Calibration {
  const critical = normalCriticalValue(JUDGED_LEVEL);
  let [squares, count] = [0, 0];
  actual.forEach((value, at) => {
    const center = rolled.forecast[at];
    const reach = (value > center ? rolled.upper : rolled.lower)[at] - center;
    const score = value === center ? 0 : Math.min(LARGEST_SCORE, Math.abs((critical * (value - center)) / reach));
    if (!Number.isNaN(score)) [squares, count] = [squares + score * score, count + 1];
  });
  const [evidence, found] = [evidenceIn(origins), count > 0 ? squares / count : 1];
  const prior = found > 1 ? PRIOR_ERRORS : 3 * PRIOR_ERRORS;
  const factor = Math.sqrt((prior + evidence * found) / (prior + evidence));
  return { factor, df: Math.round(PRIOR_ERRORS + evidence), fitted };
}
